//! Parsing and evaluating RETS expressions, against `rets_expression`.

use anyhow::{Result, anyhow, ensure};
use fastrand::Rng;
use rets_expression::{Engine, EvaluateContext, Expression};
use rets_rules::{Context, Profile, Program, RuleSet};
use serde_json::{Value, json};
use tercet_toolkit::{Reader, Sparse};

use crate::{
    peer_job,
    timing::{compare, each},
    workload::{
        expressions,
        listings::{self, RULES},
    },
};

struct Case {
    source: String,
    listing: Value,
    previous: Value,
    context: Context,
    ours: Program,
    theirs: Expression,
}

pub(crate) fn run() -> Result<()> {
    let mut rng = Rng::with_seed(1);
    let cases: Vec<Case> = (0..500).map(|_| case(&mut rng)).collect::<Result<_>>()?;
    let engine = Engine::default();
    let theirs = |case: &Case| {
        case.theirs
            .apply(EvaluateContext::new(&engine, &case.listing).with_previous(&case.previous))
            .map(|value| value.into_owned())
    };
    for case in &cases {
        let (ours, theirs) = (
            case.ours.evaluate(&case.listing, &case.context)?.to_json(),
            theirs(case).map_err(|error| anyhow!("{}: {error:?}", case.source))?,
        );
        ensure!(
            ours == theirs || ours.is_number() && ours.as_f64() == theirs.as_f64(),
            "`{}` gives {ours} here and {theirs} there",
            case.source
        );
    }
    compare(
        "RETS evaluation, 500 generated expressions on serde_json values",
        cases.len(),
        41,
        vec![
            each("tercet", &cases, |case| case.ours.evaluate(&case.listing, &case.context)),
            each("rets_expression", &cases, |case| {
                case.theirs
                    .apply(EvaluateContext::new(&engine, &case.listing).with_previous(&case.previous))
                    .is_ok()
            }),
        ],
    );

    feed_rules(&engine)?;

    let written: Vec<&str> = RULES.iter().map(|&(_, _, expression)| expression).collect();
    let generated: Vec<&str> = cases.iter().map(|case| case.source.as_str()).collect();
    for (name, sources) in [("the feed's rules", written), ("the generated expressions", generated)] {
        ensure!(sources.iter().all(|source| rets_rules::parse_with(source, Profile::Rcp19).is_ok()
            && source.parse::<Expression>().is_ok()));
        let bytes = sources.iter().map(|source| source.len()).sum::<usize>() / sources.len();
        let contenders = vec![
            each("tercet", &sources, |source| rets_rules::parse_with(source, Profile::Rcp19)),
            each("rets_expression", &sources, |source| source.parse::<Expression>()),
        ];
        compare(&format!("RETS parsing, {name} ({bytes} bytes on average)"), sources.len(), 41, contenders);
    }
    Ok(())
}

/// Listings of 140 fields, each under all 40 rules.
fn feed_rules(engine: &Engine<()>) -> Result<()> {
    let mut rng = Rng::with_seed(2);
    let texts: Vec<String> = (0..32).map(|number| listings::listing(&mut rng, number)).collect();
    let values: Vec<Value> = texts.iter().map(|text| serde_json::from_str(text)).collect::<Result<_, _>>()?;
    let (file, context) = (listings::rule_file(1), Context::new());
    let (ours, theirs) = (RuleSet::from_json(&file)?, peer_job::load(&file)?);
    let reader = Reader::new(ours.fields());
    let sparse: Vec<Sparse<'_>> = texts.iter().map(|text| reader.read(text)).collect::<Result<_, _>>()?;
    for (value, sparse) in values.iter().zip(&sparse) {
        let expected = json!(peer_job::judge(&theirs, engine, value, 0)?);
        let reports = [json!(ours.run(value, &context)), json!(ours.run(sparse, &context))];
        ensure!(
            reports
                .iter()
                .all(|report| ["findings", "fields"].iter().all(|key| report.get(key) == expected.get(key)))
        );
    }
    let contenders = vec![
        each("tercet, on serde_json values", &values, |listing| ours.run(listing, &context)),
        each("tercet, on records from its reader", &sparse, |listing| ours.run(listing, &context)),
        each("rets_expression", &values, |listing| peer_job::judge(&theirs, engine, listing, 0).is_ok()),
    ];
    compare("RETS evaluation, a rule of the feed's rule set", values.len() * RULES.len(), 41, contenders);

    let contenders = vec![
        each("tercet's reader", &texts, |text| reader.read(text).is_ok()),
        each("serde_json, skipping every field", &texts, |text| {
            serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
        }),
        each("serde_json, building a value", &texts, |text| serde_json::from_str::<Value>(text).is_ok()),
    ];
    compare("Reading a listing", texts.len(), 41, contenders);
    Ok(())
}

fn case(rng: &mut Rng) -> Result<Case> {
    let (source, previous) = (expressions::any(rng, 2), expressions::listing(rng));
    Ok(Case {
        listing: expressions::listing(rng),
        context: Context::new().with_previous(previous.clone()),
        ours: rets_rules::parse_with(&source, Profile::Rcp19)?.compile()?,
        theirs: source.parse().map_err(|error| anyhow!("{source}: {error:?}"))?,
        source,
        previous,
    })
}
