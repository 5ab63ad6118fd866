//! XML, INI and NBT saves. What is written is checked as text, and with other readers.

use savelens::{Code, Edit, Save};
use serde_json::{Value, json};

use crate::support::*;

const XML: &str = "serialisers/farm.xml";
const INI: &str = "serialisers/slot.ini";
const NBT: [&str; 2] = ["serialisers/java.nbt", "serialisers/bedrock.nbt"];

/// Asserts that an edit changes `old` into `new` in a fixture's text, and nothing else.
#[track_caller]
fn assert_splices(name: &str, edit: Edit, old: &str, new: &str) {
    let mut save = open(name);
    save.apply(&[edit]).unwrap();
    let before = String::from_utf8(fixture(name)).unwrap();
    let after = String::from_utf8(save.to_bytes().unwrap()).unwrap();
    assert_eq!(before.matches(old).count(), 1, "{old}");
    assert_eq!(after, before.replace(old, new));
    if name == XML {
        let options = roxmltree::ParsingOptions {
            allow_dtd: true,
            ..Default::default()
        };
        roxmltree::Document::parse_with_options(&after, options).unwrap();
    }
}

#[test]
fn xml_reads_as_values() {
    let save = open(XML);
    assert_eq!(save.info().format, "xml");
    assert_eq!(
        get(&save, "/Farm"),
        json!({
            "@xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
            "Name": "Reed & Rye!", "Gold": 1250, "Volume": 0.8, "Married": false,
            "Version": "1.7.027", "Seed": "9007199254740993", "Note": "a < b", "Spouse": "",
            "Items": {
                "Item": { "@xsi:type": "Tool", "@level": 2, "$text": "Hoe" },
                "Item#2": { "@id": 7, "Name": "Rope", "Count": 3 },
                "Item#3": { "@id": 9 },
            },
            "Diary": { "b": "all" },
        })
    );
    assert_eq!(get(&save, "/Farm/Items/[Name=Rope]/Count"), 3);
}

#[test]
fn a_value_set_in_xml_changes_only_its_own_text() {
    for (path, value, old, new) in [
        ("Gold", "5", ">1250<", ">5<"),
        ("Volume", "1", "0.80", "1.00"),
        ("Volume", "0.125", "0.80", "0.125"),
        ("Married", "true", "False", "True"),
        (
            "Name",
            r#""<a> & \"b\"""#,
            "Reed &amp; Rye&#x21;",
            "&lt;a&gt; &amp; \"b\"",
        ),
        ("Name", r#""123""#, "Reed &amp; Rye&#x21;", "123"),
        ("Name", r#"" ""#, "Reed &amp; Rye&#x21;", "&#32;"),
        ("Spouse", r#""Ash""#, "<Spouse />", "<Spouse>Ash</Spouse>"),
        (
            "Spouse",
            r#"{"Age": 30}"#,
            "<Spouse />",
            "<Spouse><Age>30</Age></Spouse>",
        ),
        (
            "Items/Item/@xsi:type",
            r#""it's\n""#,
            "'Tool'",
            "'it&apos;s&#10;'",
        ),
        ("Items/Item/$text", r#""""#, ">Hoe<", "><"),
    ] {
        assert_splices(
            XML,
            Edit::replace_json(format!("/Farm/{path}"), value),
            old,
            new,
        );
    }
}

#[test]
fn xml_takes_and_loses_elements_and_attributes() {
    let last = "<Item id=\"9\"/>";
    for (edit, old, new) in [
        (
            Edit::add("/Farm/Items/Item#4", r#"{"Name": "Net", "@id": 1}"#),
            last,
            "<Item id=\"9\"/>\r\n    <Item id=\"1\"><Name>Net</Name></Item>",
        ),
        (
            Edit::add("/Farm/Items/Item#2/@new", "true"),
            "id=\"7\"",
            "id=\"7\" new=\"true\"",
        ),
        (
            Edit::add("/Farm/Items/Item#3/Count", "2"),
            last,
            "<Item id=\"9\"><Count>2</Count></Item>",
        ),
        (Edit::remove("/Farm/Gold"), "\r\n  <Gold>1250</Gold>", ""),
        (Edit::remove("/Farm/Items/Item#3/@id"), last, "<Item/>"),
    ] {
        assert_splices(XML, edit, old, new);
    }
    let mut save = open(XML);
    save.duplicate("/Farm/Items/Item#2").unwrap();
    assert_eq!(
        get(&reopen(&save), "/Farm/Items/Item#4"),
        get(&save, "/Farm/Items/Item#2")
    );
    save.apply(&[Edit::remove("/Farm/Items/*")]).unwrap();
    assert_eq!(get(&reopen(&save), "/Farm/Items"), "");
}

#[test]
fn text_in_place_of_children_takes_none_of_their_white_space() {
    let mut save = Save::open("<a>\n <b>\n  <c/>\n </b>\n <d id='1'>\n </d>\n</a>").unwrap();
    save.remove("/a/b/c").unwrap();
    save.set("/a/b", r#""x""#).unwrap();
    save.apply(&[Edit::add("/a/d/$text", "5")]).unwrap();
    let written = save.to_bytes().unwrap();
    assert_eq!(written, b"<a>\n <b>x</b>\n <d id='1'>5</d>\n</a>");
}

#[test]
fn what_follows_a_large_element_is_read() {
    let large = format!("<List>{}</List >\u{FEFF}", "<a><b>1</b></a>".repeat(400));
    let text = format!("\u{FEFF}<Save><In>{large}{large}<Gold>5</Gold></In><End>6</End></Save>");
    let mut save = Save::open(&text[..]).unwrap();
    assert_eq!(get(&save, "/Save/In/List#2/a#400/b"), 1);
    save.set("/Save/In/Gold", "7").unwrap();
    save.set("/Save/End", "8").unwrap();
    let expected = text.replace(">5<", ">7<").replace(">6<", ">8<");
    assert!(save.to_bytes().unwrap() == expected.as_bytes());
}

#[test]
fn what_text_cannot_hold_is_refused() {
    for (name, edit, cause) in [
        (XML, Edit::replace("/Farm/Gold", "much"), "a number"),
        (XML, Edit::replace("/Farm/Married", 2.0), "true or false"),
        (XML, Edit::replace("/Farm/Items", 2.0), "an object"),
        (XML, Edit::replace("/Farm/Name", "\u{1}"), "cannot hold"),
        (XML, Edit::add("/Farm/a b", "1"), "cannot be a name"),
        (INI, Edit::replace("/General/Name", "a\nb"), "line break"),
        (INI, Edit::replace("/General/Name", "a\"b"), "in quotes"),
        (INI, Edit::replace("/map/scale", "x "), "space"),
        (INI, Edit::add("/General/a=b", "1"), "cannot be the name"),
        (INI, Edit::add("/Gold", "1"), "goes in a section"),
        (INI, Edit::remove("/*"), "must keep"),
    ] {
        refused(open(name).apply(&[edit]), Code::InvalidValue, cause);
    }
    for edit in [
        Edit::add("/Other", "1"),
        Edit::remove("/Farm"),
        Edit::remove("/Farm/Diary/b"),
    ] {
        refused(
            open(XML).apply(&[edit]),
            Code::Unsupported,
            "nothing can be added",
        );
    }
    refused(
        open(NBT[0]).remove("/Data"),
        Code::InvalidValue,
        "must start",
    );
}

#[test]
fn ini_reads_and_is_edited_in_its_own_style() {
    assert_eq!(
        get(&open(INI), ""),
        json!({
            "General": { "Name": "Wren", "Gold": 68.0 },
            "map": { "": 1, "3": "north,cave,", "3#2": "again", "scale": "X3F000000", "empty": "" },
            "none": {},
        })
    );
    for (edit, old, new) in [
        (
            Edit::replace("/General/Gold", 9999.0),
            "68.000000",
            "9999.000000",
        ),
        (Edit::replace("/map/3", "a=b"), "north,cave,", "a=b"),
        (Edit::replace("/map/", 2.0), "\n=1", "\n=2"),
        (
            Edit::add("/General/Love", "1"),
            "000\"",
            "000\"\r\nLove=\"1\"",
        ),
        (
            Edit::add("/new", r#"{"a": 1}"#),
            "[none]",
            "[none]\r\n[new]\r\na=1",
        ),
        (Edit::remove("/map/scale"), "scale=X3F000000\r\n", ""),
    ] {
        assert_splices(INI, edit, old, new);
    }
}

#[test]
fn an_ini_file_that_opens_is_still_one_after_any_edit() {
    let keys: String = (0..9).map(|key| format!("k{key}=1\n")).collect();
    let mut save = Save::open(format!("[a]\na stray line\n{keys}")).unwrap();
    refused(save.remove("/a/k8"), Code::InvalidValue, "must keep");
    // Where a control character lies must not decide, since an edit moves it.
    for value in ["1".into(), "12".into(), "1".repeat(5000)] {
        assert!(Save::open(format!("[a]\n{keys}k={value}\n;\x01")).is_err());
    }
}

#[test]
fn nbt_reads_alike_in_both_byte_orders() {
    for (name, format) in NBT.into_iter().zip(["nbt", "nbt-le"]) {
        let save = open(name);
        assert_eq!(save.info().format, format);
        assert_eq!(
            get(&save, "/Data"),
            json!({
                "LevelName": "Isle 🌴", "XpTotal": 1250, "Air": 300, "Seed": "-9007199254740993",
                "Health": 19.5, "Pos": [1477.7225, -64.0],
                "Inventory": [{ "id": "torch", "Count": 12 }, { "id": "rope", "Count": 1 }],
                "Effects": [], "Grid": [[7], []], "Light": ([15; 20]), "UUID": [-5, 6],
                "Heights": ["8"],
            })
        );
        let found = |query| save.search(query).advance(9).unwrap().rows[0].path.clone();
        assert_eq!(
            [found("1477.7225"), found("-5")],
            ["/Data/Pos/0", "/Data/UUID/0"]
        );
    }
}

#[test]
fn another_reader_finds_the_edits_in_nbt() {
    let mut save = open(NBT[0]);
    save.set("/Data/LevelName", r#""a\u0000🌵""#).unwrap();
    save.set("/Data/Inventory/[id=rope]/Count", "64").unwrap();
    save.remove("/Data/Inventory/0").unwrap();
    save.insert("/Data/Pos/-", Some("2.5")).unwrap();
    refused(
        save.insert("/Data/Effects/-", Some("1")),
        Code::Unsupported,
        "does not say",
    );
    let typed = r#"{"type": "list<int>", "value": [1, 2]}"#;
    save.apply(&[Edit::add("/Data/Effects", typed)]).unwrap();
    refused(save.set("/Data/Air", "40000"), Code::InvalidValue, "32767");

    let read: fastnbt::Value = fastnbt::from_bytes(&save.to_bytes().unwrap()).unwrap();
    let data = &serde_json::to_value(read).unwrap()["Data"];
    assert_eq!(data["LevelName"], "a\0🌵");
    assert_eq!(data["Inventory"], json!([{ "id": "rope", "Count": 64 }]));
    assert_eq!(data["Pos"], json!([1477.7225, -64.0, 2.5]));
    assert_eq!(data["Effects"], json!([1, 2]));
}

#[test]
fn every_value_is_encoded_again_as_it_was_and_a_patch_carries_edits() {
    for (name, path) in [
        (XML, "/Farm/Gold"),
        (INI, "/map/"),
        (NBT[1], "/Data/XpTotal"),
    ] {
        let (mut save, mut edited) = (open(name), open(name));
        assert_eq!(save.check().unwrap().identical, Some(true), "{name}");
        // As JavaScript would pass the document on.
        let document: Value =
            serde_json::from_str(&save.to_json().unwrap().replace(".0}", "}")).unwrap();
        assert_eq!(
            savelens::write(document.to_string().as_bytes()).unwrap(),
            fixture(name)
        );
        edited.set(path, "77").unwrap();
        save.apply(&save.patch_to(&reopen(&edited)).unwrap().edits)
            .unwrap();
        assert_eq!(save.to_bytes().unwrap(), edited.to_bytes().unwrap());
    }
}

#[test]
fn ordinary_text_is_no_save() {
    for text in [
        "# Savelens\n\nSet `a=1` to turn it on.\nThen set b=2 and press the key.\nThat is all.\n",
        "time=1 level=info\ntime=2 level=warn\ntime=3 level=info\n",
        "09:15:59 ready after=3\n09:16:37 saved slot=1\n",
        "INFO: gold=5\nWARN: health=0\n",
        "[12:00:01] x=1\n[12:00:02] y=2\n",
        "<!DOCTYPE html><html><body>Hello</body></html>",
        "<?xml version=\"1.0\"?><svg/>",
        "<SaveInf>,Wren,4325,<PlayerInf>,4",
    ] {
        let error = Save::open(text.as_bytes()).err().expect(text);
        let is_no_save = [Code::Unrecognised, Code::Companion].contains(&error.code());
        assert!(is_no_save, "{text}: {error}");
    }
}

#[test]
fn damaged_xml_is_told_with_its_place() {
    refused(Save::open(&fixture(XML)[..300]), Code::Truncated, "line 9");
    let crossed = "<?xml version=\"1.0\"?>\n<a><b></a></b>";
    refused(Save::open(crossed.as_bytes()), Code::Syntax, "line 2");
    let deep = format!("<?xml version=\"1.0\"?>{}", "<a>".repeat(100_000));
    refused(Save::open(deep.into_bytes()), Code::Limit, "nest");
}

#[test]
fn xml_keeps_to_the_encoding_that_it_declares() {
    let declaring = |encoding: &str, content: &[u8]| {
        let declaration = format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>");
        [declaration.as_bytes(), b"<S>", content, b"</S>"].concat()
    };
    for (encoding, before, after) in [
        ("us-ascii", &b"<a>x</a>"[..], &b"<a>&#233;&#26085;</a>"[..]),
        ("utf-8", b"<a>x</a>", "<a>é日</a>".as_bytes()),
        ("ISO-8859-1", b"<a>\xFC</a>", b"<a>&#233;&#26085;</a>"),
        (
            "windows-1252",
            b"<a>x</a><b>\xFC</b>",
            b"<a>&#233;&#26085;</a><b>\xFC</b>",
        ),
    ] {
        let mut save = Save::open(declaring(encoding, before)).unwrap();
        save.set("/S/a", "\"é日\"").unwrap();
        let file = save.to_bytes().unwrap();
        assert_eq!(file, declaring(encoding, after), "{encoding}");
        let document = savelens::parse(&file).unwrap();
        assert_eq!(savelens::write(document.as_bytes()).unwrap(), file);
    }
    let latin = Save::open(declaring("iso-8859-1", b"<a>Jos\xE9</a>")).unwrap();
    assert_eq!(get(&latin, "/S/a"), "José");
    let cyrillic = Save::open(declaring("windows-1251", b"<a>\xC0\xED</a>"));
    refused(cyrillic, Code::Syntax, "not in UTF-8");
}

#[test]
fn ini_in_a_code_page_keeps_its_bytes() {
    let file = |gold: &str| [b"[Hero]\r\nName=Jos\xE9\x85\r\nGold=", gold.as_bytes()].concat();
    let mut save = Save::open(file("5")).unwrap();
    assert_eq!(get(&save, "/Hero/Name"), "José\u{85}");
    save.set("/Hero/Gold", "500").unwrap();
    assert_eq!(save.to_bytes().unwrap(), file("500"));
    refused(
        save.set("/Hero/Name", "\"日\""),
        Code::InvalidValue,
        "Latin-1",
    );
    save.set("/Hero/Name", "\"Zoë\"").unwrap();
    assert_eq!(
        save.to_bytes().unwrap(),
        b"[Hero]\r\nName=Zo\xEB\r\nGold=500"
    );
    save.set("/Hero/Name", "\"Joe\"").unwrap();
    assert_eq!(save.to_bytes().unwrap(), b"[Hero]\r\nName=Joe\r\nGold=500");
}

#[test]
fn a_whole_number_stays_whole_however_it_is_typed() {
    let mut save = Save::open("<S><a>12</a></S>").unwrap();
    save.set("/S/a", "1e3").unwrap();
    assert_eq!(save.to_bytes().unwrap(), b"<S><a>1000</a></S>");
}

#[test]
fn json_is_packed_around_another_payload() {
    let packed = savelens::pack(r#"{"a":1}"#, r#"{"a":22}"#).unwrap();
    assert_eq!(packed, br#"{"a":22}"#);
}

#[test]
fn repeated_tags_are_a_table() {
    let file = "<S><L><I><N>a</N><C>1</C></I><I><N>b</N><C>2</C></I></L></S>";
    let mut save = Save::open(file).unwrap();
    let tables = save.section("$values").unwrap().tables;
    assert_eq!((&*tables[0].id, tables[0].count), ("/S/L", 2));
    save.set("/S/L/1/C", "5").unwrap();
    assert_eq!(save.changed_in_rows("/S/L", &[0, 1]).unwrap(), ["/S/L/1/C"]);
    save.remove("/S/L/0").unwrap();
    let csv = save
        .export_table("/S/L", savelens::TextFormat::Csv)
        .unwrap();
    assert_eq!(Vec::from_iter(csv.lines()), ["N,C", "b,5"]);
}
