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
