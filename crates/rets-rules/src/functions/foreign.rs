//! The functions of SQL and of spreadsheets, and what stands for them here.

use tercet_rulefile::signature::Foreign::{self, Advice, Call, Name};

pub(crate) const FOREIGN: &[(&str, Foreign)] = &[
    ("TODAY CURDATE CURRENT_DATE", Call(".TODAY.")),
    ("NOW GETDATE SYSDATE CURRENT_TIMESTAMP", Call(".NOW.")),
    ("TRUE", Call(".TRUE.")),
    ("FALSE", Call(".FALSE.")),
    ("NOT", Name(".NOT. ")),
    ("LEN CHAR_LENGTH", Name("STRLEN")),
    ("COUNT COUNTA SIZE", Name("LENGTH")),
    ("IF", Name("IFF")),
    ("UCASE TOUPPER", Name("UPPER")),
    ("LCASE TOLOWER", Name("LOWER")),
    ("VALUE", Name("FLOAT")),
    ("REGEXMATCH REGEXP_LIKE", Name("MATCH")),
    ("LAST", Name("getOldValue")),
    (
        "MID SUBSTRING LEFT RIGHT",
        Advice("write `SUBSTR(text, start, length)`; in `rcp19`, the third argument is an end"),
    ),
    ("ISBLANK ISNULL ISEMPTY", Advice("write `Field = .EMPTY.`")),
    ("COALESCE IFNULL NVL", Advice("write `IFF(Field = .EMPTY., other, Field)`")),
    ("AND", Advice("join conditions with the operator `.AND.`")),
    ("OR", Advice("join conditions with the operator `.OR.`")),
    ("CONCAT CONCATENATE", Advice("join text with the operator `||`")),
    ("MOD", Advice("write `a .MOD. b`")),
    ("DAYS DATEDIF DATEDIFF", Advice("`later - earlier` gives the days between two dates")),
    ("DATEADD", Advice("`date + 30` gives the date 30 days on")),
    ("CONTAINS FIND SEARCH INSTR", Advice("write `text .CONTAINS. part`")),
];
