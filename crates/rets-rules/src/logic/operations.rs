//! The evaluator's operations, on the prover's values.

use std::cell::Cell;
use tercet_core::key::Key;

use tercet_core::{Budget, Limits, Record, Span};
use tercet_rulefile::{
    logic::{self, Depends, Kind, Kinds, Operation, Universe},
    types::Type,
};

use super::advice;
use crate::{
    Context, Function, List, Time, Value,
    ast::{Arithmetic, Comparison},
    compile::Field,
    context::clock,
    eval::Scope,
    functions::{self, Native, Pattern},
    semantics::{Distinct, Fallible, Lookup, Semantics},
    time::Moment,
    vocabulary::{RETS, comparison_operator},
};

const HERE: Span = Span::EMPTY;
const TEXTS: Kinds = Kinds::TEXT.or(Kinds::MISSING);

pub(crate) fn lowered(value: &Value<'_>) -> logic::Value {
    match value {
        Value::Empty => logic::Value::Null,
        Value::Time(time) => logic::Value::Moment(time.to_string().into(), time.is_from_now()),
        Value::List(list) => logic::Value::list(list.iter().map(|item| lowered(&item))),
        Value::Object(object) => object.view().into(),
        Value::Char(text) => logic::Value::text(text),
        scalar => scalar.to_json().view().into(),
    }
}

pub(crate) fn raised(value: &logic::Value) -> Value<'_> {
    match value {
        logic::Value::Moment(text, is_from_now) => {
            Time::from_literal(text).map(|time| time.marked(*is_from_now)).into()
        }
        logic::Value::List(items) => Value::List(List::of_owned(items.iter().map(raised).collect())),
        other => other.view().into(),
    }
}

impl Context {
    /// The values that rules meet in this context, for the prover.
    #[doc(hidden)]
    pub fn universe(&self) -> Universe<'_> {
        let timeline = |value: &logic::Value| {
            let time = matches!(value, logic::Value::Text(_) | logic::Value::Moment(..))
                .then(|| raised(value))?
                .as_time()?;
            let kind = if matches!(time.0, Moment::Clock(_)) { Kind::Clock } else { Kind::Date };
            Some((kind, time.nanoseconds(&self.zone)?))
        };
        Universe {
            kinds: Kinds::VALUES.without(Kind::BigInt.into()),
            is_utf16: false,
            timeline: Some(Box::new(timeline)),
        }
    }
}

/// What the operations of a rule depend on.
#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub(crate) context: &'a Context,
    pub(crate) is_crmls: bool,
}

impl<'a> Evaluator<'a> {
    /// An operation on the dialect's own values. It has a name of its own in the profile that gives it another meaning.
    pub(crate) fn operation(
        self,
        name: &str,
        code: impl for<'v> Fn(&Semantics<'v>, &[Value<'v>]) -> Fallible<Value<'v>> + 'a,
    ) -> Operation<'a> {
        Operation::new(format!("{name}#{}", self.is_crmls), move |arguments| {
            let (limits, context) = (Limits::default(), self.context);
            let semantics =
                Semantics { budget: Budget::new(RETS, &limits), context, is_crmls: Cell::new(self.is_crmls) };
            let arguments: Vec<Value<'_>> = arguments.iter().map(|argument| raised(argument)).collect();
            code(&semantics, &arguments).map_or(logic::Value::Failure, |value| lowered(&value))
        })
    }

    pub(crate) fn binary(
        self,
        name: &str,
        code: impl for<'v> Fn(&Semantics<'v>, &Value<'v>, &Value<'v>) -> Fallible<Value<'v>> + 'a,
    ) -> Operation<'a> {
        self.operation(name, move |semantics, arguments| match arguments {
            [a, b] => code(semantics, a, b),
            _ => Ok(Value::Empty),
        })
    }

    pub(super) fn compare(self, operator: Comparison) -> Operation<'a> {
        let compare = self.binary(comparison_operator(operator).spelling(), move |semantics, a, b| {
            semantics.compare(operator, (a, HERE), (b, HERE)).map(Value::Boolean)
        });
        let (is_symmetric, accepts) =
            if operator.is_ordering() { (false, Kinds::NONE) } else { (true, Kinds::VALUES) };
        Operation { depends: Depends::OnOrder, gives: Kinds::BOOLEAN, accepts, is_symmetric, ..compare }
    }

    /// It takes the container first.
    pub(super) fn member(self, lookup: Lookup) -> Operation<'a> {
        let name =
            if lookup == Lookup::Contains { ".CONTAINS.".to_owned() } else { format!(".IN.#{lookup:?}") };
        let member = self.binary(&name, move |semantics, container, sought| {
            let (left, right) =
                if lookup == Lookup::Contains { (container, sought) } else { (sought, container) };
            semantics.member(lookup, (left, HERE), (right, HERE)).map(Value::Boolean)
        });
        Operation { gives: Kinds::BOOLEAN, ..member }
    }

    /// It is false for what is no text.
    pub(super) fn contains_text(self) -> Operation<'a> {
        let contains = self.binary(".CONTAINS.#text", |semantics, text, part| {
            let holds = semantics.member(Lookup::Contains, (text, HERE), (part, HERE));
            Ok(Value::Boolean(text.as_str().is_some() && holds == Ok(true)))
        });
        Operation { is_neutral: true, ..contains.total(Kinds::BOOLEAN) }
    }

    pub(super) fn arithmetic(self, operator: Arithmetic) -> Operation<'a> {
        let apply = self.binary(operator.operator().spelling(), move |semantics, a, b| {
            semantics.apply(operator, (a, HERE), (b, HERE))
        });
        let (takes, gives) = match operator {
            Arithmetic::Concat => {
                return Operation {
                    gives: Kinds::TEXT,
                    accepts: TEXTS,
                    ..apply.taking(&[Type::TEXT]).advised(advice::parts)
                };
            }
            Arithmetic::Add | Arithmetic::Subtract => {
                (Type::NUMBER | Type::DATED, Kinds::NUMBER | Kind::Date)
            }
            _ => (Type::NUMBER, Kinds::NUMBER),
        };
        let is_symmetric = matches!(operator, Arithmetic::Add | Arithmetic::Multiply);
        Operation { gives, is_symmetric, is_arithmetic: true, ..apply.taking(&[takes]) }
    }

    pub(super) fn native(self, native: Native) -> Operation<'a> {
        self.operation(&native.name.clone(), move |semantics, arguments| {
            native.call(arguments, &[], semantics, HERE)
        })
    }

    /// A function that `is_own` is the caller's, whose declared types prove nothing.
    pub(super) fn call(self, function: &Function, native: &Native, is_own: bool) -> Operation<'a> {
        let (signature, mut call) = (&function.signature, self.native(native.clone()));
        call.name += &format!("{is_own}{:?}", signature.parameters);
        call.takes = (0..signature.parameters.len()).map(|index| signature.takes(index)).collect();
        let name = signature.name.as_str();
        call.depends = match name {
            _ if is_own => return Operation { depends: Depends::OnOutside, ..call },
            "STRLEN" | "LENGTH" | "COUNT" => Depends::OnKind,
            "ROSTER" if self.context.roster.is_none() => Depends::OnOutside,
            "DUPLICATE" if self.context.existing.is_none() => Depends::OnOutside,
            _ => Depends::OnArguments,
        };
        let lists = Kinds::LIST | Kinds::MISSING | Kind::Choices | Kind::EmptyObject;
        call.accepts = match name {
            "LOWER" | "UPPER" | "TRIM" | "ALPHANUMERIC" | "STRLEN" => TEXTS,
            "LIST" | "SET" | "TYPEOF" => Kinds::VALUES,
            "UNION" | "INTERSECTION" | "DIFFERENCE" | "LENGTH" => lists,
            "ARRAY" | "COUNT" => Kinds::VALUES.without(Kind::Object.into()),
            "YEAR" | "MONTH" | "DAY" | "WEEKDAY" | "DATE" | "TIME" => Kinds::DATED,
            "DATEONLY" => Kinds::DATED | Kinds::MISSING,
            "CHAR" => TEXTS | Kinds::BOOLEAN,
            "FLOAT" => Kinds::NUMBER | Kinds::BOOLEAN,
            _ => Kinds::NONE,
        };
        let times = if signature.gives.meets(Type::MOMENT) {
            Kinds::of(&[Kind::Date, Kind::Clock])
        } else {
            Kinds::NONE
        };
        call.gives = Kinds::of_json(signature.gives) | times;
        call.is_arithmetic = name == "DAYS";
        advice::for_function(name, self.context, call)
    }

    pub(super) fn search(self, pattern: &Pattern, source: &str) -> Operation<'a> {
        let (pattern, source) = (pattern.clone(), source.to_owned());
        let search = self.operation(&format!("MATCH#{source}"), move |semantics, arguments| {
            pattern.search(arguments.first().unwrap_or(&Value::Empty), &semantics.budget, HERE)
        });
        let search = search.taking(&[Type::TEXT]).advised(move |_| advice::matching(&source));
        Operation { gives: Kinds::BOOLEAN, accepts: TEXTS, ..search }
    }

    /// `.NOW.` or `.TODAY.`, from what the clock is set to.
    pub(super) fn clock(self, is_today: bool) -> Operation<'a> {
        let read = Operation::unary(if is_today { "#today" } else { "#now" }, move |setting| {
            let now = setting.as_str().and_then(clock);
            let time = if is_today { now.and_then(|now| self.context.zone.date_of(now)) } else { now };
            time.map_or(logic::Value::Failure, |time| lowered(&time.into()))
        });
        read.total(Kind::Date.into()).taking(&[Type::DATED])
    }

    /// It takes the listing's type, the value of the related field, and the lists that rules have allowed and removed.
    pub(super) fn picklist(self, name: &str, related: Option<&str>, narrowed: bool) -> Operation<'a> {
        let field = |name: &str, slot: usize| Field { group: None, name: name.into(), slot };
        let fields = [field("", 0), field(related.unwrap_or_default(), 1), field(name, 2)];
        let has_related = related.is_some();
        let function = if narrowed { "LOOKUP" } else { "PICKLIST" };
        let picklist =
            Operation::new(format!("{function}#{name} {related:?} {}", self.is_crmls), move |arguments| {
                let (limits, listing, [property_type, related, field]) =
                    (Limits::default(), logic::Value::Null, &fields);
                let &[own_type, of_related, allowed, removed] = arguments else {
                    return logic::Value::Failure;
                };
                let mut scope = Scope::new(&listing, self.context, &limits);
                scope.semantics.is_crmls.set(self.is_crmls);
                scope.load(&listing, &[Key::new(""), Key::new("")], property_type.slot, false);
                scope.set(property_type.into(), raised(own_type));
                scope.set(related.into(), raised(of_related));
                let [allowed, removed] = [allowed, removed].map(|list| {
                    Some((0, Distinct::of(raised(list).as_list()?.iter(), &scope.semantics, HERE).ok()?))
                });
                (scope.narrow(field.slot).allowed, scope.narrow(field.slot).removed) = (allowed, removed);
                let values = scope.picklist(field, has_related.then_some(related), narrowed, HERE);
                values.map_or(logic::Value::Failure, |values| lowered(&values))
            });
        match self.context.picklists.contains_key(name) {
            true => picklist.total(Kinds::LIST),
            false => Operation { depends: Depends::OnOutside, gives: Kinds::LIST, ..picklist },
        }
    }
}

/// A boolean as it is. It fails on anything else.
pub(super) fn boolean<'a>() -> Operation<'a> {
    let test = Operation::unary("#boolean", |value| raised(value).as_bool().ok_or(()).into());
    Operation {
        depends: Depends::OnKind,
        gives: Kinds::BOOLEAN,
        accepts: Kinds::BOOLEAN,
        ..test.taking(&[Type::BOOLEAN])
    }
}

pub(super) fn list<'a>() -> Operation<'a> {
    let list = Operation::new("a list that is written out#", |items| {
        logic::Value::list(items.iter().map(|item| lowered(&raised(item))))
    });
    list.total(Kinds::LIST)
}

pub(super) fn type_of<'a>() -> Operation<'a> {
    let name = Operation::unary("TYPE", |value| lowered(&functions::type_by_value(&raised(value))));
    name.total(Kinds::of(&[Kind::Words, Kind::Null])).advised(|_| advice::of_each_type())
}

/// It is false for what is no text.
pub(crate) fn text_test<'a>(name: &str, holds: impl Fn(&str) -> bool + 'a) -> Operation<'a> {
    let test = Operation::unary(name, move |value| logic::Value::Bool(value.as_str().is_some_and(&holds)));
    test.total(Kinds::BOOLEAN).taking(&[Type::TEXT])
}

/// How the text in a field is read, if the field is declared to hold numbers or dates.
pub(super) fn declared(context: &Context, field: String) -> Option<Operation<'_>> {
    let gives = match context.types.get(&field).copied()? {
        "INT" | "FLOAT" => Kinds::NUMBER,
        "DATE" | "TIMESTAMP" => Kinds::TEXT,
        _ => return None,
    };
    let read = Operation::unary(format!("text in a field of a declared type#{field}"), move |value| {
        let read = value.as_str().and_then(|text| context.declared_value(&field, text).ok().flatten());
        read.map_or_else(|| logic::Value::text(value.as_str().unwrap_or("?")), |read| lowered(&read))
    });
    Some(Operation { is_neutral: true, ..read.total(gives | Kinds::TEXT) })
}
