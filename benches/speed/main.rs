//! `cargo bench`: makes its own inputs, and measures the real program beside its yardsticks.

mod inputs;
mod measure;
mod report;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use calamine::Xlsx;

use inputs::Flows;
use measure::{Measurement, measure, median};

const ROUNDS: u32 = 3;
const MARKET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample_submissions/market.csv");
const QUANTLIB: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tools/quantlib_coupons.py");
const PANDAS: &str = "import sys, pandas; pandas.read_excel(sys.argv[1], sheet_name=None, engine='calamine')";

const CALAMINE: &str = "import glob, sys, python_calamine
for path in glob.glob(sys.argv[1] + '/*.xlsx'):
    book = python_calamine.CalamineWorkbook.from_path(path)
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]";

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

fn fill(list: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pelare2"));
    command
        .arg("fill")
        .arg(list)
        .args(["--date", "2025-12-31", "--force", "--to"])
        .arg(list.with_extension("xlsx"));
    command
}

fn python(script: &[&str], input: &Path) -> Command {
    let mut command = Command::new(std::env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned()));
    command.args(script).arg(input);
    command
}

fn folder_of(folder: PathBuf, count: u32, make: fn(&Path, u32) -> Result<()>) -> Result<PathBuf> {
    fs::create_dir(&folder)?;
    (1..=count).try_for_each(|number| make(&folder.join(format!("{number}.xlsx")), number))?;
    Ok(folder)
}

fn compare(scratch: &Path) -> Result<()> {
    eprintln!("Making the inputs");
    let file = |name: &str| scratch.join(format!("{name}.xlsx"));
    inputs::detailed(&file("million"), 1_000_000, Flows::Daily)?;
    inputs::detailed(&file("tenth"), 100_000, Flows::Daily)?;
    inputs::detailed(&file("distinct"), 1_000_000, Flows::AtDistinctTimes)?;
    inputs::detailed(&file("remarked"), 1_000_000, Flows::Remarked)?;
    inputs::names(&file("names"), 500_000)?;
    inputs::names(&file("fewer names"), 50_000)?;
    let loans = |count: u32| {
        let list = scratch.join(format!("loans-{count}.csv"));
        inputs::loans(&list, count).map(|()| list)
    };
    let borrowers = scratch.join("borrowers.csv");
    inputs::loans_with_counterparties(&borrowers, 1_000_000)?;
    let (output, full) = (scratch.join("output"), scratch.join("full"));
    measure(&run(&folder_of(scratch.join("earlier"), 1500, inputs::plain)?, &full))?;

    let streaming = |name: &str| -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--stream").arg(file(name));
        Ok(command)
    };
    let run_150 =
        |name: &str, make| folder_of(scratch.join(name), 150, make).map(|input| run(&input, &output));
    let work = [
        ("calamine streams 1,000,000 rows", streaming("million")?),
        ("pandas loads 1,000,000 rows", python(&["-c", PANDAS], &file("million"))),
        ("run, 1,000,000 rows", run(&file("million"), &output)),
        ("run, 100,000 rows", run(&file("tenth"), &output)),
        ("calamine streams 1,000,000 distinct times", streaming("distinct")?),
        ("run, 1,000,000 distinct times", run(&file("distinct"), &output)),
        ("calamine streams 1,000,000 rows with a text", streaming("remarked")?),
        ("run, 1,000,000 rows with a text", run(&file("remarked"), &output)),
        ("run, 500,000 counterparties", run(&file("names"), &output)),
        ("run, 50,000 counterparties", run(&file("fewer names"), &output)),
        ("run, 150 plain workbooks", run_150("plain", inputs::plain)?),
        ("run, 150 medium banks", run_150("medium", inputs::medium)?),
        ("python-calamine loads 150 medium banks", python(&["-c", CALAMINE], &scratch.join("medium"))),
        ("run, 150 large banks", run_150("large", inputs::large)?),
        ("python-calamine loads 150 large banks", python(&["-c", CALAMINE], &scratch.join("large"))),
        ("run, 1 submission into 1,500", run(&file("new"), &full)),
        ("fill, 100,000 loans", fill(&loans(100_000)?)),
        ("fill, 1,000,000 loans", fill(&loans(1_000_000)?)),
        ("fill, 1,000,000 loans with counterparties", fill(&borrowers)),
        ("fill, 5,000,000 loans", fill(&loans(5_000_000)?)),
        ("QuantLib, 10,000 loans", python(&[QUANTLIB], &loans(10_000)?)),
    ];
    // Taking turns spreads the machine's noise over all of them.
    let mut runs: HashMap<&str, Vec<Measurement>> = HashMap::new();
    for round in 1..=ROUNDS {
        eprintln!("Round {round} of {ROUNDS}");
        inputs::plain(&file("new"), 10_000 + round)?;
        for (name, command) in &work {
            // Removing it would keep the file system busy during the next measurement.
            _ = fs::rename(&output, scratch.join(format!("before {name}, round {round}")));
            match measure(command) {
                Ok(measured) => runs.entry(name).or_default().push(measured),
                Err(_) if command.get_program() == python(&[], scratch).get_program() => {
                    eprintln!("Skipped {name}: set PYTHON to one with pandas, python-calamine and QuantLib")
                }
                Err(error) => return Err(error),
            }
        }
    }
    let medians = work.iter().filter_map(|(name, _)| Some((*name, median(runs.get(name)?))));
    report::print(&medians.collect::<Vec<_>>());
    Ok(())
}
