//! `joint` blocks, and their `repair` blocks.

use super::declarations::Declarations;
use super::site::Spot;
use super::{channel, codes, crack, form, influence, rule, slips, stress, study};
use crate::base::figures::declared;
use crate::base::limits;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Quantity, Stress, Time};
use crate::codes::jssc::joint_type::JointType;
use crate::codes::kit::code::{Classed, Detail};
use crate::fatigue::calendar::Service;
use crate::fatigue::curve::Family;
use crate::input::measure::{NUMBER, POSITION, STRESS, THICKNESS, TIME, YEAR};
use crate::language::fields::{Fields, all};
use crate::model::joint::{Form, Joint, Repair, State};
use crate::model::structure::Site;

const DAMAGE: [(&str, bool); 2] = [("kept", false), ("reset", true)];

/// A joint, and its details under each chosen code.
pub fn read<'a>(
    fields: &Fields<'a>,
    declarations: &Declarations<'a>,
    spot: &Spot,
) -> Option<(Joint, Vec<Classed>)> {
    let mut unused = codes::unchosen(fields, &declarations.codes);
    let as_built = state(fields, declarations, spot, None);
    let repairs = as_built.as_ref().and_then(|(built, _)| repaired(fields, declarations, spot, built));
    let thickness = match (&as_built, &repairs) {
        (Some(built), Some(repairs)) => thinnest_in_service(fields, built, repairs, declarations),
        _ => fields.get("thickness", THICKNESS),
    };
    let cracks = all(fields.children("crack").iter().map(|own| crack::read(own, fields, thickness)));
    let sequences =
        all(fields.children("sequence").iter().map(|own| study::sequence(own, &declarations.curves)));
    let compared = fields.names("compare").unwrap_or_default();
    let compare =
        all(compared.iter().map(|(name, span)| declarations.curves.named(fields, name, span).cloned()));
    let (position, inspection_interval) =
        (spot.at.or_else(|| position(fields)), fields.get("inspection_interval", TIME));

    let mut stages = vec![as_built?];
    stages.extend(repairs?);
    let mut classed: Vec<Classed> =
        declarations.codes.iter().map(|&(code, _)| Classed { code, details: Vec::new() }).collect();
    let mut states: Vec<State> = Vec::with_capacity(stages.len());
    for (state, details) in stages {
        classed.iter_mut().zip(details).for_each(|(of_code, detail)| of_code.details.push(detail));
        if let Some(before) = states.last_mut() {
            before.service.to = state.service.from;
        }
        states.push(state);
    }

    unused.extend(codes::idle_categories(fields, &declarations.codes, &states));
    unused.extend(form::unused_defaults(fields, &states[0].form));
    unused.extend(
        (states.iter().all(|state| state.shear.is_none()) && fields.inherits("combine")).then_some("combine"),
    );
    unused.extend(
        (states.iter().all(|state| state.dead_stress.is_none()) && fields.inherits("added_dead_stress"))
            .then_some("added_dead_stress"),
    );
    let mut compare = compare?;
    if states.len() > 1 && !compare.is_empty() {
        // Another code's curve is that of one detail, and says nothing of the repaired one.
        unused.push("compare");
        compare.clear();
    }
    let joint = Joint {
        name: fields.joint.into(),
        description: description(fields),
        span: fields.block().span.clone(),
        position: position.or_else(|| states[0].stress.lines.iter().find_map(|line| line.at)),
        states,
        inspection_interval,
        cracks: cracks?.concat(),
        sequences: sequences?,
        compare,
        unused,
        rule: None,
        search: None,
    };
    Some((joint, classed))
}

/// Its own, or that of its rule. A member's is not a joint's.
fn description(fields: &Fields<'_>) -> String {
    let of_joints = fields.layers().iter().filter(|layer| layer.keyword == "joint");
    of_joints.filter_map(|layer| fields.beside(layer).text("description")).next().unwrap_or_default()
}

/// A member's rule gives no position to a joint that has its own in its `influence` block.
fn position(fields: &Fields<'_>) -> Option<Length> {
    if rule::places_key(fields).is_some() { None } else { fields.get("at", POSITION) }
}

type Stage = (State, Vec<Box<dyn Detail>>);

/// The declared one, or else that of its site; and what is added for creep and shrinkage.
fn dead_stress(fields: &Fields<'_>, site: Option<&Site>, form: Option<&Form>) -> Option<Stress> {
    // A dead shear must not pass for compression where a joint has the wrong category.
    let suits = |site: &&Site| site.depth.is_some() || form.is_some_and(|form| form.family == Family::Shear);
    let computed = site.filter(suits).and_then(|site| site.dead).map(|dead| dead.stress());
    let declared: Option<Stress> = fields.get("dead_stress", STRESS);
    // Less tension earns a credit for compression that the structure's own loads do not give.
    if declared.zip(computed).is_some_and(|(own, computed)| exceeds(computed.mpa() - own.mpa(), 5.0)) {
        fields.warn(fields.span("dead_stress"), Note::new("warning.dead_stress_lower"));
    }
    let dead = declared.or(computed)?;
    Some(dead + fields.get("added_dead_stress", STRESS).unwrap_or_default())
}

fn state<'a>(
    fields: &Fields<'a>,
    declarations: &Declarations<'a>,
    spot: &Spot,
    before: Option<&Form>,
) -> Option<Stage> {
    let influence = influence::Reader { joint: fields, declarations, spot };
    let lines = influence.lines("influence", &[]);
    let site = lines.iter().flatten().next().and_then(|line| line.site.clone());
    // After an error in its lines, the joint must not be told that it lacks a thickness too.
    let unknown = (lines.is_none() && !fields.has("thickness")).then_some([Length::from_mm(10.0); 2]);
    let form =
        form::read(fields, declarations, before, site.as_ref().and_then(|site| site.plates).or(unknown));
    let dead_stress = dead_stress(fields, site.as_deref(), form.as_ref());
    let yield_stress = fields.get("yield_stress", STRESS.within(50.0, 3000.0));
    let details = form.as_ref().and_then(|form| {
        all(declarations.codes.iter().map(|code| codes::detail(fields, code, form, declarations)))
    });
    let reader = channel::Reader {
        joint: fields,
        declarations,
        needs_load_units: details
            .as_ref()
            .is_some_and(|details| details.iter().any(|detail| detail.uses_load_units()))
            || declarations.codes.iter().any(|(code, _)| crate::codes::is_jssc(code)),
        is_principal: stress::is_principal(fields),
    };
    let has_shear = stress::has_shear(fields);
    let shear_lines =
        has_shear.then(|| influence.lines("shear_influence", lines.as_deref().unwrap_or_default()));
    let stress = reader.normal(lines, form.as_ref().and_then(|form| form.hot_spot.as_ref()));
    let shear = match shear_lines {
        Some(lines) => Some(reader.shear(lines)?),
        None => None,
    };
    let state = State {
        repair: None,
        service: Service::WHOLE,
        form: form?,
        dead_stress,
        yield_stress,
        stress: stress?,
        shear,
        principal: reader.is_principal,
    };
    reader.check(&state)?;
    slips::in_stresses(fields, &state);
    Some((state, details?))
}

/// The joint as each repair leaves it (JSSC 8.3). A repair's keys override the joint's and those of earlier repairs.
fn repaired<'a>(
    joint: &Fields<'a>,
    declarations: &Declarations<'a>,
    spot: &Spot,
    as_built: &State,
) -> Option<Vec<Stage>> {
    let repairs = joint.children("repair");
    if let Some(one_more) = repairs.get(limits::REPAIRS) {
        let cause = format!("the joint has more repairs than the limit of {}", limits::REPAIRS);
        return one_more.error("", cause, "join those that change nothing");
    }
    let mut dated = all(repairs.into_iter().map(|own| Some((own.need::<f64>("year", YEAR)?, own))))?;
    dated.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut before, mut stages) = (joint.clone(), Vec::<Stage>::new());
    let mut last_year = f64::NEG_INFINITY;
    for (year, own) in dated {
        if std::mem::replace(&mut last_year, year) == year {
            return own.error("year", "the joint has another repair in the same year", "join the two");
        }
        let from = age_in(&own, year, declarations)?;
        let fields = own.clone().backed_by(&before);
        codes::unchosen(&fields, &declarations.codes);
        let last = stages.last().map_or(as_built, |(last, _)| last);
        let (state, details) = state(&fields, declarations, spot, Some(&last.form))?;
        let repair = repair(&own, &fields, year, &state.form)?;
        for key in losses(&own, &repair, last, &state) {
            fields.warn(&own.block().span, Note::new(key).with("repair", &repair.name));
        }
        stages.push((
            State { repair: Some(repair), service: Service { from, ..Service::WHOLE }, ..state },
            details,
        ));
        before = fields;
    }
    Some(stages)
}

/// The plate that a crack grows in, from the year of assessment on.
fn thinnest_in_service(
    fields: &Fields<'_>,
    as_built: &Stage,
    repairs: &[Stage],
    declarations: &Declarations<'_>,
) -> Option<Length> {
    let made = repairs
        .iter()
        .filter(|(state, _)| declarations.age.is_some_and(|age| state.service.from <= age))
        .count();
    let in_service = std::iter::once(as_built).chain(repairs).skip(made);
    let of_site = |state: &State| {
        state.stress.site()?.plates.filter(|_| !fields.has("thickness")).map(|[thinner, _]| thinner)
    };
    in_service
        .flat_map(|(state, _)| [state.form.sizes.thickness, of_site(state)])
        .flatten()
        .reduce(Quantity::min)
}

fn age_in(repair: &Fields<'_>, year: f64, declarations: &Declarations<'_>) -> Option<Time> {
    let (start, design_life) = declarations.life?;
    let Some(start) = start else {
        return repair.error(
            "year",
            "a repair needs the year in which the life starts",
            "add `start_year` to the project, or periods",
        );
    };
    let end = start + design_life.years();
    if year <= start || year >= end {
        let cause = format!(
            "the repair is not within the design life, from {} to {}",
            declared(start),
            declared(end)
        );
        return repair.error("year", cause, "check the year; for an old structure, lengthen `design_life` to the year until which it must serve");
    }
    Some(Time::from_years(year - start))
}

fn repair(own: &Fields<'_>, with_earlier: &Fields<'_>, year: f64, form: &Form) -> Option<Repair> {
    own.require(
        "damage",
        "add `damage = kept`, or `damage = reset` if the repair removes the damaged metal",
    )?;
    if gives_stress(own) && with_earlier.has("stress_factor") {
        own.require("stress_factor", "an earlier repair has one, so say whether it holds for these stresses too: `stress_factor = 1` if not")?;
    }
    let (resets_damage, resets_root) = (own.choice("damage", &DAMAGE)?, own.choice("root_damage", &DAMAGE));
    let is_root = is_root(form);
    if resets_damage && resets_root == Some(false) && !is_root && form.root.is_none() {
        with_earlier
            .warn(own.span("root_damage"), Note::new("warning.category_idle").with("key", "root_damage"));
    }
    Some(Repair {
        name: own.name().into(),
        description: own.text("description").unwrap_or_default(),
        year,
        resets_damage: resets_damage && !(is_root && resets_root == Some(false)),
        resets_root_damage: resets_root.unwrap_or(false),
        stress_factor: with_earlier.get("stress_factor", NUMBER.within(0.01, 10.0)).unwrap_or(1.0),
    })
}

fn gives_stress(repair: &Fields<'_>) -> bool {
    ["stress", "shear", "influence", "shear_influence"].iter().any(|key| repair.has(key))
}

/// Whether the joint itself is a weld's root.
fn is_root(form: &Form) -> bool {
    form.joint_type.and_then(JointType::find).is_some_and(JointType::is_root)
}

/// The warnings of what cannot be followed through a repair.
fn losses(own: &Fields<'_>, repair: &Repair, before: &State, after: &State) -> Vec<&'static str> {
    let changes_root = is_root(&before.form) != is_root(&after.form)
        || (before.form.root.is_none() && after.form.root.is_some());
    let starts_principal = after.principal && !before.principal && before.shear.is_some();
    let drops_factor = before.form.concentration() != 1.0 && after.form.hot_spot.is_none();
    let candidates = [
        ("warning.root_not_followed", changes_root && !repair.resets_root_damage),
        ("warning.principal_not_followed", starts_principal && !repair.resets_damage),
        ("warning.hot_spot_dropped", drops_factor && !gives_stress(own)),
    ];
    candidates.into_iter().filter(|(_, applies)| *applies).map(|(key, _)| key).collect()
}
