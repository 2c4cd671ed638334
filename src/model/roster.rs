//! FI's own list of the institutions that it reviews.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::names::likeness_key;
use super::{Answer, ChargeKey, Field, Level, RosterColumn, Term, institution_key, normalised};
use crate::language::Language;

/// One reporter's row. The journal stores it, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RosterRow {
    pub institution: String,
    pub name: String,
    pub level: Level,
    /// The number of the group that it is a bank within.
    pub group: Option<String>,
    pub category: Option<u8>,
    pub handler: Option<String>,
    /// The reporting date that the review under way rests on, and when the workbook is due.
    pub review_date: Option<NaiveDate>,
    pub due: Option<NaiveDate>,
    /// The reliefs that FI accepts, each with the first reporting date that it holds for, if there is one.
    pub granted: BTreeMap<RosterColumn, Option<NaiveDate>>,
    pub waived: Vec<ChargeKey>,
    /// The firm's last day.
    pub until: Option<NaiveDate>,
}

impl RosterColumn {
    pub const RELIEFS: [Self; 4] = [Self::DepositModel, Self::Margins, Self::CreditSpreadVar, Self::BasisVar];

    /// The English labels are a CSV file's, such as `review_date`. The reader ignores case and spacing.
    pub fn list_heading(self, language: Language) -> String {
        let mut words = self.label(language).replace('_', " ").replace(" var", " VaR");
        words.get_mut(..1).map(str::make_ascii_uppercase);
        words
    }

    /// Those that must grant the relief that a field of the cover claims.
    fn granting(claim: Field) -> &'static [Self] {
        match claim {
            Field::DepositModel => &[Self::DepositModel],
            Field::ExcludeMargins => &[Self::Margins],
            Field::CreditSpreadVar => &[Self::CreditSpreadVar],
            Field::BasisVar => &[Self::BasisVar],
            _ => &[Self::CreditSpreadVar, Self::BasisVar],
        }
    }
}

impl RosterRow {
    pub fn grants(&self, claim: Field, reporting_date: NaiveDate) -> bool {
        let is_granted = |column| {
            self.granted.get(column).is_some_and(|from| from.is_none_or(|from| from <= reporting_date))
        };
        RosterColumn::granting(claim).iter().all(is_granted)
    }

    /// With only the two columns that must be there.
    pub fn new(institution: &str, name: &str, level: Level) -> Self {
        Self {
            institution: institution.to_owned(),
            name: name.to_owned(),
            level,
            group: None,
            category: None,
            handler: None,
            review_date: None,
            due: None,
            granted: BTreeMap::new(),
            waived: Vec::new(),
            until: None,
        }
    }

    /// A part is waived with its risk, and a risk with all of its parts.
    pub fn waives(&self, key: ChargeKey) -> bool {
        let is_named = |key: ChargeKey| self.waived.contains(&key);
        let mut parts = key.risk().parts().map(ChargeKey::Part).peekable();
        is_named(key)
            || is_named(ChargeKey::Risk(key.risk()))
            || parts.peek().is_some() && parts.all(is_named)
    }

    /// The number of the group that it is a bank within. A group that names itself is within none.
    pub fn within(&self) -> Option<&str> {
        let is_itself = |group: &&str| {
            self.level == Level::Group && institution_key(group) == institution_key(&self.institution)
        };
        self.group.as_deref().filter(|group| !is_itself(group))
    }

    /// As a cell of the list has it. `None` is an empty cell.
    pub fn shown(&self, column: RosterColumn, language: Language) -> Option<String> {
        let day = |date: Option<NaiveDate>| date.map(|date| date.to_string());
        match column {
            RosterColumn::Institution => Some(self.institution.clone()),
            RosterColumn::Name => Some(self.name.clone()),
            RosterColumn::Level => Some(self.level.label(language).to_owned()),
            RosterColumn::Group => self.group.clone(),
            RosterColumn::Category => self.category.map(|category| category.to_string()),
            RosterColumn::Handler => self.handler.clone(),
            RosterColumn::ReviewDate => day(self.review_date),
            RosterColumn::Due => day(self.due),
            RosterColumn::Until => day(self.until),
            RosterColumn::DepositModel
            | RosterColumn::Margins
            | RosterColumn::CreditSpreadVar
            | RosterColumn::BasisVar => {
                let from = self.granted.get(&column)?;
                day(*from).or(Some(Answer::Yes.label(language).to_owned()))
            }
            RosterColumn::Waived => {
                let names: Vec<&str> = self.waived.iter().map(|key| key.name(language)).collect();
                (!names.is_empty()).then(|| names.join(" + "))
            }
        }
    }

    /// A legal form such as AB makes no difference.
    pub fn is_called(&self, name: &str) -> bool {
        normalised(&likeness_key(&self.name)) == normalised(&likeness_key(name))
    }
}
