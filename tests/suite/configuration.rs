//! The configuration file, and the choice of backend.

use qualcap_tests::cli::{Outcome, command, finish, qualcap};

fn with(config: &str, arguments: &str) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, config).unwrap();
    let mut command = command(arguments);
    command.env("QUALCAP_CONFIG", file.path());
    finish(command, "")
}

#[test]
fn the_shipped_configurations_choose_as_they_say() {
    for (file, backend) in [
        ("default", "native"),
        ("highs", "highs"),
        ("cbc", "cbc"),
        ("production", "native"),
    ] {
        for example in ["rossi", "unrelated"] {
            let found = qualcap(
                &format!("solve examples/{example}.yaml --config config/{file}.yaml --format json"),
                "",
            );
            assert_eq!(found.shows(0, &[]).json()["backend"], backend);
        }
    }
    let check = qualcap(
        "check examples/rossi.yaml --config config/cross-check.yaml --format json",
        "",
    )
    .shows(0, &[])
    .json();
    assert_eq!(check["symbolic"]["exact"], "1141/24");
    let rows = || {
        check["backends"]
            .as_array()
            .unwrap()
            .iter()
            .chain(check["comparisons"].as_array().unwrap())
    };
    assert_eq!(rows().filter(|row| row["status"] == "ok").count(), 6);
    let unrelated = qualcap("check examples/unrelated.yaml --format json", "")
        .shows(0, &[])
        .json();
    let backends = unrelated["backends"].as_array().unwrap();
    assert_eq!(backends[0]["name"], "native");
    assert_eq!(
        backends.iter().filter(|row| row["status"] == "ok").count(),
        4
    );
}

#[test]
fn flags_beat_the_file() {
    let solve = "solve examples/rossi.yaml --format json";
    assert_eq!(with("# nothing", solve).json()["backend"], "native");
    assert_eq!(with("backend: cbc", solve).json()["backend"], "cbc");
    assert_eq!(
        with("backend: cbc", &format!("{solve} --backend microlp")).json()["backend"],
        "microlp"
    );
    assert_eq!(
        with(
            "backend: cbc",
            &format!("{solve} --config config/highs.yaml")
        )
        .json()["backend"],
        "highs"
    );
    with(
        "backend: highs\nbackends: {highs: {options: {solver: ipm, presolve: off, time_limit: 5}}}",
        solve,
    )
    .shows(0, &["1141/24"]);
}

#[test]
fn mistakes_are_explained() {
    for (config, code, phrase) in [
        (
            "bakend: highs",
            2,
            ":1:1: unknown key `bakend`; did you mean `backend`?",
        ),
        ("backend: hihgs", 2, "did you mean `highs`?"),
        (
            "backends: {highs: {time_limit: -1}}",
            2,
            "backends.highs.time_limit",
        ),
        (
            "backend: highs\nbackends: {highs: {options: {colour: red}}}",
            2,
            "option `colour`",
        ),
        (
            "backend: vendor\nbackends: {vendor: {plugin: absent.so}}",
            2,
            "absent.so",
        ),
        (
            "backends: {hihgs: {time_limit: 1}}",
            0,
            "did you mean `highs`?",
        ),
        (
            "backend: absent\nfallback: [native]",
            0,
            "fell back to native",
        ),
    ] {
        with(config, "solve examples/rossi.yaml").tells(code, &[phrase]);
    }
    qualcap(
        "solve examples/unrelated.yaml --backend nourine-raynaud",
        "",
    )
    .tells(4, &["choose another backend with --backend"]);
    qualcap("robustness examples/unrelated.yaml --method mrz", "").tells(2, &["use --method flow"]);
    with(
        "cross_check: {backends: [native, absent]}",
        "check examples/rossi.yaml",
    )
    .tells(2, &["no backend `absent`"]);
}

#[test]
fn a_time_limit_among_the_solvers_own_options_holds() {
    let config = "{backend: highs, backends: {highs: {options: {time_limit: 0, presolve: off}}}}";
    with(config, "solve examples/unrelated.yaml").tells(4, &["it reached its limit"]);
}
