//! Recognises a file and hands it to its format. `table` lists the formats and wrappers, and each
//! format's folder has its reader and writer side by side.
//!
//! ```text
//! file -> a container or a chain of wrappers, if any -> payload -> format -> tree
//! ```

pub mod byml;
mod chain;
pub mod checksum;
mod container;
mod diagnose;
pub mod gamedata;
mod guards;
pub mod json;
pub mod layout;
mod markup;
pub mod name_list;
mod nbt;
mod nrbf;
mod raw;
pub mod salvage;
pub mod scimitar;
mod serialiser;
mod stream;
mod table;
mod text;
pub mod unreal;

pub use guards::PendingEdit;
pub use raw::UNKNOWN_LAYOUT;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};
pub use table::{FormatRow, GAMEDATA, GVAS, ICARUS, SCIMITAR};
pub use text::is_text;
pub use unreal::Reading;

use self::{
    container::{Container, Outside, Unpacked},
    table::{FORMATS, RECOGNISERS, Recogniser},
};
use crate::{
    bytes::{Code, Error, Result, Span, bail, limits},
    codec::{self, json::Json},
    tree::{Exporter, Names, Node, Place, Warning, Writer},
};

pub type WritePayload<'a> = dyn Fn() -> Result<Vec<u8>> + 'a;

/// What it takes, beyond the tree, to write one file back.
pub trait Format {
    /// The id of its row.
    fn id(&self) -> &'static str;

    fn row(&self) -> &'static FormatRow {
        table::row(self.id()).expect("every format has a row in the table")
    }

    fn container(&self) -> String;

    fn write_payload(&self, root: &Node, out: &mut Writer) -> Result<()> {
        out.node(root)
    }

    /// The whole file, around the payload that was written from `root`.
    fn pack(&self, root: &Node, payload: Vec<u8>) -> Result<Vec<u8>>;

    /// Refuses a tree that a file of fixed size has no room for.
    fn check_fits(&self, _root: &Node) -> Result<()> {
        Ok(())
    }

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
    /// Whether to open the file as bytes, whatever it is.
    pub as_bytes: bool,
}

pub fn load(file: &Span, needs: &Needs) -> Result<Loaded> {
    limits::check_file(file.len() as u64)?;
    if needs.as_bytes {
        return Ok(chain::load_as_bytes(file, needs));
    }
    load_by_table(file, needs).or_else(|error| match error.code() {
        Code::Limit | Code::Document | Code::NeedsCompanion => Err(error),
        _ => chain::load(file).unwrap_or(Err(error)),
    })
}

fn load_by_table(file: &Span, needs: &Needs) -> Result<Loaded> {
    for recogniser in RECOGNISERS {
        let (name, loaded) = match recogniser {
            Recogniser::Format(row) => (row.id, (row.read)(file, needs)),
            Recogniser::Wrapper(name, unpack) => {
                let unpacked = unpack(file, needs);
                (
                    *name,
                    unpacked.map(|unpacked| load_wrapped(file, unpacked?)),
                )
            }
            Recogniser::Refusal(refuse) => match refuse(file) {
                Some(refusal) => return Err(refusal),
                None => continue,
            },
        };
        if let Some(loaded) = loaded {
            return loaded.map_err(|error| error.in_format(name));
        }
    }
    Err(diagnose::explain(file))
}

fn load_wrapped(file: &Span, unpacked: Unpacked) -> Result<Loaded> {
    let loaded = FORMATS.iter().find_map(|row| (row.read_wrapped)(&unpacked));
    match (loaded, unpacked.damage) {
        (Some(loaded), None) => loaded,
        // What the format says of a payload that stops short would mislead.
        (Some(Ok(loaded)), loss) => Ok(Loaded {
            loss,
            warnings: Vec::new(),
            ..loaded
        }),
        (_, Some(loss)) => Err(loss),
        (None, None) => {
            let container = unpacked.container.name();
            Err(diagnose::explain_content(
                file,
                &container,
                &unpacked.payload,
            ))
        }
    }
}

/// The payload alone, and warnings about it. This also works on a wrapper that holds no save.
pub fn unpack(file: &Span, needs: &Needs) -> Result<(Span, Vec<String>)> {
    limits::check_file(file.len() as u64)?;
    let whole = |loaded: Loaded| match loaded.loss {
        Some(loss) => Err(loss),
        None => {
            let root = loaded.parsed.root.open()?.value;
            let rest = root
                .children()
                .and_then(|fields| fields.named(salvage::REST));
            let warning =
                rest.map(|_| "the save is damaged, and its payload may stop short".into());
            Ok((loaded.payload, Vec::from_iter(warning)))
        }
    };
    if needs.as_bytes {
        return whole(load(file, needs)?);
    }
    // Where a chain opens the file, its document is the payload.
    let or_by_chain = |otherwise| match chain::load(file) {
        Some(Ok(loaded)) => whole(loaded),
        _ => otherwise,
    };
    for recogniser in RECOGNISERS {
        match recogniser {
            // Such a file is its own payload, even if its header cannot be read.
            Recogniser::Format(row) if **row == GVAS && unreal::has_magic(file) => {
                return Ok((file.clone(), Vec::new()));
            }
            Recogniser::Format(row) => {
                if let Some(loaded) = (row.read)(file, needs) {
                    return loaded.map_or_else(|error| or_by_chain(Err(error)), whole);
                }
            }
            Recogniser::Wrapper(_, unpack) => {
                let Some(unpacked) = unpack(file, needs) else {
                    continue;
                };
                let unpacked = unpacked?;
                let is_stream = matches!(unpacked.container, Container::Stream(_));
                let is_unreals = !is_stream || unreal::is_likely(&unpacked.payload);
                let warnings = unpacked.container.unpacking_warnings();
                let outcome = unpacked.whole().map(|payload| (payload, warnings));
                return if is_unreals {
                    outcome
                } else {
                    or_by_chain(outcome)
                };
            }
            Recogniser::Refusal(_) => {}
        }
    }
    whole(load(file, needs)?)
}

/// `payload` in the wrapper of `original`, for content that does not open as a tree.
pub fn pack_unopened(original: &Span, payload: &Span, needs: &Needs) -> Option<Result<Span>> {
    let unpacked = whole_container(original, needs)?;
    Some(pack_verified(&unpacked.container, payload))
}

/// The container that a file is in, if it is undamaged and can be written again.
fn whole_container(file: &Span, needs: &Needs) -> Option<Unpacked> {
    for recogniser in RECOGNISERS {
        match recogniser {
            // The size and checksum of such a save cover more than a container knows of.
            Recogniser::Refusal(refuse) if refuse(file).is_some() => return None,
            Recogniser::Wrapper(_, unpack) => {
                if let Some(unpacked) = unpack(file, needs) {
                    return unpacked.ok().filter(|unpacked| unpacked.damage.is_none());
                }
            }
            _ => {}
        }
    }
    None
}

/// What to tell the user of bytes that a game adds, such as "4 bytes after the data".
fn caution_of_doubt(doubt: &str) -> String {
    format!(
        "The game adds {doubt}, which may hold a size or a checksum that was not recognised. They \
         are written back unchanged, so the game might reject an edited save. Keep the original."
    )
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
    let Some(row) = table::row(&format.string().unwrap_or_default()) else {
        let ids = FORMATS.map(|row| row.id).join(", ");
        return Err(format.mismatch(&format!("one of {ids}")).inside("format"));
    };
    let common_keys = ["savelens", "format", "game", "warnings", "root", chain::KEY];
    document.allow_keys(&[&common_keys, row.document_keys].concat())?;
    chain::import(document, (row.import)(document)?)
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
