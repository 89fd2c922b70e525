//! `period` blocks, and the years between which an existing structure is assessed.

use super::library::Library;
use crate::input::measure::{COUNT, FACTOR, NUMBER, YEAR};
use crate::language::fields::{Fields, all};
use crate::model::Period;
use crate::model::load::{Kind, LoadUnit};

pub struct History {
    pub start_year: Option<f64>,
    pub assessment_year: Option<f64>,
    pub periods: Vec<Period>,
}

pub fn read_all(project: &Fields<'_>, units: &Library<LoadUnit>) -> Option<History> {
    let blocks: Vec<Fields<'_>> = project.context.blocks("period").collect();
    let (declared_start, assessment_year) =
        (project.get::<f64>("start_year", YEAR), project.get::<f64>("assessment_year", YEAR));
    let mut periods = all(blocks.iter().map(|fields| Some((read(fields, units)?, fields))))?;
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
    let mut periods: Vec<Period> = periods.into_iter().map(|(period, _)| period).collect();
    if periods.is_empty() {
        periods.push(usual(units, String::new(), start_year, 1.0, 1.0));
    }
    Some(History { start_year, assessment_year, periods })
}

fn usual(
    units: &Library<LoadUnit>,
    name: String,
    from: Option<f64>,
    traffic_factor: f64,
    load_factor: f64,
) -> Period {
    let frequencies: Vec<f64> = units.iter().map(|(_, unit)| unit.frequency * traffic_factor).collect();
    Period { name, from, growth: 0.0, load_factors: vec![load_factor; frequencies.len()], frequencies }
}

fn read(fields: &Fields<'_>, units: &Library<LoadUnit>) -> Option<Period> {
    let from = fields.need("from", YEAR);
    let traffic_factor = fields.get("traffic_factor", NUMBER.within(0.0, 1e3)).unwrap_or(1.0);
    let load_factor = fields.get("load_factor", FACTOR).unwrap_or(1.0);
    let mut period = usual(units, fields.name().into(), from, traffic_factor, load_factor);
    period.growth = fields.get("growth", NUMBER.within(-0.5, 0.5)).unwrap_or(0.0);
    for change in fields.repeated("load_unit") {
        let index =
            units.index(&change, change.name(), &change.block().span).filter(|_| units.is_complete())?;
        if let Some(frequency) = change.get::<f64>("frequency", COUNT) {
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
