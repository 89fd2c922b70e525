//! `weibull` and `rayleigh` blocks.

use crate::input::measure::{CYCLES, NUMBER, STRENGTH};
use crate::language::fields::Fields;
use crate::mechanics::histogram::Histogram;
use crate::mechanics::spectrum::{Distribution, rayleigh_peak};

/// The form and the cycles. An `absolute` spectrum has its own size; in another, the largest range of a
/// Weibull spectrum and the modal range of a Rayleigh one are 1.
pub fn read(fields: &Fields<'_>, absolute: bool) -> Option<(Distribution, Histogram)> {
    let size = |key| if absolute { fields.need::<f64>(key, STRENGTH) } else { Some(1.0) };
    let (distribution, largest, cycles) = if fields.block().keyword == "weibull" {
        let (shape, cycles) = (
            fields.need("shape", NUMBER.within(0.3, 10.0)),
            fields.need("cycles", CYCLES.within(10.0, 1e13)),
        );
        let largest = size("max_range");
        (Distribution::Weibull { shape: shape?, cycles: cycles? }, largest?, cycles?)
    } else {
        let (dispersion, cycles) =
            (fields.need("dispersion", NUMBER.within(0.01, 1.0)), fields.need("cycles", CYCLES));
        let modal = size("modal_range");
        (Distribution::Rayleigh { dispersion: dispersion? }, modal? * rayleigh_peak(dispersion?), cycles?)
    };
    Some((distribution, distribution.histogram().scaled(largest, cycles)))
}
