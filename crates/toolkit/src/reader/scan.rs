//! One pass over a record that checks all of its JSON and builds what is wanted.
//!
//! Each function takes the offset of a value and gives the offset after it, so the position stays in a register.

use std::borrow::Cow;

use tercet_core::{
    Diagnostic, Span,
    json::{FILE, decode_escape},
};

use super::{
    plain_run,
    selection::Selection,
    sparse::{Node, Sparse},
};

/// Where the JSON goes wrong, and how.
struct Fault(usize, Cause);

#[derive(Clone, Copy)]
enum Cause {
    Value,
    Key,
    Colon,
    ObjectEnd,
    ArrayEnd,
    Control,
    Escape,
    Number,
    Range,
    Trailing,
    Depth,
}

type Scan<T> = Result<T, Fault>;

/// In an array, a slot for each of more keys than this could take far more memory than the items.
const MOST_SLOTS_AN_ITEM: usize = 32;

pub(super) fn record<'a>(
    json: &'a str,
    selection: &'a Selection,
    depth_limit: usize,
) -> Result<Node<'a>, Diagnostic> {
    let scanner = Scanner { json };
    let whole = |start: usize| {
        let (node, end) =
            scanner.build(start, Some(selection).filter(|selection| !selection.whole), depth_limit)?;
        let end = scanner.token(end).0;
        if end < json.len() { Err(Fault(end, Cause::Trailing)) } else { Ok(node) }
    };
    let start = scanner.token(0).0;
    let found = match whole(start) {
        Ok(object @ (Node::Object(_) | Node::Picked(..))) => return Ok(object),
        Err(fault) => return Err(fault.diagnostic(json, depth_limit)),
        Ok(Node::Array(_)) => "an array",
        Ok(Node::Text(_) | Node::Unescaped(_)) => "a string",
        Ok(Node::Int(_) | Node::Float(_)) => "a number",
        Ok(Node::Bool(_)) => "a boolean",
        Ok(Node::Null | Node::Missing) => "null",
    };
    Err(FILE
        .error("invalid_record", format!("a record must be a JSON object, and this is {found}"))
        .with_label(Span::at(start), "here"))
}

impl Fault {
    #[cold]
    fn diagnostic(self, json: &str, depth_limit: usize) -> Diagnostic {
        let Self(offset, cause) = self;
        let content = json.trim_end().len();
        let span = Span::at(json.floor_char_boundary(offset.min(content)));
        let cause = match cause {
            Cause::Depth => return FILE.past_limit("the JSON depth", depth_limit, "levels", span),
            _ if offset >= content => "the record is cut short",
            Cause::Value => "expected a value",
            Cause::Key => "expected a key in double quotes",
            Cause::Colon => "expected `:`",
            Cause::ObjectEnd => "expected `,` or `}`",
            Cause::ArrayEnd => "expected `,` or `]`",
            Cause::Control => "a string is not closed, or holds a raw control character",
            Cause::Escape => "invalid escape",
            Cause::Number => "invalid number",
            Cause::Range => "number out of range",
            Cause::Trailing => "text after the record",
        };
        FILE.error("invalid_json", format!("invalid JSON: {cause}")).with_label(span, "here")
    }
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    json: &'a str,
}

/// The content of a string, between its quotes.
#[derive(Clone, Copy)]
struct Quoted {
    start: usize,
    end: usize,
    has_escapes: bool,
}

impl<'a> Scanner<'a> {
    /// The byte at an offset; zero, which is valid nowhere, at the end.
    #[inline(always)]
    fn byte(self, offset: usize) -> u8 {
        self.json.as_bytes().get(offset).copied().unwrap_or(0)
    }

    /// The offset and the first byte of the next token.
    #[inline(always)]
    fn token(self, mut offset: usize) -> (usize, u8) {
        loop {
            let byte = self.byte(offset);
            if byte > b' ' || !matches!(byte, b' ' | b'\t' | b'\r' | b'\n') {
                return (offset, byte);
            }
            offset += 1;
        }
    }

    /// Checks a value without building it. `depth` is the number of levels that are left.
    #[inline(always)]
    fn skip(self, offset: usize, depth: usize) -> Scan<usize> {
        match self.byte(offset) {
            b'"' => Ok(self.string(offset)?.end + 1),
            b'n' => self.word(offset, b"null"),
            b'-' | b'0'..=b'9' => self.skip_number(offset),
            b't' => self.word(offset, b"true"),
            b'f' => self.word(offset, b"false"),
            _ => self.skip_container(offset, depth),
        }
    }

    fn skip_container(self, offset: usize, depth: usize) -> Scan<usize> {
        match self.byte(offset) {
            b'{' => self.members(offset, depth, |_, value| self.skip(value, depth - 1)),
            b'[' => self.items(offset, depth, |value| self.skip(value, depth - 1)),
            _ => Err(Fault(offset, Cause::Value)),
        }
    }

    /// Builds a value: the `selection` of it, or all of it if there is none.
    #[inline(always)]
    fn build(self, offset: usize, selection: Option<&'a Selection>, depth: usize) -> Scan<(Node<'a>, usize)> {
        match self.byte(offset) {
            b'"' => {
                let string = self.string(offset)?;
                let node = match self.text(string) {
                    Cow::Borrowed(text) => Node::Text(text),
                    Cow::Owned(text) => Node::Unescaped(text),
                };
                Ok((node, string.end + 1))
            }
            b'n' => Ok((Node::Null, self.word(offset, b"null")?)),
            b'-' | b'0'..=b'9' => self.number(offset),
            b't' => Ok((Node::Bool(true), self.word(offset, b"true")?)),
            b'f' => Ok((Node::Bool(false), self.word(offset, b"false")?)),
            b'[' => self.array(offset, selection, depth),
            b'{' => selection
                .map_or_else(|| self.object(offset, depth), |selection| self.pick(offset, selection, depth)),
            _ => Err(Fault(offset, Cause::Value)),
        }
    }

    fn array(self, offset: usize, selection: Option<&'a Selection>, depth: usize) -> Scan<(Node<'a>, usize)> {
        let selection = selection.filter(|selection| selection.wanted.len() <= MOST_SLOTS_AN_ITEM);
        let mut items = Vec::new();
        let end = self.items(offset, depth, |value| {
            let (item, end) = self.build(value, selection, depth - 1)?;
            items.push(Sparse(item));
            Ok(end)
        })?;
        Ok((Node::Array(items), end))
    }

    fn object(self, offset: usize, depth: usize) -> Scan<(Node<'a>, usize)> {
        let mut members = Vec::new();
        let end = self.members(offset, depth, |key, value| {
            let (node, end) = self.build(value, None, depth - 1)?;
            members.push((self.text(key), Sparse(node)));
            Ok(end)
        })?;
        // The last of a repeated key counts, so it must come first among its like.
        members.reverse();
        members.sort_by(|a, b| a.0.cmp(&b.0));
        members.dedup_by(|a, b| a.0 == b.0);
        Ok((Node::Object(members), end))
    }

    fn pick(self, offset: usize, selection: &'a Selection, depth: usize) -> Scan<(Node<'a>, usize)> {
        let mut slots: Vec<Sparse<'a>> = selection.wanted.iter().map(|_| Sparse(Node::Missing)).collect();
        let end = self.members(offset, depth, |key, value| {
            let slot = match key.has_escapes {
                false => selection.slot(self.json.as_bytes().get(key.start..key.end).unwrap_or_default()),
                true => selection.slot(self.text(key).as_bytes()),
            };
            let Some((place, (_, below))) =
                slot.and_then(|slot| slots.get_mut(slot).zip(selection.wanted.get(slot)))
            else {
                return self.skip(value, depth - 1);
            };
            let (node, end) = self.build(value, Some(below).filter(|below| !below.whole), depth - 1)?;
            place.0 = node;
            Ok(end)
        })?;
        Ok((Node::Picked(selection, slots.into()), end))
    }

    /// Goes through an object. `member` gets each key and the offset of its value, and gives the value's end.
    #[inline(always)]
    fn members(
        self,
        open: usize,
        depth: usize,
        mut member: impl FnMut(Quoted, usize) -> Scan<usize>,
    ) -> Scan<usize> {
        let (mut offset, mut byte) = self.enter(open, depth)?;
        if byte == b'}' {
            return Ok(offset + 1);
        }
        loop {
            if byte != b'"' {
                return Err(Fault(offset, Cause::Key));
            }
            let key = self.string(offset)?;
            let colon = match self.token(key.end + 1) {
                (colon, b':') => colon,
                (other, _) => return Err(Fault(other, Cause::Colon)),
            };
            (offset, byte) = match self.token(member(key, self.token(colon + 1).0)?) {
                (comma, b',') => self.token(comma + 1),
                (close, b'}') => return Ok(close + 1),
                (other, _) => return Err(Fault(other, Cause::ObjectEnd)),
            };
        }
    }

    /// Goes through an array. `item` gets the offset of each value, and gives its end.
    #[inline(always)]
    fn items(self, open: usize, depth: usize, mut item: impl FnMut(usize) -> Scan<usize>) -> Scan<usize> {
        let (mut offset, byte) = self.enter(open, depth)?;
        if byte == b']' {
            return Ok(offset + 1);
        }
        loop {
            offset = match self.token(item(offset)?) {
                (comma, b',') => self.token(comma + 1).0,
                (close, b']') => return Ok(close + 1),
                (other, _) => return Err(Fault(other, Cause::ArrayEnd)),
            };
        }
    }

    #[inline(always)]
    fn enter(self, open: usize, depth: usize) -> Scan<(usize, u8)> {
        if depth == 0 { Err(Fault(open, Cause::Depth)) } else { Ok(self.token(open + 1)) }
    }

    #[inline(always)]
    fn word<const N: usize>(self, offset: usize, word: &[u8; N]) -> Scan<usize> {
        if self.json.as_bytes().get(offset..offset + N) == Some(word) {
            Ok(offset + N)
        } else {
            Err(Fault(offset, Cause::Value))
        }
    }

    #[inline(always)]
    fn string(self, quote: usize) -> Scan<Quoted> {
        let (start, stop) = (quote + 1, plain_run(self.json.as_bytes(), quote + 1));
        match self.byte(stop) {
            b'"' => Ok(Quoted { start, end: stop, has_escapes: false }),
            _ => Ok(Quoted { start, end: self.rest_of_string(stop)?, has_escapes: true }),
        }
    }

    fn rest_of_string(self, mut stop: usize) -> Scan<usize> {
        loop {
            match self.byte(stop) {
                b'"' => return Ok(stop),
                b'\\' => {
                    stop = plain_run(
                        self.json.as_bytes(),
                        stop + self.escape(stop).ok_or(Fault(stop, Cause::Escape))?.0,
                    )
                }
                _ => return Err(Fault(stop, Cause::Control)),
            }
        }
    }

    fn escape(self, offset: usize) -> Option<(usize, char)> {
        decode_escape(self.json.get(offset..)?)
    }

    #[inline(always)]
    fn text(self, string: Quoted) -> Cow<'a, str> {
        if string.has_escapes {
            self.unescaped(string).into()
        } else {
            self.json.get(string.start..string.end).unwrap_or_default().into()
        }
    }

    fn unescaped(self, Quoted { mut start, end, .. }: Quoted) -> String {
        let mut text = String::with_capacity(end - start);
        while start < end {
            let stop = plain_run(self.json.as_bytes(), start);
            text.push_str(self.json.get(start..stop).unwrap_or_default());
            let Some((length, c)) = self.escape(stop).filter(|_| stop < end) else { break };
            text.push(c);
            start = stop + length;
        }
        text
    }

    /// The end of one or more digits.
    #[inline(always)]
    fn digits(self, start: usize) -> Scan<usize> {
        let mut end = start;
        while self.byte(end).is_ascii_digit() {
            end += 1;
        }
        if end == start { Err(Fault(start, Cause::Number)) } else { Ok(end) }
    }

    /// The end of a number's whole part, and of its fraction.
    #[inline(always)]
    fn mantissa(self, start: usize) -> Scan<(usize, usize)> {
        let first = start + usize::from(self.byte(start) == b'-');
        let whole = self.digits(first)?;
        if self.byte(first) == b'0' && whole > first + 1 {
            return Err(Fault(first, Cause::Number));
        }
        Ok((whole, if self.byte(whole) == b'.' { self.digits(whole + 1)? } else { whole }))
    }

    #[inline(always)]
    fn skip_number(self, start: usize) -> Scan<usize> {
        let (whole, end) = self.mantissa(start)?;
        // Only these can be too large for a float.
        if self.byte(end) | 0x20 == b'e' || whole - start > 300 { Ok(self.number(start)?.1) } else { Ok(end) }
    }

    fn number(self, start: usize) -> Scan<(Node<'a>, usize)> {
        let (whole, mut end) = self.mantissa(start)?;
        if self.byte(end) | 0x20 == b'e' {
            end = self.digits(end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-')))?;
        }
        let written = self.json.get(start..end).unwrap_or_default();
        // An integer has no negative zero.
        if end == whole
            && written != "-0"
            && let Ok(int) = written.parse()
        {
            return Ok((Node::Int(int), end));
        }
        let float = written.parse().ok().filter(|float: &f64| float.is_finite());
        Ok((Node::Float(float.ok_or(Fault(start, Cause::Range))?), end))
    }
}
