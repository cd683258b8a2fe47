//! From a program and a booking to a verdict.

use std::{cmp::Ordering, ops::ControlFlow};

use tercet_core::{Budget, Diagnostic, Limits, Record, Trace, Tracer, View, compare::int_with_float};

use crate::{
    ATP, Program,
    ast::Comparison,
    compile::{Op, PARTICIPANT_KEYS, PREFIXES, Path, Reads, Start, Test},
};

/// A trace follows at most this many participants.
const TRACED: usize = 16;

impl Program {
    /// Whether one participant satisfies the whole condition.
    ///
    /// Absent fields and mixed types are never errors. It fails only past the limit on steps.
    pub fn evaluate(&self, booking: &dyn Record) -> Result<bool, Diagnostic> {
        Evaluator::<false>::new(booking, self.reads, &self.limits).any(self)
    }

    /// The same verdict, with the comparisons that decided it and for which participant.
    pub fn explain(&self, booking: &dyn Record) -> Result<(bool, Trace), Diagnostic> {
        let mut evaluator = Evaluator::<true>::new(booking, self.reads, &self.limits);
        Ok((evaluator.any(self)?, evaluator.tracer.finish()))
    }
}

pub(crate) struct Evaluator<'a, const EXPLAIN: bool> {
    prefixes: [View<'a>; 3],
    /// An array of participants, or one object.
    participants: View<'a>,
    participant: View<'a>,
    budget: Budget<'a>,
    pub(crate) tracer: Tracer<EXPLAIN>,
}

impl<'a, const EXPLAIN: bool> Evaluator<'a, EXPLAIN> {
    #[inline]
    pub(crate) fn new(booking: &'a dyn Record, reads: Reads, limits: &'a Limits) -> Self {
        let mut prefixes = [View::Null; 3];
        for ((view, name), read) in prefixes.iter_mut().zip(PREFIXES).zip(reads.prefixes) {
            if read || reads.participant && name == "collection" {
                *view = booking.field(name).unwrap_or(View::Null);
            }
        }
        let [collection, ..] = prefixes;
        let holders = PARTICIPANT_KEYS.into_iter().filter(|_| reads.participant);
        let participants =
            holders.filter_map(|key| collection.get(key)).find(|view| !matches!(view, View::Null));
        Self {
            prefixes,
            participants: participants.unwrap_or(View::Null),
            participant: View::Null,
            budget: Budget::new(ATP, limits),
            tracer: Tracer::default(),
        }
    }

    #[inline]
    fn any(&mut self, program: &Program) -> Result<bool, Diagnostic> {
        self.each(program, |_| ControlFlow::Break(()))
    }

    /// The indexes of the participants who satisfy the condition, or none if it does not hold.
    pub(crate) fn satisfying(&mut self, program: &Program) -> Result<Option<Vec<usize>>, Diagnostic> {
        self.budget.renew();
        let mut indexes = Vec::new();
        let holds = self.each(program, |index| {
            indexes.push(index);
            ControlFlow::Continue(())
        })?;
        if holds && !program.reads.participant {
            indexes.extend(0..self.head_count());
        }
        Ok(holds.then_some(indexes))
    }

    fn head_count(&self) -> usize {
        match self.participants {
            View::Array(array) => array.count(),
            View::Object(_) => 1,
            _ => 0,
        }
    }

    /// Tries the condition on each participant, and tells `satisfied` of those for whom it holds.
    #[inline]
    fn each(
        &mut self,
        program: &Program,
        mut satisfied: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<bool, Diagnostic> {
        let count = if program.reads.participant { self.head_count() } else { 0 };
        if count == 0 {
            self.participant = View::Null;
            return self.holds(&program.root);
        }
        let mut matches = 0;
        for index in 0..count {
            self.participant = match self.participants {
                View::Array(array) => array.item(index).unwrap_or(View::Null),
                only => only,
            };
            self.budget.spend(1, program.span)?;
            let mark = self.tracer.mark();
            let holds = self.holds(&program.root)?;
            self.tracer.scope(mark, || format!("participant {index}"));
            // Those who fail explain the verdict only as long as no one has passed.
            match (holds, matches) {
                (true, 0) => self.tracer.forget(0, mark),
                (true, ..TRACED) => {}
                (false, 0) if index < TRACED => {}
                _ => self.tracer.forget(mark, self.tracer.mark()),
            }
            matches += usize::from(holds);
            if holds && satisfied(index).is_break() {
                break;
            }
        }
        Ok(matches > 0)
    }

    fn holds(&mut self, op: &Op) -> Result<bool, Diagnostic> {
        match op {
            Op::Junction { stop_at, operands } => {
                let start = self.tracer.mark();
                for operand in operands {
                    let mark = self.tracer.mark();
                    if self.holds(operand)? == *stop_at {
                        self.tracer.forget(start, mark);
                        return Ok(*stop_at);
                    }
                }
                Ok(!stop_at)
            }
            Op::Not(operand) => Ok(!self.holds(operand)?),
            Op::Test { span, field, test } => {
                let value = self.read(field);
                let length = value.as_str().map_or(0, str::len);
                let (holds, comparisons) = match test {
                    Test::Constant(op, constant) => (compare(*op, value, constant.view()), 1),
                    Test::Field(op, other) => (compare(*op, value, self.read(other)), 1),
                    Test::In(items) => {
                        (items.iter().any(|item| compare(Comparison::Eq, value, item.view())), items.len())
                    }
                };
                self.budget.spend(comparisons + field.keys.len() + length / Budget::BYTES_PER_STEP, *span)?;
                self.tracer.note(*span, || Some(holds.into()));
                Ok(holds)
            }
        }
    }

    #[inline]
    fn read(&mut self, path: &Path) -> View<'a> {
        let start = match path.start {
            Start::Prefix(index) => self.prefixes.get(index).copied(),
            Start::Participant => Some(self.participant),
            Start::Unknown => None,
        };
        let value = start.and_then(|start| path.keys.iter().try_fold(start, |view, key| view.get(key)));
        self.tracer.note(path.span, || value.map(View::abridged));
        value.unwrap_or(View::Null)
    }
}

#[inline]
fn compare(op: Comparison, left: View<'_>, right: View<'_>) -> bool {
    let order = match (left, right) {
        (View::Null, _) | (_, View::Null) => return false,
        (View::Bool(a), View::Bool(b)) => return op.holds_unordered(a == b),
        (View::Text(a), View::Text(b)) if !op.is_ordering() => return op.holds_unordered(a == b),
        (View::Text(a), View::Text(b)) => Some(a.cmp(b)),
        (View::Int(a), View::Int(b)) => Some(a.cmp(&b)),
        (View::Int(a), View::Float(b)) => int_with_float(a, b),
        (View::Float(a), View::Int(b)) => int_with_float(b, a).map(Ordering::reverse),
        (View::Float(a), View::Float(b)) => a.partial_cmp(&b),
        _ => None,
    };
    order.map_or(op == Comparison::Ne, |order| op.holds(order))
}
