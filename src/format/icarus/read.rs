//! Builds the tree from the text, and gathers its property lists into one payload.

use std::{ops::Range, rc::Rc};

use rustc_hash::FxHashMap;

use super::{
    Lists,
    binary::{Blob, CHECKS, Numbers},
    slot::{Content, Slot, Spacing, literal_value, spell},
};
use crate::{
    bytes::{Code, Error, Result, Span, limits},
    codec::{
        self,
        json::{self, Document, Json, Kind},
    },
    tree::{Name, Node, Value, Warning},
};

pub struct Found {
    pub root: Node,
    /// `None` if the file has no property list.
    pub payload: Option<Span>,
    pub warnings: Vec<Warning>,
    pub is_stale: bool,
    pub loss: Option<Error>,
}

enum Binary {
    Record(Numbers),
    World { packed_size: usize },
}

/// Where each list is in the payload, by where it is in the text.
type Binaries = FxHashMap<usize, (Binary, Range<usize>)>;

pub fn read(text: &[u8], root: Json, lists: &Rc<Lists>) -> Result<Found> {
    let (mut payload, mut binaries, mut loss) = (Vec::new(), Binaries::default(), None);
    let mounts = root
        .get("SavedMounts")
        .and_then(|mounts| mounts.items().ok())
        .into_iter()
        .flatten();
    let mut warnings = Vec::new();
    for (index, mount) in mounts.enumerate() {
        let Some(array) = mount
            .get("RecorderBlob")
            .and_then(|blob| blob.get("BinaryData"))
        else {
            continue;
        };
        let Some((bytes, spacing)) = Numbers::read(text, array) else {
            let message = "this mount's record cannot be read, because its BinaryData is not a list of plain numbers from 0 to 255";
            let path = Some(format!("/SavedMounts/{index}/RecorderBlob/BinaryData"));
            warnings.push(Warning {
                path,
                ..Warning::new(message.to_string())
            });
            continue;
        };
        binaries.insert(
            array.range().start,
            (
                Binary::Record(spacing),
                payload.len()..payload.len() + bytes.len(),
            ),
        );
        payload.extend(bytes);
    }
    if let Some(blob) = root
        .get("ProspectBlob")
        .and_then(|outer| outer.get("BinaryBlob"))
    {
        let in_blob = |error: Error| error.below("/ProspectBlob/BinaryBlob");
        let (packed, start) = (Value::import_bytes(blob).map_err(in_blob)?, payload.len());
        let declared = root
            .get("ProspectBlob")
            .and_then(|outer| outer.option("UncompressedLength").ok()?);
        match codec::inflate(&packed, declared.unwrap_or(0), &mut payload).map_err(in_blob) {
            Err(error) if payload.len() == start || error.code() == Code::Limit => {
                return Err(error);
            }
            outcome => loss = outcome.err(),
        }
        binaries.insert(
            blob.range().start,
            (
                Binary::World {
                    packed_size: packed.len(),
                },
                start..payload.len(),
            ),
        );
    }
    let payload = (!binaries.is_empty()).then(|| Span::payload(payload));
    let mut builder = Builder {
        text,
        lists,
        payload: payload.as_ref(),
        binaries,
        stale_checks: Vec::new(),
        values: 0,
    };
    let spacing = Spacing {
        before: builder.between(0, root.range().start),
        after: builder.between(root.range().end, text.len()),
        ..Spacing::default()
    };
    let root = builder.node(Name::None, spacing, root, 0, false)?;
    let is_stale = !builder.stale_checks.is_empty() && loss.is_none();
    warnings.append(&mut builder.stale_checks);
    Ok(Found {
        root,
        warnings,
        is_stale,
        payload,
        loss,
    })
}

struct Builder<'a> {
    text: &'a [u8],
    lists: &'a Rc<Lists>,
    payload: Option<&'a Span>,
    binaries: Binaries,
    stale_checks: Vec<Warning>,
    values: usize,
}

impl Builder<'_> {
    fn between(&self, start: usize, end: usize) -> String {
        String::from_utf8_lossy(&self.text[start..end]).into()
    }

    /// `may_embed` is for the strings of Characters.json, which hold JSON of their own.
    fn node(
        &mut self,
        name: Name,
        spacing: Spacing,
        json: Json,
        depth: usize,
        may_embed: bool,
    ) -> Result<Node> {
        limits::check_nesting(depth)?;
        self.values += 1;
        limits::check_fields(self.values)?;
        let mut slot = Slot {
            spacing,
            content: Content::Null,
            spelling: None,
            is_root: depth == 0,
            lists: self.lists.clone(),
        };
        let value = if let Some(((binary, range), payload)) =
            self.binaries.remove(&json.range().start).zip(self.payload)
        {
            let data = payload.cut(range);
            slot.content = match binary {
                Binary::Record(numbers) => Content::Record(numbers),
                Binary::World { packed_size } => Content::World(Some(Blob {
                    literal: json.raw().to_vec().into(),
                    packed_size,
                    data: data.clone(),
                })),
            };
            slot.list().ok_or_else(Value::wrong_kind)?.read(&data)?
        } else if matches!(json.kind(), Kind::Array | Kind::Object) {
            let may_embed = depth == 1 && name.as_str() == Some("Characters.json");
            self.children(&mut slot, json, depth, may_embed)?
        } else if let Some(value) = may_embed
            .then(|| self.embedded(&mut slot, json, depth))
            .flatten()
        {
            value?
        } else {
            let (content, value) = literal_value(json.raw());
            slot.content = content;
            slot.spelling =
                Some(json.raw().to_vec()).filter(|raw| spell(&value).ok().as_ref() != Some(raw));
            value
        };
        Ok(Node::owned(name, Rc::new(slot), value))
    }

    fn children(
        &mut self,
        slot: &mut Slot,
        json: Json,
        depth: usize,
        may_embed: bool,
    ) -> Result<Value> {
        let members: Vec<(Option<Json>, Json)> = match json.members() {
            Ok(members) => members.map(|(key, value)| (Some(key), value)).collect(),
            Err(_) => json.items()?.map(|item| (None, item)).collect(),
        };
        let (mut nodes, mut end) = (Vec::new(), json.range().start + 1);
        for (index, &(key, value)) in members.iter().enumerate() {
            let mut spacing = Spacing {
                before: self.between(end, key.unwrap_or(value).range().start),
                ..Spacing::default()
            };
            end = value.range().end;
            if index + 1 < members.len() {
                let comma = end + memchr::memchr(b',', &self.text[end..]).unwrap_or(0);
                (spacing.after, end) = (self.between(end, comma), comma + 1);
            }
            let name = key.map_or(Name::None, |key| {
                (spacing.key, spacing.colon) = (
                    Some(key.raw().into()),
                    self.between(key.range().end, value.range().start),
                );
                Name::Text(json::unescape(key.raw()).0.into())
            });
            nodes.push(self.node(name, spacing, value, depth + 1, may_embed)?);
        }
        slot.spacing.closing = self.between(end, json.range().end - 1);
        self.mark_checks(&mut nodes)?;
        slot.content = if json.kind() == Kind::Array {
            Content::Array
        } else {
            Content::Object
        };
        Ok(if json.kind() == Kind::Array {
            Value::Items(nodes.into())
        } else {
            Value::Fields(nodes.into())
        })
    }

    fn embedded(&mut self, slot: &mut Slot, string: Json, depth: usize) -> Option<Result<Value>> {
        let inner = string.string().ok()?;
        let document = Document::parse(inner.as_bytes())
            .ok()
            .filter(|document| document.root().kind() == Kind::Object)?;
        let mut builder = Builder {
            text: inner.as_bytes(),
            payload: None,
            binaries: Binaries::default(),
            stale_checks: Vec::new(),
            ..*self
        };
        let value = builder.children(slot, document.root(), depth, false);
        self.values = builder.values;
        slot.content = Content::Embedded;
        slot.spelling = Some(string.raw().to_vec())
            .filter(|raw| json::quoted(inner.trim_ascii()).as_bytes() != raw);
        Some(value)
    }

    /// Turns the hash and lengths beside a world into computed values, and says if they are stale.
    fn mark_checks(&mut self, nodes: &mut [Node]) -> Result<()> {
        let world = nodes
            .iter()
            .find_map(|node| match &node.shape.downcast::<Slot>()?.content {
                Content::World(world) => world.clone(),
                _ => None,
            });
        let Some(world) = world else { return Ok(()) };
        for node in nodes {
            let (Some(key), Some(slot)) = (
                CHECKS.iter().find(|key| node.name.as_str() == Some(key)),
                node.shape.downcast::<Slot>(),
            ) else {
                continue;
            };
            let value = node.open()?.value;
            let Ok(said) = spell(&value) else { continue };
            if !said.eq_ignore_ascii_case(world.check(key).as_bytes()) {
                let message = format!(
                    "the {} is stale: it does not match the world's data. Saving repairs it",
                    if *key == "Hash" { "hash" } else { "length" }
                );
                self.stale_checks.push(Warning {
                    path: Some(format!("/ProspectBlob/{key}")),
                    ..Warning::new(message)
                });
            }
            *node = Node::owned(
                node.name.clone(),
                Rc::new(Slot {
                    content: Content::Check,
                    spelling: None,
                    ..slot.clone()
                }),
                value,
            );
        }
        Ok(())
    }
}
