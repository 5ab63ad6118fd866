//! An open save: the one handle that the command line, the package and the page all use.

mod check;
mod companions;
mod document;
mod edit;
mod files;
mod guards;
mod info;
mod inspect;
mod layouts;
mod lenses;
mod named;
mod open;
mod output;
mod partner;
mod patch;
mod perform;
mod problems;
mod typed;
mod verify;

use std::{cell::OnceCell, rc::Rc};

pub use check::Check;
pub use companions::{Attached, CompanionKind};
pub use document::{parse, write, write_owned};
pub use edit::Preview;
pub use files::{RelatedFiles, SavedFile};
pub use info::{Info, Reading};
pub use inspect::Details;
pub use layouts::{ChecksumState, LayoutCount, Unfitted};
pub use open::{Options, Payload, pack, pack_with, unpack, unpack_with};
pub use output::Saved;
pub use patch::Patch;

use self::{companions::Companions, named::Described};
use crate::{
    bytes::{Error, Result, Span, error},
    format::{Format, Needs},
    game::{Game, Sheet},
    tree::{ChangeRoot, History, Names, Tree, Warning, mount},
};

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
    /// `tree` without the attached files: what this file itself holds.
    own_tree: Tree,
    warnings: Vec<Warning>,
    loss: Option<Error>,
    read_only: Option<&'static str>,
    companions: Companions,
    described: Described,
    /// Both follow from `tree`, and are dropped when it changes.
    sheet: OnceCell<Sheet>,
    written: OnceCell<(Span, Tree)>,
}

impl Save {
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

    /// Makes `change` to the root of every state of the history. See [`History::map_roots`].
    fn map_roots(&mut self, change: &ChangeRoot) -> Result<()> {
        self.history = self.history.map_roots(change)?;
        self.described = Described::new(self.history.original().clone());
        self.refresh();
        Ok(())
    }

    /// Follows a change of state or of names.
    fn refresh(&mut self) {
        let root = self.history.root().clone();
        self.tree = Tree::new(root.clone(), self.names.clone()).in_view(root, self.history.view());
        self.own_tree = match mount::split(self.history.root()) {
            (own, Some(_)) => self.tree.with_root(own),
            (_, None) => self.tree.clone(),
        };
        self.sheet.take();
        self.written.take();
    }
}
