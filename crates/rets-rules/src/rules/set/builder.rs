//! Compiling rules one by one into a set.

use std::collections::HashMap;

use tercet_core::{Diagnostic, Fields};

use super::{Compiled, Message, RuleSet, Target};
use crate::{
    Options, Profile,
    ast::Expr,
    compile::{Clauses, Slots, compile},
    functions::Patterns,
    listing,
    messages::Messages,
    resolve::{Address, resolve},
    rules::{
        idle::Idle,
        rule::{Rule, by_order},
    },
};

/// A rule set that is being put together.
pub(crate) struct Builder<'o> {
    options: &'o Options,
    patterns: Patterns,
    slots: Slots,
    clauses: Clauses,
    rules: Vec<(Rule, Compiled)>,
}

impl<'o> Builder<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        Self {
            options,
            patterns: Patterns::default(),
            slots: Slots::default(),
            clauses: Clauses::default(),
            rules: Vec::new(),
        }
    }

    /// Why an expression would not compile.
    pub(crate) fn errors_in(&mut self, root: &Expr) -> Vec<Diagnostic> {
        resolve(root, self.options.profile.unwrap_or_default(), self.options, None, &mut self.patterns).1
    }

    pub(crate) fn add(&mut self, mut rule: Rule) -> Result<(), Vec<Diagnostic>> {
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

    pub(crate) fn finish(mut self, idle: Vec<Idle>) -> RuleSet {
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
