//! An option for each of a decision's terms.

use clap::{Arg, ArgMatches, Args, Command, Error, FromArgMatches};

use crate::model::{DecisionTerm, Terms};
use crate::read::typed_term;

pub(super) struct TermOptions(pub Terms);

fn option_for(term: DecisionTerm) -> Arg {
    let definition = term.definition();
    Arg::new(definition.key)
        .long(definition.key.replace('_', "-"))
        .value_name("PERCENT")
        .help(definition.help)
        .value_parser(move |typed: &str| typed_term(term, typed))
}

impl Args for TermOptions {
    fn augment_args(command: Command) -> Command {
        command.args(DecisionTerm::all().map(option_for))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for TermOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut terms = Terms::default();
        for term in DecisionTerm::all() {
            *terms.of_term(term) = matches.get_one(term.definition().key).copied();
        }
        Ok(Self(terms))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        self.0 = Self::from_arg_matches(matches)?.0.or(self.0);
        Ok(())
    }
}
