//! Finds the parts of an xlsx or xlsb file by the links between them, since their names are free.

use std::collections::HashMap;

use super::archive::Archive;
use super::xml;
use crate::model::Finding;

const ROOT_LINKS: &str = "_rels/.rels";

/// Far more than a workbook within the limit on sheets has.
const MOST_LINKS: usize = 10_000;

struct Link {
    /// The last word of its type, such as `worksheet`.
    kind: String,
    part: String,
}

pub(super) struct Package {
    pub workbook: String,
    workbook_links: String,
    /// From the workbook, by id.
    links: HashMap<String, Link>,
}

fn folder_of(part: &str) -> &str {
    &part[..part.rfind('/').map_or(0, |slash| slash + 1)]
}

fn links_in(archive: &mut Archive, part: &str, folder: &str) -> Result<HashMap<String, Link>, Finding> {
    let mut links = HashMap::new();
    archive.verify_parts(&[part])?;
    xml::each_element(archive.part(part)?, |element| {
        let (Some(id), Some(kind), Some(target)) =
            (element.attribute("Id"), element.attribute("Type"), element.attribute("Target"))
        else {
            return;
        };
        let target = target.replace('\\', "/");
        let mut segments: Vec<&str> =
            if target.starts_with('/') { Vec::new() } else { folder.split_terminator('/').collect() };
        for segment in target.split('/') {
            match segment {
                "" | "." => {}
                ".." => _ = segments.pop(),
                name => segments.push(name),
            }
        }
        if links.len() < MOST_LINKS {
            links.insert(
                id.into_owned(),
                Link {
                    kind: kind.rsplit('/').next().unwrap_or_default().to_owned(),
                    part: segments.join("/"),
                },
            );
        }
    })?;
    Ok(links)
}

impl Package {
    /// `None` if the archive holds no workbook of Excel's.
    pub fn find(archive: &mut Archive) -> Result<Option<Self>, Finding> {
        let root_links =
            if archive.has(ROOT_LINKS) { links_in(archive, ROOT_LINKS, "")? } else { HashMap::new() };
        let linked =
            root_links.into_values().filter(|link| link.kind == "officeDocument").map(|link| link.part).min();
        let usual = ["xl/workbook.bin", "xl/workbook.xml"].into_iter().find(|name| archive.has(name));
        let Some(workbook) = linked.or(usual.map(str::to_owned)) else { return Ok(None) };
        let folder = folder_of(&workbook);
        if ["word/", "ppt/", "visio/"].contains(&folder) {
            return Ok(None);
        }
        let workbook_links = format!("{folder}_rels/{}.rels", &workbook[folder.len()..]);
        let links = links_in(archive, &workbook_links, folder)?;
        Ok(Some(Self { workbook, workbook_links, links }))
    }

    pub fn is_binary(&self) -> bool {
        self.workbook.to_ascii_lowercase().ends_with(".bin")
    }

    pub fn part_with_id(&self, id: &str) -> Option<&str> {
        Some(&self.links.get(id)?.part)
    }

    /// The name that calamine looks for `sharedStrings` or `styles` under.
    pub fn usual_part(&self, kind: &str) -> String {
        format!("{}{kind}.{}", folder_of(&self.workbook), if self.is_binary() { "bin" } else { "xml" })
    }

    /// The parts that calamine would miss, each with the name that it looks for.
    pub fn misnamed(&self, archive: &Archive) -> Vec<(String, String)> {
        let found_by_name =
            self.links.values().filter(|link| ["sharedStrings", "styles"].contains(&link.kind.as_str()));
        let renamed = found_by_name.map(|link| (link.part.clone(), self.usual_part(&link.kind)));
        renamed.filter(|(old, new)| archive.has(old) && !old.eq_ignore_ascii_case(new)).collect()
    }

    /// The parts that hold cells, or that are read to find them. `sheets` are those that the workbook lists.
    pub fn parts_read<'a>(&'a self, sheets: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
        [ROOT_LINKS, &self.workbook, &self.workbook_links]
            .into_iter()
            .chain(sheets.map(String::as_str))
            .collect()
    }
}
