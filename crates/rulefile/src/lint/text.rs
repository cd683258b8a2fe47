//! Characters in a string that cannot be seen.

use tercet_core::{Diagnostic, Edit, Namespace, Span};

use crate::codes::RuleCode;

/// The warning for the first such character in `text`, which stands at `span`.
///
/// `spell` writes a text as it must stand there. One such character alone is what a rule is looking for.
pub fn invisible_text(
    namespace: Namespace,
    text: &str,
    span: Span,
    spell: impl Fn(&str) -> Option<String>,
) -> Option<Diagnostic> {
    if text.is_ascii() || text.chars().count() == 1 {
        return None;
    }
    let is_latin = text.chars().all(|c| c < '\u{250}' || kind(c, true).is_some());
    let (found, (name, _)) = text.chars().find_map(|c| Some((c, kind(c, is_latin)?)))?;
    let message =
        format!("this text holds {name} (U+{:04X}), so it differs from what it looks like", u32::from(found));
    let warning = namespace.warning(RuleCode::InvisibleText, message).with_label(span, "in here");
    let plain: String =
        text.chars().filter_map(|c| kind(c, is_latin).map_or(Some(c), |(_, plain)| plain)).collect();
    Some(match spell(plain.trim()) {
        Some(spelled) => {
            warning.with_fix("write it with plain characters", vec![Edit::new(span, spelled)], false)
        }
        None => warning,
    })
}

/// The name of an invisible character, and what it passes for. Other scripts and emoji have a use for some.
fn kind(c: char, is_latin: bool) -> Option<(&'static str, Option<char>)> {
    match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => Some(("a no-break space", Some(' '))),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => Some(("a zero-width space", None)),
        '\u{ad}' => Some(("a soft hyphen", None)),
        _ if !is_latin || c.is_ascii() => None,
        '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            Some(("an invisible character", None))
        }
        _ => c.is_whitespace().then_some(("an unusual space", Some(' '))),
    }
}
