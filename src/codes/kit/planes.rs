//! Normal and shear stress together, counted on fixed planes. A signed principal stress would lose a shear that
//! reverses.

use std::sync::Arc;

use super::case::Case;
use super::check::Check;
use super::code::Detail;
use crate::base::diagnostic::Fault;
use crate::fatigue::miner::Wear;
use crate::fatigue::reserve::Response;

/// The planes are first tried at this spacing in degrees, which loses under 0.4 % of a range.
const SPACING: f64 = 5.0;
/// The spacing is then halved this often around the worst.
const REFINEMENTS: i32 = 8;

type Measure = fn(&Check) -> f64;

/// The margin in fatigue, the damage, the largest range and the margin with yield may each be worst on another plane.
const MEASURES: [Measure; 4] = [
    |check| check.fatigue_ratio,
    |check| check.outcome.wear.used,
    |check| check.outcome.wear.limit_ratio.unwrap_or(0.0),
    |check| check.standing.load_ratio,
];

/// The angles in degrees at which planes are first tried, but for 0.
pub fn angles() -> impl Iterator<Item = f64> {
    (1..(90.0 / SPACING) as u32).flat_map(|step| [1.0, -1.0].map(|sign| sign * f64::from(step) * SPACING))
}

/// The check on the plane with the least margin in fatigue, with the worst verdict, life and reserves of any.
pub fn on_worst_plane(detail: &dyn Detail, case: Case<'_>) -> Result<Check, Fault> {
    let at = |angle: f64| detail.check(&Case { gauging: case.gauging.on_plane(angle), ..case });
    let mut highest = [(0.0, f64::NEG_INFINITY); MEASURES.len()];
    for angle in std::iter::once(0.0).chain(angles()) {
        let check = at(angle)?;
        for (best, measure) in
            highest.iter_mut().zip(MEASURES).filter(|(best, measure)| measure(&check) > best.1)
        {
            *best = (angle, measure(&check));
        }
    }
    let mut worst = refined(&at, highest[0].0, MEASURES[0])?;
    let mut responses = vec![Arc::clone(&worst.response)];
    for ((angle, value), measure) in highest.into_iter().zip(MEASURES).skip(1) {
        if value <= measure(&worst) {
            continue;
        }
        let other = refined(&at, angle, measure)?;
        responses.push(Arc::clone(&other.response));
        if worst.standing.passes() && !other.standing.passes() && !other.yields() {
            // It breaks a bound that only its own steps can show.
            worst = Check { standing: other.standing.limited_by(&worst.standing), ..other };
            continue;
        }
        if other.yield_check.zip(worst.yield_check).is_some_and(|(theirs, ours)| theirs.peak > ours.peak) {
            worst.yield_check = other.yield_check;
        }
        worst.standing = worst.standing.limited_by(&other.standing);
    }
    worst.response = Arc::new(Envelope(responses));
    Ok(worst)
}

fn refined(at: &dyn Fn(f64) -> Result<Check, Fault>, angle: f64, measure: Measure) -> Result<Check, Fault> {
    let worse = |worst: Check, other: Check| if measure(&other) > measure(&worst) { other } else { worst };
    let mut worst = at(angle)?;
    for halving in 1..=REFINEMENTS {
        let (middle, step) = (worst.plane.unwrap_or(0.0), SPACING / f64::from(1 << halving));
        worst = worse(worse(worst, at(middle + step)?), at(middle - step)?);
    }
    // The top of the parabola through its neighbours, where the peak is smooth.
    let (middle, step) = (worst.plane.unwrap_or(0.0), SPACING / f64::from(1 << REFINEMENTS));
    let fall = |angle: f64| at(angle).map(|check| measure(&worst) - measure(&check));
    let (before, after) = (fall(middle - step)?, fall(middle + step)?);
    if before > 0.0 && after > 0.0 {
        worst = worse(worst, at(middle + 0.5 * step * (before - after) / (before + after))?);
    }
    Ok(worst)
}

/// What a repair keeps of several planes: the greatest damage, and the greatest range.
#[derive(Debug)]
struct Envelope(Vec<Arc<dyn Response>>);

impl Envelope {
    fn worst(&self, wear: impl Fn(&dyn Response) -> Wear) -> Wear {
        let worse = |one: Wear, other: Wear| {
            let limit_ratio = one.limit_ratio.zip(other.limit_ratio).map(|(a, b)| a.max(b));
            Wear { limit_ratio, ..if other.used > one.used { other } else { one } }
        };
        self.0[1..].iter().map(|plane| wear(&**plane)).fold(wear(&*self.0[0]), worse)
    }
}

impl Response for Envelope {
    fn wear(&self, factor: f64) -> Wear {
        self.worst(|plane| plane.wear(factor))
    }

    fn doubtful_wear(&self) -> Wear {
        self.worst(|plane| plane.doubtful_wear())
    }
}
