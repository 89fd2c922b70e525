//! Rules in which the threshold falls as damage grows. The rate of damage is constant between the
//! moments at which one more level starts to count, so the life is an exact sum.

use crate::base::numeric::power;
use crate::base::quantity::Time;
use crate::fatigue::calendar::Calendar;
use crate::fatigue::curve::DesignCurve;
use crate::mechanics::histogram::Histogram;

/// `onset` gives the damage at which the threshold has fallen to a share of the fatigue limit.
pub fn life(
    curve: &DesignCurve,
    calendar: &Calendar,
    yearly: &[Histogram],
    onset: impl Fn(f64) -> f64,
) -> Option<Time> {
    let per_moment = 1.0 / curve.constant();
    let mut damage = 0.0;
    calendar.life(|period, available| {
        let above = yearly[period].above(curve.fatigue_limit);
        let mut rate = curve.damage(&above);
        let below = yearly[period].levels().skip(above.len()).map(|level| {
            let share = (level.range / curve.fatigue_limit).min(1.0);
            (onset(share), level.count * power(level.range.mpa(), curve.slope) * per_moment)
        });
        let mut used = 0.0;
        for (next, added_rate) in below.chain([(1.0, 0.0)]) {
            if rate == 0.0 && (damage == 0.0 || next >= damage) {
                return None;
            }
            if next > damage {
                let needed = (next - damage) / rate;
                if used + needed > available {
                    damage += rate * (available - used);
                    return None;
                }
                (used, damage) = (used + needed, next);
            }
            rate += added_rate;
        }
        Some(used)
    })
}
