//! The check step by step, in the order of a calculation book.

use super::check::JraWorking;
use super::f_load::{
    BUSY_LANE, DAYS, F_LOAD, FREQUENCY_FACTOR, LONG_LINE_METRES, Lane, SIMULTANEOUS_FACTOR, WEIGHT_FACTOR,
};
use super::load_positions;
use crate::base::figures::declared;
use crate::base::note::Note;
use crate::base::quantity::Extremes;
use crate::codes::jssc::correction_steps::{self, GREATEST_LIVE, LEAST_LIVE};
use crate::codes::jssc::corrections::ThicknessRule;
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, Setting, Table, Working};
use crate::codes::kit::common_steps::{Clauses, DEAD_STRESS, MAX_RANGE, SLOPE, Slope, Subject};
use crate::codes::kit::formula::{Formula, Function, Named, extreme, log10, max, min, up_to};
use crate::codes::kit::steps::{Steps, symbol};
use crate::cycles::lanes::lane_name;
use crate::cycles::load_cycles::LoadCycles;
use crate::cycles::units::Counter;
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::model::Project;
use crate::model::joint::State;

/// No source that was read gives the clauses within the chapter.
const CHAPTER: &str = "II 8";
const CLAUSES: Clauses = Clauses { yielding: "JSSC 1.4", life: "", to_date: "", verdict: CHAPTER };

/// What all lanes share.
#[derive(Clone, Copy)]
struct Shared {
    load: Named,
    weight_factor: Named,
    analysis_factor: Named,
    impact: Named,
    frequency_factor: Named,
    years: Named,
}

/// What one lane, or a pair of lanes, does to the joint.
#[derive(Clone, Copy)]
struct Effect {
    greatest: Named,
    least: Named,
    range: Named,
    passages: Named,
}

impl Working for JraWorking {
    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::default();
        steps.start("column.category", CHAPTER);
        steps.say(self.found.how.clone().with("category", &check.category));
        let curve = self.found.category.curve();
        let strength = steps.given(symbol("column.strength", "Δσ_[f]", "MPa"), curve.strength);
        let limit = steps.given(symbol("column.fatigue_limit", "Δσ_[ce]", "MPa"), curve.fatigue_limit);
        let cut_off = steps.given(symbol("column.cut_off", "Δσ_[ve]", "MPa"), curve.cut_off);
        let slope = steps.given(SLOPE, curve.slope);
        steps.show(&[strength, limit, cut_off, slope]);

        let shared = self.f_load(&mut steps, check);
        let mut effects: Vec<Effect> = self
            .lanes
            .iter()
            .zip(&check.loads)
            .map(|(lane, load)| lane_effect(&mut steps, lane, load, shared))
            .collect();
        let lane_count = effects.len();
        for (pair, load) in self.pairs.iter().zip(&check.load_units[lane_count..]) {
            effects.push(alternation(&mut steps, &load.name, pair.map(|at| effects[at])));
        }

        steps.start("jra.max_range", CHAPTER);
        let greatest = steps.derive(
            GREATEST_LIVE,
            extreme(Function::Max, effects[..lane_count].iter().map(|lane| lane.greatest)),
        );
        let least = steps
            .derive(LEAST_LIVE, extreme(Function::Min, effects[..lane_count].iter().map(|lane| lane.least)));
        let max_range = steps.derive(MAX_RANGE, greatest - least);

        steps.start("step.mean_stress", CHAPTER);
        let dead = check.dead_stress.map(|dead| steps.given(DEAD_STRESS, dead));
        if let Some(dead) = dead {
            steps.derive(symbol("jra.greatest", "σ_[max]", "MPa"), dead + greatest);
            steps.derive(symbol("jra.least", "σ_[min]", "MPa"), dead + least);
        }
        let c_r = correction_steps::mean_stress(
            &mut steps,
            self.correction,
            dead.map(|dead| [dead, least, greatest]),
        );
        steps.start("step.thickness", CHAPTER);
        let c_t = correction_steps::thickness(&mut steps, self.thickness_rule, state.form.sizes.thickness);

        steps.start("jra.by_limit", CHAPTER);
        let limit = steps.derive(symbol("column.corrected_limit", "Δσ′_[ce]", "MPa"), limit * c_r * c_t);
        let by_limit = steps.limit_test(check, max_range / limit);

        steps.start("jra.by_damage", CHAPTER);
        let cut_off =
            steps.derive(symbol("column.corrected_cut_off", "Δσ′_[ve]", "MPa"), cut_off * c_r * c_t);
        steps.set_curve(
            Slope { range: strength * c_r * c_t, cycles: REFERENCE_CYCLES.into(), slope },
            Vec::new(),
            Some(cut_off),
        );
        if let Some(rule) = &mut steps.levels {
            rule.scales = effects.iter().map(|effect| [effect.range, effect.passages]).collect();
        }
        steps.say(Note::new("jra.life_formula"));
        let damage = steps.damage_sum(check);
        steps.test("column.within_damage", damage, 1.0);
        steps.describe_damage(check, project);
        steps.conclude(Subject { check, state, project }, by_limit, damage, damage.into(), CLAUSES);
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        let number = |key, value: f64| (key, Setting::Number(value));
        let mut all = vec![
            number("jra.design_life", self.design_life.years()),
            number("jra.f_load_kn", F_LOAD.kn()),
            number("jra.weight_factor", WEIGHT_FACTOR),
            number("jra.analysis_factor", self.analysis_factor),
            number("jra.frequency_factor", FREQUENCY_FACTOR),
            number("jra.span_m", self.span.metres()),
        ];
        all.extend(self.detail.lanes.declared().into_iter().map(|(lane, traffic)| {
            let note = Note::new(if lane.is_some() { "jra.in_lane" } else { "jra.in_each_lane" });
            (
                "jra.heavy_vehicles",
                Setting::Words(
                    note.with("name", lane_name(lane)).with("count", declared(traffic.heavy_vehicles)),
                ),
            )
        }));
        all
    }

    fn assumptions(&self, _: &Check) -> Vec<&'static str> {
        figures(self)
    }

    fn tables(&self, check: &Check, state: &State, project: &Project) -> Vec<Table> {
        load_positions::tables(&self.lanes, check, &Counter { project, state, gauging: check.gauging })
    }

    fn live_stress(&self) -> Option<Extremes> {
        Some(self.live_stress)
    }

    fn stress_ratio(&self) -> Option<f64> {
        self.stress_ratio
    }

    fn cautions(&self, _: &Check, _: &Case<'_>) -> Vec<Note> {
        self.cautions.clone()
    }
}

/// What the engineer must confirm against the standard.
fn figures(working: &JraWorking) -> Vec<&'static str> {
    let any_lane = |holds: fn(&Lane) -> bool| working.lanes.iter().any(holds);
    let candidates = [
        ("jra.later_edition", true),
        ("jra.transcribed_load", true),
        ("jra.transcribed_cycles", true),
        ("jra.recalled_method", true),
        ("jra.recalled_strength", true),
        ("jra.recalled_base_length", any_lane(|lane| lane.declared.base_length.is_none())),
        ("jra.recalled_simultaneous", any_lane(|lane| lane.declared.simultaneous_factor.is_none())),
        ("jra.recalled_analysis", working.analysis_factor != 1.0),
        ("jra.chosen_range", true),
        ("jra.chosen_pairs", !working.pairs.is_empty()),
        ("jra.chosen_thickness", working.thickness_rule == ThicknessRule::Thick),
        ("jra.chosen_type", !working.found.is_declared),
    ];
    candidates.into_iter().filter(|(_, is_used)| *is_used).map(|(key, _)| key).collect()
}

impl JraWorking {
    fn f_load(&self, steps: &mut Steps, check: &Check) -> Shared {
        steps.start("jra.f_load", CHAPTER);
        let load = steps.given(symbol("jra.f_load", "P", "kN"), F_LOAD);
        let weight_factor = steps.given(symbol("jra.weight_factor", "γ_[F1]", ""), WEIGHT_FACTOR);
        let analysis_factor = steps.given(symbol("jra.analysis_factor", "γ_[a]", ""), self.analysis_factor);
        let frequency_factor = steps.given(symbol("jra.frequency_factor", "γ_[n]", ""), FREQUENCY_FACTOR);
        steps.show(&[load, weight_factor, analysis_factor, frequency_factor]);
        let span = steps.given(symbol("jra.span", "L_[s]", "m"), self.span.metres());
        let impact = steps.derive(symbol("jra.impact", "i", ""), 10.0 / (50.0 + span));
        Shared {
            load,
            weight_factor,
            analysis_factor,
            impact,
            frequency_factor,
            years: steps.service_years(check),
        }
    }
}

fn lane_effect(steps: &mut Steps, lane: &Lane, load: &LoadCycles, shared: Shared) -> Effect {
    steps.start_for("step.lane", lane_name(lane.lane.as_deref()), CHAPTER);
    let vehicles = steps.given(symbol("jra.heavy_vehicles", "ADTT", ""), lane.heavy_vehicles);
    let passages = steps.derive(
        symbol("jra.passages", "n_[t]", ""),
        vehicles * shared.frequency_factor * DAYS * shared.years,
    );
    let base_length = steps.state(symbol("jra.base_length", "L_[B1]", "m"), lane.base_length.metres());
    steps.remark(Note::new(if lane.declared.base_length.is_some() {
        "step.as_declared"
    } else {
        "jra.base_length"
    }));
    let unheld = || (log10(base_length) + 1.5) / 3.0;
    let least = || Formula::from(2.0) / 3.0;
    let held =
        up_to(unheld(), 1.0, up_to(least(), unheld(), unheld(), max(unheld(), least())), min(unheld(), 1.0));
    let length_factor = steps.derive(symbol("jra.length_factor", "γ_[F2]", ""), held);

    let (formula, reason) = match lane.declared.simultaneous_factor {
        Some(factor) => (factor.into(), Note::new("step.as_declared")),
        None if lane.changes_sign => (1.0.into(), Note::new("jra.changes_sign")),
        None => {
            let whole = steps.given(symbol("jra.whole_length", "L_[B2]", "m"), lane.whole_length.metres());
            let by_length = up_to(whole, LONG_LINE_METRES, 1.0, SIMULTANEOUS_FACTOR);
            (
                up_to(vehicles, BUSY_LANE, 1.0, by_length),
                Note::new("jra.keeps_sign").with_number("length", whole.value),
            )
        }
    };
    let simultaneous = steps.derive(symbol("jra.simultaneous_factor", "γ_[F3]", ""), formula);
    steps.remark(reason);
    let factor = steps.derive(
        symbol("jra.whole_factor", "γ", ""),
        shared.weight_factor * length_factor * simultaneous * shared.analysis_factor * (1.0 + shared.impact),
    );

    let extremes = load.extremes.unwrap_or_default();
    let [highest, lowest] = [
        (symbol("jra.greatest_ordinate", "η_[max]", "MPa/kN"), extremes.greatest),
        (symbol("jra.least_ordinate", "η_[min]", "MPa/kN"), extremes.least),
    ]
    .map(|(symbol, stress)| steps.given(symbol, stress.mpa() / (factor.value * F_LOAD.kn())));
    let greatest = steps.derive(symbol("jra.lane_greatest", "σ_[1]", "MPa"), factor * shared.load * highest);
    let least = steps.derive(symbol("jra.lane_least", "σ_[2]", "MPa"), factor * shared.load * lowest);
    Effect {
        greatest,
        least,
        range: steps.derive(symbol("step.range", "Δσ", "MPa"), greatest - least),
        passages,
    }
}

fn alternation(steps: &mut Steps, name: &str, [positive, negative]: [Effect; 2]) -> Effect {
    steps.start_for("jra.alternation", name, "");
    let range = steps.derive(symbol("step.range", "Δσ", "MPa"), positive.greatest - negative.least);
    let (one, other) = (positive.passages, negative.passages);
    let passages = steps.derive(symbol("jra.passages", "n_[t]", ""), one * other / (one + other));
    Effect { greatest: positive.greatest, least: negative.least, range, passages }
}
