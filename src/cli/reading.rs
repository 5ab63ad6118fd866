//! The commands that make no save.

use std::{io::Write, path::Path};

use savelens::{Edit, Payload};

use super::{
    Outcome, Shell,
    arguments::{Export, Get, ToJson},
    files, paths, progress, report,
    terminal::warn,
};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const MOST_DIFFERENCES: usize = 100_000;

impl Shell<'_> {
    pub fn info(&mut self, file: &Path) -> Outcome {
        let save = self.open(file)?;
        let info = progress::during("Reading", || report::Summary::of(&save));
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
        match save.damage() {
            Some(damage) => Err(damage.message.into()),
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

    pub fn get(&mut self, get: &Get) -> Outcome {
        let (save, out) = (self.open_and_warn(&get.file)?, &get.out.target);
        let path = paths::complete(&save, &get.path)?;
        if get.bytes {
            return self.write_bytes(out, &save.bytes(&path)?);
        }
        if path.starts_with('/') && save.row(&path).is_ok_and(|row| row.guessed) {
            warn("the save does not tell this value's layout, so it is a guess: see `readings`");
        }
        let value = progress::during("Reading", || save.get(&path))? + "\n";
        if files::is_standard(out) {
            return Ok(self.terminal.write_all(value.as_bytes())?);
        }
        self.write_bytes(out, value.as_bytes())
    }

    pub fn readings(&mut self, file: &Path, path: &str) -> Outcome {
        let readings = self
            .open_and_warn(file)?
            .readings(&paths::as_pointer(path))?;
        if self.call.json {
            return self.terminal.json(&readings);
        }
        if readings.is_empty() {
            return self
                .terminal
                .line("The save itself tells the layout of this value.");
        }
        for reading in readings {
            let mark = if reading.current { '*' } else { ' ' };
            self.terminal
                .line(&format!("{mark} {}  {}", reading.layout, reading.preview))?;
        }
        Ok(())
    }

    pub fn search(&mut self, file: &Path, query: &str, also: &[String]) -> Outcome {
        const ROWS_A_STEP: usize = 1000;
        let save = self.open_and_warn(file)?;
        let mut search = match also {
            [other, other_query] => {
                save.search_both(query, &self.open_and_warn(Path::new(other))?, other_query)?
            }
            _ => save.search(query),
        };
        let mut status = progress::Status::new();
        let (mut rows, mut unsearched) = (Vec::new(), 0);
        while !search.is_done() {
            let found = search.advance(ROWS_A_STEP)?;
            unsearched = found.unsearched_bytes;
            if self.call.json {
                rows.extend(found.rows);
            } else if !found.rows.is_empty() {
                status.clear();
                for row in found.rows {
                    let mark = if row.guessed {
                        "  (guessed layout)"
                    } else {
                        ""
                    };
                    self.terminal
                        .line(&format!("{}  {}{mark}", row.path, row.preview))?;
                }
                self.terminal.flush()?;
            }
            status.show(&format!("Searching… {:.0}%", 100.0 * found.progress));
        }
        status.clear();
        if unsearched > 0 {
            warn(&format!(
                "there are too many matches in plain bytes, so {unsearched} of them were not \
                 searched in every way"
            ));
        }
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
            Edit::list_to_json(&patch.with_omissions).trim_end()
        )?)
    }

    pub fn export(&mut self, export: &Export) -> Outcome {
        let save = self.open_and_warn(&export.file)?;
        let table = paths::complete(&save, &export.table)?;
        let text = progress::during("Exporting", || save.export_table(&table, export.format))?;
        let mark = if export.bom { BYTE_ORDER_MARK } else { "" };
        self.write_text(&export.out.target, &format!("{mark}{text}"))
    }

    pub fn report(&mut self, file: &Path, out: &Path) -> Outcome {
        let save = self.open_and_warn(file)?;
        let text = progress::during("Reading", || save.report())?;
        self.write_text(out, &text)
    }

    pub fn download(&mut self, file: &Path, action: &str, out: &Path) -> Outcome {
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
        let payload = progress::during("Unpacking", || Payload::of(bytes, &self.options))?;
        for warning in &payload.warnings {
            warn(warning);
        }
        self.write_bytes(out, &payload.bytes)
    }

    fn write_text(&mut self, out: &Path, text: &str) -> Outcome {
        if files::is_standard(out) {
            return self.terminal.text(text);
        }
        self.write_bytes(out, text.as_bytes())
    }
}
