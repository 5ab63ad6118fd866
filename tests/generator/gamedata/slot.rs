//! A made-up Tears of the Kingdom slot from the middle of a game, with every flag that the named
//! fields read. Link has been everywhere near Lookout Landing, and nowhere far from it.

use super::*;

const ITEMS: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/items.tsv");
const PLACES: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/places.tsv");
const QUESTS: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/quests.tsv");
const COMPENDIUM: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/compendium.tsv");
const LINK: [f32; 3] = [-250.5, 130.0, 420.0];
const EXPLORED_RADIUS: f32 = 1500.0;
const DESIGN_BYTES: usize = 6688;

/// A data file's records, each padded with empty values.
fn records(file: &str) -> impl Iterator<Item = [&str; 9]> {
    let lines = file.lines().filter(|line| !line.starts_with('#')).skip(1);
    lines.map(|line| {
        let mut values = line.split('\t');
        [(); 9].map(|()| values.next().unwrap_or_default())
    })
}

fn members(name: &str, length: usize, used: &[&str], unused: &str) -> Flag {
    let hashed = |value: &str| hash(value).to_le_bytes().to_vec();
    let used = used.iter().map(|value| hashed(value)).collect();
    array(ENUM + 1, name, length, used, hashed(unused))
}

fn vectors<const AXES: usize>(name: &str, length: usize, used: &[[f32; AXES]]) -> Flag {
    let ty = if AXES == 2 { VECTOR2 } else { VECTOR3 };
    let used = used.iter().map(|vector| floats(vector)).collect();
    array(ty + 1, name, length, used, floats(&[0.0; AXES]))
}

/// At most 32 truth values, as the bits of a word.
fn bits(name: &str, length: usize, set: usize) -> Flag {
    flag(BOOL + 1, name, join![word(length), word(set)])
}

/// Parallel arrays, from a table whose first line names them. The type of each follows from its
/// name.
fn pouch(prefix: &str, length: usize, table: &str) -> Vec<Flag> {
    let rows: Vec<Vec<&str>> = table
        .lines()
        .map(|row| row.split_whitespace().collect())
        .collect();
    let mut flags = Vec::new();
    for (column, heading) in rows[0].iter().enumerate() {
        let name = format!("{prefix}.{heading}");
        let values: Vec<&str> = rows[1..]
            .iter()
            .map(|row| row[column].trim_matches('.'))
            .collect();
        let numbers: Result<Vec<i32>, _> = values.iter().map(|value| value.parse()).collect();
        flags.push(match numbers {
            _ if heading.ends_with("Name") => strings(&name, length, &values),
            Ok(numbers) if *heading != "Body.Pattern" => ints(&name, length, &numbers),
            _ => members(&name, length, &values, "None"),
        });
    }
    flags
}

/// A full stop stands for an empty string.
const WEAPONS: &str = "\
Name              Life Effect.Type  Effect.Value Combined.Name  Combined.Life ExtraLife
Weapon_Sword_001  20   None         0            .              0             0
Weapon_Sword_106  7    None         0            Item_Enemy_137 0             18
Weapon_Spear_002  11   AttackUp     4            .              0             0
Weapon_Lsword_003 30   DurabilityUp 5            Item_Ore_B     100           25
Weapon_Sword_124  3    LongThrow    0            .              0             0";
const BOWS: &str = "\
Name           Life Effect.Type  Effect.Value
Weapon_Bow_001 14   None         0
Weapon_Bow_036 41   AttackUpPlus 8
Weapon_Bow_013 30   RapidFire    0";
const SHIELDS: &str = "\
Name              Life Effect.Type Effect.Value Combined.Name     Combined.Life ExtraLife
Weapon_Shield_001 9    None        0            SpObj_Rocket_A_01 90            0
Weapon_Shield_003 23   GuardUp     4            .                 0             0";
const ARMOUR: &str = "\
Name             ColorVariation
Armor_002_Head   Crimson
Armor_001_Upper  None
Armor_001_Lower  Navy
Armor_1043_Upper None";
const MATERIALS: &str = "\
Name             StockNum GetOrder UseOrder
Item_Fruit_A     24       -1       -1
Item_Ore_A       3        -1       -1
BombFruit        17       -1       -1
LightBall_Small  86       -1       -1
Item_Mushroom_E  31       -1       -1
Item_Meat_01     6        -1       -1
Item_FishGet_A   9        -1       -1
Item_Enemy_69    12       -1       -1
Item_Ore_L       140      -1       -1";
const MEALS: &str = "\
Name           StockNum LifeRecover Effect.Type Effect.Level Effect.Time Price
Item_Cook_A_01 1        10          ResistCold  1            210         18
Item_Cook_B_06 1        24          None        0            0           30
Item_Roast_03  4        3           None        0            0           3";
const DEVICES: &str = "\
Name                             StockNum UseOrder
SpObj_WindGenerator_Capsule_A_01 14       -1
SpObj_ControlStick_Capsule_A_01  5        -1
SpObj_Rocket_Capsule_A_01        8        -1";
const KEY_ITEMS: &str = "\
Name                 StockNum
Obj_SageSoul_Rito    -1
Obj_DRStone_Get      -1
Parasail             -1
Obj_WarpDLC          2
Obj_DungeonClearSeal 3
Obj_KorokNuts        12
MinusRupee_00        1240";
const HORSES: &str = "\
ActorName        Toughness Speed ChargeNum HorsePower HorseType ColorType FootType RoomID
GameRomHorse04   130       1     2         2          1         1         0        -1
GameRomHorseGold 220       3     3         1          12        0         0        -1";
const HORSE_LOOKS: &str = "\
Mane               Saddle                Rein                 Body.Pattern Body.EyeColor
Horse_Link_Mane    GameRomHorseSaddle_00 GameRomHorseReins_00 00           Black
Horse_Link_Mane_04 GameRomHorseSaddle_00 GameRomHorseReins_00 06           Blue";
const ABILITIES: [&str; 5] = [
    "Obj_UltraHand",
    "Obj_OneTouchBond",
    "Obj_Tooreroof",
    "Obj_ReverseRecorder",
    "Obj_AutoBuilder",
];
const POUCHES: [(&str, usize, &str); 9] = [
    ("Weapon", 40, WEAPONS),
    ("Bow", 28, BOWS),
    ("Shield", 40, SHIELDS),
    ("Arrow", 2, "Name StockNum\nNormalArrow 64"),
    ("Armor", 60, ARMOUR),
    ("Material", 100, MATERIALS),
    ("Food", 24, MEALS),
    ("SpecialParts", 60, DEVICES),
    ("KeyItem", 80, KEY_ITEMS),
];

fn inventory() -> Vec<Flag> {
    let mut flags = Vec::new();
    for (kind, length, table) in POUCHES {
        flags.extend(pouch(&format!("Pouch.{kind}.Content"), length, table));
    }
    for (name, first) in [
        ("Weapon.ValidNum", 11),
        ("Bow.ValidNum", 6),
        ("Shield.ValidNum", 5),
        ("SpecialPower.ValidNum", 5),
        ("Weapon.EquipIndex", 3),
        ("Bow.EquipIndex", 1),
        ("Shield.EquipIndex", 1),
        ("Arrow.EquipIndex", 0),
        ("Material.EquipIndex", -1),
        ("Armor.EquipIndexes.Head", 0),
        ("Armor.EquipIndexes.Upper", 1),
        ("Armor.EquipIndexes.Bottom", 2),
    ] {
        flags.push(ints(&format!("Pouch.{name}"), 2, &[first]));
    }
    // The last ingredient is a stale one, in the first free slot.
    let mut ingredients = [""; 20];
    (ingredients[0], ingredients[5], ingredients[17]) =
        ("Item_Mushroom_E", "Item_Meat_01", "Item_Ore_A");
    flags.extend([
        strings("Pouch.Food.Content.MaterialName", 5 * 24, &ingredients),
        ints("Pouch.Weapon.Content.RecordExtraLife", 40, &[-1, 18, 9, 25]),
        strings("Pouch.SpecialPower.Content.Name", 20, &ABILITIES),
        int("MaterialShortCut.PouchIndex", 2),
        member("MaterialShortCut.Category", "Material"),
    ]);
    flags
}

fn ownership() -> Vec<Flag> {
    let words = POUCHES
        .iter()
        .flat_map(|(_, _, table)| table.split_whitespace());
    let mut owned: Vec<&str> = words.chain(ABILITIES).collect();
    owned.push("Obj_Warp");
    let mut flags = Vec::new();
    let ids = records(ITEMS)
        .map(|[id, ..]| id)
        .chain(ABILITIES)
        .chain(["Obj_Warp"]);
    for id in ids {
        for family in ["IsGet", "IsGetAnyway"] {
            flags.push(truth(&format!("{family}.{id}"), owned.contains(&id)));
        }
        if let Some(number) = id
            .strip_prefix("Obj_SubstituteCloth_")
            .filter(|end| end.len() == 2)
        {
            flags.push(truth(
                &format!("OwnedParasailPattern.Pattern{number}"),
                false,
            ));
        }
        for tack in ["Saddle", "Reins"] {
            if id.starts_with(&format!("GameRomHorse{tack}")) {
                flags.push(truth(
                    &format!("OwnedCustomizableHorseTack_{tack}.{id}"),
                    false,
                ));
            }
        }
        if id.starts_with("Weapon_Sword") {
            flags.push(int(&format!("EquipmentDeathCount.{id}"), 0));
        }
    }
    for element in ["Wind", "Fire", "Water", "Electric", "Soul"] {
        for state in ["IsGet", "IsSummon"] {
            flags.push(truth(
                &format!("PlayerStatus.Companion.{element}.{state}"),
                element == "Wind",
            ));
        }
    }
    flags
}

fn stable() -> Vec<Flag> {
    let name = |array: &str| format!("OwnedHorseList.{array}");
    let mut flags = pouch("OwnedHorseList", 10, HORSES);
    flags.extend(pouch("OwnedHorseList", 10, HORSE_LOOKS));
    let names = ["Brûlé", "Saffron"].map(|name| slot(&utf16(name), 32));
    flags.extend([
        array(
            WIDE_STRING16 + 1,
            &name("Name"),
            10,
            names.into(),
            vec![0; 32],
        ),
        array(
            FLOAT + 1,
            &name("Familiarity"),
            10,
            vec![floats(&[0.7]), floats(&[1.0])],
            vec![0; 4],
        ),
        array(UINT64 + 1, &name("UidHash"), 10, Vec::new(), vec![0; 8]),
        bits(&name("IsFamiliarityChecked"), 10, 0),
        int("OutsideOwnedHorseIndex", 1),
        int("OwnableHorseNum", 6),
    ]);
    for part in [
        "Body.Primary",
        "Body.Secondary",
        "Body.Nose",
        "Hair.Primary",
        "Hair.Secondary",
    ] {
        for (channel, brown) in [("Red", 40), ("Green", 20), ("Blue", 8)] {
            let used = vec![word(brown).into(), word(255).into()];
            flags.push(array(
                UINT + 1,
                &name(&format!("{part}Color.{channel}")),
                10,
                used,
                vec![0; 4],
            ));
        }
    }
    flags
}

fn status() -> Vec<Flag> {
    vec![
        int("PlayerStatus.CurrentRupee", 1337),
        int("PlayerStatus.MaxLife", 28),
        int("PlayerStatus.Life", 22),
        int("PlayerStatus.BreakLife", 4),
        int("PlayerStatus.MasterSwordGetNum", 1),
        int("HorseInnMemberPoint", 6),
        flag(FLOAT, "PlayerStatus.MaxStamina", floats(&[1400.0])),
        flag(FLOAT, "PlayerStatus.MaxEnergy", floats(&[6000.0])),
        flag(VECTOR3, "PlayerStatus.SavePos", floats(&LINK)),
        flag(STRING64, "Sequence_CurrentBanc", slot(b"MainField", 64)),
        member("PlayerStatus.ParasailPattern", "Default"),
        member("PlayerStatus.CurrentSpecialPower", "UltraHand"),
        truth("OwnedParasailPattern.Default", true),
        truth("MapData.IsOpenGround", true),
        truth("MapData.IsOpenUnderGround", true),
        truth(SECRET, false),
        flag(UINT, "0xe573f564", word(41 * 3600 + 17 * 60)),
    ]
}

fn position(place: &[&str; 9]) -> [f32; 2] {
    [place[2], place[4]].map(|axis| axis.parse().unwrap())
}

fn is_explored(place: &[&str; 9]) -> bool {
    let [x, z] = position(place);
    (x - LINK[0]).hypot(z - LINK[2]) < EXPLORED_RADIUS && !hash(place[0]).is_multiple_of(4)
}

/// The flags of the places, and the keys that are set.
fn exploration() -> (Vec<Flag>, Vec<u64>) {
    let (mut flags, mut keys) = (Vec::new(), Vec::new());
    for place in records(PLACES) {
        let ([id, kind, .., key, _], is_done) = (place, is_explored(&place));
        if let (Ok(key), true) = (key.parse().or(id.parse()), is_done) {
            keys.push(key);
        }
        let Some((_, subject)) = id.split_once('.') else {
            continue;
        };
        let state = |done, missing| member(id, if is_done { done } else { missing });
        let (own, related): (Flag, &[&str]) = match kind {
            "shrine" => (state("Clear", "Appear"), &["IsVisitLocation"]),
            "lightroot" => (
                state("Open", "Close"),
                &["IsVisitLocation", "CheckPoint_IsDisplayFoliage"],
            ),
            "korok-pair" => (state("Clear", "NotClear"), &[]),
            "tower" => (truth(id, is_done), &["IsVisitLocation", "IsOpenCannon"]),
            _ => (truth(id, is_done), &[]),
        };
        if flags.iter().all(|old: &Flag| old.name != id) {
            flags.push(own);
        }
        flags.extend(
            related
                .iter()
                .map(|family| truth(&format!("{family}.{subject}"), is_done)),
        );
    }
    keys.sort_unstable();
    (flags, keys)
}

fn log() -> Vec<Flag> {
    let mut flags = Vec::new();
    for (number, [id, _, steps, ..]) in records(QUESTS).enumerate() {
        let steps: Vec<&str> = steps.split(',').collect();
        let step = [steps.len() / 2, 0, steps.len() - 1, 0, 0][number % 5];
        flags.push(member(&format!("Step_{id}"), steps[step]));
    }
    for (number, [id, ..]) in records(COMPENDIUM).enumerate() {
        let state = if number % 3 == 0 {
            "TakePhoto"
        } else {
            "Unopened"
        };
        flags.push(member(&format!("PictureBookData.{id}.State"), state));
    }
    flags
}

fn markers() -> Vec<Flag> {
    let name = |array: &str| format!("MapData.IconData.{array}");
    vec![
        members(
            &name("StampData.Type"),
            300,
            &["Ore", "Invalid", "Skull"],
            "Invalid",
        ),
        members(
            &name("StampData.Layer"),
            300,
            &["Ground", "Ground", "Underground"],
            "Ground",
        ),
        vectors(
            &name("StampData.Pos"),
            300,
            &[[310.0, -90.0], [5.0, 5.0], [-800.0, 1100.0]],
        ),
        members(&name("MapPinData.Type"), 6, &["Red"], "Invalid"),
        vectors(&name("MapPinData.Pos"), 6, &[[900.0, 160.0, 1400.0]]),
        ints(&name("WarpMarkerData.Index"), 3, &[0]),
        vectors(&name("WarpMarkerData.Pos"), 3, &[[-290.0, 125.0, -130.0]]),
        vectors::<3>(&name("WarpMarkerData.Rot"), 3, &[]),
    ]
}

/// An Autobuild design of parts at these places, each joined to the first.
pub fn design(parts: &[(&str, [f32; 3])]) -> Vec<u8> {
    let (mut placed, mut joints) = (Vec::new(), Vec::new());
    for (number, (id, [x, y, z])) in parts.iter().enumerate() {
        let matrix = floats(&[1.0, 0.0, 0.0, *x, 0.0, 1.0, 0.0, *y, 0.0, 0.0, 1.0, *z]);
        placed.extend(join![
            matrix.repeat(3),
            floats(&[1.0]),
            word(0),
            slot(id.as_bytes(), 128)
        ]);
        if number > 0 {
            joints.extend(join![word(0), word(0), [0, number as u8, 0, 0]]);
        }
    }
    let counts = [parts.len() as u8, parts.len() as u8 - 1, 0];
    let bounds = floats(&[-2.0, -1.0, -2.0, 2.0, 1.0, 2.0]);
    let blob = join![
        b"CmbAct\0\0\x02",
        counts,
        slot(&placed, 21 * 280),
        slot(&joints, 21 * 12),
        bounds,
        word(1)
    ];
    slot(&blob, DESIGN_BYTES)
}

fn autobuild() -> Vec<Flag> {
    let name = |array: &str| format!("AutoBuilder.Draft.Content.{array}");
    let bike = design(&[
        ("SpObj_ControlStick_A_01", [0.0, 0.0, 0.0]),
        ("SpObj_WindGenerator_A_01", [0.0, 0.2, 1.4]),
        ("SpObj_WindGenerator_A_01", [0.0, 0.2, -1.4]),
    ]);
    let mut cart = vec![
        ("SpObj_Cart_A_01", [0.0; 3]),
        ("SpObj_ControlStick_A_01", [0.0, 0.4, -0.8]),
    ];
    for [x, z] in [[-1.2, -1.5], [1.2, -1.5], [-1.2, 1.5], [1.2, 1.5]] {
        cart.push(("SpObj_FastWheel_A_01", [x, 0.0, z]));
    }
    vec![
        array(
            BINARY + 1,
            &name("CombinedActorInfo"),
            30,
            vec![sized(&design(&cart)), sized(&bike)],
            sized(&[]),
        ),
        ints(&name("Index"), 30, &[1, 0]),
        bits(&name("IsFavorite"), 30, 0b10),
        vectors(&name("CameraPos"), 30, &[[0.0, 25.5, 47.25]; 2]),
        vectors(&name("CameraAt"), 30, &[[0.0, 22.0, 41.0]; 2]),
        truth("PlayerStatus.HasAnyBluePrint", true),
    ]
}

pub fn progress() -> Vec<u8> {
    let (mut flags, keys) = exploration();
    for part in [
        status(),
        inventory(),
        ownership(),
        stable(),
        log(),
        markers(),
        autobuild(),
    ] {
        flags.extend(part);
    }
    // Room for every key, and for a few more designs.
    file("Game", &flags, Some(&keys), 4 * DESIGN_BYTES)
}

/// A walk from Link's position to each finished shrine, the nearest first.
pub fn footprint() -> Vec<u8> {
    let is_goal =
        |place: &[&str; 9]| place[1] == "shrine" && place[5] == "surface" && is_explored(place);
    let mut goals: Vec<[f32; 2]> = records(PLACES)
        .filter(is_goal)
        .map(|place| position(&place))
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    let (mut at, mut points) = ([LINK[0], LINK[2]], Vec::new());
    while !goals.is_empty() {
        let from = at;
        let distance = |to: &[f32; 2]| (to[0] - from[0]).abs() + (to[1] - from[1]).abs();
        goals.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        let goal = goals.pop().unwrap();
        let steps = (distance(&goal) / 30.0) as usize + 1;
        for step in 1..=steps {
            at = [0, 1]
                .map(|axis| from[axis] + (goal[axis] - from[axis]) * step as f32 / steps as f32);
            let [x, z] = at.map(|axis| axis as i32 + random.i32(-9..=9));
            let [x, z] = [x, z].map(|axis| axis.unsigned_abs() << 1 | u32::from(axis < 0));
            let on_the_surface = 1 << 3;
            points.push((z << 19 | x << 5 | on_the_surface).to_le_bytes().to_vec());
        }
    }
    points.reverse();
    let flags = [
        truth("Footprint.IsArrayFull", false),
        int("Footprint.TrackDataIndex", points.len() as i32),
        array(
            UINT + 1,
            "Footprint.TrackDataArray",
            1024,
            points,
            vec![0; 4],
        ),
    ];
    file("Footprint", &flags, None, 0)
}
