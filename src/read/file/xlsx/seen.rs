//! What a reader can see of a workbook, for the tests and the fuzzer that hold thinned sheets against whole ones.

use super::open_thinning_above;
use crate::model::Labels;
use crate::read::file::archive::Archive;
use crate::read::file::package::Package;
use crate::read::grid::Sheet;

/// The error is the code that refuses it.
pub(crate) fn cells_seen(
    bytes: &[u8],
    thinned_above: u64,
    labels: &Labels,
) -> Result<Vec<String>, &'static str> {
    let mut archive = Archive::open(bytes).map_err(|finding| finding.code())?;
    let package = Package::find(&mut archive).map_err(|finding| finding.code())?.ok_or("no workbook")?;
    let workbook =
        open_thinning_above(thinned_above, archive, &package, labels).map_err(|finding| finding.code())?;
    Ok(workbook.sheets.iter().flat_map(in_every_order).collect())
}

fn in_every_order(sheet: &Sheet) -> impl Iterator<Item = String> {
    let rows = sheet
        .rows()
        .chain(sheet.rows_from(7))
        .chain(sheet.rows_upwards())
        .chain((0..50).filter_map(|row| sheet.row(row)));
    let cells = rows.flat_map(|row| row.cells()).map(|cell| format!("{cell:?}"));
    cells.chain([format!("{:?} {:?}", sheet.hidden, sheet.covered)])
}
