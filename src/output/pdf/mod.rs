//! The PDF documents: minijinja templates yield Typst, which is compiled in this process.

pub mod apart;
mod basis;
mod chapters;
mod engine;
mod faults;
mod filters;
pub mod fonts;
mod literal;
mod overview;
mod pieces;
mod sheet;
mod steps;
mod structure;
mod table;
mod templates;
mod typesetter;
mod world;

use std::collections::{HashMap, HashSet};

use engine::Engine;
pub use engine::Typeset;
use minijinja::value::Serde;
use minijinja::{Value, context};
use overview::volume_name;
use rayon::prelude::*;
use serde::Serialize;
use sheet::Chosen;
pub use templates::TEMPLATES;

use super::{Documents, Setting, describe};
use crate::base::diagnostic::{Error, Fault};
use crate::base::progress::Progress;
use crate::calculation::Calculation;
use crate::compare::permit::Permit;
use crate::mechanics::vehicle::Axle;
use crate::model::document::Sheets;

pub const REPORT: &str = "report.pdf";

/// Typst holds a whole document in memory, so a report with more sheets than this is split.
const SHEETS_IN_ONE_FILE: usize = 120;
const SHEETS_IN_A_VOLUME: usize = 50;
const VOLUMES_AT_ONCE: usize = 2;

pub fn is_volume(name: &str) -> bool {
    let number = name.strip_prefix("report-").and_then(|rest| rest.strip_suffix(".pdf"));
    number.is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn chosen(calculation: &Calculation) -> Vec<Chosen<'_>> {
    let pairs = calculation.project.joints().zip(&calculation.assessment.joints).enumerate();
    let all: Vec<Chosen<'_>> =
        pairs.map(|(index, ((member, joint), result))| Chosen { index, member, joint, result }).collect();
    match calculation.project.document.sheets {
        Sheets::All => all,
        Sheets::None => Vec::new(),
        Sheets::Governing => {
            // The worst of each member, and the worst of each type or, without one, of each category.
            let mut worst: HashMap<(bool, &str), Chosen<'_>> = HashMap::new();
            for one in &all {
                let kind = one
                    .joint
                    .as_built()
                    .form
                    .joint_type
                    .unwrap_or(&one.result.codes[0].checks[0].check.category);
                for group in [(true, one.result.member.as_str()), (false, kind)] {
                    let known = worst.entry(group).or_insert(*one);
                    if one.result.severity(known.result).is_lt() {
                        *known = *one;
                    }
                }
            }
            let governing: HashSet<usize> = worst.values().map(|one| one.index).collect();
            let is_wanted = |one: &Chosen<'_>| {
                governing.contains(&one.index) || !one.result.passes() || one.result.has_short_crack()
            };
            all.into_iter().filter(is_wanted).collect()
        }
    }
}

fn weight(joints: &[Chosen<'_>]) -> usize {
    joints.iter().map(Chosen::weight).sum()
}

fn in_volumes<'c, 'a>(mut joints: &'c [Chosen<'a>]) -> Vec<&'c [Chosen<'a>]> {
    let mut volumes = Vec::new();
    while !joints.is_empty() {
        let is_full = |&count: &usize| weight(&joints[..count]) >= SHEETS_IN_A_VOLUME;
        let (volume, rest) = joints.split_at((1..joints.len()).find(is_full).unwrap_or(joints.len()));
        volumes.push(volume);
        joints = rest;
    }
    volumes
}

pub fn report(calculation: &Calculation, setting: &Setting<'_>) -> Result<Documents, Error> {
    let engine = Engine::new(setting)?;
    let chosen = chosen(calculation);
    let (own, volumes): (&[Chosen<'_>], Vec<&[Chosen<'_>]>) = match weight(&chosen) {
        0..=SHEETS_IN_ONE_FILE => (&chosen, Vec::new()),
        _ => (&[], in_volumes(&chosen)),
    };
    let sheets = |joints: &[Chosen<'_>]| -> Value {
        joints.iter().map(|one| sheet::view(&calculation.project, one, &setting.wording)).collect()
    };
    let codes: Vec<&str> = calculation.assessment.codes().iter().map(|code| code.name).collect();
    let common = context! { title => &calculation.project.name, codes, volume_count => volumes.len() + 1 };
    let progress = Progress::start("Typesetting", volumes.len() as u64 + 1);
    let typeset = |number: usize| {
        let (name, template, view) = match number.checked_sub(2).map(|index| volumes[index]) {
            None => (
                REPORT.to_owned(),
                "report",
                context! { sheets => sheets(own), ..overview::view(calculation, setting, own, &volumes) },
            ),
            Some(joints) => (
                volume_name(number),
                "volume",
                context! { sheets => sheets(joints), rows => overview::rows(joints, &setting.wording) },
            ),
        };
        let pdf = engine.typeset(
            template,
            minijinja::value::merge_maps([context! { volume => number }, view, common.clone()]),
        );
        progress.advance(1);
        pdf.map(|pdf| (name, pdf))
    };
    // Typst remembers every layout until it is told to forget, so documents are made a few at a time.
    let numbers: Vec<usize> = (1..=volumes.len() + 1).collect();
    let mut rendered = Documents::default();
    for batch in numbers.chunks(rayon::current_num_threads().min(VOLUMES_AT_ONCE)) {
        let results: Vec<_> = batch.par_iter().map(|&number| typeset(number)).collect();
        comemo::evict(0);
        for result in results {
            let (name, pdf) = result?;
            rendered.add_pdf(name, pdf);
        }
    }
    Ok(rendered)
}

/// A document of one template, which finds its data under its own name.
pub fn single(name: &str, data: &impl Serialize, setting: &Setting<'_>) -> Result<Documents, Error> {
    of_view(name, Value::from(Serde(data)), setting)
}

fn of_view(name: &str, data: Value, setting: &Setting<'_>) -> Result<Documents, Error> {
    let (mut rendered, view) = (Documents::default(), Value::from_pairs([(name, data)]));
    rendered.add_pdf(format!("{name}.pdf"), Engine::new(setting)?.typeset(name, view)?);
    Ok(rendered)
}

pub fn permit(permit: &Permit, setting: &Setting<'_>) -> Result<Documents, Error> {
    let (vehicle, lasting) = (&permit.transport.vehicle, describe::time(permit.transport.lasting));
    let axles: Vec<Axle> = vehicle
        .axles
        .iter()
        .map(|axle| Axle { load: axle.load * vehicle.weights[0].factor, ..*axle })
        .collect();
    let view = context! { diagram => basis::axle_diagram(&axles), lasting => setting.wording.note(&lasting), ..Value::from(Serde(permit)) };
    of_view("permit", view, setting)
}

/// A small PDF that shows how this build's libraries write one.
pub fn sample() -> Result<Vec<u8>, Fault> {
    let (document, style) = Default::default();
    let view = context! { ranking => Serde(crate::compare::ranking::Ranking::default()) };
    Ok(Engine::new(&Setting::new(&document, &style)?)?.typeset("ranking", view)?.bytes)
}
