//! What the templates are given for the chapter on the structure.

use std::collections::HashSet;
use std::sync::Arc;

use minijinja::value::Serde;
use minijinja::{Value, context};

use crate::calculation::Calculation;
use crate::mechanics::deck::Girder;
use crate::mechanics::section::Section;
use crate::output::drawing::{DRAWN_STRUCTURES, Drawing, Framing};

/// The width of the text, in mm.
const WIDTH: f64 = 176.0;

pub fn view(Calculation { project, assessment, .. }: &Calculation) -> Value {
    let mut framings = Framing::all(project);
    // The summary plots the load ratio along each member.
    framings.retain(|own| !own.is_member);
    let load_ratio = |joint: usize| assessment.joints[joint].standing.load_ratio;
    let drawing = |mut drawing: Drawing| {
        drawing.thin_marks(load_ratio);
        let ratios: Value = drawing.marks.iter().map(|mark| load_ratio(mark.joint)).collect();
        context! { ratios, drawing => Serde(drawing) }
    };
    let framing = |own: &Framing<'_>| {
        let layout = &own.layout;
        let girder = |girder: &Girder| {
            context! {
                name => &girder.name,
                offset => Serde(girder.offset),
                sections => girder.sections.iter().map(|section| section.name.as_str()).collect::<Value>(),
                changes => Serde(&girder.changes),
                dead_load => girder.dead_load.map(|load| 1e3 * load),
                superimposed_load => girder.superimposed_load.map(|load| 1e3 * load),
            }
        };
        let cross_beams = layout.cross_beams.chunk_by(|a, b| Arc::ptr_eq(&a.section, &b.section) && a.is_skew == b.is_skew).map(|alike| {
            context! { section => &alike[0].section.name, is_skew => alike[0].is_skew, at => alike.iter().map(|own| own.at.mm()).collect::<Value>() }
        });
        context! {
            name => own.name,
            is_deck => own.is_deck(),
            drawings => own.drawings(WIDTH).into_iter().map(drawing).collect::<Value>(),
            spans => Serde(&layout.spans.spans),
            stiffness => Serde(Some(&layout.spans.stiffness).filter(|all| all.iter().any(|own| *own != all[0]))),
            supports => Serde(&layout.supports),
            hinges => Serde(&layout.hinges),
            skew => libm::atan(layout.skew).to_degrees(),
            weight_factor => layout.weight_factor,
            girders => layout.girders.iter().map(girder).collect::<Value>(),
            cross_beams => cross_beams.collect::<Value>(),
            lanes => Serde(own.lanes),
        }
    };
    let (all, mut seen) = (framings.iter().flat_map(|own| own.layout.sections()), HashSet::new());
    let sections: Vec<&Section> =
        all.map(|section| &**section).filter(|section| seen.insert(&section.name)).collect();
    context! {
        structures => framings.iter().take(DRAWN_STRUCTURES).map(framing).collect::<Value>(),
        structures_left_out => framings.len().saturating_sub(DRAWN_STRUCTURES),
        sections => Serde(sections),
    }
}
