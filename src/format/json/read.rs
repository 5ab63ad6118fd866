//! Builds the tree from the text.

use std::{ops::Range, rc::Rc};

use rustc_hash::FxHashMap;

use super::{
    binary::{Blob, CHECKS},
    icarus::{Binaries, Binary, IcarusFile, Lists, Spelling},
    literal,
    slot::{Content, Slot, Spacing},
};
use crate::{
    bytes::{Result, bail, limits},
    codec::json::{self, Document, Json, Kind},
    tree::{Name, Node, Value, Warning, join},
};

/// The whole tree is built on opening, at about 80 bytes a value.
const MOST_VALUES: usize = 1 << 22;
/// The keys of a list's records repeat, and are few. Those of one wide object gain nothing by it.
const MOST_SHARED_NAMES: usize = 4096;

pub struct Found {
    pub root: Node,
    pub warnings: Vec<Warning>,
    pub has_stale_checks: bool,
}

pub fn read(text: &[u8], root: Json, binaries: &Binaries, is_icarus: bool) -> Result<Found> {
    let lists = Lists::of_file(is_icarus);
    let mut builder = Builder::new(text, &lists, binaries);
    builder.is_icarus = is_icarus;
    let margins = Margins {
        before: &text[..root.range().start],
        after: &text[root.range().end..],
        ..Margins::default()
    };
    Ok(Found {
        root: builder.node(margins, root, 0)?,
        warnings: builder.warnings,
        has_stale_checks: builder.has_stale_checks,
    })
}

/// A value that is not in a file yet, from its text and what is to stand around it.
pub fn read_alone(text: &[u8], spacing: &Spacing, lists: &Option<Rc<Lists>>) -> Result<Node> {
    let margins = Margins {
        before: spacing.before.as_bytes(),
        key: spacing.key.as_deref(),
        colon: spacing.colon.as_bytes(),
        after: spacing.after.as_bytes(),
        closing: &[],
    };
    let document = Document::parse(text)?;
    let no_binaries = Binaries::default();
    Builder::new(text, lists, &no_binaries).node(margins, document.root(), 1)
}

/// A `Spacing` that is still in the text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Margins<'a> {
    before: &'a [u8],
    key: Option<&'a [u8]>,
    colon: &'a [u8],
    after: &'a [u8],
    closing: &'a [u8],
}

impl Margins<'_> {
    /// These margins without a key that quoting its name gives back.
    fn without_usual_key(mut self) -> Self {
        self.key = self.key.filter(|key| {
            !key.starts_with(b"\"")
                || (key.contains(&b'\\') && json::quoted(&json::unescape(key).0).as_bytes() != *key)
        });
        self
    }

    fn to_spacing(self) -> Spacing {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Spacing {
            before: text(self.before),
            key: self.key.map(Vec::from),
            colon: text(self.colon),
            after: text(self.after),
            closing: text(self.closing),
        }
    }
}

/// All that tells one plain value's slot from another's.
#[derive(PartialEq, Eq, Hash)]
struct Look<'a> {
    margins: Margins<'a>,
    content: &'static str,
    spelling: Option<&'a [u8]>,
}

struct Builder<'a> {
    text: &'a [u8],
    lists: &'a Option<Rc<Lists>>,
    binaries: &'a Binaries,
    is_icarus: bool,
    /// Values that look alike share their slot, which would be most of a node's memory.
    shared: FxHashMap<Look<'a>, Rc<Slot>>,
    names: FxHashMap<&'a [u8], Name>,
    values: usize,
    warnings: Vec<Warning>,
    has_stale_checks: bool,
}

impl<'a> Builder<'a> {
    fn new(text: &'a [u8], lists: &'a Option<Rc<Lists>>, binaries: &'a Binaries) -> Self {
        Self {
            text,
            lists,
            binaries,
            is_icarus: false,
            shared: FxHashMap::default(),
            names: FxHashMap::default(),
            values: 0,
            warnings: Vec::new(),
            has_stale_checks: false,
        }
    }

    fn cut(&self, range: Range<usize>) -> &'a [u8] {
        &self.text[range]
    }

    fn name(&mut self, key: Option<&'a [u8]>) -> Name {
        let Some(key) = key else {
            return Name::None;
        };
        if let Some(name) = self.names.get(key) {
            return name.clone();
        }
        let name = Name::Text(match key {
            [b'"', ..] => json::unescape(key).0.into(),
            bare => String::from_utf8_lossy(bare).into(),
        });
        if self.names.len() < MOST_SHARED_NAMES {
            self.names.insert(key, name.clone());
        }
        name
    }

    fn slot(&self, margins: Margins, content: Content) -> Slot {
        Slot {
            spacing: margins.without_usual_key().to_spacing(),
            content,
            spelling: None,
            has_fixed_keys: false,
            lists: self.lists.clone(),
        }
    }

    fn node(&mut self, mut margins: Margins<'a>, json: Json, depth: usize) -> Result<Node> {
        limits::check_nesting(depth)?;
        if let Some(binary) = self.binaries.found.get(&json.range().start) {
            return self.property_list(margins, json, binary);
        }
        let content = match json.kind() {
            Kind::Array => Content::Array,
            Kind::Object => Content::Object,
            _ => return self.literal(margins, json),
        };
        let value = self.children(&mut margins, json, depth)?;
        if depth > 0 {
            return self.plain_node(margins, content, None, value);
        }
        let root = Slot {
            has_fixed_keys: self.is_icarus,
            ..self.slot(margins, content)
        };
        Ok(Node::owned(Name::None, Rc::new(root), value))
    }

    fn literal(&mut self, margins: Margins<'a>, json: Json) -> Result<Node> {
        let raw = self.cut(json.range());
        let (content, value) = literal::read(raw);
        let is_usual = literal::spell(&value).is_ok_and(|spelt| spelt == raw);
        let spelling = if is_usual { None } else { Some(raw) };
        self.plain_node(margins, content, spelling, value)
    }

    // Apart from `node`, to keep the frames of that recursion small.
    #[inline(never)]
    fn plain_node(
        &mut self,
        margins: Margins<'a>,
        content: Content,
        spelling: Option<&'a [u8]>,
        value: Value,
    ) -> Result<Node> {
        let name = self.name(margins.key);
        let look = Look {
            margins: margins.without_usual_key(),
            content: content.name(),
            spelling,
        };
        if let Some(slot) = self.shared.get(&look) {
            return Ok(Node::owned(name, slot.clone(), value));
        }
        if self.shared.len() >= limits::FIELDS {
            bail!(
                Limit,
                "the JSON has more than the limit of {} different spellings",
                limits::FIELDS
            );
        }
        let slot = Rc::new(Slot {
            spelling: spelling.map(Vec::from),
            ..self.slot(margins, content)
        });
        self.shared.insert(look, slot.clone());
        Ok(Node::owned(name, slot, value))
    }

    #[inline(never)]
    fn property_list(&mut self, margins: Margins<'a>, json: Json, binary: &Binary) -> Result<Node> {
        let payload = self.binaries.payload.as_ref();
        let payload = payload.ok_or_else(Value::wrong_kind)?;
        let data = payload.cut(binary.in_payload.clone());
        let content = match &binary.spelling {
            Spelling::Record(numbers) => Content::Record(numbers.clone()),
            &Spelling::World { packed_size } => Content::World(Some(Blob {
                literal: json.raw().to_vec().into(),
                packed_size,
                data: data.clone(),
            })),
        };
        let slot = self.slot(margins, content);
        let value = slot.list().ok_or_else(Value::wrong_kind)?.read(&data)?;
        Ok(Node::owned(self.name(margins.key), Rc::new(slot), value))
    }

    /// Room for `count` more nodes, within the limit and the memory there is.
    fn room_for(&mut self, count: usize) -> Result<Vec<Node>> {
        self.values += count;
        if self.values > MOST_VALUES {
            bail!(
                Limit,
                "the JSON has more than the limit of {MOST_VALUES} values"
            );
        }
        let mut nodes = Vec::new();
        if nodes.try_reserve_exact(count).is_err() {
            bail!(Limit, "there is not enough memory for {count} values");
        }
        Ok(nodes)
    }

    /// The children of an array or an object. It fills in `own.closing`.
    fn children(&mut self, own: &mut Margins<'a>, json: Json, depth: usize) -> Result<Value> {
        let mut keys = json.members().ok();
        let mut items = json.items().ok();
        let count = match &items {
            Some(items) => items.clone().count(),
            None => json.members()?.count(),
        };
        if keys.is_some() {
            limits::check_fields(count)?;
        }
        let mut nodes = self.room_for(count)?;
        let embedding_key = self.embedding_key(own, json, depth);
        let mut end = json.range().start + 1;
        for index in 0..count {
            let member = keys.as_mut().and_then(Iterator::next);
            let item = items.as_mut().and_then(Iterator::next);
            let (key, value) = match (member, item) {
                (Some((key, value)), _) => (Some(key), value),
                (None, Some(item)) => (None, item),
                (None, None) => break,
            };
            let mut margins = self.margins_before(end, key, value);
            end = value.range().end;
            if index + 1 < count {
                let comma = end + memchr::memchr(b',', &self.text[end..]).unwrap_or(0);
                margins.after = self.cut(end..comma);
                end = comma + 1;
            }
            let mut node = match &embedding_key {
                Some(list) => self.embedded_entry(margins, value, list, index)?,
                None => self.node(margins, value, depth + 1)?,
            };
            if margins.key.is_some_and(<[u8]>::is_empty) {
                node.name = Name::Text(index.to_string().into());
            }
            nodes.push(node);
        }
        own.closing = self.cut(end..json.range().end - 1);
        if json.kind() == Kind::Array {
            return Ok(Value::Items(nodes.into()));
        }
        if self.is_icarus {
            self.mark_checks(&mut nodes)?;
        }
        Ok(Value::Fields(nodes.into()))
    }

    fn margins_before(&self, start: usize, key: Option<Json>, value: Json) -> Margins<'a> {
        let mut margins = Margins {
            before: self.cut(start..key.unwrap_or(value).range().start),
            ..Margins::default()
        };
        if let Some(key) = key {
            margins.key = Some(self.cut(key.range()));
            margins.colon = self.cut(key.range().end..value.range().start);
        }
        margins
    }

    /// The key of an array whose strings hold JSON, if this is one.
    fn embedding_key(&self, margins: &Margins, json: Json, depth: usize) -> Option<String> {
        if !self.is_icarus || depth != 1 || json.kind() != Kind::Array {
            return None;
        }
        let (key, _) = json::unescape(margins.key?);
        if IcarusFile::embeds_objects(&key) {
            Some(key.into())
        } else {
            None
        }
    }

    /// An entry that cannot be read stays the value that it is, with a warning.
    #[inline(never)]
    fn embedded_entry(
        &mut self,
        margins: Margins<'a>,
        entry: Json,
        list: &str,
        index: usize,
    ) -> Result<Node> {
        const DEPTH: usize = 2;
        if entry.kind() == Kind::Object {
            return self.node(margins, entry, DEPTH);
        }
        let cause = match self.embedded(margins, entry, DEPTH) {
            Ok(node) => return Ok(node),
            Err(error) => error,
        };
        let message = format!(
            "entry {} of {list} cannot be read, so it is not listed, and is kept as it is: {}",
            index + 1,
            cause.cause()
        );
        self.warnings.push(Warning {
            path: Some(join(&join("", list), &index.to_string())),
            ..Warning::new(message)
        });
        self.node(margins, entry, DEPTH)
    }

    fn embedded(&mut self, margins: Margins, string: Json, depth: usize) -> Result<Node> {
        let inner = string.string()?;
        let document = Document::parse(inner.as_bytes())?;
        if document.root().kind() != Kind::Object {
            return Err(document.root().mismatch("an object"));
        }
        let no_binaries = Binaries::default();
        let mut builder = Builder::new(inner.as_bytes(), self.lists, &no_binaries);
        builder.values = self.values;
        let mut inner_margins = Margins::default();
        let value = builder.children(&mut inner_margins, document.root(), depth)?;
        self.values = builder.values;

        let mut slot = self.slot(margins, Content::Embedded);
        slot.spacing.closing = inner_margins.to_spacing().closing;
        if json::quoted(inner.trim_ascii()).as_bytes() != string.raw() {
            slot.spelling = Some(string.raw().to_vec());
        }
        Ok(Node::owned(Name::None, Rc::new(slot), value))
    }

    /// Turns the hash and lengths beside a world into computed values, and says if they are stale.
    #[inline(never)]
    fn mark_checks(&mut self, nodes: &mut [Node]) -> Result<()> {
        let Some(world) = nodes.iter().find_map(world_of) else {
            return Ok(());
        };
        for node in nodes {
            let Some(key) = CHECKS.iter().find(|key| node.name.as_str() == Some(key)) else {
                continue;
            };
            let value = node.open()?.value;
            let (Some(slot), Ok(said)) = (node.shape.downcast::<Slot>(), literal::spell(&value))
            else {
                continue;
            };
            if !said.eq_ignore_ascii_case(world.check(key).as_bytes()) {
                self.warn_of_stale_check(key);
            }
            let check = Slot {
                content: Content::Check,
                spelling: None,
                ..slot.clone()
            };
            *node = Node::owned(node.name.clone(), Rc::new(check), value);
        }
        Ok(())
    }

    fn warn_of_stale_check(&mut self, key: &str) {
        let what = if key == "Hash" { "hash" } else { "length" };
        let message = format!("the {what} is stale: it does not match the world's data");
        self.warnings.push(Warning {
            path: Some(format!("/ProspectBlob/{key}")),
            ..Warning::new(message)
        });
        self.has_stale_checks = true;
    }
}

fn world_of(node: &Node) -> Option<Blob> {
    match &node.shape.downcast::<Slot>()?.content {
        Content::World(world) => world.clone(),
        _ => None,
    }
}
