//! The readers: one module for each kind of block.

mod crack;
mod curve;
mod detail;
mod document;
mod hot_spot;
mod influence;
mod joint;
mod library;
mod load_unit;
mod member;
mod period;
mod spectrum;
mod stress;
mod structure;
mod study;
mod vehicle;

use std::sync::Arc;

use library::Library;

use super::context::Context;
use super::fields::Fields;
use super::measure::TIME;
use super::table_source;
use crate::diagnostic::Fault;
use crate::fatigue::order::HeinsMurad;
use crate::mechanics::beam::Beam;
use crate::mechanics::rainflow::Residue;
use crate::model::Project;
use crate::model::load::LoadUnit;
use crate::model::study::{CurveOrigin, NamedCurve};
use crate::numeric::exceeds;
use crate::quantity::Time;

/// What joints may refer to.
struct Declarations<'a> {
    safety: Option<Fields<'a>>,
    residue: Residue,
    load_units: Library<LoadUnit>,
    beams: Library<Beam>,
    sections: Library<structure::Section>,
    curves: Library<Arc<NamedCurve>>,
}

pub fn project<'a>(context: &'a Context<'a>) -> Option<Project> {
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
    let declarations = Declarations {
        safety: context.blocks("safety").next(),
        residue: fields.choice("residue", &Residue::NAMES).unwrap_or_default(),
        load_units: load_unit::read_all(context),
        beams: Library::read(context, "beam", structure::beam),
        sections: Library::read(context, "section", structure::section),
        curves: curve::read_all(context),
    };
    let history = period::read_all(&fields, &declarations.load_units);
    let (rules, document) = (study::rules(&fields), document::read(&fields));
    let heins_murad =
        fields.child("heins_murad").map_or(Some(HeinsMurad::PUBLISHED), |own| study::heins_murad(&own));
    let members = member::read_all(context, &declarations);
    let safety_reasons = member::safety_reasons(context);

    let is_own = |curve: &Arc<NamedCurve>| curve.origin != CurveOrigin::OtherCode;
    let curves: Vec<_> = declarations.curves.into_values()?.into_iter().filter(is_own).collect();
    let (members, history) = (members?, history?);
    if members.is_empty() && !context.root.damaged && curves.iter().all(|curve| curve.fit.is_none()) {
        return fields.error("", "the project has no joints to check", "add a `member` with a `joint` in it");
    }
    Some(Project {
        name: fields.block().name.clone().unwrap_or_else(|| context.shelf.loader.project().to_string()),
        design_life: design_life?,
        unit_term: unit_term?,
        residue: declarations.residue,
        rules: rules?,
        heins_murad: heins_murad?,
        document,
        start_year: history.start_year,
        assessment_year: history.assessment_year,
        periods: history.periods,
        load_units: declarations.load_units.into_values()?,
        curves,
        members,
        safety_reasons,
        tables: Vec::new(),
        warnings: Vec::new(),
    })
}

/// Every item, if all were read. Unlike `collect`, it reads on past a bad one.
fn all<T>(items: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.into_iter().collect::<Vec<_>>().into_iter().collect()
}
