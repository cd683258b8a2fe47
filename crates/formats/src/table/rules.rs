//! A table of rules as the document that its JSON would be.

use std::borrow::Cow;

use tercet_core::{Limits, Span};
use tercet_rulefile::{
    codes::RuleCode,
    document::{Data, DataFile, DataKind, Escaping, FILE, Member, Text},
    names::{folded, is_slip},
    spelling,
    tooling::{Column, TableShape},
};

use super::{Header, Row, Rows, is_fence};

/// The rules in a table whose header has the keys of one of the `shapes`, and the index of that.
pub fn rule_file<'t>(
    text: &'t str,
    shapes: &[&TableShape],
    limits: &Limits,
) -> Option<(usize, DataFile<'t>)> {
    let keys: Vec<FoldedKeys> = shapes.iter().map(|shape| FoldedKeys::of(shape)).collect();
    let best = |names: &[&str]| {
        let names: Vec<String> = names.iter().copied().map(folded).collect();
        let scores = keys.iter().enumerate().rev().map(|(index, keys)| (keys.score(&names), index));
        scores.max_by_key(|&(score, _)| score)
    };
    let skipped = text.len() - text.trim_start_matches('\u{feff}').len();
    let bytes = text.as_bytes().get(skipped..).filter(|_| text.len() <= limits.rule_file_bytes)?;
    let header = Header::find(bytes, None, |names| best(names).map_or(0, |(score, _)| score))
        .filter(|header| header.score > 0)?;
    let (_, index) = best(&header.names.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>())?;
    let shape = shapes.get(index)?;
    let keys = header.names.iter().map(|(name, _)| key_of(shape, name)).collect();
    let table = Table { text, skipped, shape, header, keys };

    let (mut rows, mut row, mut at) = (Rows::new(table.header.separator), Row::default(), table.header.end);
    let (mut rules, mut faults) = (Vec::new(), Vec::new());
    while rows.read_safely(bytes, at, &mut row) {
        at = row.end;
        if let Some((cell, cause)) = row.fault(table.header.names.len()) {
            faults.push(
                FILE.error(RuleCode::InvalidRule, cause).with_label(table.span(row.place(cell)), "here"),
            );
        }
        if (row.width() > 0 || row.misquoted.is_some())
            && !table.header.is_repeated_by(&row)
            && !is_fence(&row.cell(0))
        {
            rules.push(table.rule(&row));
        }
    }
    let span = Span::at(skipped + table.header.names.first()?.1.start);
    let list = Data { span, kind: DataKind::Array(rules) };
    let root = match table.shape.holder {
        Some(key) => {
            Data { span, kind: DataKind::Object(vec![Member { key: Text::implied(key, span), value: list }]) }
        }
        None => list,
    };
    Some((index, DataFile { text, root, error: None, faults }))
}

/// Those of a shape, ready to be held against many rows.
struct FoldedKeys {
    all: Vec<String>,
    telling: Vec<String>,
    vital: Vec<String>,
}

impl FoldedKeys {
    fn of(shape: &TableShape) -> Self {
        let fold = |keys: &[&str]| keys.iter().copied().map(folded).collect::<Vec<String>>();
        let aliases = shape.aliases.iter().map(|(alias, _)| folded(alias));
        Self {
            all: aliases.chain(fold(shape.keys)).collect(),
            telling: fold(shape.telling),
            vital: fold(shape.vital),
        }
    }

    /// How many are among the folded `names`; or 0 if too few of those that tell the shape are, even misspelt.
    fn score(&self, names: &[String]) -> usize {
        let is_near = |name: &str, key: &str| {
            name.chars().count().abs_diff(key.len()) <= 1 && (name == key || is_slip(name, key))
        };
        let nearly =
            |keys: &[String]| keys.iter().filter(|key| names.iter().any(|name| is_near(name, key))).count();
        match nearly(&self.vital) {
            vital @ 1.. if nearly(&self.telling) >= 2 => {
                vital + self.all.iter().filter(|key| names.contains(key)).count()
            }
            _ => 0,
        }
    }
}

/// The key that a column stands for. A header that is none is left as it is, for the dialect to judge.
fn key_of(shape: &TableShape, name: &str) -> String {
    let name_folded = folded(name);
    let mut spellings =
        shape.keys.iter().map(|key| (key, key)).chain(shape.aliases.iter().map(|(alias, key)| (alias, key)));
    spellings.find(|(spelling, _)| folded(spelling) == name_folded).map_or(name, |(_, key)| key).to_owned()
}

struct Table<'t, 's> {
    text: &'t str,
    /// The length of a byte-order mark.
    skipped: usize,
    shape: &'s TableShape,
    header: Header,
    /// One for each column.
    keys: Vec<String>,
}

impl<'t> Table<'t, '_> {
    fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.skipped + range.start, self.skipped + range.end)
    }

    fn rule(&self, row: &Row) -> Data<'t> {
        let mut members: Vec<Member<'t>> = Vec::new();
        for (index, ((name, place), key)) in self.header.names.iter().zip(&self.keys).enumerate() {
            if row.cell(index).trim_ascii().is_empty() || name.is_empty() {
                continue;
            }
            let place = self.span(place.clone());
            let value = self.value(key, self.text_at(self.span(row.place(index))));
            let member =
                |key: &str, value: Data<'t>| Member { key: Text::implied(key.to_owned(), place), value };
            match key.split_once('.').filter(|_| self.shape.keys.contains(&key.as_str())) {
                None => members.push(member(key, value)),
                Some((outer, inner)) => match members.iter_mut().find(|member| member.key.text() == outer) {
                    Some(Member { value: Data { kind: DataKind::Object(siblings), .. }, .. }) => {
                        siblings.push(member(inner, value))
                    }
                    _ => members.push(member(
                        outer,
                        Data { span: value.span, kind: DataKind::Object(vec![member(inner, value)]) },
                    )),
                },
            }
        }
        let start = row.place(0).start;
        let end = if members.is_empty() { start } else { row.end };
        Data { span: self.span(start..end), kind: DataKind::Object(members) }
    }

    /// The text of a cell, without blanks around it.
    fn text_at(&self, place: Span) -> Text<'t> {
        let trimmed = |place: Span| {
            let written = place.text(self.text);
            let start = place.start() + written.len() - written.trim_start().len();
            Span::new(start, start + written.trim().len())
        };
        let Some(inside) =
            place.text(self.text).strip_prefix('"').and_then(|rest| rest.trim_end().strip_suffix('"'))
        else {
            let content = trimmed(place);
            let escaping = Escaping::BareCell(self.header.separator.into());
            // Quotes that an edit adds must go around the blanks too.
            return Text::of_pieces(place, escaping, [(content.text(self.text).into(), content.start())]);
        };
        let content = trimmed(Span::new(place.start() + 1, place.start() + 1 + inside.len()));
        let pieces = content.text(self.text).split_inclusive("\"\"").scan(content.start(), |start, piece| {
            let kept = piece.strip_suffix('"').filter(|_| piece.ends_with("\"\"")).unwrap_or(piece);
            Some((Cow::Borrowed(kept), std::mem::replace(start, *start + piece.len())))
        });
        Text::of_pieces(content, Escaping::QuotedCell, pieces)
    }

    /// A cell is text, unless its key takes something else and it spells that.
    fn value(&self, key: &str, text: Text<'t>) -> Data<'t> {
        let word = |word: String| DataKind::Word(word.into());
        let kind = match self.shape.columns.iter().find(|(own, _)| *own == key).map(|(_, column)| column) {
            Some(Column::Number) => {
                let digits = text.text().trim_end_matches('%');
                super::cell::number(digits, self.header.separator == b';').ok().flatten().map(word)
            }
            Some(Column::Boolean) => spelling::boolean(text.text()).map(|value| word(value.to_string())),
            Some(Column::List) => {
                let items =
                    text.text().split(',').map(|item| item.trim_matches([' ', '"', '[', ']']).to_owned());
                Some(DataKind::Array(items.map(|item| Text::implied(item, text.span()).into()).collect()))
            }
            None => None,
        };
        match kind {
            // A list in a cell has no bracket to point at.
            Some(kind @ DataKind::Array(_)) => Data { span: Span::at(text.span().start()), kind },
            Some(kind) => Data { span: text.span(), kind },
            None => text.into(),
        }
    }
}
