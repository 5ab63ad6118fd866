//! The commands that write a save: `set`, `insert`, `remove`, `run`, `apply`, `pack` and others.

use std::{
    fs,
    path::{Path, PathBuf},
};

use base64::{Engine, engine::general_purpose::STANDARD};
use savelens::{Code, Save, Saved};

use super::{
    Outcome, Shell,
    arguments::{Apply, AtPath, Insert, Run, Set},
    files::{self, Staged},
    partner, paths, progress, report,
    terminal::warn,
    world,
};

type Warnings = Vec<String>;

/// The files that a new save follows from, and where it goes.
struct Destination<'a> {
    /// The save that it is a new state of, if there is one.
    origin: Option<&'a Path>,
    /// Where its partner file was read from.
    partner: Option<PathBuf>,
    out: &'a Path,
}

#[derive(Default)]
struct FoundPartner {
    path: Option<PathBuf>,
    /// Why it may belong to another save.
    mismatch: Option<String>,
}

impl Shell<'_> {
    pub fn set(&mut self, set: &Set) -> Outcome {
        self.edit(&set.file, &set.out.target, |save| {
            let path = paths::complete(save, &set.path)?;
            if set.bytes {
                return Ok(save.set_bytes(&path, &files::read_save(Path::new(&set.value))?)?);
            }
            Ok(save.set_typed(&path, &set.value)?)
        })
    }

    pub fn insert(&mut self, insert: &Insert) -> Outcome {
        self.edit(&insert.file, &insert.out.target, |save| {
            let path = paths::complete(save, &insert.path)?;
            let value = insert.value.as_deref();
            match (save.insert(&path, value), value) {
                // As for `set`, a bare word is text.
                (Err(error), Some(word))
                    if error.code() == Code::Syntax && !word.starts_with(['"', '[', '{']) =>
                {
                    Ok(save.insert(&path, Some(&serde_json::to_string(word)?))?)
                }
                (outcome, _) => Ok(outcome?),
            }
        })
    }

    pub fn edit_at(
        &mut self,
        at: &AtPath,
        change: fn(&mut Save, &str) -> savelens::Result<Warnings>,
    ) -> Outcome {
        self.edit(&at.file, &at.out.target, |save| {
            let path = paths::complete(save, &at.path)?;
            Ok(change(save, &path)?)
        })
    }

    pub fn run_action(&mut self, run: &Run) -> Outcome {
        self.edit(&run.file, &run.out.target, |save| {
            let id = paths::as_id(&run.action);
            let mut input = run.input.clone();
            if let (Ok(action), Some(path)) = (save.action(&id), &run.input)
                && action.file.is_some()
            {
                input = Some(STANDARD.encode(files::read_save(Path::new(path))?));
            }
            Ok(save.run(&id, input.as_deref())?)
        })
    }

    pub fn apply(&mut self, apply: &Apply) -> Outcome {
        let edits = files::read_document(&apply.edits)?;
        self.edit(&apply.file, &apply.out.target, |save| {
            Ok(progress::during("Editing", || save.apply_json(edits))?)
        })
    }

    pub fn read_document(&mut self, document: &Path, out: &Path) -> Outcome {
        let text = files::read_document(document)?;
        let written = progress::during("Writing", || savelens::write_owned(text))?;
        for warning in &written.warnings {
            warn(warning);
        }
        let Some(mut save) = self.open_if_supported(&written.bytes)? else {
            return self.write_bytes(out, &written.bytes);
        };
        // The save has its own copy.
        drop(written);
        // Only a world that is written over has a descriptor of its own to bring up to date.
        let origin = if out.is_file() { Some(out) } else { None };
        let partner = self.attach_partner(&mut save, out, out)?.path;
        if let Some(why) = save.missing_partner() {
            warn(why);
        }
        self.write_made(
            &save,
            &Destination {
                origin,
                partner,
                out,
            },
        )
    }

    pub fn pack(&mut self, original: &Path, payload: &Path, out: &Path) -> Outcome {
        let (file, payload) = (files::read_save(original)?, files::read_document(payload)?);
        let old_size = self
            .open_if_supported(&file)?
            .map(|save| save.info().payload_bytes);
        let bytes = progress::during("Packing", || {
            savelens::pack_with(file, payload, &self.options)
        })?;
        let Some(mut save) = self.open_if_supported(&bytes)? else {
            return self.write_bytes(out, &bytes);
        };
        drop(bytes);
        let partner = self.attach_partner(&mut save, original, out)?.path;
        if let Some(why) = save.missing_partner()
            && Some(save.info().payload_bytes) != old_size
        {
            keep_loadable(original, out, why)?;
            warn(why);
        }
        self.write_made(
            &save,
            &Destination {
                origin: Some(original),
                partner,
                out,
            },
        )
    }

    /// A sound file in a game's own form does not open, but is still packed, and still made from a
    /// document that holds it.
    fn open_if_supported(&self, file: &[u8]) -> Outcome<Option<Save>> {
        match Save::open_with(file, &self.options) {
            Ok(save) => Ok(Some(save)),
            Err(error) if error.code() == Code::Unsupported => Ok(None),
            // A document may be of a file that was opened as bytes.
            Err(error)
                if error.code() == Code::Unrecognised && self.options.companions.is_empty() =>
            {
                Ok(None)
            }
            Err(error) => Err(error.into()),
        }
    }

    fn edit(
        &mut self,
        file: &Path,
        out: &Path,
        change: impl FnOnce(&mut Save) -> Outcome<Warnings>,
    ) -> Outcome {
        let mut save = self.open(file)?;
        let mut warnings: Warnings = save
            .info()
            .warnings
            .iter()
            .map(report::warning_text)
            .collect();
        let FoundPartner {
            path: partner,
            mismatch,
        } = self.attach_partner(&mut save, file, out)?;
        warnings.extend(mismatch);
        warnings.extend(change(&mut save)?);

        let destination = Destination {
            origin: Some(file),
            partner,
            out,
        };
        let saved = destination.save(&save)?;
        if let Some(why) = save.missing_partner()
            && saved.lacks_partner
        {
            keep_loadable(file, out, why)?;
        }
        for warning in warnings.iter().chain(&saved.warnings) {
            warn(warning);
        }
        self.write_files(&save, &saved, &destination)
    }

    /// Looks for the save's partner in `--with`, then beside `file`, then beside `out`, where it
    /// would otherwise be left stale.
    fn attach_partner(&self, save: &mut Save, file: &Path, out: &Path) -> Outcome<FoundPartner> {
        let mut found = FoundPartner::default();
        if save.missing_partner().is_none() {
            found.path = partner::among(save, &self.call.companions, &self.options.companions);
            return Ok(found);
        }
        for world in [file, out] {
            let Some(beside) = partner::usual_path(save, world).filter(|path| path.exists()) else {
                continue;
            };
            let attached = save
                .attach(&files::read_save(&beside)?)
                .map_err(|error| format!("{}: {error}", beside.display()))?;
            if world == file {
                found.mismatch = attached.warning;
            }
            found.path = Some(beside);
            break;
        }
        Ok(found)
    }

    /// Writes a save that was made whole. It has no earlier state, so all its problems are told.
    fn write_made(&mut self, save: &Save, destination: &Destination) -> Outcome {
        let saved = destination.save(save)?;
        for caution in save.info().cautions.iter().chain(&saved.warnings) {
            warn(caution);
        }
        for problem in save.problems() {
            warn(&format!("{}: {}", problem.path, problem.message));
        }
        self.write_files(save, &saved, destination)
    }

    /// Writes the save, its partner and the changed files of its world. All are on the disk in full
    /// before any takes its name.
    fn write_files(&mut self, save: &Save, saved: &Saved, destination: &Destination) -> Outcome {
        let Destination { origin, out, .. } = *destination;
        let mut beside = match origin {
            Some(origin) => world::changes(save, saved, origin, out)?,
            None => world::Changes::default(),
        };
        if let Some(bytes) = &saved.partner {
            match partner::target(save, destination.partner.as_deref(), origin, out) {
                Some(target) => beside.written.push((target, bytes)),
                None => warn(
                    "the descriptor was not written, since OUT is not a file that it can lie \
                     beside",
                ),
            }
        }
        if beside.written.is_empty() {
            return self.write_bytes(out, &saved.bytes);
        }
        let mut staged = vec![files::stage_bytes(out, &saved.bytes)?];
        for (target, bytes) in &beside.written {
            staged.push(files::stage_bytes(target, bytes)?);
        }
        staged.into_iter().try_for_each(Staged::commit)?;
        for path in &beside.removed {
            fs::remove_file(path)
                .map_err(|cause| format!("cannot remove {}: {cause}", path.display()))?;
        }
        Ok(())
    }
}

impl Destination<'_> {
    fn save(&self, save: &Save) -> Outcome<Saved> {
        let source = self.partner.as_deref();
        let target = partner::target(save, source, self.origin, self.out);
        let is_moved = self.origin.and_then(files::name_of) != files::name_of(self.out)
            || source.and_then(files::name_of) != target.as_deref().and_then(files::name_of);
        let saved = progress::during("Writing", || match files::name_of(self.out) {
            Some(name) if is_moved => save.save_as(name),
            _ => save.save(),
        });
        Ok(saved?)
    }
}

/// Without its partner a new file may not load, so it must not take the place of one that does.
fn keep_loadable(file: &Path, out: &Path, why: &str) -> Outcome {
    if files::is_same(file, out) {
        return Err(format!("the input was not overwritten. {why}").into());
    }
    Ok(())
}
