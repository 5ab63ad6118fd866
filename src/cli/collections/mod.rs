//! The commands on a folder or a Game Pass store.

mod folder;
mod list;
mod write;

use std::path::PathBuf;

use clap::Subcommand;
use savelens::{Options, store::hide_account};

use self::folder::Folder;
use super::{Outcome, terminal::Terminal};

#[derive(Subcommand)]
pub enum Command {
    /// List the files of a folder or a Game Pass store, under their real names. A damaged file
    /// is marked, with its best backup
    List { source: PathBuf },
    /// Copy a Game Pass store's files out, under the names that `list` gives
    Extract {
        store: PathBuf,
        /// The folder to put them in. No file there is overwritten
        #[arg(short, long = "output", value_name = "DIR")]
        out: PathBuf,
    },
    /// Write a whole new Game Pass store with one file replaced. STORE is never changed
    Replace {
        store: PathBuf,
        /// The file to replace, as `list` names it
        name: String,
        file: PathBuf,
        /// An empty or new folder for the new store
        #[arg(short, long = "output", value_name = "DIR")]
        out: PathBuf,
    },
    /// Write a whole new Game Pass store with a Steam save added. STORE is never changed
    Add {
        store: PathBuf,
        /// The name that it has on Steam, and will have in `list`
        name: String,
        file: PathBuf,
        /// An empty or new folder for the new store
        #[arg(short, long = "output", value_name = "DIR")]
        out: PathBuf,
    },
}

impl Command {
    pub fn run(&self, terminal: &mut Terminal, options: &Options, as_json: bool) -> Outcome {
        // An error may quote a path, and people paste errors in public.
        self.try_run(terminal, options, as_json)
            .map_err(|error| hide_account(&error.to_string()).into())
    }

    fn try_run(&self, terminal: &mut Terminal, options: &Options, as_json: bool) -> Outcome {
        match self {
            Self::List { source } => list::list(terminal, &Folder::read(source)?, as_json),
            Self::Extract { store, out } => write::extract(&Folder::read(store)?, out),
            Self::Replace {
                store,
                name,
                file,
                out,
            } => write::replace(&Folder::read(store)?, name, file, options, out),
            Self::Add {
                store,
                name,
                file,
                out,
            } => write::add(&Folder::read(store)?, name, file, options, out),
        }
    }
}

fn warn(text: &str) {
    super::terminal::warn(&hide_account(text));
}
