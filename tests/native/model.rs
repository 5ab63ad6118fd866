//! A player who does things at random, in every game. Whatever is set, run, undone or reverted, the
//! save breaks no new rule, opens again, and is the same when its edits are applied to the
//! original.
//!
//! `MODEL_SEED` and `MODEL_STEPS` give other and longer runs; `MODEL_FILE` picks files by name.

mod extremes;

use base64::Engine;
use fastrand::Rng;
use savelens::{Action, Code, Control, Field, Overview, Plain, Problem, Save, Table};

use crate::{generator, palworld, support::*};

const FIXTURE_STEPS: u64 = 200;
const CORPUS_STEPS: u64 = 40;
const TEXTS: [&str; 6] = [
    "Ada",
    "",
    " ",
    "Zoë 雪",
    "None",
    "A_rather_long_name_for_anything_0123",
];
/// The corpus's manifest does not list these.
const ICARUS_ACCOUNT: [&str; 8] = [
    "Accolades",
    "AssociatedProspects_Slot_0",
    "BestiaryData",
    "Characters",
    "Loadout/Loadouts",
    "MetaInventory",
    "Profile",
    "Prospects/0B49767E46DA03CB290A5EAB8F788D77",
];
/// For Palworld's `move`: the host's, one that is free, the fixtures' guest's, and no uid at all.
const UIDS: [&str; 4] = [
    "00000000-0000-0000-0000-000000000001",
    "C0FFEE42000000000000000000000000.sav",
    "5eedb0a7000000000000000000000000",
    "Ada",
];
const REFUSALS: [Code; 4] = [
    Code::InvalidValue,
    Code::Unsupported,
    Code::NotFound,
    Code::ReadOnly,
];

fn setting(name: &str, default: u64) -> u64 {
    match std::env::var(name) {
        Ok(value) => value.parse().unwrap(),
        Err(_) => default,
    }
}

/// A rule that the edits have broken. Unknown things are added on purpose, as mods do.
fn new_problem(save: &Save) -> Option<Problem> {
    let mut problems = save.problems().into_iter();
    problems.find(|problem| problem.is_new && !problem.rule.starts_with("unknown-"))
}

/// The save's own file, with no name, and then the attached files that changed.
fn files_of(save: &Save) -> savelens::Result<Vec<(String, Vec<u8>)>> {
    let mut files = vec![(String::new(), save.to_bytes()?)];
    if save.row("/$files").is_ok() {
        let attached = save.save()?.files.into_iter();
        files.extend(attached.map(|file| (file.name, file.bytes)));
    }
    Ok(files)
}

struct Player {
    save: Save,
    /// The same save, unedited, if opening it takes more than its own file.
    twin: Option<Save>,
    random: Rng,
    /// What downloads gave, for the actions that take a file.
    files: Vec<savelens::Download>,
    /// What has been done, for the message of a failure.
    log: Vec<String>,
}

impl Player {
    fn pick<'a, T>(&mut self, things: &'a [T]) -> Option<&'a T> {
        self.random.choice(things)
    }

    fn entry_of(&mut self, catalogue: &str) -> Plain {
        let entries = self.save.catalogue(catalogue).unwrap().entries;
        match self.pick(&entries) {
            Some(entry) if self.random.u8(..10) > 0 => entry.id.clone(),
            _ => "Modded_Thing".into(),
        }
    }

    fn value_for(&mut self, Field { column, cell, .. }: &Field) -> Plain {
        if let Some(catalogue) = &column.catalogue {
            return self.entry_of(catalogue);
        }
        if let Some(choice) = self.pick(cell.options.as_ref().unwrap_or(&column.choices)) {
            return choice.value.clone();
        }
        let now = cell.value.number().unwrap_or(0.0).round();
        let (least, greatest) = column.usual.unwrap_or((0.0, now.abs() + 10.0));
        let usual = (least + self.random.f64() * (greatest - least).min(1e6)).round();
        let numbers = [
            usual,
            usual,
            usual,
            least,
            greatest,
            greatest + 1.0,
            now - 1.0,
            now + 1.0,
            0.0,
            -1.0,
            i32::MIN.into(),
            i32::MAX.into(),
        ];
        match column.control {
            Control::Toggle => (cell.value != Plain::Bool(true)).into(),
            Control::Number => (*self.pick(&numbers).unwrap()).into(),
            _ if column.display.is_some() => format!("#{:06x}", self.random.u32(..1 << 24)).into(),
            _ => (*self.pick(&TEXTS).unwrap()).into(),
        }
    }

    fn input_for(&mut self, action: &Action) -> Option<String> {
        if let Some(extension) = action.file {
            let file = self
                .files
                .iter()
                .rfind(|file| file.name.ends_with(extension))?;
            return Some(base64::engine::general_purpose::STANDARD.encode(&file.bytes));
        }
        if let Some(catalogue) = &action.catalogue {
            return Some(self.entry_of(catalogue).to_string());
        }
        if let Some(choice) = self.pick(&action.choices) {
            return Some(choice.value.to_string());
        }
        if action.id == "move" && self.twin.is_some() {
            return self.pick(&UIDS).map(|uid| uid.to_string());
        }
        action.prompt?;
        Some(
            (*self
                .pick(&["3", "50", "Ada", "", "0", "-1", "4000000000"])
                .unwrap())
            .into(),
        )
    }

    fn run(&mut self, id: &str, action: &Action) -> savelens::Result<()> {
        if action.download {
            self.log.push(format!("download {id}"));
            self.files.push(self.save.download(id)?);
            return Ok(());
        }
        let input = self.input_for(action);
        self.log.push(format!(
            "run {id} {:.60}",
            input.as_deref().unwrap_or_default()
        ));
        self.save.run(id, input.as_deref()).map(drop)
    }

    fn use_table(&mut self, table: &Table) -> savelens::Result<()> {
        if (table.count == 0 || self.random.u8(..3) == 0)
            && let Some(action) = self.pick(&table.actions)
        {
            return self.run(&format!("{}/{}", table.id, action.id), action);
        }
        if table.count == 0 {
            return Ok(());
        }
        // The first and the last rows are where indexes go wrong.
        let rows = [0, table.count - 1, self.random.usize(..table.count)];
        let row = format!("{}/{}", table.id, self.pick(&rows).unwrap());
        self.use_page(&self.save.row_details(&row).unwrap())
    }

    fn use_page(&mut self, page: &Overview) -> savelens::Result<()> {
        let fields: Vec<_> = page
            .fields
            .iter()
            .filter(|field| field.cell.editable)
            .collect();
        let kind = self.random.u8(..3);
        let has_only_tables = fields.is_empty() && page.actions.is_empty();
        if (kind == 0 || has_only_tables || (kind == 2 && fields.is_empty()))
            && let Some(table) = self.pick(&page.tables)
        {
            return self.use_table(table);
        }
        if (kind == 1 || fields.is_empty())
            && let Some(action) = self.pick(&page.actions)
        {
            return self.run(&action.id, action);
        }
        let Some(field) = self.pick(&fields) else {
            return Ok(());
        };
        let value = self.value_for(field).to_json();
        self.log.push(format!("set {} {value}", field.column.id));
        self.save.set(&field.column.id, &value).map(drop)
    }

    fn step(&mut self) -> savelens::Result<()> {
        let steps = self.save.changes().len();
        match self.random.u8(..20) {
            0 | 1 => self.log.push(format!("undo: {}", self.save.undo())),
            2 => self.log.push(format!("redo: {}", self.save.redo())),
            3 | 4 if steps > 0 => {
                let index = self.random.usize(..steps);
                self.log.push(format!("revert {index}"));
                self.save.revert(index)?;
            }
            // The overview also has the tables that are on no page.
            5 => self.use_page(&self.save.overview())?,
            _ => {
                let sections = self.save.sections();
                let id = &self.pick(&sections).unwrap().id;
                self.use_page(&self.save.section(id).unwrap())?;
            }
        }
        Ok(())
    }

    /// What is wrong with the save now, if anything.
    fn fault(&mut self) -> Option<String> {
        if let Some(problem) = new_problem(&self.save) {
            return Some(format!("a new problem: {problem:?}"));
        }
        let files = match files_of(&self.save) {
            Ok(files) => files,
            Err(error) => return Some(format!("it cannot be written: {error}")),
        };
        let mut opened = Save::open(self.save.original()).unwrap();
        let game = opened.info().game;
        let again = self.twin.as_mut().unwrap_or(&mut opened);
        if let Err(error) = again.apply(&self.save.edits()) {
            return Some(format!("its edits do not apply to the original: {error}"));
        }
        if files_of(again).unwrap() != files {
            return Some("its edits give another file when applied to the original".into());
        }
        again.undo();
        if Save::open(&files[0].1[..]).unwrap().info().game != game {
            return Some("it opens as another game's".into());
        }
        None
    }
}

/// Returns how many steps changed the save.
fn play(name: &str, save: Save, twin: Option<Save>, steps: u64) -> usize {
    let seed = setting("MODEL_SEED", 1);
    let random = Rng::with_seed(seed ^ u64::from(crc32fast::hash(name.as_bytes())));
    let mut player = Player {
        save,
        twin,
        random,
        files: Vec::new(),
        log: Vec::new(),
    };
    let mut changes = 0;
    for _ in 0..setting("MODEL_STEPS", steps) {
        let before = player.save.edits();
        let outcome = player.step();
        let has_changed = player.save.edits() != before;
        let fault = match outcome {
            Err(error) if has_changed || !REFUSALS.contains(&error.code()) => {
                Some(format!("it failed badly: {error}"))
            }
            Ok(()) if has_changed => player.fault(),
            _ => None,
        };
        if let Some(fault) = fault {
            let latest = &player.log[player.log.len().saturating_sub(12)..];
            panic!(
                "{name}, seed {seed}: {fault}\nafter:\n{}",
                latest.join("\n")
            );
        }
        changes += usize::from(has_changed);
    }
    changes
}

fn is_wanted(name: &str) -> bool {
    name.contains(&std::env::var("MODEL_FILE").unwrap_or_default())
}

fn fixtures_of(game: &str) -> impl Iterator<Item = (String, Save)> {
    let files = generator::all()
        .into_iter()
        .filter(|(name, _)| is_wanted(name));
    let saves = files.filter_map(|(name, file)| Some((name.into(), Save::open(file).ok()?)));
    saves.filter(move |(_, save)| save.info().game == Some(game))
}

fn real_saves_of(game: &str) -> impl Iterator<Item = (String, Save)> {
    let names = manifest("")
        .into_iter()
        .filter(|listed| listed.game == game);
    let mut names: Vec<_> = names.map(|listed| listed.name).collect();
    if game == "icarus" && !names.is_empty() {
        names.extend(ICARUS_ACCOUNT.map(|name| format!("icarus-account/{name}.json")));
    }
    names.retain(|name| is_wanted(name));
    names.into_iter().map(|name| {
        let save = Save::open(corpus(&name)).unwrap();
        (name, save)
    })
}

fn play_fixtures(game: &str) {
    let mut changes = 0;
    for (name, save) in fixtures_of(game) {
        changes += play(&name, save, None, FIXTURE_STEPS);
    }
    assert!(
        changes >= 10,
        "only {changes} steps changed a fixture of {game}"
    );
}

fn play_corpus(game: &str) {
    let mut changes = 0;
    for (name, save) in real_saves_of(game) {
        let problems = save.problems();
        assert!(problems.is_empty(), "{name} breaks a rule: {problems:?}");
        changes += play(&name, save, None, CORPUS_STEPS);
    }
    assert!(
        changes >= 10,
        "only {changes} steps changed a real save of {game}"
    );
}

#[test]
fn brotherhood_fixtures() {
    play_fixtures("brotherhood");
}

#[test]
#[ignore = "needs the corpus"]
fn brotherhood_corpus() {
    play_corpus("brotherhood");
}

#[test]
fn icarus_fixtures() {
    play_fixtures("icarus");
}

#[test]
#[ignore = "needs the corpus"]
fn icarus_corpus() {
    play_corpus("icarus");
}

#[test]
fn manor_lords_fixtures() {
    play_fixtures("manor-lords");
}

#[test]
#[ignore = "needs the corpus"]
fn manor_lords_corpus() {
    play_corpus("manor-lords");
}

fn play_worlds(names: &[&str], steps: u64) {
    let mut changes = 0;
    for name in names.iter().filter(|name| is_wanted(name)) {
        let [save, twin] = [name; 2].map(|name| palworld::world(name));
        changes += play(name, save, Some(twin), steps);
    }
    assert!(changes >= 10, "only {changes} steps changed a world");
}

#[test]
fn palworld_fixtures() {
    // Each step replays all earlier edits, and these span many values.
    play_worlds(&palworld::FIXTURES, FIXTURE_STEPS / 2);
}

/// The real world of version 1.0 has 94 MB, which is too much to write after each step.
#[test]
#[ignore = "needs the corpus"]
fn palworld_corpus() {
    play_worlds(
        &[palworld::REAL_WORLDS[0], palworld::REAL_LEVEL],
        CORPUS_STEPS,
    );
}

#[test]
fn state_of_decay_fixtures() {
    play_fixtures("state-of-decay-2");
}

#[test]
#[ignore = "needs the corpus"]
fn state_of_decay_corpus() {
    play_corpus("state-of-decay-2");
}

#[test]
fn tears_of_the_kingdom_fixtures() {
    play_fixtures("tears-of-the-kingdom");
}

#[test]
#[ignore = "needs the corpus"]
fn tears_of_the_kingdom_corpus() {
    play_corpus("tears-of-the-kingdom");
}
