//! From a tree to a program: fields get slots, functions are looked up, and constants are built, once.

use std::{collections::HashMap, sync::Arc};

use tercet_core::{Budget, Diagnostic, Fields, Limits, Span};
use tercet_rulefile::signature::unknown_function;
use tercet_syntax::{Source, SyntaxCode, text::quoted};

use crate::{
    List, Options, Profile, Time, Tree, Value,
    ast::{Arithmetic, Binary, Call, Chain, Comparison, Expr, ExprKind, Literal, Membership},
    codes::Code,
    functions::{self, Body, Form, Native, Pattern, Patterns},
    listing,
    semantics::Lookup,
    vocabulary::RETS,
};

/// A compiled expression, to evaluate on any number of listings and from any thread.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) root: Arc<Op>,
    /// The number of nodes. There are no loops, so none is visited twice.
    pub(crate) size: usize,
    pub(crate) limits: Limits,
    pub(crate) source: Source,
    /// Whether it reads the field that the context names.
    pub(crate) reads_entry: bool,
    /// Whether its value is the same for every listing and context.
    pub(crate) is_constant: bool,
    pub(crate) fields: Fields,
}

impl Program {
    /// The parts of a listing that it can read: all of it, if it reads `.ENTRY.`.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}

#[derive(Debug)]
pub(crate) struct Op {
    pub(crate) span: Span,
    pub(crate) kind: OpKind,
}

// A plain tag is quicker to dispatch on than one packed into a constant's spare values.
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum OpKind {
    Constant(Value<'static>),
    Field(Field),
    Last(Field),
    Variable(Variable),
    /// `.OR.` stops at the first true operand, and `.AND.` at the first false one.
    Junction {
        stop_at: bool,
        operands: Vec<Op>,
    },
    Not(Box<Op>),
    Compare(Comparison, Box<[Op; 2]>),
    Member(Lookup, Box<[Op; 2]>),
    Arithmetic(Box<Op>, Vec<(Arithmetic, Op)>),
    List(Vec<Op>),
    Call(Native, Vec<Op>),
    If(Box<[Op; 3]>),
    Match(Box<Op>, Pattern),
    Custom(Box<[Op; 2]>),
    Picklist {
        field: Box<Field>,
        related: Option<Box<Field>>,
        narrowed: bool,
    },
    Type(Box<Op>),
}

impl OpKind {
    /// Whether its value is a boolean by nature.
    #[inline]
    pub(crate) fn is_condition(&self) -> bool {
        matches!(self, Self::Junction { .. } | Self::Not(_) | Self::Compare(..) | Self::Member(..))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) name: Box<str>,
    pub(crate) slot: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Variable {
    Entry,
    OldValue,
    Now,
    Today,
    UpdateAction,
    Named(Box<str>),
}

/// What the programs of one rule set share.
#[derive(Debug, Default)]
pub(crate) struct Shared {
    slots: HashMap<String, usize>,
    patterns: Patterns,
}

impl Shared {
    pub(crate) fn field(&mut self, name: &str) -> Field {
        let next = self.slots.len();
        Field { name: name.into(), slot: *self.slots.entry(name.to_owned()).or_insert(next) }
    }

    /// The name of the field in each slot, and its position among the keys of `fields`.
    pub(crate) fn into_slots(self, fields: &Fields) -> Vec<(String, usize)> {
        let keys: Vec<&str> = fields.keys().map(|(key, _)| key).collect();
        let mut slots: Vec<(String, usize)> = self.slots.into_iter().collect();
        slots.sort_by_key(|&(_, slot)| slot);
        slots
            .iter_mut()
            .for_each(|(name, position)| *position = keys.partition_point(|key| *key < name.as_str()));
        slots
    }
}

impl Tree {
    /// Checks the names and the argument counts of functions, and compiles the expression.
    pub fn compile(&self) -> Result<Program, Diagnostic> {
        self.compile_with(&self.origin.options)
    }

    /// The same, with the functions and limits of `options`. The profile stays the tree's own.
    pub fn compile_with(&self, options: impl Into<Options>) -> Result<Program, Diagnostic> {
        let options = options.into().with_profile(self.profile());
        let (mut program, errors) = compile(self.root(), &options, &mut Shared::default());
        if program.reads_entry {
            program.fields.read([]);
        }
        match errors.into_iter().next() {
            Some(error) => Err(self.origin.source.attach(error)),
            None => Ok(Program { source: self.origin.source.clone(), ..program }),
        }
    }
}

/// The program is of use only if there are no errors.
pub(crate) fn compile(root: &Expr, options: &Options, shared: &mut Shared) -> (Program, Vec<Diagnostic>) {
    let mut compiler = Compiler {
        options,
        shared,
        size: 0,
        reads_entry: false,
        is_constant: true,
        fields: Fields::default(),
        errors: Vec::new(),
    };
    let root = Arc::new(compiler.expr(root));
    let Compiler { size, reads_entry, is_constant, fields, errors, .. } = compiler;
    (
        Program {
            root,
            size,
            limits: options.limits,
            source: Source::default(),
            reads_entry,
            is_constant,
            fields,
        },
        errors,
    )
}

struct Compiler<'c> {
    options: &'c Options,
    shared: &'c mut Shared,
    size: usize,
    reads_entry: bool,
    is_constant: bool,
    fields: Fields,
    errors: Vec<Diagnostic>,
}

impl Compiler<'_> {
    fn expr(&mut self, expr: &Expr) -> Op {
        self.size += 1;
        let kind = match &expr.kind {
            ExprKind::Or(operands) => self.junction(true, operands),
            ExprKind::And(operands) => self.junction(false, operands),
            ExprKind::Not(operand) => OpKind::Not(self.boxed(operand)),
            ExprKind::Compare(binary) => {
                OpKind::Compare(binary.operator.value, self.pair(&binary.left, &binary.right))
            }
            ExprKind::Member(binary) => self.member(binary),
            ExprKind::Arithmetic(chain) => self.chain(chain),
            ExprKind::Call(call) => self.call(call, expr.span),
            ExprKind::Group(inner) => return self.expr(inner),
            ExprKind::List(items) => self.list(items, expr.span),
            ExprKind::Field(name) => OpKind::Field(self.field(&name.value)),
            ExprKind::Last(name) => OpKind::Last(self.field(&name.value)),
            ExprKind::Variable(name) => self.variable(name),
            ExprKind::Literal(literal) => self.literal(literal, expr.span),
            ExprKind::Nothing => OpKind::Constant(Value::Empty),
        };
        Op { span: expr.span, kind }
    }

    fn boxed(&mut self, expr: &Expr) -> Box<Op> {
        Box::new(self.expr(expr))
    }

    fn pair(&mut self, left: &Expr, right: &Expr) -> Box<[Op; 2]> {
        Box::new([self.expr(left), self.expr(right)])
    }

    fn all(&mut self, exprs: &[Expr]) -> Vec<Op> {
        let mut ops = Vec::with_capacity(exprs.len());
        for expr in exprs {
            ops.push(self.expr(expr));
        }
        ops
    }

    fn fail(&mut self, error: Diagnostic) -> OpKind {
        self.errors.push(error);
        OpKind::Constant(Value::Empty)
    }

    fn junction(&mut self, stop_at: bool, operands: &[Expr]) -> OpKind {
        OpKind::Junction { stop_at, operands: self.all(operands) }
    }

    fn member(&mut self, binary: &Binary<Membership>) -> OpKind {
        let lookup = match (binary.operator.value, &binary.right.kind) {
            (Membership::Contains, _) => Lookup::Contains,
            (Membership::In, ExprKind::Group(_)) => Lookup::InGroup,
            (Membership::In, _) => Lookup::In,
        };
        OpKind::Member(lookup, self.pair(&binary.left, &binary.right))
    }

    fn chain(&mut self, chain: &Chain) -> OpKind {
        let first = self.boxed(&chain.first);
        let mut rest = Vec::with_capacity(chain.rest.len());
        for (operator, operand) in &chain.rest {
            rest.push((operator.value, self.expr(operand)));
        }
        OpKind::Arithmetic(first, rest)
    }

    fn list(&mut self, items: &[Expr], span: Span) -> OpKind {
        let items = self.all(items);
        let constant =
            |op: &Op| if let OpKind::Constant(value) = &op.kind { Some(value.clone()) } else { None };
        let Some(values) = items.iter().map(constant).collect() else { return OpKind::List(items) };
        match List::build(values, &Budget::new(RETS, &self.options.limits), span) {
            Ok(list) => OpKind::Constant(Value::List(list)),
            Err(error) => self.fail(error),
        }
    }

    fn field(&mut self, name: &str) -> Field {
        self.is_constant = false;
        listing::select(&mut self.fields, name);
        self.shared.field(name)
    }

    fn variable(&mut self, name: &str) -> OpKind {
        self.is_constant = false;
        self.reads_entry |= name == "ENTRY";
        OpKind::Variable(match name {
            "ENTRY" => Variable::Entry,
            "OLDVALUE" => Variable::OldValue,
            "NOW" => Variable::Now,
            "TODAY" => Variable::Today,
            "UPDATEACTION" => Variable::UpdateAction,
            _ => Variable::Named(name.into()),
        })
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> OpKind {
        match constant(literal) {
            Some(value) => OpKind::Constant(value),
            None => self.fail(
                RETS.error(
                    SyntaxCode::InvalidTree,
                    format!("{} is no literal", quoted(&literal.to_string())),
                )
                .with_label(span, "here"),
            ),
        }
    }

    fn call(&mut self, call: &Call, span: Span) -> OpKind {
        let compiled = match self.resolve(call, span) {
            Ok(Body::Native(native)) => Ok(OpKind::Call(native, self.all(&call.arguments))),
            Ok(Body::Form(form)) => self.form(form, call, span),
            Err(error) => {
                self.errors.push(error);
                Ok(OpKind::List(self.all(&call.arguments)))
            }
        };
        compiled.unwrap_or_else(|error| self.fail(error))
    }

    fn resolve(&mut self, call: &Call, span: Span) -> Result<Body, Diagnostic> {
        let name = &call.name;
        let registered = self.options.functions.iter();
        self.is_constant &= registered.clone().all(|function| function.signature.name != name.value);
        let known = registered.chain(functions::built_in(self.options.profile.unwrap_or_default()));
        if let Some(function) = known.clone().find(|function| function.signature.name == name.value) {
            return function
                .signature
                .check_arity(RETS, call.arguments.len(), span)
                .map(|()| function.body.clone());
        }
        if functions::built_in(Profile::Extended).any(|function| function.signature.name == name.value) {
            let message = format!(
                "`{name}` is not one of Spark's functions; the `extended` and `rcp19` profiles have it"
            );
            return Err(RETS
                .error(SyntaxCode::NeedsProfile, message)
                .with_label(name.span, "not in the `strict` profile"));
        }
        let error = unknown_function(RETS, name, known.map(|function| function.signature.name.as_str()));
        Err(match name.value.eq_ignore_ascii_case("NOT") {
            true => error
                .with_help("negation is the operator `.NOT.`")
                .with_replacement(name.span, ".NOT. ", false),
            false => error,
        })
    }

    /// A function that does not simply take the values of its arguments.
    fn form(&mut self, form: Form, call: &Call, span: Span) -> Result<OpKind, Diagnostic> {
        Ok(match (form, call.arguments.as_slice()) {
            (Form::If, [test, then, otherwise]) => {
                OpKind::If(Box::new([self.expr(test), self.expr(then), self.expr(otherwise)]))
            }
            (Form::Type, [subject]) => OpKind::Type(self.boxed(subject)),
            (Form::Match, [text, pattern]) => self.regex_match(text, pattern)?,
            (Form::Custom, [group, name]) => {
                self.field(listing::CUSTOM_FIELDS);
                OpKind::Custom(self.pair(group, name))
            }
            (_, names) => return self.field_form(form, call, names, span),
        })
    }

    fn field_form(
        &mut self,
        form: Form,
        call: &Call,
        names: &[Expr],
        span: Span,
    ) -> Result<OpKind, Diagnostic> {
        let mut fields = Vec::new();
        for name in names {
            fields.push(self.field(field_name(name, call)?));
        }
        let mut fields = fields.into_iter();
        let field = fields.next().ok_or_else(|| {
            RETS.error(SyntaxCode::InvalidTree, "a field's name is missing").with_label(span, "here")
        })?;
        if form == Form::OldValue {
            return Ok(OpKind::Last(field));
        }
        self.field(listing::PROPERTY_TYPE);
        Ok(OpKind::Picklist {
            field: Box::new(field),
            related: fields.next().map(Box::new),
            narrowed: form == Form::Lookup,
        })
    }

    fn regex_match(&mut self, text: &Expr, pattern: &Expr) -> Result<OpKind, Diagnostic> {
        let text = self.boxed(text);
        match pattern.kind.ungrouped() {
            ExprKind::Literal(Literal::Char(source)) => {
                Ok(OpKind::Match(text, self.shared.patterns.compile(source, pattern.span)?))
            }
            _ => Ok(OpKind::Call(functions::match_computed(), vec![*text, self.expr(pattern)])),
        }
    }
}

pub(crate) fn constant(literal: &Literal) -> Option<Value<'static>> {
    Some(match literal {
        Literal::Empty => Value::Empty,
        Literal::Boolean(value) => Value::Boolean(*value),
        Literal::Int(value) => Value::Int(*value),
        Literal::Float(written) => {
            Value::Float(written.parse().ok().filter(|float: &f64| float.is_finite())?)
        }
        Literal::Char(text) => Value::Char(text.clone().into()),
        Literal::Time(written) => Value::Time(Time::from_literal(written)?),
    })
}

fn field_name<'e>(argument: &'e Expr, call: &Call) -> Result<&'e str, Diagnostic> {
    let error = || {
        RETS.error(Code::ExpectedField, format!("`{}` takes the name of a field, not a value", call.name))
            .with_label(argument.span, "not a field's name")
    };
    match argument.kind.ungrouped() {
        ExprKind::Field(name) => Ok(&name.value),
        ExprKind::Literal(Literal::Char(text)) if tercet_syntax::scan::identifier(text) == Some(text) => {
            Err(error().with_replacement(argument.span, text, false))
        }
        _ => Err(error()),
    }
}
