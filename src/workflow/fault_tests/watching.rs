//! One watcher through outages, with a clock that the test moves.

use std::fs;
use std::io::ErrorKind;
use std::time::{Duration, Instant};

use super::office::{MARKET, Office, Unwatched, workbook};
use crate::disk::Action;
use crate::disk::faults::{self, Fault, Operation};
use crate::workflow::watch::{Event, Watcher};

struct Watched {
    office: Office,
    watcher: Watcher,
    now: Instant,
}

impl Watched {
    fn new(office: Office) -> Self {
        let watcher = Watcher::open(&office.path("inbox"), &office.settings(), &Unwatched).unwrap();
        Self { office, watcher, now: Instant::now() }
    }

    /// Polls for 20 seconds, pausing as the watcher asks.
    fn work(&mut self) -> Vec<Event> {
        let end = self.now + Duration::from_secs(20);
        let mut all = Vec::new();
        while self.now < end {
            let (events, pause) = self.watcher.poll(self.now, &Unwatched);
            all.extend(events);
            self.now += pause.max(Duration::from_millis(100));
        }
        all
    }

    fn work_under(&mut self, fault: Option<(Operation, Fault)>) -> (Vec<Event>, Vec<Operation>) {
        let root = self.office.root().to_owned();
        faults::with(&root, fault, || self.work())
    }

    fn work_without(&mut self, action: Action, path: &str, occurrence: usize) -> Vec<Event> {
        let operation = Operation { path: path.into(), action, occurrence };
        self.work_under(Some((operation, Fault::ForGood(ErrorKind::PermissionDenied)))).0
    }
}

fn faults_in(events: &[Event]) -> usize {
    events.iter().filter(|event| matches!(event, Event::Fault(_))).count()
}

#[test]
fn the_same_watcher_carries_on_after_a_connection_lost_at_any_moment() {
    let with_new_file = || {
        let watched = Watched::new(Office::new());
        watched.office.send("bank.xlsx", 600, 1);
        watched
    };
    let (_, operations) = with_new_file().work_under(None);
    for operation in operations.into_iter().filter(|operation| operation.occurrence < 4) {
        let mut watched = with_new_file();
        watched.work_under(Some((operation.clone(), Fault::ConnectionLost)));
        watched.work();
        let office = watched.office;
        assert!(office.shows("bank.xlsx") && office.has_accepting_receipt("bank.xlsx"), "{operation:?}");
        assert_eq!(office.versions().len(), 1, "{operation:?}");
    }
}

#[test]
fn nothing_is_filed_on_old_rates_while_the_new_ones_cannot_be_read() {
    let mut watched = Watched::new(Office::new());
    watched.office.write("market.csv", MARKET.replace("2.0", "3.0"), 1);
    watched.office.send("bank.xlsx", 600, 1);
    // The first two reads are of the file's size and time.
    assert!(faults_in(&watched.work_without(Action::Read, "market.csv", 2)) > 0);
    assert!(watched.office.versions().is_empty());
    watched.work();
    let used = fs::read_to_string(watched.office.path("output/7/2014-12-31/inputs/market.csv")).unwrap();
    assert!(used.contains("SEK,1,3,3"), "{used}");
}

#[test]
fn each_outage_is_told_once_and_so_is_its_end() {
    let mut watched = Watched::new(Office::new());
    for _ in 0..2 {
        assert_eq!(faults_in(&watched.work_without(Action::List, "inbox", 0)), 1);
        assert!(matches!(watched.work()[..], [Event::Recovered]));
    }
}

#[test]
fn a_copy_that_stalls_gets_a_receipt_and_no_version() {
    let mut watched = Watched::new(Office::new());
    watched.office.write("inbox/bank.xlsx", &workbook(600)[..1000], 1);
    watched.work();
    assert!(watched.office.receipt("bank.xlsx").contains("Nothing has been filed"));
    assert!(watched.office.versions().is_empty());
    watched.office.send("bank.xlsx", 600, 2);
    watched.work();
    assert!(watched.office.shows("bank.xlsx") && watched.office.versions().len() == 1);
}

#[test]
fn a_file_that_a_fault_held_up_does_not_displace_a_later_one() {
    let mut watched = Watched::new(Office::new());
    watched.office.send("first.xlsx", 600, 1);
    watched.office.send("second.xlsx", 700, 2);
    watched.work_without(Action::Read, "inbox/first.xlsx", 0);
    assert!(watched.office.shows("second.xlsx"));
    watched.work();
    assert!(watched.office.is_current("second.xlsx"));
    assert!(watched.office.receipt("first.xlsx").contains("has taken this one"));
}

#[cfg(unix)]
#[test]
fn an_inbox_whose_real_path_changes_is_still_watched() {
    let mut watched = Watched::new(Office::new());
    watched.office.send("first.xlsx", 600, 1);
    watched.work();
    fs::rename(watched.office.path("inbox"), watched.office.path("moved")).unwrap();
    std::os::unix::fs::symlink("moved", watched.office.path("inbox")).unwrap();
    watched.office.send("second.xlsx", 700, 2);
    watched.work();
    assert!(watched.office.shows("second.xlsx") && watched.office.has_accepting_receipt("second.xlsx"));

    watched.office.remove("inbox/second.xlsx");
    watched.office.write("market.csv", MARKET.replace("2.0", "3.0"), 3);
    watched.work();
    assert!(watched.office.shows("second.xlsx"));
}

#[test]
fn an_output_folder_that_has_gone_is_not_begun_anew() {
    let mut watched = Watched::new(Office::new());
    fs::rename(watched.office.path("output"), watched.office.path("unmounted")).unwrap();
    watched.office.send("bank.xlsx", 600, 1);
    assert_eq!(faults_in(&watched.work()), 1);
    assert!(!watched.office.path("output").exists());
    fs::rename(watched.office.path("unmounted"), watched.office.path("output")).unwrap();
    watched.work();
    assert!(watched.office.shows("bank.xlsx"));
}

#[test]
fn an_idle_watcher_spares_the_share() {
    let mut watched = Watched::new(Office::new());
    for number in 0..100 {
        fs::create_dir(watched.office.path(&format!("inbox/{number}"))).unwrap();
    }
    watched.office.send("7/bank.xlsx", 600, 1);
    watched.work();
    let (_, operations) = watched.work_under(None);
    assert!(operations.len() < 20 * 50, "{} operations in 20 seconds", operations.len());
}

#[test]
fn the_order_of_arrival_counts_and_outlasts_new_rates() {
    let mut watched = Watched::new(Office::new());
    for (name, mortgages, day) in [("a.xlsx", 600, 1), ("b.xlsx", 700, 2), ("a-again.xlsx", 600, 1)] {
        watched.office.send(name, mortgages, day);
        watched.work();
        assert!(watched.office.shows(name));
    }
    watched.office.write("market.csv", MARKET.replace("2.0", "3.0"), 3);
    watched.work();
    assert_eq!(watched.office.versions().len(), 4);
    assert!(watched.office.counts_one_of(&[Some("a.xlsx"), Some("a-again.xlsx")]));

    // To tidy a file away is not to send it again.
    fs::create_dir(watched.office.path("inbox/old")).unwrap();
    fs::rename(watched.office.path("inbox/b.xlsx"), watched.office.path("inbox/old/b.xlsx")).unwrap();
    watched.work();
    assert!(watched.office.run());
    assert_eq!(watched.office.versions().len(), 4);
}

#[test]
fn an_earlier_file_that_is_put_back_under_the_same_name_is_current() {
    let mut watched = Watched::new(Office::new());
    let first = workbook(600);
    for (content, day) in [(&first, 1), (&workbook(700), 2), (&first, 1)] {
        watched.office.write("inbox/bank.xlsx", content, day);
        watched.work();
    }
    let versions = watched.office.versions();
    assert_eq!(versions[&3]["input_sha256"], versions[&1]["input_sha256"]);
}

#[test]
fn what_a_restored_backup_lacks_is_filed_again_by_the_running_watcher() {
    let office = Office::new();
    let mut watcher = Watcher::open(&office.path("inbox"), &office.settings(), &Unwatched).unwrap();
    let mut now = Instant::now();
    let mut work = || {
        for _ in 0..5 {
            now += Duration::from_secs(2);
            watcher.poll(now, &Unwatched);
        }
    };
    office.send("first.xlsx", 600, 1);
    work();
    let backup = office.save_folder("output");
    office.send("second.xlsx", 700, 2);
    work();
    office.restore_folder("output", &backup);
    assert!(office.is_current("first.xlsx"));
    work();
    assert!(office.is_current("second.xlsx"));
}
