//! Tables with buckets as columns: the two of a bucket sheet, and those of the basis survey.

mod headings;
mod region;
mod rows;
mod split;

pub(super) use region::Region;
pub(super) use rows::MatrixRow;
pub(super) use split::{first_row, regions};
