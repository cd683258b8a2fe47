//! The evaluator's operations, on the prover's values.

use std::cell::Cell;

use tercet_core::{Budget, Limits, Record, Span};
use tercet_rulefile::{
    logic::{self, Depends, Kind, Kinds, Operation, Universe},
    types::Type,
};

use super::advice;
use crate::{
    Array, BigInt, Call, Context, Function, Value,
    ast::Comparison,
    functions::{AMOUNT, Environment, Native, Temporal},
    semantics::{self, Converter, Fallible, identical},
    value::utf16_length,
    vocabulary::CONSTRAINTS,
};

impl Context {
    /// The values that rules meet, for the prover.
    #[doc(hidden)]
    pub fn universe(&self) -> Universe<'_> {
        let plain = Universe::plain();
        Universe { kinds: plain.kinds | Kind::BigInt, is_utf16: true, ..plain }
    }
}

pub(super) fn lowered(value: &Value<'_>) -> logic::Value {
    match value {
        Value::BigInt(big) => logic::Value::BigInt(big.to_string().into()),
        other => other.view().map_or(logic::Value::Absent, logic::Value::from),
    }
}

fn raised<'v>(value: &'v logic::Value, budget: &Budget<'_>) -> Fallible<Value<'v>> {
    let view = |value: &'v logic::Value| (*value != logic::Value::Absent).then(|| value.view());
    Ok(match value {
        logic::Value::BigInt(digits) => {
            BigInt::parse(digits, budget, Span::EMPTY)?.map_or(Value::Undefined, Value::BigInt)
        }
        logic::Value::List(items) if items.contains(&logic::Value::Absent) => {
            Value::Array(Array::written(items.iter().map(view).collect()))
        }
        other => view(other).into(),
    })
}

/// An operation on the dialect's own values.
fn operation<'a>(
    name: impl Into<String>,
    code: impl Fn(&[Value<'_>], Converter<'_>) -> Fallible<logic::Value> + 'a,
) -> Operation<'a> {
    Operation::new(name, move |arguments| {
        let limits = Limits::default();
        let budget = Budget::new(CONSTRAINTS, &limits);
        let arguments: Fallible<Vec<Value<'_>>> = match arguments {
            // One array must stay one.
            &[a, b] if std::ptr::eq(a, b) => raised(a, &budget).map(|value| vec![value; 2]),
            _ => arguments.iter().map(|argument| raised(argument, &budget)).collect(),
        };
        arguments
            .and_then(|arguments| code(&arguments, Converter { budget: &budget, span: Span::EMPTY }))
            .unwrap_or(logic::Value::Failure)
    })
}

fn unary<'a>(
    name: &str,
    code: impl Fn(&Value<'_>, Converter<'_>) -> Fallible<logic::Value> + 'a,
) -> Operation<'a> {
    operation(name, move |arguments, convert| code(arguments.first().unwrap_or(&Value::Undefined), convert))
}

fn binary<'a>(
    name: impl Into<String>,
    code: impl Fn(&Value<'_>, &Value<'_>, Converter<'_>) -> Fallible<logic::Value> + 'a,
) -> Operation<'a> {
    operation(
        name,
        move |arguments, convert| {
            if let [a, b] = arguments { code(a, b, convert) } else { Ok(logic::Value::Failure) }
        },
    )
}

pub(super) fn compare<'a>(operator: Comparison) -> Operation<'a> {
    let compare =
        binary(
            operator.symbol(),
            move |a, b, convert| Ok(semantics::compare(operator, a, b, convert).into()),
        );
    Operation {
        depends: Depends::OnOrder,
        is_symmetric: !operator.is_ordering(),
        ..compare.total(Kinds::BOOLEAN)
    }
}

/// The same for containers that are made anew each time, of which the prover knows nothing.
pub(super) fn compare_new<'a>(operator: Comparison) -> Operation<'a> {
    Operation {
        name: format!("{}#new", operator.symbol()),
        depends: Depends::OnArguments,
        ..compare(operator)
    }
}

pub(super) fn identity<'a>() -> Operation<'a> {
    let eq = binary("eq#identity", |a, b, _| Ok(logic::Value::Bool(identical(a, b))));
    Operation { depends: Depends::OnOrder, is_symmetric: true, ..eq.total(Kinds::BOOLEAN) }
}

/// Whether a value is truthy, unless it is zero.
pub(super) fn may_be_truthy<'a>() -> Operation<'a> {
    let test = unary("#truthy", |value, _| {
        Ok(logic::Value::Bool(matches!(value, Value::Number(_) | Value::BigInt(_)) || value.is_truthy()))
    });
    Operation { depends: Depends::OnKind, ..test.total(Kinds::BOOLEAN).taking(&[Type::BOOLEAN]) }
}

pub(super) fn length<'a>() -> Operation<'a> {
    let length = Operation::unary(".length", |value| {
        logic::Value::Int(value.as_str().map_or(value.elements().len(), utf16_length) as i64)
    });
    Operation {
        depends: Depends::OnKind,
        ..length.total(Kind::Whole.into()).taking(&[Type::LIST | Type::TEXT])
    }
}

pub(super) fn array<'a>() -> Operation<'a> {
    Operation::new("an array that is written out#", |items| {
        logic::Value::list(items.iter().copied().cloned())
    })
    .total(Kinds::LIST)
}

/// A value as a bigint, or absent.
pub(super) fn big<'a>() -> Operation<'a> {
    let big = unary("the conversion to a bigint#", |value, convert| {
        Ok(lowered(&convert.big(value)?.map_or(Value::Undefined, Value::BigInt)))
    });
    big.total(Kinds::of(&[Kind::BigInt, Kind::Absent])).taking(&[AMOUNT])
}

/// A time in milliseconds, or absent.
pub(super) fn time<'a>() -> Operation<'a> {
    let time = unary("the reading of a time#", |value, convert| {
        Ok(convert.time(value)?.map_or(logic::Value::Absent, logic::Value::Int))
    });
    time.total(Kinds::of(&[Kind::Whole, Kind::Absent])).taking(&[Type::TIME]).advised(advice::times)
}

/// `changed` or `delta`, of a new value and an old one.
pub(super) fn temporal<'a>(temporal: Temporal) -> Operation<'a> {
    let name = if temporal == Temporal::Delta { "delta" } else { "changed" };
    let apply =
        binary(name, move |new, old, convert| Ok(lowered(&temporal.apply(new, old.clone(), convert)?)));
    match temporal {
        Temporal::Delta => {
            Operation { is_arithmetic: true, ..apply.total(Kinds::NUMBER | Kind::BigInt).taking(&[AMOUNT]) }
        }
        _ => Operation { depends: Depends::OnOrder, is_symmetric: true, ..apply.total(Kinds::BOOLEAN) },
    }
}

fn call<'a>(name: String, function: &Function, native: &Native, context: &'a Context) -> Operation<'a> {
    let native = native.clone();
    let call = operation(name, move |arguments, convert| {
        let budget = Budget::new(CONSTRAINTS, convert.budget.limits());
        let environment = Environment { context, budget, deferred: Cell::new(false) };
        Ok(lowered(&Call::make(&native, arguments, &[], &environment, Span::EMPTY)?))
    });
    let takes: Vec<Type> =
        (0..function.signature.parameters.len()).map(|index| function.signature.takes(index)).collect();
    call.taking(&takes)
}

/// A function of the caller's, whose declared types prove nothing.
pub(super) fn own<'a>(function: &Function, native: &Native, context: &'a Context) -> Operation<'a> {
    Operation {
        depends: Depends::OnOutside,
        ..call(format!("{}#own", function.signature.name), function, native, context)
    }
}

pub(super) fn built_in<'a>(function: &Function, native: &Native, context: &'a Context) -> Operation<'a> {
    let (name, gives) = (function.signature.name.as_str(), function.signature.gives);
    let gives = if gives == Type::BIGINT { Kind::BigInt.into() } else { Kinds::of_json(gives) };
    let mut call = call(name.to_owned(), function, native, context).total(gives);
    match name {
        "len" | "type_of" => call.depends = Depends::OnKind,
        "bigint_add" => {
            (call.is_arithmetic, call.is_symmetric, call.gives) = (true, true, Kind::Words.into())
        }
        "bigint_sub" => (call.is_arithmetic, call.gives) = (true, Kind::Words.into()),
        "tree_budget_conserved" => call.accepts = Kinds::NONE,
        "nonce_unique_per_signer_window"
        | "sequence_monotonic_per_cluster"
        | "chain_validator_prev_hash"
        | "plan_content_hash_unchanged_since_signoff" => call.depends = Depends::OnOutside,
        _ => {}
    }
    let name = name.to_owned();
    call.advised(move |wish| advice::for_function(&name, wish))
}
