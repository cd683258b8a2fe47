//! What must hold for any input. Each function panics if it does not.
//!
//! The seeded property tests and the fuzz targets call the same functions.

mod expression;
mod files;
mod proofs;
mod records;
mod tables;

pub use expression::{expression, expression_and_record};
pub use files::file;
pub use proofs::{Answers, proofs_hold};
pub use records::{feed, reader_agrees, split};
pub use tables::{sheet, table, text_row, workbook};

use tercet_core::{Diagnostic, text::is_unprintable};

/// A diagnostic points at whole characters of its text, and is safe to print.
fn assert_sound(diagnostic: &Diagnostic, text: &str) {
    let edits = diagnostic.fix().into_iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
    for span in diagnostic.labels().iter().map(|label| label.span).chain(edits) {
        assert!(text.get(span.range()).is_some(), "{diagnostic:?} points outside {text:?}");
    }
    assert!(
        !format!("{diagnostic} {}", diagnostic.help().unwrap_or_default()).contains(is_unprintable),
        "{diagnostic:?}"
    );
}
