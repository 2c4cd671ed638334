//! Runs the commands that the manual shows, and follows its links.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::downloads::{ECB, of_2022};
use crate::support::{Ran, Scratch, in_project, sample, tool, zipped};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(in_project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([in_project("README.md")]);
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Each fenced block's language and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A folder with the files that the examples name.
fn readers_folder(page: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, content) in scratch.files(&sample("")) {
        scratch.write(&format!("sample_submissions/{name}"), &content);
        let copies: &[&str] = match name.as_str() {
            "market.csv" => &["market.csv"],
            "history.csv" => &["history.csv"],
            "quarterly.csv" => &["quarterly.csv"],
            "91001-exempelbanken-2024.xlsx" => &["last-year.xlsx"],
            "91001-exempelbanken-2025.xlsx" => &["bank.xlsx", "submissions/1.xlsx", "inbox/91001/bank.xlsx"],
            "91008-latsaskredit-2025.xlsx" => &["submissions/2.xlsx"],
            "91007-ovningsbanken-irrbb-2025.zip" => &["irrbb.zip"],
            _ => &[],
        };
        copies.iter().for_each(|copy| scratch.write(copy, &content));
    }
    for (name, content) in
        scratch.files(in_project("tests/stored/0.2/output/91009/2025-12-31").to_str().unwrap())
    {
        scratch.write(&name, content);
    }
    scratch.write("EIOPA_RFR_20221231.zip", zipped([("Term_Structures.xlsx", of_2022().bytes())]));
    scratch.write("eurofxref-hist.zip", zipped([("eurofxref-hist.csv", ECB.into())]));
    for (kind, list) in blocks(page) {
        kind.strip_prefix("csv ").into_iter().for_each(|name| scratch.write(name, list));
    }
    // A file's first line is a comment with its name.
    for (_, file) in blocks(page).filter(|(language, _)| *language == "toml") {
        scratch.write(file.lines().next().unwrap().strip_prefix("# ").unwrap(), file);
    }
    scratch
}

/// `desk` and `watch` run until they are stopped, so it is enough that they start.
fn assert_starts(scratch: &Scratch, line: &str) {
    let arguments = line.split_whitespace().skip(1).chain(line.contains("desk").then_some("--no-browser"));
    let mut process =
        scratch.command(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let first = BufReader::new(process.stdout.take().unwrap()).lines().next();
    _ = process.kill();
    _ = process.wait();
    assert!(first.is_some(), "{line}");
}

/// A command after `$`, and how each line that it prints begins.
fn assert_prints(scratch: &Scratch, session: &str) {
    let (command, shown) = session.split_once('\n').unwrap();
    let printed = scratch.pelare2(command.split(' ').skip(2)).stdout;
    for line in shown.lines().map(|line| line.trim_start().trim_end_matches([' ', '…'])) {
        assert!(printed.lines().any(|printed| printed.trim_start().starts_with(line)), "{line}\n{printed}");
    }
}

fn run_script(bash: &Path, scratch: &Scratch, script: &str) {
    let program = Path::new(env!("CARGO_BIN_EXE_pelare2")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([program].into_iter().chain(std::env::split_paths(&others))).unwrap();
    let ran = Ran::of(
        Command::new(bash).args(["-e", "-c", script]).env("PATH", path).current_dir(scratch.path("")),
    );
    assert_eq!(ran.status, Some(0), "{script}\n{ran:?}");
}

#[test]
fn each_pages_commands_work_in_the_order_shown() {
    let Some(bash) = tool(&["bash"], "the manual's commands") else { return };
    let mut count = 0;
    for (path, page) in pages() {
        let scratch = readers_folder(&page);
        if path.ends_with("publishers.md") {
            // The publisher begins where the case handlers end.
            run_script(
                &bash,
                &scratch,
                blocks(&page).find(|(_, script)| script.contains("decide")).unwrap().1,
            );
        }
        for (kind, script) in blocks(&page).filter(|(kind, _)| ["sh", "console"].contains(kind)) {
            if kind == "console" {
                assert_prints(&scratch, script);
                continue;
            }
            // The README's other command is the one that runs this test.
            let script = script.replace("cargo run --release --", "pelare2").replace("cargo test\n", "");
            if script.starts_with("pelare2 desk") || script.starts_with("pelare2 watch") {
                assert_starts(&scratch, &script);
            } else {
                run_script(&bash, &scratch, &script);
            }
            count += 1;
        }
        let is_unmarked = |(language, text): (&str, &str)| language.is_empty() && text.contains("pelare2 ");
        assert!(!blocks(&page).any(is_unmarked), "{path:?} has a command that is not marked `sh`");
    }
    assert!(count > 10);
}

#[test]
fn every_option_that_the_manual_names_exists_and_every_one_is_named() {
    let options = |text: &str| -> Vec<String> {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        words
            .filter(|word| word.starts_with("--") && word[2..].starts_with(char::is_alphabetic))
            .map(str::to_owned)
            .collect()
    };
    let scratch = Scratch::new();
    let overview = scratch.pelare2(["--help"]).stdout;
    let listed = overview.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let known: Vec<String> =
        commands.flat_map(|name| options(&scratch.pelare2([name, "--help"]).succeeded().stdout)).collect();

    let reference = options(&std::fs::read_to_string(in_project("docs/commands.md")).unwrap());
    assert_eq!(known.iter().find(|option| !reference.contains(option)), None);
    for (path, page) in pages() {
        let ours = page.lines().filter(|line| !line.contains("cargo ") && !line.contains("systemctl "));
        assert_eq!(ours.flat_map(options).find(|option| !known.contains(option)), None, "{path:?}");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading.chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
    };
    for (path, page) in pages() {
        let links = page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let content = std::fs::read_to_string(&target).unwrap_or_default();
            let has_heading = content.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            assert!(target.exists() && (heading.is_empty() || has_heading), "{path:?}: {link}");
        }
    }
}
