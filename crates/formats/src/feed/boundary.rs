//! Finding where a JSON value ends by its brackets alone. The reader checks it properly later.

use tercet_core::Limits;
use tercet_rulefile::tooling::Envelope;

use super::{buffer::Buffer, skim};
use crate::reader::plain_run;

/// What the value at the start of a buffer turns out to be.
pub(super) enum Boundary {
    /// It ends at this offset.
    End(usize),
    /// Its brackets or quotes cannot be right, as the byte at this offset shows.
    Broken(usize),
    TooLong,
    /// It is an envelope, so many objects deep, around an array of records that opens at this offset.
    Records {
        open: usize,
        depth: usize,
    },
    /// It is an envelope around one record.
    Wrapped {
        start: usize,
        end: usize,
    },
}

/// Scans to where `depth` open objects, and whatever opens on the way, are closed.
pub(super) fn find(
    buffer: &mut Buffer<'_>,
    depth: usize,
    envelope: Option<&Envelope>,
    limits: &Limits,
) -> Boundary {
    if depth == 0
        && envelope.is_none()
        && let Some(end) = skim::end_of_object(buffer.held(), limits.json_depth)
        && end <= limits.record_bytes
    {
        return Boundary::End(end);
    }
    let mut closers = vec![b'}'; depth];
    let (mut offset, mut previous) = (0, if depth == 0 { b',' } else { b']' });
    // Where the value of a leading wrapper starts.
    let mut wrapped: Option<usize> = None;
    loop {
        let Some(byte) = buffer.byte(offset) else { return Boundary::Broken(offset) };
        if offset > limits.record_bytes {
            return Boundary::TooLong;
        }
        match byte {
            b' ' | b'\t' | b'\r' | b'\n' => {
                offset += 1;
                continue;
            }
            b'"' => {
                let start = offset;
                offset = match closing_quote(buffer, offset, limits.record_bytes) {
                    Ok(close) => close,
                    Err(boundary) => return boundary,
                };
                // Text that runs on after its quote shows that an earlier quote is missing.
                if !closers.is_empty()
                    && buffer
                        .byte(offset + 1)
                        .is_some_and(|next| next.is_ascii_alphanumeric() || next == b'_')
                {
                    return Boundary::Broken(offset + 1);
                }
                if let Some(envelope) = envelope
                    && closers.len() == 1 + usize::from(wrapped.is_some())
                {
                    let is = |key: &str| buffer.held().get(start + 1..offset) == Some(key.as_bytes());
                    let is_wrapper = wrapped.is_none() && previous == b'{' && is(envelope.wrapper);
                    let is_list = is(if wrapped.is_some() { envelope.wrapped_list } else { envelope.list });
                    match (is_wrapper || is_list).then(|| value_after(buffer, offset + 1)).flatten() {
                        Some((start, b'{')) if is_wrapper => wrapped = Some(start),
                        Some((open, b'['))
                            if is_list
                                && (wrapped.is_some()
                                    || matches!(buffer.token(open + 1), Some((_, b'{' | b']')))) =>
                        {
                            return Boundary::Records { open, depth: closers.len() };
                        }
                        _ => {}
                    }
                }
            }
            // A value cannot follow a value, so this is probably the next record.
            b'{' if !matches!(previous, b'[' | b',' | b':')
                || previous == b',' && closers.last() == Some(&b'}') =>
            {
                return Boundary::Broken(offset);
            }
            b'{' | b'[' if closers.len() > limits.json_depth.saturating_add(2) => {
                return too_deep(buffer, offset, closers.len(), limits);
            }
            b'{' => closers.push(b'}'),
            b'[' => closers.push(b']'),
            b'}' | b']' if closers.pop() != Some(byte) => return Boundary::Broken(offset),
            b'}' if let (Some(start), 1) = (wrapped, closers.len()) => {
                return Boundary::Wrapped { start, end: offset + 1 };
            }
            _ => {}
        }
        (offset, previous) = (offset + 1, byte);
        if closers.is_empty() {
            return Boundary::End(offset);
        }
    }
}

/// The end of a value that the reader will refuse for its depth, if that is on the same line.
fn too_deep(buffer: &mut Buffer<'_>, from: usize, mut depth: usize, limits: &Limits) -> Boundary {
    let mut offset = from;
    while depth > 0 && offset <= limits.record_bytes {
        match buffer.byte(offset) {
            Some(b'{' | b'[') => depth += 1,
            Some(b'}' | b']') => depth -= 1,
            Some(b'"') if let Ok(close) = closing_quote(buffer, offset, limits.record_bytes) => {
                offset = close
            }
            None | Some(b'"' | b'\n') => break,
            Some(_) => {}
        }
        offset += 1;
    }
    if depth == 0 { Boundary::End(offset) } else { Boundary::Broken(from) }
}

fn closing_quote(buffer: &mut Buffer<'_>, quote: usize, limit: usize) -> Result<usize, Boundary> {
    let mut offset = quote + 1;
    while offset <= limit {
        offset = plain_run(buffer.held(), offset);
        match buffer.byte(offset) {
            Some(b'"') => return Ok(offset),
            None | Some(b'\n') => return Err(Boundary::Broken(offset)),
            Some(b'\\') => offset += 1 + usize::from(matches!(buffer.byte(offset + 1), Some(b'"' | b'\\'))),
            Some(_) => offset += 1,
        }
    }
    Err(Boundary::TooLong)
}

/// The start of the value, if a colon follows the string that ends at `offset`.
fn value_after(buffer: &mut Buffer<'_>, offset: usize) -> Option<(usize, u8)> {
    let (colon, _) = buffer.token(offset).filter(|&(_, byte)| byte == b':')?;
    buffer.token(colon + 1)
}
