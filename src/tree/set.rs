//! The edits that give a node another value.

use super::{Draft, Hint, Name, Node, Opened, Place, Plain, Value, assign, enum_members};
use crate::{
    bytes::{Result, bail, error},
    codec::{
        self,
        json::{Document, Json, Kind},
    },
};

impl Draft {
    /// Lays plain JSON over the node at `path`.
    pub fn set(&mut self, path: &str, json: Json) -> Result<()> {
        let mut place = self.tree.resolve(path)?;
        if json.kind() == Kind::String {
            place = place.wording();
        }
        let edited = match paired_enum(&place) {
            Some(pair) if json.kind() != Kind::Object => {
                place = pair;
                self.enum_member(&place, json)
            }
            _ => assign::assign(place.node(), json, place.names()),
        };
        let Some(node) = edited.map_err(|error| error.below(&place.path()))? else {
            return Ok(());
        };
        if let (Value::Symbol(hash), Ok(name)) = (node.open()?.value, json.string())
            && place.names().get(hash).is_none()
        {
            self.warnings.push(format!(
                "\"{name}\" is not a known name. It is stored as a hash, so a typing error would \
                 not show."
            ));
        }
        self.replace(&place, node)
    }

    pub fn set_plain(&mut self, path: &str, value: impl Into<Plain>) -> Result<()> {
        self.set_json(path, &value.into().to_json())
    }

    pub fn set_json(&mut self, path: &str, json: &str) -> Result<()> {
        self.set(path, Document::parse(json.as_bytes())?.root())
    }

    /// Replaces the content of a blob, a packed array or undecoded bytes.
    pub fn set_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<()> {
        self.set_json(path, &bytes_as_json(&self.tree.resolve(path)?, bytes)?)
    }

    /// Replaces a node by its entry in the document's form, type and all.
    pub fn import(&mut self, path: &str, entry: Json) -> Result<()> {
        let place = self.tree.resolve(path)?;
        let node = import_over(&place, entry).map_err(|error| error.below(path))?;
        self.replace(&place, node)
    }

    /// The member of a paired enum that has `json` as its number or its name, if it is another.
    fn enum_member(&self, pair: &Place, json: Json) -> Result<Option<Node>> {
        let wanted = Plain::import(json)?;
        let is_wanted = |member: &Place| {
            member
                .iter()
                .any(|half| half.plain().as_ref() == Some(&wanted))
        };
        if is_wanted(pair) {
            return Ok(None);
        }
        let members = enum_members(self.tree.root(), pair);
        let Some(member) = members.into_iter().find(is_wanted) else {
            bail!(
                InvalidValue,
                "this enum stores a number and a name, and the save does not show which go \
                 together for {wanted}; set both, as {{\"number\": …, \"name\": …}}"
            );
        };
        pair.node()
            .with_value(member.opened()?.value.clone())
            .map(Some)
    }
}

/// The JSON that gives `place` these bytes as its content.
pub fn bytes_as_json(place: &Place, bytes: &[u8]) -> Result<String> {
    let text = codec::to_base64(bytes);
    let Opened { shape, value } = place.opened()?;
    match value {
        Value::Fields(_) if shape.stored_bytes(value).is_some() => {
            Ok(format!("{{\"packed\":\"{text}\"}}"))
        }
        Value::Bytes(_) => Ok(format!("\"{text}\"")),
        Value::Undecoded(..) => Ok(format!("{{\"raw\":\"{text}\"}}")),
        Value::Items(_) => Ok(format!("{{\"packed\":\"{text}\"}}")),
        _ => Err(error!(Unsupported, "this value is not made of plain bytes").below(&place.path())),
    }
}

/// The node that `entry` describes, to stand where `place` does.
pub(super) fn import_over(place: &Place, entry: Json) -> Result<Node> {
    let name = &place.node().name;
    if let (Some((parent, _)), Name::Text(_) | Name::Hash(_)) = (place.parent(), name)
        && let Ok(siblings) = parent.resizable_children()
    {
        let shape = &parent.opened()?.shape;
        return shape.new_field(siblings, &place.names().spell(name), entry);
    }
    let Opened { shape, value: old } = place.opened()?;
    let json = entry.require("value")?;
    let value = match (old, Value::import_raw(json)) {
        (Value::Undecoded(..), Some(raw)) => raw?,
        _ => shape.import(json)?,
    };
    assign::check_is_settable(shape)?;
    place.node().with_value(shape.settle(value)?)
}

/// The enum that `place` is, or is half of, if that enum stores both a number and a name.
fn paired_enum(place: &Place) -> Option<Place> {
    let is_pair = |place: &Place| place.len() > 0 && place.hint() == Some(Hint::Enum);
    if is_pair(place) {
        return Some(place.clone());
    }
    let (parent, _) = place.parent().filter(|(parent, _)| is_pair(parent))?;
    Some(parent.clone())
}
