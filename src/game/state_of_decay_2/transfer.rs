//! Copying a survivor, within a save or through a file into another.
//!
//! The file is JSON: `stateOfDecay2Survivor` (its version), `survivor` (their properties, as the
//! JSON document spells them) and `items` (by the position that each slot holds).

use rustc_hash::FxHashMap;

use super::{
    facts::NONE,
    item::{Item, NOTHING},
    library::{Slots, position_in},
    names::full_name,
    people::{self, Survivor},
    properties::{self, current, document_of, text},
    roster, rules,
};
use crate::{
    bytes::{Error, Order, Result, bail, error},
    codec::{self, json::Document},
    game::{
        Action, Cell, Download, Findings, TableOf,
        rules::{Problem, mark_new},
    },
    tree::{Draft, Place, Plain},
};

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

/// A survivor apart from any save.
struct Traveller {
    document: String,
    items: FxHashMap<usize, Item>,
}

impl Traveller {
    fn of(survivor: &Survivor) -> Result<Self> {
        let mut items = FxHashMap::default();
        for slot in Slots::below(&survivor.place).found {
            if let Some(stored) = survivor.library.in_slot(&slot) {
                items.insert(stored.position, survivor.library.copy_of(stored)?);
            }
        }
        let document = document_of(&survivor.place)?;
        Ok(Self { document, items })
    }

    fn to_file(&self) -> String {
        let mut positions: Vec<_> = self.items.keys().collect();
        positions.order();
        let member = |position| format!("\n\"{position}\": {}", self.items[position].to_json());
        let items: Vec<_> = positions.into_iter().map(member).collect();
        format!(
            "{{\n\"{FILE_KEY}\": {FILE_VERSION},\n\"survivor\": {},\n\"items\": {{{}\n}}\n}}\n",
            self.document,
            items.join(",")
        )
    }

    fn from_file(file: &[u8]) -> Result<Self> {
        let not_ours = || {
            error!(
                InvalidValue,
                "this is not a survivor that Savelens exported"
            )
        };
        let unreadable = |why: Error| error!(InvalidValue, "{}: {why}", not_ours());
        let (_, text) = codec::text::decode_checked(file).map_err(unreadable)?;
        let document = Document::parse(&text).map_err(unreadable)?;
        let json = document.root();
        if Plain::import(json.get(FILE_KEY).ok_or_else(not_ours)?)?.to_string() != FILE_VERSION {
            bail!(
                Unsupported,
                "this survivor was exported by a later version of Savelens"
            );
        }
        let mut items = FxHashMap::default();
        for (position, item) in json.require("items")?.members()? {
            let position = position.string()?.parse().map_err(|_| not_ours())?;
            items.insert(position, Item::from_json(item)?);
        }
        let document = String::from_utf8_lossy(json.require("survivor")?.raw()).into();
        Ok(Self { document, items })
    }

    /// Adds them as a new person, who has nobody's id, relatives or part in a story.
    fn arrive(&self, draft: &mut Draft) -> Result<Place> {
        let id = take_id(draft)?;
        let survivor = roster::admit(draft, &self.document)?;
        if survivor.at("FirstName").is_none() {
            bail!(
                InvalidValue,
                "this survivor has no name, so it is not one of the game's"
            );
        }
        Cell::int(&survivor, "ID").set(draft, &id.into())?;
        properties::set(draft, &survivor, "NarrativeEntityId/NarrativeId", NONE)?;
        properties::set(draft, &survivor, "NarrativeEntityId/EntityId", NONE)?;
        properties::clear(draft, &survivor, "FamilyRelationships")?;
        properties::clear(draft, &survivor, "TimedBuffSaves/TimedBuffSaves")?;
        if let Some(latest) = draft.tree.root().number("LegacySave/LegacySequenceId") {
            properties::set(draft, &survivor, "LastLegacySequenceId", latest)?;
        }
        let library = people::library_of_playable(draft.tree.root());
        let library = library.ok_or_else(|| error!(NotFound, "this save keeps no items"))?;
        for slot in Slots::below(&survivor).found {
            let position = match position_in(&slot).and_then(|old| self.items.get(&old)) {
                Some(item) => library.add(draft, item)? as f64,
                None => NOTHING,
            };
            properties::set(draft, &slot, "Index", position)?;
        }
        current(draft, &survivor)
    }
}

fn take_id(draft: &mut Draft) -> Result<f64> {
    let root = draft.tree.root().clone();
    let everyone = people::everyone(&root);
    let taken: Vec<f64> = everyone
        .iter()
        .filter_map(|survivor| survivor.number("ID"))
        .collect();
    let counted = root.number(NEXT_ID);
    let mut id = counted.unwrap_or_else(|| first_id_of_community(&root));
    while taken.contains(&id) {
        id += 1.0;
    }
    if counted.is_some() {
        properties::set(draft, &root, NEXT_ID, id + 1.0)?;
    }
    Ok(id)
}

fn first_id_of_community(root: &Place) -> f64 {
    let guid = text(root, "ID");
    let first_word = guid.split('-').next().unwrap_or_default();
    let range = u32::from_str_radix(first_word, 16).unwrap_or_default() % ID_RANGES;
    FIRST_OWN_ID + f64::from(range * IDS_IN_A_RANGE)
}

fn problems(root: &Place) -> Vec<Problem> {
    let mut findings = Findings::default();
    rules::check(root, &mut findings);
    findings.into_problems()
}

fn import(root: &Place, file: &str, draft: &mut Draft) -> Result<()> {
    let traveller = Traveller::from_file(&codec::from_base64(file)?)?;
    let survivor = traveller.arrive(draft)?;
    // The file may have been edited by hand.
    let mut found = problems(draft.tree.root());
    mark_new(&mut found, &problems(root));
    if let Some(problem) = found.iter().find(|problem| problem.is_new) {
        bail!(
            InvalidValue,
            "this survivor would harm the save. {}",
            problem.message
        );
    }
    let name = full_name(&survivor);
    draft
        .reports
        .push(format!("Added {name} and what they carry"));
    Ok(())
}

pub fn describe(table: &mut TableOf<Place, Survivor>) {
    table.action(
        Action::new("import", "Import a survivor")
            .takes_file("json")
            .note("Takes a survivor who was exported from a community or from the legacy pool.")
            .guess(NEW_ID),
        import,
    );
    table.row_download(
        Action::new("export", "Export").note(
            "To move someone to another community or to the legacy pool in SaveUser.sav, import \
             this file there, and remove them here.",
        ),
        |survivor| {
            let name = format!("{}.survivor.json", full_name(&survivor.place));
            Ok(Download::new(
                &name,
                Traveller::of(survivor)?.to_file().into_bytes(),
            ))
        },
    );
    table.row_action(
        Action::new("duplicate", "Copy").guess(NEW_ID),
        |survivor, _, draft| {
            let name = full_name(&Traveller::of(survivor)?.arrive(draft)?);
            draft
                .reports
                .push(format!("Copied {name} and what they carry"));
            Ok(())
        },
    );
}
