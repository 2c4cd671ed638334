//! A folder with an inbox and an output folder, looked at without the code under test.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use serde_json::Value;
use walkdir::WalkDir;

use crate::register::{Observer, Register};
use crate::rules::publication::Publication;
use crate::workflow::run::Filing;
use crate::workflow::watch::{Event, Watcher};
use crate::workflow::{Error, Settings, decide, inputs, publish, run, verify, withdraw};

pub const MARKET: &str = "date,currency,fx,1Y,2Y\n2014-12-31,SEK,1,2.0,2.0\n";
const QUARTERLY: &str = "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,\
    systemic_buffer,systemic_pillar2,mortgage_exposure,mortgage_risk_weight\n2015Q4,7,900,500,200,150,no,0,0,0,0,0";

pub struct Unwatched;

impl Observer for Unwatched {}

/// Every folder, and every file with its content and time.
pub type Saved = Vec<(PathBuf, Option<(Vec<u8>, SystemTime)>)>;

pub struct Office(tempfile::TempDir);

pub fn workbook(mortgages: u32) -> Vec<u8> {
    workbook_of(&[
        "Institutnummer|7",
        "Rapportdatum|2014-12-31",
        "Enhet|Miljoner",
        "Nominella belopp|0-1 år|>1 år",
        "Tillgångar",
        &format!("Bolån||{mortgages}"),
    ])
}

/// One sheet for kronor, with `|` between the cells.
pub fn workbook_of(rows: &[&str]) -> Vec<u8> {
    crate::report::plain_workbook::render(rows).unwrap()
}

impl Office {
    pub fn new() -> Self {
        // Thousands of commands flush thousands of files, which a disk in memory does at once.
        let office = Self(tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap());
        fs::create_dir(office.path("inbox")).unwrap();
        office.write("market.csv", MARKET, 0);
        office.write("quarterly.csv", QUARTERLY, 0);
        office
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// `day` orders the files by when they were written.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>, day: u64) {
        write_dated(
            &self.path(name),
            content.as_ref(),
            SystemTime::UNIX_EPOCH + Duration::from_secs(86_400 * (20_000 + day)),
        );
    }

    pub fn send(&self, name: &str, mortgages: u32, day: u64) {
        self.write(&format!("inbox/{name}"), workbook(mortgages), day);
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Empty if the file is not there.
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn save(&self) -> Saved {
        self.save_folder("")
    }

    pub fn save_folder(&self, name: &str) -> Saved {
        let entries = WalkDir::new(self.path(name)).into_iter().flatten();
        let file = |path: &Path| Some((fs::read(path).ok()?, path.metadata().ok()?.modified().ok()?));
        let relative = |path: &Path| path.strip_prefix(self.root()).unwrap().to_owned();
        entries.map(|entry| (relative(entry.path()), file(entry.path()))).collect()
    }

    pub fn restore(&self, saved: &Saved) {
        self.restore_folder("", saved);
    }

    pub fn restore_folder(&self, name: &str, saved: &Saved) {
        _ = fs::remove_dir_all(self.path(name));
        for (path, file) in saved {
            match file {
                Some((content, modified)) => write_dated(&self.root().join(path), content, *modified),
                None => fs::create_dir_all(self.root().join(path)).unwrap(),
            }
        }
    }

    pub fn copy_from(&self, other: &Self) {
        self.restore(&other.save());
    }

    pub fn settings(&self) -> Settings {
        Settings {
            output: self.path("output"),
            market_file: Some(self.path("market.csv")),
            ..Settings::default()
        }
    }

    /// Whether it would exit with 0.
    pub fn run(&self) -> bool {
        let Ok(inputs) = inputs::gather_to_file(&[self.path("inbox")], &self.settings()) else {
            return false;
        };
        let mut is_whole = inputs.problems.is_empty();
        let index = run::run(inputs, &self.settings(), &Unwatched, |_, filing| {
            is_whole &= matches!(filing, Filing::Filed(_));
            Ok::<(), Error>(())
        });
        is_whole && index.is_ok_and(|index| index.problems.is_empty())
    }

    /// Whether it says that the decision is stored.
    pub fn decide(&self) -> bool {
        let date = "2014-12-31".parse().unwrap();
        let request = decide::Request {
            effective: Some(date),
            reason: Some("Test".to_owned()),
            ..decide::Request::new("7", date)
        };
        decide::decide(request, &self.settings(), &Unwatched).is_ok()
    }

    pub fn publish(&self) -> bool {
        self.publication().is_ok()
    }

    pub fn publication(&self) -> Result<Publication, Error> {
        let figures = Some(self.path("quarterly.csv"));
        let request = publish::Request { figures, ..publish::Request::new("2015Q4".parse().unwrap()) };
        Ok(publish::publish(&request, None, &self.settings(), &Unwatched)?.publication)
    }

    pub fn withdraw(&self, target: withdraw::Target, is_undo: bool) -> bool {
        let request = withdraw::Request { target, is_undo, reason: "Test".to_owned(), by: None };
        withdraw::withdraw(&request, &self.settings(), &Unwatched).is_ok()
    }

    /// Whether it would exit with 0.
    pub fn verify(&self, is_repair: bool, adoption: Option<&str>) -> bool {
        let request = verify::Request { is_repair, adoption: adoption.map(str::to_owned) };
        verify::verify(&request, &self.settings(), &Unwatched).is_ok_and(|verified| verified.is_sound())
    }

    /// Does what every command that writes ends with. Returns whether all is then in its place.
    pub fn tidy(&self) -> bool {
        let register = Register::open(&self.path("output"), &Unwatched);
        register.is_ok_and(|register| register.update_index(Default::default()).problems.is_empty())
    }

    /// Starts a watcher and lets it work for a while. Returns whether it met no fault.
    pub fn watch(&self) -> bool {
        let Ok(mut watcher) = Watcher::open(&self.path("inbox"), &self.settings(), &Unwatched) else {
            return false;
        };
        let start = Instant::now();
        let mut events = [0, 2, 6]
            .into_iter()
            .flat_map(|seconds| watcher.poll(start + Duration::from_secs(seconds), &Unwatched).0);
        !events.any(|event| matches!(event, Event::Fault(_)))
    }

    /// The files below a folder that are not working files, by their paths from there.
    fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let root = self.path(folder);
        let is_working_file =
            |entry: &walkdir::DirEntry| entry.file_name().to_string_lossy().starts_with('.');
        let entries = WalkDir::new(&root).into_iter().filter_entry(|entry| !is_working_file(entry)).flatten();
        let name = |path: &Path| path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        entries.filter_map(|entry| Some((name(entry.path()), fs::read(entry.path()).ok()?))).collect()
    }

    /// The name and content of every file of the record, wherever it lies and also if it is set aside as odd.
    /// The index, the markers and the decisions' sheets only say how things stand.
    pub fn stored(&self) -> BTreeSet<(String, Vec<u8>)> {
        let says_how_things_stand = |path: &str| {
            path.ends_with(".withdrawn.json") || path.contains("/decisions/") && path.ends_with(".html")
        };
        let name = |path: &str| Some(path.rsplit_once('/')?.1.trim_end_matches(".odd").to_owned());
        let files = self.files("output").into_iter().filter(|(path, _)| !says_how_things_stand(path));
        files.filter_map(|(path, content)| Some((name(&path)?, content))).collect()
    }

    /// By number. Each must be accepted, whole, and the only one with its number.
    pub fn versions(&self) -> BTreeMap<u64, Value> {
        let files = self.files("output");
        let mut versions = BTreeMap::new();
        for (path, content) in &files {
            let Some(folder) = path.strip_suffix("record.json") else { continue };
            let record: Value = serde_json::from_slice(content).unwrap();
            assert_eq!(record["accepted"], true, "{path}");
            assert_eq!(files.keys().filter(|other| other.starts_with(folder)).count(), 8, "{path}");
            assert!(versions.insert(record["version"].as_u64().unwrap(), record).is_none(), "{path}");
        }
        versions
    }

    /// Whether the highest version is from one of these files.
    pub fn counts_one_of(&self, names: &[Option<&str>]) -> bool {
        names.contains(&self.versions().values().last().and_then(|record| record["file"].as_str()))
    }

    /// Whether the file is the highest version's, and is current.
    pub fn shows(&self, name: &str) -> bool {
        self.counts_one_of(&[Some(name)]) && self.is_current(name)
    }

    /// Whether its version lies in the date's folder, which the index links to.
    pub fn is_current(&self, name: &str) -> bool {
        self.text("output/7/2014-12-31/record.json").contains(name)
            && self.text("output/index.html").contains("7/2014-12-31/summary.html")
    }

    /// The version that each decision rests on, in their order.
    pub fn decided_versions(&self) -> Vec<u64> {
        let version = |content: Vec<u8>| {
            serde_json::from_slice::<Value>(&content).unwrap()["version"].as_u64().unwrap()
        };
        let files = self.files("output/7/decisions").into_iter();
        files
            .filter(|(name, _)| name.len() == "0001.json".len() && name.ends_with(".json"))
            .map(|(_, content)| version(content))
            .collect()
    }

    pub fn format(&self) -> u64 {
        let file: Value =
            serde_json::from_slice(&fs::read(self.path("output/pelare2.json")).unwrap()).unwrap();
        file["format"].as_u64().unwrap()
    }

    pub fn published(&self) -> BTreeMap<String, Vec<u8>> {
        self.files("output/publications/2015Q4")
    }

    pub fn receipt(&self, name: &str) -> String {
        fs::read_to_string(self.path(&format!("inbox/{name}.receipt.html"))).unwrap_or_default()
    }

    pub fn has_accepting_receipt(&self, name: &str) -> bool {
        self.receipt(name).contains("<strong>Accepted")
    }
}

fn write_dated(path: &Path, content: &[u8], modified: SystemTime) {
    fs::write(path, content).unwrap();
    fs::File::options().write(true).open(path).unwrap().set_modified(modified).unwrap();
}
