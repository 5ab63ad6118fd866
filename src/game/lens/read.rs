//! From a lens's JSON to a `Lens`. Users keep lenses, so version 1 is read for ever.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    Condition, Lens, LensAction, LensField, LensSection, LensTable, Listing, Names, Omitted, Rows,
    limits,
    object::{self, Object},
    path,
};
use crate::{
    bytes::{Result, bail, error},
    codec::{
        json::{Document, Json, Kind},
        text,
    },
    game::{Display, tidy},
    tree::{Edit, Plain},
};

const VERSION: f64 = 1.0;

const LENS_KEYS: &[&str] = &[
    "$schema", "lens", "id", "title", "evidence", "match", "sections", "names", "fields", "tables",
    "actions", "counters", "map",
];
const VALUE_KEYS: &[&str] = &[
    "id", "label", "path", "group", "copies", "usual", "unit", "scale", "display", "names",
    "omitted", "note", "guess", "readonly",
];
const TABLE_KEYS: &[&str] = &[
    "id",
    "label",
    "section",
    "rows",
    "except",
    "key",
    "columns",
    "resizable",
];
const ACTION_KEYS: &[&str] = &["id", "label", "section", "note", "guess", "edits"];
const LISTING_KEYS: &[&str] = &["label", "rows", "except", "name", "names", "done"];
const DISPLAYS: [(&str, Display); 4] = [
    ("duration", Display::Duration),
    ("time-of-day", Display::TimeOfDay),
    ("colour", Display::Colour),
    ("id", Display::Id),
];
const OMITTED_TYPES: [&str; 10] = [
    "BoolProperty",
    "ByteProperty",
    "IntProperty",
    "UInt32Property",
    "Int64Property",
    "UInt64Property",
    "FloatProperty",
    "DoubleProperty",
    "StrProperty",
    "NameProperty",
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
    let lens = Object::new(json, LENS_KEYS)?;
    lens.required("lens", check_version)?;
    let id = lens.required("id", object::id)?;
    let title = lens
        .optional("title", object::text)?
        .unwrap_or_else(|| tidy(&id));
    let (class, required) = lens.required("match", read_match)?;
    let mut sections = lens.list("sections", limits::SECTIONS, read_section)?;
    if sections.is_empty() {
        sections.push(LensSection {
            id: id.clone(),
            label: title.clone(),
            note: None,
        });
    }
    let name_lists = lens.optional("names", read_name_lists)?.unwrap_or_default();
    let reader = Reader {
        sections: &sections,
        name_lists,
    };

    let mut ids = UniqueIds::default();
    let fields = lens.list("fields", limits::FIELDS, |json| {
        reader.field(json, "section", &mut ids)
    })?;
    let tables = lens.list("tables", limits::TABLES, |json| {
        reader.table(json, &mut ids)
    })?;
    let mut action_ids = UniqueIds::default();
    let actions = lens.list("actions", limits::ACTIONS, |json| {
        reader.action(json, &mut action_ids)
    })?;
    let counters = lens.list("counters", limits::LISTINGS, |json| reader.counter(json))?;
    let layers = lens.list("map", limits::LISTINGS, |json| reader.layer(json))?;
    Ok(Lens {
        id: limits::keep(&id)?,
        title,
        evidence: lens.optional("evidence", object::text)?,
        class,
        required,
        sections,
        fields,
        tables,
        actions,
        counters,
        layers,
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

fn read_match(json: Json) -> Result<(Option<String>, Vec<String>)> {
    let object = Object::new(json, &["class", "has"])?;
    let class = object.optional("class", object::text)?;
    let required = object.list("has", limits::ALTERNATIVES, path::read)?;
    if class.is_none() && required.is_empty() {
        bail!(
            InvalidValue,
            "it must say which saves it is for, with \"class\" or \"has\""
        );
    }
    Ok((class, required))
}

fn read_section(json: Json) -> Result<LensSection> {
    let section = Object::new(json, &["id", "label", "note"])?;
    let id = section.required("id", object::id)?;
    Ok(LensSection {
        label: label(section, &id)?,
        note: section.optional("note", object::text)?,
        id,
    })
}

fn label(object: Object, id: &str) -> Result<String> {
    Ok(object
        .optional("label", object::text)?
        .unwrap_or_else(|| tidy(id)))
}

fn read_name_lists(json: Json) -> Result<Vec<(String, Names)>> {
    read_members(json, read_names)
}

fn read_names(json: Json) -> Result<Names> {
    Ok(read_members(json, object::text)?.into())
}

fn read_members<T>(json: Json, read: fn(Json) -> Result<T>) -> Result<Vec<(String, T)>> {
    json.refuse_repeated_keys()?;
    let mut members = Vec::new();
    for (key, value) in json.members()? {
        if members.len() == limits::NAMES {
            bail!(
                Limit,
                "there are more names than the limit of {}",
                limits::NAMES
            );
        }
        let key = object::text(key)?;
        let value = read(value).map_err(|error| error.inside(&key))?;
        members.push((key, value));
    }
    Ok(members)
}

fn read_range(json: Json) -> Result<(f64, f64)> {
    match json.map_items(object::number)?[..] {
        [least, greatest] if least <= greatest => Ok((least, greatest)),
        _ => bail!(
            InvalidValue,
            "expected the least value and then the greatest, as in [0, 99]"
        ),
    }
}

fn read_scale(json: Json) -> Result<f64> {
    let scale = object::number(json)?;
    if !scale.is_normal() {
        bail!(
            InvalidValue,
            "the scale is how many stored units make a shown one, so it cannot be 0"
        );
    }
    Ok(scale)
}

fn read_display(json: Json) -> Result<Display> {
    let position = object::one_of(json, "display", DISPLAYS.iter().map(|(name, _)| *name))?;
    Ok(DISPLAYS[position].1)
}

fn read_omitted(json: Json) -> Result<Omitted> {
    let omitted = Object::new(json, &["type", "value"])?;
    let position = omitted.required("type", |json| {
        object::one_of(json, "type", OMITTED_TYPES.into_iter())
    })?;
    Ok(Omitted {
        type_name: OMITTED_TYPES[position].into(),
        value: omitted.optional("value", Plain::import)?,
    })
}

fn read_condition(json: Json) -> Result<Condition> {
    let condition = Object::new(json, &["path", "is"])?;
    let read_values = |json: Json| match json.kind() {
        Kind::Array => object::list(json, limits::ALTERNATIVES, Plain::import),
        _ => Ok(vec![Plain::import(json)?]),
    };
    Ok(Condition {
        path: condition.optional("path", path::read)?.unwrap_or_default(),
        values: condition.required("is", read_values)?,
    })
}

fn read_rows(object: Object) -> Result<Rows> {
    Ok(Rows {
        list: object.required("rows", path::read)?,
        except: object.optional("except", read_condition)?,
    })
}

/// `@` ids ignore case, so these do too.
#[derive(Default)]
struct UniqueIds(FxHashSet<String>);

impl UniqueIds {
    fn take_from(&mut self, object: Object) -> Result<String> {
        let id = object.required("id", object::id)?;
        if !self.0.insert(id.to_ascii_lowercase()) {
            return Err(error!(InvalidValue, "the id \"{id}\" is given twice").inside("id"));
        }
        Ok(id)
    }
}

/// Reads the parts that refer to a lens's sections and lists of names.
struct Reader<'a> {
    sections: &'a [LensSection],
    name_lists: Vec<(String, Names)>,
}

impl Reader<'_> {
    fn section(&self, object: Object) -> Result<usize> {
        let ids = self.sections.iter().map(|section| &*section.id);
        Ok(object
            .optional("section", |json| object::one_of(json, "section", ids))?
            .unwrap_or(0))
    }

    /// The names themselves, or the key of a list of them.
    fn names(&self, json: Json) -> Result<Names> {
        if json.kind() != Kind::String {
            return read_names(json);
        }
        let keys = self.name_lists.iter().map(|(key, _)| &**key);
        Ok(
            self.name_lists[object::one_of(json, "list of names", keys)?]
                .1
                .clone(),
        )
    }

    /// `own_key` is the one key by which a field differs from a column.
    fn field(&self, json: Json, own_key: &str, ids: &mut UniqueIds) -> Result<Rc<LensField>> {
        let field = Object::new(json, &[VALUE_KEYS, &[own_key]].concat())?;
        let id = ids.take_from(field)?;
        Ok(Rc::new(LensField {
            label: label(field, &id)?,
            id,
            section: self.section(field)?,
            group: field.optional("group", object::text)?,
            path: field.required("path", path::read)?,
            copies: field.list("copies", limits::ALTERNATIVES, path::read)?,
            usual: field.optional("usual", read_range)?,
            unit: field.optional("unit", object::kept_text)?,
            scale: field.optional("scale", read_scale)?.unwrap_or(1.0),
            display: field.optional("display", read_display)?,
            names: field.optional("names", |json| self.names(json))?,
            omitted: field.optional("omitted", read_omitted)?,
            note: field.optional("note", object::kept_text)?,
            guess: field.optional("guess", object::kept_text)?,
            is_read_only: field.flag("readonly")?,
            is_detail: field.flag("detail")?,
        }))
    }

    fn table(&self, json: Json, ids: &mut UniqueIds) -> Result<Rc<LensTable>> {
        let table = Object::new(json, TABLE_KEYS)?;
        let id = ids.take_from(table)?;
        let mut column_ids = UniqueIds::default();
        let columns = table.list("columns", limits::COLUMNS, |json| {
            self.field(json, "detail", &mut column_ids)
        })?;
        if columns.is_empty() {
            bail!(InvalidValue, "a table needs at least one of \"columns\"");
        }
        Ok(Rc::new(LensTable {
            label: label(table, &id)?,
            id,
            section: self.section(table)?,
            rows: read_rows(table)?,
            key: table.optional("key", path::read)?,
            columns,
            is_resizable: table.flag("resizable")?,
        }))
    }

    fn action(&self, json: Json, ids: &mut UniqueIds) -> Result<LensAction> {
        let action = Object::new(json, ACTION_KEYS)?;
        let id = ids.take_from(action)?;
        let edits = action.required("edits", |json| {
            object::list(json, limits::EDITS, Edit::import)
        })?;
        Ok(LensAction {
            label: label(action, &id)?,
            id,
            section: self.section(action)?,
            note: action.optional("note", object::kept_text)?,
            guess: action.optional("guess", object::kept_text)?,
            edits: edits.into(),
        })
    }

    fn listing(&self, object: Object) -> Result<Listing> {
        Ok(Listing {
            label: object.required("label", object::text)?,
            section: self.section(object)?,
            rows: read_rows(object)?,
            name: object.optional("name", path::read)?,
            names: object.optional("names", |json| self.names(json))?,
            done: object.optional("done", read_condition)?,
            position: None,
        })
    }

    fn counter(&self, json: Json) -> Result<Rc<Listing>> {
        let counter = Object::new(json, &[LISTING_KEYS, &["section"]].concat())?;
        let done = Some(counter.required("done", read_condition)?);
        Ok(Rc::new(Listing {
            done,
            ..self.listing(counter)?
        }))
    }

    fn layer(&self, json: Json) -> Result<Rc<Listing>> {
        let layer = Object::new(json, &[LISTING_KEYS, &["x", "y"]].concat())?;
        let position = [
            layer.required("x", path::read)?,
            layer.required("y", path::read)?,
        ];
        Ok(Rc::new(Listing {
            position: Some(position),
            ..self.listing(layer)?
        }))
    }
}
