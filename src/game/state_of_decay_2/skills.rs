//! A survivor's skills: the list `Skills`, with an id, a level and the trait that granted it.
//!
//! A specialisation is a row of its own, after its base skill, which is then at the top level.

use super::facts::{self, DEFAULT_TRAIT, NONE, TOP_LEVEL, base_of, skill_name, trait_name};
use super::{holder::Holder, names::full_name, people, traits};
use crate::game::prelude::*;

const LIST: List = List::of_structs("Skills", "SurvivorSkillSave");
const ID: &str = "SkillResourceID";
pub const LEVEL: &str = "CurrentLevel";
pub const GRANTER: &str = "GrantingTraitID";
/// The four core skills and one more.
const USUAL_SKILLS: usize = 5;

pub fn id(row: &Place) -> String {
    kit::text(row, ID)
}

pub fn find(survivor: &Place, skill: &str) -> Option<Place> {
    kit::named(survivor, LIST.name, ID, skill)
}

fn specialisation_of(survivor: &Place, base: &str) -> Option<Place> {
    let is_base = |known: &str| known.eq_ignore_ascii_case(base);
    let specialises_it = |row: &Place| base_of(&id(row)).is_some_and(is_base);
    LIST.elements(survivor).find(specialises_it)
}

/// The skills that specialise no other.
fn bases(survivor: &Place) -> impl Iterator<Item = String> {
    let ids = LIST.elements(survivor).map(|row| id(&row));
    ids.filter(|skill| base_of(skill).is_none())
}

/// What a survivor is good for at the base: their first skill outside the core ones, under the name
/// of its specialisation if it has one. Skills that were added come after it.
pub fn fifth(survivor: &Place) -> String {
    let ids = LIST.elements(survivor).map(|row| id(&row));
    let mut families = ids.map(|skill| base_of(&skill).map_or(skill, String::from));
    let Some(base) = families.find(|base| !facts::is_core(base)) else {
        return String::new();
    };
    skill_name(&specialisation_of(survivor, &base).map_or(base, |row| id(&row)))
}

/// Refuses a skill that a survivor cannot also have, not counting the row that it would replace.
fn check_new(survivor: &Place, skill: &str, replaced: Option<&Place>) -> Result<()> {
    let is_other = |row: &Place| replaced.is_none_or(|replaced| replaced.path() != row.path());
    let who = full_name(survivor);
    if facts::is_none(skill) {
        bail!(InvalidValue, "a skill needs a name");
    }
    if find(survivor, skill).filter(is_other).is_some() {
        bail!(InvalidValue, "{who} already has {}", skill_name(skill));
    }
    if let Some(base) = base_of(skill)
        && let Some(chosen) = specialisation_of(survivor, base).filter(is_other)
    {
        let fact = format!(
            "{who} has specialised {base} as {}",
            skill_name(&id(&chosen))
        );
        bail!(InvalidValue, "{fact}; change or remove that first");
    }
    Ok(())
}

/// Adds a skill that `check_new` allows. `granter` is the trait that gives it, or `None`.
fn add(draft: &mut Draft, survivor: &Place, skill: &str, granter: &str) -> Result<Place> {
    let row = Fields::new()
        .name(ID, skill)
        .int(LEVEL, i32::from(facts::is_quirk(skill)))
        .float("CurrentXP", 0.0)
        .name(GRANTER, granter);
    let Some(base) = base_of(skill) else {
        return LIST.push(draft, survivor, row);
    };
    let after_base = kit::position(&master(draft, survivor, base)?) + 1;
    LIST.insert(draft, survivor, after_base, row.into())
}

/// Gives a survivor a base skill at the top level, and gives its row.
fn master(draft: &mut Draft, survivor: &Place, base: &str) -> Result<Place> {
    let row = match find(&kit::current(draft, survivor)?, base) {
        Some(row) => row,
        None => add(draft, survivor, base, NONE)?,
    };
    level(&row).set(draft, &TOP_LEVEL.into())?;
    Ok(row)
}

/// Adds a skill as a book would, where one is known.
fn learn(survivor: &Place, skill: &str, draft: &mut Draft) -> Result<()> {
    check_new(survivor, skill, None)?;
    let book = facts::book_of(skill);
    if let Some(book) = book.filter(|book| traits::find(survivor, book).is_none()) {
        traits::push(draft, survivor, book, &[])?;
    }
    add(draft, survivor, skill, book.unwrap_or(NONE))?;
    report!(
        draft,
        "{} learnt {}",
        full_name(survivor),
        skill_name(skill)
    );
    warn_of_many(draft, survivor)
}

fn warn_of_many(draft: &mut Draft, survivor: &Place) -> Result<()> {
    let count = bases(&kit::current(draft, survivor)?).count();
    if count > USUAL_SKILLS && count > bases(survivor).count() {
        draft.warn(format!(
            "{} now has {count} skills besides specialisations. No real survivor has more than \
             {USUAL_SKILLS}, so the game may not show them all.",
            full_name(survivor)
        ));
    }
    Ok(())
}

/// Adds the skills that a trait comes with, as far as the survivor has room for them.
pub fn grant(draft: &mut Draft, survivor: &Place, granter: &str) -> Result<()> {
    for skill in facts::skills_granted_by(granter) {
        let survivor = kit::current(draft, survivor)?;
        let has_base = find(&survivor, base_of(skill).unwrap_or(skill)).is_some();
        let has_room = has_base || bases(&survivor).count() < USUAL_SKILLS;
        if has_room && check_new(&survivor, skill, None).is_ok() {
            add(draft, &survivor, skill, granter)?;
            let (skill, granter) = (skill_name(skill), trait_name(granter));
            report!(draft, "{skill} came with {granter}");
        }
    }
    Ok(())
}

/// Lets the skills that a trait gave outlast it, as those chosen in play do.
pub fn outlast(draft: &mut Draft, survivor: &Place, granter: &str) -> Result<()> {
    for row in granted_by(survivor, granter) {
        kit::set(draft, &row, GRANTER, NONE)?;
    }
    Ok(())
}

pub fn granted_by(survivor: &Place, granter: &str) -> Vec<Place> {
    let is_its = |row: &Place| kit::text(row, GRANTER).eq_ignore_ascii_case(granter);
    LIST.elements(survivor).filter(is_its).collect()
}

/// Adds the core skills that a survivor lacks, at their first level.
pub fn add_core(draft: &mut Draft, survivor: &Place) -> Result<()> {
    let granter = traits::find(survivor, DEFAULT_TRAIT).map_or(NONE, |_| DEFAULT_TRAIT);
    for skill in facts::CORE_SKILLS {
        if find(survivor, skill).is_none() {
            add(draft, survivor, skill, granter)?;
        }
    }
    Ok(())
}

/// Removes the book that taught a skill that is going. Any other trait says more than that.
fn drop_granter(draft: &mut Draft, survivor: &Place, row: &Place) -> Result<()> {
    let (skill, granter) = (id(row), kit::text(row, GRANTER));
    let Some(granting) = traits::find(survivor, &granter) else {
        return Ok(());
    };
    if facts::book_of(&skill) == Some(&granter) && granted_by(survivor, &granter).len() == 1 {
        return kit::remove(draft, &granting);
    }
    if granter != DEFAULT_TRAIT {
        let (skill, granter) = (skill_name(&skill), trait_name(&granter));
        draft.warn(format!(
            "{skill} came with the trait {granter}, which stays, so the game may give it again."
        ));
    }
    Ok(())
}

fn forget(row: &Place, draft: &mut Draft) -> Result<()> {
    let (survivor, skill) = (people::owner_of(row)?, id(row));
    report!(draft, "{} lost {}", full_name(survivor), skill_name(&skill));
    drop_granter(draft, survivor, row)?;
    let rows = [Some(row.clone()), specialisation_of(survivor, &skill)];
    kit::remove_all(draft, rows.into_iter().flatten().collect())
}

fn change(draft: &mut Draft, row: &Place, skill: &str) -> Result<()> {
    let (survivor, old) = (people::owner_of(row)?, id(row));
    if facts::is_core(&old) {
        let advice = "add a specialisation of it instead";
        bail!(InvalidValue, "every survivor has {old}; {advice}");
    }
    if specialisation_of(survivor, &old).is_some() {
        let advice = "remove the specialisation first";
        bail!(InvalidValue, "{old} is specialised; {advice}");
    }
    check_new(survivor, skill, Some(row))?;
    drop_granter(draft, survivor, row)?;
    kit::set(draft, row, ID, skill)?;
    kit::set(draft, row, GRANTER, NONE)?;
    if facts::is_quirk(skill) {
        level(&kit::current(draft, row)?).set(draft, &1.0.into())?;
    }
    if let Some(base) = base_of(skill) {
        master(draft, survivor, base)?;
    }
    warn_of_many(draft, survivor)
}

fn skill(row: &Place) -> Option<Cell> {
    let (cell, row) = (Cell::of(row.at(ID)?), row.clone());
    Some(cell.changing(move |draft, skill| change(draft, &row, &skill.to_string())))
}

/// Experience is progress within a level, so a new level starts without any.
fn level(row: &Place) -> Cell {
    let (cell, skill, row) = (Cell::int(row, LEVEL), id(row), row.clone());
    let top = facts::top_level(&skill).unwrap_or(TOP_LEVEL);
    cell.limits(0.0, top).on_change(move |draft, value| {
        if expect_number(value)? != TOP_LEVEL
            && let Some(special) = specialisation_of(people::owner_of(&row)?, &skill)
        {
            let special = skill_name(&id(&special));
            let why = format!("which needs it at level {TOP_LEVEL}; remove that first");
            bail!(InvalidValue, "{skill} is specialised as {special}, {why}");
        }
        kit::set(draft, &row, "CurrentXP", 0.0)
    })
}

/// Raises the survivors' skills to their top levels, and says how many.
pub fn max_all(draft: &mut Draft, survivors: &[Place]) -> Result<()> {
    let (mut raised, mut all) = (0, 0);
    for row in survivors.iter().flat_map(|owner| LIST.elements(owner)) {
        // No quirk passes level 1.
        let now = kit::number(&row, LEVEL);
        let unknown_top = if now > 1.0 { TOP_LEVEL } else { now };
        let top = facts::top_level(&id(&row)).unwrap_or(unknown_top);
        raised += usize::from(level(&row).raise_to(draft, top)?);
        all += 1;
    }
    let all = counted(all, "skill");
    report!(draft, "Raised {raised} of {all} to the top level");
    Ok(())
}

/// The columns and row actions, which one survivor's table and everyone's share.
pub fn describe_rows<Owner: 'static>(table: &mut TableOf<Owner, Place>) {
    table.title(|row| skill_name(&id(row)));
    table.column(Column::text("skill", "Skill").catalogue("skills"), skill);
    table.column(Column::count("level", "Level").usual(0.0, TOP_LEVEL), level);
    let experience = Column::number("experience", "Experience").usual(0.0, 2000.0);
    let experience = experience.note("Progress within the level.");
    table.column(experience, |row| Cell::float(row, "CurrentXP"));
    table.row_action_if(
        Action::new("remove", "Remove"),
        |row| !facts::is_core(&id(row)),
        |row, _, draft| forget(row, draft),
    );
}

/// The table in one survivor's details.
pub fn table() -> TableOf<Holder, Place> {
    let rows = |owner: &Holder| owner.place.all("Skills/*");
    let mut table = TableOf::of_places("skills", "Skills", rows);
    table.key(id);
    describe_rows(&mut table);
    let add = Action::new("add", "Add a skill").picks("Skill", "skills");
    table.action(add, |owner, skill, draft| learn(&owner.place, skill, draft));
    table.action(Action::new("max", "Max all skills"), |owner, _, draft| {
        max_all(draft, std::slice::from_ref(&owner.place))
    });
    table
}
