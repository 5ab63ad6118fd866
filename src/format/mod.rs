//! Recognises a file and hands it to its format. Each format has its reader and writer side by side.

pub mod byml;
mod container;
mod diagnose;
pub mod gamedata;
pub mod json;
pub mod name_list;
pub mod salvage;
pub mod scimitar;
mod stream;
mod text;
mod unreal;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};
pub use text::is_text;

use crate::{
    bytes::{Error, Result, Span, bail, limits},
    codec::{self, json::Json},
    tree::{Exporter, Names, Node, Warning, Writer},
};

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

    /// How to open a written payload without packing it first, where the format has a way.
    fn payload_loader(&self) -> Option<fn(Span) -> Result<Loaded>> {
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

    /// What to tell the user before an edited file is saved.
    fn cautions(&self) -> Vec<String> {
        Vec::new()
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

type Recognise = fn(&[u8]) -> bool;
type Load = fn(&Span, &Needs) -> Result<Loaded>;

/// The formats other than Unreal's, which has no one magic and so is tried last.
const NOT_UNREAL: [(Recognise, Load); 4] = [
    (scimitar::recognises, |file, _| scimitar::load(file)),
    (gamedata::recognises, |file, _| gamedata::load(file)),
    (byml::recognises, |file, needs| {
        byml::load(file, &needs.dictionaries)
    }),
    (json::recognises, |file, _| json::load(file)),
];

enum Recognised {
    Whole(Load),
    Container(container::Unpacked),
}

fn recognise(file: &Span, needs: &Needs) -> Result<Recognised> {
    limits::check_file(file.len() as u64)?;
    match NOT_UNREAL.iter().find(|(recognises, _)| recognises(file)) {
        // Palworld starts with a size, which can spell any magic.
        Some(&(_, load)) if !container::palworld::is_certain(file) => Ok(Recognised::Whole(load)),
        _ => container::unpack(file, needs.size)
            .ok_or_else(|| diagnose::explain(file))?
            .map(Recognised::Container),
    }
}

pub fn load(file: &Span, needs: &Needs) -> Result<Loaded> {
    match recognise(file, needs)? {
        Recognised::Whole(load) => load(file, needs),
        Recognised::Container(unpacked) => load_unpacked(file, unpacked),
    }
}

fn load_unpacked(file: &Span, mut unpacked: container::Unpacked) -> Result<Loaded> {
    use container::Container;
    let loss = unpacked.damage.take();
    let is_save = unreal::find_magic(&unpacked.payload).is_some();
    let loaded = match (&unpacked.container, &loss) {
        (Container::None | Container::Dayton { .. }, _) => unreal::load(file, unpacked),
        _ if is_save => unreal::load(file, unpacked),
        (_, Some(loss)) => Err(loss.clone()),
        (Container::Oodle, _) => Ok(stream::load(unpacked.payload)),
        (container, _) => bail!(
            Unsupported,
            "this is a compressed Unreal archive ({}) whose content is not GVAS but a format of the game's own; it can still be unpacked",
            container.name()
        ),
    };
    Ok(Loaded {
        loss: loss.clone(),
        ..loaded.map_err(|error| loss.unwrap_or(error))?
    })
}

/// The payload alone. This also works on a container that holds no save.
pub fn unpack(file: &Span, needs: &Needs) -> Result<Span> {
    let (payload, loss) = match recognise(file, needs)? {
        Recognised::Whole(load) => load(file, needs).map(|loaded| (loaded.payload, loaded.loss))?,
        Recognised::Container(unpacked) => (unpacked.payload, unpacked.damage),
    };
    loss.map_or(Ok(payload), Err)
}

/// The tree of a JSON document whose version has been checked.
pub fn import(document: Json) -> Result<Parsed> {
    let format = document.require("format")?;
    type Import = fn(Json) -> Result<Parsed>;
    let (own_keys, import): (&[&str], Import) = match &*format.string().unwrap_or_default() {
        "gvas" => (&["container", "header", "dialect"], unreal::import),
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
    document.allow_keys(
        &[
            &["savelens", "format", "game", "warnings", "root"],
            own_keys,
        ]
        .concat(),
    )?;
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
