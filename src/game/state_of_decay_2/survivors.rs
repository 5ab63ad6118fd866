//! The section of survivors: a community's members, or the legacy pool in SaveUser.sav.

use super::catalogues::{BODIES, HATS, HERO_BONUSES, OUTFITS, VOICES};
use super::holder::{Holder, Kind};
use super::names::{self, full_name};
use super::people::{self, STANDING, playable};
use super::traits::{self, AGE, OUTLOOK, PRONOUN};
use super::{account, equipment, facts, health, inventory, roster, skills, sources, transfer};
use crate::game::prelude::*;

type Survivors = TableOf<Place, Holder>;

const STANDINGS: [&str; 5] = ["Stranger", "Recruit", "Citizen", "Hero", "Leader"];
const OUTLOOKS: [&str; 4] = ["Daring", "Prudent", "Pragmatic", "Compassionate"];
const AGES: [(&str, &str); 3] = [
    ("ECharacterAge::Young", "Young"),
    ("ECharacterAge::MiddleAged", "Middle-aged"),
    ("ECharacterAge::Old", "Old"),
];

pub fn describe(game: &mut Description, label: &str) {
    let mut section = game.section("survivors", label);
    section.table(table(label));
    let cure = Action::new("cure", "Cure everyone");
    section.action(cure, |root, _, draft| health::cure_all(root, draft));
    section.action(
        Action::new("max-skills", "Max everyone's skills"),
        |root, _, draft| skills::max_all(draft, &playable(root)),
    );
    // For programs.
    let mut flat = game.unlisted();
    flat.table(of_everyone("skills", "Skills", skills::describe_rows));
    flat.table(of_everyone("traits", "Traits", traits::describe_rows));
}

/// One table of every survivor's list `name`.
fn of_everyone(
    id: &str,
    name: &'static str,
    describe: fn(&mut TableOf<Place, Place>),
) -> TableOf<Place, Place> {
    let mut table = TableOf::new(id, name, move |root| {
        let survivors = playable(root).into_iter();
        Some(survivors.flat_map(|owner| owner.each(name)).collect())
    });
    table.path(Place::path);
    let survivor = Column::text("survivor", "Survivor");
    table.column(survivor, |row| row.owner().map(full_name));
    describe(&mut table);
    table
}

fn table(label: &str) -> Survivors {
    let mut table = TableOf::of_places("survivors", label, people::playable_with_items);
    table.title(|survivor| full_name(&survivor.place));
    table.key(|survivor| names::shown(&survivor.place, "FirstName"));
    table.row_notes(sources::row_notes);
    identity(&mut table);
    health::describe(&mut table);
    character(&mut table);
    looks(&mut table);
    table.group("Equipment");
    for worn in &equipment::WORN {
        table.detail(worn.column(), move |survivor| worn.cell(survivor));
    }
    table.table(skills::table());
    table.table(traits::table());
    let items = inventory::of_row("items", "Equipment and bag", Kind::Survivor);
    table.table(items);
    transfer::describe(&mut table);
    let remove = Action::new("remove", "Remove").note("What they carry goes with them.");
    table.row_action(remove, |survivor, _, draft| roster::remove(survivor, draft));
    table
}

fn identity(table: &mut Survivors) {
    table.group("Name and standing");
    let first = Column::text("first-name", "First name");
    table.detail(first, |row| names::first_name(&row.place));
    let last = Column::text("last-name", "Last name");
    table.detail(last, |row| names::cell(&row.place, "LastName"));
    let nickname = Column::text("nickname", "Nickname");
    table.detail(nickname, |row| names::cell(&row.place, "NickName"));
    let column = Column::members("standing", "Standing", "ECharacterStanding::", &STANDINGS)
        .note("A community has one leader, so a new one makes the old one a hero.");
    table.column(column, |row| standing(row.place.clone()));
    let fifth = Column::text("trade", "Fifth skill");
    table.column(fifth, |row| skills::fifth(&row.place));
}

fn standing(survivor: Place) -> Cell {
    Cell::at(&survivor, STANDING).also(move |draft, standing| {
        if standing.is_spelt("Stranger") {
            draft.warn("In real saves only the people of other enclaves are strangers.".into());
        }
        for leader in people::leaders(&kit::root(draft)) {
            if standing.is_spelt("Leader") && leader.path() != survivor.path() {
                kit::set(draft, &leader, STANDING, "Hero")?;
                report!(draft, "{} is now a hero", full_name(&leader));
            }
        }
        Ok(())
    })
}

fn character(table: &mut Survivors) {
    table.group("Character");
    let leader = Column::members("leader-type", "Leader type", "", &account::LEADER_TYPES);
    table.detail_at(leader, "LeaderTypeID");
    table.detail(HERO_BONUSES.column(), |row| HERO_BONUSES.cell(&row.place));
    let age = Column::choice("age", "Age", AGES);
    table.detail(age, |row| AGE.cell(&row.place, 0));
    let pronoun = Column::members("pronoun", "Pronoun", "EPronoun::", &["He", "She", "They"]);
    table.detail(pronoun, |row| PRONOUN.cell(&row.place, 0));
    let outlooks = [("outlook", "Outlook"), ("second-outlook", "Second outlook")];
    for (index, (id, label)) in outlooks.into_iter().enumerate() {
        let column = Column::members(id, label, "ECharacterPhilosophy::", &OUTLOOKS);
        table.detail(column, move |row| OUTLOOK.cell(&row.place, index));
    }
    let kills = Column::count("kills", "Zombies killed").usual(0.0, 1e5);
    table.detail_at(kills, "ZombiesKilled");
    let id = Column::number("id", "Id").display(Display::Id);
    table.detail_at(id.read_only(), "ID");
}

fn looks(table: &mut Survivors) {
    table.group("Voice and looks");
    table.detail(VOICES.column(), |row| VOICES.cell(&row.place));
    table.detail(BODIES.column(), |row| {
        let survivor = row.place.clone();
        BODIES.cell(&survivor).also(move |draft, body| {
            match facts::is_male_body(&body.to_string()) {
                Some(is_male) => kit::set(draft, &survivor, "IsMale", is_male),
                None => Ok(()),
            }
        })
    });
    table.detail(HATS.column(), |row| HATS.cell(&row.place));
    table.detail(OUTFITS.column(), |row| OUTFITS.cell(&row.place));
}
