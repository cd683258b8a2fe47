//! The messages that CRMLS keeps in comments, and the blocks that they ask about.
//!
//! `//[Token^text|Block1^TRUE|Block2^FALSE]` is a message, and `/*[Block1]*/` after a `(` labels what that opens.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Span};
use tercet_syntax::{
    TokenKind,
    text::{nearest, quoted},
};

use crate::{
    Profile,
    ast::{Expr, ExprKind},
    codes::Code,
    parser::{message_length, tokens},
    vocabulary::RETS,
};

pub(crate) struct Message<'s> {
    pub(crate) span: Span,
    pub(crate) text: &'s str,
    /// The name of each block, and the value that it must have. None if that is neither `TRUE` nor `FALSE`.
    pub(crate) conditions: Vec<(&'s str, Option<bool>)>,
}

/// The messages of an expression, and its blocks by name.
pub(crate) struct Messages<'s> {
    pub(crate) list: Vec<Message<'s>>,
    pub(crate) blocks: HashMap<&'s str, &'s Expr>,
}

/// Whether an expression has a message, which shows that it is written for CRMLS.
pub(crate) fn has_message(source: &str) -> bool {
    source.contains("//[")
        && tokens(source, Profile::Crmls)
            .iter()
            .any(|token| token.kind == TokenKind::Comment && message_length(token.text(source)).is_some())
}

impl<'s> Messages<'s> {
    pub(crate) fn of(source: &'s str, root: &'s Expr) -> Self {
        let tokens = tokens(source, Profile::Crmls);
        let bracketed: HashMap<usize, &Expr> = root
            .descendants()
            .filter(|expr| matches!(expr.kind, ExprKind::Group(_) | ExprKind::List(_) | ExprKind::Call(_)))
            .map(|expr| (expr.span.start(), expr))
            .collect();

        let mut messages = Self { list: Vec::new(), blocks: HashMap::new() };
        for (index, comment) in
            tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Comment)
        {
            let text = comment.text(source);
            messages.list.extend(message_length(text).and_then(|_| Message::read(text, comment.span)));
            let opener = match tokens.get(..index).unwrap_or_default() {
                [.., name, open] if name.kind == TokenKind::Function && open.kind == TokenKind::Open => {
                    Some(name)
                }
                before => before.last().filter(|open| open.kind == TokenKind::Open),
            };
            let label = text.strip_prefix("/*[").and_then(|rest| rest.strip_suffix("]*/"));
            if let Some((label, block)) =
                label.zip(opener.and_then(|opener| bracketed.get(&opener.span.start())))
            {
                messages.blocks.entry(label.trim()).or_insert(*block);
            }
        }
        messages
    }

    /// A warning for each message that can never match, because of how it is written.
    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |message: &Message<'_>| {
            let &(name, value) = message
                .conditions
                .iter()
                .find(|(name, value)| value.is_none() || !self.blocks.contains_key(name))?;
            let problem = match value {
                Some(_) => format!("the rule has no block {}, so this message never shows", quoted(name)),
                None => format!(
                    "{} must be followed by `^TRUE` or `^FALSE`, or this message never shows",
                    quoted(name)
                ),
            };
            let warning = RETS.warning(Code::UnknownBlock, problem).with_label(message.span, "this message");
            let mut labels: Vec<&str> = self.blocks.keys().copied().collect();
            labels.sort_unstable();
            Some(
                match nearest(name, labels).filter(|meant| meant.eq_ignore_ascii_case(name) && *meant != name)
                {
                    Some(meant) => warning.with_help(format!("did you mean {}?", quoted(meant))),
                    None => warning.with_help(
                        "a block is labelled straight after its bracket, as in `(/*[Block1]*/ Beds > 2)`",
                    ),
                },
            )
        };
        self.list.iter().filter_map(warning).collect()
    }
}

impl<'s> Message<'s> {
    fn read(comment: &'s str, span: Span) -> Option<Self> {
        let (_token, mut text) = comment.strip_prefix("//[")?.strip_suffix(']')?.split_once('^')?;
        let mut conditions = Vec::new();
        // The text may have a bar of its own, so the conditions are taken from the end.
        while let Some((before, last)) = text.rsplit_once('|')
            && let Some((name, value)) = last.split_once('^')
        {
            conditions.insert(0, (name.trim(), value.trim().to_ascii_lowercase().parse().ok()));
            text = before;
        }
        Some(Self { span, text, conditions })
    }
}
