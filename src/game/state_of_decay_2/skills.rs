//! A survivor's skills.
//!
//! A specialisation is a row of its own, after its base skill, which is then at the top level.

use super::{
    facts::{
        CORE_SKILLS, DEFAULT_TRAIT, NONE, TOP_LEVEL, TRAITS, base_of, find_skill, find_trait,
        is_core, skill_id, skill_name, skills_granted_by, specialisation_of, top_level, trait_list,
        trait_name, trait_record,
    },
    names::full_name,
    properties::{self, List, current, int, property, text},
};
use crate::{
    bytes::{Result, bail, counted, error},
    game::{Action, Cell, Column, TableOf, expect_number},
    tree::{Draft, Place},
};

const GRANTER: &str = "GrantingTraitID";
/// The four core skills and one more.
const USUAL_SKILLS: usize = 5;

pub fn survivor_of(row: &Place) -> Result<Place> {
    row.owner()
        .cloned()
        .ok_or_else(|| error!(NotFound, "this row belongs to no survivor"))
}

/// Why a survivor cannot also have a skill, not counting the row that it would replace.
fn obstacle(survivor: &Place, skill: &str, replaced: Option<&Place>) -> Option<String> {
    let is_other = |row: &Place| replaced.is_none_or(|replaced| replaced.path() != row.path());
    let who = full_name(survivor);
    if skill.is_empty() || skill.eq_ignore_ascii_case(NONE) {
        return Some("a skill needs a name".into());
    }
    if find_skill(survivor, skill).filter(is_other).is_some() {
        return Some(format!("{who} already has {}", skill_name(skill)));
    }
    let base = base_of(skill)?;
    let chosen = skill_name(&skill_id(
        &specialisation_of(survivor, base).filter(is_other)?,
    ));
    Some(format!(
        "{who} has specialised {base} as {chosen}; change or remove that first"
    ))
}

fn insert(
    draft: &mut Draft,
    survivor: &Place,
    at: usize,
    id: &str,
    granter: &str,
) -> Result<Place> {
    let level = if top_level(id) == Some(1.0) { 1.0 } else { 0.0 };
    let row = properties::list(&[
        properties::name("SkillResourceID", id),
        int("CurrentLevel", level),
        property("CurrentXP", "FloatProperty", 0.0),
        properties::name(GRANTER, granter),
    ]);
    List::of_structs("Skills", "SurvivorSkillSave").insert(draft, survivor, at, &row)
}

/// Adds a skill that `obstacle` allows. `granter` is the trait that gives it, or `None`.
fn add(draft: &mut Draft, survivor: &Place, skill: &str, granter: &str) -> Result<()> {
    let at = match base_of(skill) {
        Some(base) => {
            let base = master(draft, survivor, base)?;
            base.parent()
                .map(|(_, index)| index + 1)
                .unwrap_or_default()
        }
        None => current(draft, survivor)?.each("Skills").count(),
    };
    insert(draft, survivor, at, skill, granter)?;
    Ok(())
}

/// Gives a survivor a base skill at the top level, and gives its row.
fn master(draft: &mut Draft, survivor: &Place, base: &str) -> Result<Place> {
    let survivor = current(draft, survivor)?;
    let row = match find_skill(&survivor, base) {
        Some(row) => row,
        None => insert(
            draft,
            &survivor,
            survivor.each("Skills").count(),
            base,
            NONE,
        )?,
    };
    level(&row).set(draft, &TOP_LEVEL.into())?;
    Ok(row)
}

/// The trait that the game gives with a skill that was learnt from a book.
fn book_of(skill: &str) -> Option<&'static str> {
    Some(TRAITS.find(&format!("{skill}_FromConsumable"))?.id())
}

/// Adds a skill as a book would, where one is known.
fn learn(survivor: &Place, skill: &str, draft: &mut Draft) -> Result<()> {
    if let Some(why) = obstacle(survivor, skill, None) {
        bail!(InvalidValue, "{why}");
    }
    let book = book_of(skill);
    if let Some(book) = book.filter(|book| find_trait(survivor, book).is_none()) {
        trait_list().push(draft, survivor, &trait_record(book, &[]))?;
    }
    add(draft, survivor, skill, book.unwrap_or(NONE))?;
    draft.reports.push(format!(
        "{} learnt {}",
        full_name(survivor),
        skill_name(skill)
    ));
    warn_of_many(draft, survivor)
}

fn count_bases(survivor: &Place) -> usize {
    survivor
        .each("Skills")
        .filter(|row| base_of(&skill_id(row)).is_none())
        .count()
}

fn warn_of_many(draft: &mut Draft, survivor: &Place) -> Result<()> {
    let count = count_bases(&current(draft, survivor)?);
    if count > USUAL_SKILLS && count > count_bases(survivor) {
        draft.warnings.push(format!(
            "{} now has {count} skills besides specialisations. No real survivor has more than \
             {USUAL_SKILLS}, so the game may not show them all.",
            full_name(survivor)
        ));
    }
    Ok(())
}

/// Adds the skills that a trait comes with, as far as the survivor has room for them.
pub fn grant(draft: &mut Draft, survivor: &Place, granter: &str) -> Result<()> {
    for skill in skills_granted_by(granter) {
        let survivor = current(draft, survivor)?;
        let base = base_of(skill).unwrap_or(skill);
        let has_room =
            find_skill(&survivor, base).is_some() || count_bases(&survivor) < USUAL_SKILLS;
        if has_room && obstacle(&survivor, skill, None).is_none() {
            add(draft, &survivor, skill, granter)?;
            draft.reports.push(format!(
                "{} came with {}",
                skill_name(skill),
                trait_name(granter)
            ));
        }
    }
    Ok(())
}

/// Lets the skills that a trait gave outlast it, as those chosen in play do.
pub fn outlast(draft: &mut Draft, survivor: &Place, granter: &str) -> Result<()> {
    for row in granted_by(survivor, granter) {
        properties::set(draft, &row, GRANTER, NONE)?;
    }
    Ok(())
}

pub fn granted_by(survivor: &Place, granter: &str) -> Vec<Place> {
    let is_its = |row: &Place| text(row, GRANTER).eq_ignore_ascii_case(granter);
    survivor.each("Skills").filter(is_its).collect()
}

/// Adds the core skills that a survivor lacks, at their first level.
pub fn add_core(draft: &mut Draft, survivor: &Place) -> Result<()> {
    let granter = match find_trait(survivor, DEFAULT_TRAIT) {
        Some(_) => DEFAULT_TRAIT,
        None => NONE,
    };
    for skill in CORE_SKILLS {
        if find_skill(survivor, skill).is_none() {
            add(draft, survivor, skill, granter)?;
        }
    }
    Ok(())
}

/// Removes the book that taught a skill that is going. Any other trait says more than that.
fn drop_granter(draft: &mut Draft, survivor: &Place, row: &Place) -> Result<()> {
    let (skill, granter) = (skill_id(row), text(row, GRANTER));
    let Some(granting) = find_trait(survivor, &granter) else {
        return Ok(());
    };
    if book_of(&skill) == Some(&granter) && granted_by(survivor, &granter).len() == 1 {
        return draft.remove(&granting.path());
    }
    if granter != DEFAULT_TRAIT {
        draft.warnings.push(format!(
            "{} came with the trait {}, which stays, so the game may give it again.",
            skill_name(&skill),
            trait_name(&granter)
        ));
    }
    Ok(())
}

fn forget(row: &Place, draft: &mut Draft) -> Result<()> {
    let (survivor, skill) = (survivor_of(row)?, skill_id(row));
    drop_granter(draft, &survivor, row)?;
    draft.remove(&row.path())?;
    if let Some(special) = specialisation_of(&current(draft, &survivor)?, &skill) {
        draft.remove(&special.path())?;
    }
    draft.reports.push(format!(
        "{} lost {}",
        full_name(&survivor),
        skill_name(&skill)
    ));
    Ok(())
}

fn change(draft: &mut Draft, row: &Place, skill: &str) -> Result<()> {
    let (survivor, old) = (survivor_of(row)?, skill_id(row));
    if skill == old {
        return Ok(());
    }
    if is_core(&old) {
        bail!(
            InvalidValue,
            "every survivor has {old}; add a specialisation of it instead"
        );
    }
    if specialisation_of(&survivor, &old).is_some() {
        bail!(
            InvalidValue,
            "{old} is specialised; remove the specialisation first"
        );
    }
    if let Some(why) = obstacle(&survivor, skill, Some(row)) {
        bail!(InvalidValue, "{why}");
    }
    drop_granter(draft, &survivor, row)?;
    properties::set(draft, row, "SkillResourceID", skill)?;
    properties::set(draft, row, GRANTER, NONE)?;
    if top_level(skill) == Some(1.0) {
        level(&current(draft, row)?).set(draft, &1.0.into())?;
    }
    if let Some(base) = base_of(skill) {
        master(draft, &survivor, base)?;
    }
    warn_of_many(draft, &survivor)
}

fn skill(row: &Place) -> Cell {
    let (cell, row) = (Cell::at(row, "SkillResourceID"), row.clone());
    if !cell.editable {
        return cell;
    }
    cell.setting(move |draft, value| change(draft, &row, &value.to_string()))
}

/// Experience is progress within a level, so a new level starts without any.
fn level(row: &Place) -> Cell {
    let (cell, row) = (Cell::int(row, "CurrentLevel"), row.clone());
    let (old, skill) = (cell.value.clone(), skill_id(&row));
    let top = top_level(&skill).unwrap_or(TOP_LEVEL);
    cell.limits(0.0, top).also(move |draft, value| {
        if *value == old {
            return Ok(());
        }
        if expect_number(value)? != TOP_LEVEL
            && let Some(special) = specialisation_of(&survivor_of(&row)?, &skill)
        {
            bail!(
                InvalidValue,
                "{skill} is specialised as {}, which needs it at level {TOP_LEVEL}; remove that \
                 first",
                skill_name(&skill_id(&special))
            );
        }
        properties::set(draft, &row, "CurrentXP", 0.0)
    })
}

/// Raises the survivors' skills to their top levels, and says how many.
pub fn max_all(draft: &mut Draft, survivors: &[Place]) -> Result<()> {
    let (mut raised, mut all) = (0, 0);
    for row in survivors
        .iter()
        .flat_map(|survivor| survivor.each("Skills"))
    {
        all += 1;
        let now = row.number("CurrentLevel").unwrap_or_default();
        // No quirk passes level 1.
        let unknown_top = if now > 1.0 { TOP_LEVEL } else { now };
        let top = top_level(&skill_id(&row)).unwrap_or(unknown_top);
        if now < top {
            level(&row).set(draft, &top.into())?;
            raised += 1;
        }
    }
    draft.reports.push(format!(
        "Raised {raised} of {} to the top level",
        counted(all, "skill")
    ));
    Ok(())
}

/// The columns and row actions, which one survivor's table and everyone's share.
pub fn describe_rows<Owner: 'static>(table: &mut TableOf<Owner, Place>) {
    table.title(|row| skill_name(&skill_id(row)));
    table.column(Column::text("skill", "Skill").catalogue("skills"), skill);
    table.column(
        Column::number("level", "Level").usual(0.0, TOP_LEVEL),
        level,
    );
    table.column(
        Column::number("experience", "Experience").note("Progress within the level."),
        |row| Cell::float(row, "CurrentXP"),
    );
    table.row_action_if(
        Action::new("remove", "Remove"),
        |row| !is_core(&skill_id(row)),
        |row, _, draft| forget(row, draft),
    );
}

/// The table in one survivor's details.
pub fn table<Owner: 'static>(place_of: fn(&Owner) -> &Place) -> TableOf<Owner, Place> {
    let mut table = TableOf::of_places("skills", "Skills", move |owner| {
        Some(place_of(owner).each("Skills").collect())
    });
    table.key(skill_id);
    describe_rows(&mut table);
    table.action(
        Action::new("add", "Add a skill").picks("Skill", "skills"),
        move |owner, skill, draft| learn(place_of(owner), skill, draft),
    );
    table.action(
        Action::new("max", "Max all skills"),
        move |owner, _, draft| max_all(draft, &[place_of(owner).clone()]),
    );
    table
}
