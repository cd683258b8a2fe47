//! The bounds on untrusted rules and records.

use std::cell::Cell;

use crate::{Diagnostic, Namespace, Span};

/// The bounds on parsing and evaluation. Past one comes a quick error that names it.
///
/// ```
/// let mut limits = tercet_core::Limits::default();
/// limits.steps = 10_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of an expression. The default is 1 MiB.
    pub expression_bytes: usize,
    /// Nested brackets and prefix operators. The default, 128, fits a 2 MB stack; much more may not.
    pub nesting: usize,
    /// The size of a rule file. The default is 64 MiB.
    pub rule_file_bytes: usize,
    /// The size of a record that Tercet reads from JSON text. The default is 64 MiB.
    pub record_bytes: usize,
    /// Nested arrays and objects in a rule file or a record. The default is 128.
    pub json_depth: usize,
    /// The work of one evaluation. The default is 50 million steps.
    pub steps: usize,
    /// The work of all the rules on one record. The default is 200 million steps, and it is never less than `steps`.
    pub record_steps: usize,
    /// The size of a computed string or list. The default is 16 MiB.
    pub value_bytes: usize,
    /// The decimal digits of a big integer. The default is 10,000.
    pub integer_digits: usize,
    /// The work of each stage of the prover's answer to one question. The default is 20 million steps.
    pub proof_steps: usize,
}

impl Default for Limits {
    #[inline]
    fn default() -> Self {
        Self {
            expression_bytes: 1 << 20,
            nesting: 128,
            rule_file_bytes: 64 << 20,
            record_bytes: 64 << 20,
            json_depth: 128,
            steps: 50_000_000,
            record_steps: 200_000_000,
            value_bytes: 16 << 20,
            integer_digits: 10_000,
            proof_steps: 20_000_000,
        }
    }
}

const LIMIT_EXCEEDED: &str = "limit_exceeded";

impl Diagnostic {
    /// Whether it says that a limit was reached.
    pub fn is_past_limit(&self) -> bool {
        self.is(LIMIT_EXCEEDED)
    }
}

impl Namespace {
    /// The error for `what` going past `limit` of `unit`.
    #[cold]
    pub fn past_limit(self, what: &str, limit: usize, unit: &str, span: Span) -> Diagnostic {
        let amount = match unit {
            "bytes" if limit > 0 && limit.is_multiple_of(1 << 20) => format!("{} MiB", limit >> 20),
            _ => format!("{limit} {unit}"),
        };
        self.error(LIMIT_EXCEEDED, format!("{what} is past the limit of {amount}"))
            .with_label(span, "the limit is reached here")
    }
}

/// What is left of the limits during one evaluation, and for the later ones on the same record.
#[derive(Debug)]
pub struct Budget<'l> {
    limits: &'l Limits,
    namespace: Namespace,
    steps: Cell<usize>,
    /// Those that the record has besides.
    reserve: Cell<usize>,
}

impl<'l> Budget<'l> {
    /// Comparing or copying this many bytes costs about as much as visiting a node.
    pub const BYTES_PER_STEP: usize = 16;
    /// Text of at most this many bytes comes with the step that reads it.
    pub const SHORT_TEXT: usize = 128;

    /// A full budget, whose errors have codes of this namespace.
    #[inline]
    pub fn new(namespace: Namespace, limits: &'l Limits) -> Self {
        Self {
            limits,
            namespace,
            steps: Cell::new(limits.steps),
            reserve: Cell::new(limits.record_steps.saturating_sub(limits.steps)),
        }
    }

    /// The limits that it started from.
    #[inline]
    pub fn limits(&self) -> &'l Limits {
        self.limits
    }

    /// Starts another evaluation on the same record.
    #[inline]
    pub fn renew(&self) {
        let left = self.steps.get() + self.reserve.get();
        self.steps.set(left.min(self.limits.steps));
        self.reserve.set(left - self.steps.get());
    }

    /// Pays for work that is done at `span`.
    #[inline]
    pub fn spend(&self, steps: usize, span: Span) -> Result<(), Diagnostic> {
        let Some(left) = self.steps.get().checked_sub(steps) else {
            return Err(self.spent(span));
        };
        self.steps.set(left);
        Ok(())
    }

    #[cold]
    fn spent(&self, span: Span) -> Diagnostic {
        let &Limits { steps, record_steps, .. } = self.limits;
        match self.reserve.get() {
            0 if record_steps > steps => {
                self.namespace.past_limit("the work of all rules on the record", record_steps, "steps", span)
            }
            _ => self.namespace.past_limit("the evaluation", steps, "steps", span),
        }
    }

    /// Pays for one pass over `bytes` of text.
    #[inline]
    pub fn scan(&self, bytes: usize, span: Span) -> Result<(), Diagnostic> {
        if bytes <= Self::SHORT_TEXT { Ok(()) } else { self.spend(bytes / Self::BYTES_PER_STEP, span) }
    }

    /// Refuses a computed string or list of `bytes` if that is too large.
    #[inline]
    pub fn hold(&self, bytes: usize, span: Span) -> Result<(), Diagnostic> {
        if bytes > self.limits.value_bytes {
            return Err(self.namespace.past_limit(
                "a computed value",
                self.limits.value_bytes,
                "bytes",
                span,
            ));
        }
        Ok(())
    }

    /// Refuses to follow a value below the JSON depth limit, which a record built in memory can exceed.
    pub fn descend(&self, depth: usize, span: Span) -> Result<usize, Diagnostic> {
        if depth >= self.limits.json_depth {
            return Err(self.namespace.past_limit(
                "the depth of a value",
                self.limits.json_depth,
                "levels",
                span,
            ));
        }
        Ok(depth + 1)
    }
}
