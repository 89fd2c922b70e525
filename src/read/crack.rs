//! `crack` blocks.

use super::slips;
use crate::base::figures::short;
use crate::base::limits;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::Length;
use crate::fatigue::crack::factors::Gradient;
use crate::fatigue::crack::flaws::{Flaw, idealise};
use crate::fatigue::crack::law::{Constants, Law};
use crate::fatigue::crack::shapes::{Crack, Plate, SHAPES, Size};
use crate::input::measure::{ANGLE, GROWTH_RATE, INTENSITY, NUMBER, RANGE, SIZE, THICKNESS, TIME};
use crate::language::fields::{Fields, all};
use crate::model::crack::{CrackCase, GrowthCurve};

const LAWS: [(&str, Law); 3] =
    [("threshold", Law::Threshold), ("cutoff", Law::Cutoff), ("paris", Law::Paris)];
const CURVES: [(&str, GrowthCurve); 4] = [
    ("conservative", GrowthCurve::Conservative),
    ("mean", GrowthCurve::Mean),
    ("yamada", GrowthCurve::Yamada),
    ("mori", GrowthCurve::Mori),
];

/// One crack, or as many as the block's flaws come to.
pub fn read(
    fields: &Fields<'_>,
    owner: &Fields<'_>,
    joint_thickness: Option<Length>,
) -> Option<Vec<CrackCase>> {
    let law = fields.choice("law", &LAWS).unwrap_or(Law::Threshold);
    let fixed_aspect = fields.choice("aspect", &[("free", false), ("fixed", true)]).unwrap_or(false);
    let (curve, own_constants) = match fields.one_of(&["curve", "coefficient"]) {
        Some("coefficient") => (GrowthCurve::Own, Some(own_constants(fields, law)?)),
        _ => (fields.choice("curve", &CURVES).unwrap_or_default(), None),
    };
    let form = fields.need_one_of(
        &["shape", "flaw"],
        "add `shape = surface` and its `size`, or the measured `flaw` blocks",
    )?;
    let shape = fields.choice("shape", &SHAPES.map(|shape| (shape.name(), shape)));
    let is_through = shape.is_some_and(|shape| !shape.is_elliptical());
    let plate = plate(fields, owner, joint_thickness, is_through, form == "flaw");
    let (final_size, detectable_size) = (fields.get("final_size", SIZE), fields.get("detectable_size", SIZE));
    let (toughness, peak_stress) =
        (fields.get("toughness", INTENSITY.within(1.0, 1e3)), fields.get("peak_stress", RANGE));
    let (stress_ratio, required_life) = (
        if curve == GrowthCurve::Yamada { fields.stress_ratio() } else { None },
        fields.get("required_life", TIME),
    );

    let is_found = match fields.flag("found") {
        Some(false) if form == "flaw" => {
            return fields.error(
                "found",
                "a `flaw` is a measured one, and so is found",
                "give a postulated crack by its `shape` and `size`",
            );
        }
        declared => declared.unwrap_or(form == "flaw"),
    };
    let (plate, flaws) = (plate?, fields.repeated("flaw"));
    let cracks = if form == "flaw" {
        from_flaws(fields, &flaws, &plate)?
    } else {
        vec![Crack { shape: shape?, size: size(fields, shape?.name(), is_through, &plate)? }]
    };
    let case = |(index, &initial): (usize, &Crack)| {
        if !initial.shape.is_elliptical() && matches!(plate.gradient, Gradient::Table(_)) {
            fields.warn(
                fields.span("gradient_depths"),
                Note::new("warning.gradient_not_through").with("crack", fields.name()),
            );
        }
        check_sizes(fields, initial, &plate, final_size, detectable_size)?;
        Some(CrackCase {
            name: if cracks.len() == 1 {
                fields.name().into()
            } else {
                format!("{} {}", fields.name(), index + 1)
            },
            span: fields.block().span.clone(),
            plate: plate.clone(),
            initial,
            flaws: flaws.len(),
            is_found,
            fixed_aspect,
            law,
            curve,
            own_constants,
            stress_ratio,
            final_size,
            toughness,
            peak_stress,
            detectable_size,
            required_life,
        })
    };
    all(cracks.iter().enumerate().map(case))
}

fn own_constants(fields: &Fields<'_>, law: Law) -> Option<Constants> {
    let (coefficient, exponent) =
        (fields.need("coefficient", GROWTH_RATE), fields.need("exponent", NUMBER.within(1.0, 10.0)));
    let threshold = if law == Law::Paris {
        fields.get("threshold", INTENSITY).or(Some(0.0))
    } else {
        fields.need("threshold", INTENSITY)
    };
    let constants = Constants { coefficient: coefficient?, exponent: exponent?, threshold: threshold? };
    slips::in_growth_constants(fields, constants);
    Some(constants)
}

fn plate(
    fields: &Fields<'_>,
    owner: &Fields<'_>,
    joint_thickness: Option<Length>,
    is_through: bool,
    has_flaws: bool,
) -> Option<Plate> {
    let width = if is_through || has_flaws {
        fields.need("width", SIZE)
    } else {
        fields.get("width", SIZE).or(Some(Length::from_mm(f64::INFINITY)))
    };
    let (mut gradient, mut constant_factor) = (Gradient::Uniform, None);
    match fields.one_of(&["weld_length", "gradient_depths", "factor"]) {
        Some("weld_length") => gradient = Gradient::WeldToe(fields.get("weld_length", SIZE)?),
        Some("factor") => constant_factor = Some(fields.get("factor", NUMBER.within(0.05, 50.0))?),
        Some(_) => {
            let points = fields.need_pairs(
                ["gradient_depths", "gradient_factors"],
                [SIZE.within(0.0, 1e5), NUMBER.within(0.0, 100.0)],
            )?;
            if !points.is_sorted_by(|a, b| a.0 < b.0) {
                return fields.error(
                    "gradient_depths",
                    "`gradient_depths` are out of order",
                    "they must rise from the surface inwards",
                );
            }
            gradient = Gradient::Table(
                points.into_iter().map(|(depth, factor)| (Length::from_mm(depth), factor)).collect(),
            );
        }
        None => {}
    }
    let thickness = match fields.get("thickness", THICKNESS).or(joint_thickness) {
        Some(thickness) => thickness,
        // The thickness then cancels out of every formula.
        None if is_through && !matches!(gradient, Gradient::WeldToe(_)) => Length::from_mm(1.0),
        None => return owner.require("thickness", "its crack needs it: add `thickness = … mm`").and(None),
    };
    Some(Plate {
        thickness,
        width: width?,
        gradient,
        constant_factor,
        is_restrained: fields.flag("restrained").unwrap_or(false),
    })
}

fn size(fields: &Fields<'_>, shape: &str, is_through: bool, plate: &Plate) -> Option<Size> {
    let length = |key| fields.get(key, SIZE.within(0.0, 1e5)).map(Length::mm);
    let a = fields.need::<Length>("size", SIZE);
    let b = if is_through { Length::default() } else { fields.need("half_length", SIZE)? };
    let is_free = !matches!(shape, "edge" | "corner") && plate.width.mm().is_finite();
    let across = if is_free { length("eccentricity") } else { None };
    let outward = if shape == "embedded" {
        length("depth").map(|depth| 0.5 * plate.thickness.mm() - depth)
    } else {
        None
    };
    Some(Size { a: a?.mm(), b: b.mm(), across: across.unwrap_or(0.0), outward: outward.unwrap_or(0.0) })
}

fn from_flaws(fields: &Fields<'_>, blocks: &[Fields<'_>], plate: &Plate) -> Option<Vec<Crack>> {
    if blocks.len() > limits::LEVELS {
        return fields.error(
            "",
            format!("there are more flaws than the limit of {}", limits::LEVELS),
            "give the largest ones",
        );
    }
    let read = |block: &Fields<'_>| {
        let [position, length, height] = ["position", "length", "height"].map(|key| block.need(key, SIZE));
        let cover = block.get("cover", SIZE.within(0.0, 1e3)).unwrap_or_default();
        let [skew, tilt] = ["skew", "tilt"].map(|key| block.get(key, ANGLE.within(0.0, 85.0)).unwrap_or(0.0));
        let flaw = Flaw::projected(position?, length?, cover, height?, skew, tilt);
        if flaw.lies_in(plate) {
            Some(flaw)
        } else {
            block.error(
                "",
                "the flaw reaches outside the plate",
                "`position` is that of its middle, from the plate's edge",
            )
        }
    };
    Some(idealise(&all(blocks.iter().map(read))?, plate))
}

fn check_sizes(
    fields: &Fields<'_>,
    crack: Crack,
    plate: &Plate,
    last: Option<Length>,
    detectable: Option<Length>,
) -> Option<()> {
    let (a, room, width) = (crack.size.a, crack.room(plate), plate.width.mm());
    let too_large = |key, size: f64| {
        let how = if crack.shape.is_elliptical() { "deeper" } else { "longer" };
        let cause = format!(
            "the crack is {how} than its plate allows: a = {} mm, where there is room for {} mm",
            short(size),
            short(room.max(0.0))
        );
        fields.error(
            key,
            cause,
            "check its size and the plate's; a crack through the thickness has `shape = through` or `edge`",
        )
    };
    if !exceeds(room, a) {
        return too_large("size", a);
    }
    if let Some(size) = detectable.filter(|size| !exceeds(room, size.mm())) {
        return too_large("detectable_size", size.mm());
    }
    if crack.shape.is_elliptical()
        && exceeds(crack.shape.extent(crack.size) + 2.0 * crack.size.across.abs(), width)
    {
        return fields.error(
            "half_length",
            "the crack is longer than its plate is wide",
            "check `half_length`, `eccentricity` and `width`",
        );
    }
    let Some(last) = last.map(Length::mm) else { return Some(()) };
    if !exceeds(last, a) {
        let cause =
            format!("the final size of {} mm is not above the initial size of {} mm", short(last), short(a));
        return fields.error("final_size", cause, "`final_size` is the a at which the analysis ends");
    }
    if exceeds(last, plate.thickness.mm()) && !width.is_finite() {
        let hint = "reduce `final_size`, or add `width` so that it can go on through the thickness";
        return fields.error("final_size", "the final size is deeper than the plate", hint);
    }
    let runs_from_edge = matches!(crack.shape.name(), "edge" | "corner") || crack.size.across != 0.0;
    let widest = if runs_from_edge { width } else { 0.5 * width };
    if exceeds(last, widest) && (!crack.shape.is_elliptical() || exceeds(last, plate.thickness.mm())) {
        return fields.error(
            "final_size",
            format!("the final size is beyond the plate, which has room for {} mm", short(widest)),
            "reduce it; a through crack is 2a long",
        );
    }
    Some(())
}
