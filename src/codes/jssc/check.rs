//! One stress at one joint, through chapters 4 and 6.

use std::sync::Arc;

use super::category::Category;
use super::cautions;
use super::corrections::{bending_share, thickness_correction};
use super::detail::{JsscDetail, Strength};
use super::joint_type::SizeEffect;
use super::mean_stress::{Corrected, StressRatio};
use super::working::JsscWorking;
use crate::base::diagnostic::Fault;
use crate::base::quantity::Quantity;
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Basis, Check, RatioOf};
use crate::codes::kit::code::Detail;
use crate::cycles::gauging::Gauging;
use crate::cycles::load_cycles::{self, LoadCycles, maximum_covers_representative};
use crate::fatigue::curve::{Family, SnCurve};
use crate::fatigue::loading::Loading;
use crate::fatigue::miner::Criterion;
use crate::model::joint::State;
use crate::model::load::Kind;

impl Detail for JsscDetail {
    fn gauging(&self, state: &State) -> Gauging {
        let plain = Gauging::plain(state);
        let bending = state.form.sizes.thickness.map_or(1.0, bending_share);
        Gauging { bending, correction: plain.correction * self.correction, ..plain }
    }

    fn inspection_factor(&self) -> Option<f64> {
        Some(self.safety.inspection)
    }

    fn check(&self, case: &Case<'_>) -> Result<Check, Fault> {
        let strength = self.strength(case);
        let loads = case.counter().by_unit();
        check_slopes(case, &strength, &loads)?;
        let mut loading = load_cycles::loading(case.counter().calendar(), case.project.design_life, &loads);
        // Where there is no limit to decide, traffic that starts after the design life leaves D = 0, with a warning.
        loading.only_maximum &= strength.curve.fatigue_limit.is_positive()
            || loading.parts.iter().all(|part| part.per_year.is_empty());
        let loading = Arc::new(loading);
        let (c_t, thickness_rule) = thickness_correction(case.state.form.sizes, strength.size_effect);
        // A declared R is that of the normal stress, and says nothing of an inclined plane.
        let declared_ratio =
            self.stress_ratio.filter(|_| case.gauging.plane.is_none_or(|angle| angle == 0.0));
        let (ratio, with_maximum) = stress_ratios(strength.family, declared_ratio, case, &loads, &loading);
        let uncorrected = self.criterion(strength.curve.corrected(c_t), &loads, &loading);
        let mut response = Corrected {
            loading: Arc::clone(&loading),
            uncorrected,
            ratio,
            with_maximum,
            on_own_ratios: None,
        };
        let corrections =
            response.corrections(1.0).map_err(|fault| response.ratio.fault(fault, &case.joint.name))?;
        if case.joint.is_repaired()
            && declared_ratio.is_none()
            && cautions::shares_a_ratio(corrections[0].rule)
        {
            response.on_own_ratios =
                Some(cautions::wear_on_own_ratios(case, &response, strength.family, corrections[0].c_r));
        }
        let response = Arc::new(response);
        let [of_curve, of_limit] = corrections;
        let criterion = response.criterion(corrections);
        let working = JsscWorking {
            joint_type: strength.joint_type.map(|joint_type| joint_type.id),
            remark: strength.remark,
            curve: strength.curve.first_slope(),
            corrected_curve: criterion.curve.first_slope(),
            live_stress: of_curve.live,
            stress_ratio: of_curve.ratio,
            mean_stress_rule: of_curve.rule,
            thickness_rule,
            simplified_c_r: of_limit.c_r,
            safety: self.safety,
            correction: self.correction,
            declared_ratio,
            corrections,
            response: Arc::clone(&response),
            family: strength.family,
        };
        let (category, safety_factor, working) = (strength.label, self.safety.factor(), Arc::new(working));
        let basis = Basis {
            ratio_of: RatioOf::Ranges,
            category,
            safety_factor,
            c_r: of_curve.c_r,
            c_t,
            loads,
            loading,
            criterion,
            response,
            working,
        };
        let mut check = Check::new(case, basis)?;
        check.standing.reserve.lowest_category =
            Some(self.lowest_category(&check, strength.family, of_limit.c_r));
        Ok(check)
    }
}

impl JsscDetail {
    fn strength(&self, case: &Case<'_>) -> Strength {
        match &self.root {
            _ if case.kind.is_shear() && self.main.family != Family::Shear => {
                Strength::of_category(Category::S, SizeEffect::None)
            }
            Some(root) if case.kind.is_root() => root.clone(),
            _ => self.main.clone(),
        }
    }

    /// 6.3 needs the greatest range, which a representative load unit hides.
    fn criterion(&self, curve: SnCurve, loads: &[LoadCycles], loading: &Loading) -> Criterion {
        let knows_greatest = loading.only_maximum || maximum_covers_representative(loads);
        let limit = Some(curve.fatigue_limit).filter(|limit| knows_greatest && limit.is_positive());
        Criterion { limit, safety_factor: self.safety.factor(), ..Criterion::on(curve) }
    }

    /// The weakest category of the family that passes with the same corrections.
    fn lowest_category(&self, check: &Check, family: Family, simplified_c_r: f64) -> Option<&'static str> {
        let passes = |category: &Category| {
            let curve = SnCurve::from(category.curve().corrected(check.c_r * check.c_t));
            let mut criterion = self.criterion(curve, &check.loads, &check.loading);
            criterion.limit = criterion.limit.map(|limit| limit * (simplified_c_r / check.c_r));
            criterion.wear(&check.loading).passes(check.carried)
        };
        Category::of_family(family).rfind(passes).filter(|_| !check.yields()).map(Category::name)
    }
}

/// A representative load unit stays on the first slope, which is the safe side only if the curve flattens.
fn check_slopes(case: &Case<'_>, strength: &Strength, loads: &[LoadCycles]) -> Result<(), Fault> {
    let segments = &strength.curve.segments;
    if segments.iter().any(|later| later.slope < segments[0].slope)
        && loads.iter().any(|load| load.kind == Kind::Representative)
    {
        let cause = format!(
            "curve `{}` steepens after a knee, so `{}` cannot take a representative load unit",
            strength.label, case.joint.name
        );
        return Err(Fault::new(cause, "make the load unit ordinary, or check the curve's `slopes`"));
    }
    Ok(())
}

/// R comes from all load units but the maximum ones, unless those act alone. The second has them all.
fn stress_ratios(
    family: Family,
    declared: Option<f64>,
    case: &Case<'_>,
    loads: &[LoadCycles],
    loading: &Loading,
) -> (StressRatio, Option<StressRatio>) {
    let ratio = |loads: &[&LoadCycles]| StressRatio::new(family, declared, case.dead_stress(), loads);
    let all: Vec<&LoadCycles> = loads.iter().collect();
    let usual: Vec<&LoadCycles> = loads.iter().filter(|load| load.kind != Kind::Maximum).collect();
    if loading.only_maximum || usual.len() == all.len() {
        (ratio(&all), None)
    } else {
        (ratio(&usual), Some(ratio(&all)))
    }
}
