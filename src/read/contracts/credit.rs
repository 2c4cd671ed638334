//! Reads a row's columns for credit spread and concentration risk. A cell there that cannot be read is no error.

use std::hash::{BuildHasher, Hash, Hasher};

use chrono::NaiveDate;
use foldhash::quality::FixedState;

use super::row::{ContractReader, shown};
use super::words::Vocabulary;
use crate::language::shortened;
use crate::model::layout::CONTRACTS;
use crate::model::{
    Answer, Bucket, Clue, Column, ContractRow, Credit, Currency, Grade, Item, Money, Oddity, Security, Side,
    Word,
};
use crate::read::list::line::ListLine;
use crate::read::list::values;
use crate::read::text::industry::IndustryText;
use crate::read::text::rating;

/// What the flows' columns give.
struct Terms {
    item: Option<Item>,
    currency: Option<Currency>,
    balance: Option<Money>,
    rate: Option<f64>,
    maturity: Option<NaiveDate>,
}

impl ContractReader<'_, '_> {
    /// `None` if its list has no such columns, or if it is no asset and gives no exposure.
    pub fn credit_of_contract(
        &mut self,
        row: &ContractRow,
        line: &ListLine,
        words: &mut Vocabulary,
    ) -> Option<Credit> {
        let counts = row.item.side() == Side::Assets || self.cells.get(Column::Exposure).is_some();
        if !self.table.has_credit_columns || !counts {
            return None;
        }
        self.unread = Some(Vec::new());
        let terms = Terms {
            item: Some(row.item),
            currency: Some(row.currency),
            balance: Some(Money { amount: row.nominal, currency: row.currency }),
            rate: row.rate,
            maturity: row.maturity,
        };
        Some(self.credit(terms, line, words))
    }

    /// Of a contract with no balance, such as an undrawn limit. `None` unless it has an exposure.
    pub fn credit_of_undrawn(
        &mut self,
        item: Option<Item>,
        line: &ListLine,
        words: &mut Vocabulary,
    ) -> Option<Credit> {
        self.cells.get(Column::Exposure)?;
        self.unread = Some(Vec::new());
        let terms = Terms { item, currency: self.currency(words), balance: None, rate: None, maturity: None };
        let credit = self.credit(terms, line, words);
        let is_zero = credit.exposure.is_some_and(|exposure| exposure.amount == 0.0);
        (!is_zero).then_some(Credit { security: None, ..credit })
    }

    /// The same for two undrawn contracts that have the same text in the flows' columns.
    pub fn fingerprint_of_undrawn(&self) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        for column in CONTRACTS.columns.iter().filter(|column| !column.is_of_credit()) {
            self.cells.get(*column).map(shown).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Of a row in a list of exposures or of holdings.
    pub fn credit_without_flows(&mut self, line: &ListLine, words: &mut Vocabulary) -> Credit {
        self.unread = Some(Vec::new());
        let currency = self.currency(words);
        let balance = self.money(Column::Nominal, currency);
        let is_holding = self.is_security(None);
        let rate = if is_holding { self.rate(Column::Rate) } else { None };
        let maturity = if is_holding { self.date(Column::MaturityDate) } else { None };
        self.credit(Terms { item: None, currency, balance, rate, maturity }, line, words)
    }

    /// In a list that also has exposures, only its category tells a holding from a loan.
    fn is_security(&self, item: Option<Item>) -> bool {
        let shape = self.table.shape;
        let is_holding = !shape.is_of_exposures || self.cells.get(Column::IssuerCategory).is_some();
        item == Some(Item::DebtSecuritiesHeld) || shape.is_of_holdings && is_holding
    }

    fn credit(&mut self, terms: Terms, line: &ListLine, words: &mut Vocabulary) -> Credit {
        let currency = terms.currency;
        let mut credit = Credit {
            shape: self.table.shape,
            item: terms.item,
            balance: terms.balance,
            counterparty: self.name(Column::Counterparty),
            group: self.name(Column::CounterpartyGroup),
            class: self.term(Column::ExposureClass, &mut words.classes),
            region: self.term(Column::Country, &mut words.regions),
            exposure: self.money(Column::Exposure, currency),
            market_value: self.money(Column::MarketValue, currency),
            risk_weighted: self.money(Column::RiskWeighted, currency),
            lgd: self.rate(Column::Lgd),
            expected_loss: self.money(Column::ExpectedLoss, currency),
            unexpected_loss: self.money(Column::UnexpectedLoss, currency),
            ..Credit::default()
        };
        if let Some(currency) = currency {
            self.settle_currency(&mut credit, currency);
        }
        self.read_sector(&mut credit, words);
        if self.is_security(terms.item) {
            credit.category = self.term(Column::IssuerCategory, &mut words.categories);
            credit.security = currency.map(|currency| Box::new(self.security(currency, &terms, line)));
        }
        Credit { unread: self.unread.take().unwrap_or_default(), ..credit }
    }

    #[inline]
    fn money(&mut self, column: Column, currency: Option<Currency>) -> Option<Money> {
        if self.cells.get(column)?.look.is_merged_copy {
            return Some(Money { amount: 0.0, currency: currency? });
        }
        let typed = self.amount(column)?;
        let named = typed.currency.filter(|named| currency.is_some_and(|own| own.denomination() != *named));
        Some(Money { amount: typed.whole_units, currency: named.or(currency)? })
    }

    /// As for a balance, the row's currency goes before one that a cell or a heading names, with a warning.
    fn settle_currency(&mut self, credit: &mut Credit, currency: Currency) {
        let amounts = [
            (Column::Exposure, &mut credit.exposure),
            (Column::MarketValue, &mut credit.market_value),
            (Column::Nominal, &mut credit.balance),
            (Column::RiskWeighted, &mut credit.risk_weighted),
            (Column::ExpectedLoss, &mut credit.expected_loss),
            (Column::UnexpectedLoss, &mut credit.unexpected_loss),
        ];
        let mut first = None;
        for (column, money) in amounts {
            if let Some(money) = money.as_mut().filter(|money| money.currency != currency) {
                money.currency = currency;
                first.get_or_insert(column);
            }
        }
        if let Some(column) = first {
            self.remarks.odd_rows.add_cell(Oddity::AmountInOtherCurrency, &self.at, column);
        }
    }

    /// Empty if it says that there is none.
    fn name(&mut self, column: Column) -> String {
        const LONGEST_WORD_FOR_NONE: usize = 14;
        let name = self.cell(column).map(shown).unwrap_or_default();
        let name = name.trim();
        if name.bytes().all(|digit| digit == b'0') {
            return String::new();
        } else if name.len() <= LONGEST_WORD_FOR_NONE && !name.ends_with(|c: char| c.is_ascii_digit()) {
            let meanings = self.reading.labels.meanings(name);
            match (meanings.get(), meanings.get()) {
                (Some(Answer::No), _) | (_, Some(Clue::Nobody | Clue::NoName)) => return String::new(),
                // A column of Ja and Nej would make one group of all that have any.
                (Some(Answer::Yes), _) if name.len() > 1 => {
                    return self.leave_unread(column).unwrap_or_default();
                }
                _ => {}
            }
        }
        name.to_owned()
    }

    /// Either column may hold one of FI's sectors or an industry code. Bransch comes first.
    fn read_sector(&mut self, credit: &mut Credit, words: &mut Vocabulary) {
        let labels = self.reading.labels;
        for (index, column) in [Column::Sector, Column::IndustryCode].into_iter().enumerate() {
            let Some(cell) = self.cell(column) else { continue };
            let text = &*shown(cell);
            if let Some(sector) = words.sectors.meaning(text, labels) {
                credit.sector.get_or_insert(sector);
            } else if let Some(code) = words.industries.meaning(text, labels) {
                let (seen, first_of_four) = &mut self.evidence.codes[index];
                seen.add(code);
                if matches!(code, IndustryText::FourDigits(_)) {
                    first_of_four.get_or_insert(cell.at);
                }
                match code.industry(!self.reading.conventions.has_whole_four[index]) {
                    None if code != IndustryText::Empty => _ = self.leave_unread::<()>(column),
                    industry => credit.industry = credit.industry.or(industry),
                }
            } else {
                self.term(column, &mut words.sectors);
            }
        }
    }

    fn security(&mut self, currency: Currency, terms: &Terms, line: &ListLine) -> Security {
        let isin = line.filled().find(|cell| Some(cell.at.column) == self.table.isin_position).map(shown);
        Security {
            name: shortened(isin.as_deref().unwrap_or(self.at.id), 60),
            currency,
            coupon: terms.rate.or_else(|| self.rate(Column::Coupon)),
            maturity: terms.maturity,
            spread_duration: self.spread_duration(),
            ratings: Security::RATINGS.map(|column| self.rating(column)),
        }
    }

    fn spread_duration(&mut self) -> Option<f64> {
        let column = Column::SpreadDuration;
        let cell = self.cell(column)?;
        let unit = self.table.headings.get(column)?.unit.and_then(|unit| unit.scale.of_times());
        let typed = values::measure(cell, &mut self.evidence.credit_marks).ok();
        let years = typed.map(|typed| typed / unit.unwrap_or(1.0));
        years
            .filter(|years| (0.0..=Bucket::HORIZON_YEARS).contains(years))
            .or_else(|| self.leave_unread(column))
    }

    fn rating(&mut self, column: Column) -> Option<(String, Option<Grade>)> {
        let (text, labels) = (shown(self.cell(column)?), self.reading.labels);
        let is_unrated = |text: &str| labels.find(text) == Some(Word::Unrated);
        match if is_unrated(&text) { Some(None) } else { rating::parse_all(&text, is_unrated) } {
            // FI may lack the bank's own word for no rating.
            Some(None) => Some(("NR".to_owned(), None)),
            Some(grade) => Some((text.into_owned(), grade)),
            None => self.leave_unread(column),
        }
    }
}
