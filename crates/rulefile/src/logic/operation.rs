//! What a dialect does with values, which only its own evaluator knows how to do.

use super::{Kinds, Value};
use crate::types::Type;

/// What the result of an operation depends on, and so how far the prover can see into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depends {
    /// On the kinds of its two arguments, and on their order. Where it needs more, it can go either way on the prover's samples.
    OnOrder,
    /// On the kind of its one argument; or it is that one's size.
    OnKind,
    /// On its arguments, in any way.
    OnArguments,
    /// On more than those: a caller's code, or state that the context lacks.
    OnOutside,
}

type Code<'a> = dyn Fn(&[&Value]) -> Value + 'a;

/// From a [`Wish`] to values that may fulfil it.
type Advice<'a> = dyn Fn(&Wish<'_>) -> Vec<Value> + 'a;

pub struct Operation<'a> {
    /// Operations of one name are the same. Up to any `#`, it is what rules write.
    pub name: String,
    /// It is given no failure. Two arguments are at one address only if they are one part of the record.
    pub code: Box<Code<'a>>,
    pub depends: Depends,
    pub gives: Kinds,
    /// It does not fail if all its arguments are among these.
    pub accepts: Kinds,
    /// What it expects, by argument. The last stands for any more.
    pub takes: Vec<Type>,
    /// Whether its two arguments can change places.
    pub is_symmetric: bool,
    /// Whether it is the prover's own, and so says nothing of what a rule expects.
    pub is_neutral: bool,
    /// Whether it can be solved for an argument as a sum or a product can.
    pub is_arithmetic: bool,
    pub advice: Option<Box<Advice<'a>>>,
}

/// What is wanted of an operation.
pub struct Wish<'w> {
    /// The index of the argument that values are sought for.
    pub argument: usize,
    pub results: &'w [Value],
    /// Some values of each argument.
    pub arguments: &'w [Vec<Value>],
}

impl Wish<'_> {
    pub fn values_of(&self, argument: usize) -> &[Value] {
        self.arguments.get(argument).map_or(&[], Vec::as_slice)
    }
}

impl<'a> Operation<'a> {
    /// One that may give anything, or fail.
    pub fn new(name: impl Into<String>, code: impl Fn(&[&Value]) -> Value + 'a) -> Self {
        Self {
            name: name.into(),
            code: Box::new(code),
            depends: Depends::OnArguments,
            gives: Kinds::VALUES,
            accepts: Kinds::NONE,
            takes: Vec::new(),
            is_symmetric: false,
            is_neutral: false,
            is_arithmetic: false,
            advice: None,
        }
    }

    pub fn unary(name: impl Into<String>, code: impl Fn(&Value) -> Value + 'a) -> Self {
        Self::new(name, move |arguments| arguments.first().map_or(Value::Failure, |only| code(only)))
    }

    pub fn binary(name: impl Into<String>, code: impl Fn(&Value, &Value) -> Value + 'a) -> Self {
        Self::new(name, move |arguments| if let [a, b] = arguments { code(a, b) } else { Value::Failure })
    }

    /// A comparison that cannot fail.
    pub fn relation(name: impl Into<String>, code: impl Fn(&Value, &Value) -> Value + 'a) -> Self {
        Self { depends: Depends::OnOrder, ..Self::binary(name, code).total(Kinds::BOOLEAN) }
    }

    /// The same, for one that never fails.
    pub fn total(self, gives: Kinds) -> Self {
        Self { gives, accepts: Kinds::VALUES, ..self }
    }

    pub fn taking(self, takes: &[Type]) -> Self {
        Self { takes: takes.to_vec(), ..self }
    }

    pub fn advised(self, advice: impl Fn(&Wish<'_>) -> Vec<Value> + 'a) -> Self {
        Self { advice: Some(Box::new(advice)), ..self }
    }

    pub fn expects(&self, argument: usize) -> Type {
        self.takes.get(argument).or(self.takes.last()).copied().unwrap_or_default()
    }
}
