//! XML, within limits. No entity that a file declares is expanded, and no other file is read.

use std::borrow::Cow;

use quick_xml::{
    Reader, XmlVersion,
    escape::resolve_xml_entity,
    events::{BytesRef, BytesStart, Event},
};
use tercet_core::{Diagnostic, Limits, Span};
use tercet_rulefile::{
    codes::FileCode,
    document::{Element, Escaping, FILE, Text},
};
use tercet_syntax::text::{Slice, quoted};

const MOST_ELEMENTS: usize = 1_000_000;
const MOST_ATTRIBUTES: usize = 64;

pub fn is_xml(text: &str) -> bool {
    let start = text.trim_start_matches('\u{feff}').trim_start();
    // Two are the mark of a merge conflict.
    start.starts_with('<') && !start.starts_with("<<")
}

/// An element whose end has not come yet.
struct Open<'t> {
    element: Element<'t>,
    /// The pieces of its text, each with its offset.
    pieces: Vec<(Cow<'t, str>, usize)>,
    /// Whether its text is one run of characters and entities, and so can be edited.
    is_plain: bool,
}

/// The root element.
// Inlined, so that a build without files also drops whatever would take the result.
#[inline(always)]
pub fn read<'t>(text: &'t str, limits: &Limits) -> Result<Element<'t>, Diagnostic> {
    if !cfg!(feature = "files") {
        return Err(crate::refusal::unsupported("XML, which this build does not read", "give its JSON form"));
    }
    parse(text, limits)
}

fn parse<'t>(text: &'t str, limits: &Limits) -> Result<Element<'t>, Diagnostic> {
    if text.len() > limits.rule_file_bytes {
        return Err(FILE.past_limit("the file", limits.rule_file_bytes, "bytes", Span::EMPTY));
    }
    let skipped = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut reader = Reader::from_str(text.slice(skipped..));
    let offset = |position: u64| text.floor_char_boundary(skipped + position as usize);
    let (mut open, mut root, mut count): (Vec<Open<'t>>, _, _) = (Vec::new(), None, 0);
    loop {
        let start = offset(reader.buffer_position());
        let event = reader
            .read_event()
            .map_err(|error| invalid(&error.to_string(), Span::at(offset(reader.error_position()))))?;
        let span = Span::new(start, offset(reader.buffer_position()));
        let is_end = matches!(event, Event::Empty(_) | Event::End(_));
        match (event, open.last_mut()) {
            (Event::Start(tag) | Event::Empty(tag), _) => {
                count += 1;
                if open.len() == limits.json_depth {
                    return Err(FILE.past_limit("the depth of the XML", limits.json_depth, "levels", span));
                } else if count > MOST_ELEMENTS {
                    return Err(FILE.past_limit("the XML", MOST_ELEMENTS, "elements", span));
                } else if root.is_some() {
                    return Err(invalid("a second root element", span));
                }
                open.push(Open { element: element(&tag, span)?, pieces: Vec::new(), is_plain: true });
            }
            (Event::Text(_), Some(last)) => last.pieces.push((span.text(text).into(), start)),
            (Event::GeneralRef(entity), Some(last)) => last.pieces.push((character(&entity, span)?, start)),
            (Event::CData(data), Some(last)) => {
                last.pieces.push((data.into_inner(), start));
                last.is_plain = false;
            }
            (Event::Comment(_) | Event::PI(_), Some(last)) => last.is_plain = false,
            (Event::Text(stray), None) if !stray.trim().is_empty() => {
                return Err(invalid("text outside any element", span));
            }
            (Event::Eof, None) => return root.ok_or_else(|| invalid("there is no element", span)),
            (Event::Eof, Some(last)) => {
                return Err(invalid(
                    &format!("{} is never closed", quoted(&last.element.name)),
                    last.element.span,
                ));
            }
            _ => {}
        }
        match (open.pop_if(|_| is_end).map(|closed| closed.finish(start)), open.last_mut()) {
            (Some(element), Some(parent)) => parent.element.children.push(element),
            (Some(element), None) => root = Some(element),
            (None, _) => {}
        }
    }
}

impl<'t> Open<'t> {
    fn finish(self, end: usize) -> Element<'t> {
        let start = self.element.span.end();
        let escaping = if self.is_plain { Escaping::Xml } else { Escaping::Impossible };
        let pieces = if self.element.children.is_empty() { self.pieces } else { Vec::new() };
        Element { text: Text::of_pieces(Span::new(start, end.max(start)), escaping, pieces), ..self.element }
    }
}

fn element<'t>(tag: &BytesStart<'_>, span: Span) -> Result<Element<'t>, Diagnostic> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        if attributes.len() == MOST_ATTRIBUTES {
            return Err(FILE.past_limit("the element", MOST_ATTRIBUTES, "attributes", span));
        }
        let attribute = attribute.map_err(|error| invalid(&error.to_string(), span))?;
        let value = attribute
            .normalized_value(XmlVersion::Explicit1_0)
            .map_err(|error| invalid(&error.to_string(), span))?;
        attributes.push((attribute.key.local_name().into_inner().to_owned(), value.into_owned()));
    }
    let name = tag.local_name().into_inner().to_owned();
    Ok(Element { name, span, attributes, text: Text::implied("", span), children: Vec::new() })
}

fn character(entity: &BytesRef<'_>, span: Span) -> Result<Cow<'static, str>, Diagnostic> {
    let numbered = entity.resolve_char_ref().ok().flatten().map(|c| c.to_string().into());
    let refusal = || {
        invalid(&format!("{} is none of XML's own entities, and no other is expanded", quoted(entity)), span)
    };
    numbered.or_else(|| resolve_xml_entity(entity).map(Cow::Borrowed)).ok_or_else(refusal)
}

fn invalid(cause: &str, span: Span) -> Diagnostic {
    FILE.error(FileCode::InvalidXml, format!("invalid XML: {cause}")).with_label(span, "here")
}
