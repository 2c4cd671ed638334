//! Checks against the previous reporting date, which show what is wrong but hangs together.

use std::collections::BTreeMap;

use super::doubts::{Doubt, Doubts};
use super::pair::{Dated, Pair, differ, positions};
use super::profile::Profile;
use super::slips;
use crate::language::{Language, phrase};
use crate::model::{
    Code, Currency, Field, Finding, Kronor, Localised, Message, Named, Place, Quantity, Risk, SheetKind,
    Side, Term, Words, message,
};
use crate::parameters::{PERCENT, Parameters};

/// The sums that ordinary business does not halve or double in a year.
const STEADY: [Quantity; 13] = {
    use Quantity::*;
    [
        TotalAssets,
        Rea,
        TierOne,
        CreditRequirement,
        CreditExposure,
        Holdings,
        CoreDeposits,
        Sectors,
        Regions,
        ListedNames,
        Mortgages,
        Obligations,
        PensionAssets,
    ]
};

pub(super) fn check(now: &Dated, then: &Dated, parameters: &Parameters) -> Doubts {
    let limits = &parameters.sense;
    let pair = Pair { now, then, parameters, limits };
    let mut doubts = Doubts::default();
    pair.repeated_sheets().for_each(|doubt| doubts.add_repeatable(doubt));
    // A return has other rows, buckets and sheets than a workbook that the bank has filled in.
    let has_same_source = pair.has_same_source();
    let mut found = if has_same_source { pair.sheets_gone() } else { Vec::new() };
    found.extend(STEADY.map(|quantity| pair.figure(quantity, limits.change.figure_factor)));
    found.push(pair.figure(Quantity::LargestName, limits.change.part_factor));
    found.extend(pair.parts(Quantity::Sectors, |profile| &profile.sectors));
    found.extend(pair.parts(Quantity::Regions, |profile| &profile.regions));
    if has_same_source {
        found.extend(pair.currencies_gone());
        found.push(pair.derivatives());
        found.extend(slips::doubts(&pair).into_iter().map(Some));
    }
    found.extend(pair.choices());
    found.into_iter().flatten().for_each(|doubt| doubts.add(doubt));
    Risk::all().for_each(|risk| doubts.add_result(pair.add_on(risk)));
    doubts
}

/// What a resubmission lacks of the version that it takes the place of. Its amounts may rightly differ at will.
pub(crate) fn gone_since_version(
    now: &Dated,
    then: &Dated,
    version: u32,
    parameters: &Parameters,
) -> Option<Finding> {
    let pair = Pair { now, then, parameters, limits: &parameters.sense };
    let (currencies, sheets): (Vec<_>, Vec<_>) =
        (pair.missing_currencies().collect(), pair.missing_sheets().collect());
    if currencies.is_empty() && sheets.is_empty() {
        return None;
    }
    let wording = Words::of(|language| {
        let currencies = currencies.iter().map(Currency::code);
        let names: Vec<&str> = currencies.chain(sheets.iter().map(|sheet| sheet.label(language))).collect();
        language.fill(phrase::resubmission::Gone { sheets: &names.join(", "), version: &version.to_string() })
    });
    Some(Finding::kept(Code::UnlikelyGone, wording).citing_earlier_filing())
}

impl Pair<'_> {
    fn has_same_source(&self) -> bool {
        self.now.profile.is_from_return == self.then.profile.is_from_return
    }

    fn repeated_sheets(&self) -> impl Iterator<Item = Doubt> {
        let mut repeated: Vec<_> = self
            .now
            .profile
            .currencies
            .iter()
            .filter(|(currency, now)| {
                now.kronor > self.material()
                    && self
                        .then
                        .profile
                        .currencies
                        .get(currency)
                        .is_some_and(|then| then.digest == now.digest)
            })
            .collect();
        repeated.sort_by_key(|(currency, _)| currency.report_order());
        repeated
            .into_iter()
            .map(|(_, now)| Doubt::new(message::UnlikelyRepeat { date: self.then.date }.at(&now.place)))
    }

    fn gone(&self, name: impl Localised, sums: &[Quantity]) -> Doubt {
        let clause = Words::of(|language| language.fill(phrase::sense::Gone { name: &name.text(language) }));
        let what =
            Words::of(|language| language.fill(phrase::sense::TheSheet { name: &name.text(language) }));
        let finding = message::UnlikelyGone { what, date: self.then.date }.finding();
        Doubt::new(finding).blaming(sums).resting_on(sums, clause)
    }

    fn missing_currencies(&self) -> impl Iterator<Item = Currency> {
        let currencies =
            self.then.profile.currencies.iter().filter(|(_, then)| then.kronor > self.material());
        currencies.map(|(currency, _)| *currency).filter(|it| !self.now.profile.currencies.contains_key(it))
    }

    fn currencies_gone(&self) -> Vec<Option<Doubt>> {
        self.missing_currencies().map(|currency| Some(self.gone(currency, &positions()))).collect()
    }

    fn is_missed(&self, sheet: SheetKind) -> bool {
        let matters = match sheet {
            SheetKind::OptionSurvey => false,
            // The cover says whether there still are any.
            SheetKind::NonPerforming => self.now.profile.sums.get(Quantity::NonPerforming).is_none(),
            _ => true,
        };
        matters && !self.now.profile.sheets.contains(&sheet)
    }

    fn missing_sheets(&self) -> impl Iterator<Item = SheetKind> {
        self.then.profile.sheets.iter().copied().filter(|sheet| self.is_missed(*sheet))
    }

    fn sheets_gone(&self) -> Vec<Option<Doubt>> {
        self.missing_sheets().map(|sheet| Some(self.gone(Named(sheet), &[]))).collect()
    }

    fn figure(&self, quantity: Quantity, factor: f64) -> Option<Doubt> {
        const AS_A_WRONG_UNIT: f64 = 100.0;
        let (then, now) = (self.then.profile.sums.kronor(quantity)?, self.now.profile.sums.get(quantity)?);
        // A small sum may well double, but not a hundredfold.
        let least = self.limits.change.figure_percent * PERCENT * self.now.profile.sums.size();
        (differ(then, now.kronor, factor, least) || differ(then, now.kronor, AS_A_WRONG_UNIT, 0.0)).then(
            || {
                let doubt = self.doubt(
                    message::UnlikelyChange::of,
                    &now.place,
                    |language| now.name(language),
                    [then, now.kronor].map(Kronor),
                    &quantity.with_its_kin(),
                );
                if quantity == Quantity::TotalAssets { doubt.blaming_all() } else { doubt }
            },
        )
    }

    /// The single sectors or regions.
    fn parts<T: Term + Ord>(
        &self,
        whole: Quantity,
        parts: fn(&Profile) -> &BTreeMap<T, (f64, Place)>,
    ) -> Vec<Option<Doubt>> {
        let limits = &self.limits.change;
        let changed = |part: T| {
            let (all, _) = self.now.profile.sums.get(whole).zip(self.then.profile.sums.get(whole))?;
            let [then, now] = [self.then, self.now].map(|dated| parts(&dated.profile).get(&part));
            let amounts = [then, now].map(|part| part.map_or(0.0, |(kronor, _)| *kronor));
            let place = now.map_or(Place { cell: None, ..all.place.clone() }, |(_, place)| place.clone());
            differ(amounts[0], amounts[1], limits.part_factor, limits.part_percent * PERCENT * all.kronor)
                .then(|| {
                    self.doubt(
                        message::UnlikelyChange::of,
                        &place,
                        |language| part.label(language).to_owned(),
                        amounts.map(Kronor),
                        &[whole],
                    )
                })
        };
        T::all().map(changed).collect()
    }

    fn derivatives(&self) -> Option<Doubt> {
        let ((_, then), (scenario, now)) = self.then.profile.derivatives.zip(self.now.profile.derivatives)?;
        let (then, now) = (then[scenario], now[scenario]);
        (then * now < 0.0
            && then.abs().min(now.abs()) > self.of_rea(self.limits.change.derivatives_of_rea_percent)?)
        .then(|| {
            let name = |language: Language| language.text(phrase::sense::DERIVATIVES).to_owned();
            let place = self.now.profile.largest_place(|row| row.item.side() == Side::Derivatives);
            self.doubt(message::UnlikelyHedgeChange::of, &place, name, [then, now].map(Kronor), &positions())
        })
    }

    /// A new method brings new choices, so they are compared only under the same one.
    fn choices(&self) -> Vec<Option<Doubt>> {
        let changed = |(field, (now, place)): (&Field, &(&str, Place))| {
            let is_set_by_source =
                matches!(field, Field::SizeClass | Field::ExcludeMargins) && !self.has_same_source();
            let (then, _) = self.then.profile.choices.get(field).filter(|_| !is_set_by_source)?;
            (then != now && self.then.figures.method == self.now.figures.method).then(|| {
                Doubt::new(
                    message::UnlikelyChoiceChange { field: Named(*field), date: self.then.date }.at(place),
                )
            })
        };
        self.now.profile.choices.iter().map(changed).collect()
    }

    fn add_on(&self, risk: Risk) -> Option<Doubt> {
        let limits = &self.limits.change;
        let (then, now) = (self.then.figures.amounts.get(risk)?, self.now.figures.amounts.get(risk)?);
        let has_same_method = match risk {
            Risk::Market => self.then.figures.method == self.now.figures.method,
            Risk::Pension => self.then.profile.pension_method == self.now.profile.pension_method,
            Risk::Concentration => true,
        };
        (has_same_method
            && differ(then, now, limits.add_on_factor, self.of_rea(limits.add_on_of_rea_percent)?))
        .then(|| {
            let name = |language| risk.name(language).to_owned();
            self.doubt(
                message::UnlikelyAddOnChange::of,
                &Place::default(),
                name,
                [then, now].map(Kronor),
                &[],
            )
        })
    }
}
