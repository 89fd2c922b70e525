//! A check's stress-range levels over the design life, as the report and the workbook list them.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use crate::base::figures;
use crate::base::quantity::Stress;
use crate::codes::kit::check::Check;
use crate::cycles::count::Count;
use crate::cycles::units::Counter;
use crate::fatigue::curve::SnCurve;
use crate::fatigue::loading::Part;
use crate::mechanics::histogram::Histogram;
use crate::model::Project;
use crate::model::joint::State;
use crate::model::load::Vehicle;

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
    /// The vehicles that cause it, where they have been looked for.
    pub vehicles: String,
}

#[derive(Debug, Serialize)]
pub struct Levels {
    pub rows: Vec<Level>,
    /// Whether ranges were gathered into classes. Each class has its equivalent range, so D is unchanged.
    pub condensed: bool,
    /// How many ranges under the cut-off are not listed.
    pub left_out: usize,
}

/// The rows that a sheet always has room for, and the most that it lists so as to show each damaging range as it is.
const FEW_ROWS: usize = 12;
const MANY_ROWS: usize = 44;

/// For a reader: every range that damages if there is room, each with its vehicle.
pub fn named(project: &Project, state: &State, check: &Check) -> Levels {
    let parts = || check.loading.parts.iter();
    let damaging = |part: &Part| {
        if part.representative {
            part.per_year.len()
        } else {
            part.per_year.above(check.criterion.curve.cut_off).len().max(1)
        }
    };
    let all: usize = parts().map(|part| part.per_year.len()).sum();
    if parts().map(damaging).sum::<usize>() > MANY_ROWS || all > 100 * MANY_ROWS {
        return of(check, FEW_ROWS, 4);
    }
    let mut levels = of(check, all, 1);
    if all > FEW_ROWS {
        // Each load keeps its largest range.
        let mut last = None;
        levels
            .rows
            .retain(|level| std::mem::replace(&mut last, level.source) != level.source || level.damaging);
        levels.left_out = all.saturating_sub(levels.rows.len());
    }
    let counter = Counter { project, state, gauging: check.gauging };
    for (index, load) in check.loads.iter().enumerate() {
        let vehicles = counter.vehicles(&load.origin);
        for level in &mut levels.rows {
            let Some((_, period)) = level.source.filter(|source| source.0 == index) else { continue };
            let factor = load.live_factor * load.periods[period].factor;
            let gives_it = |count: &Count| {
                count.cycles.levels().any(|own| (own.range * factor / level.range - 1.0).abs() < 1e-9)
            };
            let name = |(vehicle, weight): &(Arc<Vehicle>, f64)| match *weight == 1.0 {
                true => vehicle.name.clone(),
                false => format!("{} × {}", vehicle.name, figures::short(*weight)),
            };
            let names: BTreeSet<String> =
                vehicles.iter().filter(|(_, count)| gives_it(count)).map(|(own, _)| name(own)).collect();
            level.vehicles = Vec::from_iter(names).join(", ");
        }
    }
    levels
}

/// About `most` rows: by load unit and period if that leaves each `least_each` rows, or else merged.
pub fn of(check: &Check, most: usize, least_each: usize) -> Levels {
    let loading = &check.loading;
    let exposures = loading.exposures();
    let mut levels = Levels { rows: Vec::new(), condensed: false, left_out: 0 };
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
            Level {
                source,
                representative,
                range: level.range,
                count: level.count,
                damaging,
                life,
                damage,
                vehicles: String::new(),
            }
        }));
    }
}
