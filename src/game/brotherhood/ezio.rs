//! Ezio: his money, health, armour and ammunition.

use super::{in_story, new_elements, set};
use crate::{
    bytes::{Result, bail},
    game::{
        Action, Cell, Column, DataTable, Description, Display, Findings, Record, SectionOf,
        data_table, expect_number,
    },
    tree::{Draft, Edit, Place},
};

static POUCH_SIZES: DataTable = data_table!("brotherhood/pouches.tsv");
static ARMOUR: DataTable = data_table!("brotherhood/armour.tsv");

const PROGRESS: &str = "PlayerProgSaveData";
const SNAPSHOT: &str = "SnapshotPlayerProgSaveData";
/// Ezio in Rome. Ten other characters have purses too, and the first is not the player's.
const EZIO: f64 = 5.0;
const OPENING_EZIO: f64 = 6.0;
const MONEY: f64 = 1.0;
const KNIVES: f64 = 8.0;
const COUNT: &str = "CurrentItemCount";
const MOST_FLORINS: f64 = 999_999_999.0;
const LONGEST_NAME: usize = 17;
/// Each knife is an object, so a huge number would make a huge save.
const MOST_KNIVES: f64 = 999.0;
const KNIFE: &str = r#"[[
    {"name": "$class", "value": "PhysicalInventoryItem"},
    {"name": "Item", "type": "asset", "class": "InventoryItemSettings", "value": 2949969651},
    {"name": "Entity", "type": "asset", "class": "Entity", "value": 0}
]]"#;
/// For a piece that was only ever met broken.
const USUAL_RESISTANCE: f64 = 500.0;

struct Ammunition {
    category: f64,
    id: &'static str,
    label: &'static str,
}

const AMMUNITION: [Ammunition; 7] = [
    Ammunition {
        category: 7.0,
        id: "medicine",
        label: "Medicine",
    },
    Ammunition {
        category: 5.0,
        id: "smoke-bombs",
        label: "Smoke bombs",
    },
    Ammunition {
        category: KNIVES,
        id: "knives",
        label: "Throwing knives",
    },
    Ammunition {
        category: 10.0,
        id: "bullets",
        label: "Bullets",
    },
    Ammunition {
        category: 11.0,
        id: "poison",
        label: "Poison",
    },
    Ammunition {
        category: 20.0,
        id: "bolts",
        label: "Crossbow bolts",
    },
    Ammunition {
        category: 23.0,
        id: "parachutes",
        label: "Parachutes",
    },
];

fn character(root: &Place, progress: &str, number: f64) -> Option<Place> {
    let mut characters = in_story(root, progress)?.each("PlayerCharacterData");
    characters.find(|character| character.number("PlayerCharacter/number") == Some(number))
}

fn ezio(root: &Place) -> Option<Place> {
    character(root, PROGRESS, EZIO)
}

fn container(character: Option<Place>, category: f64) -> Option<Place> {
    let mut containers = character?.each("PlayerInventorySpecification/InventoryContainerList");
    containers.find(|container| container.number("Category/number") == Some(category))
}

fn purse(character: Option<Place>) -> Cell {
    Cell::of(container(character, MONEY).and_then(|purse| purse.at(COUNT)))
}

/// In the opening chapter nothing can be bought, and Ezio's armour is not yet his own.
fn is_early(root: &Place) -> bool {
    let spent = in_story(root, "GameStatsSaveData").and_then(|all| all.number("TotalMoneySpent"));
    spent == Some(0.0) && armour(root).is_empty()
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("ezio", "Ezio");
    money(&mut section);
    health(&mut section);
    section.group("Ammunition");
    for kind in AMMUNITION {
        section.field(
            Column::number(kind.id, kind.label).usual(0.0, 99.0),
            move |root| {
                container(ezio(root), kind.category)
                    .map(|pouch| ammunition_cell(&pouch, kind.category))
                    .unwrap_or_default()
            },
        );
    }
    let fill = Action::new("fill-ammunition", "Fill ammunition")
        .note("Up to the most that real saves carry in pouches of Ezio's sizes.");
    section.action(fill, |root, _, draft| fill_ammunition(root, draft));
    section.note("Costumes, rewards and achievements are in the file OPTIONS, beside this one.");
    section.group("Capes");
    section.field(Column::toggle("venetian-cape", "Venetian cape"), |root| {
        Cell::of(in_story(root, "PlayerProgSaveData/UnlockFacebook1"))
    });
    section.field(Column::toggle("medici-cape", "Medici cape"), |root| {
        Cell::of(in_story(root, "PlayerProgSaveData/UnlockFacebook2"))
    });
    profile(&mut section);
}

fn money(section: &mut SectionOf) {
    let florins = |id, label| Column::number(id, label).usual(0.0, MOST_FLORINS).unit("ƒ");
    section.notes(|root| {
        if !is_early(root) {
            return Vec::new();
        }
        vec![
            "This save is from the opening chapter or just after. That chapter has a purse of its \
             own, and Florins is the one that Ezio has in Rome."
                .into(),
        ]
    });
    section.group("Money");
    section.field(florins("florins", "Florins"), |root| purse(ezio(root)));
    section.field(
        florins("opening-florins", "Florins in the opening chapter"),
        |root| purse(character(root, PROGRESS, OPENING_EZIO).filter(|_| is_early(root))),
    );
    section.field(florins("bank", "In the bank"), |root| {
        Cell::of(in_story(
            root,
            "WorldUpgradeSaveData/CurrentGoldChestAmount",
        ))
    });
    let snapshot = florins("snapshot-florins", "Florins in the snapshot").note(
        "A second copy, which the game may restore at times that are not known. Florins leaves it \
         as it is.",
    );
    section.field(snapshot, |root| purse(character(root, SNAPSHOT, EZIO)));
}

fn profile(section: &mut SectionOf) {
    section.group("Profile");
    section.field(Column::text("name", "Name"), |root| {
        Cell::at(root, "SaveGame/SaveGameName").also(|draft, name| {
            if name.to_string().len() > LONGEST_NAME {
                let warning =
                    format!("The game is said to take names of up to {LONGEST_NAME} characters.");
                draft.warnings.push(warning);
            }
            Ok(())
        })
    });
    let played = Column::number("play-time", "Play time").unit("seconds");
    section.field(played.display(Display::Duration), |root| {
        Cell::at(root, "SaveGame/TimePlayed")
            .mirrored(Cell::of(in_story(root, "GameStatsSaveData/TimePlayed")))
    });
}

/// What a pouch holds. For a level that was not met, that of the next one that was.
fn pouch_size(category: f64, level: f64) -> Option<f64> {
    let mut sizes = POUCH_SIZES
        .records()
        .filter(|size| size.number("id") == Some(category));
    sizes
        .find(|size| size.number("level").is_some_and(|known| known >= level))?
        .number("size")
}

fn ammunition_cell(pouch: &Place, category: f64) -> Cell {
    let cell = match pouch.at("ItemList").filter(|_| category == KNIVES) {
        Some(list) => Cell::fixed(list.len() as f64)
            .shown_at(&list)
            .setting(move |draft, count| set_knives(&list, expect_number(count)?, draft)),
        None => Cell::at(pouch, COUNT),
    };
    let level = pouch.number("CurrentContainerLevel");
    match level.and_then(|level| pouch_size(category, level)) {
        Some(0.0) => cell
            .limits(0.0, 0.0)
            .remark("Ezio probably cannot carry these yet."),
        Some(size) => cell.limits(0.0, size),
        None => cell,
    }
}

/// A pouch of a level that was not met is filled as the one before it, which surely fits.
fn fill_ammunition(root: &Place, draft: &mut Draft) -> Result<()> {
    let mut filled = Vec::new();
    for kind in AMMUNITION {
        let Some(pouch) = container(ezio(root), kind.category) else {
            continue;
        };
        let fits = |size: &Record| {
            size.number("id") == Some(kind.category)
                && size.number("level") <= pouch.number("CurrentContainerLevel")
        };
        let size = POUCH_SIZES.records().filter(fits).last();
        let full = size.and_then(|size| size.number("size")).unwrap_or(0.0);
        let cell = ammunition_cell(&pouch, kind.category);
        if cell.value.number().is_some_and(|count| count < full) {
            cell.set(draft, &full.into())?;
            filled.push(format!("{} to {full}", kind.label.to_lowercase()));
        }
    }
    draft.reports.push(if filled.is_empty() {
        "Every pouch that Ezio has is full already".into()
    } else {
        format!("Filled {}", filled.join(", "))
    });
    Ok(())
}

/// Knives are a list, and their container's count stays 0.
fn set_knives(list: &Place, count: f64, draft: &mut Draft) -> Result<()> {
    if count.fract() != 0.0 || !(0.0..=MOST_KNIVES).contains(&count) {
        bail!(
            InvalidValue,
            "expected a whole number from 0 to {MOST_KNIVES}"
        );
    }
    let path = list.path();
    for index in (count as usize..list.len()).rev() {
        draft.remove(&format!("{path}/{index}"))?;
    }
    for index in list.len()..count as usize {
        for knife in new_elements(list, KNIFE)? {
            let list = draft.tree.resolve(&path)?;
            draft.insert_node(&list, index, knife)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Health {
    life: f64,
    most: f64,
    /// What broken armour takes from the most.
    broken: f64,
}

impl Health {
    fn of(ezio: &Place) -> Option<Self> {
        Some(Self {
            life: ezio.number("Life")?,
            most: ezio.number("MaxLife")?,
            broken: ezio.number("BrokenHealth")?,
        })
    }

    fn room(self) -> f64 {
        self.most - self.broken
    }
}

fn armour(root: &Place) -> Vec<Place> {
    ezio(root)
        .iter()
        .flat_map(|ezio| ezio.each("ArmorStates"))
        .collect()
}

fn is_broken(piece: &Place) -> bool {
    piece.number("Resistance") == Some(0.0)
}

fn of_ezio(root: &Place, name: &str) -> Cell {
    Cell::of(ezio(root).and_then(|ezio| ezio.at(name)))
}

fn health(section: &mut SectionOf) {
    section.group("Health");
    let health = Column::number("health", "Health").note("Probably four to a square.");
    section.field(health, |root| {
        let Some(health) = ezio(root).as_ref().and_then(Health::of) else {
            return Cell::default();
        };
        of_ezio(root, "Life")
            .limits(1.0, health.room())
            .also(move |_, life| {
                if !(1.0..=health.room()).contains(&expect_number(life)?) {
                    bail!(
                        InvalidValue,
                        "with his armour as it is, Ezio's health is from 1 to {}",
                        health.room()
                    );
                }
                Ok(())
            })
    });
    let most = Column::number("max-health", "Full health")
        .guess("It follows Ezio's armour in real saves, so the game may work it out again.");
    section.field(most, |root| {
        of_ezio(root, "MaxLife").also(|draft, _| fit_life(draft))
    });
    section.field(
        Column::number("broken-health", "Lost to broken armour"),
        |root| of_ezio(root, "BrokenHealth").read_only(),
    );
    section.action_if(
        Action::new("repair-armour", "Repair armour"),
        |root| !armour(root).is_empty(),
        |root, _, draft| repair_armour(root, draft),
    );
}

fn fit_life(draft: &mut Draft) -> Result<()> {
    let Some(ezio) = ezio(draft.tree.root()) else {
        return Ok(());
    };
    match Health::of(&ezio) {
        Some(health) if health.room() < 1.0 => bail!(
            InvalidValue,
            "full health must be more than the {} that broken armour takes",
            health.broken
        ),
        Some(health) => set(draft, &ezio, "Life", health.life.min(health.room())),
        None => Ok(()),
    }
}

fn repair_armour(root: &Place, draft: &mut Draft) -> Result<()> {
    let (pieces, mut repaired, mut guessed) = (armour(root), 0, 0);
    for piece in &pieces {
        let id = piece.text("InventoryItemSettings").unwrap_or_default();
        let known = ARMOUR
            .find(&id)
            .and_then(|record| record.number("resistance"));
        let full = known.unwrap_or(USUAL_RESISTANCE);
        // With no figure for a new piece, only a broken one is surely in need.
        let is_worn = known.is_some() && piece.number("Resistance").is_some_and(|left| left < full);
        if is_worn || is_broken(piece) {
            set(draft, piece, "Resistance", full)?;
            repaired += 1;
            guessed += usize::from(known.is_none());
        }
    }
    if let Some(ezio) = ezio(root)
        && let Some(health) = Health::of(&ezio)
    {
        set(draft, &ezio, "BrokenHealth", 0.0)?;
        set(
            draft,
            &ezio,
            "Life",
            health.most.min(health.life + health.broken),
        )?;
    }
    if guessed > 0 {
        draft.warnings.push(format!(
            "The resistance of {guessed} of the pieces when new is not known. {USUAL_RESISTANCE} \
             is a guess."
        ));
    }
    draft.reports.push(format!(
        "Repaired {repaired} of {} pieces of armour",
        pieces.len()
    ));
    Ok(())
}

pub fn check(root: &Place, findings: &mut Findings) {
    if let Some(knives) = container(ezio(root), KNIVES)
        && let (Some(_), Some(count)) = (knives.at("ItemList"), knives.at(COUNT))
        && knives.number(COUNT) != Some(0.0)
    {
        let message = "The knives have a count, but the game goes by their list.";
        findings.add_with_fix(
            "knife-count",
            &count,
            message,
            vec![Edit::replace(count.path(), 0.0)],
        );
    }
    let Some(ezio) = ezio(root) else { return };
    let (Some(health), Some(life)) = (Health::of(&ezio), ezio.at("Life")) else {
        return;
    };
    if health.life > health.room() {
        let message = "Ezio has more health than his armour allows.";
        if health.room() >= 1.0 {
            findings.add_with_fix(
                "health",
                &life,
                message,
                vec![Edit::replace(life.path(), health.room())],
            );
        } else {
            findings.add("health", &life, message);
        }
    }
    if let Some(piece) = armour(root).iter().find(|piece| is_broken(piece))
        && health.broken == 0.0
    {
        let message = "A piece of Ezio's armour is broken, but he has lost no health to it.";
        findings.add_with_fix(
            "broken-armour",
            piece,
            message,
            vec![Edit::run("@repair-armour", None)],
        );
    }
}
