//! A prospect's settings. `ProspectInfo` is stored twice: in the text, and in the world.

use crate::game::{date_of_ticks, icarus::prelude::*};

const DIFFICULTIES: [&str; 4] = ["Easy", "Medium", "Hard", "Extreme"];
const EXTREME: &str = "Extreme";
const NEVER: f64 = -1.0;
/// As (id, label, stored name).
const CUSTOM_SETTINGS: [(&str, &str, &str); 3] = [
    ("no-spiders", "No spiders", "Arachnophobia"),
    (
        "prebuilt-cleanup",
        "Clean up mission buildings",
        "PrebuiltCleanup",
    ),
    (
        "only-owners-unclaim",
        "Only owners unclaim mounts",
        "OwnerUnclaimMountsOnly",
    ),
];

fn in_world(root: &Place, path: &str) -> Option<Place> {
    root.at(WORLD)?.at(path)
}

fn map_id(root: &Place) -> String {
    kit::text(root, &format!("{WORLD}/ProspectMapName"))
}

/// A setting in the text, and in the world.
pub fn copies(root: &Place, path: &str) -> [Option<Place>; 2] {
    let path = format!("ProspectInfo/{path}");
    [root.at(&path), in_world(root, &path)]
}

fn both(root: &Place, path: &str) -> Cell {
    let [in_text, in_world] = copies(root, path).map(Cell::of);
    in_text.mirrored(in_world)
}

pub fn custom_path(name: &str) -> String {
    format!("CustomSettings/[SettingRowName={name}]/SettingValue")
}

pub fn describe(root: &Place, game: &mut Description) {
    let mut drop_point = Column::number("drop-point", "Drop point");
    if let Some(terrain) = TERRAINS.find(&map_id(root)) {
        game.catalogue("drop-points", "Drop points", &[], move || {
            drop_points(terrain)
        });
        drop_point = drop_point.catalogue("drop-points").at_least(0.0);
    }
    let mut section = game.section("prospect", "Prospect");
    section.requires(|root| {
        let why = "The world's copy of these settings could not be read, so they cannot change.";
        kit::is_unread(&root.at(WORLD)?, "ProspectInfo").then(|| why.into())
    });
    add_facts(&mut section);

    let at = |path| move |root: &Place| both(root, path);
    section.group("Rules");
    let difficulty = Column::members("difficulty", "Difficulty", "", &DIFFICULTIES);
    section.field(difficulty, difficulty_cell);
    section.field(Column::toggle("hardcore", "No respawns"), at("NoRespawns"));
    section.field(Column::toggle("insurance", "Insurance"), at("Insurance"));
    section.field(drop_point, at("SelectedDropPoint"));
    for (id, label, name) in CUSTOM_SETTINGS {
        section.field(Column::toggle(id, label), |root| custom_setting(root, name));
    }
    add_access(&mut section);
}

fn add_facts(section: &mut SectionOf) {
    section.field(Column::text("name", "Name"), |root| {
        both(root, "ProspectID").on_change(warn_of_renaming)
    });
    section.field(Column::text("map", "Map").read_only(), |root| {
        Cell::of(in_world(root, "ProspectMapName")).named(kit::name_in(&TERRAINS, &map_id(root)))
    });
    section.field(Column::text("members", "Players"), |root| {
        let names = Vec::from_iter(roster::members(root).into_iter().map(|member| member.name));
        (!names.is_empty()).then(|| names.join(", "))
    });
    // Other timers count from it, so it is only shown.
    let play_time = Column::number("play-time", "Play time").display(Display::Duration);
    section.field_at(play_time.read_only(), "ProspectInfo/ElapsedTime");
    section.field(Column::text("saved", "Saved"), |root| {
        date_of_ticks(in_world(root, "LastSavedDateTime"))
    });
}

fn add_access(section: &mut SectionOf) {
    section.group("Access");
    let privacies = [
        ("ELobbyPrivacy::FriendsOnly", "Friends only"),
        ("ELobbyPrivacy::Private", "Private"),
    ];
    let privacy = Column::choice("privacy", "Who may join", privacies);
    section.field(privacy, |root| in_world(root, "LobbyPrivacy"));
    let owner = roster::owner_id_column().note("A prospect may have none.");
    section.field(owner, |root| {
        roster::as_steam_id(both(root, "ClaimedAccountID"))
    });
    let slot = roster::owner_slot_column();
    section.field(slot, |root| both(root, "ClaimedAccountCharacter"));
    let never_expire = Action::new("never-expire", "Remove the time limit")
        .guess("Open worlds store this, but no real save of a timed mission was available.");
    let expires = |root: &Place| root.number("ProspectInfo/ExpireTime").unwrap_or(NEVER) != NEVER;
    section.action_if(never_expire, expires, |root, _, draft| {
        report!(draft, "The prospect no longer expires");
        both(root, "ExpireTime").set(draft, &NEVER.into())
    });
}

/// The named points, and then all: a catalogue keeps the first entry of an id.
fn drop_points(terrain: Record) -> Vec<CatalogueEntry> {
    let named = terrain.text("zones").split(", ").filter_map(|zone| {
        let (number, name) = zone.split_once(' ')?;
        Some(CatalogueEntry::new(number.parse::<f64>().ok()?, name))
    });
    let last = terrain.number("last-point").unwrap_or_default() as u32;
    let point = |number| CatalogueEntry::new(f64::from(number), &format!("Point {number}"));
    named.chain((0..=last).map(point)).collect()
}

fn warn_of_renaming(draft: &mut Draft, name: &Plain) -> Result<()> {
    let is_unfit = |letter: char| letter.is_control() || r#"\/:*?"<>|"#.contains(letter);
    if name.to_string().contains(is_unfit) {
        let cause = r#"the name is also the file's, so it cannot have any of \ / : * ? " < > |"#;
        bail!(InvalidValue, "{cause}");
    }
    draft.warn(format!(
        "Save the file as {name}.json. The game takes it for another world, and loadouts still \
         point at the old one."
    ));
    Ok(())
}

/// Only the map tells an outpost: the Olympus open world is called `Outpost006_Olympus`.
fn difficulty_cell(root: &Place) -> Cell {
    let cell = both(root, "Difficulty");
    if map_id(root).starts_with("Outpost") || cell.value == EXTREME.into() {
        return cell;
    }
    let offered = DIFFICULTIES.into_iter().filter(|name| *name != EXTREME);
    let cell = cell.options(offered.map(|name| (name, name)));
    cell.also(|draft, new| {
        if *new == EXTREME.into() {
            let warning = "The game has Extreme only for outposts, and it is reported to break \
                           other worlds.";
            draft.warn(warning.into());
        }
        Ok(())
    })
}

/// A setting that is stored as 0 or 1.
fn custom_setting(root: &Place, name: &str) -> Option<Cell> {
    let stored = both(root, &custom_path(name));
    let mut cell = stored.clone();
    cell.value = Plain::Bool(stored.value.number()? != 0.0);
    Some(
        cell.setting(move |draft, is_on| stored.set(draft, &f64::from(kit::is_true(is_on)).into())),
    )
}
