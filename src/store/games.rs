//! The games whose Game Pass names are known: from a container and a blob to the file's path on
//! Steam, and back.

use super::locate::{folder_of, is_guid};

/// The blob's name in games that make a container for each file.
const DATA: &str = "Data";
/// Expedition 33 joins this folder's name to those of the files in it.
const BACKUP_FOLDER: &str = "Backup";

/// What a file is called inside a store.
#[derive(Clone, Debug, Default)]
pub struct StoredName {
    pub container: String,
    pub blob: String,
}

impl StoredName {
    pub fn new(container: &str, blob: &str) -> Self {
        Self {
            container: container.into(),
            blob: blob.into(),
        }
    }

    pub fn path(&self) -> String {
        format!("{}/{}", self.container, self.blob)
    }
}

pub struct Game {
    /// The package's name, without the `_` and the publisher's hash that end it.
    package: &'static str,
    pub title: &'static str,
    pub on_steam: OnSteam,
}

pub enum OnSteam {
    Renamed(Naming),
    /// What it takes, where renaming is not enough.
    Note(&'static str),
}

pub struct Naming {
    pub folder: &'static str,
    pub to_steam: fn(container: &str, blob: &str) -> Name,
    /// The reverse, for a path without its `.sav`. `example` is a file that the game has stored,
    /// and gives what a Steam path does not tell.
    pub to_store: fn(stem: &str, example: &StoredName) -> StoredName,
}

pub enum Name {
    Steam(String),
    /// One of the numbered parts of a Steam file.
    Part {
        name: String,
        number: usize,
    },
    /// A copy that the game does not load, and its path if Steam has it too.
    Backup(Option<String>),
    Unknown,
}

const GAMES: [Game; 8] = [
    Game {
        package: "Microsoft.Dayton",
        title: "State of Decay 2",
        on_steam: OnSteam::Renamed(Naming {
            folder: r"%LOCALAPPDATA%\StateOfDecay2\Saved\Steam\<Steam id>\<a number>",
            to_steam: name_of_blob,
            to_store: blob_beside_example,
        }),
    },
    Game {
        package: "HoodedHorse.ManorLords",
        title: "Manor Lords",
        on_steam: OnSteam::Renamed(Naming {
            folder: r"%LOCALAPPDATA%\ManorLords\Saved\SaveGames",
            to_steam: manor_lords,
            to_store: |stem, _| StoredName::new(stem, DATA),
        }),
    },
    Game {
        package: "PocketpairInc.Palworld",
        title: "Palworld",
        on_steam: OnSteam::Renamed(Naming {
            folder: r"%LOCALAPPDATA%\Pal\Saved\SaveGames\<Steam id>",
            to_steam: palworld,
            to_store: |stem, _| StoredName::new(&stem.replace('/', "-"), DATA),
        }),
    },
    Game {
        package: "Neowiz.3616725F496B",
        title: "Lies of P",
        on_steam: OnSteam::Renamed(Naming {
            folder: r"<the game's folder>\LiesofP\Saved\SaveGames\<a number>",
            to_steam: |container, _| Name::Steam(format!("{}.sav", split_account(container).1)),
            to_store: |stem, example| {
                let (account, _) = split_account(&example.container);
                StoredName::new(&format!("{account}{stem}"), &example.blob)
            },
        }),
    },
    Game {
        package: "KeplerInteractive.Expedition33",
        title: "Clair Obscur: Expedition 33",
        on_steam: OnSteam::Renamed(Naming {
            folder: r"%LOCALAPPDATA%\Sandfall\Saved\SaveGames\<Steam id>",
            to_steam: expedition_33,
            to_store: |stem, example| StoredName::new(stem, &example.blob),
        }),
    },
    Game {
        package: "39EA002F.FrigateMS",
        title: "Octopath Traveler",
        on_steam: OnSteam::Renamed(Naming {
            folder: r"Documents\My Games\Octopath_Traveler\<Steam id>\SaveGames",
            to_steam: name_of_blob,
            to_store: blob_beside_example,
        }),
    },
    Game {
        package: "CoffeeStainStudios.DeepRockGalactic",
        title: "Deep Rock Galactic",
        on_steam: OnSteam::Note(
            "For Steam, take the save of the class FSDSaveGame, name it <Steam id>_Player.sav, and \
             put it in FSD\\Saved\\SaveGames in the game's folder.",
        ),
    },
    Game {
        package: "PlayStack.AbioticFactor",
        title: "Abiotic Factor",
        on_steam: OnSteam::Note(
            "Game Pass keeps each world of this game as one bundle, which Steam cannot load, and \
             which Savelens does not convert.",
        ),
    },
];

pub fn find(package: &str) -> Option<&'static Game> {
    let name = package.split('_').next()?;
    (GAMES.iter()).find(|game| game.package.eq_ignore_ascii_case(name))
}

pub fn naming(package: &str) -> Option<&'static Naming> {
    match &find(package)?.on_steam {
        OnSteam::Renamed(naming) => Some(naming),
        OnSteam::Note(_) => None,
    }
}

/// A package is named `<publisher>.<TheGame>_<hash>`.
pub fn title_of_package(package: &str) -> String {
    let name = package.split('_').next().unwrap_or_default();
    let name = name.rsplit('.').next().unwrap_or_default();
    let mut title = String::new();
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let starts_word = character.is_ascii_uppercase()
            && characters.peek().is_some_and(char::is_ascii_lowercase);
        if starts_word && title.ends_with(char::is_alphanumeric) {
            title.push(' ');
        }
        title.push(character);
    }
    title
}

/// For games that keep every save in one container.
fn name_of_blob(_container: &str, blob: &str) -> Name {
    let stem = blob.strip_suffix(".sav").unwrap_or(blob);
    Name::Steam(format!("{stem}.sav"))
}

/// The reverse. A bare file name goes into the example's folder, such as `Release/v2/`.
fn blob_beside_example(stem: &str, example: &StoredName) -> StoredName {
    let folder = folder_of(&example.blob);
    let name = stem.strip_prefix(folder).unwrap_or(stem);
    let ending = if example.blob.ends_with(".sav") {
        ".sav"
    } else {
        ""
    };
    StoredName::new(&example.container, &format!("{folder}{name}{ending}"))
}

fn manor_lords(container: &str, blob: &str) -> Name {
    if !blob.eq_ignore_ascii_case(DATA) {
        return Name::Unknown;
    }
    Name::Steam(format!("{container}.sav"))
}

/// A dash in a container's name stands for a folder.
fn palworld(container: &str, blob: &str) -> Name {
    if !blob.eq_ignore_ascii_case(DATA) {
        return Name::Unknown;
    }
    let steps: Vec<&str> = container.split('-').collect();
    let name = format!("{}.sav", steps.join("/"));
    match steps[..] {
        ["GlobalPalStorage" | "UserOption"] => Name::Steam(name),
        [world, ..] if !is_guid(world) => Name::Unknown,
        [_, slot, _, ..] if slot.starts_with("Slot") => Name::Backup(None),
        [world, "Level", number] => match number.parse() {
            Ok(number) => Name::Part {
                name: format!("{world}/Level.sav"),
                number,
            },
            Err(_) => Name::Unknown,
        },
        [_, _] | [_, "Players", _] => Name::Steam(name),
        _ => Name::Unknown,
    }
}

/// A container of Lies of P is named by an account's number, and then the file.
fn split_account(container: &str) -> (&str, &str) {
    container.split_at(container.bytes().take_while(u8::is_ascii_digit).count())
}

fn expedition_33(container: &str, _blob: &str) -> Name {
    match container.strip_prefix(BACKUP_FOLDER) {
        Some(stem) => Name::Backup(Some(format!("{BACKUP_FOLDER}/{stem}.sav"))),
        None => Name::Steam(format!("{container}.sav")),
    }
}
