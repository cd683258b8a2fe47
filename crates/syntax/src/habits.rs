//! Advice for what comes from SQL and from spreadsheets, and takes more than one token to mend.

use tercet_core::{Diagnostic, Edit, Span};

use crate::{
    Expected, Failure, SyntaxCode, Token, TokenKind,
    scan::fits,
    text::{Slice, clipped, quoted},
};

/// How a dialect says what those say.
#[derive(Debug)]
pub struct Habits {
    pub and: &'static str,
    pub or: &'static str,
    /// The tests for null and for anything else, if it has null.
    pub null_tests: Option<[&'static str; 2]>,
    pub has_parentheses: bool,
    /// The operator that joins text.
    pub concat: Option<&'static str>,
    pub has_escapes: bool,
    /// The test of a subject against a pattern of `LIKE`, or against its opposite.
    pub like: Option<fn(&str, &str, bool) -> String>,
    /// The operators that negate and that test membership.
    pub not_in: Option<[&'static str; 2]>,
}

pub(crate) fn advise(failure: &Failure<'_>, habits: &Habits) -> Option<Diagnostic> {
    let tokens: Vec<Token> =
        failure.tokens.iter().copied().filter(|token| token.kind != TokenKind::Comment).collect();
    let (before, after) = tokens.split_at(tokens.partition_point(|token| token.span.end() <= failure.offset));
    let place = Place { failure, habits, before, after };
    if failure.expects(Expected::Value) || failure.expects(Expected::Field) {
        return place.currency();
    }
    let is_negated = place.word(0) == "NOT";
    match place.word(is_negated.into()).as_str() {
        "IS" => place.is_null(),
        "BETWEEN" => place.between(is_negated),
        "LIKE" | "ILIKE" => place.like(is_negated),
        "IN" if is_negated => place.not_in(),
        "&" => place.ampersand(),
        "," => place.thousands(),
        _ => place.doubled_quote().or_else(|| place.bare_date()),
    }
}

/// The tokens around a failure.
struct Place<'p> {
    failure: &'p Failure<'p>,
    habits: &'p Habits,
    before: &'p [Token],
    after: &'p [Token],
}

impl Place<'_> {
    fn word_of(&self, token: &Token) -> String {
        token.text(self.failure.source).trim_matches('.').to_ascii_uppercase()
    }

    /// A token from the failure on, in upper case and without dots around it.
    fn word(&self, index: usize) -> String {
        self.after.get(index).map(|token| self.word_of(token)).unwrap_or_default()
    }

    fn up_to(&self, last: usize) -> Span {
        self.after.get(last).map_or(self.failure.span(), |token| self.failure.span().to(token.span))
    }

    fn foreign(&self, span: Span, what: &str) -> Diagnostic {
        let error =
            self.failure.namespace.error(SyntaxCode::ForeignSyntax, format!("this language has no {what}"));
        error.with_label(span, "comes from another language")
    }

    /// The tokens up to the end of a condition, going one way. `opener` is the bracket that opens in that direction.
    fn run<'t>(&self, tokens: impl Iterator<Item = &'t Token>, opener: TokenKind) -> Vec<Token> {
        let mut depth = 0;
        let is_inside = |token: &&Token| {
            if matches!(token.kind, TokenKind::Open | TokenKind::Close) {
                depth += if token.kind == opener { 1 } else { -1 };
                return depth >= 0;
            }
            depth > 0
                || !["AND", "OR", "NOT", "&&", "||", "&", "!", "=>", ","]
                    .contains(&self.word_of(token).as_str())
        };
        tokens.take_while(is_inside).copied().collect()
    }

    /// What stands before the failure in its condition.
    fn subject(&self) -> Option<Span> {
        self.run(self.before.iter().rev(), TokenKind::Close)
            .iter()
            .map(|token| token.span)
            .reduce(|a, b| b.to(a))
    }

    fn is_null(&self) -> Option<Diagnostic> {
        let is_negated = self.word(1) == "NOT";
        let last = 1 + usize::from(is_negated);
        ["NULL", "EMPTY", "BLANK", "NONE"].contains(&self.word(last).as_str()).then_some(())?;
        let error = self.foreign(self.up_to(last), if is_negated { "`IS NOT NULL`" } else { "`IS NULL`" });
        Some(match self.habits.null_tests {
            Some([is, is_not]) => error.with_replacement(self.up_to(last), if is_negated { is_not } else { is }, false),
            None if is_negated => error.with_help("every comparison with an absent field is false, so `x == 0 OR x != 0` holds if it is there"),
            None => error.with_help("every comparison with an absent field is false, so `NOT x == 0 AND NOT x != 0` holds if it is absent"),
        })
    }

    fn between(&self, is_negated: bool) -> Option<Diagnostic> {
        let (keyword, Habits { and, or, has_parentheses, null_tests, .. }) =
            (self.up_to(is_negated.into()), self.habits);
        let error = self.foreign(keyword, "`BETWEEN`");
        let rest = self.after.get(1 + usize::from(is_negated)..)?;
        let low = self.run(rest.iter(), TokenKind::Open);
        let joint = rest.get(low.len()).filter(|token| ["AND", "&&"].contains(&self.word_of(token).as_str()));
        let high = self.run(rest.iter().skip(low.len() + 1), TokenKind::Open);
        let (Some(subject), Some(low), Some(_), Some(high)) =
            (self.subject(), whole(&low), joint, whole(&high))
        else {
            return Some(error.with_help(format!("write `x >= low {and} x <= high`")));
        };
        let [x, from, to] = [subject, low, high].map(|span| span.text(self.failure.source));
        let outer = self.before.iter().rfind(|token| token.span.end() <= subject.start());
        let is_under_not = outer.is_some_and(|token| ["NOT", "!"].contains(&self.word_of(token).as_str()));
        let test = match null_tests {
            _ if (is_negated || is_under_not) && !has_parentheses => {
                let help = format!(
                    "write `{x} < {from} {or} {x} > {to}`, and repeat on each side what `{and}` joins it to"
                );
                return Some(error.with_help(help));
            }
            // In SQL, null is outside no range.
            Some([_, is_there]) if is_negated => {
                format!("{x} {is_there} {and} ({x} < {from} {or} {x} > {to})")
            }
            _ => format!("{x} >= {from} {and} {x} <= {to}"),
        };
        let test = if is_under_not { format!("({test})") } else { test };
        Some(error.with_fix(
            format!("write `{}`", clipped(&test, 200)),
            vec![Edit::new(subject.to(high), test)],
            false,
        ))
    }

    fn like(&self, is_negated: bool) -> Option<Diagnostic> {
        let pattern =
            self.after.get(1 + usize::from(is_negated)).filter(|token| token.kind == TokenKind::String)?;
        let error = self.foreign(self.up_to(is_negated.into()), "`LIKE`");
        let (Some(like), Some(subject)) = (self.habits.like, self.subject()) else {
            return Some(error.with_help("text can only be compared whole, with `==`"));
        };
        // Some databases have other wildcards, and a doubled quote parts a pattern in two.
        let goes_on =
            self.after.get(2 + usize::from(is_negated)).is_some_and(|token| token.kind == TokenKind::String);
        let is_plain = !goes_on && self.word(is_negated.into()) == "LIKE";
        let written = pattern.text(self.failure.source);
        let text = written
            .get(1..written.len() - 1)
            .filter(|text| is_plain && !text.contains(['\\', '*', '?', '[']));
        Some(match text {
            Some(text) => {
                let test = like(subject.text(self.failure.source), text, is_negated);
                error.with_replacement(subject.to(pattern.span), &test, false)
            }
            None => error.with_help(
                "search with `.CONTAINS.` or `MATCH`, after `LOWER` if letter case is not to matter",
            ),
        })
    }

    fn not_in(&self) -> Option<Diagnostic> {
        let Some([not, is_in]) = self.habits.not_in else {
            return Some(self.foreign(self.up_to(1), "`NOT IN`").with_help("write `x != 'a' && x != 'b'`"));
        };
        let subject = self.subject()?;
        let edits =
            vec![Edit::new(Span::at(subject.start()), format!("{not} ")), Edit::new(self.up_to(1), is_in)];
        let advice = format!("write `{not} {} {is_in} …`", subject.text(self.failure.source));
        Some(
            self.failure
                .unexpected(format!("{} goes before the field, and negates the whole test", quoted(not)))
                .with_fix(advice, edits, false),
        )
    }

    /// Between two conditions it is a slip for "and", which is not for here to say.
    fn ampersand(&self) -> Option<Diagnostic> {
        let span = self.failure.span();
        let sides = [
            self.run(self.before.iter().rev(), TokenKind::Close),
            self.run(self.after.iter().skip(1), TokenKind::Open),
        ];
        let is_test = |token: &Token| {
            matches!(token.kind, TokenKind::Test { .. }) || token.text(self.failure.source) == "="
        };
        let [is_left_test, is_right_test] = sides.each_ref().map(|side| side.iter().any(is_test));
        let [is_left_text, is_right_text] =
            sides.each_ref().map(|side| side.first().is_some_and(|token| token.kind == TokenKind::String));
        if is_left_test && is_right_test || self.failure.rest().starts_with("&&") {
            return None;
        }
        let is_joining = is_right_text || is_left_text && !is_left_test;
        let error = |message: &str| {
            self.failure.namespace.error(SyntaxCode::ForeignOperator, message).with_label(span, "here")
        };
        match (self.habits.concat, is_joining) {
            (Some(concat), true) => Some(
                error(&format!("this language joins text with `{concat}`, not `&`"))
                    .with_replacement(span, concat, false),
            ),
            (Some(concat), false) => {
                Some(error("this language has no `&`").with_help(format!(
                    "write `{concat}` to join text, or `{}` for \"and\"",
                    self.habits.and
                )))
            }
            (None, true) => {
                Some(error("this language cannot join text").with_help("compare each part by itself"))
            }
            (None, false) => None,
        }
    }

    fn thousands(&self) -> Option<Diagnostic> {
        self.before
            .last()
            .filter(|token| token.kind == TokenKind::Number && token.span.end() == self.failure.offset)?;
        let groups = Span::new(self.failure.offset, self.failure.offset + grouped(self.failure.rest()));
        let error = self.foreign(groups, "separator of thousands");
        let digits = groups.text(self.failure.source).replace(',', "");
        (!digits.is_empty())
            .then(|| error.with_fix("write the digits alone", vec![Edit::new(groups, digits)], false))
    }

    fn currency(&self) -> Option<Diagnostic> {
        let amount = self.failure.rest().strip_prefix(['$', '€', '£', '¥'])?.trim_start();
        let sign = Span::new(self.failure.offset, self.failure.source.len() - amount.len());
        let error = self.foreign(sign, "currency signs").with_fix(
            "write the number alone",
            vec![Edit::new(sign, "")],
            false,
        );
        amount.starts_with(|c: char| c.is_ascii_digit()).then_some(error)
    }

    fn bare_date(&self) -> Option<Diagnostic> {
        let year = self
            .before
            .last()
            .filter(|token| fits(self.failure.source.slice(token.span.start()..), "0000-00-00"))?;
        let error = self
            .failure
            .unexpected("this language has no dates")
            .with_help("put it in quotes, to compare it as text");
        (year.span.end() == self.failure.offset).then_some(error)
    }

    /// `'Owner''s'`
    fn doubled_quote(&self) -> Option<Diagnostic> {
        let (first, second) = (self.before.last()?, self.after.first()?);
        let at = self.failure.offset;
        let pair =
            self.failure.source.get(at.checked_sub(1)?..=at).filter(|pair| ["''", "\"\""].contains(pair))?;
        let error = self.foreign(Span::new(at, at + 1), "doubled quotes");
        (first.kind == TokenKind::String && second.kind == TokenKind::String).then(|| {
            match self.habits.has_escapes {
                true => error.with_replacement(
                    Span::new(at - 1, at + 1),
                    &format!("\\{}", pair.slice(1..)),
                    false,
                ),
                false => error.with_help("a string cannot hold its own quote"),
            }
        })
    }
}

fn whole(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

/// The length of the groups such as `,000` at the start of the text.
pub fn grouped(text: &str) -> usize {
    let mut length = 0;
    while fits(text.slice(length..), ",000") && !fits(text.slice(length..), ",0000") {
        length += 4;
    }
    length
}
