//! All that a checker compares of one joint, as one row of the report, the workbook or the page.

use serde::Serialize;

use super::describe;
use crate::assess::result::{CodeResult, JointResult};
use crate::base::figures::declared;
use crate::base::note::Note;
use crate::base::quantity::{Extremes, Length, Stress, Time};
use crate::base::wording::Wording;
use crate::codes::kit::case::CheckKind;
use crate::codes::kit::check::Check;
use crate::codes::kit::standing::Standing;
use crate::mechanics::deck::Part;
use crate::model::joint::Joint;

/// The wording's keys in `row` for its figures, in the order in which they are shown. The life and the verdict follow.
pub const COLUMNS: [&str; 17] = [
    "description",
    "part",
    "position",
    "section",
    "type",
    "category",
    "greatest",
    "least",
    "stress_ratio",
    "c_r",
    "c_t",
    "range",
    "limit",
    "damage",
    "damage_limit",
    "governs",
    "load_ratio",
];

/// The figures are those of one code's governing check.
#[derive(Serialize)]
pub struct Row<'a> {
    pub description: &'a str,
    /// The girder, or the offset in a cross beam.
    pub part: Option<String>,
    pub position: Option<Length>,
    pub section: Option<&'a str>,
    #[serde(rename = "type")]
    pub joint_type: Option<&'static str>,
    pub category: &'a str,
    /// With the dead stress, where that is known.
    pub greatest: Option<Stress>,
    pub least: Option<Stress>,
    pub stress_ratio: Option<f64>,
    pub c_r: f64,
    pub c_t: f64,
    /// `None` where two stresses are judged together.
    pub range: Option<Stress>,
    /// What that range may be for the joint to pass at once, with every factor.
    pub limit: Option<Stress>,
    pub damage: Option<f64>,
    pub damage_limit: Option<f64>,
    pub governs: String,
    pub load_ratio: f64,
    /// From the year of assessment, where there is one.
    pub life: Option<Time>,
    pub has_life: bool,
}

impl<'a> Row<'a> {
    /// Under the code that governs, with the shortest life under any.
    pub fn of_joint(joint: &'a Joint, result: &'a JointResult, wording: &Wording) -> Self {
        let mut row = Self::new(joint, result.governing(), result.standing, wording);
        if result.codes.len() > 1 {
            row.governs = format!(
                "{}: {}",
                wording.text(&format!("{}.name", result.governing().code.name)),
                row.governs
            );
        }
        row
    }

    pub fn new(joint: &'a Joint, of_code: &'a CodeResult, standing: Standing, wording: &Wording) -> Self {
        let (check, site) = (of_code.governing(), joint.as_built().stress.site());
        let part = site.and_then(|site| match site.place.part {
            Part::Girder(_) => site.girder_name().map(str::to_owned),
            Part::CrossBeam(_) => Some(
                wording.note(&Note::new("row.cross_beam").with("offset", declared(site.place.at.metres()))),
            ),
        });
        let is_one_stress = check.kind.parts().is_none();
        let of_loads = || {
            check.loads.iter().try_fold(Extremes::default(), |all, load| {
                Some(all.union(load.extremes?.scaled(load.peak_factor())))
            })
        };
        let live = check.working.live_stress().or_else(of_loads).filter(|_| is_one_stress);
        let total = live.zip(check.dead_stress).map(|(live, dead)| live.shifted(dead));
        let has_sum =
            is_one_stress && !check.outcome.wear.limit_alone && check.working.bound_on_range().is_none();
        let limit = match check.working.bound_on_range() {
            Some(_) => Some(check.outcome.max_range / check.fatigue_ratio),
            // A limit that was broken before a repair passes nothing after it.
            None if check.carried.broke_limit && has_sum => None,
            None => check.criterion.limit.map(|limit| limit / check.criterion.safety_factor),
        };
        Self {
            description: &joint.description,
            part,
            position: joint.position,
            section: site.map(|site| site.section.name.as_str()),
            joint_type: joint.states[check.stage].form.joint_type,
            category: &check.category,
            greatest: total.map(|own| own.greatest),
            least: total.map(|own| own.least),
            stress_ratio: check.working.stress_ratio().filter(|ratio| ratio.is_finite()),
            c_r: check.c_r,
            c_t: check.c_t,
            range: is_one_stress.then_some(check.outcome.max_range),
            limit: limit.filter(|limit| is_one_stress && limit.mpa() < 1e5),
            damage: has_sum.then_some(check.outcome.damage),
            damage_limit: has_sum.then_some(check.outcome.damage_limit),
            governs: governs(check, of_code.standing, wording),
            load_ratio: standing.load_ratio,
            life: standing.to_date.map_or(standing.life_years, |own| own.remaining_years),
            has_life: standing.has_life,
        }
    }
}

/// Which requirement decides the verdict, and of which stress if that is not the plain one.
fn governs(check: &Check, of_code: Standing, wording: &Wording) -> String {
    let wear = &check.outcome.wear;
    let key = if of_code.load_ratio > check.standing.load_ratio {
        return wording.text("row.by_crack");
    } else if check.kind.parts().is_some() {
        return describe::check_title(check, wording);
    } else if check.standing.load_ratio > check.fatigue_ratio * (1.0 + 1e-9) && check.yield_check.is_some() {
        let by_yield =
            check.yield_check.is_some_and(|own| check.standing.load_ratio * own.load_factor < 1.0 + 1e-9);
        if by_yield { "row.by_yield" } else { "en1993.range_limit" }
    } else if let Some(key) = check.working.bound_on_range() {
        key
    } else if wear.limit_alone || wear.keeps_limit(check.carried) {
        "row.by_limit"
    } else {
        "row.by_damage"
    };
    match check.kind == CheckKind::Normal && check.after.is_none() {
        true => wording.text(key),
        false => format!("{} ({})", wording.text(key), describe::check_title(check, wording)),
    }
}
