//! A property: a tag, and a value in whichever of the tag's possible layouts fits its size.

use std::{
    cell::{OnceCell, RefCell},
    rc::{Rc, Weak},
};

use super::{
    dialect::Dialect,
    entry, guess,
    layout::{self, Layout},
    linked_integer::Roles,
    nested::{self, Nested},
    schema::Schema,
    tag::{Head, Scanned, Tag},
};
use crate::{
    bytes::{Code, Error, Put, Reader, Result, Span, bail, error},
    codec::json::Json,
    tree::{
        Children, Exporter, Name, Node, Opened, Shape, ShapeRef, Traits, Value, Writer,
        shapes::{Blob, Scalar},
    },
};

/// How many different struct types one array's name is remembered with.
const REMEMBERED_ELEMENTS: usize = 16;
const COUNT: usize = 4;

/// A tag in both its forms.
pub struct Stamp {
    pub tag: Tag,
    pub head: Head,
    pub name: Rc<str>,
    pub dialect: Dialect,
    pub schema: Weak<Schema>,
}

impl Stamp {
    pub fn new(head: Head, schema: &Rc<Schema>) -> Result<Rc<Self>> {
        let tag = Tag::decode(&head, &schema.dialect)?;
        let name = match tag.index {
            0 => tag.name.as_str().into(),
            index => format!("{}[{index}]", tag.name).into(),
        };
        Ok(Rc::new(Self {
            tag,
            head,
            name,
            dialect: schema.dialect,
            schema: Rc::downgrade(schema),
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
    fn may_tag_elements(&self) -> bool {
        !self.dialect.complete_tags
            && self.tag.is("ArrayProperty")
            && self.tag.ty.first() == Some("StructProperty")
    }
}

type Candidates = Rc<[Rc<Property>]>;

/// The candidates for a struct array whose inner tag is `element`.
struct ByElement {
    element: Rc<Stamp>,
    candidates: Candidates,
}

/// The shape of a property that has not been opened.
pub struct Tagged {
    pub stamp: Rc<Stamp>,
    pub roles: Roles,
    schema: Rc<Schema>,
    may_tag_elements: bool,
    candidates: OnceCell<Candidates>,
    by_element: RefCell<Vec<ByElement>>,
    /// The tag that followed this one last time. Lists repeat, so it is nearly always next again.
    pub successor: RefCell<Weak<Tagged>>,
}

impl Tagged {
    pub fn new(head: Head, schema: &Rc<Schema>) -> Result<Self> {
        let stamp = Stamp::new(head, schema)?;
        Ok(Self {
            may_tag_elements: stamp.may_tag_elements(),
            roles: Roles::of(&stamp.tag),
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

    #[inline]
    pub fn candidates(&self) -> &Candidates {
        let make = || Property::candidates(&self.stamp, None, &self.schema);
        self.candidates.get_or_init(make)
    }

    /// The candidates for a struct array that has an inner tag.
    fn tagged_elements(&self, value: &Span) -> Option<Candidates> {
        let mut reader = Reader::starting_at(value, COUNT);
        let inner = Scanned::read(&mut reader, &self.schema.dialect).ok()??;
        if inner.size != reader.rest().len() {
            return None;
        }
        let mut known = self.by_element.borrow_mut();
        if let Some(found) = known
            .iter()
            .find(|known| known.element.head.starts(inner.bytes))
        {
            return Some(found.candidates.clone());
        }
        let element = Stamp::new(inner.head(), &self.schema).ok()?;
        if !element.tag.is("StructProperty") {
            return None;
        }
        let candidates = Property::candidates(&self.stamp, Some(&element), &self.schema);
        known.truncate(REMEMBERED_ELEMENTS - 1);
        let found = ByElement {
            element,
            candidates: candidates.clone(),
        };
        known.insert(0, found);
        Some(candidates)
    }

    /// Decodes `value`, the bytes after the tag.
    #[inline]
    pub fn read_value(&self, value: Span, found: &mut Option<ShapeRef>) -> Value {
        if self.roles.is_byte_array {
            match nested::open(&value, &self.schema) {
                Ok(None) => {}
                Ok(Some((layout, value))) => {
                    *found = Some(Rc::new(Property::new(&self.stamp, None, layout)));
                    return value;
                }
                Err(cause) => return self.undecoded(value, Some(cause), found),
            }
        }
        let mut tagged = None;
        if self.may_tag_elements {
            tagged = self.tagged_elements(&value);
        }
        let candidates = tagged.as_ref().unwrap_or_else(|| self.candidates());
        let mut first_error = None;
        for (index, candidate) in candidates.iter().enumerate() {
            match candidate.read_value(&value) {
                Ok(read) if guess::has_twin(&candidate.layout) && !guess::is_plausible(&read) => {
                    let twin = plausible_twin(candidate, &candidates[index + 1..], &value);
                    let (property, read) = twin.unwrap_or((candidate, read));
                    *found = Some(property.clone());
                    return read;
                }
                Ok(read) => {
                    *found = Some(candidate.clone());
                    return read;
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        self.undecoded(value, first_error, found)
    }

    #[cold]
    fn undecoded(&self, value: Span, error: Option<Error>, found: &mut Option<ShapeRef>) -> Value {
        let label = self.stamp.tag.ty.label();
        let cause = match error {
            Some(cause) if matches!(cause.code(), Code::Limit | Code::Unsupported) => cause,
            Some(_) => error!(Unsupported, "no known layout of {label} fits them"),
            None => error!(Unsupported, "the type {label} is not a known one"),
        };
        *found = Some(Property::undecoded(&self.stamp));
        Value::undecoded(value, cause)
    }
}

/// A later candidate that reads the same bytes as more plausible numbers.
fn plausible_twin<'a>(
    first: &Property,
    later: &'a [Rc<Property>],
    value: &Span,
) -> Option<(&'a Rc<Property>, Value)> {
    for twin in later {
        if guess::are_twins(&first.layout, &twin.layout)
            && let Ok(read) = twin.read_value(value)
            && guess::is_plausible(&read)
        {
            return Some((twin, read));
        }
    }
    None
}

impl Shape for Tagged {
    fn short_name(&self) -> Option<&str> {
        blueprint_name(&self.stamp.name)
    }

    fn resolve(&self, span: &Span, found: &mut Option<ShapeRef>) -> Result<Value> {
        Ok(self.read_value(span.part(self.head().bytes.len()..span.len()), found))
    }
}

/// The shape of an opened property.
pub struct Property {
    pub stamp: Rc<Stamp>,
    /// The inner tag of a struct array.
    pub element: Option<Rc<Stamp>>,
    pub layout: Layout,
    /// Whether the value is kept in the tag.
    pub is_bool: bool,
    pub is_undecoded: bool,
    description: OnceCell<String>,
}

impl Property {
    pub fn new(stamp: &Rc<Stamp>, element: Option<&Rc<Stamp>>, layout: Layout) -> Self {
        Self {
            stamp: stamp.clone(),
            element: element.cloned(),
            layout,
            is_bool: false,
            is_undecoded: false,
            description: OnceCell::new(),
        }
    }

    pub fn undecoded(stamp: &Rc<Stamp>) -> Rc<Self> {
        Rc::new(Self {
            is_undecoded: true,
            ..Self::new(stamp, None, Layout::usual(Blob::Rest.shape()))
        })
    }

    pub fn candidates(
        stamp: &Rc<Stamp>,
        element: Option<&Rc<Stamp>>,
        schema: &Rc<Schema>,
    ) -> Candidates {
        if stamp.tag.is("BoolProperty") {
            let property = Self {
                is_bool: true,
                ..Self::new(stamp, None, Layout::usual(Scalar::Bool8.shape()))
            };
            return [Rc::new(property)].into();
        }
        let layouts = layout::of_property(&stamp.tag, element, schema).into_iter();
        layouts
            .map(|layout| Rc::new(Self::new(stamp, element, layout)))
            .collect()
    }

    /// All the layouts of this tag, this one included.
    pub fn other_candidates(&self) -> Candidates {
        match self.stamp.schema.upgrade() {
            Some(schema) => Self::candidates(&self.stamp, self.element.as_ref(), &schema),
            None => Rc::new([]),
        }
    }

    #[inline]
    fn read_value(&self, value: &Span) -> Result<Value> {
        if self.is_bool {
            value.reader().finish()?;
            return Ok(Value::Bool(self.stamp.tag.truth.into()));
        }
        self.layout.shape.read(value)
    }

    /// This tag with other bytes as its value.
    pub fn reopened(&self, value: Span) -> Result<Opened> {
        let schema = self.stamp.schema.upgrade().ok_or_else(Value::wrong_kind)?;
        let mut found = None;
        let value = Tagged::new(self.stamp.head.clone(), &schema)?.read_value(value, &mut found);
        let shape = found.ok_or_else(Value::wrong_kind)?;
        Ok(Opened { shape, value })
    }

    /// The bytes of a byte array, however it opened.
    pub fn array_bytes(&self, value: &Value) -> Result<Vec<u8>> {
        let mut bytes = Writer::collect(|out| self.layout.shape.write(value, out))?;
        bytes.drain(..COUNT.min(bytes.len()));
        Ok(bytes)
    }

    pub fn nested(&self) -> Option<&Nested> {
        self.layout.shape.downcast()
    }

    fn with_array_bytes(&self, nested: &Nested, bytes: &[u8]) -> Result<Opened> {
        if nested.is_database() && bytes.starts_with(nested::SQLITE) {
            nested::check_database(bytes)?;
            return Ok(Opened {
                shape: Rc::new(Self::new(&self.stamp, None, self.layout.clone())),
                value: Value::Bytes(bytes.to_vec().into()),
            });
        }
        let mut array = Vec::new();
        array.put_u32(bytes.len());
        array.put(bytes);
        let opened = self.reopened(array.into())?;
        if nested.is_database() && !matches!(opened.value, Value::Bytes(_)) {
            bail!(InvalidValue, "expected an SQLite database");
        }
        Ok(opened)
    }
}

impl Shape for Property {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.layout.shape)
    }

    fn label(&self) -> String {
        match (&self.layout.label, &self.element) {
            (Some(label), _) => label.clone(),
            (_, Some(element)) => format!("Array<{}>", element.tag.ty.label()),
            _ => self.stamp.tag.ty.label(),
        }
    }

    fn traits(&self) -> Traits {
        Traits {
            guessed: self.layout.is_guess,
            ..self.layout.shape.traits()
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
        out.tally.guesses += usize::from(self.layout.is_guess);
        if let (true, Value::Items(bytes)) = (self.layout.is_bytes, value) {
            out.tally.opaque += bytes.len();
        }
        self.stamp
            .write(out, |out| self.layout.shape.write(value, out))
    }

    fn describe(&self, _: &Name, document: &mut Exporter) {
        document.raw(self.description.get_or_init(|| entry::describe(self)));
    }

    fn new_item(&self, siblings: &Children) -> Result<Node> {
        if self.layout.is_unnamed && siblings.is_empty() {
            bail!(
                Unsupported,
                "the save does not say what this empty container holds, and a wrong guess would \
                 damage it; import the node as JSON with the right \"layout\""
            );
        }
        self.layout.shape.new_item(siblings)
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.layout.shape.import(json)
    }

    /// A database is handed out by itself, without the game's wrappers.
    fn stored_bytes(&self, value: &Value) -> Option<Result<Vec<u8>>> {
        self.nested()?;
        Some(match value {
            Value::Bytes(database) => Ok(database.to_vec()),
            _ => self.array_bytes(value),
        })
    }

    fn with_bytes(&self, bytes: &[u8]) -> Option<Result<Opened>> {
        Some(self.with_array_bytes(self.nested()?, bytes))
    }

    fn check_change(&self, old: &Value, new: &Value) -> Result<()> {
        if let (true, Value::Undecoded(bytes, _)) = (self.is_undecoded, new)
            && !old.same_leaf(new)
        {
            entry::check_raw(self, bytes)?;
        }
        self.layout.shape.check_change(old, new)
    }
}

/// `Health` for a Blueprint member called `Health_2_<32 hex digits>`.
fn blueprint_name(name: &str) -> Option<&str> {
    const GUID_DIGITS: usize = 32;
    let (rest, guid) = name.split_at_checked(name.len().checked_sub(GUID_DIGITS)?)?;
    let (short, number) = rest.strip_suffix('_')?.rsplit_once('_')?;
    let is_guid = guid.bytes().all(|digit| digit.is_ascii_hexdigit());
    if !is_guid || number.parse::<u32>().is_err() {
        return None;
    }
    Some(short)
}
