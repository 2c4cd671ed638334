//! The drop folder: which files are ready, whose they are, and which have been dealt with.
//!
//! It is polled, since a network share may give no events at all.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::filing::{Arrival, Filed};
use super::scan::{self, Links, RECEIPT_ENDING, Scan};
use super::{Register, read_json, to_json};
use crate::assessment::Assessment;
use crate::language::Language;
use crate::model::{Code, Entry, institution_key};
use crate::report::receipt;
use crate::{Assessor, FORMAT, files};

/// A file that has not changed for this long is taken to be copied.
pub(crate) const QUIET: Duration = Duration::from_secs(1);

/// A file that looks half-copied gets this long before it is rejected.
const PATIENCE: Duration = Duration::from_millis(3500);

/// Tells one state of a file from another without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stamp {
    pub size: u64,
    modified: Option<Duration>,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        let modified =
            metadata.modified().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        Some(Self { size: metadata.len(), modified })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Done {
    stamp: Stamp,
    /// A digest of the market file and the other settings that it was assessed with.
    settings: String,
    /// Another program held it, so it is tried again once it opens.
    was_unreadable: bool,
}

/// Only saves work: without it, each file is read again and found to be filed already.
#[derive(Default, Serialize, Deserialize)]
struct Ledger {
    format: u32,
    done: BTreeMap<String, Done>,
}

struct Waiting {
    stamp: Stamp,
    since: Instant,
    wait: Duration,
}

pub(crate) struct Inbox {
    folder: PathBuf,
    ledger_path: PathBuf,
    ledger: Ledger,
    waiting: HashMap<PathBuf, Waiting>,
}

/// A workbook that has stopped changing.
pub(crate) struct Ready {
    pub path: PathBuf,
    pub stamp: Stamp,
}

impl Ready {
    /// Whether it is still there, and no part of its path has become a link.
    fn is_in_place(&self) -> bool {
        fs::canonicalize(&self.path).is_ok_and(|real| real == self.path)
    }
}

pub(crate) fn receipt_path(workbook: &Path) -> PathBuf {
    let mut name = workbook.file_name().unwrap_or_default().to_owned();
    // A name may have 255 bytes, and the ending must fit.
    if name.len() + RECEIPT_ENDING.len() > 255 {
        let start: String = name.to_string_lossy().chars().take(50).collect();
        name = format!("{start}-{}", &files::sha256(name.as_encoded_bytes())[..10]).into();
    }
    name.push(RECEIPT_ENDING);
    workbook.with_file_name(name)
}

impl Inbox {
    pub fn open(folder: &Path, output: &Path) -> Result<Self> {
        ensure!(folder.is_dir(), "{} is no folder. Create it, or check the path", folder.display());
        let folder = fs::canonicalize(folder).with_context(|| format!("cannot open {}", folder.display()))?;
        let register = Register::open(output)?;
        ensure!(
            !fs::canonicalize(output).is_ok_and(|output| output == folder),
            "the inbox cannot be the output folder, which holds every bank's results. Give another with --out"
        );
        let ledger_path = register.root.join(format!(".inbox-{}.json", files::path_key(&folder)));
        Ok(Self {
            ledger: read_json(&ledger_path).unwrap_or_default(),
            folder,
            ledger_path,
            waiting: HashMap::new(),
        })
    }

    pub fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.folder).unwrap_or(path)
    }

    fn key(&self, path: &Path) -> String {
        self.relative(path).to_string_lossy().into_owned()
    }

    pub fn scan(&self) -> Scan {
        scan::scan(&self.folder, Links::Never)
    }

    /// Of `workbooks`, those that are new or changed and have been still for long enough, oldest first.
    pub fn ready(&mut self, workbooks: &[PathBuf], settings: &str) -> Vec<Ready> {
        let (mut earlier, mut ready) = (std::mem::take(&mut self.waiting), Vec::new());
        for (path, stamp) in workbooks.iter().filter_map(|path| Some((path, Stamp::of(path)?))) {
            let is_done = self.ledger.done.get(&self.key(path)).is_some_and(|done| {
                let opens_now = done.was_unreadable && fs::File::open(path).is_ok();
                done.stamp == stamp && done.settings == settings && !opens_now && receipt_path(path).exists()
            });
            if !is_done {
                let waiting = earlier.remove(path).filter(|waiting| waiting.stamp == stamp);
                let waiting = waiting.unwrap_or(Waiting { stamp, since: Instant::now(), wait: QUIET });
                ready.extend(
                    (waiting.since.elapsed() >= waiting.wait).then(|| Ready { path: path.clone(), stamp }),
                );
                self.waiting.insert(path.clone(), waiting);
            }
        }
        ready.sort_by_key(|file| file.stamp.modified);
        ready
    }

    /// `None` if the file changed, or became a link, while it was read.
    pub fn assess(&self, file: &Ready, assessor: &Assessor) -> Option<Arrival> {
        let mut assessment = file.is_in_place().then(|| assessor.assess(&file.path))?;
        (file.is_in_place() && Stamp::of(&file.path) == Some(file.stamp)).then_some(())?;
        let folder_number = self.folder_number(&file.path);
        if let Some(folder) = &folder_number {
            hold_to_number(&mut assessment, folder);
        }
        Some(Arrival {
            assessment,
            modified: file.stamp.modified.map(|age| SystemTime::UNIX_EPOCH + age),
            folder_number,
        })
    }

    /// The name of the subfolder directly under the inbox, if it is a number.
    fn folder_number(&self, path: &Path) -> Option<String> {
        let top = self.relative(path).parent()?.iter().next()?.to_str()?;
        top.bytes().all(|byte| byte.is_ascii_digit()).then(|| top.to_owned())
    }

    /// Whether the file looks half-copied and has not yet had its time.
    pub fn waits_longer_for(&mut self, assessment: &Assessment) -> bool {
        let signs = [Code::FileEmpty, Code::FileCutShort, Code::FileDamaged, Code::FileUnreadable];
        let is_young = self
            .waiting
            .get(&assessment.source.path)
            .is_some_and(|waiting| waiting.since.elapsed() < PATIENCE);
        let waits = is_young && signs.into_iter().any(|sign| assessment.findings.has(sign));
        if waits {
            self.waiting.entry(assessment.source.path.clone()).and_modify(|waiting| waiting.wait = PATIENCE);
        }
        waits
    }

    /// Tries the file again later, after a fault that was not its own.
    pub fn postpone(&mut self, path: &Path, pause: Duration) {
        self.waiting
            .entry(path.to_owned())
            .and_modify(|waiting| waiting.wait = waiting.since.elapsed() + pause);
    }

    /// Puts the receipt beside the file, and marks the file as done.
    pub fn acknowledge(
        &mut self,
        file: &Ready,
        assessment: &Assessment,
        filed: &Filed,
        settings: &str,
        language: Language,
    ) -> Result<()> {
        let record = &filed.version.record;
        let status = receipt::Filed {
            version: record.version,
            received: &record.received,
            is_current: filed.is_current,
        };
        ensure!(file.is_in_place(), "{} was moved before its receipt was written", file.path.display());
        files::replace(&receipt_path(&file.path), receipt::render(assessment, &status, language)?)?;
        let done = Done {
            stamp: file.stamp,
            settings: settings.to_owned(),
            was_unreadable: assessment.findings.has(Code::FileUnreadable),
        };
        self.ledger.done.insert(self.key(&file.path), done);
        Ok(())
    }

    /// Stores which files are done. It takes the register to show that the output folder is locked.
    pub fn save(&mut self, _locked: &Register) -> Result<()> {
        self.ledger.format = FORMAT;
        self.ledger.done.retain(|name, _| self.folder.join(name).exists());
        files::replace(&self.ledger_path, to_json(&self.ledger)?)
    }
}

/// Keeps one bank from overwriting another's result.
fn hold_to_number(assessment: &mut Assessment, folder: &str) {
    let number = &mut assessment.submission.cover.number;
    let finding = match number.get() {
        Some(stated) if institution_key(&stated) == institution_key(folder) => return,
        Some(stated) => Code::WrongInstitutionNumber.at(&number.place).with("value", stated),
        None => {
            number.entry = Entry::Given(folder.to_owned());
            if assessment.submission.cover.date.is_blank() {
                // Nothing at all could be read.
                return;
            }
            Code::NumberFromFolder.at(&assessment.submission.cover.number.place)
        }
    };
    assessment.add_finding(finding.with("folder", folder));
}
