//! A snapshot of the tree of every rule in a file, so that a review shows what an edit does to their meaning.
#![cfg(test)]

use rets_rules::RuleSet;

#[test]
fn the_listing_rules_parse_as_before() {
    let rules = RuleSet::from_json(include_str!("../rets/listing-rules.json")).unwrap();
    let mut outlines = String::new();
    for rule in rules.rules() {
        outlines += &format!(
            "# {}: {} {}\n{}\n",
            rule.id,
            rule.action,
            rule.field,
            rule.tree.outline().without_spans()
        );
    }
    insta::with_settings!({ snapshot_path => ".", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("listing-rules", outlines);
    });
}
