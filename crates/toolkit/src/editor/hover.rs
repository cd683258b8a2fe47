//! What the token at the cursor means.

use tercet_core::{
    Span,
    text::{clipped, printable},
};
use tercet_rulefile::uses::{PathStep, name_of};
use tercet_syntax::TokenKind;

use super::{Assistant, cursor::Cursor};
use crate::Type;

/// A longer list of a field's values is cut short.
const MOST_VALUES: usize = 12;

/// What a token means.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// The token.
    pub span: Span,
    /// How it is used, to show as code.
    pub code: String,
    /// What it means, in Markdown.
    pub summary: String,
    /// An expression that uses it, to show as code.
    pub example: Option<String>,
    /// What the schema says of a field. It is plain text on one line, and not Markdown.
    pub description: Option<String>,
}

impl Hover {
    pub(super) fn new(span: Span, code: String, summary: &str) -> Self {
        Self { span, code, summary: summary.to_owned(), example: None, description: None }
    }
}

impl Assistant<'_> {
    /// What the token at an offset in the file means.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let Some((string, offset)) = self.string_at(offset) else {
            return self.hover_around_expressions(offset);
        };
        let (source, tokens) = (string.text(), self.tokens_of(string.text()));
        let index = tokens.iter().rposition(|token| token.span.touches(offset))?;
        let token = tokens.get(index)?;
        let text = token.span.text(source);
        let hover = |code: String, summary: &str| Hover::new(string.place(token.span), code, summary);
        if let Some(function) = self.function(text).filter(|_| token.kind == TokenKind::Function) {
            return Some(Hover {
                example: Some(function.example.clone()).filter(|example| !example.is_empty()),
                ..hover(function.usage(), &function.summary)
            });
        }
        let cursor = Cursor::after(source, tokens.get(..=index)?, self.document.language());
        if let Some(variable) = cursor
            .variables()
            .filter(|_| token.kind == TokenKind::Variable)
            .rfind(|variable| variable.name == text)
        {
            return Some(hover(variable.usage.clone(), "Each item of the array in turn."));
        }
        match self.document.language().words().iter().find(|word| word.text == text) {
            Some(word) => Some(hover(text.to_owned(), word.summary)),
            None if token.kind == TokenKind::Field => {
                self.about_field(&cursor.steps(cursor.trail.as_ref()?), string.place(token.span))
            }
            None => (token.kind == TokenKind::Variable)
                .then(|| hover(text.to_owned(), "A variable, whose value comes from the context.")),
        }
    }

    /// Its type, values and description by the schema; or else the type that the rules take it for.
    pub(super) fn about_field(&self, path: &[PathStep], span: Span) -> Option<Hover> {
        let name = printable(&name_of(path)).into_owned();
        let Some(schema) = &self.document.settings.schema else {
            let checked = self.document.analyse();
            let uses = checked.uses.iter().map(|(_, field)| field).filter(|field| field.steps() == path);
            let types = uses.fold(Type::ANY, |types, field| types & field.taken_as).present();
            let is_known = types != Type::ANY.present() && types != Type::NOTHING;
            return Some(Hover::new(
                span,
                name,
                &if is_known {
                    format!("A field, which the rules take for {types}.")
                } else {
                    "A field.".to_owned()
                },
            ));
        };
        let Some(shape) = schema.0.at(path, self.document.language().idiom()) else {
            return Some(Hover::new(
                span,
                name,
                &format!("A field of which {} says nothing.", schema.0.name),
            ));
        };
        let mut code = format!("{name}: {}", shape.types());
        if let Some(values) = shape.own_values() {
            let shown = values
                .iter()
                .take(MOST_VALUES)
                .map(|value| printable(&clipped(&value.to_string(), 60)).into_owned());
            code += &format!(
                "\n{}",
                shown
                    .chain((values.len() > MOST_VALUES).then(|| "…".to_owned()))
                    .collect::<Vec<_>>()
                    .join(" | ")
            );
        }
        let on_one_line = |text: &str| {
            printable(&clipped(&text.split_whitespace().collect::<Vec<_>>().join(" "), 2_000)).into_owned()
        };
        Some(Hover { description: shape.description().map(on_one_line), ..Hover::new(span, code, "") })
    }
}
