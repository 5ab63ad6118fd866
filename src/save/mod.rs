//! An open save: the one handle that the command line, the package and the page all use.

mod companions;
mod document;
mod edit;
mod inspect;
mod output;

use std::{cell::OnceCell, rc::Rc};

pub use companions::{Attached, CompanionKind};
pub use document::{parse, write};
pub use inspect::Details;
pub use output::{Check, Saved};
use serde::Serialize;

use self::companions::Companions;
use crate::{
    bytes::{Error, Result, Span, error},
    format::{self, Format, Loaded, Needs, Parsed, salvage::REST},
    game::{self, Game, Sheet},
    tree::{History, Name, Names, Tree, Value, Warning},
};

/// What some files need in order to open.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Files that go with the save. See [`Save::attach`].
    pub companions: Vec<Vec<u8>>,
    /// The unpacked size of a bare Oodle stream that ends in a fill block, and so cannot tell it.
    pub size: Option<usize>,
}

impl Options {
    fn needs(&self) -> Result<Needs> {
        let packs = self
            .companions
            .iter()
            .map(|file| format::byml::dictionaries(file));
        Ok(Needs {
            size: self.size,
            dictionaries: packs.collect::<Result<Vec<_>>>()?.concat(),
        })
    }
}

/// What a save is, and the state that it is in.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Info {
    /// `gvas`, `icarus`, `scimitar`, `gamedata`, `byml`, or `oodle` for a bare stream that holds no save.
    pub format: &'static str,
    /// The id of the game, if it is one with named fields.
    pub game: Option<&'static str>,
    /// Whether the save is of a kind that has [`Save::layers`].
    pub has_map: bool,
    /// What the payload is wrapped in, or `none`.
    pub container: String,
    /// The size of the payload as it was opened.
    pub payload_bytes: usize,
    /// What was found on opening. Undecoded values further down show in [`Save::check`].
    pub warnings: Vec<Warning>,
    /// What the user should know before saving an edit.
    pub cautions: Vec<String>,
    /// Whether part of the file is cut off or unreadable.
    pub damaged: bool,
    /// Why the save cannot be edited, if it cannot.
    pub read_only: Option<String>,
    /// Where names are stored as hashes: how many of the top-level ones are known, and of how many.
    pub named: Option<(usize, usize)>,
    /// Whether there are edits.
    pub edited: bool,
    /// Whether [`Save::undo`] would do anything.
    pub can_undo: bool,
    /// Whether [`Save::redo`] would do anything.
    pub can_redo: bool,
}

/// An open save.
///
/// A path is a JSON Pointer such as `/savedLords/1/treasury`, or a game's named field such as
/// `@treasury`. Values go in and come out as JSON text.
pub struct Save {
    file: Span,
    payload: Span,
    format: Box<dyn Format>,
    game: Option<&'static Game>,
    needs: Needs,
    names: Rc<Names>,
    history: History,
    tree: Tree,
    warnings: Vec<Warning>,
    loss: Option<Error>,
    read_only: Option<&'static str>,
    companions: Companions,
    /// Both follow from `tree`, and are dropped when it changes.
    sheet: OnceCell<Sheet>,
    written: OnceCell<(Span, Tree)>,
}

impl Save {
    /// Recognises a file by its content, unpacks it and reads its top level.
    pub fn open(file: impl Into<Vec<u8>>) -> Result<Self> {
        Self::open_with(file, &Options::default())
    }

    /// Opens a file with its companions.
    pub fn open_with(file: impl Into<Vec<u8>>, options: &Options) -> Result<Self> {
        let (file, needs) = (file_span(file.into())?, options.needs()?);
        let Loaded {
            parsed:
                Parsed {
                    format,
                    root,
                    mut names,
                },
            payload,
            mut warnings,
            loss,
            read_only,
        } = format::load(&file, &needs)?;
        let bare = Tree::new(root.clone(), Rc::new(names.clone()));
        let game = game::recognise(format.id(), bare.root());
        game.inspect(|game| (game.teach_names)(bare.root(), &mut names));
        let names = Rc::new(names);
        let tree = Tree::new(root.clone(), names.clone());
        warnings.extend(loss.clone().map(|loss| {
            Warning::from(loss.context("the file is damaged, and only its first part is shown"))
        }));
        warnings.extend(damage(&tree).filter(|_| loss.is_none()));
        let (history, companions) = (History::new(root), Companions::default());
        let (sheet, written) = (OnceCell::new(), OnceCell::new());
        let mut save = Self {
            file,
            payload,
            format,
            game,
            needs,
            names,
            history,
            tree,
            warnings,
            loss,
            read_only,
            companions,
            sheet,
            written,
        };
        for companion in &options.companions {
            let attached = save.attach(companion)?;
            save.warnings.extend(attached.warning.map(Warning::new));
        }
        Ok(save)
    }

    /// What the save is, and the state that it is in.
    pub fn info(&self) -> Info {
        let hashes = || {
            self.tree
                .root()
                .children()
                .into_iter()
                .flat_map(|children| children.names())
                .filter_map(|name| {
                    if let Name::Hash(hash) = name {
                        Some(*hash)
                    } else {
                        None
                    }
                })
        };
        let named = (
            hashes()
                .filter(|&hash| self.names.get(hash).is_some())
                .count(),
            hashes().count(),
        );
        Info {
            format: self.format.id(),
            game: self.game.map(|game| game.info.id),
            has_map: self
                .game
                .is_some_and(|game| (game.has_map)(self.tree.root())),
            container: self.format.container(),
            payload_bytes: self.payload.len(),
            warnings: self.warnings.clone(),
            cautions: self.format.cautions(),
            damaged: self.loss.is_some() || damage(&self.tree).is_some(),
            read_only: self
                .check_writable()
                .err()
                .map(|error| error.cause().into()),
            named: (named.1 > 0).then_some(named),
            edited: self.history.is_edited(),
            can_undo: self.history.can_undo(),
            can_redo: self.history.can_redo(),
        }
    }

    fn check_writable(&self) -> Result<()> {
        match (&self.loss, self.read_only) {
            (Some(loss), _) => Err(error!(
                ReadOnly,
                "writing this damaged save would drop its unreadable part ({})",
                loss.cause()
            )),
            (_, Some(reason)) => Err(error!(ReadOnly, "{reason}")),
            _ => Ok(()),
        }
    }

    /// Follows a change of state or of names.
    fn refresh(&mut self) {
        self.tree = Tree::new(self.history.root().clone(), self.names.clone());
        self.sheet.take();
        self.written.take();
    }

    fn sheet(&self) -> &Sheet {
        self.sheet.get_or_init(|| {
            let mut sheet = Sheet::default();
            self.game
                .inspect(|game| (game.describe)(self.tree.root(), &mut sheet));
            sheet
        })
    }
}

fn file_span(file: Vec<u8>) -> Result<Span> {
    crate::limits::check_file(file.len() as u64).map(|()| Span::payload(file))
}

/// The warning for a save whose end could not be read, and is kept as bytes.
fn damage(tree: &Tree) -> Option<Warning> {
    let rest = tree.root().child(
        tree.root()
            .children()?
            .names()
            .position(|name| *name == Name::Fixed(REST))?,
    )?;
    let Value::Undecoded(bytes, cause) = &rest.opened().ok()?.value else {
        return None;
    };
    let message = format!(
        "the save is damaged: {}. Its last {} bytes are kept as they are",
        cause.cause(),
        bytes.len()
    );
    Some(Warning {
        message,
        ..Warning::undecoded(&rest)?
    })
}

/// A file's payload: the file itself if it is plain, and otherwise its decompressed data.
pub fn unpack(file: impl Into<Vec<u8>>) -> Result<Vec<u8>> {
    unpack_with(file, &Options::default())
}

/// [`unpack`], for a file that needs a size or a dictionary.
pub fn unpack_with(file: impl Into<Vec<u8>>, options: &Options) -> Result<Vec<u8>> {
    let payload = format::unpack(&file_span(file.into())?, &options.needs()?);
    payload.map(Span::into_vec)
}
