//! A property: a tag, and a value in whichever of the tag's possible layouts fits its size.

use std::{
    cell::{OnceCell, RefCell},
    rc::{Rc, Weak},
};

use super::{
    dialect::Dialect,
    entry,
    layout::{self, Layout},
    schema::Schema,
    tag::{Head, Scanned, Tag},
};
use crate::{
    bytes::{Code, Put, Reader, Result, Span, bail, error},
    codec::json::Json,
    tree::{
        Children, Exporter, Name, Node, Shape, ShapeRef, Value, Writer,
        shapes::{Blob, Scalar},
    },
};

/// How many different struct types one array's name is remembered with.
const REMEMBERED_ELEMENTS: usize = 16;

/// A tag in both its forms.
pub struct Stamp {
    pub tag: Tag,
    pub head: Head,
    pub name: Rc<str>,
    pub dialect: Dialect,
}

impl Stamp {
    pub fn new(head: Head, dialect: Dialect) -> Result<Rc<Self>> {
        let tag = Tag::decode(&head, &dialect)?;
        let name = if tag.index == 0 {
            tag.name.as_str().into()
        } else {
            format!("{}[{}]", tag.name, tag.index).into()
        };
        Ok(Rc::new(Self {
            tag,
            head,
            name,
            dialect,
        }))
    }

    /// Writes the tag, then the value, then goes back for the size.
    #[inline]
    pub fn write(
        &self,
        out: &mut Writer,
        value: impl FnOnce(&mut Writer) -> Result<()>,
    ) -> Result<()> {
        let size_at = out.position() + self.head.size_at;
        out.put(&self.head.bytes);
        let start = out.position();
        value(out)?;
        out.patch_u32(size_at, out.position() - start);
        Ok(())
    }

    /// Whether a tag of its own may stand between the count and the elements.
    pub fn may_tag_elements(&self) -> bool {
        !self.dialect.complete_tags
            && self.tag.is("ArrayProperty")
            && self.tag.ty.first() == Some("StructProperty")
    }
}

type Candidates = Rc<[Rc<Property>]>;

/// The shape of a property that has not been opened.
pub struct Tagged {
    pub stamp: Rc<Stamp>,
    schema: Rc<Schema>,
    may_tag_elements: bool,
    candidates: OnceCell<Candidates>,
    by_element: RefCell<Vec<(Rc<Stamp>, Candidates)>>,
    /// The tag that followed this one last time. Lists repeat, so it is nearly always next again.
    pub successor: RefCell<Weak<Tagged>>,
}

impl Tagged {
    pub fn new(head: Head, schema: &Rc<Schema>) -> Result<Self> {
        let stamp = Stamp::new(head, schema.dialect)?;
        Ok(Self {
            may_tag_elements: stamp.may_tag_elements(),
            stamp,
            schema: schema.clone(),
            candidates: OnceCell::new(),
            by_element: RefCell::default(),
            successor: RefCell::default(),
        })
    }

    #[inline]
    pub fn head(&self) -> &Head {
        &self.stamp.head
    }

    /// The candidates for a struct array that has an inner tag.
    fn tagged_elements(&self, value: &Span) -> Option<Candidates> {
        let mut reader = Reader::starting_at(value, 4);
        let inner = Scanned::read(&mut reader, &self.schema.dialect)
            .ok()?
            .filter(|inner| inner.size == reader.rest().len())?;
        let mut known = self.by_element.borrow_mut();
        if let Some((_, candidates)) = known
            .iter()
            .find(|(element, _)| element.head.starts(inner.bytes))
        {
            return Some(candidates.clone());
        }
        let element = Stamp::new(inner.head(), self.schema.dialect)
            .ok()
            .filter(|element| element.tag.is("StructProperty"))?;
        let candidates = Property::candidates(&self.stamp, Some(&element), &self.schema);
        known.truncate(REMEMBERED_ELEMENTS - 1);
        known.insert(0, (element, candidates.clone()));
        Some(candidates)
    }
}

impl Shape for Tagged {
    fn short_name(&self) -> Option<&str> {
        blueprint_name(&self.stamp.name)
    }

    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        let value = span.part(self.head().bytes.len()..span.len());
        let tagged = if self.may_tag_elements {
            self.tagged_elements(&value)
        } else {
            None
        };
        let plain = || {
            self.candidates
                .get_or_init(|| Property::candidates(&self.stamp, None, &self.schema))
        };
        let mut cause = None;
        for candidate in tagged.as_ref().unwrap_or_else(plain).iter() {
            match candidate.read_value(&value) {
                Ok(value) => {
                    *found = Some(candidate.clone());
                    return Ok(value);
                }
                Err(error) => cause = cause.or(Some(error)),
            }
        }
        let label = self.stamp.tag.ty.label();
        let cause = match cause {
            Some(cause) if matches!(cause.code(), Code::Limit | Code::Unsupported) => cause,
            Some(_) => error!(Unsupported, "no known layout of {label} fits them"),
            None => error!(Unsupported, "the type {label} is not a known one"),
        };
        *found = Some(Property::undecoded(&self.stamp));
        Ok(Value::undecoded(value, cause))
    }
}

/// The shape of an opened property.
pub struct Property {
    pub stamp: Rc<Stamp>,
    /// The inner tag of a struct array.
    pub element: Option<Rc<Stamp>>,
    pub layout: Layout,
    is_bool: bool,
    description: OnceCell<String>,
}

impl Property {
    fn new(stamp: &Rc<Stamp>, element: Option<&Rc<Stamp>>, layout: Layout) -> Self {
        Self {
            stamp: stamp.clone(),
            element: element.cloned(),
            layout,
            is_bool: false,
            description: OnceCell::new(),
        }
    }

    pub fn undecoded(stamp: &Rc<Stamp>) -> Rc<Self> {
        Rc::new(Self::new(stamp, None, Layout::usual(Blob::Rest.shape())))
    }

    pub fn candidates(
        stamp: &Rc<Stamp>,
        element: Option<&Rc<Stamp>>,
        schema: &Rc<Schema>,
    ) -> Candidates {
        if stamp.tag.is("BoolProperty") {
            return [Rc::new(Self {
                is_bool: true,
                ..Self::new(stamp, None, Layout::usual(Scalar::Bool8.shape()))
            })]
            .into();
        }
        let layouts = layout::of_property(&stamp.tag, element, schema);
        layouts
            .into_iter()
            .map(|layout| Rc::new(Self::new(stamp, element, layout)))
            .collect()
    }

    #[inline]
    fn read_value(&self, value: &Span) -> Result<Value> {
        if self.is_bool {
            return value
                .reader()
                .finish()
                .map(|()| Value::Bool(self.stamp.tag.truth.into()));
        }
        self.layout.shape.read(value)
    }

    /// Whether the value is kept in the tag.
    pub fn is_bool(&self) -> bool {
        self.is_bool
    }
}

impl Shape for Property {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.layout.shape)
    }

    fn label(&self) -> String {
        match &self.element {
            Some(element) => format!("Array<{}>", element.tag.ty.label()),
            None => self.stamp.tag.ty.label(),
        }
    }

    fn short_name(&self) -> Option<&str> {
        blueprint_name(&self.stamp.name)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let Stamp { head, dialect, .. } = &*self.stamp;
        if let (true, Value::Bool(truth)) = (self.is_bool, value) {
            let start = out.position();
            out.put(&head.bytes);
            head.set_truth(&mut out.bytes[start..], *truth as u8, dialect);
            return Ok(());
        }
        self.stamp
            .write(out, |out| self.layout.shape.write(value, out))
    }

    fn describe(&self, _: &Name, document: &mut Exporter) {
        document.raw(self.description.get_or_init(|| entry::describe(self)));
    }

    fn new_item(&self, siblings: &Children) -> Result<Node> {
        if self.layout.is_guess && siblings.is_empty() {
            bail!(
                Unsupported,
                "the save does not say what this empty container holds, and a wrong guess would damage it; import the node as JSON with the right \"layout\""
            );
        }
        self.layout.shape.new_item(siblings)
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.layout.shape.import(json)
    }
}

/// `Health` for a Blueprint member called `Health_2_<32 hex digits>`.
fn blueprint_name(name: &str) -> Option<&str> {
    let (rest, guid) = name.rsplit_once('_')?;
    let (short, number) = rest.rsplit_once('_')?;
    (guid.len() == 32
        && guid.bytes().all(|digit| digit.is_ascii_hexdigit())
        && number.parse::<u32>().is_ok())
    .then_some(short)
}
