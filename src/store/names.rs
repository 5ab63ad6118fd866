//! Safe, unique file paths from the names in a store, which may hold anything.

use rustc_hash::FxHashMap;

/// Well within the 255 that file systems allow, with room for a number.
const MOST_STEP_BYTES: usize = 200;
const MOST_STEPS: usize = 16;

/// Hands out relative paths that stay below their folder and do not clash, on any system.
#[derive(Default)]
pub struct Paths {
    /// By lower-case path.
    taken: FxHashMap<String, Taken>,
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
