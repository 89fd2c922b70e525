//! The check run backwards: the factor on live load at which a joint just passes.

use std::fmt::Debug;
use std::sync::Arc;

use super::loading::Loading;
use super::miner::{Carried, Criterion, Wear};
use crate::base::numeric::{Trial, bisect_guided, power, root};
use crate::base::quantity::{Extremes, Quantity, Stress};

/// A search for a factor goes no further from 1 than this, either way.
pub const LARGEST_FACTOR: f64 = 1e6;

/// How a check answers to a factor on all live load.
pub trait Response: Debug + Send + Sync {
    fn wear(&self, factor: f64) -> Wear;

    /// Its wear on a less favourable reading of the code, which only a warning rests on.
    fn doubtful_wear(&self) -> Wear {
        self.wear(1.0)
    }

    /// The factor at which it just passes with nothing carried, where that needs no search.
    fn known_factor(&self) -> Option<f64> {
        None
    }
}

/// The ranges follow the load, and the criterion stays.
#[derive(Debug)]
pub struct Proportional {
    pub loading: Arc<Loading>,
    pub criterion: Criterion,
}

impl Response for Proportional {
    fn wear(&self, factor: f64) -> Wear {
        self.criterion.wear(&self.loading.scaled(factor))
    }

    fn known_factor(&self) -> Option<f64> {
        let (loading, criterion) = (&*self.loading, &self.criterion);
        Some(factor_by_limit(loading, criterion).max(factor_by_damage(loading, criterion)?))
    }
}

/// What the earlier services of a joint carry into the next, under a factor on live load.
pub fn carried(earlier: &[Arc<dyn Response>], factor: f64) -> Carried {
    earlier.iter().fold(Carried::default(), |carried, service| service.wear(factor).added_to(carried))
}

/// Infinite if no load fails the joint.
pub fn load_factor(response: &dyn Response, earlier: &[Arc<dyn Response>]) -> f64 {
    let known = if earlier.is_empty() { response.known_factor() } else { None };
    known.unwrap_or_else(|| search(44, |factor| response.wear(factor).passes(carried(earlier, factor))))
}

/// The largest factor that passes, given that all smaller ones do.
pub fn search(halvings: u32, passes: impl Fn(f64) -> bool) -> f64 {
    search_guided(halvings, |factor| Trial { holds: passes(factor), margin: f64::NAN })
}

/// The same, for trials whose margin is nearly straight against the logarithm of the factor.
pub fn search_guided(halvings: u32, trial: impl Fn(f64) -> Trial) -> f64 {
    let reach = libm::log(LARGEST_FACTOR);
    let (low, high) = match trial(1.0).holds {
        true if trial(LARGEST_FACTOR).holds => return f64::INFINITY,
        true => (0.0, reach),
        false => (-reach, 0.0),
    };
    libm::exp(bisect_guided(low, high, halvings, |logarithm| trial(libm::exp(logarithm))))
}

/// The largest factor on all ranges that keeps the fatigue limit; 0 where there is none.
pub fn factor_by_limit(loading: &Loading, criterion: &Criterion) -> f64 {
    criterion.limit.map_or(0.0, |limit| limit / (loading.max_range * criterion.safety_factor))
}

/// The largest factor on all ranges that the damage sum passes, on a curve of one slope. Small ranges join in
/// as they cross the cut-off, so the answer may lie on such a step.
pub fn factor_by_damage(loading: &Loading, criterion: &Criterion) -> Option<f64> {
    if criterion.limit_alone || loading.only_maximum {
        return Some(0.0);
    }
    let curve = (!criterion.curve.has_knees()).then(|| criterion.curve.first_slope())?;
    let capacity = criterion.allowance * curve.constant() / power(criterion.safety_factor, curve.slope);
    let mut moment = loading.over_design_life(|part| part.representative).moment(curve.slope);
    let mut last_step = 0.0;
    for level in loading.over_design_life(|part| !part.representative).levels() {
        let step = curve.cut_off / level.range;
        if moment * power(step, curve.slope) >= capacity {
            break;
        }
        moment += level.count * power(level.range.mpa(), curve.slope);
        last_step = step;
    }
    Some(root(capacity / moment, curve.slope).max(last_step))
}

/// The factor on live load at which dead plus live stress reaches `limit` in tension or compression.
pub fn yield_factor(limit: Stress, dead: Stress, live: Extremes) -> f64 {
    let room = [(limit - dead, live.greatest), (limit + dead, -live.least)];
    let factors = room.into_iter().filter(|(_, live)| live.is_positive()).map(|(room, live)| room / live);
    if dead.abs() > limit { 0.0 } else { factors.fold(f64::INFINITY, f64::min) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::{assert_close, seeded};
    use crate::fatigue::miner::tests::{categories, criterion, spectra, steady};

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn the_closed_form_is_where_the_verdict_turns(levels in spectra(), category in categories()) {
            let response = Proportional { loading: Arc::new(steady(&levels)), criterion: criterion(&category.curve(), 1.1) };
            let searched = search(50, |factor| response.wear(factor).passes(Carried::default()));
            assert_close(response.known_factor().unwrap(), searched, 1e-9);
        }
    }
}
