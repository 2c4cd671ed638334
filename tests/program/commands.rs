//! The command line: exit status, what is printed, and which files are taken.

use std::process::Stdio;

use crate::support::{Scratch, bank, in_project, sample};

#[test]
fn the_samples_are_written_out_and_run_with_believable_add_ons() {
    let scratch = Scratch::new();
    scratch.pelare2(["samples"]).succeeded();
    let ran = scratch.pelare2(["run", "sample_submissions", "--json"]).succeeded();
    assert!(ran.stdout.lines().count() >= 12, "{ran:?}");
    for (name, record) in
        scratch.files("output").into_iter().filter(|(name, _)| name.ends_with("record.json"))
    {
        let figures = &serde_json::from_slice::<serde_json::Value>(&record).unwrap()["figures"];
        let total: f64 =
            figures["amounts"].as_object().unwrap().values().filter_map(|amount| amount.as_f64()).sum();
        let share = figures["risk_exposure_amount"].as_f64().map(|rea| total / rea);
        assert!(share.is_none_or(|share| (0.002..0.021).contains(&share)), "{name}: {share:?}");
    }
}

#[test]
fn check_needs_no_market_data_writes_nothing_and_ends_with_its_verdict() {
    let scratch = Scratch::new();
    scratch.write("in/good.xlsx", bank().bytes());
    let good = scratch.pelare2(["check", "in"]).succeeded();
    assert!(
        good.stdout.contains("market-not-checked")
            && good.stdout.lines().last().unwrap().starts_with("ACCEPTED")
    );
    scratch.write("in/bad.xlsx", bank().set("SEK!F6", "fel").bytes());
    let bad = scratch.pelare2(["check", "in", "--lang", "sv"]);
    assert_eq!(bad.status, Some(1));
    assert!(
        bad.stdout.contains("bad.xlsx\n  Fel  Blad SEK, cell F6")
            && bad.stdout.lines().last().unwrap().starts_with("UNDERKÄND")
    );
    assert_eq!(scratch.files("").len(), 3);
    scratch.pelare2(["run", "in/good.xlsx"]).failed_with("--market");
}

#[test]
fn a_folder_is_searched_and_whatever_else_it_holds_is_skipped_or_named() {
    let scratch = Scratch::new();
    for name in
        ["~$bank.xlsx", ".~lock.bank.xlsx#", ".hidden/bank.xlsx", "bank.xlsx.receipt.html", "letter.pdf"]
    {
        scratch.write(name, "x");
    }
    scratch.write("2014/results.XLSX", bank().bytes());
    for _ in 0..2 {
        let ran = scratch.pelare2(["run", ".", "--json"]).succeeded();
        assert_eq!((ran.stdout.lines().count(), ran.stderr.lines().count()), (1, 1), "{ran:?}");
        assert!(ran.stderr.contains("letter.pdf"));
    }
}

#[test]
fn one_bad_path_or_file_does_not_stop_the_others() {
    let scratch = Scratch::new();
    scratch.write("good.xlsx", bank().bytes());
    scratch.write("bad.xlsx", "x");
    assert_eq!(scratch.pelare2(["run", "bad.xlsx", "good.xlsx"]).status, Some(1));
    let ran = scratch.pelare2(["run", "missing.xlsx", "good.xlsx"]);
    ran.failed_with("missing.xlsx");
    assert!(ran.stdout.contains("Testbanken AB") && ran.stdout.contains("summary.html"));
    scratch.pelare2(["run", "good.xlsx", "--out", "good.xlsx/output"]).failed_with("cannot write");
    scratch.pelare2(["run", "good.xlsx", "--method", "2019"]).failed_with("2014, 2018, 2020, 2024");
}

#[test]
fn the_printed_rules_are_a_rules_file_that_changes_nothing() {
    let scratch = Scratch::new();
    let printed = scratch.pelare2(["rules", "--date", "2014-12-31"]).succeeded().stdout;
    assert!(
        printed.lines().any(
            |line| line.starts_with("stress_bp = 160") && line.ends_with("14-14414 §3.5.6 [unconfirmed]")
        )
    );
    scratch.write("rules.toml", printed);
    assert_eq!(
        scratch.run(&bank(), &["--rules", "rules.toml"]).figure("/total"),
        scratch.run(&bank(), &[]).figure("/total")
    );
    scratch.write("rules.toml", "stress_bp = 200");
    scratch.run(&bank(), &["--rules", "rules.toml"]).failed_with("stress_bp is no parameter");
}

#[test]
fn the_shipped_blank_workbooks_are_what_template_writes() {
    for (language, name) in [("sv", "pelare2-avtal.xlsx"), ("en", "pelare2-contracts.xlsx")] {
        let (scratch, parts) = (Scratch::new(), crate::support::unzipped);
        scratch.pelare2(["template", "--contracts", "--lang", language]).succeeded();
        assert!(
            parts(&scratch.files("")[name])
                == parts(&std::fs::read(in_project("templates").join(name)).unwrap())
        );
        let filled = scratch.pelare2(["fill", name, "--date", "2021-12-31", "--to", "bank.xlsx", "--json"]);
        assert_eq!(filled.findings("error"), [format!("no-contracts {name}")]);
        assert_eq!(filled.findings("warning"), [""; 0]);
    }
    for (options, name) in [(&[][..], "pelare2-mall.xlsx"), (&["--lang", "en"], "pelare2-template.xlsx")] {
        let scratch = Scratch::new();
        scratch.pelare2(["template"].iter().chain(options)).succeeded();
        let shipped = std::fs::read(in_project("templates").join(name)).unwrap();
        let parts = crate::support::unzipped;
        assert!(
            parts(&scratch.files("")[name]) == parts(&shipped),
            "run `pelare2 template templates --force` in both languages"
        );
        let blank = scratch.pelare2(["check", name, "--json", "--date", "2014-12-31"]);
        assert_eq!(
            (blank.findings("error"), blank.findings("warning")),
            (vec!["no-amounts".to_owned()], vec![])
        );
    }
}

#[test]
fn template_does_not_overwrite_a_filled_workbook() {
    let scratch = Scratch::new();
    scratch.write("mine.xlsx", bank().bytes());
    scratch.pelare2(["template", "mine.xlsx"]).failed_with("--force");
    assert_eq!(scratch.files("")["mine.xlsx"], bank().bytes());
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "powershell", "zsh"] {
        assert!(Scratch::new().pelare2(["completions", shell]).succeeded().stdout.contains("calibrate"));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.command(["check", &sample("91012-dockbanken-2014.xlsx")]);
    assert!(command.stdout(writer).stderr(Stdio::null()).status().unwrap().success());
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_and_never_hides_a_list() {
    let scratch = Scratch::new();
    let link = |target: &str, name| std::os::unix::fs::symlink(target, scratch.path(name)).unwrap();
    link("blank.xlsx", "link.xlsx");
    scratch.pelare2(["template", "link.xlsx"]).succeeded();
    assert!(scratch.path("link.xlsx").is_symlink() && scratch.path("blank.xlsx").is_file());

    let list = std::fs::read(crate::support::sample("91009-skissbanken-avtal-2025.csv")).unwrap();
    scratch.write("list.csv", &list);
    link("list.csv", "alias.csv");
    std::fs::hard_link(scratch.path("list.csv"), scratch.path("twin.csv")).unwrap();
    let fill = ["fill", "--date", "2025-12-31", "--to", "bank.xlsx", "--force", "list.csv"];
    for more in [&["alias.csv"][..], &["twin.csv"], &["--flows", "alias.csv"]] {
        scratch.pelare2(fill.iter().chain(more)).failed_with("given twice");
    }
    assert_eq!(std::fs::read(scratch.path("list.csv")).unwrap(), list);
}
