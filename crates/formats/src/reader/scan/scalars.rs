//! Words, strings and numbers.

use std::borrow::Cow;

use tercet_rulefile::document::decode_escape;
use tercet_syntax::text::Slice;

use super::{Quoted, Scanner};
use crate::reader::{
    fault::{Cause, Scan},
    runs::plain_run,
    sparse::Node,
};

impl<'a> Scanner<'a> {
    #[inline(always)]
    pub(super) fn word<const N: usize>(self, offset: usize, word: &[u8; N]) -> Scan<usize> {
        if self.json.as_bytes().get(offset..offset + N) == Some(word) {
            Ok(offset + N)
        } else {
            Err(Cause::Value.at(offset))
        }
    }

    #[inline(always)]
    pub(super) fn string(self, quote: usize) -> Scan<Quoted> {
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
                        stop + self.escape(stop).ok_or(Cause::Escape.at(stop))?.0,
                    )
                }
                _ => return Err(Cause::Control.at(stop)),
            }
        }
    }

    fn escape(self, offset: usize) -> Option<(usize, char)> {
        decode_escape(self.json.get(offset..)?)
    }

    #[inline(always)]
    pub(super) fn text(self, string: Quoted) -> Cow<'a, str> {
        if string.has_escapes {
            self.unescaped(string).into()
        } else {
            self.json.slice(string.start..string.end).into()
        }
    }

    pub(super) fn unescaped(self, Quoted { mut start, end, .. }: Quoted) -> String {
        let mut text = String::with_capacity(end - start);
        while start < end {
            let stop = plain_run(self.json.as_bytes(), start);
            text.push_str(self.json.slice(start..stop));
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
        if end == start { Err(Cause::Number.at(start)) } else { Ok(end) }
    }

    /// A number of nothing but a few digits, as most are.
    #[inline(always)]
    pub(super) fn small_integer(self, start: usize) -> Option<(i64, usize)> {
        let mut value = 0;
        for (length, &byte) in self.json.as_bytes().get(start..)?.first_chunk::<12>()?.iter().enumerate() {
            match byte {
                b'0'..=b'9' if length == 0 || value > 0 => value = value * 10 + i64::from(byte - b'0'),
                b',' | b'}' | b']' => return Some((value, start + length)),
                _ => break,
            }
        }
        None
    }

    #[inline(never)]
    pub(super) fn number(self, start: usize) -> Scan<(Node<'a>, usize)> {
        let first = start + usize::from(self.byte(start) == b'-');
        let whole = self.digits(first)?;
        if self.byte(first) == b'0' && whole > first + 1 {
            return Err(Cause::Number.at(first));
        }
        let mut end = if self.byte(whole) == b'.' { self.digits(whole + 1)? } else { whole };
        if self.byte(end) | 0x20 == b'e' {
            end = self.digits(end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-')))?;
        }
        let written = self.json.slice(start..end);
        // An integer has no negative zero.
        if end == whole
            && written != "-0"
            && let Ok(int) = written.parse()
        {
            return Ok((Node::Int(int), end));
        }
        let float = written.parse().ok().filter(|float: &f64| float.is_finite());
        Ok((Node::Float(float.ok_or(Cause::Range.at(start))?), end))
    }
}
