//! The type of a table's column: the declared one, or else the one that rules take its field for.

use std::{collections::HashSet, sync::Arc};

use tercet_formats::table::{Expected, Hints};
use tercet_rulefile::uses::PathStep;

use crate::{Context, Fields, RuleSet, Type, Watch, rules::Rules};

pub(crate) fn hints(sets: &[&RuleSet], context: &Context, extra: &Fields) -> Hints {
    let mut read = Fields::default();
    sets.iter().for_each(|rules| read.merge(rules.fields()));
    let mut fields = read.clone();
    fields.merge(extra);

    let idiom = sets.first().map(|rules| rules.dialect().language().idiom());
    let (watches, schemas): (Vec<Watch>, Vec<_>) =
        sets.iter().map(|rules| (rules.watch(), rules.schema.clone())).unzip();
    let texts: HashSet<Vec<PathStep>> = (sets.iter().zip(&watches))
        .flat_map(|(set, watch)| match &set.rules {
            Rules::Rets(rules) => rules.texts(&context.rets, |place| watch.taken_as(place)),
            Rules::Atp(_) | Rules::Constraints(_) => Vec::new(),
        })
        .collect();
    let (date_order, context) = (context.date_order, context.clone());
    let expected = move |keys: &[String]| {
        // A field has the same type in the previous state.
        let mut holders = idiom.into_iter().flat_map(|idiom| idiom.previous);
        let held = holders.find(|holder| {
            keys.len() > holder.len() && keys.iter().zip(**holder).all(|(key, own)| key == own)
        });
        let whole: Vec<PathStep> = keys.iter().map(|key| PathStep::key(key)).collect();
        let place = whole.get(held.map_or(0, |holder| holder.len())..).unwrap_or_default();
        let items = [place, &[PathStep::Item]].concat();

        let known = |types: &Type| types.present() != Type::ANY.present();
        let used = |place: &[PathStep]| watches.iter().map(|watch| watch.taken_as(place)).find(known);
        let described = |place: &[PathStep]| {
            schemas
                .iter()
                .flatten()
                .filter_map(|schema| Some(schema.0.at(place, idiom?)?.types()))
                .find(known)
        };
        let declared = context.rets.declared_at(keys).or_else(|| described(place));
        let is_only_an_id =
            !read.is_whole() && keys.first().is_some_and(|first| read.keys().all(|(key, _)| key != first));
        let taken = if is_only_an_id {
            Some(Type::INT | Type::TEXT.without(Type::DATED))
        } else {
            used(place).or_else(|| texts.contains(place).then_some(Type::TEXT))
        };
        let types = match (declared, taken) {
            (Some(declared), Some(taken))
                if (declared & taken).is_only(Type::ANY) && declared.meets(Type::WORDS) =>
            {
                narrowed(declared, taken)
            }
            (Some(declared), None) => narrowed(declared, Type::ANY),
            (declared, taken) => declared.or(taken).unwrap_or_default(),
        };
        Expected {
            types,
            items: described(&items).or_else(|| used(&items)).unwrap_or_default(),
            is_declared: declared.is_some(),
        }
    };
    Hints { fields, expected: Arc::new(expected), date_order }
}

/// What may be a list or text is a list, unless the rules need text. Declared text stays so, but dates in it are read.
fn narrowed(declared: Type, taken: Type) -> Type {
    match declared.meets(Type::LIST) && taken.meets(Type::LIST) {
        true => Type::LIST,
        false if taken.is_only(Type::DATED) => declared | Type::MOMENT,
        false => declared,
    }
}
