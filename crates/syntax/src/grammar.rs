//! Running a dialect's grammar, and turning the furthest point that it reached into an error.

use tercet_core::{Diagnostic, Limits, Namespace, Node, Span};

use crate::{
    Expected, Failure, Habits, Input, Parsed, Slip, SyntaxCode, Token, habits,
    input::{Furthest, Settings, State},
    slips,
};

/// A dialect's syntax, as the shared code needs to know it.
pub trait Grammar {
    type Kind;
    const NAMESPACE: Namespace;
    /// The quotes that a string may have, the usual one first.
    const QUOTES: &'static [char];
    /// What authors bring along from other languages.
    const SLIPS: &'static [Slip];
    const HABITS: Habits;
    /// The help for a text that is no expression at all.
    const PROSE_ADVICE: &'static str;

    /// The start production.
    fn root(input: Input<'_>) -> Parsed<'_, Node<Self::Kind>>;

    fn tokens(source: &str, extended: bool) -> Vec<Token>;

    /// The length of the comment at the start of the text, in an extended profile.
    fn comment(_text: &str) -> Option<usize> {
        None
    }

    /// Advice for a mistake that only this dialect knows.
    fn advise(failure: &Failure<'_>) -> Option<Diagnostic>;

    /// What is wrong, for text that `strict` refuses here and `extended` accepts.
    fn extension(failure: &Failure<'_>) -> &'static str;
}

/// Why a text does not parse.
#[derive(Debug)]
pub struct SyntaxError {
    pub diagnostic: Diagnostic,
    /// What could have stood there. Nothing, for a token that is wrong in itself and past a limit.
    pub expected: Vec<Expected>,
}

impl From<SyntaxError> for Diagnostic {
    fn from(error: SyntaxError) -> Self {
        error.diagnostic
    }
}

/// Parses the whole of `source`.
#[inline]
pub fn parse<G: Grammar>(
    source: &str,
    extended: bool,
    limits: &Limits,
) -> Result<Node<G::Kind>, SyntaxError> {
    if source.len() > limits.expression_bytes {
        let reached = Span::at(source.floor_char_boundary(limits.expression_bytes));
        let diagnostic = G::NAMESPACE.past_limit("the expression", limits.expression_bytes, "bytes", reached);
        return Err(SyntaxError { diagnostic, expected: Vec::new() });
    }
    let settings =
        Settings { namespace: G::NAMESPACE, extended, comment: G::comment, nesting: limits.nesting };
    State::new(settings, false).run(source, G::root).ok_or_else(|| diagnose::<G>(source, settings))
}

/// Where and why a text fails to parse, if it does.
fn furthest<G: Grammar>(source: &str, settings: Settings) -> Option<Furthest> {
    let state = State::new(settings, true);
    if state.run(source, G::root).is_some() {
        return None;
    }
    state.record.map(std::cell::RefCell::into_inner)
}

#[cold]
fn diagnose<G: Grammar>(source: &str, settings: Settings) -> SyntaxError {
    let reached = furthest::<G>(source, settings);
    debug_assert!(reached.is_some(), "keeping a record changes no verdict");
    let Furthest { offset, expected, rejection, .. } = reached.unwrap_or_default();
    if let Some(rejection) = rejection {
        return SyntaxError { diagnostic: rejection.with_source(source), expected: Vec::new() };
    }
    let tokens = G::tokens(source, settings.extended);
    let reach = |text: &str| furthest::<G>(text, settings).map(|furthest| furthest.offset);
    let failure = Failure {
        namespace: G::NAMESPACE,
        source,
        offset,
        expected: &expected,
        tokens: &tokens,
        reach: &reach,
    };

    let needs_extended =
        !settings.extended && furthest::<G>(source, Settings { extended: true, ..settings }).is_none();
    let diagnostic = if needs_extended {
        let message = format!("{}; the `extended` profile accepts this", G::extension(&failure));
        G::NAMESPACE
            .error(SyntaxCode::NeedsProfile, message)
            .with_label(failure.span(), "not in the `strict` profile")
            .with_help("`strict` is the published grammar and nothing more: choose the profile `extended`, or rewrite the rule")
    } else {
        let advice = habits::advise(&failure, &G::HABITS).or_else(|| slips::advise::<G>(&failure));
        advice.or_else(|| G::advise(&failure)).unwrap_or_else(|| failure.plain())
    };
    SyntaxError { diagnostic: diagnostic.with_source(source), expected }
}
