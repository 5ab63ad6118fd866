//! A prospect's settings. `ProspectInfo` is stored twice: in the text, and in the world.

use super::roster;
use crate::{
    bytes::{Result, bail},
    game::{
        Action, CatalogueEntry, Cell, Column, Description, Display, SectionOf, date_of_ticks,
        icarus::{WORLD, lists},
        kit, tidy,
    },
    tree::{Draft, Place, Plain},
};

struct Terrain {
    id: &'static str,
    name: &'static str,
    last_drop_point: u32,
    /// The points that the game offers, as (number, name).
    drop_zones: &'static [(u32, &'static str)],
}

const TERRAINS: [Terrain; 4] = [
    Terrain {
        id: "Terrain_016",
        name: "Olympus",
        last_drop_point: 28,
        drop_zones: &[
            (0, "Conifer"),
            (2, "Arctic"),
            (12, "Riverlands"),
            (15, "Desert"),
            (27, "Canyons"),
        ],
    },
    Terrain {
        id: "Terrain_017",
        name: "Styx",
        last_drop_point: 22,
        drop_zones: &[
            (0, "Great River South"),
            (6, "Snowy Plateau"),
            (11, "Ice Flats"),
            (12, "Oasis"),
            (15, "Ring Lake"),
            (19, "Dry Ridge"),
            (21, "Great River Central"),
        ],
    },
    Terrain {
        id: "Terrain_019",
        name: "Prometheus",
        last_drop_point: 17,
        drop_zones: &[
            (0, "Grassy Plains"),
            (1, "Jagged Crater"),
            (3, "Frigid Lowlands"),
            (6, "Wetlands"),
            (9, "Glacial Cascade"),
            (12, "Marshlands"),
            (15, "Basalt Expanse"),
        ],
    },
    Terrain {
        id: "Terrain_021",
        name: "Elysium",
        last_drop_point: 0,
        drop_zones: &[],
    },
];

const DIFFICULTIES: [&str; 4] = ["Easy", "Medium", "Hard", "Extreme"];
const EXTREME: &str = "Extreme";
const NEVER: f64 = -1.0;

fn map_name(root: &Place) -> Option<String> {
    root.text(&format!("{WORLD}/ProspectMapName"))
}

fn terrain(root: &Place) -> Option<&'static Terrain> {
    let id = map_name(root)?;
    TERRAINS
        .iter()
        .find(|terrain| terrain.id.eq_ignore_ascii_case(&id))
}

fn both(root: &Place, name: &str) -> Cell {
    let path = format!("ProspectInfo/{name}");
    Cell::at(root, &path).mirrored(Cell::at(root, &format!("{WORLD}/{path}")))
}

pub fn describe(root: &Place, game: &mut Description) {
    let mut drop_point = Column::number("drop-point", "Drop point");
    if let Some(terrain) = terrain(root) {
        game.catalogue("drop-points", "Drop points", &[], || drop_points(terrain));
        drop_point = drop_point.catalogue("drop-points").at_least(0.0);
    }
    let mut section = game.section("prospect", "Prospect");
    section.requires(|root| {
        let why =
            "The world's copy of these settings could not be read, so they cannot be changed.";
        kit::is_unread(&root.at(WORLD)?, "ProspectInfo").then(|| why.into())
    });
    add_facts(&mut section);

    section.group("Rules");
    let difficulty = Column::members("difficulty", "Difficulty", "", &DIFFICULTIES);
    section.field(difficulty, difficulty_cell);
    section.field(Column::toggle("hardcore", "No respawns"), |root| {
        both(root, "NoRespawns")
    });
    section.field(Column::toggle("insurance", "Insurance"), |root| {
        both(root, "Insurance")
    });
    section.field(drop_point, |root| both(root, "SelectedDropPoint"));
    let mut setting = |id, label, stored: &'static str| {
        section.field(Column::toggle(id, label), move |root| {
            custom_setting(root, stored)
        });
    };
    setting("no-spiders", "No spiders", "Arachnophobia");
    setting(
        "prebuilt-cleanup",
        "Clean up mission buildings",
        "PrebuiltCleanup",
    );
    setting(
        "only-owners-unclaim",
        "Only owners unclaim mounts",
        "OwnerUnclaimMountsOnly",
    );

    add_access(&mut section);
}

fn add_facts(section: &mut SectionOf) {
    section.field(Column::text("name", "Name"), name_cell);
    section.field(Column::text("map", "Map"), |root| {
        let name = match terrain(root) {
            Some(terrain) => terrain.name.into(),
            None => tidy(&map_name(root).unwrap_or_default()),
        };
        Cell::at(root, &format!("{WORLD}/ProspectMapName"))
            .read_only()
            .named(name)
    });
    section.field(Column::text("members", "Players"), |root| {
        let members = roster::members(root).into_iter();
        let names: Vec<_> = members.map(|member| member.name).collect();
        if names.is_empty() {
            return Cell::default();
        }
        Cell::fixed(names.join(", "))
    });
    // Other timers count from it, so it is only shown.
    let play_time = Column::number("play-time", "Play time").display(Display::Duration);
    section.field(play_time, |root| {
        Cell::at(root, "ProspectInfo/ElapsedTime").read_only()
    });
    section.field(Column::text("saved", "Saved"), |root| {
        match date_of_ticks(root.at(&format!("{WORLD}/LastSavedDateTime"))) {
            Some(date) => Cell::fixed(date),
            None => Cell::default(),
        }
    });
}

fn add_access(section: &mut SectionOf) {
    section.group("Access");
    let privacies = [
        ("ELobbyPrivacy::FriendsOnly", "Friends only"),
        ("ELobbyPrivacy::Private", "Private"),
    ];
    section.field(
        Column::choice("privacy", "Who may join", privacies),
        |root| Cell::at(root, &format!("{WORLD}/LobbyPrivacy")),
    );
    let owner = roster::owner_id_column().note("A prospect may have none.");
    section.field(owner, |root| {
        roster::as_steam_id(both(root, "ClaimedAccountID"))
    });
    section.field(roster::owner_slot_column(), |root| {
        both(root, "ClaimedAccountCharacter")
    });
    let never_expire = Action::new("never-expire", "Remove the time limit")
        .guess("Open worlds store this, but no real save of a timed mission was available.");
    let expires = |root: &Place| {
        let time = root.number("ProspectInfo/ExpireTime");
        time.is_some_and(|time| time != NEVER)
    };
    section.action_if(never_expire, expires, |root, _, draft| {
        draft.reports.push("The prospect no longer expires".into());
        both(root, "ExpireTime").set(draft, &NEVER.into())
    });
}

fn drop_points(terrain: &Terrain) -> Vec<CatalogueEntry> {
    let mut entries = Vec::new();
    for &(number, name) in terrain.drop_zones {
        entries.push(CatalogueEntry::new(f64::from(number), name));
    }
    // A catalogue keeps the first entry of an id, so these fill in the points with no name.
    for number in 0..=terrain.last_drop_point {
        entries.push(CatalogueEntry::new(
            f64::from(number),
            &format!("Point {number}"),
        ));
    }
    entries
}

fn name_cell(root: &Place) -> Cell {
    let cell = both(root, "ProspectID");
    let old = cell.value.clone();
    cell.also(move |draft, new| {
        if *new == old {
            return Ok(());
        }
        warn_of_renaming(&new.to_string(), draft)
    })
}

fn warn_of_renaming(name: &str, draft: &mut Draft) -> Result<()> {
    let is_unfit = |letter: char| letter.is_control() || r#"\/:*?"<>|"#.contains(letter);
    if name.trim().is_empty() || name.contains(is_unfit) {
        bail!(
            InvalidValue,
            r#"the name is also the file's, so it cannot be empty or have any of \ / : * ? " < > |"#
        );
    }
    draft.warnings.push(format!(
        "Save the file as {name}.json. The game takes it for another world, and loadouts still \
         point at the old one."
    ));
    Ok(())
}

/// Only the map tells an outpost: the Olympus open world is called `Outpost006_Olympus`.
fn difficulty_cell(root: &Place) -> Cell {
    let cell = both(root, "Difficulty");
    let is_outpost = map_name(root).is_some_and(|name| name.starts_with("Outpost"));
    if is_outpost || cell.value == Plain::from(EXTREME) {
        return cell;
    }
    let offered = DIFFICULTIES.into_iter().filter(|name| *name != EXTREME);
    cell.options(offered.map(|name| (name, name)))
        .also(|draft, new| {
            if *new == Plain::from(EXTREME) {
                draft.warnings.push(
                "The game has Extreme only for outposts, and it is reported to break other worlds."
                    .into(),
            );
            }
            Ok(())
        })
}

/// A setting that is stored as 0 or 1.
fn custom_setting(root: &Place, name: &str) -> Cell {
    let stored = |list: &str| {
        let setting = lists::named(root, list, "SettingRowName", name);
        Cell::of(setting.and_then(|setting| setting.at("SettingValue")))
    };
    let list = "ProspectInfo/CustomSettings";
    let numbers = stored(list).mirrored(stored(&format!("{WORLD}/{list}")));
    let Some(number) = numbers.value.number() else {
        return Cell::default();
    };
    let mut cell = numbers.clone();
    cell.value = Plain::Bool(number != 0.0);
    cell.setting(move |draft, is_on| {
        let number = if *is_on == Plain::Bool(true) {
            1.0
        } else {
            0.0
        };
        numbers.set(draft, &number.into())
    })
}
