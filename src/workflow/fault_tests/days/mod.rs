//! Random days at the office, through the commands, the desk's workflows and the watcher, all on one folder.
//!
//! After each step the index, the queue and the publication must agree with a simple model.

mod doors;
mod model;
mod review;
mod steps;
mod views;

use proptest::prelude::*;

use steps::{Days, step};

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 6, max_shrink_iters: 0, ..crate::seeded() })]

    #[test]
    fn every_view_agrees_with_the_model(steps in prop::collection::vec(step(), 30..40)) {
        let mut days = Days::new();
        for (count, step) in steps.into_iter().enumerate() {
            println!("{count}: {step:?}");
            days.take(step);
        }
        assert!(days.is_sound_after_a_repair());
    }
}
