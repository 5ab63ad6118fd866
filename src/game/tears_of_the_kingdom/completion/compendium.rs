//! The Hyrule Compendium. Each entry is an enum that says whether it has a picture, and from where.

use crate::game::{prelude::*, tears_of_the_kingdom::facts::COMPENDIUM};

const MISSING: &str = "Unopened";
/// Unlike a photograph, a bought picture needs no file beside the save.
const BOUGHT: &str = "Buy";
const STATES: [(&str, &str); 3] = [
    (MISSING, "Missing"),
    ("TakePhoto", "Photographed"),
    (BOUGHT, "Bought"),
];

pub struct Entry {
    facts: Record,
    state: Place,
}

impl Entry {
    fn is_missing(&self) -> bool {
        kit::text(&self.state, "") == MISSING
    }
}

fn entries(root: &Place) -> Option<Vec<Entry>> {
    let entry = |facts: Record| {
        let state = root.at(&format!("PictureBookData.{}.State", facts.id()))?;
        Some(Entry { facts, state })
    };
    Some(COMPENDIUM.records().filter_map(entry).collect())
}

pub fn table() -> TableOf<Place, Entry> {
    let mut table = TableOf::new("compendium", "Compendium", entries).unless_empty();
    table.key(|entry| entry.facts.id().into());
    table.column(Column::text("name", "Name"), |it| it.facts.text("name"));
    let status = Column::choice("status", "Status", STATES).read_only();
    table.column(status, |entry| entry.state.clone());
    table.checklist("Compendium", |entry| Some(!entry.is_missing()));
    let complete = Action::new("complete", "Mark as done").reports("Added a picture of");
    table.row_action_if(complete, Entry::is_missing, |entry, _, draft| {
        kit::replace(draft, &entry.state, BOUGHT)
    });
    table.also_for_all("Mark all as done", "entry");
    table
}
