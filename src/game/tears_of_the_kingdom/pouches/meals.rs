//! Food. A cooked dish has a slot of its own, with its effect and up to five ingredients. Roasted
//! and frozen food stacks.

use super::{
    Array, Binding, ITEM, Pouch, Slot,
    contents::check_spelling,
    copying_actions,
    stacks::{self, COUNT},
};
use crate::{
    bytes::{Order, Result, bail},
    game::{
        CatalogueEntry, Cell, Column, Findings, Record,
        tears_of_the_kingdom::{
            facts::{self, NONE},
            status::QUARTERS,
        },
    },
    tree::Draft,
};

const HEARTS: Array = Array::number("Content.LifeRecover");
const EFFECT: Array = Array::choice("Content.Effect.Type");
const LEVEL: Array = Array::number("Content.Effect.Level");
const SECONDS: Array = Array::number("Content.Effect.Time");
const PRICE: Array = Array::number("Content.Price");
const INGREDIENTS: Array = Array {
    each: 5,
    ..Array::text("Content.MaterialName")
};
pub const INGREDIENT_CATALOGUE: &str = "ingredients";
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
    prefix: "Pouch.Food",
    arrays: &[
        ITEM,
        COUNT,
        HEARTS,
        EFFECT,
        LEVEL,
        SECONDS,
        PRICE,
        INGREDIENTS,
    ],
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

pub fn ingredient_catalogue() -> Vec<CatalogueEntry> {
    let mut entries: Vec<_> = facts::items_of(stacks::MATERIALS.kind)
        .map(facts::entry_of)
        .collect();
    entries.order_by(|a, b| a.name.cmp(&b.name));
    entries.insert(0, CatalogueEntry::new("", "Nothing"));
    entries
}

/// Which of a cooked dish's places for an ingredient are filled. Other food has none.
fn filled(slot: &Slot) -> Vec<bool> {
    let parts = if is_cooked(&slot.item()) {
        INGREDIENTS.each
    } else {
        0
    };
    let is_filled = |part| Some(slot.part(INGREDIENTS, part)?.plain()? != "".into());
    (0..parts).filter_map(is_filled).collect()
}

fn lacks_ingredients(slot: &Slot) -> bool {
    let filled = filled(slot);
    !filled.is_empty() && !filled.contains(&true)
}

fn has_gap(slot: &Slot) -> bool {
    filled(slot).windows(2).any(|pair| pair == [false, true])
}

fn has_effect(slot: &Slot) -> bool {
    slot.text(EFFECT).is_some_and(|effect| effect != NONE)
}

fn effect_of(slot: &Slot) -> Option<Record> {
    facts::choice(MEALS.kind, &slot.text(EFFECT)?)
}

fn settle(slot: &Slot, before: &str, draft: &mut Draft) -> Result<()> {
    if before.is_empty() {
        slot.set(draft, HEARTS, QUARTERS)?;
        slot.set(draft, LEVEL, 0.0)?;
        slot.set(draft, SECONDS, 0.0)?;
        slot.set(draft, PRICE, 1.0)?;
    }
    if lacks_ingredients(slot) {
        slot.set(draft, INGREDIENTS, FIRST_INGREDIENT)?;
    }
    stacks::settle_count(slot, draft)
}

fn columns(pouch: &'static Pouch) -> Vec<Binding> {
    let hearts = Column::number("hearts", "Hearts").usual(0.0, FULL_RECOVERY / QUARTERS);
    let effect = facts::choice_column("effect", "Effect", pouch.kind);
    let seconds = Column::number("seconds", "Seconds").usual(0.0, LONGEST_SECONDS);
    let mut columns = vec![
        Binding::item(pouch),
        stacks::count_column(),
        Binding::new(HEARTS, hearts, |slot| {
            slot.cell(HEARTS).in_units_of(QUARTERS)
        }),
        Binding::new(EFFECT, effect, |slot| {
            slot.linked_cell(EFFECT, follow_effect)
        }),
        Binding::new(LEVEL, Column::number("level", "Level"), level_cell),
        Binding::plain(SECONDS, seconds).detail(),
        Binding::plain(PRICE, Column::number("price", "Price").unit("rupees")).detail(),
    ];
    for part in 0..INGREDIENTS.each {
        let number = part + 1;
        let column = Column::text(
            &format!("ingredient-{number}"),
            &format!("Ingredient {number}"),
        )
        .catalogue(INGREDIENT_CATALOGUE);
        let binding = Binding::new(INGREDIENTS, column, move |slot| ingredient_cell(slot, part));
        columns.push(binding.detail().under("Ingredients"));
    }
    columns
}

fn follow_effect(before: &Slot, draft: &mut Draft) -> Result<()> {
    let slot = before.now(draft)?;
    let (Some(effect), true) = (effect_of(&slot), slot.text(EFFECT) != before.text(EFFECT)) else {
        return Ok(());
    };
    let [least, greatest] = ["least", "greatest"].map(|end| effect.number(end).unwrap_or(0.0));
    slot.set(
        draft,
        LEVEL,
        slot.number(LEVEL).unwrap_or(least).clamp(least, greatest),
    )?;
    if effect.text("timed").is_empty() {
        slot.set(draft, SECONDS, 0.0)?;
    } else if !has_effect(before) || slot.number(SECONDS).is_some_and(|seconds| seconds <= 0.0) {
        slot.set(draft, SECONDS, FIRST_SECONDS)?;
    }
    if effect.id() == EXTRA_HEARTS {
        slot.set(draft, HEARTS, FULL_RECOVERY)?;
    }
    Ok(())
}

fn level_cell(slot: &Slot) -> Cell {
    let cell = slot.linked_cell(LEVEL, |before, draft| {
        if lacks_level(&before.now(draft)?) {
            bail!(
                InvalidValue,
                "an effect has a level of at least 1; choose the effect None instead"
            );
        }
        Ok(())
    });
    let Some(effect) = effect_of(slot) else {
        return cell;
    };
    let cell = match (effect.number("least"), effect.number("greatest")) {
        (Some(least), Some(greatest)) => cell.limits(least, greatest),
        _ => cell,
    };
    match effect.id() {
        EXTRA_HEARTS | "LifeRepair" => cell.remark("In quarter hearts, at a guess."),
        "StaminaRecover" | "ExStaminaMaxUp" => cell.remark("In fifths of a wheel, at a guess."),
        _ => cell,
    }
}

fn lacks_level(slot: &Slot) -> bool {
    has_effect(slot) && slot.number(LEVEL).is_some_and(|level| level < 1.0)
}

fn ingredient_cell(slot: &Slot, part: usize) -> Cell {
    // Roasted food keeps the ingredients of whatever was in its slot before.
    if !is_cooked(&slot.item()) {
        return Cell::default();
    }
    let dish = slot.clone();
    Cell::of(slot.part(INGREDIENTS, part)).also(move |draft, id| {
        let (id, edited) = (id.to_string(), dish.now(draft)?);
        if lacks_ingredients(&edited) {
            bail!(InvalidValue, "a cooked dish needs at least one ingredient");
        }
        if has_gap(&edited) && !has_gap(&dish) {
            bail!(
                InvalidValue,
                "ingredients have no gaps; add or clear one at the end"
            );
        }
        if id.is_empty() {
            Ok(())
        } else {
            check_spelling(&id)
        }
    })
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    stacks::check_count(slot, findings);
    slot.check_choice(findings, EFFECT, "effect");
    if lacks_level(slot) {
        let fault = "has an effect with no level";
        slot.report_with_fix(findings, "meal-level", slot.place(LEVEL), fault, 1.0);
    }
    if lacks_ingredients(slot) {
        slot.report(
            findings,
            "meal-ingredients",
            INGREDIENTS,
            "is cooked from no ingredients",
        );
    } else if has_gap(slot) {
        slot.report(
            findings,
            "meal-ingredients",
            INGREDIENTS,
            "has a gap among its ingredients",
        );
    }
}
