//! How firm a joint's result is: it is worked out again on the plate's other face, and without its gates.

use super::crack::result::CrackResult;
use super::cracked::Cracked;
use crate::base::figures;
use crate::base::note::Note;
use crate::base::quantity::Time;
use crate::codes::kit::check::Check;
use crate::codes::kit::code::Classed;
use crate::codes::kit::stresses::{Supposing, check_all};
use crate::model::joint::State;

/// A filter that takes more than this share off a damage or a crack's growth is a warning.
const NOTABLE_SHARE: f64 = 0.01;

/// Under this, it is of no concern that a gate overstates the margin.
const NOTABLE_LOAD_RATIO: f64 = 0.5;

/// `checks` are those of each code in turn.
pub fn cautions(
    cracked: &Cracked<'_>,
    classed: &[Classed],
    checks: &[Vec<Check>],
    cracks: &[CrackResult],
) -> Vec<Note> {
    let (project, joint) = (cracked.project, cracked.joint);
    let again = |supposing| {
        classed.iter().flat_map(move |code| check_all(project, joint, code, supposing).into_iter().flatten())
    };
    let passes = checks.iter().flatten().all(|check| check.standing.passes())
        && !cracks.iter().any(CrackResult::fails);
    let mut notes = Vec::new();

    if passes && joint.states.iter().any(State::has_bending) {
        let worst = again(Supposing::OtherFace).min_by(|a, b| a.standing.severity(&b.standing));
        let crack_fails = cracked.lives(Supposing::OtherFace).iter().any(|&(_, fails)| fails);
        if let Some(worst) = worst.filter(|worst| crack_fails || !worst.standing.passes()) {
            notes.push(Note::new("warning.other_face").with_number("range", worst.outcome.max_range.mpa()));
        }
    }
    if joint.declared().any(|(_, declared)| declared.gate.is_some()) {
        notes.extend(
            checks
                .iter()
                .flatten()
                .zip(again(Supposing::Ungated))
                .find_map(|(gated, whole)| gated_damage(gated, &whole)),
        );
        let lives = cracks.iter().zip(cracked.lives(Supposing::Ungated));
        notes.extend(lives.filter_map(|(gated, (whole, _))| gated_growth(gated, whole?)));
    }
    notes
}

fn gated_damage(gated: &Check, whole: &Check) -> Option<Note> {
    let turns = gated.standing.passes() && !whole.standing.passes();
    let hides_margin =
        whole.standing.load_ratio > NOTABLE_LOAD_RATIO.max(gated.standing.load_ratio / (1.0 - NOTABLE_SHARE));
    (turns || hides_margin || gated.outcome.damage < (1.0 - NOTABLE_SHARE) * whole.outcome.damage).then(
        || {
            let note = Note::new("warning.gate_damage")
                .with_number("gated", gated.outcome.damage)
                .with_number("damage", whole.outcome.damage);
            note.with("ratio", figures::utilisation(whole.standing.load_ratio))
        },
    )
}

fn gated_growth(gated: &CrackResult, whole: Time) -> Option<Note> {
    let is_longer = gated.life_years.is_none_or(|life| whole < life * (1.0 - NOTABLE_SHARE));
    is_longer.then(|| {
        Note::new("warning.gate_crack").with("crack", &gated.name).with_number("life", whole.years())
    })
}
