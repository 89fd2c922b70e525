//! Elastic properties of a welded I or box, alone and with a slab.

use serde::Serialize;

use crate::base::quantity::Length;

/// A rectangular plate, by its sizes across and up the section.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Plate {
    pub width: Length,
    pub height: Length,
}

/// The places in an I-section at which joints usually lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fibre {
    Top,
    WebTop,
    WebBottom,
    Bottom,
}

/// The plates of a welded I, or of a box.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Plates {
    pub top: Plate,
    /// Each of a box's two.
    pub web: Plate,
    pub bottom: Plate,
    /// Between the centres of a box's webs.
    pub web_spacing: Option<Length>,
}

impl Plates {
    /// The height of a box between the middles of its flanges.
    pub fn cell_height(&self) -> Length {
        self.web.height + (self.top.height + self.bottom.height) / 2.0
    }

    /// Bredt's J = 4A²/Σ(b/t) of a box. An open section is taken to have none.
    fn torsion_constant(&self) -> f64 {
        let Some(width) = self.web_spacing else { return 0.0 };
        let enclosed = width.mm() * self.cell_height().mm();
        let around = width / self.top.height
            + width / self.bottom.height
            + 2.0 * (self.cell_height() / self.web.width);
        4.0 * enclosed * enclosed / around
    }
}

/// A concrete slab over the top flange. The haunch's own concrete does not count.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Slab {
    pub width: Length,
    pub thickness: Length,
    pub haunch: Length,
    pub modular_ratio: f64,
    /// In mm². With it the concrete is cracked, and only these bars count, at its mid-depth.
    pub reinforcement: Option<f64>,
}

/// The steel and its slab as one section of steel, in powers of mm.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Composite {
    pub slab: Slab,
    pub area: f64,
    pub second_moment: f64,
    /// Of the neutral axis, over that of the steel.
    pub rise: Length,
    /// Q/I of the slab: the shear flow into it for a unit of shear. A cracked slab has that of an uncracked one too.
    pub flow_per_shear: f64,
}

impl Composite {
    /// `top` is the height of the steel's top over its neutral axis.
    pub fn new(slab: Slab, steel_area: f64, steel_second_moment: f64, top: Length) -> Self {
        let arm = (top + slab.haunch + slab.thickness / 2.0).mm();
        let with = |added: f64, own_second_moment: f64| {
            let area = steel_area + added;
            let rise = added * arm / area;
            let second_moment = steel_second_moment + own_second_moment + steel_area * rise * arm;
            Self {
                slab,
                area,
                second_moment,
                rise: Length::from_mm(rise),
                flow_per_shear: steel_area * rise / second_moment,
            }
        };
        let (concrete, depth) =
            (slab.width.mm() / slab.modular_ratio * slab.thickness.mm(), slab.thickness.mm());
        let uncracked = with(concrete, concrete * depth * depth / 12.0);
        let Some(cracked) = slab.reinforcement.map(|bars| with(bars, 0.0)) else { return uncracked };
        Self { flow_per_shear: cracked.flow_per_shear.max(uncracked.flow_per_shear), ..cracked }
    }
}

/// Section properties in powers of mm, as far as they are known. All but `composite` are of the steel.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Section {
    pub name: String,
    pub plates: Option<Plates>,
    pub area: Option<f64>,
    pub shear_area: Option<f64>,
    pub second_moment: Option<f64>,
    pub torsion_constant: f64,
    /// The distances of the four fibres below the neutral axis, from the top down.
    pub depths: [Option<Length>; 4],
    pub composite: Option<Composite>,
}

impl Section {
    pub fn welded(name: &str, plates: Plates) -> Self {
        let Plates { top, web, bottom, web_spacing } = plates;
        let parts =
            [top, Plate { width: web.width * if web_spacing.is_some() { 2.0 } else { 1.0 }, ..web }, bottom];
        let edges = [
            0.0,
            top.height.mm(),
            (top.height + web.height).mm(),
            (top.height + web.height + bottom.height).mm(),
        ];
        let areas = parts.map(|plate| plate.width.mm() * plate.height.mm());
        let centres = [0, 1, 2].map(|index| 0.5 * (edges[index] + edges[index + 1]));
        let area: f64 = areas.iter().sum();
        let axis = (0..3).map(|index| areas[index] * centres[index]).sum::<f64>() / area;
        let about_axis = |index: usize| {
            let (height, arm) = (parts[index].height.mm(), centres[index] - axis);
            areas[index] * (height * height / 12.0 + arm * arm)
        };
        Self {
            name: name.into(),
            plates: Some(plates),
            area: Some(area),
            shear_area: Some(areas[1]),
            second_moment: Some((0..3).map(about_axis).sum()),
            torsion_constant: plates.torsion_constant(),
            depths: edges.map(|edge| Some(Length::from_mm(edge - axis))),
            composite: None,
        }
    }

    /// The distance of a fibre from the steel's neutral axis, positive below it.
    pub fn depth(&self, fibre: Fibre) -> Option<Length> {
        self.depths[fibre as usize]
    }

    /// Under live load, with the slab if there is one.
    pub fn live_second_moment(&self) -> Option<f64> {
        self.composite.map(|whole| whole.second_moment).or(self.second_moment)
    }

    /// How far a slab raises the neutral axis.
    pub fn rise(&self) -> Length {
        self.composite.map(|whole| whole.rise).unwrap_or_default()
    }

    pub fn web_spacing(&self) -> Option<Length> {
        self.plates?.web_spacing
    }

    /// Whether the concrete of a slab counts.
    pub fn has_concrete(&self) -> bool {
        self.composite.is_some_and(|whole| whole.slab.reinforcement.is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    fn plate(width: f64, height: f64) -> Plate {
        Plate { width: Length::from_mm(width), height: Length::from_mm(height) }
    }

    fn welded(top: Plate, web: Plate, bottom: Plate, web_spacing: Option<f64>) -> Section {
        Section::welded("", Plates { top, web, bottom, web_spacing: web_spacing.map(Length::from_mm) })
    }

    #[test]
    fn a_symmetric_section_is_one_rectangle_less_another() {
        let section = welded(plate(300.0, 20.0), plate(10.0, 1000.0), plate(300.0, 20.0), None);
        assert_close(section.second_moment.unwrap(), (300.0 * 1040f64.powi(3) - 290.0 * 1e9) / 12.0, 1e-12);
        assert_close(section.depth(Fibre::Top).unwrap().mm(), -520.0, 1e-12);
    }

    #[test]
    fn a_heavier_bottom_flange_lowers_the_axis() {
        // Areas 1000, 1000 and 2000 mm² at 5, 60 and 115 mm from the top: the axis is at 73.75 mm.
        let section = welded(plate(100.0, 10.0), plate(10.0, 100.0), plate(200.0, 10.0), None);
        assert_close(section.depth(Fibre::Bottom).unwrap().mm(), 46.25, 1e-12);
        assert_close(section.depth(Fibre::WebBottom).unwrap().mm(), 36.25, 1e-12);
    }

    #[test]
    fn a_square_tube_has_the_torsion_constant_t_b_cubed() {
        let tube = welded(plate(1010.0, 10.0), plate(10.0, 990.0), plate(1010.0, 10.0), Some(1000.0));
        assert_close(tube.torsion_constant, 10.0 * 1e9, 1e-12);
        assert_close(tube.second_moment.unwrap(), (1010f64.powi(4) - 990f64.powi(4)) / 12.0, 1e-12);
    }

    #[test]
    fn a_slab_that_continues_a_rectangle_makes_a_deeper_one() {
        // 100 by 300 of steel, and 700/7 by 100 on top of it. The shear flow at 3/4 of the height is 1.125 V/h.
        let [width, thickness, haunch] = [700.0, 100.0, 0.0].map(Length::from_mm);
        let slab = Slab { width, thickness, haunch, modular_ratio: 7.0, reinforcement: None };
        let whole = Composite::new(slab, 3e4, 100.0 * 27e6 / 12.0, Length::from_mm(150.0));
        assert_close(whole.second_moment, 100.0 * 64e6 / 12.0, 1e-12);
        assert_close(whole.rise.mm(), 50.0, 1e-12);
        assert_close(whole.flow_per_shear, 1.125 / 400.0, 1e-12);
    }
}
