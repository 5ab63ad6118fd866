//! The types of a layout's fields, the mistakes that a lens can make in them, and the limits.

use savelens::{Code, Save};
use serde_json::{Value, json};

use super::described;
use crate::{join, support::*};

fn with_layouts(file: &[u8], layouts: Value) -> savelens::Result<Save> {
    let alphabet = json!({ "end": 255, "letters": { "1": "ABC", "0x10": ["PK", "P"] } });
    let decode = json!([{ "path": "", "as": "file" }]);
    let keys = json!({ "layouts": layouts, "decode": decode, "alphabets": { "own": alphabet } });
    described(file, keys)
}

fn laid_out(file: &[u8], fields: Value) -> savelens::Result<Save> {
    with_layouts(file, json!({ "file": fields }))
}

#[test]
fn each_type_reads_and_writes_its_own_bytes() {
    let own = json!({ "type": "text", "size": 4, "alphabet": "own" });
    let wide = json!({ "type": "text", "size": 6, "alphabet": "utf16be" });
    type Case = (Value, &'static [u8], Value, Value, &'static [u8]);
    let cases: [Case; 13] = [
        (
            json!({ "type": "u16be" }),
            &[1, 2],
            json!(258),
            json!(3),
            &[0, 3],
        ),
        (
            json!({ "type": "u24" }),
            &[1, 2, 255],
            json!(0xFF0201),
            json!(4),
            &[4, 0, 0],
        ),
        (
            json!({ "type": "i24be" }),
            &[255, 255, 254],
            json!(-2),
            json!(-256),
            &[255, 255, 0],
        ),
        (
            json!({ "type": "i64be" }),
            &[255; 8],
            json!("-1"),
            json!(1),
            &[0, 0, 0, 0, 0, 0, 0, 1],
        ),
        (
            json!({ "type": "f32be" }),
            &[0x3F, 0xC0, 0, 0],
            json!(1.5),
            json!(-2),
            &[0xC0, 0, 0, 0],
        ),
        (
            json!({ "type": "bool" }),
            &[1],
            json!(true),
            json!(false),
            &[0],
        ),
        (
            json!({ "type": "bcd", "size": 3 }),
            &[0, 0x21, 0x75],
            json!(2175),
            json!(120034),
            &[0x12, 0, 0x34],
        ),
        (
            json!({ "type": "bcdle", "size": 2 }),
            &[0x75, 0x21],
            json!(2175),
            json!(9),
            &[9, 0],
        ),
        (
            json!({ "type": "text", "size": 4 }),
            b"a\0zz",
            json!("a"),
            json!("éb"),
            &[0xC3, 0xA9, b'b', 0],
        ),
        (
            wide,
            &[0, 65, 0, 0, 0, 66],
            json!("A"),
            json!("é"),
            &[0, 0xE9, 0, 0, 0, 0],
        ),
        (
            own.clone(),
            &[3, 9, 255, 1],
            json!("C{0x9}"),
            json!("PKP"),
            &[16, 17, 255, 255],
        ),
        (
            own,
            &[1, 1, 1, 1],
            json!("AAAA"),
            json!("{0x20}B"),
            &[32, 2, 255, 255],
        ),
        (
            json!({ "type": "bytes", "size": "u16be" }),
            &[0, 1, 7],
            json!("Bw=="),
            json!("AQI="),
            &[0, 2, 1, 2],
        ),
    ];
    for (mut field, bytes, value, new, new_bytes) in cases {
        field["name"] = "It".into();
        let mut save = laid_out(bytes, json!([field])).unwrap();
        assert_eq!(get(&save, "/It"), value, "{field}");
        assert_eq!(save.check().unwrap().identical, Some(true), "{field}");
        save.set("/It", &new.to_string()).unwrap();
        assert_eq!(save.to_bytes().unwrap(), new_bytes, "{field}");
    }
}

#[test]
fn a_value_that_its_field_cannot_hold_is_refused() {
    let fields = json!([
        { "name": "Wide", "type": "i24" },
        { "name": "Money", "type": "bcd", "size": 1 },
        { "name": "Name", "type": "text", "size": 3, "alphabet": "own" },
        { "name": "Short", "type": "text", "size": 3, "maxLength": 1 },
        { "name": "Pair", "type": "u8", "count": 2 },
        { "name": "Key", "type": "bytes", "size": 1 },
        { "name": "Junk", "type": "bcd", "size": 1 },
    ]);
    let mut save = laid_out(&join![[0; 13], [0xFF]], fields).unwrap();
    for (path, value, cause) in [
        ("/Wide", "8388608", "-8388608 to 8388607"),
        ("/Money", "100", "0 to 99"),
        ("/Name", "\"ABC\"", "takes 4 bytes"),
        ("/Name", "\"Z\"", "no letter 'Z'"),
        ("/Short", "\"ab\"", "at most 1 letter"),
        ("/Pair", "[1]", "always has 2"),
        ("/Key", "\"AQI=\"", "always has 1 byte"),
        ("/Junk", "{\"raw\": \"AQI=\"}", "expected 1"),
    ] {
        refused(save.set(path, value), Code::InvalidValue, cause);
    }
    refused(
        save.insert("/Pair/-", None),
        Code::Unsupported,
        "nothing can be added",
    );
    assert_eq!(get(&save, "/Junk"), json!({ "raw": "/w==" }));
}

#[test]
fn what_is_stepped_over_is_kept() {
    let fields = json!([
        { "name": "Late", "type": "u8", "at": "0x6" },
        { "name": "Early", "type": "u16", "at": 2 },
    ]);
    let mut save = laid_out(&[1, 2, 3, 4, 5, 6, 7], fields).unwrap();
    let gaps = json!({ "$gap": "AQI=", "Early": 0x403, "$gap#2": "BQY=", "Late": 7 });
    assert_eq!(get(&save, ""), gaps);
    let other = described(&[1, 2, 3, 4, 5, 9, 7], json!({})).unwrap();
    let changes = save.diff(&other, 9).unwrap();
    assert!(
        changes.len() == 1 && changes[0].path.starts_with("/$gap#2/$u"),
        "{changes:?}"
    );
    save.set("/Early", "0").unwrap();
    assert_eq!(save.to_bytes().unwrap(), [1, 2, 0, 0, 5, 6, 7]);
    assert_eq!(
        savelens::write(save.to_json().unwrap().as_bytes()).unwrap(),
        [1, 2, 0, 0, 5, 6, 7]
    );

    let fields = json!([
        { "name": "List", "type": "u8", "count": "u8" },
        { "name": "Late", "type": "u8", "at": 4 },
        { "name": "Body", "type": "bytes" },
        { "type": "u8", "is": "0xFF" },
    ]);
    let mut save = laid_out(&[1, 8, 0, 0, 9, 5, 255], fields.clone()).unwrap();
    assert_eq!(
        (get(&save, "/Late"), get(&save, "/Body")),
        (json!(9), json!("BQ=="))
    );
    refused(
        save.insert("/List/-", None),
        Code::InvalidValue,
        "must keep its length",
    );
    for unfit in [[5, 8, 0, 0, 9, 5, 255], [1, 8, 0, 0, 9, 5, 254]] {
        let save = laid_out(&unfit, fields.clone()).unwrap();
        assert_eq!(save.check().unwrap().unfitted[0].count, 1);
        assert_eq!(save.bytes("").unwrap(), unfit);
    }
}

#[test]
fn the_lens_gives_the_byte_order_and_a_field_may_differ() {
    let fields =
        json!([{ "name": "A", "type": "u16", "count": "u16" }, { "name": "B", "type": "u16le" }]);
    let keys = json!({
        "endian": "big", "layouts": { "file": fields }, "decode": [{ "path": "", "as": "file" }],
    });
    let mut save = described(&[0, 1, 0, 2, 3, 0], keys).unwrap();
    assert_eq!(get(&save, ""), json!({ "A": [2], "B": 3 }));
    save.insert("/A/-", Some("5")).unwrap();
    assert_eq!(save.to_bytes().unwrap(), [0, 2, 0, 2, 0, 5, 3, 0]);
}

#[test]
fn a_mistake_is_reported_with_its_place() {
    for (fields, cause) in [
        (
            json!([{ "type": "u33" }]),
            "/layouts/file/0/type: the lens has a mistake: there is no type",
        ),
        (json!([{ "type": "u8", "size": 2 }]), "takes no size"),
        (json!([{ "type": "TEXT", "size": 2 }]), "mean \"text\""),
        (json!([{ "type": "text" }]), "size"),
        (
            json!([{ "type": "u8", "count": "Later" }]),
            "an earlier field",
        ),
        (
            json!([{ "name": "N", "type": "f32" }, { "type": "u8", "count": "N" }]),
            "one integer",
        ),
        (
            json!([{ "name": "A", "type": "u8" }, { "name": "A", "type": "u8" }]),
            "two fields",
        ),
        (
            json!([{ "type": "u32" }, { "type": "u8", "at": 2 }]),
            "reach to 0x4",
        ),
        (
            json!([{ "type": "bytes" }, { "type": "string" }]),
            "takes the rest",
        ),
        (json!([{ "type": "u8", "is": 256 }]), "0 to 255"),
        (json!([{ "type": "u8", "since": "B" }]), "no version"),
    ] {
        refused(laid_out(&[0], fields), Code::InvalidValue, cause);
    }
}

#[test]
fn no_lens_makes_reading_run_away() {
    let itself = json!([{ "name": "Again", "type": "file", "count": "u8" }]);
    refused(laid_out(&[0], itself), Code::Limit, "contains itself");
    refused(
        laid_out(&[0], json!(["file"])),
        Code::Limit,
        "contains itself",
    );
    let empty = json!({ "file": [{ "type": "none", "count": "u32" }], "none": [] });
    refused(
        with_layouts(&[255; 4], empty),
        Code::InvalidValue,
        "at least one byte",
    );
    let huge = json!([{ "type": "u64", "count": "0xFFFFFFFF" }]);
    refused(laid_out(&[0], huge), Code::Limit, "64 MiB");

    // Each of these has ten times the fields of the next, and none takes a byte.
    for (is_named, cause) in [(true, "may take no bytes"), (false, "20000 fields")] {
        let mut layouts = json!({ "file": ["l0"], "l12": [] });
        for level in 0..12 {
            let inner = format!("l{}", level + 1);
            let field = |index: usize| match is_named {
                true => json!({ "name": format!("F{index}"), "type": inner }),
                false => json!(inner),
            };
            layouts[format!("l{level}")] = (0..10).map(field).collect();
        }
        refused(with_layouts(&[0], layouts), Code::Limit, cause);
    }

    for ty in ["u8", "string", "properties"] {
        let save = laid_out(&[255; 12], json!([{ "type": ty, "count": "u64" }])).unwrap();
        assert_eq!(save.check().unwrap().unfitted[0].count, 1);
    }
    let slots = vec![0; 256];
    let checksum = json!({ "hash": "md5", "at": 0, "slots": slots });
    let many = json!({ "checksums": [checksum] });
    refused(
        described(&vec![0; 1 << 17], many),
        Code::Limit,
        "cover 33554432 bytes",
    );
}
