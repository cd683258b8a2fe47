//! The values that a field may take, by the context and by the rules so far.

use tercet_core::{Record, Span};
use tercet_syntax::text::quoted;

use super::Scope;
use crate::{
    List, Value,
    codes::Code,
    compile::Field,
    semantics::{Distinct, Fallible},
    vocabulary::RETS,
};

impl<'a> Scope<'a> {
    /// What rules have done to the picklist of the field in a slot.
    pub(crate) fn narrowing(&self, slot: usize) -> Option<&Narrowing<'a>> {
        self.edits.as_ref()?.narrowings.get(&slot)
    }

    pub(crate) fn narrow(&mut self, slot: usize) -> &mut Narrowing<'a> {
        self.edits.get_or_insert_default().narrowings.entry(slot).or_default()
    }

    /// `PICKLIST`, or `LOOKUP` if `narrowed`.
    #[inline(never)]
    pub(crate) fn picklist(
        &self,
        field: &'a Field,
        related: Option<&'a Field>,
        narrowed: bool,
        span: Span,
    ) -> Fallible<Value<'a>> {
        let values = match related {
            Some(related) => {
                let values = self.current(related.into(), span)?;
                self.offered(&field.name, Some((&related.name, &picklist_keys(&values))), span)?
            }
            None if narrowed => self.narrowed(&field.name, field.slot, span)?,
            None => self.offered(&field.name, None, span)?,
        };
        let values = values.ok_or_else(|| {
            RETS.error(Code::NoPicklist, format!("the context has no picklist for {}", quoted(&field.name)))
                .with_label(span, "needs one")
                .with_help(
                    "give it under `picklists` in the context, or load Spark's standard-fields metadata",
                )
        })?;
        List::build(values, &self.semantics.budget, span).map(Value::List)
    }

    /// The context's values for a field, if it has a list for it.
    fn offered(
        &self,
        name: &str,
        related: Option<(&str, &[String])>,
        span: Span,
    ) -> Fallible<Option<Vec<Value<'a>>>> {
        let Some(picklist) = self.context.picklists.get(name) else { return Ok(None) };
        let property_type = self.property_type(span)?;
        let values = picklist
            .values(property_type.as_deref(), related)
            .into_iter()
            .map(|json| Value::from(json.view()));
        Ok(Some(Distinct::of(values, &self.semantics, span)?.into_items()))
    }

    /// A field's values as the picklist rules have left them, if they are known.
    pub(crate) fn narrowed(&self, name: &str, slot: usize, span: Span) -> Fallible<Option<Vec<Value<'a>>>> {
        let narrowing = self.narrowing(slot);
        let values = match narrowing.and_then(|narrowing| narrowing.allowed.as_ref()) {
            Some((_, allowed)) => Some(allowed.items().to_vec()),
            None => self.offered(name, None, span)?,
        };
        match (values, narrowing.and_then(|narrowing| narrowing.removed.as_ref())) {
            (Some(values), Some((_, removed))) => {
                removed.sift(values, false, &self.semantics, span).map(Some)
            }
            (values, _) => Ok(values),
        }
    }
}

/// What rules have done to a field's picklist. Each list comes with the index of its rule.
#[derive(Debug, Default)]
pub(crate) struct Narrowing<'a> {
    pub(crate) allowed: Option<(u32, Distinct<'a>)>,
    pub(crate) removed: Option<(u32, Distinct<'a>)>,
}

/// The keys under which a dependent picklist files a field's values.
fn picklist_keys(value: &Value<'_>) -> Vec<String> {
    let key = |value: &Value<'_>| match value {
        Value::Char(text) => Some(text.to_string()),
        Value::Time(time) => Some(time.to_string()),
        Value::Boolean(_) | Value::Int(_) | Value::Float(_) => Some(value.to_json().to_string()),
        _ => None,
    };
    match value {
        Value::List(list) => list.iter().filter_map(|item| key(&item)).collect(),
        single => key(single).into_iter().collect(),
    }
}
