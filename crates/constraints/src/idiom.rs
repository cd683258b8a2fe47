//! How shared code speaks of this dialect's fields and values.

use tercet_rulefile::idiom::Idiom;
use tercet_syntax::scan::single_quoted;

use crate::vocabulary::{CONSTRAINTS, ESCAPABLE, PREVIOUS};

pub(crate) const IDIOM: Idiom = Idiom {
    namespace: CONSTRAINTS,
    literal: |text| Some(single_quoted(text, ESCAPABLE)),
    places: |path| vec![path.to_vec()],
    previous: &[&[PREVIOUS]],
    unordered: "so this is always false",
    quoted_number: "compare amounts with `bigint_gt` or `bigint_gte`, and numbers without quotes",
    text_as_number: "compare a string of digits with a number by `bigint_gt`, `bigint_gte` or `bigint_eq`",
    spelled_value: "compare amounts with `bigint_gt` or `bigint_gte`, and times in ISO form with `is_before`",
};
