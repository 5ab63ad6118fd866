//! Each rule is broken by a raw edit, and mended by its fix where it has one.

use serde_json::{Value, json};

use super::*;

struct Break {
    rule: &'static str,
    path: &'static str,
    value: Value,
    has_fix: bool,
}

fn mended(rule: &'static str, path: &'static str, value: impl Into<Value>) -> Break {
    Break {
        rule,
        path,
        value: value.into(),
        has_fix: true,
    }
}

fn unmended(rule: &'static str, path: &'static str, value: impl Into<Value>) -> Break {
    Break {
        has_fix: false,
        ..mended(rule, path, value)
    }
}

#[test]
fn a_raw_edit_breaks_each_rule() {
    let breaks = [
        mended("hearts", "/PlayerStatus.Life", 28),
        mended("pouch-size", "/Pouch.Weapon.ValidNum/0", 3),
        mended("pouch-size", "/OwnableHorseNum", 1),
        unmended("pouch-gap", "/Pouch.Bow.Content.Name/0", ""),
        unmended(
            "wrong-pouch",
            "/Pouch.Material.Content.Name/0",
            "Weapon_Sword_001",
        ),
        mended("slot-index", "/OutsideOwnedHorseIndex", 2),
        mended("slot-index", "/MaterialShortCut.PouchIndex", 40),
        mended("slot-index", "/Pouch.Shield.EquipIndex/0", 2),
        mended("arrows-equipped", "/Pouch.Arrow.EquipIndex/0", -1),
        mended("armour-part", "/Pouch.Armor.EquipIndexes.Head/0", 3),
        mended(
            "unknown-value",
            "/Pouch.Weapon.Content.Effect.Type/0",
            "Clear",
        ),
        mended(
            "unknown-value",
            "/Pouch.Food.Content.Effect.Type/0",
            "Clear",
        ),
        mended(
            "unknown-value",
            "/Pouch.Armor.Content.ColorVariation/0",
            "Clear",
        ),
        mended(
            "fuse-bonus",
            "/Pouch.Weapon.Content.Combined.Name/0",
            "Item_Ore_A",
        ),
        mended("fuse-bonus", "/Pouch.Weapon.Content.Combined.Name/1", ""),
        mended("fuse-bonus", "/Pouch.Shield.Content.ExtraLife/0", 5),
        unmended(
            "master-sword",
            "/Pouch.Weapon.Content.Name/0",
            "Weapon_Sword_070",
        ),
        mended(
            "meal-level",
            "/Pouch.Food.Content.Effect.Type/1",
            "AttackUp",
        ),
        unmended("meal-ingredients", "/Pouch.Food.Content.MaterialName/0", ""),
        unmended(
            "meal-ingredients",
            "/Pouch.Food.Content.MaterialName/3",
            "Item_Ore_A",
        ),
        mended("item-count", "/Pouch.Food.Content.StockNum/0", 2),
        mended("item-count", "/Pouch.KeyItem.Content.StockNum/2", 1),
        mended("item-count", "/Pouch.Material.Content.StockNum/0", -1),
        mended(
            "key-item-flag",
            "/Pouch.KeyItem.Content.Name/2",
            "Obj_SubstituteCloth_14",
        ),
        mended("key-item-flag", "/IsGet.Obj_Warp", false),
        mended("sage-vow", "/PlayerStatus.Companion.Fire.IsGet", true),
        mended("ability", "/IsGet.Obj_Tooreroof", false),
        mended("ability", "/Pouch.SpecialPower.Content.Name/4", ""),
        mended("ability", "/Pouch.SpecialPower.ValidNum/0", 0),
        mended(
            "horse-type",
            "/OwnedHorseList.ActorName/0",
            "GameRomHorse01L",
        ),
        mended("lightroot", "/ArrivalPointState.CheckPoint001", "Open"),
        mended("pin-colour", "/MapData.IconData.MapPinData.Type/1", "Red"),
        mended("autobuild-slot", "/AutoBuilder.Draft.Content.Index/5", 9),
        unmended("autobuild-slot", "/AutoBuilder.Draft.Content.Index/0", 0),
        unmended("autobuild-slot", "/AutoBuilder.Draft.Content.Index/0", -1),
        mended("autobuild-flag", "/PlayerStatus.HasAnyBluePrint", false),
    ];
    for Break {
        rule,
        path,
        value,
        has_fix,
    } in breaks
    {
        let mut save = open(SLOT);
        set(&mut save, path, value);
        assert_eq!(broken_rules(&save), [rule], "{path}");
        let fix = save.problems().remove(0).fix;
        assert_eq!(fix.is_some(), has_fix, "{path}");
        if let Some(fix) = fix {
            save.apply(&fix).unwrap();
            assert_eq!(broken_rules(&save), [""; 0], "{path}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_ninth_favourite_is_refused_or_reported() {
    let mut save = real("autobuilds").unwrap();
    set(
        &mut save,
        "/AutoBuilder.Draft.Content.IsFavorite",
        json!(vec![false; 30]),
    );
    for row in 0..8 {
        set(&mut save, &format!("@autobuilds/{row}/favourite"), true);
    }
    assert!(save.set("@autobuilds/8/favourite", "true").is_err());
    set(
        &mut save,
        "/AutoBuilder.Draft.Content.IsFavorite",
        json!(vec![true; 30]),
    );
    assert_eq!(broken_rules(&save), ["autobuild-favourites"]);
}

#[test]
#[ignore = "needs the corpus"]
fn every_rule_holds_on_every_real_save() {
    for (save, _) in expectations("totk") {
        assert_eq!(broken_rules(&save), [""; 0]);
    }
}
