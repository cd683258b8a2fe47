//! `.IN.` and `.CONTAINS.`, as comparisons with each item where the items can be told.

use tercet_rulefile::logic::{Id, Kind, Kinds, Logic, Node, Value};

use super::Lowering;
use crate::{
    ast::Comparison,
    resolve::{Term, TermKind},
    semantics::Lookup,
};

/// A container that is one of more values than this is not looked into.
const MOST_BRANCHES: usize = 32;

impl Lowering<'_, '_> {
    pub(super) fn member(&mut self, lookup: Lookup, [left, right]: &[Term<'_>; 2]) -> Id {
        let (container, sought) = if lookup == Lookup::Contains { (left, right) } else { (right, left) };
        let sought = self.value(sought);
        if let TermKind::List(items) = &container.kind {
            let items = self.values(items);
            return self.among(sought, &items);
        }
        let container = self.value(container);
        let holds = self.holds(lookup, container, sought, &mut { MOST_BRANCHES });
        self.logic.after(&[sought], holds)
    }

    /// Whether some item of what `list` reads equals a value.
    pub(super) fn has_item(&mut self, list: Id, sought: Id) -> Id {
        let evaluator = self.evaluator;
        let has_none = self.logic.every(list, true, |logic, item| {
            let equal = logic.apply(evaluator.compare(Comparison::Eq), &[sought, item]);
            logic.not(equal)
        });
        self.logic.not(has_none)
    }

    fn among(&mut self, sought: Id, items: &[Id]) -> Id {
        let equals: Vec<Id> = items.iter().map(|&item| self.compare(Comparison::Eq, sought, item)).collect();
        let any = self.logic.any(&equals);
        self.logic.after(&[items, &[sought]].concat(), any)
    }

    fn holds(&mut self, lookup: Lookup, container: Id, sought: Id, branches: &mut usize) -> Id {
        match self.logic.node(container).clone() {
            Node::If([test, then, otherwise]) if *branches > 0 => {
                *branches -= 1;
                let [then, otherwise] =
                    [then, otherwise].map(|branch| self.holds(lookup, branch, sought, branches));
                self.logic.choose(test, then, otherwise)
            }
            Node::Constant(Value::List(items)) => {
                let items: Vec<Id> = items.iter().map(|item| self.logic.constant(item.clone())).collect();
                self.among(sought, &items)
            }
            Node::Read(_) => {
                let (any, other) =
                    (self.has_item(container, sought), self.holds_unless_list(lookup, container, sought));
                let is_empty = self.logic.is(container, Kinds::of(&[Kind::EmptyList, Kind::EmptyObject]));
                let (has_items, other) = (
                    self.logic.is(container, Kinds::FILLED_LIST),
                    self.logic.choose(is_empty, Logic::FALSE, other),
                );
                self.logic.choose(has_items, any, other)
            }
            _ if !self.logic.kinds(container).meets(Kinds::LIST | Kinds::OBJECT) => {
                let holds = self.holds_unless_list(lookup, container, sought);
                self.logic.after(&[container], holds)
            }
            _ => self.logic.apply(self.evaluator.member(lookup), &[container, sought]),
        }
    }

    fn holds_unless_list(&mut self, lookup: Lookup, container: Id, sought: Id) -> Id {
        let present = match lookup {
            Lookup::InGroup => return self.compare(Comparison::Eq, sought, container),
            Lookup::In => Logic::FAILURE,
            Lookup::Contains => {
                let [is_text, is_part] = [container, sought].map(|side| self.logic.is(side, Kinds::TEXT));
                // Blank text holds nothing else.
                let is_blank = self.logic.is(container, Kinds::of(&[Kind::EmptyText, Kind::Blank]));
                let is_word =
                    self.logic.is(sought, Kinds::of(&[Kind::Words, Kind::DateText, Kind::ClockText]));
                let is_lost = self.logic.and(is_blank, is_word);
                let found = self.logic.apply(self.evaluator.contains_text(), &[container, sought]);
                let (are_texts, found) =
                    (self.logic.and(is_text, is_part), self.logic.choose(is_lost, Logic::FALSE, found));
                self.logic.choose(are_texts, found, Logic::FAILURE)
            }
        };
        let is_missing = self.logic.is(container, Kinds::MISSING);
        self.logic.choose(is_missing, Logic::FALSE, present)
    }
}
