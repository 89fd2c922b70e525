//! Normal and shear stress together (clause 8): their damages add up, or with λ, U³ + U⁵ ≤ 1.

use std::sync::Arc;

use serde::Serialize;

use super::strength::CLAUSES;
use crate::base::numeric::{power, root};
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, Setting, Working};
use crate::codes::kit::common_steps::{DAMAGE, LIMIT_RATIO, Subject, UTILISATION};
use crate::codes::kit::formula::{max, min, pow};
use crate::codes::kit::interaction::{Spent, combine};
use crate::codes::kit::steps::{Steps, Symbol, symbol};
use crate::model::Project;
use crate::model::joint::State;

/// Each pair is of the normal and the shear stress.
#[derive(Debug, Serialize)]
struct SumWorking {
    method: &'static str,
    #[serde(skip)]
    by_lambda: bool,
    #[serde(skip)]
    damages: [f64; 2],
    #[serde(skip)]
    utilisations: [f64; 2],
    #[serde(skip)]
    limit_ratios: Option<[f64; 2]>,
}

/// The fatigue limits pass the joint only if both stresses keep theirs.
fn by_damage(normal: Spent, shear: Spent) -> f64 {
    let by_limits =
        normal.limit_ratio.zip(shear.limit_ratio).map_or(f64::INFINITY, |(one, other)| one.max(other));
    by_limits.min(normal.used + shear.used)
}

fn by_lambda(normal: Spent, shear: Spent) -> f64 {
    let utilisation = |own: Spent| root(own.used, 5.0).min(own.limit_ratio.unwrap_or(f64::INFINITY));
    power(utilisation(normal), 3.0) + power(utilisation(shear), 5.0)
}

pub fn check(case: &Case<'_>, normal: &Check, shear: &Check, has_lambda: bool) -> Check {
    let working = SumWorking {
        method: if has_lambda { "lambda" } else { "damage" },
        by_lambda: has_lambda,
        damages: [normal, shear].map(|check| check.outcome.damage),
        utilisations: [normal, shear].map(|check| check.utilisation),
        limit_ratios: normal.outcome.simplified_ratio.zip(shear.outcome.simplified_ratio).map(Into::into),
    };
    combine(case, normal, shear, if has_lambda { by_lambda } else { by_damage }, Arc::new(working))
}

impl Working for SumWorking {
    fn steps(&self, check: &Check, state: &State, project: &Project) -> Steps {
        let mut steps = Steps::default();
        steps.start("check_kind.interaction", "8");
        let kinds = check.kind.parts().unwrap_or([check.kind; 2]);
        let mut borrow = |symbols: [Symbol; 2], values: [f64; 2], source: Symbol| {
            [0, 1].map(|part| steps.borrow(symbols[part], values[part], kinds[part], source.title))
        };
        let sum = if self.by_lambda {
            let symbols =
                [symbol("en1993.normal_ratio", "U_[σ]", ""), symbol("en1993.shear_ratio", "U_[τ]", "")];
            let [normal, shear] = borrow(symbols, self.utilisations, UTILISATION);
            pow(normal, 3.0) + pow(shear, 5.0)
        } else {
            let symbols =
                [symbol("en1993.normal_damage", "D_[σ]", ""), symbol("en1993.shear_damage", "D_[τ]", "")];
            let [normal, shear] = borrow(symbols, self.damages, DAMAGE);
            let symbols =
                [symbol("en1993.normal_limit", "r_[σ]", ""), symbol("en1993.shear_limit", "r_[τ]", "")];
            let limits = self.limit_ratios.map(|ratios| borrow(symbols, ratios, LIMIT_RATIO));
            let damage = steps.derive(DAMAGE, normal + shear);
            limits.map_or(damage.into(), |[normal, shear]| min(damage, max(normal, shear)))
        };
        steps.conclude_sum(Subject { check, state, project }, sum, CLAUSES);
        steps
    }

    fn conditions(&self) -> Vec<(&'static str, Setting)> {
        Vec::new()
    }

    fn assumptions(&self, _: &Check) -> Vec<&'static str> {
        vec!["en1993.transcribed_shear"]
    }
}
