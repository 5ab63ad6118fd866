//! Reading a field or a column from a lens's JSON.

use std::rc::Rc;

use super::{Copied, LensField, Omitted};
use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    game::{
        Display,
        lens::{
            limits,
            object::{self, Object},
            omitted,
            read::{Reader, UniqueIds},
            source::{Lookup, Source, split_at_wildcard},
            tick::{self, Tick},
            when::{self, When},
        },
    },
    tree::Plain,
};

const KEYS: &[&str] = &[
    "id", "label", "path", "group", "copies", "usual", "unit", "scale", "levels", "display",
    "names", "refers", "none", "omitted", "note", "guess", "readonly", "zero", "strict",
];
const TICK_KEYS: &[&str] = &[
    "id", "label", "group", "copies", "omitted", "note", "guess", "readonly",
];
const DISPLAYS: [(&str, Display); 4] = [
    ("duration", Display::Duration),
    ("time-of-day", Display::TimeOfDay),
    ("colour", Display::Colour),
    ("id", Display::Id),
];

impl LensField {
    /// A field that is in no table.
    pub fn read(json: Json, ids: &mut UniqueIds, reader: &Reader) -> Result<Rc<Self>> {
        Self::read_with(json, "section", ids, &[], reader)
    }

    pub fn read_columns(
        table: Object,
        ids: &mut UniqueIds,
        lookups: &[Rc<Lookup>],
        reader: &Reader,
    ) -> Result<Vec<Rc<Self>>> {
        table.list("columns", limits::COLUMNS, |json| {
            Self::read_with(json, "detail", ids, lookups, reader)
        })
    }

    /// `own_key` is the one key by which a field differs from a column.
    fn read_with(
        json: Json,
        own_key: &str,
        ids: &mut UniqueIds,
        lookups: &[Rc<Lookup>],
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        let keys = match json.get("done") {
            Some(_) => [TICK_KEYS, tick::KEYS, when::KEYS, &[own_key]].concat(),
            None => [KEYS, when::KEYS, &[own_key, "done"]].concat(),
        };
        let object = Object::new(json, &keys)?;
        let id = ids.take_from(object)?;
        Self::from_object(object, object.label(&id)?, id, lookups, reader)
    }

    pub fn from_object(
        object: Object,
        label: String,
        id: String,
        lookups: &[Rc<Lookup>],
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        let omitted = object.one_or_more("omitted", read_omitted)?;
        let type_name = omitted.first().and_then(|first| first.type_name.clone());
        let tick = match object.has("done") {
            true => Some(Rc::new(Tick::read(object, type_name, &reader.types)?)),
            false => None,
        };
        let sources = match &tick {
            Some(tick) => vec![Source::of(&tick.path)],
            None => object.required("path", |json| Source::read_several(json, lookups))?,
        };
        let is_list = split_at_wildcard(&sources[0].path).is_some();
        Ok(Rc::new(Self {
            id,
            label,
            section: reader.section(object)?,
            group: object.optional("group", object::text)?,
            sources,
            when: When::read(object)?,
            tick,
            copies: object.list("copies", limits::ALTERNATIVES, |json| {
                read_copy(json, lookups)
            })?,
            usual: object.optional("usual", object::range)?,
            scale: object.optional("scale", read_scale)?.unwrap_or(1.0),
            zero: object.optional("zero", object::number)?.unwrap_or(0.0),
            levels: object.optional("levels", read_levels)?.unwrap_or_default(),
            display: object.optional("display", read_display)?,
            names: object.optional("names", |json| reader.names(json))?,
            reference: read_reference(object, is_list, reader)?,
            none: object.optional("none", object::values)?.unwrap_or_default(),
            is_strict: object.flag_or("strict", true)?,
            omitted,
            unit: object.optional("unit", object::text)?,
            note: object.optional("note", object::text)?,
            guess: object.optional("guess", object::text)?,
            is_read_only: object.flag("readonly")?,
            is_detail: object.flag("detail")?,
            types: reader.types.clone(),
        }))
    }
}

fn read_reference(field: Object, is_list: bool, reader: &Reader) -> Result<Option<String>> {
    let ids = reader.table_ids.iter().map(String::as_str);
    let table = field.optional("refers", |json| object::one_of(json, "table", ids))?;
    match table {
        Some(_) if field.has("names") => {
            bail!(InvalidValue, "give \"names\" or \"refers\", and not both")
        }
        None if field.has("none") && !is_list => bail!(
            InvalidValue,
            "\"none\" goes only with \"refers\", or with a path that has *"
        ),
        _ => Ok(table.map(|table| reader.table_ids[table].clone())),
    }
}

fn read_copy(json: Json, lookups: &[Rc<Lookup>]) -> Result<Copied> {
    if json.kind() != Kind::Object {
        return Ok(Copied {
            source: Source::read(json, lookups)?,
            scale: 1.0,
            when: When::default(),
        });
    }
    let copy = Object::new(json, &[&["path", "scale"], when::KEYS].concat())?;
    Ok(Copied {
        source: copy.required("path", |json| Source::read(json, lookups))?,
        scale: copy.optional("scale", read_scale)?.unwrap_or(1.0),
        when: When::read(copy)?,
    })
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

fn read_levels(json: Json) -> Result<Rc<[f64]>> {
    let levels = object::list(json, limits::LEVELS, object::number)?;
    if levels.is_empty() || !levels.is_sorted_by(|lower, higher| lower < higher) {
        bail!(
            InvalidValue,
            "expected what each level takes, in rising order, as in [0, 100, 250]"
        );
    }
    Ok(levels.into())
}

fn read_display(json: Json) -> Result<Display> {
    let position = object::one_of(json, "display", DISPLAYS.iter().map(|(name, _)| *name))?;
    Ok(DISPLAYS[position].1)
}

fn read_omitted(json: Json) -> Result<Omitted> {
    let omitted = Object::new(json, &[&["type", "value"], when::KEYS].concat())?;
    let type_name = omitted.optional("type", omitted::read_value_type)?;
    let value = match (omitted.optional("value", Plain::import)?, &type_name) {
        (Some(value), _) => value,
        (None, Some(type_name)) => omitted::default_of(type_name),
        (None, None) => bail!(InvalidValue, "it needs a \"type\", a \"value\" or both"),
    };
    Ok(Omitted {
        type_name,
        value,
        when: When::read(omitted)?,
    })
}
