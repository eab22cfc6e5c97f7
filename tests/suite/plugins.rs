//! Plugins in C: the example, and copies of it that misbehave. None may lead to a wrong answer.

use std::fs;
use std::process::{Command, Output};
use std::time::Duration;

use qualcap_tests::cli::{Outcome, command, finish, isolated, root};
use tempfile::TempDir;

/// A folder with one plugin, named `odd`.
struct Folder(TempDir);

impl Folder {
    fn with(source: &str, fault: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let flags = format!(
            "-shared -fPIC -Wall -Wextra -Werror -I crates/plugin/include -D{fault} {source} -o"
        );
        let library = folder.0.path().join("libqualcap_plugin_odd.so");
        assert!(
            Command::new("cc")
                .args(flags.split(' '))
                .arg(library)
                .current_dir(root())
                .status()
                .unwrap()
                .success()
        );
        folder
    }

    fn faulty(fault: &str) -> Self {
        Self::with("tests/fixtures/faulty.c", fault)
    }

    fn command(&self, arguments: &str, config: &str) -> Command {
        let path = self.0.path().join("config.yaml");
        fs::write(&path, format!("plugin_dirs: [.]\n{config}")).unwrap();
        let mut command = command(arguments);
        command
            .arg("--config")
            .arg(path)
            .env("PID_LOG", self.0.path().join("pids"));
        command
    }

    fn run(&self, arguments: &str, config: &str) -> Outcome {
        finish(self.command(arguments, config), "")
    }

    fn pids(&self) -> Vec<String> {
        fs::read_to_string(self.0.path().join("pids"))
            .unwrap_or_default()
            .lines()
            .map(str::to_owned)
            .collect()
    }

    /// Alone the plugin gives an error that says `why`; with a fallback, the right answer and that
    /// as a warning.
    fn fails(&self, settings: &str, code: i32, why: &str) {
        let solve = |fallback| {
            self.run(
                "solve examples/rossi.yaml --format json",
                &format!("backend: odd\nfallback: [{fallback}]\n{settings}"),
            )
        };
        assert!(solve("").tells(code, &["odd", why]).stdout.is_empty());
        let found = solve("microlp")
            .tells(0, &["warning: fell back to microlp", why])
            .json();
        assert!(found["makespan"]["exact"] == "1141/24" && found["backend"] == "microlp");
    }
}

#[test]
fn the_example_in_c_works() {
    let folder = Folder::with("plugins/c/simplex.c", "NDEBUG");
    folder
        .run("analyze examples/rossi.yaml --backend odd", "")
        .shows(0, &["1141/24", "Backend     odd"]);
    folder
        .run(
            "check examples/unrelated.yaml",
            "cross_check: {backends: [odd, microlp]}",
        )
        .shows(0, &["Everything that ran agrees"]);
}

#[test]
fn a_plan_that_is_a_little_infeasible_is_repaired_with_a_warning() {
    let folder = Folder::faulty("drifts");
    for (example, makespan) in [("rossi", "1141/24"), ("unrelated", "2790/19")] {
        let run = || folder.run(&format!("solve examples/{example}.yaml --backend odd"), "");
        run().shows(0, &[makespan]);
        run().tells(0, &["the plan from odd was a little infeasible"]);
    }
}

#[test]
fn wrong_answers_are_rejected_and_named() {
    for (fault, why) in [
        ("miscounts", "claims the objective"),
        ("infeasible", "the plan is infeasible"),
        ("suboptimal", "optimal, and the makespan is 1141/24"),
        ("denies", "says Infeasible"),
    ] {
        let folder = Folder::faulty(fault);
        folder.fails("", 4, why);
        let check = folder
            .run("check examples/rossi.yaml --format json", "")
            .shows(3, &[])
            .json();
        assert!(check["agree"] == false && check["culprits"] == serde_json::json!(["odd"]));
    }
}

#[test]
fn an_abort_is_contained() {
    let folder = Folder::faulty("aborts");
    folder.fails("", 4, "SIGABRT");
    folder
        .run("check examples/rossi.yaml", "")
        .shows(4, &["something failed", "SIGABRT"]);
}

#[test]
fn a_hang_ends_at_the_time_limit() {
    Folder::faulty("hangs").fails(
        "backends: {odd: {time_limit: 0.05}}",
        4,
        "backends.odd.time_limit",
    );
}

#[test]
fn printing_and_reading_spoil_nothing() {
    let found =
        Folder::faulty("prints").run("solve examples/rossi.yaml --backend odd --format json", "");
    assert!(
        found.shows(0, &[]).json()["makespan"]["exact"] == "1141/24" && found.stderr.is_empty()
    );
}

#[test]
fn what_cannot_load_is_explained() {
    let folder = Folder::faulty("future");
    folder.fails("", 2, "ABI version 99");
    folder.run("backends", "").shows(0, &["ABI version 99"]);
    fs::write(
        folder.0.path().join("libqualcap_plugin_odd.so"),
        "not a library",
    )
    .unwrap();
    folder.fails("", 2, "cannot be loaded as a library");
    Folder::with("plugins/c/simplex.c", "qualcap_plugin_init=other").fails(
        "",
        2,
        "does not export qualcap_plugin_init",
    );
}

#[test]
fn an_enumerator_that_omits_rectangles_is_caught() {
    let folder = Folder::faulty("omits");
    folder
        .run("robustness examples/rossi.yaml --method mrz", "mrz: odd")
        .tells(4, &["1 of the 7 rectangles"]);
    folder
        .run(
            "mrz examples/rossi.yaml --count",
            "mrz: odd\nfallback: [native]",
        )
        .shows(0, &["7 maximal"])
        .tells(0, &["fell back to native"]);
    folder
        .run("check examples/rossi.yaml", "")
        .shows(3, &["Disagreement: rectangles from odd"]);
}

#[test]
fn one_worker_serves_every_solve() {
    let folder = Folder::faulty("logs");
    folder
        .run(
            "sensitivity examples/unrelated.yaml --backend odd --threads 1",
            "",
        )
        .shows(0, &[]);
    let pids = folder.pids();
    assert!(pids.len() > 1 && pids.iter().all(|pid| *pid == pids[0]));
}

fn eventually(what: &str, condition: impl Fn() -> bool) {
    assert!(
        (0..3000).any(|_| condition() || {
            std::thread::sleep(Duration::from_millis(10));
            false
        }),
        "never saw {what}"
    );
}

/// Runs a command until its plugin is at work, signals it, and returns what it printed.
fn signalled(folder: &Folder, arguments: &str, signal: &str) -> Output {
    // A shell starts background jobs with SIGINT ignored, and children inherit that.
    let inner = folder.command(arguments, "");
    let mut launcher = isolated(Command::new("env"));
    launcher
        .arg("--default-signal=INT")
        .arg(inner.get_program())
        .args(inner.get_args())
        .current_dir(root());
    let driver = launcher
        .env("PID_LOG", folder.0.path().join("pids"))
        .spawn()
        .unwrap();
    eventually("the worker start", || !folder.pids().is_empty());
    assert!(
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -{signal} {}", driver.id()))
            .status()
            .unwrap()
            .success()
    );
    driver.wait_with_output().unwrap()
}

#[test]
fn ctrl_c_gives_the_best_set_with_the_solvers_bound() {
    let arguments =
        "qualify examples/rossi.yaml --target-robustness 100 --backend odd --format json";
    let output = signalled(&Folder::faulty("dawdles"), arguments, "INT");
    let found: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        output.status.success()
            && found["warnings"][0]
                .as_str()
                .unwrap()
                .contains("interrupted"),
        "{found}"
    );
    assert_eq!(
        (&found["bound"]["exact"], &found["gap"], &found["optimal"]),
        (&"1".into(), &0.5.into(), &false.into())
    );
}

#[test]
fn no_worker_outlives_the_driver() {
    for signal in ["INT", "KILL"] {
        let folder = Folder::faulty("hangs");
        signalled(&folder, "solve examples/rossi.yaml --backend odd", signal);
        let state = || fs::read_to_string(format!("/proc/{}/stat", folder.pids()[0]));
        eventually("the worker end", || {
            state().map_or(true, |state| state.contains(") Z "))
        });
    }
}

#[test]
fn the_working_directory_is_never_searched() {
    let folder = Folder::faulty("aborts");
    let list = |path: &std::ffi::OsStr| {
        let mut backends = command("backends");
        backends
            .current_dir(folder.0.path())
            .env("QUALCAP_PLUGIN_PATH", path);
        finish(backends, "")
            .shows(0, &[])
            .stdout
            .contains("plugin_odd")
    };
    assert!(!list(".:".as_ref()) && list(folder.0.path().as_os_str()));
}
