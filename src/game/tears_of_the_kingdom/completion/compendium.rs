//! The Hyrule Compendium.

use crate::{
    bytes::{Result, counted},
    game::{
        Action, Cell, Column, Counter, Link, Record, TableOf,
        tears_of_the_kingdom::facts::COMPENDIUM,
    },
    tree::{Draft, Place},
};

const MISSING: &str = "Unopened";
/// Unlike a photograph, a bought picture needs no file beside the save.
const BOUGHT: &str = "Buy";

pub struct Entry {
    facts: Record,
    state: Place,
}

impl Entry {
    fn is_missing(&self) -> bool {
        self.state.plain() == Some(MISSING.into())
    }

    fn fill(&self, draft: &mut Draft) -> Result<()> {
        draft.set_plain(&self.state.path(), BOUGHT)
    }
}

fn entries(root: &Place) -> Vec<Entry> {
    let entry = |facts: Record| {
        let state = root.at(&format!("PictureBookData.{}.State", facts.id()))?;
        Some(Entry { facts, state })
    };
    COMPENDIUM.records().filter_map(entry).collect()
}

pub fn counter(root: &Place) -> Counter {
    let mut counter = Counter {
        label: "Compendium".into(),
        table: Some("@compendium".into()),
        ..Counter::default()
    };
    for (row, entry) in entries(root).iter().enumerate() {
        if entry.is_missing() {
            counter.missing.push(Link {
                label: entry.facts.text("name").into(),
                path: entry.state.path(),
                row: Some(format!("@compendium/{row}")),
            });
        } else {
            counter.done += 1;
        }
    }
    counter
}

pub fn table() -> TableOf<Place, Entry> {
    let mut table = TableOf::new("compendium", "Compendium", |root| {
        Some(entries(root)).filter(|entries| !entries.is_empty())
    });
    table.key(|entry: &Entry| entry.facts.id().into());
    table.column(Column::text("name", "Name"), |entry| {
        Cell::fixed(entry.facts.text("name"))
    });
    let states = [
        (MISSING, "Missing"),
        ("TakePhoto", "Photographed"),
        (BOUGHT, "Bought"),
    ];
    table.column(Column::choice("status", "Status", states), |entry| {
        Cell::of(Some(entry.state.clone())).read_only()
    });
    table.row_action_if(
        Action::new("complete", "Mark as done"),
        Entry::is_missing,
        |entry, _, draft| {
            draft
                .reports
                .push(format!("Added a picture of {}", entry.facts.text("name")));
            entry.fill(draft)
        },
    );
    table.action(
        Action::new("complete", "Mark all as done"),
        |root, _, draft| {
            let mut missing = entries(root);
            missing.retain(Entry::is_missing);
            for entry in &missing {
                entry.fill(draft)?;
            }
            draft.reports.push(format!(
                "Added {} to the compendium",
                counted(missing.len(), "picture")
            ));
            Ok(())
        },
    );
    table
}
