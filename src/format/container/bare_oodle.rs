//! One Oodle stream that fills its file, with no header, as Manor Lords writes a world.

use super::{Container, Unpacked};
use crate::{
    bytes::{Code, Result},
    codec::oodle,
    format::unreal,
};

/// The zeros that close a save: the NUL of `None`, and a word.
const CLOSING_ZEROS: usize = 5;

/// `size` is needed only for a stream that ends in a fill block.
pub fn unpack(file: &[u8], size: Option<usize>) -> Option<Result<Unpacked>> {
    if !oodle::looks_like_stream(file) {
        return None;
    }
    let mut payload = Vec::new();
    let mut outcome = oodle::decompress(file, size, &mut payload);
    // A closing fill block does not tell its size. In a GVAS it can only be the last closing zeros.
    let ending = payload.iter().rev().take(CLOSING_ZEROS);
    let zeros = ending.take_while(|&&byte| byte == 0).count();
    if matches!(&outcome, Err(error) if error.code() == Code::Unsupported)
        && oodle::closing_fill(file) == Some(0)
        && payload.starts_with(unreal::MAGIC)
        && payload[..payload.len() - zeros].ends_with(b"None")
    {
        payload.resize(payload.len() + CLOSING_ZEROS - zeros, 0);
        outcome = Ok(());
    }
    Some(Unpacked::new(Container::Oodle, payload, outcome))
}
