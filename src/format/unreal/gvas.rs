//! An Unreal save in whatever container it came in.

use std::rc::Rc;

use super::{
    detect::{self, Detected},
    dialect::Dialect,
    header, linked_integer,
    object::{NO_GUID, TRAILER},
    outline::{Body, Content, Opening, Plan, Root, Several},
    scan,
};
use crate::{
    bytes::{Reader, Result, Span, bail, bytes_are, counted, error, u32_at},
    codec::json::Json,
    format::{
        self, Format, Loaded, Needs, Parsed, WritePayload,
        container::{Container, Outside, Unpacked},
        salvage::{REST, rest_node},
    },
    tree::{Exporter, Name, Node, ShapeRef, Value, Warning, Writer},
};

/// A document has `header` and `dialect` if they say all, and otherwise `content`.
pub const DOCUMENT_KEYS: &[&str] = &["container", "header", "dialect", "content"];
const COUNT: usize = 4;

#[derive(Clone)]
struct Gvas {
    container: Rc<Container>,
    content: Content,
    cautions: Vec<String>,
    undecoded_bytes: usize,
    is_damaged: bool,
}

/// A save whose structure its container knows.
pub struct KnownSave {
    pub(super) detected: Detected,
    /// The header, if it stands before the compressed data.
    pub outer_header: Vec<u8>,
}

/// Reads the save that a file unpacked to, if that is one.
pub fn load(unpacked: &Unpacked) -> Result<Option<Loaded>> {
    let mut container = unpacked.container.clone();
    let payload = unpacked.payload.clone();
    let (known, doubtful_bytes) = (unpacked.known.as_ref(), unpacked.doubtful_bytes);
    let mut outside = Outside::default();
    let Some(mut detected) = detect_in(known, &mut container, &payload, &mut outside)? else {
        return Ok(None);
    };
    if doubtful_bytes > 0 {
        let doubt = format!(
            "{} around the compressed data",
            counted(doubtful_bytes, "byte")
        );
        detected.doubts.push(doubt);
    }
    if let Content::One(plan) = &mut detected.content {
        plan.is_prefix_understood = unpacked.is_prefix_understood;
    }
    let read_only = container.read_only();
    detected.doubts.extend(container.doubt().map(String::from));
    let root = read(&detected.content, &payload, outside)?;
    let value = root.open()?.value;
    if matches!(container, Container::Stream(_)) && shows_nothing(&value, &detected) {
        bail!(
            Unsupported,
            "this Unreal save is sound, but it has no properties: its {} bytes of data are in the \
             game's own form; it can still be unpacked",
            detected.undecoded_bytes
        );
    }
    let damage = broken_trailer(&value, &detected.content);
    let is_damaged = damage.is_some();
    let warnings = match damage {
        Some(damage) => vec![damage],
        None => warnings(&value, &detected, payload.len()),
    };
    let gvas = Gvas {
        container: Rc::new(container),
        cautions: cautions(&value, &detected),
        content: detected.content,
        undecoded_bytes: detected.undecoded_bytes,
        is_damaged,
    };
    Ok(Some(Loaded {
        warnings,
        read_only,
        ..Loaded::new(gvas, root, payload)
    }))
}

/// Detects what the payload holds. What the tree can show of the container's own bytes moves to
/// `outside`.
fn detect_in(
    known: Option<&KnownSave>,
    container: &mut Container,
    payload: &[u8],
    outside: &mut Outside,
) -> Result<Option<Detected>> {
    if let Container::Several(several) = container
        && several.holds_saves()
    {
        let parts = several.originals();
        let sizes: Vec<usize> = parts.iter().map(|part| part.content.len()).collect();
        let prefixes: Vec<&[u8]> = parts.iter().map(|part| &*part.prefix).collect();
        return detect::several(payload, &sizes, &prefixes).map(Some);
    }
    if let Some(known) = known {
        outside.before = known.outer_header.clone();
        return Ok(Some(known.detected.clone()));
    }
    let Some(surround) = container.surround() else {
        return detect::structure(payload, Dialect::ue4_27());
    };
    let hint = header::engine_dialect(surround.prefix).unwrap_or(Dialect::ue4_27());
    let Some(mut detected) = detect::structure(payload, hint)? else {
        return Ok(None);
    };
    let Content::One(plan) = &mut detected.content else {
        return Ok(Some(detected));
    };
    let has_lists = |bytes: &[u8]| !scan::lists(bytes, &plan.dialect).is_empty();
    if has_lists(surround.suffix) {
        outside.after = std::mem::take(surround.suffix);
    }
    if has_lists(surround.prefix) || adopt_outer_header(plan, surround.prefix, payload) {
        outside.before = std::mem::take(surround.prefix);
    }
    Ok(Some(detected))
}

/// Gives a bare list the header that stands before its compressed data. Returns whether one does.
fn adopt_outer_header(plan: &mut Plan, prefix: &[u8], payload: &[u8]) -> bool {
    let is_plain_list = plan.header.is_bare()
        && plan.body == Body::List
        && plan.trailer_bytes.is_none_or(|size| size == NO_GUID.len());
    let (true, Some(found)) = (is_plain_list, header::find_outer(prefix)) else {
        return false;
    };
    let opening_bytes = &payload[..plan.header.prefix_bytes];
    let count =
        u32_at(opening_bytes, 0).is_some_and(|count| count as usize == payload.len() - COUNT);
    let control_byte = match &opening_bytes[if count { COUNT } else { 0 }..] {
        [] => false,
        [0] => true,
        _ => return false,
    };
    let dialect = found.dialect.with_tags_of(plan.dialect);
    *plan = Plan {
        opening: Some(Opening {
            count,
            control_byte,
        }),
        ..Plan::new(found.form, dialect)
    };
    true
}

/// The tree of a payload, by a decision that was made before.
fn read(content: &Content, payload: &Span, outside: Outside) -> Result<Node> {
    let shape = content.outermost_shape(payload.len());
    let value = match shape.downcast::<Root>() {
        Some(root) => root.read_with(payload, outside)?,
        None => shape.read(payload)?,
    };
    Ok(Node::owned(Name::None, shape, value))
}

fn names(value: &Value) -> impl Iterator<Item = &Name> {
    value
        .children()
        .into_iter()
        .flat_map(|children| children.names())
}

fn shows_nothing(value: &Value, detected: &Detected) -> bool {
    let is_list = matches!(&detected.content, Content::One(plan) if plan.body == Body::List);
    let has_property = names(value).any(|name| matches!(name, Name::Text(_)));
    is_list && !has_property && detected.undecoded_bytes > 0
}

/// What follows the list of a save, or of the last of several, if that is not the usual word.
fn last_trailer(value: &Value) -> Option<Span> {
    let children = value.children()?;
    let last = children.get(children.len().checked_sub(1)?)?;
    if last.shape.downcast::<Root>().is_some() {
        return last_trailer(&last.open().ok()?.value);
    }
    if last.name != Name::Fixed(TRAILER) {
        return None;
    }
    last.span().cloned()
}

/// The warning for a trailer that starts another save or object, whose end is missing.
fn broken_trailer(value: &Value, content: &Content) -> Option<Warning> {
    let trailer = last_trailer(value)?;
    let what = match content {
        _ if detect::starts_broken_save(&trailer) => "save",
        Content::One(plan) if detect::ends_in_broken_object(&trailer, plan.dialect) => {
            "list of properties"
        }
        _ => return None,
    };
    Some(Warning::new(format!(
        "the file may be cut off: one more {what} starts in its last bytes, and the end of that \
         is missing. They are kept as they are"
    )))
}

fn warnings(value: &Value, detected: &Detected, payload_bytes: usize) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let trailer = last_trailer(value).unwrap_or_else(|| NO_GUID.to_vec().into());
    let is_bare = matches!(&detected.content, Content::One(plan) if plan.header.is_bare());
    if trailer.len() < NO_GUID.len() && !is_bare {
        warnings.push(Warning::new(format!(
            "the save may be cut off: {} missing from its end",
            bytes_are((NO_GUID.len() - trailer.len()) as u64)
        )));
    }
    let undecoded = detected.undecoded_bytes;
    // In whole numbers, since printing a float to so many places adds kilobytes to the wasm module.
    let tenths = (2000 * undecoded as u64 / payload_bytes.max(1) as u64).div_ceil(2);
    let share = format!("{}.{}", tenths / 10, tenths % 10);
    let has_records = matches!(&detected.content, Content::One(plan) if plan.body.has_records());
    if has_records {
        warnings.push(Warning::new(format!(
            "this save opens in part: {undecoded} bytes ({share}% of the payload) are the \
             game's own records, which are not decoded and are kept as they are. The property \
             lists among them take only edits that keep their length"
        )));
    } else if 2 * undecoded > payload_bytes {
        warnings.push(Warning::new(format!(
            "this save opens in part: {undecoded} bytes ({share}%) after its properties are in \
             the game's own form, which is not decoded, and are kept as they are"
        )));
    }
    warnings
}

fn cautions(value: &Value, detected: &Detected) -> Vec<String> {
    const OUTCOME: &str = "so the game might reject an edited save. Keep the original.";
    let mut cautions = Vec::new();
    for doubt in &detected.doubts {
        cautions.push(format::caution_of_doubt(doubt));
    }
    for name in linked_integer::unmatched_checksums(value) {
        cautions.push(format!(
            "The property {name} looks like a checksum, but matches nothing that is known. It is \
             written back unchanged, {OUTCOME}"
        ));
    }
    cautions
}

pub fn import(document: Json) -> Result<Parsed> {
    let container: Container = document.setting("container")?;
    let content = match document.option("content")? {
        Some(content) => content,
        None => {
            let plan = Plan::new(document.setting("header")?, document.setting("dialect")?);
            Content::One(if container.is_after_header() {
                plan.with_header_outside()
            } else {
                plan
            })
        }
    };
    let shape = content.outermost_shape(0);
    let value = shape.import(document.require("root")?)?;
    let gvas = Gvas {
        container: Rc::new(container),
        content,
        cautions: Vec::new(),
        undecoded_bytes: 0,
        is_damaged: false,
    };
    Ok(Parsed::new(gvas, Node::owned(Name::None, shape, value)))
}

/// What of a tree lies around the compressed data.
fn outside_of(root: &Node, out: &mut Writer) -> Result<Outside> {
    match root.shape.downcast::<Root>() {
        Some(shape) => shape.write_outside(&root.open()?.value, out),
        None => Ok(Outside::default()),
    }
}

/// The size of each part of a payload.
fn sizes(shape: &ShapeRef, container: &Container, payload: &[u8]) -> Result<Vec<usize>> {
    match shape.downcast::<Several>() {
        Some(several) => several.sizes(payload),
        None => container.part_sizes(payload.len()),
    }
}

/// The size of each save of a tree that has several.
fn sizes_in_tree(root: &Node) -> Result<Vec<usize>> {
    let size = |save: Node| match save.span() {
        Some(span) => Ok(span.len()),
        None => Ok(Writer::collect(|out| out.node(&save))?.len()),
    };
    let saves = root.open()?.value;
    saves.expect_children()?.iter().map(size).collect()
}

/// The length of a damaged save's `$rest`.
fn rest_bytes(root: &Value) -> Option<usize> {
    let index = names(root).position(|name| *name == Name::Fixed(REST))?;
    match root.children()?.get(index)?.open().ok()?.value {
        Value::Undecoded(bytes, _) => Some(bytes.len()),
        _ => None,
    }
}

/// A root whose list broke off at its very end, with `rest` as what follows.
fn with_rest(root: &Node, rest: &Span) -> Result<Node> {
    let mut nodes: Vec<Node> = root.open()?.value.expect_children()?.iter().collect();
    for node in nodes
        .iter_mut()
        .filter(|node| node.name == Name::Fixed(REST))
    {
        if let Value::Undecoded(bytes, cause) = node.open()?.value
            && bytes.is_empty()
        {
            *node = rest_node(rest.clone(), (*cause).clone());
        }
    }
    let value = Value::Fields(nodes.into());
    Ok(Node::owned(Name::None, root.shape.clone(), value))
}

impl Gvas {
    /// `payload`, read as the one of `root` was.
    fn read_like(&self, root: &Node, payload: Span, outside: Outside) -> Result<Loaded> {
        let content = Content::of(&root.shape).ok_or_else(Value::wrong_kind)?;
        let root = read(&content, &payload, outside)?;
        Ok(Loaded::new(self.clone(), root, payload))
    }

    fn reopen_file(&self, root: &Node, file: &Span, payload_bytes: usize) -> Result<Loaded> {
        // With no magic to go by, an edit could leave a file that is no longer recognised.
        let shape = root.shape.downcast::<Root>();
        if shape.is_some_and(Root::is_known_by_properties) {
            format::load(file, &Needs::default())?;
        }
        let written = outside_of(root, &mut Writer::default())?;
        let start = written.before.len();
        let outside = Outside {
            before: Reader::new(file).take(start)?.into(),
            after: file[file.len().saturating_sub(written.after.len())..].into(),
        };
        let sizes = match &*self.container {
            Container::Several(several) if several.holds_saves() => sizes_in_tree(root)?,
            container => container.part_sizes(payload_bytes)?,
        };
        let payload = self.container.unpack_again(file, start, &sizes)?;
        let Some(rest_bytes) = rest_bytes(&root.open()?.value) else {
            return self.read_like(root, payload, outside);
        };
        // What was unreadable stays so, though an older document's `$rest` might be read today.
        let rest_start = payload.len().saturating_sub(rest_bytes);
        let mut loaded = self.read_like(root, payload.part(0..rest_start), outside)?;
        loaded.parsed.root = with_rest(
            &loaded.parsed.root,
            &payload.part(rest_start..payload.len()),
        )?;
        loaded.payload = payload;
        Ok(loaded)
    }
}

impl Format for Gvas {
    fn id(&self) -> &'static str {
        "gvas"
    }

    fn container(&self) -> String {
        self.container.name()
    }

    fn write_payload(&self, root: &Node, out: &mut Writer) -> Result<()> {
        if out.is_recoding() {
            outside_of(root, out)?;
        }
        out.node(root)
    }

    fn pack(&self, root: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        let outside = outside_of(root, &mut Writer::default())?;
        let sizes = sizes(&root.shape, &self.container, &payload)?;
        self.container.pack(payload, &outside, &sizes)
    }

    fn reopen(&self, root: &Node, file: &Span, payload_bytes: usize) -> Option<Result<Loaded>> {
        Some(self.reopen_file(root, file, payload_bytes))
    }

    fn reread(&self, root: &Node, write: &WritePayload) -> Option<Result<Loaded>> {
        Some(write().and_then(|payload| {
            let outside = outside_of(root, &mut Writer::default())?;
            self.read_like(root, Span::payload(payload), outside)
        }))
    }

    fn with_payload(&self, root: &Node, payload: &Span) -> Result<Node> {
        let outside = outside_of(root, &mut Writer::default())?;
        let has_outside = !outside.before.is_empty() || !outside.after.is_empty();
        let alike = self.read_like(root, payload.clone(), outside);
        let alike = alike.map(|loaded| loaded.parsed.root);
        let is_whole = |root: &Node| {
            let is_rest = |name: &Name| *name == Name::Fixed(REST);
            root.open()
                .is_ok_and(|root| !names(&root.value).any(is_rest))
        };
        let has_records = matches!(&self.content, Content::One(plan) if plan.body.has_records());
        if has_outside || (!has_records && alike.as_ref().is_ok_and(is_whole)) {
            return alike;
        }
        // Sections keep their sizes, so the same structure holds.
        if self.container.has_sections() {
            self.container.part_sizes(payload.len())?;
            return alike;
        }
        // It may be another save altogether, or records that another tool has rewritten.
        match detect::structure(payload, Dialect::ue4_27())? {
            Some(detected) => read(&detected.content, payload, Outside::default()),
            None => Err(error!(InvalidValue, "it holds no Unreal properties")),
        }
    }

    fn describe(&self, document: &mut Exporter) {
        document.serde_key("container", &*self.container);
        let is_outside = self.container.is_after_header();
        match &self.content {
            Content::One(plan) if plan.is_ordinary() && plan.opening.is_some() == is_outside => {
                document.serde_key("header", &plan.header);
                document.serde_key("dialect", &plan.dialect);
            }
            content => document.serde_key("content", content),
        }
    }

    fn is_damaged(&self) -> bool {
        self.is_damaged
    }

    fn cautions(&self) -> Vec<String> {
        self.cautions.clone()
    }

    fn undecoded_bytes(&self) -> usize {
        self.undecoded_bytes
    }
}
