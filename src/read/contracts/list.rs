//! Goes through one list line by line, whatever its format.

use std::collections::BTreeMap;

use chrono::{Days, NaiveDate};

use super::conventions::{Conventions, Evidence};
use super::glossary::NotedHeadings;
use super::headings::{
    ALWAYS_NEEDED, CellsByColumn, ListHeading, ListHeadings, count_of_flows, headings_of, read_columns,
};
use super::no_headings::{Preamble, latest_date_in};
use super::roles::{Above, LineRole, headings_in, role_by_arithmetic, role_of};
use super::row::{ContractReader, ListSettings, shown};
use super::table::{ListTable, remedy_for_unread};
use super::totals::ListTotals;
use super::without_flows::total_in;
use super::words::Vocabulary;
use crate::model::{
    CellRef, Clue, Column, ContractRow, Credit, Currency, Item, Labels, ListPlace, Message, Oddity, Remarks,
    RowPlace, Scale, Word, message, named,
};
use crate::read::grid::StatedUnit;
use crate::read::list::Notation;
use crate::read::list::line::ListLine;
use crate::read::list::unread::UnreadColumns;
use crate::read::list::values::PlainRates;
use crate::read::text::{total, unit};

/// The first headings are looked for in this many lines.
const MOST_LINES_ABOVE: usize = 2000;
/// An export may be dated on the last banking day before the reporting date.
const MOST_DAYS_EARLIER: Days = Days::new(7);

/// Takes what is read.
pub(crate) trait Recipient {
    fn take(&mut self, row: ContractRow);

    /// `fingerprint` is the same for two rows that are duplicates. A row with no Id has none.
    fn take_without_flows(&mut self, at: RowPlace, fingerprint: Option<u64>, credit: Credit);

    /// Told for every few megabytes of a CSV file.
    fn step(&mut self);
}

pub(super) struct List<'a> {
    pub place: ListPlace,
    /// How many lines have been taken for contracts.
    pub rows: usize,
    reading: ListSettings<'a>,
    pub evidence: Evidence,
    vocabulary: Vocabulary,
    totals: ListTotals,
    preamble: Preamble,
    table: Option<ListTable>,
    /// The table's headings, if a glossary is kept.
    noted: Option<NotedHeadings>,
    /// The latest line that has only words.
    words: Option<ListHeadings>,
    title_unit: Option<StatedUnit>,
    /// The latest date in the remarks since the last row. If headings follow, they are a title.
    date_in_remarks: Option<(NaiveDate, CellRef)>,
    /// Those of the tables' titles, each at its first place.
    title_dates: BTreeMap<NaiveDate, CellRef>,
    /// How many different sets of headings there have been.
    tables: usize,
    unread: UnreadColumns,
}

impl<'a> List<'a> {
    pub fn new(
        labels: &'a Labels,
        reporting_date: NaiveDate,
        place: ListPlace,
        conventions: Conventions,
        counts_from_1904: bool,
    ) -> Self {
        let taught_no_dates = labels
            .names_of(Clue::NoDate)
            .filter(|name| name.contains(|c: char| c.is_ascii_digit()))
            .collect();
        // A sheet may be named "Swappar (tkr)".
        let in_name = place.sheet.as_deref().and_then(|name| unit::in_title(name, labels));
        // On a sheet, a rate with no percent format is a fraction unless the list shows otherwise.
        let has_fractions = place.sheet.is_some() && !conventions.plain_rates_are_percent;
        let notation = Notation {
            plain_rates: if has_fractions { PlainRates::Fractions } else { PlainRates::Percent },
            counts_from_1904,
            decimal_mark: conventions.decimal_mark,
            ..Notation::EXPORTED
        };
        Self {
            place,
            rows: 0,
            reading: ListSettings {
                labels,
                reporting_date,
                conventions,
                notation,
                taught_no_dates,
                title_currency: None,
            },
            evidence: Evidence::default(),
            vocabulary: Vocabulary::default(),
            totals: ListTotals::default(),
            preamble: Preamble::default(),
            table: None,
            noted: None,
            words: None,
            title_unit: in_name.map(|scale| StatedUnit { scale, at: CellRef { row: 0, column: 0 } }),
            date_in_remarks: None,
            title_dates: BTreeMap::new(),
            tables: 0,
            unread: UnreadColumns::default(),
        }
    }

    /// How many fields the headings have, if it is CSV.
    pub fn width(&self) -> Option<usize> {
        self.table.as_ref()?.width
    }

    /// Where the rows' amounts stand.
    pub fn amount_position(&self) -> Option<u16> {
        let table = self.table.as_ref()?;
        Some(table.headings.get(table.amount_column)?.at.column)
    }

    pub fn is_hopeless(&self) -> bool {
        self.preamble.lines > MOST_LINES_ABOVE
    }

    /// Returns whether the line was taken for a contract.
    pub fn take(&mut self, line: &ListLine, remarks: &mut Remarks, recipient: &mut dyn Recipient) -> bool {
        let labels = self.reading.labels;
        let words_above = self.words.as_ref().filter(|words| words.row + 1 == line.row);
        let Some(table) = &mut self.table else {
            match headings_in(line, words_above, labels) {
                Some(headings) => self.begin_table(headings, line.width, remarks),
                None => {
                    self.preamble.add(line, labels);
                    self.take_remark(line, unit::in_title);
                }
            }
            return false;
        };
        let cells = CellsByColumn::of(line, &table.headings);
        let item =
            cells.get(Column::Item).and_then(|cell| self.vocabulary.items.meaning(&shown(cell), labels));
        let role = if item.is_some() && line.cells.len() > 1 {
            let name = if cells.get(Column::ContractId).is_some() {
                Column::ContractId
            } else {
                Column::Counterparty
            };
            let is_part = cells.text(name).is_some_and(|name| total::is_name_of_part(name, labels));
            if is_part { LineRole::OfWhich } else { LineRole::Contract }
        } else {
            let above = Above {
                headings: &table.headings,
                words: words_above,
                is_just_headings: !table.has_contracts,
                gives_flows: table.shape.gives_flows(),
            };
            role_of(line, &cells, &above, labels)
        };
        match role {
            LineRole::Headings(headings) => self.begin_table(headings, line.width, remarks),
            LineRole::Units(headings) => table.headings = headings,
            // Among the rows a line may be about anything, so it must say nothing but the unit.
            LineRole::Remark => {
                self.date_in_remarks = self.date_in_remarks.max(latest_date_in(line));
                self.take_remark(line, unit::in_statement);
            }
            LineRole::Total => self.take_total(line, &cells, remarks),
            LineRole::OfWhich => remarks
                .odd_rows
                .add_line(Oddity::Total, &RowPlace { list: &self.place, row: line.row, id: "" }),
            LineRole::Contract => return self.take_contract(line, &cells, item, remarks, recipient),
            LineRole::WithoutFlows => return self.take_without_flows(line, &cells, remarks, recipient),
        }
        false
    }

    fn begin_table(&mut self, headings: ListHeadings, width: Option<usize>, remarks: &mut Remarks) {
        const MOST_LINES_BETWEEN: u32 = 3;
        let labels = self.reading.labels;
        let is_title = |words: &ListHeadings| {
            count_of_flows(words) == 0 && headings.row - words.row <= MOST_LINES_BETWEEN
        };
        if let Some(title) = self.words.replace(headings.clone()).filter(is_title) {
            let unit_in = |words: &ListHeading| {
                Some(StatedUnit { scale: unit::in_title(&words.text, labels)?, at: words.at })
            };
            self.title_unit = title.all().find_map(unit_in).or(self.title_unit);
        }
        if let Some((date, cell)) = self.preamble.latest_date.take().max(self.date_in_remarks.take()) {
            self.title_dates.entry(date).or_insert(cell);
        }
        // A printout repeats its headings, perhaps without the row of units.
        if !self.table.as_ref().is_some_and(|table| table.headings.have_same_words(&headings)) {
            self.take_unit_beside_headings(false);
            self.end_table(remarks);
            self.place.positions =
                read_columns(&headings).map(|(column, heading)| (column, heading.at.column)).collect();
            self.noted =
                remarks.glossary.as_mut().map(|glossary| NotedHeadings::new(glossary, &headings, labels));
            self.tables += 1;
            self.table = Some(ListTable::new(headings, width, labels));
        }
    }

    fn end_table(&mut self, remarks: &mut Remarks) {
        if let Some(table) = self.table.take().filter(|table| table.has_contracts) {
            table.finish(&self.place, remarks);
        }
    }

    /// Only the end of a table shows that such a note heads no column. One table's note cannot govern the others.
    fn take_unit_beside_headings(&mut self, is_only_table: bool) {
        let Some(table) = &self.table else { return };
        let Some((note, unit)) = table.unit_beside_headings(self.reading.labels) else { return };
        match self.title_unit.or(self.evidence.unit_below) {
            None if is_only_table => self.evidence.unit_below = Some(unit),
            Some(other) if other.scale == unit.scale => {}
            _ => self.unread.add(Some(note), unit.at),
        }
    }

    fn take_remark(&mut self, line: &ListLine, unit_in: fn(&str, &Labels) -> Option<Scale>) {
        const MOST_CELLS_IN_A_TITLE: usize = 4;
        let labels = self.reading.labels;
        let unit = line
            .filled()
            .find_map(|cell| Some(StatedUnit { scale: unit_in(cell.text()?, labels)?, at: cell.at }));
        if unit.is_some() && line.cells.len() <= MOST_CELLS_IN_A_TITLE {
            self.evidence.unit_below = unit.filter(|_| self.rows > 0 && self.title_unit.is_none());
            self.title_unit = unit;
        }
        if line.cells.len() <= MOST_CELLS_IN_A_TITLE {
            let currency = line.texts().find_map(|text| unit::currency_of_all(text, labels));
            self.reading.title_currency = currency.or(self.reading.title_currency);
        }
        if line.is_only_words() && line.filled().next().is_some() {
            self.words = Some(headings_of(line, labels));
        }
    }

    /// A total is only compared, so nothing that is wrong with it is an error.
    fn take_total(&mut self, line: &ListLine, cells: &CellsByColumn, remarks: &mut Remarks) {
        let Some(table) = &self.table else { return };
        let at = RowPlace { list: &self.place, row: line.row, id: "" };
        remarks.odd_rows.add_line(Oddity::Total, &at);
        let mut reader = ContractReader {
            reading: &self.reading,
            table,
            cells,
            at,
            title_unit: self.title_unit,
            row_unit: table.unit_in(line, cells, self.reading.labels),
            evidence: &mut Evidence::default(),
            remarks: &mut Remarks::default(),
            is_bad: false,
            unread: None,
        };
        let Some(amount) = reader.amount(table.amount_column) else { return };
        let claim = reader.claim(amount, None, &mut self.vocabulary);
        if remarks.bad_rows.is_empty() && self.rows > 0 && !self.totals.is_some_sum_above(&claim) {
            let (value, sum) = (claim.amount / claim.unit, self.totals.sum_above(&claim) / claim.unit);
            remarks.findings.push(
                message::WrongTotal { value, sum }
                    .at(&at.cell(table.amount_column))
                    .about_if(self.place.subject()),
            );
        }
        self.totals.end_run(&claim);
    }

    /// Returns whether it was one, and no closed loan or subtotal.
    fn take_contract(
        &mut self,
        line: &ListLine,
        cells: &CellsByColumn,
        item: Option<Item>,
        remarks: &mut Remarks,
        recipient: &mut dyn Recipient,
    ) -> bool {
        let Some(table) = &mut self.table else { return false };
        let labels = self.reading.labels;
        let id = cells.get(Column::ContractId).map(shown).unwrap_or_default();
        let at = RowPlace { list: &self.place, row: line.row, id: &id };
        let mut reader = ContractReader {
            reading: &self.reading,
            table,
            cells,
            at,
            title_unit: self.title_unit,
            row_unit: table.unit_in(line, cells, labels),
            evidence: &mut self.evidence,
            remarks,
            is_bad: false,
            unread: None,
        };
        if table.is_overrun_by(cells) && reader.row_unit.is_none() {
            reader.refuse::<()>(Column::Item, "", message::ExtraFields);
        } else {
            let nominal = reader.balance();
            if nominal.is_some_and(|nominal| nominal.whole_units == 0.0) {
                let Some(credit) = reader.credit_of_undrawn(item, line, &mut self.vocabulary) else {
                    remarks.odd_rows.add_line(Oddity::ZeroBalance, &at);
                    return false;
                };
                recipient.take_without_flows(
                    at,
                    (!id.is_empty()).then(|| reader.fingerprint_of_undrawn()),
                    credit,
                );
                return self.count_row(line, cells, &id, remarks);
            }
            let claim = nominal.map(|nominal| reader.claim(nominal, item, &mut self.vocabulary));
            let oddity = claim.and_then(|claim| {
                role_by_arithmetic(line, cells, &table.headings, &claim, &self.totals, labels)
            });
            if let Some((total @ (Oddity::Total | Oddity::UnlabelledTotal), claim)) = oddity.zip(claim) {
                remarks.odd_rows.add_line(total, &at);
                self.totals.end_run(&claim);
                return false;
            }
            if let Some(mut row) = reader.contract(item, nominal, &mut self.vocabulary) {
                row.credit = reader.credit_of_contract(&row, line, &mut self.vocabulary).map(Box::new);
                if let Some(oddity) = oddity {
                    remarks.odd_rows.add(oddity, &row);
                }
                self.totals.add(row.currency, row.item, nominal.map_or(0.0, |typed| typed.whole_units));
                recipient.take(row);
            }
        }
        self.count_row(line, cells, &id, remarks)
    }

    /// Returns whether it was a row, and no total.
    fn take_without_flows(
        &mut self,
        line: &ListLine,
        cells: &CellsByColumn,
        remarks: &mut Remarks,
        recipient: &mut dyn Recipient,
    ) -> bool {
        let Some(table) = &self.table else { return false };
        let labels = self.reading.labels;
        let id = cells.get(Column::ContractId).map(shown).unwrap_or_default();
        let at = RowPlace { list: &self.place, row: line.row, id: &id };
        let mut reader = ContractReader {
            reading: &self.reading,
            table,
            cells,
            at,
            title_unit: self.title_unit,
            row_unit: table.unit_in(line, cells, labels),
            evidence: &mut self.evidence,
            remarks,
            is_bad: false,
            unread: Some(Vec::new()),
        };
        let claim =
            reader.amount(table.amount_column).map(|amount| reader.claim(amount, None, &mut self.vocabulary));
        let adds_up = |rows| claim.is_some_and(|claim| self.totals.is_sum_above(&claim, rows));
        match total_in(line, cells, &table.headings, labels, adds_up) {
            Some(Oddity::UnlabelledTotal) => {
                remarks.odd_rows.add_line(Oddity::UnlabelledTotal, &at);
                claim.inspect(|claim| self.totals.end_run(claim));
                return false;
            }
            Some(_) if line.texts().any(|text| labels.begins_with(&[Word::OfWhich], text)) => {
                remarks.odd_rows.add_line(Oddity::Total, &at);
                return false;
            }
            Some(_) => {
                self.take_total(line, cells, remarks);
                return false;
            }
            None => {}
        }
        if table.is_overrun_by(cells) && reader.row_unit.is_none() {
            remarks.bad_rows.add(&at, table.amount_column, "", message::ExtraFields);
        } else {
            let credit = reader.credit_without_flows(line, &mut self.vocabulary);
            if let Some(claim) = claim {
                let currency = claim.currency.or(table.only_currency).unwrap_or(Currency::SEK);
                self.totals.add(currency, Item::UnspecifiedAssets, claim.amount);
            }
            recipient.take_without_flows(at, (!id.is_empty()).then(|| credit.fingerprint(&id)), credit);
        }
        self.count_row(line, cells, &id, remarks)
    }

    /// Returns true, as its callers then do.
    fn count_row(&mut self, line: &ListLine, cells: &CellsByColumn, id: &str, remarks: &mut Remarks) -> bool {
        if let Some((noted, glossary)) = self.noted.as_ref().zip(remarks.glossary.as_mut()) {
            let at = RowPlace { list: &self.place, row: line.row, id };
            noted.note_contract(glossary, (line, cells), &at, &self.reading);
        }
        if let Some(table) = &mut self.table {
            table.add_contract(line, &mut self.unread, self.reading.labels);
        }
        self.evidence.unit_below = None;
        self.date_in_remarks = None;
        self.rows += 1;
        true
    }

    /// Returns the conventions that the list has shown.
    pub fn finish(mut self, remarks: &mut Remarks) -> Conventions {
        if self.table.is_none() {
            if let Some(((headings, values), glossary)) =
                self.preamble.likeliest().zip(remarks.glossary.as_mut())
            {
                let noted = NotedHeadings::new(glossary, headings, self.reading.labels);
                for (position, value) in values {
                    noted.note_value(glossary, *position, value, self.reading.labels);
                }
            }
            self.preamble.report(&self.place, remarks);
            return Conventions::default();
        }
        self.take_unit_beside_headings(self.tables == 1);
        self.end_table(remarks);
        let stray = self
            .preamble
            .first_contract
            .map(|cell| message::NoTable { headings: named(ALWAYS_NEEDED) }.at(&self.place.whole().at(cell)));
        let stale = self
            .title_dates
            .range(..self.reading.reporting_date - MOST_DAYS_EARLIER)
            .next_back()
            .map(|(&date, &cell)| message::ListFromEarlierDate { date }.at(&self.place.whole().at(cell)));
        for finding in stray
            .into_iter()
            .chain(stale)
            .chain(self.unread.finding(&self.place.whole(), || remedy_for_unread(&self.place)))
            .chain(self.evidence.findings(&self.place))
        {
            remarks.findings.push(finding.about_if(self.place.subject()));
        }
        self.evidence.conventions()
    }
}
