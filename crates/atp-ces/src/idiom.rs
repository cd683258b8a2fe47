//! How shared code speaks of this dialect's fields and values.

use tercet_rulefile::{idiom::Idiom, uses::PathStep};

use crate::{
    parser::is_name,
    vocabulary::{ATP, COLLECTION, PARTICIPANT, PARTICIPANT_KEYS},
};

pub(crate) const IDIOM: Idiom = Idiom {
    namespace: ATP,
    literal,
    places,
    previous: &[],
    unordered: "so this is always false",
    quoted_number: "write a number without quotes",
    text_as_number: "a number stands without quotes, and text within them",
    spelled_value: "send numbers without quotes, and dates as `2024-03-05`",
};

fn literal(text: &str) -> Option<String> {
    let is_enum = is_name(text) && !text.contains(|c: char| c.is_ascii_lowercase());
    if is_enum { Some(text.to_owned()) } else { (!text.contains('"')).then(|| format!("\"{text}\"")) }
}

/// Participants are in a list or stand alone, under either key.
fn places(path: &[PathStep]) -> Vec<Vec<PathStep>> {
    let Some(rest) = path.strip_prefix(&[COLLECTION, PARTICIPANT].map(PathStep::key)) else {
        return vec![path.to_vec()];
    };
    let mut places = Vec::new();
    for holder in PARTICIPANT_KEYS.map(|key| [COLLECTION, key].map(PathStep::key)) {
        places.push([&holder, &[PathStep::Item][..], rest].concat());
        places.push([&holder, rest].concat());
    }
    places
}
