//! Long lists of things to choose from, under their in-game names.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Decoration, matching::searchable};
use crate::{
    bytes::{Result, bail},
    tree::Plain,
};

/// Everything that a column or an action can take.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Catalogue {
    /// What columns and actions refer to it by.
    pub id: String,
    /// The name to show.
    pub label: String,
    /// The heading of each of an entry's facts.
    pub facts: Vec<String>,
    /// The things.
    pub entries: Vec<CatalogueEntry>,
    /// By id in lower case: games compare names without case, and saves spell them both ways.
    #[serde(skip)]
    positions: FxHashMap<String, usize>,
}

/// One thing in a catalogue.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CatalogueEntry {
    /// What is stored.
    pub id: Plain,
    /// The in-game name, or a tidied id where none is known.
    pub name: String,
    /// What helps to choose it: a text for each of the catalogue's headings.
    pub facts: Vec<String>,
    /// Its link and its icon.
    #[serde(flatten)]
    pub decoration: Decoration,
}

impl CatalogueEntry {
    /// An empty `name` stands for an unknown one.
    pub(crate) fn new(id: impl Into<Plain>, name: &str) -> Self {
        let id = id.into();
        let name = if name.is_empty() {
            tidy(&id.to_string())
        } else {
            name.into()
        };
        Self {
            id,
            name,
            ..Self::default()
        }
    }

    pub(crate) fn fact(mut self, fact: impl Into<String>) -> Self {
        self.facts.push(fact.into());
        self
    }
}

impl Catalogue {
    /// Of several entries with one id, the first is kept.
    pub(super) fn filled_with(&self, entries: Vec<CatalogueEntry>) -> Self {
        let mut catalogue = self.clone();
        for entry in entries {
            let key = key_of(&entry.id);
            if !catalogue.positions.contains_key(&key) {
                catalogue.positions.insert(key, catalogue.entries.len());
                catalogue.entries.push(entry);
            }
        }
        catalogue
    }

    pub(super) fn entry(&self, id: &Plain) -> Option<&CatalogueEntry> {
        self.entries.get(*self.positions.get(&key_of(id))?)
    }

    pub(super) fn name_of(&self, id: &Plain) -> String {
        match self.entry(id) {
            Some(entry) => entry.name.clone(),
            None => tidy(&id.to_string()),
        }
    }

    fn named(&self, wanted: &str, spell: fn(&str) -> String) -> Vec<&CatalogueEntry> {
        let entries = self.entries.iter();
        entries
            .filter(|entry| spell(&entry.name) == wanted)
            .collect()
    }

    /// The id that the user means by an id or a name. What is neither may come from a mod or a
    /// newer game, so it is taken as an id, with a warning.
    pub(super) fn id_for(&self, given: Plain, warnings: &mut Vec<String>) -> Result<Plain> {
        if let Some(entry) = self.entry(&given) {
            return Ok(entry.id.clone());
        }
        let wanted = comparable(&given.to_string());
        let mut named = self.named(&wanted, comparable);
        if named.is_empty() && wanted.contains(char::is_alphabetic) {
            named = self.named(&searchable(&wanted), searchable);
        }
        match named[..] {
            [entry] => Ok(entry.id.clone()),
            [] if wanted.is_empty() => Ok(given),
            [] => {
                warnings.push(format!(
                    "{given} is not among the known {}, so the game may not know it. Check its \
                     spelling.",
                    self.label.to_lowercase()
                ));
                Ok(given)
            }
            ref several => {
                let ids: Vec<_> = several.iter().map(|entry| entry.id.to_string()).collect();
                bail!(
                    InvalidValue,
                    "several things are called {given}; give one of the ids {}",
                    ids.join(", ")
                )
            }
        }
    }
}

fn key_of(id: &Plain) -> String {
    id.to_string().to_ascii_lowercase()
}

/// A name without what people type differently: case, spacing and curly apostrophes.
fn comparable(name: &str) -> String {
    let words: Vec<_> = name.split_whitespace().collect();
    words.join(" ").replace('’', "'").to_lowercase()
}

/// An id made readable, with nothing added: `Sledge Hammer 02` for `Sledge_Hammer_02`,
/// `SledgeHammer_02` or `/Game/Items/SledgeHammer_02.SledgeHammer_02_C`. Unreal's `b` before the
/// name of a truth value is dropped.
pub fn tidy(id: &str) -> String {
    let mut name = id.rsplit("::").next().unwrap_or(id);
    if name.contains('/') {
        name = name.rsplit(['.', '/']).next().unwrap_or(name);
        name = name.strip_suffix("_C").unwrap_or(name);
    }
    if let Some(rest) = name
        .strip_prefix('b')
        .filter(|rest| rest.starts_with(char::is_uppercase))
    {
        name = rest;
    }
    let mut words = String::with_capacity(name.len());
    let mut previous = ' ';
    for (offset, letter) in name.char_indices() {
        let letter = if letter == '_' { ' ' } else { letter };
        // Two small letters tell a word after an acronym from the plural in `NPCs`.
        let next = name[offset..].chars().skip(1).take(2);
        let ends_acronym =
            previous.is_uppercase() && next.filter(|next| next.is_lowercase()).count() == 2;
        if letter.is_uppercase() && (previous.is_lowercase() || ends_acronym) {
            words.push(' ');
        }
        if letter != ' ' || previous != ' ' {
            words.push(letter);
        }
        previous = letter;
    }
    words.trim_end().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_tidied_and_nothing_is_invented() {
        assert_eq!(tidy("Weapon_Sword_057"), "Weapon Sword 057");
        assert_eq!(
            tidy("/Game/Items/SledgeHammer__02.SledgeHammer__02_C"),
            "Sledge Hammer 02"
        );
        assert_eq!(tidy("ERarity::VeryRare"), "Very Rare");
        assert_eq!(tidy("bEULAConfirmed"), "EULA Confirmed");
        assert_eq!(tidy("MetNPCs"), "Met NPCs");
    }

    #[test]
    fn a_name_gives_its_id_unless_it_is_shared() {
        let entries = [
            ("A1", "Hunter's Bow"),
            ("B1", "Rope"),
            ("B2", "Rope"),
            ("C1", "AK47"),
        ];
        let entries = entries.map(|(id, name)| CatalogueEntry::new(id, name));
        let catalogue = Catalogue::default().filled_with(entries.into());
        let mut warnings = Vec::new();
        let mut id_for = |given: &str| catalogue.id_for(given.into(), &mut warnings);
        assert_eq!(id_for(" hunter’s  bow").unwrap(), "A1".into());
        assert_eq!(id_for("ak-47").unwrap(), "C1".into());
        assert_eq!(id_for("b2").unwrap(), "B2".into());
        assert!(id_for("Rope").unwrap_err().cause().ends_with("B1, B2"));
        assert_eq!(id_for("Modded").unwrap(), "Modded".into());
        assert_eq!(warnings.len(), 1);
    }
}
