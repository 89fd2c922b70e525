//! `load_unit` blocks.

use std::sync::Arc;

use super::library::Library;
use super::vehicle::{self, Mix};
use super::{frequency, slips, spectrum};
use crate::base::note::{Note, Reach};
use crate::base::quantity::{Force, Length, Time};
use crate::input::measure::{COUNT, FACTOR, FORCE, NUMBER, POSITION, TIME};
use crate::input::often;
use crate::input::text::plain;
use crate::language::context::Context;
use crate::language::fields::{Fields, all};
use crate::mechanics::histogram::{Cycle, Histogram};
use crate::model::load::{
    Companion, Crane, Direction, Kind, LoadUnit, RelativeSpectrum, Route, Stop, Traffic,
};
use crate::model::traffic::TrafficRecord;

const KINDS: [(&str, Kind); 3] =
    [("ordinary", Kind::Ordinary), ("representative", Kind::Representative), ("maximum", Kind::Maximum)];

pub fn read_all<'a>(
    context: &'a Context<'a>,
    vehicles: &Library<Mix>,
    records: &Library<Arc<TrafficRecord>>,
    unit_term: Option<Time>,
) -> Library<LoadUnit> {
    let cranes = Library::read(context, "crane", vehicle::crane);
    let kinds = Library::read(context, "load_unit", |fields| {
        if fields.has("kind") { fields.choice("kind", &KINDS) } else { Some(Kind::Ordinary) }
    });
    for fields in context.blocks("traffic_record").filter(|own| vehicles.contains(own.name())) {
        fields.error::<()>(
            "",
            format!("duplicate name `{}`: a vehicle has it too", fields.name()),
            "rename one of them",
        );
    }
    let loads = Loads { vehicles, records, cranes: &cranes };
    Library::read(context, "load_unit", |fields| {
        read(fields, &kinds, &loads, unit_term).inspect(|unit| slips::in_load_unit(fields, unit, unit_term))
    })
}

/// What a load unit may be made of.
struct Loads<'r> {
    vehicles: &'r Library<Mix>,
    records: &'r Library<Arc<TrafficRecord>>,
    cranes: &'r Library<Arc<Crane>>,
}

fn read(
    fields: &Fields<'_>,
    kinds: &Library<Kind>,
    &Loads { vehicles, records, cranes }: &Loads<'_>,
    unit_term: Option<Time>,
) -> Option<LoadUnit> {
    let kind = kinds.named(fields, fields.name(), &fields.block().span).copied();
    let frequency = match kind {
        Some(Kind::Maximum) if fields.has("frequency") => fields.error(
            "frequency",
            "a maximum load unit has no frequency",
            "remove `frequency`, or `kind = maximum`",
        ),
        Some(Kind::Maximum) | None => Some(0.0),
        // Its frequency follows from its dates.
        _ if fields.one_of(&["frequency", "crossings"]) == Some("crossings") => Some(0.0),
        _ if fields.may_have_lost(&["kind"]) => frequency::read(fields, unit_term),
        _ => fields
            .require("frequency", "add `frequency = …`: how often it comes in one unit term")
            .and_then(|()| frequency::read(fields, unit_term)),
    };
    let (impact, load_factor) =
        (fields.get("impact", NUMBER.within(0.0, 3.0)), fields.get("load_factor", FACTOR));
    let (mut traffic, mut route, mut recorded) = (None, None, None);
    match fields.one_of(&["vehicle", "crane"]) {
        Some("vehicle") if records.contains(&fields.text("vehicle")?) => {
            recorded = Some(read_recorded(fields, records, frequency)?)
        }
        Some("vehicle") => traffic = Some(read_traffic(fields, vehicles)?),
        Some(_) => route = Some(read_route(fields, cranes)?),
        None if fields.may_have_lost(&["vehicle", "crane"]) => return None,
        None => {}
    }
    let loses_duration = |own: &Fields<'_>| {
        !own.has("duration") && own.block().replaced_keys.iter().any(|key| key == "duration")
    };
    if fields.child("spectrum").is_some_and(|own| loses_duration(&own)) {
        let note = Note::new("warning.default_dropped").with("key", "duration").with("unit", fields.name());
        fields.warn_for(Reach::LoadUnit(fields.name().into()), "spectrum", note);
    }
    let has_lanes = recorded.as_ref().is_some_and(|own| own.lanes[0].name.is_some());
    let moves = traffic.is_some() || route.is_some() || recorded.is_some();
    let spectrum =
        match fields.child("spectrum").filter(|_| kind != Some(Kind::Maximum) && recorded.is_none()) {
            Some(spectrum) => Some(read_spectrum(&spectrum, kinds, moves)?),
            None => None,
        };
    Some(LoadUnit {
        name: fields.name().into(),
        description: fields.text("description").unwrap_or_default(),
        kind: kind?,
        frequency: frequency?,
        impact: impact.unwrap_or(0.0),
        load_factor: load_factor.unwrap_or(1.0),
        lane: if moves && !has_lanes { lane(fields) } else { None },
        traffic,
        route,
        spectrum,
        recorded,
        window: None,
    })
}

fn read_recorded(
    fields: &Fields<'_>,
    records: &Library<Arc<TrafficRecord>>,
    frequency: Option<f64>,
) -> Option<Arc<TrafficRecord>> {
    if fields.has("crossings")
        || fields.written_as("frequency").is_some_and(|text| often::per_year("", &text).is_some())
    {
        let hint = "its `duration` says how often its vehicles come: write `frequency = 1`, or a factor on that traffic";
        return fields.error(
            if fields.has("crossings") { "crossings" } else { "frequency" },
            "a traffic record has no crossings of its own",
            hint,
        );
    }
    if let Some(frequency) = frequency.filter(|&own| own != 0.0 && !(0.5..=3.0).contains(&own)) {
        let note = Note::new("warning.duration_frequency")
            .with("unit", fields.name())
            .with_number("frequency", frequency);
        fields.warn_for(Reach::LoadUnit(fields.name().into()), "frequency", note);
    }
    records.referred(fields, "vehicle").cloned()
}

fn lane(fields: &Fields<'_>) -> Option<String> {
    fields.text("lane").map(|name| plain(&name).into_owned())
}

fn read_traffic(fields: &Fields<'_>, vehicles: &Library<Mix>) -> Option<Traffic> {
    let directions =
        [("forward", Direction::Forward), ("backward", Direction::Backward), ("both", Direction::Both)];
    let direction = fields.choice("direction", &directions).unwrap_or_default();
    let companion = |other: &Fields<'_>| {
        other.require("vehicle", "name the vehicle that crosses with this load unit's own")?;
        let vehicle = match &vehicles.referred(other, "vehicle")?[..] {
            [only] if only.vehicle.weights.len() == 1 && only.vehicle.weights[0].factor == 1.0 => {
                Arc::clone(&only.vehicle)
            }
            _ => {
                return other.error(
                    "vehicle",
                    "a vehicle that crosses with another cannot be a mix or have a weight distribution",
                    "name one vehicle of one weight",
                );
            }
        };
        Some(Companion {
            vehicle,
            lane: lane(other).or_else(|| lane(fields)),
            oncoming: other.flag("oncoming").unwrap_or(false),
            offset: other.get("offset", POSITION).unwrap_or_default(),
        })
    };
    let together = all(fields.repeated("together").iter().map(companion));
    Some(Traffic { mix: vehicles.referred(fields, "vehicle")?.clone(), direction, together: together? })
}

fn read_route(fields: &Fields<'_>, cranes: &Library<Arc<Crane>>) -> Option<Route> {
    let crane = cranes.referred(fields, "crane");
    let stops = fields.need_pairs(["stops", "lifted"], [POSITION, FORCE])?;
    let stops = stops
        .into_iter()
        .map(|(at, lifted)| Stop { at: Length::from_mm(at), lifted: Force::from_kn(lifted) });
    Some(Route { crane: Arc::clone(crane?), stops: stops.collect() })
}

fn read_spectrum(fields: &Fields<'_>, kinds: &Library<Kind>, moves: bool) -> Option<RelativeSpectrum> {
    let reference = match fields.text("relative_to") {
        None => None,
        Some(name) => {
            let index = kinds.index(fields, &name, fields.span("relative_to"))?;
            if *kinds.get(index)? != Kind::Maximum || moves {
                let hint = "to scale the spectrum to this load unit's own range, leave `relative_to` out";
                return fields.error(
                    "relative_to",
                    "`relative_to` must name a maximum load unit, from one that has no vehicle or crane",
                    hint,
                );
            }
            Some(index)
        }
    };
    let duration = fields.get("duration", TIME);
    let (distribution, levels) = match fields
        .need_one_of(&["ratios", "weibull", "rayleigh"], "add `ratios = […], counts = […]`")?
    {
        "ratios" => {
            let levels = fields.need_pairs(["ratios", "counts"], [NUMBER.within(0.0, 10.0), COUNT])?;
            (None, Histogram::new(levels.into_iter().map(Cycle::from_mpa)))
        }
        form => spectrum::read(&fields.child(form)?, false)
            .map(|(distribution, levels)| (Some(distribution), levels))?,
    };
    Some(RelativeSpectrum { reference, distribution, levels, duration })
}
