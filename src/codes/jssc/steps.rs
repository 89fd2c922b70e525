//! The check step by step, with its clauses.

use super::corrections::{MeanStressRule, ThicknessRule};
use super::joint_type::Remark;
use super::working::JsscWorking;
use super::{cautions, correction_steps};
use crate::base::note::Note;
use crate::base::numeric::power;
use crate::base::quantity::{Extremes, Quantity};
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, Setting, Working};
use crate::codes::kit::common_steps::{Clauses, MAX_RANGE, SLOPE, Slope, Subject};
use crate::codes::kit::formula::{Formula, LevelSum, Named, max, min, pow, root, up_to};
use crate::codes::kit::steps::{Steps, Symbol, symbol};
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::model::Project;
use crate::model::joint::{Form, State};

const STRENGTH: Symbol = symbol("column.strength", "Δσ_[f]", "MPa");
const FATIGUE_LIMIT: Symbol = symbol("column.fatigue_limit", "Δσ_[ce]", "MPa");
const CUT_OFF: Symbol = symbol("column.cut_off", "Δσ_[ve]", "MPa");
const CONSTANT: Symbol = symbol("column.constant", "C_[0]", "");
const SIMPLIFIED_C_R: Symbol = symbol("column.simplified_c_r", "C_[R,6.3]", "");
const CORRECTED_LIMIT: Symbol = symbol("column.corrected_limit", "Δσ′_[ce]", "MPa");
const CORRECTED_CUT_OFF: Symbol = symbol("column.corrected_cut_off", "Δσ′_[ve]", "MPa");
const SAFETY_FACTOR: Symbol = symbol("column.safety_factor", "γ", "");
const SIMPLIFIED_RATIO: Symbol = symbol("column.simplified_ratio", "", "");
const DESIGN_CYCLES: Symbol = symbol("column.design_cycles", "n_[t]", "");
const EQUIVALENT_RANGE: Symbol = symbol("column.equivalent_range", "Δσ_[d]", "MPa");
const ALLOWABLE_RANGE: Symbol = symbol("column.allowable_range", "Δσ_[R]", "MPa");
const RANGE_RATIO: Symbol = symbol("column.range_ratio", "", "");
const DAMAGE_LIMIT: Symbol = symbol("column.damage_limit", "D_[lim]", "");

const CLAUSES: Clauses = Clauses { yielding: "1.4", life: "6.7", to_date: "1.3", verdict: "6.3, 6.5" };

/// The values of chapter 4 that chapter 6 works with.
struct Resistance {
    slope: Named,
    constant: Named,
    c_r: Named,
    c_t: Named,
    corrected_limit: Named,
}

impl Working for JsscWorking {
    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::default();
        steps.start("column.category", if state.form.hot_spot.is_some() { "7.3" } else { "4.3" });
        steps.say(Note::new(self.origin_of_category(check, &state.form)).with("category", &check.category));
        let resistance = self.resistance(&mut steps, check, state);
        let gamma = self.safety_factor(&mut steps);
        let by_limit = simplified_check(&mut steps, check, gamma, resistance.corrected_limit);

        // 6.6 has one curve of one slope in mind.
        let is_plain = check.outcome.carried_damage == 0.0 && !check.criterion.curve.has_knees();
        let by_range = is_plain.then(|| check_by_range(&mut steps, check, gamma, &resistance));
        steps.start("step.by_damage", "6.7");
        steps.hide_if(check.outcome.damage == 0.0 && is_plain);
        let damage = steps.damage_sum(check);
        let damage_limit = match check.criterion.curve.has_knees() && gamma.value != 1.0 {
            true => steps.given(DAMAGE_LIMIT, check.outcome.damage_limit),
            false => steps.define(DAMAGE_LIMIT, 1.0 / pow(gamma, resistance.slope)),
        };
        steps.test("column.within_damage", damage, damage_limit);
        steps.describe_damage(check, project);
        if check.criterion.curve.has_knees() && gamma.value != 1.0 {
            steps.say(Note::new("step.gamma_on_knees"));
        }
        let by_damage = by_range
            .unwrap_or_else(|| steps.derive(RANGE_RATIO, root(damage / damage_limit, resistance.slope)));
        steps.conclude(
            Subject { check, state, project },
            by_limit,
            by_damage,
            damage / damage_limit,
            CLAUSES,
        );
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        let factors = [
            ("column.redundancy", self.safety.redundancy),
            ("column.importance", self.safety.importance),
            ("column.inspection", self.safety.inspection),
            ("column.product", self.safety.product()),
            ("column.factor", self.safety.factor()),
        ];
        factors.map(|(key, value)| (key, Setting::Number(value))).into()
    }

    fn assumptions(&self, check: &Check) -> Vec<&'static str> {
        let gains = matches!(
            self.mean_stress_rule,
            MeanStressRule::Compressive | MeanStressRule::MostlyCompressive | MeanStressRule::Cable
        );
        let is_untyped = self.joint_type.is_none();
        let candidates = [
            ("assumption.counted_alone", true),
            ("assumption.stress_ratio", check.dead_stress.is_some() || gains),
            ("assumption.category_thickness", is_untyped && self.thickness_rule == ThicknessRule::Thick),
            ("assumption.no_thickness", is_untyped && self.thickness_rule == ThicknessRule::Undeclared),
            ("assumption.own_knees", check.criterion.curve.has_knees()),
        ];
        candidates.into_iter().filter(|(_, is_relied_on)| *is_relied_on).map(|(key, _)| key).collect()
    }

    fn live_stress(&self) -> Option<Extremes> {
        self.live_stress
    }

    fn stress_ratio(&self) -> Option<f64> {
        self.stress_ratio
    }

    fn cautions(&self, check: &Check, case: &Case<'_>) -> Vec<Note> {
        cautions::cautions(self, check, case)
    }
}

impl JsscWorking {
    fn origin_of_category(&self, check: &Check, form: &Form) -> &'static str {
        match (self.remark, &form.hot_spot) {
            (Some(Remark::PunchedHoles), _) => "remark.punched_holes",
            (Some(Remark::ProvenDefects), _) => "remark.proven_defects",
            (Some(Remark::AutomaticWelding), _) => "remark.automatic_welding",
            _ if self.joint_type.is_some() => "sheet.by_table",
            _ if check.kind.is_shear() && self.family != form.family => "sheet.by_shear",
            (_, Some(spot)) => match (spot.load_carrying_fillet, spot.finished) {
                (false, false) => "hot_spot.other_as_welded",
                (false, true) => "hot_spot.other_finished",
                (true, false) => "hot_spot.fillet_as_welded",
                (true, true) => "hot_spot.fillet_finished",
            },
            _ if form.curve.is_some() => "sheet.by_curve",
            _ => "sheet.by_declaration",
        }
    }

    fn resistance(&self, steps: &mut Steps, check: &Check, state: &State) -> Resistance {
        steps.start("step.curve", "4.2");
        let (slope, strength) =
            (steps.given(SLOPE, self.curve.slope), steps.given(STRENGTH, self.curve.strength));
        let (limit, cut_off) =
            (steps.given(FATIGUE_LIMIT, self.curve.fatigue_limit), steps.given(CUT_OFF, self.curve.cut_off));
        steps.show(&[strength, slope]);
        let constant = steps.derive(CONSTANT, REFERENCE_CYCLES * pow(strength, slope));

        steps.start("step.mean_stress", "4.4");
        let [of_curve, of_limit] = self.corrections;
        let dead = check.dead_stress.filter(|_| self.declared_ratio.is_none());
        let stresses = correction_steps::stresses(steps, of_curve, dead);
        let c_r = correction_steps::mean_stress(steps, of_curve, stresses);
        let mut limit_c_r = c_r;
        if of_limit.c_r < of_curve.c_r {
            limit_c_r = steps.given(SIMPLIFIED_C_R, of_limit.c_r);
            steps.show(&[limit_c_r]);
            steps.remark(Note::new("step.with_maximum"));
        }
        steps.start("step.thickness", "4.5");
        let c_t = correction_steps::thickness(steps, self.thickness_rule, state.form.sizes.thickness);

        steps.start("step.limits", "4.2, 4.4, 4.5");
        steps.hide_if(!self.curve.fatigue_limit.is_positive());
        let corrected_limit = steps.derive(CORRECTED_LIMIT, limit * limit_c_r * c_t);
        let corrected_cut_off = steps.derive(CORRECTED_CUT_OFF, cut_off * c_r * c_t);
        let first = Slope { range: strength * c_r * c_t, cycles: REFERENCE_CYCLES.into(), slope };
        let knees = steps.knees(&first, &check.criterion.curve);
        steps.set_curve(first, knees, Some(corrected_cut_off));
        Resistance { slope, constant, c_r, c_t, corrected_limit }
    }

    fn safety_factor(&self, steps: &mut Steps) -> Named {
        steps.start("step.safety", "6.2");
        let redundancy = steps.given(symbol("column.redundancy", "γ_[b]", ""), self.safety.redundancy);
        let importance = steps.given(symbol("column.importance", "γ_[w]", ""), self.safety.importance);
        let inspection = steps.given(symbol("column.inspection", "γ_[i]", ""), self.safety.inspection);
        let product = || redundancy * importance * inspection;
        let held = up_to(
            product(),
            1.25,
            up_to(0.8, product(), product(), max(product(), 0.8)),
            min(product(), 1.25),
        );
        steps.derive(SAFETY_FACTOR, held)
    }
}

fn simplified_check(steps: &mut Steps, check: &Check, gamma: Named, limit: Named) -> Option<Named> {
    steps.start("step.simplified", "6.3");
    let max_range = steps.given(MAX_RANGE, check.outcome.max_range);
    if check.outcome.simplified_ratio.is_none() {
        steps.say(Note::new(match check.criterion.limit {
            _ if limit.value == 0.0 => "step.no_limit",
            None => "step.maximum_unknown",
            Some(_) => "step.broken_before",
        }));
        return None;
    }
    let ratio = steps.define(SIMPLIFIED_RATIO, gamma * max_range / limit);
    let is_met = steps.test("column.simplified", ratio, 1.0).value == 1.0;
    steps.remark(Note::new(match is_met {
        true => "step.simplified_pass",
        false if check.outcome.wear.limit_alone => "step.limit_alone",
        false => "step.simplified_fail",
    }));
    Some(ratio)
}

fn check_by_range(steps: &mut Steps, check: &Check, gamma: Named, resistance: &Resistance) -> Named {
    let Resistance { slope, constant, c_r, c_t, .. } = *resistance;
    let is_idle = check.outcome.design_cycles == 0.0;
    steps.start("step.cycles", "5.4");
    let cycles = steps.derive(DESIGN_CYCLES, Formula::Sum(LevelSum::Cycles, check.outcome.design_cycles));
    if is_idle && !check.outcome.wear.limit_alone {
        steps.remark(Note::new("step.no_damage"));
    }
    steps.start("step.design_range", "5.5, 6.6.1");
    steps.hide_if(is_idle);
    let moment = Formula::Sum(
        LevelSum::Moment,
        cycles.value * power(check.outcome.equivalent_range.mpa(), slope.value),
    );
    let equivalent = steps.derive(EQUIVALENT_RANGE, up_to(cycles, 0.0, 0.0, root(moment / cycles, slope)));
    steps.start("step.allowable_range", "6.6.2");
    steps.hide_if(is_idle);
    let allowable = steps.derive(
        ALLOWABLE_RANGE,
        up_to(cycles, 0.0, Formula::UNLIMITED, root(constant / cycles, slope) * c_r * c_t),
    );
    steps.start("step.by_range", "6.6.3");
    steps.hide_if(is_idle);
    let ratio = steps.define(RANGE_RATIO, up_to(cycles, 0.0, 0.0, gamma * equivalent / allowable));
    steps.test("column.within_range", ratio, 1.0);
    if check.outcome.simplified_ratio.is_some_and(|ratio| ratio <= 1.0) {
        steps.remark(Note::new("step.limit_decides"));
    }
    ratio
}
