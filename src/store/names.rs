//! What a blob is called outside its store.

use std::collections::BTreeMap;

use super::locate::is_guid;

/// Well within the 255 that file systems allow, with room for a number.
const MOST_STEP_BYTES: usize = 200;
const MOST_STEPS: usize = 16;

/// A game whose Steam files are known.
pub struct Game {
    package: &'static str,
    pub title: &'static str,
    pub steam_folder: &'static str,
    pub name: fn(container: &str, blob: &str) -> Name,
}

pub enum Name {
    Steam(String),
    /// One of the numbered parts of a Steam file.
    Part {
        name: String,
        number: usize,
    },
    Backup,
    Unknown,
}

const GAMES: [Game; 3] = [
    Game {
        package: "Microsoft.Dayton_8wekyb3d8bbwe",
        title: "State of Decay 2",
        steam_folder: r"%LOCALAPPDATA%\StateOfDecay2\Saved\Steam\<Steam id>\<a number>",
        name: state_of_decay_2,
    },
    Game {
        package: "HoodedHorse.ManorLords_znaey1dw2bdpr",
        title: "Manor Lords",
        steam_folder: r"%LOCALAPPDATA%\ManorLords\Saved\SaveGames",
        name: manor_lords,
    },
    Game {
        package: "PocketpairInc.Palworld_ad4psfrxyesvt",
        title: "Palworld",
        steam_folder: r"%LOCALAPPDATA%\Pal\Saved\SaveGames\<Steam id>",
        name: palworld,
    },
];

pub fn game(package: &str) -> Option<&'static Game> {
    GAMES
        .iter()
        .find(|game| game.package.eq_ignore_ascii_case(package))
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

/// One container holds every save.
fn state_of_decay_2(_container: &str, blob: &str) -> Name {
    Name::Steam(format!("{blob}.sav"))
}

/// Each file is a container with one blob.
fn manor_lords(container: &str, blob: &str) -> Name {
    if !blob.eq_ignore_ascii_case("Data") {
        return Name::Unknown;
    }
    Name::Steam(format!("{container}.sav"))
}

/// Each file is a container with one blob, and a dash in its name stands for a folder.
fn palworld(container: &str, blob: &str) -> Name {
    if !blob.eq_ignore_ascii_case("Data") {
        return Name::Unknown;
    }
    let steps: Vec<&str> = container.split('-').collect();
    let name = format!("{}.sav", steps.join("/"));
    match steps[..] {
        ["GlobalPalStorage"] => Name::Steam(name),
        [world, ..] if !is_guid(world) => Name::Unknown,
        [_, slot, _, ..] if slot.starts_with("Slot") => Name::Backup,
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

/// Hands out relative paths that stay below their folder and do not clash, on any system.
#[derive(Default)]
pub struct Paths {
    /// By lower-case path.
    taken: BTreeMap<String, Taken>,
}

struct Taken {
    is_folder: bool,
    /// How many have wanted this path, so that the next need not try every number.
    claims: usize,
}

impl Paths {
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut steps: Vec<&str> = (wanted.splitn(MOST_STEPS, ['/', '\\']))
            .filter(|step| !step.is_empty())
            .collect();
        let file = steps.pop().unwrap_or_default();
        let mut folder = String::new();
        for step in steps {
            folder = self.claim_step(&folder, &safe_step(step), true) + "/";
        }
        self.claim_step(&folder, &safe_step(file), false)
    }

    fn claim_step(&mut self, folder: &str, step: &str, is_folder: bool) -> String {
        let mut path = format!("{folder}{step}");
        while let Some(taken) = self.taken.get_mut(&path.to_lowercase()) {
            if is_folder && taken.is_folder {
                return path;
            }
            taken.claims += 1;
            path = format!("{folder}{}", numbered(&path[folder.len()..], taken.claims));
        }
        let taken = Taken {
            is_folder,
            claims: 1,
        };
        self.taken.insert(path.to_lowercase(), taken);
        path
    }
}

fn numbered(step: &str, number: usize) -> String {
    match step.rsplit_once('.') {
        Some((stem, extension)) => format!("{stem} ({number}).{extension}"),
        None => format!("{step} ({number})"),
    }
}

fn safe_step(step: &str) -> String {
    let mut safe = String::new();
    for character in step.chars() {
        if safe.len() >= MOST_STEP_BYTES {
            break;
        }
        let is_forbidden = character.is_control() || r#"/\<>:"|?*"#.contains(character);
        safe.push(if is_forbidden { '_' } else { character });
    }
    // Windows drops a last dot or space. This also disarms `.` and `..`.
    if safe.is_empty() || safe.ends_with(['.', ' ']) {
        safe.push('_');
    }
    if is_device(&safe) {
        safe.insert(0, '_');
    }
    safe
}

/// Windows takes these for devices in every folder, and with any extension.
fn is_device(step: &str) -> bool {
    let stem = step.split('.').next().unwrap_or_default();
    let stem = stem.trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    match port {
        Some(number) => number.chars().count() == 1 && number.chars().all(char::is_numeric),
        None => ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str()),
    }
}
