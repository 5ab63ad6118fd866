//! The table of file formats and wrappers. Nothing outside this folder compares format ids: it asks
//! a save's row.
//!
//! | To add | Write |
//! |---|---|
//! | A format | A [`FormatRow`], and its place in [`RECOGNISERS`] |
//! | A format that may lie in wrappers | Its `read_start` and `signatures` |
//! | An encoding or a compression | A variant of `chain`'s `Layer` |
//! | One game's container | A variant of `Container`, and its place in [`RECOGNISERS`] |
//! | Something that a byte array may hold | An entry of [`ARRAY_DECODERS`] |
//! | Bytes that a lens's layouts may decode | The row's `byte_array` |
//! | A file that is known, and is not read | A `Refusal` in [`RECOGNISERS`] |

use super::{
    Loaded, Needs, Parsed, Reading, byml, chain,
    container::{
        self, Unpacked, bare_oodle, blocks, gothic, palworld, return_to_moria, state_of_decay_2,
    },
    diagnose, gamedata,
    guards::{self, Guards},
    json,
    layout::ByteArray,
    markup::{ini, xml},
    nbt, nrbf, raw, scimitar, stream,
    unreal::{self, ArrayDecoder},
};
use crate::{
    bytes::{Error, Result, Span, bail},
    codec::json::Json,
    tree::Node,
};

/// `None` means that the bytes are something else, and an error that they are this and are damaged.
type Attempt<T> = Option<Result<T>>;

/// All that is known of a format before a file of it is open.
pub struct FormatRow {
    /// What `info` and documents call it.
    pub id: &'static str,
    /// Recognises and reads a file that is in no wrapper.
    pub(super) read: fn(&Span, &Needs) -> Attempt<Loaded>,
    /// The same for what one of Unreal's containers unpacked to.
    pub(super) read_wrapped: fn(&Unpacked) -> Attempt<Loaded>,
    /// Reads the document that starts some bytes inside a chain of wrappers, and gives its length.
    pub(super) read_start: fn(&Span) -> Attempt<(Loaded, usize)>,
    /// What such a document may start with, by which it is found after a prefix.
    pub(super) signatures: &'static [&'static [u8]],
    /// The keys of the JSON document that are this format's own.
    pub(super) document_keys: &'static [&'static str],
    pub(super) import: fn(Json) -> Result<Parsed>,
    pub guards: Guards,
    /// The other ways to read a value whose type the file leaves open.
    pub readings: fn(&Node) -> Result<Vec<Reading>>,
    /// The bytes of a node, if a lens's layouts may decode them.
    pub(super) byte_array: fn(&Node) -> Option<ByteArray>,
    /// Whether a GameDataList can describe its values.
    pub takes_game_data_list: bool,
}

impl PartialEq for FormatRow {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// The defaults of a row.
const PLAIN: FormatRow = FormatRow {
    id: "",
    read: |_, _| None,
    read_wrapped: |_| None,
    read_start: |_| None,
    signatures: &[],
    document_keys: &[],
    import: |_| bail!(ReadOnly, "this format is never written"),
    guards: Guards::NONE,
    readings: |_| Ok(Vec::new()),
    byte_array: |_| None,
    takes_game_data_list: false,
};

/// Unreal Engine's property lists.
pub static GVAS: FormatRow = FormatRow {
    id: "gvas",
    read: |file, _| {
        // A picture or an archive may have a save inside it.
        if diagnose::is_other_kind(file) && !unreal::is_whole_save(file) {
            return None;
        }
        unreal::load(&Unpacked::plain(file)).transpose()
    },
    read_wrapped: |unpacked| {
        // Any data can be a bare Oodle stream, so it holds a save only if that has the magic.
        if stream::is_bare(unpacked) && !unreal::has_magic(&unpacked.payload) {
            return None;
        }
        unreal::load(unpacked).transpose()
    },
    read_start: |bytes| {
        if !bytes.starts_with(unreal::MAGIC) {
            return None;
        }
        let loaded = unreal::load(&Unpacked::plain(bytes)).transpose()?;
        Some(loaded.map(|loaded| (loaded, bytes.len())))
    },
    document_keys: unreal::DOCUMENT_KEYS,
    import: unreal::import,
    byte_array: |node| unreal::byte_array(node).or_else(|| ByteArray::of_blob(node)),
    readings: unreal::readings,
    ..PLAIN
};

/// Any JSON text.
pub static JSON: FormatRow = FormatRow {
    id: "json",
    read: |file, _| json::recognises(file).then(|| json::load(file)),
    read_start: chain::read_json_start,
    signatures: &[b"{"],
    guards: Guards {
        raw_edit: json::odin::check_references,
        ..Guards::NONE
    },
    document_keys: &["text"],
    import: json::import,
    ..PLAIN
};

/// For Icarus: JSON with Unreal's property lists in it. The reader of [`JSON`] tells the two apart,
/// so that the text is parsed once.
pub static ICARUS: FormatRow = FormatRow {
    id: "icarus",
    document_keys: &["text"],
    import: json::import,
    byte_array: unreal::byte_array,
    readings: unreal::readings,
    ..PLAIN
};

/// For Assassin's Creed Brotherhood.
pub static SCIMITAR: FormatRow = FormatRow {
    id: "scimitar",
    read: |file, _| scimitar::recognises(file).then(|| scimitar::load(file)),
    import: scimitar::import,
    guards: guards::SCIMITAR,
    ..PLAIN
};

/// For Tears of the Kingdom.
pub static GAMEDATA: FormatRow = FormatRow {
    id: "gamedata",
    read: |file, _| gamedata::recognises(file).then(|| gamedata::load(file)),
    document_keys: &["layout"],
    import: gamedata::import,
    guards: guards::GAMEDATA,
    takes_game_data_list: true,
    ..PLAIN
};

/// Nintendo's binary YAML, in which Tears of the Kingdom has its GameDataList.
pub static BYML: FormatRow = FormatRow {
    id: "byml",
    read: |file, needs| byml::recognises(file).then(|| byml::load(file, &needs.dictionaries)),
    import: |_| bail!(ReadOnly, "{}", byml::READ_ONLY),
    ..PLAIN
};

/// Any XML.
pub static XML: FormatRow = FormatRow {
    id: "xml",
    read: |file, _| xml::SERIALISER.load(file),
    read_start: |bytes| xml::SERIALISER.load_start(bytes),
    signatures: &[b"<?xml"],
    import: |document| xml::SERIALISER.import_document(document),
    ..PLAIN
};

/// Lines of `key=value`.
pub static INI: FormatRow = FormatRow {
    id: "ini",
    read: |file, _| ini::SERIALISER.load(file),
    read_start: |bytes| ini::SERIALISER.load_start(bytes),
    import: |document| ini::SERIALISER.import_document(document),
    guards: Guards {
        draft: ini::check_draft,
        ..Guards::NONE
    },
    ..PLAIN
};

/// A compound with an empty name.
const NBT_ROOT: &[u8] = &[10, 0, 0];

/// For Minecraft's Java edition.
pub static NBT: FormatRow = FormatRow {
    id: "nbt",
    read: |file, _| nbt::JAVA.load(file),
    read_start: |bytes| nbt::JAVA.load_start(bytes),
    signatures: &[NBT_ROOT],
    import: |document| nbt::JAVA.import_document(document),
    ..PLAIN
};

/// For Minecraft's Bedrock edition.
pub static NBT_LE: FormatRow = FormatRow {
    id: "nbt-le",
    read: |file, _| nbt::BEDROCK.load(file),
    read_start: |bytes| nbt::BEDROCK.load_start(bytes),
    signatures: &[NBT_ROOT],
    import: |document| nbt::BEDROCK.import_document(document),
    ..PLAIN
};

/// .NET's BinaryFormatter.
pub static NRBF: FormatRow = FormatRow {
    id: "nrbf",
    read: |file, _| nrbf::SERIALISER.load(file),
    read_start: |bytes| nrbf::SERIALISER.load_start(bytes),
    signatures: &[nrbf::HEADER],
    guards: Guards {
        edit: nrbf::check_edit,
        ..Guards::NONE
    },
    import: |document| nrbf::SERIALISER.import_document(document),
    ..PLAIN
};

/// A bare Oodle stream that holds no save.
pub static OODLE: FormatRow = FormatRow {
    id: "oodle",
    read_wrapped: |unpacked| {
        let is_whole = stream::is_bare(unpacked) && unpacked.damage.is_none();
        is_whole.then(|| Ok(stream::load(unpacked.payload.clone())))
    },
    import: stream::import,
    byte_array: raw::byte_array,
    ..PLAIN
};

/// Any file, where that is asked for.
pub static BYTES: FormatRow = FormatRow {
    id: raw::ID,
    import: raw::import,
    byte_array: raw::byte_array,
    ..PLAIN
};

/// In the order in which they are tried on a wrapper's content.
pub(super) static FORMATS: [&FormatRow; 13] = [
    &GVAS, &ICARUS, &JSON, &SCIMITAR, &GAMEDATA, &BYML, &NRBF, &XML, &INI, &NBT, &NBT_LE, &OODLE,
    &BYTES,
];

pub(super) enum Recogniser {
    Format(&'static FormatRow),
    /// With what an error calls it.
    Wrapper(&'static str, fn(&Span, &Needs) -> Attempt<Unpacked>),
    /// A kind of save that is named and not opened. `unpack` goes past it.
    Refusal(fn(&[u8]) -> Option<Error>),
}

/// The first that takes a file has it, so the surer signs come first.
pub(super) static RECOGNISERS: &[Recogniser] = &[
    // For Palworld, whose header starts with a size that can spell any magic.
    Recogniser::Wrapper("palworld", |file, _| palworld::unpack_if_certain(file)),
    Recogniser::Format(&SCIMITAR),
    Recogniser::Format(&GAMEDATA),
    Recogniser::Format(&BYML),
    Recogniser::Format(&NRBF),
    // These take only a file that they can read to its end.
    Recogniser::Format(&XML),
    Recogniser::Format(&INI),
    Recogniser::Format(&NBT),
    Recogniser::Format(&NBT_LE),
    Recogniser::Format(&JSON),
    Recogniser::Refusal(diagnose::unsupported_system),
    Recogniser::Wrapper("state-of-decay-2", |file, _| state_of_decay_2::unpack(file)),
    Recogniser::Wrapper("gothic", |file, _| gothic::unpack(file)),
    Recogniser::Wrapper("return-to-moria", |file, _| return_to_moria::unpack(file)),
    // The next two are for Manor Lords.
    Recogniser::Wrapper("oodle", |file, needs| bare_oodle::unpack(file, needs.size)),
    Recogniser::Wrapper("oodle-blocks", |file, _| blocks::unpack(file)),
    // For Palworld again: a later part of a world, or an unknown mode.
    Recogniser::Wrapper("palworld", |file, _| palworld::unpack(file)),
    Recogniser::Wrapper("archive", |file, _| container::refuse_big_endian(file)),
    Recogniser::Wrapper("compressed", |file, _| container::anywhere(file)),
    // It has no one magic.
    Recogniser::Format(&GVAS),
];

/// What a byte array of [`GVAS`] or [`ICARUS`] may hold, compressed or not. The first that fits
/// gives the array its children.
pub(super) const ARRAY_DECODERS: [ArrayDecoder; 2] = [unreal::DATABASE, unreal::INNER_SAVE];

pub(super) fn row(id: &str) -> Option<&'static FormatRow> {
    FORMATS.into_iter().find(|row| row.id == id)
}
