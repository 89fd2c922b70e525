//! The workbooks of a change report and of a ranking.

use super::book::{Book, Cell, row};
use crate::assess::brief::Brief;
use crate::base::diagnostic::Fault;
use crate::compare::Changes;
use crate::compare::joints::JointChange;
use crate::compare::ranking::{Ranked, Ranking};
use crate::language::changes::InputChange;
use crate::output::Setting;

pub fn input_row(book: &Book<'_>, change: &InputChange) -> Vec<Cell> {
    row![
        &change.subject,
        &change.key,
        change.old.as_ref(),
        change.new.as_ref(),
        book.name_of("change", change.change)
    ]
}

pub fn changes(changes: &Changes, setting: &Setting<'_>) -> Result<Vec<u8>, Fault> {
    Book::write(&changes.new.project, setting, |book| {
        let standing = |standing: &Option<Brief>| match standing {
            Some(own) => row![
                &own.category,
                Cell::Ratio(own.load_ratio),
                book.life(own.governing_life_years, own.has_life),
                book.marked_verdict(own.verdict, own.in_doubt)
            ],
            None => vec![Cell::Empty; 4],
        };
        let remaining = |standing: &Option<Brief>| standing.as_ref()?.remaining;
        let is_dated =
            changes.details.iter().any(|joint| remaining(&joint.old).or(remaining(&joint.new)).is_some());
        let joint_row = |joint: &JointChange| {
            let left = [&joint.old, &joint.new].into_iter().filter(|_| is_dated).map(remaining);
            let left = left.flat_map(|own| {
                row![own.map(|own| book.limited(own.years)), own.and_then(|own| own.end_year)]
            });
            let names = row![
                &joint.member,
                &joint.joint,
                book.name_of("change", joint.change),
                joint.load_ratio_change
            ];
            [names, standing(&joint.old), standing(&joint.new), left.collect()].concat()
        };
        let joints = changes.details.iter().map(joint_row);
        let inputs = changes.inputs.iter().map(|change| input_row(book, change));
        let mut headers = book.headers("member joint change load_ratio_change");
        for side in book.headers("old new") {
            headers.extend(
                book.headers("category load_ratio life_years verdict")
                    .into_iter()
                    .map(|header| format!("{side}: {header}")),
            );
        }
        if is_dated {
            for side in book.headers("old new") {
                headers.extend(
                    book.headers("remaining_years end_year").iter().map(|header| format!("{side}: {header}")),
                );
            }
        }
        let mut sheet = book.sheet_of_rows("joints", changes.details.len())?;
        sheet.heading(&changes.new.project, 14.0)?;
        sheet.main_table(&headers, joints, 2)?;
        [7, 11].into_iter().try_for_each(|column| sheet.colour_verdicts(column))?;
        sheet.finish()?;
        let headers = book.headers("subject key old new change");
        let mut sheet = book.sheet("inputs")?;
        sheet.main_table(&headers, inputs, 1)?;
        sheet.finish()
    })
}

pub fn ranking(ranking: &Ranking, setting: &Setting<'_>) -> Result<Vec<u8>, Fault> {
    let title = setting.wording.text("ranking.title");
    Book::write(&title, setting, |book| {
        let project_row = |(index, ranked): (usize, &Ranked)| {
            let Ranked {
                project,
                file,
                joints,
                failing,
                load_ratio_member: member,
                load_ratio_joint: joint,
                governing,
                ..
            } = ranked;
            let (load_ratio, verdict) = (
                Cell::Ratio(governing.load_ratio),
                book.marked_verdict(governing.verdict, *failing == 0 && ranked.joints_in_doubt > 0),
            );
            row![
                index + 1,
                project,
                file,
                *joints,
                *failing,
                member,
                joint,
                load_ratio,
                verdict,
                book.limited(ranked.shortest_life_years),
                ranked.short_cracks,
                governing.remaining.map(|own| book.limited(own.years)),
                governing.remaining.and_then(|own| own.end_year)
            ]
        };
        let rows = ranking.projects.iter().enumerate().map(project_row);
        let headers = book.headers(
            "rank project file joints failing member joint load_ratio verdict shortest_life short_cracks remaining_years end_year",
        );
        let mut sheet = book.sheet("summary")?;
        sheet.main_table(&headers, rows, 2)?;
        sheet.colour_verdicts(8)?;
        sheet.next_row += 1;
        sheet.section("ranking.not_assessed", "file", ranking.not_assessed.iter().map(|file| row![file]))?;
        sheet.finish()
    })
}
