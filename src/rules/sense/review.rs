//! Runs the sense checks on one submission.

use chrono::{Days, Months, NaiveDate};

use super::changes;
use super::comparison::{self, Comparison};
use super::doubts::Doubts;
use super::pair::Dated;
use super::profile::Profile;
use super::sums::Sums;
use super::{cover, lists, market, pensions, sheets};
use crate::model::{Finding, Quantity};
use crate::parameters::Parameters;
use crate::rules::Figures;
use crate::rules::context::Context;

/// What a submission was checked against.
#[derive(Debug)]
pub(crate) struct Review {
    pub comparisons: Vec<Comparison>,
    pub profile: Profile,
    /// The earlier reporting date that it has been compared with.
    pub earlier_date: Option<NaiveDate>,
    /// How far back a date may lie to be compared with.
    pub most_months: u32,
}

/// The most telling checks come first, since later doubts may be their consequences.
pub(in crate::rules) fn review(context: &mut Context, figures: Option<&Figures>) -> Review {
    let mut sums = Sums::of(context, figures);
    pensions::add_sums(context, &mut sums);
    let mut comparisons = cover::comparisons(context, &sums);
    comparisons.extend(pensions::comparisons(context));

    let mut doubts = Doubts::default();
    market::check(context, &mut doubts);
    sheets::check(context, &sums, &mut doubts);
    lists::check(context, &mut doubts);
    pensions::check(context, &mut doubts);
    comparison::blame(context, &comparisons, &mut doubts);
    cover::check(context, figures, &mut doubts);
    if let Some(add_on) = cover::add_on_comparison(context, &sums) {
        doubts.add_result(add_on.doubt());
        comparisons.push(add_on);
    }
    doubts.into_findings().for_each(|finding| context.report(finding));
    Review {
        comparisons,
        profile: Profile::of(context, sums, figures),
        earlier_date: None,
        most_months: context.parameters.sense.change.most_months,
    }
}

/// Whether `earlier` is before `date`, by no more than so many months.
pub(crate) fn is_within_months(earlier: NaiveDate, date: NaiveDate, months: u32) -> bool {
    // The months count to the end of a month, as reporting dates do.
    let last_day =
        earlier.checked_add_months(Months::new(months)).and_then(|day| day.checked_add_days(Days::new(3)));
    earlier < date && last_day.is_none_or(|last_day| date <= last_day)
}

impl Review {
    /// Whether the earlier date is before `date`, and near enough to compare with.
    pub fn reaches_back_to(&self, earlier: NaiveDate, date: NaiveDate) -> bool {
        is_within_months(earlier, date, self.most_months)
    }

    pub fn compare(&mut self, now: &Dated, earlier: &Dated, parameters: &Parameters) -> Vec<Finding> {
        self.earlier_date = Some(earlier.date);
        changes::check(now, earlier, parameters).into_findings().map(Finding::citing_earlier_filing).collect()
    }

    /// Whether the submission gives it.
    pub fn has(&self, quantity: Quantity) -> bool {
        self.profile.sums.get(quantity).is_some()
    }
}
