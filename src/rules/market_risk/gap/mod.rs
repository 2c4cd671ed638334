//! Gap risk: the worst change in the banking book's value over the method's scenarios.

mod assess;
mod basis;
mod contributions;
mod made_up_swaps;
mod outliers;
mod plan;
mod readings;
mod result;

pub(super) use assess::assess;
pub(crate) use basis::FlowBasis;
pub(in crate::rules) use contributions::contributions;
pub(crate) use contributions::{Contribution, Origin};
pub(crate) use result::Gap;
