//! What Link carries and rides, and the flags which say that he owns it.

use super::*;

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

pub fn inventory() -> Vec<Flag> {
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

pub fn ownership() -> Vec<Flag> {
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

pub fn stable() -> Vec<Flag> {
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
