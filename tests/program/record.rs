//! The output folder as a record: versions, interruptions and two commands at once.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use crate::support::{Book, Scratch, assess, bank, unzipped};

const CURRENT: &str = "output/70001/2014-12-31";

pub fn with_mortgages(millions: u32) -> Book {
    bank().set("SEK!F6", &millions.to_string())
}

/// Makes the output folder one of format 2, which has no journal.
pub fn as_an_older_folder(scratch: &Scratch) {
    fs::remove_dir_all(scratch.path("output/journal")).unwrap();
    scratch.write("output/pelare2.json", r#"{"format": 2}"#);
}

/// Every version outside the staging folder is complete and agrees with itself. Returns how many there are.
pub fn assert_whole(scratch: &Scratch) -> usize {
    let files = scratch.files("output");
    let folders = files
        .keys()
        .filter(|name| !name.starts_with('.'))
        .filter_map(|name| name.strip_suffix("result.json"));
    let check = |folder: &&str| {
        let file = |name: &str| {
            files.get(&format!("{folder}{name}")).unwrap_or_else(|| panic!("{folder} lacks {name}"))
        };
        let json = |name| serde_json::from_slice::<serde_json::Value>(file(name)).unwrap();
        assert!(file("summary.html").ends_with(b"</html>\n"));
        assert_eq!(json("record.json")["figures"]["amounts"]["market_risk"], json("result.json")["total"]);
        if json("record.json")["accepted"] == true {
            assert!(
                file("positions.csv").ends_with(b"\n")
                    && unzipped(file("results.xlsx")).len() > 5
                    && unzipped(file("inputs/workbook.xlsx")).len() > 5
            );
        }
    };
    folders.inspect(check).count()
}

#[test]
fn a_resubmission_becomes_current_and_the_earlier_one_can_be_made_again() {
    let scratch = Scratch::new();
    let first = scratch.run(&with_mortgages(600), &["--method", "2018"]).figure("/total");
    let second = scratch.run(&with_mortgages(700), &[]).figure("/total");
    assert_eq!(scratch.json(&format!("{CURRENT}/result.json"))["total"], second);
    assert!(scratch.read(&format!("{CURRENT}/summary.html")).contains(">Version 1<"));

    let earlier = "output/70001/versions/2014-12-31-v1";
    assert_eq!(scratch.files(earlier)["inputs/workbook.xlsx"], with_mortgages(600).bytes());
    let [workbook, parameters] =
        ["workbook.xlsx", "parameters.toml"].map(|name| format!("{earlier}/inputs/{name}"));
    assert_eq!(
        scratch
            .pelare2(["run", &workbook, "--rules", &parameters, "--out", "again", "--json"])
            .figure("/total"),
        first
    );
}

#[test]
fn the_same_input_is_filed_once_but_going_back_to_it_is_a_resubmission() {
    let scratch = Scratch::new();
    for (millions, versions) in [(600, 1), (600, 1), (700, 2), (600, 3)] {
        scratch.run(&with_mortgages(millions), &[]).succeeded();
        assert_eq!(assert_whole(&scratch), versions);
    }
    scratch.write("market.csv", scratch.read("market.csv").replace("2018-12-31", "2019-12-31"));
    scratch.run(&with_mortgages(600), &[]).succeeded();
    assert_eq!(assert_whole(&scratch), 3);
}

#[test]
fn a_report_that_a_power_cut_left_empty_or_with_zeros_is_made_again() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    let damages: [fn(&mut Vec<u8>); 3] = [Vec::clear, |bytes| bytes.fill(0), |bytes| bytes[100..200].fill(0)];
    for name in ["results.xlsx", "summary.html", "result.json", "positions.csv"] {
        for damage in damages {
            let path = format!("{CURRENT}/{name}");
            let mut bytes = fs::read(scratch.path(&path)).unwrap();
            damage(&mut bytes);
            scratch.write(&path, &bytes);
            scratch.run(&bank(), &[]).succeeded();
            assert!(fs::read(scratch.path(&path)).unwrap() != bytes, "{name}");
        }
    }
    assert_eq!(scratch.json(&format!("{CURRENT}/record.json"))["version"], 1);
    scratch.pelare2(["verify"]).succeeded();
}

/// A folder in its place refuses the rename, as Windows does for a file that is open.
#[test]
fn an_overview_that_cannot_be_replaced_is_only_a_warning() {
    let scratch = Scratch::new();
    scratch.write("output/overview.xlsx/open", "");
    let ran = scratch.run(&bank(), &[]).succeeded();
    assert!(ran.stderr.starts_with("Warning: overview.xlsx"), "{ran:?}");
    assert!(scratch.read("output/index.html").contains("70001/2014-12-31/summary.html"));
}

#[test]
fn a_version_that_has_lost_its_record_is_decided_from_the_journal() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    let assessed = scratch.run(&with_mortgages(700), &[]).figure("/total");
    fs::remove_file(scratch.path(&format!("{CURRENT}/record.json"))).unwrap();
    let decided = scratch.pelare2([
        "decide",
        "70001",
        "2014-12-31",
        "--reason",
        "r",
        "--effective",
        "2015-06-30",
        "--json",
    ]);
    assert_eq!(
        (decided.figure("/assessed/market_risk"), decided.findings("warning")),
        (assessed, vec!["record-differs".into()])
    );
}

#[test]
fn of_two_files_for_one_date_the_later_is_current_however_often_they_are_run() {
    let scratch = Scratch::new();
    scratch.write("a.xlsx", with_mortgages(700).bytes());
    scratch.write("b.xlsx", with_mortgages(600).bytes());
    fs::File::options()
        .write(true)
        .open(scratch.path("b.xlsx"))
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH + Duration::from_secs(1 << 30))
        .unwrap();
    for _ in 0..2 {
        assert!(scratch.pelare2(["run", "."]).succeeded().stdout.contains("superseded"));
        assert_eq!(assert_whole(&scratch), 2);
        assert_eq!(scratch.json(&format!("{CURRENT}/record.json"))["file"], "a.xlsx");
    }
}

#[test]
fn a_rejected_version_never_displaces_an_accepted_one() {
    let (scratch, bad) = (Scratch::new(), |words| bank().set("SEK!F6", words));
    scratch.run(&bad("first"), &[]);
    assert!(
        scratch.read(&format!("{CURRENT}/summary.html")).contains("cell F6")
            && scratch.read("output/index.html").contains(">Rejected</span>")
    );
    scratch.run(&bank(), &[]).succeeded();
    scratch.run(&bad("second"), &[]);
    assert_eq!(scratch.json(&format!("{CURRENT}/record.json"))["version"], 2);
    assert!(scratch.read("output/index.html").contains("70001/versions/2014-12-31-v3/summary.html"));
}

#[test]
fn the_summary_compares_with_the_previous_reporting_date() {
    let scratch = Scratch::new();
    let earlier = scratch.run(&bank(), &[]).figure("/total");
    let change = scratch.run(&with_mortgages(900).dated("2015-12-31"), &[]).figure("/total") - earlier;
    let page = scratch.read("output/70001/2015-12-31/summary.html");
    assert!(page.contains(">2014-12-31</th>") && page.contains(&format!(">{:.1}</td></tr>", change / 1e6)));
}

#[test]
fn institutions_do_not_share_a_folder_by_accident() {
    let (scratch, unnumbered) =
        (Scratch::new(), |name| bank().field("Institutnummer", "").field("Institut", name));
    for (path, name) in
        [("a.xlsx", "Bank A/B"), ("b.xlsx", "Bank A_B"), ("north/bank.xlsx", ""), ("south/bank.xlsx", "")]
    {
        scratch.write(path, unnumbered(name).bytes());
    }
    scratch.pelare2(["run", "."]).succeeded();
    assert_eq!(
        scratch.files("output").keys().filter(|name| name.ends_with("/2014-12-31/result.json")).count(),
        4
    );

    scratch.run(&bank(), &[]).succeeded();
    let other = scratch.run(&bank().field("Institut", "Annan Bank"), &[]);
    assert_eq!(other.findings("warning"), ["identity-changed Uppgifter!B1"]);
    assert!(!other.stdout.contains("Testbanken"));
}

#[test]
fn a_move_that_was_interrupted_is_finished_by_the_next_command() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    scratch.run(&with_mortgages(700), &[]).succeeded();
    fs::rename(scratch.path(CURRENT), scratch.path("output/70001/versions/2014-12-31-v2")).unwrap();
    scratch.write("output/.staging/70001/result.json", "half");
    scratch.run(&bank().field("Institutnummer", "70002"), &[]).succeeded();
    assert_eq!(scratch.json(&format!("{CURRENT}/record.json"))["version"], 2);
    assert!(!scratch.path("output/.staging").exists());
}

fn write_banks(scratch: &Scratch, folder: &str, millions: u32) {
    for number in 1..=6 {
        scratch.write(
            &format!("{folder}/{number}.xlsx"),
            with_mortgages(millions).field("Institutnummer", &number.to_string()).bytes(),
        );
    }
}

#[test]
fn after_a_kill_at_any_moment_every_result_is_whole_or_absent() {
    let scratch = Scratch::new();
    let run = || scratch.command(["run", "in", "--market", "market.csv"]);
    for round in 0..12 {
        write_banks(&scratch, "in", 600 + round);
        let mut process = run().stdout(Stdio::null()).spawn().unwrap();
        // Whatever the machine's speed, the kill comes a varying time after the writing has begun.
        while !scratch.path("output/.staging").exists() && process.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_millis(u64::from(round * round * 3)));
        process.kill().and_then(|()| process.wait()).unwrap();
        assert_whole(&scratch);
    }
    assert!(run().output().unwrap().status.success());
    let expected = assess(&with_mortgages(611)).figure("/total");
    assert!(
        (1..=6)
            .all(|number| scratch.json(&format!("output/{number}/2014-12-31/result.json"))["total"]
                == expected)
    );
}

#[test]
fn commands_at_once_lose_nothing() {
    let scratch = Scratch::new();
    let start = |folder: &str, millions| {
        write_banks(&scratch, folder, millions);
        scratch.command(["run", folder, "--market", "market.csv"]).stdout(Stdio::null()).spawn().unwrap()
    };
    for mut process in [start("a", 600), start("b", 700), start("c", 800)] {
        assert!(process.wait().unwrap().success());
    }
    assert_eq!(assert_whole(&scratch), 18);
    assert_eq!(scratch.read("output/index.html").matches("/summary.html").count(), 18);
}

/// A limit on file size makes a write fail half-way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_record_as_it_was() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    let before = scratch.files("output");
    scratch.write("bank.xlsx", with_mortgages(700).bytes());
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 20; exec \"$0\" run bank.xlsx",
        env!("CARGO_BIN_EXE_pelare2"),
    ]);
    crate::support::Ran::of(limited.current_dir(scratch.path(""))).failed_with("disk space");
    assert!(scratch.files("output") == before);
    scratch.pelare2(["run", "bank.xlsx"]).succeeded();
    assert_eq!(assert_whole(&scratch), 2);
}

#[test]
fn a_damaged_record_is_adopted_once_it_can_be_read_and_a_newer_format_is_left_alone() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    as_an_older_folder(&scratch);
    let record = scratch.read(&format!("{CURRENT}/record.json"));
    scratch.write(&format!("{CURRENT}/record.json"), "{");
    scratch.run(&bank().field("Institutnummer", "70002"), &[]).failed_with("record.json");
    scratch.run(&bank(), &[]).failed_with("record.json");
    scratch.write(&format!("{CURRENT}/record.json"), record);
    let decided = scratch.pelare2(["decide", "70001", "2014-12-31", "--reason", "r", "--json"]).succeeded();
    assert_eq!(decided.figure("/version"), 1.0);
    scratch.pelare2(["verify"]).succeeded();
    assert!(scratch.read("output/index.html").contains("70002/2014-12-31/summary.html"));
    scratch.write("output/pelare2.json", r#"{"format": 4}"#);
    scratch.run(&bank(), &[]).failed_with("newer pelare2");
}

#[test]
fn the_record_says_what_made_each_version() {
    let scratch = Scratch::new();
    let made_by = |options: &[&str]| {
        scratch.run(&bank(), options).succeeded();
        scratch.json(&format!("{CURRENT}/record.json"))["difference"]["ingredients"].to_string()
    };
    scratch.run(&with_mortgages(700), &[]).succeeded();
    assert_eq!(made_by(&[]), r#"["workbook"]"#);
    scratch.write("market.csv", scratch.read("market.csv").replace("2.0", "2.5"));
    assert_eq!(made_by(&[]), r#"["market_data"]"#);
    assert!(scratch.read("output/index.html").contains("Differs from version 2 in: market data"));
    scratch.write("rules.toml", "[mortgage_floor]\nfloor_percent = 30");
    assert_eq!(made_by(&["--rules", "rules.toml"]), r#"["parameters"]"#);
    scratch.write("labels.toml", "[rows]\nmortgages = [\"Huslån\"]");
    assert_eq!(
        made_by(&["--labels", "labels.toml", "--lang", "sv"]),
        r#"["parameters","labels","language"]"#
    );
}
