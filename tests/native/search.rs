//! Searching for an amount as a game shows it.

use savelens::Save;

use crate::generator::unreal::{Engine, floats};

/// Each match's path, with `~` before those that only round to the query.
fn found(save: &Save, query: &str) -> Vec<String> {
    let mut search = save.search(query);
    let mut paths = Vec::new();
    while !search.is_done() {
        let found = search.advance(1).unwrap();
        let mark = if found.rounded { "~" } else { "" };
        paths.extend(found.rows.iter().map(|row| format!("{mark}{}", row.path)));
    }
    paths
}

fn unreal(properties: &[Vec<u8>]) -> Save {
    Save::open(Engine::Classic.save("Sample", properties)).unwrap()
}

fn shop() -> Save {
    let engine = Engine::Classic;
    let prices = [1476.4, 1476.5, 3.0, -1477.7225, 1478.0].map(|price| floats(&[price]));
    unreal(&[
        engine.float("Money", 1477.7225),
        engine.array("Prices", "Float", prices),
        engine.int("Steps", 1477),
        engine.float("Crumb", 0.25),
    ])
}

#[test]
fn money_with_a_fraction_is_found_as_a_game_shows_it() {
    let save = shop();
    assert_eq!(found(&save, "1477.7225"), ["/Money"]);
    for query in [
        "1,477.7",
        "$1,477.72",
        "1477.72 €",
        "1,477.722",
        "1478",
        "1.477,72",
        "1 477,7 €",
    ] {
        assert_eq!(found(&save, query).last().unwrap(), "~/Money", "{query}");
    }
    assert_eq!(found(&save, "-$1,477.72"), ["~/Prices/3"]);
    for query in ["1477.73", "14,77", "0"] {
        let of_values = |path: &String| !path.contains("$header");
        assert!(!found(&save, query).iter().any(of_values), "{query}");
    }
}

#[test]
fn exact_matches_come_first() {
    for query in ["1477", "1,477", "$1477"] {
        assert_eq!(found(&shop(), query), ["/Steps", "~/Money", "~/Prices/1"]);
    }
    assert_eq!(found(&shop(), "1,477.00"), ["/Steps"]);
}

#[test]
fn a_json_save_is_searched_alike() {
    let save = Save::open(&br#"{"money": 1477.7225, "steps": 1477}"#[..]).unwrap();
    assert_eq!(found(&save, "1477"), ["/steps", "~/money"]);
}

#[test]
fn bytes_that_are_passed_over_are_counted() {
    let unsearched = |query| {
        let blob = unreal(&[Engine::Classic.bytes("Data", &[7; 30_000])]);
        blob.search(query).advance(9).unwrap().unsearched_bytes
    };
    assert_eq!(unsearched("1477.7"), 0);
    // 0x0707 is at every offset, and only the first 20,000 are kept.
    assert_eq!(unsearched("1799"), 10_000);
}
