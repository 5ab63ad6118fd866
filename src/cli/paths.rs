//! Paths as Windows shells let them through: PowerShell takes a leading `@` for its own, and Git
//! Bash turns a leading `/` into a folder. So the first character may be left out.

use savelens::Save;

use super::{Outcome, terminal::warn};

fn is_complete(text: &str) -> bool {
    text.is_empty() || text.starts_with(['/', '@'])
}

/// For what can only be a named field or an action.
pub fn as_id(text: &str) -> String {
    if is_complete(text) {
        text.into()
    } else {
        format!("@{text}")
    }
}

/// For what can only be a pointer.
pub fn as_pointer(text: &str) -> String {
    if is_complete(text) {
        text.into()
    } else {
        format!("/{text}")
    }
}

/// The named field or the pointer that `text` stands for in this save.
pub fn complete(save: &Save, text: &str) -> Outcome<String> {
    if is_complete(text) {
        return Ok(text.into());
    }
    let (id, pointer) = (as_id(text), as_pointer(text));
    if is_named(save, &id) {
        if save.row(&pointer).is_ok() {
            warn(&format!(
                "{text} is taken as the named field {id}, and not as {pointer}"
            ));
        }
        return Ok(id);
    }
    let first_step = text.split('/').next().unwrap_or(text);
    if save.row(&as_pointer(first_step)).is_ok() {
        return Ok(pointer);
    }
    if let [_drive, b':'] = first_step.as_bytes() {
        let advice = "Git Bash has taken it for a folder: leave out its first /";
        return Err(format!("{text} is no path in the save. {advice}").into());
    }
    // Neither exists yet. The likelier of the two gives the more helpful error, or a new property.
    let looks_named = save.info().game.is_some() && !first_step.contains(char::is_uppercase);
    Ok(if looks_named { id } else { pointer })
}

fn is_named(save: &Save, id: &str) -> bool {
    save.table_head(id).is_ok() || save.get(id).is_ok()
}
