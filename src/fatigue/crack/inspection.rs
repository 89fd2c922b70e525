//! The inspection factor γi that an inspection interval earns (JSSC Commentary 8.1).

use crate::base::numeric::exceeds;
use crate::base::quantity::Time;

/// `life` is that of the detectable crack on the conservative curve; `None` is unlimited.
pub fn earned_factor(interval: Time, life: Option<Time>, design_life: Time) -> f64 {
    let ratio = life.map_or(0.0, |life| interval / life);
    if ratio <= 2.0 {
        0.9 + 0.1 * (ratio - 1.0).max(0.0)
    } else if exceeds(interval.years(), design_life.years() / 5.0) {
        1.1
    } else {
        1.0
    }
}
