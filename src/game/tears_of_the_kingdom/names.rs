//! The flag names that need no list: single ones, and families filled from the data files.

use super::{
    PROGRESS, completion,
    facts::{self, COMPENDIUM, ENUMS, ITEMS, OBJECTS, PLACES, QUESTS, REGIONS},
    pouches, slots,
};
use crate::{game::prelude::*, tree::Names};

static SINGLE_NAMES: DataTable = data_table!("tears-of-the-kingdom/names.tsv");
static PATTERNS: DataTable = data_table!("tears-of-the-kingdom/name-patterns.tsv");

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
    let flags = slots::flag_names().chain(pouches::flag_names(root));
    for name in flags.chain(completion::flag_names()) {
        names.learn(&name);
    }
    teach_families(names);
}

fn teach_families(names: &mut Names) {
    let words = words();
    let runs: Vec<_> = words
        .chunk_by(|(one, _), (other, _)| one == other)
        .collect();
    let mut name = String::new();
    for pattern in PATTERNS.records() {
        let (before, after) = pattern.id().split_once("{}").unwrap_or_default();
        let kinds: Vec<&str> = pattern.text("words").split(',').collect();
        let fitting = runs.iter().filter(|run| kinds.contains(&run[0].0));
        for (_, word) in fitting.copied().flatten() {
            name.clear();
            name.extend([before, word, after]);
            names.learn(&name);
        }
    }
}

/// What can fill a pattern, as (kind of word, word).
fn words() -> Vec<(&'static str, &'static str)> {
    let mut words = Vec::new();
    for (kind, table) in [
        ("item", &ITEMS),
        ("object", &OBJECTS),
        ("region", &REGIONS),
        ("compendium", &COMPENDIUM),
        ("quest", &QUESTS),
    ] {
        words.extend(table.records().map(|record| (kind, record.id())));
    }
    words.extend(ITEMS.records().map(|item| (item.text("pouch"), item.id())));
    let actors = COMPENDIUM.records().map(|entry| ("enemy", entry.id()));
    words.extend(actors.filter(|(_, id)| id.starts_with("Enemy_")));
    for place in PLACES.records() {
        words.push((place.text("kind"), completion::subject_of(place.id())));
    }
    let fabrics = facts::values_of("PlayerStatus.ParasailPattern");
    words.extend(fabrics.map(|pattern| ("fabric", pattern)));
    words
}
