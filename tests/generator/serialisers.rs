//! Saves in XML, INI and NBT, with the oddities that real ones have.

use super::Fixture;
use crate::join;

const XML: &str = "\u{FEFF}<?xml version=\"1.0\" encoding=\"utf-16\"?>\r
<!DOCTYPE farm [<!ENTITY pet \"cat\">]>\r
<Farm xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>\r
  <!-- Written at dusk -->\r
  <Name>Reed &amp; Rye&#x21;</Name>\r
  <Gold>1250</Gold>\r
  <Volume>0.80</Volume>\r
  <Married>False</Married>\r
  <Version>1.7.027</Version>\r
  <Seed>9007199254740993</Seed>\r
  <Note><![CDATA[a < b]]></Note>\r
  <Spouse />\r
  <Items>\r
    <Item xsi:type='Tool' level = \"2\">Hoe</Item>\r
    <Item id=\"7\"><Name>Rope</Name><Count>3</Count></Item>\r
    <Item id=\"9\"/>\r
  </Items>\r
  <Diary>Rained <b>all</b> day</Diary>\r
</Farm>\r
<!-- The end -->";

const INI: &str = "; Slot 1\r
[General]\r
Name=\"Wren\"\r
Gold=\"68.000000\"\r
\r
[map]\r
=1\r
3 = north,cave,\r
3=again\r
scale=X3F000000\r
empty=\r
[none]\r
";

fn nbt(is_big_endian: bool) -> Vec<u8> {
    let number = |little: &[u8]| {
        let mut bytes = little.to_vec();
        if is_big_endian {
            bytes.reverse();
        }
        bytes
    };
    let int = |value: i32| number(&value.to_le_bytes());
    let double = |value: f64| number(&value.to_le_bytes());
    let string = |text: &[u8]| join![number(&(text.len() as u16).to_le_bytes()), text];
    let tag =
        |kind: u8, name: &str, payload: &[u8]| join![[kind], string(name.as_bytes()), payload];
    // Java spells each half of a surrogate pair by itself.
    let name: &[u8] = if is_big_endian {
        b"Isle \xED\xA0\xBC\xED\xBC\xB4"
    } else {
        "Isle 🌴".as_bytes()
    };
    let item = |id: &str, count: u8| {
        join![
            tag(8, "id", &string(id.as_bytes())),
            tag(1, "Count", &[count]),
            [0]
        ]
    };
    let data = join![
        tag(8, "LevelName", &string(name)),
        tag(3, "XpTotal", &int(1250)),
        tag(2, "Air", &number(&300_i16.to_le_bytes())),
        tag(
            4,
            "Seed",
            &number(&(-9_007_199_254_740_993_i64).to_le_bytes())
        ),
        tag(5, "Health", &number(&19.5_f32.to_le_bytes())),
        tag(
            9,
            "Pos",
            &join![[6], int(2), double(1477.7225), double(-64.0)]
        ),
        tag(
            9,
            "Inventory",
            &join![[10], int(2), item("torch", 12), item("rope", 1)]
        ),
        tag(9, "Effects", &join![[0], int(0)]),
        tag(
            9,
            "Grid",
            &join![[9], int(2), [3], int(1), int(7), [0], int(0)]
        ),
        tag(7, "Light", &join![int(20), [15; 20]]),
        tag(11, "UUID", &join![int(2), int(-5), int(6)]),
        tag(12, "Heights", &join![int(1), number(&8_i64.to_le_bytes())]),
        [0]
    ];
    tag(10, "", &join![tag(10, "Data", &data), [0]])
}

pub fn fixtures() -> Vec<Fixture> {
    vec![
        ("serialisers/farm.xml", XML.into()),
        ("serialisers/slot.ini", INI.into()),
        ("serialisers/java.nbt", nbt(true)),
        ("serialisers/bedrock.nbt", nbt(false)),
    ]
}
