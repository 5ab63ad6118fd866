//! Following an `@` id into rows. A row's step is its index, its key, or a selector of the path
//! language: `[name=Ukouh Shrine]`, `*` or `*[kind=Ore]`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{RowAt, Scope, Sheet, TableAt, cached};
use crate::{
    bytes::Result,
    game::{Cell, form::FieldForm},
    tree::{PathStep, Plain, Selector, join, member_name, steps},
};

impl Sheet {
    /// The innermost scope that `id` leads into, and what is left of the id there.
    pub(super) fn locate<'id>(&self, id: &'id str) -> (Scope<'_>, &'id str) {
        let mut scope = self.top(&self.description.forms);
        let mut rest = id.strip_prefix('@').unwrap_or(id);
        while let Some((table, step, after)) = self.split_at_row(&scope, rest)
            && let Some(row) = self.find_row(&table, &step)
        {
            scope = scope.enter(row);
            rest = after;
        }
        (scope, rest)
    }

    /// If `rest` starts with a table and goes on: the table, the unescaped step to a row, and what
    /// follows that.
    fn split_at_row<'a, 'id>(
        &self,
        scope: &Scope<'a>,
        rest: &'id str,
    ) -> Option<(TableAt<'a>, String, &'id str)> {
        let (table, below) = rest.split_once('/')?;
        let (step, after) = below.split_once('/').unwrap_or((below, ""));
        let step = steps(step).next().unwrap_or_default().into();
        Some((self.table_in(scope, table)?, step, after))
    }

    /// A number is an index, and a key that is a number is spelt `=4`, as in a pointer. Only in a
    /// checklist of numbers is it the key. A key goes before a selector.
    fn find_row<'a>(&self, table: &TableAt<'a>, step: &str) -> Option<RowAt<'a>> {
        if let Some(Ok(index)) = step.strip_prefix(table.index_mark()).map(str::parse::<u32>) {
            return table.pick(&[index as usize]).next();
        }
        let wanted = step.strip_prefix('=').unwrap_or(step);
        let keys = |row: &RowAt| Vec::from_iter(row.key());
        let by_key = table
            .form
            .key
            .as_ref()
            .and_then(|_| self.first_with(table, &table.id, wanted, &keys));
        let PathStep::First(selector) = PathStep::parse(step) else {
            return by_key;
        };
        let spellings = |row: &RowAt| {
            let values = self
                .selectable(selector, row)
                .into_iter()
                .map(|value| value.to_string());
            values
                .flat_map(|text| [member_name(&text).into(), text])
                .collect()
        };
        let index = format!("{}/[{}]", table.id, selector.member);
        by_key.or_else(|| self.first_with(table, &index, selector.value, &spellings))
    }

    /// The first row among whose `spellings` is `wanted`, whatever its case. An article asks for
    /// thousands of rows, so each table is indexed once, under the name `index`.
    fn first_with<'a>(
        &self,
        table: &TableAt<'a>,
        index: &str,
        wanted: &str,
        spellings: &dyn Fn(&RowAt) -> Vec<String>,
    ) -> Option<RowAt<'a>> {
        let positions = cached(&self.caches.positions, index, || {
            let mut positions = FxHashMap::default();
            for row in table.iter() {
                for spelling in spellings(&row) {
                    positions
                        .entry(spelling.to_ascii_lowercase())
                        .or_insert(row.index);
                }
            }
            Rc::new(positions)
        });
        Some(table.row(*positions.get(&wanted.to_ascii_lowercase())?))
    }

    /// What a selector compares in a row: a cell's value and its name. With no such column, `name`
    /// is the row's title.
    fn selectable(&self, selector: Selector, row: &RowAt) -> Vec<Plain> {
        let id = selector.member.replace('.', "/");
        let mut fields = row.table.form.row.fields.iter();
        let Some(field) = fields.find(|field| field.column.id.eq_ignore_ascii_case(&id)) else {
            return Vec::from_iter(
                id.eq_ignore_ascii_case("name")
                    .then(|| self.title(row).into()),
            );
        };
        let Cell { value, name, .. } = self.with_name(&field.column, (field.bind)(&*row.subject));
        let value = Some(value).filter(|value| *value != Plain::Null);
        value.into_iter().chain(name.map(Plain::from)).collect()
    }

    fn selects(&self, selector: Selector, row: &RowAt) -> bool {
        let values = self.selectable(selector, row);
        values.iter().any(|value| selector.accepts(value))
    }

    /// The ids that the wildcards of `id` stand for, in the order of their rows, or `None` if it
    /// has none. A row that lacks the inner table of a later wildcard gives no id.
    pub fn expand(&self, id: &str) -> Option<Vec<String>> {
        let (scope, rest) = self.locate(id);
        let (table, step, after) = self.split_at_row(&scope, rest)?;
        let PathStep::Every(only) = PathStep::parse(&step) else {
            return None;
        };
        let has_more =
            steps(after).any(|step| matches!(PathStep::parse(&step), PathStep::Every(_)));
        let mut ids = Vec::new();
        for row in table.iter() {
            if only.is_some_and(|selector| !self.selects(selector, &row)) {
                continue;
            }
            let id = if after.is_empty() {
                row.id()
            } else {
                format!("{}/{after}", row.id())
            };
            match has_more {
                true => ids.extend(self.expand(&id).unwrap_or_default()),
                false => ids.push(id),
            }
        }
        Some(ids)
    }

    /// `id` with each row named by what identifies it, so that it means the same in another save.
    /// For each row that nothing identifies, it gives a cell's id and JSON to test for instead.
    pub fn stable_id(&self, id: &str) -> (String, Vec<(String, String)>) {
        let (scope, rest) = self.locate(id);
        let mut stable = String::from("@");
        let mut tests = Vec::new();
        for (depth, row) in scope.trail.iter().enumerate() {
            stable += &row.table.form.id;
            let edited = if depth + 1 == scope.trail.len() {
                rest
            } else {
                ""
            };
            let naming = self.naming_field(row);
            let step = self.identify(row, naming.filter(|field| field.column.id != edited));
            stable = join(&stable, &step.clone().unwrap_or(row.step())) + "/";
            if let (None, Some(field)) = (step, naming) {
                let value = (field.bind)(&*row.subject).value;
                tests.push((format!("{stable}{}", field.column.id), value.to_json()));
            }
        }
        ((stable + rest).trim_end_matches('/').into(), tests)
    }

    /// The column that shows a row's title, or else its first with a value.
    fn naming_field<'a>(&self, row: &RowAt<'a>) -> Option<&'a FieldForm> {
        let (fields, title) = (&row.table.form.row.fields, self.title(row));
        let cell = |field: &FieldForm| self.with_name(&field.column, (field.bind)(&*row.subject));
        let titling = fields
            .iter()
            .find(|field| field.column.show(&cell(field)) == title);
        titling.or_else(|| fields.iter().find(|field| cell(field).value != Plain::Null))
    }

    /// A step that finds this row and no other: its key, or else its value of `field`.
    fn identify(&self, row: &RowAt, field: Option<&FieldForm>) -> Option<String> {
        if let Some(key) = row.key().filter(|key| !key.is_empty())
            && row.table.iter().filter(|row| has_key(row, &key)).count() == 1
        {
            return Some(key_step(&row.table, key));
        }
        let field = field?;
        let value = (field.bind)(&*row.subject).value.to_string();
        let member = field.column.id.replace('/', ".");
        let selector = Selector {
            member: &member,
            value: &value,
        };
        let mut selected = row.table.iter().filter(|row| self.selects(selector, row));
        let is_unique = selected.next()?.index == row.index && selected.next().is_none();
        is_unique.then(|| format!("[{member}={value}]"))
    }

    /// For each row that a checklist counts: its index, and the id of its cell `done` by its key or
    /// else its name.
    pub fn checklist_ids(&self, id: &str) -> Result<Vec<(usize, String)>> {
        self.with_table(id, |table| {
            let id_of = |row: RowAt| {
                let by_name = format!("[name={}]", self.title(&row));
                let by_key = row.key().map(|key| key_step(table, key));
                let mut steps = by_key.into_iter().chain([by_name]);
                let finds_it = |step: &String| {
                    self.find_row(table, step)
                        .is_some_and(|found| found.index == row.index)
                };
                let step = steps.find(finds_it).unwrap_or(row.step());
                (row.index, join(&table.id, &step) + "/done")
            };
            table
                .iter()
                .filter(|row| row.is_done().is_some())
                .map(id_of)
                .collect()
        })
    }

    /// The title of the innermost row that `id` leads into.
    pub fn row_title(&self, id: &str) -> Option<String> {
        Some(self.title(self.locate(id).0.trail.last()?))
    }
}

fn has_key(row: &RowAt, wanted: &str) -> bool {
    row.key()
        .is_some_and(|key| key.eq_ignore_ascii_case(wanted))
}

fn key_step(table: &TableAt, key: String) -> String {
    let index = key.strip_prefix(table.index_mark());
    if index.is_some_and(|index| index.parse::<u32>().is_ok()) || key.starts_with('=') {
        format!("={key}")
    } else {
        key
    }
}
