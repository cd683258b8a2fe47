//! How people spell numbers, booleans and dates, beside the one way that rules read.

mod dates;

pub use dates::{Date, DateOrder, Iso, date, iso};

/// Whether it is the digits of an integer, in a way that JavaScript's `BigInt` takes.
pub fn is_integer(text: &str) -> bool {
    let text = text.trim();
    let (digits, radix) = match text.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (text.strip_prefix(['-', '+']).unwrap_or(text), 10),
    };
    !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix))
}

/// The boolean that the text spells: `true`, `yes`, `Y`, `1` or an opposite, in any letter case.
pub fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "y" | "1" => Some(true),
        "false" | "no" | "n" | "0" => Some(false),
        _ => None,
    }
}

/// The number that the text spells, such as `$1,250.50`, as JSON would. One with a leading zero is a code instead.
pub fn number(text: &str) -> Option<String> {
    number_with(text, '.', ',')
}

/// The same, for a `point` and a `separator` of thousands.
pub fn number_with(text: &str, point: char, separator: char) -> Option<String> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '$' | '€' | '£' | '¥');
    let text = text.trim_matches(is_padding);
    let (sign, unsigned) =
        text.strip_prefix('-').map_or(("", text), |rest| ("-", rest.trim_matches(is_padding)));
    let (whole, fraction) = unsigned.split_once(point).map_or((unsigned, None), |(a, b)| (a, Some(b)));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(separator);
    let first = groups.next().filter(|first| is_digits(first))?;
    let is_grouped = first.len() == whole.len()
        || first.len() <= 3 && groups.all(|group| group.len() == 3 && is_digits(group));
    if !is_grouped || !fraction.is_none_or(is_digits) || whole.len() > 1 && whole.starts_with('0') {
        return None;
    }
    let fraction = fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    Some(format!("{sign}{}{fraction}", whole.replace(separator, "")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_with_their_separators() {
        assert_eq!(number("-$1,250.50").as_deref(), Some("-1250.50"));
        assert_eq!(number_with("1.250,5 €", ',', '.').as_deref(), Some("1250.5"));
        for text in ["02134", "1,25", "1250,000", "1.", "", "1.2.3"] {
            assert_eq!(number(text), None, "{text}");
        }
    }
}
