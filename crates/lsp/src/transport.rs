//! Reading messages. `lsp-server`'s own reader ends the session at the first malformed one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// Room for the largest rule file with every character escaped once.
const LARGEST: u64 = 256 << 20;

/// A message that is not one of JSON-RPC's three kinds.
pub(crate) struct Malformed {
    id: Value,
    code: ErrorCode,
    cause: String,
}

impl Malformed {
    fn unparsed(cause: String) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, cause }
    }

    /// Written by hand because the id may have to be null.
    pub(crate) fn reply(self, output: &mut impl Write) -> io::Result<()> {
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": {"code": self.code as i32, "message": self.cause}}).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

/// The next message; none at the end of the input.
pub(crate) fn receive(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(1 << 16).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if header.is_empty() && has_header {
            break;
        }
        has_header |= !header.is_empty();
        // The body of a message that had no length may stand before this header.
        length = header
            .rsplit_once("content-length:")
            .map_or(length, |(_, digits)| digits.trim().parse::<u64>().ok());
    }
    let Some(length) = length.filter(|&length| length <= LARGEST) else {
        return Ok(Some(Err(Malformed::unparsed(
            "a message needs a Content-Length of at most 256 MiB".to_owned(),
        ))));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(parse(&body)))
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let json: Value = serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))))
        .map_err(|error| Malformed::unparsed(format!("invalid JSON: {error}")))?;
    let id = json.get("id").cloned().unwrap_or_default();
    let message = match (json.get("method"), id.is_null()) {
        (Some(_), false) => serde_json::from_value(json).map(Message::Request),
        (Some(_), true) => serde_json::from_value(json).map(Message::Notification),
        (None, _) => serde_json::from_value(json).map(Message::Response),
    };
    let id = if id.is_number() || id.is_string() { id } else { Value::Null };
    message.map_err(|error| Malformed {
        id,
        code: ErrorCode::InvalidRequest,
        cause: format!("invalid request: {error}"),
    })
}

/// An editor's text can hold half of a surrogate pair. It becomes U+FFFD, which is one UTF-16 unit too.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some((plain, escape)) = rest.find('\\').and_then(|at| rest.split_at_checked(at)) {
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (escape.ceil_char_boundary(2), false),
        };
        let (own, after) = escape.split_at(length);
        mended.extend([plain, if is_lone { "\u{fffd}" } else { own }]);
        rest = after;
    }
    mended + rest
}
