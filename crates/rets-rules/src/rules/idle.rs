//! The rules of a file that do not run, and why.

use tercet_syntax::text::quoted;

#[derive(Clone, Debug)]
pub(super) struct Idle {
    pub(super) id: String,
    pub(super) reason: Reason,
}

#[derive(Clone, Debug)]
pub(super) enum Reason {
    NotPublished,
    NotEnabled,
    /// It is written in this other language.
    Format(String),
    /// It is for this other resource.
    Resource(String),
    Unlinked,
}

impl Idle {
    pub(super) fn is_switched_off(&self) -> bool {
        matches!(self.reason, Reason::NotPublished | Reason::NotEnabled)
    }

    /// Its id, and the reason in words that can follow "3 rules".
    pub(super) fn described(&self) -> (String, String) {
        let reason = match &self.reason {
            Reason::NotPublished => "switched off, as not published".to_owned(),
            Reason::NotEnabled => "switched off, as not enabled".to_owned(),
            Reason::Unlinked => "linked to no field".to_owned(),
            Reason::Format(format) => format!("skipped, as written in {}", quoted(format)),
            Reason::Resource(resource) => format!("for the resource {}", quoted(resource)),
        };
        (self.id.clone(), reason)
    }
}
