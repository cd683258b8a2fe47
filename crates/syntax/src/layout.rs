//! The formatter. It decides the blanks between tokens and changes nothing else.
//!
//! Spellings stay as they are (`.MOD.` or `%`, `'a'` or `"a"`), because the engine that a rule is
//! written for may know only one of them.

use std::ops::Range;

use tercet_core::{Edit, Span};

use crate::{Token, TokenKind, text::Slice};

/// The columns that a line may take, unless a caller says otherwise.
pub const WIDTH: usize = 80;
/// More than any expression takes.
const ENDLESS: usize = 1 << 30;
const INDENT: usize = 2;

/// A token with the comments that stand before it.
struct Piece<'s> {
    token: Token,
    comments: &'s [Token],
    /// Whether a space precedes it on one line.
    spaced: bool,
    /// The columns that all pieces up to this one take on one line.
    reach: u64,
    /// For an opening bracket, the index of its partner; otherwise its own.
    last: usize,
}

/// A valid expression with its canonical spacing and line breaks.
pub fn formatted(source: &str, tokens: &[Token]) -> String {
    Edit::apply_all(&layout(source, tokens, "\n", WIDTH), source)
}

/// The edits that give a valid expression its canonical spacing and line breaks. A `width` of 0 has no end.
pub fn layout(source: &str, tokens: &[Token], newline: &str, width: usize) -> Vec<Edit> {
    let pieces = pieces(source, tokens);
    let mut writer = Writer {
        source,
        pieces: &pieces,
        newline,
        most: if width == 0 { ENDLESS } else { width.min(ENDLESS) } as u64,
        edits: Vec::new(),
        written: 0,
        column: 0,
        must_break: false,
    };
    writer.expression(0..pieces.len(), 0, 0, true);
    let trailing =
        tokens.iter().rposition(|token| token.kind != TokenKind::Comment).map_or(0, |last| last + 1);
    writer.comments(tokens.slice(trailing..), 0);
    writer.gap(source.len(), "");
    writer.edits
}

fn pieces<'s>(source: &str, tokens: &'s [Token]) -> Vec<Piece<'s>> {
    let mut pieces: Vec<Piece<'s>> = Vec::new();
    let mut open = Vec::new();
    for group in tokens.split_inclusive(|token| token.kind != TokenKind::Comment) {
        let Some((&token, comments)) = group.split_last().filter(|(last, _)| last.kind != TokenKind::Comment)
        else {
            break;
        };
        let (index, previous) = (pieces.len(), pieces.last());
        let spaced = previous.is_some_and(|previous| is_spaced(previous.token, token));
        let columns = |token: &Token| {
            let text = token.text(source);
            let breaks = token.kind == TokenKind::Comment
                && (text.starts_with("//")
                    || starts_line(source, token.span) && !is_label(source, token.span));
            if breaks && index > 0 || text.contains('\n') {
                ENDLESS as u64 + 1
            } else {
                text.chars().count() as u64
            }
        };
        let inline_comments: u64 =
            comments.iter().filter(|_| index > 0).map(|comment| columns(comment) + 1).sum();
        let reach = previous.map_or(0, |previous| previous.reach)
            + u64::from(spaced)
            + inline_comments
            + columns(&token);
        pieces.push(Piece { token, comments, spaced, reach, last: index });
        match token.kind {
            TokenKind::Open => open.push(index),
            TokenKind::Close if let Some(opener) = open.pop().and_then(|at| pieces.get_mut(at)) => {
                opener.last = index
            }
            _ => {}
        }
    }
    pieces
}

fn is_spaced(left: Token, right: Token) -> bool {
    use TokenKind::{Close, Comma, Dot, Field, Function, Open, Prefix, Variable};
    match (left.kind, right.kind) {
        (Comma, _) => true,
        (Open | Dot, _) | (_, Close | Comma | Dot) | (Function | Field | Variable | Close, Open) => false,
        // A word needs a space after it, and a sign does not.
        (Prefix, _) => left.span.range().len() > 1,
        _ => true,
    }
}

/// A comment in square brackets labels the bracket that it follows, and so stays against it.
fn is_label(source: &str, comment: Span) -> bool {
    comment.text(source).starts_with("/*[") && source.slice(..comment.start()).trim_end().ends_with('(')
}

/// Whether only blanks stand between the previous line break and `span`.
fn starts_line(source: &str, span: Span) -> bool {
    source.slice(..span.start()).trim_end_matches([' ', '\t', '\r']).ends_with('\n')
}

struct Writer<'w> {
    source: &'w str,
    pieces: &'w [Piece<'w>],
    newline: &'w str,
    /// The columns that a line may take.
    most: u64,
    edits: Vec<Edit>,
    /// The end of the last token that has been placed.
    written: usize,
    column: usize,
    /// A comment has claimed the rest of the line.
    must_break: bool,
}

impl Writer<'_> {
    /// Places a run of pieces, on a fresh line if `fresh`. Its own operators wrap to `hanging`.
    fn expression(&mut self, range: Range<usize>, indent: usize, hanging: usize, fresh: bool) {
        let column = if fresh { indent } else { self.column + 1 };
        if column as u64 + self.width(&range) <= self.most {
            for index in range.clone() {
                self.piece(index, indent, fresh && index == range.start);
            }
            return;
        }
        let loosest = self.outer(&range).filter_map(|index| self.precedence(index)).min();
        match loosest {
            Some((_, true)) => {
                let operators: Vec<usize> =
                    self.outer(&range).filter(|&index| self.precedence(index) == loosest).collect();
                let mut ends = operators.iter().copied().chain([range.end]);
                let first = range.start..ends.next().unwrap_or(range.end);
                self.expression(first, if fresh { indent } else { hanging }, hanging + INDENT, fresh);
                for (&operator, end) in operators.iter().zip(ends) {
                    self.piece(operator, hanging, true);
                    self.expression(operator + 1..end, hanging, hanging + INDENT, false);
                }
            }
            _ => self.open_brackets(range, indent, fresh),
        }
    }

    /// Places a run that has no operator to wrap at, by opening the brackets that do not fit.
    fn open_brackets(&mut self, range: Range<usize>, indent: usize, fresh: bool) {
        for index in self.outer(&range).collect::<Vec<usize>>() {
            self.piece(index, indent, fresh && index == range.start);
            let close = self.last(index);
            let inside = index + 1..close;
            if inside.len() < 2 || self.column as u64 + self.width(&inside) < self.most {
                for index in index + 1..=close {
                    self.piece(index, indent, false);
                }
            } else {
                self.items(inside, indent + INDENT);
                self.piece(close, indent, true);
            }
        }
    }

    /// Places what stands between two brackets: an item a line, or many a line if each is one token.
    fn items(&mut self, mut inside: Range<usize>, indent: usize) {
        if self.kind(inside.start + 1) == Some(TokenKind::HeadingEnd) {
            for index in inside.by_ref().take(2) {
                self.piece(index, indent, false);
            }
        }
        let commas: Vec<usize> =
            self.outer(&inside).filter(|&index| self.kind(index) == Some(TokenKind::Comma)).collect();
        let fill = inside.len() == 2 * commas.len() + 1;
        let mut start = inside.start;
        for end in commas.into_iter().chain([inside.end]) {
            let fresh = !fill
                || start == inside.start
                || self.column as u64 + self.width(&(start..end)) + 2 > self.most;
            let hanging = if (start..end) == inside { indent } else { indent + INDENT };
            self.expression(start..end, indent, hanging, fresh);
            if end < inside.end {
                self.piece(end, indent, false);
            }
            start = end + 1;
        }
    }

    fn piece(&mut self, index: usize, indent: usize, fresh: bool) {
        let Some(piece) = self.pieces.get(index) else { return };
        self.comments(piece.comments, indent);
        let hugs = matches!(piece.token.kind, TokenKind::Close | TokenKind::Comma);
        let spaced = piece.spaced || !piece.comments.is_empty() && !hugs;
        self.place(piece.token.span, indent, fresh, spaced);
    }

    /// A comment that had a line to itself keeps it, and any other stays behind its token.
    fn comments(&mut self, comments: &[Token], indent: usize) {
        for comment in comments {
            let is_label = is_label(self.source, comment.span);
            let own_line = !is_label && starts_line(self.source, comment.span);
            let first = self.written == 0;
            self.place(comment.span, indent, own_line, !is_label);
            let after = self.source.slice(comment.span.end()..);
            let ends_line = after.trim_start_matches([' ', '\t', '\r']).starts_with('\n');
            self.must_break = comment.text(self.source).starts_with("//") || (own_line || first) && ends_line;
        }
    }

    fn place(&mut self, span: Span, indent: usize, fresh: bool, spaced: bool) {
        if self.written == 0 {
            self.gap(span.start(), "");
        } else if std::mem::take(&mut self.must_break) || fresh {
            self.gap(span.start(), &[self.newline, &" ".repeat(indent)].concat());
            self.column = indent;
        } else {
            self.gap(span.start(), if spaced { " " } else { "" });
            self.column += usize::from(spaced);
        }
        self.column += span.text(self.source).chars().count();
        self.written = span.end();
    }

    fn gap(&mut self, end: usize, blanks: &str) {
        let span = Span::new(self.written, end);
        if span.text(self.source) != blanks {
            self.edits.push(Edit::new(span, blanks));
        }
    }

    /// The indexes in a range that are outside its brackets, with the opening brackets themselves.
    fn outer(&self, range: &Range<usize>) -> impl Iterator<Item = usize> {
        let end = range.end;
        std::iter::successors(Some(range.start), |&index| Some(self.last(index) + 1))
            .take_while(move |&index| index < end)
    }

    fn width(&self, range: &Range<usize>) -> u64 {
        let reach = |end: usize| {
            end.checked_sub(1).and_then(|last| self.pieces.get(last)).map_or(0, |piece| piece.reach)
        };
        let leading_space = self.pieces.get(range.start).is_some_and(|piece| piece.spaced);
        reach(range.end).saturating_sub(reach(range.start) + u64::from(leading_space))
    }

    fn last(&self, index: usize) -> usize {
        self.pieces.get(index).map_or(index, |piece| piece.last)
    }

    fn kind(&self, index: usize) -> Option<TokenKind> {
        self.pieces.get(index).map(|piece| piece.token.kind)
    }

    /// An operator's precedence, and whether a line may be broken before it.
    fn precedence(&self, index: usize) -> Option<(u8, bool)> {
        match self.kind(index)? {
            TokenKind::Infix { precedence } => Some((precedence, true)),
            TokenKind::Test { precedence } => Some((precedence, false)),
            _ => None,
        }
    }
}
