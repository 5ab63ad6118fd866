//! What an attached GameDataList has beyond the save's own flags: Structs and BoolExps.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    bytes::Order,
    format::gamedata::{
        catalog::{Catalog, Group, Member},
        expression::{Evaluator, Expression, Term},
    },
    game::{Cell, Column, Description, TableOf},
    tree::{Place, preview},
};

/// Structs lie within Structs, and a damaged list may have them in a circle.
const DEEPEST_STRUCT: usize = 8;
const EXPRESSION_NOTE: &str = "The game's operations are not documented, so this is a guess. It is \
                               left empty where it needs a flag that this save does not hold.";

/// A record of the list, with the save whose flags it refers to.
#[derive(Clone)]
struct Bound<T> {
    root: Place,
    name: String,
    record: T,
}

type StructRow = Bound<Vec<Bound<Member>>>;

fn flag(root: &Place, hash: u32) -> Option<Place> {
    root.at(&format!("0x{hash:08x}"))
}

/// It is only shown, since the rules of the game do not know what it is linked to.
fn value_cell(flag: Option<Place>) -> Cell {
    match flag {
        Some(flag) => Cell::fixed(preview(&flag)).shown_at(&flag),
        None => Cell::default(),
    }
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

    fn spell(&mut self, hash: u32) -> String {
        self.of(hash, 0).unwrap_or_else(|| format!("0x{hash:08x}"))
    }
}

fn struct_rows(groups: &[Group], root: &Place) -> Vec<StructRow> {
    let mut names = StructNames {
        root,
        groups: groups.iter().map(|group| (group.hash, group)).collect(),
        found: FxHashMap::default(),
    };
    let mut rows = Vec::new();
    for group in groups {
        let mut members = Vec::new();
        for member in &group.members {
            let name = match names.of(member.flag, 0) {
                Some(whole) => whole.rsplit('.').next().unwrap_or_default().into(),
                None => root.names().spell_hash(member.name).into(),
            };
            members.push(Bound {
                root: root.clone(),
                name,
                record: *member,
            });
        }
        rows.push(Bound {
            root: root.clone(),
            name: names.spell(group.hash),
            record: members,
        });
    }
    rows.order_by_key(|row| (row.name.starts_with("0x"), row.name.clone()));
    rows
}

fn struct_table(groups: Vec<Group>) -> TableOf<Place, StructRow> {
    let mut table = TableOf::new("structs", "Structs", move |root| {
        Some(struct_rows(&groups, root))
    });
    table.key(|group: &StructRow| group.name.clone());
    table.column(Column::text("name", "Struct"), |group| {
        Cell::fixed(&*group.name)
    });
    table.column(Column::number("size", "Members"), |group| {
        Cell::fixed(group.record.len() as f64)
    });
    let mut members = TableOf::new("members", "Members", |group: &StructRow| {
        Some(group.record.clone())
    });
    members.key(|member: &Bound<Member>| member.name.clone());
    members.column(Column::text("name", "Member"), |member| {
        Cell::fixed(&*member.name)
    });
    members.column(Column::text("value", "Value"), |member| {
        value_cell(flag(&member.root, member.record.flag))
    });
    table.table(members);
    table
}

/// An expression's terms, and its result.
type ExpressionRow = Bound<(Vec<Term>, Option<bool>)>;

fn expression_table(
    list: Rc<Catalog>,
    expressions: Vec<Expression>,
) -> TableOf<Place, ExpressionRow> {
    let mut table = TableOf::new("expressions", "Expressions", move |root: &Place| {
        let mut evaluator = Evaluator::new(&list, &expressions, root);
        let bind = |record: &Expression| Bound {
            root: root.clone(),
            name: root.names().spell_hash(record.hash).into(),
            record: (record.terms.clone(), evaluator.result(record.hash)),
        };
        Some(expressions.iter().map(bind).collect())
    });
    table.column(Column::text("name", "Expression"), |row: &ExpressionRow| {
        Cell::fixed(&*row.name)
    });
    table.column(
        Column::toggle("value", "Value").note(EXPRESSION_NOTE),
        |row| row.record.1.map(Cell::fixed).unwrap_or_default(),
    );
    let mut terms = TableOf::new("terms", "Terms", |row: &ExpressionRow| {
        let bind = |record: &Term| Bound {
            root: row.root.clone(),
            name: match record.operand {
                Some(hash) => row.root.names().spell_hash(hash).into(),
                None => "Joins other terms".into(),
            },
            record: *record,
        };
        Some(row.record.0.iter().map(bind).collect())
    });
    terms.column(Column::text("flag", "Flag"), |term: &Bound<Term>| {
        Cell::fixed(&*term.name)
    });
    terms.column(Column::number("operation", "Operation"), |term| {
        Cell::fixed(term.record.operation as f64).named(term.record.label().unwrap_or("unknown"))
    });
    terms.column(Column::text("value", "Value"), |term| {
        value_cell(term.record.place(&term.root))
    });
    table.table(terms);
    table
}
