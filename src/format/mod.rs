//! Recognises a file and hands it to its format, which has its reader and writer side by side.

pub mod byml;
mod container;
mod diagnose;
pub mod gamedata;
pub mod json;
pub mod name_list;
pub mod salvage;
pub mod scimitar;
mod seal;
mod stream;
mod text;
pub mod unreal;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};
pub use text::is_text;
pub use unreal::{Reading, readings};

use self::container::{Container, Outside, Unpacked};
use crate::{
    bytes::{Error, Result, Span, bail, limits},
    codec::{self, json::Json},
    tree::{Exporter, Names, Node, Place, Warning, Writer},
};

pub type WritePayload<'a> = dyn Fn() -> Result<Vec<u8>> + 'a;

/// What it takes, beyond the tree, to write one file back.
pub trait Format {
    fn id(&self) -> &'static str;

    fn container(&self) -> String;

    fn write_payload(&self, root: &Node, out: &mut Writer) -> Result<()> {
        out.node(root)
    }

    /// The whole file, around the payload that was written from `root`.
    fn pack(&self, root: &Node, payload: Vec<u8>) -> Result<Vec<u8>>;

    /// The tree that `root` would be if it held `payload` in place of its own. A format whose
    /// payload is the file itself has no need of this.
    fn with_payload(&self, _root: &Node, _payload: &Span) -> Result<Node> {
        bail!(Unsupported, "this kind of save takes no other payload")
    }

    /// Reads `file`, which was written from `root`, exactly as `root` was read. A format that
    /// guesses nothing on opening has no need of this.
    fn reopen(&self, _root: &Node, _file: &Span, _payload_bytes: usize) -> Option<Result<Loaded>> {
        None
    }

    /// The same for the payload alone, where the format can do without packing it first.
    fn reread(&self, _root: &Node, _write: &WritePayload) -> Option<Result<Loaded>> {
        None
    }

    /// Writes the format's own keys of the JSON document.
    fn describe(&self, _document: &mut Exporter) {}

    /// Whether the document gives the root as an entry, because it has more to it than a value.
    fn has_root_entry(&self) -> bool {
        false
    }

    /// Whether the file has stale checks that writing it, even unedited, puts right.
    fn needs_repair(&self) -> bool {
        false
    }

    /// Whether the file is damaged though all of it was read. Its first warning then says how.
    fn is_damaged(&self) -> bool {
        false
    }

    /// The nodes below `root` that are saves in their own right, and so may end in a `$rest`.
    fn embedded_saves(&self, _root: &Place) -> Vec<Place> {
        Vec::new()
    }

    /// What to tell the user before an edited file is saved.
    fn cautions(&self) -> Vec<String> {
        Vec::new()
    }

    /// How much of the payload was found on opening to be data that is not understood.
    fn undecoded_bytes(&self) -> usize {
        0
    }
}

/// A tree and its format, from a file or from a document.
pub struct Parsed {
    pub format: Box<dyn Format>,
    pub root: Node,
    pub names: Names,
}

impl Parsed {
    fn new(format: impl Format + 'static, root: Node) -> Self {
        Self {
            format: Box::new(format),
            root,
            names: Names::default(),
        }
    }
}

/// An opened file.
pub struct Loaded {
    pub parsed: Parsed,
    pub payload: Span,
    pub warnings: Vec<Warning>,
    /// Why part of the file is not in the tree. Writing would drop that part, so it is refused.
    pub loss: Option<Error>,
    /// Why an intact file cannot be written.
    pub read_only: Option<&'static str>,
}

impl Loaded {
    fn new(format: impl Format + 'static, root: Node, payload: Span) -> Self {
        Self {
            parsed: Parsed::new(format, root),
            payload,
            warnings: Vec::new(),
            loss: None,
            read_only: None,
        }
    }
}

/// What some files need before they can be unpacked.
#[derive(Clone, Default)]
pub struct Needs {
    /// The unpacked size of a bare Oodle stream that ends in a fill block.
    pub size: Option<usize>,
    pub dictionaries: Vec<Vec<u8>>,
}

/// The formats other than Unreal's, which has no one magic and so is tried last.
fn load_other(file: &Span, needs: &Needs) -> Option<Result<Loaded>> {
    // Palworld starts with a size, which can spell any magic.
    if container::palworld::is_certain(file) {
        None
    } else if scimitar::recognises(file) {
        Some(scimitar::load(file))
    } else if gamedata::recognises(file) {
        Some(gamedata::load(file))
    } else if byml::recognises(file) {
        Some(byml::load(file, &needs.dictionaries))
    } else if json::recognises(file) {
        Some(json::load(file))
    } else {
        None
    }
}

pub fn load(file: &Span, needs: &Needs) -> Result<Loaded> {
    limits::check_file(file.len() as u64)?;
    if let Some(loaded) = load_other(file, needs) {
        return loaded;
    }
    if let Some(refusal) = diagnose::unsupported_system(file) {
        return Err(refusal);
    }
    if let Some(unpacked) = container::unpack(file, needs.size) {
        return load_unpacked(file, unpacked?);
    }
    if diagnose::is_other_kind(file) && !unreal::is_whole_save(file) {
        return Err(diagnose::explain(file));
    }
    unreal::load(file, Unpacked::plain(file))?.ok_or_else(|| diagnose::explain(file))
}

fn load_unpacked(file: &Span, mut unpacked: Unpacked) -> Result<Loaded> {
    let loss = unpacked.damage.take();
    let payload = unpacked.payload.clone();
    let container = unpacked.container.name();
    let is_bare_stream = matches!(unpacked.container, Container::Oodle);
    // A bare stream opens as one blob unless it holds a save with the magic.
    let mut loaded = Ok(None);
    if !is_bare_stream || unreal::has_magic(&payload) {
        loaded = unreal::load(file, unpacked);
    }
    match (loaded, loss) {
        (Ok(Some(loaded)), None) => Ok(loaded),
        // What the format says of a payload that stops short would mislead.
        (Ok(Some(loaded)), loss) => Ok(Loaded {
            loss,
            warnings: Vec::new(),
            ..loaded
        }),
        (_, Some(loss)) => Err(loss),
        (Err(error), None) => Err(error),
        (Ok(None), None) if is_bare_stream => Ok(stream::load(payload)),
        (Ok(None), None) => Err(diagnose::explain_content(file, &container, &payload)),
    }
}

/// The payload alone, and warnings about it. This also works on a container that holds no save.
pub fn unpack(file: &Span, needs: &Needs) -> Result<(Span, Vec<String>)> {
    limits::check_file(file.len() as u64)?;
    let loaded = match load_other(file, needs) {
        Some(loaded) => loaded?,
        None => match container::unpack(file, needs.size).transpose()? {
            Some(unpacked) => {
                let warnings = unpacked.container.unpacking_warnings();
                return Ok((unpacked.whole()?, warnings));
            }
            None if unreal::has_magic(file) => return Ok((file.clone(), Vec::new())),
            None => load(file, needs)?,
        },
    };
    match loaded.loss {
        Some(loss) => Err(loss),
        None => Ok((loaded.payload, Vec::new())),
    }
}

/// `payload` in the container of `original`, for content that does not open as a tree.
pub fn pack_unopened(original: &Span, payload: &Span, needs: &Needs) -> Option<Result<Span>> {
    // The size and checksum of such a system cover more than a container knows of.
    if diagnose::unsupported_system(original).is_some() {
        return None;
    }
    let unpacked = container::unpack(original, needs.size)?.ok()?;
    if unpacked.damage.is_some() {
        return None;
    }
    Some(pack_verified(&unpacked.container, payload))
}

fn pack_verified(container: &Container, payload: &Span) -> Result<Span> {
    let sizes = container.part_sizes(payload.len())?;
    let file = Span::payload(container.pack(payload.to_vec(), &Outside::default(), &sizes)?);
    if container.unpack_again(&file, 0, &sizes)? != *payload {
        bail!(Verification, "the written file unpacks to other data");
    }
    Ok(file)
}

/// The tree of a JSON document whose version has been checked.
pub fn import(document: Json) -> Result<Parsed> {
    let format = document.require("format")?;
    type Import = fn(Json) -> Result<Parsed>;
    let (own_keys, import): (&[&str], Import) = match &*format.string().unwrap_or_default() {
        "gvas" => (unreal::DOCUMENT_KEYS, unreal::import),
        "icarus" | "json" => (&["text"], json::import),
        "scimitar" => (&[], scimitar::import),
        "gamedata" => (&["layout"], gamedata::import),
        "oodle" => (&[], stream::import),
        "byml" => bail!(ReadOnly, "{}", byml::READ_ONLY),
        _ => {
            return Err(format
                .mismatch("gvas, icarus, json, scimitar, gamedata or oodle")
                .inside("format"));
        }
    };
    let common_keys = ["savelens", "format", "game", "warnings", "root"];
    document.allow_keys(&[&common_keys, own_keys].concat())?;
    import(document)
}

/// Bytes in a format's own keys of the document.
#[derive(Clone, Default)]
pub struct Base64(pub Vec<u8>);

impl Serialize for Base64 {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&codec::to_base64(&self.0))
    }
}

impl<'de> Deserialize<'de> for Base64 {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        codec::from_base64(&String::deserialize(from)?)
            .map(Self)
            .map_err(D::Error::custom)
    }
}
