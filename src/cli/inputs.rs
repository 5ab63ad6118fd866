//! Keeps OUT from destroying one of the command's inputs. Only a new state of a save may take that
//! save's place.

use std::path::Path;

use savelens::{Options, Save};

use super::{
    Outcome,
    arguments::{Call, Command},
    files, partner, world,
};

/// The files that a command reads and writes, apart from those in `--with`.
struct Files<'a> {
    save: Option<&'a Path>,
    /// A second input, such as a patch.
    other: Option<&'a Path>,
    out: &'a Path,
    makes: Output,
}

#[derive(PartialEq)]
enum Output {
    /// A new state of the save.
    Save,
    /// Some of its bytes, which may be a save too.
    Bytes,
    Text,
}

impl<'a> Files<'a> {
    fn of(command: &'a Command) -> Option<Self> {
        let editing = |save: &'a Path, other: Option<&'a Path>, out: &'a Path| Self {
            save: Some(save),
            other,
            out,
            makes: Output::Save,
        };
        let reading = |makes, save, out| Self {
            makes,
            ..editing(save, None, out)
        };
        Some(match command {
            Command::Get(get) if get.bytes => reading(Output::Bytes, &get.file, &get.out.target),
            Command::Get(get) => reading(Output::Text, &get.file, &get.out.target),
            Command::Export(export) => reading(Output::Text, &export.file, &export.out.target),
            Command::Report { file, out } => reading(Output::Text, file, &out.target),
            Command::ToJson(to_json) => reading(Output::Text, &to_json.file, &to_json.out.target),
            Command::Download { file, out, .. } | Command::Unpack { file, out } => {
                reading(Output::Bytes, file, &out.target)
            }
            Command::Set(set) => {
                let content = set.bytes.then_some(Path::new(&set.value));
                editing(&set.file, content, &set.out.target)
            }
            Command::Insert(insert) => editing(&insert.file, None, &insert.out.target),
            Command::Duplicate(at) | Command::Remove(at) => editing(&at.file, None, &at.out.target),
            Command::Run(run) => {
                let input = run.input.as_deref().map(Path::new);
                editing(&run.file, input, &run.out.target)
            }
            Command::Apply(apply) => editing(&apply.file, Some(&apply.edits), &apply.out.target),
            Command::Pack {
                original,
                payload,
                out,
            } => editing(original, Some(payload), &out.target),
            Command::FromJson { document, out } => Self {
                save: None,
                ..editing(document, Some(document), &out.target)
            },
            // These print, or only ever create files.
            Command::Info { .. }
            | Command::Check { .. }
            | Command::Fields { .. }
            | Command::Readings { .. }
            | Command::Search { .. }
            | Command::Diff { .. }
            | Command::Collection(_)
            | Command::Completions { .. } => return None,
        })
    }
}

pub fn protect(call: &Call, options: &Options) -> Outcome {
    let Some(used) = Files::of(&call.command).filter(|used| used.out.is_file()) else {
        return Ok(());
    };
    let is_out = |input: &Path| files::is_same(input, used.out);
    let out = used.out.display();
    if used.save.is_some_and(is_out) {
        if used.makes == Output::Save {
            return Ok(());
        }
        return Err("this output is no save, so it must not take the save's place".into());
    }
    if used.other.is_some_and(is_out) || call.companions.iter().any(|path| is_out(path)) {
        return Err(format!("{out} is one of this command's inputs; choose another OUT").into());
    }
    if let Some(save) = used.save
        && (is_needed_beside(used.out, save, options) || is_needed_beside(save, used.out, options))
    {
        return Err(format!("the game needs {out} beside this save; choose another OUT").into());
    }
    if used.makes == Output::Text && is_binary_save(used.out) {
        return Err(
            format!("{out} is a game's file, and this output is text; choose another OUT").into(),
        );
    }
    Ok(())
}

/// A save that is text may be this command's own earlier output.
fn is_binary_save(path: &Path) -> bool {
    let is_save = |file: Vec<u8>| str::from_utf8(&file).is_err() && Save::open(file).is_ok();
    files::name_of(path) == Some("containers.index") || files::read_save(path).is_ok_and(is_save)
}

/// Whether `path` is the partner of `save`, such as its descriptor, or a file that a lens asks for.
fn is_needed_beside(path: &Path, save: &Path, options: &Options) -> bool {
    let (Ok(real), Ok(folder)) = (path.canonicalize(), save.with_file_name(".").canonicalize())
    else {
        return false;
    };
    // A partner's name begins as its save's does, which spares most calls from opening the save.
    let stem = save.file_stem().unwrap_or_default().to_string_lossy();
    let begins_alike = files::name_of(&real).is_some_and(|name| name.starts_with(&*stem));
    let may_be_needed = begins_alike || !options.companions.is_empty();
    if !may_be_needed || !real.starts_with(folder) || !save.is_file() {
        return false;
    }
    let Ok(Ok(opened)) = files::read_save(save).map(|file| Save::open_with(file, options)) else {
        return false;
    };
    let names = world::names_beside(&opened, save);
    let of_world = names.iter().map(|name| world::beside(save, name));
    let mut needed = of_world.chain(partner::usual_path(&opened, save));
    needed.any(|needed| files::is_same(&needed, path))
}
