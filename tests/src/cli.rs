//! Runs the executable that `scripts/test` has built.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn executable() -> PathBuf {
    let path = std::env::current_exe()
        .unwrap()
        .parent()
        .unwrap()
        .with_file_name("qualcap");
    assert!(
        path.is_file(),
        "{} is missing; run the tests with scripts/test or scripts/quick-test",
        path.display()
    );
    path
}

/// The command, in the project's folder.
pub fn command(arguments: &str) -> Command {
    let mut command = isolated(Command::new(executable()));
    command
        .args(arguments.split_whitespace())
        .current_dir(root());
    command
}

/// With its streams piped, and away from the user's own configuration.
pub fn isolated(mut command: Command) -> Command {
    command
        .env_remove("COLUMNS")
        .env_remove("QUALCAP_CONFIG")
        .env_remove("QUALCAP_PLUGIN_PATH")
        .env("XDG_CONFIG_HOME", root().join("tests"));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

#[derive(Debug)]
pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn qualcap(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    finish(command(arguments), input)
}

pub fn finish(mut command: Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();
    // A run that is refused early never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// With one space between its words, so that it does not matter where its lines were broken.
pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Outcome {
    /// Asserts the exit code, and that each phrase is on standard output.
    #[track_caller]
    pub fn shows(&self, code: i32, phrases: &[&str]) -> &Self {
        self.holds(code, &self.stdout, phrases)
    }

    /// Likewise on standard error.
    #[track_caller]
    pub fn tells(&self, code: i32, phrases: &[&str]) -> &Self {
        self.holds(code, &self.stderr, phrases)
    }

    #[track_caller]
    fn holds(&self, code: i32, stream: &str, phrases: &[&str]) -> &Self {
        assert_eq!(self.code, code, "{self:#?}");
        let unwrapped = on_one_line(stream);
        for phrase in phrases {
            assert!(
                stream.contains(phrase) || unwrapped.contains(phrase),
                "no {phrase:?} on that stream in {self:#?}"
            );
        }
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:#?}"))
    }
}

/// A temporary folder to run the command in.
pub struct Folder(TempDir);

impl Folder {
    /// Each file has its name and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path().join(name), text).unwrap();
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        let mut run = command(arguments);
        run.current_dir(self.path());
        finish(run, "")
    }
}

/// Asserts that a file of the project has the text that follows from the code. `scripts/generate`
/// has it written first.
pub fn is_generated(file: &str, text: &str) {
    let path = root().join(file);
    if std::env::var_os("QUALCAP_GENERATE").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap() == text,
        "{file} is out of date; run scripts/generate"
    );
}
