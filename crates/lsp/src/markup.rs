//! Text for a hover or a menu, as Markdown or plain.

use serde_json::{Value, json};

pub(crate) struct Markup {
    is_markdown: bool,
    paragraphs: Vec<String>,
}

impl Markup {
    pub(crate) fn new(is_markdown: bool) -> Self {
        Self { is_markdown, paragraphs: Vec::new() }
    }

    fn with(mut self, given: &str, paragraph: String) -> Self {
        self.paragraphs.extend((!given.is_empty()).then_some(paragraph));
        self
    }

    pub(crate) fn code(self, code: &str) -> Self {
        let fence = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        let paragraph =
            if self.is_markdown { format!("{fence}text\n{code}\n{fence}") } else { code.to_owned() };
        self.with(code, paragraph)
    }

    /// Tercet's own words, whose only Markdown is code in backticks.
    pub(crate) fn summary(self, summary: &str) -> Self {
        let paragraph = if self.is_markdown { summary.to_owned() } else { summary.replace('`', "") };
        self.with(summary, paragraph)
    }

    /// Someone else's words on one line, in which nothing may act as Markdown.
    pub(crate) fn text(self, text: &str) -> Self {
        let mut paragraph = String::new();
        for c in text.chars() {
            paragraph.extend((self.is_markdown && "\\`*_[]<>&~|#$".contains(c)).then_some('\\'));
            paragraph.push(c);
        }
        self.with(text, paragraph)
    }

    pub(crate) fn content(self) -> Value {
        json!({"kind": if self.is_markdown { "markdown" } else { "plaintext" }, "value": self.paragraphs.join("\n\n")})
    }

    /// The same where a plain string is the older form.
    pub(crate) fn documentation(self) -> Value {
        if self.is_markdown { self.content() } else { self.paragraphs.join("\n\n").into() }
    }
}
