//! The section force and the stress with the F load at each position, as a calculation book lists them.

use super::f_load::{F_LOAD, Lane, TRACK};
use crate::base::note::Note;
use crate::base::quantity::{Force, Length};
use crate::codes::kit::check::{Check, Table};
use crate::cycles::lanes::lane_name;
use crate::cycles::units::Counter;
use crate::mechanics::beam::Effect;
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::lobes::lobes;

/// A line with more points than this is listed at so many even steps, and at its peaks.
const MOST_STEPS: usize = 16;
/// So many lanes fit across a page.
const LANES_IN_A_TABLE: usize = 3;
/// In mm. A peak at a jump is read this far to either side.
const BESIDE: f64 = 1e-6;

/// What is listed in one column: a line, times a load.
struct Column {
    header: Note,
    line: InfluenceLine,
    load: Force,
}

pub fn tables(lanes: &[Lane], check: &Check, counter: &Counter<'_>) -> Vec<Table> {
    let of_lane = |(lane, factor): (&Lane, f64)| {
        let name = lane.lane.as_deref();
        let header = |key| Note::new(key).with("name", lane_name(name));
        let own = counter.gauging.gauges(counter.state).next().and_then(|gauge| gauge.channel.line(name));
        let force = own.filter(|_| check.plane.is_none()).and_then(|own| {
            // Moments are held in kN·mm.
            let (key, unit) =
                if own.effect? == Effect::Moment { ("jra.moment_in", 1e-3) } else { ("jra.force_in", 1.0) };
            Some(Column {
                header: header(key),
                line: own.met_by(Some(TRACK), Length::default()).into_owned(),
                load: F_LOAD * (own.share * unit),
            })
        });
        let load = F_LOAD * (factor / counter.gauging.correction);
        let stress =
            counter.line_in(name, TRACK).map(|line| Column { header: header("jra.stress_in"), line, load });
        force.into_iter().chain(stress).collect::<Vec<_>>()
    };
    let by_lane: Vec<Vec<Column>> =
        lanes.iter().zip(check.loads.iter().map(|load| load.live_factor)).map(of_lane).collect();
    by_lane.chunks(LANES_IN_A_TABLE).map(|group| table(&group.iter().flatten().collect::<Vec<_>>())).collect()
}

fn table(columns: &[&Column]) -> Table {
    let mut positions: Vec<f64> = columns.iter().flat_map(|column| positions(&column.line)).collect();
    positions.sort_by(f64::total_cmp);
    let row = |&at: &f64| {
        let effects = columns.iter().map(|column| column.line.effect(column.load, Length::from_mm(at)));
        std::iter::once(at / 1e3)
            .chain(effects)
            .map(|value| (value * 1e4).round() / 1e4 + 0.0)
            .collect::<Vec<f64>>()
    };
    let mut rows: Vec<Vec<f64>> = positions.iter().map(row).collect();
    rows.dedup();
    let headers = std::iter::once(Note::new("jra.load_position"))
        .chain(columns.iter().map(|column| column.header.clone()));
    Table { title: Note::new("jra.load_positions"), headers: headers.collect(), rows }
}

fn positions(line: &InfluenceLine) -> Vec<f64> {
    let (start, end) = (line.start().mm(), line.end().mm());
    let mut positions: Vec<f64> =
        if line.is_straight_between_points() && (5..=MOST_STEPS + 1).contains(&line.pieces().len()) {
            line.pieces().iter().map(|piece| piece.start).collect()
        } else {
            (0..=MOST_STEPS).map(|step| start + (end - start) * step as f64 / MOST_STEPS as f64).collect()
        };
    let mut peaks = lobes(line);
    peaks.sort_by(|a, b| b.peak.abs().total_cmp(&a.peak.abs()));
    positions.extend(peaks.iter().take(4).flat_map(|lobe| [-BESIDE, BESIDE].map(|step| lobe.at.mm() + step)));
    positions
}
