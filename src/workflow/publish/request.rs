//! What the publisher asks for, and the files that go with it.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use crate::assessor::Assessor;
use crate::language::phrase::comment;
use crate::language::printable;
use crate::model::{Finding, Quarter, QuarterlyFigures, Words, today};
use crate::parameters::DatedParameters;
use crate::read;
use crate::rules::publication::Choices;
use crate::settings_file::SettingsFile;
use crate::workflow::{Error, Settings};

/// In characters.
const LONGEST_COMMENT: usize = 5000;

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub quarter: Quarter,
    /// Without it, the quarter's kept rows are used.
    pub figures: Option<PathBuf>,
    /// Without it, a quarter that is published again keeps its comment.
    pub comment: Option<PathBuf>,
    pub is_renamed: bool,
    /// The output folder is the desk's own for the samples.
    pub is_among_samples: bool,
}

impl Request {
    pub fn new(quarter: Quarter) -> Self {
        Self { quarter, figures: None, comment: None, is_renamed: false, is_among_samples: false }
    }
}

/// The quarterly figures, with the warnings about their file.
pub(super) struct FiguresFile {
    pub rows: Vec<QuarterlyFigures>,
    pub warnings: Vec<Finding>,
}

impl FiguresFile {
    pub fn read(path: &Path, assessor: &Assessor) -> Result<Self, Error> {
        let parse = |bytes: &[u8]| read::csv::quarterly_figures(bytes, &assessor.labels);
        let ((rows, warnings), _) = SettingsFile::parse("quarterly figures", path, parse)?;
        Ok(Self { rows, warnings })
    }
}

pub(crate) fn latest_quarter_in(figures: &Path, settings: &Settings) -> Result<Quarter, Error> {
    let file = FiguresFile::read(figures, &settings.assessor()?)?;
    file.rows.iter().map(|row| row.quarter).max().ok_or(Error::NoFigures)
}

/// All that is read before the output folder is locked.
pub(super) struct Inputs<'a> {
    pub request: &'a Request,
    pub file: Option<FiguresFile>,
    pub choices: Choices,
    pub parameters: DatedParameters,
}

impl<'a> Inputs<'a> {
    pub fn read(request: &'a Request, settings: &Settings) -> Result<Self, Error> {
        let assessor = settings.assessor()?;
        let file = request.figures.as_ref().map(|path| FiguresFile::read(path, &assessor)).transpose()?;
        let comment = request
            .comment
            .as_ref()
            .map(|path| SettingsFile::parse("comment", path, paragraphs))
            .transpose()?;
        let choices = Choices {
            comment: comment.map(|(text, _)| text),
            is_renamed: request.is_renamed,
            today: today(),
        };
        Ok(Self { request, file, choices, parameters: assessor.parameters() })
    }
}

/// One line for each paragraph. In the file, an empty line parts them.
fn paragraphs(file: &[u8]) -> anyhow::Result<String> {
    let text = read::decode(file);
    ensure!(!text.contains('\0') && !text.starts_with("{\\rtf"), Words::from(comment::NOT_TEXT));
    let limit = &LONGEST_COMMENT.to_string();
    ensure!(text.chars().count() <= LONGEST_COMMENT, Words::saying(comment::TooLong { limit }));
    let lines: Vec<String> = text.lines().map(|line| printable(line).trim().to_owned()).collect();
    let paragraphs = lines.split(String::is_empty).filter(|lines| !lines.is_empty());
    Ok(paragraphs.map(|lines| lines.join(" ")).collect::<Vec<_>>().join("\n"))
}
