//! Small files that each have one trait of a planner's export. `EXPECTED.tsv` gives the arguments
//! of `analyze`, the makespan, and a note: `met` if the deadline is, or a word that an `error` or a
//! `warning` must hold. A file with no makespan must be refused.

use qualcap_tests::cli::{Outcome, command, finish, root};

fn run(arguments: &str) -> Outcome {
    let mut run = command(arguments);
    run.current_dir(root().join("tests/fixtures/tables"));
    finish(run, "")
}

struct Case {
    arguments: &'static str,
    makespan: Option<f64>,
    note: &'static str,
}

fn cases() -> Vec<Case> {
    let case = |line: &'static str| {
        let fields: Vec<_> = line.split('\t').collect();
        Case {
            arguments: fields[0],
            makespan: fields[1].parse().ok(),
            note: fields[2],
        }
    };
    include_str!("../../fixtures/tables/EXPECTED.tsv")
        .lines()
        .skip(1)
        .map(case)
        .collect()
}

#[test]
fn each_gives_its_makespan_and_its_message() {
    assert!(cases().len() >= 43);
    for Case {
        arguments,
        makespan,
        note,
    } in cases()
    {
        let outcome = run(&format!("analyze {arguments} --format json"));
        let says = |kind: &str, word: &str| {
            outcome
                .stderr
                .lines()
                .any(|line| line.starts_with(kind) && line.contains(word))
        };
        let is_right = outcome.code == 0
            && makespan.is_some_and(|right| {
                (outcome.json()["makespan"]["value"].as_f64().unwrap() - right).abs() < 1e-6
            });
        let holds = match note.split_once(' ') {
            Some(("error", word)) => makespan.is_none() && outcome.code == 2 && says("error", word),
            Some(("warning", word)) => is_right && says("warning", word),
            _ => is_right && (note.is_empty() || outcome.json()["meets_deadline"] == true),
        };
        assert!(holds, "{arguments}: {outcome:#?}");
    }
}

#[test]
fn inspect_shows_how_each_was_understood() {
    let whole_plant = [
        "etch-area.xlsx",
        "plain-pairs.csv --demand weeks-across.csv",
    ];
    let mut shown = String::new();
    for arguments in cases().iter().map(|case| case.arguments).chain(whole_plant) {
        let outcome = run(&format!("inspect {arguments}"));
        assert_eq!(outcome.code, 0, "{outcome:#?}");
        shown += &format!(
            "$ qualcap inspect {arguments}\n{}{}\n",
            outcome.stdout, outcome.stderr
        );
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn a_saved_layout_reads_each_the_same_with_no_other_flag() {
    let folder = tempfile::tempdir().unwrap();
    let layout = folder.path().join("layout.yaml").display().to_string();
    let mut compared = 0;
    for Case { arguments, .. } in cases()
        .into_iter()
        .filter(|case| !case.arguments.contains(".yaml") && !case.arguments.contains("job-shop"))
    {
        run(&format!("inspect {arguments} -o {layout}")).shows(0, &[]);
        let files = if arguments.contains("--demand") {
            arguments
        } else {
            arguments.split(' ').next().unwrap()
        };
        let (direct, saved) = (
            run(&format!("convert {arguments}")),
            run(&format!("convert {files} --layout {layout}")),
        );
        assert_eq!(
            (direct.code, &direct.stdout),
            (saved.code, &saved.stdout),
            "{arguments}: {saved:#?}"
        );
        compared += usize::from(direct.code == 0);
    }
    assert!(compared >= 35);
}

/// A figure of each period, to six decimals.
fn of_each_period(result: &serde_json::Value, key: &str) -> Vec<String> {
    let periods = result["periods"].as_array().unwrap().iter();
    let figure = |period: &serde_json::Value| period[key]["value"].as_f64().unwrap();
    periods
        .map(|period| format!("{:.6}", figure(period)))
        .collect()
}

#[test]
fn a_whole_plant_gives_each_week_its_makespan() {
    let found = run("analyze etch-area.xlsx --cells time --deadline 168h --format json").json();
    assert_eq!(
        of_each_period(&found, "makespan"),
        ["7946.470588", "10494.705882", "9723.529412", "9991.764706"]
    );
    assert_eq!(found["period"], "WW02");
    let first_week = found["periods"][0]["products"].as_array().unwrap().iter();
    let headrooms: Vec<_> = first_week.map(|row| &row["headroom"]["exact"]).collect();
    assert_eq!(headrooms, ["6045/38", "6045/19", "6045/19"]);
}

#[test]
fn weeks_across_are_periods_unless_one_is_chosen() {
    let question = "analyze plain-pairs.csv --demand weeks-across.csv --format json";
    assert_eq!(
        of_each_period(&run(question).json(), "makespan"),
        ["50.000000", "150.000000", "100.000000"]
    );
    let one = run(&format!("{question} --column WW02=demand")).json();
    assert!(one["makespan"]["exact"] == "150" && one["periods"].is_null());
}
