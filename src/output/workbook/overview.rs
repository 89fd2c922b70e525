//! The sheet with one row for every joint, which prints on the width of a page.

use super::book::{Book, Cell, Written, row};
use crate::assess::result::JointResult;
use crate::calculation::Calculation;
use crate::model::joint::Joint;
use crate::output::row::{COLUMNS, Row};

pub fn add(book: &Book<'_>, Calculation { project, assessment, .. }: &Calculation) -> Written {
    let mut rows: Vec<Vec<Cell>> = project
        .joints()
        .zip(&assessment.joints)
        .map(|((_, joint), result)| joint_row(book, joint, result))
        .collect();
    let life = if project.start_year.is_some() { "row.remaining" } else { "row.life" };
    let own = COLUMNS.iter().map(|key| format!("row.{key}")).chain([life.into(), "column.verdict".into()]);
    let mut headers: Vec<String> =
        book.headers("member joint").into_iter().chain(own.map(|key| book.say(&key))).collect();

    let is_empty =
        |cell: &Cell| matches!(cell, Cell::Empty) || matches!(cell, Cell::Text(text) if text.is_empty());
    for column in (2..headers.len() - 1).rev() {
        if rows.iter().all(|row| is_empty(&row[column])) {
            headers.remove(column);
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    let mut sheet = book.sheet_of_rows("checks", rows.len())?;
    sheet.line(&sheet.book.say("row.note"))?;
    sheet.main_table(&headers, rows, 2)?;
    sheet.colour_verdicts(headers.len() - 1)?;
    sheet.finish()
}

fn joint_row(book: &Book<'_>, joint: &Joint, result: &JointResult) -> Vec<Cell> {
    let own = Row::of_joint(joint, result, book.wording);
    let place = row![
        &result.member,
        &result.joint,
        own.description,
        own.part,
        own.position.map(|at| at.metres()),
        own.section
    ];
    let stresses = row![
        own.joint_type,
        own.category,
        own.greatest,
        own.least,
        own.stress_ratio,
        own.c_r,
        own.c_t,
        own.range,
        own.limit
    ];
    let verdict = book.marked_verdict(result.standing.verdict, result.is_in_doubt());
    let outcome = row![
        own.damage,
        own.damage_limit,
        own.governs,
        Cell::Ratio(own.load_ratio),
        book.life(own.life, own.has_life),
        verdict
    ];
    [place, stresses, outcome].concat()
}
