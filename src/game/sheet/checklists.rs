//! Counters and map layers, made from the rows of tables.

use super::{RowAt, Scope, Sheet, TableAt, show::row_path};
use crate::game::{
    Counter, Feature, Layer, Link,
    form::{CounterOver, Form, TableForm},
};

/// Each row repeats the features of its checklists, and a lens may have very many rows.
const MOST_FEATURES_IN_ROWS: usize = 100_000;

impl Sheet {
    /// The counters of one of a scope's forms. One that counts nothing is left out.
    pub(super) fn counters_of(&self, scope: &Scope, form: &Form) -> Vec<Counter> {
        let mut counters = Vec::new();
        for table in &form.tables {
            if let Some(checklist) = &table.checklist
                && !self.is_counted_elsewhere(&table.id)
            {
                let tables = Vec::from_iter(self.bind_table(scope, form, table));
                let mut counter = self.count(&checklist.label, &tables);
                if let Some(row) = scope.trail.last() {
                    counter.layer = counter.layer.map(|label| self.layer_label(&label, row));
                }
                counters.push(counter);
            }
        }
        let top = self.top(&self.description.forms);
        for CounterOver { label, tables } in &form.counters_over {
            let tables = tables.iter().filter_map(|id| self.table_in(&top, id));
            counters.push(self.count(label, &tables.collect::<Vec<_>>()));
        }
        counters.retain(|counter| counter.done + counter.missing.len() > 0);
        counters.extend(
            form.counters
                .iter()
                .flat_map(|count| count(&*scope.subject)),
        );
        counters
    }

    fn is_counted_elsewhere(&self, table: &str) -> bool {
        let forms = self.description.forms.iter();
        let mut counters = forms.flat_map(|form| &form.counters_over);
        counters.any(|counter| counter.tables == [table])
    }

    pub(super) fn count(&self, label: &str, tables: &[TableAt]) -> Counter {
        let mut counter = Counter {
            label: label.into(),
            ..Counter::default()
        };
        if let [table] = tables {
            let layer = table.form.layer.as_ref();
            counter.table = Some(table.id.clone());
            counter.layer = layer.map(|layer| layer.head.label.clone());
        }
        for row in tables.iter().flat_map(TableAt::iter) {
            match row.is_done() {
                Some(true) => counter.done += 1,
                Some(false) => counter.missing.push(Link {
                    label: self.title(&row),
                    path: row_path(&row),
                    row: Some(row.id()),
                }),
                None => {}
            }
        }
        counter
    }

    /// The layers that the game draws itself, and then those of its tables.
    pub fn layers(&self) -> Vec<Layer> {
        let maps = self.description.maps.iter();
        let mut layers: Vec<_> = maps.flat_map(|layers| layers(self.root())).collect();
        for feature in layers.iter_mut().flat_map(|layer| &mut layer.features) {
            if let Some(row) = feature.row.as_ref().and_then(|id| self.decorated_row(id)) {
                feature.decoration = self.decoration(&row);
            }
        }
        let top = self.top(&self.description.forms);
        for owner in top.forms {
            for form in owner.tables.iter().filter(|form| form.layer.is_some()) {
                let table = self.bind_table(&top, owner, form);
                layers.extend(table.and_then(|table| self.layer_of(&table)));
            }
        }
        layers.extend(self.layers_in_rows(&top));
        layers.retain(|layer| !layer.features.is_empty() || layer.raster.is_some());
        layers
    }

    /// The layers of the tables in rows, such as each player's discoveries. They lie on one
    /// another, so only the first row's are shown at first.
    fn layers_in_rows(&self, top: &Scope) -> Vec<Layer> {
        let (mut layers, mut features) = (Vec::new(), 0);
        let has_layer = |form: &&TableForm| form.layer.is_some();
        for owner in top.forms {
            let has_inner_layer =
                |form: &&TableForm| form.row.tables.iter().any(|it| has_layer(&it));
            let forms = owner.tables.iter().filter(has_inner_layer);
            for table in forms.filter_map(|form| self.bind_table(top, owner, form)) {
                let (row_form, first) = (&table.form.row, layers.len());
                for row in table.iter() {
                    let (scope, visible) = (top.enter(row.clone()), layers.len() == first);
                    for form in row_form.tables.iter().filter(has_layer) {
                        let inner = self.bind_table(&scope, row_form, form);
                        let Some(layer) = inner.and_then(|inner| self.layer_of(&inner)) else {
                            continue;
                        };
                        features += layer.features.len();
                        if features > MOST_FEATURES_IN_ROWS {
                            return layers;
                        }
                        layers.push(Layer {
                            label: self.layer_label(&layer.label, &row),
                            visible,
                            ..layer.group(table.form.label.clone())
                        });
                    }
                }
            }
        }
        layers
    }

    fn layer_label(&self, label: &str, row: &RowAt) -> String {
        format!("{label} of {}", self.title(row))
    }

    /// Finding a row reads its table, which is of no use where nothing has a link or an icon.
    fn decorated_row(&self, id: &str) -> Option<RowAt<'_>> {
        let has_any = self.description.has_decorations();
        has_any.then(|| self.locate(id).0.trail.pop())?
    }

    fn layer_of(&self, table: &TableAt) -> Option<Layer> {
        let layer = table.form.layer.as_ref()?;
        let features = table.iter().map(|row| {
            let mut feature = (layer.feature)(&*row.subject);
            if feature.label.is_empty() {
                feature.label = self.title(&row);
            }
            if feature.path.is_empty() {
                feature.path = row_path(&row);
            }
            feature.done = feature.done.or_else(|| row.is_done());
            feature.row = Some(row.id());
            feature.decoration = self.decoration(&row);
            feature
        });
        Some(Layer {
            features: features.filter(Feature::is_drawable).collect(),
            table: Some(table.id.clone()),
            ..layer.head.clone()
        })
    }
}
