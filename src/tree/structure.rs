//! The edits that add, copy, move and remove nodes.

use super::{
    Children, Draft, Exporter, Name, Node, Place, Writer, assign, draft::check_replacement, join,
    keys::Keyed, lookup::LookupKey, operation::each_replaced, path::KEY_MARK, set::import_over,
};
use crate::{
    bytes::{Error, Result, bail, error},
    codec::json::{Document, Json, Kind, quoted},
};

/// A copy of a node into itself doubles the save, so a short patch could make it of any size. All
/// the copies in a save's history may therefore come to so many bytes and no more.
const MOST_COPIED_BYTES: usize = 64 << 20;
/// A copy that is not simply another element of its list goes through JSON, and takes about this
/// many times the memory.
const DECODED_COST: usize = 16;

impl Draft {
    /// Adds an element before the index that ends `path` (`-` appends), a map's entry under that
    /// key, or a field of that name.
    pub fn insert(&mut self, path: &str, json: Option<Json>) -> Result<()> {
        let (parent, step) = self.tree.resolve_parent(path)?;
        let (index, mut node) =
            new_child(&parent, &step, json).map_err(|error| error.below(path))?;
        if json.is_none() && !is_key(&parent, &step) {
            node = self.under_free_key(&parent, node);
        }
        self.insert_node(&parent, index, node)
    }

    /// Adds a node from its entry in the document's form, which may bring types of its own.
    pub fn insert_entry(&mut self, path: &str, entry: Json) -> Result<()> {
        let (parent, step) = self.tree.resolve_parent(path)?;
        if !parent.is_list() {
            return self.insert(path, Some(entry));
        }
        let imported = || {
            let index = position(&parent, &step)?;
            let (_, blank) = new_child(&parent, "-", None)?;
            let node = import_over(&parent.adopt(index, blank, None), entry)?;
            each_replaced(
                None,
                &parent.adopt(index, node.clone(), None),
                &mut check_replacement,
            )?;
            Ok((index, node))
        };
        let (index, node) = imported().map_err(|error: Error| error.below(path))?;
        self.insert_node(&parent, index, node)
    }

    /// The `add` of a JSON Patch: it inserts, but replaces a field or a key's value that is there.
    pub fn add(&mut self, path: &str, json: Json) -> Result<()> {
        let Some(place) = self.occupant(path)? else {
            return self.insert(path, Some(json));
        };
        let is_entry = json.kind() == Kind::Object
            && json.get("type").is_some()
            && json.get("value").is_some()
            && place.field("type").is_none();
        // In JSON text a value of any kind may take the key's place, and leaves nothing of the old.
        let is_any_kind = is_property(&place)
            && (place.parent()).is_some_and(|(object, _)| object.has_strict_steps());
        if is_entry || is_any_kind && place.children().is_some() {
            return self.import(path, json);
        }
        match self.set(path, json) {
            Err(_) if is_any_kind => self.import(path, json),
            outcome => outcome,
        }
    }

    /// What an `add` at `path` would replace. Its last step is a plain name or key.
    pub fn occupant(&self, path: &str) -> Result<Option<Place>> {
        if path.is_empty() {
            return Ok(Some(self.tree.root().clone()));
        }
        let (parent, step) = self.tree.resolve_parent(path)?;
        if is_key(&parent, &step) || is_member(&parent, &step) {
            return Ok(parent.plain_child(&step));
        }
        Ok(parent.namesake(&step))
    }

    /// Inserts a copy of an element after it.
    pub fn duplicate(&mut self, path: &str) -> Result<()> {
        let element = self.tree.resolve_member(path)?;
        self.copy(&element.path(), &path_after(&element)?)
    }

    /// Adds a copy of the value at `from` as [`Draft::add`] would.
    pub fn copy(&mut self, from: &str, path: &str) -> Result<()> {
        let source = self.tree.resolve(from)?;
        self.put(&source, path)
    }

    /// Removes the value at `from`, and then adds it at `path`.
    pub fn relocate(&mut self, from: &str, path: &str) -> Result<()> {
        let source = self.tree.resolve(from)?;
        if from == path {
            return Ok(());
        }
        if path.starts_with(&format!("{from}/")) {
            return Err(error!(InvalidValue, "a value cannot be moved into itself").below(path));
        }
        self.remove(from)?;
        self.put(&source, path)
    }

    /// Removes an element or a field. A key of a map stands for its whole entry.
    pub fn remove(&mut self, path: &str) -> Result<()> {
        let place = self.tree.resolve_member(path)?;
        let Some((parent, _)) = place.parent().filter(|_| !place.node().is_required()) else {
            let cause = "the format requires this part, so it cannot be removed";
            return Err(error!(Unsupported, "{cause}").below(path));
        };
        parent
            .resizable_children()
            .map_err(|error| error.below(path))?;
        self.remove_node(&place)
    }

    /// Adds the value of `source` at `path`, keeping as much of its type as that place allows.
    fn put(&mut self, source: &Place, path: &str) -> Result<()> {
        let list = source.parent().map(|(list, _)| list.path());
        let is_same_list = source.is_element()
            && self
                .tree
                .resolve_parent(path)
                .is_ok_and(|(parent, step)| Some(parent.path()) == list && !is_key(&parent, &step));
        self.count_copy(source, if is_same_list { 1 } else { DECODED_COST })?;
        if let Some(target) = self.occupant(path)? {
            if is_property(source) && is_property(&target) {
                let entry = Exporter::entry_text(source)?;
                return self.import(path, Document::parse(entry.as_bytes())?.root());
            }
            self.set_json(path, &Exporter::plain_text(source)?)?;
            return check_copy(source, &self.tree.resolve(&target.path())?);
        }
        let (parent, step) = self.tree.resolve_parent(path)?;
        if !parent.is_list() {
            let entry = Exporter::entry_text(source)?;
            return self.insert(path, Some(Document::parse(entry.as_bytes())?.root()));
        }
        if is_same_list {
            let index = position(&parent, &step).map_err(|error| error.below(path))?;
            let copy = self.under_free_key(&parent, source.node().clone());
            return self.insert_node(&parent, index, copy);
        }
        let text = Exporter::plain_text(source)?;
        let json = Document::parse(text.as_bytes())?;
        let (index, node) =
            new_child(&parent, &step, Some(json.root())).map_err(|error| error.below(path))?;
        let mut copy = parent.adopt(index, node.clone(), None);
        if is_key(&parent, &step) {
            copy = copy.find("value")?;
        }
        check_copy(source, &copy)?;
        self.insert_node(&parent, index, node)
    }

    fn count_copy(&mut self, source: &Place, cost_per_byte: usize) -> Result<()> {
        let bytes = Writer::collect(|out| out.node(source.node()))?.len();
        self.copied = self
            .copied
            .saturating_add(bytes.saturating_mul(cost_per_byte));
        if self.copied > MOST_COPIED_BYTES {
            let cause =
                "the copies made in this save are over the limit; save it and open it again";
            return Err(error!(Limit, "{cause}").below(&source.path()));
        }
        Ok(())
    }

    /// A blank or copied entry was given no key by the user, so it takes one that is free.
    fn under_free_key(&mut self, list: &Place, entry: Node) -> Node {
        let (Some(keyed), Some(entries)) = (Keyed::of(list), list.children()) else {
            return entry;
        };
        if !keyed.is_taken(entries, &entry) {
            return entry;
        }
        let Some(renamed) = keyed.with_free_key(entries, &entry) else {
            return entry;
        };
        self.warnings.push(format!(
            "Another entry has the same key, so the new one has the key \"{}\". Change the key.",
            keyed.spelling(&renamed).unwrap_or_default()
        ));
        renamed
    }
}

/// Where the copy of an element goes.
pub fn path_after(element: &Place) -> Result<String> {
    match element.parent() {
        Some((list, index)) if element.node().name == Name::None => {
            Ok(format!("{}/{}", list.path(), index + 1))
        }
        Some((parent, _)) if parent.opened()?.shape.traits().repeats_names => {
            let name = &element.node().name;
            let names = parent.children().into_iter().flat_map(Children::names);
            let count = names.filter(|other| *other == name).count();
            Ok(join(&parent.path(), &parent.names().step(name, count + 1)))
        }
        _ => {
            let cause = "only an element of an array, map or set can be duplicated";
            Err(error!(Unsupported, "{cause}").below(&element.path()))
        }
    }
}

/// Whether `place` is a named child that brings its own type.
fn is_property(place: &Place) -> bool {
    matches!(place.node().name, Name::Text(_) | Name::Hash(_))
        && place
            .parent()
            .is_some_and(|(parent, _)| parent.resizable_children().is_ok())
}

fn is_key(parent: &Place, step: &str) -> bool {
    Keyed::of(parent) == Some(Keyed::Map) && step != "-" && step.parse::<usize>().is_err()
}

/// Whether a step names a set's member. An `add` appends it, unless the set has it.
fn is_member(parent: &Place, step: &str) -> bool {
    Keyed::of(parent) == Some(Keyed::Set) && step.starts_with(KEY_MARK)
}

/// Plain JSON carries no types, so a copy that went through it may have come out otherwise.
fn check_copy(source: &Place, copy: &Place) -> Result<()> {
    let wanted = Exporter::plain_text(source)?;
    if !copy.holds(Document::parse(wanted.as_bytes())?.root()) {
        let cause = "what belongs here has other fields than the value has";
        return Err(error!(InvalidValue, "{cause}").below(&copy.path()));
    }
    Ok(())
}

fn position(list: &Place, step: &str) -> Result<usize> {
    let count = list.resizable_children()?.len();
    match list.parse_index(step) {
        Some(index) if index <= count => Ok(index),
        _ if step == "-" || is_member(list, step) => Ok(count),
        _ => bail!(NotFound, "the position must be from 0 to {count}, or -"),
    }
}

/// A new child of `parent`, and its index.
fn new_child(parent: &Place, step: &str, json: Option<Json>) -> Result<(usize, Node)> {
    let siblings = parent.resizable_children()?;
    if !parent.is_list() {
        return Ok((field_position(siblings), new_field(parent, step, json)?));
    }
    if is_key(parent, step) {
        return Ok((siblings.len(), new_entry(parent, step, json)?));
    }
    let index = position(parent, step)?;
    let node = match json {
        Some(json) => new_element(parent, json)?,
        None => parent.opened()?.shape.new_item(siblings)?,
    };
    Ok((index, node))
}

fn new_element(list: &Place, json: Json) -> Result<Node> {
    let siblings = list.resizable_children()?;
    let made = assign::new_item(&list.opened()?.shape, siblings, json, list.names())?;
    let template = list.adopt(siblings.len(), made.template, None);
    let element = template.with_node(made.node.clone());
    each_replaced(Some(&template), &element, &mut check_replacement)?;
    Ok(made.node)
}

/// A path has every key as text, so the key is tried as text and then as JSON.
fn new_entry(map: &Place, step: &str, value: Option<Json>) -> Result<Node> {
    let key = step.strip_prefix(KEY_MARK).unwrap_or(step);
    let value = match value {
        Some(value) => format!(", \"value\": {}", String::from_utf8_lossy(value.raw())),
        None => String::new(),
    };
    let with_key = |key: &str| {
        let entry = format!("{{\"key\": {key}{value}}}");
        new_element(map, Document::parse(entry.as_bytes())?.root())
    };
    match with_key(&quoted(key)) {
        Err(error) if error.path() == Some("/key") && Document::parse(key.as_bytes()).is_ok() => {
            with_key(key)
        }
        outcome => outcome,
    }
}

fn new_field(parent: &Place, name: &str, entry: Option<Json>) -> Result<Node> {
    if parent.namesake(name).is_some() {
        bail!(InvalidValue, "a property of this name is already there");
    }
    let Some(entry) = entry else {
        bail!(
            InvalidValue,
            "a new property needs a type: {{\"type\": …, \"value\": …}}"
        );
    };
    let shape = &parent.opened()?.shape;
    let node = shape.new_field(parent.resizable_children()?, name, entry)?;
    // A value that cannot be written is refused now, and not when the save is.
    Writer::collect(|out| out.node(&node))?;
    Ok(node)
}

/// A format may open a list with one part of its own, and close it with others. New fields go
/// between.
fn field_position(siblings: &Children) -> usize {
    let is_closing = |index: &usize| {
        let part = siblings.get(*index).filter(|_| *index > 0);
        part.is_some_and(|part| matches!(part.name, Name::Fixed(_)))
    };
    let closing = siblings.candidates(LookupKey::Fixed, 0).find(is_closing);
    closing.unwrap_or(siblings.len())
}
