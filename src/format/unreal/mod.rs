//! Unreal Engine property lists, and the saves that hold them.
//!
//! A **property list** is a run of tagged values, closed by the name `None`. A tag gives a name, a
//! type and the size of the value, so a reader can step over what it does not understand. A string
//! is a count and then bytes, or UTF-16 if the count is negative.
//!
//! A **save** is usually `GVAS`, version numbers, a class name, one list and a closing word. Games
//! vary all of that, and add sizes and checksums around it. Some write records of their own with
//! lists among them, and some put a whole save inside a byte array.
//!
//! | Module | Job |
//! |---|---|
//! | `gvas` | The [`Format`](super::Format): a save in its container |
//! | `survey`, `header` | Decide, once, what a payload holds |
//! | `outline` | Read and write it by that decision |
//! | `list`, `object`, `property`, `tag` | Lists and their properties |
//! | `layout`, `structs`, `text`, `member` | What each type's value may look like |
//! | `nested`, `follower` | Byte arrays that open, and the sizes beside them |
//! | `entry` | A property in the JSON document |
//! | `build` | A new property, from its name and type |

mod build;
mod dayton;
mod dialect;
mod entry;
mod follower;
mod guess;
mod guid;
mod gvas;
mod header;
mod inline;
mod layout;
mod list;
mod member;
mod nested;
mod object;
mod outline;
mod property;
mod scan;
mod schema;
mod string;
mod structs;
mod survey;
mod tag;
mod text;
mod type_name;

pub use build::blank_property;
pub use dialect::Dialect;
pub use guess::{Reading, readings};
pub use gvas::{DOCUMENT_KEYS, import, load};
pub use header::{MAGIC, dayton_header_end, has_magic, header_range, is_whole_save, locate};
pub use object::Object;
pub use survey::is_likely;

/// For serde, which leaves out what a document of an ordinary save need not say.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
