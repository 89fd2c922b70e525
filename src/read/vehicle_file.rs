//! A vehicle that stands in a file of its own, or is built in.

use std::sync::Arc;

use super::{schema, vehicle};
use crate::base::diagnostic::{Error, Fault, suggest};
use crate::base::note::Warning;
use crate::input::loader::Loader;
use crate::input::table::shelf::Shelf;
use crate::language::context::{Context, Found, Holding};
use crate::language::{include, keywords};
use crate::model::load::Vehicle;

/// The one vehicle of the file, or that which is named.
pub fn read(loader: &Loader, name: Option<&str>) -> Result<(Arc<Vehicle>, Vec<Warning>), Error> {
    let (shelf, mut errors) = (Shelf::new(loader), Vec::new());
    let mut tree = include::read_tree(loader, &mut errors)?;
    keywords::check(&mut tree, &schema::FILE, &mut errors);
    let context = Context::new(&tree, &shelf, Holding::Short);
    let blocks: Vec<_> = context.blocks("vehicle").collect();
    let names: Vec<&str> = blocks.iter().map(|own| own.name()).collect();
    let chosen: Vec<_> =
        blocks.iter().filter(|own| name.is_none_or(|name| own.block().is_named(name))).collect();
    let label = loader.label(loader.project());
    let found = match chosen[..] {
        _ if !errors.is_empty() => None,
        [only] => vehicle::read(only).inspect(|own| super::slips::in_vehicle(only, own, false)),
        [] if names.is_empty() => {
            return Err(Fault::new(
                format!("{label} has no `vehicle`"),
                "write `vehicle transporter { axles = [80, 120, 120] kN, spacing = [3.5, 1.4] m }`",
            )
            .into());
        }
        _ => {
            return Err(Fault::new(
                format!("{label} does not show which vehicle is meant"),
                format!("`--vehicle` must say; {}", suggest(name.unwrap_or_default(), names)),
            )
            .into());
        }
    };
    chosen
        .iter()
        .filter(|_| found.is_some())
        .for_each(|own| keywords::check_all_used(own.block(), &mut errors));
    let Found { errors: more, warnings, .. } = context.finish();
    errors.extend(more);
    match found.filter(|_| errors.is_empty()) {
        Some(vehicle) if vehicle.weights.len() > 1 => Err(Fault::new(
            format!("vehicle `{}` has several gross weights", vehicle.name),
            "a permit is for one; give its axle loads",
        )
        .into()),
        Some(vehicle) => Ok((Arc::new(vehicle), warnings)),
        None => Err(Error::sorted(errors)),
    }
}
