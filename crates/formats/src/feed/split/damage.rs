//! Going on after a broken record.

use tercet_rulefile::{codes::FileCode, document::FILE};

use super::{Inside, Splitter};
use crate::feed::{Batch, resume};

impl Splitter<'_> {
    pub(super) fn next_on_the_line(&mut self, array: Inside) -> Option<usize> {
        if !array.is_crowded {
            return None;
        }
        self.buffer.line_length(resume::WINDOW);
        let held = self.buffer.held();
        resume::next_record(held.get(..resume::WINDOW).unwrap_or(held), array.depth)
    }

    /// After a broken record, skips to the next line that opens one no further right. Gives the bytes skipped.
    pub(super) fn find_next_record(&mut self, in_array: bool, fault: usize, batch: &mut Batch) -> usize {
        let (line, column) = (self.buffer.line, self.buffer.column);
        let mut skipped = self.buffer.skip_line();
        while self.buffer.byte(0).is_some() {
            let mut past = |mut offset: usize, passed: &[u8]| {
                while offset < 4096 && self.buffer.byte(offset).is_some_and(|byte| passed.contains(&byte)) {
                    offset += 1;
                }
                (offset, self.buffer.byte(offset))
            };
            let (indent, first) = past(0, b" \t");
            let (opening, opener) = past(indent, b"}, ");
            let ends_array = in_array && first == Some(b']') && indent < column.max(1);
            if ends_array || opener == Some(b'{') && indent <= column {
                self.buffer.consume(if ends_array { indent } else { opening });
                return skipped;
            }
            skipped += self.buffer.skip_line();
        }
        if in_array && skipped > fault + 2 {
            let lost = format!(
                "nothing after the broken record on line {line} can be told apart from it, so the rest is not judged"
            );
            batch.problems.push(FILE.error(FileCode::InvalidJson, lost));
        }
        skipped
    }
}
