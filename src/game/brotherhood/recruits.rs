//! The assassins that Ezio recruits.

use super::{
    in_story, new_elements, set,
    training::{BASE_HEALTH, HEALTH_PER_ARMOUR, MOST_UPGRADES, TOP_LEVEL, Training, level_facts},
};
use crate::{
    bytes::{Result, bail, counted, error},
    codec::json::Document,
    game::{
        Action, Cell, Column, DataTable, Description, Display, Findings, TableOf, data_table,
        expect_number,
    },
    tree::{Draft, Edit, Node, Place},
};

static NAMES: DataTable = data_table!("brotherhood/recruit-names.tsv");
static NEW_RECRUIT: DataTable = data_table!("brotherhood/new-recruit.tsv");

const GUILD: &str = "TraineesGuildManagerSaveData";
const ALIVE: &str = "AliveTraineeSettings";
const ID: &str = "TraineeUniqueID";
const NEXT_ID: &str = "TraineeUniqueIDCounter";
const EVER_RECRUITED: &str = "TrackingCummulativeTraineesRecruited";
const CONTRACT: &str = "CurrentContractAssignment";
const MALE_NAMES: &str = "UsedMaleTraineeNamesOasisIDs";
const FEMALE_NAMES: &str = "UsedFemaleTraineeNamesOasisIDs";
const MOST_ALIVE: usize = 12;
/// With this experience, a recruit of the level below the top presumably awaits the ceremony.
const FULL_EXPERIENCE: f64 = 3500.0;

fn recruits(root: &Place) -> Option<Vec<Place>> {
    let list = in_story(root, GUILD)?.at(ALIVE)?;
    Some(list.iter().filter(|recruit| recruit.len() > 0).collect())
}

fn guild(root: &Place) -> Result<Place> {
    in_story(root, GUILD).ok_or_else(|| error!(NotFound, "this save has no guild"))
}

/// A save has only a number for a recruit's name.
fn name_of(recruit: &Place) -> String {
    format!("Recruit {}", recruit.text(ID).unwrap_or_default())
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::of_places("recruits", "Recruits", recruits);
    table.title(name_of);
    table.column(
        Column::number("id", "Recruit").display(Display::Id),
        |recruit| Cell::at(recruit, ID).read_only().named(name_of(recruit)),
    );
    training_columns(&mut table);
    table.detail(Column::number("skill", "Skill"), |recruit| {
        Cell::at(recruit, "Skill").read_only()
    });
    table.detail(
        Column::choice("sex", "Sex", [(true, "Man"), (false, "Woman")]),
        |recruit| Cell::at(recruit, "IsMale").read_only(),
    );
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
        let number = expect_number(value)?;
        if number.fract() != 0.0 || !(0.0..=u16::MAX.into()).contains(&number) {
            bail!(InvalidValue, "expected a small whole number, found {value}");
        }
        change(training, number as u32)?.write(&recruit, draft)
    })
}

fn training_columns(table: &mut TableOf<Place, Place>) {
    let level = Column::number("level", "Level")
        .usual(1.0, TOP_LEVEL.into())
        .note("Skill, experience, points and abilities follow.");
    table.column(level, |recruit| {
        trained(Cell::at(recruit, "Level"), recruit, |training, level| {
            Ok(training.at_level(level))
        })
    });
    table.column(Column::number("experience", "Experience"), experience_cell);
    let upgrades = |id, label| {
        Column::number(id, label)
            .usual(0.0, MOST_UPGRADES.into())
            .note("How many of the five upgrades.")
    };
    table.column(upgrades("weapons", "Weapons"), |recruit| {
        let cell = Training::of(recruit).map(|training| Cell::fixed(f64::from(training.weapons)));
        trained(cell.unwrap_or_default(), recruit, |training, weapons| {
            Ok(Training {
                weapons,
                ..training
            })
        })
    });
    table.column(upgrades("armour", "Armour"), |recruit| {
        let cell = Training::of(recruit).map(|training| Cell::fixed(f64::from(training.armour)));
        trained(cell.unwrap_or_default(), recruit, |training, armour| {
            Ok(Training { armour, ..training })
        })
    });
    let points = Column::number("upgrade-points", "Upgrade points")
        .note("Each level brings one, so the level follows.");
    table.column(points, |recruit| {
        trained(Cell::at(recruit, "UpgradePoints"), recruit, with_points)
    });
    let health = Column::number("health", "Health").note("The armour upgrades follow.");
    table.detail(health, |recruit| {
        trained(Cell::at(recruit, "Health"), recruit, with_health)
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

fn train(recruit: &Place, draft: &mut Draft) -> Result<()> {
    if let Some(training) = Training::of(recruit) {
        training
            .at_level(TOP_LEVEL - 1)
            .with_points_spent()
            .write(recruit, draft)?;
    }
    set(draft, recruit, "XP", FULL_EXPERIENCE)
}

fn actions(table: &mut TableOf<Place, Place>) {
    table.action(Action::new("add", "Add a recruit"), |root, _, draft| {
        let guild = guild(root)?;
        if guild.number(NEXT_ID) == Some(0.0) {
            let warning = "Ezio has recruited no one yet. That he can have a recruit before the \
                           story allows it is a guess.";
            draft.warnings.push(warning.into());
        }
        enlist(root, new_recruit(&guild)?, draft)
    });
    let training = |label| {
        Action::new("train", label)
            .note("Level 9 with full experience, as real saves have it.")
            .guess("The ceremony for level 10 is presumably still to come.")
    };
    table.action(training("Train all fully"), |root, _, draft| {
        let recruits = recruits(root).unwrap_or_default();
        let pupils: Vec<&Place> = recruits
            .iter()
            .filter(|recruit| can_train(recruit))
            .collect();
        for recruit in &pupils {
            train(recruit, draft)?;
        }
        draft.reports.push(format!(
            "Trained {} of {}",
            pupils.len(),
            counted(recruits.len(), "recruit")
        ));
        Ok(())
    });
    table.row_action_if(training("Train fully"), can_train, |recruit, _, draft| {
        draft.reports.push(format!("Trained {}", name_of(recruit)));
        train(recruit, draft)
    });
    table.row_action(
        Action::new("duplicate", "Duplicate"),
        |recruit, _, draft| {
            let root = draft.tree.root().clone();
            enlist(&root, recruit.node().clone(), draft)
        },
    );
    table.row_action_if(
        Action::new("remove", "Dismiss"),
        can_leave,
        |recruit, _, draft| {
            draft
                .reports
                .push(format!("Dismissed {}", name_of(recruit)));
            draft.remove(&recruit.path())
        },
    );
}

/// A contract refers to its recruits, and the list of promotions may count on their order.
fn can_leave(recruit: &Place) -> bool {
    let promoted = recruit
        .owner()
        .and_then(|guild| guild.at("TraineesPromotedToAssassinIndexes"));
    recruit
        .number(CONTRACT)
        .is_none_or(|contract| contract == 0.0)
        && promoted.is_none_or(|list| list.len() == 0)
}

/// A recruit of level 1, with the properties that real ones have.
fn new_recruit(guild: &Place) -> Result<Node> {
    let mut entries = vec![r#"{"name": "$class", "value": "TraineeSettingsSaveData"}"#.to_owned()];
    for property in NEW_RECRUIT.records() {
        let [kind, class, value] = ["type", "class", "value"].map(|heading| property.text(heading));
        let name = property.id();
        entries.push(format!(
            r#"{{"name": "{name}", "type": "{kind}", "class": "{class}", "value": {value}}}"#
        ));
    }
    let list = guild
        .at(ALIVE)
        .ok_or_else(|| error!(NotFound, "this save has no recruits"))?;
    let recruit = new_elements(&list, &format!("[[{}]]", entries.join(", ")))?.pop();
    recruit.ok_or_else(|| error!(Unsupported, "this list takes no recruit"))
}

fn next_id(root: &Place, guild: &Place) -> f64 {
    let ids = recruits(root)
        .unwrap_or_default()
        .into_iter()
        .filter_map(|recruit| recruit.number(ID));
    ids.map(|id| id + 1.0)
        .fold(guild.number(NEXT_ID).unwrap_or(0.0), f64::max)
}

/// Adds a recruit under a new id and name, and counts them wherever the game does.
fn enlist(root: &Place, recruit: Node, draft: &mut Draft) -> Result<()> {
    let guild = guild(root)?;
    let Some(list) = guild.at(ALIVE).filter(|list| list.len() < MOST_ALIVE) else {
        bail!(InvalidValue, "the guild has room for {MOST_ALIVE} recruits");
    };
    let id = next_id(root, &guild);
    draft.insert_node(&list, list.len(), recruit)?;
    let recruit = draft
        .tree
        .resolve(&format!("{}/{}", list.path(), list.len()))?;
    set(draft, &recruit, ID, id)?;
    set(draft, &recruit, CONTRACT, 0.0)?;
    give_name(&guild, &recruit, draft)?;
    set(draft, &guild, NEXT_ID, id + 1.0)?;
    count_one_more(&guild, EVER_RECRUITED, draft)?;
    if let Some(statistics) = in_story(root, "GameStatsSaveData") {
        count_one_more(&statistics, "RecruitedAssassins", draft)?;
    }
    draft.reports.push(format!("Added Recruit {id}"));
    Ok(())
}

fn count_one_more(object: &Place, name: &str, draft: &mut Draft) -> Result<()> {
    set(
        draft,
        object,
        name,
        object.number(name).unwrap_or(0.0) + 1.0,
    )
}

/// Once every known name is used, a recruit keeps the one that it has.
fn give_name(guild: &Place, recruit: &Place, draft: &mut Draft) -> Result<()> {
    let (sex, list) = if recruit.is_true("IsMale") {
        ("male", MALE_NAMES)
    } else {
        ("female", FEMALE_NAMES)
    };
    let (Some(list), Some(own)) = (guild.at(list), recruit.text("NameOasisLineID")) else {
        return Ok(());
    };
    let used: Vec<String> = list
        .iter()
        .filter_map(|name| Some(name.plain()?.to_string()))
        .collect();
    let mut names = NAMES
        .records()
        .filter(|name| name.text("sex") == sex)
        .map(|name| name.id());
    let name = names
        .find(|name| used.iter().all(|old| old != name))
        .unwrap_or(&own);
    draft.set_json(&format!("{}/NameOasisLineID", recruit.path()), name)?;
    let document = Document::parse(name.as_bytes())?;
    draft.insert(&format!("{}/-", list.path()), Some(document.root()))
}

pub fn check(root: &Place, findings: &mut Findings) {
    let (Ok(guild), Some(recruits)) = (guild(root), recruits(root)) else {
        return;
    };
    if let Some(extra) = recruits.get(MOST_ALIVE) {
        let message =
            format!("The guild has more than the {MOST_ALIVE} recruits that the game allows.");
        findings.add("recruit-limit", extra, message);
    }
    let mut ids = Vec::new();
    for recruit in &recruits {
        let name = name_of(recruit);
        if let Some(training) = Training::of(recruit) {
            training.check(recruit, &name, findings);
        }
        let Some(id) = recruit.number(ID) else {
            continue;
        };
        if ids.contains(&id) {
            findings.add(
                "recruit-id",
                recruit,
                format!("Two recruits have the number {id}."),
            );
        } else if guild.number(NEXT_ID).is_some_and(|next| id >= next) {
            findings.add(
                "recruit-id",
                recruit,
                format!("{name} has a number that a later recruit will get too."),
            );
        }
        ids.push(id);
    }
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
        findings.add_with_fix(
            "recruit-counts",
            &place,
            message,
            vec![Edit::replace(place.path(), next)],
        );
    }
    if let (Some(men), Some(women)) = (guild.at(MALE_NAMES), guild.at(FEMALE_NAMES))
        && (men.len() + women.len()) as f64 != next
    {
        let message = "The guild has not used one name for each recruit that it has had.";
        findings.add("recruit-counts", &counter, message);
    }
}
