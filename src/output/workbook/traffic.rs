//! The sheet of recorded traffic: its vehicles, and what they do to each joint.

use super::book::{Book, Cell, Written, row};
use crate::calculation::Calculation;
use crate::model::traffic::Share;

pub fn add(book: &Book<'_>, Calculation { project, assessment, .. }: &Calculation) -> Written {
    let (mut shares, mut heaviest, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
    for record in project.traffic_records() {
        let (name, summary) = (&record.name, &record.summary);
        let share = |lane: Option<&String>, class: Option<&String>, own: &Share| -> Vec<Cell> {
            row![name, lane, class, own.vehicles, own.per_day, own.mean_weight, own.greatest_weight]
        };
        shares.extend(record.lanes.iter().map(|lane| share(lane.name.as_ref(), None, &lane.share)));
        shares.extend(
            summary
                .classes
                .iter()
                .filter(|(_, own)| own.vehicles > 0)
                .map(|(class, own)| share(None, Some(class), own)),
        );
        heaviest.extend(summary.heaviest.iter().map(|own| {
            row![name, own.lane.as_ref(), &own.time, own.weight, own.length.metres(), &own.place]
        }));
        skipped.extend(
            summary
                .skipped
                .iter()
                .map(|own| row![name, book.name_of("impossible", own.reason), &own.first, own.count]),
        );
    }
    if shares.is_empty() {
        return Ok(());
    }
    let (mut joints, mut classes) = (Vec::new(), Vec::new());
    for (result, own) in
        assessment.joints.iter().flat_map(|result| result.traffic.iter().map(move |own| (result, own)))
    {
        let (member, joint, unit) = (&result.member, &result.joint, &own.load_unit);
        joints.push(row![
            member,
            joint,
            unit,
            own.largest_range,
            own.over_alone,
            &own.times[0],
            &own.times[1]
        ]);
        classes.extend(own.classes.iter().map(|class| {
            row![member, joint, unit, &class.class, class.vehicles, 100.0 * class.damage_share]
        }));
    }
    let mut sheet = book.sheet("traffic")?;
    sheet.section(
        "sheet_name.traffic",
        "traffic_record lane vehicle_class vehicles per_day mean_weight greatest_weight",
        shares,
    )?;
    sheet.section(
        "traffic.heaviest",
        "traffic_record lane time gross_weight vehicle_length place",
        heaviest,
    )?;
    sheet.section("traffic.skipped", "traffic_record reason first_place skipped_rows", skipped)?;
    sheet.section(
        "record.largest",
        "member joint load_unit max_range over_alone least_time greatest_time",
        joints,
    )?;
    sheet.section(
        "traffic.classes",
        "member joint load_unit vehicle_class vehicles damage_share",
        classes,
    )?;
    sheet.finish()
}
