//! The EU's outlier tests.

use super::subject::Subject;
use crate::language::phrase::{column, outliers};
use crate::language::{Language, Phrase, phrase};
use crate::methods::outlier_test::OutlierTest;
use crate::report::document::{Section, Table, Tone, amount, percent, status, text};
use crate::rules::market_risk::{Gap, MarketRisk};

fn tests(risk: &MarketRisk) -> impl Iterator<Item = (Phrase, &OutlierTest)> {
    let own = risk.gap.iter().flat_map(|gap| {
        [(outliers::VALUE, &gap.outliers.value), (outliers::EARNINGS, &gap.outliers.earnings)]
    });
    let all = own.chain([(outliers::VALUE_AT_EXACT_DATES, &risk.outlier_test_at_exact_dates)]);
    all.into_iter().filter_map(|(name, test)| Some((name, test.as_ref()?)))
}

pub(super) fn section(Subject { language, assessment, figures }: Subject, gap: &Gap) -> Section {
    let columns = [
        column::TEST,
        column::SCENARIO,
        column::LOSS,
        column::SHARE_OF_TIER_ONE,
        column::LIMIT,
        column::STATUS,
    ];
    let mut table = Table::headed(language, &columns).in_kronor().noting(language.text(outliers::ABOUT));
    for (name, test) in figures.market_risk().into_iter().flat_map(tests) {
        let (verdict, tone) = match test.is_outlier() {
            Some(true) => (outliers::IS_OUTLIER, Tone::Caution),
            Some(false) => (outliers::WITHIN, Tone::Good),
            None => (outliers::NO_TIER_ONE, Tone::Muted),
        };
        table.row([
            text(language.text(name)),
            text(gap.name_of(test.scenario, language)),
            amount(test.loss),
            percent(test.share_of_tier_one, 1),
            percent(test.limit, 0),
            status(language.text(verdict), tone),
        ]);
    }
    let mut section = Section::titled(language, phrase::section::OUTLIERS, phrase::sheet::OUTLIERS);
    section.add(table);
    if gap.outliers.earnings.is_some() && assessment.submission.cover.is_from_return() {
        section.say(language.text(phrase::irrbb::EARNINGS));
    }
    if let Some((as_placed, at_once)) =
        gap.outliers.earnings.as_ref().zip(gap.outliers.earnings_with_deposits_at_once.as_ref())
        && as_placed.loss != at_once.loss
    {
        section.say(language.fill(outliers::Deposits {
            amount: &language.kronor(at_once.loss),
            scenario: &gap.name_of(at_once.scenario, language),
        }));
    }
    section
}

/// A sentence for each test that the firm fails.
pub(super) fn failed(risk: &MarketRisk, language: Language) -> impl Iterator<Item = String> {
    tests(risk).filter(|(_, test)| test.is_outlier() == Some(true)).map(move |(name, test)| {
        language.fill(outliers::Headline {
            test: &language.text(name).to_lowercase(),
            share: &language.percent(test.share_of_tier_one.unwrap_or_default(), 1),
            limit: &language.percent(test.limit, 0),
        })
    })
}
