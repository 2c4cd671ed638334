//! What the tests share: a scratch folder, a way to run the program, and workbooks to give it.

pub mod book;
pub mod browser;
pub mod desk;
pub mod flows;
pub mod office;
pub mod person;
mod typed;
pub mod xlsb;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use pelare2::{Assessment, Assessor, Finding, Severity};
use serde_json::Value;

pub use book::{Book, bank};

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn sample(name: &str) -> String {
    in_project("sample_submissions").join(name).display().to_string()
}

/// Flat curves, so that expected values can be worked out by hand: 2 % for kronor and 1 % for euros.
pub fn flat_market() -> String {
    let mut file = "date,currency,fx,1Y,2Y,3Y,4Y,5Y,6Y,7Y,8Y,9Y,10Y,12Y,15Y,20Y\n".to_owned();
    for date in ["2014-12-31", "2015-12-31", "2018-12-31", "2021-12-31", "2022-12-31"] {
        for (currency, fx, rate) in [("SEK", 1, "2.0"), ("EUR", 10, "1.0"), ("ISK", 1, "5.0")] {
            file += &format!("{date},{currency},{fx},{}\n", [rate; 13].join(","));
        }
    }
    file
}

/// A folder to run in. It holds `market.csv` from the start.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("market.csv", flat_market());
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn command<S: AsRef<OsStr>>(&self, arguments: impl IntoIterator<Item = S>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pelare2"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn pelare2<S: AsRef<OsStr>>(&self, arguments: impl IntoIterator<Item = S>) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Saves the workbook as `bank.xlsx` and runs it.
    pub fn run(&self, book: &Book, options: &[&str]) -> Ran {
        self.run_bytes(&book.bytes(), options)
    }

    pub fn run_bytes(&self, bytes: &[u8], options: &[&str]) -> Ran {
        self.write("bank.xlsx", bytes);
        self.pelare2(["run", "bank.xlsx", "--json"].iter().chain(options))
    }

    /// Assesses a file through the library, which writes nothing and so is quick.
    pub fn assess(&self, name: &str) -> Outcome {
        Outcome::of(&self.assessor().assess(self.path(name)))
    }

    pub fn assessor(&self) -> Assessor {
        Assessor::new().with_market(self.path("market.csv")).unwrap()
    }

    /// Every file below the folder, by its path from there.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let root = self.path(folder);
        let entries = walkdir::WalkDir::new(&root)
            .into_iter()
            .map(Result::unwrap)
            .filter(|entry| entry.file_type().is_file());
        let name = |path: &Path| path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        // A running watcher's temporary file may be gone before it is read.
        entries.filter_map(|entry| Some((name(entry.path()), fs::read(entry.path()).ok()?))).collect()
    }

    /// Runs the samples, decides the groups of 2014 and publishes 2015Q4.
    pub fn publish_samples(&self, language: &str) -> Ran {
        self.pelare2(["run", &sample(""), "--lang", language]).succeeded();
        for number in 91_001..=91_010 {
            let options = ["--effective", "2015-09-30", "--reason", "SECRET REASON", "--lang", language];
            self.pelare2(["decide", &number.to_string(), "2014-12-31"].iter().chain(&options)).succeeded();
        }
        self.pelare2(["publish", "2015Q4", "--figures", &sample("quarterly.csv"), "--json"]).succeeded()
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub total: Option<f64>,
    /// The warnings and errors.
    pub flags: Vec<String>,
}

impl Outcome {
    pub fn of(assessment: &Assessment) -> Self {
        let flags = assessment.findings().into_iter().filter(|finding| finding.severity() != Severity::Note);
        let describe =
            |finding: Finding| described(finding.code(), finding.sheet(), finding.cell().as_deref());
        Self { total: assessment.total(), flags: flags.map(describe).collect() }
    }

    pub fn has_total_of(&self, other: &Self) -> bool {
        self.total.zip(other.total).is_some_and(|(own, other)| (own - other).abs() <= 1e-9 * other.abs())
    }

    /// Leaves out the sense checks, which doubt arbitrary amounts.
    pub fn flags_beyond(&self, other: &Self) -> Vec<String> {
        self.flags
            .iter()
            .filter(|flag| !other.flags.contains(flag) && !flag.starts_with("unlikely-"))
            .cloned()
            .collect()
    }
}

/// A finding as `code`, `code Sheet` or `code Sheet!F7`.
fn described(code: &str, sheet: Option<&str>, cell: Option<&str>) -> String {
    let part = |mark: &str, text: Option<&str>| text.map(|text| format!("{mark}{text}")).unwrap_or_default();
    format!("{code}{}{}", part(" ", sheet), part("!", cell))
}

/// Runs a workbook in a folder of its own.
pub fn assess(book: &Book) -> Ran {
    Scratch::new().run(book, &[])
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{self:?}");
        self
    }

    /// Exit status 2, with a message that holds these words.
    #[track_caller]
    pub fn failed_with(&self, words: &str) {
        assert!(self.status == Some(2) && self.stderr.contains(words), "expected \"{words}\" in {self:?}");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }

    #[track_caller]
    pub fn figure(&self, pointer: &str) -> f64 {
        self.json()
            .pointer(pointer)
            .and_then(Value::as_f64)
            .unwrap_or_else(|| panic!("no {pointer} in {self:?}"))
    }

    /// The findings of that severity, without those of the sense checks: most test banks' amounts are arbitrary.
    pub fn findings(&self, severity: &str) -> Vec<String> {
        self.all_findings(severity).into_iter().filter(|finding| !finding.starts_with("unlikely-")).collect()
    }

    /// Each as `code`, `code Sheet` or `code Sheet!F7`.
    pub fn all_findings(&self, severity: &str) -> Vec<String> {
        let describe = |finding: &Value| {
            described(finding["code"].as_str().unwrap(), finding["sheet"].as_str(), finding["cell"].as_str())
        };
        self.json()["findings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|finding| finding["severity"] == severity)
            .map(describe)
            .collect()
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{found}, expected {expected}");
}

/// A program on the path. Without it the test says that it was skipped, or fails in CI.
pub fn tool(names: &[&str], skipped: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut candidates =
        std::env::split_paths(&path).flat_map(|folder| names.iter().map(move |name| folder.join(name)));
    let found = candidates.find(|file| file.with_extension(std::env::consts::EXE_EXTENSION).is_file());
    or_skipped(found, names[0], skipped)
}

fn or_skipped<T>(found: Option<T>, name: &str, skipped: &str) -> Option<T> {
    if found.is_none() {
        assert!(std::env::var_os("PELARE2_REQUIRE_TOOLS").is_none(), "{name} is not installed");
        // Unlike `eprintln!`, this is not captured by the test harness.
        _ = writeln!(std::io::stderr(), "SKIPPED {skipped}: {name} is not installed");
    }
    found
}

pub fn unzipped(archive: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let count = zip.len();
    let part = |index| {
        let (mut file, mut content) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (String::from_utf8(file.name_raw().to_vec()).unwrap(), content)
    };
    (0..count).map(part).collect()
}

pub fn zipped<N: AsRef<str>>(parts: impl IntoIterator<Item = (N, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(name.as_ref(), zip::write::SimpleFileOptions::default().compression_level(Some(1)))
            .unwrap();
        zip.write_all(&content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The archive with the first `old` in one part replaced.
#[track_caller]
pub fn with_replaced(archive: &[u8], part: &str, old: &str, new: &str) -> Vec<u8> {
    let mut parts = unzipped(archive);
    let (_, content) = parts.iter_mut().find(|(name, _)| name.ends_with(part)).unwrap();
    let text = String::from_utf8(content.clone()).unwrap();
    assert!(text.contains(old), "{part} has no {old}");
    *content = text.replacen(old, new, 1).into_bytes();
    zipped(parts)
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(14_414);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
