//! Copying a survivor, within a save or through a file into another.
//!
//! The file is JSON: `stateOfDecay2Survivor` (its version), `survivor` (their properties, as the
//! JSON document spells them) and `items` (by the position that each slot holds).

use rustc_hash::FxHashMap;

use super::item::{Category, Item, NOTHING};
use super::library::{Library, Slots, Stored, position_in, positions_below};
use super::{facts::NONE, holder::Holder, names::full_name, people, roster, rules};
use crate::codec::json::{Document, Json, quoted};
use crate::game::{prelude::*, rules::mark_new};
use crate::{bytes::Error, codec};

const FILE_KEY: &str = "stateOfDecay2Survivor";
const FILE_VERSION: &str = "1";

pub const NEXT_ID: &str = "NextAvailableSurvivorID";
/// Only SaveUser.sav counts ids, so a community's new survivors get ids from here on, far past
/// where that count will ever be. Each community has a range of its own, by its GUID.
pub const FIRST_OWN_ID: f64 = 1_000_000.0;
const ID_RANGES: u32 = 10_000;
const IDS_IN_A_RANGE: u32 = 1_000;

const NEW_ID: &str = "They get a new id, which in a community is far above those that the game \
                      gives. No such save was loaded in the game.";

/// A survivor's items, by the position that their slots hold.
type Items = FxHashMap<usize, Item>;

fn items_of(survivor: &Holder) -> impl Iterator<Item = &Stored> {
    let positions = positions_below(&survivor.place);
    let items = survivor.library.items();
    items.filter(move |item| positions.contains(&item.position))
}

fn export(survivor: &Holder) -> Result<Download> {
    let mut items = Vec::new();
    for item in items_of(survivor) {
        let json = export_item(&survivor.library, item)?;
        items.push(format!("\n\"{}\": {json}", item.position));
    }
    let text = format!(
        "{{\n\"{FILE_KEY}\": {FILE_VERSION},\n\"survivor\": {},\n\"items\": {{{}\n}}\n}}\n",
        kit::export(&survivor.place)?,
        items.join(",")
    );
    let name = format!("{}.survivor.json", full_name(&survivor.place));
    Ok(Download::new(&name, text.into_bytes()))
}

fn export_item(library: &Library, item: &Stored) -> Result<String> {
    let mods: Vec<_> = library.mods_of(item).iter().map(|id| quoted(id)).collect();
    let mut members = vec![
        format!(r#""category": {}"#, quoted(item.category.id)),
        format!(r#""class": {}"#, quoted(&item.class)),
        format!(r#""mods": [{}]"#, mods.join(", ")),
        format!(r#""instance": {}"#, kit::export(&item.instance)?),
    ];
    if let Some(rounds) = library.loaded_in(item) {
        members.push(format!(r#""ammo": {}"#, export_item(library, rounds)?));
    }
    Ok(format!("{{{}}}", members.join(", ")))
}

/// An item of the file, without its rounds.
fn import_item(root: &Place, json: Json) -> Result<Item> {
    let category = json.require("category")?.string()?;
    let Some(category) = Category::with_id(&category) else {
        bail!(InvalidValue, "{category} is no category of item");
    };
    let instance = kit::import_struct(root, json.require("instance")?)?;
    let mut item = Item::of_instance(category, &json.require("class")?.string()?, instance);
    let mods = json.require("mods")?;
    item.mods = mods.map_items(|class| Ok(class.string()?.into()))?;
    Ok(item)
}

fn read_file(root: &Place, file: &[u8]) -> Result<(New, Items)> {
    const NOT_OURS: &str = "this is not a survivor that Savelens exported";
    let not_ours = || error!(InvalidValue, "{NOT_OURS}");
    let unreadable = |why: Error| error!(InvalidValue, "{NOT_OURS}: {why}");
    let (_, text) = codec::text::decode_checked(file).map_err(unreadable)?;
    let document = Document::parse(&text).map_err(unreadable)?;
    let json = document.root();
    if Plain::import(json.get(FILE_KEY).ok_or_else(not_ours)?)?.to_string() != FILE_VERSION {
        let exporter = "a later version of Savelens";
        bail!(Unsupported, "this survivor was exported by {exporter}");
    }
    let mut items = Items::default();
    for (position, json) in json.require("items")?.members()? {
        let mut item = import_item(root, json)?;
        if let Some(rounds) = json.get("ammo") {
            item.ammo = Some(Box::new(import_item(root, rounds)?));
        }
        items.insert(position.string()?.parse().map_err(|_| not_ours())?, item);
    }
    Ok((kit::import_struct(root, json.require("survivor")?)?, items))
}

/// Adds a survivor as a new person, who has nobody's id, relatives or part in a story. Gives their
/// name.
fn add_new(draft: &mut Draft, survivor: New, items: &Items) -> Result<String> {
    let id = take_id(draft)?;
    let survivor = roster::admit(draft, survivor)?;
    if survivor.at("FirstName").is_none() {
        let verdict = "it is not one of the game's";
        bail!(InvalidValue, "this survivor has no name, so {verdict}");
    }
    kit::put(draft, &survivor, Fields::new().int("ID", id))?;
    kit::set(draft, &survivor, "NarrativeEntityId/NarrativeId", NONE)?;
    kit::set(draft, &survivor, "NarrativeEntityId/EntityId", NONE)?;
    for list in ["FamilyRelationships", "TimedBuffSaves/TimedBuffSaves"] {
        kit::set(draft, &survivor, list, New::EMPTY)?;
    }
    let root = kit::root(draft);
    if let Some(latest) = root.number("LegacySave/LegacySequenceId") {
        kit::set(draft, &survivor, "LastLegacySequenceId", latest)?;
    }
    let library = Library::of_playable(&root);
    let library = library.ok_or_else(|| error!(NotFound, "this save keeps no items"))?;
    for slot in Slots::below(&kit::current(draft, &survivor)?).found {
        let item = position_in(&slot).and_then(|old| items.get(&old));
        let position = item.map_or(Ok(NOTHING), |item| library.add(draft, item))?;
        kit::set(draft, &slot, "Index", position)?;
    }
    Ok(full_name(&survivor))
}

fn take_id(draft: &mut Draft) -> Result<f64> {
    let root = kit::root(draft);
    let first = root.number(NEXT_ID);
    let mut id = first.unwrap_or_else(|| first_id_of_community(&root));
    while people::with_id(&root, id).is_some() {
        id += 1.0;
    }
    kit::set(draft, &root, NEXT_ID, id + 1.0)?;
    Ok(id)
}

fn first_id_of_community(root: &Place) -> f64 {
    let guid = kit::text(root, "ID");
    let first_word = guid.split('-').next().unwrap_or_default();
    let range = u32::from_str_radix(first_word, 16).unwrap_or_default() % ID_RANGES;
    FIRST_OWN_ID + f64::from(range * IDS_IN_A_RANGE)
}

fn import(root: &Place, file: &str, draft: &mut Draft) -> Result<()> {
    let (survivor, items) = read_file(root, &codec::from_base64(file)?)?;
    let name = add_new(draft, survivor, &items)?;
    // The file may have been edited by hand.
    let [before, mut after] = [root, draft.tree.root()].map(|root| {
        let mut findings = Findings::default();
        rules::check(root, &mut findings);
        findings.into_problems()
    });
    mark_new(&mut after, &before);
    if let Some(problem) = after.iter().find(|problem| problem.is_new) {
        let harm = &problem.message;
        bail!(InvalidValue, "this survivor would harm the save. {harm}");
    }
    report!(draft, "Added {name} and what they carry");
    Ok(())
}

fn duplicate(survivor: &Holder, draft: &mut Draft) -> Result<()> {
    let copy = |item: &Stored| (item.position, survivor.library.copy_of(item));
    let items = items_of(survivor).map(copy).collect();
    let name = add_new(draft, (&survivor.place).into(), &items)?;
    report!(draft, "Copied {name} and what they carry");
    Ok(())
}

pub fn describe(table: &mut TableOf<Place, Holder>) {
    let action = Action::new("import", "Import a survivor")
        .takes_file("json")
        .note("Takes a survivor who was exported from a community or from the legacy pool.");
    table.action(action.guess(NEW_ID), import);
    let action = Action::new("export", "Export").note(
        "To move someone to another community or to the legacy pool in SaveUser.sav, import this \
         file there, and remove them here.",
    );
    table.row_download(action, export);
    let copy = Action::new("duplicate", "Copy").guess(NEW_ID);
    table.row_action(copy, |survivor, _, draft| duplicate(survivor, draft));
}
