//! Reading a lens's file. Users keep lenses, so version 1 is read for ever, and every key that is
//! added to it is optional.

use std::{cell::Cell, rc::Rc};

use rustc_hash::FxHashSet;

use super::{
    Lens, LensSection, action,
    checklist::LensChecklist,
    field::LensField,
    files::LensFiles,
    guide,
    layout::LensBytes,
    limits,
    listing::Listing,
    matching::Match,
    names::{NameList, Names},
    object::{self, Object},
    omitted::OmittedTypes,
    pictures,
    table::LensTable,
    when::{self, When},
};
use crate::{
    bytes::{Result, bail, error},
    codec::{
        json::{Document, Json, Kind},
        text,
    },
    game::tidy,
    tree::Plain,
};

const VERSION: f64 = 1.0;

const KEYS: &[&str] = &[
    "$schema",
    "lens",
    "id",
    "title",
    "evidence",
    "match",
    "sections",
    "names",
    "omitted",
    "fields",
    "tables",
    "checklists",
    "actions",
    "counters",
    "map",
    "axes",
    "icons",
    "mapImages",
    "guides",
    "decorate",
    "files",
    "endian",
    "alphabets",
    "versions",
    "layouts",
    "decode",
    "checksums",
    "mirrors",
];

/// Whether a file is meant as a lens, even if it has mistakes, or was copied with a comment or a
/// code fence around it: text that has the key `lens` or `match`.
pub fn is_lens(file: &[u8]) -> bool {
    const KEYS: [&str; 2] = ["lens", "match"];
    let Ok(text) = text::Form::of(file).decode(file) else {
        return false;
    };
    let has_text = |wanted: &str| memchr::memmem::find(&text, wanted.as_bytes()).is_some();
    if has_text("\0") {
        return false;
    }
    match Document::parse(&text) {
        Ok(document) => KEYS.iter().any(|key| document.root().get(key).is_some()),
        Err(_) => KEYS.iter().any(|key| has_text(&format!("\"{key}\""))),
    }
}

impl Lens {
    pub fn read(file: &[u8]) -> Result<Self> {
        if file.len() > limits::FILE_BYTES {
            bail!(
                Limit,
                "the lens is over the limit of {} MiB",
                limits::FILE_BYTES >> 20
            );
        }
        let read = || {
            let (_, text) = text::decode_checked(file)?;
            read_lens(Document::parse(&text)?.root())
        };
        read().map_err(|error| error.context("the lens has a mistake"))
    }
}

fn read_lens(json: Json) -> Result<Lens> {
    // A later version may have keys that this one lacks, so its number is the first thing to say.
    if let Some(version) = json.get("lens") {
        check_version(version).map_err(|error| error.inside("lens"))?;
    }
    let lens = Object::new(json, KEYS)?;
    lens.required("lens", check_version)?;
    let id = lens.required("id", object::id)?;
    let title = lens.optional("title", object::text)?;
    let title = title.unwrap_or_else(|| tidy(&id));
    let matches = lens.required("match", Match::read)?;
    let mut sections = lens.list("sections", limits::SECTIONS, read_section)?;
    if sections.is_empty() {
        sections.push(LensSection {
            id: id.clone(),
            label: title.clone(),
            note: None,
            when: When::default(),
        });
    }
    lens.list("mapImages", limits::MAP_IMAGES, pictures::check_map_image)?;
    lens.list("guides", limits::ALTERNATIVES, guide::check)?;
    let sheet = lens
        .optional("icons", pictures::check_icons)?
        .map(|()| &*id);
    let read_lists = |json| {
        object::members(json, limits::NAMES, |key, list| {
            Ok((object::text(key)?, NameList::read(list, sheet)?))
        })
    };
    let axes = lens.optional("axes", pictures::read_axes)?;
    let reader = &Reader {
        y_sign: axes.as_ref().map_or(1.0, |axes| axes.scale[1] as f32),
        sections: &sections,
        sheet,
        decorated: Cell::new(0),
        name_lists: lens.optional("names", read_lists)?.unwrap_or_default(),
        table_ids: lens.list("tables", limits::TABLES, |table| {
            // A mistake in the table is reported when it is read whole.
            Ok(table.require("id").and_then(object::id).unwrap_or_default())
        })?,
        types: Rc::new(
            lens.optional("omitted", OmittedTypes::read)?
                .unwrap_or_default(),
        ),
    };
    let read_decorations = |json| {
        object::members(json, limits::TABLES, |target, names| {
            let target = object::text(target)?.trim_start_matches('@').to_owned();
            Ok((target, reader.names(names)?))
        })
    };
    let ids = &mut UniqueIds::default();
    Ok(Lens {
        title,
        evidence: lens.optional("evidence", object::text)?,
        matches,
        fields: lens.list("fields", limits::FIELDS, |json| {
            LensField::read(json, ids, reader)
        })?,
        tables: lens.list("tables", limits::TABLES, |json| {
            LensTable::read(json, 0, &[], ids, reader)
        })?,
        checklists: lens.list("checklists", limits::TABLES, |json| {
            LensChecklist::read(json, ids, None, reader)
        })?,
        actions: action::read_list(lens, "actions", &mut UniqueIds::default(), reader)?,
        counters: lens.list("counters", limits::LISTINGS, |json| {
            Listing::read_counter(json, reader)
        })?,
        layers: lens.list("map", limits::LISTINGS, |json| {
            Listing::read_layer(json, reader)
        })?,
        decorations: lens
            .optional("decorate", read_decorations)?
            .unwrap_or_default(),
        axes,
        files: lens.list("files", limits::ALTERNATIVES, LensFiles::read)?,
        bytes: LensBytes::read(lens)?,
        id,
        sections,
    })
}

fn check_version(json: Json) -> Result<()> {
    let version = object::number(json)?;
    if version != VERSION {
        let version = Plain::Number(version);
        bail!(
            Unsupported,
            "it is of version {version}, and this Savelens reads version 1"
        );
    }
    Ok(())
}

fn read_section(json: Json) -> Result<LensSection> {
    let section = Object::new(json, &[&["id", "label", "note"], when::KEYS].concat())?;
    let id = section.required("id", object::id)?;
    Ok(LensSection {
        label: section.label(&id)?,
        note: section.optional("note", object::text)?,
        when: When::read(section)?,
        id,
    })
}

/// The ids that are taken in one scope. `@` ids ignore case, so these do too.
#[derive(Default)]
pub struct UniqueIds(FxHashSet<String>);

impl UniqueIds {
    pub fn of<'a>(taken: impl Iterator<Item = &'a str>) -> Self {
        Self(taken.map(String::from).collect())
    }

    pub fn take_from(&mut self, object: Object) -> Result<String> {
        let id = object.required("id", object::id)?;
        if !self.0.insert(id.to_ascii_lowercase()) {
            return Err(error!(InvalidValue, "the id \"{id}\" is given twice").inside("id"));
        }
        Ok(id)
    }
}

/// What the parts of a lens refer to.
pub struct Reader<'a> {
    sections: &'a [LensSection],
    /// The lens's id, if it has an icon sheet.
    sheet: Option<&'a str>,
    name_lists: Vec<(String, Rc<NameList>)>,
    /// What turns the game's y into the map's.
    pub y_sign: f32,
    /// How many links and icons have been given so far, counted again for each use of a list.
    decorated: Cell<usize>,
    pub table_ids: Vec<String>,
    pub types: Rc<OmittedTypes>,
}

impl Reader<'_> {
    pub fn section(&self, object: Object) -> Result<usize> {
        let ids = self.sections.iter().map(|section| &*section.id);
        let section = object.optional("section", |json| object::one_of(json, "section", ids))?;
        Ok(section.unwrap_or(0))
    }

    /// The names themselves, the key of a list of them, or several such keys.
    pub fn names(&self, json: Json) -> Result<Names> {
        let shared = |json: Json| {
            let keys = self.name_lists.iter().map(|(key, _)| &**key);
            let position = object::one_of(json, "list of names", keys)?;
            Ok(self.name_lists[position].1.clone())
        };
        let names = Names(match json.kind() {
            Kind::String | Kind::Array => object::one_or_more(json, shared)?,
            _ => vec![NameList::read(json, self.sheet)?],
        });
        self.decorated
            .set(self.decorated.get() + names.decorated().count());
        if self.decorated.get() > limits::CELLS {
            bail!(
                Limit,
                "names with a link or an icon are used over {} times",
                limits::CELLS
            );
        }
        Ok(names)
    }
}
