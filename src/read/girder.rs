//! The sections and permanent loads along a `girder`, or a `beam`.

use std::sync::Arc;

use super::library::Library;
use crate::base::figures::declared;
use crate::base::limits;
use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::{LINE_LOAD, POSITION};
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::{Beam, Side};
use crate::mechanics::deck::{Deck, Girder, Part, Place, SectionForce};
use crate::mechanics::section::Section;

pub fn read(
    fields: &Fields<'_>,
    offset: Length,
    length: Length,
    library: &Library<Arc<Section>>,
) -> Option<Girder> {
    // From kN/m.
    let [dead_load, superimposed_load] = ["dead_load", "superimposed_load"]
        .map(|key| fields.get::<f64>(key, LINE_LOAD).map(|load| load / 1e3));
    fields.require(
        "sections",
        "list them from its start to its end: `sections = [light, heavy], changes = [12] m`",
    )?;
    let names = fields.names_or_column("sections")?;
    let sections = all(names.iter().map(|(name, span)| library.named(fields, name, span).cloned()))?;
    sections.iter().try_for_each(|section| check_section(fields, "sections", section, false))?;
    let is_uniform = sections.len() == 1 && !fields.inherits("sections") && fields.inherits("changes");
    let changes = if is_uniform && fields.pass_over("changes") {
        Vec::new()
    } else {
        places_within(fields, "changes", length)?
    };
    if sections.len() != changes.len() + 1 {
        let cause = format!(
            "the sections do not cover {}: `sections` has {} and `changes` has {}",
            fields.block().title(),
            sections.len(),
            changes.len()
        );
        let hint = "list one section more than there are changes; the first starts at 0, and the last runs to the end";
        return if fields.may_have_lost(&["changes"]) { None } else { fields.error("sections", cause, hint) };
    }
    if changes.last().is_some_and(|&last| last * 500.0 < length) {
        fields.warn(
            fields.span("changes"),
            Note::new("warning.slip_length").with("key", "changes").with_number("value", changes[0].mm()),
        );
    }
    Some(Girder { name: fields.name().into(), offset, sections, changes, dead_load, superimposed_load })
}

/// A beam that knows only the relative stiffness of its spans.
pub fn of_stiffness(beam: &Beam) -> Girder {
    let section =
        |&stiffness: &f64| Arc::new(Section { second_moment: Some(stiffness), ..Section::default() });
    Girder {
        name: String::new(),
        offset: Length::zero(),
        sections: beam.stiffness.iter().map(section).collect(),
        changes: beam.supports()[1..beam.spans.len()].to_vec(),
        dead_load: None,
        superimposed_load: None,
    }
}

pub fn check_section(fields: &Fields<'_>, key: &str, section: &Section, is_weighed: bool) -> Option<()> {
    let lacking = match section {
        Section { second_moment: None, .. } => "second_moment",
        Section { area: None, .. } if is_weighed => "area",
        _ => return Some(()),
    };
    fields.error(
        key,
        format!("section `{}` has no `{lacking}`", section.name),
        "add it, or the sizes of its plates",
    )
}

/// Places that rise from after the start to before the end. There may be none.
pub fn places_within(fields: &Fields<'_>, key: &str, length: Length) -> Option<Vec<Length>> {
    let places: Vec<Length> =
        if fields.has(key) { fields.list_of(key, &[POSITION], false)?.quantities() } else { Vec::new() };
    let shown = |at: Length| declared(at.metres());
    let margin = Length::from_mm(1.0);
    if places.len() > limits::DECK_NODES {
        return fields.error(
            key,
            format!("`{key}` has more values than the limit of {}", limits::DECK_NODES),
            "join stretches that are alike",
        );
    }
    if let Some(&outside) = places.iter().find(|&&at| at < margin || at > length - margin) {
        let cause = format!(
            "`{key}` has {} m, which is not between the ends at 0 and {} m",
            shown(outside),
            shown(length)
        );
        return fields.error(key, cause, "measure each from the start, and leave out the two ends");
    }
    if let Some(pair) = places.windows(2).find(|pair| pair[1] < pair[0] + margin) {
        let cause = format!("`{key}` are out of order: {} m follows {} m", shown(pair[1]), shown(pair[0]));
        return fields.error(key, cause, "give each as its distance from the start, not from the one before");
    }
    Some(places)
}

/// Warns of a slab whose weight is missing, and of concrete that counts where permanent load puts it in tension.
pub fn check_permanent_load(fields: &Fields<'_>, deck: &Deck) {
    let layout = &deck.layout;
    let has_slab = layout.sections().any(|section| section.composite.is_some());
    if has_slab && layout.has_dead_load() && layout.girders.iter().all(|girder| girder.dead_load.is_none()) {
        fields.warn(&fields.block().span, Note::new("warning.slab_weight").with("name", fields.name()));
    }
    // Any real deck has some surfacing, so an even load stands in where none is declared.
    let is_declared =
        layout.girders.iter().any(|girder| girder.superimposed_load.is_some_and(|load| load > 0.0));
    let load = |girder: &Girder| if is_declared { girder.superimposed_load.unwrap_or(0.0) } else { 1e-3 };
    let span = layout.spans.spans.iter().copied().fold(Length::zero(), Quantity::max).mm();
    // A hundredth of the moment in a simple span is no more than the error of the model.
    let notable = -0.01 * layout.girders.iter().map(load).fold(0.0, f64::max) * span * span / 8.0;
    for (index, girder) in layout.girders.iter().enumerate() {
        // Under a downward load the moment is least at a node or at the end of a section.
        let ends = deck.nodes(index).chain(girder.changes.iter().copied());
        let places = ends.flat_map(|at| {
            [Side::Left, Side::Right].map(|side| Place { part: Part::Girder(index), at, side })
        });
        let counted = places.filter(|&place| layout.section_at(place).has_concrete());
        let least = counted
            .map(|place| (deck.composite_force(place, SectionForce::Moment, load), place))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, place)) = least.filter(|(moment, _)| *moment < notable) {
            let note = Note::new("warning.slab_in_tension")
                .with("girder", &girder.name)
                .with("section", &layout.section_at(place).name);
            fields.warn(&fields.block().span, note.with("at", declared(place.at.metres())));
        }
    }
}
