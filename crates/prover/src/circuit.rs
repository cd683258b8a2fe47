//! Gates on a SAT solver, whose work is counted in steps and not in time.

use std::{cell::Cell, collections::HashMap};

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

/// It counts the solver's decisions and conflicts, and stops it.
struct Meter {
    steps_left: Cell<usize>,
    steps_a_conflict: usize,
}

impl Meter {
    fn spend(&self, steps: usize) {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
    }
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.spend(self.steps_a_conflict);
    }

    fn stop(&self) -> bool {
        self.spend(1);
        self.steps_left.get() == 0
    }
}

pub(crate) struct Circuit {
    solver: Solver<Meter>,
    pub(crate) truth: Lit,
    gates: HashMap<Vec<Lit>, Lit>,
    /// Whether the solver may guess at gates too. That helps it to prove, and spoils the plainness of what it finds.
    guesses_gates: bool,
    size: usize,
}

impl Circuit {
    pub(crate) fn new(steps: usize, guesses_gates: bool) -> Self {
        // The deep way to shorten a learnt clause walks whole ladders, which is work that the meter would not see.
        let options = SolverOpts { ccmin_mode: 1, ..SolverOpts::default() };
        let mut solver = Solver::new(options, Meter { steps_left: steps.into(), steps_a_conflict: 0 });
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, gates: HashMap::new(), guesses_gates, size: 0 }
    }

    pub(crate) fn spend(&self, steps: usize) {
        self.solver.cb().spend(steps);
    }

    /// Once it is, clauses are missing, and the circuit is of no use.
    pub(crate) fn is_spent(&self) -> bool {
        self.solver.cb().steps_left.get() == 0
    }

    pub(crate) fn renew(&self, steps: usize) {
        self.solver.cb().steps_left.set(steps);
    }

    pub(crate) fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub(crate) fn input(&mut self) -> Lit {
        self.variable(lbool::UNDEF, true)
    }

    fn variable(&mut self, preferred: lbool, is_guessed: bool) -> Lit {
        self.spend(16);
        Lit::new(self.solver.new_var(preferred, is_guessed), true)
    }

    /// Requires one of the literals.
    pub(crate) fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let mut clause: Vec<Lit> = literals.into_iter().collect();
        self.spend(2 + clause.len());
        if !self.is_spent() {
            self.size += clause.len();
            self.solver.add_clause_reuse(&mut clause);
        }
    }

    /// Requires the consequence where all conditions hold.
    pub(crate) fn given(&mut self, conditions: &[Lit], consequence: Lit) {
        self.clause(conditions.iter().map(|&condition| !condition).chain([consequence]));
    }

    pub(crate) fn all(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Vec<Lit> = inputs.into_iter().filter(|&input| input != self.truth).collect();
        inputs.sort_unstable();
        inputs.dedup();
        self.spend(1 + inputs.len());
        match *inputs.as_slice() {
            [] => return self.truth,
            [only] => return only,
            _ if inputs.contains(&!self.truth) || inputs.array_windows().any(|&[a, b]| a == !b) => {
                return !self.truth;
            }
            _ if let Some(&known) = self.gates.get(&inputs) => return known,
            _ => {}
        }
        let gate = self.variable(lbool::UNDEF, self.guesses_gates);
        for &input in &inputs {
            self.given(&[gate], input);
        }
        self.given(&inputs, gate);
        self.gates.insert(inputs, gate);
        gate
    }

    pub(crate) fn any(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(inputs.into_iter().map(|input| !input))
    }

    /// A choice among so many options, of which the solver tries the earlier ones first.
    pub(crate) fn choice(&mut self, count: usize) -> Choice {
        let preferred = if self.guesses_gates { lbool::UNDEF } else { lbool::TRUE };
        let mut at_most: Vec<Lit> = (1..count).map(|_| self.variable(preferred, true)).collect();
        at_most.push(self.truth);
        let mut options = Vec::new();
        let mut earlier = !self.truth;
        for &own in &at_most {
            self.given(&[earlier], own);
            options.push(self.all([!earlier, own]));
            earlier = own;
        }
        Choice { options, at_most }
    }

    /// Whether all assumptions can hold. None if the steps run out.
    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> Option<bool> {
        self.spend(self.solver.num_vars() as usize);
        if self.is_spent() {
            return None;
        }
        self.solver.cb_mut().steps_a_conflict = 400 + self.size / 50;
        let result = self.solver.solve_limited(assumptions);
        (result != lbool::UNDEF).then_some(result == lbool::TRUE)
    }

    /// The index of the option that the last solution has.
    pub(crate) fn chosen(&self, choice: &Choice) -> usize {
        choice.at_most.partition_point(|&at_most| self.solver.value_lit(at_most) != lbool::TRUE)
    }

    /// Whether an assumption has had a part in the last failure.
    pub(crate) fn is_blamed(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }
}

pub(crate) struct Choice {
    /// Exactly one holds.
    pub(crate) options: Vec<Lit>,
    /// For each index, whether it is that option or an earlier one.
    pub(crate) at_most: Vec<Lit>,
}
