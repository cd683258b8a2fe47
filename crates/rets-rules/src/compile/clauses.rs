//! The clauses that rules have in common, whose verdict on a listing is worked out once.

use std::{collections::HashMap, sync::Arc};

use super::{Op, OpKind, Program};
use crate::{
    Profile, functions,
    resolve::{Term, TermKind},
};

/// A clause is an operand of a rule's outermost `.AND.` or `.OR.`, or of one directly inside that.
const DEEPEST: usize = 2;

/// What a clause is written as, and the field that its `.ENTRY.` stands for.
type Spelling = (Profile, String, Option<String>);

#[derive(Debug, Default)]
pub(crate) struct Clauses {
    indexes: HashMap<Spelling, u32>,
    /// How often each has been met.
    counts: Vec<usize>,
}

impl Clauses {
    /// Numbers the clauses of a program, which has been compiled from `root`.
    pub(crate) fn note(&mut self, program: &mut Program, root: &Term<'_>, profile: Profile) {
        if let Some(op) = Arc::get_mut(&mut program.root) {
            self.note_in(op, root, profile, DEEPEST);
        }
    }

    fn note_in(&mut self, op: &mut Op, term: &Term<'_>, profile: Profile, depth: usize) {
        let OpKind::Junction { operands, .. } = &mut op.kind else { return };
        for (op, term) in operands.iter_mut().zip(term.children()).filter(|_| depth > 0) {
            if let Some(spelling) = spelling(term, profile) {
                let index = *self.indexes.entry(spelling).or_insert(self.counts.len() as u32);
                self.counts.resize(self.indexes.len(), 0);
                self.counts.get_mut(index as usize).into_iter().for_each(|count| *count += 1);
                op.clause = index;
            }
            self.note_in(op, term, profile, depth - 1);
        }
    }

    /// Keeps a number only on those that have been met twice, and gives how many those are.
    pub(crate) fn share<'p>(self, programs: impl Iterator<Item = &'p mut Program>) -> usize {
        let mut shared = 0;
        let number = |count: usize| {
            shared += u32::from(count > 1);
            if count > 1 { shared - 1 } else { Op::UNSHARED }
        };
        let numbers: Vec<u32> = self.counts.into_iter().map(number).collect();
        let mut pending: Vec<&mut Op> =
            programs.filter_map(|program| Arc::get_mut(&mut program.root)).collect();
        while let Some(op) = pending.pop() {
            op.clause = numbers.get(op.clause as usize).copied().unwrap_or(Op::UNSHARED);
            if let OpKind::Junction { operands, .. } = &mut op.kind {
                pending.extend(operands);
            }
        }
        shared as usize
    }
}

/// None if its verdict can change without a `SET`, as a caller's function and a picklist can.
fn spelling(clause: &Term<'_>, profile: Profile) -> Option<Spelling> {
    let (mut pending, mut entry) = (vec![clause], None);
    while let Some(term) = pending.pop() {
        match &term.kind {
            TermKind::Field(read) if read.is_entry || read.address.group.is_some() => {
                entry = Some(format!("{:?}", read.address))
            }
            TermKind::Picklist { .. } => return None,
            TermKind::Call(function, ..)
                if !functions::built_in(profile).any(|own| std::ptr::eq(own, *function)) =>
            {
                return None;
            }
            _ => {}
        }
        pending.extend(term.children());
    }
    Some((profile, clause.expr.to_string(), entry))
}
