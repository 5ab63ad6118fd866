//! Offers each field of each game its empty, zero, negative and huge values. What is impossible
//! must be refused, and what is only unusual must warn.

use std::collections::{BTreeMap, BTreeSet};

use savelens::{Control, Field, Overview, Plain, Save};

use super::{REFUSALS, fixtures_of, new_problem, real_saves_of};

const HUGE: f64 = 2e9;
/// The last steps of the ids of amounts that a thing cannot exist without.
const NEVER_ZERO: [&str; 3] = ["stack", "health", "count"];
/// The ends of the ids that take a value which others must refuse, as (game, end, value). Each is
/// a state that the game itself has.
const EXCEPTIONS: &[(&str, &str, Extreme)] = &[
    // Nobody has claimed it.
    ("icarus", "owner", Extreme::Blank),
    ("icarus", "owner-id", Extreme::Blank),
    // Most buildings have no name.
    ("manor-lords", "buildings/N/name", Extreme::Blank),
    // A debt.
    ("manor-lords", "treasury", Extreme::Negative),
    // It takes the item off.
    ("state-of-decay-2", "backpack", Extreme::Blank),
    ("state-of-decay-2", "melee", Extreme::Blank),
    ("state-of-decay-2", "close-combat", Extreme::Blank),
    ("state-of-decay-2", "ranged", Extreme::Blank),
    ("state-of-decay-2", "sidearm", Extreme::Blank),
    ("state-of-decay-2", "rucksack", Extreme::Blank),
    // Nothing is fused.
    ("tears-of-the-kingdom", "fused", Extreme::Blank),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Extreme {
    Blank,
    Zero,
    Negative,
    Huge,
}

fn extremes(field: &Field) -> Vec<(Extreme, Plain)> {
    if field.column.control == Control::Number {
        return vec![
            (Extreme::Zero, 0.0.into()),
            (Extreme::Negative, (-1.0).into()),
            (Extreme::Negative, (-HUGE).into()),
            (Extreme::Huge, HUGE.into()),
            (Extreme::Huge, 1e30.into()),
        ];
    }
    vec![(Extreme::Blank, "".into()), (Extreme::Blank, " ".into())]
}

/// `@mounts/N/name` for `@mounts/2/name`.
fn pattern_of(id: &str) -> String {
    let steps = id.split('/');
    let steps = steps.map(|step| {
        if step.parse::<usize>().is_ok() {
            "N"
        } else {
            step
        }
    });
    steps.collect::<Vec<_>>().join("/")
}

/// Adds the editable fields of a page and of some rows of its tables, one of each pattern.
fn gather(save: &Save, page: &Overview, fields: &mut BTreeMap<String, Field>) {
    for field in page.fields.iter().filter(|field| field.cell.editable) {
        fields
            .entry(pattern_of(&field.column.id))
            .or_insert(field.clone());
    }
    for table in page.tables.iter().filter(|table| table.count > 0) {
        for row in BTreeSet::from([0, table.count / 2, table.count - 1]) {
            gather(
                save,
                &save.row_details(&format!("{}/{row}", table.id)).unwrap(),
                fields,
            );
        }
    }
}

/// Why it was wrong to take `value`, if it was.
fn objection(
    field: &Field,
    extreme: Extreme,
    value: &Plain,
    has_warned: bool,
) -> Option<&'static str> {
    let (id, usual) = (&field.column.id, field.column.usual);
    let is_usual = usual.is_some_and(|(least, greatest)| {
        value
            .number()
            .is_some_and(|number| (least..=greatest).contains(&number))
    });
    let is_signed = usual.is_some_and(|(least, _)| least < 0.0);
    let choices = field.cell.options.as_ref().unwrap_or(&field.column.choices);
    let is_offered = choices.iter().any(|choice| choice.value == *value);
    let last_step = id.rsplit(['/', '@']).next().unwrap();
    match extreme {
        Extreme::Blank if !is_offered => Some("took a blank"),
        Extreme::Zero if NEVER_ZERO.contains(&last_step) => Some("took 0"),
        Extreme::Negative if !is_signed => Some("took a negative number"),
        Extreme::Negative | Extreme::Huge if !is_usual && !has_warned => {
            Some("took a far number without a warning")
        }
        _ => None,
    }
}

/// Sets the field and undoes that. Returns what went wrong, if anything did.
fn offer(save: &mut Save, field: &Field, extreme: Extreme, value: &Plain) -> Option<String> {
    let (id, game) = (&field.column.id, save.info().game.unwrap());
    let warnings = match save.set(id, &value.to_json()) {
        Ok(warnings) => warnings,
        Err(error) if save.info().edited || !REFUSALS.contains(&error.code()) => {
            return Some(format!("failed badly: {error}"));
        }
        Err(_) => return None,
    };
    let problem = new_problem(save);
    save.undo();
    if let Some(problem) = problem {
        return Some(format!("broke {} with {}", problem.rule, value.to_json()));
    }
    let is_excepted = |(its_game, end, its_extreme): &(&str, &str, Extreme)| {
        *its_game == game && pattern_of(id).ends_with(end) && *its_extreme == extreme
    };
    if EXCEPTIONS.iter().any(is_excepted) {
        return None;
    }
    objection(field, extreme, value, !warnings.is_empty()).map(String::from)
}

/// A pattern of ids is tried in the first save that has it.
fn offer_extremes(game: &str) {
    let mut tried = BTreeSet::new();
    let mut faults = BTreeSet::new();
    for (_, mut save) in fixtures_of(game).chain(real_saves_of(game)) {
        let mut fields = BTreeMap::new();
        gather(&save, &save.overview(), &mut fields);
        fields.retain(|pattern, _| tried.insert(pattern.clone()));
        for (pattern, field) in fields {
            for (extreme, value) in extremes(&field) {
                if value != field.cell.value
                    && let Some(fault) = offer(&mut save, &field, extreme, &value)
                {
                    faults.insert(format!("{pattern} {fault}"));
                }
            }
        }
    }
    assert!(tried.len() >= 10, "only {} fields were found", tried.len());
    assert!(faults.is_empty(), "\n{}", Vec::from_iter(faults).join("\n"));
}

#[test]
fn brotherhood() {
    offer_extremes("brotherhood");
}

#[test]
fn icarus() {
    offer_extremes("icarus");
}

#[test]
fn manor_lords() {
    offer_extremes("manor-lords");
}

#[test]
fn state_of_decay() {
    offer_extremes("state-of-decay-2");
}

#[test]
fn tears_of_the_kingdom() {
    offer_extremes("tears-of-the-kingdom");
}
