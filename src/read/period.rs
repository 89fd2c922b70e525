//! `period` blocks, and the years between which an existing structure is assessed.

use super::library::Library;
use super::{frequency, slips};
use crate::base::note::{Note, Reach};
use crate::base::quantity::Time;
use crate::input::measure::{FACTOR, NUMBER, YEAR};
use crate::input::text::plain;
use crate::language::fields::{Fields, all};
use crate::model::Period;
use crate::model::load::{Kind, LoadUnit};

/// A fall of traffic under this share is taken for rounding.
const NOTABLE_FALL: f64 = 0.03;

pub struct History {
    pub start_year: Option<f64>,
    pub assessment_year: Option<f64>,
    pub periods: Vec<Period>,
}

pub fn read_all(project: &Fields<'_>, units: &Library<LoadUnit>, unit_term: Option<Time>) -> Option<History> {
    let blocks: Vec<Fields<'_>> = project.context.blocks("period").collect();
    frequency::check_work(
        blocks.last().unwrap_or(project),
        blocks.len(),
        units.iter().count(),
        "load units",
    )?;
    let (declared_start, assessment_year) =
        (project.get::<f64>("start_year", YEAR), project.get::<f64>("assessment_year", YEAR));
    let mut periods = all(blocks.iter().map(|fields| Some((read(fields, units, unit_term)?, fields))))?;
    periods.sort_by(|(a, _), (b, _)| a.from.partial_cmp(&b.from).unwrap_or(std::cmp::Ordering::Equal));
    if let Some([(first, _), (_, second)]) = periods.windows(2).find(|pair| pair[0].0.from == pair[1].0.from)
    {
        let cause = format!("{} starts in the same year as period `{}`", second.block().title(), first.name);
        return second.error("from", cause, "each period lasts until the next one starts");
    }
    let start_year = periods.first().map_or(declared_start, |(first, _)| first.from);
    if declared_start.is_some_and(|declared| Some(declared) != start_year) {
        return project.error(
            "start_year",
            "`start_year` is not the year in which the first period starts",
            "remove it, or make the two agree",
        );
    }
    match (start_year, assessment_year) {
        (None, Some(_)) => project.require(
            "start_year",
            "the damage to date needs the year of opening: add `start_year`, or periods",
        )?,
        (Some(start), Some(now)) if now < start => {
            return project.error(
                "assessment_year",
                format!("the year of assessment is before the start in {start}"),
                "check both years",
            );
        }
        _ => {}
    }
    for pair in periods.windows(2) {
        check_growth(&pair[0].0, &pair[1].0, pair[1].1, units);
    }
    let mut periods: Vec<Period> = periods.into_iter().map(|(period, _)| period).collect();
    if periods.is_empty() {
        periods.push(usual(units, String::new(), start_year, 1.0, 1.0));
    }
    check_factors(project, &periods, units);
    Some(History { start_year, assessment_year, periods })
}

/// A period starts again from the load units' own frequencies, so the growth before it is lost unless it says otherwise.
fn check_growth(before: &Period, period: &Period, fields: &Fields<'_>, units: &Library<LoadUnit>) {
    let years = period.from.zip(before.from).map_or(0.0, |(to, from)| to - from);
    let grown = libm::pow(1.0 + before.growth, years);
    let stated = frequency::stated_in(fields);
    let is_stated = |unit: &LoadUnit| stated.contains(&plain(&unit.name));
    let fall = |(index, unit): (usize, &LoadUnit)| {
        let (reached, start) = (before.frequencies.get(index)? * grown, *period.frequencies.get(index)?);
        (start < (1.0 - NOTABLE_FALL) * reached && !is_stated(unit)).then(|| start / reached)
    };
    // A factor under 1, and under the last period's, is a fall that was meant.
    let is_meant = period.traffic_factor < before.traffic_factor.min(1.0) && fields.has("traffic_factor");
    if let Some(share) = units.iter().find_map(fall).filter(|_| grown > 1.0 && !is_meant) {
        let note = Note::new("warning.growth_restarts")
            .with("period", &period.name)
            .with("fall", format!("{:.0}", 100.0 * (1.0 - share)));
        fields.warn(&fields.block().span, note.with_number("factor", before.traffic_factor * grown));
    }
}

/// A spectrum takes the factors of the load unit that it is scaled from, and its own on top of them.
fn check_factors(project: &Fields<'_>, periods: &[Period], units: &Library<LoadUnit>) {
    if !units.is_complete() {
        return;
    }
    for ((index, unit), fields) in units.iter().zip(project.context.blocks("load_unit")) {
        let Some(other) = unit.spectrum.as_ref().and_then(|spectrum| spectrum.reference) else { continue };
        let Some(reference) = units.get(other) else { continue };
        let in_period = |period: &Period| {
            [index, other].iter().all(|&own| period.load_factors[own] != period.load_factor)
        };
        let in_units = (unit.load_factor != 1.0 && reference.load_factor != 1.0)
            || (unit.impact > 0.0 && reference.impact > 0.0);
        if in_units || periods.iter().any(in_period) {
            let note =
                Note::new("warning.factor_twice").with("unit", &unit.name).with("reference", &reference.name);
            fields.warn_for(Reach::LoadUnit(unit.name.clone()), "", note);
        }
    }
}

fn usual(
    units: &Library<LoadUnit>,
    name: String,
    from: Option<f64>,
    traffic_factor: f64,
    load_factor: f64,
) -> Period {
    let frequencies: Vec<f64> = units.iter().map(|(_, unit)| unit.frequency * traffic_factor).collect();
    Period {
        name,
        from,
        growth: 0.0,
        load_factors: vec![load_factor; frequencies.len()],
        frequencies,
        traffic_factor,
        load_factor,
    }
}

fn read(fields: &Fields<'_>, units: &Library<LoadUnit>, unit_term: Option<Time>) -> Option<Period> {
    let from = fields.need("from", YEAR);
    let traffic_factor = fields.get("traffic_factor", NUMBER.within(0.0, 1e3)).unwrap_or(1.0);
    let load_factor = fields.get("load_factor", FACTOR).unwrap_or(1.0);
    let mut period = usual(units, fields.name().into(), from, traffic_factor, load_factor);
    period.growth = fields.get("growth", NUMBER.within(-0.5, 0.5)).unwrap_or(0.0);
    if slips::is_increment(load_factor) {
        fields.warn(
            fields.span("load_factor"),
            Note::new("warning.slip_factor").with("key", "load_factor").with_number("value", load_factor),
        );
    }
    for change in fields.repeated("load_unit") {
        let index =
            units.index(&change, change.name(), &change.block().span).filter(|_| units.is_complete())?;
        if let Some(frequency) = frequency::read(&change, unit_term) {
            if units.get(index)?.kind == Kind::Maximum {
                return change.error(
                    "frequency",
                    "a maximum load unit has no frequency",
                    "remove `frequency`",
                );
            }
            period.frequencies[index] = frequency * traffic_factor;
        }
        period.load_factors[index] *= change.get("load_factor", FACTOR).unwrap_or(1.0);
    }
    from.map(|_| period)
}
