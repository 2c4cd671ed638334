//! What a workbook that is filled in takes over from the bank's own, and what it leaves.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::copied_sheets::copy_sheet;
use crate::language::Language;
use crate::model::{
    Code, Column, Cover, Field, FieldValue, Filling, Finding, Findings, Input, Message, Named, Place,
    Severity, SheetForm, SheetKind, Term, Words, institution_key, message,
};
use crate::read::Carried;

/// The workbook that the rest comes from.
pub(crate) struct Rest {
    pub carried: Carried,
    pub file: String,
    /// The sheets that the new flows replace or make void, beside the currency sheets.
    pub replaced: Vec<SheetKind>,
    /// There are no new flows, so the currency sheets are carried over too.
    pub keeps_flows: bool,
}

impl Rest {
    /// Adds to `filling` whatever its cover and lists do not have. `findings` gets what must also be kept in the workbook.
    /// The findings that are returned need no more than to be seen now.
    pub fn carry_over(
        mut self,
        filling: &mut Filling,
        date: NaiveDate,
        language: Language,
        findings: &mut Findings,
    ) -> Vec<Finding> {
        self.replaced.extend(filling.lists.keys());
        let cover = &self.carried.submission.cover;
        let amounts = amounts_of(cover);
        if cover.unit.is_blank() && !amounts.is_empty() {
            findings.push(self.in_file(message::NoUnit.at(&cover.unit.place)));
        }
        self.of_another_bank(filling).into_iter().for_each(|error| findings.push(error));
        self.findings_on_what_is_kept().for_each(|finding| findings.push(finding));
        let its_date = cover.other_sheets_from.get().or(cover.date.get()).unwrap_or(date);
        let mut told = self.what_is_lost(filling, its_date == date);

        self.carried.lists.retain(|kind, _| !self.replaced.contains(kind));
        if !self.replaced.contains(&SheetKind::BasisSurvey) {
            filling.carried_survey = self.carried.submission.basis_rows.clone();
        }
        if self.keeps_flows {
            self.keep_flows(filling, cover.date.get() == Some(date), language, findings);
        }
        let has_figures = self.keeps_flows
            || !filling.carried_survey.is_empty()
            || !self.carried.lists.is_empty()
            || amounts.keys().any(|field| !filling.cover.contains_key(field));
        if its_date != date && has_figures {
            filling.cover.entry(Field::OtherSheetsFrom).or_insert(FieldValue::Date(its_date));
            told.push(
                message::SheetsFromOtherDate { date: its_date, field: Named(Field::OtherSheetsFrom) }
                    .finding(),
            );
        }
        for (field, value) in choices_of(cover, language).into_iter().chain(amounts) {
            filling.cover.entry(field).or_insert(value);
        }
        filling.lists.extend(self.carried.lists);
        // An answer to another date's warning is no answer to today's.
        if its_date == date {
            let text = |text: &str| FieldValue::Text(text.to_owned());
            let row =
                |(code, words)| vec![(Column::WarningCode, text(code)), (Column::Explanation, text(words))];
            filling.lists.insert(
                SheetKind::Explanations,
                self.carried.findings.explanations().into_iter().map(row).collect(),
            );
        }
        told
    }

    /// With what was said of them when they were filled in.
    fn keep_flows(
        &self,
        filling: &mut Filling,
        is_same_date: bool,
        language: Language,
        findings: &mut Findings,
    ) {
        let submission = &self.carried.submission;
        for sheet in &submission.currency_sheets {
            if copy_sheet(sheet, filling).is_none() {
                findings.push(self.in_file(message::BucketsOverlap.at(&sheet.place)));
            }
        }
        if let Some(source) = submission.cover.source.get() {
            filling.cover.insert(Field::Source, FieldValue::Text(source.label(language).to_owned()));
        }
        if is_same_date {
            filling.made_up_swaps = submission.made_up_swaps.clone();
        }
        let is_outdated =
            |warning: &&Finding| sheets_of(warning).iter().any(|sheet| self.replaced.contains(sheet));
        self.carried
            .kept_warnings
            .iter()
            .filter(|it| !is_outdated(it))
            .for_each(|it| findings.push(it.clone()));
    }

    /// Its other risks would be added to the flows of a bank that does not have them.
    fn of_another_bank(&self, filling: &Filling) -> Option<Finding> {
        let its = self.carried.submission.cover.number.get()?;
        let Some(FieldValue::Text(given)) = filling.cover.get(&Field::InstitutionNumber) else { return None };
        (institution_key(given) != institution_key(&its))
            .then(|| message::OtherBanksWorkbook { file: &self.file, its: &its, given }.finding())
    }

    fn in_file(&self, finding: Finding) -> Finding {
        finding.about(Words::of(|_| format!("{}:", self.file)))
    }

    /// An error there would become a wrong figure, and what a warning saw, such as a hidden row, is not copied.
    fn findings_on_what_is_kept(&self) -> impl Iterator<Item = Finding> {
        let submission = &self.carried.submission;
        let kept = submission
            .filled
            .iter()
            .filter(|(kind, _)| !self.replaced.contains(kind))
            .map(|(_, place)| place);
        let flows = submission.currency_sheets.iter().map(|sheet| &sheet.place).filter(|_| self.keeps_flows);
        let sheets: Vec<&Place> =
            kept.chain(flows).chain([&submission.cover.date.place, &submission.cover.name.place]).collect();
        let is_replaced = |finding: &Finding| {
            !self.keeps_flows
                && submission.currency_sheets.iter().any(|sheet| sheet.place.sheet == finding.place().sheet)
        };
        let is_on_kept_sheet = move |finding: &Finding| {
            sheets.iter().any(|kept| kept.sheet.is_some() && kept.sheet == finding.place().sheet)
                && !is_replaced(finding)
        };
        let concerns_what_is_kept = move |finding: &Finding| {
            let is_about_lost_figures = finding.is(Code::SheetMisnamed) || finding.is(Code::DuplicateSheet);
            finding.severity() != Severity::Note
                && !finding.is(Code::DateFromCommand)
                && (is_on_kept_sheet(finding) || is_about_lost_figures)
        };
        self.carried
            .findings
            .sorted()
            .into_iter()
            .filter(concerns_what_is_kept)
            .map(|finding| self.in_file(finding))
    }

    fn what_is_lost(&self, filling: &Filling, keeps_explanations: bool) -> Vec<Finding> {
        let (submission, file) = (&self.carried.submission, &self.file);
        let replaced =
            submission.filled.iter().filter(|(kind, _)| self.replaced.contains(kind)).map(|(_, place)| place);
        let flows = submission.currency_sheets.iter().filter(|_| !self.keeps_flows);
        let places = flows.map(|sheet| &sheet.place).chain(replaced);
        let mut dropped: Vec<&str> = places.filter_map(|place| place.sheet.as_deref()).collect();
        dropped.extend(self.carried.unread_sheets.iter().map(|name| &**name));
        let loses_explanations = !keeps_explanations && !self.carried.findings.explanations().is_empty();
        let sheets = Words::of(|language| {
            let explanations = loses_explanations.then(|| SheetKind::Explanations.label(language));
            dropped.iter().copied().chain(explanations).collect::<Vec<_>>().join(", ")
        });
        let mut findings = Vec::new();
        if !dropped.is_empty() || loses_explanations {
            findings.push(message::SheetsDropped { file, sheets }.finding());
        }
        for sheet in submission.sheet_of_each_currency().filter(|_| !self.keeps_flows) {
            if filling.buckets.keys().all(|(currency, ..)| *currency != sheet.currency) {
                findings.push(message::CurrencyDropped { file, currencies: sheet.currency }.finding());
            } else if sheet.form == SheetForm::Buckets
                && !filling.sheet_fields.contains_key(&(sheet.currency, Field::CoreDeposits))
                && sheet.core_deposits.get().is_some_and(|amount| amount > 0.0)
            {
                findings.push(
                    message::CoreDepositsDropped {
                        file,
                        field: Named(Field::CoreDeposits),
                        currencies: sheet.currency,
                    }
                    .finding(),
                );
            }
        }
        if self.replaced.contains(&SheetKind::BasisSurvey)
            && !submission.basis_rows.is_empty()
            && filling.survey.is_empty()
        {
            findings.push(message::SurveyDropped { file }.finding());
        }
        findings
    }
}

/// The sheets that a warning about the lists' columns for credit risk may be about.
fn sheets_of(warning: &Finding) -> &'static [SheetKind] {
    use Code::*;
    let is_any = |codes: &[Code]| codes.iter().any(|code| warning.is(*code));
    if is_any(&[SheetNotMade, ListIncomplete]) {
        &SheetKind::OF_CREDIT
    } else if is_any(&[RequirementCarried, ZeroRiskWeights, NegativeExposures]) {
        &SheetKind::OF_CREDIT[1..]
    } else if is_any(&[
        NoMarketValue,
        NoCoupon,
        NoIssuerCategory,
        TinyMarketValue,
        HoldingMatured,
        HoldingsOverlap,
        TinyCoupons,
    ]) {
        &[SheetKind::CreditSpread]
    } else if is_any(&[NoLgd, TinyLgd, CounterpartySplit]) {
        &[SheetKind::NameConcentration]
    } else if is_any(&[NoIndustry, NoHousingLoans, IndustryCodesMixed]) {
        &[SheetKind::SectorConcentration]
    } else if warning.is(NoCountry) {
        &[SheetKind::GeographicConcentration]
    } else {
        &[]
    }
}

/// The cover's names and choices.
fn choices_of(cover: &Cover, language: Language) -> BTreeMap<Field, FieldValue> {
    fn label<T: Term>(input: &Input<T>, language: Language) -> Option<String> {
        Some(input.get()?.label(language).to_owned())
    }
    let texts = [
        (Field::Institution, cover.name.get()),
        (Field::InstitutionNumber, cover.number.get()),
        (Field::Level, label(&cover.level, language)),
        (Field::SizeClass, label(&cover.size_class, language)),
        (Field::DepositModel, label(&cover.deposit_model, language)),
        (Field::ExcludeMargins, label(&cover.exclude_margins, language)),
        (Field::CreditRiskMethod, label(&cover.credit_risk_method, language)),
    ];
    texts.into_iter().filter_map(|(field, text)| Some((field, FieldValue::Text(text?)))).collect()
}

fn amounts_of(cover: &Cover) -> BTreeMap<Field, FieldValue> {
    let amounts = [
        (Field::TotalAssets, &cover.total_assets),
        (Field::RiskExposureAmount, &cover.risk_exposure_amount),
        (Field::TierOneCapital, &cover.tier_one_capital),
        (Field::NonPerformingExposures, &cover.non_performing_exposures),
        (Field::CreditSpreadVar, &cover.credit_spread_var),
        (Field::BasisVar, &cover.basis_var),
        (Field::JointVar, &cover.joint_var),
        (Field::CreditRiskCapital, &cover.credit_risk_capital),
        (Field::TotalCreditExposure, &cover.total_credit_exposure),
    ];
    amounts
        .into_iter()
        .filter_map(|(field, amount)| Some((field, FieldValue::Number(amount.get()?))))
        .collect()
}
