//! The page's table of joints, over all codes and under each.

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::assess::Assessment;
use crate::assess::result::JointResult;
use crate::base::figures::{beside, declared, significant, utilisation};
use crate::base::wording::Wording;
use crate::codes::kit::standing::Standing;
use crate::model::Project;
use crate::model::joint::Joint;
use crate::output::numbers::decimals;
use crate::output::row::{COLUMNS, Row};

/// The verdict and the load ratio stand beside the name, where a narrow window still shows them.
pub fn headers(project: &Project, wording: &Wording) -> Value {
    let life = if project.start_year.is_some() { "row.remaining" } else { "row.life" };
    let first = ["column.member", "column.joint", "column.verdict", "row.load_ratio", life].map(String::from);
    let figures = COLUMNS[1..COLUMNS.len() - 1].iter().chain(&COLUMNS[..1]).map(|key| format!("row.{key}"));
    first.into_iter().chain(figures).map(|key| wording.text(&key)).collect()
}

pub fn by_code(joints: &[&Joint], assessment: &Assessment, wording: &Wording) -> Value {
    let codes = assessment.codes();
    let table = |code: Option<usize>| {
        let row = |(joint, result): (&&Joint, &JointResult)| match code {
            None => cells(result, result.standing, Row::of_joint(joint, result, wording), wording),
            Some(code) => {
                let own = &result.codes[code];
                cells(result, own.standing, Row::new(joint, own, own.standing, wording), wording)
            }
        };
        let name = code.map_or("page.all_codes".into(), |code| format!("{}.name", codes[code].name));
        json!({ "name": wording.text(&name), "code": code, "rows": joints.par_iter().zip(&assessment.joints).map(row).collect::<Vec<_>>() })
    };
    (codes.len() != 1).then_some(None).into_iter().chain((0..codes.len()).map(Some)).map(table).collect()
}

/// The joint's state, and its cells as text.
fn cells(result: &JointResult, standing: Standing, row: Row<'_>, wording: &Wording) -> Value {
    let state = match standing.passes() {
        true if result.doubts.open.is_empty() => "pass",
        true => "in_doubt",
        false => "fail",
    };
    let life = row.life.map_or("∞".into(), |life| significant(life.years(), 4));
    let apart = |one: Option<f64>, other: Option<f64>| one.map(|one| beside(one, other.unwrap_or(0.0)));
    let (range, limit) = (row.range.map(|range| range.mpa()), row.limit.map(|limit| limit.mpa()));
    let cells = [
        Some(result.member.clone()),
        Some(result.joint.clone()),
        Some(wording.text(&format!("verdict.{state}"))),
        Some(utilisation(row.load_ratio)),
        row.has_life.then_some(life),
        row.part,
        row.position.map(|at| declared(at.metres())),
        row.section.map(str::to_owned),
        row.joint_type.map(str::to_owned),
        Some(row.category.to_owned()),
        row.greatest.map(|stress| decimals(stress.mpa(), 1)),
        row.least.map(|stress| decimals(stress.mpa(), 1)),
        row.stress_ratio.map(|ratio| decimals(ratio, 3)),
        Some(decimals(row.c_r, 3)),
        Some(decimals(row.c_t, 3)),
        apart(range, limit),
        apart(limit, range),
        apart(row.damage, row.damage_limit),
        apart(row.damage_limit, row.damage),
        Some(row.governs),
        Some(row.description.to_owned()),
    ];
    json!([state, cells.map(Option::unwrap_or_default).as_slice()])
}
