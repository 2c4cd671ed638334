//! LibreOffice, as a second program that opens and saves workbooks.

use std::path::Path;
use std::process::Command;

use super::Scratch;

const ALWAYS_RECALCULATE: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"#;

/// Opens every file in `before`, recalculates it and saves it in `after`.
pub fn resave(office: &Path, scratch: &Scratch, format: &str) {
    scratch.write("profile/user/registrymodifications.xcu", ALWAYS_RECALCULATE);
    let mut command = Command::new(office);
    command.arg(format!(
        "-env:UserInstallation=file:///{}",
        scratch.path("profile").display().to_string().trim_start_matches('/')
    ));
    command.args(["--headless", "--convert-to", format, "--outdir"]).arg(scratch.path("after"));
    assert!(
        command
            .args(scratch.files("before").keys().map(|name| scratch.path("before").join(name)))
            .output()
            .unwrap()
            .status
            .success()
    );
}
