//! The types in each comparison, and what they show of the fields that it reads.

use tercet_rulefile::{
    check::Analysis,
    checker::{Checker, Typed},
    schema::Schema,
    types::Type,
    uses::{FieldUse, PathStep},
};

use crate::{
    codes::Code,
    idiom::IDIOM,
    resolve::{Constant, Field, Start, Term, Test},
    vocabulary::ATP,
};

pub(crate) fn infer(condition: &[Vec<Term<'_>>], schema: Option<&Schema>, found: &mut Analysis) {
    let mut checker = Checker::new(&IDIOM, schema, found);
    let mark = checker.mark();
    for term in condition.iter().flatten() {
        comparison(term, &mut checker);
    }
    checker.join_equalities(mark);
}

fn comparison(term: &Term<'_>, checker: &mut Checker<'_>) {
    let left = field(&term.field, checker);
    let (operator, right) = match &term.test {
        Test::In(items) => return checker.among(&left, &items.iter().map(constant).collect::<Vec<_>>()),
        Test::Constant(operator, value) => (operator, constant(value)),
        Test::Field(operator, other) => (operator, field(other, checker)),
    };
    let is_ordered = |side: &Typed| side.types.meets(Type::NUMBER | Type::TEXT);
    if operator.value.is_ordering() && right.types == Type::BOOLEAN {
        let warning = ATP.warning(Code::OrderedBoolean, "booleans have no order, so this is always false");
        checker.warn(warning.with_label(operator.span, "orders a boolean").with_help("write `==` or `!=`"));
    } else if let Some(side) =
        [&left, &right].into_iter().find(|side| operator.value.is_ordering() && !is_ordered(side))
    {
        checker.need(side, Type::NUMBER | Type::TEXT, operator.value.symbol());
    } else {
        checker.compare(operator.value, &left, &right);
    }
}

fn field(field: &Field<'_>, checker: &mut Checker<'_>) -> Typed {
    let span = field.written.span;
    if field.start == Start::Unknown || field.plural().is_some() {
        return Typed::new(span, Type::ANY);
    }
    let path = field.written.segments.iter().map(|segment| segment.clone().map(PathStep::Key)).collect();
    checker.read(FieldUse { path, ..FieldUse::default() }, span)
}

fn constant(constant: &Constant<'_>) -> Typed {
    match constant.foreign_word() {
        Some(_) => Typed::new(constant.written.span, Type::ANY),
        None => Typed::literal(constant.written.span, constant.value.view()),
    }
}
