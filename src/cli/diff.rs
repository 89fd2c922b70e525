//! `diff`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::arguments::Diff;
use super::projects::Found;
use super::status::Status;
use super::terminal::{self, BAD, Cell, STRONG, counted, harmless};
use super::{assess, package, projects};
use crate::assess::brief::Brief;
use crate::base::diagnostic::{Error, Fault};
use crate::base::figures;
use crate::calculation::Calculation;
use crate::compare::Changes;
use crate::compare::joints::{Change, JointChange};
use crate::input::loader::{Keep, Loader};
use crate::language::changes::{self, InputChange};
use crate::output;
use crate::package::{Package, is_package};

pub fn run(arguments: &Diff) -> Result<Status, Error> {
    match [&arguments.old, &arguments.new].map(|path| path.is_dir()) {
        [false, false] => compare(&arguments.old, &arguments.new, arguments.out.as_deref(), arguments),
        [true, true] => compare_folders(arguments),
        _ => Err(Fault::new("a folder can only be compared with a folder", "name two folders, or two files")
            .into()),
    }
}

/// Projects and packages are paired by their paths, less the extension. A project comes before its own package.
fn compare_folders(arguments: &Diff) -> Result<Status, Error> {
    let [old, new] =
        [&arguments.old, &arguments.new].map(|folder| Found::search_for(std::slice::from_ref(folder), true));
    let mut pairs: BTreeMap<PathBuf, [Option<&Path>; 2]> = BTreeMap::new();
    for (side, file) in [&old, &new]
        .into_iter()
        .enumerate()
        .flat_map(|(side, found)| found.projects.iter().map(move |file| (side, file)))
    {
        // The old folder may lie inside the new.
        if side == 0 || !file.path.starts_with(&arguments.old) || arguments.old == arguments.new {
            pairs.entry(file.stem()).or_default()[side].get_or_insert(&file.path);
        }
    }
    let mut status = old.status().max(new.status());
    for (stem, pair) in pairs {
        let say = |text: &str| if arguments.json { terminal::message(text) } else { terminal::print(text) };
        let name = format!("{STRONG}{}{STRONG:#}", harmless(&stem.display().to_string()));
        let outcome = match pair {
            [Some(old), Some(new)] => {
                say(&format!("\n{name}"));
                compare(old, new, arguments.out.as_ref().map(|out| out.join(&stem)).as_deref(), arguments)
            }
            [None, Some(new)] => load(new, arguments.scenario.as_deref()).map(|added| {
                projects::report_warnings(&added);
                say(&format!("\n{name}: added; {}", assess::conclusion(&added.assessment.headline())));
                Status::from_pass(added.passes()).max(projects::strictness(&added, &arguments.strict))
            }),
            _ => {
                say(&format!("\n{name}: removed"));
                Ok(Status::Success)
            }
        };
        status = status.max(terminal::status_of(outcome));
    }
    Ok(status)
}

fn compare(old: &Path, new: &Path, out: Option<&Path>, arguments: &Diff) -> Result<Status, Error> {
    let (old, new) = match (load(old, None), load(new, arguments.scenario.as_deref())) {
        (Ok(old), Ok(new)) => (old, new),
        (old, new) => {
            return Err(Error::sorted(
                old.err().into_iter().chain(new.err()).flat_map(|error| error.diagnostics).collect(),
            ));
        }
    };
    projects::report_warnings(&new);
    let changes = Changes::between(&old, &new);
    if let Some(folder) = out {
        output::change_documents(
            &changes,
            &new.project.document,
            &arguments.fonts.style(arguments.language),
        )?
        .write(folder)?;
        terminal::message(&format!("wrote {}", folder.join("changes.pdf").display()));
    }
    if arguments.json {
        terminal::print_plain(&output::json::with_header(&changes));
    } else {
        terminal::print(&format!(
            "{}\n{}",
            overview(&changes.by_load_ratio()),
            assess::conclusion(&new.assessment.headline())
        ));
    }
    Ok(Status::from_pass(new.passes()).max(projects::strictness(&new, &arguments.strict)))
}

fn load(path: &Path, scenario: Option<&str>) -> Result<Calculation, Error> {
    if !is_package(path) {
        return Calculation::run(&Loader::on_disk(path, Keep::Hashes), scenario);
    }
    let within = |error: Error| error.within(&path.display().to_string());
    let package = Package::open(&package::read(path)?).map_err(|fault| within(fault.into()))?;
    if let Some(problem) = package.broken_hashes().first() {
        return Err(within(
            Fault::new(
                format!("the package is not intact: {problem}"),
                "`weldlife verify` lists what is wrong",
            )
            .into(),
        ));
    }
    let calculation = package.recompute(scenario).map_err(within)?;
    if scenario.is_none() && !package.has_same_results(&calculation) {
        terminal::warn(&format!(
            "{}: the stored results differ from those recomputed here, which are used; `weldlife verify` lists how",
            path.display()
        ));
    }
    Ok(calculation)
}

fn overview(changes: &Changes) -> String {
    let mut lines = vec![format!("{STRONG}Inputs{STRONG:#}")];
    lines.extend(changes.inputs.iter().map(|change| format!("  {}", harmless(&input_line(change)))));
    if changes.inputs.is_empty() {
        lines.push("  no change".into());
    }
    let (unchanged, changed): (Vec<_>, Vec<_>) =
        changes.details.iter().partition(|joint| joint.change == Change::Unchanged);
    lines.push(String::new());
    if !changed.is_empty() {
        let headers = ["member", "joint", ">load ratio", ">life, years", "verdict", ""];
        lines.push(terminal::table(&headers, changed.into_iter().map(joint_row).collect()));
    }
    if !unchanged.is_empty() {
        lines.push(format!("{} unchanged", counted(unchanged.len(), "joint")));
    }
    lines.join("\n")
}

fn input_line(InputChange { change, subject, key, old, new, block }: &InputChange) -> String {
    let subject = format!("{block} {subject}").trim_start().to_owned();
    let or_unset = |value: &Option<String>| value.clone().unwrap_or_else(|| "(not set)".into());
    match change {
        _ if !key.is_empty() => {
            // A unit that both values have is said once.
            let (old, new) = (or_unset(old), or_unset(new));
            let is_quantity = |(number, unit): &(&str, &str)| {
                number.parse::<f64>().is_ok() && new.split_once(' ').is_some_and(|other| other.1 == *unit)
            };
            format!(
                "{subject}: {key} {} → {new}",
                old.split_once(' ').filter(is_quantity).map_or(old.as_str(), |(number, _)| number)
            )
        }
        changes::Change::Changed => format!("{subject}: contents changed"),
        changes::Change::Added => {
            format!("{subject}: added{}", new.as_ref().map_or(String::new(), |text| format!(" ({text})")))
        }
        changes::Change::Removed => format!("{subject}: removed"),
    }
}

fn joint_row(joint: &JointChange) -> Vec<Cell> {
    let both = |text: &dyn Fn(&Brief) -> String| {
        let [old, new] = [&joint.old, &joint.new].map(|side| side.as_ref().map_or("-".into(), text));
        Cell::from(format!("{old} → {new}"))
    };
    let remark = match joint.change {
        Change::NewlyFailing => Cell::from("newly failing").styled(BAD),
        Change::NewlyPassing => "newly passing".into(),
        Change::Added => "added".into(),
        Change::Removed => "removed".into(),
        Change::Changed | Change::Unchanged => "".into(),
    };
    vec![
        (&joint.member).into(),
        (&joint.joint).into(),
        both(&|side| figures::utilisation(side.load_ratio)),
        both(&|side| {
            let life = side
                .governing_life_years
                .map_or("unlimited".into(), |life| figures::significant(life.years(), 4));
            if side.has_life { life } else { "-".into() }
        }),
        both(&|side| terminal::verdict(side.verdict, side.in_doubt).text),
        remark,
    ]
}
