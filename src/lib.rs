//! Reads the workbooks that Swedish banks fill in for Finansinspektionen (FI), applies FI's Pillar 2
//! methods, and writes a results workbook and an HTML summary.
//!
//! An [`Assessor`] holds the market data and the settings. It turns a file into an [`Assessment`],
//! which has the findings, the figures and the reports.
//!
//! ```
//! use pelare2::{Assessor, Language};
//!
//! # fn main() -> anyhow::Result<()> {
//! let assessor = Assessor::new().with_market("sample_submissions/market.csv")?;
//! let assessment = assessor.assess("sample_submissions/91001-exempelbanken-2025.xlsx");
//!
//! for finding in assessment.findings() {
//!     println!("{:?} {}: {}", finding.severity(), finding.code(), finding.message(Language::English));
//! }
//! assert!(assessment.is_accepted());
//! assert_eq!(assessment.institution_number(), Some("91001"));
//! assert!(assessment.total().is_some_and(|kronor| kronor > 0.0));
//!
//! let folder = tempfile::tempdir()?;
//! assessment.write_reports(folder.path(), Language::Swedish)?;
//! assert!(folder.path().join("summary.html").exists());
//! # Ok(())
//! # }
//! ```

mod assessment;
mod assessor;
mod cli;
mod desk;
mod digest;
mod disk;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod journal;
mod language;
mod methods;
mod model;
mod parameters;
mod read;
mod register;
mod report;
mod rules;
mod settings_file;
mod workflow;

pub use assessment::Assessment;
pub use assessor::Assessor;
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use language::Language;
pub use model::{Finding, Method, Severity};

/// The version of the JSON results, and of each record and decision. The output folder has its own.
const FORMAT: u32 = 1;

const PROGRAM: &str = concat!("pelare2 ", env!("CARGO_PKG_VERSION"));

/// The same property-test cases on every run.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(14_414);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
