//! Values that no real structure has. Each warning names the likely slip, such as cm³ for mm³ or tonnes typed as kN.
//!
//! The bounds lie well outside practice, so that a sound project meets none of them.

use crate::base::note::{Note, Reach};
use crate::base::quantity::{Force, Length, Quantity, Stress, Time};
use crate::fatigue::crack::law::Constants;
use crate::fatigue::curve::Family;
use crate::language::fields::Fields;
use crate::mechanics::beam::{Beam, Effect};
use crate::mechanics::vehicle::Axle;
use crate::model::joint::State;
use crate::model::load::{LoadUnit, Vehicle};
use crate::model::stress::LaneLine;

/// No span, line or crane route is shorter, but metres typed as mm are.
const SHORTEST_RUN: Length = Length::from_mm(300.0);
/// No axle of a lorry or a train is lighter, and none is heavier in tonnes.
const LIGHTEST_HEAVY_AXLE: Force = Force::from_kn(25.0);
/// A load of 100 kN at midspan gives no real girder less stress, in MPa.
const LEAST_TEST_STRESS: f64 = 0.3;

fn slip(key: &'static str, name: &str, value: f64) -> Note {
    Note::new(key).with("key", name).with_number("value", value)
}

fn warn(fields: &Fields<'_>, note_key: &'static str, key: &str, value: f64) {
    fields.warn(fields.span(key), slip(note_key, key, value));
}

pub fn in_design_life(project: &Fields<'_>, life: Option<Time>) {
    if let Some(life) = life.filter(|life| life.years() < 0.999) {
        warn(project, "warning.slip_design_life", "design_life", life.years());
    }
}

pub fn in_thickness(fields: &Fields<'_>, key: &str, thickness: Option<Length>) {
    if let Some(thickness) = thickness.filter(|thickness| !(2.0..=250.0).contains(&thickness.mm())) {
        warn(fields, "warning.slip_size", key, thickness.mm());
    }
}

pub fn in_modulus(fields: &Fields<'_>, mpa: f64) {
    if !(1.3e5..=2.4e5).contains(&mpa) {
        warn(fields, "warning.slip_stress", "elastic_modulus", mpa);
    }
}

pub fn in_stresses(joint: &Fields<'_>, state: &State) {
    let greatest_steel =
        if matches!(state.form.family, Family::Cable | Family::Bolt) { 2200.0 } else { 1150.0 };
    for (key, stress) in [("dead_stress", state.dead_stress), ("yield_stress", state.yield_stress)] {
        if let Some(stress) = stress.filter(|stress| stress.abs().mpa() > greatest_steel) {
            warn(joint, "warning.slip_stress", key, stress.mpa());
        }
    }
}

/// The strongest category of any code has 270 MPa.
pub fn in_curve(curve: &Fields<'_>, strength: Stress) {
    if strength.mpa() > 450.0 {
        curve.warn_for(
            Reach::Curve(curve.name().into()),
            "strength",
            slip("warning.slip_stress", "strength", strength.mpa()),
        );
    }
}

pub fn in_load_unit(fields: &Fields<'_>, unit: &LoadUnit, unit_term: Option<Time>) {
    let warn = |note_key, key, value| {
        fields.warn_for(Reach::LoadUnit(unit.name.clone()), key, slip(note_key, key, value))
    };
    if unit.impact >= 1.0 {
        warn("warning.slip_impact", "impact", unit.impact);
    }
    if is_increment(unit.load_factor) {
        warn("warning.slip_factor", "load_factor", unit.load_factor);
    }
    if unit.moves() && unit_term.is_some_and(|term| unit.frequency > 2.0 * term.seconds()) {
        warn("warning.slip_frequency", "frequency", unit.frequency);
    }
    let Some(route) = &unit.route else { return };
    let places = || route.stops.iter().map(|stop| stop.at);
    let run =
        places().reduce(Quantity::max).zip(places().reduce(Quantity::min)).map(|(last, first)| last - first);
    if let Some(run) = run.filter(|&run| run.is_positive() && run < SHORTEST_RUN) {
        warn("warning.slip_length", "stops", run.mm());
    }
}

/// Whether a factor looks like the increase that was meant to be added to 1.
pub fn is_increment(factor: f64) -> bool {
    factor <= 0.3
}

/// Cars have two light axles, and are no slip beside heavier vehicles.
pub fn in_vehicle(fields: &Fields<'_>, vehicle: &Vehicle, is_among_heavier: bool) {
    let reach = || Reach::Vehicle(vehicle.name.clone());
    let (heaviest, nominal) = (heaviest_axle(vehicle), heaviest_of(&vehicle.axles));
    let is_car = vehicle.axles.len() <= 2 && is_among_heavier && nominal <= LIGHTEST_HEAVY_AXLE;
    let is_shrunk = heaviest < nominal * 0.2;
    if (heaviest <= LIGHTEST_HEAVY_AXLE && !is_car) || is_shrunk || heaviest > Force::from_kn(3000.0) {
        let key = if is_shrunk { "gross_weights" } else { "axles" };
        fields.warn_for(reach(), key, slip("warning.slip_axle", &vehicle.name, heaviest.kn()));
    }
    if let Some(gap) = doubtful_spacing(&vehicle.axles) {
        fields.warn_for(reach(), "spacing", slip("warning.slip_length", "spacing", gap.mm()));
    }
}

pub fn in_crane(fields: &Fields<'_>, wheels: &[Axle]) {
    if let Some(gap) = doubtful_spacing(wheels) {
        warn(fields, "warning.slip_length", "spacing", gap.mm());
    }
}

pub fn is_heavy(vehicle: &Vehicle) -> bool {
    heaviest_axle(vehicle) > LIGHTEST_HEAVY_AXLE
}

fn heaviest_of(axles: &[Axle]) -> Force {
    axles.iter().map(|axle| axle.load).fold(Force::zero(), Quantity::max)
}

fn heaviest_axle(vehicle: &Vehicle) -> Force {
    heaviest_of(&vehicle.axles) * vehicle.weights.iter().map(|class| class.factor).fold(0.0, f64::max)
}

fn doubtful_spacing(axles: &[Axle]) -> Option<Length> {
    let mut gaps = axles.windows(2).map(|pair| pair[1].behind - pair[0].behind);
    gaps.find(|gap| gap.is_positive() && !(50.0..=500e3).contains(&gap.mm()))
}

/// A moment at a place that would still lie on the beam if it were in metres.
pub fn in_position(owner: &Fields<'_>, beam: &Beam, at: Length) {
    let is_in_metres = owner
        .written_as("at")
        .is_some_and(|text| text.trim_end_matches('m').len() + 1 == text.len() && !text.ends_with("cm"));
    if at.is_positive() && at * 1e3 <= beam.length() && !is_in_metres {
        warn(owner, "warning.slip_length", "at", at.mm());
    }
}

/// The lines of one joint. A far lane may do next to nothing, so the strongest is judged.
pub fn in_lines(fields: &Fields<'_>, lines: &[LaneLine]) {
    let Some(lane) = lines.iter().max_by(|a, b| a.share.abs().total_cmp(&b.share.abs())) else { return };
    if lane.share != 0.0 && lane.share.abs() < 0.02 {
        warn(fields, "warning.slip_share", "share", lane.share);
    }
    let spans = lane.supports.as_ref().or(lane.site.as_ref().map(|site| &site.structure.layout().spans));
    let (key, run) = match spans {
        Some(beam) => ("spans", beam.spans.iter().copied().fold(Length::zero(), Quantity::max)),
        None => ("positions", lane.line.end() - lane.line.start()),
    };
    if run < SHORTEST_RUN || run > Length::from_metres(if key == "spans" { 2500.0 } else { 9000.0 }) {
        return warn(fields, "warning.slip_length", key, run.mm());
    }
    // A cross beam is far shorter than the spans.
    let across = lane.site.as_ref().and_then(|site| site.cross_beam_spacings());
    if across.is_none() {
        in_property(fields, lane, run);
    }
    let least_ordinate = match lane.effect {
        _ if lane.beam.is_some() => return,
        None => 5e-4,
        Some(Effect::Moment) if run >= Length::from_metres(5.0) => 30.0,
        Some(_) => return,
    };
    let peak = lines.iter().map(|lane| lane.line.greatest_point()).fold(0.0, f64::max);
    if peak > 0.0 && peak < least_ordinate {
        warn(
            fields,
            if lane.effect.is_none() { "warning.slip_ordinates" } else { "warning.slip_moments" },
            "ordinates",
            peak,
        );
    }
}

fn in_property(fields: &Fields<'_>, lane: &LaneLine, span: Length) {
    let Some(property) = lane.property.map(f64::abs) else { return };
    if lane.effect != Some(Effect::Moment) {
        if property > 1.5e6 {
            warn(fields, "warning.slip_area", "area", property);
        }
        return;
    }
    // A joint may lie near the neutral axis, so a section is judged at a fibre of the usual depth.
    let modulus =
        lane.second_moment.map_or(property, |second_moment| property.min(second_moment / (span.mm() / 40.0)));
    if 100e3 * span.mm() / 4.0 / modulus < LEAST_TEST_STRESS {
        match lane.second_moment {
            Some(second_moment) => warn(fields, "warning.slip_second_moment", "section", second_moment),
            None => warn(fields, "warning.slip_section_modulus", "section_modulus", property),
        }
    }
}

/// Constants for N and mm give a rate far too low when they are read as MPa and m.
pub fn in_growth_constants(crack: &Fields<'_>, constants: Constants) {
    let rate_at_10 = constants.coefficient * libm::pow(10.0, constants.exponent);
    if rate_at_10 < 8e-10 {
        warn(crack, "warning.slip_crack", "coefficient", constants.coefficient);
    }
    if constants.threshold > 15.0 {
        warn(crack, "warning.slip_crack", "threshold", constants.threshold);
    }
}
