//! Regular expressions for `MATCH`, within bounds on their size and on the work of a search.

use std::{collections::HashMap, sync::Arc};

use regex_automata::meta::Regex;
use tercet_core::{Budget, Diagnostic, Span};

use super::Native;
use crate::{
    Value,
    codes::Code,
    semantics::{Fallible, wrong_type},
    vocabulary::RETS,
};

const SOURCE_BYTES: usize = 1 << 16;
const PATTERN_BYTES: usize = 10 << 20;
const RULE_FILE_PATTERN_BYTES: usize = 128 << 20;

/// A compiled regular expression.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    regex: Arc<Regex>,
    bytes: usize,
}

impl Pattern {
    fn compile(source: &str, span: Span) -> Fallible<Self> {
        if source.len() > SOURCE_BYTES {
            return Err(RETS.past_limit("the pattern", SOURCE_BYTES, "bytes", span));
        }
        let built = Regex::builder()
            .configure(Regex::config().nfa_size_limit(Some(PATTERN_BYTES)))
            .build(&with_ascii_classes(source));
        let regex = built.map_err(|error| match error.syntax_error().map(ToString::to_string) {
            Some(report) => {
                let cause = report.lines().last().unwrap_or(&report).trim_start_matches("error: ");
                RETS.error(Code::InvalidPattern, format!("invalid regular expression: {cause}"))
                    .with_label(span, "in this pattern")
            }
            None => RETS.past_limit("the compiled pattern", PATTERN_BYTES, "bytes", span),
        })?;
        Ok(Self { bytes: regex.memory_usage(), regex: Arc::new(regex) })
    }

    pub(crate) fn search(
        &self,
        text: &Value<'_>,
        budget: &Budget<'_>,
        span: Span,
    ) -> Fallible<Value<'static>> {
        match text {
            Value::Empty => Ok(Value::Boolean(false)),
            Value::Char(text) => {
                // At worst, a search takes the product of the two sizes.
                budget.spend(text.len().saturating_mul(self.bytes) / 4096, span)?;
                Ok(Value::Boolean(self.regex.is_match(text.as_ref())))
            }
            other => Err(wrong_type("MATCH", "text", other, span)),
        }
    }
}

/// The pattern with `\d`, `\w`, `\s` and `\b` confined to ASCII, as they are in Ruby and JavaScript.
pub(crate) fn with_ascii_classes(source: &str) -> String {
    let (mut confined, mut chars) = (String::with_capacity(source.len()), source.chars());
    while let Some(c) = chars.next() {
        let escaped = (c == '\\').then(|| chars.next()).flatten();
        match escaped {
            Some('d') => confined.push_str("[[:digit:]]"),
            Some('D') => confined.push_str("[[:^digit:]]"),
            Some('w') => confined.push_str("[[:word:]]"),
            Some('W') => confined.push_str("[[:^word:]]"),
            Some('s') => confined.push_str("[[:space:]]"),
            Some('S') => confined.push_str("[[:^space:]]"),
            Some('b') if !chars.as_str().starts_with('{') => confined.push_str(r"(?-u:\b)"),
            Some('B') => confined.push_str(r"(?-u:\B)"),
            _ => confined.extend([c].into_iter().chain(escaped)),
        }
    }
    confined
}

/// The literal patterns of one rule file, each compiled once.
#[derive(Debug, Default)]
pub(crate) struct Patterns {
    compiled: HashMap<String, Pattern>,
    bytes: usize,
}

impl Patterns {
    pub(crate) fn compile(&mut self, source: &str, span: Span) -> Fallible<Pattern> {
        if let Some(pattern) = self.compiled.get(source) {
            return Ok(pattern.clone());
        }
        if self.bytes > RULE_FILE_PATTERN_BYTES {
            return Err(RETS.past_limit(
                "the size of all compiled patterns",
                RULE_FILE_PATTERN_BYTES,
                "bytes",
                span,
            ));
        }
        let too_large = |error: &Diagnostic| self.bytes += PATTERN_BYTES * usize::from(error.is_past_limit());
        let pattern = Pattern::compile(source, span).inspect_err(too_large)?;
        self.bytes += pattern.bytes;
        self.compiled.insert(source.to_owned(), pattern.clone());
        Ok(pattern)
    }
}

/// `MATCH` with a pattern that is known only when it runs.
pub(crate) fn match_computed() -> Native {
    Native {
        name: "MATCH".into(),
        code: Arc::new(|call| {
            if call.arguments.iter().any(|argument| matches!(argument, Value::Empty)) {
                return Ok(Value::Boolean(false));
            }
            let pattern = Pattern::compile(call.text(1)?, call.span_of(1))?;
            call.semantics.budget.spend(pattern.bytes + 1000, call.span)?;
            pattern.search(call.argument(0), &call.semantics.budget, call.span_of(0))
        }),
    }
}
