//! The type of each part of an expression, and what it shows of the fields that it reads.

use tercet_core::{Span, Spanned, stack::with_stack};
use tercet_rulefile::{
    check::Analysis,
    checker::{Checker, Typed},
    codes::RuleCode,
    schema::Schema,
    types::Type,
    uses::{Access, FieldUse, PathStep},
};
use tercet_syntax::text::quoted;

use crate::{
    Function,
    ast::Comparison,
    functions::{AMOUNT, Temporal},
    idiom::IDIOM,
    resolve::{Path, Term, TermKind},
    semantics::milliseconds,
    vocabulary::{CONSTRAINTS, PREVIOUS},
};

pub(crate) fn infer(root: &Term<'_>, schema: Option<&Schema>, found: &mut Analysis) {
    Inference { checker: Checker::new(&IDIOM, schema, found) }
        .conditions(std::slice::from_ref(root), "a constraint");
}

struct Inference<'c> {
    checker: Checker<'c>,
}

impl Inference<'_> {
    fn term(&mut self, term: &Term<'_>) -> Typed {
        with_stack(|| self.infer(term))
    }

    fn all(&mut self, terms: &[Term<'_>]) -> Vec<Typed> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn infer(&mut self, term: &Term<'_>) -> Typed {
        let span = term.outer;
        let types = match &term.kind {
            TermKind::Constant(value) => return Typed::literal(span, value.view()),
            TermKind::Path(path) => return self.path(path, span),
            TermKind::Length(path) => {
                let measured = self.path(path, path.written.subject_span());
                self.checker.need(&measured, Type::LIST | Type::TEXT, ".length");
                Type::INT
            }
            TermKind::Every(path, body) => {
                let items = self.path(path, path.written.subject_span());
                self.checker.need(&items, Type::LIST, ".every");
                self.conditions(std::slice::from_ref(body), "`.every`")
            }
            TermKind::Record => Type::OBJECT,
            TermKind::Implies(operands) => self.conditions(operands, "`=>`"),
            TermKind::Or(operands) => self.conditions(operands, "`||`"),
            TermKind::And(operands) => self.conditions(operands, "`&&`"),
            TermKind::Not(operand) => self.conditions(std::slice::from_ref(operand), "`!`"),
            TermKind::Compare(operator, pair) => self.compare(operator.value, pair),
            TermKind::Array(items) => {
                self.all(items);
                Type::LIST
            }
            TermKind::Call(function, _, arguments) => return self.call(function, arguments, span),
            TermKind::Temporal(temporal, operand) => {
                let operand = self.term(operand);
                if let Some(FieldUse { path, inherited: 0, .. }) = self.checker.use_of(&operand).cloned() {
                    self.checker.read(
                        FieldUse {
                            inherited: path.len(),
                            path,
                            access: Access::Previous,
                            ..FieldUse::default()
                        },
                        span,
                    );
                }
                match temporal {
                    Temporal::Changed => Type::BOOLEAN,
                    Temporal::Previous => return operand.moved(span),
                    Temporal::Delta => {
                        self.checker.need(&operand, AMOUNT | Type::NUMBER | Type::WORDS, "delta");
                        Type::BIGINT | Type::NUMBER
                    }
                }
            }
            TermKind::Invalid(parts) => {
                self.all(parts);
                Type::ANY
            }
        };
        Typed::new(span, types)
    }

    fn path(&mut self, path: &Path<'_>, span: Span) -> Typed {
        // `_previous` has the record's own shape. `undefined` is a field that authors count on being absent.
        let (skipped, access) = match path.keys().next() {
            Some(PREVIOUS) => (1, Access::Previous),
            _ => (0, Access::Read),
        };
        let is_word = path.keys().next() == Some("undefined") || path.foreign_constant().is_some();
        if is_word || path.is_cut_short() || path.steps.len() == skipped {
            return Typed::new(span, Type::ANY);
        }
        let inherited = path.inherited.saturating_sub(skipped);
        let path = path.steps.iter().skip(skipped).cloned().collect();
        self.checker.read(FieldUse { path, access, inherited, ..FieldUse::default() }, span)
    }

    /// Any value counts as true or false, but some always count the same.
    fn conditions(&mut self, operands: &[Term<'_>], needed_by: &str) -> Type {
        let mark = self.checker.mark();
        for operand in operands {
            let typed = self.term(operand);
            let is_fixed =
                typed.literal.is_some() || !typed.types.meets(Type::NULL | Type::NUMBER | Type::BIGINT);
            if is_fixed && !typed.types.meets(Type::BOOLEAN) {
                let message = format!("{needed_by} needs a condition, and this is always {}", typed.types);
                let warning = CONSTRAINTS.warning(RuleCode::OperandType, message);
                let warning = warning.with_label(typed.span, "counts the same for every record");
                self.checker.warn(
                    warning.with_help("compare it with something, as in `state == 'a' || state == 'b'`"),
                );
            }
        }
        self.checker.join_equalities(mark);
        Type::BOOLEAN
    }

    fn compare(&mut self, operator: Comparison, pair: &[Term<'_>; 2]) -> Type {
        let sides = pair.each_ref().map(|side| self.term(side));
        if let Some(array) = pair.iter().find(|side| matches!(side.kind, TermKind::Array(_))) {
            let warning = CONSTRAINTS
                .warning(RuleCode::DecidedComparison, "an array that is written out equals nothing");
            let warning = warning.with_label(array.outer, "a new array");
            self.checker.warn(warning.with_help(
                "test for a value with `x == 'a' || x == 'b'`, and for none with `x.length == 0`",
            ));
            return Type::BOOLEAN;
        }
        let ordered = Type::NUMBER | Type::BIGINT | Type::TEXT;
        if !operator.is_ordering()
            || sides.iter().all(|side| self.checker.need(side, ordered, operator.symbol()))
        {
            let [left, right] = &sides;
            self.checker.compare(operator, left, right);
        }
        Type::BOOLEAN
    }

    fn call(&mut self, function: &Function, terms: &[Term<'_>], span: Span) -> Typed {
        let signature = &function.signature;
        let mut arguments = Vec::new();
        for (index, term) in terms.iter().enumerate() {
            let argument = match (&term.kind, function.reads_paths) {
                (TermKind::Array(items), Some(needed)) if terms.len() == 1 => {
                    for item in self.all(items) {
                        self.checker.need(&item, needed, &signature.name);
                    }
                    Typed::new(term.outer, Type::LIST)
                }
                (TermKind::Path(path), Some(_)) if index > 0 && path.steps.len() == 1 => {
                    self.unquoted_path(term, &signature.name)
                }
                _ => self.term(term),
            };
            let is_no_time = signature.takes(index) == Type::TIME
                && argument.types == Type::TIME
                && argument.text().is_some_and(|text| milliseconds(text).is_none());
            arguments.push(if is_no_time { argument.of(Type::WORDS) } else { argument });
        }
        match (function.reads_paths, arguments.as_slice()) {
            (Some(needed), [holder, paths @ ..]) => {
                let step = signature.takes(0).meets(Type::LIST).then_some(PathStep::Item);
                if paths.is_empty() {
                    self.below(holder, step.clone(), None, needed, &signature.name);
                }
                for path in paths.iter().filter(|path| path.text().is_some()) {
                    self.below(holder, step.clone(), Some(path), needed, &signature.name);
                }
            }
            (_, [left, right]) if signature.name == "eq" && function.compares => self.identical(left, right),
            _ => {}
        }
        self.checker.call(signature, &arguments, span)
    }

    /// `eq` converts nothing, so a bigint is identical only to another.
    fn identical(&mut self, left: &Typed, right: &Typed) {
        let is_bigint =
            |side: &Typed| side.field.is_none() && side.types != Type::ANY && side.types.meets(Type::BIGINT);
        let is_data = |side: &Typed| side.field.is_some() || side.literal.is_some();
        match [(left, right), (right, left)].into_iter().find(|(a, b)| is_bigint(a) && is_data(b)) {
            Some((bigint, _)) => {
                let warning = CONSTRAINTS
                    .warning(RuleCode::DecidedComparison, "to `eq`, a bigint equals no number and no text");
                self.checker.warn(
                    warning.with_label(bigint.span, "a bigint").with_help("compare with `==` or `bigint_eq`"),
                );
            }
            None => self.checker.compare(Comparison::Eq, left, right),
        }
    }

    /// The warning for a bare name where a function takes the name of a key.
    fn unquoted_path(&mut self, term: &Term<'_>, function: &str) -> Typed {
        let message =
            format!("{} takes a path in quotes here, and this reads a field of the record", quoted(function));
        let warning = CONSTRAINTS.warning(RuleCode::OperandType, message).with_label(term.outer, "a field");
        self.checker.warn(warning.with_replacement(term.outer, &format!("'{}'", term.expr), false));
        Typed::new(term.outer, Type::ANY)
    }

    /// Notes that a function reads into a field: to its items if there is such a `step`, and along a path in quotes.
    fn below(
        &mut self,
        holder: &Typed,
        step: Option<PathStep>,
        quoted_path: Option<&Typed>,
        needed: Type,
        function: &str,
    ) {
        let Some(outer) = self.checker.use_of(holder) else { return };
        let (mut path, access) = (outer.path.clone(), outer.access);
        path.extend(step.map(|value| Spanned { span: holder.span, value }));
        let inherited = path.len();
        path.extend(quoted_path.into_iter().flat_map(keys_in).take(Path::FOLLOWED));
        let field = FieldUse { path, access, inherited, ..FieldUse::default() };
        let value = self.checker.read(field, quoted_path.map_or(holder.span, |path| path.span));
        self.checker.need(&value, needed, function);
    }
}

/// The keys of a dotted path in quotes, each with its own place unless there are escapes.
fn keys_in(literal: &Typed) -> impl Iterator<Item = Spanned<PathStep>> {
    let text = literal.text().unwrap_or_default();
    let is_plain = literal.span.range().len() == text.len() + 2;
    text.split('.').scan(literal.span.start() + 1, move |start, key| {
        let own = Span::new(*start, *start + key.len());
        *start = own.end() + 1;
        Some(Spanned { span: if is_plain { own } else { literal.span }, value: PathStep::key(key) })
    })
}
