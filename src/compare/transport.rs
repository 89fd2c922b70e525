//! A project with a heavy transport added to its traffic, in one lane.

use std::sync::Arc;

use serde::Serialize;

use crate::base::quantity::{Quantity, Time};
use crate::model::Project;
use crate::model::load::{Direction, LoadUnit, Traffic, Vehicle, VehicleShare};
use crate::model::period::{self, Window};
use crate::model::stress::Action;

/// For a bridge whose own loads give none. No road code's impact for fatigue is higher.
const USUAL_IMPACT: f64 = 0.2;

#[derive(Debug, Serialize)]
pub struct Transport {
    pub vehicle: Arc<Vehicle>,
    pub crossings: f64,
    #[serde(rename = "lasting_years")]
    pub lasting: Time,
    /// Where it is declared.
    pub impact: Option<f64>,
    pub lane: Option<String>,
}

impl Transport {
    pub fn impact_on(&self, project: &Project) -> f64 {
        let own =
            project.load_units.iter().filter(|unit| unit.moves()).map(|unit| unit.impact).reduce(f64::max);
        self.impact.or(own).unwrap_or(USUAL_IMPACT)
    }

    /// Adds it as the last load unit, from the year of assessment on, and returns the first period in which it comes.
    /// It is moved back as far as it must be to end within the design life, so that all of it counts.
    pub fn add_to(&self, project: &mut Project, lane: Option<&str>) -> usize {
        let lasting = self.lasting.min(project.design_life);
        let from = project.start_year.unwrap_or_default()
            + project.age().unwrap_or_default().min(project.design_life - lasting).years();
        let (window, index) = (Window { from, until: from + lasting.years() }, project.load_units.len());
        let frequency = self.crossings * project.unit_term.years() / (window.until - window.from);
        let mix = vec![VehicleShare { vehicle: Arc::clone(&self.vehicle), share: 1.0 }];
        project.load_units.push(LoadUnit {
            frequency,
            impact: self.impact_on(project),
            lane: lane.map(str::to_owned),
            traffic: Some(Traffic { mix, direction: direction_of(project, lane), together: Vec::new() }),
            ..LoadUnit::named(&self.vehicle.name)
        });
        for period in &mut project.periods {
            period.from.get_or_insert(0.0);
            period.frequencies.push(0.0);
            period.load_factors.push(1.0);
        }
        period::confine(&mut project.periods, &[(index, window, frequency)]);
        let channels = project
            .members
            .iter_mut()
            .flat_map(|member| &mut member.joints)
            .flat_map(|joint| joint.channels_mut());
        channels
            .filter(|channel| channel.line(lane).is_some())
            .for_each(|channel| channel.add_actions(vec![(index, Action::Moving)]));
        project.periods.iter().position(|period| period.frequencies[index] > 0.0).unwrap_or(0)
    }
}

/// That of the lane's own traffic, if it has only one. Else it goes half of its crossings each way.
fn direction_of(project: &Project, lane: Option<&str>) -> Direction {
    let mut directions = Vec::new();
    for unit in &project.load_units {
        directions.extend(
            unit.traffic.as_ref().filter(|_| unit.lane.as_deref() == lane).map(|traffic| traffic.direction),
        );
        let recorded = unit
            .lanes()
            .zip(unit.recorded.iter().flat_map(|record| &record.lanes))
            .filter(|(name, _)| *name == lane);
        directions.extend(
            recorded.map(|(_, own)| if own.is_backward { Direction::Backward } else { Direction::Forward }),
        );
    }
    directions
        .first()
        .copied()
        .filter(|first| lane.is_some() && directions.iter().all(|own| own == first))
        .unwrap_or(Direction::Both)
}
