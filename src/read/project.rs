//! The `project` block, and from it all the others.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::declarations::Declarations;
use super::frequency::{self, Life};
use super::library::Library;
use super::structure::BeamModel;
use super::{
    codes, curve, document, load_unit, member, period, reasons, section, slips, structure, study,
    traffic_record,
};
use crate::base::diagnostic::Fault;
use crate::base::note::{Note, Reach};
use crate::base::numeric::exceeds;
use crate::base::quantity::Time;
use crate::codes::kit::code::Classed;
use crate::fatigue::order::HeinsMurad;
use crate::input::measure::TIME;
use crate::input::traffic::Garage;
use crate::language::context::Context;
use crate::language::table_source;
use crate::mechanics::rainflow::Residue;
use crate::model::joint::Joint;
use crate::model::load::LoadUnit;
use crate::model::study::{CurveOrigin, NamedCurve};
use crate::model::{Member, Project};

/// The project, and for each of its joints the details under the chosen codes.
pub fn read<'a>(context: &'a Context<'a>, garage: &Garage) -> Option<(Project, Vec<Vec<Classed>>)> {
    let Some(fields) = context.blocks("project").next() else {
        let hint = "add `project \"Name\" { design_life = 100 years, unit_term = 1 day }`; `weldlife init` writes an example";
        let error = Fault::new("the file has no `project` block", hint).at(&context.root.span);
        if !context.root.damaged {
            context.error(error);
        }
        return None;
    };
    context.blocks("table").for_each(|table| table_source::check_declaration(&table));
    let (design_life, unit_term) =
        (fields.need::<Time>("design_life", TIME), fields.need::<Time>("unit_term", TIME));
    if design_life.zip(unit_term).is_some_and(|(life, term)| exceeds(term.years(), life.years())) {
        fields.error::<()>(
            "unit_term",
            "the unit term is longer than the design life",
            "check the units of both",
        );
    }
    let residue = fields.choice("residue", &Residue::NAMES).unwrap_or_default();
    slips::in_design_life(&fields, design_life);
    let vehicles = super::vehicle::read_all(context);
    let records = Library::read(context, "traffic_record", |own| traffic_record::read(own, garage));
    let load_units = load_unit::read_all(context, &vehicles, &records, unit_term);
    let history = period::read_all(&fields, &load_units, unit_term);
    let sections = Library::read(context, "section", section::read);
    let declarations = Declarations {
        codes: codes::chosen(context),
        life: history.as_ref().map(|history| history.start_year).zip(design_life),
        age: history
            .as_ref()
            .and_then(|history| Some(Time::from_years(history.assessment_year? - history.start_year?))),
        load_units,
        vehicles,
        beams: Library::read(context, "beam", |own| structure::beam(own, &sections)),
        decks: Library::read(context, "deck", |own| structure::deck(own, &sections)),
        sections,
        curves: curve::read_all(context),
    };
    if fields.has("rules") && !declarations.codes.iter().any(|(code, _)| crate::codes::is_jssc(code)) {
        fields.warn_for(Reach::NoJoint, "rules", Note::new("warning.needs_jssc").with("key", "rules"));
    }
    let (rules, document) = (study::rules(&fields), document::read(&fields));
    let heins_murad =
        fields.child("heins_murad").map_or(Some(HeinsMurad::PUBLISHED), |own| study::heins_murad(&own));
    let members = member::read_all(context, &declarations);
    let (safety_reasons, acceptances) = (reasons::of_safety(context), reasons::acceptances(context));

    let analysed = declarations
        .beams
        .iter()
        .filter_map(|(_, beam)| if let BeamModel::Analysed(own) = beam { Some(own) } else { None });
    let structures = declarations.decks.iter().map(|(_, deck)| deck).chain(analysed).cloned().collect();
    let is_own = |curve: &Arc<NamedCurve>| curve.origin != CurveOrigin::OtherCode;
    let curves: Vec<_> = declarations.curves.into_values()?.into_iter().filter(is_own).collect();
    let ((members, classed), mut history) = (members?, history?);
    if members.is_empty() && !context.root.damaged && curves.iter().all(|curve| curve.fit.is_none()) {
        return fields.error("", "the project has no joints to check", "add a `member` with a `joint` in it");
    }
    let mut load_units = declarations.load_units.into_values()?;
    let life = Life { start_year: history.start_year, design_life: design_life?, unit_term: unit_term? };
    frequency::apply_dates(context, &mut load_units, &mut history.periods, &life)?;
    let channels = members.iter().flat_map(|member| &member.joints).flat_map(Joint::channels);
    let stresses = channels.map(|channel| channel.actions.len()).sum();
    frequency::check_work(&fields, history.periods.len(), stresses, "stresses at joints")?;
    let project = Project {
        name: fields.block().name.clone().unwrap_or_else(|| context.shelf.loader.project().to_string()),
        design_life: design_life?,
        unit_term: unit_term?,
        residue,
        rules: rules?,
        heins_murad: heins_murad?,
        document,
        start_year: history.start_year,
        assessment_year: history.assessment_year,
        periods: history.periods,
        lanes: lanes(&load_units, &members),
        load_units,
        structures,
        curves,
        members,
        safety_reasons,
        acceptances: acceptances?,
        tables: Vec::new(),
        warnings: Vec::new(),
    };
    Some((project, classed))
}

fn lanes(load_units: &[LoadUnit], members: &[Member]) -> BTreeSet<String> {
    let joints = members.iter().flat_map(|member| &member.joints);
    let of_lines =
        joints.flat_map(Joint::channels).flat_map(|channel| &channel.lines).map(|line| line.lane.as_deref());
    let names: BTreeSet<&str> =
        load_units.iter().flat_map(LoadUnit::lanes).chain(of_lines).flatten().collect();
    names.into_iter().map(str::to_owned).collect()
}
