//! A tree as an outline shows it, and as it is compared.

use tercet_syntax::{Part, TreeKind, canonical_number, flatten, outline_text};

use super::nodes::{Expr, ExprKind, Kind, Literal, Path, Segment, Tail};

impl TreeKind for ExprKind {
    const LEAF: Self = Self::Record;

    fn outline(&self) -> (String, Vec<Part<'_, Self>>) {
        let heading = match self {
            Self::Implies(_) => "implies".to_owned(),
            Self::Or(_) => "or".to_owned(),
            Self::And(_) => "and".to_owned(),
            Self::Compare(_) => "compare".to_owned(),
            Self::Not(_) => "not".to_owned(),
            Self::Group(_) => "group".to_owned(),
            Self::Array(_) => "array".to_owned(),
            Self::Literal(Literal::Null) => "literal null".to_owned(),
            Self::Literal(Literal::Boolean(value)) => format!("literal boolean {value}"),
            Self::Literal(Literal::Number(written)) => format!("literal number {}", outline_text(written)),
            Self::Literal(Literal::String(text)) => format!("literal string {}", outline_text(text)),
            Self::Call(call) => format!("call {}", outline_text(&call.name.value)),
            Self::Path(path) => format!("path {}", outline_text(&path.head.value)),
            Self::Record => "record".to_owned(),
        };
        let parts = match self {
            Self::Compare(binary) => vec![
                Part::Named("left", &binary.left),
                Part::operator(&binary.operator),
                Part::Named("right", &binary.right),
            ],
            Self::Path(path) => steps(path),
            _ => self.children().into_iter().map(Part::Child).collect(),
        };
        (heading, parts)
    }

    fn canonical(mut root: Expr) -> Expr {
        root.rewrite(|node| match &mut node.kind {
            Self::Group(inner) => node.kind = std::mem::replace(&mut inner.kind, Self::Record),
            Self::Or(operands) => {
                flatten(operands, |kind| if let Self::Or(inner) = kind { Some(inner) } else { None })
            }
            Self::And(operands) => {
                flatten(operands, |kind| if let Self::And(inner) = kind { Some(inner) } else { None })
            }
            // It groups to the right.
            Self::Implies(operands) => {
                if let Some(Expr { kind: Self::Implies(inner), .. }) =
                    operands.pop_if(|last| matches!(last.kind, Self::Implies(_)))
                {
                    operands.extend(inner);
                }
            }
            Self::Literal(Literal::Number(written)) => *written = canonical_number(written),
            _ => {}
        });
        root
    }
}

fn steps(path: &Path) -> Vec<Part<'_, ExprKind>> {
    let mut parts = Vec::new();
    for segment in &path.segments {
        let text = match &segment.value {
            Segment::Key(key) => format!("key {}", outline_text(key)),
            Segment::Index(index) => format!("index {index}"),
        };
        parts.push(Part::Leaf(text, segment.span));
    }
    let Some(tail) = &path.tail else { return parts };
    match &tail.value {
        Tail::Length => parts.push(Part::Leaf("length".to_owned(), tail.span)),
        Tail::Every { variable, body } => {
            parts.push(Part::Leaf(format!("every {}", outline_text(&variable.value)), tail.span));
            parts.push(Part::Named("body", body));
        }
    }
    parts
}
