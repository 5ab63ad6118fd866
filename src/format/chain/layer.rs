//! One wrapper of a chain: how it is taken off, and how it is put back.

use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

use super::{documents, zip::Zip};
use crate::{
    bytes::{Put, Reader, Result, bail, hex},
    codec::{
        self, Deflated, lz_string,
        text::{self, Encoding, Form},
    },
    format::{
        Base64,
        checksum::Checksums,
        container::{Container, Outside, stream::Codec},
        is_text, json,
        markup::{ini, xml},
    },
};

const GZIP_FIXED_HEADER: usize = 10;
const ZLIB_HEADER: usize = 2;
const ZLIB_START: &[u8] = &[0x78];
/// A shorter run of letters is a word.
const SHORTEST_BASE64: usize = 8;

#[derive(Clone, Serialize, Deserialize)]
#[serde(
    rename_all = "kebab-case",
    rename_all_fields = "camelCase",
    deny_unknown_fields
)]
pub enum Layer {
    /// Bytes of the game's own, with the lengths and checksums that were found among them.
    Surround {
        prefix: Base64,
        suffix: Base64,
        checksums: Checksums,
    },
    /// NULs up to a fixed size.
    Padding {
        size: usize,
    },
    /// A digest in hex digits after the content.
    HexDigest {
        digest: Digest,
        is_upper_case: bool,
    },
    /// .NET's string: a count of bytes in groups of seven bits, lowest first, and then the bytes.
    Counted,
    /// Java's string: a count of bytes in 16 bits, highest first, and then the bytes.
    ShortCounted,
    /// So many counted strings of JSON in a row.
    Documents {
        count: usize,
    },
    /// Text other than JSON, which reads UTF-16 by itself.
    Utf16(Form),
    /// XML that declares this encoding or the Windows code page that extends it, and INI that is
    /// not UTF-8.
    Latin1,
    /// Base64 that is broken into lines of one width.
    Lines {
        width: NonZeroUsize,
        has_returns: bool,
    },
    Base64,
    LzString {
        pads_to_word: bool,
        /// The form for a URI has `-` for `/`, and no `=`.
        #[serde(default)]
        is_for_uri: bool,
    },
    /// Each byte as the UTF-8 of that code point, as RPG Maker MZ writes.
    BytesAsUtf8,
    /// The header has a time and perhaps a name, and is kept whole.
    Gzip {
        header: Base64,
    },
    Zlib {
        header: Base64,
    },
    Deflate,
    /// The whole zip as it was opened, since most of it is copied.
    Zip {
        file: Base64,
    },
    /// One of the containers of Unreal saves.
    Container(Container),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Digest {
    Crc32,
    Md5,
    Sha1,
}

impl Digest {
    /// The one that has so many hex digits.
    pub fn with_digits(digits: usize) -> Option<Self> {
        match digits {
            8 => Some(Self::Crc32),
            32 => Some(Self::Md5),
            40 => Some(Self::Sha1),
            _ => None,
        }
    }

    pub fn hex_of(self, bytes: &[u8]) -> String {
        let digest = match self {
            Self::Crc32 => codec::crc32_of(bytes).to_be_bytes().into(),
            Self::Md5 => codec::md5_digest(bytes),
            Self::Sha1 => codec::sha1_digest(bytes),
        };
        hex(&digest, "")
    }
}

/// A layer that was taken off the start of some bytes.
pub struct Peeled {
    pub layer: Layer,
    pub content: Vec<u8>,
    /// How many of the bytes it took, or why its content stops short.
    pub length: Result<usize>,
}

impl Peeled {
    pub fn whole(layer: Layer, content: Vec<u8>, length: usize) -> Option<Self> {
        Some(Self {
            layer,
            content,
            length: Ok(length),
        })
    }

    fn inflated(layer: Layer, form: Deflated, bytes: &[u8], most: usize) -> Self {
        let mut content = Vec::new();
        let length = codec::inflate_as(form, bytes, most, &mut content);
        Self {
            layer,
            content,
            length,
        }
    }
}

/// Takes one kind of layer off the start of some bytes. It makes about `most` bytes at most.
pub type Peel = fn(bytes: &[u8], most: usize) -> Option<Peeled>;

pub fn compressed(bytes: &[u8], most: usize) -> Option<Peeled> {
    let header = |length| Some(Base64(bytes.get(..length)?.into()));
    let (layer, form) = match Codec::announced(bytes)? {
        Codec::Zlib(window_bits) => {
            let header = header(ZLIB_HEADER)?;
            (Layer::Zlib { header }, Deflated::Zlib { window_bits })
        }
        _ => {
            let header = header(gzip_header_length(bytes).ok()?)?;
            (Layer::Gzip { header }, Deflated::Gzip)
        }
    };
    Some(Peeled::inflated(layer, form, bytes, most))
}

fn gzip_header_length(bytes: &[u8]) -> Result<usize> {
    const FLAGS_AT: usize = 3;
    const HAS_CRC: u8 = 2;
    const HAS_EXTRA: u8 = 4;
    const HAS_NAME: u8 = 8;
    const HAS_COMMENT: u8 = 16;
    let mut reader = Reader::new(bytes);
    let flags = reader.take(GZIP_FIXED_HEADER)?[FLAGS_AT];
    if flags & HAS_EXTRA != 0 {
        let length = reader.u16()?;
        reader.take(length.into())?;
    }
    for text in [HAS_NAME, HAS_COMMENT] {
        while flags & text != 0 && reader.u8()? != 0 {}
    }
    if flags & HAS_CRC != 0 {
        reader.u16()?;
    }
    Ok(reader.position())
}

pub fn bare_deflate(bytes: &[u8], most: usize) -> Option<Peeled> {
    Some(Peeled::inflated(
        Layer::Deflate,
        Deflated::Bare,
        bytes,
        most,
    ))
}

pub fn counted(bytes: &[u8], _most: usize) -> Option<Peeled> {
    let (content, length) = counted_string(bytes).filter(|(content, _)| !content.is_empty())?;
    Peeled::whole(Layer::Counted, content.into(), length)
}

pub fn short_counted(bytes: &[u8], _most: usize) -> Option<Peeled> {
    let (count, content) = bytes.split_first_chunk()?;
    if usize::from(u16::from_be_bytes(*count)) != content.len() {
        return None;
    }
    Peeled::whole(Layer::ShortCounted, content.into(), bytes.len())
}

/// The counted string that starts `bytes`, and its length with the count.
pub fn counted_string(bytes: &[u8]) -> Option<(&[u8], usize)> {
    const LONGEST_COUNT: usize = 5;
    let width = 1 + (bytes.iter().take(LONGEST_COUNT)).position(|byte| byte & 0x80 == 0)?;
    let groups = bytes[..width].iter().rev();
    let count = groups.fold(0_u64, |count, group| count << 7 | u64::from(group & 0x7F));
    let content = bytes[width..].get(..count.try_into().ok()?)?;
    Some((content, width + content.len()))
}

/// The base64 characters that start `bytes`, with their padding.
pub fn base64_run(bytes: &[u8]) -> &[u8] {
    let is_digit = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+/".contains(byte);
    let digits = bytes.iter().take_while(is_digit).count();
    let padding = bytes[digits..].iter().take_while(|&&byte| byte == b'=');
    &bytes[..digits + padding.count()]
}

pub fn lines(bytes: &[u8], _most: usize) -> Option<Peeled> {
    let width = base64_run(bytes).len();
    let has_returns = bytes.get(width) == Some(&b'\r');
    if width < SHORTEST_BASE64 || !bytes[width..].starts_with(line_break(has_returns)) {
        return None;
    }
    let (mut content, mut end) = (bytes[..width].to_vec(), width);
    while content.len().is_multiple_of(width)
        && let Some(rest) = bytes[end..].strip_prefix(line_break(has_returns))
        && let line @ [_, ..] = base64_run(rest)
        && line.len() <= width
    {
        content.put(line);
        end = bytes.len() - rest.len() + line.len();
    }
    if end == width {
        return None;
    }
    let width = NonZeroUsize::new(width)?;
    Peeled::whole(Layer::Lines { width, has_returns }, content, end)
}

fn line_break(has_returns: bool) -> &'static [u8] {
    if has_returns { b"\r\n" } else { b"\n" }
}

pub fn base64(bytes: &[u8], _most: usize) -> Option<Peeled> {
    let run = Some(base64_run(bytes)).filter(|run| run.len() >= SHORTEST_BASE64)?;
    let content = codec::from_base64(str::from_utf8(run).ok()?).ok()?;
    Peeled::whole(Layer::Base64, content, run.len())
}

pub fn lz_string(bytes: &[u8], most: usize) -> Option<Peeled> {
    /// A unit takes up to three bytes as UTF-8, and is held three times on the way there.
    const BYTES_A_UNIT: usize = 8;
    let is_digit = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-".contains(byte);
    let uri_run = &bytes[..bytes.iter().take_while(is_digit).count()];
    let usual_run = base64_run(bytes);
    let is_for_uri = uri_run.len() >= usual_run.len()
        && (uri_run.contains(&b'-') || !uri_run.len().is_multiple_of(4));
    let run = if is_for_uri { uri_run } else { usual_run };
    if run.len() < SHORTEST_BASE64 {
        return None;
    }
    let stream = lz_string::decompress(run, most / BYTES_A_UNIT)?;
    let wide: Vec<u8> = stream
        .units
        .into_iter()
        .flat_map(u16::to_le_bytes)
        .collect();
    let form = Form {
        encoding: Encoding::Utf16Le,
        bom: false,
    };
    // The length may fit both styles, and the form for a URI has only the later one.
    let pads_to_word = stream.pads_to_word && !is_for_uri;
    Peeled::whole(
        Layer::LzString {
            pads_to_word,
            is_for_uri,
        },
        form.decode(&wide).ok()?.into(),
        run.len(),
    )
}

/// The text up to any NUL.
pub fn utf16(bytes: &[u8], _most: usize) -> Option<Peeled> {
    let form = Some(Form::of(bytes)).filter(|form| form.encoding != Encoding::Utf8)?;
    let units = bytes.as_chunks().0.iter();
    let text = &bytes[..2 * units.take_while(|unit| **unit != [0, 0]).count()];
    let content = form.decode(Some(text).filter(|text| is_text(text))?).ok()?;
    if matches!(content.trim_ascii_start(), [b'{' | b'[', ..]) && json::recognises(text) {
        return None;
    }
    Peeled::whole(Layer::Utf16(form), content.into(), text.len())
}

pub fn latin1(bytes: &[u8], _most: usize) -> Option<Peeled> {
    if !is_text(bytes) || str::from_utf8(bytes).is_ok() {
        return None;
    }
    let content = text::from_latin1(bytes);
    let is_latin1 = match xml::declared_encoding(bytes) {
        Some(encoding) => matches!(&encoding[..], b"iso-8859-1" | b"windows-1252"),
        None => ini::may_be_in_code_page(bytes) && ini::recognises(&content),
    };
    if !is_latin1 {
        return None;
    }
    Peeled::whole(Layer::Latin1, content.into(), bytes.len())
}

pub fn bytes_as_utf8(bytes: &[u8], _most: usize) -> Option<Peeled> {
    // Only zlib is known to be written so.
    if !bytes.starts_with(ZLIB_START) || bytes.is_ascii() {
        return None;
    }
    Peeled::whole(Layer::BytesAsUtf8, text::to_latin1(bytes)?, bytes.len())
}

impl Layer {
    /// What `info` calls it.
    pub fn name(&self) -> String {
        let name = match self {
            Self::Surround { prefix, suffix, .. } => {
                return match (prefix.0.len(), suffix.0.len()) {
                    (0, after) => format!("tail {after}"),
                    (before, 0) => format!("prefix {before}"),
                    (before, after) => format!("prefix {before}, tail {after}"),
                };
            }
            Self::Container(container) => return container.name(),
            Self::Padding { .. } => "padding",
            Self::HexDigest { digest, .. } => match digest {
                Digest::Crc32 => "crc32",
                Digest::Md5 => "md5",
                Digest::Sha1 => "sha1",
            },
            Self::Counted | Self::Documents { .. } => "counted",
            Self::ShortCounted => "short-counted",
            Self::Latin1 => "latin-1",
            Self::Lines { .. } => "lines",
            Self::Utf16(_) => "utf-16",
            Self::Zip { .. } => "zip",
            Self::Base64 => "base64",
            Self::LzString { .. } => "lzstring",
            Self::BytesAsUtf8 => "bytes-as-utf-8",
            Self::Gzip { .. } => "gzip",
            Self::Zlib { .. } => "zlib",
            Self::Deflate => "deflate",
        };
        name.into()
    }

    /// Whether its own checksum shows that it is there.
    pub fn is_certain(&self) -> bool {
        matches!(self, Self::Gzip { .. } | Self::Zlib { .. })
    }

    /// Whether an edit may make a content that does not fit it.
    pub fn can_refuse(&self) -> bool {
        matches!(
            self,
            Self::Padding { .. } | Self::Documents { .. } | Self::ShortCounted | Self::Latin1
        )
    }

    /// `unwrapped` is the content of the layer that made `content`, whose length a prefix may hold.
    pub fn wrap(&self, content: &[u8], unwrapped: &[u8]) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Surround {
                prefix,
                suffix,
                checksums,
            } => {
                let mut bytes = [&prefix.0, content, &suffix.0].concat();
                checksums.apply(&mut bytes, prefix.0.len(), unwrapped)?;
                bytes
            }
            Self::Padding { size } => padded(content, *size)?,
            Self::HexDigest {
                digest,
                is_upper_case,
            } => {
                let mut digits = digest.hex_of(content);
                if *is_upper_case {
                    digits.make_ascii_uppercase();
                }
                [content, digits.as_bytes()].concat()
            }
            Self::Counted => with_count(content),
            Self::Documents { count } => documents::wrap(content, *count)?,
            Self::Utf16(form) => form.encode(content),
            Self::Zip { file } => Zip::read(&file.0)?.with_content(content)?,
            Self::Base64 => codec::to_base64(content).into(),
            Self::Lines { width, has_returns } => {
                Vec::from_iter(content.chunks(width.get())).join(line_break(*has_returns))
            }
            Self::LzString {
                pads_to_word,
                is_for_uri,
            } => {
                let text = lz_string::compress(&text::utf16_units(content), *pads_to_word);
                if *is_for_uri {
                    lz_string::for_uri(text)
                } else {
                    text
                }
            }
            Self::BytesAsUtf8 => text::from_latin1(content).into(),
            Self::Latin1 => match text::to_latin1(content) {
                Some(bytes) => bytes,
                None => bail!(InvalidValue, "the text has a letter that Latin-1 lacks"),
            },
            Self::ShortCounted => match u16::try_from(content.len()) {
                Ok(count) => [&count.to_be_bytes(), content].concat(),
                Err(_) => bail!(Limit, "this file's count has room for {} bytes", u16::MAX),
            },
            Self::Gzip { header } => {
                let stream = codec::deflate_as(Deflated::Gzip, content);
                [&header.0, &stream[GZIP_FIXED_HEADER..]].concat()
            }
            Self::Zlib { header } => {
                let Some(Codec::Zlib(window_bits)) = Codec::announced(&header.0) else {
                    bail!(InvalidValue, "that is no header of zlib");
                };
                let stream = codec::deflate_as(Deflated::Zlib { window_bits }, content);
                [&header.0, &stream[ZLIB_HEADER..]].concat()
            }
            Self::Deflate => codec::deflate_as(Deflated::Bare, content),
            Self::Container(container) => {
                let sizes = container.part_sizes(content.len())?;
                container.pack(content.into(), &Outside::default(), &sizes)?
            }
        })
    }
}

/// One NUL always stays, since a game may read up to it.
fn padded(content: &[u8], size: usize) -> Result<Vec<u8>> {
    crate::limits::check_file(size as u64)?;
    if content.len() >= size {
        bail!(
            Limit,
            "the data would take {} bytes, and this file has a fixed size, with room for {}",
            content.len(),
            size.saturating_sub(1)
        );
    }
    let mut bytes = content.to_vec();
    bytes.resize(size, 0);
    Ok(bytes)
}

pub fn with_count(content: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut count = content.len();
    while count >= 0x80 {
        bytes.push(count as u8 | 0x80);
        count >>= 7;
    }
    bytes.push(count as u8);
    bytes.put(content);
    bytes
}
