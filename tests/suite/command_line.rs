//! Text, exit codes, files and pipes, and the cases that the paper excludes.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::process::Command;

use qualcap_tests::cli::{command, executable, finish, isolated, qualcap};
use serde_json::{Value, json};

#[test]
fn a_missed_deadline_is_an_answer() {
    qualcap("analyze examples/rossi.yaml --deadline 45", "").shows(0, &["missed by 2.55 (61/24)"]);
}

#[test]
fn too_little_robustness_exits_with_1() {
    qualcap("analyze examples/rossi.yaml --min-robustness 59/6", "").shows(0, &[]);
    qualcap(
        "robustness examples/rossi.yaml --min-robustness 10 --format json",
        "",
    )
    .tells(1, &["the robustness is 9.83"])
    .json();
    qualcap(
        "robustness examples/rossi.yaml --min-robustness 0 --deadline 1",
        "",
    )
    .tells(1, &["the deadline is missed"]);
}

#[test]
fn a_missing_deadline_is_asked_for() {
    qualcap("analyze -", "{Q: [[1]], N: [1]}").shows(0, &["pass --deadline"]);
    qualcap("analyze - --min-robustness 1", "{Q: [[1]], N: [1]}").tells(2, &["pass --deadline"]);
    qualcap("robustness -", "{Q: [[1]], N: [1]}").tells(2, &["pass --deadline"]);
}

#[test]
fn bad_input_exits_with_2() {
    qualcap("solve config/default.yaml", "").tells(2, &["pass it with --config"]);
    qualcap(
        "solve -",
        qualcap("solve examples/rossi.yaml --format json", "").stdout,
    )
    .tells(2, &["this is a result"]);
    qualcap("solve examples/rossi.yaml --deadline -1", "").tells(2, &["negative"]);
}

#[test]
fn a_limit_that_cuts_the_answer_short_exits_with_4() {
    qualcap("solve examples/rossi.yaml --time-limit 0", "").tells(4, &["--time-limit"]);
    assert_eq!(
        qualcap("mrz examples/rossi.yaml --limit 6 --format json", "")
            .shows(4, &[])
            .json()["complete"],
        false
    );
    assert_eq!(
        qualcap(
            "mrz examples/rossi.yaml --limit 7 --count --format json",
            ""
        )
        .shows(0, &[])
        .json()["count"],
        7
    );
}

fn analyze(input: &str, code: i32) -> Value {
    qualcap("analyze - --deadline 10 --format json", input)
        .shows(code, &[])
        .json()
}

#[test]
fn what_real_data_has_and_the_paper_excludes() {
    let idle = analyze("{Q: [[1, 0]], N: [4]}", 0);
    assert_eq!(idle["machines"][1]["load"]["exact"], "0");
    assert!(idle["warnings"][0].as_str().unwrap().contains("M2"));

    let down = analyze(
        "{machines: [{name: A, availability: 50%}, {name: B, availability: 0}], products: [{name: \
         P, demand: 4, qualified: [A, B]}]}",
        0,
    );
    assert_eq!(
        json!([
            down["makespan"]["exact"],
            down["machines"][1]["load"]["exact"],
            down["warnings"]
        ]),
        json!(["8", "0", []])
    );

    let stranded = analyze("{Q: [[1], [0]], N: [4, 1]}", 1);
    assert_eq!(
        json!([
            stranded["stranded"],
            stranded["makespan"],
            stranded["attainable_robustness"]["exact"]
        ]),
        json!([["P2"], null, "5"])
    );

    let homeless = analyze("{Q: [[1], [0]], N: [4, 0]}", 0);
    assert_eq!(
        json!([homeless["robustness"]["exact"], homeless["weakest_product"]]),
        json!(["0", "P2"])
    );

    let empty = analyze("{Q: [[1]], N: [0]}", 0);
    assert_eq!(
        json!([
            empty["makespan"]["exact"],
            empty["critical"]["machines"],
            empty["robustness"]["exact"]
        ]),
        json!(["0", [], "10"])
    );

    let instant = analyze(
        "products: [{name: P, demand: 4, qualified: [A], times: {A: 0}}, {name: R, demand: 3, \
         qualified: [A]}]",
        0,
    );
    assert_eq!(
        json!([
            instant["makespan"]["exact"],
            instant["products"][0]["headroom"],
            instant["plan"][0]["quantity"]
        ]),
        json!(["3", null, 4.0])
    );
}

fn many_products() -> String {
    let products: Vec<_> = (0..3000)
        .map(|at| format!("{{name: P{at}, demand: 1, qualified: [M{}]}}", at % 50))
        .collect();
    format!("deadline: 99\nproducts: [{}]", products.join(", "))
}

#[test]
fn large_workshops_are_summarised() {
    assert!(
        qualcap("analyze -", many_products())
            .shows(0, &["2,988 more products", "--all"])
            .stdout
            .lines()
            .count()
            < 50
    );
    qualcap("analyze - --all", many_products()).shows(0, &["\nP2999 "]);
}

#[test]
fn the_number_of_threads_does_not_change_a_byte() {
    let [one, two] = [1, 2].map(|threads| {
        qualcap(
            &format!("analyze - --format json --threads {threads}"),
            many_products(),
        )
        .stdout
    });
    assert!(one == two && one.contains("P2999"));
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let mut child = command("analyze - --format json").spawn().unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(many_products().as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn names_cannot_drive_the_terminal() {
    let found = qualcap(
        "analyze - --deadline 2",
        r#"products: [{name: "a\e[2Jb", demand: 1, qualified: ["x\ny"]}]"#,
    );
    assert!(
        !found
            .shows(0, &["a\\u{1b}[2Jb", "x\\ny"])
            .stdout
            .contains('\u{1b}')
    );
}

#[test]
fn output_files_never_replace_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let (at, text) = (folder.path().display(), "{Q: [[1]], N: [1]}");
    fs::write(folder.path().join("shop.yaml"), text).unwrap();
    qualcap(&format!("solve {at}/shop.yaml -o {at}/./shop.yaml"), "").tells(2, &["overwrite"]);
    qualcap(&format!("solve {at}/shop.yaml -o {at}/none/out.json"), "")
        .tells(2, &["cannot be written"]);
    qualcap(
        &format!("solve {at}/shop.yaml -o {at}/out.json --timing"),
        "",
    )
    .shows(0, &[]);
    let written: Value =
        serde_json::from_slice(&fs::read(folder.path().join("out.json")).unwrap()).unwrap();
    assert!(written["schema_version"] == 1 && written["timing"]["solve"].is_f64());
    assert_eq!(
        fs::read_to_string(folder.path().join("shop.yaml")).unwrap(),
        text
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_log_behind_a_descriptor_is_added_to() {
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "earlier\n").unwrap();
    for redirection in ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/5 5>>"] {
        let (qualcap, log) = (executable(), log.path().display());
        let line = format!("{} solve - -o {redirection} {log}", qualcap.display());
        let mut shell = isolated(Command::new("sh"));
        shell.args(["-c", &line]);
        finish(shell, "{Q: [[1]], N: [1]}").shows(0, &[]);
    }
    let text = fs::read_to_string(&log).unwrap();
    assert!(
        text.starts_with("earlier\n") && text.matches("Makespan").count() == 3,
        "{text}"
    );
}

#[test]
fn a_read_only_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.json");
    fs::write(&path, "kept").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
    for command in [
        "solve examples/rossi.yaml -o",
        "qualify examples/rossi.yaml --budget 1 --save",
    ] {
        qualcap(&format!("{command} {}", path.display()), "")
            .tells(2, &["kept.json: it is read-only"]);
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), "kept");
}

#[test]
fn a_file_that_is_replaced_keeps_its_group_and_permissions() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // An administrator can give it any group, and others the last of their own.
    let groups = String::from_utf8(Command::new("id").arg("-G").output().unwrap().stdout).unwrap();
    let own = groups.split_whitespace().last().unwrap().parse().unwrap();
    chown(&file, None, Some(4321))
        .or_else(|_| chown(&file, None, Some(own)))
        .unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    let before = fs::metadata(&file).unwrap();
    qualcap(
        &format!("solve examples/rossi.yaml -o {}", file.path().display()),
        "",
    )
    .shows(0, &[]);
    let after = fs::metadata(&file).unwrap();
    assert_eq!((after.gid(), after.mode()), (before.gid(), before.mode()));
    assert!(after.len() > 0);
}
