//! Semantic tokens, which colour the inside of a JSON string.

use gen_lsp_types::{Position, Range, SemanticToken, SemanticTokens};
use tercet_toolkit::{
    Span,
    editor::{Assistant, Highlight},
};

use crate::file::Snapshot;

pub(crate) const TOKEN_TYPES: [&str; 8] =
    ["property", "function", "variable", "keyword", "number", "string", "comment", "operator"];

fn token_type(highlight: Highlight) -> Option<u32> {
    let name = match highlight {
        Highlight::Field => "property",
        Highlight::Function => "function",
        Highlight::Variable => "variable",
        Highlight::Number => "number",
        Highlight::String => "string",
        Highlight::Comment => "comment",
        Highlight::Operator => "operator",
        _ => "keyword",
    };
    (0..).zip(TOKEN_TYPES).find(|&(_, known)| known == name).map(|(index, _)| index)
}

pub(crate) fn tokens(file: &Snapshot<'_>) -> SemanticTokens {
    let mut data = Vec::new();
    let mut previous = Position { line: 0, character: 0 };
    for token in Assistant::new(&file.document).highlights() {
        let Some(token_type) = token_type(token.value) else { continue };
        for Range { start, end } in by_line(file, token.span).filter(|range| range.start != range.end) {
            data.push(SemanticToken {
                delta_line: start.line.saturating_sub(previous.line),
                delta_start: start.character.saturating_sub(if start.line == previous.line {
                    previous.character
                } else {
                    0
                }),
                length: end.character.saturating_sub(start.character),
                token_type,
                token_modifiers_bitset: 0,
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}

/// Not every client takes a token that spans lines.
fn by_line(file: &Snapshot<'_>, span: Span) -> impl Iterator<Item = Range> {
    let lines = file.positions.line_of(span.start())..=file.positions.line_of(span.end());
    lines
        .map(|line| file.positions.line(line))
        .map(move |line| file.range(Span::new(line.start().max(span.start()), line.end().min(span.end()))))
}
