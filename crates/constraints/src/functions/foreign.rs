//! Functions that authors expect, and what stands for them here.

use tercet_rulefile::signature::Foreign::{self, Advice, Call, Name};

pub(crate) const FOREIGN: &[(&str, Foreign)] = &[
    ("not", Name("!")),
    ("length size count", Name("len")),
    ("sum", Name("bigint_sum")),
    ("bigint_ge", Name("bigint_gte")),
    ("getdate current_timestamp", Call("now()")),
    ("today curdate", Advice("there is only `now()`, which has a time of day too")),
    ("bigint_lt", Advice("swap the arguments: `bigint_gt(b, a)`")),
    ("bigint_lte bigint_le", Advice("swap the arguments: `bigint_gte(b, a)`")),
    ("bigint_ne bigint_neq", Advice("write `!bigint_eq(a, b)`")),
    (
        "bigint_mul bigint_div bigint_mod bigint_abs bigint_neg bigint_min bigint_max",
        Advice("integers can only be added, subtracted and compared"),
    ),
    ("is_null isnull isblank", Advice("write `field == null`")),
    ("unchanged", Advice("write `!changed(path)`")),
];
