//! What the commands print for people.

use savelens::{
    Action, Change, ChangeKind, Check, Field, Info, LensReport, Overview, Problem, Save, Unfitted,
    Warning,
};
use serde::Serialize;

use super::Outcome;
use super::terminal::Terminal;

/// Up to this size, `info` decodes a whole payload in order to say how much of it is understood.
const QUICKLY_CHECKED: usize = 16 << 20;

/// What `info` finds.
#[derive(Serialize)]
pub struct Summary {
    #[serde(flatten)]
    info: Info,
    #[serde(flatten)]
    shares: Option<Shares>,
}

/// With the undecoded bytes, the understood and the opaque ones add up to the total.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Shares {
    total_bytes: usize,
    understood_bytes: usize,
    opaque_bytes: usize,
    guessed_values: usize,
}

impl Summary {
    pub fn of(save: &Save) -> Self {
        let (mut info, mut shares) = (save.info(), None);
        if info.payload_bytes <= QUICKLY_CHECKED
            && let Ok(check) = save.check()
        {
            info.undecoded_bytes = check.undecoded_bytes;
            shares = Some(Shares::of(&check));
        }
        Self { info, shares }
    }
}

impl Shares {
    fn of(check: &Check) -> Self {
        Self {
            total_bytes: check.total_bytes,
            understood_bytes: check.understood_bytes,
            opaque_bytes: check.opaque_bytes,
            guessed_values: check.guessed_values,
        }
    }

    fn print(&self, terminal: &mut Terminal, undecoded_bytes: usize) -> Outcome {
        let understood = self.understood_bytes;
        // Rounded down, so that 100% means all.
        let percent = (1000.0 * understood as f64 / self.total_bytes.max(1) as f64).floor() / 10.0;
        fact(
            terminal,
            "Understood",
            &format!("{understood} bytes ({percent}%)"),
        )?;
        fact(terminal, "Undecoded", &format!("{undecoded_bytes} bytes"))?;
        if self.opaque_bytes > 0 {
            fact(
                terminal,
                "Opaque",
                &format!(
                    "{} bytes in byte arrays and other raw data",
                    self.opaque_bytes
                ),
            )?;
        }
        if self.guessed_values > 0 {
            let values = if self.guessed_values == 1 {
                "value"
            } else {
                "values"
            };
            fact(
                terminal,
                "Guessed",
                &format!("the layout of {} {values}", self.guessed_values),
            )?;
        }
        Ok(())
    }
}

/// What `check` finds.
#[derive(Serialize)]
pub struct Checked {
    #[serde(flatten)]
    pub check: Check,
    problems: Vec<Problem>,
    lenses: Vec<LensReport>,
}

impl Checked {
    pub fn of(save: &Save) -> Outcome<Self> {
        Ok(Self {
            check: save.check()?,
            problems: save.problems(),
            lenses: save.lenses(),
        })
    }
}

pub fn warning_text(warning: &Warning) -> String {
    let mut text = warning.message.clone();
    if let Some(path) = &warning.path {
        text = format!("{path}: {text}");
    }
    if let Some(offset) = warning.offset {
        text = format!("{text} (at byte {offset})");
    }
    text
}

fn fact(terminal: &mut Terminal, heading: &str, text: &str) -> Outcome {
    terminal.line(&format!("{heading:10} {text}"))
}

fn warnings(terminal: &mut Terminal, warnings: &[Warning]) -> Outcome {
    for warning in warnings {
        fact(terminal, "Warning", &warning_text(warning))?;
    }
    Ok(())
}

fn game_title(id: Option<&'static str>) -> &'static str {
    let Some(id) = id else {
        return "none with named fields";
    };
    match savelens::games().into_iter().find(|game| game.id == id) {
        Some(game) => game.title,
        // A lens has described it.
        None => id,
    }
}

pub fn info(terminal: &mut Terminal, Summary { info, shares }: &Summary) -> Outcome {
    fact(terminal, "Format", info.format)?;
    fact(terminal, "Game", game_title(info.game))?;
    fact(terminal, "Container", &info.container)?;
    fact(
        terminal,
        "Payload",
        &format!("{} bytes", info.payload_bytes),
    )?;
    match shares {
        Some(shares) => shares.print(terminal, info.undecoded_bytes)?,
        None => {
            let text = format!(
                "at least {} bytes; `check` counts them all",
                info.undecoded_bytes
            );
            fact(terminal, "Undecoded", &text)?;
        }
    }
    if let Some((named, total)) = info.named {
        fact(terminal, "Named", &format!("{named} of {total}"))?;
    }
    for caution in info.cautions.iter().chain(&info.read_only) {
        fact(terminal, "Caution", caution)?;
    }
    warnings(terminal, &info.warnings)
}

pub fn check(terminal: &mut Terminal, checked: &Checked) -> Outcome {
    let check = &checked.check;
    let identical = match check.identical {
        Some(true) => "yes",
        Some(false) => "NO",
        None => "not tried, since this file cannot be written",
    };
    fact(terminal, "Identical", identical)?;
    Shares::of(check).print(terminal, check.undecoded_bytes)?;
    layouts(terminal, check)?;
    warnings(terminal, &check.warnings)?;
    for problem in &checked.problems {
        fact(
            terminal,
            "Problem",
            &format!("{}: {}", problem.path, problem.message),
        )?;
        if let Some(edits) = &problem.fix {
            fact(terminal, "Fix", &serde_json::to_string(edits)?)?;
        }
    }
    for lens in &checked.lenses {
        fact(terminal, "Lens", &format!("{} ({})", lens.title, lens.id))?;
        for lack in &lens.lacks {
            fact(
                terminal,
                "Hidden",
                &format!("{}: {}", lack.place, lack.message),
            )?;
        }
    }
    Ok(())
}

/// What came of the lenses' layouts, checksums and mirrors.
fn layouts(terminal: &mut Terminal, check: &Check) -> Outcome {
    for layout in &check.layouts {
        fact(
            terminal,
            "Layout",
            &format!("{} fits {}", layout.name, layout.fitted),
        )?;
    }
    for Unfitted { path, count, .. } in &check.unfitted {
        fact(
            terminal,
            "Layout",
            &format!("none fits {count} at \"{path}\""),
        )?;
    }
    for (kind, title) in [("checksum", "Checksums"), ("mirror", "Mirrors")] {
        let all = check.checksums.iter().filter(|sum| sum.kind == kind);
        let wrong = all.clone().filter(|sum| !sum.is_right);
        let wrong: Vec<_> = wrong.map(|sum| format!("{:#x}", sum.at)).collect();
        let count = all.count();
        let mut text = format!("{} of {count} right", count - wrong.len());
        if !wrong.is_empty() {
            text += &format!("; wrong at {}", wrong.join(", "));
        }
        if count > 0 {
            fact(terminal, title, &text)?;
        }
    }
    Ok(())
}

/// What a field's value means, if that is not plain.
fn remark(Field { column, cell, .. }: &Field) -> Option<&str> {
    if let Some(choice) = column
        .choices
        .iter()
        .find(|choice| choice.value == cell.value)
    {
        return Some(&choice.label);
    }
    match cell.name.as_deref().or(column.unit) {
        None if !column.choices.is_empty() => Some("invalid or unknown"),
        other => other,
    }
}

/// Every action with its whole id, in which `N` stands for a row.
fn actions(overview: &Overview) -> Vec<(String, &Action)> {
    let mut all = Vec::new();
    for action in &overview.actions {
        all.push((action.id.clone(), action));
    }
    for table in &overview.tables {
        for action in &table.actions {
            all.push((format!("{}/{}", table.id, action.id), action));
        }
        for action in &table.row_actions {
            all.push((format!("{}/N/{}", table.id, action.id), action));
        }
    }
    all
}

pub fn fields(terminal: &mut Terminal, save: &Save) -> Outcome {
    let (fields, overview) = (save.fields(), save.overview());
    if fields.is_empty() && overview.tables.is_empty() && overview.notes.is_empty() {
        return terminal.line(
            "This save has no named fields. Use `get`, `search` or `to-json` to see its tree.",
        );
    }
    let lengths = fields.iter().map(|field| field.column.id.len());
    let width = lengths.max().unwrap_or(0);
    for field in &fields {
        let line = format!("{:width$}  {}", field.column.id, field.cell.value.to_json());
        match remark(field) {
            Some(remark) => terminal.line(&format!("{line}  ({remark})"))?,
            None => terminal.line(&line)?,
        }
    }
    for counter in &overview.counters {
        let total = counter.done + counter.missing.len();
        terminal.line(&format!("{}: {} of {total}", counter.label, counter.done))?;
    }
    let (mut edits, mut downloads) = (Vec::new(), Vec::new());
    for (id, action) in actions(&overview) {
        if action.download {
            downloads.push(id);
        } else {
            edits.push(id);
        }
    }
    let tables = overview
        .tables
        .iter()
        .map(|table| table.id.clone())
        .collect();
    for (heading, ids) in [
        ("Tables", tables),
        ("Actions", edits),
        ("Downloads", downloads),
    ] {
        if !ids.is_empty() {
            terminal.line(&format!("{heading}: {}", ids.join(", ")))?;
        }
    }
    for note in &overview.notes {
        terminal.line(note)?;
    }
    Ok(())
}

pub fn diff(terminal: &mut Terminal, changes: &[Change]) -> Outcome {
    if changes.is_empty() {
        return terminal.line("No differences.");
    }
    for change in changes {
        let path = &change.path;
        let old = change.old.as_deref().unwrap_or_default();
        let new = change.new.as_deref().unwrap_or_default();
        terminal.line(&match change.kind {
            ChangeKind::Added => format!("+ {path}: {new}"),
            ChangeKind::Removed => format!("- {path}: {old}"),
            ChangeKind::Changed => format!("~ {path}: {old} -> {new}"),
        })?;
    }
    Ok(())
}
