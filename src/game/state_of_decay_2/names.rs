//! Names: the texts that the game looks up by a key, and ids made readable.

use super::properties::text;
use crate::{
    game::{Cell, tidy},
    tree::{Place, Plain},
};

const GENDERED: &str = "{[Character.Gender:";

/// What a player reads.
pub fn shown(name: &Place) -> String {
    let source = match name.wording().plain() {
        Some(Plain::Text(source)) => source,
        _ => String::new(),
    };
    for_gender(&source, &gender_of(name)).unwrap_or(source)
}

/// `m` where a nickname's argument is `{!<m}`.
fn gender_of(name: &Place) -> String {
    let mut arguments = name.each("styled/arguments");
    match arguments.find(|argument| text(argument, "name") == "Character.Gender") {
        Some(gender) => text(&gender, "value")
            .trim_matches(['{', '!', '<', '}'])
            .into(),
        None => String::new(),
    }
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

pub fn shown_at(owner: &Place, path: &str) -> String {
    owner.at(path).as_ref().map(shown).unwrap_or_default()
}

/// Setting a name drops its key, or the game would look up the old name and show that.
pub fn cell(name: Option<Place>) -> Cell {
    let Some(name) = name else {
        return Cell::default();
    };
    // A nickname holds its text twice.
    let copies = match (name.at("styled"), name.at("text")) {
        (Some(styled), Some(plain)) => vec![styled.path(), plain.path()],
        _ => vec![name.path()],
    };
    let old = Plain::from(shown(&name));
    Cell::fixed(old.clone())
        .shown_at(&name)
        .setting(move |draft, value| {
            if *value == old {
                return Ok(());
            }
            for path in &copies {
                draft.set_json(path, &literal(value))?;
            }
            Ok(())
        })
}

/// A text with no key, in the form that the game itself writes for such a one.
pub fn literal(source: &Plain) -> String {
    let source = source.to_json();
    format!(r#"{{"flags": 2, "history": 0, "namespace": "", "key": "", "source": {source}}}"#)
}

/// A nickname that is the first name again changes with it.
pub fn first_name(survivor: &Place) -> Cell {
    let (first, nickname) = (
        cell(survivor.at("FirstName")),
        cell(survivor.at("NickName")),
    );
    if first.value == nickname.value {
        first.mirrored(nickname)
    } else {
        first
    }
}

pub fn full_name(survivor: &Place) -> String {
    let parts = ["FirstName", "LastName"].map(|part| shown_at(survivor, part));
    parts.join(" ").trim().into()
}

/// A tidied id that starts with a capital, and not with one of the `families` that only say what
/// kind of thing it is.
pub fn readable(id: &str, families: &[&str]) -> String {
    let tidied = tidy(id);
    let own = families
        .iter()
        .find_map(|family| tidied.strip_prefix(family)?.strip_prefix(' '))
        .unwrap_or(&tidied);
    let mut letters = own.chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    capital.chain(letters).collect()
}
