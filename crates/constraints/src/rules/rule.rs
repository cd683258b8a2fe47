//! A constraint as data.

use tercet_core::Severity;

use crate::Tree;

/// One constraint, as [`RuleSet::rules`](crate::RuleSet::rules) lists it and `from_rules` takes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// What reports call it.
    pub id: String,
    /// What must hold. A rule that holds prose has no tree, and is deferred.
    pub tree: Option<Tree>,
    /// That prose.
    pub prose: Option<String>,
    /// What its violations say. Without one they cite the expression.
    pub message: Option<String>,
    /// How much a violation matters.
    pub severity: Severity,
    /// The paths that its file says it reads.
    pub fields: Vec<String>,
    /// A feature flag, and the expression that it swaps in.
    pub condition: Option<(String, Tree)>,
    /// Whether other code checks more than its expression can say. It is evaluated, and listed as deferred too.
    pub is_enforced_natively: bool,
}

impl Rule {
    /// A constraint whose violation is an error, with no message yet.
    pub fn new(id: &str, tree: Tree) -> Self {
        let (id, tree, severity) = (id.to_owned(), Some(tree), Severity::Error);
        Self {
            id,
            tree,
            prose: None,
            message: None,
            severity,
            fields: Vec::new(),
            condition: None,
            is_enforced_natively: false,
        }
    }

    /// Its own tree, and any that its flag swaps in.
    pub(super) fn trees(&self) -> impl Iterator<Item = &Tree> {
        self.tree.iter().chain(self.condition.iter().map(|(_, tree)| tree))
    }

    /// The text of its expression, or its prose.
    pub fn source(&self) -> &str {
        self.tree.as_ref().map_or(self.prose.as_deref(), Tree::source).unwrap_or("")
    }
}
