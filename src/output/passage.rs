//! The way from a load to its stress range: each axle's load times its ordinate, the force, and the stress.

use serde::Serialize;

use super::plot::{Axis, LINES, Plot};
use crate::base::quantity::{Extremes, Quantity, Stress};
use crate::codes::kit::check::Check;
use crate::cycles::load_cycles::{LoadCycles, Origin};
use crate::cycles::passage::{OnLine, Passage};
use crate::cycles::units::Counter;
use crate::mechanics::beam::Effect;
use crate::mechanics::outline::{Point, thinned};
use crate::model::Project;
use crate::model::joint::State;

/// Of a long train, the axles that do the least are given as one sum.
const LISTED_AXLES: usize = 24;

/// Each pair is for the greatest stress and then the least.
#[derive(Serialize)]
pub struct Working {
    pub load: String,
    pub weight_factor: f64,
    pub is_backward: Option<bool>,
    /// In m.
    pub wander: f64,
    pub lines: Vec<LineWorking>,
    /// The load's own factors, and that of its heaviest period.
    pub live_factor: f64,
    pub period_factor: f64,
    /// Before those factors, and with them.
    pub nominal: [Stress; 2],
    pub stresses: [Stress; 2],
    pub range: Stress,
    pub plot: Plot,
}

/// In kN and m.
#[derive(Serialize)]
pub struct LineWorking {
    pub vehicle: String,
    pub lane: Option<String>,
    /// `moment`, `force` or `stress`.
    pub of: &'static str,
    pub axles: Vec<AxleWorking>,
    pub others: Option<[f64; 2]>,
    pub forces: [f64; 2],
    /// The stress in MPa for a unit of that force.
    pub factor: f64,
    /// What the factor holds besides the share and the section: a hot spot's factor, or that of an inclined plane.
    pub gauge: f64,
    pub share: f64,
    /// In mm³ or mm².
    pub property: Option<f64>,
    pub stresses: [f64; 2],
}

#[derive(Serialize)]
pub struct AxleWorking {
    pub number: usize,
    pub load: f64,
    /// Its position, its ordinate and the product, where it is on the line.
    pub stands: [Option<[f64; 3]>; 2],
}

/// For the load with the largest range. A code's own load may take its two extremes from two lanes, and then both are given.
pub fn of(project: &Project, state: &State, check: &Check) -> Vec<Working> {
    if check.kind.parts().is_some() {
        return Vec::new();
    }
    let counter = Counter { project, state, gauging: check.gauging };
    let mut loads: Vec<&LoadCycles> =
        check.loads.iter().filter(|load| load.peak_range().is_positive()).collect();
    loads.sort_by(|a, b| b.peak_range().mpa().total_cmp(&a.peak_range().mpa()));
    let mut found = loads.into_iter().flat_map(|load| {
        let mut passages = counter.passages(&load.origin);
        let extremes = Extremes::of(passages.iter().flat_map(|own| [0, 1].map(|stand| own.stress(stand))));
        let span = extremes.unwrap_or_default().span() * load.live_factor;
        // The axles' sums and the count come by separate ways.
        debug_assert!(
            matches!(load.origin, Origin::Code(_))
                || passages.is_empty()
                || load.extremes.is_none_or(|own| {
                    let slack = own.span() * 1e-5;
                    span <= own.span() + slack && span + slack >= load.cycles.largest_range()
                })
        );
        // A code may add a range between two lanes, which is no crossing.
        passages
            .retain(|_| matches!(load.origin, Origin::Unit(_)) || (span / load.span() - 1.0).abs() < 1e-6);
        passages.into_iter().map(move |passage| working(project, load, &passage))
    });
    let mut chosen: Vec<Working> = found.next().into_iter().collect();
    if !check.uses_load_units() {
        for other in found {
            let [greatest, least] = other.stresses;
            let slack = chosen[0].range * 1e-6;
            if chosen.iter().all(|own| greatest > own.stresses[0] + slack)
                || chosen.iter().all(|own| least < own.stresses[1] - slack)
            {
                chosen.push(other);
            }
        }
    }
    chosen
}

fn working(project: &Project, load: &LoadCycles, passage: &Passage<'_>) -> Working {
    let nominal = [0, 1].map(|stand| passage.stress(stand));
    let stresses = nominal.map(|stress| stress * (load.live_factor * load.peak_factor()));
    Working {
        load: load.origin.unit(project).name.clone(),
        weight_factor: passage.weight_factor,
        is_backward: passage.is_backward,
        wander: passage.wander.metres(),
        lines: passage.on_lines.iter().map(line_working).collect(),
        live_factor: load.live_factor,
        period_factor: load.peak_factor(),
        nominal,
        stresses,
        range: stresses[0] - stresses[1],
        plot: plot(passage),
    }
}

/// A moment's ordinates are held in mm.
fn scale(own: &OnLine<'_>) -> f64 {
    if own.source.effect == Some(Effect::Moment) { 1e-3 } else { 1.0 }
}

fn line_working(own: &OnLine<'_>) -> LineWorking {
    let scale = scale(own);
    let negligible = 1e-7 * own.line.greatest_point();
    let axle = |index: usize| {
        let load = own.loads[index].kn();
        let stand = |stand: usize| {
            let &(at, ordinate) =
                own.stands[stand].get(index).filter(|(_, ordinate)| ordinate.abs() > negligible)?;
            Some([(at.mm().round() + 0.0) / 1e3, ordinate * scale, load * ordinate * scale])
        };
        AxleWorking { number: index + 1, load, stands: [0, 1].map(stand) }
    };
    let product = |axle: &AxleWorking, stand: usize| axle.stands[stand].map_or(0.0, |[.., product]| product);
    let size = |axle: &AxleWorking| product(axle, 0).abs() + product(axle, 1).abs();
    let mut axles: Vec<AxleWorking> =
        (0..own.loads.len()).map(axle).filter(|axle| size(axle) > 0.0).collect();
    axles.sort_by(|a, b| size(b).total_cmp(&size(a)));
    let rest = axles.split_off(axles.len().min(LISTED_AXLES));
    axles.sort_by_key(|axle| axle.number);
    LineWorking {
        vehicle: own.vehicle.clone(),
        lane: own.source.lane.clone(),
        of: match own.source.effect {
            Some(Effect::Moment) => "moment",
            Some(_) => "force",
            None => "stress",
        },
        axles,
        others: (!rest.is_empty())
            .then(|| [0, 1].map(|stand| rest.iter().map(|axle| product(axle, stand)).sum())),
        forces: [0, 1].map(|stand| own.force(stand) * scale),
        factor: own.factor / scale,
        gauge: if own.source.factor == 0.0 { 1.0 } else { own.factor / own.source.factor },
        share: own.source.share,
        property: own.source.property,
        stresses: [0, 1].map(|stand| own.force(stand) * own.factor),
    }
}

/// The lines of the first one's effect, with each axle standing on its line.
fn plot(passage: &Passage<'_>) -> Plot {
    let first = &passage.on_lines[0];
    let shown: Vec<&OnLine<'_>> = passage
        .on_lines
        .iter()
        .filter(|own| own.source.effect == first.source.effect)
        .take(LINES.len())
        .collect();
    let placed = |(at, ordinate): Point| (at / 1e3, ordinate * scale(first));
    let mut lines: Vec<Vec<Point>> =
        shown.iter().map(|own| thinned(own.line.outline().into_iter().map(placed), 300)).collect();
    lines.dedup();
    let points = || lines.iter().flatten();
    let mut plot =
        Plot::new(Axis::linear(points().map(|point| point.0)), Axis::linear(points().map(|point| point.1)));
    plot.add_level("zero", 0.0, plot.x.low());
    let axles = |stand: usize| {
        let all =
            shown.iter().flat_map(move |own| &own.stands[stand]).filter(|(_, ordinate)| *ordinate != 0.0);
        all.take(300).map(|&(at, ordinate)| placed((at.mm(), ordinate)))
    };
    for stand in [0, 1] {
        plot.add("zero", axles(stand).flat_map(|(x, y)| [(x, 0.0), (x, y), (x, 0.0)]));
    }
    LINES.into_iter().zip(&lines).for_each(|(style, line)| plot.add(style, line.iter().copied()));
    plot.add("dots", axles(0));
    plot.add("rings", axles(1));
    plot
}
