//! Every flow of every contract, as CSV.

use std::io::{self, Write};

use super::plain::Csv;
use crate::language::Language;
use crate::methods::contracts::{Calendar, DayFlow, Entries};
use crate::model::{Contract, Item, Payment, Term};

pub(crate) struct FlowFile<'a, W: Write> {
    writer: csv::Writer<W>,
    csv: Csv,
    calendar: &'a Calendar,
    /// The Id and currency of the contract that is being entered.
    start: [String; 2],
    /// The first failure. Nothing is written after it.
    result: io::Result<()>,
}

impl<'a, W: Write> FlowFile<'a, W> {
    pub fn new(mut file: W, calendar: &'a Calendar, language: Language) -> io::Result<Self> {
        let csv = Csv(language);
        file.write_all(
            &[Csv::UTF8_MARK.as_bytes(), &csv.line(["id", "currency", "item", "payment", "date", "amount"])?]
                .concat(),
        )?;
        let writer =
            csv::WriterBuilder::new().delimiter(csv.separator()).buffer_capacity(1 << 16).from_writer(file);
        Ok(Self { writer, csv, calendar, start: Default::default(), result: Ok(()) })
    }

    pub fn begin(&mut self, id: &str, contract: &Contract) {
        self.start = [Csv::text(id), contract.currency.to_string()];
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.result?;
        self.writer.flush()
    }
}

impl<W: Write> Entries for FlowFile<'_, W> {
    fn add(&mut self, item: Item, flows: impl Iterator<Item = DayFlow>) {
        for flow in flows {
            let date = self.calendar.date(flow.day).to_string();
            for (payment, amount) in [(Payment::Nominal, flow.nominal), (Payment::Coupon, flow.coupon)] {
                if amount != 0.0 && self.result.is_ok() {
                    let [id, currency] = &self.start;
                    let line = [
                        id,
                        currency,
                        item.key(),
                        payment.key(),
                        &date,
                        &self.csv.number(&amount.to_string()),
                    ];
                    self.result = self.writer.write_record(line).map_err(io::Error::from);
                }
            }
        }
    }
}
