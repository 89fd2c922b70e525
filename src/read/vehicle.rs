//! `vehicle`, `traffic_mix` and `crane` blocks.

use std::sync::Arc;

use super::library::Library;
use super::slips;
use crate::base::figures::declared;
use crate::base::limits;
use crate::base::quantity::{Force, Length, Quantity};
use crate::input::measure::{DISTANCE, FORCE, NUMBER, SHARE, TRACK};
use crate::language::context::Context;
use crate::language::fields::{Fields, all};
use crate::mechanics::standard_vehicles;
use crate::mechanics::vehicle::{self, Axle};
use crate::model::load::{Crane, Vehicle, VehicleShare, WeightClass};

/// Vehicles and mixes share their names; a vehicle is a mix of one.
pub type Mix = Vec<VehicleShare>;

const ONE_WEIGHT: WeightClass = WeightClass { factor: 1.0, share: 1.0 };

pub fn read_all<'a>(context: &'a Context<'a>) -> Library<Mix> {
    let alone = |vehicle| vec![VehicleShare { vehicle: Arc::new(vehicle), share: 1.0 }];
    let mut library = Library::new("vehicle");
    let standard: Vec<(&str, Mix)> = standard_vehicles::vehicles()
        .map(|(name, axles)| (name, alone(Vehicle::standard(name, axles, standard_vehicles::track_of(name)))))
        .collect();
    // The user's own come first, so that a name built in later cannot change what an old project means.
    let own: Vec<_> = context.blocks("vehicle").map(|fields| (read(&fields), fields)).collect();
    let has_heavy = own.iter().any(|(vehicle, _)| vehicle.as_ref().is_some_and(slips::is_heavy));
    for (vehicle, fields) in own {
        vehicle.iter().for_each(|vehicle| slips::in_vehicle(&fields, vehicle, has_heavy));
        library.add(fields.name(), vehicle.map(alone));
    }
    let own_mixes: Vec<Fields<'_>> = context.blocks("traffic_mix").collect();
    let is_free = |name: &str| !own_mixes.iter().any(|fields| fields.block().is_named(name));
    for fields in own_mixes.iter().filter(|fields| library.contains(fields.name())) {
        fields.error::<()>(
            "",
            format!("duplicate name `{}`: a vehicle has it too", fields.name()),
            "rename one of them",
        );
    }
    for (name, mix) in standard.iter().filter(|(name, _)| is_free(name)) {
        library.add(name, Some(mix.clone()));
    }
    for (name, shares) in standard_vehicles::mixes().filter(|(name, _)| is_free(name)) {
        let lorry = |(name, share): (&str, f64)| {
            standard.iter().find(|known| known.0 == name).map(|known| scaled(&known.1, share))
        };
        library.add(name, Some(shares.into_iter().filter_map(lorry).flatten().collect()));
    }
    let mixes: Vec<Option<Mix>> = own_mixes.iter().map(|fields| mix(fields, &library)).collect();
    own_mixes.iter().zip(mixes).for_each(|(fields, mix)| library.add(fields.name(), mix));
    library
}

fn scaled(mix: &Mix, share: f64) -> Mix {
    mix.iter().map(|part| VehicleShare { share: part.share * share, ..part.clone() }).collect()
}

fn mix(fields: &Fields<'_>, vehicles: &Library<Mix>) -> Option<Mix> {
    let shares = fields.need_list("shares", SHARE);
    fields.require("vehicles", "list them: `vehicles = [lorry, trailer]`")?;
    let parts = all(fields.names("vehicles")?.iter().map(|(name, span)| vehicles.named(fields, name, span)))?;
    let shares = shares?.values;
    if parts.len() != shares.len() {
        let cause = format!("`vehicles` has {} names but `shares` has {}", parts.len(), shares.len());
        return fields.error("shares", cause, "the two lists must be of the same length");
    }
    check_whole(fields, "shares", shares.iter().sum())?;
    Some(parts.into_iter().zip(shares).flat_map(|(part, share)| scaled(part, share)).collect())
}

pub fn check_whole(fields: &Fields<'_>, key: &str, sum: f64) -> Option<()> {
    if (sum - 1.0).abs() <= 1.001e-3 {
        return Some(());
    }
    fields.error(key, format!("`{key}` add up to {} %", declared(100.0 * sum)), "they must add up to 100 %")
}

pub fn read(fields: &Fields<'_>) -> Option<Vehicle> {
    let axles = match fields.need_one_of(&["axles", "car"], "add `axles = [60, 90] kN, spacing = [4.0] m`")? {
        "axles" => axle_row(fields, "axles")?,
        _ => train(fields)?,
    };
    let mut weights = vec![ONE_WEIGHT];
    if fields.has("gross_weights") || fields.has("weight_shares") {
        let classes =
            fields.need_pairs(["gross_weights", "weight_shares"], [FORCE.within(1e-3, 1e7), SHARE])?;
        check_whole(fields, "weight_shares", classes.iter().map(|(_, share)| share).sum())?;
        let nominal = vehicle::gross_weight(&axles).kn();
        weights = classes
            .into_iter()
            .map(|(weight, share)| WeightClass { factor: weight / nominal, share })
            .collect();
    }
    Some(Vehicle {
        name: fields.name().into(),
        axles,
        weights,
        standard: false,
        track: fields.get("track", TRACK),
    })
}

fn axle_row(fields: &Fields<'_>, key: &str) -> Option<Vec<Axle>> {
    let loads = fields.need_list(key, FORCE);
    let spacings = if fields.has("spacing") {
        fields.list_of("spacing", &[DISTANCE], false)?.quantities()
    } else {
        Vec::new()
    };
    let loads: Vec<Force> = loads?.quantities();
    if loads.len() != spacings.len() + 1 {
        let cause = format!(
            "`{key}` has {} values, so `spacing` needs {}, but has {}",
            loads.len(),
            loads.len() - 1,
            spacings.len()
        );
        let hint = "give the distance from each axle to the next";
        return if fields.may_have_lost(&["spacing"]) { None } else { fields.error("spacing", cause, hint) };
    }
    if !loads.iter().any(|load| load.is_positive()) {
        return fields.error(key, format!("`{key}` carry no load"), "give the load on each");
    }
    check_axle_count(fields, key, loads.len())?;
    Some(vehicle::axles(&loads, &spacings))
}

fn check_axle_count(fields: &Fields<'_>, key: &str, count: usize) -> Option<()> {
    if count <= limits::AXLES {
        return Some(());
    }
    fields.error(
        key,
        format!("{count} axles are more than the limit of {}", limits::AXLES),
        "shorten the train",
    )
}

fn train(fields: &Fields<'_>) -> Option<Vec<Axle>> {
    let read_car = |(index, car): (usize, &Fields<'_>)| {
        let repeat =
            car.get("repeat", NUMBER.within(1.0, limits::AXLES as f64).whole()).unwrap_or(1.0) as usize;
        let gap: Option<Length> = if index == 0 && repeat == 1 {
            car.get("gap", DISTANCE).or(Some(Length::zero()))
        } else {
            car.need("gap", DISTANCE)
        };
        Some((axle_row(car, "axles")?, gap?, repeat))
    };
    let cars = all(fields.repeated("car").iter().enumerate().map(read_car))?;
    check_axle_count(fields, "", cars.iter().map(|(axles, _, repeat)| axles.len() * repeat).sum())?;
    let mut train = Vec::new();
    for (axles, gap, repeat) in cars {
        (0..repeat).for_each(|_| vehicle::couple(&mut train, &axles, gap));
    }
    Some(train)
}

pub fn crane(fields: &Fields<'_>) -> Option<Arc<Crane>> {
    let (wheels, shares) = (axle_row(fields, "wheels"), fields.need_list("lift_shares", SHARE));
    let (wheels, lift_shares) = (wheels?, shares?.values);
    if wheels.len() != lift_shares.len() {
        let cause =
            format!("`wheels` has {} values but `lift_shares` has {}", wheels.len(), lift_shares.len());
        return fields.error("lift_shares", cause, "give the share of the lifted load that each wheel takes");
    }
    slips::in_crane(fields, &wheels);
    Some(Arc::new(Crane { name: fields.name().into(), wheels, lift_shares }))
}
