//! Numbers beside and between constants.

use tercet_rulefile::logic::Value;

/// The integer that a number or a bigint is.
pub(super) fn whole(value: &Value) -> Option<i128> {
    match value {
        Value::Int(int) => Some((*int).into()),
        Value::BigInt(digits) => digits.parse().ok(),
        other => other
            .as_float()
            .filter(|float| float.fract() == 0.0 && float.abs() < 1e36)
            .map(|float| float as i128),
    }
}

pub(super) fn of_whole(whole: i128) -> Value {
    i64::try_from(whole).map_or_else(|_| Value::BigInt(whole.to_string().into()), Value::Int)
}

/// In each gap between the numbers among `anchors`, `spare` integers from either end; and fractions where those run out.
pub(super) fn around(anchors: &[Value], spare: usize, is_wide: bool) -> Vec<Value> {
    let mut numbers: Vec<(f64, &Value)> =
        anchors.iter().filter_map(|anchor| Some((anchor.as_float()?, anchor))).collect();
    numbers.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let (mut values, mut fractions) = (Vec::new(), Vec::new());
    for distance in 1..=spare as i128 {
        for &(float, anchor) in &numbers {
            let [floor, ceiling] =
                [float.floor(), float.ceil()].map(|near| whole(anchor).or(whole(&Value::float(near))));
            values.extend(
                [
                    floor.and_then(|floor| floor.checked_add(distance)),
                    ceiling.and_then(|ceiling| ceiling.checked_sub(distance)),
                ]
                .into_iter()
                .flatten()
                .map(of_whole),
            );
            if float.abs() > 4e15 {
                values.extend(
                    [f64::next_up, f64::next_down]
                        .map(|next| Value::float((0..distance).fold(float, |at, _| next(at)))),
                );
            }
        }
    }
    for &[(lower, _), (higher, _)] in numbers.array_windows() {
        let is_tight = higher - lower <= spare as f64;
        if is_tight || is_wide {
            between(lower, higher.min(lower.floor() + 1.0), spare, &mut fractions);
        }
        if is_tight && is_wide {
            let integers = (1..=spare)
                .map(|distance| lower.floor() + distance as f64)
                .filter(|&integer| integer < higher);
            integers.for_each(|integer| {
                between(integer, higher.min(integer + 1.0), spare.min(3), &mut fractions)
            });
        }
    }
    if let Some((&(lowest, _), &(highest, _))) = numbers.first().zip(numbers.last()) {
        values.extend([highest.abs() * 2.0, highest.abs() * 10.0, (lowest / 2.0).floor()].map(Value::float));
        fractions.extend([highest + 0.5, lowest - 0.5].map(Value::float).into_iter().filter(|_| is_wide));
    }
    values.extend(fractions);
    values
}

/// Evenly spaced numbers, each with as few digits as keep it apart from the others.
fn between(lower: f64, higher: f64, count: usize, values: &mut Vec<Value>) {
    let step = (higher - lower) / (count + 1) as f64;
    for exact in (1..=count).map(|index| lower + step * index as f64) {
        let mut rounded = (0..17).filter_map(|digits| format!("{exact:.digits$}").parse::<f64>().ok());
        values.push(Value::float(
            rounded.find(|rounded| (rounded - exact).abs() < step / 2.0).unwrap_or(exact),
        ));
    }
}
