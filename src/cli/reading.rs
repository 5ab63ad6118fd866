//! The commands that make no save.

use std::{io::Write, path::Path};

use savelens::{Edit, Kind, Save};

use super::{
    Outcome, Shell,
    arguments::{Export, ToJson},
    files, paths, progress, report,
    terminal::warn,
};

const MOST_DIFFERENCES: usize = 100_000;

impl Shell<'_> {
    pub fn info(&mut self, file: &Path) -> Outcome {
        let info = self.open(file)?.info();
        if self.call.json {
            return self.terminal.json(&info);
        }
        report::info(self.terminal, &info)
    }

    pub fn check(&mut self, file: &Path) -> Outcome {
        let save = self.open(file)?;
        let checked = progress::during("Checking", || report::Checked::of(&save))?;
        if self.call.json {
            self.terminal.json(&checked)?;
        } else {
            report::check(self.terminal, &checked)?;
        }
        let info = save.info();
        match info.warnings.last() {
            Some(damage) if info.damaged => Err(damage.message.clone().into()),
            _ if checked.check.identical == Some(false) => {
                Err("the check failed: the payload did not come out the same".into())
            }
            _ => Ok(()),
        }
    }

    pub fn fields(&mut self, file: &Path) -> Outcome {
        let save = self.open_and_warn(file)?;
        if self.call.json {
            return self.terminal.json(&save.fields());
        }
        report::fields(self.terminal, &save)
    }

    pub fn get(&mut self, file: &Path, path: &str) -> Outcome {
        let save = self.open_and_warn(file)?;
        let path = paths::complete(&save, path)?;
        let value = progress::during("Reading", || save.get(&path))?;
        Ok(writeln!(self.terminal, "{value}")?)
    }

    pub fn search(&mut self, file: &Path, query: &str) -> Outcome {
        const ROWS_A_STEP: usize = 1000;
        let mut search = self.open_and_warn(file)?.search(query);
        let mut status = progress::Status::new();
        let mut rows = Vec::new();
        while !search.is_done() {
            let found = search.advance(ROWS_A_STEP)?;
            if self.call.json {
                rows.extend(found.rows);
            } else if !found.rows.is_empty() {
                status.clear();
                for row in found.rows {
                    self.terminal
                        .line(&format!("{}  {}", row.path, row.preview))?;
                }
                self.terminal.flush()?;
            }
            status.show(&format!("Searching… {:.0}%", 100.0 * found.progress));
        }
        status.clear();
        if self.call.json {
            self.terminal.json(&rows)?;
        }
        Ok(())
    }

    pub fn diff(&mut self, a: &Path, b: &Path) -> Outcome {
        let (old, new) = (self.open_and_warn(a)?, self.open_and_warn(b)?);
        let changes = progress::during("Comparing", || old.diff(&new, MOST_DIFFERENCES))?;
        if changes.len() == MOST_DIFFERENCES {
            warn(&format!(
                "only the first {MOST_DIFFERENCES} differences are listed"
            ));
        }
        if self.call.json {
            return self.terminal.json(&changes);
        }
        report::diff(self.terminal, &changes)
    }

    pub fn patch(&mut self, a: &Path, b: &Path) -> Outcome {
        let (old, new) = (self.open_and_warn(a)?, self.open_and_warn(b)?);
        let patch = progress::during("Comparing", || old.patch_to(&new))?;
        for warning in &patch.warnings {
            warn(warning);
        }
        Ok(writeln!(
            self.terminal,
            "{}",
            Edit::list_to_json(&patch.edits).trim_end()
        )?)
    }

    pub fn export(&mut self, export: &Export) -> Outcome {
        let save = self.open_and_warn(&export.file)?;
        let table = paths::complete(&save, &export.table)?;
        let text = progress::during("Exporting", || save.export_table(&table, export.format))?;
        self.write_text(&export.file, &export.out.target, &text)
    }

    pub fn report(&mut self, file: &Path, out: &Path) -> Outcome {
        let save = self.open_and_warn(file)?;
        let text = progress::during("Reading", || save.report())?;
        self.write_text(file, out, &text)
    }

    pub fn download(&mut self, file: &Path, action: &str, out: &Path) -> Outcome {
        refuse_to_replace(file, out)?;
        let download = self.open_and_warn(file)?.download(&paths::as_id(action))?;
        self.write_bytes(out, &download.bytes)
    }

    pub fn write_document(&mut self, arguments: &ToJson) -> Outcome {
        let save = self.open_and_warn(&arguments.file)?;
        let out = &arguments.out.target;
        let mut left_out = Vec::new();
        for path in &arguments.without {
            left_out.push(paths::as_pointer(path));
        }
        if arguments.no_grids {
            left_out.extend(grids(&save)?);
        }
        if !left_out.is_empty() {
            refuse_to_replace(&arguments.file, out)?;
        }
        let write = |sink: &mut dyn Write| -> Outcome {
            if left_out.is_empty() {
                return Ok(save.write_json(sink)?);
            }
            Ok(save.write_json_without(sink, &left_out)?)
        };
        if !files::is_standard(out) {
            return progress::during("Writing", || files::stage(out, write)?.commit());
        }
        if self.terminal.is_on_screen() {
            return write(self.terminal);
        }
        progress::during("Writing", || write(self.terminal))
    }

    pub fn unpack(&mut self, file: &Path, out: &Path) -> Outcome {
        let bytes = files::read_save(file)?;
        let payload =
            progress::during("Unpacking", || savelens::unpack_with(bytes, &self.options))?;
        self.write_bytes(out, &payload)
    }

    fn write_text(&mut self, file: &Path, out: &Path, text: &str) -> Outcome {
        if files::is_standard(out) {
            return self.terminal.text(text);
        }
        refuse_to_replace(file, out)?;
        self.write_bytes(out, text.as_bytes())
    }
}

/// For output from which the save cannot be made again.
fn refuse_to_replace(file: &Path, out: &Path) -> Outcome {
    if files::is_same(file, out) {
        return Err("this output is no save, so it must not take the save's place".into());
    }
    Ok(())
}

/// The top-level lists that hold a value for each point of the map.
fn grids(save: &Save) -> Outcome<Vec<String>> {
    let mut paths = Vec::new();
    for row in save.children("", 0, usize::MAX)? {
        if row.kind == Kind::Array && row.name.to_lowercase().contains("grid") {
            paths.push(row.path);
        }
    }
    Ok(paths)
}
