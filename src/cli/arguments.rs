//! The commands and their flags. The comments are the text of `--help`.

use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand};
use clap_complete::Shell;
use savelens::TextFormat;

use super::collections;

/// Views and edits game saves.
///
/// A PATH is a JSON Pointer (/savedLords/1/treasury) or a named field (@treasury). Its first
/// character may be left out, since PowerShell takes the @ and Git Bash rewrites the /.
///
/// A file named - is standard input or output.
#[derive(Parser)]
#[command(name = "savelens", version)]
pub struct Call {
    #[command(subcommand)]
    pub command: Command,
    /// Add a file that goes with the save: a descriptor, a lens, a name list, a GameDataList or
    /// ZsDic.pack.zs. The id of a shipped lens, such as palworld, stands for its file
    #[arg(long = "with", value_name = "FILE", global = true)]
    pub companions: Vec<PathBuf>,
    /// Print JSON, for programs
    #[arg(long, global = true)]
    pub json: bool,
    /// The unpacked size of a bare Oodle stream that ends in a fill block
    #[arg(long, value_name = "BYTES", global = true)]
    pub size: Option<usize>,
    /// Open the file as bytes, whatever it is. Known compression is undone, and redone on writing
    #[arg(long, global = true)]
    pub as_bytes: bool,
    /// Read a value by another of the layouts that `readings` lists
    #[arg(long, value_name = "PATH=LAYOUT", global = true, value_parser = ChosenLayout::parse)]
    pub read_as: Vec<ChosenLayout>,
}

#[derive(Clone)]
pub struct ChosenLayout {
    pub path: String,
    pub layout: String,
}

impl ChosenLayout {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let (path, layout) = text.rsplit_once('=').ok_or("expected PATH=LAYOUT")?;
        Ok(Self {
            path: path.into(),
            layout: layout.into(),
        })
    }
}

#[derive(Args)]
pub struct Out {
    /// Where to write the result. An edited save may take its input's place
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub target: PathBuf,
}

#[derive(Args)]
pub struct TextOut {
    /// Where to write the result, if not to standard output
    #[arg(short = 'o', long = "output", value_name = "OUT", default_value = "-")]
    pub target: PathBuf,
}

/// The arguments of an edit that needs only a path.
#[derive(Args)]
pub struct AtPath {
    pub file: PathBuf,
    pub path: String,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct Get {
    pub file: PathBuf,
    pub path: String,
    /// Give the content of a byte array as it is, and not as JSON
    #[arg(long)]
    pub bytes: bool,
    #[command(flatten)]
    pub out: TextOut,
}

#[derive(Args)]
pub struct Set {
    pub file: PathBuf,
    pub path: String,
    /// JSON; a bare word also serves for text or an enum
    #[arg(allow_hyphen_values = true)]
    pub value: String,
    /// Take VALUE as the path of a file, whose bytes become the content of a byte array
    #[arg(long)]
    pub bytes: bool,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct Insert {
    pub file: PathBuf,
    /// For an element, it ends in the index, or in - to append
    pub path: String,
    /// JSON. For a property it is {"type": …, "value": …}
    #[arg(allow_negative_numbers = true)]
    pub value: Option<String>,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct Run {
    pub file: PathBuf,
    pub action: String,
    /// What the action asks for: text, or the path of a file
    #[arg(allow_negative_numbers = true)]
    pub input: Option<String>,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct Apply {
    pub file: PathBuf,
    /// A file that holds a JSON Patch
    pub edits: PathBuf,
    #[command(flatten)]
    pub out: Out,
}

#[derive(Args)]
pub struct ToJson {
    pub file: PathBuf,
    /// Leave a node out. The document is then for reading, and makes no save
    #[arg(long, value_name = "PATH")]
    pub without: Vec<String>,
    #[command(flatten)]
    pub out: TextOut,
}

#[derive(Args)]
pub struct Export {
    pub file: PathBuf,
    /// One of the game's tables, or the path of a map or of a list of structs
    pub table: String,
    /// csv, markdown or wikitext
    #[arg(long, default_value = "csv")]
    pub format: TextFormat,
    /// Begin with a byte-order mark, without which Excel garbles non-ASCII text in a CSV
    #[arg(long, visible_alias = "excel")]
    pub bom: bool,
    #[command(flatten)]
    pub out: TextOut,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say what a file is
    Info { file: PathBuf },
    /// Decode every value and encode it again, and list the game's rules that are broken
    Check { file: PathBuf },
    /// List a game's named fields and actions
    Fields { file: PathBuf },
    /// Print a value as JSON
    Get(Get),
    /// List the layouts that fit a value whose type the save leaves open
    Readings { file: PathBuf, path: String },
    /// Find nodes by name, text or number
    Search {
        file: PathBuf,
        #[arg(allow_negative_numbers = true)]
        query: String,
        /// Keep only the places that also hold OTHER_QUERY in the save OTHER
        #[arg(long, num_args = 2, value_names = ["OTHER", "OTHER_QUERY"])]
        #[arg(allow_negative_numbers = true, action = ArgAction::Set)]
        also: Vec<String>,
    },
    /// List what differs between two saves
    Diff {
        a: PathBuf,
        b: PathBuf,
        /// Print the edits that turn A into B, for `apply`
        #[arg(long)]
        patch: bool,
    },
    /// Change a value
    Set(Set),
    /// Add an element or a property
    Insert(Insert),
    /// Insert a copy of an element after it, or of an XML tag at the end
    Duplicate(AtPath),
    /// Remove an element or a property
    Remove(AtPath),
    /// Run one of the actions that `fields` lists
    Run(Run),
    /// Make a list of edits: all of them, or none
    Apply(Apply),
    /// Write a table as CSV, Markdown or wikitext
    Export(Export),
    /// Write a short report of a save, in Markdown
    Report {
        file: PathBuf,
        #[command(flatten)]
        out: TextOut,
    },
    /// Write the file that one of the downloads in `fields` gives
    Download {
        file: PathBuf,
        action: String,
        #[command(flatten)]
        out: Out,
    },
    /// Write a save as a JSON document
    ToJson(ToJson),
    /// Make a save from a JSON document
    FromJson {
        #[arg(value_name = "JSON")]
        document: PathBuf,
        #[command(flatten)]
        out: Out,
    },
    /// Write a file's decompressed data
    Unpack {
        file: PathBuf,
        #[command(flatten)]
        out: Out,
    },
    /// Wrap decompressed data as ORIGINAL is wrapped: the reverse of `unpack`
    Pack {
        original: PathBuf,
        payload: PathBuf,
        #[command(flatten)]
        out: Out,
    },
    #[command(flatten)]
    Collection(collections::Command),
    /// Print a script that completes these commands in a shell
    Completions { shell: Shell },
}
