//! Elastic properties of a welded I-section.

use crate::base::quantity::Length;

/// A rectangular plate, by its sizes across and up the section.
#[derive(Debug, Clone, Copy)]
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

/// Section properties in powers of mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ISection {
    pub area: f64,
    pub web_area: f64,
    pub second_moment: f64,
    /// The distances of the four fibres below the neutral axis, from the top down.
    depths: [Length; 4],
}

impl ISection {
    pub fn new(top: Plate, web: Plate, bottom: Plate) -> Self {
        let plates = [top, web, bottom];
        let edges = [
            0.0,
            top.height.mm(),
            (top.height + web.height).mm(),
            (top.height + web.height + bottom.height).mm(),
        ];
        let areas = plates.map(|plate| plate.width.mm() * plate.height.mm());
        let centres = [0, 1, 2].map(|index| 0.5 * (edges[index] + edges[index + 1]));
        let area: f64 = areas.iter().sum();
        let axis = (0..3).map(|index| areas[index] * centres[index]).sum::<f64>() / area;
        let about_axis = |index: usize| {
            let (height, arm) = (plates[index].height.mm(), centres[index] - axis);
            areas[index] * (height * height / 12.0 + arm * arm)
        };
        Self {
            area,
            web_area: areas[1],
            second_moment: (0..3).map(about_axis).sum(),
            depths: edges.map(|edge| Length::from_mm(edge - axis)),
        }
    }

    /// The distance of a fibre from the neutral axis, positive below it.
    pub fn distance(&self, fibre: Fibre) -> Length {
        self.depths[fibre as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    fn plate(width: f64, height: f64) -> Plate {
        Plate { width: Length::from_mm(width), height: Length::from_mm(height) }
    }

    #[test]
    fn a_symmetric_section_is_one_rectangle_less_another() {
        let section = ISection::new(plate(300.0, 20.0), plate(10.0, 1000.0), plate(300.0, 20.0));
        assert_close(section.second_moment, (300.0 * 1040f64.powi(3) - 290.0 * 1e9) / 12.0, 1e-12);
        assert_close(section.distance(Fibre::Top).mm(), -520.0, 1e-12);
    }

    #[test]
    fn a_heavier_bottom_flange_lowers_the_axis() {
        // Areas 1000, 1000 and 2000 mm² at 5, 60 and 115 mm from the top: the axis is at 73.75 mm.
        let section = ISection::new(plate(100.0, 10.0), plate(10.0, 100.0), plate(200.0, 10.0));
        assert_close(section.distance(Fibre::Bottom).mm(), 46.25, 1e-12);
        assert_close(section.distance(Fibre::WebBottom).mm(), 36.25, 1e-12);
    }
}
