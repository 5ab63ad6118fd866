//! The `list` command: each file of a folder or a store, with its size, date and game.

use savelens::{Code, Save, store::hide_account};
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
    #[serde(skip)]
    date: Option<String>,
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
            date: None,
        };
        match content.map(Save::open) {
            Ok(Ok(save)) => {
                let info = save.info();
                listed.format = Some(info.format);
                listed.game = info.game.map(String::from);
                listed.date = save.summary().date;
            }
            Ok(Err(error)) if is_no_save(error.code()) => {}
            Ok(Err(error)) => warn(&format!("{}: {error}", listed.name)),
            Err(error) => warn(&format!("{}: {error}", listed.name)),
        }
        listed
    }
}

fn is_no_save(code: Code) -> bool {
    matches!(
        code,
        Code::Unrecognised | Code::Companion | Code::NeedsCompanion | Code::Document
    )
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
    for (path, file) in &folder.loose {
        let content = read_save(&file.place);
        all.push(Listed::new(hide_account(path), file.bytes, content));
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
        let mut line = format!("{bytes:>10}  {date:<19}  {kind:<20}  {name}");
        if listed.unlisted {
            line.push_str("  (unknown to the Xbox app)");
        }
        terminal.line(&line)?;
    }
    Ok(())
}

fn date_of(unix_milliseconds: i64) -> Option<String> {
    let time = UtcDateTime::from_unix_timestamp(unix_milliseconds / 1000).ok()?;
    let (hour, minute, second) = time.as_hms();
    Some(format!("{} {hour:02}:{minute:02}:{second:02}", time.date()))
}
