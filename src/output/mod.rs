//! From a calculation to files: the PDF report, the workbook, the page and the JSON results.

pub mod describe;
mod details;
mod drawing;
mod figures;
pub mod files;
pub mod json;
mod levels;
mod numbers;
pub mod page;
mod passage;
pub mod pdf;
mod plot;
mod row;
pub mod stamp;
pub mod starter;
mod steps;
pub mod workbook;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::model::document::FontUse;
use files::OutputFile;

use crate::base::diagnostic::{Error, Fault};
use crate::base::wording::{Language, Wording};
use crate::calculation::Calculation;
use crate::compare::Changes;
use crate::compare::permit::Permit;
use crate::compare::ranking::Ranking;
use crate::model::document::Document;

pub const RESULTS: &str = "results.json";
pub const WORKBOOK: &str = "summary.xlsx";

/// What the command line may say about the look of documents.
#[derive(Debug, Clone, Default)]
pub struct Style {
    /// In place of the project's own.
    pub language: Option<Language>,
    pub font_paths: Vec<PathBuf>,
}

/// A project's document settings with the style applied.
pub struct Setting<'a> {
    pub document: &'a Document,
    pub language: Language,
    pub wording: Cow<'static, Wording>,
    pub font_paths: &'a [PathBuf],
}

impl<'a> Setting<'a> {
    fn new(document: &'a Document, style: &'a Style) -> Result<Self, Fault> {
        let language = style.language.unwrap_or(document.language);
        let mut wording = Cow::Borrowed(language.wording());
        if let Some(own) =
            document.templates.iter().find(|file| file.name == format!("{}.toml", language.code()))
        {
            let text = crate::input::text::decode(&own.contents, None, &own.label)?;
            let extended = wording.into_owned().with(&text).map_err(|error| {
                let line = error.span().map_or(1, |span| text[..span.start].matches('\n').count() + 1);
                Fault::new(
                    format!("{}:{line}: {}", own.label, error.message()),
                    "a catalogue holds `[section]` and `key = \"text\"` lines",
                )
            })?;
            if let Some((key, meant)) = extended.mistyped_key(language.wording()) {
                let cause = format!("{}: the catalogue has no entry `{key}`", own.label);
                return Err(Fault::new(
                    cause,
                    format!("did you mean `{meant}`? Entries of your own go in the section `[own]`"),
                ));
            }
            wording = Cow::Owned(extended);
        }
        Ok(Self { document, language, wording, font_paths: &style.font_paths })
    }

    /// Year, month and day for a file's properties. They come from the project, never from the clock.
    pub fn date(&self) -> (u16, u8, u8) {
        let date = crate::input::text::plain(&self.document.date);
        let parts: Vec<u16> =
            date.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse::<u16>().ok()).collect();
        match parts[..] {
            [year @ 1980..=2107, month @ 1..=12, day @ 1..=31] if day <= days_in(year, month) => {
                (year, month as u8, day as u8)
            }
            _ => (1980, 1, 1),
        }
    }
}

fn days_in(year: u16, month: u16) -> u16 {
    match month {
        2 => 28 + u16::from(year.is_multiple_of(4) && year != 2100),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// A set of files that belong together, ready to write.
#[derive(Default)]
pub struct Documents {
    pub files: Vec<OutputFile>,
    pub fonts: Vec<FontUse>,
    /// The families that a house style names, and that others had to stand in for.
    pub absent_fonts: BTreeSet<String>,
}

impl Documents {
    pub fn write(&self, folder: &Path) -> Result<(), Fault> {
        files::write_all(folder, &self.files)?;
        if self.files.iter().any(|file| file.name == pdf::REPORT) {
            files::remove_stale(folder, &self.files, |name| pdf::is_volume(name) || name == page::PULSE);
        }
        Ok(())
    }

    fn add_pdf(&mut self, name: String, pdf::Typeset { bytes, fonts, absent }: pdf::Typeset) {
        self.absent_fonts.extend(absent);
        self.files.push(OutputFile { name, bytes });
        self.fonts.extend(fonts);
        self.fonts.sort();
        self.fonts.dedup();
    }

    fn with<const N: usize>(mut self, others: [(&str, Vec<u8>); N]) -> Self {
        self.files.extend(others.map(|(name, bytes)| OutputFile { name: name.into(), bytes }));
        self
    }
}

fn line(json: String) -> Vec<u8> {
    (json + "\n").into_bytes()
}

pub fn documents(calculation: &Calculation, style: &Style) -> Result<Documents, Error> {
    let setting = Setting::new(&calculation.project.document, style)?;
    let data = || {
        Ok::<_, Fault>([
            (WORKBOOK, workbook::summary(calculation, &setting)?),
            (RESULTS, line(json::results(calculation))),
            (page::PAGE, page::Page::new(calculation, &setting).to_html(None)),
        ])
    };
    let (report, data) = rayon::join(|| pdf::report(calculation, &setting), data);
    Ok(report?.with(data?))
}

/// The page alone, for a project that is being edited.
pub fn page(calculation: &Calculation, style: &Style) -> Result<page::Page, Fault> {
    Ok(page::Page::new(calculation, &Setting::new(&calculation.project.document, style)?))
}

/// The change report takes the language, logo and templates of the newer project.
pub fn change_documents(changes: &Changes, document: &Document, style: &Style) -> Result<Documents, Error> {
    let setting = Setting::new(document, style)?;
    let for_readers = changes.by_load_ratio();
    let data = [
        ("changes.xlsx", workbook::changes(&for_readers, &setting)?),
        ("changes.json", line(json::with_header(changes))),
    ];
    Ok(pdf::single("changes", &for_readers, &setting)?.with(data))
}

pub fn ranking_documents(ranking: &Ranking, document: &Document, style: &Style) -> Result<Documents, Error> {
    let setting = Setting::new(document, style)?;
    let for_readers = ranking.by_load_ratio();
    let data = [
        ("ranking.xlsx", workbook::ranking(&for_readers, &setting)?),
        ("ranking.json", line(json::with_header(ranking))),
    ];
    Ok(pdf::single("ranking", &for_readers, &setting)?.with(data))
}

pub fn permit_documents(permit: &Permit, document: &Document, style: &Style) -> Result<Documents, Error> {
    let setting = Setting::new(document, style)?;
    let data = [
        ("permit.xlsx", workbook::permit(permit, &setting)?),
        ("permit.json", line(json::with_header(permit))),
    ];
    Ok(pdf::permit(permit, &setting)?.with(data))
}
