//! Inventories. An item is one slot of several parallel arrays, and the used slots come first.

use std::rc::Rc;

use crate::{
    bytes::{Result, bail},
    game::{Action, Cell, Column, Description, TableOf},
    tree::{Draft, Node, Place, Plain, Text, Value},
};

struct Pouch {
    id: &'static str,
    label: &'static str,
    /// What every flag's name starts with.
    prefix: &'static str,
    /// The parallel arrays. The first holds the actor's name, and is empty in an unused slot.
    arrays: &'static [Array],
    /// Flags whose first element is the index of a slot.
    equipped: &'static [&'static str],
    /// Whether an actor is in one slot at most.
    stacks: bool,
}

#[derive(Clone, Copy)]
struct Array {
    name: &'static str,
    /// The column's id and label, if it is shown.
    column: Option<(&'static str, &'static str)>,
    usual: Option<(f64, f64)>,
    /// How many stored units make one that is shown.
    unit: f64,
    /// The value in a new item as JSON, if not that of an unused slot.
    start: Option<&'static str>,
}

const fn hidden(name: &'static str) -> Array {
    Array {
        name,
        column: None,
        usual: None,
        unit: 1.0,
        start: None,
    }
}

const fn shown(name: &'static str, id: &'static str, label: &'static str) -> Array {
    Array {
        column: Some((id, label)),
        ..hidden(name)
    }
}

impl Array {
    const fn start(self, json: &'static str) -> Self {
        Self {
            start: Some(json),
            ..self
        }
    }

    const fn usual(self, least: f64, greatest: f64) -> Self {
        Self {
            usual: Some((least, greatest)),
            ..self
        }
    }

    const fn unit(self, unit: f64) -> Self {
        Self { unit, ..self }
    }
}

const ITEM: Array = shown("Content.Name", "item", "Item");
const COUNT: Array = shown("Content.StockNum", "count", "Count")
    .usual(-1.0, 999.0)
    .start("1");
const DURABILITY: Array = shown("Content.Life", "durability", "Durability").start("20");
const MODIFIER: Array = shown("Content.Effect.Type", "modifier", "Modifier");
const STRENGTH: Array = shown("Content.Effect.Value", "modifier-value", "Modifier value");
const FUSED: Array = shown("Content.Combined.Name", "fused", "Fused with");
const FUSED_LIFE: Array = shown(
    "Content.Combined.Life",
    "fused-durability",
    "Fused durability",
)
.start("0");
const EXTRA_LIFE: Array = hidden("Content.ExtraLife").start("0");
const EQUIPPED: &[&str] = &["EquipIndex"];

const fn equipment(
    id: &'static str,
    label: &'static str,
    prefix: &'static str,
    arrays: &'static [Array],
) -> Pouch {
    Pouch {
        id,
        label,
        prefix,
        arrays,
        equipped: EQUIPPED,
        stacks: false,
    }
}

const fn stacks(
    id: &'static str,
    label: &'static str,
    prefix: &'static str,
    arrays: &'static [Array],
) -> Pouch {
    Pouch {
        stacks: true,
        ..equipment(id, label, prefix, arrays)
    }
}

const HORSES: &str = "OwnedHorseList";
static POUCHES: [Pouch; 10] = [
    equipment(
        "weapons",
        "Weapons",
        "Pouch.Weapon",
        &[
            ITEM,
            DURABILITY,
            MODIFIER,
            STRENGTH,
            FUSED,
            FUSED_LIFE,
            EXTRA_LIFE,
            hidden("Content.RecordExtraLife").start("0"),
        ],
    ),
    equipment(
        "bows",
        "Bows",
        "Pouch.Bow",
        &[ITEM, DURABILITY, MODIFIER, STRENGTH],
    ),
    equipment(
        "shields",
        "Shields",
        "Pouch.Shield",
        &[
            ITEM, DURABILITY, MODIFIER, STRENGTH, FUSED, FUSED_LIFE, EXTRA_LIFE,
        ],
    ),
    stacks("arrows", "Arrows", "Pouch.Arrow", &[ITEM, COUNT]),
    Pouch {
        equipped: &[
            "EquipIndexes.Head",
            "EquipIndexes.Upper",
            "EquipIndexes.Bottom",
        ],
        ..equipment(
            "armour",
            "Armour",
            "Pouch.Armor",
            &[ITEM, shown("Content.ColorVariation", "dye", "Dye")],
        )
    },
    stacks(
        "materials",
        "Materials",
        "Pouch.Material",
        &[
            ITEM,
            COUNT,
            hidden("Content.GetOrder"),
            hidden("Content.UseOrder"),
        ],
    ),
    equipment(
        "meals",
        "Meals",
        "Pouch.Food",
        &[
            ITEM,
            COUNT,
            shown("Content.LifeRecover", "hearts", "Hearts")
                .unit(4.0)
                .start("4"),
            shown("Content.Effect.Type", "effect", "Effect"),
            shown("Content.Effect.Level", "level", "Level").start("0"),
            shown("Content.Effect.Time", "seconds", "Seconds").start("0"),
            shown("Content.Price", "price", "Price").start("1"),
            hidden("Content.MaterialName"),
        ],
    ),
    stacks(
        "devices",
        "Zonai devices",
        "Pouch.SpecialParts",
        &[ITEM, COUNT, hidden("Content.UseOrder")],
    ),
    stacks(
        "key-items",
        "Key items",
        "Pouch.KeyItem",
        &[ITEM, COUNT.usual(-1.0, 1000.0)],
    ),
    equipment(
        "horses",
        "Horses",
        HORSES,
        &[
            shown("ActorName", "kind", "Kind"),
            shown("Name", "name", "Name").start("\"Horse\""),
            shown("Familiarity", "bond", "Bond (%)")
                .unit(0.01)
                .usual(0.0, 100.0)
                .start("1"),
            shown("Toughness", "strength", "Strength")
                .usual(100.0, 350.0)
                .start("100"),
            shown("Speed", "speed", "Speed").start("1"),
            shown("ChargeNum", "stamina", "Stamina").start("2"),
            shown("HorsePower", "pull", "Pull").start("1"),
            shown("Mane", "mane", "Mane").start("\"Horse_Link_Mane\""),
            shown("Saddle", "saddle", "Saddle").start("\"GameRomHorseSaddle_00\""),
            shown("Rein", "reins", "Reins").start("\"GameRomHorseReins_00\""),
            hidden("HorseType").start("1"),
            hidden("ColorType"),
            hidden("FootType"),
            hidden("IsFamiliarityChecked"),
            hidden("RoomID"),
            hidden("UidHash"),
            hidden("Body.Pattern"),
            hidden("Body.EyeColor"),
        ],
    ),
];
const HORSE_COLOURS: [&str; 5] = [
    "Body.Primary",
    "Body.Secondary",
    "Body.Nose",
    "Hair.Primary",
    "Hair.Secondary",
];

impl Pouch {
    fn flag(&self, name: &str) -> String {
        format!("{}.{name}", self.prefix)
    }

    fn array_names(&self) -> impl Iterator<Item = String> {
        let colours = HORSE_COLOURS.iter().filter(|_| self.prefix == HORSES);
        let channels = colours.flat_map(|colour| {
            ["Red", "Green", "Blue"].map(|channel| self.flag(&format!("{colour}Color.{channel}")))
        });
        self.arrays
            .iter()
            .map(|array| self.flag(array.name))
            .chain(channels)
    }
}

pub fn flag_names() -> impl Iterator<Item = String> {
    POUCHES.iter().flat_map(|pouch| {
        pouch.array_names().chain(
            pouch
                .equipped
                .iter()
                .chain(&["ValidNum"])
                .map(|name| pouch.flag(name)),
        )
    })
}

pub fn obtained_flags(actor: &str) -> [String; 2] {
    [format!("IsGet.{actor}"), format!("IsGetAnyway.{actor}")]
}

struct Slot {
    contents: Rc<Contents>,
    index: usize,
}

impl Slot {
    fn cell(&self, array: &Array) -> Cell {
        let Contents { root, pouch, .. } = &*self.contents;
        let flag = root.at(&pouch.flag(array.name));
        let cell = Cell::of(flag.and_then(|flag| flag.child(self.index))).in_units_of(array.unit);
        if array.name != pouch.arrays[0].name {
            return cell;
        }
        let (contents, index) = (self.contents.clone(), self.index);
        cell.also(move |draft, actor| contents.swap(index, &actor.to_string(), draft))
    }
}

fn contents(root: &Place, pouch: &'static Pouch) -> Option<Contents> {
    let actors = root.at(&pouch.flag(pouch.arrays[0].name))?;
    let names = actors
        .iter()
        .map(|actor| {
            actor
                .plain()
                .map(|name| name.to_string())
                .unwrap_or_default()
        })
        .collect();
    Some(Contents {
        pouch,
        root: root.clone(),
        names,
    })
}

pub fn describe(opened: &Place, game: &mut Description) {
    for pouch in &POUCHES {
        let mut table = TableOf::new(pouch.id, pouch.label, move |root: &Place| {
            let contents = Rc::new(contents(root, pouch)?);
            let used = (0..contents.names.len()).filter(|&index| !contents.names[index].is_empty());
            Some(
                used.map(|index| Slot {
                    contents: contents.clone(),
                    index,
                })
                .collect(),
            )
        });
        for array in pouch.arrays {
            let (Some((id, label)), Some(flag)) =
                (array.column, opened.at(&pouch.flag(array.name)))
            else {
                continue;
            };
            let column = if flag.number("0").is_some() {
                Column::number(id, label)
            } else {
                Column::text(id, label)
            };
            table.column(
                Column {
                    usual: array.usual,
                    ..column
                },
                move |slot| slot.cell(array),
            );
        }
        let add =
            Action::new("add", "Add").asks("Its id in the game, spelt like those in the table");
        table.action(add, move |root, actor, draft| match contents(root, pouch) {
            Some(contents) => contents.add(actor.trim(), draft),
            None => bail!(NotFound, "this save has no such pouch"),
        });
        table.row_action(Action::new("remove", "Remove"), |slot, _, draft| {
            slot.contents.remove(slot.index, draft)
        });
        game.section("inventory", "Inventory").table(table);
    }
}

struct Contents {
    pouch: &'static Pouch,
    root: Place,
    /// The actor in each slot.
    names: Vec<String>,
}

impl Contents {
    /// Each array holds two pouches, and real saves use only the first. The stable is one list.
    fn first_pouch(&self) -> usize {
        if self.pouch.prefix == HORSES {
            self.names.len()
        } else {
            self.names.len() / 2
        }
    }

    fn add(&self, actor: &str, draft: &mut Draft) -> Result<()> {
        let size = self
            .root
            .number(&self.pouch.flag("ValidNum/0"))
            .map_or(usize::MAX, |size| size as usize)
            .min(self.first_pouch());
        let Some(slot) = self.names[..size].iter().position(String::is_empty) else {
            bail!(
                InvalidValue,
                "all {size} slots are in use; remove something or enlarge the pouch first"
            );
        };
        for (name, start) in self
            .pouch
            .arrays
            .iter()
            .filter_map(|array| Some((self.pouch.flag(array.name), array.start?)))
        {
            if let Some(element) = self.root.at(&name).and_then(|flag| flag.child(slot)) {
                draft.set_json(&element.path(), start)?;
            }
        }
        draft.set_plain(
            &format!("/{}/{slot}", self.pouch.flag(self.pouch.arrays[0].name)),
            actor,
        )?;
        self.swap(slot, actor, draft)
    }

    /// Keeps the flags in step with `actor` taking the place of what was in `slot`.
    fn swap(&self, slot: usize, actor: &str, draft: &mut Draft) -> Result<()> {
        if actor.is_empty()
            || !actor
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            bail!(
                InvalidValue,
                "expected an id of letters, digits and underscores, such as Weapon_Sword_001"
            );
        }
        if self.names[slot] == actor {
            return Ok(());
        }
        if self.pouch.stacks && self.names.iter().any(|name| name == actor) {
            bail!(InvalidValue, "{actor} is already there; change its count");
        }
        let flags: Vec<Place> = obtained_flags(actor)
            .iter()
            .filter_map(|flag| self.root.at(flag))
            .collect();
        if flags.is_empty() && self.pouch.prefix != HORSES {
            draft.warnings.push(format!("The save has no IsGet flag for {actor}, so the game may not know this id. Check its spelling."));
        }
        flags
            .iter()
            .try_for_each(|flag| draft.set_plain(&flag.path(), true))?;
        self.forget(slot, draft)
    }

    /// Clears the IsGet flag of an actor whose last copy is leaving.
    fn forget(&self, slot: usize, draft: &mut Draft) -> Result<()> {
        let [has, _] = obtained_flags(&self.names[slot]);
        let is_last = self
            .names
            .iter()
            .filter(|name| **name == self.names[slot])
            .count()
            == 1;
        self.root
            .at(&has)
            .filter(|_| is_last)
            .map_or(Ok(()), |flag| draft.set_plain(&flag.path(), false))
    }

    /// Moves the later items up, as the game does.
    fn remove(&self, slot: usize, draft: &mut Draft) -> Result<()> {
        let end = if slot < self.first_pouch() {
            self.first_pouch()
        } else {
            self.names.len()
        };
        for name in self.pouch.array_names() {
            let Some(flag) = draft.tree.root().at(&name) else {
                continue;
            };
            // A meal has five ingredients in one array.
            let each = flag.len() / self.names.len();
            let mut elements: Vec<Node> =
                flag.iter().map(|element| element.node().clone()).collect();
            let blanks = elements[elements.len() - each..]
                .iter()
                .map(|last| self.blank(last))
                .collect::<Result<Vec<_>>>()?;
            elements.splice(end * each..end * each, blanks);
            elements.drain(slot * each..(slot + 1) * each);
            draft.replace(
                &flag,
                Node::owned(
                    flag.node().name.clone(),
                    flag.node().shape.clone(),
                    Value::Items(elements.into()),
                ),
            )?;
        }
        for index in self
            .pouch
            .equipped
            .iter()
            .filter_map(|name| self.root.at(&self.pouch.flag(&format!("{name}/0"))))
        {
            let equipped = index
                .plain()
                .as_ref()
                .and_then(Plain::number)
                .unwrap_or(-1.0);
            if (slot as f64..end as f64).contains(&equipped) {
                draft.set_plain(
                    &index.path(),
                    if equipped == slot as f64 {
                        -1.0
                    } else {
                        equipped - 1.0
                    },
                )?;
            }
        }
        self.forget(slot, draft)
    }

    /// An unused slot's value. The array's last element shows it, unless even that one is in use.
    fn blank(&self, last: &Node) -> Result<Node> {
        if self.names.last().is_some_and(String::is_empty) {
            return Ok(last.clone());
        }
        let value = match last.open()?.value {
            Value::Text(_) => Value::Text(Text::new("")),
            Value::Symbol(_) => {
                Value::Symbol(self.root.names().hash_of("None").unwrap_or_default())
            }
            _ => last.shape.blank()?,
        };
        Ok(Node::owned(last.name.clone(), last.shape.clone(), value))
    }
}
