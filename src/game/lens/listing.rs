//! A lens's `counters` and `map`: named things that are rows of the save. A checklist, unlike
//! these, also knows the things that the save lacks.

use std::rc::Rc;

use super::{
    check::Lacks,
    field::value_at,
    names::Names,
    object::{self, Object},
    read::Reader,
    rows::{self, Condition, Rows},
};
use crate::{
    bytes::Result,
    codec::json::Json,
    game::{Counter, Feature, Layer, Link},
    tree::Place,
};

const KEYS: &[&str] = &["label", "name", "names", "done"];

pub struct Listing {
    label: String,
    pub section: usize,
    pub rows: Rows,
    name: Option<String>,
    names: Names,
    done: Option<Condition>,
    /// The paths of x and y, on a map.
    position: Option<[String; 2]>,
    y_sign: f32,
}

impl Listing {
    fn read(object: Object, position: Option<[String; 2]>, reader: &Reader) -> Result<Rc<Self>> {
        Ok(Rc::new(Self {
            label: object.required("label", object::text)?,
            section: reader.section(object)?,
            rows: Rows::read(object, &[], reader)?,
            name: object.optional("name", object::path_or_name)?,
            names: object
                .optional("names", |json| reader.names(json))?
                .unwrap_or_default(),
            done: object.optional("done", Condition::read)?,
            position,
            y_sign: reader.y_sign,
        }))
    }

    pub fn read_counter(json: Json, reader: &Reader) -> Result<Rc<Self>> {
        let counter = Object::new(json, &[KEYS, rows::KEYS, &["section"]].concat())?;
        json.require("done")?;
        Self::read(counter, None, reader)
    }

    pub fn read_layer(json: Json, reader: &Reader) -> Result<Rc<Self>> {
        let layer = Object::new(json, &[KEYS, rows::KEYS, &["x", "y"]].concat())?;
        let position = [
            layer.required("x", object::path)?,
            layer.required("y", object::path)?,
        ];
        Self::read(layer, Some(position), reader)
    }

    /// Each row with what to call it.
    fn named_rows(&self, root: &Place) -> Option<impl Iterator<Item = (String, Place)>> {
        let rows = self.rows.in_save(root)?.into_iter().enumerate();
        Some(rows.map(|(index, row)| {
            let name = match self.name.as_ref().and_then(|path| value_at(&row, path)) {
                Some(id) => self.names.name_of(&id.to_string()),
                None => format!("{} {}", self.label, index + 1),
            };
            (name, row)
        }))
    }

    fn is_done(&self, row: &Place) -> Option<bool> {
        Some(self.done.as_ref()?.holds_for(row))
    }

    pub fn counter(&self, root: &Place) -> Option<Counter> {
        let mut counter = Counter {
            label: self.label.clone(),
            ..Counter::default()
        };
        for (label, row) in self.named_rows(root)? {
            if self.is_done(&row) == Some(true) {
                counter.done += 1;
            } else {
                counter.missing.push(Link {
                    label,
                    path: row.path(),
                    ..Link::default()
                });
            }
        }
        Some(counter)
    }

    pub fn layer(&self, root: &Place) -> Option<Layer> {
        let [x, y] = self.position.as_ref()?;
        let feature = |(label, row): (String, Place)| {
            let point = [row.number(x)? as f32, row.number(y)? as f32 * self.y_sign];
            let mut feature = Feature::new(label, &row, [point]);
            feature.done = self.is_done(&row);
            Some(feature)
        };
        Some(Layer::new(
            &self.label,
            self.named_rows(root)?.filter_map(feature),
        ))
    }

    /// `place` is where it stands in the lens.
    pub fn check(&self, place: &str, root: &Place, lacks: &mut Lacks) {
        let owners = std::slice::from_ref(root);
        self.rows.check(place, owners, lacks);
        let rows = self.rows.sample(owners);
        let [x, y] = [0, 1].map(|axis| self.position.as_ref().map(|paths| &paths[axis]));
        let done = self.done.as_ref().map(|done| &done.path);
        for (key, path) in [
            ("name", self.name.as_ref()),
            ("done/path", done),
            ("x", x),
            ("y", y),
        ] {
            if let Some(path) = path {
                lacks.check_path(format!("{place}/{key}"), path, &rows);
            }
        }
    }
}
