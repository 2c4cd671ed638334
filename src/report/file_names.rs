//! The files of one submission's report.

pub(crate) const SUMMARY: &str = "summary.html";
pub(crate) const RESULT: &str = "result.json";
pub(crate) const WORKBOOK: &str = "results.xlsx";
pub(crate) const POSITIONS: &str = "positions.csv";
