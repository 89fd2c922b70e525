//! The cracks of one joint: which stress drives them, and what is doubtful about that.

use rayon::prelude::*;

use super::crack::inspection;
use super::crack::life::{LoadedCrack, constants};
use super::crack::loads::CrackLoads;
use super::crack::result::{self, CrackResult};
use crate::base::diagnostic::{Diagnostic, Fault};
use crate::base::note::Note;
use crate::base::quantity::Time;
use crate::codes::kit::case::CheckKind;
use crate::codes::kit::check::Check;
use crate::codes::kit::code::Classed;
use crate::codes::kit::planes;
use crate::codes::kit::stresses::Supposing;
use crate::fatigue::crack::law::Constants;
use crate::fatigue::curve::Family;
use crate::model::Project;
use crate::model::crack::CrackCase;
use crate::model::joint::{Joint, State};

/// Shear is worth a warning where it raises the principal range by more than this factor.
const NOTABLE_SHEAR: f64 = 1.1;

/// A joint with the checks of its first code, whose way of counting its cracks share.
pub struct Cracked<'a> {
    pub project: &'a Project,
    pub joint: &'a Joint,
    pub classed: &'a Classed,
    pub checks: &'a [Check],
}

impl Cracked<'_> {
    /// The joint's main stress, and with a principal check that on each plane. A crack's worst may not be the joint's.
    fn drives(&self, supposing: Supposing) -> Vec<CrackLoads> {
        let principal = self.checks.iter().filter(|check| check.kind == CheckKind::Principal);
        let mut planes: Vec<f64> = principal.filter_map(|check| check.plane).collect();
        if !planes.is_empty() {
            planes.extend(planes::angles());
        }
        let loads = |plane: Option<f64>| {
            CrackLoads::new(self.project, self.joint, |stage: usize, state: &State| {
                let main = supposing.applied_to(self.classed.details[stage].gauging(state));
                plane.filter(|_| state.principal).map_or(main, |angle| main.on_plane(angle))
            })
        };
        std::iter::once(None).chain(planes.into_iter().map(Some)).map(loads).collect()
    }

    /// The highest R of the joint's main stress from the year of assessment on, if each is known.
    fn stress_ratio(&self) -> Option<f64> {
        let age = self.project.age().unwrap_or_default();
        let main = if self.joint.as_built().form.family == Family::Shear {
            CheckKind::Shear
        } else {
            CheckKind::Normal
        };
        let is_ahead = |check: &&Check| check.kind == main && self.joint.states[check.stage].service.to > age;
        let ratios: Option<Vec<f64>> =
            self.checks.iter().filter(is_ahead).map(|check| check.working.stress_ratio()).collect();
        ratios?.into_iter().reduce(f64::max)
    }

    /// Each crack under whichever stress gives it the shortest life.
    fn loaded<'c>(&'c self, drives: &'c [CrackLoads]) -> Result<Vec<LoadedCrack<'c>>, Diagnostic> {
        let (project, joint) = (self.project, self.joint);
        let under_worst = |case| {
            let constants: Constants =
                constants(case, self.stress_ratio()).map_err(|fault| fault.at(&case.span))?;
            let under = |loads| LoadedCrack { project, joint, case, constants, loads };
            let with_years =
                |crack: LoadedCrack<'c>| (crack.life().map_or(f64::INFINITY, Time::years), crack);
            let others = drives[1..].iter().map(|loads| with_years(under(loads)));
            Ok(match others.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((years, other)) if years < with_years(under(&drives[0])).0 => other,
                _ => under(&drives[0]),
            })
        };
        joint.cracks.par_iter().map(under_worst).collect::<Vec<_>>().into_iter().collect()
    }

    pub fn assess(&self, notes: &mut Vec<Note>) -> Result<Vec<CrackResult>, Diagnostic> {
        let declared_factor = self.classed.details.last().and_then(|detail| detail.inspection_factor());
        notes.extend(inspection::caution(
            inspection::earned_without_cracks(self.project, self.joint),
            declared_factor,
        ));
        let Some(first) = self.joint.cracks.first() else { return Ok(Vec::new()) };
        let drives = self.drives(Supposing::AsDeclared);
        if !drives[0].is_reached {
            let cause = format!("no load unit reaches crack `{}`", first.name);
            return Err(Fault::new(
                cause,
                "a crack grows under the real traffic, not a code's own load: add a load unit",
            )
            .at(&first.span));
        }
        let with_notes = |crack: &LoadedCrack<'_>| {
            let mut notes = Vec::new();
            (result::assess(crack, declared_factor, &mut notes), notes)
        };
        let (results, of_cracks): (Vec<_>, Vec<_>) = self.loaded(&drives)?.par_iter().map(with_notes).unzip();
        notes.extend(of_cracks.concat());
        if self.project.age().is_none() {
            // Its first years, which are all that a short required life asks for, may be the lightest.
            let periods = &self.project.periods;
            let loads_change = periods.len() > 1 || periods[0].growth != 0.0 || self.joint.states.len() > 1;
            let date_matters = |case: &&CrackCase| {
                drives[0].until_removed.is_some() || (loads_change && case.required_life.is_some())
            };
            let found = self.joint.cracks.iter().filter(|case| case.is_found).filter(date_matters);
            notes.extend(found.map(|case| Note::new("warning.crack_undated").with("crack", &case.name)));
        }
        if let Some(key) = self.caution_of_shear() {
            notes.extend(self.joint.cracks.iter().map(|case| Note::new(key).with("crack", &case.name)));
        }
        Ok(results)
    }

    /// The life of each crack on another supposition, and whether it would then fail the joint.
    pub fn lives(&self, supposing: Supposing) -> Vec<(Option<Time>, bool)> {
        if self.joint.cracks.is_empty() {
            return Vec::new();
        }
        let drives = self.drives(supposing);
        let judged = |crack: LoadedCrack<'_>| {
            let life = crack.life();
            (life, crack.case.is_found && !crack.is_enough(life))
        };
        self.loaded(&drives).into_iter().flatten().map(judged).collect()
    }

    /// The Appendix covers opening by normal stress only (A.1.3).
    fn caution_of_shear(&self) -> Option<&'static str> {
        if self.joint.as_built().form.family == Family::Shear {
            return Some("warning.crack_in_shear");
        }
        let range = |kind| {
            self.checks.iter().rfind(|check| check.kind == kind).map(|check| check.outcome.max_range.mpa())
        };
        let (normal, shear) = (range(CheckKind::Normal)?, range(CheckKind::Shear)?);
        let principal = 0.5 * normal + libm::hypot(0.5 * normal, shear);
        (range(CheckKind::Principal).is_none() && principal > NOTABLE_SHEAR * normal)
            .then_some("warning.crack_without_shear")
    }
}
