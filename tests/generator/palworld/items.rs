//! Item containers, and the entries of items that have a state of their own.

use super::{
    characters::{ADA, BRAM, PALS},
    *,
};

const AXE: Guid = id(0x4001);
const OUTFIT: Guid = id(0x4002);
const EGG: Guid = id(0x4003);
/// Allows every kind of item.
const NO_FILTER: [u8; 12] = [0; 12];

/// A slot's index, its item, how many, and the id of the item's state.
type Stack = (usize, &'static str, usize, Guid);

/// What the containers of `INVENTORY` hold, with their sizes.
const OF_ADA: [(usize, &[Stack]); 6] = [
    (
        8,
        &[
            (0, "Money", 1250, NIL),
            (1, "PalSphere", 12, NIL),
            (3, "Wood", 40, NIL),
        ],
    ),
    (1, &[]),
    (4, &[]),
    (2, &[(0, "Axe_Tier_00", 1, AXE)]),
    (2, &[(1, "ClothArmor", 1, OUTFIT)]),
    (1, &[]),
];

fn dynamic_id(name: &str, local: Guid) -> Vec<u8> {
    let halves = [
        guid_property("CreatedWorldId", NIL),
        guid_property("LocalIdInCreatedWorld", local),
    ];
    UE.object(name, "PalDynamicItemId", &halves)
}

impl Version {
    fn item_slot(self, (index, item, count, state): Stack) -> Vec<u8> {
        let ending = join![NO_FILTER, 0f32.to_le_bytes(), self.pad()];
        if self == Self::Latest {
            let bytes = join![word(index), word(count), string(item), NIL, state, ending];
            return list(&[self.raw(&bytes, &[(SLOT_VERSION, 1)])]);
        }
        let item = [UE.name("StaticId", item), dynamic_id("DynamicId", state)];
        list(&[
            UE.int("SlotIndex", index as i32),
            UE.object("ItemId", "PalItemId", &item),
            UE.int("StackCount", count as i32),
            self.raw(&ending, &[]),
        ])
    }

    fn item_container(self, key: Guid, size: usize, stacks: &[Stack]) -> Vec<u8> {
        let slots = (0..size).filter_map(|index| {
            let filled = stacks.iter().copied().find(|stack| stack.0 == index);
            filled.or(self.pick(Some((index, "None", 0, NIL)), None))
        });
        let slots = slots.map(|stack| self.item_slot(stack));
        let group = guid_property(self.pick("GroupID", "GroupId"), NIL);
        // Its versions hold the bytes of the host's uid, by chance.
        let raw = self.raw(&join![NO_FILTER, self.later([0; 8])], &[(NIL, 1)]);
        let value = [
            UE.object("BelongInfo", "PalItemContainerBelongInfo", &[group]),
            UE.array("Slots", "Struct:PalItemSlotSaveData", slots),
            self.later(UE.int("SlotNum", size as i32)),
            raw,
        ];
        join![list(&[guid_property("ID", key)]), list(&value)]
    }

    pub(super) fn item_containers(self) -> Vec<u8> {
        let mut entries = Vec::new();
        for (index, (size, stacks)) in OF_ADA.into_iter().enumerate() {
            entries.push(self.item_container(ADA.inventory(index), size, stacks));
            entries.push(self.item_container(BRAM.inventory(index), size, &[]));
        }
        let in_chest = [(0, "Stone", 300, NIL), (2, "PalEgg_Leaf_01", 1, EGG)];
        entries.push(self.item_container(CHEST, 4, &in_chest));
        if self == Self::Launch {
            entries.extend(PALS.map(|pal| self.item_container(pal.equipment(), 2, &[])));
        }
        struct_map("ItemContainerSaveData", &entries)
    }

    pub(super) fn dynamic_items(self) -> Vec<u8> {
        let entry = |state, item, body: Vec<u8>, versions| {
            let bytes = join![NIL, state, string(item), self.pad(), body, self.pad()];
            let repeated = join![dynamic_id("ID", state), UE.name("StaticItemId", item)];
            list(&[self.pick(repeated, Vec::new()), self.raw(&bytes, versions)])
        };
        let durability = 120f32.to_le_bytes();
        let weapon = join![durability, word(0), word(0), self.later(string("None"))];
        let egg = join![string("FlowerRabbit"), list(&[]), [0; 20], self.pad()];
        let entries = [
            entry(AXE, "Axe_Tier_00", weapon, &[(WEAPON_VERSION, 1)]),
            entry(OUTFIT, "ClothArmor", durability.into(), &[]),
            entry(EGG, "PalEgg_Leaf_01", egg, &[(CHARACTER_VERSION, 1)]),
        ];
        let element = "Struct:PalDynamicItemSaveData";
        UE.array("DynamicItemSaveData", element, entries)
    }
}
