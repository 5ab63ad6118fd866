//! Adding what a save leaves out, on the way along a path.
//!
//! Unreal leaves out a property at its default, an empty list included, and a new property needs a
//! type. A lens gives those types by path, in its `omitted`. A new element, map entry or JSON
//! member needs none, and nor does a member that the list's other elements have.

use super::{limits, names::stored_like, object, rows::SAMPLED_ROWS};
use crate::{
    bytes::{Result, bail, error},
    codec::json::{Document, Json},
    game::kit::{self, Fields, New},
    tree::{Draft, PathStep, Place, Plain, Value, join, mount, steps},
};

/// The types of single values, without any enum's name in brackets.
const VALUE_TYPES: [&str; 17] = [
    "BoolProperty",
    "ByteProperty",
    "Int8Property",
    "Int16Property",
    "UInt16Property",
    "IntProperty",
    "UInt32Property",
    "Int64Property",
    "UInt64Property",
    "FloatProperty",
    "DoubleProperty",
    "StrProperty",
    "NameProperty",
    "EnumProperty",
    "boolean",
    "number",
    "string",
];
const LIST_TYPES: [&str; 4] = ["ArrayProperty", "SetProperty", "MapProperty", "array"];
const STRUCT_TYPES: [&str; 2] = ["StructProperty", "object"];

/// A property that may be left out.
struct Declared {
    /// The `name_path` of it.
    key: String,
    /// With its Blueprint tail, if it has one.
    name: String,
    type_name: String,
}

/// A lens's `omitted`.
#[derive(Default)]
pub struct OmittedTypes(Vec<Declared>);

/// What to put at the end of a path.
#[derive(Clone, Copy, Default)]
pub struct Leaf<'a> {
    /// For a property that the lens's `omitted` does not list.
    pub type_name: Option<&'a str>,
    /// With none, what is there stays, and what is added is blank.
    pub value: Option<&'a Plain>,
}

pub fn read_value_type(json: Json) -> Result<String> {
    read_type(json, &VALUE_TYPES)
}

fn read_type(json: Json, known: &[&str]) -> Result<String> {
    let type_name = object::text(json)?;
    object::position_of(head(&type_name), "type", known.iter().copied())?;
    Ok(type_name)
}

/// `ArrayProperty` for `ArrayProperty(IntProperty)`.
fn head(type_name: &str) -> &str {
    type_name.split('(').next().unwrap_or_default()
}

/// What a property of this type holds when it is left out.
pub fn default_of(type_name: &str) -> Plain {
    match head(type_name) {
        "BoolProperty" | "boolean" => false.into(),
        "StrProperty" | "string" => "".into(),
        "NameProperty" | "EnumProperty" => "None".into(),
        "Int64Property" | "UInt64Property" => "0".into(),
        _ => 0.0.into(),
    }
}

/// Names joined by `/`, in lower case and without Blueprint tails. A map's `value` is left out, as
/// a path may leave it out.
fn name_path<Name: AsRef<str>>(names: impl Iterator<Item = Name>) -> String {
    let mut path = String::new();
    for name in names.filter(|name| name.as_ref() != "value") {
        path = join(&path, &without_tail(name.as_ref()).to_lowercase());
    }
    path
}

/// `Money` for `Money_12_9F3A…`.
fn without_tail(name: &str) -> &str {
    const GUID_DIGITS: usize = 32;
    match name.rsplitn(3, '_').collect::<Vec<_>>()[..] {
        [guid, _, short] if guid.len() == GUID_DIGITS => short,
        _ => name,
    }
}

/// From the root of the file that `place` is in, so that a type holds in an attached file too.
fn name_path_of(place: &Place) -> String {
    let is_named = |place: &&Place| place.parent().is_some() && !place.is_element();
    let mut names: Vec<_> = place.outwards().filter(is_named).map(Place::step).collect();
    names.reverse();
    match &names[..] {
        [files, _, _, in_file @ ..] if files == mount::FILES => name_path(in_file.iter()),
        _ => name_path(names.iter()),
    }
}

fn is_name(step: &str) -> bool {
    PathStep::parse(step) == PathStep::Plain && !step.starts_with('=')
}

fn insert_plain(draft: &mut Draft, path: &str, value: &Plain) -> Result<()> {
    draft.insert(
        path,
        Some(Document::parse(value.to_json().as_bytes())?.root()),
    )
}

/// The child `name` of the same place in another element of the list that `owner` is in.
fn example_of(owner: &Place, name: &str) -> Option<Place> {
    let element = owner.outwards().find(|place| place.is_element())?;
    let below = join(owner.path().strip_prefix(&element.path())?, name);
    let mut others = element.parent()?.0.iter().take(SAMPLED_ROWS);
    others.find_map(|other| other.at(&below))
}

/// XML does not say what a list's tags hold, so a new one copies the last, with `id` at `key`.
fn add_tag(draft: &mut Draft, list: &Place, key: &str, id: &str) -> Result<Place> {
    let Some(last) = list.iter().filter(|tag| tag.at(key).is_some()).last() else {
        bail!(
            Unsupported,
            "this list has nothing yet to show how it stores a row"
        );
    };
    draft.duplicate(&last.path())?;
    let row = kit::current(draft, list)?.child(list.len());
    let row = row.ok_or_else(Value::wrong_kind)?;
    kit::set(draft, &row, key, id)?;
    kit::current(draft, &row)
}

impl OmittedTypes {
    pub fn read(json: Json) -> Result<Self> {
        let known = [&VALUE_TYPES[..], &LIST_TYPES, &STRUCT_TYPES].concat();
        let declared = object::members(json, limits::FIELDS, |path, type_name| {
            let path = object::path(path)?;
            Ok(Declared {
                key: name_path(steps(&path).filter(|step| step != "*")),
                name: steps(&path).last().unwrap_or_default().into(),
                type_name: read_type(type_name, &known)?,
            })
        });
        declared.map(Self)
    }

    /// The child `name` of what has the name path `parent`.
    fn find(&self, parent: &str, name: &str) -> Option<&Declared> {
        let key = format!("{parent}{}", name_path([name].iter()));
        self.0.iter().find(|declared| declared.key == key)
    }

    pub fn declares(&self, parent: &Place, name: &str) -> bool {
        !self.0.is_empty() && self.find(&name_path_of(parent), name).is_some()
    }

    /// Whether the save has `path`, or lacks only elements and properties that may be left out.
    /// With `is_last_known`, the last step need not be declared.
    pub fn can_reach(&self, from: &Place, path: &str, is_last_known: bool) -> bool {
        let (reached, rest) = from.follow(path);
        let can_grow = |place: &Place| {
            let opened = place.opened();
            opened.is_ok_and(|opened| opened.shape.traits().resizable)
        };
        if !rest.is_empty() && !can_grow(&reached) {
            return false;
        }
        // This is asked for each cell that a row leaves out, and a name path is slow to make.
        if is_last_known && !reached.is_list() && steps(rest).count() == 1 {
            return true;
        }
        let (mut parent, mut is_list) = (name_path_of(&reached), reached.is_list());
        let mut rest = steps(rest).peekable();
        while let Some(step) = rest.next() {
            if is_list {
                if step.parse::<usize>().is_ok() {
                    return false;
                }
                is_list = false;
            } else if let Some(declared) = self.find(&parent, &step) {
                is_list = LIST_TYPES.contains(&head(&declared.type_name));
                parent.clone_from(&declared.key);
            } else if step != "value" {
                return is_last_known && rest.peek().is_none();
            }
        }
        true
    }

    /// The place at `path`, after adding what is missing on the way and setting the leaf's value.
    pub fn create(&self, draft: &mut Draft, from: &Place, path: &str, leaf: Leaf) -> Result<Place> {
        let (mut place, rest) = kit::current(draft, from)?.follow(path);
        let mut rest = steps(rest).peekable();
        while let Some(step) = rest.next() {
            place = match place.find(&step) {
                Ok(child) => child,
                Err(missing) if place.children().is_none() => return Err(missing),
                Err(_) if place.is_list() || (place.repeats_names() && !is_name(&step)) => {
                    self.add_element(draft, &place, &step)?
                }
                Err(missing) if !is_name(&step) => return Err(missing.below(&place.path())),
                Err(_) => {
                    let owner = match place.parent() {
                        Some((list, _)) if list.is_map() => place.find("value")?,
                        _ => place,
                    };
                    self.add_property(draft, &owner, &step, rest.peek().map(|next| &**next), leaf)?
                }
            };
        }
        if let Some(value) = leaf.value {
            match place.plain() {
                // JSON's null takes a value of any kind.
                Some(Plain::Null) => draft.set_plain(&place.path(), value.clone())?,
                _ => kit::replace(draft, &place, value)?,
            }
        }
        kit::current(draft, &place)
    }

    fn add_property(
        &self,
        draft: &mut Draft,
        owner: &Place,
        name: &str,
        next_step: Option<&str>,
        leaf: Leaf,
    ) -> Result<Place> {
        let declared = self.find(&name_path_of(owner), name);
        if let (None, Some(example)) = (declared, example_of(owner, name)) {
            let path = join(&owner.path(), &example.step());
            draft.copy(&example.path(), &path)?;
            let copy = draft.tree.resolve(&path)?;
            draft.replace(
                &copy,
                copy.node().with_value(copy.opened()?.shape.blank()?)?,
            )?;
            return draft.tree.resolve(&path);
        }
        let name = declared.map_or(name, |declared| &declared.name);
        let own_type = leaf.type_name.filter(|_| next_step.is_none());
        let type_name = declared.map(|known| &*known.type_name).or(own_type);
        let kind = head(type_name.unwrap_or_default());
        let value: New = match (next_step, leaf.value) {
            _ if LIST_TYPES.contains(&kind) => New::EMPTY,
            (None, Some(value)) => value.into(),
            _ if STRUCT_TYPES.contains(&kind) => Fields::new().into(),
            (Some(step), _) if step.starts_with(['[']) => New::EMPTY,
            (Some(step), _) if !step.starts_with('$') => Fields::new().into(),
            _ => default_of(kind).into(),
        };
        let path = join(&owner.path(), name);
        let fields = match type_name {
            Some(type_name) => Fields::new().property(name, type_name, value.clone()),
            None => Fields::new().with(name, value.clone()),
        };
        if let Err(refusal) = kit::put(draft, owner, fields) {
            // XML and INI have only text, and take any plain value as a new member.
            let is_added =
                matches!(&value, New::Plain(plain) if insert_plain(draft, &path, plain).is_ok());
            if !is_added && type_name.is_some() {
                return Err(refusal);
            }
            if !is_added {
                let cause =
                    "this save lacks this, and the lens does not say its type in \"omitted\"";
                return Err(error!(NotFound, "{cause}").below(&path));
            }
        }
        draft.tree.resolve(&path)
    }

    /// Adds the element that `step` is to find, and gives what it finds.
    fn add_element(&self, draft: &mut Draft, list: &Place, step: &str) -> Result<Place> {
        let (member, id) = match (PathStep::parse(step), step.strip_prefix('=')) {
            (PathStep::First(selector), _) => (selector.member.replace('.', "/"), selector.value),
            (PathStep::Plain, Some(id)) => (String::new(), id),
            (PathStep::Plain, None) if list.is_map() => (String::new(), step),
            _ => return list.find(step),
        };
        self.add_row(draft, list, &member, id)?;
        kit::current(draft, list)?.find(step)
    }

    /// Adds an element that has `id` at the path `key`, which is empty for the element itself.
    /// It also gets the members that the lens declares, blank. The game fills in any others.
    pub fn add_row(&self, draft: &mut Draft, list: &Place, key: &str, id: &str) -> Result<Place> {
        let key = match key.trim_start_matches('/') {
            "" if list.is_map() => "key",
            key => key,
        };
        if list.repeats_names() {
            return add_tag(draft, list, key, id);
        }
        let example = list.child(0).and_then(|first| first.at(key)?.plain());
        if list.is_map() && key == "key" {
            let id = stored_like(&example.unwrap_or_default(), id);
            draft.insert(&join(&list.path(), &format!("={id}")), None)?;
            return kit::current(draft, list)?.find(&list.len().to_string());
        }
        if list.is_map() {
            bail!(Unsupported, "a new entry of a map is found by its key");
        }
        let row = match key {
            "" => None,
            _ => Some(kit::push(draft, list, Fields::new())?),
        };
        let mut put = |id: Plain| match &row {
            None => kit::push(draft, list, id),
            Some(row) => {
                let value = Some(&id);
                self.create(
                    draft,
                    row,
                    key,
                    Leaf {
                        value,
                        type_name: None,
                    },
                )?;
                kit::current(draft, row)
            }
        };
        let row = match example {
            Some(example) => put(stored_like(&example, id))?,
            // An empty list shows no example, so a number is tried first.
            None => put(stored_like(&0.0.into(), id)).or_else(|_| put(id.into()))?,
        };
        let own = name_path_of(&row);
        for member in self.0.iter().filter(|_| !key.is_empty()) {
            if member
                .key
                .rsplit_once('/')
                .is_some_and(|(parent, _)| parent == own)
            {
                self.create(draft, &row, &join("", &member.name), Leaf::default())?;
            }
        }
        kit::current(draft, &row)
    }
}
