//! The workbook of a permit.

use super::book::{Book, Cell, row};
use crate::base::diagnostic::Fault;
use crate::base::note::Note;
use crate::compare::permit::{Bridge, InLane, Permit};
use crate::output::{Setting, describe};

const COLUMNS: &str = "rank project file lane member joint range crossing_damage ordinary_lorries days_of_life joints_harmed \
    failing_before joints_not_assessed impact remaining_years end_year";

pub fn permit(permit: &Permit, setting: &Setting<'_>) -> Result<Vec<u8>, Fault> {
    let (transport, title) = (&permit.transport, setting.wording.text("permit.title"));
    Book::write(&title, setting, |book| {
        let lane_row = |rank: usize, bridge: &Bridge, lane: &InLane| {
            let cost = &lane.governing;
            let names =
                row![rank, &bridge.project, &bridge.file, lane.lane.as_ref(), &cost.member, &cost.joint];
            let figures = row![
                cost.range,
                cost.damage,
                cost.ordinary_lorries,
                cost.days_of_life,
                lane.consequences.len()
            ];
            let rest = row![bridge.failing_before, bridge.joints_not_assessed, bridge.impact];
            let life = row![
                lane.remaining.map(|own| book.limited(own.years)),
                lane.remaining.and_then(|own| own.end_year)
            ];
            [names, figures, rest, life].concat()
        };
        let (mut lanes, mut harmed) = (Vec::new(), Vec::new());
        for (rank, bridge) in (1..).zip(&permit.bridges) {
            for lane in &bridge.lanes {
                lanes.push(lane_row(rank, bridge, lane));
                harmed.extend(lane.consequences.iter().map(|own| {
                    let (before, after) = (Cell::Ratio(own.load_ratio_before), Cell::Ratio(own.load_ratio));
                    let harm = book.name_of("harm", own.harm);
                    row![&bridge.file, lane.lane.as_ref(), &own.member, &own.joint, harm, before, after]
                }));
            }
        }
        let crossings = Note::new("permit.crossings")
            .with_number("count", transport.crossings)
            .with_note("time", describe::time(transport.lasting));
        let (intro, headers) = (book.wording.note(&crossings), book.headers(COLUMNS));
        let mut sheet = book.sheet("summary")?;
        sheet.heading(&format!("{title}: {}", transport.vehicle.name), 14.0)?;
        sheet.line(&intro)?;
        sheet.main_table(&headers, lanes, 2)?;
        sheet.next_row += 1;
        sheet.section("ranking.not_assessed", "file", permit.not_assessed.iter().map(|file| row![file]))?;
        sheet.finish()?;

        let headers = book.headers("file lane member joint harm load_ratio_before load_ratio");
        let mut sheet = book.sheet("joints")?;
        sheet.main_table(&headers, harmed, 1)?;
        sheet.finish()?;

        let (vehicle, headers) = (&transport.vehicle, book.headers("vehicle axle axle_load behind"));
        let axles = (1..).zip(&vehicle.axles).map(|(number, axle): (usize, _)| {
            row![&vehicle.name, number, axle.load * vehicle.weights[0].factor, axle.behind.metres()]
        });
        let mut sheet = book.sheet("inputs")?;
        sheet.main_table(&headers, axles, 1)?;
        sheet.finish()
    })
}
