//! Unreal Engine property lists, and the GVAS files that hold one.

mod dialect;
mod entry;
mod guid;
mod gvas;
mod header;
mod layout;
mod list;
mod property;
mod schema;
mod string;
mod structs;
mod tag;
mod text;
mod type_name;

pub use dialect::Dialect;
pub use gvas::{MAGIC, find_magic, import, is_headerless, load, unpack_dayton};
pub use list::Object;
