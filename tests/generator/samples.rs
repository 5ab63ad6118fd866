//! Plain GVAS saves: one that reads like a game's, one with every type, one with awkward values.

pub mod layouts;

use super::{
    sized,
    unreal::{Engine, base_text, counted, floats, list, string},
    word,
};
use crate::join;

pub fn adventure(e: Engine) -> Vec<u8> {
    let item = |(name, count, rarity): (&str, i32, &str)| {
        list(&[
            e.name("Id", name),
            e.int("Count", count),
            e.member("Rarity", &format!("ERarity::{rarity}")),
        ])
    };
    let items = [
        ("Lantern", 1, "Common"),
        ("Rope", 3, "Common"),
        ("SilverKey", 1, "Rare"),
        ("HealingHerb", 12, "Uncommon"),
    ];
    let quest = |name, stage: usize| join![string(name), word(stage)];
    let player = [
        e.str("Name", "Wanderer"),
        e.int("Level", 14),
        e.float("Health", 87.5),
        e.int("Gold", 1250),
        e.vector("Position", [1024.5, -380.25]),
        e.tag(
            "CloakColour",
            "Struct:LinearColor",
            floats(&[0.25, 0.5, 0.75, 1.0]),
        ),
        e.array("Inventory", "Struct:Item", items.map(item)),
    ];
    e.save(
        "/Script/Sample.AdventureSave",
        &[
            e.str("SlotName", "Before the bridge"),
            e.date("SavedAt"),
            e.tag(
                "PlaythroughId",
                "Struct:Guid",
                (1..=16).collect::<Vec<u8>>(),
            ),
            e.member("Difficulty", "EDifficulty::Normal"),
            e.bool("bTutorialDone", true),
            e.object("Player", "PlayerState", &player),
            e.keyed(
                "Quests",
                "Map Name Int",
                &[quest("FindTheFerry", 3), quest("MendTheMill", 1)],
            ),
            e.keyed(
                "VisitedPlaces",
                "Set Name",
                &["Harbour", "OldMill", "Watchtower"].map(string),
            ),
            e.text("Objective", "Cross the river"),
            e.bytes("Explored", &[0xFF, 0x0F, 0x03, 0x00, 0x80, 0x01]),
        ],
    )
}

fn histories() -> Vec<Vec<u8>> {
    let text = |history: i8, body: Vec<u8>| join![word(0), history.to_le_bytes(), body];
    let options = join![
        word(1),
        word(0),
        word(1),
        [0],
        [1, 324, 0, 3].map(word).concat()
    ];
    let (ticks, zone_and_culture) = (7i64.to_le_bytes(), join![string("UTC"), string("en")]);
    vec![
        text(-1, word(0).into()),
        text(-1, join![word(1), string("Literal")]),
        text(
            1,
            join![
                base_text("{Who}"),
                counted(&[join![string("Who"), [4], base_text("You")]])
            ],
        ),
        text(
            2,
            join![
                base_text("{0}{1}"),
                counted(&[
                    join![[0], (-5i64).to_le_bytes()],
                    join![[1], 6u64.to_le_bytes()]
                ])
            ],
        ),
        text(
            3,
            join![
                base_text("{N}"),
                counted(&[join![string("N"), [0], word(7)]])
            ],
        ),
        text(4, join![[2], 1.5f32.to_le_bytes(), options, string("de")]),
        text(5, join![[3], 0.25f64.to_le_bytes(), word(0), string("")]),
        text(
            6,
            join![
                string("EUR"),
                [0],
                12i64.to_le_bytes(),
                word(0),
                string("fr")
            ],
        ),
        text(7, join![ticks, [1], zone_and_culture]),
        text(8, join![ticks, [2], zone_and_culture]),
        text(9, join![ticks, [5, 1], string("%Y"), zone_and_culture]),
        text(10, join![base_text("loud"), [1]]),
        text(11, join![string("/Game/Table"), string("Row")]),
    ]
}

pub fn every_type(e: Engine) -> Vec<u8> {
    let delegate = join![string("/Game/Actor"), string("OnHit")];
    let soft_path = if e == Engine::Complete {
        ["/Game/Map", "Map", "Door"].map(string).concat()
    } else {
        ["/Game/Map.Map", "Door"].map(string).concat()
    };
    let inner = list(&[e.int("Depth", 2), e.str("Label", "inside")]);
    e.save(
        "/Script/Sample.EveryType",
        &[
            e.tag("Int8", "Int8", [0x80]),
            e.tag("Int16", "Int16", (-300i16).to_le_bytes()),
            e.int("Int", -7),
            e.tag("Int64", "Int64", i64::MIN.to_le_bytes()),
            e.tag("UInt16", "UInt16", [0xFF; 2]),
            e.tag("UInt32", "UInt32", [0xFF; 4]),
            e.tag("UInt64", "UInt64", [0xFF; 8]),
            e.float("Float", 0.1),
            e.tag("Double", "Double", 0.1f64.to_le_bytes()),
            e.bool("Bool", false),
            e.tag("Byte", "Byte", [200]),
            e.tag("ByteEnum", "Byte:EMode", string("EMode::Fast")),
            e.member("Enum", "EMode::Slow"),
            e.str("Wide", "Žďár 😀"),
            e.tag("Object", "Object", string("/Game/Thing.Thing_C")),
            e.tag("Soft", "SoftObject", soft_path),
            e.tag("Lazy", "LazyObject", [7; 16]),
            e.tag("Utf8", "Utf8Str", sized("héllo".as_bytes())),
            e.tag("Delegate", "Delegate", &delegate),
            e.tag(
                "Multicast",
                "MulticastInlineDelegate",
                counted(&[delegate.clone(), delegate]),
            ),
            e.tag(
                "Field",
                "FieldPath",
                join![counted(&[string("Health")]), string("/Game/Owner")],
            ),
            e.tag("Some", "Optional Int", join![word(1), word(5)]),
            e.tag("Nothing", "Optional Int", word(0)),
            e.int("Slot", 10),
            e.int("Slot[2]", 12),
            e.int("Speed_4_0123456789ABCDEF0123456789ABCDEF", 9),
            e.array("Texts", "Text", histories()),
            e.tag("Generated", "Text", join![word(0), [12], string("None")]),
            e.tag("Narrow", "Struct:Vector", floats(&[1.0, 2.0, 3.0])),
            e.tag(
                "Broad",
                "Struct:Vector",
                Engine::Complete.reals(&[1.0, 2.0, 3.0]),
            ),
            e.tag(
                "Bounds",
                "Struct:Box",
                join![e.reals(&[0.0, 0.0, 0.0, 1.0, 1.0, 1.0]), [1]],
            ),
            e.tag("Colour", "Struct:Color", [10, 20, 30, 255]),
            e.tag("Point", "Struct:IntPoint", join![word(3), word(4)]),
            e.tag("Played", "Struct:Timespan", 36_000_000_000i64.to_le_bytes()),
            e.tag(
                "Tags",
                "Struct:GameplayTagContainer",
                counted(&[string("A.B")]),
            ),
            e.tag(
                "NetId",
                "Struct:UniqueNetIdRepl",
                join![word(17), string("STEAM"), string("0")],
            ),
            e.tag(
                "Instanced",
                "Struct:InstancedStruct",
                join![string("/Script/Sample.Inner"), sized(&inner)],
            ),
            e.array("Bools", "Bool", [vec![1], vec![0]]),
            e.array(
                "Modes",
                "Byte:EMode",
                ["EMode::Fast", "EMode::Slow"].map(string),
            ),
            e.array(
                "Path",
                "Struct:Vector",
                [e.reals(&[1.0, 2.0, 3.0]), e.reals(&[4.0, 5.0, 6.0])],
            ),
            e.array("Empty", "Struct:Item", []),
            e.array("Many", "Int", (0..3000).map(|number| word(number).into())),
            e.bytes("RawData", &join![inner, word(0), [9; 16]]),
            e.keyed(
                "ByGuid",
                "Map Struct:Guid Struct:Item",
                &[join![[1; 16], inner], join![[2; 16], list(&[])]],
            ),
            e.keyed(
                "Places",
                "Map Int Struct:Vector",
                &[join![word(1), e.reals(&[7.0, 8.0, 9.0])]],
            ),
            e.keyed("Unknown", "Map Name Struct:Item", &[]),
            e.tag(
                "Delta",
                "Set Int",
                join![counted(&[word(1).into()]), counted(&[word(2).into()])],
            ),
        ],
    )
}

pub const MARKUP: &str = "<img src=x onerror=\"window.hacked=1\"><script>window.hacked=1</script>";

/// Values that have broken other editors, under a package version newer than any known.
pub fn awkward() -> Vec<u8> {
    let e = Engine::Complete;
    let bits = |name, bits: u32| e.float(name, f32::from_bits(bits));
    let entry = |value| join![string("Same"), word(value)];
    let mut with_guid = e.int("Guided", 1);
    let flags_at = with_guid.len() - 5;
    with_guid.splice(flags_at..=flags_at, join![[2], [0xAB; 16]]);
    let mut save = e.save(
        "/Script/Sample.Awkward",
        &[
            e.int("Ordinary", 1),
            bits("NaN", 0x7FC0_0000),
            bits("SignallingNaN", 0xFFA0_0001),
            e.float("Infinity", f32::NEG_INFINITY),
            e.float("MinusZero", -0.0),
            e.tag(
                "DoubleNaN",
                "Double",
                0x7FF0_0000_0000_0BADu64.to_le_bytes(),
            ),
            e.tag("Drifting", "Double", 0.1f64.next_up().to_le_bytes()),
            e.tag("Big", "Int64", ((1i64 << 53) + 1).to_le_bytes()),
            e.tag(
                "Surrogate",
                "Str",
                join![(-3i32).to_le_bytes(), [0x41, 0, 0x00, 0xD8, 0, 0]],
            ),
            e.tag("EmptyWithNul", "Str", join![word(1), [0]]),
            e.tag("Latin1", "Str", join![word(2), [0xE9, 0]]),
            e.str("Controls", "a\x1B[31m\u{9B}b\x07\x7F\r\nc"),
            e.array("OddBool", "Bool", [vec![2]]),
            e.keyed("Duplicates", "Map Name Int", &[entry(1), entry(2)]),
            e.keyed(
                "ByGuid",
                "Map Struct:Guid Int",
                &[join![[0xFE; 16], word(3)]],
            ),
            e.object("__proto__", "Item", &[e.bool("polluted", true)]),
            e.int("Twice", 1),
            e.int("Twice", 2),
            e.int("a/b~c", 3),
            e.str(MARKUP, MARKUP),
            with_guid,
            e.tag("FutureText", "Text", join![word(0), [99], [1, 2, 3]]),
            e.tag("OwnStruct", "Struct:VoxelWorld", [1, 2, 3, 4, 5, 6, 7]),
            e.tag("OwnType", "Quantum", [4, 2]),
        ],
    );
    save[12..16].copy_from_slice(&word(1999));
    join![save, b"the class's own data"]
}

/// A game's own header fields, the last of which counts all the bytes after it.
pub fn with_length_field() -> Vec<u8> {
    let e = Engine::Complete;
    let body = join![
        [0],
        list(&[e.str("Name", "Short"), e.int("Day", 3)]),
        word(0)
    ];
    join![
        e.versions(),
        string("/Game/WorldSave_C"),
        string("OWN_SAVE_VERSION"),
        word(3),
        word(1),
        sized(&body)
    ]
}

pub fn fixtures() -> Vec<super::Fixture> {
    let small = adventure(Engine::Classic);
    vec![
        ("unreal/ue4.sav", small.clone()),
        ("unreal/ue5.sav", adventure(Engine::Complete)),
        ("unreal/every-type-ue4.sav", every_type(Engine::Classic)),
        ("unreal/every-type-ue5.sav", every_type(Engine::Complete)),
        ("unreal/awkward.sav", awkward()),
        (
            "unreal/prefixed.sav",
            join![b"GSWU", word(7), word(522), word(0x1234_5678), small],
        ),
        ("unreal/extra-fields.sav", with_length_field()),
        ("layouts/workshop.sav", layouts::workshop()),
    ]
}
