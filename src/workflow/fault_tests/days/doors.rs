//! The three ways into the output folder, each as its front uses the workflows.

use std::time::{Duration, Instant};

use super::model::{BANKS, Book, DATES, Kind, LEVELS, Verdict};
use crate::Assessor;
use crate::journal::VersionKey;
use crate::model::Taught;
use crate::workflow::fault_tests::office::{Office, Unwatched, workbook_of};
use crate::workflow::inputs::{self, WorkbookFiles};
use crate::workflow::refile::{self, Cause};
use crate::workflow::run::{self, Filing};
use crate::workflow::starters::Existing;
use crate::workflow::watch::{Event, Watcher};
use crate::workflow::{Error, Settings, market, teach};

#[derive(Clone, Copy, Debug)]
pub enum Door {
    Command,
    Desk,
    Inbox,
}

pub struct Doors {
    pub office: Office,
    watcher: Watcher,
    now: Instant,
    /// Counts the files that have been written, so that each is later than the last.
    day: u64,
}

fn bytes_of(Book { slot, kind, millions }: Book) -> Vec<u8> {
    let last_row = match kind {
        Kind::Plain => "",
        Kind::Worded => "Huslån||200",
        Kind::Faulty => "Övrig utlåning||många",
    };
    // The group leaves its level empty, as most do.
    let level = if slot.level == 0 { String::new() } else { format!("Nivå|{}", LEVELS[slot.level]) };
    workbook_of(&[
        &format!("Institutnummer|{}", BANKS[slot.bank]),
        &format!("Rapportdatum|{}", DATES[slot.date]),
        &level,
        "Enhet|Miljoner",
        "Nominella belopp|0-1 år|>1 år",
        "Tillgångar",
        &format!("Bolån||{millions}"),
        last_row,
    ])
}

fn word(meaning: &str) -> Taught {
    Taught { group: "rows".to_owned(), key: meaning.to_owned(), name: "Huslån".to_owned() }
}

impl Doors {
    /// With rates for the first date, and a watcher that runs throughout.
    pub fn new() -> Self {
        let office = Office::new();
        let settings = Settings { market_file: None, ..office.settings() };
        market::extend(
            &[office.path("market.csv")],
            &office.path("output/market.csv"),
            Existing::Keep,
            &settings,
        )
        .unwrap();
        std::fs::create_dir(office.path("sent")).unwrap();
        let watcher = Watcher::open(&office.path("inbox"), &settings, &Unwatched).unwrap();
        Self { office, watcher, now: Instant::now(), day: 0 }
    }

    /// A command names no rates and no words.
    pub fn settings(&self) -> Settings {
        Settings { market_file: None, ..self.office.settings() }
    }

    fn at_the_desk(&self) -> Settings {
        self.settings().of_the_folder().unwrap()
    }

    /// By the library alone, with the rates and words as they are now.
    pub fn verdict_on(&self, book: Book) -> Verdict {
        self.office.write("checked.xlsx", bytes_of(book), 0);
        let mut assessor = Assessor::new().with_market(self.office.path("output/market.csv")).unwrap();
        if let Some(labels) = self.at_the_desk().labels_file {
            assessor = assessor.with_labels(labels).unwrap();
        }
        let assessment = assessor.assess(self.office.path("checked.xlsx"));
        match assessment.total() {
            Some(kronor) => Verdict::Accepted(kronor),
            None if assessment.awaited_rates().is_empty() => Verdict::Rejected,
            None => Verdict::Waiting,
        }
    }

    /// Every bank gives its file the same name.
    pub fn send(&mut self, book: Book, door: Door) {
        self.day += 1;
        let slot = book.slot;
        let name = match door {
            Door::Inbox => format!("inbox/{}{}{}.xlsx", slot.bank, slot.level, slot.date),
            Door::Command | Door::Desk => "sent/rapport.xlsx".to_owned(),
        };
        self.office.write(&name, bytes_of(book), self.day);
        let files = [self.office.path(&name)];
        match door {
            Door::Command => file(inputs::gather_to_file(&files, &self.settings()), &self.settings()),
            Door::Desk => file(inputs::handed_over(&files, &self.at_the_desk()), &self.at_the_desk()),
            Door::Inbox => {}
        }
    }

    pub fn set_rate(&mut self, date: usize, percent: u32) {
        let row = format!("date,currency,fx,1Y,2Y\n{},SEK,1,{percent},{percent}\n", DATES[date]);
        self.office.write("dropped.csv", row, 0);
        let (dropped, target) = ([self.office.path("dropped.csv")], self.office.path("output/market.csv"));
        let extended = market::extend(&dropped, &target, Existing::Replace, &self.at_the_desk()).unwrap();
        self.file_again(&Cause::Rates { corrected: extended.replaced });
    }

    pub fn teach(&mut self, meaning: &str) {
        teach::teach(&self.office.path("output/labels.toml"), &[word(meaning)], &self.office.path("output"))
            .unwrap();
        self.file_again(&Cause::Taught(VersionKey { institution: String::new(), date: None, number: 0 }));
    }

    pub fn forget(&mut self, meaning: &str) {
        teach::forget(&self.office.path("output/labels.toml"), &word(meaning), &self.office.path("output"))
            .unwrap();
        self.file_again(&Cause::Forgotten(vec![word(meaning)]));
    }

    fn file_again(&self, cause: &Cause) {
        file(refile::concerned_by(cause, &self.at_the_desk(), &Unwatched), &self.at_the_desk());
    }

    /// Until it has nothing left to do.
    pub fn let_the_watcher_work(&mut self) {
        for _ in 0..5 {
            self.now += Duration::from_secs(2);
            for event in self.watcher.poll(self.now, &Unwatched).0 {
                if let Event::Fault(fault) = event {
                    panic!("{fault}");
                }
            }
        }
    }
}

fn file(inputs: Result<WorkbookFiles, Error>, settings: &Settings) {
    let inputs = inputs.unwrap();
    assert!(inputs.problems.is_empty(), "{:?}", inputs.problems);
    if !inputs.workbooks.is_empty() {
        let index = run::run(inputs, settings, &Unwatched, |_, filing| {
            assert!(matches!(filing, Filing::Filed(_) | Filing::NoLongerWaiting(_)));
            Ok::<_, Error>(())
        });
        assert!(index.unwrap().problems.is_empty());
    }
}
