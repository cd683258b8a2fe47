//! The type of each part of an expression, and what it shows of the fields that it reads.

use tercet_core::{Record, Span, Spanned, stack::with_stack};
use tercet_rulefile::{
    check::Analysis,
    checker::{Checker, Typed, WithReadings},
    codes::RuleCode,
    schema::Schema,
    signature::Texts,
    spelling,
    types::Type,
    uses::{Access, FieldUse, PathStep},
};
use tercet_syntax::text::quoted;

use crate::{
    Profile, Value,
    ast::Arithmetic,
    codes::Code,
    functions::{DATED, LIST, LISTS, TEXT},
    idiom::IDIOM,
    resolve::{Address, Read, Term, TermKind, Variable},
    semantics::Lookup,
    vocabulary::{RETS, comparison_operator},
};

const TYPE_NAMES: &[&str] =
    &["CHAR", "INT", "FLOAT", "BOOLEAN", "DATE", "TIME", "TIMESTAMP", "PICKLIST", "OBJECT"];

/// The type of an expression, which a `rule` may put to a use on its field.
pub(crate) fn infer(
    root: &Term<'_>,
    profile: Profile,
    rule: Option<(Use, Address<'_>)>,
    schema: Option<&Schema>,
    found: &mut Analysis,
) -> Typed {
    let mut inference = Inference { checker: Checker::new(&IDIOM, schema, found), profile };
    let typed = inference.term(root);
    match rule {
        Some((Use::Test | Use::Permit, _)) if typed.types.meets(Type::BOOLEAN) => {
            inference.checker.take(&typed, Type::BOOLEAN)
        }
        Some((Use::Store, address)) => inference.store(address, &typed),
        _ => {}
    }
    typed
}

/// What a rule does with the value of its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Test,
    /// It says whether the field may change.
    Permit,
    Store,
    Picklist,
}

struct Inference<'c> {
    checker: Checker<'c>,
    profile: Profile,
}

impl Inference<'_> {
    fn term(&mut self, term: &Term<'_>) -> Typed {
        with_stack(|| self.infer(term))
    }

    fn all(&mut self, terms: &[Term<'_>]) -> Vec<Typed> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn need(&mut self, term: &Term<'_>, needed: Type, needed_by: &str) -> Typed {
        let typed = self.term(term);
        self.checker.need(&typed, needed, needed_by);
        typed
    }

    fn infer(&mut self, term: &Term<'_>) -> Typed {
        let span = term.outer;
        let types = match &term.kind {
            TermKind::Constant(value) => return literal(value, span),
            TermKind::Field(read) if read.is_previous => return self.field(read, span, Access::Previous),
            TermKind::Field(read) => return self.field(read, span, Access::Read),
            TermKind::Variable(Variable::Now | Variable::Today) => Type::MOMENT,
            TermKind::Variable(_) => Type::ANY,
            TermKind::Or(operands) => self.junction(operands, ".OR."),
            TermKind::And(operands) => self.junction(operands, ".AND."),
            TermKind::Not(operand) => self.junction(std::slice::from_ref(operand), ".NOT."),
            TermKind::Compare(operator, pair) => {
                let [left, right] = pair.each_ref().map(|side| self.term(side));
                let (symbol, ordered) = (
                    comparison_operator(operator.value).spelling(),
                    Type::ANY.without(Type::LIST | Type::OBJECT),
                );
                if !operator.value.is_ordering()
                    || [&left, &right].iter().all(|side| {
                        side.types.present().meets(ordered) || self.checker.need(side, ordered, symbol)
                    })
                {
                    self.checker.compare(operator.value, &left, &right);
                }
                Type::BOOLEAN
            }
            TermKind::Member(lookup, pair) => self.member(term, *lookup, pair),
            TermKind::Arithmetic(first, rest) => self.arithmetic(first, rest),
            TermKind::List(items) => {
                self.all(items);
                LIST
            }
            TermKind::Call(function, _, arguments) => {
                let arguments = self.all(arguments);
                return self.checker.call(&function.signature, &arguments, span);
            }
            TermKind::If(parts) => {
                let [test, then, otherwise] = &**parts;
                self.need(test, Type::BOOLEAN, "IFF");
                self.term(then).types | self.term(otherwise).types
            }
            TermKind::Match(pair, _) => self.texts(pair, "MATCH", Type::BOOLEAN),
            TermKind::Custom(pair) => match term.custom_address() {
                Some(address) => return self.checker.read(custom_field(address, term.span()), span),
                None => self.texts(pair, "customField", Type::ANY),
            },
            TermKind::Picklist { field, related, .. } => {
                self.field(field, field.span, Access::Named);
                if let Some(related) = related {
                    self.field(related, related.span, Access::Read);
                }
                LIST
            }
            TermKind::Type(subject) => {
                let subject = self.term(subject);
                self.checker.inspect(&subject);
                let mut name = Typed::new(span, Type::WORDS | Type::NULL);
                name.texts = Texts::OneOf(TYPE_NAMES);
                return name;
            }
            TermKind::Invalid(parts) => {
                self.all(parts);
                Type::ANY
            }
        };
        Typed::new(span, types)
    }

    fn field(&mut self, read: &Read<'_>, span: Span, access: Access) -> Typed {
        if read.misspelt_word().is_some() {
            return Typed::new(span, Type::ANY);
        }
        let field = match read.address.group {
            Some(_) => custom_field(read.address, read.span),
            None => FieldUse {
                inherited: usize::from(read.is_entry),
                ..FieldUse::named(read.address.name, read.span)
            },
        };
        self.checker.read(FieldUse { access, ..field }, span)
    }

    /// A field has the type of what is stored in it, unless the rule converts the field's own value.
    fn store(&mut self, address: Address<'_>, value: &Typed) {
        let read = Read { address, span: value.span, is_previous: false, is_entry: true, is_bare: false };
        if value.types != Type::ANY && value.types != Type::NULL && !self.checker.has_read(address.name) {
            let field = self.field(&read, value.span, Access::Named);
            self.checker.need(&Typed::new(value.span, value.types), field.types.peers(), address.name);
            self.checker.take(&field, value.types.peers().without(Type::BIGINT));
        }
    }

    fn junction(&mut self, operands: &[Term<'_>], operator: &str) -> Type {
        let mark = self.checker.mark();
        for operand in operands {
            self.need(operand, Type::BOOLEAN, operator);
        }
        self.checker.join_equalities(mark);
        Type::BOOLEAN
    }

    fn texts(&mut self, pair: &[Term<'_>; 2], function: &str, gives: Type) -> Type {
        for argument in pair {
            self.need(argument, TEXT, function);
        }
        gives
    }

    fn member(&mut self, term: &Term<'_>, lookup: Lookup, [left, right]: &[Term<'_>; 2]) -> Type {
        // In `.IN. (x)`, what is no literal may be a list.
        let may_be_list = lookup == Lookup::InGroup && right.items().is_none() && right.constant().is_none();
        if let Some((sought, items)) = term.sought_among().filter(|_| !may_be_list) {
            let (sought, items) = (self.term(sought), self.all(items));
            self.checker.among(&sought, &items);
            return Type::BOOLEAN;
        }
        let (left, right) = (self.term(left), self.term(right));
        match lookup {
            Lookup::In if self.checker.need(&right, LISTS, ".IN.") => self.contains(&right, &left),
            Lookup::Contains if self.checker.need(&left, LISTS | TEXT, ".CONTAINS.") => {
                self.contains(&left, &right)
            }
            _ => {}
        }
        Type::BOOLEAN
    }

    fn contains(&mut self, whole: &Typed, part: &Typed) {
        if whole.types.is_only(TEXT) {
            self.checker.need(part, TEXT, ".CONTAINS.");
            self.checker.contains(whole, part);
        } else if let Some(mut items) = self.checker.use_of(whole).cloned() {
            if !part.types.meets(TEXT) {
                self.checker.take(whole, LISTS);
            }
            items.path.push(Spanned { span: whole.span, value: PathStep::Item });
            let items = FieldUse {
                inherited: items.path.len(),
                path: items.path,
                access: Access::Named,
                ..FieldUse::default()
            };
            let item = self.checker.read(items, whole.span);
            self.checker.among(&item, std::slice::from_ref(part));
        }
    }

    fn arithmetic(&mut self, first: &Term<'_>, rest: &[(Spanned<Arithmetic>, Term<'_>)]) -> Type {
        if let Some((span, written, date)) = date_as_arithmetic(first, rest) {
            let warning =
                RETS.warning(RuleCode::UnreadDate, format!("{} is arithmetic, not a date", quoted(&written)));
            self.checker
                .warn(warning.with_label(span, "gives a number").with_readings(span, date, |iso| iso));
            return Type::ANY;
        }
        let mut total = self.term(first);
        for (operator, operand) in rest {
            let right = self.term(operand);
            total = Typed::new(total.span.to(right.span), self.operation(*operator, &total, &right));
        }
        total.types
    }

    fn operation(&mut self, operator: Spanned<Arithmetic>, left: &Typed, right: &Typed) -> Type {
        let symbol = operator.value.operator().spelling();
        let is = |side: &Typed, types: Type| side.types.is_only(types);
        let (number, either) = (Type::NUMBER, Type::NUMBER | DATED);
        let (needs, gives) = match operator.value {
            Arithmetic::Concat if [left, right].iter().any(|side| side.types == Type::BOOLEAN) => {
                let message = "`||` joins text, so it fails on a condition; \"or\" is `.OR.`";
                let warning = RETS
                    .warning(Code::ConcatOfConditions, message)
                    .with_label(operator.span, "should be `.OR.`");
                self.checker.warn(warning.with_replacement(operator.span, ".OR.", false));
                return Type::ANY;
            }
            Arithmetic::Concat => ([TEXT, TEXT], TEXT),
            Arithmetic::Modulus if self.profile != Profile::Crmls => ([Type::INT, Type::INT], Type::INT),
            Arithmetic::Multiply | Arithmetic::Divide | Arithmetic::Modulus => ([number, number], number),
            _ if is(left, number) && is(right, number) => ([number, number], number),
            Arithmetic::Add if is(left, DATED) => ([DATED, number], Type::MOMENT),
            Arithmetic::Add if is(right, DATED) => ([number, DATED], Type::MOMENT),
            Arithmetic::Subtract if is(left, number) => ([number, number], number),
            Arithmetic::Subtract if is(right, DATED) => ([DATED, DATED], number),
            Arithmetic::Subtract if is(left, DATED) && is(right, number) => ([DATED, number], Type::MOMENT),
            _ if is(left, TEXT) && is(right, number) => ([either, number], Type::MOMENT),
            _ => ([either, either], number | Type::MOMENT),
        };
        let fits = [left, right]
            .into_iter()
            .zip(needs)
            .all(|(side, needed)| self.checker.need(side, needed, symbol));
        if fits { gives } else { Type::ANY }
    }
}

fn literal(value: &Value<'_>, span: Span) -> Typed {
    let typed = Typed::literal(span, value.to_json().view());
    match value {
        _ if value.is_blank() => typed.of(Type::NULL),
        Value::Float(_) => typed.of(Type::FRACTION),
        Value::Time(_) => typed.of(Type::MOMENT),
        Value::Char(_) if typed.types.meets(DATED) && value.as_time().is_none() => typed.of(Type::WORDS),
        _ => typed,
    }
}

/// Schemas do not describe custom fields, and their shapes are too many to watch, so only their types count.
fn custom_field(address: Address<'_>, span: Span) -> FieldUse {
    let path = address.path().into_iter().map(|value| Spanned { span, value }).collect();
    FieldUse { path, inherited: 3, ..FieldUse::default() }
}

/// Three numbers that are written as a date is, such as `2024-3-5` or `12/31/2026`: their place, text and reading.
pub(crate) fn date_as_arithmetic(
    first: &Term<'_>,
    rest: &[(Spanned<Arithmetic>, Term<'_>)],
) -> Option<(Span, String, spelling::Date)> {
    let [(a, second), (b, third), ..] = rest else { return None };
    let spans = [first.outer, a.span, second.outer, b.span, third.outer];
    let digits = |term: &Term<'_>| match term.constant() {
        Some(Value::Int(number)) => {
            Some(format!("{number:0width$}", width = term.outer.range().len().min(8)))
        }
        _ => None,
    };
    let [mark, next] = [a, b].map(|operator| operator.value.operator().spelling());
    let written = format!("{}{mark}{}{next}{}", digits(first)?, digits(second)?, digits(third)?);
    let date = spelling::date(&written).filter(|_| spans.is_sorted_by(|a, b| a.end() == b.start()))?;
    Some((first.outer.to(third.outer), written, date))
}
