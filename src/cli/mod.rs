//! Arguments, and what each command does with a save.

mod collections;
mod files;
mod report;

use std::{
    error::Error,
    io::Write,
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{Args, Parser, Subcommand};
use savelens::{Options, Save};

use self::report::Terminal;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const MOST_DIFFERENCES: usize = 100_000;

/// Views and edits game saves. A PATH is a JSON Pointer (/savedLords/1/treasury) or a named field (@treasury).
#[derive(Parser)]
#[command(name = "savelens", version)]
struct Call {
    #[command(subcommand)]
    command: Command,
    /// Add a file that goes with the save: a descriptor, a name list, a GameDataList or ZsDic.pack.zs
    #[arg(long = "with", value_name = "FILE", global = true)]
    companions: Vec<PathBuf>,
    /// Print JSON, for programs
    #[arg(long, global = true)]
    json: bool,
    /// The unpacked size of a bare Oodle stream that ends in a fill block
    #[arg(long, value_name = "BYTES", global = true)]
    size: Option<usize>,
}

#[derive(Args)]
struct Out {
    /// Where to write the result. It may be the input
    #[arg(short, long = "output", value_name = "OUT")]
    out: PathBuf,
}

#[derive(Subcommand)]
enum Command {
    /// Say what a file is
    Info { file: PathBuf },
    /// Decode every value and encode it again
    Check { file: PathBuf },
    /// Print a value as JSON
    Get { file: PathBuf, path: String },
    /// Change a value
    Set {
        file: PathBuf,
        path: String,
        /// JSON; a bare word also serves for text or an enum
        #[arg(allow_hyphen_values = true)]
        value: String,
        #[command(flatten)]
        out: Out,
    },
    /// Add an element (PATH ends in its index, or -) or a property (VALUE is {"type": …, "value": …})
    Insert {
        file: PathBuf,
        path: String,
        #[arg(allow_negative_numbers = true)]
        value: Option<String>,
        #[command(flatten)]
        out: Out,
    },
    /// Insert a copy of an element after it
    Duplicate {
        file: PathBuf,
        path: String,
        #[command(flatten)]
        out: Out,
    },
    /// Remove an element or a property
    Remove {
        file: PathBuf,
        path: String,
        #[command(flatten)]
        out: Out,
    },
    /// Run one of the actions that `fields` lists
    Run {
        file: PathBuf,
        action: String,
        input: Option<String>,
        #[command(flatten)]
        out: Out,
    },
    /// Write a save as a JSON document
    ToJson {
        file: PathBuf,
        /// Where to write the document, if not to standard output
        #[arg(short, long = "output", value_name = "OUT")]
        out: Option<PathBuf>,
    },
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
    /// List a game's named fields and actions
    Fields { file: PathBuf },
    /// Find nodes by name, text or number
    Search {
        file: PathBuf,
        #[arg(allow_negative_numbers = true)]
        query: String,
    },
    /// List what differs between two saves
    Diff { a: PathBuf, b: PathBuf },
}

pub fn main() -> ExitCode {
    let mut terminal = Terminal::new();
    let outcome = Call::parse()
        .run(&mut terminal)
        .and_then(|()| Ok(terminal.flush()?));
    match outcome {
        Err(error) if !terminal.is_closed() => {
            drop(terminal);
            report::to_stderr("savelens", &error.to_string());
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

impl Call {
    fn run(&self, terminal: &mut Terminal) -> Outcome {
        match &self.command {
            Command::Info { file } => report::info(terminal, &self.open(file)?.info(), self.json),
            Command::Check { file } => self.check(terminal, file),
            Command::Get { file, path } => Ok(writeln!(
                terminal,
                "{}",
                self.open_and_warn(file)?.get(path)?
            )?),
            Command::Set {
                file,
                path,
                value,
                out,
            } => self.edit(file, out, |save| save.set_typed(path, value)),
            Command::Insert {
                file,
                path,
                value,
                out,
            } => self.edit(file, out, |save| save.insert(path, value.as_deref())),
            Command::Duplicate { file, path, out } => {
                self.edit(file, out, |save| save.duplicate(path))
            }
            Command::Remove { file, path, out } => self.edit(file, out, |save| save.remove(path)),
            Command::Run {
                file,
                action,
                input,
                out,
            } => self.edit(file, out, |save| save.run(action, input.as_deref())),
            Command::ToJson { file, out: None } => {
                Ok(self.open_and_warn(file)?.write_json(terminal)?)
            }
            Command::ToJson {
                file,
                out: Some(out),
            } => {
                let save = self.open_and_warn(file)?;
                files::stage(out, |sink| Ok(save.write_json(sink)?))?.commit()
            }
            Command::FromJson { document, out } => self.write_document(document, &out.out),
            Command::Unpack { file, out } => {
                let payload = savelens::unpack_with(files::read_save(file)?, &self.options()?)?;
                files::stage_bytes(&out.out, &payload)?.commit()
            }
            Command::Fields { file } => {
                report::fields(terminal, &self.open_and_warn(file)?, self.json)
            }
            Command::Search { file, query } => {
                report::search(terminal, self.open_and_warn(file)?.search(query), self.json)
            }
            Command::Diff { a, b } => {
                let changes = self
                    .open_and_warn(a)?
                    .diff(&self.open_and_warn(b)?, MOST_DIFFERENCES)?;
                if changes.len() == MOST_DIFFERENCES {
                    report::warn(&format!(
                        "only the first {MOST_DIFFERENCES} differences are listed"
                    ));
                }
                report::diff(terminal, &changes, self.json)
            }
        }
    }

    fn options(&self) -> Outcome<Options> {
        let mut options = Options::default();
        options.size = self.size;
        options.companions = self
            .companions
            .iter()
            .map(|path| files::read_save(path))
            .collect::<Outcome<_>>()?;
        Ok(options)
    }

    fn open(&self, file: &Path) -> Outcome<Save> {
        Ok(Save::open_with(files::read_save(file)?, &self.options()?)?)
    }

    fn open_and_warn(&self, file: &Path) -> Outcome<Save> {
        let save = self.open(file)?;
        save.info()
            .warnings
            .iter()
            .for_each(|warning| report::warn(&report::warning_text(warning)));
        Ok(save)
    }

    fn check(&self, terminal: &mut Terminal, file: &Path) -> Outcome {
        let save = self.open(file)?;
        let (info, check) = (save.info(), save.check()?);
        report::check(terminal, &check, self.json)?;
        match info.warnings.last().filter(|_| info.damaged) {
            Some(damage) => Err(damage.message.clone().into()),
            None if check.identical == Some(false) => {
                Err("the check failed: the payload did not come out the same".into())
            }
            None => Ok(()),
        }
    }

    fn edit(
        &self,
        file: &Path,
        Out { out }: &Out,
        change: impl FnOnce(&mut Save) -> savelens::Result<Vec<String>>,
    ) -> Outcome {
        let mut save = self.open(file)?;
        let mut warnings: Vec<_> = save
            .info()
            .warnings
            .iter()
            .map(report::warning_text)
            .collect();
        if let Some(beside) = partner_path(&save, file)
            .filter(|beside| beside.exists() && save.missing_partner().is_some())
        {
            warnings.extend(
                save.attach(&files::read_save(&beside)?)
                    .map_err(|error| format!("{}: {error}", beside.display()))?
                    .warning,
            );
        }
        warnings.extend(change(&mut save)?);
        let saved = save.save()?;
        // Without its partner the new file may not load, so it must not take the place of one that does.
        if let Some(why) = save
            .missing_partner()
            .filter(|_| saved.lacks_partner && files::is_same(file, out))
        {
            return Err(format!("the input was not overwritten. {why}").into());
        }
        warnings
            .iter()
            .chain(&saved.warnings)
            .for_each(|warning| report::warn(warning));
        write_both(&save, out, &saved.bytes, saved.partner.as_deref())
    }

    fn write_document(&self, document: &Path, out: &Path) -> Outcome {
        let bytes = savelens::write(&files::read(document, |_| Ok(()))?)?;
        let save = Save::open_with(&bytes[..], &self.options()?)?;
        save.info()
            .cautions
            .iter()
            .map(String::as_str)
            .chain(save.missing_partner())
            .for_each(report::warn);
        write_both(&save, out, &bytes, save.save()?.partner.as_deref())
    }
}

fn partner_path(save: &Save, file: &Path) -> Option<PathBuf> {
    Some(file.with_file_name(save.partner_name(file.file_name()?.to_str()?)?))
}

/// Both files are on the disk in full before either takes its name.
fn write_both(save: &Save, out: &Path, bytes: &[u8], partner: Option<&[u8]>) -> Outcome {
    let main = files::stage_bytes(out, bytes)?;
    let partner = partner_path(save, out)
        .zip(partner)
        .map(|(path, bytes)| files::stage_bytes(&path, bytes))
        .transpose()?;
    main.commit()?;
    partner.map_or(Ok(()), files::Staged::commit)
}
