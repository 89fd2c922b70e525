//! Cycles from the stresses that a joint declares.

use super::{Count, Gauge};
use crate::fatigue::corrections::bending_share;
use crate::mechanics::outline::Point;
use crate::mechanics::rainflow::Residue;
use crate::model::joint::{Action, Declared, Joint, StressSource};

fn declared<'a>(gauge: &Gauge<'a>, unit: usize) -> Option<&'a Declared> {
    match gauge.channel.action(unit)? {
        Action::Declared(declared) => Some(declared),
        _ => None,
    }
}

/// The samples in MPa, with bending added (5.2.2) or extrapolated to the toe (7.2).
fn history(joint: &Joint, gauge: &Gauge<'_>, unit: usize) -> Option<Vec<f64>> {
    match &declared(gauge, unit)?.source {
        StressSource::History { samples, bending } => {
            let share = joint.sizes.thickness.map_or(1.0, bending_share);
            let added = |index: usize| bending.as_ref().map_or(0.0, |bending| share * bending[index].mpa());
            Some(
                samples
                    .iter()
                    .enumerate()
                    .map(|(index, sample)| (sample.mpa() + added(index)) * gauge.factor)
                    .collect(),
            )
        }
        StressSource::SurfacePoints(points) => {
            let extrapolation = joint.hot_spot.as_ref()?.extrapolation?;
            Some(
                (0..points[0].len())
                    .map(|index| extrapolation.at_toe(points.iter().map(|point| point[index].mpa())))
                    .collect(),
            )
        }
        _ => None,
    }
}

pub fn count(joint: &Joint, gauges: &[Gauge<'_>], unit: usize, residue: Residue) -> Option<Count> {
    let (own, factor) = (declared(&gauges[0], unit)?, gauges[0].factor);
    let mut count = match &own.source {
        StressSource::Histogram(levels) | StressSource::Spectrum(_, levels) => {
            Count { cycles: levels.scaled(factor, 1.0), ..Count::default() }
        }
        StressSource::Record(record) => {
            let (scale, record) = (record.scale, &record.counted);
            Count { cycles: record.cycles.clone(), extremes: Some(record.extremes), swing: 0.0 }
                .scaled(scale * factor, 1.0)
        }
        _ => Count::of_series(
            &gauges.iter().map(|gauge| history(joint, gauge, unit)).collect::<Option<Vec<_>>>()?,
            residue,
        ),
    };
    if let Some(gate) = own.gate {
        count.cycles = count.cycles.at_least(gate * factor);
    }
    Some(count)
}

pub fn trace(joint: &Joint, gauges: &[Gauge<'_>], unit: usize) -> Option<Vec<Vec<Point>>> {
    let series = |gauge: &Gauge<'_>| match &declared(gauge, unit)?.source {
        StressSource::Record(record) => {
            let (scale, record) = (record.scale, &record.counted);
            Some(record.outline.iter().map(|&(at, value)| (at, value * scale * gauge.factor)).collect())
        }
        _ => Some(
            history(joint, gauge, unit)?
                .into_iter()
                .enumerate()
                .map(|(index, value)| ((index + 1) as f64, value))
                .collect(),
        ),
    };
    gauges.iter().map(series).collect()
}
