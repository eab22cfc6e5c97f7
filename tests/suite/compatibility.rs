//! Version 1 of the files, the JSON results and the plugin interface. The fixtures in `v1` and
//! `v1-plants` are never edited.

use std::process::Command;

use qualcap_driver::lp::{Column, LinearProgram, LpSolution, LpSolver, SolveOptions};
use qualcap_driver::{BackendError, Control};
use qualcap_plugin::host::Plugin;
use qualcap_tests::cli::{command, executable, finish, qualcap, root};
use serde_json::{Value, json};

/// Keys may have been added, sentences reworded, and another plan chosen among the optimal ones.
#[track_caller]
fn still_holds(old: &Value, new: &Value, path: &str) {
    let free = [
        "warnings",
        "plan",
        "detail",
        "numerical",
        "relative_error",
        "reason",
        "notes",
    ]
    .iter()
    .any(|key| path.contains(key));
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().for_each(|(key, value)| {
            still_holds(value, new.get(key).expect(key), &format!("{path}.{key}"))
        }),
        (Value::Array(old), Value::Array(new)) if free || old.len() == new.len() => {
            assert!(
                !path.ends_with(".plan") || old.is_empty() == new.is_empty(),
                "{path} is empty"
            );
            old.iter()
                .zip(new)
                .for_each(|(old, new)| still_holds(old, new, path))
        }
        _ if free => assert_eq!(
            std::mem::discriminant(old),
            std::mem::discriminant(new),
            "{path}"
        ),
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
#[should_panic(expected = ".plan is empty")]
fn an_empty_plan_is_no_other_optimal_plan() {
    still_holds(&json!({"plan": [{"time": 1}]}), &json!({"plan": []}), "");
}

/// Each line of the folder's `results.tsv` has a command and the JSON that it gave.
fn results_still_hold(folder: &str, flags: &str, count: usize) {
    let folder = root().join("tests/fixtures").join(folder);
    let results = std::fs::read_to_string(folder.join("results.tsv")).unwrap();
    assert_eq!(results.lines().count(), count);
    for (arguments, old) in results.lines().map(|line| line.split_once('\t').unwrap()) {
        let mut run = command(&format!("{arguments} {flags} --format json"));
        run.current_dir(&folder);
        still_holds(
            &serde_json::from_str(old).unwrap(),
            &finish(run, "").shows(0, &[]).json(),
            arguments,
        );
    }
}

#[test]
fn version_1_files_give_version_1_results() {
    results_still_hold("v1", "--config config.yaml", 13);
}

#[test]
fn released_plants_and_layouts_give_their_results() {
    results_still_hold("v1-plants", "", 12);
}

#[test]
fn a_version_1_plugin_loads_and_sees_every_field() {
    let folder = tempfile::tempdir().unwrap();
    let (library, config) = (
        folder.path().join("libqualcap_plugin_old.so"),
        folder.path().join("config.yaml"),
    );
    let built = Command::new("cc")
        .args(["-shared", "-fPIC", "tests/fixtures/v1/plugin.c", "-o"])
        .arg(&library)
        .current_dir(root())
        .status();
    assert!(built.unwrap().success());
    std::fs::write(&config, "{plugin_dirs: [.], mrz: old}").unwrap();
    qualcap(
        &format!(
            "robustness examples/rossi.yaml --method mrz --config {}",
            config.display()
        ),
        "",
    )
    .shows(0, &["59/6"]);

    let (plugin, mut program) = (
        Plugin::load(&executable(), &library).unwrap(),
        LinearProgram::default(),
    );
    [Column::real(1.0, 0.0, 1.0), Column::integer(2.0, 3.0, 9.0)]
        .into_iter()
        .for_each(|column| _ = program.add_column(column));
    program.add_row(5.0, 60.0, [(1, 7.0)]);
    program.set_start(vec![0.5, 4.0]);
    assert_eq!(
        plugin.solve(&program, &SolveOptions::default()),
        Ok(LpSolution::feasible(8.5, -1.0, vec![0.5, 4.0]))
    );
    let told = plugin.solve(
        &program,
        &SolveOptions::new(Control::default(), vec![("a".to_owned(), "b".to_owned())]),
    );
    assert_eq!(
        told,
        Err(BackendError::BadOption(
            "2 1 2 3 9 1 5 60 1 1 7 4 1 a=b 0".to_owned()
        ))
    );
}
