//! What the templates are given for the report's front part.

use std::collections::HashMap;

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::basis::{self, full_name, name_list};
use super::sheet::Chosen;
use crate::assess::Assessment;
use crate::assess::brief::{Brief, Remaining};
use crate::assess::result::JointResult;
use crate::assess::study::RuleLife;
use crate::base::note::{Note, Warning};
use crate::base::quantity::Time;
use crate::base::wording::Wording;
use crate::calculation::{Calculation, Compared};
use crate::codes::is_jssc;
use crate::input::column_source::TableUse;
use crate::model::Project;
use crate::model::joint::Joint;
use crate::output::row::Row;
use crate::output::{Setting, describe, figures};

const GOVERNING_ROWS: usize = 10;
const RULE_ROWS: usize = 40;
const LISTED_FILES: usize = 400;
const SINGLE_COLUMNS: usize = 4;

/// With more joints than this, the front part lists only each member's worst; the volumes and workbook have all.
const LISTED_JOINTS: usize = 1000;

pub fn volume_name(number: usize) -> String {
    format!("report-{number:02}.pdf")
}

fn row(joint: &Joint, result: &JointResult, sheet: Option<usize>, wording: &Wording) -> Value {
    let check = result.governing().governing();
    let by_code = result.codes.iter().map(|own| {
        let standing = own.standing;
        context! { category => &own.governing().category, has_life => standing.has_life, ..Value::from(Serde(standing)) }
    });
    context! {
        member => &result.member,
        joint => &result.joint,
        position => Serde(result.position),
        type => joint.states[check.stage].form.joint_type,
        category => &check.category,
        code => result.governing().code.name,
        by_code => by_code.collect::<Value>(),
        max_range => Serde(check.outcome.max_range),
        damage => check.outcome.damage,
        life_years => Serde(result.standing.life_years),
        to_date => Serde(result.standing.to_date),
        yields => result.yields(),
        short_by_rule => result.is_short_by_a_rule(),
        short_crack => result.has_short_crack(),
        found_crack_fails => result.cracks.iter().any(|crack| crack.fails()),
        has_accepted => !result.doubts.accepted.is_empty(),
        sheet,
        figures => Serde(Row::of_joint(joint, result, wording)),
        ..Value::from(Serde(Brief::from(result)))
    }
}

/// The rows of a volume's own list of joints.
pub fn rows(joints: &[Chosen<'_>], wording: &Wording) -> Value {
    joints.iter().map(|one| row(one.joint, one.result, Some(one.index), wording)).collect()
}

/// Each distinct warning once, with the joints that it is about and the reason for accepting it, if any.
fn grouped(warnings: &[Warning], wording: &Wording) -> Value {
    type Said<'a> = (&'a Note, Option<&'a str>);
    let mut groups: Vec<(Said<'_>, Vec<String>)> = Vec::new();
    let mut places: HashMap<Said<'_>, usize> = HashMap::new();
    for warning in warnings {
        let said = (&warning.note, warning.accepted.as_deref());
        let place = *places.entry(said).or_insert_with(|| {
            groups.push((said, Vec::new()));
            groups.len() - 1
        });
        groups[place]
            .1
            .extend(Some(full_name(&warning.member, &warning.joint)).filter(|name| !name.is_empty()));
    }
    groups.sort_by_key(|((_, accepted), _)| accepted.is_some());
    let group = |((note, accepted), names): &(Said<'_>, Vec<String>)| context! { text => wording.note(note), code => note.code(), accepted, ..name_list(names) };
    groups.iter().map(group).collect()
}

fn acceptances(project: &Project, assessment: &Assessment) -> Value {
    let listed = project.acceptances.iter().zip(&assessment.accepted).take(LISTED_FILES);
    listed.map(|(own, &count)| context! { owner => full_name(&own.member, &own.joint), count, ..Value::from(Serde(own)) }).collect()
}

fn scenarios(calculation: &Calculation, wording: &Wording) -> Value {
    let by_scenario =
        if calculation.scenarios.is_empty() { Vec::new() } else { calculation.joints_by_scenario() };
    let worst =
        |joint: &Compared<'_>| joint.briefs.iter().flatten().map(|own| own.load_ratio).fold(0.0, f64::max);
    let mut rows: Vec<_> = by_scenario.iter().map(|joint| (worst(joint), joint)).collect();
    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    let row = |(_, joint): &(f64, &Compared<'_>)| {
        context! { member => joint.member, joint => joint.joint, standings => Serde(&joint.briefs) }
    };
    let scenario = |scenario: &crate::calculation::Scenario| {
        let changes = Serde(&scenario.changes[..scenario.changes.len().min(RULE_ROWS)]);
        let warnings = grouped(&scenario.warnings, wording);
        context! { name => &scenario.name, description => &scenario.description, changes, failing => scenario.headline.failing, warnings }
    };
    context! {
        scenarios => calculation.scenarios.iter().map(scenario).collect::<Value>(),
        scenario_rows => rows.iter().take(RULE_ROWS).map(row).collect::<Value>(),
    }
}

fn studies(calculation: &Calculation) -> Value {
    let Calculation { project, assessment, .. } = calculation;
    let mut by_life: Vec<_> =
        assessment.joints.iter().map(|result| (result, result.primary().studies().rules.0)).collect();
    by_life.retain(|(_, rules)| !rules.is_empty());
    let shortest = |rules: &[RuleLife]| {
        rules.iter().filter_map(|rule| rule.life_years).map(Time::years).fold(f64::INFINITY, f64::min)
    };
    by_life.sort_by(|a, b| shortest(&a.1).total_cmp(&shortest(&b.1)));
    let rule_row = |(result, rules): &(&JointResult, Vec<RuleLife>)| {
        context! { member => &result.member, joint => &result.joint, life_years => Serde(result.primary().standing.life_years), rules => Serde(rules) }
    };
    let curve = |result: &crate::assess::study::CurveResult| context! { plot => Serde(figures::named_curve(&result.named)), ..Value::from(Serde(result)) };
    let crack = |(result, crack): (&JointResult, _)| context! { member => &result.member, joint => &result.joint, ..Value::from(Serde(crack)) };
    context! {
        rules => project.rules.iter().map(|rule| rule.name()).collect::<Value>(),
        rule_rows => by_life.iter().take(RULE_ROWS).map(rule_row).collect::<Value>(),
        curves => assessment.curves.iter().map(curve).collect::<Value>(),
        crack_ratios => Serde(&assessment.crack_ratios),
        low_cycle => Serde(&assessment.low_cycle),
        cracks => assessment.cracks_by_urgency().into_iter().take(LISTED_JOINTS).map(crack).collect::<Value>(),
    }
}

/// Many columns of one sheet in one unit stand as one, with their number. The workbook lists each.
fn gathered(tables: &[TableUse]) -> Vec<(TableUse, usize)> {
    let mut groups: Vec<Vec<&TableUse>> = Vec::new();
    let mut places = HashMap::new();
    for table in tables {
        let place = *places
            .entry((&table.file, &table.sheet, &table.unit, table.column.is_some()))
            .or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(table);
    }
    let as_rows = |group: Vec<&TableUse>| {
        if group.len() <= SINGLE_COLUMNS || group[0].column.is_none() {
            return group.into_iter().map(|table| (table.clone(), 1)).collect();
        }
        let whole = TableUse {
            rows: group.iter().map(|own| own.rows).max().unwrap_or(0),
            skipped: group.iter().map(|own| own.skipped).sum(),
            least: group.iter().filter_map(|own| own.least).reduce(f64::min),
            greatest: group.iter().filter_map(|own| own.greatest).reduce(f64::max),
            ..group[0].clone()
        };
        vec![(whole, group.len())]
    };
    groups.into_iter().flat_map(as_rows).collect()
}

/// `own` are the joints whose sheets follow in the same file.
pub fn view(
    calculation: &Calculation,
    setting: &Setting<'_>,
    own: &[Chosen<'_>],
    volumes: &[&[Chosen<'_>]],
) -> Value {
    let (Calculation { project, assessment, inputs, .. }, wording) = (calculation, &*setting.wording);
    let joints = &assessment.joints;
    let models: Vec<&Joint> = project.joints().map(|(_, joint)| joint).collect();
    let joint_row = |index: usize| {
        row(
            models[index],
            &joints[index],
            own.binary_search_by_key(&index, |one| one.index).ok().map(|_| index),
            wording,
        )
    };
    let by_severity = |indexes: std::ops::Range<usize>| {
        let mut order: Vec<usize> = indexes.collect();
        order.sort_by(|&a, &b| joints[a].severity(&joints[b]));
        order
    };
    let is_abridged = joints.len() > LISTED_JOINTS;
    let mut first = 0;
    let members = project.members.iter().filter(|member| !member.joints.is_empty()).map(|member| {
        let range = first..first + member.joints.len();
        first = range.end;
        let (results, order) = (&joints[range.clone()], by_severity(range.clone()));
        let listed: Vec<usize> = if is_abridged {
            order.iter().copied().take(LISTED_JOINTS / 2 / project.members.len()).collect()
        } else {
            range.collect()
        };
        context! {
            name => &member.name,
            description => &member.description,
            count => results.len(),
            remaining => Serde(Remaining::least(results)),
            failing => results.iter().filter(|result| !result.passes()).count(),
            in_doubt => results.iter().all(JointResult::passes) && results.iter().any(JointResult::is_in_doubt),
            governing => joint_row(order[0]),
            plot => Serde(figures::along_member(results).filter(|_| !listed.is_empty())),
            rows => listed.into_iter().map(joint_row).collect::<Value>(),
        }
    });
    let volume = |(index, sheets): (usize, &&[Chosen<'_>])| {
        let name = |one: &Chosen<'_>| full_name(&one.result.member, &one.result.joint);
        context! { number => index + 2, file => volume_name(index + 2), first => sheets.first().map(name), last => sheets.last().map(name), count => sheets.len() }
    };
    let conditions = describe::conditions(calculation, wording)
        .into_iter()
        .map(|(key, value)| context! { key, value => wording.note(&value) });
    let file = |file: &crate::input::loader::InputFile| context! { path => file.path.as_str(), size => file.size, sha256 => &file.sha256 };
    let tables = gathered(&project.tables);
    let front = context! {
        scenario => calculation.scenario.as_deref(),
        design_life => Serde(project.design_life),
        has_years => project.start_year.is_some(),
        count => joints.len(),
        failing => assessment.failing(),
        short_by_rule => joints.iter().filter(|result| result.passes() && result.is_short_by_a_rule()).count(),
        short_cracks => assessment.short_cracks(),
        governing => by_severity(0..joints.len()).into_iter().take(GOVERNING_ROWS).map(joint_row).collect::<Value>(),
        warnings => grouped(&assessment.warnings, wording),
        conditions => conditions.collect::<Value>(),
        in_doubt => assessment.in_doubt(),
        acceptances => acceptances(project, assessment),
        safety => assessment.codes().iter().position(|code| is_jssc(code)).map(|code| basis::conditions(assessment, code, wording)),
        safety_reasons => Serde(&project.safety_reasons),
        assumptions => assessment.assumptions.iter().map(|note| note.key).collect::<Value>(),
        files => inputs.iter().take(LISTED_FILES).map(file).collect::<Value>(),
        file_count => inputs.len(),
        tables => Serde(tables.iter().take(LISTED_FILES).map(|(table, _)| table).collect::<Vec<_>>()),
        table_columns => tables.iter().take(LISTED_FILES).map(|(_, columns)| *columns).collect::<Value>(),
        table_lines => tables.iter().take(LISTED_FILES).map(|(table, _)| wording.list(&describe::lines(table.lines))).collect::<Value>(),
        table_count => tables.len(),
        members => members.take(LISTED_JOINTS).collect::<Value>(),
        is_abridged,
        volumes => volumes.iter().enumerate().map(volume).collect::<Value>(),
    };
    minijinja::value::merge_maps([
        front,
        context! { chapters => super::chapters::view(calculation, wording, LISTED_JOINTS) },
        basis::loads(project, wording),
        super::structure::view(calculation),
        scenarios(calculation, wording),
        studies(calculation),
    ])
}
