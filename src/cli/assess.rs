//! `check` and `build`.

use rayon::prelude::*;

use super::arguments::{Build, Check};
use super::projects::{Found, ProjectFile};
use super::status::Status;
use super::terminal::{self, Cell, NOTABLE, STRONG, counted, harmless};
use crate::assess::brief::Headline;
use crate::assess::result::JointResult;
use crate::base::diagnostic::Error;
use crate::base::figures;
use crate::base::quantity::Time;
use crate::base::wording::Language;
use crate::calculation::Calculation;
use crate::compare::ranking::Ranking;
use crate::fatigue::crack::growth::End;
use crate::input::loader::Keep;
use crate::model::Project;
use crate::model::document::Document;
use crate::output;

/// In a joint's row.
const LISTED_CRACKS: usize = 12;

pub fn check(arguments: &Check) -> Status {
    let found = Found::search(&arguments.projects.paths);
    let mut gap = "";
    found.for_each(Keep::Names, &arguments.projects, |file, calculation| {
        match calculation {
            Ok(calculation) if arguments.json => {
                output::json::results_in_parts(calculation, terminal::print_part);
                terminal::print_plain("");
            }
            Ok(calculation) => terminal::print(&format!(
                "{}{}",
                std::mem::replace(&mut gap, "\n"),
                overview(file, calculation)
            )),
            Err(_) => {}
        }
        Ok(())
    })
}

pub fn overview(file: &ProjectFile, calculation: &Calculation) -> String {
    let Calculation { project, assessment, .. } = calculation;
    let chosen = calculation.scenario.as_ref().map_or(String::new(), |name| format!(", scenario {name}"));
    let mut lines = vec![format!(
        "{STRONG}{}{STRONG:#} ({})",
        harmless(&project.name),
        harmless(&format!("{}{chosen}", file.path.display()))
    )];
    if !assessment.joints.is_empty() {
        let codes = assessment.codes();
        let by_code = codes
            .iter()
            .filter(|_| codes.len() > 1)
            .map(|code| format!(">{}", Language::English.wording().text(&format!("{}.name", code.name))));
        let by_code: Vec<String> = by_code.collect();
        let mut headers = vec!["member", "joint", "category"];
        headers.extend(by_code.iter().map(String::as_str).chain([">load ratio", ">life, years"]));
        headers.extend(
            project.start_year.iter().flat_map(|_| [">remaining", ">ends in"]).chain(["verdict", ""]),
        );
        lines.push(terminal::table(
            &headers,
            assessment.joints.par_iter().map(|result| joint_row(project, result)).collect(),
        ));
    }
    for curve in assessment.curves.iter().filter(|curve| curve.named.fit.is_some()) {
        let supported = curve
            .supported_category
            .map_or("no category".into(), |category| format!("category {}", category.name()));
        lines.push(harmless(&format!(
            "curve {}: {} MPa at 2e6 cycles (97.7 %), supports {supported}",
            curve.named.name,
            figures::short(curve.strength.mpa())
        )));
    }
    for (case, criterion) in assessment
        .low_cycle
        .iter()
        .flat_map(|case| case.criteria.iter().map(move |criterion| (case, criterion)))
    {
        let usage =
            criterion.usage.map(|usage| format!("{} of the critical damage", figures::utilisation(usage)));
        let life = criterion.life_seconds.map(|seconds| format!("mean life {} s", figures::short(seconds)));
        let found = usage.into_iter().chain(life).collect::<Vec<_>>().join(", ");
        lines.push(harmless(&format!(
            "low cycle {} / {}, {}: {found}",
            case.member,
            case.name,
            criterion.name.replace('_', " ")
        )));
    }
    lines.push(conclusion(&assessment.headline()));
    lines.extend(calculation.scenarios.iter().map(|scenario| {
        format!("scenario {}: {}", harmless(&scenario.name), conclusion(&scenario.headline))
    }));
    lines.join("\n")
}

fn joint_row(project: &Project, result: &JointResult) -> Vec<Cell> {
    let standing = result.standing;
    let mut row: Vec<Cell> =
        [&result.member, &result.joint, &result.governing().governing().category].map(Cell::from).into();
    row.extend(result.codes.iter().filter(|_| result.codes.len() > 1).map(|own| {
        let ratio = Cell::from(figures::utilisation(own.standing.load_ratio));
        if own.standing.passes() { ratio } else { ratio.styled(terminal::BAD) }
    }));
    row.push(figures::utilisation(standing.load_ratio).into());
    row.push(if standing.has_life {
        terminal::life(standing.life_years, project.design_life).into()
    } else {
        "-".into()
    });
    let end_year =
        |year: Option<f64>| year.filter(|_| standing.has_life).map_or("-".into(), figures::declared);
    let remaining = |years: Option<Time>| {
        if standing.has_life {
            years.map_or("unlimited".into(), |years| figures::short(years.years()))
        } else {
            "-".to_owned()
        }
    };
    row.extend(
        standing
            .to_date
            .iter()
            .flat_map(|own| [remaining(own.remaining_years), end_year(own.end_year)])
            .map(Cell::from),
    );
    let remarks = Cell::from(remarks(result).join("; "));
    row.push(terminal::verdict(standing.verdict, result.is_in_doubt()));
    row.push(if result.has_short_crack() || result.is_in_doubt() {
        remarks.styled(NOTABLE)
    } else {
        remarks
    });
    row
}

fn remarks(result: &JointResult) -> Vec<String> {
    let mut remarks = Vec::new();
    if result.yields() {
        remarks.push("yield exceeded".to_owned());
    }
    if result.passes() && result.is_short_by_a_rule() {
        remarks.push("short by another rule".to_owned());
    }
    let mut cracks: Vec<_> = result.cracks.iter().collect();
    let others = cracks.len().saturating_sub(LISTED_CRACKS);
    if others > 0 {
        cracks.sort_by(|a, b| a.urgency(b));
    }
    remarks.extend(cracks.into_iter().take(LISTED_CRACKS).map(|crack| match crack.life_years {
        _ if crack.end == End::Unknown => format!("crack {}: no life can be given", crack.name),
        Some(life) => format!(
            "crack {}: {} years{}",
            crack.name,
            figures::short(life.years()),
            if crack.short { ", SHORT" } else { "" }
        ),
        None => format!("crack {}: unlimited", crack.name),
    }));
    remarks.extend((others > 0).then(|| format!("{} with no shorter life", counted(others, "more crack"))));
    remarks.extend(output::describe::doubts(result).map(|note| Language::English.wording().note(&note)));
    remarks
}

pub fn conclusion(headline: &Headline) -> String {
    let Some(governing) = &headline.governing else {
        return "no joints to check".into();
    };
    let (count, failing) = (headline.joints, headline.failing);
    let verdict = match failing {
        0 => format!("{count} of {} pass", counted(count, "joint")),
        _ => format!("{}{failing} of {} FAIL{:#}", terminal::BAD, counted(count, "joint"), terminal::BAD),
    };
    let short = headline.short_cracks;
    let cracks = if short > 0 {
        format!("; {NOTABLE}{} with a short life{NOTABLE:#}", counted(short, "crack"))
    } else {
        String::new()
    };
    let doubts = match headline.in_doubt {
        0 => String::new(),
        count => format!(
            "; {NOTABLE}{count} of the passes {} on a warning{NOTABLE:#}",
            if count == 1 { "rests" } else { "rest" }
        ),
    };
    let name = harmless(&format!("{} / {}", governing.member, governing.joint));
    let least = headline.least_remaining.and_then(|own| own.years.zip(own.end_year));
    let remaining = least.map_or(String::new(), |(years, end)| {
        format!("; the least remaining life is {} years, to {end}", figures::short(years.years()))
    });
    format!(
        "{verdict}; {name} governs at a load ratio of {}{remaining}{cracks}{doubts}",
        figures::utilisation(governing.brief.load_ratio)
    )
}

pub fn build(arguments: &Build) -> Result<Status, Error> {
    let found = Found::search(&arguments.projects.paths);
    let style = arguments.fonts.style(arguments.language);
    found.check_distinct(&arguments.out)?;

    let (mut ranking, mut house_style) = (Ranking::default(), None);
    let status = found.for_each(Keep::Hashes, &arguments.projects, |file, calculation| {
        let name = file.name();
        let Ok(calculation) = calculation else {
            ranking.not_assessed.push(name);
            return Ok(());
        };
        ranking.add(name, calculation);
        let Document { language, fonts, .. } = &calculation.project.document;
        house_style
            .get_or_insert_with(|| Document { language: *language, ..Document::default() })
            .fonts
            .extend(fonts.iter().cloned());
        let folder = arguments.out.join(file.stem());
        let documents = output::documents(calculation, &style)?;
        terminal::absent_fonts(&documents.absent_fonts);
        documents.write(&folder)?;
        terminal::print(&format!(
            "{}: {}",
            harmless(&folder.display().to_string()),
            conclusion(&calculation.assessment.headline())
        ));
        Ok(())
    });
    if let Some(document) =
        house_style.filter(|_| found.projects.iter().filter(|file| file.in_folder).count() > 1)
    {
        output::ranking_documents(&ranking, &document, &style)?.write(&arguments.out)?;
        terminal::print(&format!(
            "{}: {} ranked",
            arguments.out.join("ranking.pdf").display(),
            counted(ranking.projects.len(), "project")
        ));
    }
    Ok(status)
}
