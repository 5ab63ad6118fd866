//! An array with a count prefix: a little-endian `u32`, then the elements end to end.

use std::rc::Rc;

use crate::{
    bytes::{Put, Reader, Result, Span, bail, bytes_are},
    codec::json::Json,
    tree::{Children, Hint, Name, Node, Shape, ShapeRef, Traits, Value, Writer},
};

/// A 32-bit count, then that many elements.
#[derive(Clone)]
pub struct Array {
    pub element: ShapeRef,
    /// Bytes that always come before the count.
    pub opening: &'static [u8],
    pub hint: Option<Hint>,
    pub resizable: bool,
}

impl Array {
    pub fn of(element: ShapeRef) -> Self {
        Self {
            element,
            opening: &[],
            hint: None,
            resizable: true,
        }
    }

    pub fn shape(self) -> ShapeRef {
        Rc::new(self)
    }

    fn import_elements(&self, json: Json) -> Result<Value> {
        let items = json.items()?;
        let mut nodes: Vec<Node> = Vec::with_capacity(items.clone().count());
        let mut previous = None;
        for (index, item) in items.enumerate() {
            let node = match nodes.last() {
                Some(last) if previous.is_some_and(|json| item.is_shared_with(json)) => {
                    last.clone()
                }
                _ => {
                    let value = self.element.import(item);
                    let value = value.map_err(|error| error.inside(&index.to_string()))?;
                    Node::owned(Name::None, self.element.clone(), value)
                }
            };
            nodes.push(node);
            previous = Some(item);
        }
        Ok(Value::Items(nodes.into()))
    }

    #[inline]
    fn count(&self, reader: &mut Reader) -> Result<usize> {
        reader.expect(self.opening, "the start of an array")?;
        reader.size()
    }
}

impl Shape for Array {
    fn label(&self) -> String {
        format!("{}[]", self.element.label())
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: self.hint,
            resizable: self.resizable,
            ..Traits::default()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        let count = self.count(reader)?;
        match self.element.width() {
            Some(width) => reader.take_items(count, width).map(drop),
            None => (0..count).try_for_each(|_| self.element.skip(reader)),
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let children = Children::read(&self.element, self.count(&mut reader)?, &mut reader, span)?;
        reader.finish().map(|()| Value::Items(children))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let children = value.expect_children()?;
        out.put(self.opening);
        out.put_u32(children.len());
        out.children(children)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let (Some(packed), Some(width)) = (json.get("packed"), self.element.width()) else {
            return self.import_elements(json);
        };
        json.allow_keys(&["packed"])?;
        let span = Span::from(Value::import_bytes(packed)?);
        if !span.len().is_multiple_of(width) {
            bail!(
                InvalidValue,
                "{} no whole number of elements of {width} bytes",
                bytes_are(span.len() as u64)
            );
        }
        Children::read(&self.element, span.len() / width, &mut span.reader(), &span)
            .map(Value::Items)
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Items(Vec::new().into()))
    }

    fn new_item(&self, _: &Children) -> Result<Node> {
        Ok(Node::owned(
            Name::None,
            self.element.clone(),
            self.element.blank()?,
        ))
    }
}
