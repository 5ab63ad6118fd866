//! The files of one made-up account. They have only the keys that are read or written.

use super::{
    people::PEOPLE,
    text::{array, laid_out, object, quoted},
    world::PROSPECT_NAME,
};

fn talents(ranks: &[(&str, u32)]) -> String {
    let talent = |(id, rank): &(&str, u32)| object(&[("RowName", &quoted(id)), ("Rank", rank)]);
    array(ranks.iter().map(talent))
}

/// A file whose one key is its own name, and leads to strings of JSON.
fn embedding(name: &str, entries: &[String]) -> String {
    let strings = entries.iter().map(|entry| quoted(&laid_out(entry)));
    laid_out(&object(&[(name, &array(strings))]))
}

fn row(id: &str, table: &str) -> String {
    object(&[("RowName", &quoted(id)), ("DataTableName", &quoted(table))])
}

fn profile() -> String {
    let currency =
        |(id, count): (&str, u32)| object(&[("MetaRow", &quoted(id)), ("Count", &count)]);
    let currencies = [("Credits", 1240), ("Exotic1", 310), ("Refund", 6)].map(currency);
    let unlocked = [
        ("Workshop_Seed_Berry", 1),
        ("Prospect_OLY_Canyon_Expedition", 1),
    ];
    laid_out(&object(&[
        ("UserID", &quoted(PEOPLE[0].steam_id)),
        ("MetaResources", &array(currencies)),
        ("UnlockedFlags", &"[1,5]"),
        ("Talents", &talents(&unlocked)),
        ("NextChrSlot", &2),
        ("DataVersion", &4),
    ]))
}

fn character(name: &str, slot: u32, xp: u32, is_dead: bool, ranks: &[(&str, u32)]) -> String {
    object(&[
        ("CharacterName", &quoted(name)),
        ("ChrSlot", &slot),
        ("XP", &xp),
        ("XP_Debt", &if is_dead { 4000 } else { 0 }),
        ("IsDead", &is_dead),
        ("IsAbandoned", &is_dead),
        ("LastProspectId", &quoted(PROSPECT_NAME)),
        ("UnlockedFlags", &"[]"),
        ("MetaResources", &"[]"),
        ("Talents", &talents(ranks)),
    ])
}

fn characters() -> String {
    let ranks = [("Stone_Axe", 1), ("Fishing_Minigame_Speed", 1)];
    let entries = [
        character(PEOPLE[0].name, 0, 4_200_000, false, &ranks),
        character("Drifter", 1, 52_000, true, &[]),
    ];
    embedding("Characters.json", &entries)
}

fn item(id: &str, durability: Option<u32>, number: u32) -> String {
    let value = |kind: &str, value| object(&[("PropertyType", &quoted(kind)), ("Value", &value)]);
    let mut values = vec![value("ItemableStack", 1)];
    values.extend(durability.map(|durability| value("Durability", durability)));
    object(&[
        ("ItemStaticData", &row(id, "D_ItemsStatic")),
        ("ItemDynamicData", &array(values)),
        ("ItemCustomStats", &"[]"),
        ("CustomProperties", &r#"{"Alterations":[]}"#),
        ("DatabaseGUID", &quoted(&format!("{number:032X}"))),
        ("ItemOwnerLookupId", &-1),
        ("RuntimeTags", &r#"{"GameplayTags":[]}"#),
    ])
}

fn stash() -> String {
    let items = [
        item("Meta_Pickaxe", Some(120_000), 1),
        item("Meta_Axe_Inaris_Alpha", Some(60_000), 2),
        item("Envirosuit_Tier2", None, 3),
    ];
    laid_out(&object(&[
        ("InventoryID", &quoted("Stash")),
        ("Items", &array(items)),
    ]))
}

fn prospect_summary(name: &str) -> String {
    object(&[
        ("ProspectID", &quoted(name)),
        ("Difficulty", &quoted("Medium")),
    ])
}

fn loadouts() -> String {
    let loadout = object(&[
        ("EnviroSuit", &item("Envirosuit_Tier3", None, 4)),
        ("MetaItems", &array([item("Meta_Pickaxe", Some(900), 5)])),
        ("AssociatedProspect", &prospect_summary(PROSPECT_NAME)),
        ("ChrSlot", &0),
        ("bInsured", &false),
    ]);
    laid_out(&object(&[("Loadouts", &array([loadout]))]))
}

fn associated_prospects() -> String {
    let entry = |name| object(&[("AssociatedProspect", &prospect_summary(name))]);
    let entries = [PROSPECT_NAME, "Lost Valley"].map(entry);
    embedding("AssociatedProspects_Slot_0.json", &entries)
}

fn accolades() -> String {
    let accolade = object(&[
        ("Accolade", &row("Sample_Accolade", "D_Accolades")),
        ("TimeCompleted", &quoted("2026.01.02-03.04.05")),
        ("ProspectID", &quoted(PROSPECT_NAME)),
    ]);
    laid_out(&object(&[("CompletedAccolades", &array([accolade]))]))
}

fn bestiary() -> String {
    let entry = |(id, points): (&str, u32)| {
        let group = row(id, "D_BestiaryData");
        object(&[("BestiaryGroup", &group), ("NumPoints", &points)])
    };
    let animals = [("Buffalo", 120), ("Moa", 35)].map(entry);
    laid_out(&object(&[
        ("BestiaryTracking", &array(animals)),
        ("FishTracking", &"[]"),
    ]))
}

pub fn fixtures() -> Vec<(&'static str, String)> {
    vec![
        ("icarus/account/Profile.json", profile()),
        ("icarus/account/Characters.json", characters()),
        ("icarus/account/MetaInventory.json", stash()),
        ("icarus/account/Loadouts.json", loadouts()),
        (
            "icarus/account/AssociatedProspects_Slot_0.json",
            associated_prospects(),
        ),
        ("icarus/account/Accolades.json", accolades()),
        ("icarus/account/BestiaryData.json", bestiary()),
    ]
}
