//! The command line: arguments, terminal output and exit status. No arithmetic.

mod arguments;
mod calibrate;
mod decide;
mod estimate;
mod fill;
mod market;
mod outcome;
mod progress;
mod publish;
mod review;
mod run;
mod term_options;
mod terminal;
mod verify;
mod watch;
mod withdraw;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::desk::Server;
use crate::language::{Language, phrase};
use crate::model::today;
use crate::report::{json, plain};
use crate::workflow;
use crate::workflow::starters::{self, Blank, Existing};
use arguments::{Arguments, Command, Options};
use outcome::{Outcome, explained};
use terminal::{complain, print, print_json, shown, tell};

/// The whole of the `pelare2` program. Not for use as a library.
pub fn main() -> ExitCode {
    // A panic in a reader is caught and becomes a finding; its backtrace would only alarm.
    std::panic::set_hook(Box::new(|panic| {
        // The reader reports those of calamine as a damaged file.
        if !panic.location().is_some_and(|location| location.file().contains("calamine")) {
            complain(&format!("internal fault: {panic}"));
        }
    }));
    start_threads();
    // No Windows shell expands `*.xlsx`.
    let Arguments { command, options } = Arguments::parse_from(wild::args_os());
    let outcome = match std::panic::catch_unwind(|| execute(command, &options)) {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(error)) => {
            complain(&explained(&error));
            Outcome::Failed
        }
        Err(_) => Outcome::Failed,
    };
    ExitCode::from(outcome as u8)
}

/// More than there are cores, since each submission spends much of its time waiting for the disk.
fn start_threads() {
    const FEWEST: usize = 8;
    const MOST: usize = 32;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    _ = rayon::ThreadPoolBuilder::new().num_threads((2 * cores).clamp(FEWEST, MOST)).build_global();
}

fn execute(command: Command, options: &Options) -> Result<Outcome> {
    match command {
        Command::Run { paths } => return run::run(&paths, options),
        Command::Check(arguments) => return run::check(arguments, options),
        Command::Decide(decision) => return decide::decide(*decision, options),
        Command::Withdraw(arguments) => return withdraw::withdraw(arguments, options),
        Command::Institutions { file, by } => return review::institutions(&file, by.as_deref(), options),
        Command::Note(arguments) => return review::note(arguments, options),
        Command::Status { reporting_date, handler } => {
            review::status(reporting_date, handler.as_deref(), options)?
        }
        Command::Impact { reporting_date, report } => {
            review::impact(reporting_date, report.as_deref(), options)?
        }
        Command::Verify { repair, reason, .. } => {
            return verify::verify(
                &workflow::verify::Request { is_repair: repair, adoption: reason },
                options,
            );
        }
        Command::Fill(arguments) => return fill::fill(existing(arguments.force), arguments, options),
        Command::Desk { port, no_browser } => desk(port, no_browser, options)?,
        Command::Watch { inbox } => watch::watch(&inbox, options)?,
        Command::Publish(arguments) => publish::publish(arguments, options)?,
        Command::Market { files, to, force } => market::market(&files, to, existing(force), options)?,
        Command::Calibrate { history } => calibrate::calibrate(&history, options)?,
        Command::Template { file, contracts, force } => {
            let path = starters::write_template(
                if contracts { Blank::ContractList } else { Blank::Workbook },
                file.as_deref(),
                options.lang.unwrap_or(Language::Swedish),
                existing(force),
            )?;
            tell(&options.language().fill(phrase::terminal::Wrote { path: &shown(&path) }));
        }
        Command::Samples { folder, force } => {
            starters::write_samples(&folder, existing(force))?;
            tell(&format!("Wrote {0}. The banks are invented. Try: pelare2 run {0}", shown(&folder)));
        }
        Command::Rules => rules(options)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "pelare2", &mut script);
            print(String::from_utf8_lossy(&script).trim_end())?;
        }
    }
    Ok(Outcome::Done)
}

fn desk(port: Option<u16>, no_browser: bool, options: &Options) -> Result<()> {
    options.settings().check()?;
    let server = Server::bind(port.unwrap_or(0))?;
    print(&server.address())?;
    tell(options.language().text(phrase::desk::RUNNING));
    Server::left_unfiled(&options.settings()).iter().for_each(|sentence| tell(sentence));
    if !no_browser && let Err(error) = open::that_detached(server.address()) {
        complain(&format!("cannot open a browser: {error}. Open the address in one yourself"));
    }
    server.serve(options.settings())
}

fn existing(force: bool) -> Existing {
    if force { Existing::Replace } else { Existing::Keep }
}

fn rules(options: &Options) -> Result<()> {
    let date = options.date.unwrap_or_else(today);
    let parameters = options.settings().assessor()?.parameters().in_force(date);
    if options.json {
        return print_json(&json::parameters(&parameters));
    }
    print(&format!(
        "# The parameters in force on {date}. Copy a line, under its table, into a file for --rules to change it.\n\
         # A source like 14-14414 is the dnr of one of FI's memos. [ours] marks our reading where the source is\n\
         # silent or loose, and [unconfirmed] what has not been checked against the original.\n{}",
        plain::rules_file(&parameters).trim_end()
    ))
}
