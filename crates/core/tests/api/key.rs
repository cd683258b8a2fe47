use tercet_core::key::Key;

#[test]
fn keys_are_equal_when_their_texts_are() {
    let texts = [
        "",
        "\0",
        "a",
        "\0a",
        "a\0",
        "sixteen_bytes_ab",
        "sixteen_bytes_ac",
        "sixteen_bytes_abc",
        "sixteen_bytes_abd",
    ];
    for a in texts {
        for b in texts {
            assert_eq!(Key::new(a) == Key::new(b), a == b, "{a:?} and {b:?}");
        }
    }
}

#[test]
fn a_key_remembers_its_slot_only_for_the_table_that_gave_it() {
    let key = Key::new("a");
    assert_eq!(key.slot_in(1, || None), None);
    assert_eq!(key.slot_in(2, || Some(7)), Some(7));
    assert_eq!(key.slot_in(3, || Some(4)), Some(4));
    assert_eq!(key.slot_in(1, || None), None);
    assert_eq!(key.slot_in(2, || None), Some(7));
}
