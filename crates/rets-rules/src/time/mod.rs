//! Dates, times of day and timestamps, and arithmetic on them.

pub(crate) mod spelling;

use std::cmp::Ordering;

use jiff::{
    SignedDuration, Timestamp,
    civil::{self, Date, DateTime},
    tz::{AmbiguousOffset, TimeZone},
};

/// A DATE, a TIME of day or a TIMESTAMP. `Display` gives its spelling in JSON.
#[derive(Clone, Copy, Debug)]
pub struct Time(pub(crate) Moment);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Moment {
    Date(Date),
    Clock(Clock),
    Stamp(Date, Clock),
}

/// A time of day, with enough of its spelling to write it again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    time: civil::Time,
    /// None if even the seconds are left out.
    fraction_digits: Option<u8>,
    offset: Offset,
    /// Whether it comes from `.NOW.`, whose day is the one in the context's zone.
    is_from_now: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Offset {
    /// The context's zone applies.
    Absent,
    Zulu,
    /// UTC, in the spelling of RFC 1123.
    Gmt,
    East(u16),
    West(u16),
}

impl Offset {
    fn minutes(self) -> Option<i32> {
        match self {
            Self::Absent => None,
            Self::Zulu | Self::Gmt => Some(0),
            Self::East(minutes) => Some(minutes.into()),
            Self::West(minutes) => Some(-i32::from(minutes)),
        }
    }

    fn from_minutes(minutes: i32) -> Option<Self> {
        let size = u16::try_from(minutes.unsigned_abs()).ok()?;
        Some(match minutes.cmp(&0) {
            Ordering::Equal => Self::Zulu,
            Ordering::Greater => Self::East(size),
            Ordering::Less => Self::West(size),
        })
    }
}

/// The context's zone and clock. The system's are looked up only if they are needed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Zone {
    pub(crate) zone: Option<TimeZone>,
    pub(crate) now: Option<Time>,
}

const EPOCH: DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);
const DAY_MILLISECONDS: f64 = 86_400_000.0;

impl Zone {
    fn with<T>(&self, look_up: impl FnOnce(&TimeZone) -> T) -> T {
        match &self.zone {
            Some(zone) => look_up(zone),
            None => look_up(&TimeZone::system()),
        }
    }

    /// The offset in seconds of a wall-clock time. In a gap or a fold it is the one before the change.
    fn offset_of(&self, local: DateTime) -> i32 {
        let (AmbiguousOffset::Unambiguous { offset }
        | AmbiguousOffset::Gap { before: offset, .. }
        | AmbiguousOffset::Fold { before: offset, .. }) =
            self.with(|zone| zone.to_ambiguous_timestamp(local).offset());
        offset.seconds()
    }

    pub(crate) fn now(&self) -> Option<Time> {
        let clock = || Time::computed(SignedDuration::from_millis(Timestamp::now().as_millisecond()), 0);
        self.now.or_else(clock).map(|now| now.marked(true))
    }

    /// The date here at the instant of `time`.
    pub(crate) fn date_of(&self, time: Time) -> Option<Time> {
        Some(Time(Moment::Date(self.local(time)?.date())))
    }

    /// The wall-clock time here at the instant of `time`.
    pub(crate) fn local(&self, time: Time) -> Option<DateTime> {
        let instant = Timestamp::from_duration(time.instant(self)?.0).ok()?;
        Some(self.with(|zone| zone.to_datetime(instant)))
    }
}

impl Time {
    pub(crate) fn type_name(self) -> &'static str {
        match self.0 {
            Moment::Date(_) => "DATE",
            Moment::Clock(_) => "TIME",
            Moment::Stamp(..) => "TIMESTAMP",
        }
    }

    /// The date as it is written.
    pub(crate) fn date(self) -> Option<Date> {
        match self.0 {
            Moment::Date(date) | Moment::Stamp(date, _) => Some(date),
            Moment::Clock(_) => None,
        }
    }

    /// The date as it is written; or, for what comes from `.NOW.`, the one in the zone.
    pub(crate) fn day(self, zone: &Zone) -> Option<Date> {
        if self.is_from_now() { zone.local(self).map(DateTime::date) } else { self.date() }
    }

    pub(crate) fn is_from_now(self) -> bool {
        matches!(self.0, Moment::Stamp(_, clock) if clock.is_from_now)
    }

    pub(crate) fn marked(self, is_from_now: bool) -> Self {
        match self.0 {
            Moment::Stamp(date, clock) => Self(Moment::Stamp(date, Clock { is_from_now, ..clock })),
            _ => self,
        }
    }

    /// The time since the epoch, and the offset in seconds. A date stands for its midnight.
    fn instant(self, zone: &Zone) -> Option<(SignedDuration, i32)> {
        let (local, minutes) = match self.0 {
            Moment::Date(date) => (date.to_datetime(civil::Time::midnight()), None),
            Moment::Stamp(date, clock) => (date.to_datetime(clock.time), clock.offset.minutes()),
            Moment::Clock(_) => return None,
        };
        let offset = minutes.map_or_else(|| zone.offset_of(local), |minutes| minutes * 60);
        Some((local.duration_since(EPOCH) - SignedDuration::from_secs(offset.into()), offset))
    }

    /// The timestamp at an instant, to the millisecond.
    fn computed(instant: SignedDuration, offset_minutes: i32) -> Option<Self> {
        let instant =
            SignedDuration::from_millis(i64::try_from(instant.as_nanos().div_euclid(1_000_000)).ok()?);
        let local =
            EPOCH.checked_add(instant.checked_add(SignedDuration::from_mins(offset_minutes.into()))?).ok()?;
        let clock = Clock {
            time: local.time(),
            fraction_digits: Some(3),
            offset: Offset::from_minutes(offset_minutes)?,
            is_from_now: false,
        };
        (local.year() >= 0).then_some(Self(Moment::Stamp(local.date(), clock)))
    }

    /// The order of two times. A time of day has none against a date or a timestamp.
    #[inline]
    pub(crate) fn order(self, other: Self, zone: &Zone) -> Option<Ordering> {
        match (self.0, other.0) {
            (Moment::Date(a), Moment::Date(b)) => Some(a.cmp(&b)),
            (Moment::Clock(a), Moment::Clock(b)) if a.offset == b.offset => Some(a.time.cmp(&b.time)),
            (Moment::Clock(a), Moment::Clock(b)) => {
                let today = zone.local(zone.now()?)?.date();
                Self(Moment::Stamp(today, a)).order(Self(Moment::Stamp(today, b)), zone)
            }
            _ => Some(self.instant(zone)?.0.cmp(&other.instant(zone)?.0)),
        }
    }

    /// Its place in the order of dates and timestamps, or in that of times of day with the same offset.
    pub(crate) fn nanoseconds(self, zone: &Zone) -> Option<i128> {
        let Moment::Clock(clock) = self.0 else { return Some(self.instant(zone)?.0.as_nanos()) };
        let offset = SignedDuration::from_mins(clock.offset.minutes().unwrap_or(0).into());
        Some((clock.time.duration_since(civil::Time::midnight()) - offset).as_nanos())
    }

    /// A number that equal times share.
    pub(crate) fn fingerprint(self, zone: &Zone) -> i64 {
        match self.0 {
            Moment::Clock(clock) => clock.time.second().into(),
            _ => self.instant(zone).map_or(0, |(instant, _)| instant.as_secs()),
        }
    }

    /// This time, some days later. None for a time of day, and outside the years 0 to 9999.
    #[inline]
    pub(crate) fn plus_days(self, days: f64, zone: &Zone) -> Option<Self> {
        if days.abs() > 4e6 {
            return None;
        }
        if let Moment::Date(date) = self.0 {
            let later = date.checked_add(SignedDuration::from_hours(days as i64 * 24)).ok()?;
            return (later.year() >= 0).then_some(Self(Moment::Date(later)));
        }
        let (instant, offset) = self.instant(zone)?;
        Self::computed(
            instant + SignedDuration::from_millis((days * DAY_MILLISECONDS).round() as i64),
            offset / 60,
        )
        .map(|later| later.marked(self.is_from_now()))
    }

    /// The days since `earlier`, and whether they are whole because both are dates.
    #[inline]
    pub(crate) fn days_since(self, earlier: Self, zone: &Zone) -> Option<(f64, bool)> {
        if let (Moment::Date(date), Moment::Date(earlier)) = (self.0, earlier.0) {
            return Some(((date.duration_since(earlier).as_hours() / 24) as f64, true));
        }
        Some(((self.instant(zone)?.0 - earlier.instant(zone)?.0).as_secs_f64() / 86_400.0, false))
    }
}
