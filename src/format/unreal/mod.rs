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
//! | `detect`, `header` | Decide, once, what a payload holds |
//! | `outline` | Read and write it by that decision |
//! | `list`, `object`, `property`, `tag` | Lists and their properties |
//! | `layout`, `structs`, `text`, `member` | What each type's value may look like |
//! | `nested`, `linked_integer` | Byte arrays that open, and the sizes beside them |
//! | `byte_array` | Byte arrays as a lens's layouts get them |
//! | `state_of_decay_2`, `return_to_moria` | What one game alone needs |
//! | `key_profiles` | Enhanced Input's key bindings, after a list |
//! | `entry` | A property in the JSON document |
//! | `build` | A new property, from its name and type |

mod build;
mod byte_array;
mod detect;
mod dialect;
mod entry;
mod guess;
mod guid;
mod gvas;
mod header;
mod inline;
mod key_profiles;
mod layout;
mod linked_integer;
mod list;
mod member;
mod nested;
mod object;
mod outline;
mod property;
mod return_to_moria;
mod scan;
mod schema;
mod state_of_decay_2;
mod string;
mod structs;
mod tag;
mod text;
mod type_name;

pub use build::blank_property;
pub use byte_array::byte_array;
pub use detect::is_likely;
pub use dialect::Dialect;
pub use guess::{Reading, readings};
pub use guid::{Guid, format as format_guid, import as import_guid, parse as parse_guid};
pub use gvas::{DOCUMENT_KEYS, KnownSave, import, load};
pub use header::{MAGIC, has_magic, header_range, is_whole_save, locate};
pub use list::List;
pub use nested::{ArrayDecoder, DATABASE, INNER_SAVE};
pub use object::Object;
pub use return_to_moria::detect as detect_return_to_moria;
pub use schema::Schema;
pub use state_of_decay_2::detect as detect_state_of_decay_2;
pub use string::Str;

/// For serde, which leaves out what a document of an ordinary save need not say.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
