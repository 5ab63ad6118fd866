//! Where a lens's value is: a path that starts at its row, or at what one of the table's `lookups`
//! finds for that row, as in `{container}/Slots`.

use std::rc::Rc;

use super::{
    check::Lacks,
    field::{OWN_NAME, value_at},
    limits,
    object::{self, Object},
    omitted::OmittedTypes,
};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    game::kit,
    tree::{Place, Plain, Selector, mount, steps},
};

#[derive(Default)]
pub struct Source {
    lookup: Option<Rc<Lookup>>,
    /// From the start. It may be `OWN_NAME`.
    pub path: String,
}

/// Follows an id that a row holds to the element of a list that has the same id.
pub struct Lookup {
    name: String,
    id: Source,
    /// Unless it starts at a lookup, it starts at the root.
    list: Source,
    /// What holds the id in an element, as a selector spells it.
    member: String,
    /// What a row's details say while it finds nothing.
    missing: Option<String>,
    /// How many lookups it takes to follow it, with itself.
    length: usize,
}

impl Source {
    pub fn of(path: &str) -> Self {
        Self {
            lookup: None,
            path: path.into(),
        }
    }

    pub fn read(json: Json, lookups: &[Rc<Lookup>]) -> Result<Self> {
        let text = object::text(json)?;
        let Some((name, rest)) = text.strip_prefix('{').and_then(|it| it.split_once('}')) else {
            return Ok(Self::of(&object::check_path(text)?));
        };
        let names = lookups.iter().map(|lookup| &*lookup.name);
        Ok(Self {
            lookup: Some(lookups[object::position_of(name, "lookup", names)?].clone()),
            path: object::check_path(rest.into())?,
        })
    }

    /// The places of one value in several versions of a game. There is at least one.
    pub fn read_several(json: Json, lookups: &[Rc<Lookup>]) -> Result<Vec<Self>> {
        let sources = object::one_or_more(json, |json| match &*json.string()? {
            OWN_NAME => Ok(Self::of(OWN_NAME)),
            _ => Self::read(json, lookups),
        })?;
        if sources.is_empty() {
            bail!(InvalidValue, "expected at least one path");
        }
        Ok(sources)
    }

    /// Where the path starts, unless the lookup finds nothing.
    pub fn start(&self, row: &Place) -> Option<Place> {
        match &self.lookup {
            Some(lookup) => lookup.follow(row),
            None => Some(row.clone()),
        }
    }

    pub fn is_looked_up(&self) -> bool {
        self.lookup.is_some()
    }

    pub fn starts(&self, rows: &[Place]) -> Vec<Place> {
        rows.iter().filter_map(|row| self.start(row)).collect()
    }

    pub fn place(&self, row: &Place) -> Option<Place> {
        self.start(row)?.at(&self.path)
    }

    pub fn value(&self, row: &Place) -> Option<Plain> {
        value_at(&self.start(row)?, &self.path)
    }

    /// `place` is where it stands in the lens.
    pub fn check(&self, place: String, rows: &[Place], lacks: &mut Lacks) {
        lacks.check_path(place, &self.path, &self.starts(rows));
    }

    fn length(&self) -> usize {
        self.lookup.as_ref().map_or(0, |lookup| lookup.length)
    }
}

impl Lookup {
    /// A table's `lookups`. Each may start at one that comes before it.
    pub fn read_all(json: Json) -> Result<Vec<Rc<Self>>> {
        let mut lookups = Vec::new();
        object::members(json, limits::ALTERNATIVES, |name, lookup| {
            let lookup = Self::read(object::id(name)?, lookup, &lookups)?;
            lookups.push(Rc::new(lookup));
            Ok(())
        })?;
        Ok(lookups)
    }

    fn read(name: String, json: Json, earlier: &[Rc<Self>]) -> Result<Self> {
        let object = Object::new(json, &["path", "in", "by", "missing"])?;
        let id = object.required("path", |json| Source::read(json, earlier))?;
        let list = object.required("in", |json| Source::read(json, earlier))?;
        let length = 1 + id.length() + list.length();
        if length > limits::LOOKUP_CHAIN {
            let most = limits::LOOKUP_CHAIN;
            bail!(Limit, "it takes {length} lookups, and the limit is {most}");
        }
        let by = object.required("by", object::path)?;
        Ok(Self {
            name,
            id,
            list,
            member: steps(&by).collect::<Vec<_>>().join("."),
            missing: object.optional("missing", object::text)?,
            length,
        })
    }

    /// The tree indexes a list at its first selector, so this does not scan it for each row.
    fn follow(&self, row: &Place) -> Option<Place> {
        let selector = Selector {
            member: &self.member,
            value: &self.id.value(row)?.to_string(),
        };
        let list = self.list.place(&self.list_owner(row))?;
        list.selected(selector).next()
    }

    fn list_owner(&self, row: &Place) -> Place {
        match self.list.is_looked_up() {
            true => row.clone(),
            false => kit::root_of(row),
        }
    }

    pub fn note_for(&self, row: &Place) -> Option<String> {
        let note = self.missing.as_ref()?;
        self.follow(row).is_none().then(|| note.clone())
    }

    /// `place` is where its table stands in the lens. Other files need not be attached.
    pub fn check(&self, place: &str, rows: &[Place], types: &OmittedTypes, lacks: &mut Lacks) {
        let (place, path) = (format!("{place}/lookups/{}", self.name), &self.list.path);
        self.id.check(format!("{place}/path"), rows, lacks);
        let owners: Vec<_> = rows.iter().map(|row| self.list_owner(row)).collect();
        let starts = self.list.starts(&owners);
        let is_of_files = steps(path).next().as_deref() == Some(mount::FILES);
        if !is_of_files && !(starts.iter()).any(|start| types.can_reach(start, path, false)) {
            lacks.check_path(format!("{place}/in"), path, &starts);
        }
    }
}

/// A path before and after its first step that is `*`.
pub fn split_at_wildcard(path: &str) -> Option<(&str, &str)> {
    let (before, after) = path.split_once("/*")?;
    (after.is_empty() || after.starts_with('/')).then_some((before, after))
}

/// The places at a path that may have one `*`. This runs for each cell, so it reads only the start
/// of a long list.
pub fn each_at(from: &Place, path: &str) -> Vec<Place> {
    match (from.at(path), split_at_wildcard(path)) {
        (None, Some((list, rest))) => {
            let elements = from.each(list).take(limits::LISTED);
            elements.filter_map(|element| element.at(rest)).collect()
        }
        (place, _) => Vec::from_iter(place),
    }
}
