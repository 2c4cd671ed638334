//! The real watcher, as its own process.

use std::fs;
use std::io::Write;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::record::{assert_whole, with_mortgages};
use crate::support::{Scratch, assess, bank};

pub struct Watcher(Child);

impl Watcher {
    /// Returns whether it then exited with 0.
    #[cfg(unix)]
    fn stop(&mut self, signal: &str) -> bool {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.0.wait().unwrap().success()
    }

    pub fn start(scratch: &Scratch, language: &str) -> Self {
        fs::create_dir_all(scratch.path("inbox")).unwrap();
        let log = fs::File::options().create(true).append(true).open(scratch.path("log")).unwrap();
        Self(
            scratch
                .command(["watch", "inbox", "--market", "market.csv", "--lang", language])
                .stdout(log)
                .spawn()
                .unwrap(),
        )
    }
}

impl Drop for Watcher {
    /// As `kill -9` does.
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Waits until the file holds the words. The deadline only keeps a failure from hanging.
#[track_caller]
pub fn wait_for(scratch: &Scratch, name: &str, words: &str) -> String {
    let deadline = Instant::now() + Duration::from_secs(90);
    loop {
        let text = fs::read_to_string(scratch.path(name)).unwrap_or_default();
        if text.contains(words) {
            return text;
        }
        assert!(
            Instant::now() < deadline,
            "{name} never held \"{words}\". The log:\n{}",
            scratch.read("log")
        );
        std::thread::sleep(Duration::from_millis(25));
    }
}

const ACCEPTED: &str = "<strong>Accepted";
const REJECTED: &str = "<strong>Rejected";

fn current_total(scratch: &Scratch, number: u32) -> serde_json::Value {
    scratch.json(&format!("output/{number}/2014-12-31/result.json"))["total"].clone()
}

#[test]
fn a_slow_copy_is_waited_for_and_a_stalled_one_is_tried_again() {
    let scratch = Scratch::new();
    let _watcher = Watcher::start(&scratch, "en");
    let (bytes, mut file) = (bank().bytes(), fs::File::create(scratch.path("inbox/bank.xlsx")).unwrap());
    file.write_all(&bytes[..1000]).unwrap();
    wait_for(&scratch, "log", "half-copied");
    file.write_all(&bytes[1000..2000]).unwrap();
    assert!(wait_for(&scratch, "inbox/bank.xlsx.receipt.html", REJECTED).contains("cut short"));
    file.write_all(&bytes[2000..]).unwrap();
    wait_for(&scratch, "inbox/bank.xlsx.receipt.html", ACCEPTED);
    assert_eq!(scratch.files("inbox")["bank.xlsx"], bytes);
    assert_eq!(assert_whole(&scratch), 1);
}

#[test]
fn a_resubmission_becomes_current_and_a_changed_market_file_does_not_undo_it() {
    let scratch = Scratch::new();
    let _watcher = Watcher::start(&scratch, "en");
    for (name, millions) in [("z-first", 600), ("a-second", 700)] {
        scratch.write(&format!("inbox/70001/{name}.xlsx"), with_mortgages(millions).bytes());
        wait_for(&scratch, &format!("inbox/70001/{name}.xlsx.receipt.html"), ACCEPTED);
    }
    assert_eq!(current_total(&scratch, 70001), assess(&with_mortgages(700)).figure("/total"));

    scratch.write("inbox/later.xlsx", bank().dated("2016-12-31").field("Institutnummer", "5").bytes());
    assert!(
        wait_for(&scratch, "inbox/later.xlsx.receipt.html", "<strong>Waiting for rates")
            .contains("no-market-data")
    );
    let market = scratch.read("market.csv");
    scratch.write("market.csv", "broken");
    wait_for(&scratch, "log", "Keeping the earlier market data");
    scratch.write("market.csv", market.replace("2015-12-31", "2016-12-31").replace("2.0", "3.0"));
    wait_for(&scratch, "inbox/later.xlsx.receipt.html", ACCEPTED);
    wait_for(&scratch, "inbox/70001/z-first.xlsx.receipt.html", "has taken this one");
    let current = scratch.json("output/70001/2014-12-31/record.json");
    assert_eq!((current["file"].as_str(), current["version"].as_u64()), (Some("a-second.xlsx"), Some(3)));
}

#[test]
fn one_bank_cannot_overwrite_another_or_learn_about_it() {
    let scratch = Scratch::new();
    scratch.write("inbox/70001/own.xlsx", bank().bytes());
    let _watcher = Watcher::start(&scratch, "en");
    wait_for(&scratch, "inbox/70001/own.xlsx.receipt.html", ACCEPTED);
    let before = scratch.files("output/70001");
    scratch.write("inbox/70002/q4/wrong.xlsx", with_mortgages(1).field("Institut", "Grannen").bytes());
    scratch.write("inbox/70003/unnumbered.xlsx", bank().field("Institutnummer", "").bytes());
    let receipt = wait_for(&scratch, "inbox/70002/q4/wrong.xlsx.receipt.html", "wrong-institution-number");
    assert!(
        receipt.contains(REJECTED)
            && receipt.contains("cell B2")
            && !receipt.contains("Testbanken")
            && !receipt.contains("<a ")
    );
    wait_for(&scratch, "inbox/70003/unnumbered.xlsx.receipt.html", "number-from-folder");
    assert!(scratch.files("output/70001") == before && current_total(&scratch, 70003).is_f64());
}

#[cfg(unix)]
#[test]
fn links_are_not_followed_and_a_stop_is_clean() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::new();
    scratch.write("outside/secret.xlsx", bank().field("Institutnummer", "9").bytes());
    scratch.write("outside/precious", "keep");
    scratch.write("inbox/bank.xlsx", bank().bytes());
    for (target, link) in [
        ("outside/secret.xlsx", "link.xlsx"),
        ("outside", "folder"),
        ("outside/precious", "bank.xlsx.receipt.html"),
    ] {
        symlink(scratch.path(target), scratch.path("inbox").join(link)).unwrap();
    }
    let mut watcher = Watcher::start(&scratch, "en");
    wait_for(&scratch, "inbox/bank.xlsx.receipt.html", ACCEPTED);
    assert!(watcher.stop("TERM"));
    let log = scratch.read("log");
    assert!(log.ends_with("Stopped.\n") && log.matches("it is a link").count() == 2, "{log}");
    assert!(
        scratch.files("outside").len() == 2
            && scratch.read("outside/precious") == "keep"
            && !scratch.path("output/9").exists()
    );
}

#[test]
fn repeated_kills_lose_nothing_and_nothing_is_assessed_twice() {
    const ROUNDS: u32 = 6;
    let scratch = Scratch::new();
    let drop_in = |number: u32| {
        scratch.write(
            &format!("inbox/{number}.xlsx"),
            with_mortgages(600 + number).field("Institutnummer", &number.to_string()).bytes(),
        )
    };
    for round in 0..ROUNDS {
        (1..=3).for_each(|index| drop_in(3 * round + index));
        let watcher = Watcher::start(&scratch, "en");
        while !scratch.path(&format!("output/.staging/{}-0", 3 * round + 1)).exists()
            && !scratch.path(&format!("output/{}", 3 * round + 1)).exists()
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_millis(u64::from(round * round * 8)));
        drop(watcher);
        assert_whole(&scratch);
    }
    let watcher = Watcher::start(&scratch, "en");
    // Its receipt comes after every earlier file's, and the next one's after the ledger was saved.
    for last in [100, 101] {
        drop_in(last);
        wait_for(&scratch, &format!("inbox/{last}.xlsx.receipt.html"), ACCEPTED);
    }
    drop(watcher);
    assert_eq!(assert_whole(&scratch), 3 * ROUNDS as usize + 2);
    for number in 1..=3 * ROUNDS {
        assert!(
            scratch.read(&format!("inbox/{number}.xlsx.receipt.html")).contains(ACCEPTED)
                && current_total(&scratch, number).is_f64()
        );
    }

    scratch.write("log", "");
    drop_in(102);
    let _watcher = Watcher::start(&scratch, "en");
    let log = wait_for(&scratch, "log", "102.xlsx: Accepted");
    assert!(log.lines().skip(1).all(|line| line.contains("101.xlsx") || line.contains("102.xlsx")), "{log}");
}

#[cfg(unix)]
#[test]
fn waiting_for_the_lock_is_told_and_can_be_stopped() {
    let scratch = Scratch::new();
    let mut watcher = Watcher::start(&scratch, "en");
    wait_for(&scratch, "output/index.html", "</html>");
    let lock = fs::File::open(scratch.path("output/.lock")).unwrap();
    lock.lock().unwrap();
    scratch.write("inbox/bank.xlsx", bank().bytes());
    wait_for(&scratch, "log", "Waiting for another pelare2 command");
    assert!(watcher.stop("INT") && scratch.read("log").ends_with("Stopped.\n"));

    let log = fs::File::create(scratch.path("run.log")).unwrap();
    let mut run = scratch
        .command(["run", "inbox", "--market", "market.csv"])
        .stdout(Stdio::null())
        .stderr(log)
        .spawn()
        .unwrap();
    wait_for(&scratch, "run.log", "Waiting for another pelare2 command");
    drop(lock);
    assert!(run.wait().unwrap().success());
}
