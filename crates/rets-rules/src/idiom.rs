//! How shared code speaks of this dialect's fields and values.

use tercet_rulefile::{idiom::Idiom, uses::PathStep};
use tercet_syntax::scan::single_quoted;

use crate::{
    listing::{PREVIOUS, STANDARD_FIELDS},
    vocabulary::{ESCAPABLE, RETS},
};

pub(crate) const IDIOM: Idiom = Idiom {
    namespace: RETS,
    literal: |text| Some(single_quoted(text, ESCAPABLE)),
    places: |path| vec![path.to_vec(), [&[PathStep::key(STANDARD_FIELDS)], path].concat()],
    previous: &[&[PREVIOUS], &[STANDARD_FIELDS, PREVIOUS]],
    unordered: "so this cannot be evaluated",
    quoted_number: "write a number without quotes, and convert a field that holds text with `INT(…)` or `FLOAT(…)`",
    text_as_number: "convert the text with `INT(…)` or `FLOAT(…)`, or the number with `CHAR(…)`",
    spelled_value: "declare its type with `--metadata`, or under `types` in the context",
};
