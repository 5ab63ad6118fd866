//! The `list` command: each file of a folder or a store, with its size, date and game, and for a
//! damaged one its best backup.

use savelens::{
    Code, Save,
    store::{self, Backup, hide_account},
};
use serde::Serialize;
use time::UtcDateTime;

use super::{folder::Folder, warn};
use crate::cli::{Outcome, files::read_save, terminal::Terminal};

#[derive(Serialize)]
struct Listed {
    name: String,
    bytes: u64,
    format: Option<&'static str>,
    game: Option<String>,
    /// Only there for a store's file that the index does not list.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unlisted: bool,
    /// How the file is damaged, if it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    damage: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backup: Option<Backup>,
    #[serde(skip)]
    date: Option<String>,
    /// Why nothing recognises it. If it has a backup that is a save, that is damage too.
    #[serde(skip)]
    unrecognised: Option<String>,
}

impl Listed {
    /// A file that cannot be read, or is a damaged save, is listed all the same, with a warning.
    fn new(name: String, bytes: u64, content: Outcome<Vec<u8>>) -> Self {
        let mut listed = Self {
            name,
            bytes,
            format: None,
            game: None,
            unlisted: false,
            damage: None,
            backup: None,
            date: None,
            unrecognised: None,
        };
        match content.map(Save::open) {
            Ok(Ok(save)) => {
                let info = save.info();
                listed.format = Some(info.format);
                listed.game = info.game.map(String::from);
                listed.date = save.summary().date;
                listed.damage = save.damage().map(|damage| damage.message);
            }
            Ok(Err(error)) => match error.code() {
                Code::Companion | Code::NeedsCompanion | Code::Document => {}
                Code::Unrecognised => listed.unrecognised = Some(error.to_string()),
                code => {
                    warn(&format!("{}: {error}", listed.name));
                    if matches!(code, Code::Truncated | Code::Corrupt | Code::Syntax) {
                        listed.damage = Some(error.to_string());
                    }
                }
            },
            Err(error) => warn(&format!("{}: {error}", listed.name)),
        }
        listed
    }

    fn find_backup(&mut self, path: &str, paths: &[String], folder: &Folder) {
        if self.damage.is_none() && self.unrecognised.is_none() {
            return;
        }
        if let Some(mut backup) = store::best_backup(path, paths, folder) {
            backup.path = hide_account(&backup.path);
            self.backup = Some(backup);
            self.damage = self.damage.take().or(self.unrecognised.take());
        }
    }

    /// What follows the file's name.
    fn remarks(&self) -> String {
        let mut remarks = String::new();
        if self.unlisted {
            remarks.push_str("  (unknown to the Xbox app)");
        }
        if self.damage.is_none() {
            return remarks;
        }
        let Some(backup) = &self.backup else {
            return remarks + "  DAMAGED; no whole backup was found";
        };
        remarks += &format!("  DAMAGED; best backup: {}", backup.path);
        match (&backup.date, backup.modified.and_then(date_of)) {
            (Some(date), _) => remarks + &format!(", saved {date}"),
            (None, Some(date)) => remarks + &format!(", last changed {date} UTC"),
            (None, None) => remarks,
        }
    }
}

pub fn list(terminal: &mut Terminal, folder: &Folder, as_json: bool) -> Outcome {
    folder.warn_of_faults();
    let mut all = Vec::new();
    for disk in &folder.stores {
        for file in &disk.store.files {
            let name = format!("{}{}", disk.prefix, file.name);
            let mut listed = Listed::new(name, file.bytes, disk.read(file));
            listed.unlisted = file.is_unlisted;
            if listed.date.is_none() && !file.is_unlisted {
                listed.date = date_of(file.modified);
            }
            all.push(listed);
        }
    }
    let paths: Vec<String> = folder.loose.keys().cloned().collect();
    for (path, file) in &folder.loose {
        let content = read_save(&file.place);
        let mut listed = Listed::new(hide_account(path), file.bytes, content);
        listed.find_backup(path, &paths, folder);
        all.push(listed);
    }
    if all.is_empty() {
        warn(&format!("{} is empty", folder.root.display()));
    }
    if as_json {
        return terminal.json(&all);
    }
    for disk in &folder.stores {
        let heading = if disk.store.has_index {
            format!("{} Game Pass store of {}", disk.prefix, disk.store.title)
        } else {
            format!("{} Game Pass store that lacks its index", disk.prefix)
        };
        terminal.line(heading.trim_start())?;
    }
    for listed in &all {
        let date = listed.date.as_deref().unwrap_or_default();
        let kind = listed.game.as_deref().or(listed.format).unwrap_or("-");
        let Listed { name, bytes, .. } = listed;
        let remarks = listed.remarks();
        terminal.line(&format!(
            "{bytes:>10}  {date:<19}  {kind:<20}  {name}{remarks}"
        ))?;
    }
    Ok(())
}

fn date_of(unix_milliseconds: i64) -> Option<String> {
    let time = UtcDateTime::from_unix_timestamp(unix_milliseconds / 1000).ok()?;
    let (hour, minute, second) = time.as_hms();
    Some(format!("{} {hour:02}:{minute:02}:{second:02}", time.date()))
}
