//! A tree as an outline shows it, and as it is compared.

use std::{fmt::Debug, mem};

use tercet_syntax::{Part, TreeKind, canonical_number, flatten, outline_text};

use super::{
    build,
    nodes::{Binary, Expr, ExprKind, Kind, Literal, Membership},
};

impl TreeKind for ExprKind {
    const LEAF: Self = Self::Nothing;

    fn outline(&self) -> (String, Vec<Part<'_, Self>>) {
        let heading = match self {
            Self::Or(_) => "or".to_owned(),
            Self::And(_) => "and".to_owned(),
            Self::Not(_) => "not".to_owned(),
            Self::Compare(_) => "compare".to_owned(),
            Self::Member(_) => "member".to_owned(),
            Self::Arithmetic(_) => "arithmetic".to_owned(),
            Self::Call(call) => format!("call {}", outline_text(&call.name.value)),
            Self::Group(_) => "group".to_owned(),
            Self::List(_) => "list".to_owned(),
            Self::Field(name) => format!("field {}", outline_text(&name.value)),
            Self::Last(name) => format!("last {}", outline_text(&name.value)),
            Self::Variable(name) => format!("variable {}", outline_text(name)),
            Self::Literal(value) => format!("literal {}", literal(value)),
            Self::Nothing => "nothing".to_owned(),
        };
        let parts = match self {
            Self::Compare(binary) => sides(binary),
            Self::Member(binary) => sides(binary),
            Self::Arithmetic(chain) => {
                let links = chain
                    .rest
                    .iter()
                    .flat_map(|(operator, right)| [Part::operator(operator), Part::Child(right)]);
                [Part::Child(&chain.first)].into_iter().chain(links).collect()
            }
            _ => self.children().into_iter().map(Part::Child).collect(),
        };
        (heading, parts)
    }

    fn canonical(mut root: Expr) -> Expr {
        root.rewrite(|node| {
            match &mut node.kind {
                // After `.IN.`, a group is a list of one.
                Self::Member(binary) if binary.operator.value == Membership::In => {
                    ungroup(&mut binary.left);
                    if let ExprKind::Group(only) = &binary.right.kind
                        && matches!(only.kind, ExprKind::Literal(_))
                    {
                        binary.right = build::call("LIST", [only.as_ref().clone()]);
                    }
                }
                kind => {
                    for child in kind.children_mut() {
                        ungroup(child);
                    }
                }
            }
            respell(node);
        });
        ungroup(&mut root);
        root
    }
}

fn sides<O: Debug>(binary: &Binary<O>) -> Vec<Part<'_, ExprKind>> {
    vec![
        Part::Named("left", &binary.left),
        Part::operator(&binary.operator),
        Part::Named("right", &binary.right),
    ]
}

fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Empty => "empty".to_owned(),
        Literal::Boolean(value) => format!("boolean {value}"),
        Literal::Int(value) => format!("int {value}"),
        Literal::Float(written) => format!("float {}", outline_text(written)),
        Literal::Char(text) => format!("char {}", outline_text(text)),
        Literal::Time(written) => format!("time {}", outline_text(written)),
    }
}

fn ungroup(node: &mut Expr) {
    if let ExprKind::Group(inner) = &mut node.kind {
        node.kind = mem::replace(&mut inner.kind, ExprKind::Nothing);
    }
}

fn respell(node: &mut Expr) {
    match &mut node.kind {
        ExprKind::Or(operands) => {
            flatten(operands, |kind| if let ExprKind::Or(inner) = kind { Some(inner) } else { None })
        }
        ExprKind::And(operands) => {
            flatten(operands, |kind| if let ExprKind::And(inner) = kind { Some(inner) } else { None })
        }
        // Operators are applied from the left, whatever their precedence.
        ExprKind::Arithmetic(chain) => {
            if let ExprKind::Arithmetic(inner) = &mut chain.first.kind {
                inner.rest.append(&mut chain.rest);
                node.kind = mem::replace(&mut chain.first.kind, ExprKind::Nothing);
            }
        }
        ExprKind::List(items) if items.len() == 1 => *node = build::call("LIST", mem::take(items)),
        ExprKind::Literal(Literal::Float(written)) => *written = canonical_number(written),
        _ => {}
    }
}
