//! The functions that choose a branch, or reach into the listing and the context.

use super::{Form, Function};

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::form("IFF", &["test", "then", "otherwise"], Form::If)
            .described("One of two values, by a boolean. Only that one is evaluated.", "IFF(Beds > 2, 'family', 'starter') = 'family'"),
        Function::form("IIF", &["test", "then", "otherwise"], Form::If)
            .described("RCP-19's name for `IFF`.", "IIF(Garage = .EMPTY., 0, Garage) = 0")
            .of_rcp19(),
        Function::form("getOldValue", &["field"], Form::OldValue)
            .described("The field in the previous listing; EMPTY if there is none.", "getOldValue(Status) = 'Pending'"),
        Function::form("customField", &["group", "name"], Form::Custom)
            .described("A field of the listing's `CustomFields`. A repeated name gives a list.", "customField('Lot', 'Acres') = 0.25"),
        Function::form("PICKLIST", &["field", "related?"], Form::Picklist).described(
            "The field's values in the context: all, or those for the listing's value of a related field.",
            "PICKLIST(PostalCode, City) = ('55802', '55803')",
        ),
        Function::form("LOOKUP", &["field"], Form::Lookup)
            .described("The field's values, as `SET_PICKLIST` and `RESTRICT_PICKLIST` have left them so far.", "City .IN. LOOKUP(City)"),
        Function::form("TYPE", &["value"], Form::Type).described(
            "A field's declared type, or else the value's: CHAR, INT, FLOAT, BOOLEAN, DATE, TIME, TIMESTAMP or PICKLIST. EMPTY for EMPTY.",
            "TYPE(ListDate) = 'DATE'",
        ),
    ]
}
