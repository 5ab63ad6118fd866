//! Players and pals: their entries, slots, guild and files.

use super::*;

pub struct Player {
    uid: Guid,
    /// The id of the character. Those of the containers follow it.
    first_id: u32,
    name: &'static str,
    level: u8,
    /// At the launch, and in 1.0.
    experience: [i32; 2],
}

pub const ADA: Player = Player {
    uid: HOST,
    first_id: 0x1000,
    name: "Ada",
    level: 12,
    experience: [5734, 9810],
};
pub const BRAM: Player = Player {
    uid: GUEST,
    first_id: 0x2000,
    name: "Bram",
    level: 8,
    experience: [1524, 2860],
};
pub const INVENTORY: [&str; 6] = [
    "Common",
    "DropSlot",
    "Essential",
    "WeaponLoadOut",
    "PlayerEquipArmor",
    "FoodEquip",
];

impl Player {
    const fn party(&self) -> Guid {
        id(self.first_id + 1)
    }

    const fn palbox(&self) -> Guid {
        id(self.first_id + 2)
    }

    /// Takes a position in `INVENTORY`.
    pub fn inventory(&self, index: usize) -> Guid {
        id(self.first_id + 3 + index as u32)
    }
}

pub struct Pal {
    number: u32,
    species: &'static str,
    nickname: &'static str,
    level: u8,
    experience: i32,
    skill: &'static str,
    owner: Guid,
    slot: (Guid, usize),
    is_hurt: bool,
}

const CHIKIPI: Pal = Pal {
    number: 0x3001,
    species: "ChickenPal",
    nickname: "Nugget",
    level: 10,
    experience: 843,
    skill: "AirCanon",
    owner: HOST,
    slot: (ADA.party(), 0),
    is_hurt: false,
};
pub const WORKER: Pal = Pal {
    number: 0x3005,
    species: "Kitsunebi",
    nickname: "",
    skill: "FireBlast",
    slot: (WORKERS, 0),
    ..CHIKIPI
};
pub const PALS: [Pal; 5] = [
    CHIKIPI,
    Pal {
        number: 0x3002,
        species: "PinkCat",
        nickname: "",
        level: 7,
        experience: 306,
        slot: (ADA.palbox(), 0),
        is_hurt: true,
        ..CHIKIPI
    },
    Pal {
        number: 0x3003,
        species: "BOSS_Anubis",
        nickname: "Zoë",
        skill: "StoneShotgun",
        slot: (ADA.palbox(), 2),
        ..CHIKIPI
    },
    Pal {
        number: 0x3004,
        species: "Penguin",
        nickname: "Waddles",
        skill: "IceMissile",
        owner: GUEST,
        slot: (BRAM.party(), 0),
        ..CHIKIPI
    },
    WORKER,
];

impl Pal {
    /// The host's game made every pal, whoever owns it.
    pub fn handle(&self) -> Vec<u8> {
        join![HOST, id(self.number)]
    }

    pub fn equipment(&self) -> Guid {
        id(self.number + 0x100)
    }
}

fn health(name: &str, points: i64) -> Vec<u8> {
    let value = UE.tag("Value", "Int64", (points * 1000).to_le_bytes());
    UE.object(name, "FixedPoint64", &[value])
}

fn save_parameter(properties: &[Vec<u8>]) -> Vec<u8> {
    let type_name = "PalIndividualCharacterSaveParameter";
    UE.object("SaveParameter", type_name, properties)
}

fn flags(name: &str, ids: &[&str]) -> Vec<u8> {
    let entries: Vec<_> = ids.iter().map(|id| join![string(id), [1]]).collect();
    UE.keyed(name, "Map Name Bool", &entries)
}

impl Version {
    fn small(self, name: &str, value: u8) -> Vec<u8> {
        self.pick(UE.int(name, value.into()), UE.tag(name, "Byte", [value]))
    }

    fn shared_parameters(self, nickname: &str, level: u8, experience: i32) -> Vec<u8> {
        let long = UE.tag("Exp", "Int64", i64::from(experience).to_le_bytes());
        let names = join![
            UE.str("NickName", nickname),
            self.later(UE.str("FilteredNickName", nickname))
        ];
        join![
            self.small("Level", level),
            self.pick(UE.int("Exp", experience), long),
            if nickname.is_empty() { vec![] } else { names },
            health(self.pick("HP", "Hp"), 400),
            self.pick(health("MaxHP", 900), vec![]),
            UE.float("FullStomach", 60.0)
        ]
    }

    fn pal_parameters(self, pal: &Pal) -> Vec<u8> {
        let skills = |name| {
            UE.array(
                name,
                "Enum",
                [string(&format!("EPalWazaID::{}", pal.skill))],
            )
        };
        let slot = [
            container_id("ContainerId", pal.slot.0),
            UE.int("SlotIndex", pal.slot.1 as i32),
        ];
        let mut properties = vec![
            UE.name("CharacterID", pal.species),
            UE.member("Gender", "EPalGenderType::Female"),
            self.shared_parameters(pal.nickname, pal.level, pal.experience),
            skills("EquipWaza"),
            self.small("Talent_HP", 50),
            self.small("Talent_Shot", 72),
            self.small("Talent_Defense", 31),
            UE.array("PassiveSkillList", "Name", [string("CraftSpeed_up2")]),
            UE.array("OldOwnerPlayerUIds", "Struct:Guid", [pal.owner.into()]),
            UE.object(self.pick("SlotID", "SlotId"), "PalCharacterSlotId", &slot),
            self.later(guid_property("LastNickNameModifierPlayerUid", pal.owner)),
        ];
        if self == Self::Launch {
            properties.push(skills("MasteredWaza"));
            properties.push(container_id("EquipItemContainerId", pal.equipment()));
        }
        if self == Self::Launch || pal.slot.0 != WORKERS {
            properties.push(guid_property("OwnerPlayerUId", pal.owner));
        }
        if pal.is_hurt {
            let injury = "EPalStatusPhysicalHealthType::MinorInjury";
            properties.push(UE.member("PhysicalHealth", injury));
            properties.push(UE.float("SanityValue", 40.0));
        }
        save_parameter(&properties)
    }

    pub(super) fn characters(self) -> Vec<u8> {
        let entry = |uid, instance, parameters| {
            let bytes = join![list(&[parameters]), word(0), GUILD, self.pad()];
            let raw = self.raw(&bytes, &[(CHARACTER_VERSION, 1)]);
            join![list(&character_key(uid, instance)), list(&[raw])]
        };
        let mut entries = Vec::new();
        for player in [ADA, BRAM] {
            let experience = player.experience[self.pick(0, 1)];
            let parameters = save_parameter(&[
                self.shared_parameters(player.name, player.level, experience),
                UE.bool("IsPlayer", true),
                self.later(guid_property("LastNickNameModifierPlayerUid", player.uid)),
                self.later(self.small("ExpTableMigrationVersion", 1)),
            ]);
            entries.push(entry(player.uid, id(player.first_id), parameters));
        }
        for pal in &PALS {
            entries.push(entry(HOST, id(pal.number), self.pal_parameters(pal)));
        }
        struct_map("CharacterSaveParameterMap", &entries)
    }

    /// At the launch, empty slots were stored too.
    fn character_slot(self, container: Guid, index: usize) -> Option<Vec<u8>> {
        let handle = PALS.iter().find(|pal| pal.slot == (container, index));
        let handle = handle.map(Pal::handle);
        Some(match self {
            Self::Launch => list(&[
                UE.object("IndividualId", "PalInstanceID", &character_key(NIL, NIL)),
                UE.tag("PermissionTribeID", "Enum:EPalTribeID", string("None")),
                self.raw(&join![handle.unwrap_or(join![NIL, NIL]), [0]], &[]),
            ]),
            Self::Latest => list(&[
                UE.int("SlotIndex", index as i32),
                self.raw(&join![handle?, [0, 0], self.pad()], &[]),
            ]),
        })
    }

    pub(super) fn character_containers(self) -> Vec<u8> {
        let palbox_size = self.pick(12, 960);
        let containers = [
            (ADA.party(), 5),
            (ADA.palbox(), palbox_size),
            (BRAM.party(), 5),
            (BRAM.palbox(), palbox_size),
            (WORKERS, 3),
        ];
        let entries = containers.map(|(container, size)| {
            let slots = (0..size).filter_map(|index| self.character_slot(container, index));
            let value = [
                UE.bool("bReferenceSlot", false),
                UE.array("Slots", "Struct:PalCharacterSlotSaveData", slots),
                self.later(UE.int("SlotNum", size as i32)),
                self.raw(&[], &[]),
            ];
            join![list(&[guid_property("ID", container)]), list(&value)]
        });
        struct_map("CharacterContainerSaveData", &entries)
    }

    fn guild(self) -> Vec<u8> {
        let players = [ADA, BRAM];
        let handles = players.iter().map(|own| join![own.uid, id(own.first_id)]);
        let handles: Vec<_> = handles.chain(PALS.iter().map(Pal::handle)).collect();
        let members = players.map(|player| {
            let role = if player.uid == HOST { 1 } else { 2 };
            join![player.uid, [0; 8], string(player.name), self.later([role])]
        });
        let marker = join![id(0x6004), doubles(&[1e3, 2e3, 0.0]), word(1), GUEST];
        join![
            GUILD,
            string("00000000000000000000000000000001"),
            counted(&handles),
            self.pad(),
            [0],
            counted(&[BASE.into()]),
            self.pad(),
            word(3),
            counted(&[places::PALBOX.into()]),
            string("Sample Guild"),
            self.later(join![HOST, counted(&[marker]), word(2), [2, 3]]),
            self.pad(),
            HOST,
            counted(&members),
            self.later(counted(&[join![[2], word(2), [0, 3]]])),
            self.pad()
        ]
    }

    pub(super) fn groups(self) -> Vec<u8> {
        let entry = |key: Guid, kind: &str, raw| {
            let kind = UE.member("GroupType", &format!("EPalGroupType::{kind}"));
            join![key, list(&[kind, raw])]
        };
        // A wild pal's handle starts with the host's uid too.
        let wild = counted(&[join![HOST, id(0x3900)]]);
        let neutral = join![id(0x6100), string(""), wild, self.pad()];
        let guild = self.raw(&self.guild(), &[(GUILD_VERSION, 4)]);
        let entries = [
            entry(id(0x6100), "Neutral", self.raw(&neutral, &[])),
            entry(GUILD, "Guild", guild),
        ];
        struct_map("GroupSaveDataMap", &entries)
    }

    fn records(self) -> Vec<u8> {
        let effigy = self.pick(
            "003DA14648849E95678E4E880BA4B034",
            "013FF2FC4DDCCC22C290A09264F499BC",
        );
        let kind = "EPalRelicType::CapturePower";
        let by_type = list(&[UE.member("Type", kind), flags("Flags", &[effigy])]);
        let unspent = [join![string(kind), word(1)]];
        let records = [
            flags("PaldeckUnlockFlag", &["ChickenPal", "PinkCat"]),
            flags("RelicObtainForInstanceFlag", &[effigy]),
            UE.int("RelicPossessNum", 1),
            self.later(join![
                UE.keyed("RelicPossessNumMap", "Map Enum Int", &unspent),
                UE.array(
                    "RelicObtainForInstanceFlagByType",
                    "Struct:PalRelicObtainFlagSaveEntry",
                    [by_type]
                ),
                UE.int("RelicBonusExpTableIndex", 1)
            ]),
            flags(
                "FastTravelPointUnlockFlag",
                &["01ACCA6E4BDAA68220821FB05AB54E4D"],
            ),
        ];
        let type_name = "PalLoggedinPlayerSaveDataRecordData";
        UE.object("RecordData", type_name, &records)
    }

    pub(super) fn player_file(self, player: &Player) -> Vec<u8> {
        let key = character_key(player.uid, id(player.first_id));
        let inventory: Vec<_> = (INVENTORY.iter().enumerate())
            .map(|(at, name)| container_id(&format!("{name}ContainerId"), player.inventory(at)))
            .collect();
        let place = [-358_000.0 + f64::from(player.first_id), 269_000.0];
        let quests = [string("Main_TutorialStart")];
        let technologies = ["Workbench", "HandTorch"].map(string);
        let parts = [
            guid_property("PlayerUId", player.uid),
            UE.object("IndividualId", "PalInstanceID", &key[..2]),
            UE.object(
                "LastTransform",
                "Transform",
                &[vector("Translation", place)],
            ),
            container_id("OtomoCharacterContainerId", player.party()),
            UE.object(
                self.pick("inventoryInfo", "InventoryInfo"),
                "PalPlayerDataInventoryInfo",
                &inventory,
            ),
            UE.int("TechnologyPoint", player.level.into()),
            UE.array("UnlockedRecipeTechnologyNames", "Name", technologies),
            container_id("PalStorageContainerId", player.palbox()),
            self.later(UE.array("CompletedQuestArray_FullRelease", "Name", quests)),
            // The guest has found nothing yet.
            if player.uid == HOST {
                self.records()
            } else {
                Vec::new()
            },
        ];
        let data = UE.object("SaveData", "PalWorldPlayerSaveData", &parts);
        self.dated_file("PalWorldPlayerSaveGame", data)
    }

    /// One pal of the host's, and one free place.
    pub(super) fn dimensional_storage(self) -> Vec<u8> {
        let stored = Pal {
            nickname: "Spare",
            slot: (NIL, 0),
            ..CHIKIPI
        };
        let free = save_parameter(&[UE.name("CharacterID", "None")]);
        let entries = [
            (self.pal_parameters(&stored), HOST, id(0x3800)),
            (free, NIL, NIL),
        ];
        let entries = entries.map(|(parameters, uid, instance)| {
            let key = UE.object("InstanceId", "PalInstanceID", &character_key(uid, instance));
            list(&[parameters, key])
        });
        let element = "Struct:PalDimensionPalStorageSaveParameter";
        let array = UE.array("SaveParameterArray", element, entries);
        self.file("PalDimensionPalStorageSaveGame", &[array])
    }
}
