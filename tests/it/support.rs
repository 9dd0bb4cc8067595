//! What the tests share: a scratch folder in which to run the real binary, sample data, and ways to
//! look at what a run left.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The path of the binary under test.
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_croquis");

/// A small knowledge base that the tests share.
pub const SMALL: &str = include_str!("../data/small.toml");

/// A picture to attach to a record.
pub const SQUARE_SVG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><rect width="1" height="1"/></svg>"#;

/// A scratch folder in which the program runs, with its own store in the subfolder `store`.
pub struct Sandbox {
    folder: tempfile::TempDir,
}

impl Sandbox {
    /// An empty folder. Its store does not exist yet, so the first command seeds it with the
    /// bundled data.
    pub fn new() -> Sandbox {
        Sandbox {
            folder: tempfile::tempdir().unwrap(),
        }
    }

    /// A folder with the small knowledge base in `small.toml`, and no store yet.
    pub fn with_small_file() -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write("small.toml", SMALL);
        sandbox
    }

    /// A folder with `small.toml`, and a store that holds nothing else.
    pub fn with_small_store() -> Sandbox {
        let sandbox = Sandbox::with_small_file();
        sandbox.ok("import small.toml --empty");
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and makes the folders that lead to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Sandbox {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Every file in and below the folder `name`, by its path from there.
    pub fn read_folder(&self, name: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        files_under(&self.path(name))
    }

    /// The program, not yet started, with `line` split into arguments as a shell would.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(shlex::split(line).unwrap());
        command.current_dir(self.folder.path());
        command.env("CROQUIS_STORE", self.path("store"));
        command
    }

    /// Runs the program to its end, whether it succeeds or not.
    pub fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    /// The output of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.code, 0, "`croquis {line}`: {}{}", run.out, run.err);
        run.out
    }

    /// The `--json` output of a run that must succeed.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }
}

/// How one run ended, and what it printed.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or -1 if a signal ended the run.
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        Run {
            code: output.status.code().unwrap_or(-1),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Standard output, read as JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub fn assert_err_contains(&self, words: &str) {
        assert!(self.err.contains(words), "no `{words}` in {self:?}");
    }

    /// Checks that the run exited with `code`, and gave `cause` on standard error.
    #[track_caller]
    pub fn assert_failed(&self, code: i32, cause: &str) {
        assert_eq!(self.code, code, "expected `{cause}`: {self:?}");
        self.assert_err_contains(cause);
    }
}

/// The items of a JSON value that must be an array.
#[track_caller]
pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// Every file in and below `folder`, by its path from there.
pub fn files_under(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in folder.read_dir().unwrap() {
        let entry = entry.unwrap();
        let path = entry.path();
        let name = PathBuf::from(entry.file_name());

        if path.is_dir() {
            for (inner_path, bytes) in files_under(&path) {
                files.insert(name.join(inner_path), bytes);
            }
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}

/// Sends a signal, such as `INT`, to a process that the test started.
#[cfg(unix)]
pub fn send_signal(signal: &str, process_id: u32) {
    let script = format!("kill -{signal} {process_id}");
    let status = Command::new("sh").args(["-c", &script]).status().unwrap();
    assert!(status.success());
}
