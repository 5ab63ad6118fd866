//! What a named value means, and how it is shown and edited.

use serde::Serialize;

use super::{
    lens_text::{LensText, Text},
    validation::{HUGE, Refuses},
};
use crate::{
    game::{
        Cell,
        dates::{TICKS_PER_SECOND, date_text},
    },
    tree::Plain,
};

/// How a value is edited.
#[derive(Clone, Debug, Default, Serialize, Copy, PartialEq)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Control {
    #[default]
    Text,
    Number,
    Toggle,
    Choice,
}

/// How a value is shown, where its control does not say.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Display {
    /// Seconds, shown as hours and minutes.
    Duration,
    /// Minutes after midnight, shown as a clock.
    TimeOfDay,
    /// Text of the form `#rrggbb`.
    Colour,
    /// A number that is no amount, such as a year, shown without separators.
    Id,
    /// Ticks of 100 ns since the year 1, shown as a date.
    Date,
    /// Ticks of 100 ns, shown as a duration.
    Timespan,
}

/// One option of a choice.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Choice {
    /// What is stored.
    pub value: Plain,
    /// What is shown.
    pub label: String,
}

/// What a field, or a column of a table, means.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Column {
    /// A field's id starts with `@`. A column's is the last step of its cells' ids.
    pub id: String,
    /// The name to show.
    pub label: String,
    /// How it is edited.
    pub control: Control,
    /// The unit of a number.
    pub unit: Option<&'static str>,
    /// The least and greatest value that the game is known to use. Passing them only warns.
    pub usual: Option<(f64, f64)>,
    /// The least and greatest number that it takes, where it refuses others.
    pub allowed: Option<(f64, f64)>,
    /// The options of a choice.
    pub choices: Vec<Choice>,
    /// What else the user should know.
    pub note: Option<&'static str>,
    /// The id of the catalogue that names its values, and that they are picked from.
    pub catalogue: Option<String>,
    /// Whether a table leaves this column to the row's details.
    pub detail: bool,
    /// How it is shown.
    pub display: Option<Display>,
    /// Why editing it is a guess, if no real save shows that it is right.
    pub guess: Option<&'static str>,
    #[serde(skip)]
    pub(crate) spellings: Vec<Choice>,
    #[serde(skip)]
    pub(crate) refuses: Refuses,
    #[serde(skip)]
    pub(crate) is_read_only: bool,
    /// For a reference: real saves have some that lead to no row, so that breaks no rule.
    #[serde(skip)]
    pub(crate) may_lead_nowhere: bool,
    #[serde(flatten)]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(skip))]
    pub(crate) lens_text: LensText,
}

/// A named value.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Field {
    /// The heading that it belongs under.
    pub group: String,
    /// What it means.
    #[serde(flatten)]
    pub column: Column,
    /// What it holds.
    #[serde(flatten)]
    pub cell: Cell,
}

impl Choice {
    /// From (stored, shown) pairs.
    pub(crate) fn list<V: Into<Plain>, L: Into<String>>(
        pairs: impl IntoIterator<Item = (V, L)>,
    ) -> Vec<Self> {
        let choice = |(value, label): (V, L)| Self {
            value: value.into(),
            label: label.into(),
        };
        pairs.into_iter().map(choice).collect()
    }
}

impl Column {
    /// A column that takes whatever its node does.
    #[inline(never)]
    pub(crate) fn new(id: &str, label: &str, control: Control) -> Self {
        Self {
            id: id.into(),
            label: label.into(),
            control,
            ..Self::default()
        }
    }

    /// Text that may not be blank.
    #[inline(never)]
    pub(crate) fn text(id: &str, label: &str) -> Self {
        let mut column = Self::new(id, label, Control::Text);
        column.refuses.blank = true;
        column
    }

    /// A number that may not be negative or huge, nor zero if its usual range starts above that.
    #[inline(never)]
    pub(crate) fn number(id: &str, label: &str) -> Self {
        let mut column = Self::new(id, label, Control::Number);
        column.allowed = Some((0.0, HUGE));
        column
    }

    /// As `number`, for a whole one.
    #[inline(never)]
    pub(crate) fn count(id: &str, label: &str) -> Self {
        let mut column = Self::number(id, label);
        column.refuses.fractions = true;
        column
    }

    pub(crate) fn toggle(id: &str, label: &str) -> Self {
        Self::new(id, label, Control::Toggle)
    }

    /// A choice among (stored, shown) pairs. Any other value is refused.
    pub(crate) fn choice<V: Into<Plain>, L: Into<String>>(
        id: &str,
        label: &str,
        choices: impl IntoIterator<Item = (V, L)>,
    ) -> Self {
        Self::of_choices(id, label, Choice::list(choices))
    }

    #[inline(never)]
    fn of_choices(id: &str, label: &str, choices: Vec<Choice>) -> Self {
        let mut column = Self::new(id, label, Control::Choice);
        column.choices = choices;
        column
    }

    /// A choice among names, each stored after `prefix`.
    #[inline(never)]
    pub(crate) fn members(id: &str, label: &str, prefix: &str, names: &[&str]) -> Self {
        Self::choice(
            id,
            label,
            names.iter().map(|name| (format!("{prefix}{name}"), *name)),
        )
    }

    /// Shows values under the names that a catalogue gives, and takes those names too. An id that
    /// the catalogue lacks is taken with a warning.
    #[inline(never)]
    pub(crate) fn catalogue(mut self, id: &str) -> Self {
        self.catalogue = Some(id.into());
        self.allowed = None;
        self
    }

    /// Holds the key of a row of a section's table. It is shown by that row's title and picked from
    /// those rows, and a value that leads nowhere is a problem, unless it is one of `for_none`.
    #[inline(never)]
    pub(crate) fn reference(self, table: &str, for_none: &[Plain]) -> Self {
        let mut column = self.catalogue(&format!("@{table}"));
        column.choices = Choice::list(for_none.iter().map(|value| (value.clone(), "None")));
        column
    }

    /// Further (stored, spelling) pairs that are taken before any name, and never shown.
    pub(crate) fn also_takes<V: Into<Plain>, L: Into<String>>(
        mut self,
        pairs: impl IntoIterator<Item = (V, L)>,
    ) -> Self {
        self.spellings = Choice::list(pairs);
        self
    }

    /// Shows its cells, and sets none.
    #[inline(never)]
    pub(crate) fn read_only(mut self) -> Self {
        self.is_read_only = true;
        self
    }

    #[inline(never)]
    pub(crate) fn unit(mut self, unit: impl Into<Text>) -> Self {
        self.unit = self.lens_text.hold("unit", unit.into());
        self
    }

    #[inline(never)]
    pub(crate) fn note(mut self, note: impl Into<Text>) -> Self {
        self.note = self.lens_text.hold("note", note.into());
        self
    }

    #[inline(never)]
    pub(crate) fn display(mut self, display: Display) -> Self {
        self.display = Some(display);
        self.allowed = self.allowed.filter(|_| display != Display::Id);
        self
    }

    #[inline(never)]
    pub(crate) fn guess(mut self, why: impl Into<Text>) -> Self {
        self.guess = self.lens_text.hold("guess", why.into());
        self
    }

    /// A cell's value in a player's words.
    pub(crate) fn show(&self, cell: &Cell) -> String {
        if let Some(name) = &cell.name {
            return name.clone();
        }
        let text = cell.value.to_string();
        // A 64-bit integer is text.
        let number = text.parse::<f64>().ok().filter(|number| number.is_finite());
        match (&cell.value, number, self.display) {
            (Plain::Null, ..) => String::new(),
            (Plain::Bool(true), ..) => "yes".into(),
            (Plain::Bool(false), ..) => "no".into(),
            (_, Some(seconds), Some(Display::Duration)) => duration_text(seconds as i64),
            (_, Some(ticks), Some(Display::Timespan)) => {
                duration_text(ticks as i64 / TICKS_PER_SECOND)
            }
            (_, Some(0.0), Some(Display::Date)) => "not set".into(),
            (_, _, Some(Display::Date)) => text.parse().ok().and_then(date_text).unwrap_or(text),
            (_, Some(minutes), Some(Display::TimeOfDay)) if minutes >= 0.0 => {
                let minutes = minutes as u64;
                format!("{:02}:{:02}", minutes / 60, minutes % 60)
            }
            _ => text,
        }
    }
}

/// `2 h 5 min`, `4 min 10 s` or `45 s`: the two largest units, as the page shows them.
fn duration_text(seconds: i64) -> String {
    if seconds < 0 {
        return format!("-{}", duration_text(seconds.saturating_neg()));
    }
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, 0, seconds) => format!("{seconds} s"),
        (0, minutes, 0) => format!("{minutes} min"),
        (0, minutes, seconds) => format!("{minutes} min {seconds} s"),
        (hours, minutes, _) => format!("{hours} h {minutes} min"),
    }
}

impl Cell {
    /// `Wood, Stone, Rope and 4 more`, with all the names for filters and exports. With no names
    /// it has no value.
    pub(crate) fn list(names: &[String]) -> Self {
        const SHOWN: usize = 3;
        if names.is_empty() {
            return Self::default();
        }
        if names.len() <= SHOWN {
            return Self::fixed(names.join(", "));
        }
        let (first, more) = (names[..SHOWN].join(", "), names.len() - SHOWN);
        let mut cell = Self::fixed(format!("{first} and {more} more"));
        cell.full_text = Some(names.join(", "));
        cell
    }
}
