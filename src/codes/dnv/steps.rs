//! The check step by step.

use super::check::DnvWorking;
use super::curve::{Environment, SECOND_SLOPE, TUBULAR};
use crate::base::note::Note;
use crate::codes::kit::check::{Check, Setting, Working};
use crate::codes::kit::common_steps::{Clauses, MAX_RANGE, SLOPE, Slope, Subject, THICKNESS};
use crate::codes::kit::formula::{Formula, Named, pow, root, up_to};
use crate::codes::kit::steps::{Steps, symbol};
use crate::model::Project;
use crate::model::joint::State;

const CLAUSES: Clauses = Clauses { yielding: "JSSC 1.4", life: "", to_date: "", verdict: "" };

impl Working for DnvWorking {
    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::default();
        steps.start("dnv.thickness_factor", "Eq. 2.4.3");
        let thickness_factor = self.thickness_factor(&mut steps, state);
        self.curve(&mut steps, check, thickness_factor);

        steps.start("step.by_damage", "");
        steps.state(MAX_RANGE, check.outcome.max_range);
        let damage = steps.damage_sum(check);
        steps.show(&[damage]);
        steps.describe_damage(check, project);
        let factor = steps.given(symbol("dnv.design_fatigue_factor", "DFF", ""), self.design_fatigue_factor);
        let factored = steps.derive(symbol("dnv.factored_damage", "", ""), damage * factor);
        steps.conclude(Subject { check, state, project }, None, factored, factored.into(), CLAUSES);
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        vec![
            ("dnv.environment", Setting::Words(Note::new(self.environment_and_table().0))),
            ("dnv.design_fatigue_factor", Setting::Number(self.design_fatigue_factor)),
        ]
    }

    fn assumptions(&self, _: &Check) -> Vec<&'static str> {
        let mut keys = vec![
            "dnv.later_edition",
            "dnv.transcribed_curves",
            "dnv.transcribed_thickness",
            "dnv.chosen_stress",
        ];
        keys.extend((self.found.category == TUBULAR).then_some("dnv.transcribed_tubular"));
        keys
    }
}

impl DnvWorking {
    fn environment_and_table(&self) -> (&'static str, &'static str) {
        match self.environment {
            Environment::Air => ("dnv.air", "Table 2-1"),
            Environment::Cathodic => ("dnv.cathodic", "Table 2-2"),
            Environment::FreeCorrosion => ("dnv.free_corrosion", "Table 2-4"),
        }
    }

    fn thickness_factor(&self, steps: &mut Steps, state: &State) -> Named {
        let thickness = state.form.sizes.thickness.map(|thickness| steps.given(THICKNESS, thickness));
        let reference =
            steps.given(symbol("dnv.reference_thickness", "t_[ref]", "mm"), self.line.reference_thickness);
        let exponent = steps.given(symbol("dnv.thickness_exponent", "k", ""), self.line.thickness_exponent);
        steps.show(&thickness.into_iter().chain([reference, exponent]).collect::<Vec<_>>());
        let formula =
            thickness.map_or(Formula::from(1.0), |t| up_to(t, reference, 1.0, pow(t / reference, exponent)));
        steps.derive(symbol("dnv.thickness_factor", "f_[t]", ""), formula)
    }

    fn curve(&self, steps: &mut Steps, check: &Check, thickness_factor: Named) {
        let (environment, table) = self.environment_and_table();
        steps.start("step.curve", if self.found.category == TUBULAR { "" } else { table });
        steps.say(self.found.how.clone().with("category", &check.category));
        steps.say(Note::new(environment));
        let intercept = steps.given(symbol("dnv.intercept", "log a_[1]", ""), self.line.intercept);
        let slope = steps.given(SLOPE, self.line.slope);
        steps.show(&[intercept, slope]);
        let mut later = Vec::new();
        if let Some((cycles, second_intercept)) = self.line.knee {
            let second_intercept =
                steps.given(symbol("dnv.second_intercept", "log a_[2]", ""), second_intercept);
            let second_slope = steps.given(symbol("column.knee_slope", "m_[2]", ""), SECOND_SLOPE);
            let cycles = steps.given(symbol("column.knee_cycles", "N_[k]", ""), cycles);
            steps.show(&[second_intercept, second_slope, cycles]);
            let knee = steps.derive(
                symbol("column.knee_range", "Δσ_[k]", "MPa"),
                root(pow(10.0, intercept) / cycles, slope) / thickness_factor,
            );
            let cycles = pow(10.0, second_intercept) / pow(knee * thickness_factor, second_slope);
            later.push(Slope { range: knee.into(), cycles, slope: second_slope });
        }
        steps.say(Note::new("dnv.life_formula"));
        steps.set_curve(
            Slope { range: 1.0 / thickness_factor, cycles: pow(10.0, intercept), slope },
            later,
            None,
        );
    }
}
