//! Reading and setting values as the caller's own Rust types, through serde.

use serde::{
    Serialize,
    de::{DeserializeOwned, value::SeqDeserializer},
};

use super::{Save, edit::is_named};
use crate::{
    bytes::{Result, error},
    tree::Typed,
};

impl Save {
    /// The value at `path` as a `T`. A struct may leave fields out, a 64-bit integer is a number,
    /// an enum's member is a variant, and a map reads as a Rust map or as a list of entries.
    pub fn get_as<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        if is_named(path) {
            return serde_json::from_str(&self.get(path)?)
                .map_err(|cause| error!(InvalidValue, "{cause}").below(path));
        }
        if self.tree.expand(path)?.is_some() {
            let matches = self.tree.root().all(path).into_iter().map(Typed);
            return T::deserialize(SeqDeserializer::new(matches));
        }
        T::deserialize(Typed(self.tree.resolve(path)?))
    }

    /// [`Save::set`] with the JSON that serde makes of `value`. A map is given as a list of entries
    /// with a `key` and a `value`.
    pub fn set_from<T: Serialize + ?Sized>(
        &mut self,
        path: &str,
        value: &T,
    ) -> Result<Vec<String>> {
        let json = serde_json::to_string(value)
            .map_err(|cause| error!(InvalidValue, "{cause}").below(path))?;
        self.set(path, &json)
    }
}
