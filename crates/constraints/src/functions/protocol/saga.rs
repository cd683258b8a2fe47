//! Sagas: steps that are carried out in turn, and compensated if one fails.

use std::collections::HashSet;

use crate::{
    Call, Function,
    functions::{Part, bigint::total},
    semantics::Fallible,
};
use tercet_rulefile::types::Type;

pub(super) fn table() -> Vec<Function> {
    vec![
        Function::fallible("saga_amount_conserved", &["saga"], amount_conserved)
            .taking(&[Type::OBJECT]).described("Whether the completed `steps`' `amount_micro` covers that of the completed `compensation_steps`.", "saga_amount_conserved(saga)"),
        Function::check("saga_steps_sequential", &["saga"], steps_sequential)
            .taking(&[Type::OBJECT]).described("Whether the `steps` have distinct, non-empty `step_id`s.", "saga_steps_sequential(saga)"),
        Function::fallible("saga_timeout_valid", &["saga"], timeout_valid)
            .taking(&[Type::OBJECT]).described("Whether each completed step took at most `timeout.per_step_seconds`.", "saga_timeout_valid(saga)"),
    ]
}

fn completed<'p>(steps: impl Iterator<Item = Part<'p>>) -> impl Iterator<Item = Part<'p>> {
    steps.filter(|step| step.get("status").is("completed"))
}

fn amount_conserved(call: &Call<'_, '_>) -> Fallible<bool> {
    let saga = call.part(0);
    let Some(steps) = saga.get("steps").few_items() else { return Ok(false) };
    if completed(steps.clone()).next().is_none() {
        return Ok(true);
    }
    let compensations = saga.get("compensation_steps");
    if compensations.items().is_some() && compensations.few_items().is_none() {
        return Ok(false);
    }
    let done = total(completed(steps).map(|step| step.get("amount_micro")), call.converter(0))?;
    let undone = total(
        completed(compensations.items().into_iter().flatten()).map(|step| step.get("amount_micro")),
        call.converter(0),
    )?;
    Ok(done.zip(undone).is_some_and(|(done, undone)| done >= undone))
}

fn steps_sequential(call: &Call<'_, '_>) -> Option<bool> {
    let mut seen = HashSet::new();
    Some(
        call.part(0)
            .get("steps")
            .few_items()?
            .all(|step| step.get("step_id").filled_text().is_some_and(|id| seen.insert(id))),
    )
}

fn timeout_valid(call: &Call<'_, '_>) -> Fallible<bool> {
    let saga = call.part(0);
    let allowed = saga.at("timeout.per_step_seconds").number().filter(|seconds| *seconds > 0.0);
    let Some((steps, allowed)) = saga.get("steps").few_items().zip(allowed) else { return Ok(false) };
    for step in completed(steps) {
        let time = |key: &str| call.converter(0).time(&step.get(key).value());
        if time("started_at")?
            .zip(time("completed_at")?)
            .is_none_or(|(start, end)| (end - start) as f64 / 1000.0 > allowed)
        {
            return Ok(false);
        }
    }
    Ok(true)
}
