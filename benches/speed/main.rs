//! `cargo bench`: makes its own inputs, and measures the real program beside its yardsticks.

mod inputs;
mod measure;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use calamine::Xlsx;

use measure::{Measurement, measure, median};

const ROUNDS: u32 = 5;
const MARKET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample_submissions/market.csv");
const PANDAS: &str = "import sys, pandas; pandas.read_excel(sys.argv[1], sheet_name=None, engine='calamine')";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [mode, path] if mode == "--stream" => stream(path),
        // `cargo test --all-targets` runs this too, without --bench.
        _ if !arguments.iter().any(|argument| argument == "--bench") => Ok(()),
        _ => compare(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?.path()),
    }
}

/// The yardstick: every cell of the big sheet, and nothing done with it.
fn stream(path: &str) -> Result<()> {
    let mut workbook: Xlsx<_> = calamine::open_workbook(path)?;
    let mut cells = workbook.worksheet_cells_reader(inputs::DETAILED_SHEET)?;
    while let Some(cell) = cells.next_cell()? {
        std::hint::black_box(cell);
    }
    Ok(())
}

fn run(input: &Path, output: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pelare2"));
    command.arg("run").arg(input).args(["--market", MARKET, "--out"]).arg(output);
    command
}

fn ordinary_folder(folder: PathBuf, count: u32) -> Result<PathBuf> {
    fs::create_dir(&folder)?;
    (1..=count).try_for_each(|number| inputs::ordinary(&folder.join(format!("{number}.xlsx")), number))?;
    Ok(folder)
}

fn compare(scratch: &Path) -> Result<()> {
    eprintln!("Making the inputs");
    let file = |name: &str| scratch.join(format!("{name}.xlsx"));
    inputs::detailed(&file("million"), 1_000_000, false)?;
    inputs::detailed(&file("tenth"), 100_000, false)?;
    inputs::detailed(&file("distinct"), 1_000_000, true)?;
    inputs::names(&file("names"), 500_000)?;
    inputs::names(&file("fewer names"), 50_000)?;
    let (sweden, output, full) =
        (ordinary_folder(scratch.join("sweden"), 150)?, scratch.join("output"), scratch.join("full"));
    measure(&run(&ordinary_folder(scratch.join("earlier"), 1500)?, &full))?;

    let streaming = |name: &str| -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--stream").arg(file(name));
        Ok(command)
    };
    let mut pandas = Command::new(std::env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned()));
    pandas.args(["-c", PANDAS]).arg(file("million"));
    let work = [
        ("calamine streams 1,000,000 rows", streaming("million")?),
        ("pandas loads 1,000,000 rows", pandas),
        ("run, 1,000,000 rows", run(&file("million"), &output)),
        ("run, 100,000 rows", run(&file("tenth"), &output)),
        ("calamine streams 1,000,000 distinct times", streaming("distinct")?),
        ("run, 1,000,000 distinct times", run(&file("distinct"), &output)),
        ("run, 500,000 counterparties", run(&file("names"), &output)),
        ("run, 50,000 counterparties", run(&file("fewer names"), &output)),
        ("run, 150 submissions", run(&sweden, &output)),
        ("run, 1 submission into 1,500", run(&file("new"), &full)),
    ];
    // Taking turns spreads the machine's noise over all of them.
    let mut runs: HashMap<&str, Vec<Measurement>> = HashMap::new();
    for round in 1..=ROUNDS {
        eprintln!("Round {round} of {ROUNDS}");
        inputs::ordinary(&file("new"), 10_000 + round)?;
        for (name, command) in &work {
            _ = fs::remove_dir_all(&output);
            match measure(command) {
                Ok(measured) => runs.entry(name).or_default().push(measured),
                Err(_) if name.starts_with("pandas") => {
                    eprintln!("Skipped pandas: set PYTHON to one with pandas and python-calamine")
                }
                Err(error) => return Err(error),
            }
        }
    }
    report(work.map(|(name, _)| (name, median(runs.get(name).map_or(&[], Vec::as_slice)))));
    Ok(())
}

fn report(results: [(&str, Measurement); 10]) {
    println!("\n| Work | Seconds | Peak MB |\n|---|--:|--:|");
    for (name, Measurement { seconds, megabytes }) in results {
        println!("| {name} | {seconds:.2} | {megabytes:.0} |");
    }
    let [calamine, pandas, million, tenth, distinct_calamine, distinct, names, fewer_names, sweden, one_more] =
        results.map(|(_, measured)| measured);
    let targets = [
        ("1,000,000 rows, times calamine's read", million.seconds / calamine.seconds, 2.0),
        ("The same with distinct times", distinct.seconds / distinct_calamine.seconds, 2.0),
        ("1,000,000 rows, times pandas' load", million.seconds / pandas.seconds, 1.0),
        ("1,000,000 rows, peak MB", million.megabytes.max(distinct.megabytes), 400.0),
        ("Ten times the rows, times the time", million.seconds / tenth.seconds, 11.0),
        ("Ten times the rows, times the memory", million.megabytes / tenth.megabytes, 11.0),
        ("Ten times the counterparties, times the time", names.seconds / fewer_names.seconds, 11.0),
        ("150 submissions, seconds", sweden.seconds, 3.0),
        ("1 submission into 1,500, seconds", one_more.seconds, 1.0),
    ];
    println!("\n| Target | Measured | At most | |\n|---|--:|--:|---|");
    for (name, measured, most) in targets {
        let verdict = if measured.is_nan() {
            "not measured"
        } else if measured <= most {
            "met"
        } else {
            "MISSED"
        };
        println!("| {name} | {measured:.2} | {most} | {verdict} |");
    }
}
