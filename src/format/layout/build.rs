//! Makes the shapes of declared layouts, for one version and one save, within the limits.

use std::rc::Rc;

use super::{
    Declared, FieldType, Layout, Length,
    record::{Constant, End, Field, Part, Record},
    run::{Content, Run},
};
use crate::{
    bytes::{Result, bail, limits},
    format::unreal::List,
    tree::{
        GAP, ShapeRef,
        shapes::{Blob, computed},
    },
};

/// A shape, and what the limits need to know of it.
#[derive(Clone)]
struct Built {
    shape: ShapeRef,
    cost: Cost,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    /// The fewest bytes that it takes.
    least: u64,
    /// Whether it may take more.
    varies: bool,
    /// How many of its fields, at any depth, may take none. Only those let the work of reading
    /// outgrow the bytes that are read.
    idle: usize,
    depth: usize,
}

impl Cost {
    fn of(least: usize, varies: bool) -> Self {
        Self {
            least: least as u64,
            varies,
            ..Self::default()
        }
    }

    fn size(self) -> Option<usize> {
        (!self.varies).then_some(self.least as usize)
    }

    /// The cost of a run of `self`.
    fn times(self, length: Length) -> Self {
        let (least, varies) = match length {
            Length::Fixed(count) => (self.least.saturating_mul(count as u64), self.varies),
            Length::Prefix(number) => (number.size as u64, true),
            Length::Field(_) | Length::Rest => (0, true),
        };
        Self {
            least,
            varies,
            ..self
        }
    }
}

/// A record in the making.
#[derive(Default)]
struct Parts {
    parts: Vec<Part>,
    cost: Cost,
    /// The part that takes the rest of the bytes.
    rest: Option<usize>,
}

pub struct Builder {
    layouts: Rc<[Layout]>,
    version: usize,
    /// The shape of `properties`, if the bytes lie in an Unreal save.
    list: Option<ShapeRef>,
    built: Vec<Option<Built>>,
    fields_made: usize,
}

impl Builder {
    pub fn new(layouts: &Rc<[Layout]>, version: usize, list: Option<List>) -> Self {
        Self {
            layouts: layouts.clone(),
            version,
            list: list.map(|list| Rc::new(list) as ShapeRef),
            built: vec![None; layouts.len()],
            fields_made: 0,
        }
    }

    pub fn shape(&mut self, layout: usize) -> Result<ShapeRef> {
        Ok(self.record(layout, 0)?.shape)
    }

    fn record(&mut self, layout: usize, depth: usize) -> Result<Built> {
        if let Some(built) = &self.built[layout] {
            return Ok(built.clone());
        }
        let mut parts = Parts::default();
        self.add_layout(layout, depth, &mut parts)?;
        parts.cost.depth += 1;
        check_depth(parts.cost.depth)?;
        let built = self.finish(&self.layouts[layout].name, parts);
        self.built[layout] = Some(built.clone());
        Ok(built)
    }

    fn finish(&self, label: &str, Parts { parts, cost, .. }: Parts) -> Built {
        let width_of = |part: &Part| match part {
            Part::Field(field) if matches!(field.end, End::Own) => field.shape.width(),
            _ => None,
        };
        let has_properties = parts.iter().any(|part| matches!(part, Part::Properties));
        let width: Option<usize> = parts.iter().map(width_of).sum();
        let shape = Rc::new(Record {
            label: label.into(),
            width: width.filter(|&width| width > 0),
            list: self.list.clone().filter(|_| has_properties),
            parts,
        });
        Built { shape, cost }
    }

    /// Appends the fields of a layout.
    fn add_layout(&mut self, layout: usize, depth: usize, to: &mut Parts) -> Result<()> {
        check_depth(depth)?;
        let origin = to.cost.size();
        for field in &self.layouts.clone()[layout].fields {
            self.fields_made += 1;
            if self.fields_made > limits::LAYOUT_FIELDS {
                let most = limits::LAYOUT_FIELDS;
                bail!(Limit, "the layouts come to more than {most} fields");
            }
            if !field.versions.contains(&self.version) {
                continue;
            }
            if let Some(offset) = field.at {
                to.step_to(origin, offset)?;
            }
            self.add_field(field, depth, to)?;
        }
        Ok(())
    }

    fn add_field(&mut self, field: &Declared, depth: usize, to: &mut Parts) -> Result<()> {
        let is_bare = field.name.is_none() && field.count.is_none();
        let single = match &field.ty {
            FieldType::Layout(inner) if is_bare => return self.add_layout(*inner, depth + 1, to),
            FieldType::Properties if is_bare => return to.push_properties(),
            FieldType::Layout(inner) => self.record(*inner, depth + 1)?,
            FieldType::Properties => {
                let mut parts = Parts::default();
                parts.push_properties()?;
                self.finish("Properties", parts)
            }
            FieldType::Leaf(shape, size) => Built {
                shape: shape.clone(),
                cost: Cost::of(size.unwrap_or(1), size.is_none()),
            },
            FieldType::Bytes(content, length) if field.count.is_none() && field.is.is_none() => {
                return to.push_run(field, content.clone(), *length, Cost::of(1, false));
            }
            FieldType::Bytes(content, length) => Built {
                shape: Rc::new(Run {
                    content: content.clone(),
                    length: *length,
                }),
                cost: Cost::of(1, false).times(*length),
            },
        };
        let Built { mut shape, cost } = single;
        if let Some(bytes) = field.is.clone() {
            let cost = Cost::of(bytes.len(), false);
            if field.name.is_none() {
                return to.push(Part::Constant(bytes), cost);
            }
            let content = shape;
            shape = Rc::new(Constant { content, bytes });
            return to.push_field(field.name, shape, End::Own, cost);
        }
        match field.count {
            Some(_) if cost.least == 0 => {
                bail!(
                    InvalidValue,
                    "each element of a list must take at least one byte"
                )
            }
            Some(length) => to.push_run(field, Content::Elements(shape), length, cost),
            None => {
                let end = field.counter.map_or(End::Own, End::Counter);
                if field.counter.is_some() {
                    shape = computed(shape);
                }
                to.push_field(field.name, shape, end, cost)
            }
        }
    }
}

fn check_depth(depth: usize) -> Result<()> {
    if depth > limits::LAYOUT_DEPTH {
        bail!(
            Limit,
            "a layout contains itself, or layouts lie more than {} deep in one another",
            limits::LAYOUT_DEPTH
        );
    }
    Ok(())
}

impl Parts {
    fn push(&mut self, part: Part, cost: Cost) -> Result<()> {
        let all = &mut self.cost;
        all.least = all.least.saturating_add(cost.least);
        all.varies |= cost.varies;
        all.idle += cost.idle + usize::from(cost.least == 0);
        all.depth = all.depth.max(cost.depth);
        if all.least > limits::LAYOUT_BYTES as u64 {
            let most = limits::LAYOUT_BYTES >> 20;
            bail!(Limit, "its fields need more than the limit of {most} MiB");
        }
        if all.idle > limits::EMPTY_FIELDS {
            let most = limits::EMPTY_FIELDS;
            bail!(Limit, "more than {most} of its fields may take no bytes");
        }
        if let Some(Part::Field(rest)) = self.rest.map(|index| &mut self.parts[index])
            && let End::Leaving(tail) = &mut rest.end
        {
            let Some(size) = cost.size() else {
                bail!(
                    InvalidValue,
                    "{} takes the rest, so only fields of a fixed size may follow it",
                    rest.name
                );
            };
            *tail += size;
        }
        self.parts.push(part);
        Ok(())
    }

    fn push_field(
        &mut self,
        name: Option<&'static str>,
        shape: ShapeRef,
        end: End,
        cost: Cost,
    ) -> Result<()> {
        if let Some(name) = name.filter(|name| self.position(name).is_some()) {
            bail!(InvalidValue, "two fields are called {name}");
        }
        let name = name.unwrap_or(GAP);
        self.push(Part::Field(Field { name, shape, end }), cost)
    }

    fn push_properties(&mut self) -> Result<()> {
        if self.parts.iter().any(|it| matches!(it, Part::Properties)) {
            bail!(InvalidValue, "only one list of properties can have no name");
        }
        self.push(Part::Properties, Cost::of(1, true))
    }

    fn push_run(
        &mut self,
        of: &Declared,
        content: Content,
        length: Length,
        one: Cost,
    ) -> Result<()> {
        let run = Rc::new(Run { content, length });
        let end = match length {
            Length::Fixed(_) | Length::Prefix(_) => End::Own,
            Length::Rest => End::Leaving(0),
            Length::Field(name) => match self.position(name) {
                Some(by) => End::Counted(run.clone(), by),
                None => bail!(
                    InvalidValue,
                    "{name} is a length, and is missing in a version"
                ),
            },
        };
        self.push_field(of.name, run, end, one.times(length))?;
        if let Length::Rest = length {
            self.rest = Some(self.parts.len() - 1);
        }
        Ok(())
    }

    /// Keeps the bytes up to `offset` from `origin`, which is where the layout in hand began.
    fn step_to(&mut self, origin: Option<usize>, offset: usize) -> Result<()> {
        let Some(origin) = origin else {
            bail!(
                InvalidValue,
                "a layout with \"at\" needs a name where it follows a field of varying size"
            );
        };
        let offset = origin.saturating_add(offset);
        let Some(gap) = (offset as u64).checked_sub(self.cost.least) else {
            bail!(
                InvalidValue,
                "a field is at {:#x}, and those before it reach to {:#x}",
                offset - origin,
                self.cost.least - origin as u64
            );
        };
        let gap = gap as usize;
        if self.cost.varies {
            self.push_field(None, Blob::Rest.shape(), End::At(offset), Cost::of(0, true))?;
            // From here on, offsets are known again.
            (self.cost.least, self.cost.varies) = (offset as u64, false);
        } else if gap > 0 {
            let shape = Blob::Exactly(gap).shape();
            self.push_field(None, shape, End::Own, Cost::of(gap, false))?;
        }
        Ok(())
    }

    fn position(&self, name: &str) -> Option<usize> {
        let has_it = |part: &Part| matches!(part, Part::Field(field) if field.name == name);
        self.parts.iter().position(has_it)
    }
}
