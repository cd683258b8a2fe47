//! The parts of a date, as it is written: no timestamp but `.NOW.` is moved into another zone first.

use jiff::civil::Date;
use tercet_rulefile::types::Type;

use super::{DATED, Function};
use crate::Value;

pub(super) fn table() -> Vec<Function> {
    vec![
        part("YEAR", Date::year).described("The year of a date or a timestamp.", "YEAR(ListDate) = 2024"),
        part("MONTH", |date| date.month().into()).described("The month, from 1.", "MONTH(ListDate) = 3"),
        part("DAY", |date| date.day().into()).described("The day of the month.", "DAY(ListDate) = 5"),
        part("WEEKDAY", |date| date.weekday().to_sunday_one_offset().into())
            .described("The day of the week. Sunday is 1.", "WEEKDAY(ListDate) = 3"),
    ]
}

fn part(name: &str, of: fn(Date) -> i16) -> Function {
    Function::new(name, &["date"], move |call| {
        let date = call.argument(0).as_time().and_then(|time| time.day(&call.context().zone));
        date.map(|date| Value::Int(of(date).into()))
            .ok_or_else(|| call.wrong_type(0, "a date or a timestamp"))
    })
    .with_types(&[DATED], Type::INT)
    .of_rcp19()
}
