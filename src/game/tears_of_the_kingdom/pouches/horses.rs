//! The stable. A new horse starts as a real one of its kind, from horses.tsv.

use super::{Pouch, PouchTable, Slot, SlotColumn, copying_actions, facts, set_flag, slots};
use crate::game::prelude::*;

static KINDS: DataTable = data_table!("tears-of-the-kingdom/horses.tsv");

const ORDINARY: &str = "GameRomHorse";
const LONGEST_NAME: usize = 9;
const KIND: &str = "ActorName";
const NAME: &str = "Name";
const BOND: &str = "Familiarity";
const STRENGTH: &str = "Toughness";
const SPEED: &str = "Speed";
const STAMINA: &str = "ChargeNum";
const PULL: &str = "HorsePower";
const TYPE: &str = "HorseType";
const MANE: &str = "Mane";
const SADDLE: &str = "Saddle";
const REINS: &str = "Rein";
const PATTERN: &str = "Body.Pattern";
const EYES: &str = "Body.EyeColor";
/// Each is an id, a label, and how the arrays of its three channels start.
const COLOURS: [[&str; 3]; 5] = [
    ["coat", "Coat", "Body.PrimaryColor"],
    ["markings", "Markings", "Body.SecondaryColor"],
    ["nose", "Nose", "Body.NoseColor"],
    ["hair", "Hair", "Hair.PrimaryColor"],
    ["second-hair", "Second hair colour", "Hair.SecondaryColor"],
];

pub static HORSES: Pouch = Pouch {
    id: "horses",
    label: "Horses",
    single: "a horse",
    kind: "Horse",
    family: "OwnedHorseList",
    id_array: KIND,
    indices: &["OutsideOwnedHorseIndex"],
    size: Some("OwnableHorseNum"),
    settle,
    columns,
    actions,
    check_slot,
    ..Pouch::BLANK
};

pub fn catalogue() -> Vec<CatalogueEntry> {
    KINDS.records().map(|it| it.entry(&[STRENGTH])).collect()
}

/// Ordinary horses are numbered, and not every number is in the data file.
fn ordinary_number(id: &str) -> Option<&str> {
    let number = id.strip_prefix(ORDINARY);
    number.filter(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

fn kind_name(id: &str) -> String {
    match (KINDS.find(id), ordinary_number(id)) {
        (None, Some(number)) => format!("Horse {number}"),
        _ => kit::name_in(&KINDS, id),
    }
}

pub fn name_of(horse: &Slot) -> String {
    let name = horse.text(NAME).filter(|name| !name.is_empty());
    name.unwrap_or_else(|| kind_name(&horse.item()))
}

fn type_of(id: &str) -> Option<f64> {
    let id = ordinary_number(id).map_or(id, |_| ORDINARY);
    KINDS.find(id)?.number(TYPE)
}

fn settle(horse: &Slot, before: &str, draft: &mut Draft) -> Result<()> {
    let id = horse.item();
    if before.is_empty() {
        horse.set(draft, NAME, "Horse")?;
        horse.set(draft, BOND, 1.0)?;
    } else if ordinary_number(before).is_some() && ordinary_number(&id).is_some() {
        return Ok(());
    }
    let real = KINDS.find(&id).filter(|kind| !kind.text(MANE).is_empty());
    if real.is_none() && ordinary_number(&id).is_none() {
        draft.warn(format!(
            "No real save with a {} was met, so its looks and strengths are a guess.",
            kind_name(&id)
        ));
    }
    if let Some(model) = real.or(KINDS.find(ORDINARY)) {
        take_after(horse, model, draft)?;
    }
    type_of(&id).map_or(Ok(()), |number| horse.set(draft, TYPE, number))
}

fn take_after(horse: &Slot, model: Record, draft: &mut Draft) -> Result<()> {
    let numbers = [
        TYPE,
        "ColorType",
        "FootType",
        STRENGTH,
        SPEED,
        STAMINA,
        PULL,
    ];
    for array in numbers
        .into_iter()
        .chain([MANE, SADDLE, REINS, PATTERN, EYES])
    {
        if let Some(element) = horse.at(array) {
            slots::set_spelt(draft, &element, model.text(array))?;
        }
    }
    let paint = |[_, _, colour]: &[&str; 3]| set_colour(horse, colour, model.text(colour), draft);
    COLOURS.iter().try_for_each(paint)
}

fn columns(pouch: &'static Pouch) -> Vec<SlotColumn> {
    let kind = Column::text("kind", "Kind").catalogue(pouch.id);
    let kind = kind.note("A special kind brings its own looks and strengths.");
    let bond = Column::number("bond", "Bond").unit("%").usual(0.0, 100.0);
    let strength = Column::number("strength", "Strength").usual(80.0, 350.0);
    let stars = |id, label| {
        let column = Column::number(id, label).usual(1.0, 4.0).at_least(0.0);
        column.note("The stable shows one star more.")
    };
    let stamina = Column::number("stamina", "Stamina").usual(0.0, 5.0);
    let [pattern, eyes] = [
        facts::choice_column("pattern", "Pattern", "Pattern"),
        facts::choice_column("eyes", "Eyes", "Eyes"),
    ];
    let mut columns = vec![
        SlotColumn::new(NAME, Column::text("name", "Name"), name_cell),
        SlotColumn::new(KIND, kind, |it| it.item_cell().named(kind_name(&it.item()))),
        SlotColumn::new(BOND, bond, |horse| horse.cell(BOND).in_units_of(0.01)),
        SlotColumn::plain(STRENGTH, strength),
        SlotColumn::plain(SPEED, stars("speed", "Speed")),
        SlotColumn::plain(STAMINA, stamina.note("0 is endless.")).detail(),
        SlotColumn::plain(PULL, stars("pull", "Pull")).detail(),
        tack(MANE, "mane", "Mane").under("Tack"),
        tack(SADDLE, "saddle", "Saddle"),
        tack(REINS, "reins", "Reins"),
        SlotColumn::plain(PATTERN, pattern).detail().under("Looks"),
        SlotColumn::plain(EYES, eyes).detail(),
    ];
    for [id, label, colour] in COLOURS {
        let column = Column::text(id, label).display(Display::Colour);
        let cell = move |horse: &Slot| colour_cell(horse, colour).unwrap_or_default();
        columns.push(SlotColumn::new("Body.PrimaryColor.Red", column, cell).detail());
    }
    columns
}

fn name_cell(horse: &Slot) -> Cell {
    horse.cell(NAME).also(|draft, name| {
        if name.to_string().chars().count() > LONGEST_NAME {
            draft.warn(format!(
                "The game takes names of up to {LONGEST_NAME} characters."
            ));
        }
        Ok(())
    })
}

/// The flag which says that Link owns a saddle or reins.
pub fn tack_flag(id: &str) -> Option<String> {
    let (kind, _) = id.strip_prefix(ORDINARY)?.split_once('_')?;
    Some(format!("OwnedCustomizableHorseTack_{kind}.{id}"))
}

fn tack(array: &'static str, id: &str, label: &str) -> SlotColumn {
    let cell = move |horse: &Slot| {
        let (cell, kind) = (horse.cell(array), horse.item());
        if kind.starts_with(ORDINARY) && kind.ends_with('L') {
            let worn = cell.value.to_string();
            let own = facts::choice_pairs("Giant").filter(|(piece, _)| *piece == worn);
            let cell = cell.options(own).read_only();
            return cell.remark("A giant horse wears only its own.");
        }
        cell.also(|draft, piece| match tack_flag(&piece.to_string()) {
            Some(owned) => set_flag(draft, &owned, true),
            None => Ok(()),
        })
    };
    SlotColumn::new(array, facts::choice_column(id, label, array), cell).detail()
}

fn channels(colour: &str) -> [String; 3] {
    ["Red", "Green", "Blue"].map(|channel| format!("{colour}.{channel}"))
}

fn colour_cell(horse: &Slot, colour: &'static str) -> Option<Cell> {
    let [red, green, blue] = channels(colour).map(|array| Some(horse.number(&array)? as u8));
    let cell = Cell::fixed(format!("#{:02x}{:02x}{:02x}", red?, green?, blue?));
    let (cell, horse) = (
        cell.shown_at(&horse.at(&channels(colour)[0])?),
        horse.clone(),
    );
    Some(cell.setting(move |draft, text| set_colour(&horse, colour, &text.to_string(), draft)))
}

fn set_colour(horse: &Slot, colour: &str, text: &str, draft: &mut Draft) -> Result<()> {
    let digits = text.trim().trim_start_matches('#');
    let is_colour = digits.len() == "rrggbb".len() && !digits.starts_with('+');
    let (true, Ok(number)) = (is_colour, u32::from_str_radix(digits, 16)) else {
        bail!(
            InvalidValue,
            "expected a colour such as #2c291f, found {text}"
        );
    };
    let [_, values @ ..] = number.to_be_bytes();
    for (array, value) in channels(colour).iter().zip(values) {
        horse.set(draft, array, f64::from(value))?;
    }
    Ok(())
}

fn actions(pouch: &'static Pouch, table: &mut PouchTable) {
    table.title(name_of);
    table.row_notes(|_| vec!["Real horses store their colours much darker than they look.".into()]);
    copying_actions(pouch, table);
}

fn check_slot(horse: &Slot, findings: &mut Findings) {
    if let (Some(stored), Some(right)) = (horse.number(TYPE), type_of(&horse.item()))
        && stored != right
    {
        let fault = "has the type of another kind of horse";
        horse.report_with_fix(findings, "horse-type", horse.at(TYPE), fault, right);
    }
}
