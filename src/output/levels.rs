//! A check's stress-range levels over the design life, as the report and the workbook list them.

use serde::Serialize;

use crate::base::quantity::Stress;
use crate::codes::kit::check::Check;
use crate::fatigue::curve::SnCurve;
use crate::mechanics::histogram::Histogram;

#[derive(Debug, Serialize)]
pub struct Level {
    /// The load unit's place among the check's, and the period; `None` where they are merged.
    pub source: Option<(usize, usize)>,
    pub representative: bool,
    pub range: Stress,
    pub count: f64,
    pub damaging: bool,
    /// N on the corrected curve.
    pub life: f64,
    pub damage: f64,
}

#[derive(Debug, Serialize)]
pub struct Levels {
    pub rows: Vec<Level>,
    /// Whether ranges were gathered into classes. Each class has its equivalent range, so D is unchanged.
    pub condensed: bool,
}

/// About `most` rows: by load unit and period if that leaves each `least_each` rows, or else merged.
pub fn of(check: &Check, most: usize, least_each: usize) -> Levels {
    let loading = &check.loading;
    let exposures = loading.exposures();
    let mut levels = Levels { rows: Vec::new(), condensed: false };
    let exact: usize = loading.parts.iter().map(|part| part.per_year.len()).sum();
    let each = if exact <= most { most } else { most / loading.parts.len() };
    if exact <= most || each >= least_each {
        for part in &loading.parts {
            let cycles = part.per_year.scaled(1.0, exposures[part.period]);
            levels.add(check, &cycles, each, Some((part.load, part.period)), part.representative);
        }
    } else {
        let kinds = [true, false]
            .map(|wanted| (loading.over_design_life(|part| part.representative == wanted), wanted));
        let each = (most / kinds.iter().filter(|(cycles, _)| !cycles.is_empty()).count().max(1)).max(1);
        kinds
            .iter()
            .for_each(|(cycles, representative)| levels.add(check, cycles, each, None, *representative));
    }
    levels
}

impl Levels {
    fn add(
        &mut self,
        check: &Check,
        cycles: &Histogram,
        most: usize,
        source: Option<(usize, usize)>,
        representative: bool,
    ) {
        let whole = &check.criterion.curve;
        let curve = if representative { &SnCurve::from(whole.first_slope()) } else { whole };
        let shown = curve.condensed(cycles, most);
        self.condensed |= shown.len() < cycles.len();
        let damaging_levels = if representative { shown.len() } else { shown.above(curve.cut_off).len() };
        self.rows.extend(shown.levels().enumerate().map(|(index, level)| {
            let (damaging, life) = (index < damaging_levels, curve.life(level.range));
            let damage = if damaging { level.count / life } else { 0.0 };
            Level { source, representative, range: level.range, count: level.count, damaging, life, damage }
        }));
    }
}
