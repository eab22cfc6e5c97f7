//! Files as people write them, and what they are told about the bad ones.

use qualcap_tests::cli::qualcap;
use qualcap_tests::{number, yaml};

fn shop(machine: &str, product: &str) -> String {
    format!(
        "machines:\n  - {{name: M1}}\n  - {{{machine}}}\nproducts:\n  - {{name: P1, demand: 1, \
         qualified: [M1]}}\n  - {{{product}}}\n"
    )
}

#[test]
fn errors_name_the_place_and_the_remedy() {
    let product = |fields: &str| shop("name: M2", &format!("name: P2, {fields}"));
    let machine = |fields: &str| shop(fields, "name: P2, demand: 1, qualified: [M1]");
    for (input, phrases) in [
        (
            product("demand: -3, qualified: [M1]"),
            [":6:24:", "`P2`, demand: -3 is negative"],
        ),
        (
            product("demand: .nan, qualified: [M1]"),
            [":6:", "`.nan` is not finite"],
        ),
        (
            product("demand: 1e99, qualified: [M1]"),
            [":6:", "outside the limits"],
        ),
        (
            product("demand: 1, qualified: [m2]"),
            [":6:", "no machine `m2`; did you mean `M2`?"],
        ),
        (
            product("demand: 1, qualified: [M2, M2]"),
            [":6:", "listed twice"],
        ),
        (
            product("demand: 1, qualifed: [M2]"),
            [":6:", "did you mean `qualified`?"],
        ),
        (product("qualified: [M2]"), [":6:", "missing key `demand`"]),
        (
            product("demand: 1, qualified: [M2], rates: {M2: 1, M2: 2}"),
            [":6:", "listed twice"],
        ),
        (
            product("demand: 1, qualified: [M2], rates: {M1: 1}"),
            [":6:", "`M2` has no rate"],
        ),
        (
            product("demand: 1, qualified: [M2], rates: {M2: 0}"),
            [":6:", "not above 0"],
        ),
        (
            shop("name: M2", "name: P1, demand: 1, qualified: []"),
            [":6:", "used twice"],
        ),
        (machine("name: M1"), [":3:", "used twice"]),
        (
            machine("name: M2, speed: 0"),
            [":3:", "set its availability to 0"],
        ),
        (
            machine("name: M2, availability: 85"),
            [":3:", "between 0 and 1"],
        ),
        (
            "N: [1, 1]\nQ:\n - [1, 0]\n - [1]".into(),
            [":4:", "Q, row 2 has length 1"],
        ),
        (
            "N: [1]\nT: [[1, 0]]\nQ: [[1, 1]]".into(),
            [
                ":3:9:",
                "Q, row 1, column 2: the pair is qualified, but T forbids it",
            ],
        ),
        ("N: [1]\nQ: [[2]]".into(), [":2:", "neither 0 nor 1"]),
        (
            "{\"Q\": [[1]],\n\"N\": [-1]}".into(),
            [":2:", "is negative"],
        ),
        (
            "version: 2\nproducts: []".into(),
            [":1:", "upgrade qualcap"],
        ),
        (String::new(), ["standard input", "give `products`"]),
        (
            format!("Q: [it's, {}", "[".repeat(100_000)),
            ["line 1", "limit of 64"],
        ),
        ("[".repeat(100_000), ["line 1", "limit of 64"]),
        (
            format!("N: &a [{}]\nQ: [{}]", "1,".repeat(3000), "*a,".repeat(3000)),
            ["standard input", "aliases expand"],
        ),
    ] {
        assert!(
            qualcap("solve -", &input)
                .tells(2, &phrases)
                .stdout
                .is_empty()
        );
    }
    qualcap(
        "solve -",
        shop("name: M2, speed: x", "name: P2, demand: y, qualified: [Z]"),
    )
    .tells(2, &["`x`", "`y`", "`Z`"]);
    qualcap("solve no-such.yaml", "").tells(2, &["no-such.yaml: cannot be opened"]);
    qualcap("solve -", b"Q: [[1]]\n# caf\xe9").tells(2, &["`N` is missing"]);
    qualcap("solve -", b"\x89PNG\0\0").tells(2, &["save it as UTF-8"]);
}

#[test]
fn names_and_decimals_stay_as_typed() {
    let from_yaml = yaml("products: [{name: 007, demand: 0.1, qualified: [no, 12E3]}]");
    assert_eq!(
        from_yaml,
        yaml(r#"{"products": [{"name": "007", "demand": 0.1, "qualified": ["n\u006f", 12E3]}]}"#)
    );
    assert_eq!(
        (
            &**from_yaml.products()[0].name(),
            from_yaml.products()[0].demand()
        ),
        ("007", &number("1/10"))
    );
    assert_eq!(
        from_yaml
            .machines()
            .iter()
            .map(|machine| &**machine.name())
            .collect::<Vec<_>>(),
        ["no", "12E3"]
    );
}

#[test]
fn byte_order_marks_and_utf16_read_the_same() {
    let text = "\u{feff}products: [{name: Ätzen, demand: 1/3, qualified: [M1]}]\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, &utf16[2..]] {
        qualcap("solve -", bytes).shows(0, &["Ätzen", "1/3"]);
    }
}

#[test]
fn json_may_give_entries_by_position() {
    let by_position = r#"{"machines": [["M1", 2, null, 3, null, null]],
        "products": [["A", 6, null, 4, ["M1"], null, null, null, null, null]]}"#;
    let by_key = "{machines: [{name: M1, speed: 2, count: 3}], \
                  products: [{name: A, demand: 6, speed_factor: 4, qualified: [M1]}]}";
    let converted = qualcap("convert -", by_position);
    assert_eq!(converted.code, 0, "{converted:#?}");
    assert_eq!(converted.stdout, qualcap("convert -", by_key).stdout);
}
