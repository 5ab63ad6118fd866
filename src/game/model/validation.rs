//! Which values a column refuses: blank text, and numbers that are negative, zero, fractional or
//! huge. `Column::text`, `number` and `count` start with safe limits, and the methods here change
//! them. A value that a cell holds already is never checked.

use super::{Column, Control};
use crate::{
    bytes::{Result, bail},
    game::Cell,
    tree::Plain,
};

/// Games count in 32 bits, even where a save's JSON or a float could hold more.
pub(super) const HUGE: f64 = i32::MAX as f64;

/// What a column refuses, apart from numbers outside `Column::allowed`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Refuses {
    pub blank: bool,
    pub fractions: bool,
    non_digits: bool,
    /// If `None`, zero is refused where the usual range starts above it.
    zero: Option<bool>,
}

impl Column {
    /// The range that the game is known to use. Passing it only warns.
    #[inline(never)]
    pub(crate) fn usual(mut self, least: f64, greatest: f64) -> Self {
        self.usual = Some((least, greatest));
        if let Some(allowed) = &mut self.allowed {
            if least < 0.0 && allowed.0 == 0.0 {
                allowed.0 = least.min(-HUGE);
            }
            allowed.1 = allowed.1.max(greatest);
        }
        self
    }

    /// Refuses every number outside a range.
    #[inline(never)]
    pub(crate) fn within(self, least: f64, greatest: f64) -> Self {
        let column = self.usual(least, greatest);
        column.at_least(least).at_most(greatest)
    }

    /// Refuses smaller numbers, and takes zero if it is not one of those.
    #[inline(never)]
    pub(crate) fn at_least(mut self, least: f64) -> Self {
        self.allowed.get_or_insert((0.0, HUGE)).0 = least;
        self.refuses.zero = Some(false);
        self
    }

    #[inline(never)]
    pub(crate) fn at_most(mut self, greatest: f64) -> Self {
        self.allowed.get_or_insert((0.0, HUGE)).1 = greatest;
        self
    }

    /// Takes negative numbers, as a coordinate does.
    pub(crate) fn signed(self) -> Self {
        self.at_least(-HUGE)
    }

    /// Refuses zero, and takes any fraction above it.
    #[inline(never)]
    pub(crate) fn positive(mut self) -> Self {
        self.refuses.zero = Some(true);
        self
    }

    /// Takes blank text, as a nickname does.
    #[inline(never)]
    pub(crate) fn optional(mut self) -> Self {
        self.refuses.blank = false;
        self
    }

    /// Takes only digits, as an account's id has.
    #[inline(never)]
    pub(crate) fn digits(mut self) -> Self {
        self.refuses.non_digits = true;
        self
    }

    /// Refuses a new value of `cell` that is outside the limits. Its type is checked elsewhere.
    pub(crate) fn validate(&self, cell: &Cell, value: &Plain) -> Result<()> {
        match (self.control, value) {
            (Control::Text, Plain::Text(text)) => self.validate_text(text),
            (Control::Number, Plain::Number(number)) => self.validate_number(cell, *number),
            // A 64-bit integer is text, and is meant to be large.
            (Control::Number, Plain::Text(text)) => match text.parse::<f64>() {
                Ok(number) if number <= HUGE => self.validate_number(cell, number),
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn validate_text(&self, text: &str) -> Result<()> {
        let label = &self.label;
        if self.refuses.blank && text.trim().is_empty() {
            bail!(InvalidValue, "{label} cannot be empty");
        }
        if self.refuses.non_digits && !text.bytes().all(|byte| byte.is_ascii_digit()) {
            bail!(InvalidValue, "{label} takes only digits, found {text}");
        }
        Ok(())
    }

    fn validate_number(&self, cell: &Cell, number: f64) -> Result<()> {
        let Some((least, greatest)) = self.allowed else {
            return Ok(());
        };
        let label = &self.label;
        if number < least && least == 0.0 {
            bail!(InvalidValue, "{label} cannot be negative");
        }
        if number < least {
            bail!(InvalidValue, "{label} cannot be less than {least}");
        }
        if number > greatest {
            bail!(InvalidValue, "{label} cannot be more than {greatest}");
        }
        let usual = cell.limits.or(self.usual);
        let is_usually_positive = usual.is_some_and(|(least, _)| least > 0.0);
        if number == 0.0 && self.refuses.zero.unwrap_or(is_usually_positive) {
            bail!(InvalidValue, "{label} cannot be 0");
        }
        if self.refuses.fractions && number.fract() != 0.0 {
            bail!(
                InvalidValue,
                "{label} must be a whole number, found {number}"
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Those of the empty, zero, negative, fractional and huge values that a column takes.
    fn taken(column: &Column) -> Vec<f64> {
        let is_taken = |number: &f64| column.validate(&Cell::default(), &(*number).into()).is_ok();
        [-1.0, 0.0, 0.5, 7.0, 1e10]
            .into_iter()
            .filter(is_taken)
            .collect()
    }

    #[test]
    fn a_number_has_safe_limits_unless_told_otherwise() {
        let number = || Column::number("n", "N");
        assert_eq!(taken(&number()), [0.0, 0.5, 7.0]);
        assert_eq!(taken(&Column::count("n", "N")), [0.0, 7.0]);
        assert_eq!(taken(&number().usual(1.0, 3.0)), [0.5, 7.0]);
        assert_eq!(taken(&number().usual(-0.5, 1e10)).len(), 5);
        assert_eq!(
            taken(&number().usual(1.0, 3.0).at_least(0.0)),
            [0.0, 0.5, 7.0]
        );
        assert_eq!(taken(&number().within(0.0, 1.0)), [0.0, 0.5]);
        assert_eq!(taken(&number().positive()), [0.5, 7.0]);
        assert_eq!(taken(&number().signed()), [-1.0, 0.0, 0.5, 7.0]);
        assert_eq!(taken(&Column::new("n", "N", Control::Number)).len(), 5);
    }

    #[test]
    fn text_may_be_blank_only_if_it_is_optional() {
        let takes =
            |column: Column, text: &str| column.validate(&Cell::default(), &text.into()).is_ok();
        let text = || Column::text("t", "T");
        assert!(!takes(text(), " \t") && takes(text().optional(), ""));
        assert!(!takes(text().digits(), "abc") && takes(text().digits(), "765"));
    }
}
