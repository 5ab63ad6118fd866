//! The players and the animals of the made-up prospect.

use super::{super::unreal::list, E, GENES, parts::*};

pub struct Person {
    pub name: &'static str,
    pub steam_id: &'static str,
    health: i32,
    spot: Spot,
}

pub const PEOPLE: [Person; 3] = [
    Person {
        name: "Pathfinder",
        steam_id: "76561190000000001",
        health: 325,
        spot: [-1060, -1838],
    },
    Person {
        name: "Trapper",
        steam_id: "76561190000000002",
        health: 0,
        spot: [820, 1410],
    },
    Person {
        name: "Surveyor",
        steam_id: "76561190000000003",
        health: 180,
        spot: [-240, -960],
    },
];

fn character_id(name: &str, person: &Person) -> Bytes {
    let properties = [E.str("PlayerID", person.steam_id), E.int("ChrSlot", 0)];
    E.object(name, "PlayerCharacterID", &properties)
}

pub fn tool(id: &'static str, durability: i32, container: i32) -> Item {
    let item = stack(id, 1).with(DURABILITY, durability);
    item.with(CONTAINER, container)
}

fn belongings(index: usize) -> Bytes {
    let mut hotbar = Vec::new();
    let mut backpack = vec![(0, stack("Fiber", 37 + index as i32).with(FUEL, 5000))];
    if index == 0 {
        hotbar.push((0, tool("Metal_Pickaxe", 12_500, 0).stat("ToolType_Enum", 2)));
        let axe = Item {
            guid: "00000000000000000000000000000009",
            ..stack("Meta_Axe_Inaris_Alpha", 1).with(DURABILITY, 41_000)
        };
        hotbar.push((1, axe));
        backpack.push((2, tool("Pouch_Generic", 250, 1)));
        backpack.push((3, stack("Bone_Arrow", 24).stat("ProjectileType_Enum", 3)));
    }
    hotbar.push((11, stack("Player_Fist", 1)));
    let face = Item {
        id: "Skin_Head_Female_06",
        ..Item::default()
    };
    let worn = [(5, stack("EnviroSuit", 1)), (6, face)];
    inventories([
        inventory(2, &hotbar),
        inventory(3, &backpack),
        inventory(5, &worn),
    ])
}

pub fn player(index: usize) -> Vec<Bytes> {
    let person = &PEOPLE[index];
    let first_id = 100 + 10 * index as i32;
    let [state_id, ship_id, spawn_id, grave_id] = [0, 1, 2, 3].map(|offset| first_id + offset);
    let is_alive = person.health > 0;
    let landing = near_base(-200 + 90 * index as i32, -400);
    let wound = list(&[
        E.name("RowName", "DeepWound"),
        E.float("TimeRemaining", 0.0),
    ]);
    let wounds = if index == 2 { vec![wound] } else { Vec::new() };
    let state = [
        character_id("PlayerCharacterID", person),
        vector("Location", person.spot),
        E.bool("bIsAlive", is_alive),
        E.int("Health", person.health),
        E.int("FoodLevel", 251),
        E.int("WaterLevel", 227),
        E.int("OxygenLevel", 140),
        E.int("RadiationLevel", 0),
        E.int("RespawnCount", index as i32),
        belongings(index),
        E.array("Modifiers", "Struct:ModifierStateSaveData", wounds),
        actor("BP_IcarusPlayerCharacterSurvival_C", state_id, person.spot),
    ];
    let controller = [
        character_id("PlayerCharacterID", person),
        E.int("AssignedDropshipSpawnUID", spawn_id),
        E.int("AssignedDropshipUID", ship_id),
        E.int("AssignedGravestoneUID", if is_alive { 0 } else { grave_id }),
    ];
    let ship = [
        character_id("AssignedPlayerCharacterID", person),
        vector("SpawnLocation", landing),
        inventories([inventory(1, &[])]),
        actor("BP_DropShip_C", ship_id, landing),
    ];
    let assigned = [
        E.str("AssignedPlayerID", person.steam_id),
        E.int("ChrSlot", 0),
    ];
    let spawn = [
        E.object("SpawnRecord", "RocketSpawnStateRecord", &assigned),
        actor("BP_IcarusDynamicDropShipSpawn_C", spawn_id, landing),
    ];
    let mut entries = vec![
        entry("PlayerState", &state),
        entry("Player", &controller),
        entry("Rocket", &ship),
        entry("DynamicRocketSpawn", &spawn),
    ];
    if !is_alive {
        let bag = [vector("LootBagPosition", person.spot)];
        let grave = [
            character_id("AssignedPlayerCharacterID", person),
            E.object("GravestoneData", "GravestoneData", &bag),
            inventories([inventory(1, &[(0, stack("Gold_Ore", 18))])]),
            actor("BP_Gravestone_C", grave_id, person.spot),
        ];
        entries.push(entry("Gravestone", &grave));
    }
    entries
}

pub fn history() -> Bytes {
    let line = |person: &Person| {
        list(&[
            E.str("UserID", person.steam_id),
            E.int("ChrSlot", 0),
            E.str("CachedCharacterName", person.name),
        ])
    };
    let lines = PEOPLE.iter().map(line);
    let history = E.array("SavedHistoryData", "Struct:PlayerHistoryEntryRecord", lines);
    entry("PlayerHistory", &[history])
}

pub struct Animal {
    name: &'static str,
    setup: &'static str,
    class: &'static str,
    experience: i32,
    level: i32,
    skin: i32,
    talents: &'static [(&'static str, i32)],
}

const FIRST_ANIMAL_ID: i32 = 500;
pub const ANIMALS: [Animal; 3] = [
    Animal {
        name: "Boulder",
        setup: "Mount_Buffalo",
        class: "BP_Mount_Buffalo_C",
        experience: 494_308,
        level: 41,
        skin: -1,
        talents: &[
            ("Creature_Base_Stamina_Buffalo", 4),
            ("Creature_Buffalo_ExtraCarry", 2),
        ],
    },
    Animal {
        name: "Ember",
        setup: "Mount_Horse",
        class: "BP_Mount_Horse_C",
        experience: 80_000,
        level: 25,
        skin: 1,
        talents: &[],
    },
    Animal {
        name: "Snow",
        setup: "Mount_Horse_Standard_A3",
        class: "BP_Mount_Horse_Standard_C",
        experience: 28_000,
        level: 15,
        skin: 0,
        talents: &[("Creature_Horse_SpeedStandard", 1)],
    },
];

pub fn animal(index: usize) -> Bytes {
    let animal = &ANIMALS[index];
    let owner = &PEOPLE[index];
    let talent =
        |(id, rank): &(&str, i32)| list(&[E.str("TalentRowName", id), E.int("TalentRank", *rank)]);
    let gene = |name: &str| {
        let value = (name.len() + index) as i32 % 8;
        list(&[E.name("GeneticValueName", name), E.int("Value", value)])
    };
    let variable = |(name, value)| list(&[E.name("VariableName", name), E.int("iVariable", value)]);
    let variables = [
        ("CosmeticSkinIndex", animal.skin),
        ("LastLevelAchieved", animal.level),
    ];
    let order = |kind: &str, member: &str| {
        let name = format!("{kind}BehaviourState");
        E.member(&name, &format!("EMount{name}::{member}"))
    };
    let mut saddle = Vec::new();
    if index == 0 {
        saddle.push((0, stack("Saddle_Cart_Plough", 1).with(CONTAINER, 4)));
    }
    let talents = animal.talents.iter().map(talent);
    let health = [E.int("CurrentHealth", 2000)];
    let offset = index as i32;
    let properties = [
        E.str("MountName", animal.name),
        character_id("OwnerCharacterID", owner),
        E.str("OwnerName", owner.name),
        order("Combat", "DoNotEngage"),
        order("Movement", "IdleLying"),
        order("Consumption", "Any"),
        E.array("Talents", "Struct:MountTalentSaveData", talents),
        E.int("Experience", animal.experience),
        E.array("Genetics", "Struct:MountGeneticsSaveData", GENES.map(gene)),
        E.int("Sex", 1 + offset % 2),
        E.int("Variation", 0),
        E.bool("bHasGeneratedGenetics", true),
        E.name("Lineage", ["Wild", "Fierce", "Bold"][index]),
        E.int("FoodLevel", 120),
        E.int("WaterLevel", 287),
        E.int("OxygenLevel", 300),
        E.int("Stamina", 414),
        E.name("AISetupRowName", animal.setup),
        E.object("CharacterRecord", "IcarusCharacterRecord", &health),
        E.int("ParentCharacterUID", -1),
        inventories([inventory(17, &saddle), inventory(19, &[])]),
        E.array(
            "IntVariables",
            "Struct:ActorIntVariableRecord",
            variables.map(variable),
        ),
        actor(
            animal.class,
            FIRST_ANIMAL_ID + offset,
            near_base(-20, 8 * offset),
        ),
    ];
    entry("IcarusMountCharacter", &properties)
}
