//! Rules with their programs, and the fields that they are about.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Diagnostics, Fields, key::Key};

use super::{
    idle::Idle,
    rule::{Action, Rule, by_order},
};
use crate::{
    Options, Profile, Program,
    ast::Expr,
    compile::{Clauses, Field, Slots, compile},
    functions::Patterns,
    listing,
    messages::Messages,
    resolve::{Address, resolve},
    types::Use,
};

/// Rules, compiled and in the order in which they run.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(super) rules: Vec<Rule>,
    /// One for each rule.
    pub(super) compiled: Vec<Compiled>,
    pub(super) targets: Vec<Target>,
    idle: Vec<Idle>,
    pub(super) property_type: Field,
    /// The name of the field in each slot.
    pub(super) slots: Vec<Key>,
    /// How many the rules share.
    pub(super) clauses: usize,
    fields: Fields,
    pub(crate) options: Options,
}

#[derive(Clone, Debug)]
pub(super) struct Compiled {
    pub(super) program: Program,
    /// An index into `targets`.
    pub(super) target: usize,
    pub(super) used: Use,
    /// The rule's own, here so that running one that does not fire never touches the rule.
    pub(super) action: Action,
    /// Whether it is for one property type or update action alone.
    pub(super) is_confined: bool,
    pub(super) messages: Vec<Message>,
    /// What those ask about.
    pub(super) blocks: Vec<Program>,
}

/// A message of the `crmls` profile.
#[derive(Clone, Debug)]
pub(super) struct Message {
    pub(super) text: String,
    /// Indexes into the rule's blocks, with the value that each must have. None if it can never match.
    pub(super) conditions: Option<Vec<(usize, bool)>>,
}

/// A field that rules are about.
#[derive(Clone, Debug)]
pub(super) struct Target {
    /// What reports call it.
    pub(super) key: String,
    pub(super) field: Field,
}

impl RuleSet {
    /// A set of rules that a program has made or changed. If one does not compile, it gives every error.
    ///
    /// It has the [`Options`] that the first tree was parsed or loaded with.
    pub fn from_rules(rules: impl IntoIterator<Item = Rule>) -> Result<Self, Diagnostics> {
        let rules: Vec<Rule> = rules.into_iter().collect();
        let options = rules.first().map(|rule| rule.tree.origin.options.clone());
        Self::from_rules_with(rules, options.unwrap_or_default())
    }

    /// The same, with the functions and limits of `options`. Each tree keeps its own profile, and those of its
    /// functions that `options` does not replace.
    pub fn from_rules_with(
        rules: impl IntoIterator<Item = Rule>,
        options: impl Into<Options>,
    ) -> Result<Self, Diagnostics> {
        let rules: Vec<Rule> = rules.into_iter().collect();
        let options = options.into().with_functions_of(rules.iter().map(|rule| &rule.tree.origin.options));
        let (mut builder, mut errors) = (Builder::new(&options), Vec::new());
        for rule in rules {
            let (id, source) = (rule.id.clone(), rule.tree.origin.source.clone());
            let own = builder.add(rule).err().into_iter().flatten();
            errors.extend(own.map(|error| source.attach(error).with_rule(&id)));
        }
        if errors.is_empty() { Ok(builder.finish(Vec::new())) } else { Err(errors.into()) }
    }

    /// The rules that run, in that order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Their ids.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    /// The ids of the rules that `ApprovalStatus` or `RuleEnabledYN` has switched off.
    pub fn switched_off(&self) -> impl Iterator<Item = &str> {
        self.idle.iter().filter(|rule| rule.is_switched_off()).map(|rule| rule.id.as_str())
    }

    /// The id of each valid rule of its file that does not run, with the reason in words.
    ///
    /// Such a rule is switched off, is written in another language, or is for another resource.
    pub fn idle(&self) -> impl Iterator<Item = (String, String)> {
        self.idle.iter().map(Idle::described)
    }

    /// The parts of a listing that the rules can read.
    pub fn fields(&self) -> &Fields {
        &self.fields
    }
}

/// A rule set that is being put together.
pub(super) struct Builder<'o> {
    options: &'o Options,
    patterns: Patterns,
    slots: Slots,
    clauses: Clauses,
    rules: Vec<(Rule, Compiled)>,
}

impl<'o> Builder<'o> {
    pub(super) fn new(options: &'o Options) -> Self {
        Self {
            options,
            patterns: Patterns::default(),
            slots: Slots::default(),
            clauses: Clauses::default(),
            rules: Vec::new(),
        }
    }

    /// Why an expression would not compile.
    pub(super) fn errors_in(&mut self, root: &Expr) -> Vec<Diagnostic> {
        resolve(root, self.options.profile.unwrap_or_default(), self.options, None, &mut self.patterns).1
    }

    pub(super) fn add(&mut self, mut rule: Rule) -> Result<(), Vec<Diagnostic>> {
        rule.tree = rule.tree.with_text().map_err(|error| vec![error])?;
        let (profile, address) = (rule.tree.profile(), rule.address());
        let (root, errors) =
            resolve(rule.tree.root(), profile, self.options, Some(address), &mut self.patterns);
        if !errors.is_empty() {
            return Err(errors);
        }
        let (used, value) = rule.action.use_of(&root, address, profile);
        let mut program =
            compile(value, profile, self.options.limits, &mut self.slots).map_err(|error| vec![error])?;
        self.clauses.note(&mut program, value, profile);
        let mut compiled = Compiled {
            program,
            target: 0,
            used,
            action: rule.action,
            is_confined: rule.property_type.is_some() || rule.update.is_some(),
            messages: Vec::new(),
            blocks: Vec::new(),
        };
        if profile == Profile::Crmls {
            self.add_messages(&rule, &mut compiled).map_err(|error| vec![error])?;
        }
        self.rules.push((rule, compiled));
        Ok(())
    }

    fn add_messages(&mut self, rule: &Rule, compiled: &mut Compiled) -> Result<(), Diagnostic> {
        let Messages { list, blocks } = Messages::of(rule.source(), rule.tree.root());
        let mut indexes: HashMap<&str, usize> = HashMap::new();
        for &(name, _) in list.iter().flat_map(|message| &message.conditions) {
            if let Some(block) = blocks.get(name).filter(|_| !indexes.contains_key(name)) {
                let (term, _) =
                    resolve(block, Profile::Crmls, self.options, Some(rule.address()), &mut self.patterns);
                indexes.insert(name, compiled.blocks.len());
                compiled.blocks.push(compile(&term, Profile::Crmls, self.options.limits, &mut self.slots)?);
            }
        }
        compiled.messages.extend(list.iter().map(|message| {
            Message {
                text: message.text.to_owned(),
                conditions: message
                    .conditions
                    .iter()
                    .map(|(name, value)| indexes.get(name).copied().zip(*value))
                    .collect(),
            }
        }));
        Ok(())
    }

    pub(super) fn finish(mut self, idle: Vec<Idle>) -> RuleSet {
        let (targets, fields) = (self.targets(), self.fields());
        self.rules.sort_by(|(a, _), (b, _)| by_order(a.order, b.order));
        let clauses = self.clauses.share(self.rules.iter_mut().map(|(_, compiled)| &mut compiled.program));
        let (rules, compiled) = self.rules.into_iter().unzip();
        let property_type = self.slots.field(Address::standard(listing::PROPERTY_TYPE));
        let slots = self.slots.into_names();
        RuleSet {
            rules,
            compiled,
            targets,
            idle,
            property_type,
            slots,
            clauses,
            fields,
            options: self.options.clone(),
        }
    }

    /// The fields that the rules are about, in the order in which their file first names them.
    fn targets(&mut self) -> Vec<Target> {
        let mut in_file: Vec<&mut (Rule, Compiled)> = self.rules.iter_mut().collect();
        in_file.sort_by_key(|(rule, _)| rule.position);
        let (mut targets, mut indexes) = (Vec::new(), HashMap::new());
        for (rule, compiled) in in_file {
            compiled.target = *indexes.entry((rule.group.clone(), rule.field.clone())).or_insert_with(|| {
                targets.push(Target { key: rule.address().key(), field: self.slots.field(rule.address()) });
                targets.len() - 1
            });
        }
        targets
    }

    fn fields(&self) -> Fields {
        let mut fields = Fields::default();
        listing::select(&mut fields, listing::PROPERTY_TYPE);
        for (rule, compiled) in &self.rules {
            fields.merge(compiled.program.fields());
            listing::select(&mut fields, rule.address().holder());
        }
        listing::select_previous(&mut fields);
        fields
    }
}
