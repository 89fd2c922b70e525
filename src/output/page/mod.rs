//! `report.html`: the results as one page that needs no network or server.
//!
//! The page's script only lays out. Every figure is worked out and rounded here, and every text reaches the
//! document as text. The bulk is packed in parts, which the browser unpacks when they are wanted.

mod detail;
mod table;

use base64::Engine;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::drawing::{DRAWN_STRUCTURES, Framing};
use super::{Setting, describe, stamp};
use crate::assess::Assessment;
use crate::assess::brief::Headline;
use crate::base::note::{Note, Warning};
use crate::base::wording::Wording;
use crate::calculation::Calculation;
use crate::model::Project;
use crate::model::joint::Joint;

pub const PAGE: &str = "report.html";
/// What a page under `watch` asks for, to learn that it has been written again.
pub const PULSE: &str = "report-watch.js";

const JOINTS_IN_A_PART: usize = 40;
/// Over the project and its scenarios, so many joints get their plots and steps, the project's own first.
const DETAILED_JOINTS: usize = 12_000;
const LISTED_WARNINGS: usize = 200;
const DRAWING_WIDTH: f64 = 250.0;

pub struct Page {
    head: Value,
    parts: Vec<String>,
}

/// What `watch` adds to a page.
pub struct Watched<'a> {
    /// Differs from that of the page before.
    pub revision: &'a str,
    /// The results, if there are any, are then those from before it.
    pub error: Option<&'a str>,
}

fn packed(value: &Value) -> String {
    let deflated = miniz_oxide::deflate::compress_to_vec_zlib(value.to_string().as_bytes(), 4);
    base64::engine::general_purpose::STANDARD.encode(deflated)
}

impl Page {
    /// For a project that has not yet been read without an error.
    pub fn empty(title: &str, language: crate::base::wording::Language) -> Self {
        let head = json!({ "title": title, "language": language, "words": words(language.wording()), "variants": [] });
        Self { head, parts: Vec::new() }
    }

    pub fn new(calculation: &Calculation, setting: &Setting<'_>) -> Self {
        let wording = &*setting.wording;
        let base = calculation.scenario.clone().unwrap_or_else(|| wording.text("scenario.base"));
        let own = (
            &base,
            &calculation.assessment.headline(),
            &[][..],
            Some((&calculation.project, &calculation.assessment)),
        );
        let scenarios = calculation.scenarios.iter().map(|own| {
            (
                &own.name,
                &own.headline,
                &own.warnings[..],
                own.whole.as_ref().map(|(project, results)| (project, results)),
            )
        });
        let (mut variants, mut parts, mut rows) = (Vec::new(), Vec::new(), 0);
        for (name, headline, added_warnings, whole) in std::iter::once(own).chain(scenarios) {
            let mut variant = json!({ "name": name, "conclusion": conclusion(headline, wording), "fails": headline.failing > 0 });
            // The others are left to the workbook.
            if let Some((project, assessment)) = whole {
                let joints: Vec<&Joint> = project.joints().map(|(_, joint)| joint).collect();
                let detailed = joints.len().min(DETAILED_JOINTS.saturating_sub(rows));
                variant["part"] = parts.len().into();
                variant["detailed"] = detailed.into();
                parts.push(packed(&overview(
                    project,
                    &joints,
                    assessment,
                    warnings(calculation.assessment.warnings.iter().chain(added_warnings), wording),
                    wording,
                )));
                let pairs = joints[..detailed]
                    .par_chunks(JOINTS_IN_A_PART)
                    .zip(assessment.joints.par_chunks(JOINTS_IN_A_PART));
                parts.par_extend(pairs.map(|(joints, results)| {
                    packed(
                        &joints
                            .iter()
                            .zip(results)
                            .map(|(joint, result)| detail::of(project, joint, result, wording))
                            .collect(),
                    )
                }));
            }
            rows += headline.joints;
            variants.push(variant);
        }
        let head = json!({
            "title": calculation.project.name,
            "language": setting.language,
            "words": words(wording),
            "variants": variants,
            "jointsInAPart": JOINTS_IN_A_PART,
            "program": format!("weldlife {}", crate::VERSION),
        });
        Self { head, parts }
    }

    pub fn to_html(&self, watched: Option<Watched<'_>>) -> Vec<u8> {
        let mut head = self.head.clone();
        if let Some(Watched { revision, error }) = watched {
            head["watch"] = json!({ "revision": revision, "error": error, "pulse": PULSE });
        }
        // Without `<`, no text can end the script that holds it.
        let mut data = format!(
            "<script type=\"application/json\" id=\"head\">{}</script>\n",
            head.to_string().replace('<', "\\u003c")
        );
        for (index, part) in self.parts.iter().enumerate() {
            data +=
                &format!("<script type=\"application/octet-stream\" id=\"part-{index}\">{part}</script>\n");
        }
        let frame = include_str!("../../../templates/page/page.html")
            .replace("/* style */", include_str!("../../../templates/page/page.css"))
            .replace(
                "/* script */",
                concat!(
                    include_str!("../../../templates/page/draw.js"),
                    include_str!("../../../templates/page/page.js")
                ),
            );
        stamp::text(frame.replace("<!-- data -->", &data), ["<!--", "-->"])
    }
}

/// `beat` changes while `watch` runs, so that a page can tell when it has stopped.
pub fn pulse(revision: &str, beat: u64) -> Vec<u8> {
    stamp::text(format!("hearPulse({}, {beat});\n", Value::from(revision)), ["//", ""])
}

fn words(wording: &Wording) -> Value {
    wording.names_in("page").map(|name| (name, wording.text(&format!("page.{name}")))).collect()
}

fn conclusion(headline: &Headline, wording: &Wording) -> String {
    let counted = |key, count: usize| (count > 0).then(|| Note::new(key).with("count", count));
    let notes = [
        Some(describe::conclusion(headline)),
        counted("conclusion.in_doubt", headline.in_doubt),
        counted("conclusion.short_cracks", headline.short_cracks),
    ];
    notes.iter().flatten().map(|note| wording.note(note)).collect::<Vec<_>>().join(" ")
}

/// Each that is not accepted, once.
fn warnings<'a>(all: impl Iterator<Item = &'a Warning>, wording: &Wording) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let open = all.filter(|warning| warning.accepted.is_none() && seen.insert(&warning.note));
    open.take(LISTED_WARNINGS)
        .map(|warning| format!("{} [{}]", wording.note(&warning.note), warning.note.code()))
        .collect()
}

fn overview(
    project: &Project,
    joints: &[&Joint],
    assessment: &Assessment,
    warnings: Vec<String>,
    wording: &Wording,
) -> Value {
    let framings = Framing::all(project);
    let drawings = framings.iter().take(DRAWN_STRUCTURES).flat_map(|framing| {
        framing.drawings(DRAWING_WIDTH).into_iter().map(|drawing| {
            let view = wording.text(&format!("structure.{}", drawing.view));
            json!({ "title": format!("{}: {view} {}", framing.name, drawing.girders), "drawing": drawing })
        })
    });
    json!({
        "warnings": warnings,
        "drawings": drawings.collect::<Value>(),
        "headers": table::headers(project, wording),
        "tables": table::by_code(joints, assessment, wording),
    })
}
