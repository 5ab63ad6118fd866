//! What an attached GameDataList has beyond the save's own flags: Structs, which group flags, and
//! BoolExps, which are worked out from them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    format::gamedata::{
        catalog::{Catalog, Group},
        expression::{Evaluator, Expression, Term},
    },
    game::prelude::*,
    tree::preview,
};

/// Structs lie within Structs, and a damaged list may have them in a circle.
const DEEPEST_STRUCT: usize = 8;
const EXPRESSION_NOTE: &str = "The game's operations are not documented, so this is a guess. It is \
                               left empty where it needs a flag that this save does not hold.";

/// A row of any of these tables.
#[derive(Clone)]
struct Named<T> {
    name: String,
    content: T,
}

/// A Struct's members, each with its flag if the save has that.
type Members = Vec<Named<Option<Place>>>;

struct Evaluated {
    root: Place,
    terms: Vec<Term>,
    result: Option<bool>,
}

fn named<T>(name: impl Into<String>, content: T) -> Named<T> {
    let name = name.into();
    Named { name, content }
}

/// It is only shown, since the rules of the game do not know what it is linked to.
fn value_cell(flag: &Place) -> Cell {
    Cell::fixed(preview(flag)).shown_at(flag)
}

pub fn describe(list: &Rc<Catalog>, game: &mut Description) {
    let (groups, expressions) = (list.groups(), list.expressions());
    if groups.is_empty() && expressions.is_empty() {
        return;
    }
    let mut section = game.section("game-data", "GameDataList");
    section.note("The game keeps these in memory, and saves only the flags that they refer to.");
    section.table(struct_table(groups));
    section.table(expression_table(list.clone(), expressions));
}

struct StructNames<'a> {
    root: &'a Place,
    groups: FxHashMap<u32, &'a Group>,
    found: FxHashMap<u32, Option<String>>,
}

impl StructNames<'_> {
    /// A member's flag is named `Struct.Member`, so one named member names its Struct.
    fn of(&mut self, hash: u32, depth: usize) -> Option<String> {
        if let Some(name) = self.root.names().get(hash) {
            return Some(name.into());
        }
        if let Some(name) = self.found.get(&hash) {
            return name.clone();
        }
        let group = *self.groups.get(&hash).filter(|_| depth < DEEPEST_STRUCT)?;
        self.found.insert(hash, None);
        for member in &group.members {
            if let Some(name) = self.of(member.flag, depth + 1)
                && let Some((parent, _)) = name.rsplit_once('.')
                && self.root.names().hash_of(parent) == Some(hash)
            {
                self.found.insert(hash, Some(parent.into()));
                return Some(parent.into());
            }
        }
        None
    }
}

/// Those with a known name come first.
fn struct_rows(groups: &[Group], root: &Place) -> Vec<Named<Members>> {
    let mut names = StructNames {
        root,
        groups: groups.iter().map(|group| (group.hash, group)).collect(),
        found: FxHashMap::default(),
    };
    let mut rows = Vec::new();
    for group in groups {
        let mut members = Vec::new();
        for member in &group.members {
            let name: String = match names.of(member.flag, 0) {
                Some(whole) => whole.rsplit('.').next().unwrap_or_default().into(),
                None => root.names().spell_hash(member.name).into(),
            };
            members.push(named(name, root.at(&format!("0x{:08x}", member.flag))));
        }
        let name = names.of(group.hash, 0);
        let name = name.unwrap_or_else(|| format!("0x{:08x}", group.hash));
        rows.push(named(name, members));
    }
    rows.order_by_key(|row| (row.name.starts_with("0x"), row.name.clone()));
    rows
}

fn struct_table(groups: Vec<Group>) -> TableOf<Place, Named<Members>> {
    let rows = move |root: &Place| Some(struct_rows(&groups, root));
    let mut table = TableOf::new("structs", "Structs", rows);
    table.key(|row| row.name.clone());
    table.column(Column::text("name", "Struct"), |row| row.name.clone());
    table.column(Column::number("size", "Members"), |row| row.content.len());
    let rows = |row: &Named<Members>| Some(row.content.clone());
    let mut members = TableOf::new("members", "Members", rows);
    members.key(|row| row.name.clone());
    members.column(Column::text("name", "Member"), |row| row.name.clone());
    let value = Column::text("value", "Value");
    members.column(value, |row| row.content.as_ref().map(value_cell));
    table.table(members);
    table
}

fn expression_table(list: Rc<Catalog>, all: Vec<Expression>) -> TableOf<Place, Named<Evaluated>> {
    let mut table = TableOf::new("expressions", "Expressions", move |root: &Place| {
        let mut evaluator = Evaluator::new(&list, &all, root);
        let row = |expression: &Expression| {
            let evaluated = Evaluated {
                root: root.clone(),
                terms: expression.terms.clone(),
                result: evaluator.result(expression.hash),
            };
            named(root.names().spell_hash(expression.hash), evaluated)
        };
        Some(all.iter().map(row).collect())
    });
    table.column(Column::text("name", "Expression"), |row| row.name.clone());
    let value = Column::toggle("value", "Value").note(EXPRESSION_NOTE);
    table.column(value, |row| row.content.result);
    let mut terms = TableOf::new("terms", "Terms", |row: &Named<Evaluated>| {
        let Evaluated { root, terms, .. } = &row.content;
        Some(terms.iter().map(|term| (*term, root.clone())).collect())
    });
    terms.column(Column::text("flag", "Flag"), |(term, root)| {
        let name = term.operand.map(|hash| root.names().spell_hash(hash));
        name.map_or("Joins other terms".to_owned(), String::from)
    });
    terms.column(Column::number("operation", "Operation"), |(term, _)| {
        Cell::fixed(term.operation as f64).named(term.label().unwrap_or("unknown"))
    });
    terms.column(Column::text("value", "Value"), |(term, root)| {
        term.place(root).as_ref().map(value_cell)
    });
    table.table(terms);
    table
}
