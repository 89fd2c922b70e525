//! `permit`.

use super::arguments::Permit as Arguments;
use super::projects::{self, Found};
use super::status::Status;
use super::terminal::{self, BAD, Cell, NOTABLE, STRONG, counted, harmless};
use crate::assess::brief::Remaining;
use crate::base::diagnostic::{Error, Fault};
use crate::base::figures::{declared, short};
use crate::base::quantity::Time;
use crate::base::wording::Language;
use crate::calculation::Calculation;
use crate::compare::permit::{Bridge, Harm, Permit, Transport};
use crate::input::loader::{Keep, Loader};
use crate::input::measure::NUMBER;
use crate::input::often;
use crate::mechanics::vehicle::gross_weight;
use crate::model::document::Document;
use crate::{output, read};

/// Of each bridge, so many joints that are harmed are named. The documents have them all.
const NAMED_JOINTS: usize = 5;

pub fn run(arguments: &Arguments) -> Result<Status, Error> {
    let mut permit =
        Permit { transport: transport(arguments)?, bridges: Vec::new(), not_assessed: Vec::new() };
    let (found, mut language) = (Found::search(&arguments.paths), None);
    for file in &found.projects {
        let loader = Loader::on_disk(&file.path, Keep::Names);
        let assessed = Calculation::run(&loader, None).and_then(|before| {
            projects::report_warnings(&before);
            language.get_or_insert(before.project.document.language);
            permit.add(file.name(), &loader, &before)
        });
        if let Err(error) = assessed {
            terminal::error(&error);
            permit.not_assessed.push(file.name());
        }
    }
    if let Some(folder) = &arguments.out {
        let document = Document { language: language.unwrap_or_default(), ..Document::default() };
        output::permit_documents(&permit, &document, &arguments.fonts.style(arguments.language))?
            .write(folder)?;
        terminal::message(&format!("wrote {}", folder.join("permit.pdf").display()));
    }
    if arguments.json {
        terminal::print_plain(&output::json::with_header(&permit))
    } else {
        terminal::print(&overview(&permit))
    }
    Ok(if permit.not_assessed.is_empty() {
        found.status().max(Status::from_pass(permit.is_harmless()))
    } else {
        Status::BadInput
    })
}

fn transport(arguments: &Arguments) -> Result<Transport, Error> {
    let (vehicle, warnings) = read::vehicle_file::read(
        &Loader::on_disk(&arguments.file, Keep::Names),
        arguments.vehicle.as_deref(),
    )?;
    terminal::warnings(&warnings, None);
    let lasting = arguments
        .lasting
        .as_ref()
        .map_or(Ok(Time::from_years(1.0 / 365.0)), |text| often::time("--for", text))?;
    if lasting.seconds() < 60.0 {
        return Err(Fault::new(
            "`--for` is under a minute",
            "give the time over which the crossings come, such as \"2 years\"",
        )
        .into());
    }
    let crossings = match &arguments.frequency {
        None => f64::from(arguments.crossings.unwrap_or(1)),
        Some(text) => {
            let unread = || {
                Fault::new(
                    format!("cannot read `--frequency {text}`"),
                    "write it as \"2 per week\", in quotes",
                )
            };
            NUMBER
                .within(1e-6, 1e9)
                .check("--frequency", often::per_year("--frequency", text).ok_or_else(unread)??)?
                * lasting.years()
        }
    };
    let impact =
        arguments.impact.map(|impact| NUMBER.within(0.0, 1.0).check("--impact", impact)).transpose()?;
    Ok(Transport { vehicle, crossings, lasting, impact, lane: arguments.lane.clone() })
}

fn overview(permit: &Permit) -> String {
    let Transport { vehicle, crossings, .. } = &permit.transport;
    let weight = gross_weight(&vehicle.axles) * vehicle.weights[0].factor;
    let (name, axles) = (harmless(&vehicle.name), counted(vehicle.axles.len(), "axle"));
    let mut lines = vec![format!(
        "{STRONG}{name}{STRONG:#}: {} kN on {axles}, with {} crossings in all. One crossing costs:",
        short(weight.kn()),
        short(*crossings)
    )];
    let headers = ["bridge", "joint", "lane", ">range, MPa", ">damage", ">lorries", ">days of life", ""];
    lines.push(terminal::table(&headers, permit.bridges.iter().map(row).collect()));
    for bridge in &permit.bridges {
        let (lane, name) = (&bridge.lanes[0], harmless(&bridge.file));
        for own in lane.consequences.iter().take(NAMED_JOINTS) {
            let harm = Language::English.wording().text(&format!(
                "harm.{}",
                serde_json::to_value(own.harm).unwrap_or_default().as_str().unwrap_or_default()
            ));
            lines.push(format!("{name}: {}: {harm}", harmless(&format!("{} / {}", own.member, own.joint))));
        }
        lines.extend(
            lane.consequences
                .len()
                .checked_sub(NAMED_JOINTS + 1)
                .map(|more| format!("{name}: and {} more", more + 1)),
        );
        for other in bridge.lanes[1..].iter().filter(|other| !other.consequences.is_empty()) {
            let (count, lane) =
                (counted(other.consequences.len(), "joint"), other.lane.as_deref().unwrap_or("-"));
            lines.push(format!("{name}: in lane {} it harms {count}", harmless(lane)));
        }
        let end_year =
            |remaining: Option<Remaining>| remaining.map(|own| own.end_year.map_or("never".into(), declared));
        if let Some((before, after)) = end_year(bridge.remaining_before)
            .zip(end_year(lane.remaining))
            .filter(|(before, after)| before != after)
        {
            lines.push(format!("{name}: the shortest life ends {before} → {after}"));
        }
    }
    lines.extend(
        permit.not_assessed.iter().map(|file| format!("{}: {BAD}not assessed{BAD:#}", harmless(file))),
    );
    lines.join("\n")
}

fn row(bridge: &Bridge) -> Vec<Cell> {
    let (lane, cost) = (&bridge.lanes[0], &bridge.lanes[0].governing);
    let count = |harm: Harm| lane.consequences.iter().filter(|own| own.harm == harm).count();
    let counts = [
        (count(Harm::Yields), ["yields", "yield"]),
        (count(Harm::NewlyFails), ["newly FAILS", "newly FAIL"]),
        (count(Harm::LosesUnlimitedLife), ["loses its unlimited life", "lose their unlimited life"]),
        (bridge.failing_before, ["already FAILS", "already FAIL"]),
        (
            bridge.joints_not_assessed,
            ["has no line and is not assessed", "have no line and are not assessed"],
        ),
    ];
    let said: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{count} {}", what[usize::from(*count > 1)]))
        .collect();
    let outcome = match said.is_empty() {
        true => Cell::from(if bridge.warnings > 0 { "all pass (!)" } else { "all pass" }),
        false => Cell::from(said.join(", ")).styled(if counts[0].0 + counts[1].0 + counts[3].0 > 0 {
            BAD
        } else {
            NOTABLE
        }),
    };
    let figures = [Some(cost.range.mpa()), Some(cost.damage), cost.ordinary_lorries, cost.days_of_life]
        .map(|value| value.map_or("-".into(), short));
    let names = [
        bridge.file.clone(),
        format!("{} / {}", cost.member, cost.joint),
        lane.lane.clone().unwrap_or_else(|| "-".into()),
    ];
    names.into_iter().chain(figures).map(Cell::from).chain([outcome]).collect()
}
