//! The λ method step by step.

use super::check::{LambdaWorking, REFERENCE_LORRIES, REFERENCE_WEIGHT, REFERENCE_YEARS, SLOPE, Traffic};
use super::factors::{Factors, Region};
use super::{Lorries, Railway, Road};
use crate::base::note::Note;
use crate::codes::en1993::strength::CLAUSES;
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, Setting, Working};
use crate::codes::kit::common_steps::{DESIGN_LIFE, MAX_RANGE, Subject};
use crate::codes::kit::formula::{Formula, Function, Named, extreme, min, pow, up_to};
use crate::codes::kit::steps::{Steps, Symbol, symbol};
use crate::cycles::lanes::lane_name;
use crate::fatigue::calendar::Service;
use crate::model::Project;
use crate::model::joint::State;

const ROAD: &str = "EN 1993-2 9.5.2";
const HELD_LAMBDA: Symbol = symbol("en1993.held_lambda", "λ", "");

/// The range, λ before any cap, and λmax.
struct Action {
    range: Named,
    lambda: Named,
    lambda_max: Option<Named>,
}

impl Working for LambdaWorking {
    fn bound_on_range(&self) -> Option<&'static str> {
        Some("row.by_lambda")
    }

    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::default();
        let strength = self.strength.steps(&mut steps);
        let Action { range, lambda, lambda_max } = match &self.traffic {
            Traffic::Road { road, factors, lorries } => of_road(&mut steps, check, road, factors, lorries),
            Traffic::Railway(railway) => of_railway(&mut steps, check, state, project, railway),
        };
        steps.start("step.by_range", "8");
        let formula = steps.with_carried(check, lambda * range / strength, SLOPE);
        let by_damage = steps.derive(symbol("en1993.lambda_ratio", "", ""), formula);
        let by_limit = lambda_max.and_then(|cap| steps.limit_test(check, cap * range / strength));
        if by_limit.is_some() {
            steps.remark(Note::new("en1993.lesser_holds"));
        }
        if !self.is_welded {
            steps.say(Note::new("en1993.no_credit"));
        }
        self.strength.range_limit_steps(&mut steps, state.yield_stress);
        steps.conclude(
            Subject { check, state, project },
            by_limit,
            by_damage,
            pow(by_damage, SLOPE),
            CLAUSES,
        );
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        let method = |key| ("column.method", Setting::Words(Note::new(key)));
        let own = match &self.traffic {
            Traffic::Railway(railway) => vec![
                method("en1993.by_railway"),
                ("en1993.declared_lambda", Setting::Number(railway.lambda)),
                ("en1993.dynamic_factor", Setting::Number(railway.dynamic_factor)),
            ],
            Traffic::Road { road, .. } => {
                let lane = |(name, lorries): (Option<&str>, &Lorries)| {
                    let note =
                        Note::new(if name.is_some() { "en1993.in_lane" } else { "en1993.in_each_lane" });
                    let note = note.with("name", lane_name(name)).with_number("count", lorries.per_year);
                    ("en1993.lorries", Setting::Words(note.with_number("weight", lorries.mean_weight.kn())))
                };
                std::iter::once(method("en1993.by_road"))
                    .chain(road.lanes.declared().into_iter().map(lane))
                    .collect()
            }
        };
        [own, self.strength.conditions()].concat()
    }

    fn assumptions(&self, _: &Check) -> Vec<&'static str> {
        self.strength.assumptions(&match &self.traffic {
            Traffic::Railway(_) => vec![("en1993.chosen_railway", true)],
            Traffic::Road { road, factors, lorries } => vec![
                ("en1993.transcribed_lambda", true),
                ("en1993.recalled_lanes", lorries.len() > 1 && road.lambda_4.is_none()),
                ("en1993.recalled_site", factors.is_from_beam),
            ],
        })
    }

    fn cautions(&self, _: &Check, _: &Case<'_>) -> Vec<Note> {
        self.cautions.iter().cloned().chain(self.strength.caution()).collect()
    }
}

fn of_road(steps: &mut Steps, check: &Check, road: &Road, factors: &Factors, lorries: &[Lorries]) -> Action {
    let mut ranges = Vec::new();
    for load in &check.load_units {
        steps.start_for("en1993.model_3", &load.name, "");
        ranges.push(steps.state(symbol("step.range", "Δσ_[j]", "MPa"), load.max_range));
    }
    steps.start("step.range", "");
    let range = steps.derive(MAX_RANGE, extreme(Function::Max, ranges.iter().copied()));

    let mut terms = Vec::new();
    for ((load, lorries), &own) in check.load_units.iter().zip(lorries).zip(&ranges) {
        steps.start_for("en1993.lorries_in", &load.name, ROAD);
        let count = steps.given(symbol("en1993.lorries", "N_[j]", ""), lorries.per_year);
        let weight = steps.given(symbol("en1993.mean_weight", "Q_[j]", "kN"), lorries.mean_weight);
        let term = count / REFERENCE_LORRIES * pow(weight / REFERENCE_WEIGHT.kn() * own / range, SLOPE);
        terms.push(steps.derive(symbol("en1993.lane_term", "T_[j]", ""), up_to(range, 0.0, 0.0, term)));
    }
    steps.start("en1993.traffic_factors", ROAD);
    let by_lanes = match road.lambda_4 {
        Some(lambda_4) => {
            pow(extreme(Function::Max, terms), 0.2)
                * steps.state(symbol("en1993.lambda_4", "λ_[4]", ""), lambda_4)
        }
        None => pow(terms[1..].iter().fold(Formula::from(terms[0]), |sum, &term| sum + term), 0.2),
    };
    let lambda_2_4 = steps.derive(symbol("en1993.lambda_2_4", "λ_[2,4]", ""), by_lanes);
    let years = steps.service_years(check);
    let lambda_3 = steps.derive(symbol("en1993.lambda_3", "λ_[3]", ""), pow(years / REFERENCE_YEARS, 0.2));

    let [lambda_1, lambda_max] = length_factors(steps, factors);
    steps.start("en1993.held_lambda", ROAD);
    let lambda = steps.derive(symbol("en1993.lambda", "λ′", ""), lambda_1 * lambda_2_4 * lambda_3);
    steps.derive(HELD_LAMBDA, min(lambda, lambda_max));
    Action { range, lambda, lambda_max: Some(lambda_max) }
}

fn length_factors(steps: &mut Steps, factors: &Factors) -> [Named; 2] {
    steps.start("en1993.length_factors", ROAD);
    let formulas = factors.site.map(|site| {
        let length =
            steps.state(symbol("en1993.critical_length", "L_[c]", "m"), site.critical_length.metres());
        steps.remark(Note::new(if site.region == Region::Midspan {
            "en1993.midspan"
        } else {
            "en1993.support"
        }));
        steps.remark(Note::new(if factors.is_from_beam { "en1993.from_beam" } else { "step.as_declared" }));
        site.formulas(&length.into())
    });
    let both = [
        (symbol("en1993.lambda_1", "λ_[1]", ""), factors.lambda_1, factors.declared.lambda_1),
        (symbol("en1993.lambda_max", "λ_[max]", ""), factors.lambda_max, factors.declared.lambda_max),
    ];
    [0, 1].map(|at| {
        let (symbol, value, declared) = both[at];
        match formulas.as_ref().filter(|_| declared.is_none()) {
            Some(formulas) => steps.derive(symbol, formulas[at].clone()),
            None => {
                let named = steps.state(symbol, value);
                steps.remark(Note::new("step.as_declared"));
                named
            }
        }
    })
}

fn of_railway(
    steps: &mut Steps,
    check: &Check,
    state: &State,
    project: &Project,
    railway: &Railway,
) -> Action {
    steps.start("step.range", "");
    let range = steps.state(MAX_RANGE, check.outcome.max_range);
    steps.remark(Note::new("en1993.under_unit").with("unit", &railway.load_unit));
    steps.start("en1993.held_lambda", "");
    let declared = steps.given(symbol("en1993.declared_lambda", "λ_[d]", ""), railway.lambda);
    let mut lambda =
        declared * steps.given(symbol("en1993.dynamic_factor", "Φ_[2]", ""), railway.dynamic_factor);
    if state.service != Service::WHOLE {
        lambda =
            lambda * pow(steps.service_years(check) / steps.given(DESIGN_LIFE, project.design_life), 0.2);
    }
    Action { range, lambda: steps.derive(HELD_LAMBDA, lambda), lambda_max: None }
}
