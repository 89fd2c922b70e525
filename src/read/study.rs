//! `rules`, and the `heins_murad`, `sequence` and `low_cycle` blocks.

use std::sync::Arc;

use super::curve;
use super::library::Library;
use crate::base::limits;
use crate::fatigue::low_cycle::Constants;
use crate::fatigue::order::HeinsMurad;
use crate::input::measure::{COUNT, CYCLES, NUMBER, POSITION, RATE, SIZE, STRENGTH, TIME};
use crate::language::fields::{Fields, all};
use crate::mechanics::histogram::Cycle;
use crate::model::study::{LowCycle, NamedCurve, Rule, Sequence};

pub fn rules(project: &Fields<'_>) -> Option<Vec<Rule>> {
    if !project.has("rules") {
        return Some(Rule::usual().collect());
    }
    let known: Vec<(&str, Rule)> = Rule::all().map(|rule| (rule.name(), rule)).collect();
    let rules =
        all(project.names("rules")?.iter().map(|(name, span)| project.chosen("rule", name, span, &known)))?;
    match rules
        .iter()
        .enumerate()
        .find(|(at, rule)| rules[..*at].iter().any(|earlier| earlier.name() == rule.name()))
    {
        Some((_, rule)) => {
            project.error("rules", format!("duplicate rule `{}`", rule.name()), "list it once")
        }
        None => Some(rules),
    }
}

pub fn heins_murad(fields: &Fields<'_>) -> Option<HeinsMurad> {
    let (intercept, slope) = (
        fields.need("intercept", NUMBER.within(-10.0, 10.0)),
        fields.need("slope", NUMBER.within(-3.0, 3.0)),
    );
    Some(HeinsMurad { unit: curve::formula_unit(fields)?, intercept: intercept?, slope: slope? })
}

pub fn sequence(fields: &Fields<'_>, curves: &Library<Arc<NamedCurve>>) -> Option<Sequence> {
    let (duration, last_range) = (fields.get("duration", TIME), fields.get("last_range", STRENGTH));
    let curve = curves.referred(fields, "curve").cloned();
    let levels = fields.need_pairs(["ranges", "counts"], [STRENGTH, COUNT])?;
    if levels.len() > limits::LEVELS {
        return fields.error(
            "ranges",
            format!("there are more levels than the limit of {}", limits::LEVELS),
            "give one block; it repeats by itself",
        );
    }
    let levels = levels.into_iter().map(Cycle::from_mpa).collect();
    Some(Sequence { name: fields.name().into(), levels, duration, last_range, curve })
}

pub fn low_cycle(fields: &Fields<'_>) -> Option<LowCycle> {
    let preset = fields.need_choice("preset", &[("goto_h100", Constants::GOTO_H100)]);
    let (yield_deflection, duration) = (fields.need("yield_deflection", SIZE), fields.get("duration", TIME));
    let mut constants = preset?;
    let own = [
        ("exponent", NUMBER.within(1.0, 10.0), &mut constants.exponent),
        ("constant", CYCLES, &mut constants.constant.mean),
        ("amplitude_factor", NUMBER.within(0.5, 5.0), &mut constants.amplitude_factor.mean),
        ("critical_peak_trough", NUMBER.within(0.01, 10.0), &mut constants.peak_trough.mean),
        ("critical_plastic", NUMBER.within(0.01, 10.0), &mut constants.plastic.mean),
    ];
    for (key, measure, constant) in own {
        *constant = fields.get(key, measure).unwrap_or(*constant);
    }
    let (mut deflections, mut rms, mut mean_frequency) = (Vec::new(), None, None);
    match fields.need_one_of(
        &["deflection", "rms"],
        "give a record as `deflection = […] mm`, or `rms` and `mean_frequency`",
    )? {
        "rms" => (rms, mean_frequency) = (fields.get("rms", SIZE), fields.need("mean_frequency", RATE)),
        _ => {
            deflections = fields.need_list_of("deflection", &[POSITION.within(-1e5, 1e5)], true)?.quantities()
        }
    }
    Some(LowCycle {
        name: fields.name().into(),
        span: fields.block().span.clone(),
        constants,
        is_preset: Some(constants) == preset,
        yield_deflection: yield_deflection?,
        deflections,
        rms,
        mean_frequency,
        duration,
    })
}
