//! A save of .NET's BinaryFormatter, record by record in the order that .NET writes them.

use super::{Fixture, word};
use crate::join;

const HEADER: [u8; 17] = [0, 1, 0, 0, 0, 255, 255, 255, 255, 1, 0, 0, 0, 0, 0, 0, 0];
const INT: u8 = 8;
const LIBRARY: usize = 2;
const LIST: &str = "System.Collections.Generic.List`1[[Item, Game]]";
const DICTIONARY: &str = "System.Collections.Generic.Dictionary`2[[System.String],[System.Int32]]";
const PAIR: &str = "System.Collections.Generic.KeyValuePair`2[[System.String],[System.Int32]]";

fn text(text: &str) -> Vec<u8> {
    join![[text.len() as u8], text]
}

fn record(kind: u8, id: i32) -> Vec<u8> {
    join![[kind], id.to_le_bytes()]
}

fn string(id: i32, content: &str) -> Vec<u8> {
    join![record(6, id), text(content)]
}

fn reference(id: i32) -> Vec<u8> {
    record(9, id)
}

/// A member: its name, its kind, and that kind's extra.
type Member = (&'static str, u8, Vec<u8>);

fn int(name: &'static str) -> Member {
    (name, 0, vec![INT])
}

fn own(name: &'static str, class: &str) -> Member {
    (name, 4, join![text(class), word(LIBRARY)])
}

fn class(id: i32, name: &str, members: &[Member]) -> Vec<u8> {
    let is_system = name.starts_with("System.");
    let kind = if is_system { 4 } else { 5 };
    let mut head = join![record(kind, id), text(name), word(members.len())];
    head.extend(members.iter().flat_map(|(name, ..)| text(name)));
    head.extend(members.iter().map(|(_, kind, _)| kind));
    head.extend(members.iter().flat_map(|(.., extra)| extra));
    if !is_system {
        head.extend(word(LIBRARY));
    }
    head
}

fn array(id: i32, length: usize, (_, kind, extra): Member) -> Vec<u8> {
    join![record(7, id), [0], word(1), word(length), [kind], extra]
}

/// The first of its `Items` refers to the second, whose id is one string with the key of `Kills`.
pub fn save() -> Vec<u8> {
    let members = [
        ("Name", 1, vec![]),
        int("Gold"),
        ("Health", 0, vec![11]),
        own("Mode", "Mode"),
        ("Items", 3, text(LIST)),
        ("Kills", 3, text(DICTIONARY)),
        ("Seen", 7, vec![INT]),
        ("Bonus", 2, vec![]),
        ("Pet", 2, vec![]),
    ];
    let values = join![
        string(3, "Wren"),
        word(1250),
        87.5_f32.to_le_bytes(),
        class(-4, "Mode", &[int("value__")]),
        word(2),
        reference(5),
        reference(6),
        reference(7),
        [8, INT],
        word(9),
        [10],
    ];
    let list = [own("_items", "Item[]"), int("_size"), int("_version")];
    let pairs = ("KeyValuePairs", 3, text(&format!("{PAIR}[]")));
    let item = [("Id", 1, vec![]), int("Count"), own("Fits", "Item")];
    join![
        HEADER,
        join![record(12, LIBRARY as i32), text("Game")],
        join![class(1, "Game.Save", &members), values],
        join![class(5, LIST, &list), reference(8), word(2), word(2)],
        class(6, DICTIONARY, &[int("Version"), int("HashSize"), pairs]),
        join![word(1), word(3), reference(9)],
        join![record(15, 7), word(2), [INT], word(4), word(5)],
        join![array(8, 4, own("", "Item")), reference(10), reference(11)],
        [13, 2],
        array(9, 1, ("", 3, text(PAIR))),
        class(-12, PAIR, &[("key", 1, vec![]), int("value")]),
        join![string(13, "Rope"), word(7)],
        join![class(10, "Item", &item), string(14, "Hook"), word(1)],
        reference(11),
        join![record(1, 11), word(10), reference(13), word(3), [10]],
        [11],
    ]
}

pub fn fixtures() -> Vec<Fixture> {
    vec![("serialisers/save.nrbf", save())]
}
