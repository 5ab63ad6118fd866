//! Assassin's Creed Brotherhood: .SAV files and OPTIONS.

use super::{
    Cell, Column, Description, Display, Game, GameInfo, Location, Sources, Summary, TableOf,
    date_of_unix,
};
use crate::tree::Place;

pub const GAME: Game = Game {
    info: GameInfo {
        id: "brotherhood",
        title: "Assassin's Creed Brotherhood",
        locations: &[
            Location {
                platform: "Ubisoft Connect",
                path: r"%PROGRAMFILES(X86)%\Ubisoft\Ubisoft Game Launcher\savegames",
            },
            Location {
                platform: "Older editions",
                path: r"%USERPROFILE%\Saved Games\Assassin's Creed Brotherhood\SAVES",
            },
        ],
        cloud: "Turn off cloud save synchronisation in Ubisoft Connect's settings before you swap files.",
        evidence: "Checked on 21 real PC files, each written back byte for byte. Nothing was loaded in the game.",
        samples: &["brotherhood/ACBROTHERHOODSAVEGAME0.SAV"],
    },
    format: "scimitar",
    recognises: |_| true,
    describe,
    summary: |root| Summary {
        title: root.text("SaveGame/SaveGameName"),
        date: root
            .number("SaveGame/SaveGameDate")
            .and_then(|seconds| date_of_unix(seconds as i64)),
        ..Summary::default()
    },
    ..Game::BLANK
};

/// Ezio in Rome. Ten other characters have purses too, and the first is not the player's.
const EZIO: f64 = 5.0;
const MONEY: f64 = 1.0;
const AMMUNITION: [(f64, &str, &str); 7] = [
    (7.0, "medicine", "Medicine"),
    (5.0, "smoke-bombs", "Smoke bombs"),
    (8.0, "knives", "Throwing knives"),
    (10.0, "bullets", "Bullets"),
    (11.0, "poison", "Poison"),
    (20.0, "bolts", "Crossbow bolts"),
    (23.0, "parachutes", "Parachutes"),
];
const COSTUMES: [(&str, &str); 6] = [
    ("florentine-noble", "Florentine noble"),
    ("altair-armour", "Altair's armour"),
    ("altair-robes", "Altair's robes"),
    ("drachen", "Drachen armour"),
    ("desmond", "Desmond"),
    ("raiden", "Raiden"),
];
const COSTUME_BITS: &str = "AssassinGlobalProfileData/PlayerOptionsSaveData/0x9c81bb39";
const REWARDS: [(&str, &str, &str); 7] = [
    (
        "gun-capacity",
        "Gun capacity upgrade",
        "AssassinSingleProfileData/GunCapacityUnlocked",
    ),
    (
        "da-vinci",
        "Da Vinci content",
        "AssassinSingleProfileData/0x6f88b05b",
    ),
    (
        "trajan-market",
        "Trajan's Market lair",
        "AssassinGlobalProfileData/PlayerOptionsSaveData/0x41027e09",
    ),
    (
        "aqueduct",
        "Tivoli aqueduct lair",
        "AssassinGlobalProfileData/PlayerOptionsSaveData/0x788f42cc",
    ),
    (
        "harlequin",
        "Harlequin",
        "AssassinGlobalProfileData/PlayerOptionsSaveData/Skin02Unlocked",
    ),
    (
        "officer",
        "Officer",
        "AssassinGlobalProfileData/PlayerOptionsSaveData/Skin03Unlocked",
    ),
    (
        "hellequin",
        "Hellequin",
        "AssassinGlobalProfileData/PlayerOptionsSaveData/Skin04Unlocked",
    ),
];
const ACHIEVEMENTS: u32 = 53;

fn describe(sources: &Sources, game: &mut Description) {
    if sources.root.at("AssassinSaveGameData").is_some() {
        story(game)
    } else {
        options(game)
    }
}

fn carried(progress: Option<Place>, category: f64) -> Cell {
    let count = || {
        let ezio = progress?
            .each("PlayerCharacterData")
            .find(|character| character.number("PlayerCharacter/number") == Some(EZIO))?;
        let mut containers = ezio.each("PlayerInventorySpecification/InventoryContainerList");
        containers
            .find(|container| container.number("Category/number") == Some(category))?
            .at("CurrentItemCount")
    };
    Cell::of(count())
}

const PROGRESS: &str = "AssassinSaveGameData/PlayerProgSaveData";

fn story(game: &mut Description) {
    let florins = |id, label| {
        Column::number(id, label)
            .usual(0.0, 999_999_999.0)
            .unit("ƒ")
    };
    let mut status = game.section("status", "Status");
    status.group("Ezio");
    status.field(florins("florins", "Florins"), |root| {
        carried(root.at(PROGRESS), MONEY)
    });
    let snapshot = florins("snapshot-florins", "Florins in the snapshot").note("A second copy, which the game may restore at times that are not known. Florins leaves it as it is.");
    status.field(snapshot, |root| {
        carried(
            root.at("AssassinSaveGameData/SnapshotPlayerProgSaveData"),
            MONEY,
        )
    });
    status.field(Column::toggle("venetian-cape", "Venetian cape"), |root| {
        Cell::at(root, &format!("{PROGRESS}/UnlockFacebook1"))
    });
    status.field(Column::toggle("medici-cape", "Medici cape"), |root| {
        Cell::at(root, &format!("{PROGRESS}/UnlockFacebook2"))
    });
    status.group("Ammunition");
    for (category, id, label) in AMMUNITION {
        status.field(Column::number(id, label).usual(0.0, 99.0), move |root| {
            carried(root.at(PROGRESS), category)
        });
    }
    status.group("Profile");
    status.field(Column::text("name", "Name"), |root| {
        Cell::at(root, "SaveGame/SaveGameName").also(|draft, name| {
            if name.to_string().len() > 17 {
                draft
                    .warnings
                    .push("The game is said to take names of up to 17 characters.".into());
            }
            Ok(())
        })
    });
    status.field(
        Column::number("play-time", "Play time")
            .unit("seconds")
            .display(Display::Duration),
        |root| {
            let copy = Cell::at(root, "AssassinSaveGameData/GameStatsSaveData/TimePlayed");
            Cell::at(root, "SaveGame/TimePlayed").mirrored(copy)
        },
    );

    let mut recruits = TableOf::of_places("recruits", "Recruits", |root: &Place| {
        let all =
            root.each("AssassinSaveGameData/TraineesGuildManagerSaveData/AliveTraineeSettings");
        Some(all.filter(|recruit| recruit.len() > 0).collect())
    });
    recruits.column(Column::number("id", "Number"), |recruit| {
        Cell::at(recruit, "TraineeUniqueID").read_only()
    });
    recruits.column(
        Column::number("level", "Level").usual(1.0, 10.0),
        |recruit| Cell::at(recruit, "Level"),
    );
    recruits.column(Column::number("experience", "Experience"), |recruit| {
        Cell::at(recruit, "XP")
    });
    recruits.column(
        Column::number("upgrade-points", "Upgrade points"),
        |recruit| Cell::at(recruit, "UpgradePoints"),
    );
    recruits.column(Column::number("health", "Health"), |recruit| {
        Cell::at(recruit, "Health")
    });
    game.section("recruits", "Recruits").table(recruits);
}

struct Achievement {
    earned: Place,
    bit: u32,
}

fn options(game: &mut Description) {
    let mut unlocks = game.section("unlocks", "Unlocks");
    unlocks.group("Costumes");
    for (bit, (id, label)) in (0..).zip(COSTUMES) {
        unlocks.field(
            Column::toggle(&format!("costumes/{id}"), label),
            move |root| Cell::bit(root.at(COSTUME_BITS), bit),
        );
    }
    unlocks.group("Uplay rewards and extras");
    for (id, label, path) in REWARDS {
        unlocks.field(
            Column::toggle(&format!("rewards/{id}"), label),
            move |root| Cell::at(root, path),
        );
    }
    let mut table = TableOf::new("achievements", "Achievements", |root: &Place| {
        let earned = root.at("AssassinSingleProfileData/AchievementsCompleted")?;
        Some(
            (0..ACHIEVEMENTS)
                .map(|bit| Achievement {
                    earned: earned.clone(),
                    bit,
                })
                .collect(),
        )
    });
    table.column(Column::number("number", "Achievement"), |row| {
        Cell::fixed(f64::from(row.bit + 1))
    });
    table.column(Column::toggle("earned", "Earned"), |row| {
        Cell::bit(Some(row.earned.clone()), row.bit)
    });
    game.section("achievements", "Achievements").table(table);
}
