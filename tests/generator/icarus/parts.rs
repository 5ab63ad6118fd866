//! What a world's records are made of, with the names and types that real prospects have.

use super::{
    super::{
        unreal::{floats, list},
        word,
    },
    E,
};
use crate::join;

pub type Bytes = Vec<u8>;
/// Metres east and south of the map's middle.
pub type Spot = [i32; 2];

pub const BASE: Spot = [-1070, -1850];

pub const DURABILITY: i32 = 6;
pub const STACK: i32 = 7;
pub const FUEL: i32 = 9;
pub const SPOIL_TIME: i32 = 12;
pub const CONTAINER: i32 = 13;

pub fn near_base(east: i32, south: i32) -> Spot {
    [BASE[0] + east, BASE[1] + south]
}

pub fn vector(name: &str, [x, y]: Spot) -> Bytes {
    let centimetres = [x as f32 * 100.0, y as f32 * 100.0, -2500.25];
    E.tag(name, "Struct:Vector", floats(&centimetres))
}

pub fn transform(name: &str, spot: Spot) -> Bytes {
    let rotation = E.tag("Rotation", "Struct:Quat", floats(&[0.0, 0.0, 0.0, 1.0]));
    E.object(name, "Transform", &[rotation, vector("Translation", spot)])
}

/// An element of `StateRecorderBlobs`.
pub fn entry(recorder: &str, properties: &[Bytes]) -> Bytes {
    let class = format!("/Script/Icarus.{recorder}RecorderComponent");
    list(&[
        E.str("ComponentClassName", &class),
        E.bytes("BinaryData", &join![list(properties), word(0)]),
    ])
}

/// The properties that end the record of every thing with a place.
pub fn actor(class: &str, id: i32, spot: Spot) -> Bytes {
    let object = format!("{class}_{}", 2_147_000_000 + id);
    let path = format!("/Game/Maps/Terrain.Terrain:PersistentLevel.{object}");
    join![
        transform("ActorTransform", spot),
        E.int("IcarusActorGUID", id),
        E.name("ObjectFName", &object),
        E.name("ActorClassName", class),
        E.str("ActorPathName", &path)
    ]
}

#[derive(Default)]
pub struct Item {
    pub id: &'static str,
    pub values: Vec<(i32, i32)>,
    pub stat: Option<(&'static str, i32)>,
    pub guid: &'static str,
}

pub fn stack(id: &'static str, count: i32) -> Item {
    Item {
        id,
        values: vec![(STACK, count)],
        ..Item::default()
    }
}

impl Item {
    pub fn with(mut self, index: i32, value: i32) -> Self {
        self.values.push((index, value));
        self
    }

    pub fn stat(self, name: &'static str, value: i32) -> Self {
        let stat = Some((name, value));
        Self { stat, ..self }
    }

    fn slot(&self, location: i32) -> Bytes {
        let value =
            |&(index, value): &(i32, i32)| list(&[E.int("Index", index), E.int("Value", value)]);
        let stat = |(name, value)| {
            let name = E.str("Name", name);
            list(&[E.int("Index", -1), name, E.int("Value", value)])
        };
        let values = self.values.iter().map(value);
        let stats = self.stat.map(stat);
        let owner = if self.guid.is_empty() { -1 } else { 0 };
        list(&[
            E.int("Location", location),
            E.name("ItemStaticData", self.id),
            E.str("ItemGuid", self.guid),
            E.int("ItemOwnerLookupId", owner),
            E.array("DynamicData", "Struct:InventorySlotDynamicData", values),
            E.array("AdditionalStats", "Struct:InventorySlotStatData", stats),
            E.array("Alterations", "Struct:InventorySlotAlterationData", []),
            E.array("LivingItemSlots", "Struct:LivingItemSlotSaveData", []),
        ])
    }
}

/// An inventory's two properties. Each item comes after the number of its slot.
pub fn inventory(id: i32, items: &[(i32, Item)]) -> Bytes {
    let slots = items.iter().map(|(location, item)| item.slot(*location));
    join![
        E.array("Slots", "Struct:InventorySlotSaveData", slots),
        E.int("InventoryID", id)
    ]
}

pub fn inventories(all: impl IntoIterator<Item = Bytes>) -> Bytes {
    let all = all.into_iter().map(|inventory| list(&[inventory]));
    E.array("SavedInventories", "Struct:InventorySaveData", all)
}

/// A placed object's properties. `allowed` are the animals that may use it.
pub fn placed(item: &str, durability: i32, allowed: &[i32]) -> Bytes {
    let wear = list(&[E.int("Type", DURABILITY), E.int("Value", durability)]);
    let ids = allowed.iter().map(|id| id.to_le_bytes().into());
    let whitelist = [
        E.array("WhitelistedActors", "Int", ids),
        E.bool("bIsWhitelistOnly", !allowed.is_empty()),
    ];
    let record = "TameInteractableRecord";
    join![
        E.object(record, record, &whitelist),
        E.name("StaticItemDataRowName", item),
        E.array("DynamicData", "Struct:ItemRecordDynamicData", [wear])
    ]
}
