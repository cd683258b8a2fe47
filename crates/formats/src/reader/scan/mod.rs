//! One pass over a record that checks all of its JSON and builds what is wanted.
//!
//! Each function takes the offset of a value and gives the offset after it, so the position stays in a register.

mod scalars;

use tercet_core::{Diagnostic, Finding, Record, Span};
use tercet_rulefile::{codes::FileCode, document::FILE};
use tercet_syntax::text::Slice;

use super::{
    fault::{Cause, Scan},
    layout::{Joint, Layout, predict},
    runs::short_number,
    selection::{Selection, WHOLE},
    sparse::{Node, Slots, Sparse},
};

/// In an array, a slot for each of more keys than this could take far more memory than the items.
const MOST_SLOTS_AN_ITEM: usize = 32;

pub(super) fn record<'a>(
    json: &'a str,
    selection: &'a Selection,
    depth_limit: usize,
) -> Result<Sparse<'a>, Diagnostic> {
    let scanner = Scanner { json };
    let whole = |start: usize| {
        let mut node = Node::Missing;
        let end = scanner.token(scanner.build(&mut node, start, selection, depth_limit)?).0;
        if end < json.len() { Err(Cause::Trailing.at(end)) } else { Ok(node) }
    };
    let start = scanner.token(0).0;
    let record = Sparse(whole(start).map_err(|fault| fault.diagnostic(json, depth_limit))?);
    match Finding::unless_object(record.view()) {
        Some(finding) => {
            Err(FILE.error(FileCode::InvalidRecord, finding.message).with_label(Span::at(start), "here"))
        }
        None => Ok(record),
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

#[inline(always)]
fn put<'a>(place: &mut Node<'a>, node: Node<'a>) {
    if !matches!(place, Node::Missing) {
        *place = Node::Missing;
    }
    // An assignment would call the destructor, only for it to find nothing.
    std::mem::forget(std::mem::replace(place, node));
}

/// What comes next in an object.
enum Next {
    /// A key, and the offset of its value.
    Member(Quoted, usize),
    End(usize),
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
            b'0'..=b'9' if let Some(end) = short_number(self.json.as_bytes(), offset) => Ok(end),
            b't' => self.word(offset, b"true"),
            b'f' => self.word(offset, b"false"),
            _ => self.skip_other(offset, depth),
        }
    }

    fn skip_other(self, offset: usize, depth: usize) -> Scan<usize> {
        match self.byte(offset) {
            b'{' => self.members(offset, depth, |_, value| self.skip(value, depth - 1)),
            b'[' => self.items(offset, depth, |value| self.skip(value, depth - 1)),
            b'-' | b'0'..=b'9' => self.number(offset).map(|(_, end)| end),
            // A joint may be followed by more blanks than it was learnt with.
            b' ' | b'\t' | b'\r' | b'\n' => self.skip(self.token(offset).0, depth),
            _ => Err(Cause::Value.at(offset)),
        }
    }

    /// Builds the `selection` of a value in its `place`. The last of a repeated key counts.
    #[inline(always)]
    fn build(
        self,
        place: &mut Node<'a>,
        offset: usize,
        selection: &'a Selection,
        depth: usize,
    ) -> Scan<usize> {
        match self.byte(offset) {
            b'"' => {
                let string = self.string(offset)?;
                if string.has_escapes {
                    put(place, Node::Unescaped(self.unescaped(string)));
                } else {
                    put(place, Node::Text(self.json.slice(string.start..string.end)));
                }
                Ok(string.end + 1)
            }
            b'n' => self.word(offset, b"null").inspect(|_| put(place, Node::Null)),
            b'0'..=b'9' if let Some((int, end)) = self.small_integer(offset) => {
                put(place, Node::Int(int));
                Ok(end)
            }
            b't' => self.word(offset, b"true").inspect(|_| put(place, Node::Bool(true))),
            b'f' => self.word(offset, b"false").inspect(|_| put(place, Node::Bool(false))),
            _ => self.build_other(place, offset, selection, depth),
        }
    }

    #[inline(never)]
    fn build_other(
        self,
        place: &mut Node<'a>,
        offset: usize,
        selection: &'a Selection,
        depth: usize,
    ) -> Scan<usize> {
        let (node, end) = match self.byte(offset) {
            b'-' | b'0'..=b'9' => self.number(offset)?,
            b'[' => self.array(offset, selection, depth)?,
            b'{' if selection.whole => self.object(offset, depth)?,
            b'{' => self.pick(offset, selection, depth)?,
            b' ' | b'\t' | b'\r' | b'\n' => return self.build(place, self.token(offset).0, selection, depth),
            _ => return Err(Cause::Value.at(offset)),
        };
        put(place, node);
        Ok(end)
    }

    fn array(self, offset: usize, selection: &'a Selection, depth: usize) -> Scan<(Node<'a>, usize)> {
        let selection = if selection.wanted.len() > MOST_SLOTS_AN_ITEM { &WHOLE } else { selection };
        let mut items = Vec::new();
        let end = self.items(offset, depth, |value| {
            self.build(&mut items.push_mut(Sparse(Node::Missing)).0, value, selection, depth - 1)
        })?;
        Ok((Node::Array(items), end))
    }

    #[inline(never)]
    fn object(self, offset: usize, depth: usize) -> Scan<(Node<'a>, usize)> {
        let mut members = Vec::new();
        let end = self.members(offset, depth, |key, value| {
            let (_, Sparse(place)) = members.push_mut((self.text(key), Sparse(Node::Missing)));
            self.build(place, value, &WHOLE, depth - 1)
        })?;
        // The last of a repeated key counts, so it must come first among its like.
        members.reverse();
        members.sort_by(|a, b| a.0.cmp(&b.0));
        members.dedup_by(|a, b| a.0 == b.0);
        Ok((Node::Object(members), end))
    }

    #[inline(never)]
    fn pick(self, open: usize, selection: &'a Selection, depth: usize) -> Scan<(Node<'a>, usize)> {
        let mut slots: Vec<Sparse<'a>> = selection.wanted.iter().map(|_| Sparse(Node::Missing)).collect();
        let layout = selection.layout.get();
        let (mut expected, mut learnt) = (layout.map_or(&[][..], |layout| &layout.joints), Vec::new());
        let (mut next, mut previous_end) = (self.first_member(open, depth)?, None);
        loop {
            let (key, value) = match next {
                Next::Member(key, value) => (key, value),
                Next::End(end) => {
                    selection.layout.get_or_init(|| Layout::new(learnt, selection.wanted.len()));
                    return Ok((Node::Picked(selection, Slots(slots)), end));
                }
            };
            let name = self.text(key);
            let slot = selection.slot(name.as_bytes());
            // A near miss is never learnt, so that it comes this way each time.
            let is_stray =
                slot.is_none() && selection.strays.as_ref().is_some_and(|strays| strays.has(&name));
            match (layout, previous_end) {
                _ if is_stray => slots.push(Sparse(Node::Unescaped(name.into_owned()))),
                (Some(layout), _) => expected = slot.and_then(|slot| layout.after(slot)).unwrap_or(expected),
                (None, Some(end)) if learnt.len() < Layout::LONGEST => learnt
                    .extend(self.json.as_bytes().get(end..value).and_then(|text| Joint::new(text, slot))),
                (None, _) => {}
            }
            let end = self.value(slot, &mut slots, selection, value, depth - 1)?;
            let end = self.follow(&mut expected, &mut slots, selection, end, depth - 1)?;
            (next, previous_end) = (self.next_member(end)?, Some(end));
        }
    }

    /// Reads members for as long as they come as `expected`, and gives the end of the last one's value.
    #[inline(never)]
    fn follow(
        self,
        expected: &mut &[Joint],
        slots: &mut [Sparse<'a>],
        selection: &'a Selection,
        mut end: usize,
        depth: usize,
    ) -> Scan<usize> {
        let mut joints = *expected;
        while let Some(joint) = predict(&mut joints, self.json.as_bytes(), end) {
            end = self.value(joint.slot(), slots, selection, end + joint.length(), depth)?;
        }
        *expected = joints;
        Ok(end)
    }

    /// Builds a member's value if it has a slot, and otherwise skips it.
    #[inline(always)]
    fn value(
        self,
        slot: Option<usize>,
        slots: &mut [Sparse<'a>],
        selection: &'a Selection,
        offset: usize,
        depth: usize,
    ) -> Scan<usize> {
        match slot.and_then(|slot| slots.get_mut(slot).zip(selection.wanted.get(slot))) {
            Some((Sparse(place), (_, below))) => self.build(place, offset, below, depth),
            None => self.skip(offset, depth),
        }
    }

    /// Goes through an object. `member` gets each key and the offset of its value, and gives the value's end.
    #[inline(always)]
    fn members(
        self,
        open: usize,
        depth: usize,
        mut member: impl FnMut(Quoted, usize) -> Scan<usize>,
    ) -> Scan<usize> {
        let mut next = self.first_member(open, depth)?;
        loop {
            match next {
                Next::Member(key, value) => next = self.next_member(member(key, value)?)?,
                Next::End(end) => return Ok(end),
            }
        }
    }

    #[inline(always)]
    fn first_member(self, open: usize, depth: usize) -> Scan<Next> {
        match self.enter(open, depth)? {
            (close, b'}') => Ok(Next::End(close + 1)),
            key => self.member(key),
        }
    }

    #[inline(always)]
    fn next_member(self, value_end: usize) -> Scan<Next> {
        match self.token(value_end) {
            (comma, b',') => self.member(self.token(comma + 1)),
            (close, b'}') => Ok(Next::End(close + 1)),
            (other, _) => Err(Cause::ObjectEnd.at(other)),
        }
    }

    #[inline(always)]
    fn member(self, (offset, byte): (usize, u8)) -> Scan<Next> {
        if byte != b'"' {
            return Err(Cause::Key.at(offset));
        }
        let key = self.string(offset)?;
        match self.token(key.end + 1) {
            (colon, b':') => Ok(Next::Member(key, self.token(colon + 1).0)),
            (other, _) => Err(Cause::Colon.at(other)),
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
                (other, _) => return Err(Cause::ArrayEnd.at(other)),
            };
        }
    }

    #[inline(always)]
    fn enter(self, open: usize, depth: usize) -> Scan<(usize, u8)> {
        if depth == 0 { Err(Cause::Depth.at(open)) } else { Ok(self.token(open + 1)) }
    }
}
