//! `publish`.

use anyhow::Result;

use super::arguments::{Options, Publish};
use super::progress::Progress;
use super::terminal::{self, finding_line, print, print_json, shown, tell};
use crate::language::phrase::column;
use crate::language::{phrase, shortened};
use crate::report::{acts, json, publication as report};
use crate::workflow;
use crate::workflow::publish::Request;

pub(super) fn publish(arguments: Publish, options: &Options) -> Result<()> {
    let (language, Publish { quarter, figures, comment, rename }) = (options.language(), arguments);
    let request = Request { figures, comment, is_renamed: rename, ..Request::new(quarter) };
    let workflow::publish::Published { publication, stored, head } =
        workflow::publish::publish(&request, None, &options.settings(), &Progress::without_bar(language))?;
    if let Some(error) = &stored.unfinished {
        tell(&language.fill(phrase::terminal::UnfinishedPublication { error: &error.to_string() }));
    }
    if let Some(earlier) = &stored.earlier {
        tell(&language.fill(phrase::terminal::EarlierPublication { path: &shown(earlier) }));
    }
    if options.json {
        return print_json(&json::entered(json::publication(&publication, language), &head));
    }
    let requirements = publication.capitals().iter().map(|capital| capital.requirement_name());
    let mut rows = vec![
        [column::GROUP].into_iter().chain(requirements).map(|key| language.text(key).to_owned()).collect(),
    ];
    rows.extend(publication.groups.iter().map(|group| {
        let stacks = publication.capitals().iter().filter_map(|capital| group.stack(*capital));
        let shares = stacks.map(|stack| language.percent(stack.requirement().share, 2));
        [shortened(&report::name_of(group, language), 40)].into_iter().chain(shares).collect()
    }));
    print(&terminal::table(&rows, 1))?;
    publication.findings.sorted().iter().try_for_each(|finding| print(&finding_line(finding, language)))?;
    let page = stored.folder.join(format!("{}.html", report::stem(quarter, language)));
    let open = language.fill(phrase::terminal::Open { path: &shown(&page) });
    print(&format!("\n{}\n\n{open}", acts::head(&head, language)))
}
