//! An `influence` block that gives a surface, and the lanes across it.

use std::sync::Arc;

use super::declarations::Declarations;
use super::lane;
use crate::base::figures::declared;
use crate::base::quantity::Length;
use crate::input::measure::{FORCE_PER_LOAD, MOMENT_PER_LOAD, Measure, POSITION, STRESS_PER_LOAD};
use crate::language::fields::Fields;
use crate::mechanics::surface::{Ordinate, Surface, Unfit};
use crate::model::stress::LaneLine;
use crate::model::structure::Roadway;

pub const ORDINATES: [Measure; 3] = [STRESS_PER_LOAD, MOMENT_PER_LOAD, FORCE_PER_LOAD];

/// The surface, and which of [`ORDINATES`] it is of.
pub fn read(fields: &Fields<'_>, form: &str) -> Option<(Arc<Surface>, usize)> {
    let (along, across) = (fields.need_list("positions", POSITION), fields.need_list("offsets", POSITION));
    let (ordinates, along, across) = (fields.need_list_of(form, &ORDINATES, false)?, along?, across?);
    let points: Vec<Ordinate> = if form == "grid" {
        let [rows, columns] = [along.values.len(), across.values.len()];
        if ordinates.values.len() != rows * columns || ![0, rows, columns].contains(&ordinates.width) {
            let cause = format!(
                "`grid` has {} values, for {rows} `positions` and {columns} `offsets`",
                ordinates.values.len()
            );
            return fields.error(
                "grid",
                cause,
                "give an ordinate at every offset of every position, without the headers",
            );
        }
        if rows == columns {
            fields.require(
                "rows",
                "the grid is square, so say what each of its rows is: `rows = positions` or `rows = offsets`",
            )?;
        }
        let is_turned = ordinates.width == rows && rows != columns;
        let said = fields.choice("rows", &[("positions", false), ("offsets", true)]);
        if said.is_some_and(|said| ordinates.width != 0 && rows != columns && said != is_turned) {
            return fields.error(
                "rows",
                "`rows` does not fit the shape of the grid",
                "remove it, or check the `range`",
            );
        }
        let point = |(index, &value): (usize, &f64)| {
            let [x, y] = if said.unwrap_or(is_turned) {
                [index % rows, index / rows]
            } else {
                [index / columns, index % columns]
            };
            [along.values[x], across.values[y], value]
        };
        ordinates.values.iter().enumerate().map(point).collect()
    } else {
        fields.check_paired(["positions", "offsets"], &along, &across)?;
        fields.check_paired(["positions", "ordinates"], &along, &ordinates)?;
        along
            .values
            .iter()
            .zip(&across.values)
            .zip(&ordinates.values)
            .map(|((&x, &y), &value)| [x, y, value])
            .collect()
    };
    match Surface::new(points) {
        Ok(surface) => Some((Arc::new(surface), ordinates.measure)),
        Err(Unfit::Flat) => fields.error(
            "offsets",
            "the points of the surface lie on one line",
            "for an influence line, leave `offsets` out",
        ),
        Err(Unfit::Twice([x, y])) => {
            let cause = format!(
                "the surface has two ordinates at {} m, offset {} m",
                declared(x.metres()),
                declared(y.metres())
            );
            fields.error(form, cause, "give each point once; for a jump, move one of them by 1 mm")
        }
    }
}

/// The line of a `lane` block, with the keys around it.
pub fn in_lane(
    fields: &Fields<'_>,
    surface: Arc<Surface>,
    declarations: &Declarations<'_>,
) -> Option<LaneLine> {
    let lane = lane::read(fields)?;
    let ends_at_sides = fields.choice("outside", &[("error", false), ("zero", true)]).unwrap_or(false);
    let units = declarations
        .load_units
        .iter()
        .map(|(_, unit)| unit)
        .filter(|unit| unit.lanes().any(|own| own == Some(&lane.name)));
    let tracks: Vec<Option<Length>> =
        units.flat_map(|unit| unit.vehicles().map(|vehicle| vehicle.track)).chain([None]).collect();
    let mut wheels = tracks
        .iter()
        .flat_map(|&track| lane.wander.iter().map(move |own| (track, own.0)))
        .flat_map(|(track, wander)| lane.wheels(track, wander));
    if let Some(wheel) = wheels.find(|&wheel| !ends_at_sides && !surface.covers(wheel)) {
        let [wheel, low, high] =
            [wheel, surface.sides[0], surface.sides[1]].map(|offset| declared(offset.metres()));
        let cause = format!(
            "a wheel of lane `{}` runs at {wheel} m, off the surface, which reaches from {low} to {high} m",
            lane.name
        );
        return fields.error(
            "offset",
            cause,
            "check the offsets; add `outside = zero` if a load out there does nothing to the joint",
        );
    }
    Some(LaneLine::in_lane(Roadway::Surface { surface, ends_at_sides }, &lane))
}
