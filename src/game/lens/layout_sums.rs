//! A lens's `checksums` and `mirrors`.

use crc::Algorithm;

use super::{
    layout::{integer_type, whole},
    limits,
    object::{self, Object},
};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    format::checksum::{Declared, DeclaredSums, Fold, Method, Offset},
};

const KINDS: [&str; 4] = ["sum", "xor", "crc", "hash"];
const PLACE_KEYS: [&str; 4] = ["from", "to", "at", "slots"];

pub fn read(lens: Object, is_big_endian: bool) -> Result<DeclaredSums> {
    let read_one = |json| read_checksum(json, is_big_endian);
    let mut all = lens.list("checksums", limits::CHECKSUMS, read_one)?;
    all.extend(lens.list("mirrors", limits::CHECKSUMS, |json| {
        read_place(Object::new(json, &PLACE_KEYS)?, Method::Copy)
    })?);
    Ok(DeclaredSums(all))
}

fn read_checksum(json: Json, is_big_endian: bool) -> Result<Declared> {
    json.members().map(drop)?;
    let mut kinds = KINDS.into_iter().filter(|kind| json.get(kind).is_some());
    let (Some(kind), None) = (kinds.next(), kinds.next()) else {
        bail!(
            InvalidValue,
            "a checksum has one of \"sum\", \"xor\", \"crc\" and \"hash\""
        );
    };
    let own_keys: &[&str] = match kind {
        "sum" => &["start", "finish", "modulo"],
        "xor" => &["start", "finish"],
        _ => &[],
    };
    let keys = [
        &[kind, "type", "skipsItself", "required"],
        &PLACE_KEYS[..],
        own_keys,
    ]
    .concat();
    let checksum = Object::new(json, &keys)?;
    let integer = |key| checksum.required(key, |json| integer_type(json, is_big_endian));
    let method = match kind {
        "hash" => {
            let only_bytes = |json| object::one_of(json, "type of a hash", ["bytes"].into_iter());
            checksum.optional("type", only_bytes)?;
            let hashes = ["md5", "sha1"].into_iter();
            match checksum.required(kind, |json| object::one_of(json, "hash", hashes))? {
                0 => Method::Md5,
                _ => Method::Sha1,
            }
        }
        "crc" => Method::crc(checksum.required(kind, read_crc)?, integer("type")?),
        _ => {
            let fold = Fold {
                word: integer(kind)?,
                is_xor: kind == "xor",
                start: checksum.optional("start", whole)?.unwrap_or(0),
                modulo: checksum.optional("modulo", read_modulo)?,
                minuend: checksum.optional("finish", read_finish)?,
            };
            Method::Fold(fold, integer("type")?)
        }
    };
    read_place(checksum, method)
}

fn read_place(entry: Object, method: Method) -> Result<Declared> {
    let mut slots = entry.list("slots", limits::SLOTS, object::size)?;
    if slots.is_empty() {
        slots.push(0);
    }
    let from = entry.optional("from", read_offset)?;
    let to = entry.optional("to", read_offset)?;
    if let (Some(Offset::InSlot(from)), Some(Offset::InSlot(to))) = (from, to)
        && from >= to
    {
        bail!(InvalidValue, "\"to\" must be greater than \"from\"");
    }
    Ok(Declared {
        method,
        from: from.unwrap_or(Offset::InSlot(0)),
        to: to.unwrap_or(Offset::BeforeEnd(0)),
        at: entry.required("at", read_offset)?,
        slots,
        skips_itself: entry.flag("skipsItself")?,
        is_required: entry.flag("required")?,
    })
}

/// A negative one counts from the payload's end.
fn read_offset(json: Json) -> Result<Offset> {
    match object::number(json) {
        Ok(number) if number < 0.0 && number.fract() == 0.0 => {
            Ok(Offset::BeforeEnd(-number as usize))
        }
        _ => object::size(json).map(Offset::InSlot),
    }
}

fn read_modulo(json: Json) -> Result<u64> {
    match whole(json)? {
        0 => Err(json.mismatch("a number above 0")),
        modulo => Ok(modulo),
    }
}

fn read_finish(json: Json) -> Result<u64> {
    match json.string().as_deref() {
        Ok("invert") => Ok(u64::MAX),
        Ok("negate") => Ok(0),
        _ => whole(json)
            .map_err(|_| json.mismatch("\"invert\", \"negate\" or the number to subtract from")),
    }
}

fn read_crc(json: Json) -> Result<Algorithm<u64>> {
    let crc = Object::new(json, &["width", "poly", "init", "reflect", "xorOut"])?;
    let width = crc.required("width", |json| match whole(json)? {
        width @ 1..=64 => Ok(width as u8),
        _ => Err(json.mismatch("a number of bits from 1 to 64")),
    })?;
    let bits = |json: Json| match whole(json)? {
        bits if bits <= u64::MAX >> (64 - width) => Ok(bits),
        _ => bail!(
            InvalidValue,
            "this has more than the {width} bits of the CRC"
        ),
    };
    let is_reflected = crc.flag("reflect")?;
    Ok(Algorithm {
        width,
        poly: crc.required("poly", bits)?,
        init: crc.optional("init", bits)?.unwrap_or(0),
        refin: is_reflected,
        refout: is_reflected,
        xorout: crc.optional("xorOut", bits)?.unwrap_or(0),
        check: 0,
        residue: 0,
    })
}
