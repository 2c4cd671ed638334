//! Rows that do not stop a list, but that its reader should know of. Each kind gives one finding.

use std::collections::BTreeMap;

use super::tally::Tally;
use crate::model::{Column, ContractRow, Currency, Finding, Item, Named, RowPlace, SheetKind, message};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Oddity {
    Duplicate,
    InAnotherList,
    Total,
    UnlabelledTotal,
    MayBeTotal,
    ZeroBalance,
    Negative,
    Due,
    Settled,
    NonPerforming,
    RepricingNotNeeded,
    RepricingPassed,
    RepricingTooLate,
    NothingToAmortiseBy,
    InstalmentNotUsed,
    InstalmentTooLarge,
    ResidualTooLarge,
    FixedTermUnderOpenItem,
    NoBasisRisk,
    RateIsMissing,
    TinyRate,
    HighRate,
    HighMargin,
    EndlessFixing,
    LongFixing,
    LegWithoutRate,
    RateOfOtherCurrency,
    AmountInOtherCurrency,
}

impl Oddity {
    /// The column whose cell its finding names.
    fn column(self) -> Column {
        use Oddity::*;
        match self {
            Duplicate | InAnotherList | MayBeTotal => Column::ContractId,
            Total | FixedTermUnderOpenItem => Column::Item,
            UnlabelledTotal | ZeroBalance | Negative | AmountInOtherCurrency => Column::Nominal,
            Due | NothingToAmortiseBy | NoBasisRisk | EndlessFixing | LongFixing => Column::MaturityDate,
            Settled => Column::StartDate,
            NonPerforming => Column::NonPerforming,
            RepricingNotNeeded | RepricingPassed | RepricingTooLate => Column::NextReset,
            InstalmentNotUsed | InstalmentTooLarge => Column::Instalment,
            ResidualTooLarge => Column::ResidualValue,
            RateIsMissing | TinyRate | HighRate | LegWithoutRate => Column::Rate,
            HighMargin => Column::Margin,
            RateOfOtherCurrency => Column::ReferenceRate,
        }
    }

    fn finding(self) -> Finding {
        use message::*;
        match self {
            Self::Duplicate => DuplicateRows.finding(),
            Self::InAnotherList => ListsOverlap.finding(),
            Self::Total => TotalLeftOut.finding(),
            Self::UnlabelledTotal => TakenAsTotal.finding(),
            Self::MayBeTotal => TakenAsContract.finding(),
            Self::ZeroBalance => ZeroBalances.finding(),
            Self::Negative => NegativeBalances.finding(),
            Self::Due => DueContracts.finding(),
            Self::Settled => SettledFutures.finding(),
            Self::NonPerforming => NonPerformingLeftOut { sheet: Named(SheetKind::NonPerforming) }.finding(),
            Self::RepricingNotNeeded => RepricingNotNeeded.finding(),
            Self::RepricingPassed => RepricingPassed.finding(),
            Self::RepricingTooLate => RepricingTooLate.finding(),
            Self::NothingToAmortiseBy => NoAmortisation.finding(),
            Self::InstalmentNotUsed => InstalmentNotUsed.finding(),
            Self::InstalmentTooLarge => InstalmentTooLarge.finding(),
            Self::FixedTermUnderOpenItem => FixedTermUnderOpenItem.finding(),
            Self::ResidualTooLarge => ResidualTooLarge.finding(),
            Self::NoBasisRisk => BasisRiskMissing.finding(),
            Self::RateIsMissing => RatesMissing.finding(),
            Self::TinyRate => TinyRates.finding(),
            Self::HighRate => HighRates.finding(),
            Self::HighMargin => HighMargins.finding(),
            Self::EndlessFixing => EndlessFixing.finding(),
            Self::LongFixing => LongFixing.finding(),
            Self::LegWithoutRate => LegWithoutRate.finding(),
            Self::RateOfOtherCurrency => RateOfOtherCurrency.finding(),
            Self::AmountInOtherCurrency => AmountInOtherCurrency.finding(),
        }
    }
}

/// One item of one list, in one currency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Scope {
    pub list: usize,
    pub item: Item,
    pub currency: Currency,
}

impl Scope {
    pub fn of(row: &ContractRow) -> Self {
        Self { list: row.at.list.number, item: row.item, currency: row.currency }
    }
}

#[derive(Default)]
pub(crate) struct OddRows(BTreeMap<(Oddity, Option<Scope>), Tally>);

impl OddRows {
    pub fn add(&mut self, oddity: Oddity, row: &ContractRow) {
        let tally = self.0.entry((oddity, Some(Scope::of(row)))).or_default();
        tally.add_row(&row.at, oddity.column());
        tally.add_amount(row.currency, row.item, row.nominal);
    }

    /// For a line that is no contract.
    pub fn add_line(&mut self, oddity: Oddity, at: &RowPlace) {
        self.add_cell(oddity, at, oddity.column());
    }

    pub fn add_cell(&mut self, oddity: Oddity, at: &RowPlace, column: Column) {
        self.0.entry((oddity, None)).or_default().add_row(at, column);
    }

    pub fn append(&mut self, others: Self) {
        others.0.into_iter().for_each(|(kind, tally)| self.0.entry(kind).or_default().join(&tally));
    }

    /// Forgets the rows of that kind wherever the rest of their item shows that they are not odd.
    pub fn keep_if(&mut self, oddity: Oddity, is_odd: impl Fn(Scope, &Tally) -> bool) {
        self.0.retain(|(own, scope), tally| *own != oddity || scope.is_none_or(|scope| is_odd(scope, tally)));
    }

    pub fn findings(&self) -> impl Iterator<Item = Finding> + use<> {
        let mut by_kind: BTreeMap<Oddity, Tally> = BTreeMap::new();
        for ((oddity, _), tally) in &self.0 {
            by_kind.entry(*oddity).or_default().join(tally);
        }
        by_kind.into_iter().map(|(oddity, tally)| tally.finding(oddity.finding()))
    }
}
