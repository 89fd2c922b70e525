//! What the codes that bring their own load have in common: lanes, influence lines and a steady traffic.

use super::case::Case;
use crate::base::diagnostic::Fault;
use crate::base::note::Note;
use crate::base::quantity::Length;
use crate::cycles::gauging::Gauge;
use crate::cycles::load_cycles::{self, LoadCycles};
use crate::fatigue::calendar::Calendar;
use crate::fatigue::loading::Loading;
use crate::input::text::plain;
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::{Beam, Effect, Side};

/// The traffic of each `lane` block, or else one traffic for every lane of a joint.
#[derive(Debug, Clone)]
pub enum Lanes<T> {
    Listed(Vec<(String, T)>),
    Alike(T),
}

impl<T> Lanes<T> {
    /// The keys around the lanes are their defaults.
    pub fn read<'a>(block: &Fields<'a>, traffic: impl Fn(&Fields<'a>) -> Option<T>) -> Option<Self> {
        let lanes = block.children("lane");
        if lanes.is_empty() {
            return traffic(block).map(Self::Alike);
        }
        let listed = |lane: Fields<'a>| Some((plain(lane.name()).into_owned(), traffic(&lane.amid(block))?));
        all(lanes.into_iter().map(listed)).map(Self::Listed)
    }

    /// Each with its name, where it has one.
    pub fn declared(&self) -> Vec<(Option<&str>, &T)> {
        match self {
            Self::Listed(lanes) => {
                lanes.iter().map(|(name, traffic)| (Some(name.as_str()), traffic)).collect()
            }
            Self::Alike(traffic) => vec![(None, traffic)],
        }
    }

    /// The lanes that reach a joint.
    pub fn at<'c>(&'c self, case: &Case<'c>, code: &str) -> Result<Vec<(Option<&'c str>, &'c T)>, Fault> {
        let own = lanes_of(case, code)?;
        if let Self::Alike(traffic) = self {
            return Ok(own.into_iter().map(|lane| (lane, traffic)).collect());
        }
        let mut lanes = self.declared();
        if let Some(unknown) =
            own.iter().flatten().find(|&&name| !lanes.iter().any(|lane| lane.0 == Some(name)))
        {
            let cause = format!(
                "`{}` has an influence line for lane `{unknown}`, which `{code}` does not list",
                case.joint.name
            );
            return Err(Fault::new(
                cause,
                format!("add `lane {unknown} {{ … }}` beside its other lanes, or mend the name"),
            ));
        }
        lanes.retain(|(lane, _)| reaches(case, *lane));
        Ok(lanes)
    }

    /// Warns of each lane whose traffic is left out: a listed one, or else one that the project has elsewhere.
    pub fn missed(&self, case: &Case<'_>, code: &str) -> Vec<Note> {
        let lanes: Vec<&str> = match self {
            Self::Listed(lanes) => lanes.iter().map(|(name, _)| name.as_str()).collect(),
            Self::Alike(_) => case.project.lanes.iter().map(String::as_str).collect(),
        };
        if matches!(self, Self::Alike(_)) && lanes.len() > 1 && case.counter().lanes() == [None] {
            return vec![Note::new("warning.one_lane_counted").with("code", code)];
        }
        let missed = lanes.into_iter().filter(|lane| !reaches(case, Some(lane)));
        missed
            .map(|lane| Note::new("warning.code_lane_missing").with("code", code).with("lane", lane))
            .collect()
    }
}

fn reaches(case: &Case<'_>, lane: Option<&str>) -> bool {
    case.gauging.gauges(case.state).any(|gauge| gauge.channel.line(lane).is_some())
}

/// The joint's own lanes. A code's load can act on nothing but influence lines.
pub fn lanes_of<'c>(case: &Case<'c>, code: &str) -> Result<Vec<Option<&'c str>>, Fault> {
    let Some(gauge) = case.gauging.gauges(case.state).find(|gauge| gauge.channel.lines.is_empty()) else {
        return Ok(case.counter().lanes());
    };
    let block = if std::ptr::eq(gauge.channel, &case.state.stress) { "influence" } else { "shear_influence" };
    Err(Fault::new(
        format!(
            "`{code}` brings its own load, but `{}` has no `{block}` line for it to cross",
            case.joint.name
        ),
        format!(
            "add `{block} {{ … }}`; a stress that is declared for a load unit plays no part in this code"
        ),
    ))
}

/// A section of a beam.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub beam: &'a Beam,
    pub at: Length,
    pub side: Side,
    pub effect: Effect,
}

/// Where each line of a stress lies, if they all come from beams.
pub fn places<'a>(gauges: impl IntoIterator<Item = Gauge<'a>>) -> Option<Vec<Place<'a>>> {
    let lines = gauges.into_iter().flat_map(|gauge| &gauge.channel.lines);
    lines
        .map(|line| {
            Some(Place {
                beam: line.supports.as_deref()?,
                at: line.at?,
                side: line.side,
                effect: line.effect?,
            })
        })
        .collect()
}

/// The code's traffic is the same in every year of the joint's service.
pub fn loading(case: &Case<'_>, loads: &[LoadCycles]) -> Loading {
    load_cycles::loading(Calendar::steady().during(case.state.service), case.project.design_life, loads)
}

/// Warns where the periods make all traffic heavier, which a code's own load does not follow.
pub fn periods_left_out(case: &Case<'_>, code: &str) -> Option<Note> {
    let mut periods = case.project.periods.iter();
    let heavier = periods
        .find(|period| period.traffic_factor > 1.0 || period.load_factor > 1.0 || period.growth > 0.0)?;
    Some(Note::new("warning.periods_left_out").with("code", code).with("period", &heavier.name))
}
