//! Completion counters.

use crate::{
    game::{Counter, Link},
    tree::{Name, Place, Value, join},
};

/// A prefix, how many digits follow it, and a bound on the numbers.
const FAMILIES: [(&str, usize, usize); 4] = [
    ("DungeonState.Dungeon", 3, 200),
    ("ArrivalPointState.CheckPoint", 3, 200),
    ("IsActivateCannon.Tower", 2, 20),
    ("IsOpenCannon.Tower", 2, 20),
];

enum Done {
    True,
    Is(&'static str),
    IsNot(&'static str),
}

/// A label, how the flags' names start and end, and the value that counts as done.
const COUNTERS: [(&str, &str, &str, Done); 7] = [
    ("Shrines", FAMILIES[0].0, "", Done::Is("Clear")),
    ("Lightroots", FAMILIES[1].0, "", Done::Is("Open")),
    ("Towers", FAMILIES[2].0, "", Done::True),
    ("Hidden koroks", "IsAppearKorok.", "", Done::True),
    (
        "Korok friends",
        "KorokCarryProgress.",
        "",
        Done::Is("Clear"),
    ),
    ("Bosses", "IsDefeatBossEnemy.", "", Done::True),
    (
        "Compendium",
        "PictureBookData.",
        ".State",
        Done::IsNot("Unopened"),
    ),
];

pub fn flag_names() -> impl Iterator<Item = String> {
    FAMILIES.into_iter().flat_map(|(prefix, digits, bound)| {
        (0..bound).map(move |number| format!("{prefix}{number:0digits$}"))
    })
}

/// A counter for each family that has named flags. The last four need a name list.
pub fn counters(root: &Place) -> Vec<Counter> {
    let names = root.names();
    let hashes = root
        .children()
        .into_iter()
        .flat_map(|flags| flags.names())
        .enumerate();
    let mut named: Vec<(&str, usize)> = hashes
        .filter_map(|(index, name)| {
            if let Name::Hash(hash) = name {
                Some((names.get(*hash)?, index))
            } else {
                None
            }
        })
        .collect();
    named.retain(|(name, _)| {
        COUNTERS
            .iter()
            .any(|(_, prefix, ..)| name.starts_with(prefix))
    });
    let count = |(label, prefix, suffix, done): &(&str, &str, &str, Done)| {
        let mut counter = Counter {
            label: (*label).into(),
            ..Counter::default()
        };
        for (name, index) in named
            .iter()
            .filter(|(name, _)| name.starts_with(prefix) && name.ends_with(suffix))
        {
            // A flag of another type only shares its hash with this name.
            let is_done = match (done, &root.child(*index)?.opened().ok()?.value) {
                (Done::True, Value::Bool(stored)) => *stored != 0,
                (Done::Is(wanted), Value::Symbol(hash)) => names.hash_of(wanted) == Some(*hash),
                (Done::IsNot(unwanted), Value::Symbol(hash)) => {
                    names.hash_of(unwanted) != Some(*hash)
                }
                _ => continue,
            };
            let label = name.split('.').nth(1).unwrap_or(name).into();
            if is_done {
                counter.done += 1
            } else {
                counter.missing.push(Link {
                    label,
                    path: join("", name),
                    row: None,
                })
            }
        }
        (counter.done + counter.missing.len() > 0).then_some(counter)
    };
    COUNTERS.iter().filter_map(count).collect()
}
