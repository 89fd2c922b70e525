//! A scratch folder to run the program in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use calamine::{Data, Reader};
use serde_json::Value;

/// A project of 100 years with γ = 1, whose frequencies are per year.
pub const HEAD: &str = "project \"Test\" { design_life = 100 years, unit_term = 1 year }
safety { redundancy = 1, importance = 1, inspection = 1 }\n";

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files of a folder that end so, in order.
pub fn files_in(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.to_string_lossy().ends_with(ending));
    paths.sort();
    paths
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub messages: String,
}

impl Run {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.messages);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.out.contains(text) || self.messages.contains(text),
            "no `{text}` in:\n{}\n{}",
            self.out,
            self.messages
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("no JSON; the messages were:\n{}", self.messages))
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("weldlife").tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) -> &Self {
        let text = String::from_utf8(self.read(name)).unwrap();
        assert!(text.contains(from), "{name} has no `{from}`");
        self.write(name, text.replace(from, to))
    }

    /// The arguments are parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_weldlife"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        run(&mut self.command(arguments))
    }
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [out, messages] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Run { status: output.status.code().unwrap_or(-1), out, messages }
}

/// The results of a project's text.
#[track_caller]
pub fn results(text: &str) -> Value {
    Folder::with("p.fat", text).run("check p.fat --json").json()
}

/// The results of one of the example projects.
pub fn example(name: &str) -> Value {
    run(Folder::new().command("check --json").arg(repository(&format!("projects/{name}.fat"))))
        .expect(0)
        .json()
}

/// The result of one joint with this body, under [`HEAD`] and some declarations.
#[track_caller]
pub fn joint(declarations: &str, body: &str) -> Value {
    results(&format!("{HEAD}{declarations}\nmember M {{ joint J {{\n{body}\n}} }}"))["details"][0].take()
}

#[track_caller]
pub fn assert_close(found: &Value, expected: f64, tolerance: f64) {
    let close = found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance * expected.abs());
    assert!(close, "found {found}, expected {expected} within {tolerance}");
}

/// Everything in `expected` is in `found`, numbers to a relative tolerance.
#[track_caller]
pub fn assert_includes(found: &Value, expected: &Value, tolerance: f64, place: &str) {
    match expected {
        Value::Object(entries) => entries.iter().for_each(|(key, value)| {
            let own = found.get(key).unwrap_or_else(|| panic!("{place} has no {key}"));
            assert_includes(own, value, tolerance, &format!("{place}.{key}"));
        }),
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{place}");
            items.iter().enumerate().for_each(|(at, item)| {
                assert_includes(&found[at], item, tolerance, &format!("{place}[{at}]"))
            });
        }
        Value::Number(number) => {
            let close = found
                .as_f64()
                .zip(number.as_f64())
                .is_some_and(|(a, b)| (a - b).abs() <= tolerance * b.abs());
            assert!(close, "{place}: found {found}, expected {number}");
        }
        _ => assert_eq!(found, expected, "{place}"),
    }
}

/// Each sheet of a workbook: its name and stored values.
pub fn sheets(path: &Path) -> Vec<(String, calamine::Range<Data>)> {
    calamine::open_workbook_auto(path).unwrap().worksheets()
}

pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1995), failure_persistence: None, ..Config::default() }
}

pub fn warning_codes(found: &Value) -> Vec<&str> {
    found["warnings"].as_array().unwrap().iter().filter_map(|warning| warning["code"].as_str()).collect()
}
