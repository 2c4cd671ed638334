//! The commands and their options.

use std::path::PathBuf;

use chrono::NaiveDate;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand};

use super::term_options::TermOptions;
use crate::language::{Language, printable};
use crate::model::{Addition, ChargeKey, Level, Method, Omitted, Quarter, Term};
use crate::read::{typed_date, typed_kronor};
use crate::workflow::Settings;
use crate::workflow::decide::Replacement;

/// Pillar 2 capital from the workbooks that Swedish banks fill in for Finansinspektionen
#[derive(Parser)]
#[command(
    name = "pelare2",
    version,
    after_help = "\
Examples:
  pelare2 desk                          work in a web browser
  pelare2 samples                       write invented banks to try it on
  pelare2 run sample_submissions        assess them, then open output/index.html
  pelare2 template                      write the blank workbook
  pelare2 check bank.xlsx --lang sv     find what is wrong before sending

Exit status: 0 all accepted, 1 a submission was rejected, 2 the command could not do its job."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check, file, decide and publish in a web browser
    #[command(after_help = "Example:\n  pelare2 desk --lang sv")]
    Desk {
        /// The port on 127.0.0.1 [default: any free one]
        #[arg(long)]
        port: Option<u16>,
        /// Only print the address
        #[arg(long)]
        no_browser: bool,
    },
    /// Assess workbooks and write their reports
    #[command(after_help = "\
Examples:
  pelare2 run submissions
  pelare2 run bank.xlsx --market market.csv --lang sv
  pelare2 run submissions --rules stress.toml --out what-if")]
    Run {
        /// Workbooks, and folders of workbooks with their subfolders
        #[arg(required = true)]
        paths: Vec<PathBuf>,
    },
    /// Validate workbooks and estimate their add-on, without filing them
    #[command(after_help = "\
Examples:
  pelare2 check bank.xlsx
  pelare2 check bank.xlsx --previous last-year.xlsx --market market.csv --report estimate --lang sv
  pelare2 check bank.xlsx --market market.csv --with new-swaps.csv")]
    Check(Check),
    /// Fill in the workbook from lists of contracts, or from an IRRBB return
    #[command(after_help = "\
Examples:
  pelare2 fill irrbb.zip --to bank.xlsx
  pelare2 fill loans.csv swaps.xlsx --date 2025-12-31 --to bank.xlsx --cover \"Institut=Exempelbanken AB\"")]
    Fill(Fill),
    /// Assess what is dropped into a folder and leave a receipt beside it, until stopped
    #[command(after_help = "Example:\n  pelare2 watch inbox --market market.csv --out output --lang sv")]
    Watch {
        /// A subfolder named after an institution number takes only that institution's workbooks
        inbox: PathBuf,
    },
    /// Propose, approve or make a decision on an institution's submission, or correct one
    #[command(after_help = "\
Examples:
  pelare2 decide 91001 2025-12-31 --effective 2026-09-30 --guidance 1 --leverage-guidance 0.5
  pelare2 decide 91003 2025-12-31 --propose --reply-by 2026-08-31 --guidance 1 --by \"First name\"
  pelare2 decide 91003 2025-12-31 --approve 1 --by \"Second name\"
  pelare2 decide 91002 2025-12-31 --add \"Option risk=150 mnkr\" --reason \"Prepayment options\"
  pelare2 decide 91002 2025-12-31 --replaces 1 --add \"Option risk=15 mnkr\" --reason \"Mistyped\"")]
    Decide(Box<Decide>),
    /// Enter FI's list of institutions, in place of the last one
    #[command(after_help = "Example:\n  pelare2 institutions sample_submissions/institutions.csv")]
    Institutions {
        /// As CSV or a workbook
        file: PathBuf,
        /// Who enters it [default: your login name]
        #[arg(long, value_name = "NAME")]
        by: Option<String>,
    },
    /// Show where each reporter's case stands
    #[command(after_help = "Examples:\n  pelare2 status\n  pelare2 status 2025-12-31 --json")]
    Status {
        /// The reporting date [default: the one that each reporter's review rests on]
        #[arg(value_name = "DATE", value_parser = typed_date)]
        reporting_date: Option<NaiveDate>,
        /// Only this case handler's cases
        #[arg(long, value_name = "NAME")]
        handler: Option<String>,
    },
    /// Write a note on a case, which no bank gets to see
    #[command(
        after_help = "Example:\n  pelare2 note 91001 2025-12-31 \"Asked about the EUR swaps\" --reviewed"
    )]
    Note(Note),
    /// Show what other rules, another method or other rates would do to all the banks
    #[command(
        after_help = "Example:\n  pelare2 impact 2025-12-31 --rules sample_submissions/basel-2024-shocks.toml --report impact"
    )]
    Impact {
        /// The reporting date
        #[arg(value_name = "DATE", value_parser = typed_date)]
        reporting_date: NaiveDate,
        /// Write a page and a workbook in this folder
        #[arg(long, value_name = "DIR")]
        report: Option<PathBuf>,
    },
    /// Write a quarter's public report on the largest groups
    #[command(after_help = "Example:\n  pelare2 publish 2026Q3 --figures sample_submissions/quarterly.csv")]
    Publish(Publish),
    /// Take back versions, a decision, a proposal or a published quarter; nothing is deleted
    #[command(after_help = "\
Examples:
  pelare2 withdraw 91001 2026-06-30 --reason \"Filed under the wrong number\"
  pelare2 withdraw 91001 2025-12-31 --version 3 --reason \"A draft\"
  pelare2 withdraw 91001 --decision 2 --reason \"Made for the wrong bank\"
  pelare2 withdraw --quarter 2027Q3 --reason \"The year was mistyped\"")]
    Withdraw(Withdraw),
    /// Check the journal and every file in the output folder
    #[command(after_help = "\
Examples:
  pelare2 verify
  pelare2 verify --repair
  pelare2 verify --adopt --reason \"The journal's backup is lost\"")]
    Verify {
        /// Write anew the files that the journal can give, and keep each odd one as NAME.odd
        #[arg(long)]
        repair: bool,
        /// If no backup helps: keep the sound entries, and enter what the folder has and they lack
        #[arg(long, requires = "reason")]
        adopt: bool,
        /// Why the folder is adopted
        #[arg(long, value_name = "TEXT", requires = "adopt")]
        reason: Option<String>,
    },
    /// Make or extend the market file from EIOPA's and the ECB's downloads
    #[command(
        after_help = "Example:\n  pelare2 market EIOPA_RFR_20251231.zip eurofxref-hist.zip --to market.csv"
    )]
    Market {
        /// EIOPA's monthly risk-free rates and the ECB's reference rates, zipped or not
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// The market file [default: that of --market, or market.csv]
        #[arg(long, value_name = "FILE.csv")]
        to: Option<PathBuf>,
        /// Replace rows that are there with other figures
        #[arg(long)]
        force: bool,
    },
    /// Work out the 2014 method's stress size from ten years of swap rates
    #[command(after_help = "Example:\n  pelare2 calibrate sample_submissions/history.csv --date 2014-04-30")]
    Calibrate {
        /// Five-year swap rates by date and currency
        #[arg(value_name = "HISTORY.csv")]
        history: PathBuf,
    },
    /// Print the parameters in force, with their sources
    #[command(after_help = "Example:\n  pelare2 rules --date 2014-12-31")]
    Rules,
    /// Write the blank workbook
    #[command(after_help = "Examples:\n  pelare2 template\n  pelare2 template blank.xlsx --lang en")]
    Template {
        /// Default: pelare2-mall.xlsx, or pelare2-template.xlsx in English
        file: Option<PathBuf>,
        /// Write the blank list of contracts instead
        #[arg(long)]
        contracts: bool,
        /// Replace a file that is there
        #[arg(long)]
        force: bool,
    },
    /// Write workbooks of invented banks, with market data and quarterly figures
    #[command(after_help = "Example:\n  pelare2 samples")]
    Samples {
        /// Where to put them
        #[arg(default_value = "sample_submissions")]
        folder: PathBuf,
        /// Replace files that are there
        #[arg(long)]
        force: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  pelare2 completions powershell >> $PROFILE
  pelare2 completions bash > ~/.local/share/bash-completion/completions/pelare2")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct Check {
    /// Workbooks, and folders of workbooks with their subfolders
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Also compare with this workbook, for the previous reporting date
    #[arg(long, value_name = "FILE")]
    pub previous: Option<PathBuf>,
    /// Also give the add-on with the contracts in these lists
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub with: Vec<PathBuf>,
    /// Write the reports in this folder
    #[arg(long, value_name = "DIR")]
    pub report: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Fill {
    /// Lists of contracts, as CSV or workbooks; or an IRRBB return, or a folder of returns
    #[arg(required = true, value_name = "FILE")]
    pub lists: Vec<PathBuf>,
    /// The workbook to write, or for a folder of returns a folder
    #[arg(long, value_name = "FILE.xlsx")]
    pub to: PathBuf,
    /// Carry over the cover and the other sheets from this workbook
    #[arg(long, value_name = "FILE.xlsx")]
    pub from: Option<PathBuf>,
    /// Set a field of the cover; may be repeated
    #[arg(long, value_name = "LABEL=VALUE", value_parser = cover_field)]
    pub cover: Vec<(String, String)>,
    /// Also write every flow, with its contract's Id
    #[arg(long, value_name = "FILE.csv")]
    pub flows: Option<PathBuf>,
    /// Replace files that are there, and keep the old workbook beside the new one
    #[arg(long)]
    pub force: bool,
}

#[derive(clap::Args)]
pub(super) struct Publish {
    /// Like 2026Q3
    pub quarter: Quarter,
    /// Each group's quarterly figures, as CSV or a workbook; not needed if the quarter's rows are kept
    #[arg(long, value_name = "FILE")]
    pub figures: Option<PathBuf>,
    /// Plain text of your own, to follow the report's opening sentences
    #[arg(long, value_name = "FILE")]
    pub comment: Option<PathBuf>,
    /// Give a quarter that is published again the groups' names as they are today
    #[arg(long)]
    pub rename: bool,
}

#[derive(Args)]
pub(super) struct Decide {
    /// The institution number
    pub number: String,
    /// The reporting date
    #[arg(value_name = "DATE", value_parser = typed_date)]
    pub reporting_date: NaiveDate,
    /// Needed when both the group and the solo bank have a submission for the date
    #[arg(long, ignore_case = true, value_parser = one_of([Level::Group, Level::Solo], Level::key))]
    pub level: Option<Level>,
    /// Correct this decision: it becomes void, and all that is not given is carried over
    #[arg(long, value_name = "NUMBER")]
    pub replaces: Option<u32>,
    /// The submission's version [default: the latest accepted, or that of the decision that is replaced]
    #[arg(long, value_name = "NUMBER")]
    pub version: Option<u32>,
    /// The day that the decision takes effect [default: today, or that of the decision that is replaced]
    #[arg(long, value_name = "DATE", value_parser = typed_date)]
    pub effective: Option<NaiveDate>,
    /// Add a risk, in kronor or with a unit such as mnkr; 0 removes it in a correction; may be repeated
    #[arg(long, value_name = "NAME=KRONOR", value_parser = addition)]
    pub add: Vec<Addition>,
    /// Replace a risk or a part, such as market_risk or gap; `assessed` takes a replacement back; may be repeated
    #[arg(long, value_name = "PART=KRONOR", value_parser = replacement)]
    pub set: Vec<(ChargeKey, Replacement)>,
    /// Decide on the figures without a relief; `none` ends that in a correction; may be repeated
    #[arg(long, value_name = "RELIEF", ignore_case = true, value_delimiter = ',', value_parser = one_of(RELIEFS, relief_key))]
    pub without: Vec<Option<Omitted>>,
    /// Needed with --add, --set, --without or --replaces, and when a risk is neither reported nor waived
    #[arg(long, value_name = "TEXT")]
    pub reason: Option<String>,
    #[command(flatten)]
    pub terms: TermOptions,
    /// Only propose it, for a second person to approve
    #[arg(long)]
    pub propose: bool,
    /// The last day for the firm's comments on the proposal
    #[arg(long, value_name = "DATE", value_parser = typed_date)]
    pub reply_by: Option<NaiveDate>,
    /// Make the decision that this proposal holds
    #[arg(long, value_name = "NUMBER", conflicts_with = "propose")]
    pub approve: Option<u32>,
    /// The case number, for the decision sheet
    #[arg(long, value_name = "TEXT")]
    pub reference: Option<String>,
    /// Who decides [default: your login name]
    #[arg(long, value_name = "NAME")]
    pub by: Option<String>,
}

#[derive(Args)]
pub(super) struct Note {
    /// The institution number, or the folder's name if it has none
    pub number: String,
    /// The reporting date
    #[arg(value_name = "DATE", value_parser = typed_date)]
    pub reporting_date: NaiveDate,
    /// What to note
    pub text: String,
    /// The warnings of the version that counts have been looked at
    #[arg(long)]
    pub reviewed: bool,
    /// Needed with --reviewed when both the group and the solo bank have an accepted version for the date
    #[arg(long, ignore_case = true, value_parser = one_of([Level::Group, Level::Solo], Level::key))]
    pub level: Option<Level>,
    /// Who writes it [default: your login name]
    #[arg(long, value_name = "NAME")]
    pub by: Option<String>,
}

#[derive(Args)]
#[command(group(ArgGroup::new("subject").required(true).args(["reporting_date", "decision", "proposal", "quarter"])))]
pub(super) struct Withdraw {
    /// The institution number, or the folder's name if it has none
    #[arg(required_unless_present = "quarter", conflicts_with = "quarter")]
    pub number: Option<String>,
    /// The reporting date, or `undated`; all its versions unless --version is given
    #[arg(value_name = "DATE", value_parser = date_or_undated)]
    pub reporting_date: Option<ReportingDate>,
    /// Only this version
    #[arg(long, value_name = "NUMBER", requires = "reporting_date", conflicts_with_all = ["decision", "proposal", "quarter"])]
    pub version: Option<u32>,
    /// Needed when both the group and the solo bank have an accepted version for the date
    #[arg(long, ignore_case = true, conflicts_with_all = ["decision", "proposal", "quarter"], value_parser = one_of([Level::Group, Level::Solo], Level::key))]
    pub level: Option<Level>,
    /// The institution's decision with this number
    #[arg(long, value_name = "NUMBER")]
    pub decision: Option<u32>,
    /// The institution's proposal with this number
    #[arg(long, value_name = "NUMBER")]
    pub proposal: Option<u32>,
    /// The publications of this quarter, like 2026Q3
    #[arg(long)]
    pub quarter: Option<Quarter>,
    /// Why; it is needed, and is kept with what is withdrawn
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    pub reason: String,
    /// Restore what the same command took back
    #[arg(long)]
    pub undo: bool,
    /// Who does it [default: your login name]
    #[arg(long, value_name = "NAME")]
    pub by: Option<String>,
}

/// A workbook that could not be read may have none.
#[derive(Clone, Copy)]
pub(super) struct ReportingDate(pub Option<NaiveDate>);

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Options {
    /// Swap rates and exchange rates [default: market.csv in the folder given, beside the file, or in the output folder]
    #[arg(long, global = true, value_name = "FILE.csv")]
    pub market: Option<PathBuf>,
    /// The output folder
    #[arg(long, global = true, value_name = "DIR", default_value = "output")]
    pub out: PathBuf,
    /// The market-risk method [default: by reporting date]
    #[arg(long, global = true, value_parser = one_of(Method::ALL, Method::year))]
    pub method: Option<Method>,
    /// The reporting date of workbooks that state none; the date for `fill`, `calibrate` and `rules`
    #[arg(long, global = true, value_parser = typed_date)]
    pub date: Option<NaiveDate>,
    /// Override parameters; `pelare2 rules` lists them
    #[arg(long, global = true, value_name = "FILE.toml")]
    pub rules: Option<PathBuf>,
    /// More names for sheets, fields and rows [default for `run` and `watch`: labels.toml in the output folder]
    #[arg(long, global = true, value_name = "FILE.toml")]
    pub labels: Option<PathBuf>,
    /// The language of reports [default: en] and of the blank workbook [default: sv]
    #[arg(long, global = true, value_parser = one_of(Language::ALL, Language::code))]
    pub lang: Option<Language>,
    /// Print only JSON on standard output, one line for each submission
    #[arg(long, global = true)]
    pub json: bool,
}

impl Options {
    pub fn language(&self) -> Language {
        self.lang.unwrap_or_default()
    }

    pub fn settings(&self) -> Settings {
        Settings {
            output: self.out.clone(),
            language: self.language(),
            market_file: self.market.clone(),
            rules_file: self.rules.clone(),
            labels_file: self.labels.clone(),
            method: self.method,
            default_date: self.date,
        }
    }
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    values: [T; N],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |typed: String| {
        values.into_iter().find(|value| name(*value).eq_ignore_ascii_case(&typed)).ok_or("no such value")
    };
    PossibleValuesParser::new(values.map(name)).try_map(find)
}

const RELIEFS: [Option<Omitted>; 4] =
    [Some(Omitted::DepositModel), Some(Omitted::Margins), Some(Omitted::Var), None];

fn relief_key(relief: Option<Omitted>) -> &'static str {
    relief.map_or("none", Omitted::key)
}

fn date_or_undated(typed: &str) -> Result<ReportingDate, String> {
    if typed.eq_ignore_ascii_case("undated") {
        return Ok(ReportingDate(None));
    }
    typed_date(typed).map(|date| ReportingDate(Some(date))).map_err(|error| error.to_string())
}

fn cover_field(typed: &str) -> Result<(String, String), String> {
    let (label, value) = typed.split_once('=').ok_or("write it like \"Storleksklass=Stor\"")?;
    Ok((label.to_owned(), value.trim().to_owned()))
}

fn name_and_amount(typed: &str) -> Result<(&str, &str), &'static str> {
    let parts = typed.rsplit_once('=').map(|(name, amount)| (name.trim(), amount.trim()));
    parts.filter(|(name, _)| !name.is_empty()).ok_or("write it like \"Option risk=150000000\"")
}

fn kronor(typed: &str) -> Result<f64, &'static str> {
    typed_kronor(typed).ok_or(
        "give the amount in whole kronor, like 150000000, or with its unit, like \"150 mnkr\", and not below zero. \
 A figure like 9,500 can be read in two ways, so write 9500 or 9.5",
    )
}

fn addition(typed: &str) -> Result<Addition, &'static str> {
    let (name, amount) = name_and_amount(typed)?;
    Ok(Addition { name: printable(name), amount: kronor(amount)? })
}

fn replacement(typed: &str) -> Result<(ChargeKey, Replacement), String> {
    let (name, amount) = name_and_amount(typed)?;
    let keys: Vec<&str> = ChargeKey::all().map(ChargeKey::as_str).collect();
    let key = ChargeKey::named(name).ok_or_else(|| format!("the part must be one of {}", keys.join(", ")))?;
    if amount.eq_ignore_ascii_case("assessed") {
        return Ok((key, Replacement::Assessed));
    }
    Ok((key, Replacement::Kronor(kronor(amount)?)))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_has_an_example() {
        let program = super::Arguments::command();
        program.clone().debug_assert();
        for command in program.get_subcommands() {
            let help = command.get_after_help().unwrap().to_string();
            assert!(help.contains(&format!("pelare2 {}", command.get_name())), "{help}");
        }
    }
}
