use constraints::{Context, json, parse};
use serde_json::Value;

#[track_caller]
fn assert_all(expected: bool, record: &Value, sources: &[&str]) {
    for source in sources {
        assert_eq!(
            parse(source).unwrap().compile().unwrap().evaluate(record, &Context::new()),
            Ok(expected),
            "{source}"
        );
    }
}

#[test]
fn truth() {
    let record = json!({"nil": null, "list": [], "map": {}, "minus": -0.0});
    assert_all(
        false,
        &record,
        &["gone", "nil", "0", "minus", "''", "bigint_sum(list)", "true => true => false"],
    );
    assert_all(true, &record, &["list", "map", "'0'", "[]", "false => false => false", "(1 && 2) == true"]);
}

#[test]
fn equality_across_types_is_identity() {
    let (record, values) = (
        json!({"list": [1], "twin": [1], "map": {}}),
        ["gone", "false", "0", "1", "''", "'1'", "list", "twin", "map"],
    );
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        assert_all(
            a == b,
            &record,
            &[&format!("{a} == {b}"), &format!("!({a} != {b})"), &format!("eq({a}, {b})")],
        );
    }
    assert_all(false, &record, &["[1] == [1]", "null <= null", "'1' < 2", "true > false", "gone >= gone"]);
}

#[test]
fn strings_are_utf16_and_numbers_are_floats() {
    let record =
        json!({"face": "😀", "late": "\u{ffff}", "big": 9007199254740993_i64, "rows": [{"length": 7}]});
    assert_all(
        true,
        &record,
        &[
            "face.length == 2",
            "len(face) == 2",
            "face < late",
            "big == 9007199254740992",
            "rows[0].length == 0",
            "face[0] == null",
        ],
    );
}

#[test]
fn integers_convert_as_in_javascript() {
    let record = json!({"huge": 1e21, "wide": 9223372036854775808_u64, "one": [["1"]], "rows": [{"a": {"b": "9223372036854775807"}}, {"a": {"b": 1}}, {}]});
    assert_all(
        true,
        &record,
        &[
            "bigint_sum([' +1 ', '0x10', '0b11', '0o7', '', null, gone, one]) == 28",
            "bigint_sum(rows, 'a.b') == '9223372036854775808'",
            "bigint_eq(wide, '9223372036854776000')",
            "bigint_sum(['1000000000000000000000']) == huge",
            "bigint_sum([1, 1.5]) == 0 && bigint_sum(rows, 1) == 0",
            "bigint_add('x', 1) == '0' && type_of(bigint_sub(1, 2)) == 'string'",
        ],
    );
    assert_all(
        false,
        &record,
        &[
            "bigint_gte(huge, 0)",
            "bigint_gte(true, 0)",
            "is_bigint_coercible('-0x1')",
            "is_bigint_coercible('1_0')",
            "is_bigint_coercible(null)",
        ],
    );
}

#[test]
fn every_scopes_its_variable() {
    let record = json!({"x": 5, "rows": [[1], [2, 3]], "_previous": {"x": [2, 3], "rows": [[1], [2, 3]]}});
    assert_all(
        true,
        &record,
        &[
            "rows.every(x => x.every(y => x.every(x => x < 4 && y < 4))) && x == 5",
            "rows.every(x => x.length == 2 => !changed(x))",
            "rows.every(x => previous(x.length) == 2)",
            "rows.every(rows => unique_values([rows], 'a'))",
        ],
    );
}

#[test]
fn temporal_functions() {
    let step = "_previous == null || !changed(step) || delta(step) > 0 || direction == 'compensation'";
    assert_all(
        true,
        &json!({"step": 1}),
        &[step, "!changed(step) && previous(step) == null && type_of(delta(step)) == 'bigint'"],
    );
    assert_all(false, &json!({"step": 1, "_previous": {"step": 2}}), &[step]);
    let record = json!({"o": {"a": 1, "b": [2]}, "n": null, "f": 2.5, "s": "x", "_previous": {"o": {"b": [2.0], "a": 1}, "f": "1"}});
    assert_all(
        true,
        &record,
        &["!changed(o)", "changed(n)", "delta(f) == 1.5", "eq(type_of(delta(s)), 'bigint') && delta(s) == 0"],
    );
}

#[test]
fn times() {
    let record = json!({"t": "2024-01-01T00:00:00Z"});
    assert_all(
        true,
        &record,
        &[
            "is_between('2024-01-01T01:00:00.0009+01:00', t, '2024-01-01T00:00:00')",
            "is_within(t, '0', t)",
            "is_after(now(), t)",
        ],
    );
    assert_all(
        false,
        &record,
        &[
            "is_after('2024-02-30T00:00:00Z', t)",
            "is_after('2025-01-01', t)",
            "is_within(t, '-1', t)",
            "is_within(t, 'inf', t)",
            "is_stale(t, 0, t)",
        ],
    );
}

#[test]
fn collections_and_graphs() {
    let record = json!({"twice": [{"k": null}, {"k": null}], "ring": [{"id": "a", "to": "b"}, {"id": "b", "to": "a"}], "loose": [{"id": "a", "to": "z"}], "o": {"1": 0}});
    assert_all(
        true,
        &record,
        &[
            "unique_values(twice, 'gone')",
            "unique_values(o, 'k')",
            "object_keys_subset(o, [1])",
            "is_valid_dag(ring, 'id')",
            "is_valid_dag(o, 'id')",
        ],
    );
    assert_all(
        false,
        &record,
        &[
            "unique_values(twice, 'k')",
            "object_keys_subset(o, '1')",
            "is_valid_dag(ring, 'id', 'to')",
            "is_valid_dag(loose, 'id', 'to')",
            "is_valid_dag(twice, 'k')",
            "utf8_byte_length_max('', 0)",
        ],
    );
}

/// The manual's examples show each of these true.
#[test]
#[cfg(feature = "protocol")]
fn each_protocol_check_can_be_false() {
    let step = |id: &str, amount: &str| json!({"step_id": id, "status": "completed", "amount_micro": amount});
    for (source, x) in [
        ("all_links_subset_authority(x)", json!([{"authority_scope": []}, {"authority_scope": ["a"]}])),
        (
            "delegation_budget_conserved(x)",
            json!([{"budget_allocated_micro": "9"}, {"budget_allocated_micro": "10"}]),
        ),
        ("links_temporally_ordered(x)", json!([{"timestamp": "2"}, {"timestamp": "1"}])),
        ("links_form_chain(x)", json!([{"delegatee": "a"}, {"delegator": "b"}])),
        (
            "tree_budget_conserved(x)",
            json!({"budget_allocated_micro": 1, "children": [{"budget_allocated_micro": 1}, {"budget_allocated_micro": 1}]}),
        ),
        ("tree_budget_conserved(x)", json!({"children": vec![json!({}); 100]})),
        ("tree_authority_narrowing(x)", json!({"children": [{"authority_scope": ["a"]}]})),
        ("tree_authority_narrowing(x)", (0..11).fold(json!({}), |child, _| json!({"children": [child]}))),
        (
            "saga_amount_conserved(x)",
            json!({"steps": [step("a", "1")], "compensation_steps": [step("b", "2")]}),
        ),
        ("saga_steps_sequential(x)", json!({"steps": [step("a", "1"), step("a", "1")]})),
        ("saga_timeout_valid(x)", json!({"steps": [step("a", "1")], "timeout": {"per_step_seconds": 9}})),
        ("outcome_consensus_valid(x)", json!({"outcome_type": "majority", "votes": [{"vote": "agree"}]})),
        (
            "permission_boundary_active(x)",
            json!({"scope": "", "permitted_if": "a", "reporting": {}, "revocation": {}}),
        ),
        (
            "proposal_quorum_met(x)",
            json!({"voting": {"quorum_required": 1, "votes_cast": [{"weight": "1"}]}}),
        ),
        ("proposal_weights_normalized(x)", json!({"voting": {"votes_cast": [{"weight": 0.99}]}})),
        ("constraint_lifecycle_valid(x)", json!({"from_status": "proposed", "to_status": "enacted"})),
        ("proposal_execution_valid(x)", json!({"status": "completed", "changes_applied": []})),
        ("execution_checkpoint_valid(x)", json!({"health_status": "failing", "proceed_decision": "pause"})),
        ("monetary_policy_solvent(x, '10')", json!({"conservation_ceiling": "9"})),
        ("basket_weights_normalized(x)", json!({"entries": []})),
        ("model_routing_eligible('cold', 0, x, 1)", json!("unheard of")),
        ("no_emergent_in_individual(['a'], x)", json!({"model": ["a"]})),
        ("all_emergent_have_evidence(['a'], x)", json!([{"capability": "b"}])),
        (
            "percentiles_monotonic_nondecreasing(x)",
            json!({"p50_ms": 2, "p95_ms": 1, "p99_ms": 3, "max_ms": 4}),
        ),
        (
            "audit_trail_chain_valid(x)",
            json!({"genesis_hash": "g", "entries": [{"previous_hash": "g"}, {"previous_hash": "h"}]}),
        ),
        ("canonical_size_cap(x, 99)", json!({"é": 1, "e\u{301}": 2})),
        ("canonical_size_cap(x, 20) || !canonical_size_cap(x, 21)", json!({"e\u{301}": ["\n", 1e21, 1.0]})),
        ("signer_key_id_matches_derivation(x, 'a', 'a', 'a')", json!({"a": "1"})),
        ("nonce_unique_per_signer_window(x, 'a', 'a')", json!({"a": 1})),
        ("sequence_monotonic_per_cluster(x, 'a', 'a', 'a', 'a')", json!({"a": "01"})),
        ("chain_validator_prev_hash(x, 'a', 'b')", json!({})),
        ("plan_content_hash_unchanged_since_signoff(x)", json!(null)),
    ] {
        assert_all(false, &json!({"x": x}), &[source]);
    }
    assert_all(
        true,
        &json!({"x": {"genesis_hash": "g", "entries": [{"previous_hash": "g"}]}}),
        &["audit_trail_chain_valid(x)"],
    );
}
