//! How often a load unit comes, and between which dates.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::base::figures::declared;
use crate::base::limits;
use crate::base::note::{Note, Reach};
use crate::base::quantity::Time;
use crate::input::measure::COUNT;
use crate::input::often;
use crate::input::text::plain;
use crate::language::context::Context;
use crate::language::fields::Fields;
use crate::model::load::{Kind, LoadUnit};
use crate::model::period::{self, Period, Window};

/// Per unit term, from a plain number or from `2 per week`.
pub fn read(fields: &Fields<'_>, unit_term: Option<Time>) -> Option<f64> {
    match fields.written_as("frequency").and_then(|text| often::per_year("frequency", &text)) {
        None => fields.get("frequency", COUNT),
        Some(per_year) => {
            let entry = fields.entry("frequency")?;
            Some(fields.report(per_year.map_err(|fault| fault.at(&entry.span)))? * unit_term?.years())
        }
    }
}

/// The names of the load units that a period gives a frequency.
pub fn stated_in<'a>(period: &Fields<'a>) -> BTreeSet<Cow<'a, str>> {
    period
        .repeated("load_unit")
        .iter()
        .filter(|own| own.has("frequency"))
        .map(|own| plain(own.name()))
        .collect()
}

/// Each of some things is worked out anew in each period.
pub fn check_work(place: &Fields<'_>, periods: usize, count: usize, things: &str) -> Option<()> {
    if periods.saturating_mul(count) <= limits::PERIOD_WORK {
        return Some(());
    }
    let cause = format!(
        "{periods} periods times {count} {things} are more than the limit of {}",
        limits::PERIOD_WORK
    );
    place.error("", cause, "join some periods or load units; each date of a load unit starts a period too")
}

/// The life, as far as a load unit's dates need it.
pub struct Life {
    pub start_year: Option<f64>,
    pub design_life: Time,
    pub unit_term: Time,
}

/// Takes `from`, `until` and `crossings` of each load unit, and cuts the periods at those dates.
pub fn apply_dates<'a>(
    context: &'a Context<'a>,
    units: &mut [LoadUnit],
    periods: &mut Vec<Period>,
    life: &Life,
) -> Option<()> {
    let blocks: Vec<Fields<'_>> = context.blocks("load_unit").collect();
    let stated: BTreeSet<_> = context.blocks("period").flat_map(|own| stated_in(&own)).collect();
    let mut dated = Vec::new();
    for (index, (fields, unit)) in
        blocks.iter().zip(units).enumerate().filter(|(_, (_, unit))| unit.kind != Kind::Maximum)
    {
        let crossings: Option<f64> = fields.get("crossings", COUNT);
        let end = life.start_year.unwrap_or_default() + life.design_life.years();
        let mut window = match life.start_year {
            _ if crossings.is_none() && !fields.has("from") && !fields.has("until") => continue,
            Some(start) => window(fields, start)?,
            None if crossings.is_some() && !fields.has("from") && !fields.has("until") => {
                Window { from: 0.0, until: end }
            }
            None => {
                return fields.error(
                    if fields.has("from") { "from" } else { "until" },
                    "a date needs the year in which the life starts",
                    "add `start_year` to the project, or periods",
                );
            }
        };
        if stated.contains(&plain(&unit.name)) {
            return fields.error(
                "",
                format!("load unit `{}` has dates of its own, and a frequency in a period", unit.name),
                "keep one of the two",
            );
        }
        if window.from >= end || (window.until > end && window.until.is_finite()) {
            fields.warn_for(
                Reach::LoadUnit(unit.name.clone()),
                "",
                Note::new("warning.after_design_life").with("unit", &unit.name).with("year", declared(end)),
            );
        }
        if let Some(crossings) = crossings {
            window.until = if window.until.is_finite() { window.until } else { end.max(window.from + 1.0) };
            unit.frequency = crossings * life.unit_term.years() / (window.until - window.from);
        }
        match life.start_year {
            Some(_) => dated.push((index, *unit.window.insert(window), unit.frequency)),
            None => periods.iter_mut().for_each(|period| period.frequencies[index] = unit.frequency),
        }
    }
    if let Some(&(last, ..)) = dated.last() {
        let dates = dated
            .iter()
            .flat_map(|(_, window, _)| [window.from, window.until])
            .filter(|year| year.is_finite());
        let starts: BTreeSet<u64> =
            periods.iter().filter_map(|period| period.from).chain(dates).map(f64::to_bits).collect();
        check_work(&blocks[last], starts.len(), blocks.len(), "load units")?;
    }
    period::confine(periods, &dated);
    Some(())
}

fn window(fields: &Fields<'_>, start: f64) -> Option<Window> {
    let year = |key: &str, otherwise: f64| {
        if !fields.has(key) {
            return Some(otherwise);
        }
        fields.report(often::year(key, &fields.text(key)?).map_err(|fault| fault.at(fields.span(key))))
    };
    let (from, until) = (year("from", start)?, year("until", f64::INFINITY)?);
    if from < start {
        return fields.error(
            "from",
            format!("the load comes before the life starts in {}", declared(start)),
            "check the year",
        );
    }
    if until <= from {
        return fields.error(
            "until",
            "`until` is not after `from`",
            "a load ends as its `until` begins, so one year is `from = 2027, until = 2028`",
        );
    }
    Some(Window { from, until })
}
