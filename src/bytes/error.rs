//! The crate's one error type: a code for programs, a cause for people, and where it happened.

use std::fmt;

use serde::Serialize;

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of a failure, for programs to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Code {
    /// The file is not a save of any known kind.
    Unrecognised,
    /// The file is of a known kind that cannot be read, or the value does not allow the edit.
    Unsupported,
    /// The data ends early.
    Truncated,
    /// The data contradicts its format.
    Corrupt,
    /// Text that should be JSON is not.
    Syntax,
    /// A stated limit was passed.
    Limit,
    /// Nothing is at the path.
    NotFound,
    /// A value or a document does not fit where it is to go.
    InvalidValue,
    /// The save or the value can be read but not changed.
    ReadOnly,
    /// The file goes with a save, and is not one itself.
    Companion,
    /// The file is an exported JSON document, which `write` makes a save of.
    Document,
    /// Another file is needed first.
    NeedsCompanion,
    /// The written bytes did not read back as the edited save, and were withheld.
    Verification,
    /// A patch's `test` found another value, or none: the patch is not for this save.
    TestFailed,
}

/// A failure, with its place where that is known.
// Boxed, so that a `Result` on a hot path stays two words wide.
#[derive(Clone, Debug, Serialize)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Serialize)]
struct Details {
    code: Code,
    cause: String,
    path: Option<String>,
    offset: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    format: Option<&'static str>,
}

impl Error {
    #[cold]
    pub(crate) fn new(code: Code, cause: fmt::Arguments) -> Self {
        Self(Box::new(Details {
            code,
            cause: fmt::format(cause),
            path: None,
            offset: None,
            edit: None,
            format: None,
        }))
    }

    /// The kind of failure.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// What went wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The path of the value concerned.
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// The byte offset: in the payload, or in the file if it could not be unpacked.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// Which edit of a list failed, counted from 0.
    pub fn edit(&self) -> Option<usize> {
        self.0.edit
    }

    /// The format or the wrapper that a file was taken for, if it then failed to open.
    pub fn format(&self) -> Option<&'static str> {
        self.0.format
    }

    pub(crate) fn in_format(mut self, name: &'static str) -> Self {
        self.0.format = Some(name);
        self
    }

    pub(crate) fn in_edit(mut self, index: usize) -> Self {
        self.0.edit = Some(index);
        self
    }

    /// The error of an edit that was not part of any list.
    pub(crate) fn alone(mut self) -> Self {
        self.0.edit = None;
        self
    }

    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Puts `path` before the path so far, as the error travels towards the root.
    pub(crate) fn below(mut self, path: &str) -> Self {
        self.0.path.get_or_insert_default().insert_str(0, path);
        self
    }

    /// Puts one step before the path so far.
    pub(crate) fn inside(self, step: &str) -> Self {
        self.below(&format!("/{}", step.replace('~', "~0").replace('/', "~1")))
    }

    /// Says what was being read.
    pub(crate) fn context(mut self, what: &str) -> Self {
        self.0.cause = format!("{what}: {}", self.0.cause);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(index) = self.edit() {
            write!(f, "edit {}: ", index + 1)?;
        }
        if let Some(path) = self.path().filter(|path| !path.is_empty()) {
            write!(f, "{path}: ")?;
        }
        f.write_str(self.cause())?;
        if let Some(offset) = self.offset() {
            write!(f, " (at byte {offset})")?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

macro_rules! error {
    ($code:ident, $($cause:tt)+) => {
        $crate::bytes::Error::new($crate::bytes::Code::$code, format_args!($($cause)+))
    };
}

macro_rules! bail {
    ($($error:tt)+) => {
        return Err($crate::bytes::error!($($error)+))
    };
}

pub(crate) use {bail, error};
