//! ATP and constraints evaluation, against three general engines and against Rust written by hand.
//!
//! Each peer gets its records already converted to its own form, so only evaluation is timed.
//! The fastest also gets the very values that Tercet does.

use std::hint::black_box;

use anyhow::{Result, anyhow, ensure};
use fastrand::Rng;
use serde_json::Value;
use tercet_toolkit::{Fields, Reader, Record, Sparse};
use zen_expression::{Variable, vm::VM};

use crate::{
    timing::{Contender, compare},
    workload::conditions::{self, ATP, CONSTRAINTS, Condition},
};

const RECORDS: usize = 256;

/// A program of either dialect.
trait Ours: Sized {
    fn compile(source: &str) -> Result<Self>;
    fn fields(&self) -> &Fields;
    fn verdict(&self, record: &impl Record, context: &constraints::Context) -> Option<bool>;
}

impl Ours for atp_ces::Program {
    fn compile(source: &str) -> Result<Self> {
        Ok(atp_ces::parse(source)?.compile()?)
    }

    fn fields(&self) -> &Fields {
        self.fields()
    }

    fn verdict(&self, record: &impl Record, _: &constraints::Context) -> Option<bool> {
        self.evaluate(record).ok()
    }
}

impl Ours for constraints::Program {
    fn compile(source: &str) -> Result<Self> {
        Ok(constraints::parse(source)?.compile()?)
    }

    fn fields(&self) -> &Fields {
        self.fields()
    }

    fn verdict(&self, record: &impl Record, context: &constraints::Context) -> Option<bool> {
        self.evaluate(record, context).ok()
    }
}

pub(crate) fn run() -> Result<()> {
    dialect::<atp_ces::Program>("ATP", &ATP, conditions::booking)?;
    dialect::<constraints::Program>("Constraints", &CONSTRAINTS, conditions::payout)
}

/// An engine's verdicts for each program on each record, and a contender that computes them again.
fn entrant<'e, P, R>(
    name: &'e str,
    programs: &'e [P],
    records: &'e [R],
    mut evaluate: impl FnMut(&'e P, &'e R) -> Option<bool> + 'e,
) -> (Vec<Option<bool>>, Contender<'e>) {
    let pairs =
        move || records.iter().flat_map(move |record| programs.iter().map(move |program| (program, record)));
    let verdicts = pairs().map(|(program, record)| evaluate(program, record)).collect();
    (
        verdicts,
        (
            name,
            Box::new(move || {
                pairs().for_each(|(program, record)| {
                    _ = black_box(evaluate(black_box(program), black_box(record)))
                })
            }),
        ),
    )
}

fn dialect<P: Ours>(name: &str, conditions: &[Condition], record: fn(&mut Rng) -> Value) -> Result<()> {
    let (programs, context) =
        (&all(conditions, |condition| P::compile(condition.ours))?, constraints::Context::new());
    let mut rng = Rng::with_seed(3);
    let values: Vec<Value> = (0..RECORDS).map(|_| record(&mut rng)).collect();
    let texts: Vec<String> = values.iter().map(Value::to_string).collect();

    let mut fields = Fields::default();
    programs.iter().for_each(|program| fields.merge(program.fields()));
    let reader = Reader::new(&fields);
    let sparse: Vec<Sparse<'_>> = texts.iter().map(|text| reader.read(text)).collect::<Result<_, _>>()?;

    let cel_programs = all(conditions, |condition| cel::Program::compile(condition.cel))?;
    let cel_records = all(&values, |value| {
        let mut context = cel::Context::default();
        value
            .as_object()
            .into_iter()
            .flatten()
            .try_for_each(|(key, value)| context.add_variable(key, value))
            .map(|()| context)
    })?;

    let zen_programs = all(conditions, |condition| zen_expression::compile_expression(condition.zen))?;
    let zen_records: Vec<Variable> = values.iter().map(Variable::from).collect();
    let mut machine = VM::new();

    let engine = datalogic_rs::Engine::new();
    let logic_programs = all(conditions, |condition| engine.compile(condition.logic))?;
    let logic_records = all(&texts, |text| datalogic_rs::ParsedData::from_json(text))?;
    let [mut arena, mut other_arena] = [(); 2].map(|()| datalogic_rs::bumpalo::Bump::new());

    let (verdicts, contenders): (Vec<_>, Vec<_>) = [
        entrant("tercet, on serde_json values", programs, &values, |program, record| {
            program.verdict(record, &context)
        }),
        entrant("tercet, on records from its reader", programs, &sparse, |program, record| {
            program.verdict(record, &context)
        }),
        entrant("Rust by hand, on serde_json values", conditions, &values, |condition, record| {
            Some((condition.by_hand)(record))
        }),
        entrant("datalogic-rs, on its own values", &logic_programs, &logic_records, |program, record| {
            arena.reset();
            engine.evaluate(program, record, &arena).ok()?.as_bool()
        }),
        entrant("datalogic-rs, on serde_json values", &logic_programs, &values, |program, record| {
            other_arena.reset();
            engine.evaluate(program, record, &other_arena).ok()?.as_bool()
        }),
        entrant("zen-expression, on its own values", &zen_programs, &zen_records, |program, record| {
            program.evaluate_with(record.clone(), &mut machine).ok()?.as_bool()
        }),
        entrant("cel, on its own values", &cel_programs, &cel_records, |program, record| {
            Some(program.execute(record).ok()? == true.into())
        }),
    ]
    .into_iter()
    .unzip();
    for (own, (engine, _)) in verdicts.iter().zip(&contenders) {
        ensure!(
            Some(own) == verdicts.first()
                && own.contains(&Some(true))
                && own.contains(&Some(false))
                && !own.contains(&None),
            "{engine} disagrees"
        );
    }
    compare(
        &format!("{name} evaluation, {} conditions on {RECORDS} records", conditions.len()),
        conditions.len() * RECORDS,
        41,
        contenders,
    );
    Ok(())
}

fn all<'i, I, T, E: std::fmt::Debug>(
    inputs: &'i [I],
    make: impl Fn(&'i I) -> Result<T, E>,
) -> Result<Vec<T>> {
    inputs.iter().map(|input| make(input).map_err(|error| anyhow!("{error:?}"))).collect()
}
