//! Lists of names: what a game calls each stored id, with a link, an icon, a group and a place.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    limits,
    object::{self, Object},
    pictures,
};
use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    game::{CatalogueEntry, Decoration, Description, Icon, tidy},
    tree::{Plain, member_name},
};

#[derive(Default)]
pub struct Entry {
    pub id: String,
    pub name: String,
    pub group: Option<String>,
    pub position: Option<[f32; 2]>,
    pub level: Option<String>,
    decoration: Decoration,
}

/// One list, as the file has it.
pub struct NameList {
    entries: Vec<Rc<Entry>>,
    /// By id in lower case.
    indexes: FxHashMap<String, usize>,
    /// The entries that have a link or an icon.
    decorated: Vec<Rc<Entry>>,
}

/// Several lists, end to end.
#[derive(Clone, Default)]
pub struct Names(pub Vec<Rc<NameList>>);

impl NameList {
    /// `sheet` is the lens's id, if it has an icon sheet.
    pub fn read(json: Json, sheet: Option<&str>) -> Result<Rc<Self>> {
        let mut indexes = FxHashMap::default();
        let mut index = 0;
        let entries = object::members(json, limits::NAMES, |id, value| {
            let entry = read_entry(object::text(id)?, value, sheet)?;
            indexes.entry(entry.id.to_lowercase()).or_insert(index);
            index += 1;
            Ok(Rc::new(entry))
        })?;
        let is_decorated = |entry: &&Rc<Entry>| entry.decoration != Decoration::default();
        Ok(Rc::new(Self {
            decorated: entries.iter().filter(is_decorated).cloned().collect(),
            entries,
            indexes,
        }))
    }
}

fn read_entry(id: String, json: Json, sheet: Option<&str>) -> Result<Entry> {
    if json.kind() != Kind::Object {
        let name = object::text(json)?;
        let entry = Entry {
            name: if name.is_empty() { tidy(&id) } else { name },
            id,
            ..Entry::default()
        };
        return Ok(entry);
    }
    let keys = ["name", "link", "icon", "group", "x", "y", "level"];
    let object = Object::new(json, &keys)?;
    let position = match ["x", "y"].map(|axis| object.optional(axis, object::number)) {
        [Ok(None), Ok(None)] => None,
        _ => Some([
            object.required("x", object::number)? as f32,
            object.required("y", object::number)? as f32,
        ]),
    };
    let read_icon = |json| match sheet {
        Some(sheet) => Ok(Icon {
            sheet: sheet.into(),
            index: object::size(json)? as u32,
        }),
        None => bail!(InvalidValue, "an icon needs a sheet, given by \"icons\""),
    };
    let decoration = Decoration {
        link: object.optional("link", pictures::link)?,
        icon: object.optional("icon", read_icon)?,
    };
    let name = object.optional("name", object::text)?;
    Ok(Entry {
        name: name.unwrap_or_else(|| tidy(&id)),
        id,
        group: object.optional("group", object::text)?,
        position,
        level: object.optional("level", object::text)?,
        decoration,
    })
}

impl Names {
    pub fn entries(&self) -> impl Iterator<Item = &Rc<Entry>> {
        self.0.iter().flat_map(|list| &list.entries)
    }

    pub fn decorated(&self) -> impl Iterator<Item = &Rc<Entry>> {
        self.0.iter().flat_map(|list| &list.decorated)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|list| list.entries.len()).sum()
    }

    /// The name of a stored id, or else the id tidied. An enum's member may lack its type's name.
    pub fn name_of(&self, id: &str) -> String {
        let key = id.to_lowercase();
        let entry_in = |list: &Rc<NameList>| {
            let index = list.indexes.get(&key);
            let index = index.or_else(|| list.indexes.get(member_name(&key)))?;
            Some(list.entries[*index].name.clone())
        };
        let name = self.0.iter().find_map(entry_in);
        name.unwrap_or_else(|| tidy(id))
    }

    /// Gives a table's rows, or a catalogue's entries, these links and icons.
    pub fn decorate(&self, target: &str, game: &mut Description) {
        let by_id = |entry: &Rc<Entry>| (entry.id.to_lowercase(), entry.decoration.clone());
        let things: FxHashMap<_, _> = self.decorated().map(by_id).collect();
        if !things.is_empty() {
            game.decorate(target, things);
        }
    }

    /// Adds them as a catalogue, whose ids are values of the same kind as `example`.
    pub fn add_catalogue(&self, id: &str, label: &str, example: Plain, game: &mut Description) {
        let has_groups = self.entries().any(|entry| entry.group.is_some());
        let facts: &[&str] = if has_groups { &["Group"] } else { &[] };
        let names = self.clone();
        game.catalogue(id, &format!("{label} names"), facts, move || {
            let entry = |own: &Rc<Entry>| {
                let entry = CatalogueEntry::new(stored_like(&example, &own.id), &own.name);
                if has_groups {
                    entry.fact(own.group.clone().unwrap_or_default())
                } else {
                    entry
                }
            };
            names.entries().map(entry).collect()
        });
        self.decorate(id, game);
    }
}

/// An entry's id as a value of the same kind as `example`: JSON's keys are all text, and an enum's
/// member may lack its type's name.
pub fn stored_like(example: &Plain, id: &str) -> Plain {
    match (example, id.parse::<f64>()) {
        (Plain::Number(_), Ok(number)) if number.is_finite() => number.into(),
        (Plain::Text(example), _) if !id.contains("::") => match example.split_once("::") {
            Some((type_name, _)) => format!("{type_name}::{id}").into(),
            None => id.into(),
        },
        _ => id.into(),
    }
}
