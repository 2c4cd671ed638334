//! `publish`.

use std::path::Path;

use anyhow::Result;

use super::arguments::Options;
use super::terminal::{self, finding_line, print, print_json, shown};
use crate::assessor::SettingsFile;
use crate::language::phrase::column;
use crate::language::{phrase, shortened};
use crate::methods::capital_stack::Capital;
use crate::model::Quarter;
use crate::register::Register;
use crate::report::{json, publication as report};
use crate::{read, rules};

pub(super) fn publish(quarter: Quarter, figures: &Path, options: &Options) -> Result<()> {
    let (settings, language) = (options.assessor()?, options.language());
    let (figures, _) = SettingsFile::parse("quarterly figures", figures, |bytes| {
        read::csv::quarterly_figures(bytes, &settings.labels)
    })?;
    let register = Register::open_existing(&options.out)?;
    let publication =
        rules::publication::publish(quarter, &figures, &register.decisions()?, &settings.rules())?;
    let folder = register.store_publication(&quarter.to_string(), &report::files(&publication)?)?;
    if options.json {
        return print_json(&json::publication(&publication, language));
    }
    let headings =
        [column::GROUP, phrase::publication::TOTAL_REQUIREMENT, phrase::publication::CET1_REQUIREMENT];
    let mut rows = vec![headings.map(|key| language.text(key).to_owned()).into()];
    rows.extend(publication.groups.iter().map(|group| {
        let [total, cet1] = [Capital::Total, Capital::Cet1]
            .map(|capital| language.percent(group.stack(capital).requirement().share_of_rea, 2));
        vec![shortened(&report::name_of(group, language), 40), total, cet1]
    }));
    print(&terminal::table(&rows, 1))?;
    publication.findings.sorted().iter().try_for_each(|finding| print(&finding_line(finding, language)))?;
    let page = folder.join(format!("{}.html", report::stem(&publication, language)));
    print(&format!("\n{}", language.fill(phrase::terminal::Open { path: &shown(&page) })))
}
