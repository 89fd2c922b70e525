//! Normal and shear stress together, by a rule that adds up what each spends.

use std::sync::Arc;

use super::case::Case;
use super::check::{Check, Working};
use super::standing::Standing;
use crate::base::numeric::total;
use crate::base::quantity::{Quantity, Time};
use crate::fatigue::miner::{Carried, Simplified, Wear, settled};
use crate::fatigue::reserve::{self, search};

/// Where one stress stands at some age.
#[derive(Debug, Clone, Copy)]
pub struct Spent {
    /// The share of its allowance.
    pub used: f64,
    /// Its ratio to a fatigue limit that can pass it.
    pub limit_ratio: Option<f64>,
}

/// From the normal and the shear stress to what must stay within 1.
pub type Rule = fn(Spent, Spent) -> f64;

const HALVINGS: u32 = 44;

/// One stress under a factor on live load.
struct Loaded<'a> {
    check: &'a Check,
    wear: Wear,
    carried: Carried,
}

impl<'a> Loaded<'a> {
    fn new(check: &'a Check, factor: f64) -> Self {
        Self { check, wear: check.response.wear(factor), carried: reserve::carried(&check.earlier, factor) }
    }

    fn spent(&self, traffic_factor: f64, age: Time) -> Spent {
        let by_period = self.wear.rates.iter().zip(self.check.loading.calendar.exposures(age));
        let own = total(by_period.filter(|(rate, _)| **rate > 0.0).map(|(rate, exposure)| rate * exposure));
        Spent {
            used: traffic_factor * (self.carried.used + own),
            limit_ratio: self.wear.limit_ratio.filter(|_| self.wear.limit_alone || !self.carried.broke_limit),
        }
    }
}

pub fn combine(
    case: &Case<'_>,
    normal: &Check,
    shear: &Check,
    rule: Rule,
    working: Arc<dyn Working>,
) -> Check {
    let design_life = case.project.design_life;
    let loaded = |factor: f64| [normal, shear].map(|check| Loaded::new(check, factor));
    let sum = |[normal, shear]: &[Loaded<'_>; 2], traffic_factor: f64, age: Time| {
        settled(rule(normal.spent(traffic_factor, age), shear.spent(traffic_factor, age)))
    };
    let as_it_is = loaded(1.0);
    let utilisation = sum(&as_it_is, 1.0, design_life);
    let load_factor = search(HALVINGS, |factor| sum(&loaded(factor), 1.0, design_life) <= 1.0);
    let traffic_factor = search(HALVINGS, |factor| sum(&as_it_is, factor, design_life) <= 1.0);
    let lives = search(HALVINGS, |lives| sum(&as_it_is, 1.0, design_life * lives) <= 1.0);
    let life = lives.is_finite().then(|| (design_life * lives).max(case.state.service.from));

    let mut check = Check {
        category: format!("{} + {}", normal.category, shear.category),
        kind: case.kind,
        utilisation,
        standing: Standing::new(case.project, utilisation <= 1.0, load_factor, traffic_factor, life),
        working,
        yield_check: None,
        limit_broken: None,
        loads: Vec::new(),
        load_units: Vec::new(),
        period_damage: Vec::new(),
        ..normal.clone()
    };
    check.outcome.damage += shear.outcome.damage;
    (check.outcome.simplified, check.outcome.simplified_ratio) = (Simplified::NotApplicable, None);
    let damage_to_date = |part: &Check| part.standing.to_date?.damage_to_date;
    if let Some(to_date) = &mut check.standing.to_date {
        to_date.damage_to_date =
            damage_to_date(normal).zip(damage_to_date(shear)).map(|(one, other)| one + other);
    }
    check
}
