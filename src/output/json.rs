//! The results as JSON. Stresses are in MPa, lengths in mm, lives in years, and `null` is unlimited.

use rayon::prelude::*;
use serde::Serialize;

use super::details::JointEntry;
use crate::assess::brief::NamedBrief;
use crate::assess::crack_ratios::RuleRatio;
use crate::assess::result::JointResult;
use crate::assess::study::{CurveResult, LowCycleResult};
use crate::base::note::{Note, Warning};
use crate::base::quantity::Time;
use crate::base::wording::Language;
use crate::calculation::{Calculation, Scenario};
use crate::input::column_source::TableUse;
use crate::language::changes::InputChange;
use crate::mechanics::rainflow::Residue;
use crate::model::joint::Joint;
use crate::model::load::LoadUnit;
use crate::model::traffic::TrafficRecord;
use crate::model::{Acceptance, Member, Period};

/// How every JSON document of this program starts.
pub const SIGNATURE: &str = "\"program\":\"weldlife\"";

#[derive(Serialize)]
struct Headed<T> {
    format: u32,
    program: &'static str,
    version: &'static str,
    #[serde(flatten)]
    body: T,
}

pub fn with_header(body: impl Serialize) -> String {
    let headed = Headed { format: crate::FORMAT, program: "weldlife", version: crate::VERSION, body };
    serde_json::to_string(&headed).expect("every key is a string")
}

#[derive(Serialize)]
struct Results<'a> {
    project: &'a str,
    file: &'a str,
    scenario: Option<&'a str>,
    design_life_years: Time,
    unit_term_years: Time,
    residue: Residue,
    start_year: Option<f64>,
    assessment_year: Option<f64>,
    failing: usize,
    load_units: &'a [LoadUnit],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    traffic_records: Vec<&'a TrafficRecord>,
    periods: &'a [Period],
    curves: &'a [CurveResult],
    low_cycle: &'a [LowCycleResult],
    crack_ratios: &'a [RuleRatio],
    scenarios: Vec<ScenarioResults<'a>>,
    tables: &'a [TableUse],
    codes: Vec<&'static str>,
    warnings: Vec<Message<'a>>,
    acceptances: &'a [Acceptance],
    assumptions: Vec<Message<'a>>,
}

#[derive(Serialize)]
struct ScenarioResults<'a> {
    name: &'a str,
    description: &'a str,
    changes: &'a [InputChange],
    failing: usize,
    details: &'a [NamedBrief],
    warnings: Vec<Message<'a>>,
}

#[derive(Serialize)]
struct Message<'a> {
    code: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    member: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    joint: &'a str,
    message: String,
    /// The reason for which it is accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    accepted: Option<&'a str>,
}

fn message<'a>(note: &Note, member: &'a str, joint: &'a str) -> Message<'a> {
    Message {
        code: note.code(),
        member,
        joint,
        message: Language::English.wording().note(note),
        accepted: None,
    }
}

fn messages(warnings: &[Warning]) -> Vec<Message<'_>> {
    warnings
        .iter()
        .map(|warning| Message {
            accepted: warning.accepted.as_deref(),
            ..message(&warning.note, &warning.member, &warning.joint)
        })
        .collect()
}

fn scenario(scenario: &Scenario) -> ScenarioResults<'_> {
    ScenarioResults {
        name: &scenario.name,
        description: &scenario.description,
        changes: &scenario.changes,
        failing: scenario.headline.failing,
        details: &scenario.joints,
        warnings: messages(&scenario.warnings),
    }
}

pub fn results(calculation: &Calculation) -> String {
    let mut text = String::new();
    results_in_parts(calculation, |part| text.push_str(part));
    text
}

/// Hands the text over as it is made, so that it need not all be held.
pub fn results_in_parts(calculation: &Calculation, mut take: impl FnMut(&str) + Send) {
    let Calculation { project, assessment, .. } = calculation;
    let mut text = with_header(Results {
        project: &project.name,
        file: calculation.file.as_str(),
        scenario: calculation.scenario.as_deref(),
        design_life_years: project.design_life,
        unit_term_years: project.unit_term,
        residue: project.residue,
        start_year: project.start_year,
        assessment_year: project.assessment_year,
        failing: assessment.failing(),
        load_units: &project.load_units,
        traffic_records: project.traffic_records(),
        periods: &project.periods,
        curves: &assessment.curves,
        low_cycle: &assessment.low_cycle,
        crack_ratios: &assessment.crack_ratios,
        scenarios: calculation.scenarios.iter().map(scenario).collect(),
        tables: &project.tables,
        codes: assessment.codes().iter().map(|code| code.name).collect(),
        warnings: messages(&assessment.warnings),
        acceptances: &project.acceptances,
        assumptions: assessment.assumptions.iter().map(|note| message(note, "", "")).collect(),
    });
    // The joints are most of the text, so they are written side by side and then put in as the last key.
    let joints: Vec<_> = project.joints().zip(&assessment.joints).collect();
    let as_list = |chunk: &[((&Member, &Joint), &JointResult)]| {
        let entries: Vec<JointEntry<'_>> =
            chunk.iter().map(|((_, joint), result)| JointEntry::new(joint, result)).collect();
        serde_json::to_string(&entries).expect("every key is a string")
    };
    text.pop();
    take(&(text + ",\"details\":["));
    let (mut made, mut comma) = (Vec::<String>::new(), "");
    for batch in joints.chunks(512).chain([&[][..]]) {
        let hand_over = || {
            for list in &made {
                take(std::mem::replace(&mut comma, ","));
                take(&list[1..list.len() - 1]);
            }
        };
        made = rayon::join(hand_over, || batch.par_chunks(32).map(as_list).collect()).1;
    }
    take("]}");
}
