//! The command line: a thin shell over `Save`.

mod arguments;
mod collections;
mod editing;
mod files;
mod inputs;
mod interrupt;
mod lenses;
mod partner;
mod paths;
mod progress;
mod reading;
mod report;
mod terminal;
#[cfg(target_os = "wasi")]
mod wasi;
mod world;

use std::{error::Error, io::Write, path::Path, process::ExitCode};

use clap::CommandFactory;
use savelens::{Options, Save};

use self::{
    arguments::{Call, Command},
    terminal::Terminal,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub fn main() -> ExitCode {
    let mut terminal = Terminal::new();
    #[cfg(not(target_os = "wasi"))]
    let outcome = run(&<Call as clap::Parser>::parse(), &mut terminal);
    #[cfg(target_os = "wasi")]
    let outcome = wasi::start().and_then(|call| run(&call, &mut terminal));
    let flushed = terminal.flush();
    match outcome.and(flushed.map_err(Into::into)) {
        Err(error) if !terminal.is_closed() => {
            terminal::to_stderr("savelens", &error.to_string());
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn run(call: &Call, terminal: &mut Terminal) -> Outcome {
    let mut options = Options::default();
    options.size = call.size;
    options.as_bytes = call.as_bytes;
    for path in &call.companions {
        options.companions.push(lenses::read_companion(path)?);
    }
    inputs::protect(call, &options)?;
    let mut shell = Shell {
        call,
        options,
        terminal,
    };
    match &call.command {
        Command::Info { file } => shell.info(file),
        Command::Check { file } => shell.check(file),
        Command::Fields { file } => shell.fields(file),
        Command::Get(arguments) => shell.get(arguments),
        Command::Readings { file, path } => shell.readings(file, path),
        Command::Search { file, query, also } => shell.search(file, query, also),
        Command::Diff { a, b, patch: false } => shell.diff(a, b),
        Command::Diff { a, b, patch: true } => shell.patch(a, b),
        Command::Set(arguments) => shell.set(arguments),
        Command::Insert(arguments) => shell.insert(arguments),
        Command::Duplicate(arguments) => shell.edit_at(arguments, Save::duplicate),
        Command::Remove(arguments) => shell.edit_at(arguments, Save::remove),
        Command::Run(arguments) => shell.run_action(arguments),
        Command::Apply(arguments) => shell.apply(arguments),
        Command::Export(arguments) => shell.export(arguments),
        Command::Report { file, out } => shell.report(file, &out.target),
        Command::Download { file, action, out } => shell.download(file, action, &out.target),
        Command::ToJson(arguments) => shell.write_document(arguments),
        Command::FromJson { document, out } => shell.read_document(document, &out.target),
        Command::Unpack { file, out } => shell.unpack(file, &out.target),
        Command::Pack {
            original,
            payload,
            out,
        } => shell.pack(original, payload, &out.target),
        Command::Collection(command) => command.run(shell.terminal, &shell.options, call.json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Call::command(), "savelens", &mut script);
            Ok(terminal.write_all(&script)?)
        }
    }
}

/// What every command needs. The commands themselves are in `reading` and `editing`.
struct Shell<'a> {
    call: &'a Call,
    options: Options,
    terminal: &'a mut Terminal,
}

impl Shell<'_> {
    fn open(&self, file: &Path) -> Outcome<Save> {
        let bytes = files::read_save(file)?;
        let mut save = progress::during("Opening", || Save::open_with(bytes, &self.options))?;
        world::attach(&mut save, file);
        for chosen in &self.call.read_as {
            save.read_as(&paths::as_pointer(&chosen.path), &chosen.layout)?;
        }
        Ok(save)
    }

    fn open_and_warn(&self, file: &Path) -> Outcome<Save> {
        let save = self.open(file)?;
        for warning in &save.info().warnings {
            terminal::warn(&report::warning_text(warning));
        }
        Ok(save)
    }

    fn write_bytes(&mut self, out: &Path, bytes: &[u8]) -> Outcome {
        if files::is_standard(out) {
            return self.terminal.bytes(bytes);
        }
        files::stage_bytes(out, bytes)?.commit()
    }
}
