//! The plots of the report and the page.

use serde::Serialize;

use super::plot::{Axis, LINES, Plot};
use crate::assess::crack::result::CrackResult;
use crate::assess::records::Day;
use crate::assess::result::JointResult;
use crate::base::quantity::{Quantity, Stress, Time};
use crate::codes::kit::check::Check;
use crate::cycles::units::{self, Counter};
use crate::fatigue::crack::growth::Station;
use crate::fatigue::curve::{REFERENCE_CYCLES, SnCurve};
use crate::mechanics::outline::{Point, thinned};
use crate::model::Project;
use crate::model::joint::State;
use crate::model::record::Survey;
use crate::model::stress::LaneLine;
use crate::model::study::NamedCurve;
use crate::model::traffic::Summary;

const HISTOGRAM_BINS: usize = 20;
const MOST_POINTS: usize = 300;

/// A plot with the names of its lines.
#[derive(Serialize)]
pub struct Labelled {
    pub plot: Plot,
    names: Vec<String>,
    pub axis: Option<units::Axis>,
}

fn in_metres(points: Vec<Point>) -> Vec<Point> {
    points.into_iter().map(|(mm, value)| (mm / 1e3, value)).collect()
}

/// In MPa/kN, with each lane's share.
pub fn influence(lines: &[LaneLine]) -> Option<Labelled> {
    let shown = &lines[..lines.len().min(LINES.len())];
    let outline = |lane: &LaneLine| {
        in_metres(thinned(
            lane.line.outline().into_iter().map(|(at, value)| (at, value * lane.factor)),
            MOST_POINTS,
        ))
    };
    let plot = Plot::of_lines(&shown.iter().map(outline).collect::<Vec<_>>());
    (!lines.is_empty()).then(|| Labelled {
        plot,
        names: shown.iter().filter_map(|lane| lane.lane.clone()).collect(),
        axis: None,
    })
}

/// The histories of the load units with the largest ranges, as far as they share an axis.
pub fn history(project: &Project, state: &State, check: &Check) -> Option<Labelled> {
    let counter = Counter { project, state, gauging: check.gauging };
    let mut loads: Vec<_> = check.loads.iter().collect();
    loads.sort_by(|a, b| b.cycles.largest_range().mpa().total_cmp(&a.cycles.largest_range().mpa()));
    let mut traces = loads
        .into_iter()
        .filter_map(|load| Some((load.origin.unit(project), counter.trace(&load.origin)?)))
        .peekable();
    let axis = traces.peek()?.1.0;
    let line = |points: Vec<Point>| {
        if matches!(axis, units::Axis::Position | units::Axis::Travel) { in_metres(points) } else { points }
    };
    let shown = traces.filter(|(_, (own, _))| *own == axis).take(3);
    let (names, lines): (Vec<_>, Vec<_>) =
        shown.map(|(unit, (_, points))| (unit.name.clone(), line(points))).unzip();
    Some(Labelled { plot: Plot::of_lines(&lines), names, axis: Some(axis) })
}

/// What a running median took off a record.
pub fn baseline(survey: &Survey) -> Option<Labelled> {
    let numbered = thinned(survey.baseline.iter().map(|&(at, value)| (at + 1.0, value)), MOST_POINTS);
    let (axis, points) = units::against_time(numbered, survey.timeline.as_ref());
    (!points.is_empty()).then(|| Labelled {
        plot: Plot::of_lines(&[points]),
        names: Vec::new(),
        axis: Some(axis),
    })
}

/// A bar for each day's share of the damage, in per cent.
pub fn days(days: &[Day]) -> Option<Plot> {
    let heights = || days.iter().map(|day| 100.0 * day.damage_share);
    let mut plot = Plot::new(Axis::linear([0.0, days.len() as f64]), Axis::linear(heights().chain([0.0])));
    let bar = |(index, height): (usize, f64)| {
        [(0.0, 0.0), (0.0, height), (1.0, height), (1.0, 0.0)].map(|(x, y)| (index as f64 + x, y))
    };
    plot.add("bars", heights().enumerate().flat_map(bar));
    (days.len() > 1 && heights().any(|height| height > 0.0)).then_some(plot)
}

/// A record's vehicles by gross weight, on a scale that shows the few heavy ones.
pub fn weights(summary: &Summary) -> Plot {
    let width = summary.all.greatest_weight.kn() / summary.weights.len() as f64;
    let counts = || summary.weights.iter().map(|&count| count as f64);
    let mut plot =
        Plot::new(Axis::linear([summary.all.greatest_weight.kn()]), Axis::logarithmic(counts().chain([0.5])));
    let bar = |(index, count): (usize, f64)| {
        [(0.0, 0.0), (0.0, count), (1.0, count), (1.0, 0.0)].map(|(x, y)| ((index as f64 + x) * width, y))
    };
    plot.add("bars", counts().enumerate().flat_map(bar));
    plot
}

/// The histogram over the design life, and the same cycles against the S-N curve.
pub fn spectrum(check: &Check) -> (Plot, Plot) {
    let (cycles, curve) = (check.loading.over_design_life(|_| true), &check.criterion.curve);
    let (largest, counts) = (cycles.largest_range().mpa(), cycles.binned(HISTOGRAM_BINS));
    let tallest = counts.iter().copied().fold(0.0, f64::max);
    let heights = counts.iter().filter(|&&count| count > 0.0).map(|count| (count * 0.7).max(tallest * 1e-9));
    let mut histogram =
        Plot::new(Axis::linear([largest, curve.cut_off.mpa()]), Axis::logarithmic(heights.chain([tallest])));
    let edge = |index: usize| largest * index as f64 / HISTOGRAM_BINS as f64;
    let bars = counts.iter().enumerate().filter(|(_, count)| **count > 0.0);
    histogram.add(
        "bars",
        bars.flat_map(|(index, &count)| {
            [(edge(index), 0.0), (edge(index), count), (edge(index + 1), count), (edge(index + 1), 0.0)]
        }),
    );
    histogram.add("dotted", [0.0, f64::MAX].map(|height| (curve.cut_off.mpa(), height)));

    let limits =
        [curve.fatigue_limit, curve.cut_off].map(|limit| Some(limit).filter(|limit| limit.is_positive()));
    let lowest = limits[1].or(limits[0]).unwrap_or(curve.range_at(1e9));
    let ranges = [
        lowest.mpa() * 0.9,
        curve.range_at(REFERENCE_CYCLES).mpa() * 1.2,
        largest,
        check.outcome.equivalent_range.mpa(),
    ];
    let first_count = cycles.levels().next().map_or(1e4, |level| level.count.clamp(1.0, 1e4));
    let mut plot = Plot::new(
        Axis::logarithmic([first_count, 1e9, cycles.cycles(), curve.life(lowest).min(1e12)]),
        Axis::logarithmic(ranges),
    );
    let (mut exceeded, mut steps) = (0.0, Vec::new());
    for level in cycles.condensed(60, curve.segments[0].slope, &[]).levels() {
        steps.extend([(exceeded, level.range.mpa()), (exceeded + level.count, level.range.mpa())]);
        exceeded += level.count;
    }
    steps.extend(steps.last().map(|&(count, _)| (count, 0.0)));
    plot.add("spectrum", steps);
    add_curve(&mut plot, "solid", curve);
    for (style, limit) in ["dashed", "dotted"].into_iter().zip(limits) {
        limit.into_iter().for_each(|limit| plot.add_level(style, limit.mpa(), plot.x.low()));
    }
    plot.add(
        "dots",
        check
            .outcome
            .allowable_range
            .map(|_| (check.outcome.design_cycles, check.outcome.equivalent_range.mpa())),
    );
    (histogram, plot)
}

/// From where the curve enters the plot to its cut-off.
fn add_curve(plot: &mut Plot, style: &'static str, curve: &SnCurve) {
    let from = plot.x.low().max(curve.life(Stress::from_mpa(plot.y.high())));
    let to = plot.x.high().min(curve.life(curve.cut_off.max(Stress::from_mpa(plot.y.low()))));
    let knees =
        curve.segments[1..].iter().map(|knee| knee.cycles).filter(|cycles| (from..to).contains(cycles));
    if from < to {
        plot.add(
            style,
            std::iter::once(from)
                .chain(knees)
                .chain([to])
                .map(|cycles| (cycles, curve.range_at(cycles).mpa())),
        );
    }
}

/// A curve of the user's own, with its tests and mean line if it was fitted.
pub fn named_curve(named: &NamedCurve) -> Plot {
    let specimens = || named.fit.iter().flat_map(|fit| &fit.specimens);
    let cycles =
        specimens().map(|specimen| specimen.cycles).chain([1e5, if named.fit.is_some() { 1e7 } else { 1e9 }]);
    let x = Axis::logarithmic(cycles);
    let ranges = specimens()
        .map(|specimen| specimen.range)
        .chain([named.curve.range_at(1e5), named.curve.range_at(x.high()).max(named.curve.cut_off)]);
    let mut plot = Plot::new(x, Axis::logarithmic(ranges.map(Stress::mpa)));
    add_curve(&mut plot, "solid", &named.curve);
    if let Some(fit) = &named.fit {
        add_curve(&mut plot, "dashed", &fit.line(0.0).into());
    }
    if named.curve.fatigue_limit.mpa() > plot.y.low() {
        plot.add_level(
            "dotted",
            named.curve.fatigue_limit.mpa(),
            named.curve.life(named.curve.fatigue_limit),
        );
    }
    for (style, run_out) in [("dots", false), ("rings", true)] {
        plot.add(
            style,
            specimens()
                .filter(|specimen| specimen.run_out == run_out)
                .take(2000)
                .map(|specimen| (specimen.cycles, specimen.range.mpa())),
        );
    }
    plot
}

/// Bars of life on a logarithmic axis. A bar of `None` is unlimited.
#[derive(Serialize)]
pub struct LifeBars {
    axis: Axis,
    design_life: f64,
    bars: Vec<Option<f64>>,
}

pub fn life_bars(lives: &[Option<Time>], design_life: Time) -> LifeBars {
    let capped = lives.iter().flatten().map(|life| life.years().clamp(1e-3, design_life.years() * 1e4));
    let axis =
        Axis::logarithmic(capped.chain([design_life.years()]).flat_map(|years| [years * 0.7, years * 1.2]));
    LifeBars {
        design_life: axis.place(design_life.years()),
        bars: lives.iter().map(|life| life.map(|life| axis.place(life.years()))).collect(),
        axis,
    }
}

/// The load ratio against position, where enough of a member's joints have one.
pub fn along_member(joints: &[JointResult]) -> Option<Plot> {
    let placed = || {
        joints.iter().filter_map(|result| {
            Some((result.position?.metres(), result.standing.load_ratio, result.passes()))
        })
    };
    let mut plot = Plot::new(
        Axis::linear(placed().map(|joint| joint.0)),
        Axis::linear(placed().map(|joint| joint.1).chain([1.05])),
    );
    plot.add_level("dashed", 1.0, plot.x.low());
    for (style, passes) in [("rings", true), ("dots", false)] {
        plot.add(style, placed().filter(|joint| joint.2 == passes).map(|joint| (joint.0, joint.1)));
    }
    (placed().count() >= 3).then_some(plot)
}

/// a, and b while there is one, against time.
pub fn crack_growth(crack: &CrackResult) -> Plot {
    let line = |size: fn(&Station) -> f64| {
        let points: Vec<Point> = crack
            .stations
            .iter()
            .map(|station| (station.time.years(), size(station)))
            .filter(|point| point.1 > 0.0)
            .collect();
        thinned(points.into_iter(), MOST_POINTS)
    };
    let mut lines = [line(|station| station.crack.size.a), line(|station| station.crack.size.b)];
    if crack.life_years.is_none() {
        let until = crack.required_years.years().max(1.0);
        lines.iter_mut().for_each(|points| {
            points.extend(points.last().map(|&(years, size)| (until.max(1.2 * years), size)))
        });
    }
    Plot::of_lines(&lines)
}
