//! From a program and a booking to a verdict.

use std::ops::ControlFlow;

use tercet_core::{Budget, Diagnostic, Record, Trace, Tracer, View};

use crate::{
    Program,
    ast::Comparison,
    compile::{Check, Path, Reads, Test},
    resolve::Start,
    semantics::compare,
    vocabulary::{ATP, PARTICIPANT_KEYS, PREFIXES},
};

/// A trace follows at most this many participants.
const TRACED: usize = 16;

impl Program {
    /// Whether one participant satisfies the whole condition.
    ///
    /// Absent fields and mixed types are never errors. It fails only past the limit on steps.
    pub fn evaluate(&self, booking: &impl Record) -> Result<bool, Diagnostic> {
        Evaluator::<_, false>::of_booking(booking, self.reads)
            .any(self)
            .map_err(|error| self.source.attach(error))
    }

    /// The same verdict, with the comparisons that decided it and for which participant.
    pub fn explain(&self, booking: &impl Record) -> Result<(bool, Trace), Diagnostic> {
        let evaluator = Evaluator::<_, true>::of_booking(booking, self.reads);
        Ok((evaluator.any(self).map_err(|error| self.source.attach(error))?, evaluator.tracer.finish()))
    }
}

pub(crate) struct Evaluator<'a, R, const EXPLAIN: bool> {
    prefixes: [Option<&'a R>; 3],
    participants: &'a [R],
    pub(crate) tracer: Tracer<EXPLAIN>,
}

impl<'a, R: Record, const EXPLAIN: bool> Evaluator<'a, R, EXPLAIN> {
    #[inline(always)]
    pub(crate) fn of_booking(booking: &'a R, reads: Reads) -> Self {
        let part = |name: &str, is_read: bool| if is_read { booking.member(name) } else { None };
        let ([collection, configuration, capability], [first, second, third]) = (PREFIXES, reads.prefixes);
        Self::new(
            [
                part(collection, first || reads.participant),
                part(configuration, second),
                part(capability, third),
            ],
            reads,
        )
    }

    #[inline(always)]
    pub(crate) fn new(prefixes: [Option<&'a R>; 3], reads: Reads) -> Self {
        let collection = prefixes[0].filter(|_| reads.participant);
        let holder =
            |key: &str| collection?.member(key).filter(|holder| !matches!(holder.view(), View::Null));
        let participants = match holder(PARTICIPANT_KEYS[0]).or_else(|| holder(PARTICIPANT_KEYS[1])) {
            Some(only) if matches!(only.view(), View::Object(_)) => std::slice::from_ref(only),
            list => list.map_or(&[][..], R::elements),
        };
        Self { prefixes, participants, tracer: Tracer::default() }
    }

    #[inline(always)]
    pub(crate) fn any(&self, program: &Program) -> Result<bool, Diagnostic> {
        self.each(program, &Budget::new(ATP, &program.limits), |_| ControlFlow::Break(()))
    }

    /// The indexes of the participants who satisfy the condition, or none if it does not hold.
    pub(crate) fn satisfying(
        &self,
        program: &Program,
        budget: &Budget<'_>,
    ) -> Result<Option<Vec<usize>>, Diagnostic> {
        let mut indexes = Vec::new();
        budget.renew();
        let holds = self.each(program, budget, |index| {
            indexes.push(index);
            ControlFlow::Continue(())
        })?;
        if holds && !program.reads.participant {
            indexes.extend(0..self.participants.len());
        }
        Ok(holds.then_some(indexes))
    }

    /// Tries the condition on each participant, and tells `satisfied` of those for whom it holds.
    #[inline(always)]
    fn each(
        &self,
        program: &Program,
        budget: &Budget<'_>,
        mut satisfied: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<bool, Diagnostic> {
        let participants = if program.reads.participant { self.participants } else { &[] };
        let mut matches = 0;
        // With no participants it is tried once, with their fields absent.
        for index in 0..participants.len().max(1) {
            let (participant, mark) = (participants.get(index), self.tracer.mark());
            let holds = self.holds(program, participant, budget)?;
            if participant.is_some() {
                self.tracer.scope(mark, || format!("participant {index}"));
            }
            // Those who fail explain the verdict only as long as no one has passed.
            match (holds, matches) {
                (true, 0) => self.tracer.forget(0, mark),
                (true, ..TRACED) => {}
                (false, 0) if index < TRACED => {}
                _ => self.tracer.forget(mark, self.tracer.mark()),
            }
            matches += usize::from(holds);
            if holds && participant.is_some() && satisfied(index).is_break() {
                break;
            }
        }
        Ok(matches > 0)
    }

    #[inline(always)]
    fn holds(
        &self,
        program: &Program,
        participant: Option<&'a R>,
        budget: &Budget<'_>,
    ) -> Result<bool, Diagnostic> {
        let start = self.tracer.mark();
        'alternatives: for checks in &program.alternatives {
            let first = self.tracer.mark();
            for check in checks {
                let mark = self.tracer.mark();
                if self.compares(check, participant, budget)? == check.is_negated {
                    self.tracer.forget(first, mark);
                    continue 'alternatives;
                }
            }
            self.tracer.forget(start, first);
            return Ok(true);
        }
        Ok(false)
    }

    #[inline(always)]
    fn compares(
        &self,
        check: &Check,
        participant: Option<&'a R>,
        budget: &Budget<'_>,
    ) -> Result<bool, Diagnostic> {
        budget.spend(check.steps, check.span)?;
        let value = self.read(&check.field, participant);
        let holds = match &check.test {
            Test::Constant(op, constant) => compare(*op, value, constant.view()),
            Test::In(items) => items.iter().any(|item| compare(Comparison::Eq, value, item.view())),
            Test::Field(op, other) => {
                budget.scan(value.as_str().map_or(0, str::len), check.span)?;
                compare(*op, value, self.read(other, participant))
            }
        };
        self.tracer.note(check.span, || Some(holds.into()));
        Ok(holds)
    }

    #[inline(always)]
    fn read(&self, path: &Path, participant: Option<&'a R>) -> View<'a> {
        let start = match path.start {
            Start::Prefix(index) => self.prefixes.get(index).copied().flatten(),
            Start::Participant => participant,
            Start::Unknown => None,
        };
        let value =
            start.and_then(|start| path.keys.iter().try_fold(start, |value, key| value.member_by(key)));
        self.tracer.note(path.span, || value.map(|value| value.view().abridged()));
        value.map_or(View::Null, R::view)
    }
}
