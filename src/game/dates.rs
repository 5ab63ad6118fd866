//! Dates as a list of saves shows them: `2024-01-31 18:05:00`.

use time::UtcDateTime;

use crate::tree::Place;

pub const TICKS_PER_SECOND: i64 = 10_000_000;
/// Unreal counts from the year 1.
const SECONDS_BEFORE_1970: i64 = 62_135_596_800;

/// An Unreal DateTime.
pub fn date_of_ticks(place: Option<Place>) -> Option<String> {
    let ticks = place?.opened().ok()?.value.integer()?;
    date_of_unix(ticks / TICKS_PER_SECOND - SECONDS_BEFORE_1970)
}

/// A time after 1970. One that is not comes from a machine with no clock.
pub fn date_of_unix(seconds: i64) -> Option<String> {
    if seconds <= 0 {
        return None;
    }
    moment_text(seconds)
}

/// Any date that ticks since the year 1 can stand for.
pub fn date_text(ticks: i64) -> Option<String> {
    if ticks < 0 {
        return None;
    }
    moment_text(ticks / TICKS_PER_SECOND - SECONDS_BEFORE_1970)
}

fn moment_text(seconds: i64) -> Option<String> {
    let moment = UtcDateTime::from_unix_timestamp(seconds).ok()?;
    let (year, month, day) = moment.to_calendar_date();
    let (hour, minute, second) = moment.as_hms();
    let month = u8::from(month);
    Some(format!(
        "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"
    ))
}

#[cfg(test)]
mod tests {
    use super::date_of_unix;

    #[test]
    fn dates_count_leap_days() {
        assert_eq!(date_of_unix(1_709_251_199).unwrap(), "2024-02-29 23:59:59");
        assert_eq!(date_of_unix(1_709_251_200).unwrap(), "2024-03-01 00:00:00");
        assert_eq!(date_of_unix(0), None);
        assert_eq!(date_of_unix(i64::MAX), None);
    }
}
