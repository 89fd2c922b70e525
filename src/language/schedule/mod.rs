//! Schedules: each row of a table becomes the joint or the section that the language would have declared.

mod sheet;

use std::collections::HashMap;

use crate::base::diagnostic::Diagnostic;
use crate::base::note::{Note, Warning};
use crate::input::column_source::TableUse;
use crate::input::table::shelf::Shelf;
use crate::input::text::{folded, plain};
use crate::language::context::{Context, Found, Holding};
use crate::language::fields::Fields;
use crate::language::syntax::Block;
use sheet::{Row, read};

/// Adds the joints of every schedule to the tree, and returns what was read and what is doubtful.
pub fn expand(
    tree: &mut Block,
    shelf: &Shelf<'_>,
    errors: &mut Vec<Diagnostic>,
) -> (Vec<TableUse>, Vec<Warning>) {
    let context = Context::new(tree, shelf, Holding::Short);
    let rows_of = |block: &Block, member| read(&Fields::new(&context, block), member);
    let is_schedule = |block: &&Block| block.keyword == "schedule";
    // For each top-level block, the rows of the schedules that it is or holds.
    let found: Vec<Vec<Option<Vec<Row>>>> = (tree.blocks.iter())
        .map(|block| match block.keyword.as_str() {
            "schedule" => vec![rows_of(block, None)],
            "member" => block
                .blocks
                .iter()
                .filter(is_schedule)
                .map(|schedule| rows_of(schedule, Some(block)))
                .collect(),
            _ => Vec::new(),
        })
        .collect();
    let Found { errors: problems, tables, mut warnings, .. } = context.finish();
    tree.damaged |= !problems.is_empty();
    errors.extend(problems);

    let member_key = |block: &Block| plain(block.name()).into_owned();
    let declared = tree.blocks.iter().enumerate().filter(|(_, block)| block.keyword == "member");
    let mut members: HashMap<String, (usize, usize)> =
        declared.map(|(at, block)| (member_key(block), (at, 0))).collect();
    // A member that only a schedule names takes that schedule's place in the order.
    let mut groups: Vec<Vec<Block>> =
        std::mem::take(&mut tree.blocks).into_iter().map(|block| vec![block]).collect();
    for (at, schedules) in found.into_iter().enumerate() {
        groups[at][0].damaged |= schedules.iter().any(Option::is_none);
        for Row { member, block } in schedules.into_iter().flatten().flatten() {
            let Some(member) = member else {
                groups[at].push(block);
                continue;
            };
            if !members.contains_key(&member_key(&member))
                && let Some(twin) =
                    members.keys().filter(|known| folded(known) == folded(member.name())).min()
            {
                let note = Note::new("warning.member_twin").with("other", twin);
                warnings.push(Warning::new(note, &member.span, member.name(), ""));
            }
            let (group, index) = *members.entry(member_key(&member)).or_insert_with(|| {
                groups[at].push(member);
                (at, groups[at].len() - 1)
            });
            groups[group][index].blocks.push(block);
        }
    }
    tree.blocks = groups.into_iter().flatten().collect();
    (tables, warnings)
}
