//! A game's facts: ids, names and numbers, kept as tab-separated text in `data/<game>/`.
//!
//! A file has `#` comment lines, then a line of headings, then a record a line. A record's first
//! value is its id.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::CatalogueEntry;

/// The table in a file below `src/game/data/`, as the value of a `static`.
#[cfg(not(all(feature = "fetched-data", target_arch = "wasm32")))]
macro_rules! data_table {
    ($name:literal) => {
        $crate::game::DataTable::new(|| {
            include_str!(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/src/game/data/",
                $name
            ))
        })
    };
}

#[cfg(all(feature = "fetched-data", target_arch = "wasm32"))]
macro_rules! data_table {
    ($name:literal) => {
        $crate::game::DataTable::new(|| $crate::game::fetched::file($name))
    };
}

pub(crate) use data_table;

/// Whether a game's files can be used. Here they are built in.
#[cfg(not(all(feature = "fetched-data", target_arch = "wasm32")))]
pub fn load(_id: &'static str, _title: &str) -> crate::bytes::Result<bool> {
    Ok(true)
}

#[cfg(all(feature = "fetched-data", target_arch = "wasm32"))]
pub use super::fetched::load;

/// A data file, which is split into records when it is first used.
pub struct DataTable {
    text: fn() -> &'static str,
    lines: OnceLock<Lines>,
    /// By id in lower case.
    positions: OnceLock<FxHashMap<String, usize>>,
}

struct Lines {
    headings: Vec<&'static str>,
    records: Vec<&'static str>,
}

/// One line of a data file.
#[derive(Clone, Copy)]
pub struct Record {
    headings: &'static [&'static str],
    line: &'static str,
}

impl DataTable {
    pub const fn new(text: fn() -> &'static str) -> Self {
        Self {
            text,
            lines: OnceLock::new(),
            positions: OnceLock::new(),
        }
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| {
            let is_content = |line: &&str| !line.is_empty() && !line.starts_with('#');
            let mut lines = (self.text)().lines().filter(is_content);
            let headings = lines.next().unwrap_or_default().split('\t').collect();
            Lines {
                headings,
                records: lines.collect(),
            }
        })
    }

    pub fn records(&'static self) -> impl Iterator<Item = Record> + Clone {
        let Lines { headings, records } = self.lines();
        records.iter().map(|line| Record { headings, line })
    }

    /// The first record with this id, whatever its case.
    pub fn find(&'static self, id: &str) -> Option<Record> {
        let positions = self.positions.get_or_init(|| {
            let mut positions = FxHashMap::default();
            for (position, record) in self.records().enumerate() {
                positions
                    .entry(record.id().to_ascii_lowercase())
                    .or_insert(position);
            }
            positions
        });
        let Lines { headings, records } = self.lines();
        let line = records[*positions.get(&id.to_ascii_lowercase())?];
        Some(Record { headings, line })
    }
}

impl Record {
    pub fn id(self) -> &'static str {
        self.line.split('\t').next().unwrap_or_default()
    }

    /// The value under a heading, which is empty if the record has none.
    pub fn text(self, heading: &str) -> &'static str {
        let position = self.headings.iter().position(|known| *known == heading);
        debug_assert!(position.is_some(), "the data file has no heading {heading}");
        position
            .and_then(|position| self.line.split('\t').nth(position))
            .unwrap_or_default()
    }

    /// An entry with its id, its `name`, and the values under `facts`.
    pub fn entry(self, facts: &[&str]) -> CatalogueEntry {
        let mut entry = CatalogueEntry::new(self.id(), self.text("name"));
        entry.facts = facts.iter().map(|fact| self.text(fact).into()).collect();
        entry
    }

    pub fn number(self, heading: &str) -> Option<f64> {
        self.text(heading).parse().ok()
    }
}
