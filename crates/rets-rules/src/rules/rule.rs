//! A rule as data.

use std::fmt;

use crate::{
    Profile, Tree,
    resolve::{Address, Term},
    types::Use,
};

/// One rule, as [`RuleSet::rules`](crate::RuleSet::rules) lists it and `from_rules` takes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rule {
    /// What reports call it.
    pub id: String,
    /// The field that it is about.
    pub field: String,
    /// The group of that field, if it is a custom one.
    pub group: Option<String>,
    /// What it does with the value of its expression.
    pub action: Action,
    /// Its expression.
    pub tree: Tree,
    /// What its findings say.
    pub message: Option<String>,
    /// Rules run by ascending order, and those without one last.
    pub order: Option<f64>,
    /// The only type of listing that it is for.
    pub property_type: Option<String>,
    /// Where a file calls that type a class, whose letter case and spaces do not matter: any other names of it.
    pub(super) class_names: Option<Vec<String>>,
    /// The only update action that it is for.
    pub(super) update: Option<String>,
    /// Its place in its file, by which reports order their fields.
    pub(super) position: usize,
}

impl Rule {
    /// A rule about a standard field, with no message and no order yet.
    pub fn new(id: &str, field: &str, action: Action, tree: Tree) -> Self {
        let (id, field) = (id.to_owned(), field.to_owned());
        Self {
            id,
            field,
            group: None,
            action,
            tree,
            message: None,
            order: None,
            property_type: None,
            class_names: None,
            update: None,
            position: usize::MAX,
        }
    }

    /// The text of its expression. In a rule set, every rule has one.
    pub fn source(&self) -> &str {
        self.tree.source().unwrap_or("")
    }

    /// What reports call its field: `Field`, or `Group.Field`.
    pub fn key(&self) -> String {
        self.address().key()
    }

    pub(super) fn is_for_type(&self, own: &str) -> bool {
        let letters = |name| str::chars(name).filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_lowercase());
        match &self.class_names {
            Some(others) => {
                self.property_type.iter().chain(others).any(|name| letters(name).eq(letters(own)))
            }
            None => self.property_type.as_deref() == Some(own),
        }
    }

    pub(crate) fn address(&self) -> Address<'_> {
        Address { group: self.group.as_deref(), name: &self.field }
    }
}

/// What a rule does. It displays as rule files write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// True accepts the field, and skips its later tests.
    Accept,
    /// True is an error.
    Reject,
    /// True is a warning.
    Warning,
    /// Stores the value.
    Set,
    /// Stores the value in an empty field of a new listing.
    SetDefault,
    /// Sets or clears the need to fill the field in.
    SetRequired,
    /// Locks or unlocks the field.
    SetReadOnly,
    /// Shows or hides the field.
    SetDisplay,
    /// Replaces the values that the field may take.
    SetPicklist,
    /// Names the values that it may not take.
    RestrictPicklist,
}

impl Action {
    /// In the order of the variants.
    pub(crate) const NAMES: [(&str, Self); 10] = [
        ("ACCEPT", Self::Accept),
        ("REJECT", Self::Reject),
        ("WARNING", Self::Warning),
        ("SET", Self::Set),
        ("SET_DEFAULT", Self::SetDefault),
        ("SET_REQUIRED", Self::SetRequired),
        ("SET_READ_ONLY", Self::SetReadOnly),
        ("SET_DISPLAY", Self::SetDisplay),
        ("SET_PICKLIST", Self::SetPicklist),
        ("RESTRICT_PICKLIST", Self::RestrictPicklist),
    ];

    /// Whether the field's value is judged, whatever the expression reads.
    pub(super) fn reads_its_field(self) -> bool {
        matches!(self, Self::SetRequired | Self::SetReadOnly | Self::SetPicklist | Self::RestrictPicklist)
    }

    /// What a rule on a field does with its expression, and the part of that which it evaluates.
    pub(crate) fn use_of<'r, 't>(
        self,
        root: &'r Term<'t>,
        field: Address<'_>,
        profile: Profile,
    ) -> (Use, &'r Term<'t>) {
        let is_crmls = profile == Profile::Crmls;
        match self {
            Self::Set | Self::SetDefault
                if let Some((target, value)) = root.assignment(field)
                    && is_crmls
                    && !target.is_entry =>
            {
                (Use::Store, value)
            }
            Self::Set if is_crmls => (Use::Permit, root),
            Self::Set | Self::SetDefault => (Use::Store, root),
            Self::SetPicklist | Self::RestrictPicklist => (Use::Picklist, root),
            _ => (Use::Test, root),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES.get(self as usize).map_or("", |(name, _)| name)
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Compares two orders, of which a missing one comes last.
pub(crate) fn by_order(a: Option<f64>, b: Option<f64>) -> std::cmp::Ordering {
    a.unwrap_or(f64::INFINITY).total_cmp(&b.unwrap_or(f64::INFINITY))
}
