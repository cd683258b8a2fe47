//! A tree as an outline shows it, and as it is compared.

use tercet_syntax::{Part, TreeKind, canonical_number, flatten, outline_text};

use super::nodes::{Expr, ExprKind, FieldRef, Literal, Operand, Spanned};

impl TreeKind for ExprKind {
    const LEAF: Self = Self::And(Vec::new());

    fn outline(&self) -> (String, Vec<Part<'_, Self>>) {
        let (heading, parts) = match self {
            Self::Or(operands) => ("or", operands.iter().map(Part::Child).collect()),
            Self::And(operands) => ("and", operands.iter().map(Part::Child).collect()),
            Self::Not(operand) => ("not", vec![Part::Child(operand)]),
            Self::Compare { field: left, operator, operand } => {
                let right = match operand {
                    Operand::Literal(value) => literal("right", value),
                    Operand::Field(other) => field("right", other),
                };
                ("compare", vec![field("left", left), Part::operator(operator), right])
            }
            Self::In { field: left, items } => {
                let items = items.iter().map(|item| literal("item", item));
                ("in", [field("left", left)].into_iter().chain(items).collect())
            }
        };
        (heading.to_owned(), parts)
    }

    fn canonical(mut root: Expr) -> Expr {
        root.rewrite(|node| match &mut node.kind {
            Self::Or(operands) => {
                flatten(operands, |kind| if let Self::Or(inner) = kind { Some(inner) } else { None })
            }
            Self::And(operands) => {
                flatten(operands, |kind| if let Self::And(inner) = kind { Some(inner) } else { None })
            }
            Self::Compare { operand: Operand::Literal(literal), .. } => respell(literal),
            Self::In { items, .. } => items.iter_mut().for_each(respell),
            Self::Not(_) | Self::Compare { .. } => {}
        });
        root
    }
}

fn field<'t>(role: &str, field: &FieldRef) -> Part<'t, ExprKind> {
    Part::Leaf(format!("{role}: field {}", outline_text(&field.to_string())), field.span)
}

fn literal<'t>(role: &str, literal: &Spanned<Literal>) -> Part<'t, ExprKind> {
    let value = match &literal.value {
        Literal::String(text) => format!("string {}", outline_text(text)),
        Literal::Number(written) => format!("number {}", outline_text(written)),
        Literal::Boolean(value) => format!("boolean {value}"),
        Literal::Enum(name) => format!("enum {}", outline_text(name)),
    };
    Part::Leaf(format!("{role}: literal {value}"), literal.span)
}

fn respell(literal: &mut Spanned<Literal>) {
    match &mut literal.value {
        Literal::Number(written) => *written = canonical_number(written),
        Literal::Enum(name) => literal.value = Literal::String(std::mem::take(name)),
        Literal::String(_) | Literal::Boolean(_) => {}
    }
}
