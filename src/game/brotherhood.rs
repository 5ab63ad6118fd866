//! Assassin's Creed Brotherhood: .SAV files and OPTIONS.

use super::{Cell, Column, Game, GameInfo, Location, Sheet, Summary, date_of_unix};
use crate::tree::{Place, Plain};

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

fn describe(root: &Place, sheet: &mut Sheet) {
    match root.at("AssassinSaveGameData") {
        Some(game) => story(root, &game, sheet),
        None => options(root, sheet),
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

fn story(root: &Place, game: &Place, sheet: &mut Sheet) {
    let progress = || game.at("PlayerProgSaveData");
    let florins = |id, label| {
        Column::number(id, label)
            .usual(0.0, 999_999_999.0)
            .unit("ƒ")
    };
    sheet.group("Ezio");
    sheet.field(florins("florins", "Florins"), carried(progress(), MONEY));
    let snapshot = florins("snapshot-florins", "Florins in the snapshot").note("A second copy, which the game may restore at times that are not known. Florins leaves it as it is.");
    sheet.field(
        snapshot,
        carried(game.at("SnapshotPlayerProgSaveData"), MONEY),
    );
    sheet.field(
        Column::toggle("venetian-cape", "Venetian cape"),
        Cell::at(game, "PlayerProgSaveData/UnlockFacebook1"),
    );
    sheet.field(
        Column::toggle("medici-cape", "Medici cape"),
        Cell::at(game, "PlayerProgSaveData/UnlockFacebook2"),
    );
    sheet.group("Ammunition");
    for (category, id, label) in AMMUNITION {
        sheet.field(
            Column::number(id, label).usual(0.0, 99.0),
            carried(progress(), category),
        );
    }
    sheet.group("Profile");
    let name = Cell::at(root, "SaveGame/SaveGameName").then(|draft, name| {
        draft.warnings.extend(
            (name.to_string().len() > 17)
                .then(|| "The game is said to take names of up to 17 characters.".into()),
        );
        Ok(())
    });
    sheet.field(Column::text("name", "Name"), name);
    let played = Cell::at(root, "SaveGame/TimePlayed")
        .mirrored(Cell::at(game, "GameStatsSaveData/TimePlayed"));
    sheet.field(
        Column::number("play-time", "Play time").unit("seconds"),
        played,
    );

    let columns = vec![
        Column::number("id", "Number"),
        Column::number("level", "Level").usual(1.0, 10.0),
        Column::number("experience", "Experience"),
        Column::number("upgrade-points", "Upgrade points"),
        Column::number("health", "Health"),
    ];
    let recruits = game
        .each("TraineesGuildManagerSaveData/AliveTraineeSettings")
        .filter(|recruit| recruit.len() > 0);
    sheet.table("recruits", "Recruits", columns, recruits, |recruit| {
        let numbers =
            ["Level", "XP", "UpgradePoints", "Health"].map(|name| Cell::at(recruit, name));
        [Cell::at(recruit, "TraineeUniqueID").read_only()]
            .into_iter()
            .chain(numbers)
            .collect()
    });
}

fn options(root: &Place, sheet: &mut Sheet) {
    sheet.group("Costumes");
    for (bit, (id, label)) in (0..).zip(COSTUMES) {
        sheet.field(
            Column::toggle(&format!("costumes/{id}"), label),
            Cell::bit(root.at(COSTUME_BITS), bit),
        );
    }
    sheet.group("Uplay rewards and extras");
    for (id, label, path) in REWARDS {
        sheet.field(
            Column::toggle(&format!("rewards/{id}"), label),
            Cell::at(root, path),
        );
    }
    let Some(earned) = root.at("AssassinSingleProfileData/AchievementsCompleted") else {
        return;
    };
    let columns = vec![
        Column::number("number", "Achievement").note("The save has no names for them."),
        Column::toggle("earned", "Earned"),
    ];
    let mut bits = 0..;
    sheet.table(
        "achievements",
        "Achievements",
        columns,
        (0..ACHIEVEMENTS).map(|_| earned.clone()),
        move |earned| {
            let bit = bits.next().unwrap_or_default();
            vec![
                Cell::fixed(Plain::Number(f64::from(bit + 1))),
                Cell::bit(Some(earned.clone()), bit),
            ]
        },
    );
}
