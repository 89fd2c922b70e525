//! The fourteen strength categories (JSSC Tables 4.1–4.3).

use serde::Serialize;

use crate::base::quantity::Stress;
use crate::fatigue::curve::{DesignCurve, Family};
use crate::fatigue::fit::Fit;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[rustfmt::skip]
pub enum Category { A, B, C, D, E, F, G, H, K1, K2, K3, K4, K5, S }

/// Name, family, m, Δσf, Δσce, Δσve, in the order of the enum: strongest first within a family.
const TABLE: [(&str, Family, f64, f64, f64, f64); 14] = [
    ("A", Family::Normal, 3.0, 190.0, 190.0, 88.0),
    ("B", Family::Normal, 3.0, 155.0, 155.0, 72.0),
    ("C", Family::Normal, 3.0, 125.0, 115.0, 53.0),
    ("D", Family::Normal, 3.0, 100.0, 84.0, 39.0),
    ("E", Family::Normal, 3.0, 80.0, 62.0, 29.0),
    ("F", Family::Normal, 3.0, 65.0, 46.0, 21.0),
    ("G", Family::Normal, 3.0, 50.0, 32.0, 15.0),
    ("H", Family::Normal, 3.0, 40.0, 23.0, 11.0),
    ("K1", Family::Cable, 5.0, 270.0, 270.0, 170.0),
    ("K2", Family::Cable, 5.0, 200.0, 200.0, 126.0),
    ("K3", Family::Cable, 5.0, 150.0, 148.0, 68.0),
    ("K4", Family::Bolt, 5.0, 65.0, 46.0, 21.0),
    ("K5", Family::Bolt, 5.0, 50.0, 32.0, 15.0),
    ("S", Family::Shear, 5.0, 80.0, 67.0, 42.0),
];

impl Category {
    pub const ALL: [Self; 14] = {
        use Category::*;
        [A, B, C, D, E, F, G, H, K1, K2, K3, K4, K5, S]
    };

    pub fn name(self) -> &'static str {
        TABLE[self as usize].0
    }

    pub fn choices() -> [(&'static str, Self); 14] {
        Self::ALL.map(|category| (category.name(), category))
    }

    pub fn family(self) -> Family {
        TABLE[self as usize].1
    }

    pub fn curve(self) -> DesignCurve {
        let (_, _, slope, strength, fatigue_limit, cut_off) = TABLE[self as usize];
        let [strength, fatigue_limit, cut_off] = [strength, fatigue_limit, cut_off].map(Stress::from_mpa);
        DesignCurve { strength, slope, fatigue_limit, cut_off }
    }

    /// The next weaker category of the family, or this one if it is the weakest.
    pub fn lowered(self) -> Self {
        Self::of_family(self.family()).skip_while(|&category| category != self).nth(1).unwrap_or(self)
    }

    /// Strongest first.
    pub fn of_family(family: Family) -> impl DoubleEndedIterator<Item = Self> {
        Self::ALL.into_iter().filter(move |category| category.family() == family)
    }
}

/// The strongest category that lies under a fit's design line over all the tested ranges and at 2e6 cycles.
pub fn supported_by(fit: &Fit, family: Family) -> Option<Category> {
    let design = fit.design_line();
    let ranges = [fit.tested.least, fit.tested.greatest, design.strength];
    Category::of_family(family)
        .find(|category| ranges.iter().all(|&at| category.curve().life(at) <= design.life(at)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::quantity::Quantity;

    #[test]
    fn the_commentary_formula_gives_the_tabulated_limits() {
        for category in &Category::ALL[..8] {
            let table = category.curve();
            let formula = DesignCurve::with_commentary_limits(table.strength);
            assert!((formula.fatigue_limit - table.fatigue_limit).abs().mpa() < 0.6, "{category:?}");
            assert!((formula.cut_off - table.cut_off).abs().mpa() < 0.6, "{category:?}");
        }
    }
}
