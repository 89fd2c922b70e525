//! Descriptions of the model that the report and the workbook share, as notes for any language.

use crate::assess::brief::Headline;
use crate::assess::records::ChannelResult;
use crate::assess::result::JointResult;
use crate::base::figures::declared;
use crate::base::note::Note;
use crate::base::quantity::Time;
use crate::base::wording::Wording;
use crate::calculation::Calculation;
use crate::codes::jssc::joint_type::JointType;
use crate::codes::kit::check::Check;
use crate::cycles::load_cycles::Origin;
use crate::input::table::roles::Lines;
use crate::mechanics::rainflow::Residue;
use crate::mechanics::spectrum::Distribution;
use crate::model::Project;
use crate::model::joint::{HotSpot, State};
use crate::model::load::LoadUnit;
use crate::model::record::Term;
use crate::model::stress::{Action, Declared, StressSource, Zero};

/// A time in the largest unit that makes it a round number.
pub fn time(time: Time) -> Note {
    let units = [
        (1.0, "time.year", "time.years"),
        (12.0, "time.month", "time.months"),
        (365.0 / 7.0, "time.week", "time.weeks"),
        (365.0, "time.day", "time.days"),
        (8760.0, "time.hour", "time.hours"),
        (525_600.0, "time.minute", "time.minutes"),
        (Time::SECONDS_PER_YEAR, "time.second", "time.seconds"),
    ];
    let amount = |per_year: f64| time.years() * per_year;
    let is_round = |value: f64| value > 0.99 && (value - value.round()).abs() < 1e-9 * value;
    let fitting = units[..6].iter().find(|unit| is_round(amount(unit.0)) && amount(unit.0) < 1000.0);
    let &(per_year, one, many) =
        fitting.or_else(|| units.iter().find(|unit| amount(unit.0) >= 2.0)).unwrap_or(&units[6]);
    let amount = declared(amount(per_year));
    Note::new(if amount == "1" { one } else { many }).with("amount", amount)
}

/// The design conditions: each item's key, and its value.
pub fn conditions(calculation: &Calculation, wording: &Wording) -> Vec<(&'static str, Note)> {
    let project = &calculation.project;
    let plain = |text: &str| Note::new("common.text").with("text", text);
    let residue = match project.residue {
        Residue::Paired => "residue.paired",
        Residue::Half => "residue.half",
        Residue::Repeating => "residue.repeating",
    };
    let year = |key, year: Option<f64>| year.map(|year| (key, plain(&declared(year))));
    let editions: Vec<String> = calculation
        .assessment
        .codes()
        .iter()
        .map(|code| wording.text(&format!("{}.edition", code.name)))
        .collect();
    let always = [
        (
            "basis.code",
            if editions.is_empty() {
                Note::new("basis.edition")
            } else {
                plain(&editions.join(&wording.text("common.separator")))
            },
        ),
        ("basis.design_life", time(project.design_life)),
    ];
    let has_load_units = !project.load_units.is_empty() || calculation.assessment.joints.is_empty();
    let of_load_units = [
        ("basis.unit_term", time(project.unit_term)),
        ("basis.terms", plain(&declared(project.design_life / project.unit_term))),
        ("basis.counting", Note::new(residue)),
    ];
    let scenario = calculation.scenario.as_deref().map(|name| ("column.scenario", plain(name)));
    let optional = [
        year("basis.start_year", project.start_year),
        year("basis.assessment_year", project.assessment_year),
        scenario,
    ];
    let program = ("basis.program", plain(&format!("weldlife {}", crate::VERSION)));
    always
        .into_iter()
        .chain(of_load_units.into_iter().filter(|_| has_load_units))
        .chain(optional.into_iter().flatten())
        .chain([program])
        .collect()
}

fn distribution(distribution: Distribution) -> Note {
    match distribution {
        Distribution::Weibull { shape, cycles } => Note::new("source.weibull")
            .with_number("shape", shape)
            .with("cycles", super::numbers::typeset(&declared(cycles))),
        Distribution::Rayleigh { dispersion } => {
            Note::new("source.rayleigh").with_number("dispersion", dispersion)
        }
    }
}

fn over(duration: Option<Time>) -> impl Iterator<Item = Note> {
    duration.into_iter().map(|duration| Note::new("source.duration").with_note("time", time(duration)))
}

/// What a load unit is made of.
pub fn load_unit(unit: &LoadUnit) -> Vec<Note> {
    let mut notes = Vec::new();
    if let Some(traffic) = &unit.traffic {
        let part = |part: &crate::model::load::VehicleShare| match traffic.mix.len() {
            1 => Note::new("common.text").with("text", &part.vehicle.name),
            _ => Note::new("source.share")
                .with("name", &part.vehicle.name)
                .with_number("share", 100.0 * part.share),
        };
        notes.extend(traffic.mix.iter().map(part));
        notes.extend(traffic.together.iter().map(|companion| {
            let key = match (companion.oncoming, companion.offset.mm() == 0.0) {
                (true, true) => "source.meeting",
                (true, false) => "source.oncoming",
                (false, true) => "source.abreast",
                (false, false) => "source.together",
            };
            let note = Note::new(key).with("name", &companion.vehicle.name);
            note.with("lane", companion.lane.as_deref().unwrap_or("–"))
                .with_number("offset", companion.offset.metres())
        }));
    }
    notes.extend(unit.recorded.iter().flat_map(|record| {
        let own = Note::new("source.traffic_record")
            .with("name", &record.name)
            .with("count", record.summary.all.vehicles);
        std::iter::once(own).chain(over(Some(record.duration)))
    }));
    notes.extend(unit.route.iter().map(|route| {
        Note::new("source.route").with("name", &route.crane.name).with("count", route.stops.len())
    }));
    if let Some(spectrum) = &unit.spectrum {
        let listed = || {
            let levels = spectrum
                .levels
                .levels()
                .take(20)
                .map(|level| format!("{} × {}", declared(level.count), declared(level.range.mpa())));
            Note::new("source.ratios").with(
                "levels",
                levels.collect::<Vec<_>>().join(", ") + if spectrum.levels.len() > 20 { ", …" } else { "" },
            )
        };
        notes.push(spectrum.distribution.map_or_else(listed, distribution));
        notes.extend(over(spectrum.duration));
        notes.push(Note::new(if spectrum.reference.is_some() { "source.relative" } else { "source.scaled" }));
    }
    if notes.is_empty() {
        notes.push(Note::new("source.declared"));
    }
    let year =
        |year: f64| if year.is_finite() { declared((year * 100.0).round() / 100.0) } else { String::new() };
    notes.extend(
        unit.window.map(|own| {
            Note::new("source.window").with("from", year(own.from)).with("until", year(own.until))
        }),
    );
    notes
}

/// How one load's stress at a joint is given.
pub fn action(project: &Project, state: &State, check: &Check, origin: &Origin) -> Vec<Note> {
    let Origin::Unit(unit) = *origin else { return vec![Note::new("source.own_load")] };
    let spectrum = project.load_units[unit].spectrum.iter().filter(|spectrum| spectrum.reference.is_none());
    let mut notes = match check.gauging.gauges(state).find_map(|gauge| gauge.channel.action(unit)) {
        Some(Action::Declared(declared)) => declared_stress(declared),
        Some(Action::Moving) => vec![Note::new("source.influence")],
        _ => vec![Note::new("source.relative")],
    };
    notes.extend(spectrum.map(|_| Note::new("source.scaled")));
    notes
}

/// Which stress a check is of, and after which repair.
pub fn check_title(check: &Check, wording: &Wording) -> String {
    let kind = serde_json::to_value(check.kind).unwrap_or_default();
    let kind = wording.text(&format!("check_kind.{}", kind.as_str().unwrap_or_default()));
    match &check.after {
        Some(repair) => {
            wording.note(&Note::new("sheet.after_repair").with("check", kind).with("name", repair))
        }
        None => kind,
    }
}

/// What a table notes beside a joint's verdict.
pub fn remarks(result: &JointResult) -> Vec<Note> {
    let flags = [
        (result.yields(), "flag.yield"),
        (result.cracks.iter().any(|crack| crack.fails()), "flag.found_crack"),
        (result.is_short_by_a_rule(), "flag.rule"),
        (result.has_short_crack(), "flag.crack"),
    ];
    let mut notes: Vec<Note> =
        flags.into_iter().filter(|(is_raised, _)| *is_raised).map(|(_, key)| Note::new(key)).collect();
    notes.extend(doubts(result));
    notes
}

/// The codes of the warnings that bear on a joint.
pub fn doubts(result: &JointResult) -> impl Iterator<Item = Note> {
    let lists = [("flag.warnings", &result.doubts.open), ("flag.accepted", &result.doubts.accepted)];
    lists
        .into_iter()
        .filter(|(_, codes)| !codes.is_empty())
        .map(|(key, codes)| Note::new(key).with("codes", codes.join(", ")))
}

fn declared_stress(declared: &Declared) -> Vec<Note> {
    let source = match &declared.source {
        StressSource::History { samples, bending } => {
            Note::new(if bending.is_some() { "source.bending" } else { "source.history" })
                .with("count", samples.len())
        }
        StressSource::SurfacePoints(points) => Note::new("source.points").with("count", points.len()),
        StressSource::Record(..) => Note::new("source.record"),
        StressSource::Histogram(_) => Note::new("source.histogram"),
        StressSource::Spectrum(form, _) => distribution(*form),
    };
    let gate = declared.gate.map(|gate| Note::new("source.gate").with_number("gate", gate.mpa()));
    let zero = match declared.zero {
        Zero::Known(zero) if zero.mpa() != 0.0 => {
            Some(Note::new("source.zero").with_number("zero", zero.mpa()))
        }
        _ => None,
    };
    std::iter::once(source).chain(over(declared.duration)).chain(gate).chain(zero).collect()
}

/// What a record holds, and what was taken off it.
pub fn channel(own: &ChannelResult) -> Vec<Note> {
    let seconds = |seconds: f64| time(Time::from_years(seconds / Time::SECONDS_PER_YEAR));
    let term = |term: &Term| {
        format!("{} × {} [{}]", crate::base::figures::short(term.factor), term.column, term.unit)
    };
    let sum = own.terms.iter().map(term).collect::<Vec<_>>().join(" + ").replace("+ -", "− ");
    let extent = Note::new("record.extent")
        .with("file", &own.file)
        .with("files", own.files)
        .with("samples", own.samples);
    let notes = [
        Some(extent),
        Some(Note::new("record.sum").with("sum", sum)),
        own.recorded_seconds.map(|covered| {
            Note::new("record.covers")
                .with("from", &own.from)
                .with("to", &own.to)
                .with_note("time", seconds(covered))
        }),
        (own.holes > 0).then(|| {
            Note::new("record.holes").with("count", own.holes).with_note("time", seconds(own.hole_seconds))
        }),
        own.baseline.as_ref().map(|off| {
            Note::new("record.baseline")
                .with_note("time", seconds(off.seconds))
                .with_number("least", off.least)
                .with_number("greatest", off.greatest)
        }),
        own.spikes_removed.map(|count| Note::new("record.spikes").with("count", count)),
    ];
    notes.into_iter().flatten().collect()
}

/// How many lines of a file have each role.
pub fn lines(lines: Lines) -> Vec<Note> {
    lines.listed().map(|(key, count)| Note::new(key).with("count", count)).collect()
}

/// The key for how a hot-spot stress is found.
pub fn hot_spot(spot: &HotSpot) -> &'static str {
    use crate::mechanics::hot_spot::Extrapolation::*;
    match spot.extrapolation {
        Some(Linear) => "hot_spot.linear",
        Some(Quadratic) => "hot_spot.quadratic",
        Some(Coarse) => "hot_spot.coarse",
        Some(Edge) => "hot_spot.edge",
        None if spot.tubular.is_some() => "hot_spot.tubular",
        None => "hot_spot.given",
    }
}

/// The keys for the quality that Table 4.4 asks of a type.
pub fn quality(joint_type: &JointType) -> Vec<&'static str> {
    const REQUIREMENTS: [(&str, &str); 15] = [
        ("quality.smooth_edges", "a.1(1) a.5(1) a.5(2)"),
        ("quality.cut_edges", "a.1(2) a.2(2) a.5(3) a.5(4)"),
        ("quality.drag_lines", "a.1(3) a.2(3)"),
        ("quality.net_section", "a.4 a.7 a.8"),
        ("quality.gross_section", "a.6"),
        ("quality.butt", "b."),
        ("quality.stop_start", "c.1(2) c.2 c.3"),
        ("quality.no_undercut", "d.1 d.6(1) d.7(1)"),
        ("quality.finished", "b.1 b.2 d.2 d.6(2) d.7(2) e.1(1) e.2 e.4(1) e.5 e.6(1) f.1(1) f.2(1)"),
        (
            "quality.shallow_undercut",
            "b.3 d.3 d.4 d.5 d.6(3) d.6(4) d.7(3) d.7(4) d.9(1) e.1(2) e.3 e.4(2) e.6(2) e.7 f.1(2) f.2(2)",
        ),
        ("quality.throat", "d.8 d.9(2)"),
        ("quality.profiled", "f.2(1)"),
        ("quality.anchorage", "g.2(1)"),
        ("quality.bolted", "a.6 a.7"),
        ("quality.sound_weld", "b. c. d. e. f."),
    ];
    let applies = |ids: &str| ids.split(' ').any(|id| joint_type.id.starts_with(id));
    REQUIREMENTS.into_iter().filter(|(_, ids)| applies(ids)).map(|(key, _)| key).collect()
}

/// How many of the joints fail.
pub fn conclusion(headline: &Headline) -> Note {
    let (count, failing) = (headline.joints, headline.failing);
    let key = match (count, failing) {
        (0, _) => "conclusion.no_joints",
        (_, 0) => "conclusion.all_pass",
        _ => "conclusion.some_fail",
    };
    Note::new(key).with("count", count).with("failing", failing)
}
