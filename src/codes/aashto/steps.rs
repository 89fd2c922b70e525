//! The check step by step.

use super::category::SLOPE;
use super::check::{AashtoWorking, DAYS, FIRST_FACTOR, IMPACT, LimitState, SECOND_FACTOR};
use crate::base::note::Note;
use crate::base::numeric::{exceeds, power};
use crate::base::quantity::Stress;
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, Setting, Working};
use crate::codes::kit::common_steps::{Clauses, Subject};
use crate::codes::kit::formula::{Function, Named, extreme, min, pow, root, up_to};
use crate::codes::kit::own_load;
use crate::codes::kit::steps::{Steps, symbol};
use crate::model::Project;
use crate::model::joint::State;

const ARTICLE: &str = "6.6.1.2";
const RESISTANCE: &str = "6.6.1.2.5";
const CLAUSES: Clauses = Clauses { yielding: "JSSC 1.4", life: "", to_date: "", verdict: ARTICLE };

impl Working for AashtoWorking {
    fn bound_on_range(&self) -> Option<&'static str> {
        Some(match self.limit_state {
            LimitState::First => "aashto.first",
            LimitState::Second => "aashto.second",
            LimitState::Exempt => "aashto.stays_compressed",
        })
    }

    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::in_ksi(self.detail.in_ksi);
        let category = self.found.category;
        steps.start("column.category", "6.6.1.2.3");
        steps.say(self.found.how.clone().with("category", category.name));
        let constant = match self.detail.in_ksi {
            true => steps.given(symbol("aashto.constant", "A", "ksi³"), category.constant),
            false => steps.given(
                symbol("aashto.constant", "A", "MPa³"),
                category.constant * power(Stress::MPA_PER_KSI, SLOPE),
            ),
        };
        let threshold = steps.given(symbol("aashto.threshold", "ΔF_[TH]", "MPa"), category.threshold);
        steps.show(&[constant, threshold]);

        let [range, tension] = truck(&mut steps, check);
        let exempt_ratio = self.exemption(&mut steps, tension);
        steps.start("aashto.first", RESISTANCE);
        let first = steps.define(symbol("aashto.first_ratio", "", ""), FIRST_FACTOR * range / threshold);
        steps.test("aashto.first", first, 1.0);
        let mut by_limit = check.outcome.simplified_ratio.map(|_| first);
        match exempt_ratio {
            _ if by_limit.is_none() => steps.say(Note::new("step.broken_before")),
            Some(ratio) => {
                let either = up_to(ratio, 1.0, min(ratio, first), first);
                by_limit = Some(steps.define(symbol("column.limit_ratio", "", ""), either));
            }
            None => {}
        }

        let second = self.second_limit_state(&mut steps, check, range, constant);
        steps.start("aashto.limit_state", ARTICLE);
        steps.say(Note::new(match self.limit_state {
            LimitState::Exempt => "aashto.exempt",
            LimitState::First if self.detail.is_fracture_critical => "aashto.critical",
            LimitState::First => "aashto.first_holds",
            LimitState::Second => "aashto.second_holds",
        }));
        steps.conclude(Subject { check, state, project }, by_limit, second, pow(second, SLOPE), CLAUSES);
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        let words = |key| Setting::Words(Note::new(key));
        vec![
            (
                "aashto.edition_used",
                Setting::Words(Note::new("common.text").with("text", self.detail.edition)),
            ),
            ("aashto.single_lane_trucks", Setting::Number(self.single_lane_trucks)),
            ("aashto.impact", Setting::Number(IMPACT)),
            (
                "aashto.fracture_critical",
                words(if self.detail.is_fracture_critical { "common.yes" } else { "common.no" }),
            ),
        ]
    }

    fn assumptions(&self, _: &Check) -> Vec<&'static str> {
        let candidates = [
            ("aashto.transcribed_truck", true),
            ("aashto.transcribed_resistance", true),
            ("aashto.transcribed_cycles", true),
            ("aashto.transcribed_compression", self.limit_state == LimitState::Exempt),
            ("aashto.recalled_position", true),
            ("aashto.recalled_critical", true),
            ("aashto.chosen_type", !self.found.is_declared),
        ];
        candidates.into_iter().filter(|(_, is_used)| *is_used).map(|(key, _)| key).collect()
    }

    fn cautions(&self, _: &Check, case: &Case<'_>) -> Vec<Note> {
        let too_few = self.cycles_on_beam.filter(|&own| exceeds(own, self.cycles_per_truck));
        let of_cycles = too_few.map(|own| {
            Note::new("warning.cycles_per_truck")
                .with_number("declared", self.cycles_per_truck)
                .with_number("own", own)
        });
        of_cycles.into_iter().chain(own_load::periods_left_out(case, "aashto")).collect()
    }
}

/// Returns Δf and the greatest live tension.
fn truck(steps: &mut Steps, check: &Check) -> [Named; 2] {
    let (mut ranges, mut peaks) = (Vec::new(), Vec::new());
    for (load, result) in check.loads.iter().zip(&check.load_units) {
        steps.start_for("aashto.truck_in", &result.name, "3.6.2");
        let extremes = load.extremes.unwrap_or_default();
        let greatest = steps.given(symbol("column.greatest_live", "f_[max]", "MPa"), extremes.greatest);
        let least = steps.given(symbol("column.least_live", "f_[min]", "MPa"), extremes.least);
        ranges.push(steps.derive(symbol("step.range", "Δf_[j]", "MPa"), greatest - least));
        peaks.push(greatest);
    }
    steps.start("step.range", ARTICLE);
    let range = steps.derive(symbol("aashto.range", "Δf", "MPa"), extreme(Function::Max, ranges));
    [range, steps.define(symbol("aashto.tension", "f_[t]", "MPa"), extreme(Function::Max, peaks))]
}

impl AashtoWorking {
    fn exemption(&self, steps: &mut Steps, tension: Named) -> Option<Named> {
        let compression = self.dead_compression?;
        steps.start("aashto.compression", ARTICLE);
        let compression = steps.given(symbol("aashto.compression", "f_[c]", "MPa"), compression);
        steps.show(&[tension, compression]);
        let ratio = up_to(tension, 0.0, 0.0, FIRST_FACTOR * tension / compression);
        let ratio = steps.define(symbol("aashto.compression_ratio", "", ""), ratio);
        steps.test("aashto.stays_compressed", ratio, 1.0);
        Some(ratio)
    }

    fn second_limit_state(&self, steps: &mut Steps, check: &Check, range: Named, constant: Named) -> Named {
        steps.start("aashto.second", RESISTANCE);
        let (traffic, single_lane) =
            (self.detail.traffic, symbol("aashto.single_lane_trucks", "ADTT_[SL]", ""));
        let trucks = if traffic.lane_share == 1.0 {
            steps.given(single_lane, traffic.trucks)
        } else {
            let all = steps.given(symbol("aashto.trucks", "ADTT", ""), traffic.trucks);
            let share = steps.given(symbol("aashto.lane_share", "p", ""), traffic.lane_share);
            steps.derive(single_lane, share * all)
        };
        let per_truck = steps.state(symbol("aashto.cycles_per_truck", "n", ""), self.cycles_per_truck);
        steps.remark(Note::new(if self.detail.cycles_per_truck.is_some() {
            "step.as_declared"
        } else {
            "aashto.from_beam"
        }));
        let years = steps.service_years(check);
        let cycles = steps.derive(symbol("aashto.cycles", "N", ""), DAYS * years * per_truck * trucks);
        let resistance =
            steps.derive(symbol("aashto.resistance", "ΔF_[n]", "MPa"), root(constant / cycles, SLOPE));
        let formula = steps.with_carried(check, SECOND_FACTOR * range / resistance, SLOPE);
        let ratio = steps.define(symbol("aashto.second_ratio", "", ""), formula);
        steps.test("aashto.second", ratio, 1.0);
        ratio
    }
}
