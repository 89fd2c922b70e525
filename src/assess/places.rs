//! A joint that was read at several places keeps the worst of them.

use rayon::prelude::*;

use super::joint::assess;
use crate::base::diagnostic::{Diagnostic, Error};
use crate::base::figures::declared;
use crate::base::note::{Note, Warning};
use crate::base::quantity::Quantity;
use crate::codes::kit::code::Classed;
use crate::codes::kit::standing::Standing;
use crate::model::joint::{Joint, Search};
use crate::model::{Member, Project};

type Place<'a> = ((&'a Member, &'a Joint), &'a Vec<Classed>);

/// The worst of a joint's places, by its index among them.
struct Choice {
    index: usize,
    count: usize,
    search: Option<Search>,
    warnings: Vec<Warning>,
}

/// The places of one joint follow each other under one name, in `project` and in `classed` alike.
pub fn keep_worst(project: &mut Project, classed: &mut Vec<Vec<Classed>>) -> Result<(), Error> {
    let places: Vec<Place<'_>> = project.joints().zip(&*classed).collect();
    let groups: Vec<&[Place<'_>]> =
        places.chunk_by(|(a, _), (b, _)| std::ptr::eq(a.0, b.0) && a.1.name == b.1.name).collect();
    if groups.len() == places.len() {
        return Ok(());
    }
    let choices: Vec<Result<Choice, Diagnostic>> =
        groups.par_iter().map(|group| choose(project, group)).collect();
    let errors: Vec<Diagnostic> =
        choices.iter().filter_map(|choice| choice.as_ref().err().cloned()).collect();
    if !errors.is_empty() {
        return Err(Error::sorted(errors));
    }
    let (mut kept, mut warnings) = (Vec::new(), Vec::new());
    for choice in choices.into_iter().flatten() {
        kept.extend((0..choice.count).map(|index| (index == choice.index).then_some(choice.search)));
        warnings.extend(choice.warnings);
    }
    let mut fates = kept.iter();
    classed.retain(|_| matches!(fates.next(), Some(Some(_))));
    let mut fates = kept.iter();
    for member in &mut project.members {
        member.joints.retain_mut(|joint| {
            fates.next().copied().flatten().map(|search| joint.search = search).is_some()
        });
    }
    project.add_findings(warnings, Vec::new());
    Ok(())
}

fn choose(project: &Project, places: &[Place<'_>]) -> Result<Choice, Diagnostic> {
    if places.len() == 1 {
        return Ok(Choice { index: 0, count: 1, search: None, warnings: Vec::new() });
    }
    let standings = |&((member, joint), classed): &Place<'_>| {
        let (result, _) = assess(project, member, joint, classed)?;
        Ok((result.standing, result.codes.iter().map(|own| own.standing).collect()))
    };
    let found: Vec<Result<(Standing, Vec<Standing>), Diagnostic>> =
        places.par_iter().map(standings).collect();
    let found: Vec<(Standing, Vec<Standing>)> = found.into_iter().collect::<Result<_, _>>()?;
    let worst_by = |standing: &dyn Fn(usize) -> Standing| {
        (0..places.len()).min_by(|&a, &b| standing(a).severity(&standing(b))).unwrap_or(0)
    };
    let index = worst_by(&|place| found[place].0);

    // Each code has a worst place of its own, and one that passes here may fail there.
    let ((member, joint), classed) = places[index];
    let position = |place: usize| places[place].0.1.position.unwrap_or_default();
    let fails_elsewhere = |(code, of_code): (usize, &Classed)| {
        let own = worst_by(&|place| found[place].1[code]);
        (found[index].1[code].passes() && !found[own].1[code].passes()).then(|| {
            let note = Note::new("warning.fails_elsewhere")
                .with("code", of_code.code.name)
                .with("at", declared(position(own).metres()));
            Warning::new(note, &joint.span, &member.name, &joint.name)
        })
    };
    let positions = || (0..places.len()).map(position);
    let (from, to) =
        (positions().fold(position(0), Quantity::min), positions().fold(position(0), Quantity::max));
    let warnings = classed.iter().enumerate().filter_map(fails_elsewhere).collect();
    Ok(Choice {
        index,
        count: places.len(),
        search: Some(Search { places: places.len(), from, to }),
        warnings,
    })
}
