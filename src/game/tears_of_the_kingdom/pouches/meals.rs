//! Food. A cooked dish has a slot of its own, with its effect and up to five ingredients. Roasted
//! and frozen food stacks.

use super::{
    NONE, Pouch, Slot, SlotColumn, contents::check_spelling, copying_actions, facts, stacks,
};
use crate::game::{prelude::*, tears_of_the_kingdom::status::QUARTERS};

const HEARTS: &str = "LifeRecover";
const EFFECT: &str = "Effect.Type";
const LEVEL: &str = "Effect.Level";
const SECONDS: &str = "Effect.Time";
const PRICE: &str = "Price";
const INGREDIENTS: &str = "MaterialName";
const MOST_INGREDIENTS: usize = 5;
const CATALOGUE: &str = "ingredients";
/// No recipes are known here, so a new dish is made of an apple.
const FIRST_INGREDIENT: &str = "Item_Fruit_A";
const FIRST_SECONDS: f64 = 300.0;
const LONGEST_SECONDS: f64 = 1800.0;
const EXTRA_HEARTS: &str = "LifeMaxUp";
/// What a dish with extra hearts restores: all 40.
const FULL_RECOVERY: f64 = 160.0;

pub static MEALS: Pouch = Pouch {
    id: "meals",
    label: "Meals",
    single: "a meal",
    kind: "Food",
    family: "Pouch.Food.Content",
    stacks: |id| !is_cooked(id),
    settle,
    columns,
    actions: copying_actions,
    check_slot,
    ..Pouch::BLANK
};

fn is_cooked(id: &str) -> bool {
    id.starts_with("Item_Cook_")
}

pub fn describe_catalogue(game: &mut Description) {
    game.catalogue(CATALOGUE, "Ingredients", &[], || {
        let materials = facts::items_of(stacks::MATERIALS.kind).map(facts::entry_of);
        let nothing = CatalogueEntry::new("", "Nothing");
        [vec![nothing], facts::by_name(materials.collect())].concat()
    });
}

/// Roasted food has none, but keeps the ingredients of whatever was in its slot before.
fn ingredient(dish: &Slot, part: usize) -> Option<Place> {
    let element = dish.part(MOST_INGREDIENTS, part).at(INGREDIENTS);
    element.filter(|_| is_cooked(&dish.item()))
}

/// What is wrong with a dish's ingredients, to follow its name in a sentence.
fn ingredients_fault(dish: &Slot) -> Option<&'static str> {
    let ids = (0..MOST_INGREDIENTS).filter_map(|part| ingredient(dish, part)?.text(""));
    let filled: Vec<bool> = ids.map(|id| !id.is_empty()).collect();
    if filled.windows(2).any(|pair| pair == [false, true]) {
        return Some("may have no gaps among its ingredients");
    }
    (!filled.first()?).then_some("needs at least one ingredient")
}

fn has_effect(slot: &Slot) -> bool {
    slot.text(EFFECT).is_some_and(|effect| effect != NONE)
}

fn effect_of(slot: &Slot) -> Option<Record> {
    facts::choice(MEALS.kind, &slot.text(EFFECT)?)
}

fn lacks_level(slot: &Slot) -> bool {
    has_effect(slot) && slot.number(LEVEL).is_some_and(|level| level < 1.0)
}

fn settle(slot: &Slot, before: &str, draft: &mut Draft) -> Result<()> {
    if before.is_empty() {
        for (array, value) in [
            (HEARTS, QUARTERS),
            (LEVEL, 0.0),
            (SECONDS, 0.0),
            (PRICE, 1.0),
        ] {
            slot.set(draft, array, value)?;
        }
    }
    if ingredient(slot, 0).is_some_and(|first| first.plain() == Some("".into())) {
        let first = slot.part(MOST_INGREDIENTS, 0);
        first.set(draft, INGREDIENTS, FIRST_INGREDIENT)?;
    }
    stacks::settle_count(slot, draft)
}

fn columns(pouch: &'static Pouch) -> Vec<SlotColumn> {
    let hearts = Column::number("hearts", "Hearts").usual(0.0, FULL_RECOVERY / QUARTERS);
    let effect = facts::choice_column("effect", "Effect", pouch.kind);
    // Real dishes with no effect have -1 or 0 for its level and time.
    let level = Column::number("level", "Level").at_least(-1.0);
    let seconds = Column::number("seconds", "Seconds").usual(0.0, LONGEST_SECONDS);
    let price = Column::number("price", "Price").usual(0.0, 9999.0);
    let mut columns = vec![
        pouch.item_column(),
        stacks::count_column(),
        SlotColumn::new(HEARTS, hearts, |it| it.cell(HEARTS).in_units_of(QUARTERS)),
        SlotColumn::new(EFFECT, effect, |it| it.linked_cell(EFFECT, follow_effect)),
        SlotColumn::new(LEVEL, level, level_cell),
        SlotColumn::new(SECONDS, seconds.at_least(-1.0), seconds_cell).detail(),
        SlotColumn::plain(PRICE, price.unit("rupees")).detail(),
    ];
    for (part, number) in (0..MOST_INGREDIENTS).zip(1..) {
        let (id, label) = (
            format!("ingredient-{number}"),
            format!("Ingredient {number}"),
        );
        let column = Column::text(&id, &label).catalogue(CATALOGUE).optional();
        let column = SlotColumn::new(INGREDIENTS, column, move |it| ingredient_cell(it, part));
        columns.push(column.detail().under("Ingredients"));
    }
    columns
}

fn follow_effect(before: &Slot, slot: &Slot, draft: &mut Draft) -> Result<()> {
    let Some(effect) = effect_of(slot) else {
        return Ok(());
    };
    let [least, greatest] = ["least", "greatest"].map(|end| effect.number(end).unwrap_or(0.0));
    let level = slot.number(LEVEL).unwrap_or(least);
    slot.set(draft, LEVEL, level.clamp(least, greatest))?;
    if effect.text("timed").is_empty() {
        slot.set(draft, SECONDS, 0.0)?;
    } else if !has_effect(before) || slot.number(SECONDS) <= Some(0.0) {
        slot.set(draft, SECONDS, FIRST_SECONDS)?;
    }
    if effect.id() == EXTRA_HEARTS {
        slot.set(draft, HEARTS, FULL_RECOVERY)?;
    }
    Ok(())
}

fn check_level(_: &Slot, slot: &Slot, _: &mut Draft) -> Result<()> {
    if lacks_level(slot) {
        bail!(
            InvalidValue,
            "an effect has a level of at least 1; choose the effect None instead"
        );
    }
    Ok(())
}

fn seconds_cell(slot: &Slot) -> Cell {
    slot.linked_cell(SECONDS, |_, slot, _| {
        let is_timed = effect_of(slot).is_some_and(|effect| !effect.text("timed").is_empty());
        if is_timed && slot.number(SECONDS) < Some(1.0) {
            bail!(InvalidValue, "this effect lasts at least a second");
        }
        Ok(())
    })
}

fn level_cell(slot: &Slot) -> Cell {
    let effect = effect_of(slot);
    let usual = effect.and_then(|it| it.number("least").zip(it.number("greatest")));
    let (least, greatest) = usual.unwrap_or((-1.0, 0.0));
    let cell = slot.linked_cell(LEVEL, check_level).limits(least, greatest);
    match effect.map_or("", Record::id) {
        EXTRA_HEARTS | "LifeRepair" => cell.remark("In quarter hearts, at a guess."),
        "StaminaRecover" | "ExStaminaMaxUp" => cell.remark("In fifths of a wheel, at a guess."),
        _ => cell,
    }
}

fn ingredient_cell(dish: &Slot, part: usize) -> Cell {
    let dish = dish.clone();
    Cell::of(ingredient(&dish, part)).on_change(move |draft, id| {
        // A dish that came with a fault may take several steps to mend.
        if let (None, Some(fault)) = (
            ingredients_fault(&dish),
            ingredients_fault(&dish.current(draft)),
        ) {
            bail!(InvalidValue, "a cooked dish {fault}");
        }
        match &*id.to_string() {
            "" => Ok(()),
            id => check_spelling(id),
        }
    })
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    stacks::check_count(slot, findings);
    slot.check_choice(findings, EFFECT, "effect");
    if lacks_level(slot) {
        let fault = "has an effect with no level";
        slot.report_with_fix(findings, "meal-level", slot.at(LEVEL), fault, 1.0);
    }
    if let Some(fault) = ingredients_fault(slot)
        && let Some(first) = ingredient(slot, 0)
    {
        findings.add(
            "meal-ingredients",
            &first,
            format!("{} {fault}.", slot.name()),
        );
    }
}
