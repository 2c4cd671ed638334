//! `market`.

use std::path::PathBuf;

use anyhow::Result;

use super::arguments::Options;
use super::terminal::{print, print_json, shown, tell};
use crate::language::phrase;
use crate::register::scan::MARKET_FILE;
use crate::report::json;
use crate::workflow::market;
use crate::workflow::starters::Existing;

pub(super) fn market(
    files: &[PathBuf],
    to: Option<PathBuf>,
    existing: Existing,
    options: &Options,
) -> Result<()> {
    let language = options.language();
    let target = to.or(options.market.clone()).unwrap_or_else(|| MARKET_FILE.into());
    let extended = market::extend(files, &target, existing, &options.settings())?;
    let mut lines = extended.account(language);
    lines.extend((!extended.kept.is_empty()).then(|| language.text(phrase::downloads::USE_FORCE).to_owned()));
    let account = format!("{}: {}", shown(&target), lines.join(" "));
    if options.json {
        tell(&account);
        return print_json(&json::market_rows(&extended.rows));
    }
    print(&account)
}
