//! What both methods share: the design strength, and the limit on the range.

use std::sync::Arc;

use serde::Serialize;

use super::category::{self, Category};
use crate::base::diagnostic::Fault;
use crate::base::figures::beside;
use crate::base::note::Note;
use crate::base::numeric::{exceeds, root};
use crate::base::quantity::{Extremes, Length, Quantity, Stress};
use crate::codes::kit::case::Case;
use crate::codes::kit::categories::Found;
use crate::codes::kit::check::{Basis, Check, RatioOf, Setting, Working};
use crate::codes::kit::common_steps::{Clauses, THICKNESS};
use crate::codes::kit::formula::{self, Formula, Named, up_to};
use crate::codes::kit::steps::{Steps, symbol};
use crate::cycles::load_cycles::{LoadCycles, has_own_load};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::loading::Loading;
use crate::fatigue::miner::Criterion;
use crate::fatigue::reserve::Response;

const REFERENCE_THICKNESS_MM: f64 = 25.0;
/// Ranges stay under this many times the yield stress.
const RANGE_OVER_YIELD: f64 = 1.5;
/// Without a yield stress, a range is a warning if it is too large for this one.
const LOWEST_USUAL_YIELD: Stress = Stress::from_mpa(235.0);

pub const CLAUSES: Clauses = Clauses { yielding: "JSSC 1.4", life: "", to_date: "", verdict: "8" };

/// γMf, with the wording's key for how it was chosen.
#[derive(Debug, Clone, Copy)]
pub struct PartialFactor {
    pub value: f64,
    pub reason: &'static str,
}

#[derive(Debug, Clone, Serialize)]
pub struct Strength {
    /// The category times k_s, over γMf.
    pub design_strength: Stress,
    pub extra_impact: f64,
    /// The largest nominal range, and its limit where the yield stress is known.
    pub nominal_range: Stress,
    pub range_limit: Option<Stress>,
    /// From one load's peak to another's valley.
    #[serde(skip)]
    span_across_loads: Stress,
    #[serde(skip)]
    pub found: Found<Category>,
    #[serde(skip)]
    pub is_shear: bool,
    #[serde(skip)]
    has_size_effect: bool,
    #[serde(skip)]
    thickness: Option<Length>,
    #[serde(skip)]
    size_factor: f64,
    #[serde(skip)]
    partial_factor: PartialFactor,
}

/// A stress as one of the methods holds it against the strength.
pub struct Loaded {
    pub ratio_of: RatioOf,
    pub loads: Vec<LoadCycles>,
    pub loading: Arc<Loading>,
    pub criterion: Criterion,
    pub response: Arc<dyn Response>,
}

fn range_limit(yield_stress: Stress, is_shear: bool) -> Stress {
    yield_stress * RANGE_OVER_YIELD / if is_shear { 3f64.sqrt() } else { 1.0 }
}

impl Strength {
    pub fn new(
        case: &Case<'_>,
        found: Found<Category>,
        has_size_effect: bool,
        partial_factor: PartialFactor,
        extra_impact: f64,
    ) -> Self {
        let (thickness, is_shear) = (case.state.form.sizes.thickness, case.kind.is_shear());
        let thick =
            thickness.map(Length::mm).filter(|&mm| has_size_effect && exceeds(mm, REFERENCE_THICKNESS_MM));
        let size_factor = thick.map_or(1.0, |mm| root(REFERENCE_THICKNESS_MM / mm, 5.0));
        Self {
            design_strength: Stress::from_mpa(f64::from(found.category) * size_factor / partial_factor.value),
            extra_impact,
            nominal_range: Stress::zero(),
            span_across_loads: Stress::zero(),
            range_limit: case.state.yield_stress.map(|stress| range_limit(stress, is_shear)),
            found,
            is_shear,
            has_size_effect,
            thickness,
            size_factor,
            partial_factor,
        }
    }

    pub fn curve(&self) -> SnCurve {
        category::curve(self.found.category, self.is_shear)
            .corrected(self.size_factor / self.partial_factor.value)
    }

    /// Completes a check with the method's own working.
    pub fn check<W: Working + 'static>(
        mut self,
        case: &Case<'_>,
        loaded: Loaded,
        working: impl FnOnce(Self) -> W,
    ) -> Result<Check, Fault> {
        let Loaded { ratio_of, loads, loading, criterion, response } = loaded;
        // On an inclined plane the hot spot's factor cannot be taken off again, which is the safe side.
        let concentration = if case.gauging.plane.is_none() { case.gauging.concentration } else { 1.0 };
        // A code's own load does not stand for the load units' largest range.
        let has_own_load = has_own_load(&loads);
        let of_units = if has_own_load { case.counter().by_unit() } else { Vec::new() };
        let all = || loads.iter().chain(&of_units);
        self.nominal_range =
            all().map(LoadCycles::peak_range).fold(Stress::zero(), Quantity::max) / concentration;
        let extremes =
            all().filter_map(|load| Some(load.extremes?.scaled(load.peak_factor()))).reduce(Extremes::union);
        self.span_across_loads = extremes.unwrap_or_default().span() / concentration;
        let by_range = self.range_limit.map(|limit| self.nominal_range / limit);
        let (category, safety_factor, c_t) =
            (self.found.category.to_string(), self.partial_factor.value, self.size_factor);
        let working = Arc::new(working(self));
        let basis = Basis {
            ratio_of,
            category,
            safety_factor,
            c_r: 1.0,
            c_t,
            loads,
            loading,
            criterion,
            response,
            working,
        };
        let mut check = Check::new(case, basis)?;
        if let Some(ratio) = by_range {
            check.hold_within(case.project, ratio);
        }
        Ok(check)
    }

    /// From the category to the design strength.
    pub fn steps(&self, steps: &mut Steps) -> Named {
        if self.extra_impact > 0.0 {
            steps.start("en1993.extra_impact", "");
            steps.say(Note::new("step.stress_factor").with_number("factor", 1.0 + self.extra_impact));
        }
        steps.start("column.category", "");
        steps.say(self.found.how.clone().with("category", self.found.category));
        let category =
            steps.given(symbol("en1993.category", "Δσ_[C]", "MPa"), f64::from(self.found.category));

        steps.start("en1993.size_factor", "7.2.2");
        let thickness = self
            .thickness
            .filter(|_| self.has_size_effect)
            .map(|thickness| steps.given(THICKNESS, thickness));
        let by_thickness =
            |t: Named| up_to(t, REFERENCE_THICKNESS_MM, 1.0, formula::pow(REFERENCE_THICKNESS_MM / t, 0.2));
        let size_factor = steps.derive(
            symbol("en1993.size_factor", "k_[s]", ""),
            thickness.map_or(Formula::from(1.0), by_thickness),
        );
        match (self.has_size_effect, self.thickness) {
            (false, _) => steps.remark(Note::new("thickness.not_listed")),
            (true, None) => steps.remark(Note::new("thickness.undeclared")),
            _ if self.size_factor == 1.0 => steps.remark(Note::new("thickness.thin")),
            _ => {}
        }
        steps.start("en1993.design_strength", "EN 1993-2 9.3");
        let partial_factor =
            steps.state(symbol("en1993.partial_factor", "γ_[Mf]", ""), self.partial_factor.value);
        steps.remark(Note::new(self.partial_factor.reason));
        steps.derive(
            symbol("en1993.design_strength", "Δσ_[Cd]", "MPa"),
            size_factor * category / partial_factor,
        )
    }

    pub fn range_limit_steps(&self, steps: &mut Steps, yield_stress: Option<Stress>) {
        let Some(yield_stress) = yield_stress else { return };
        steps.start("en1993.range_limit", "8");
        let range = steps.given(symbol("en1993.nominal_range", "Δσ_[nom]", "MPa"), self.nominal_range);
        let limit =
            RANGE_OVER_YIELD * steps.given(symbol("en1993.yield_stress", "f_[y]", "MPa"), yield_stress);
        steps.require(
            "en1993.range_limit",
            range,
            if self.is_shear { limit / formula::root(3.0, 2.0) } else { limit },
        );
    }

    pub fn conditions(&self) -> Vec<(&'static str, Setting)> {
        let reason = Note::new("en1993.factor_because").with_number("value", self.partial_factor.value);
        let mut all = vec![
            (
                "en1993.partial_factor",
                Setting::Words(reason.with_note("reason", Note::new(self.partial_factor.reason))),
            ),
            ("en1993.load_factor", Setting::Number(1.0)),
        ];
        all.extend(
            (self.extra_impact > 0.0).then_some(("en1993.extra_impact", Setting::Number(self.extra_impact))),
        );
        all
    }

    /// These and the method's own, as far as each is used.
    pub fn assumptions(&self, of_method: &[(&'static str, bool)]) -> Vec<&'static str> {
        let own = [
            ("en1993.transcribed_strength", true),
            ("en1993.transcribed_range", true),
            ("en1993.transcribed_size", self.size_factor < 1.0),
            ("en1993.recalled_impact", true),
            ("en1993.chosen_type", !self.found.is_declared),
        ];
        own.iter().chain(of_method).filter(|(_, is_used)| *is_used).map(|(key, _)| *key).collect()
    }

    pub fn caution(&self) -> Option<Note> {
        let is_within = |limit: Stress| !exceeds(self.nominal_range.mpa(), limit.mpa());
        let (key, range, limit) = match self.range_limit {
            Some(limit) if is_within(limit) => ("warning.range_across_units", self.span_across_loads, limit),
            Some(limit) => ("warning.range_limit", self.nominal_range, limit),
            None => (
                "warning.range_unchecked",
                self.nominal_range,
                range_limit(LOWEST_USUAL_YIELD, self.is_shear),
            ),
        };
        let (range, limit) = (range.mpa(), limit.mpa());
        exceeds(range, limit)
            .then(|| Note::new(key).with("range", beside(range, limit)).with("limit", beside(limit, range)))
    }
}
