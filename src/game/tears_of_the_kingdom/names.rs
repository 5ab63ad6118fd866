//! The flag names that need no list: single ones, and families filled from the data files.

use super::{
    PROGRESS, completion,
    facts::{COMPENDIUM, ENUMS, ITEMS, OBJECTS, PLACES, QUESTS, REGIONS},
    flags, pouches,
};
use crate::{
    game::{DataTable, data_table},
    tree::{Names, Place},
};

static SINGLE_NAMES: DataTable = data_table!("tears-of-the-kingdom/names.tsv");
static PATTERNS: DataTable = data_table!("tears-of-the-kingdom/name-patterns.tsv");

/// Something that can fill a pattern.
struct Word {
    kind: &'static str,
    text: &'static str,
}

pub fn teach(root: &Place, names: &mut Names) {
    for name in SINGLE_NAMES.records() {
        names.learn(name.id());
    }
    // The other files have a few dozen flags, and a list of slots opens them all.
    if !PROGRESS.is(root) {
        return;
    }
    let values = ENUMS.records().map(|record| record.text("values"));
    let steps = QUESTS.records().map(|quest| quest.text("steps"));
    for value in values.chain(steps).flat_map(|list| list.split(',')) {
        names.learn(value);
    }
    for name in pouches::flag_names().chain(completion::flag_names()) {
        names.learn(&name);
    }
    teach_families(names);
    // A mod's items are in no data file.
    for id in pouches::carried_ids(root) {
        for name in flags::obtained(&id) {
            names.learn(&name);
        }
    }
}

fn teach_families(names: &mut Names) {
    let words = words();
    let runs: Vec<&[Word]> = words.chunk_by(|a, b| a.kind == b.kind).collect();
    let mut name = String::new();
    for pattern in PATTERNS.records() {
        let (before, after) = pattern.id().split_once("{}").unwrap_or_default();
        let kinds: Vec<&str> = pattern.text("words").split(',').collect();
        let fitting = runs.iter().filter(|run| kinds.contains(&run[0].kind));
        for word in fitting.copied().flatten() {
            name.clear();
            name.extend([before, word.text, after]);
            names.learn(&name);
        }
    }
}

fn words() -> Vec<Word> {
    let mut words = Vec::new();
    let whole_tables = [
        ("item", &ITEMS),
        ("object", &OBJECTS),
        ("region", &REGIONS),
        ("compendium", &COMPENDIUM),
        ("quest", &QUESTS),
    ];
    for (kind, table) in whole_tables {
        words.extend(table.records().map(|record| Word {
            kind,
            text: record.id(),
        }));
    }
    for item in ITEMS.records() {
        words.push(Word {
            kind: item.text("pouch"),
            text: item.id(),
        });
    }
    for entry in COMPENDIUM
        .records()
        .filter(|entry| entry.id().starts_with("Enemy_"))
    {
        words.push(Word {
            kind: "enemy",
            text: entry.id(),
        });
    }
    for place in PLACES.records() {
        words.push(Word {
            kind: place.text("kind"),
            text: completion::subject_of(place.id()),
        });
    }
    if let Some(fabrics) = ENUMS.find("PlayerStatus.ParasailPattern") {
        let patterns = fabrics.text("values").split(',');
        words.extend(patterns.map(|text| Word {
            kind: "fabric",
            text,
        }));
    }
    words
}
