//! Reading and writing times. Shape comes first, so that `2024-02-30` is an error and not a subtraction.

use std::fmt;

use jiff::civil::{self, Date, Weekday};
use tercet_syntax::{
    scan::{fits, number_in},
    text::Slice,
};

use super::{Clock, Moment, Offset, Time};

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const RFC_1123: &str = "___, 00 ___ 0000 00:00:00 GMT";

/// The length of the ISO date or timestamp at the start of the text, real or not.
#[inline]
pub(crate) fn iso_length(text: &str) -> Option<usize> {
    if !fits(text, "0000-00-00") {
        return None;
    }
    let clock = text.slice(10..).strip_prefix('T').and_then(stamp_clock_length);
    Some(10 + clock.map_or(0, |length| length + 1))
}

/// The same for a timestamp in the form of RFC 1123.
#[inline]
pub(crate) fn rfc_1123_length(text: &str) -> Option<usize> {
    (text.as_bytes().get(3) == Some(&b',') && fits(text, RFC_1123)).then_some(RFC_1123.len())
}

/// The length of the time of day at the start of the text, real or not.
#[inline]
pub(crate) fn clock_length(text: &str) -> Option<usize> {
    fits(text, "00:00:00").then(|| stamp_clock_length(text))?
}

/// The same in a timestamp, where OData lets the seconds be left out.
fn stamp_clock_length(text: &str) -> Option<usize> {
    let end = match fits(text, "00:00:00") {
        true => 8 + fraction(text).map_or(0, |digits| digits.len() + 1),
        false => fits(text, "00:00").then_some(5)?,
    };
    let zone = text.get(end..)?;
    Some(
        end + if zone.starts_with('Z') {
            1
        } else {
            6 * usize::from(fits(zone, "+00:00") || fits(zone, "-00:00"))
        },
    )
}

/// The digits after the seconds of a time of day.
fn fraction(clock: &str) -> Option<&str> {
    let after = clock.get(8..)?.strip_prefix('.')?;
    after.get(..after.bytes().take_while(u8::is_ascii_digit).count()).filter(|digits| !digits.is_empty())
}

impl Time {
    /// The time that the text spells: `2024-01-31`, `10:00:00` or `2024-01-31T10:00:00`, the last two
    /// with an optional fraction and an optional `Z` or offset. A timestamp may lack its seconds.
    #[inline]
    pub fn from_iso(text: &str) -> Option<Self> {
        if !fits(text, "0000-00-00") {
            return fits(text, "00:00:")
                .then(|| clock(text))
                .flatten()
                .map(|clock| Self(Moment::Clock(clock)));
        }
        let date = Date::new(number_in(text, 0..4)?, number_in(text, 5..7)?, number_in(text, 8..10)?).ok()?;
        match text.get(10..)? {
            "" => Some(Self(Moment::Date(date))),
            rest => Some(Self(Moment::Stamp(date, clock(rest.strip_prefix('T')?)?))),
        }
    }

    /// The time that a literal spells, which may also be in the form of RFC 1123.
    pub(crate) fn from_literal(text: &str) -> Option<Self> {
        if !(text.len() == RFC_1123.len() && fits(text, RFC_1123)) {
            return Self::from_iso(text);
        }
        let month = (1..).zip(MONTHS).find(|&(_, name)| text.get(8..11) == Some(name))?.0;
        let date = Date::new(number_in(text, 12..16)?, month, number_in(text, 5..7)?).ok()?;
        let clock = Clock { offset: Offset::Gmt, ..clock(text.get(17..25)?)? };
        text.starts_with(weekday_name(date)).then_some(Self(Moment::Stamp(date, clock)))
    }

    /// The same time, spelled in ISO form.
    pub(crate) fn in_iso(self) -> Self {
        match self.0 {
            Moment::Stamp(date, clock) if clock.offset == Offset::Gmt => {
                Self(Moment::Stamp(date, Clock { offset: Offset::Zulu, ..clock }))
            }
            _ => self,
        }
    }
}

fn clock(text: &str) -> Option<Clock> {
    stamp_clock_length(text).filter(|&length| length == text.len())?;
    let has_seconds = fits(text, "00:00:00");
    let written = fraction(text).unwrap_or("");
    let seconds = if has_seconds { number_in(text, 6..8)? } else { 0 };
    let kept = written.len().min(9);
    let nanoseconds = number_in::<i32>(written, 0..kept)? * 10_i32.pow(9 - kept as u32);
    let time = civil::Time::new(number_in(text, 0..2)?, number_in(text, 3..5)?, seconds, nanoseconds).ok()?;
    let zone = text
        .get(if has_seconds { 8 } else { 5 }..)?
        .trim_start_matches(|c: char| c == '.' || c.is_ascii_digit());
    let minutes = || {
        let (hours, minutes): (u16, u16) = (number_in(zone, 1..3)?, number_in(zone, 4..6)?);
        (hours < 24 && minutes < 60).then_some(hours * 60 + minutes)
    };
    let offset = match zone.as_bytes().first() {
        None => Offset::Absent,
        Some(b'+') => Offset::East(minutes()?),
        Some(b'-') => Offset::West(minutes()?),
        Some(_) => Offset::Zulu,
    };
    Some(Clock { time, fraction_digits: has_seconds.then_some(kept as u8), offset, is_from_now: false })
}

fn weekday_name(date: Date) -> &'static str {
    match date.weekday() {
        Weekday::Sunday => "Sun",
        Weekday::Monday => "Mon",
        Weekday::Tuesday => "Tue",
        Weekday::Wednesday => "Wed",
        Weekday::Thursday => "Thu",
        Weekday::Friday => "Fri",
        Weekday::Saturday => "Sat",
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Moment::Date(date) => write!(f, "{date}"),
            Moment::Clock(clock) => write!(f, "{clock}"),
            Moment::Stamp(date, clock) if clock.offset == Offset::Gmt => {
                let month = MONTHS.get(date.month() as usize - 1).unwrap_or(&"");
                write!(f, "{}, {:02} {month} {:04} {clock}", weekday_name(date), date.day(), date.year())
            }
            Moment::Stamp(date, clock) => write!(f, "{date}T{clock}"),
        }
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fraction_digits {
            Some(digits) => write!(f, "{:.*}", usize::from(digits), self.time)?,
            None => write!(f, "{:02}:{:02}", self.time.hour(), self.time.minute())?,
        }
        match self.offset {
            Offset::Absent => Ok(()),
            Offset::Zulu => f.write_str("Z"),
            Offset::Gmt => f.write_str(" GMT"),
            Offset::East(minutes) => write!(f, "+{:02}:{:02}", minutes / 60, minutes % 60),
            Offset::West(minutes) => write!(f, "-{:02}:{:02}", minutes / 60, minutes % 60),
        }
    }
}
