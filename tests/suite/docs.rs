//! Runs what the manual and `--help` show, in a folder that stands for a user's clone.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::Command;

use qualcap_tests::cli::{Outcome, executable, finish, isolated, qualcap, root};
use tempfile::TempDir;

/// Commands that build, install or never end, each with what runs it instead.
const RUN_ELSEWHERE: [(&str, &str); 11] = [
    (
        "scripts/quick-test",
        "scripts/test, which runs the same tests and more",
    ),
    (
        "scripts/generate",
        "scripts/test, which runs the same tests without writing",
    ),
    ("scripts/test", ".ci/run"),
    ("scripts/release", "scripts/check-install"),
    ("tar -xzf", "scripts/check-install"),
    ("cargo install", "scripts/check-install"),
    ("pip install", "scripts/check-install"),
    ("cargo build", "scripts/release"),
    (
        "benches/run",
        "docs/performance.md, whose figures are its output",
    ),
    ("qualcap serve", "pages.rs"),
    (".ci/run", "continuous integration"),
];

/// What `scripts/stage` copies.
const SHIPPED: [&str; 6] = [
    "README.md",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "config",
    "docs",
    "examples",
];

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .chain([root().join("README.md")]);
    pages
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// Each fenced block's language and text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap())
        .collect()
}

fn clone() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    ["config", "crates", "examples", "plugins"]
        .iter()
        .for_each(|name| symlink(root().join(name), folder.path().join(name)).unwrap());
    fs::create_dir(folder.path().join("target")).unwrap();
    symlink(
        executable().parent().unwrap(),
        folder.path().join("target/release"),
    )
    .unwrap();
    folder
}

/// `None` for a command that is run elsewhere.
fn run(line: &str, folder: &TempDir) -> Option<Outcome> {
    if RUN_ELSEWHERE.iter().any(|known| line.starts_with(known.0)) {
        return None;
    }
    let mut shell = isolated(Command::new("bash"));
    let path = format!(
        "{}:{}",
        executable().parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    shell
        .args(["-ec", &line.replace("cargo run --release --", "qualcap")])
        .current_dir(folder.path());
    shell.env("PATH", path).env("HOME", folder.path());
    let outcome = finish(shell, "");
    assert_eq!(outcome.code, 0, "{line}: {outcome:#?}");
    Some(outcome)
}

#[test]
fn the_manuals_commands_print_what_it_shows() {
    let mut compared = 0;
    for (path, page) in pages() {
        let (folder, mut printed) = (clone(), String::new());
        for (language, text) in blocks(&page) {
            match language {
                "sh" => {
                    printed = text
                        .lines()
                        .filter_map(|line| run(line, &folder))
                        .map(|outcome| outcome.stdout)
                        .collect()
                }
                "text" => {
                    compared += 1;
                    assert!(
                        printed.contains(text),
                        "{} shows\n{text}\nand the command prints\n{printed}",
                        path.display()
                    );
                }
                "yaml" | "csv" => _ = qualcap("convert -", text).shows(0, &[]),
                "rust" => {
                    let sources = [
                        include_str!("../../crates/driver/examples/robustness.rs"),
                        include_str!("../../plugins/highs/src/lib.rs"),
                    ];
                    assert!(
                        sources.iter().any(|source| source.contains(text)),
                        "{text} is not compiled anywhere"
                    );
                }
                // The Python tests run these.
                "pycon" => assert!(path.ends_with("README.md") || path.ends_with("python.md")),
                other => panic!("{}: nothing checks a block of {other:?}", path.display()),
            }
        }
    }
    assert!(compared >= 5);
}

#[test]
fn every_command_is_in_the_manual_and_its_examples_run() {
    let (folder, help) = (clone(), qualcap("--help", "").stdout);
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.len() >= 15);
    for name in commands {
        assert!(
            include_str!("../../docs/commands.md").contains(&format!("| `{name}")),
            "{name}"
        );
        let help = qualcap(&format!("{name} --help"), "").stdout;
        let examples: Vec<_> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  "))
            .filter(|line| line.starts_with("qualcap "))
            .collect();
        assert!(!examples.is_empty(), "{name}");
        examples.into_iter().for_each(|line| _ = run(line, &folder));
    }
}

#[test]
fn links_lead_to_what_the_archives_hold() {
    for (path, page) in pages() {
        for link in page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.starts_with("https:"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let has_heading = |text: String| {
                text.lines().any(|line| {
                    line.starts_with('#')
                        && line
                            .trim_start_matches(['#', ' '])
                            .to_lowercase()
                            .replace(' ', "-")
                            .replace('\'', "")
                            == heading
                })
            };
            let is_shipped = |target: PathBuf| {
                SHIPPED
                    .iter()
                    .any(|part| target.starts_with(root().canonicalize().unwrap().join(part)))
            };
            assert!(
                target.canonicalize().is_ok_and(is_shipped)
                    && (heading.is_empty() || fs::read_to_string(target).is_ok_and(has_heading)),
                "{}: {link}",
                path.display()
            );
        }
    }
}

#[test]
fn the_librarys_examples_run() {
    for (name, answer) in [
        ("robustness", "robustness 10\n"),
        ("own_backend", "makespan 3.5\n"),
    ] {
        finish(
            isolated(Command::new(
                executable().with_file_name("examples").join(name),
            )),
            "",
        )
        .shows(0, &[answer]);
    }
}
