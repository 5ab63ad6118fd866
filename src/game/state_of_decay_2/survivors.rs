//! The tables of survivors.

use super::{
    bags::{self, Kind},
    catalogues,
    equipment::WORN,
    facts::{self, skill_id, skill_name},
    names::{self, full_name},
    people::{self, HERO, LEADER, Survivor, playable},
    properties::{self, member, root_of},
    roster, skills,
    traits::{self, AILMENTS, Descriptor},
    transfer,
};
use crate::{
    game::{Action, Cell, Column, Description, Display, TableOf},
    tree::Place,
};

type Survivors = TableOf<Place, Survivor>;

const OUTLOOKS: [&str; 4] = ["Daring", "Prudent", "Pragmatic", "Compassionate"];
const NO_MAXIMUM: &str = "The save stores no maximum, so the game may lower a larger number.";

pub fn describe_members(game: &mut Description) {
    let mut section = game.section("survivors", "Survivors");
    section.table(table("Survivors"));
    section.table(roster::dead());
    section.table(roster::departed());
    describe_everyone(game);
}

pub fn describe_legacy_pool(game: &mut Description) {
    game.section("survivors", "Legacy pool")
        .table(table("Legacy pool"));
    describe_everyone(game);
    game.section("survivors", "").action(
        Action::new("repair-weapons", "Repair every weapon"),
        |root, _, draft| super::community::repair_weapons(root, draft),
    );
}

/// Actions on all survivors, and their skills and traits as two flat tables for programs.
fn describe_everyone(game: &mut Description) {
    let mut section = game.section("survivors", "");
    section.action(Action::new("cure", "Cure everyone"), |root, _, draft| {
        traits::cure_all(draft, &playable(root))
    });
    section.action(
        Action::new("max-skills", "Max everyone's skills"),
        |root, _, draft| skills::max_all(draft, &playable(root)),
    );
    let mut all_skills = of_everyone("skills", "Skills");
    skills::describe_rows(&mut all_skills);
    let mut all_traits = of_everyone("traits", "Traits");
    traits::describe_rows(&mut all_traits);
    game.unlisted().table(all_skills);
    game.unlisted().table(all_traits);
}

/// A table of every survivor's list `name`.
fn of_everyone(id: &str, name: &'static str) -> TableOf<Place, Place> {
    let mut table = TableOf::of_places(id, name, move |root| {
        Some(
            playable(root)
                .iter()
                .flat_map(|survivor| survivor.each(name))
                .collect(),
        )
    });
    table.column(Column::text("survivor", "Survivor"), |row| {
        Cell::fixed(row.owner().map(full_name).unwrap_or_default())
    });
    table
}

fn table(label: &str) -> Survivors {
    let mut table = TableOf::new("survivors", label, |root| {
        Some(people::playable_with_items(root))
    });
    table.title(|survivor| full_name(&survivor.place));
    table.key(|survivor| names::shown_at(&survivor.place, "FirstName"));
    table.path(|survivor| survivor.place.path());
    identity(&mut table);
    health(&mut table);
    character(&mut table);
    looks(&mut table);
    table.group("Equipment");
    for worn in &WORN {
        table.detail(worn.column(), move |survivor| worn.cell(&survivor.bag()));
    }
    table.table(skills::table(place_of));
    table.table(traits::table(place_of));
    table.table(bags::table(
        "items",
        "Equipment and bag",
        Kind::Carried,
        |survivor: &Survivor| Some(survivor.bag()),
    ));
    table.row_action_if(
        Action::new("cure", "Cure"),
        |survivor| !traits::condition(&survivor.place).is_empty(),
        |survivor, _, draft| {
            draft
                .reports
                .push(format!("Cured {}", full_name(&survivor.place)));
            traits::cure(draft, &survivor.place)
        },
    );
    transfer::describe(&mut table);
    roster::describe_removal(&mut table);
    table
}

fn place_of(survivor: &Survivor) -> &Place {
    &survivor.place
}

fn identity(table: &mut Survivors) {
    table.group("Name and standing");
    table.detail(Column::text("first-name", "First name"), |survivor| {
        names::first_name(&survivor.place)
    });
    table.detail(Column::text("last-name", "Last name"), |survivor| {
        names::cell(survivor.place.at("LastName"))
    });
    table.detail(Column::text("nickname", "Nickname"), |survivor| {
        names::cell(survivor.place.at("NickName"))
    });
    let levels = ["Stranger", "Recruit", "Citizen", "Hero", "Leader"];
    table.column(
        Column::members("standing", "Standing", "ECharacterStanding::", &levels)
            .note("A community has one leader, so a new one makes the old one a hero."),
        |survivor| standing(&survivor.place),
    );
    table.column(Column::text("trade", "Fifth skill"), |survivor| {
        fifth_skill(&survivor.place)
    });
}

fn standing(survivor: &Place) -> Cell {
    let survivor = survivor.clone();
    Cell::at(&survivor, "StandingLevel").also(move |draft, value| {
        if member(&properties::current(draft, &survivor)?, "StandingLevel") == "Stranger" {
            let warning = "In real saves only the people of other enclaves are strangers.";
            draft.warnings.push(warning.into());
        }
        if value.to_string() != LEADER {
            return Ok(());
        }
        for leader in people::leaders(&root_of(&survivor)) {
            if leader.path() != survivor.path() {
                properties::set(draft, &leader, "StandingLevel", HERO)?;
                draft
                    .reports
                    .push(format!("{} is now a hero", full_name(&leader)));
            }
        }
        Ok(())
    })
}

/// What a survivor is good for at the base: their last skill outside the core ones.
pub fn fifth_skill(survivor: &Place) -> Cell {
    let is_own = |id: &String| !facts::is_core(facts::base_of(id).unwrap_or(id));
    let own = survivor
        .each("Skills")
        .map(|row| skill_id(&row))
        .filter(is_own);
    Cell::fixed(own.last().as_deref().map(skill_name).unwrap_or_default())
}

fn health(table: &mut Survivors) {
    table.group("Health");
    table.column(
        Column::text("condition", "Condition"),
        |survivor| match traits::condition(&survivor.place)[..] {
            [] => Cell::fixed("Well"),
            ref words => Cell::fixed(words.join(", ")),
        },
    );
    let vital = |id, label| Column::number(id, label).usual(0.0, 400.0).note(NO_MAXIMUM);
    table.detail(vital("health", "Health"), |survivor| {
        Cell::float(&survivor.place, "CurrentHealth")
    });
    table.detail(vital("stamina", "Stamina"), |survivor| {
        Cell::float(&survivor.place, "CurrentStamina")
    });
    for ailment in &AILMENTS {
        table.detail(Column::number(ailment.id, ailment.label), |survivor| {
            Cell::float(&survivor.place, ailment.counter)
        });
    }
}

/// A property that one of the survivor's traits repeats.
fn described(survivor: &Place, property: &str, descriptor: &'static Descriptor) -> Cell {
    let survivor = survivor.clone();
    Cell::at(&survivor, property).also(move |draft, _| descriptor.follow(draft, &survivor))
}

fn character(table: &mut Survivors) {
    table.group("Character");
    table.detail(
        Column::members(
            "leader-type",
            "Leader type",
            "",
            &super::account::LEADER_TYPES,
        ),
        |survivor| Cell::at(&survivor.place, "LeaderTypeID"),
    );
    table.detail(catalogues::HERO_BONUSES.column(), |survivor| {
        catalogues::HERO_BONUSES.cell(&survivor.place)
    });
    let ages = [
        ("ECharacterAge::Young", "Young"),
        ("ECharacterAge::MiddleAged", "Middle-aged"),
        ("ECharacterAge::Old", "Old"),
    ];
    table.detail(Column::choice("age", "Age", ages), |survivor| {
        described(&survivor.place, "AgeRange", &traits::AGE)
    });
    table.detail(
        Column::members("pronoun", "Pronoun", "EPronoun::", &["He", "She", "They"]),
        |survivor| described(&survivor.place, "Pronoun", &traits::PRONOUN),
    );
    let outlook = |id, label| Column::members(id, label, "ECharacterPhilosophy::", &OUTLOOKS);
    table.detail(outlook("outlook", "Outlook"), |survivor| {
        described(&survivor.place, "Philosophy1", &traits::OUTLOOK)
    });
    table.detail(outlook("second-outlook", "Second outlook"), |survivor| {
        described(&survivor.place, "Philosophy2", &traits::OUTLOOK)
    });
    table.detail(
        Column::number("kills", "Zombies killed").usual(0.0, 1e5),
        |survivor| Cell::at(&survivor.place, "ZombiesKilled"),
    );
    table.detail(
        Column::number("id", "Id").display(Display::Id),
        |survivor| Cell::at(&survivor.place, "ID").read_only(),
    );
}

fn looks(table: &mut Survivors) {
    table.group("Voice and looks");
    table.detail(catalogues::VOICES.column(), |survivor| {
        catalogues::VOICES.cell(&survivor.place)
    });
    table.detail(catalogues::BODIES.column(), |survivor| {
        let survivor = survivor.place.clone();
        catalogues::BODIES.cell(&survivor).also(move |draft, body| {
            match facts::is_male_body(&body.to_string()) {
                Some(is_male) => properties::set(draft, &survivor, "IsMale", is_male),
                None => Ok(()),
            }
        })
    });
    for clothes in [&catalogues::HATS, &catalogues::OUTFITS] {
        table.detail(clothes.column(), |survivor| clothes.cell(&survivor.place));
    }
}
