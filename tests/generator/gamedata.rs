//! Made-up GameData files: three of Tears of the Kingdom's, and one with all 33 types.

pub mod slot;

use super::{sized, unreal::floats, utf16, word};
use crate::join;

/// A flag whose name is not known is given as its hash.
pub fn hash(name: &str) -> u32 {
    match name.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).unwrap(),
        None => murmur3::murmur3_32_of_slice(name.as_bytes(), 0),
    }
}

/// The type numbers. An array's is one more than that of its elements.
const BOOL: usize = 0;
const INT: usize = 2;
const FLOAT: usize = 4;
const ENUM: usize = 6;
const VECTOR2: usize = 8;
const VECTOR3: usize = 10;
const STRING64: usize = 16;
const BINARY: usize = 18;
const UINT: usize = 20;
const UINT64: usize = 24;
const WIDE_STRING16: usize = 26;
const KEYS: usize = 32;

struct Flag {
    ty: usize,
    name: String,
    value: Vec<u8>,
}

fn flag(ty: usize, name: &str, value: impl AsRef<[u8]>) -> Flag {
    Flag {
        ty,
        name: name.into(),
        value: value.as_ref().into(),
    }
}

fn int(name: &str, value: i32) -> Flag {
    flag(INT, name, value.to_le_bytes())
}

fn truth(name: &str, value: bool) -> Flag {
    flag(BOOL, name, word(value.into()))
}

fn member(name: &str, value: &str) -> Flag {
    flag(ENUM, name, hash(value).to_le_bytes())
}

fn slot(text: &[u8], size: usize) -> Vec<u8> {
    join![text, vec![0; size - text.len()]]
}

/// An array of `length` elements, of which those after `used` are `unused`.
fn array(ty: usize, name: &str, length: usize, used: Vec<Vec<u8>>, unused: Vec<u8>) -> Flag {
    flag(
        ty,
        name,
        join![
            word(length),
            used.concat(),
            unused.repeat(length - used.len())
        ],
    )
}

fn ints(name: &str, length: usize, used: &[i32]) -> Flag {
    array(
        INT + 1,
        name,
        length,
        used.iter()
            .map(|number| number.to_le_bytes().into())
            .collect(),
        vec![0xFF; 4],
    )
}

fn strings(name: &str, length: usize, used: &[&str]) -> Flag {
    array(
        STRING64 + 1,
        name,
        length,
        used.iter().map(|text| slot(text.as_bytes(), 64)).collect(),
        vec![0; 64],
    )
}

/// `kind` names the last entry, which has `keys` or no list. Leftovers follow the data.
fn file(kind: &str, flags: &[Flag], keys: Option<&[u64]>, spare: usize) -> Vec<u8> {
    let rows = KEYS + 1 + flags.len() + 1;
    let start = 32 + 8 * rows;
    let (mut table, mut data) = (Vec::new(), Vec::new());
    for section in 0..=KEYS {
        table.extend(join![word(0), word(section)]);
        for flag in flags.iter().filter(|flag| flag.ty == section) {
            table.extend(hash(&flag.name).to_le_bytes());
            if [BOOL, INT, FLOAT, ENUM, UINT].contains(&section) {
                table.extend(&flag.value);
            } else {
                table.extend(word(start + data.len()));
                data.extend(&flag.value);
            }
        }
    }
    table.extend(hash(kind).to_le_bytes());
    match keys {
        Some(keys) => {
            table.extend(word(start + data.len()));
            data.extend(keys.iter().chain(&[0]).flat_map(|key| key.to_le_bytes()));
        }
        None => table.extend(word(0)),
    }
    let leftovers = slot(&b"old leftover keys"[..spare.min(17)], spare);
    join![
        [4, 3, 2, 1],
        word(0x0047_E0F4),
        word(start),
        [0; 20],
        table,
        data,
        leftovers
    ]
}

const KOROKS: [&str; 3] = [
    "IsAppearKorok.101",
    "IsAppearKorok.202",
    "IsAppearKorok.303",
];
const SECRET: &str = "Sample.SecretDoorOpen";

pub fn name_list() -> String {
    KOROKS
        .iter()
        .chain(&[SECRET, "IsGet.Item_Fruit_B"])
        .map(|name| format!("{name}\n"))
        .collect()
}

pub fn progress() -> Vec<u8> {
    let weapons = ["Weapon_Sword_001", "Weapon_Spear_002", "Weapon_Lsword_003"];
    let mut flags = vec![
        int("PlayerStatus.CurrentRupee", 1337),
        int("PlayerStatus.MaxLife", 28),
        int("PlayerStatus.Life", 22),
        int("HorseInnMemberPoint", 6),
        flag(FLOAT, "PlayerStatus.MaxStamina", floats(&[1400.0])),
        flag(FLOAT, "PlayerStatus.MaxEnergy", floats(&[6000.0])),
        flag(
            VECTOR3,
            "PlayerStatus.SavePos",
            floats(&[-250.5, 130.0, 420.0]),
        ),
        flag(
            STRING64,
            "Sequence_CurrentBanc",
            slot(b"MainField\0ld text", 64),
        ),
        flag(BOOL, SECRET, word(0)),
        strings("Pouch.Weapon.Content.Name", 8, &weapons),
        ints("Pouch.Weapon.Content.Life", 8, &[20, 31, 45]),
        array(
            ENUM + 1,
            "Pouch.Weapon.Content.Effect.Type",
            8,
            Vec::new(),
            hash("None").to_le_bytes().into(),
        ),
        ints("Pouch.Weapon.ValidNum", 2, &[9, 8]),
        ints("Pouch.Weapon.EquipIndex", 2, &[2]),
        strings(
            "Pouch.Material.Content.Name",
            8,
            &["Item_Fruit_A", "Item_Ore_A"],
        ),
        ints("Pouch.Material.Content.StockNum", 8, &[24, 3]),
        strings(
            "Pouch.Food.Content.Name",
            4,
            &["Item_Cook_A_01", "Item_Cook_B_02"],
        ),
        ints("Pouch.Food.Content.LifeRecover", 4, &[10, 24]),
        strings(
            "Pouch.Food.Content.MaterialName",
            20,
            &["Item_Fruit_A", "", "", "", "", "Item_Ore_A"],
        ),
        strings("OwnedHorseList.ActorName", 2, &["GameRomHorse04"]),
        array(
            WIDE_STRING16 + 1,
            "OwnedHorseList.Name",
            2,
            vec![slot(&utf16("Brûlé"), 32)],
            vec![0; 32],
        ),
        array(
            FLOAT + 1,
            "OwnedHorseList.Familiarity",
            2,
            vec![floats(&[0.7])],
            vec![0; 4],
        ),
        flag(
            BINARY + 1,
            "AutoBuilder.Draft.Content.CombinedActorInfo",
            join![word(2), sized(&[]), sized(&[5; 8])],
        ),
    ];
    let actors = weapons
        .into_iter()
        .chain(["Item_Fruit_A", "Item_Ore_A"])
        .map(|actor| (actor, 1))
        .chain([("Item_Fruit_B", 0)]);
    flags.extend(actors.flat_map(|(actor, has)| {
        ["IsGet", "IsGetAnyway"].map(|family| flag(BOOL, &format!("{family}.{actor}"), word(has)))
    }));
    flags.extend((0..12).map(|number| {
        member(
            &format!("DungeonState.Dungeon{number:03}"),
            if number < 7 { "Clear" } else { "Hidden" },
        )
    }));
    flags.extend((0..8).map(|number| {
        member(
            &format!("ArrivalPointState.CheckPoint{number:03}"),
            if number < 2 { "Open" } else { "Close" },
        )
    }));
    flags.extend((1..=15).map(|number| {
        flag(
            BOOL,
            &format!("IsActivateCannon.Tower{number:02}"),
            word((number <= 6).into()),
        )
    }));
    flags.extend(KOROKS.map(|name| flag(BOOL, name, word((name == KOROKS[0]).into()))));
    file("Game", &flags, Some(&[100, u64::MAX - 1]), 256)
}

pub fn caption(hour: i32) -> Vec<u8> {
    caption_at(hour, "SampleHill")
}

fn caption_at(hour: i32, place: &str) -> Vec<u8> {
    let pixel = |index: usize| {
        let (x, y) = (index % 256, index / 256);
        let hill = 80 + (x.abs_diff(170).pow(2) / 700).min(40);
        if y > hill {
            [60, 150 - (y - hill) as u8, 80]
        } else {
            [120 + y as u8, 170 + y as u8 / 2, 235]
        }
    };
    let mut picture = Vec::new();
    let pixels: Vec<u8> = (0..256 * 144).flat_map(pixel).collect();
    jpeg_encoder::Encoder::new(&mut picture, 70)
        .encode(&pixels, 256, 144, jpeg_encoder::ColorType::Rgb)
        .unwrap();
    let parts = ["Year", "Month", "Day", "Hour", "Minute", "Second"]
        .into_iter()
        .zip([2025, 12, 14, hour, 30, 5]);
    let mut flags: Vec<_> = parts
        .map(|(part, value)| int(&format!("CaptionData.Date.{part}"), value))
        .collect();
    flags.extend([
        flag(BOOL, "CaptionData.IsAutoSave", word(0)),
        flag(
            STRING64,
            "CaptionData.LocationName",
            slot(place.as_bytes(), 64),
        ),
        flag(BINARY, "CaptionData.ScreenShot", sized(&picture)),
    ]);
    file("Caption", &flags, None, 512)
}

pub fn footprint() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(9);
    let (mut at, mut heading) = ([-400i32, 300], [12, -8]);
    let step = |index: usize| {
        heading = heading.map(|speed: i32| (speed + random.i32(-5..=5)).clamp(-22, 22));
        at = [0, 1].map(|axis| at[axis] + heading[axis] - at[axis] / 200);
        let [x, z] = at.map(|axis| axis.unsigned_abs() << 1 | u32::from(axis < 0));
        (z << 19 | x << 5 | [0, 1, 1, 2][index / 200] << 3)
            .to_le_bytes()
            .into()
    };
    let points = array(
        UINT + 1,
        "Footprint.TrackDataArray",
        1024,
        (0..800).map(step).collect(),
        vec![0; 4],
    );
    file(
        "Footprint",
        &[
            flag(BOOL, "Footprint.IsArrayFull", word(0)),
            int("Footprint.TrackDataIndex", 800),
            points,
        ],
        None,
        0,
    )
}

/// Flag `T<n>` has type n. Each array has the single value twice.
pub fn every_type() -> Vec<u8> {
    let texts = |encode: fn(&str) -> Vec<u8>, unit: usize| {
        [16, 32, 64].map(|units| slot(&encode("né\0old"), units * unit))
    };
    let numbers = [
        word(1).into(),
        (-2i32).to_le_bytes().into(),
        floats(&[1.5]),
        hash("None").to_le_bytes().into(),
        floats(&[1.0, 2.0]),
        floats(&[1.0, 2.0, 3.0]),
    ];
    let longs = [
        sized(&[1, 2, 3, 4]),
        vec![0xFF; 4],
        i64::MIN.to_le_bytes().into(),
        vec![0xFF; 8],
    ];
    let singles = numbers
        .into_iter()
        .chain(texts(|text| text.into(), 1))
        .chain(longs)
        .chain(texts(utf16, 2));
    let both = |(index, value): (usize, Vec<u8>)| {
        let twice = if index == 0 {
            join![word(33), word(5), word(1)]
        } else {
            join![word(2), value, value]
        };
        [
            flag(2 * index, &format!("T{}", 2 * index), value),
            flag(2 * index + 1, &format!("T{}", 2 * index + 1), twice),
        ]
    };
    file(
        "T32",
        &singles.enumerate().flat_map(both).collect::<Vec<_>>(),
        Some(&[5]),
        64,
    )
}

pub fn fixtures() -> Vec<super::Fixture> {
    vec![
        ("tears-of-the-kingdom/progress.sav", progress()),
        ("tears-of-the-kingdom/caption.sav", caption(18)),
        ("tears-of-the-kingdom/footprint.sav", footprint()),
        (
            "tears-of-the-kingdom/slot_00/progress.sav",
            slot::progress(),
        ),
        (
            "tears-of-the-kingdom/slot_00/caption.sav",
            caption_at(18, "City_BaseCamp"),
        ),
        (
            "tears-of-the-kingdom/slot_00/footprint.sav",
            slot::footprint(),
        ),
        ("gamedata/every-type.sav", every_type()),
        ("companions/names.txt", name_list().into()),
    ]
}
