//! Ezio: his money, health, armour and ammunition. Each of the story's characters has a list of
//! containers, one for each category of thing, such as money or knives.

use super::in_story;
use crate::game::prelude::*;

static POUCH_SIZES: DataTable = data_table!("brotherhood/pouches.tsv");
static ARMOUR: DataTable = data_table!("brotherhood/armour.tsv");

const PROGRESS: &str = "PlayerProgSaveData";
const SNAPSHOT: &str = "SnapshotPlayerProgSaveData";
/// Ezio in Rome. Ten other characters have purses too, and the first is not the player's.
const EZIO: u8 = 5;
const OPENING_EZIO: u8 = 6;
const MONEY: u8 = 1;
const KNIVES: u8 = 8;
/// Each is a category, an id and a label.
const AMMUNITION: [(u8, &str, &str); 7] = [
    (7, "medicine", "Medicine"),
    (5, "smoke-bombs", "Smoke bombs"),
    (KNIVES, "knives", "Throwing knives"),
    (10, "bullets", "Bullets"),
    (11, "poison", "Poison"),
    (20, "bolts", "Crossbow bolts"),
    (23, "parachutes", "Parachutes"),
];
const COUNT: &str = "CurrentItemCount";
const POUCH_LEVEL: &str = "CurrentContainerLevel";
const MOST_FLORINS: f64 = 999_999_999.0;
const LONGEST_NAME: usize = 17;
/// Each knife is an object, so a huge number would make a huge save.
const MOST_KNIVES: i64 = 999;
const KNIFE_ASSET: i64 = 2_949_969_651;
/// For a piece that was only ever met broken.
const USUAL_RESISTANCE: f64 = 500.0;
const EARLY_NOTE: &str = "This save is from the opening chapter or just after. That chapter has a \
                          purse of its own, and Florins is the one that Ezio has in Rome.";

fn character(root: &Place, progress: &str, number: u8) -> Option<Place> {
    let characters = in_story(root, progress)?.at("PlayerCharacterData")?;
    characters.at(&format!("[PlayerCharacter.number={number}]"))
}

fn ezio(root: &Place) -> Option<Place> {
    character(root, PROGRESS, EZIO)
}

fn container(character: Option<Place>, category: u8) -> Option<Place> {
    let containers = character?.at("PlayerInventorySpecification/InventoryContainerList")?;
    containers.at(&format!("[Category.number={category}]"))
}

fn purse(character: Option<Place>) -> Option<Place> {
    container(character, MONEY)?.at(COUNT)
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
    for (category, id, label) in AMMUNITION {
        section.field(Column::number(id, label).usual(0.0, 99.0), move |root| {
            Some(ammunition_cell(&container(ezio(root), category)?, category))
        });
    }
    let fill = Action::new("fill-ammunition", "Fill ammunition")
        .note("Up to the most that real saves carry in pouches of Ezio's sizes.");
    section.action(fill, fill_ammunition);
    section.note("Costumes, rewards and achievements are in the file OPTIONS, beside this one.");
    section.group("Capes");
    section.field(Column::toggle("venetian-cape", "Venetian cape"), |root| {
        in_story(root, PROGRESS)?.at("UnlockFacebook1")
    });
    section.field(Column::toggle("medici-cape", "Medici cape"), |root| {
        in_story(root, PROGRESS)?.at("UnlockFacebook2")
    });
    profile(&mut section);
}

fn money(section: &mut SectionOf) {
    let florins = |id, label| Column::number(id, label).usual(0.0, MOST_FLORINS).unit("ƒ");
    section.notes(|root| Vec::from_iter(is_early(root).then(|| EARLY_NOTE.into())));
    section.group("Money");
    section.field(florins("florins", "Florins"), |root| purse(ezio(root)));
    let opening = florins("opening-florins", "Florins in the opening chapter");
    section.field(opening, |root| {
        purse(character(root, PROGRESS, OPENING_EZIO)).filter(|_| is_early(root))
    });
    section.field(florins("bank", "In the bank"), |root| {
        in_story(root, "WorldUpgradeSaveData/CurrentGoldChestAmount")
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
                draft.warn(format!(
                    "The game is said to take names of up to {LONGEST_NAME} characters."
                ));
            }
            Ok(())
        })
    });
    let played = Column::number("play-time", "Play time").unit("seconds");
    section.field(played.usual(0.0, 36e6).display(Display::Duration), |root| {
        let copy = Cell::of(in_story(root, "GameStatsSaveData/TimePlayed"));
        Cell::at(root, "SaveGame/TimePlayed").mirrored(copy)
    });
}

/// The pouches of a category that real saves have, as (level, size), the smallest first.
fn pouch_sizes(category: u8) -> impl Iterator<Item = (f64, f64)> {
    let all = POUCH_SIZES.records();
    let own = all.filter(move |size| size.number("id") == Some(category.into()));
    own.filter_map(|size| size.number("level").zip(size.number("size")))
}

fn ammunition_cell(pouch: &Place, category: u8) -> Cell {
    let cell = match pouch.at("ItemList").filter(|_| category == KNIVES) {
        Some(list) => Cell::fixed(list.len() as f64)
            .shown_at(&list)
            .setting(move |draft, count| set_knives(&list, count, draft)),
        None => Cell::at(pouch, COUNT),
    };
    // A level that was not met holds no more than the next one that was.
    let own = pouch.number(POUCH_LEVEL).unwrap_or(f64::INFINITY);
    match pouch_sizes(category).find(|(level, _)| *level >= own) {
        Some((_, 0.0)) => cell
            .limits(0.0, 0.0)
            .remark("Ezio probably cannot carry these yet."),
        Some((_, size)) => cell.limits(0.0, size),
        None => cell,
    }
}

fn fill_ammunition(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let mut filled = Vec::new();
    for (category, _, label) in AMMUNITION {
        // A level that was not met holds no less than the last one that was.
        if let Some(pouch) = container(ezio(root), category)
            && let Some(own) = pouch.number(POUCH_LEVEL)
            && let Some((_, full)) = pouch_sizes(category).filter(|it| it.0 <= own).last()
            && ammunition_cell(&pouch, category).raise_to(draft, full)?
        {
            filled.push(format!("{} to {full}", label.to_lowercase()));
        }
    }
    match &*filled.join(", ") {
        "" => report!(draft, "Every pouch that Ezio has is full already"),
        filled => report!(draft, "Filled {filled}"),
    }
    Ok(())
}

/// Knives are a list, and their container's count stays 0.
fn set_knives(list: &Place, count: &Plain, draft: &mut Draft) -> Result<()> {
    let count = kit::expect_whole(count, 0..=MOST_KNIVES, "")? as usize;
    let knife = Fields::of_class("PhysicalInventoryItem")
        .scimitar("Item", "asset", "InventoryItemSettings", KNIFE_ASSET)
        .scimitar("Entity", "asset", "Entity", 0);
    for _ in list.len()..count {
        kit::push(draft, list, knife.clone())?;
    }
    kit::remove_all(draft, list.iter().skip(count).collect())
}

struct Health {
    ezio: Place,
    life: f64,
    /// What broken armour takes from his full health.
    broken: f64,
    /// The most that he can have with his armour as it is.
    room: f64,
}

impl Health {
    fn of(root: &Place) -> Option<Self> {
        let ezio = ezio(root)?;
        Some(Self {
            life: ezio.number("Life")?,
            broken: ezio.number("BrokenHealth")?,
            room: ezio.number("MaxLife")? - ezio.number("BrokenHealth")?,
            ezio,
        })
    }
}

fn armour(root: &Place) -> Vec<Place> {
    ezio(root).map_or(Vec::new(), |ezio| ezio.all("ArmorStates/*"))
}

fn is_broken(piece: &Place) -> bool {
    piece.number("Resistance") == Some(0.0)
}

fn health(section: &mut SectionOf) {
    section.group("Health");
    let health = Column::number("health", "Health").note("Probably four to a square.");
    section.field(health, |root| {
        let Health { ezio, room, .. } = Health::of(root)?;
        let why = ", with Ezio's armour as it is";
        let check = move |_: &mut Draft, life: &Plain| {
            kit::expect_whole(life, 1..=room as i64, why).map(drop)
        };
        Some(Cell::at(&ezio, "Life").limits(1.0, room).also(check))
    });
    let most = Column::number("max-health", "Full health")
        .guess("It follows Ezio's armour in real saves, so the game may work it out again.");
    section.field(most, |root| {
        Some(Cell::at(&ezio(root)?, "MaxLife").also(|draft, _| fit_life(draft)))
    });
    let broken = Column::number("broken-health", "Lost to broken armour");
    section.field(broken.read_only(), |root| ezio(root)?.at("BrokenHealth"));
    let repair = Action::new("repair-armour", "Repair armour");
    section.action_if(repair, |root| !armour(root).is_empty(), repair_armour);
}

fn fit_life(draft: &mut Draft) -> Result<()> {
    match Health::of(draft.tree.root()) {
        Some(Health { broken, room, .. }) if room < 1.0 => {
            bail!(
                InvalidValue,
                "full health must be more than the {broken} that broken armour takes"
            )
        }
        Some(health) => kit::set(draft, &health.ezio, "Life", health.life.min(health.room)),
        None => Ok(()),
    }
}

fn repair_armour(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let (pieces, mut repaired, mut guessed) = (armour(root), 0, 0);
    for piece in &pieces {
        let facts = ARMOUR.find(&kit::text(piece, "InventoryItemSettings"));
        let full = facts.and_then(|facts| facts.number("resistance"));
        // With no figure for a new piece, only a broken one is surely in need.
        if (full.is_some() || is_broken(piece))
            && Cell::at(piece, "Resistance").raise_to(draft, full.unwrap_or(USUAL_RESISTANCE))?
        {
            repaired += 1;
            guessed += usize::from(full.is_none());
        }
    }
    if let Some(health) = Health::of(root) {
        let life = health.life.min(health.room) + health.broken;
        kit::set(draft, &health.ezio, "BrokenHealth", 0.0)?;
        kit::set(draft, &health.ezio, "Life", life)?;
    }
    if guessed > 0 {
        draft.warn(format!(
            "The resistance of {guessed} of the pieces when new is not known. {USUAL_RESISTANCE} \
             is a guess."
        ));
    }
    let all = counted(pieces.len(), "piece");
    report!(draft, "Repaired {repaired} of {all} of armour");
    Ok(())
}

pub fn check(root: &Place, findings: &mut Findings) {
    if let Some(knives) = container(ezio(root), KNIVES)
        && let Some(count) = knives.at("ItemList").and(knives.at(COUNT))
        && knives.number(COUNT) != Some(0.0)
    {
        let message = "The knives have a count, but the game goes by their list.";
        findings.add_with_value("knife-count", &count, message, 0.0);
    }
    let Some(health) = Health::of(root) else {
        return;
    };
    if let Some(life) = health.ezio.at("Life").filter(|_| health.life > health.room) {
        let message = "Ezio has more health than his armour allows.";
        if health.room >= 1.0 {
            findings.add_with_value("health", &life, message, health.room);
        } else {
            findings.add("health", &life, message);
        }
    }
    if let Some(piece) = armour(root).iter().find(|piece| is_broken(piece))
        && health.broken == 0.0
    {
        let message = "A piece of Ezio's armour is broken, but he has lost no health to it.";
        let fix = vec![Edit::run("@repair-armour", None)];
        findings.add_with_fix("broken-armour", piece, message, fix);
    }
}
