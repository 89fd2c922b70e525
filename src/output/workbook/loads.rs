//! The load units, and what each does to each joint.

use super::book::{Book, Cell, Written, row};
use crate::calculation::Calculation;
use crate::model::load::{Kind, LoadUnit, Vehicle};
use crate::output::describe;

pub fn add(book: &Book<'_>, calculation: &Calculation) -> Written {
    let Calculation { project, assessment, .. } = calculation;
    let units = project.load_units.iter().map(|unit| unit_row(book, unit));
    let periods = project.periods.iter().filter(|period| !period.name.is_empty()).flat_map(|period| {
        let units = project.load_units.iter().enumerate();
        units.map(move |(index, unit)| {
            row![
                &period.name,
                period.from,
                100.0 * period.growth,
                &unit.name,
                period.frequencies[index],
                period.load_factors[index]
            ]
        })
    });
    let axle_rows = |vehicle: &Vehicle| -> Vec<Vec<Cell>> {
        vehicle
            .axles
            .iter()
            .enumerate()
            .map(|(index, axle)| row![&vehicle.name, index + 1, axle.load, axle.behind.metres()])
            .collect()
    };
    let weight_rows = |vehicle: &Vehicle| -> Vec<Vec<Cell>> {
        vehicle
            .weights
            .iter()
            .filter(|_| vehicle.weights.len() > 1)
            .map(|class| row![&vehicle.name, class.factor, 100.0 * class.share])
            .collect()
    };
    let routes = || project.load_units.iter().filter_map(|unit| Some((unit, unit.route.as_ref()?)));
    let wheels = project.cranes().into_iter().flat_map(|crane| {
        let wheels = crane.wheels.iter().zip(&crane.lift_shares).enumerate();
        wheels.map(|(index, (wheel, share))| {
            row![&crane.name, index + 1, wheel.load, wheel.behind.metres(), 100.0 * share]
        })
    });
    let stops = routes().flat_map(|(unit, route)| {
        route
            .stops
            .iter()
            .enumerate()
            .map(|(index, stop)| row![&unit.name, index + 1, stop.at.metres(), stop.lifted])
    });

    let mut sheet = book.sheet_of_rows("load_units", project.load_units.len() * project.periods.len())?;
    let columns = "load_unit kind frequency impact unit_factor made_of direction lane description";
    sheet.section("basis.load_units", columns, units)?;
    sheet.section("basis.periods", "period from growth load_unit frequency unit_factor", periods)?;
    sheet.section(
        "basis.vehicles",
        "vehicle axle axle_load behind",
        project.vehicles().into_iter().flat_map(axle_rows),
    )?;
    sheet.section(
        "basis.weights",
        "vehicle weight_factor share",
        project.vehicles().into_iter().flat_map(weight_rows),
    )?;
    sheet.section("basis.cranes", "crane axle axle_load behind lift_share", wheels)?;
    sheet.section("basis.routes", "load_unit stop position lifted", stops)?;
    sheet.finish()?;

    let shares = assessment.checks().flat_map(|(result, of_code, own)| {
        own.check.load_units.iter().map(move |load| {
            let kind = describe::check_title(&own.check, book.wording);
            row![
                &result.member,
                &result.joint,
                kind,
                &load.name,
                load.live_factor,
                load.max_range,
                load.cycles,
                load.damage,
                100.0 * load.damage_share,
                book.say(&format!("{}.name", of_code.code.name)),
            ]
        })
    });
    let count = assessment.checks().map(|(.., own)| own.check.load_units.len()).sum();
    let headers = book
        .headers("member joint check load_unit live_factor max_range cycles_each damage damage_share code");
    let mut sheet = book.sheet_of_rows("shares", count)?;
    sheet.main_table(&headers, shares, 2)?;
    sheet.keep_off_paper()?;
    sheet.finish()
}

fn unit_row(book: &Book<'_>, unit: &LoadUnit) -> Vec<Cell> {
    let made_of =
        describe::load_unit(unit).iter().map(|note| book.wording.note(note)).collect::<Vec<_>>().join("; ");
    row![
        &unit.name,
        book.name_of("kind", unit.kind),
        (unit.kind != Kind::Maximum).then_some(unit.frequency),
        unit.impact,
        unit.load_factor,
        made_of,
        unit.traffic.as_ref().map(|traffic| book.name_of("direction", traffic.direction)),
        unit.lane.as_ref(),
        &unit.description,
    ]
}
