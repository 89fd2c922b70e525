//! From Typst source to a PDF.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use typst::WorldExt;
use typst::diag::SourceDiagnostic;
use typst::foundations::{Bytes, Smart};
use typst::text::Font;
use typst_layout::PagedDocument;
use typst_pdf::{PdfOptions, PdfStandard, PdfStandards};

use super::world::World;

pub struct Job {
    pub main: String,
    /// All else that Typst may read.
    pub files: BTreeMap<String, Bytes>,
    pub fonts: Vec<Font>,
    pub is_house_style: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub pdf: Result<Vec<u8>, Failure>,
    /// The families that the source names, and that the job lacks.
    pub unknown_fonts: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Failure {
    pub message: String,
    pub hint: Option<String>,
    /// Where it happened, and then each call that led there.
    pub places: Vec<Place>,
}

#[derive(Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: usize,
    /// In bytes.
    pub offset: usize,
}

pub fn run(job: Job) -> Outcome {
    let world = World::new(job.main, job.files, job.fonts, job.is_house_style);
    let compiled = typst::compile::<PagedDocument>(&world);
    let unknown =
        compiled.warnings.iter().filter_map(|own| own.message.strip_prefix("unknown font family: "));
    let options = PdfOptions {
        creator: Smart::Custom(Some(format!("weldlife {}", crate::VERSION))),
        standards: PdfStandards::new(&[PdfStandard::A_2b]).unwrap_or_default(),
        tagged: false,
        ..PdfOptions::default()
    };
    let pdf = compiled.output.and_then(|document| typst_pdf::pdf(&document, &options));
    Outcome {
        unknown_fonts: unknown.map(str::to_owned).collect(),
        pdf: pdf.map_err(|errors| failure(&errors[0], &world)),
    }
}

fn failure(error: &SourceDiagnostic, world: &World) -> Failure {
    let place = |span: typst::syntax::DiagSpan| {
        let ((file, text), offset) = (world.text_of(span.id()?)?, world.range(span)?.start);
        Some(Place { file, line: text[..offset].matches('\n').count() + 1, offset })
    };
    let spans = std::iter::once(error.span).chain(error.trace.iter().map(|call| call.span.into()));
    Failure {
        message: error.message.to_string(),
        hint: error.hints.first().map(|hint| hint.v.to_string()),
        places: spans.filter_map(place).collect(),
    }
}
