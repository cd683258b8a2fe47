//! Dates, in ISO form and as people write them.

use tercet_syntax::scan::{fits, number_in};

/// What ISO text spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iso {
    Date,
    /// A timestamp, or a time of day.
    Time,
}

/// Whether the text starts as an ISO date, timestamp or time of day does, on a day that exists.
pub fn iso(text: &str) -> Option<Iso> {
    if !fits(text, "0000-00-00") {
        return fits(text, "00:00:00").then_some(Iso::Time);
    }
    Day::new(number_in(text, 0..4)?, number_in(text, 5..7)?, number_in(text, 8..10)?)?;
    match text.get(10..)? {
        "" => Some(Iso::Date),
        rest => fits(rest, "T00:00").then_some(Iso::Time),
    }
}

/// What a text that looks like a date stands for. Each reading is in ISO form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Date {
    Plain(String),
    /// With the month first, and with the day first.
    Ambiguous(String, String),
    /// No calendar has the day.
    Impossible,
}

/// What comes first in a date such as `3/5/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// The month, so that this is in March.
    MonthFirst,
    /// The day, so that this is in May.
    DayFirst,
}

impl Date {
    /// Its ISO form, if the day exists. It fails with the cure if that takes an order, and there is none.
    pub fn resolved(self, order: Option<DateOrder>) -> Result<Option<String>, &'static str> {
        match (self, order) {
            (Self::Plain(iso), _)
            | (Self::Ambiguous(iso, _), Some(DateOrder::MonthFirst))
            | (Self::Ambiguous(_, iso), Some(DateOrder::DayFirst)) => Ok(Some(iso)),
            (Self::Ambiguous(..), None) => {
                Err("it may have the month or the day first: say which with `--date-order mdy` or `dmy`")
            }
            (Self::Impossible, _) => Ok(None),
        }
    }
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Reads what looks like a date, with or without a time: `2024-3-5`, `3/25/2024`, `Mar 5, 2024`, `5-Mar-24`.
pub fn date(text: &str) -> Option<Date> {
    let (day, clock) = split_clock(text.trim().get(..).filter(|text| text.len() <= 48)?)?;
    let parts: Vec<&str> = day.split(['/', '-', '.', ',', ' ']).filter(|part| !part.is_empty()).collect();
    let &[first, second, third] = parts.as_slice() else { return None };
    // Three numbers with blanks or mixed marks between them are something else.
    let marks: Vec<char> = day.chars().filter(|c| !c.is_ascii_digit()).collect();
    let is_numeric = matches!(marks.as_slice(), [a @ ('/' | '-' | '.'), b] if a == b);
    let read = |year: u16, month: u16, day: u16| Day::new(year, month, day).map(|day| day.iso(&clock));
    let readings = match (month(first), month(second)) {
        (Some(month), _) => [read(year(third, true)?, month, ordinal(second)?), None],
        (_, Some(month))
            if first.len() == 4 && small(third).is_some() && !first.ends_with(char::is_alphabetic) =>
        {
            [read(year(first, false)?, month, small(third)?), None]
        }
        (_, Some(month)) => [read(year(third, true)?, month, ordinal(first)?), None],
        _ if !is_numeric => return None,
        _ if first.len() == 4 => [read(year(first, false)?, small(second)?, small(third)?), None],
        _ => {
            // With dots, two digits at the end are more often a version.
            let (year, a, b) = (year(third, day.contains('/'))?, small(first)?, small(second)?);
            [read(year, a, b), read(year, b, a)]
        }
    };
    Some(match readings {
        [Some(a), Some(b)] if a != b => Date::Ambiguous(a, b),
        [Some(only), _] | [_, Some(only)] => Date::Plain(only),
        [None, None] => Date::Impossible,
    })
}

/// The text before any time of day, and that time as it follows an ISO date.
fn split_clock(text: &str) -> Option<(&str, String)> {
    let Some(colon) = text.find(':') else { return Some((text, String::new())) };
    let gap = text.get(..colon)?.rfind([' ', 'T'])?;
    let (hour, rest) = (small(text.get(gap + 1..colon)?)?, text.get(colon + 1..)?.to_ascii_uppercase());
    let (hour, rest) = match (rest.strip_suffix("AM"), rest.strip_suffix("PM")) {
        (Some(rest), _) if hour <= 12 => (hour % 12, rest.trim_end()),
        (_, Some(rest)) if hour <= 12 => (hour % 12 + 12, rest.trim_end()),
        _ => (hour, rest.as_str()),
    };
    let (minute, rest) = rest.split_at_checked(2)?;
    let (second, zone) =
        rest.strip_prefix(':').map_or(Some(("00", rest)), |rest| rest.split_at_checked(2))?;
    let is_zone = zone.bytes().all(|byte| byte.is_ascii_digit() || b".:+-Z".contains(&byte));
    let is_valid = hour < 24 && small(minute)? < 60 && small(second)? < 60 && is_zone;
    is_valid.then_some((text.get(..gap)?, format!("T{hour:02}:{minute}:{second}{zone}")))
}

fn month(word: &str) -> Option<u16> {
    let word = word.to_ascii_lowercase();
    (1..).zip(MONTHS).find(|(_, name)| word.len() >= 3 && name.starts_with(&word)).map(|(number, _)| number)
}

fn digits(part: &str) -> Option<u16> {
    part.bytes().all(|byte| byte.is_ascii_digit()).then(|| part.parse().ok())?
}

fn small(part: &str) -> Option<u16> {
    digits(part).filter(|_| part.len() <= 2)
}

fn ordinal(part: &str) -> Option<u16> {
    small(["st", "nd", "rd", "th"].into_iter().find_map(|ending| part.strip_suffix(ending)).unwrap_or(part))
}

/// Two digits stand for a year from 1930 to 2029, as they do in a spreadsheet.
fn year(part: &str, may_be_short: bool) -> Option<u16> {
    match (digits(part)?, part.len()) {
        (year @ 1600..2400, 4) | (year @ 9999, 4) => Some(year),
        (year, 2) if may_be_short => Some(year + if year < 30 { 2000 } else { 1900 }),
        _ => None,
    }
}

#[derive(Clone, Copy)]
struct Day(u16, u16, u16);

impl Day {
    fn new(year: u16, month: u16, day: u16) -> Option<Self> {
        let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let days = match month {
            2 => 28 + u16::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        (1..=days).contains(&day).then_some(Self(year, month, day))
    }

    fn iso(self, clock: &str) -> String {
        let Self(year, month, day) = self;
        format!("{year:04}-{month:02}-{day:02}{clock}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_in_their_usual_spellings() {
        for text in [
            "2024-3-25",
            "2024/03/25",
            "3/25/2024",
            "25.3.2024",
            "Mar 25, 2024",
            "25-Mar-24",
            "25th March 2024",
        ] {
            assert_eq!(date(text), Some(Date::Plain("2024-03-25".into())), "{text}");
        }
        assert_eq!(date("3/25/2024 1:05 PM"), Some(Date::Plain("2024-03-25T13:05:00".into())));
        assert_eq!(date("3/5/2024"), Some(Date::Ambiguous("2024-03-05".into(), "2024-05-03".into())));
        assert_eq!(date("2023-02-29"), Some(Date::Impossible));
    }

    #[test]
    fn versions_and_codes_are_no_dates() {
        for text in ["1.2.3", "1.10.12", "555-01-0100", "10:00:00", "2024-03", "1 2 2024", "12-34-56", "May"]
        {
            assert_eq!(date(text), None, "{text}");
        }
    }
}
