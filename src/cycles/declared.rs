//! Cycles from the stresses that a joint declares.

use super::count::{Count, Counting};
use super::gauging::{Gauge, Gauging};
use crate::base::quantity::{Extremes, Quantity, Stress};
use crate::input::record::timeline::Timeline;
use crate::mechanics::long_count::{Diary, LongCount};
use crate::mechanics::outline::Point;
use crate::mechanics::rainflow::Residue;
use crate::mechanics::rest::Rest;
use crate::model::joint::State;
use crate::model::stress::{Declared, StressSource, Zero};

fn declared<'a>(gauge: &Gauge<'a>, unit: usize) -> Option<&'a Declared> {
    gauge.channel.action(unit)?.declared()
}

fn zero_of(declared: &Declared) -> Stress {
    if let Zero::Known(zero) = declared.zero { zero } else { Stress::zero() }
}

/// One channel's samples in MPa, with bending added (JSSC 5.2.2) or extrapolated to the toe (7.2).
fn samples(state: &State, gauging: Gauging, declared: &Declared) -> Option<Vec<f64>> {
    let zero = zero_of(declared).mpa();
    match &declared.source {
        StressSource::History { samples, bending } => {
            let added =
                |index: usize| bending.as_ref().map_or(0.0, |bending| gauging.bending * bending[index].mpa());
            Some(
                samples
                    .iter()
                    .enumerate()
                    .map(|(index, sample)| sample.mpa() - zero + added(index))
                    .collect(),
            )
        }
        StressSource::SurfacePoints(points) => {
            let extrapolation = state.form.hot_spot.as_ref()?.extrapolation?;
            let at_toe = |index: usize| extrapolation.at_toe(points.iter().map(|point| point[index].mpa()));
            Some((0..points[0].len()).map(|index| at_toe(index) - zero).collect())
        }
        _ => None,
    }
}

/// The sum of the channels, and whether any of them has an offset.
fn history(state: &State, gauging: Gauging, gauges: &[Gauge<'_>], unit: usize) -> Option<(Vec<f64>, bool)> {
    let (mut sum, mut is_offset) = (Vec::new(), false);
    for gauge in gauges {
        let declared = declared(gauge, unit)?;
        let mut own = samples(state, gauging, declared)?;
        if declared.zero == Zero::Undeclared {
            is_offset |= !Rest::of(&own).is_at_zero(Extremes::of(own.iter().copied().map(Stress::from_mpa))?);
        }
        own.iter_mut().for_each(|sample| *sample *= gauge.factor);
        own.iter_mut().zip(sum).for_each(|(sample, earlier)| *sample += earlier);
        sum = own;
    }
    Some((sum, is_offset))
}

pub fn count(
    state: &State,
    gauging: Gauging,
    gauges: &[Gauge<'_>],
    unit: usize,
    counting: Counting,
) -> Option<Count> {
    // The reader lets only histories share a load unit with a second channel.
    let (own, factor) = (declared(&gauges[0], unit)?, gauges[0].factor);
    let mut count = match &own.source {
        StressSource::Histogram(levels) | StressSource::Spectrum(_, levels) => {
            Count::of_histogram(levels.scaled(factor, 1.0))
        }
        StressSource::Record(record) => {
            let extremes = record.counted.extremes.shifted(-zero_of(own));
            let is_offset = own.zero == Zero::Undeclared && !record.counted.rests_at_zero;
            Count {
                cycles: record.counted.cycles.clone(),
                extremes: Some(extremes),
                is_offset,
                histories: Vec::new(),
            }
            .scaled(factor, 1.0)
        }
        _ => {
            let (history, is_offset) = history(state, gauging, gauges, unit)?;
            Count { is_offset, ..Count::of(&history, counting) }
        }
    };
    let gate_of = |gauge: &Gauge<'_>| {
        declared(gauge, unit).and_then(|own| own.gate).unwrap_or_default() * gauge.factor.abs()
    };
    if let Some(gate) =
        gauges.iter().map(gate_of).reduce(Quantity::min).filter(|gate| gauging.is_gated && gate.is_positive())
    {
        count.cycles = count.cycles.at_least(gate);
        count.histories.clear();
    }
    Some(count)
}

pub fn trace(state: &State, gauging: Gauging, gauges: &[Gauge<'_>], unit: usize) -> Option<Vec<Point>> {
    let own = declared(&gauges[0], unit)?;
    if let StressSource::Record(record) = &own.source {
        let stress = |value: f64| (value - zero_of(own).mpa()) * gauges[0].factor;
        return Some(record.counted.outline.iter().map(|&(at, value)| (at, stress(value))).collect());
    }
    let (history, _) = history(state, gauging, gauges, unit)?;
    Some(history.into_iter().enumerate().map(|(index, value)| ((index + 1) as f64, value)).collect())
}

/// The times of a load unit's record, if it has any.
pub fn timeline<'a>(gauges: &[Gauge<'a>], unit: usize) -> Option<&'a Timeline> {
    declared(gauges.first()?, unit)?.records.first()?.survey.timeline.as_ref()
}

/// When the cycles of a load unit's record came, and what its ranges are to be multiplied by.
pub fn diary(state: &State, gauging: Gauging, gauges: &[Gauge<'_>], unit: usize) -> Option<(Diary, f64)> {
    if let StressSource::Record(record) = &declared(gauges.first()?, unit)?.source {
        return Some((record.counted.diary.clone(), gauges[0].factor.abs()));
    }
    let mut count = LongCount::new(false);
    count.take(
        &history(state, gauging, gauges, unit)?.0,
        timeline(gauges, unit).map_or(&[], |own| &own.day_starts),
    );
    Some((count.finish(Residue::Paired).2, 1.0))
}
