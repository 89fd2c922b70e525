//! The sheet of inputs: design conditions, warnings, assumptions, files and tables.

use super::book::{Book, Written, row};
use crate::calculation::Calculation;
use crate::output::describe;

pub fn add(book: &Book<'_>, calculation: &Calculation) -> Written {
    let Calculation { project, assessment, .. } = calculation;
    let conditions = describe::conditions(calculation, book.wording)
        .into_iter()
        .map(|(key, value)| row![book.say(key), book.wording.note(&value)]);
    let reasons = project.safety_reasons.iter().map(|reason| row![&reason.owner, &reason.reason]);
    let warnings = assessment.warnings.iter().map(|warning| {
        row![
            &warning.member,
            &warning.joint,
            book.wording.note(&warning.note),
            warning.note.code(),
            warning.accepted.as_ref()
        ]
    });
    let acceptances = project.acceptances.iter().zip(&assessment.accepted);
    let acceptances = acceptances.map(|(own, &count)| {
        row![&own.member, &own.joint, &own.code, own.about.as_ref(), &own.reason, count]
    });
    let files =
        calculation.inputs.iter().map(|file| row![file.path.as_str(), file.size as f64, &file.sha256]);
    let tables = project.tables.iter().map(|table| {
        row![
            &table.file,
            table.sheet.as_ref(),
            table.column,
            &table.header,
            table.key.as_ref(),
            &table.unit,
            table.rows,
            table.skipped,
            table.least,
            table.greatest,
            book.wording.list(&describe::lines(table.lines))
        ]
    });
    let assumptions: Vec<String> =
        assessment.assumptions.iter().map(|note| book.wording.note(note)).collect();

    let mut sheet = book.sheet_of_rows("inputs", assessment.warnings.len() + project.tables.len())?;
    sheet.section("basis.conditions", "item value", conditions)?;
    sheet.section("basis.safety", "applies_to reason", reasons)?;
    sheet.section("conclusion.warnings", "member joint warning warning_code accepted_because", warnings)?;
    sheet.section("conclusion.acceptances", "member joint warning_code about reason covered", acceptances)?;
    sheet.section("basis.files", "file bytes sha256", files)?;
    sheet.section(
        "basis.tables",
        "file sheet column header key unit rows skipped least greatest lines",
        tables,
    )?;
    sheet.heading(&sheet.book.say("basis.assumptions"), 12.0)?;
    assumptions.iter().try_for_each(|text| sheet.line(text))?;
    sheet.finish()
}
