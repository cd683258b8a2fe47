//! The names between dots, such as `.ENTRY.` and `.NOW.`.

use tercet_core::{Diagnostic, Record, Span};
use tercet_syntax::text::{nearest, quoted};

use super::{Place, Scope};
use crate::{
    Time, Value,
    codes::Code,
    resolve::Variable,
    semantics::Fallible,
    vocabulary::{RETS, VARIABLES},
};

impl<'a> Scope<'a> {
    #[inline(never)]
    pub(crate) fn variable(&self, variable: &'a Variable, span: Span) -> Fallible<Value<'a>> {
        let given = |name: &str| self.context.variables.get(name).map(|json| Value::from(json.view()));
        let out_of_range =
            || RETS.error(Code::Overflow, "the current time is out of range").with_label(span, "here");
        match variable {
            Variable::Entry => self.current(self.entry().ok_or_else(|| no_field(".ENTRY.", span))?, span),
            Variable::OldValue => {
                self.previous(self.entry().ok_or_else(|| no_field(".OLDVALUE.", span))?, span)
            }
            Variable::Now => self.now().map(Value::Time).ok_or_else(out_of_range),
            Variable::Today => self.today().map(Value::Time).ok_or_else(out_of_range),
            Variable::UpdateAction => Ok(given("UPDATEACTION")
                .unwrap_or(Value::Char(if self.previous.is_some() { "Change" } else { "Add" }.into()))),
            Variable::Named(name) => {
                self.charged(given(name).ok_or_else(|| self.unknown_variable(name, span))?, span)
            }
        }
    }

    /// The field that `.ENTRY.` reads outside a rule.
    pub(super) fn entry(&self) -> Option<Place<'a>> {
        Some(Place { group: None, name: self.context.field.as_deref()?, slot: usize::MAX })
    }

    fn now(&self) -> Option<Time> {
        *self.now.get_or_init(|| self.context.zone.now())
    }

    fn today(&self) -> Option<Time> {
        *self.today.get_or_init(|| self.context.zone.date_of(self.now()?))
    }

    #[cold]
    fn unknown_variable(&self, name: &str, span: Span) -> Diagnostic {
        let known = VARIABLES.into_iter().chain(self.context.variables.keys().map(String::as_str));
        let help = nearest(name, known).map_or_else(
            || "give it a value under `variables` in the context".to_owned(),
            |meant| format!("did you mean `.{meant}.`?"),
        );
        RETS.error(Code::UnknownVariable, format!("unknown variable {}", quoted(&format!(".{name}."))))
            .with_label(span, "has no value")
            .with_help(help)
    }
}

#[cold]
fn no_field(variable: &str, span: Span) -> Diagnostic {
    RETS.error(Code::NoRuleField, format!("`{variable}` reads the rule's own field, and none is named"))
        .with_label(span, "needs a field")
        .with_help("name one under `field` in the context")
}
