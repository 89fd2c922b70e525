//! The sheet of measured records: what each holds, what was taken off, and when the damage came.

use super::book::{Book, Written, row};
use crate::calculation::Calculation;
use crate::output::describe;

pub fn add(book: &Book<'_>, calculation: &Calculation) -> Written {
    let (mut channels, mut days, mut largest, mut spikes) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for result in &calculation.assessment.joints {
        for record in &result.records {
            let unit = record.after.as_ref().map_or_else(
                || record.load_unit.clone(),
                |repair| format!("{} ({repair})", record.load_unit),
            );
            let (member, joint, unit) = (&result.member, &result.joint, &unit);
            for own in &record.channels {
                channels.extend(
                    describe::channel(own)
                        .iter()
                        .map(|fact| row![member, joint, unit, book.wording.note(fact)]),
                );
                spikes.extend(
                    own.spikes.iter().map(|spike| {
                        row![member, joint, unit, &spike.time, spike.size, &own.terms[0].column]
                    }),
                );
            }
            days.extend(
                record
                    .days
                    .iter()
                    .map(|day| row![member, joint, unit, &day.day, day.samples, 100.0 * day.damage_share]),
            );
            largest.extend(
                record
                    .largest
                    .iter()
                    .map(|cycle| row![member, joint, unit, &cycle.from, &cycle.to, cycle.range]),
            );
        }
    }
    if channels.is_empty() {
        return Ok(());
    }
    let mut sheet = book.sheet_of_rows("records", days.len() + largest.len() + spikes.len())?;
    sheet.section("record.days", "member joint load_unit day samples damage_share", days)?;
    sheet.section("record.largest", "member joint load_unit first_turn second_turn range", largest)?;
    sheet.section("record.spikes_title", "member joint load_unit time spike column", spikes)?;
    sheet.section("sheet_name.records", "member joint load_unit description", channels)?;
    sheet.finish()
}
