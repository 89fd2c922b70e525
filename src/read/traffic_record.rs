//! `traffic_record` blocks.

use std::sync::Arc;

use crate::base::diagnostic::suggest;
use crate::base::note::{Note, Reach};
use crate::base::quantity::{Force, Length, Time};
use crate::input::measure::{FORCE, SPAN, TIME};
use crate::input::table::column::ColumnChoice;
use crate::input::text::plain;
use crate::input::traffic::Garage;
use crate::input::traffic::gather::Vehicles;
use crate::input::traffic::request::{
    Columns, Fixed, Format, LENGTH_UNITS, LOAD_UNITS, Request, SPEED_UNITS, TIME_UNITS, TableLayout,
};
use crate::language::fields::Fields;
use crate::language::table_source::{TableFile, column_choices};
use crate::model::traffic::{RecordedLane, Share, Summary, TrafficRecord};

/// About 40 t. No road or rail axle is heavier.
const HEAVIEST_AXLE: Force = Force::from_kn(400.0);
const FORMATS: [(&str, Option<Fixed>); 5] = [
    ("table", None),
    ("castor", Some(Fixed::Castor)),
    ("bedit", Some(Fixed::Bedit)),
    ("ditis", Some(Fixed::Ditis)),
    ("mon", Some(Fixed::Mon)),
];
const HOUR: f64 = 3600.0;

pub fn read(fields: &Fields<'_>, garage: &Garage) -> Option<Arc<TrafficRecord>> {
    let file = TableFile::read(fields);
    let fixed = if fields.has("format") { fields.choice("format", &FORMATS)? } else { None };
    let format = match fixed {
        Some(kind) => Format::Fixed {
            kind,
            has_real_calendar: fields.choice("calendar", &[("btls", false), ("real", true)]).unwrap_or(false),
        },
        None => Format::Table(Box::new(TableLayout {
            options: file.as_ref()?.options.clone(),
            ..layout(fields)?
        })),
    };
    let request = Request {
        files: file?.files,
        format,
        heaviest_axle: fields.get("heaviest_axle", FORCE).unwrap_or(HEAVIEST_AXLE),
        skips_impossible: fields.choice("impossible", &[("error", false), ("skip", true)]).unwrap_or(false),
    };
    let vehicles = fields.report(
        garage.vehicles(fields.context.shelf, request).map_err(|fault| fault.at(fields.span("file"))),
    )?;
    let duration = duration(fields, &vehicles)?;
    let lanes = lanes(fields, &vehicles, duration, fixed.is_some())?;
    if vehicles.fleet.is_timed && lanes.iter().any(|lane| lane.is_backward) {
        fields.require(
            "length",
            "add `length = … m`: the position at which a vehicle in a backward lane enters",
        )?;
    }
    let length: Option<Length> = fields.get("length", SPAN);
    let summary = Summary::new(&vehicles, duration, &lanes);
    let record = TrafficRecord { name: fields.name().into(), duration, length, lanes, summary, vehicles };
    cautions(&record).into_iter().for_each(|note| {
        fields.warn_for(Reach::Vehicle(record.name.clone()), "file", note.with("name", &record.name))
    });
    Some(Arc::new(record))
}

fn columns(record: &Fields<'_>, keyword: &str, units: &'static [(&'static str, f64)]) -> Option<Columns> {
    let Some(fields) = record.child(keyword) else { return Some(Columns::default()) };
    fields.require("column", "name it by its header, or by its number")?;
    let choices: Vec<ColumnChoice> = column_choices(&fields, "column")?;
    let most = match keyword {
        "speed" => 1,
        "time" => 2 - usize::from(fields.has("unit")),
        _ => usize::MAX,
    };
    if !(1..=most).contains(&choices.len()) {
        return fields.error(
            "column",
            format!("`{keyword}` cannot be in {} columns", choices.len()),
            "name one; a date and its time of day may be two",
        );
    }
    let is_plain = units.is_empty() || (keyword == "time" && !fields.has("unit"));
    let unit = if is_plain { None } else { Some((fields.need_choice("unit", units)?, units)) };
    Some(Columns { choices, unit })
}

fn layout(fields: &Fields<'_>) -> Option<TableLayout> {
    fields.require("axles", "name the columns of the axle loads: `axles { column = \"W*\", unit = kN }`")?;
    fields.require("spacing", "name the columns of the distances from each axle to the next: `spacing { column = \"S*\", unit = m }`")?;
    let time = fields.child("time");
    if time.is_some() {
        fields
            .require("speed", "vehicles with times need their speeds: `speed { column = v, unit = km/h }`")?;
    }
    Some(TableLayout {
        time: columns(fields, "time", TIME_UNITS)?,
        is_day_first: time
            .and_then(|own| own.choice("order", &[("day_first", true), ("month_first", false)])),
        speed: columns(fields, "speed", SPEED_UNITS)?,
        lane: columns(fields, "lane", &[])?,
        class: columns(fields, "class", &[])?,
        axles: columns(fields, "axles", LOAD_UNITS)?,
        spacing: columns(fields, "spacing", LENGTH_UNITS)?,
        ..TableLayout::default()
    })
}

/// From the first vehicle to the last, in seconds.
fn span(vehicles: &Vehicles) -> Option<f64> {
    let passings = &vehicles.fleet.passings;
    vehicles.fleet.is_timed.then(|| passings[passings.len() - 1].time - passings[0].time)
}

fn duration(fields: &Fields<'_>, vehicles: &Vehicles) -> Option<Time> {
    fields.require(
        "duration",
        "add the time that the record stands for, such as `duration = 7 days`, or `duration = recorded`",
    )?;
    if fields.written_as("duration").as_deref() != Some("recorded") {
        return fields.get("duration", TIME);
    }
    let passings = &vehicles.fleet.passings;
    let is_nearly_all = |gap: f64| gap > 12.0 * HOUR && span(vehicles).is_some_and(|span| gap > 0.9 * span);
    if let Some(pair) = passings.windows(2).find(|pair| is_nearly_all(pair[1].time - pair[0].time)) {
        let [from, to] = [0, 1]
            .map(|end| format!("{} ({})", vehicles.moment(pair[end].time), vehicles.place(pair[end].origin)));
        let cause =
            format!("no vehicle comes from {from} to {to}, which is nearly all the time of the record");
        return fields.error(
            "duration",
            cause,
            "check those dates and their `order`, or give the `duration` that was recorded",
        );
    }
    let seconds = fields.text("duration").and(span(vehicles)).filter(|&seconds| seconds > 0.0);
    seconds.map(|seconds| Time::from_years(seconds / Time::SECONDS_PER_YEAR)).or_else(|| {
        fields.error(
            "duration",
            "the record has no times to take its duration from",
            "give it: `duration = 7 days`",
        )
    })
}

fn lanes(
    fields: &Fields<'_>,
    vehicles: &Vehicles,
    duration: Time,
    is_fixed: bool,
) -> Option<Vec<RecordedLane>> {
    let mut names = vehicles.lanes.clone();
    let listed = |block: &Fields<'_>, key: &str| {
        block
            .names(key)
            .map(|names| names.into_iter().map(|(name, _)| plain(&name).into_owned()).collect::<Vec<_>>())
    };
    if let Some(block) = fields.child("lane").filter(|own| own.has("values") || own.has("names")) {
        block
            .require("values", "list the lanes as the file has them")
            .and(block.require("names", "list the lanes as the project names them"))?;
        let (values, renamed) = (listed(&block, "values")?, listed(&block, "names")?);
        if values.len() != renamed.len() {
            return block.error(
                "names",
                format!("`values` has {} lanes but `names` has {}", values.len(), renamed.len()),
                "the two lists must be of the same length",
            );
        }
        for name in &mut names {
            let Some(index) = values.iter().position(|value| value == name) else {
                return block.error(
                    "values",
                    format!("the record has vehicles in lane `{name}`, which `values` does not list"),
                    "add it, with its name",
                );
            };
            name.clone_from(&renamed[index]);
        }
    }
    // In the formats of BTLS a lane is named by its direction and its number, and direction 2 runs backward.
    let mut backward: Vec<bool> =
        vehicles.lanes.iter().map(|own| is_fixed && own.starts_with("2-")).collect();
    if fields.has("backward") {
        let said = listed(fields, "backward")?;
        let is_known = |name: &&String| {
            names.contains(name)
                || fields
                    .child("lane")
                    .and_then(|own| listed(&own, "names"))
                    .is_some_and(|all| all.contains(name))
        };
        if let Some(unknown) = said.iter().find(|name| !is_known(name)) {
            return fields.error(
                "backward",
                format!("the record has no vehicle in lane `{unknown}`"),
                suggest(unknown, names.iter().map(String::as_str)),
            );
        }
        backward = names.iter().map(|name| said.contains(name)).collect();
    }
    let lane = |(index, (name, is_backward)): (usize, (String, bool))| RecordedLane {
        name: Some(name).filter(|name| !name.is_empty()),
        is_backward,
        share: Share::of(vehicles, duration, |own| usize::from(own.lane) == index),
    };
    Some(names.into_iter().zip(backward).enumerate().map(lane).collect())
}

fn cautions(record: &TrafficRecord) -> Vec<Note> {
    let (vehicles, mut notes) = (&*record.vehicles, Vec::new());
    let (fleet, declared) = (&vehicles.fleet, record.duration.seconds());
    let (count, skipped) =
        (fleet.passings.len() as f64, vehicles.skipped.iter().map(|own| own.count).sum::<usize>());
    if let Some(span) = span(vehicles) {
        // Random traffic leaves a few mean gaps at each end.
        if declared > span * (1.05 + 10.0 / count) + if span > 12.0 * HOUR { 6.0 * HOUR } else { 0.0 }
            && count >= 20.0
        {
            notes.push(
                Note::new("warning.record_shorter")
                    .with_number("span", span / HOUR)
                    .with_number("declared", declared / HOUR),
            );
        }
        let gaps = fleet.passings.windows(2).map(|pair| (pair[1].time - pair[0].time, pair[0].time));
        let holes: Vec<(f64, f64)> =
            gaps.filter(|(gap, _)| *gap > (12.0 * HOUR).max(30.0 * span / count)).collect();
        let missing: f64 = holes.iter().map(|(gap, _)| gap).sum();
        if let Some((_, first)) = holes.first().filter(|_| declared > 1.01 * (span - missing)) {
            notes.push(
                Note::new("warning.traffic_holes")
                    .with_number("hours", missing / HOUR)
                    .with("time", vehicles.moment(*first)),
            );
        }
        let mean_speed = fleet.passings.iter().map(|own| own.speed * 3.6e-3).sum::<f64>() / count;
        notes.extend(
            (mean_speed < 30.0).then(|| Note::new("warning.slip_speed").with_number("value", mean_speed)),
        );
    }
    notes.extend((skipped as f64 > 0.01 * count).then(|| {
        Note::new("warning.vehicles_skipped")
            .with("count", skipped)
            .with_number("share", 100.0 * skipped as f64 / (count + skipped as f64))
    }));
    notes.extend(vehicles.cut_short.iter().map(|(count, first)| {
        Note::new("warning.axles_after_gap").with("count", count).with("place", first)
    }));
    let heaviest = fleet.axles.iter().map(|axle| axle.load.kn()).fold(0.0, f64::max);
    notes
        .extend((heaviest <= 40.0).then(|| {
            Note::new("warning.slip_axle").with("key", &record.name).with_number("value", heaviest)
        }));
    notes
}
