//! The stable. A new horse starts as a real one of its kind, from horses.tsv.

use super::{Array, Binding, Pouch, PouchTable, Slot, copying_actions};
use crate::{
    bytes::{Result, bail},
    game::{
        CatalogueEntry, Cell, Column, DataTable, Display, Findings, Record, data_table,
        tears_of_the_kingdom::{facts, flags},
        tidy,
    },
    tree::Draft,
};

static KINDS: DataTable = data_table!("tears-of-the-kingdom/horses.tsv");

const ORDINARY: &str = "GameRomHorse";
const LONGEST_NAME: usize = 9;
const KIND: Array = Array::text("ActorName");
const NAME: Array = Array::text("Name");
const BOND: Array = zeroed("Familiarity");
const STRENGTH: Array = zeroed("Toughness");
const SPEED: Array = zeroed("Speed");
const STAMINA: Array = zeroed("ChargeNum");
const PULL: Array = zeroed("HorsePower");
const TYPE: Array = zeroed("HorseType");
const COLOUR_TYPE: Array = zeroed("ColorType");
const FOOT_TYPE: Array = zeroed("FootType");
const MANE: Array = Array::choice("Mane");
const SADDLE: Array = Array::choice("Saddle");
const REINS: Array = Array::choice("Rein");
const PATTERN: Array = Array::new("Body.Pattern", r#""00""#);
const EYES: Array = Array::new("Body.EyeColor", r#""Black""#);
/// Its stall at Link's house.
const ROOM: Array = Array::number("RoomID");
/// The amiibo that it came from.
const AMIIBO: Array = zeroed("UidHash");

const fn zeroed(name: &'static str) -> Array {
    Array::new(name, "0")
}

const fn white(name: &'static str) -> Array {
    Array::new(name, "255")
}

struct Colour {
    id: &'static str,
    label: &'static str,
    /// Red, green and blue.
    channels: [Array; 3],
}

const COLOURS: [Colour; 5] = [
    Colour {
        id: "coat",
        label: "Coat",
        channels: [
            zeroed("Body.PrimaryColor.Red"),
            zeroed("Body.PrimaryColor.Green"),
            zeroed("Body.PrimaryColor.Blue"),
        ],
    },
    Colour {
        id: "markings",
        label: "Markings",
        channels: [
            white("Body.SecondaryColor.Red"),
            white("Body.SecondaryColor.Green"),
            white("Body.SecondaryColor.Blue"),
        ],
    },
    Colour {
        id: "nose",
        label: "Nose",
        channels: [
            zeroed("Body.NoseColor.Red"),
            zeroed("Body.NoseColor.Green"),
            zeroed("Body.NoseColor.Blue"),
        ],
    },
    Colour {
        id: "hair",
        label: "Hair",
        channels: [
            zeroed("Hair.PrimaryColor.Red"),
            zeroed("Hair.PrimaryColor.Green"),
            zeroed("Hair.PrimaryColor.Blue"),
        ],
    },
    Colour {
        id: "second-hair",
        label: "Second hair colour",
        channels: [
            white("Hair.SecondaryColor.Red"),
            white("Hair.SecondaryColor.Green"),
            white("Hair.SecondaryColor.Blue"),
        ],
    },
];

pub static HORSES: Pouch = Pouch {
    id: "horses",
    label: "Horses",
    single: "a horse",
    kind: "Horse",
    prefix: "OwnedHorseList",
    arrays: &[
        KIND,
        NAME,
        BOND,
        STRENGTH,
        SPEED,
        STAMINA,
        PULL,
        TYPE,
        COLOUR_TYPE,
        FOOT_TYPE,
        MANE,
        SADDLE,
        REINS,
        PATTERN,
        EYES,
        ROOM,
        AMIIBO,
        Array::new("IsFamiliarityChecked", "false"),
        COLOURS[0].channels[0],
        COLOURS[0].channels[1],
        COLOURS[0].channels[2],
        COLOURS[1].channels[0],
        COLOURS[1].channels[1],
        COLOURS[1].channels[2],
        COLOURS[2].channels[0],
        COLOURS[2].channels[1],
        COLOURS[2].channels[2],
        COLOURS[3].channels[0],
        COLOURS[3].channels[1],
        COLOURS[3].channels[2],
        COLOURS[4].channels[0],
        COLOURS[4].channels[1],
        COLOURS[4].channels[2],
    ],
    indices: &["OutsideOwnedHorseIndex"],
    size: Some("OwnableHorseNum"),
    settle,
    columns,
    actions,
    check_slot,
    ..Pouch::BLANK
};

/// Whether an array holds what a copy of a horse must not share with it.
pub fn is_personal(array: Array) -> bool {
    [ROOM.name, AMIIBO.name].contains(&array.name)
}

fn was_met(kind: &Record) -> bool {
    !kind.text(MANE.name).is_empty()
}

pub fn catalogue() -> Vec<CatalogueEntry> {
    let entry = |kind: Record| {
        CatalogueEntry::new(kind.id(), kind.text("name")).fact(kind.text(STRENGTH.name))
    };
    KINDS.records().map(entry).collect()
}

/// Ordinary horses are numbered, and not every number is in the data file.
fn ordinary_number(id: &str) -> Option<&str> {
    id.strip_prefix(ORDINARY)
        .filter(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

fn kind_name(id: &str) -> String {
    match (KINDS.find(id), ordinary_number(id)) {
        (Some(kind), _) => kind.text("name").into(),
        (None, Some(number)) => format!("Horse {number}"),
        (None, None) => tidy(id),
    }
}

pub fn name_of(horse: &Slot) -> String {
    let name = horse.text(NAME).filter(|name| !name.is_empty());
    name.unwrap_or_else(|| kind_name(&horse.item()))
}

fn type_of(id: &str) -> Option<f64> {
    let id = if ordinary_number(id).is_some() {
        ORDINARY
    } else {
        id
    };
    KINDS.find(id)?.number(TYPE.name)
}

fn is_giant(horse: &Slot) -> bool {
    horse.item().starts_with(ORDINARY) && horse.item().ends_with('L')
}

fn settle(horse: &Slot, before: &str, draft: &mut Draft) -> Result<()> {
    let id = horse.item();
    if before.is_empty() {
        horse.set(draft, NAME, "Horse")?;
        horse.set(draft, BOND, 1.0)?;
    } else if ordinary_number(before).is_some() && ordinary_number(&id).is_some() {
        return Ok(());
    }
    let real = KINDS.find(&id).filter(was_met);
    if real.is_none() && ordinary_number(&id).is_none() {
        draft.warnings.push(format!(
            "No real save with a {} was met, so its looks and strengths are a guess.",
            kind_name(&id)
        ));
    }
    if let Some(model) = real.or(KINDS.find(ORDINARY)) {
        take_after(horse, model, draft)?;
    }
    match type_of(&id) {
        Some(number) => horse.set(draft, TYPE, number),
        None => Ok(()),
    }
}

fn take_after(horse: &Slot, model: Record, draft: &mut Draft) -> Result<()> {
    for array in [TYPE, COLOUR_TYPE, FOOT_TYPE, STRENGTH, SPEED, STAMINA, PULL] {
        horse.set(draft, array, model.number(array.name).unwrap_or_default())?;
    }
    for array in [MANE, SADDLE, REINS, PATTERN, EYES] {
        horse.set(draft, array, model.text(array.name))?;
    }
    for colour in &COLOURS {
        let heading = colour.channels[0].name.trim_end_matches(".Red");
        set_colour(horse, colour, model.text(heading), draft)?;
    }
    Ok(())
}

fn columns(pouch: &'static Pouch) -> Vec<Binding> {
    let kind = Column::text("kind", "Kind")
        .catalogue(pouch.id)
        .note("A special kind brings its own looks and strengths.");
    let bond = Column::number("bond", "Bond").unit("%").usual(0.0, 100.0);
    let strength = Column::number("strength", "Strength").usual(80.0, 350.0);
    let stars = "The stable shows one star more.";
    let speed = Column::number("speed", "Speed").usual(1.0, 4.0).note(stars);
    let stamina = Column::number("stamina", "Stamina")
        .usual(0.0, 5.0)
        .note("0 is endless.");
    let pull = Column::number("pull", "Pull").usual(1.0, 4.0).note(stars);
    let mut columns = vec![
        Binding::new(NAME, Column::text("name", "Name"), name_cell),
        Binding::new(KIND, kind, |horse| {
            horse.item_cell().named(kind_name(&horse.item()))
        }),
        Binding::new(BOND, bond, |horse| horse.cell(BOND).in_units_of(0.01)),
        Binding::plain(STRENGTH, strength),
        Binding::plain(SPEED, speed),
        Binding::plain(STAMINA, stamina).detail(),
        Binding::plain(PULL, pull).detail(),
        tack(MANE, "mane", "Mane").under("Tack"),
        tack(SADDLE, "saddle", "Saddle"),
        tack(REINS, "reins", "Reins"),
        Binding::plain(
            PATTERN,
            facts::choice_column("pattern", "Pattern", "Pattern"),
        )
        .detail()
        .under("Looks"),
        Binding::plain(EYES, facts::choice_column("eyes", "Eyes", "Eyes")).detail(),
    ];
    for colour in &COLOURS {
        let column = Column::text(colour.id, colour.label).display(Display::Colour);
        let binding = Binding::new(colour.channels[0], column, move |horse| {
            colour_cell(horse, colour)
        });
        columns.push(binding.detail());
    }
    columns
}

fn name_cell(horse: &Slot) -> Cell {
    horse.cell(NAME).also(|draft, name| {
        if name.to_string().chars().count() > LONGEST_NAME {
            let warning = format!("The game takes names of up to {LONGEST_NAME} characters.");
            draft.warnings.push(warning);
        }
        Ok(())
    })
}

fn tack(array: Array, id: &str, label: &str) -> Binding {
    let bind = move |horse: &Slot| {
        let worn = horse.text(array).unwrap_or_default();
        if !is_giant(horse) {
            return horse
                .cell(array)
                .also(move |draft, piece| own_tack(array, &piece.to_string(), draft));
        }
        let own = facts::choice_pairs("Giant").filter(|(piece, _)| *piece == worn);
        horse
            .cell(array)
            .options(own)
            .read_only()
            .remark("A giant horse wears only its own.")
    };
    Binding::new(array, facts::choice_column(id, label, array.name), bind).detail()
}

fn own_tack(array: Array, piece: &str, draft: &mut Draft) -> Result<()> {
    let family = if array.name == SADDLE.name {
        "Saddle"
    } else {
        "Reins"
    };
    flags::set(
        draft,
        &format!("OwnedCustomizableHorseTack_{family}.{piece}"),
        true,
    )
}

fn colour_cell(horse: &Slot, colour: &'static Colour) -> Cell {
    let channels = colour.channels.map(|channel| horse.number(channel));
    let ([Some(red), Some(green), Some(blue)], Some(place)) =
        (channels, horse.place(colour.channels[0]))
    else {
        return Cell::default();
    };
    let horse = horse.clone();
    Cell::fixed(format!(
        "#{:02x}{:02x}{:02x}",
        red as u8, green as u8, blue as u8
    ))
    .shown_at(&place)
    .setting(move |draft, text| set_colour(&horse, colour, &text.to_string(), draft))
}

fn set_colour(horse: &Slot, colour: &Colour, text: &str, draft: &mut Draft) -> Result<()> {
    let digits = text.trim().trim_start_matches('#');
    let is_colour = digits.len() == "rrggbb".len() && !digits.starts_with('+');
    let (true, Ok(number)) = (is_colour, u32::from_str_radix(digits, 16)) else {
        bail!(
            InvalidValue,
            "expected a colour such as #2c291f, found {text}"
        );
    };
    let [_, channels @ ..] = number.to_be_bytes();
    for (array, value) in colour.channels.into_iter().zip(channels) {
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
        horse.report_with_fix(findings, "horse-type", horse.place(TYPE), fault, right);
    }
}
