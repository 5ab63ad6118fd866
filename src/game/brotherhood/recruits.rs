//! The assassins that Ezio recruits. The guild has a list of those alive, a counter that gives each
//! an id, and lists of the names that it has used.

use super::{
    in_story,
    training::{BASE_HEALTH, HEALTH_PER_ARMOUR, MOST_UPGRADES, TOP_LEVEL, Training, level_facts},
};
use crate::game::prelude::*;

static NAMES: DataTable = data_table!("brotherhood/recruit-names.tsv");
static NEW_RECRUIT: DataTable = data_table!("brotherhood/new-recruit.tsv");

const GUILD: &str = "TraineesGuildManagerSaveData";
const ALIVE: &str = "AliveTraineeSettings";
const ID: &str = "TraineeUniqueID";
const NEXT_ID: &str = "TraineeUniqueIDCounter";
const EVER_RECRUITED: &str = "TrackingCummulativeTraineesRecruited";
const CONTRACT: &str = "CurrentContractAssignment";
const PROMOTED: &str = "TraineesPromotedToAssassinIndexes";
const RECRUITED_STATISTIC: &str = "GameStatsSaveData/RecruitedAssassins";
const NAME: &str = "NameOasisLineID";
const MALE_NAMES: &str = "UsedMaleTraineeNamesOasisIDs";
const FEMALE_NAMES: &str = "UsedFemaleTraineeNamesOasisIDs";
const MOST_ALIVE: usize = 12;
/// With this experience, a recruit of the level below the top presumably awaits the ceremony.
const FULL_EXPERIENCE: f64 = 3500.0;
const FIRST_GUESS: &str = "Ezio has recruited no one yet. That he can have a recruit before the \
                           story allows it is a guess.";

fn recruits(root: &Place) -> Option<Vec<Place>> {
    let list = in_story(root, GUILD)?.at(ALIVE)?;
    Some(list.iter().filter(|recruit| recruit.len() > 0).collect())
}

/// A save has only a number for a recruit's name.
fn name_of(recruit: &Place) -> String {
    format!("Recruit {}", recruit.text(ID).unwrap_or_default())
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::of_places("recruits", "Recruits", recruits);
    table.title(name_of);
    let id = Column::number("id", "Recruit").display(Display::Id);
    table.column(id.read_only(), |it| Cell::at(it, ID).named(name_of(it)));
    training_columns(&mut table);
    table.detail_at(Column::number("skill", "Skill").read_only(), "Skill");
    let sex = Column::choice("sex", "Sex", [(true, "Man"), (false, "Woman")]);
    table.detail_at(sex.read_only(), "IsMale");
    actions(&mut table);
    game.section("recruits", "Recruits").table(table);
}

/// A cell whose number is set by changing the recruit's training.
fn trained(cell: Cell, recruit: &Place, change: fn(Training, u32) -> Result<Training>) -> Cell {
    let Some(training) = Training::of(recruit) else {
        return cell;
    };
    let recruit = recruit.clone();
    cell.setting(move |draft, value| {
        let number = kit::expect_whole(value, 0..=u16::MAX.into(), "")?;
        change(training, number as u32)?.write(&recruit, draft)
    })
}

fn training_columns(table: &mut TableOf<Place, Place>) {
    let level = Column::number("level", "Level").usual(1.0, TOP_LEVEL.into());
    let level = level.note("Skill, experience, points and abilities follow.");
    table.column(level, |it| {
        trained(Cell::at(it, "Level"), it, |old, new| Ok(old.at_level(new)))
    });
    table.column(Column::number("experience", "Experience"), experience_cell);
    let upgrades = |id, label| {
        let column = Column::number(id, label).usual(0.0, MOST_UPGRADES.into());
        column.note("How many of the five upgrades.")
    };
    table.column(upgrades("weapons", "Weapons"), |it| {
        let cell = Cell::fixed(f64::from(Training::of(it)?.weapons));
        Some(trained(cell, it, |old, weapons| {
            Ok(Training { weapons, ..old })
        }))
    });
    table.column(upgrades("armour", "Armour"), |it| {
        let cell = Cell::fixed(f64::from(Training::of(it)?.armour));
        Some(trained(cell, it, |old, armour| {
            Ok(Training { armour, ..old })
        }))
    });
    let points = Column::number("upgrade-points", "Upgrade points")
        .usual(0.0, TOP_LEVEL.into())
        .note("Each level brings one, so the level follows.");
    table.column(points, |it| {
        trained(Cell::at(it, "UpgradePoints"), it, with_points)
    });
    let health = Column::number("health", "Health").note("The armour upgrades follow.");
    let most = BASE_HEALTH + HEALTH_PER_ARMOUR * MOST_UPGRADES;
    table.detail(health.usual(BASE_HEALTH.into(), most.into()), |it| {
        trained(Cell::at(it, "Health"), it, with_health)
    });
}

fn with_points(training: Training, points: u32) -> Result<Training> {
    let levels = (1..=TOP_LEVEL).map(|level| Training { level, ..training });
    let mut fitting = levels.filter(|other| other.earned() == training.spent() + points);
    fitting.next().ok_or_else(|| {
        error!(
            InvalidValue,
            "no level leaves {points} points beside this recruit's upgrades"
        )
    })
}

fn with_health(training: Training, health: u32) -> Result<Training> {
    match (0..=MOST_UPGRADES).find(|armour| BASE_HEALTH + HEALTH_PER_ARMOUR * armour == health) {
        Some(armour) => Ok(Training { armour, ..training }),
        None => bail!(
            InvalidValue,
            "a recruit's health is {BASE_HEALTH}, and {HEALTH_PER_ARMOUR} more for each of up to \
             {MOST_UPGRADES} armour upgrades"
        ),
    }
}

fn experience_cell(recruit: &Place) -> Cell {
    let level = recruit.number("Level").unwrap_or_default() as u32;
    let fact = |level, heading| level_facts(level)?.number(heading);
    // The game's own thresholds lie somewhere between the ranges that were met.
    let least = fact(level.saturating_sub(1), "most-xp").unwrap_or(0.0);
    let greatest = fact(level + 1, "least-xp").unwrap_or(FULL_EXPERIENCE);
    Cell::at(recruit, "XP").limits(least, greatest)
}

fn can_train(recruit: &Place) -> bool {
    Training::of(recruit).is_some_and(|training| {
        let is_trained = training.level == TOP_LEVEL - 1
            && training.spent() == training.earned()
            && recruit.number("XP") == Some(FULL_EXPERIENCE);
        training.level < TOP_LEVEL && !is_trained
    })
}

fn train(recruit: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    if let Some(training) = Training::of(recruit) {
        let training = training.at_level(TOP_LEVEL - 1).with_points_spent();
        training.write(recruit, draft)?;
    }
    kit::set(draft, recruit, "XP", FULL_EXPERIENCE)
}

fn actions(table: &mut TableOf<Place, Place>) {
    let add = Action::new("add", "Add a recruit");
    table.action(add, |_, _, draft| enlist(new_recruit().into(), draft));
    let training = Action::new("train", "Train fully")
        .note("Level 9 with full experience, as real saves have it.")
        .guess("The ceremony for level 10 is presumably still to come.");
    table.row_action_if(training.reports("Trained"), can_train, train);
    table.also_for_all("Train all fully", "recruit");
    let duplicate = Action::new("duplicate", "Duplicate");
    table.row_action(duplicate, |recruit, _, draft| enlist(recruit.into(), draft));
    let dismiss = Action::new("remove", "Dismiss").reports("Dismissed");
    table.row_action_if(dismiss, can_leave, |it, _, draft| kit::remove(draft, it));
}

/// A contract refers to its recruits, and the list of promotions may count on their order.
fn can_leave(recruit: &Place) -> bool {
    let promoted = recruit.owner().and_then(|guild| guild.at(PROMOTED));
    kit::number(recruit, CONTRACT) == 0.0 && promoted.is_none_or(|list| list.len() == 0)
}

/// A recruit of level 1, with the properties that real ones have.
fn new_recruit() -> Fields {
    let mut recruit = Fields::of_class("TraineeSettingsSaveData");
    for property in NEW_RECRUIT.records() {
        let truth = Plain::Bool(property.text("value") == "true");
        let value = property.number("value").map_or(truth, Plain::Number);
        let [kind, class] = ["type", "class"].map(|heading| property.text(heading));
        recruit = recruit.scimitar(property.id(), kind, class, value);
    }
    recruit
}

/// Adds a recruit under a new id and name, and counts them wherever the game does.
fn enlist(recruit: New, draft: &mut Draft) -> Result<()> {
    let story = kit::require(draft.tree.root(), super::STORY, "story")?;
    let guild = kit::require(&story, GUILD, "guild")?;
    let Some(list) = guild.at(ALIVE).filter(|list| list.len() < MOST_ALIVE) else {
        bail!(InvalidValue, "the guild has room for {MOST_ALIVE} recruits");
    };
    if guild.number(NEXT_ID) == Some(0.0) {
        draft.warn(FIRST_GUESS.into());
    }
    let after_each = list.iter().filter_map(|old| Some(old.number(ID)? + 1.0));
    let id = after_each.fold(kit::number(&guild, NEXT_ID), f64::max);
    let recruit = kit::push(draft, &list, recruit)?;
    kit::set(draft, &recruit, ID, id)?;
    kit::set(draft, &recruit, CONTRACT, 0.0)?;
    give_name(&guild, &recruit, draft)?;
    kit::set(draft, &guild, NEXT_ID, id + 1.0)?;
    for (object, count) in [(&guild, EVER_RECRUITED), (&story, RECRUITED_STATISTIC)] {
        kit::set(draft, object, count, kit::number(object, count) + 1.0)?;
    }
    report!(draft, "Added Recruit {id}");
    Ok(())
}

/// Once every known name is used, a recruit keeps the one that it has.
fn give_name(guild: &Place, recruit: &Place, draft: &mut Draft) -> Result<()> {
    let (sex, list) = if recruit.is_true("IsMale") {
        ("male", MALE_NAMES)
    } else {
        ("female", FEMALE_NAMES)
    };
    let (Some(list), Some(own)) = (guild.at(list), recruit.number(NAME)) else {
        return Ok(());
    };
    let names = NAMES.records().filter(|name| name.text("sex") == sex);
    let is_free = |name: &f64| list.iter().all(|used| used.number("") != Some(*name));
    let free = names.filter_map(|name| name.number("id")).find(is_free);
    kit::set(draft, recruit, NAME, free.unwrap_or(own))?;
    kit::push(draft, &list, free.unwrap_or(own)).map(drop)
}

pub fn check(root: &Place, findings: &mut Findings) {
    let (Some(guild), Some(recruits)) = (in_story(root, GUILD), recruits(root)) else {
        return;
    };
    if let Some(extra) = recruits.get(MOST_ALIVE) {
        let message =
            format!("The guild has more than the {MOST_ALIVE} recruits that the game allows.");
        findings.add("recruit-limit", extra, message);
    }
    for recruit in &recruits {
        let name = name_of(recruit);
        if let Some(training) = Training::of(recruit) {
            training.check(recruit, &name, findings);
        }
        if guild.at(NEXT_ID).is_some() && recruit.number(ID) >= guild.number(NEXT_ID) {
            let message = format!("{name} has a number that a later recruit will get too.");
            findings.add("recruit-id", recruit, message);
        }
    }
    let ids = recruits
        .into_iter()
        .filter_map(|it| Some((it.text(ID)?, it)));
    let repeat = |id: &str| format!("Two recruits have the number {id}.");
    findings.add_repeats("recruit-id", ids, repeat);
    check_counts(&guild, findings);
}

fn check_counts(guild: &Place, findings: &mut Findings) {
    let (Some(next), Some(counter)) = (guild.number(NEXT_ID), guild.at(NEXT_ID)) else {
        return;
    };
    if let Some(place) = guild.at(EVER_RECRUITED)
        && guild.number(EVER_RECRUITED) != Some(next)
    {
        let message = "The guild's two counts of everyone it has recruited differ.";
        findings.add_with_value("recruit-counts", &place, message, next);
    }
    if let (Some(men), Some(women)) = (guild.at(MALE_NAMES), guild.at(FEMALE_NAMES))
        && (men.len() + women.len()) as f64 != next
    {
        let message = "The guild has not used one name for each recruit that it has had.";
        findings.add("recruit-counts", &counter, message);
    }
}
