//! Names. The game stores them as localised text, which it looks up by a key. A nickname is a text
//! of the game's own kind that holds its wording twice, as `styled` and `text`.

use crate::game::prelude::*;

const GENDERED: &str = "{[Character.Gender:";

/// What a player reads for the text at a path.
pub fn shown(owner: &Place, path: &str) -> String {
    let source = kit::text(owner, path);
    // It is `{!<m}` for a man.
    let argument = format!("{path}/styled/arguments/[name=Character.Gender]/value");
    let gender = kit::text(owner, &argument);
    for_gender(&source, gender.trim_matches(['{', '!', '<', '}'])).unwrap_or(source)
}

/// `B` for `{[Character.Gender:m|f|x]A|B|C}` and `f`. An unknown gender takes the last.
fn for_gender(template: &str, gender: &str) -> Option<String> {
    let (before, rest) = template.split_once(GENDERED)?;
    let (genders, rest) = rest.split_once(']')?;
    let (forms, after) = rest.split_once('}')?;
    let mut pairs = genders.split('|').zip(forms.split('|'));
    let form = match pairs.find(|(known, _)| *known == gender) {
        Some((_, form)) => form,
        None => forms.rsplit('|').next()?,
    };
    Some(format!("{before}{form}{after}"))
}

/// Setting a name drops its key, or the game would look up the old name and show that.
pub fn cell(owner: &Place, path: &str) -> Cell {
    let Some(name) = owner.at(path) else {
        return Cell::default();
    };
    let cell = Cell::fixed(shown(owner, path)).shown_at(&name);
    cell.changing(move |draft, value| {
        // The form that the game itself writes for a text with no key.
        let head = Fields::new().with("flags", 2).with("history", 0);
        let keyless = head.with("namespace", "").with("key", "");
        let literal = keyless.with("source", value);
        if name.at("styled").is_none() {
            return kit::replace(draft, &name, literal);
        }
        kit::set(draft, &name, "styled", literal.clone())?;
        kit::set(draft, &name, "text", literal)
    })
}

/// A nickname that is the first name again changes with it.
pub fn first_name(survivor: &Place) -> Cell {
    let (first, nickname) = (cell(survivor, "FirstName"), cell(survivor, "NickName"));
    if first.value == nickname.value {
        first.mirrored(nickname)
    } else {
        first
    }
}

pub fn full_name(survivor: &Place) -> String {
    let parts = ["FirstName", "LastName"].map(|part| shown(survivor, part));
    parts.join(" ").trim().into()
}

/// A tidied id that starts with a capital, and not with one of the `families` that only say what
/// kind of thing it is.
pub fn readable(id: &str, families: &[&str]) -> String {
    let tidied = tidy(id);
    let without = |family: &&str| tidied.strip_prefix(family)?.strip_prefix(' ');
    let mut letters = families.iter().find_map(without).unwrap_or(&tidied).chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    capital.chain(letters).collect()
}

/// The id at a path, shown tidied and not editable.
pub fn id_cell(row: &Place, path: &str) -> Cell {
    let name = tidy(&kit::text(row, path));
    Cell::at(row, path).read_only().named(name)
}
