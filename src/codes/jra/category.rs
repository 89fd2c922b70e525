//! The strength categories: those of the JSSC, and H′.

use crate::base::quantity::Stress;
use crate::codes::jssc::category::Category as Jssc;
use crate::fatigue::curve::{DesignCurve, Family};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Category {
    Jssc(Jssc),
    HPrime,
}

impl Category {
    pub fn choices() -> Vec<(&'static str, Self)> {
        let shared = Jssc::ALL.map(|category| (category.name(), Self::Jssc(category)));
        shared.into_iter().chain(["h_prime", "H′", "H'"].map(|name| (name, Self::HPrime))).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Jssc(category) => category.name(),
            Self::HPrime => "H′",
        }
    }

    pub fn family(self) -> Family {
        match self {
            Self::Jssc(category) => category.family(),
            Self::HPrime => Family::Normal,
        }
    }

    pub fn curve(self) -> DesignCurve {
        match self {
            Self::Jssc(category) => category.curve(),
            Self::HPrime => {
                let [strength, fatigue_limit, cut_off] = [30.0, 16.0, 7.0].map(Stress::from_mpa);
                DesignCurve { strength, slope: 3.0, fatigue_limit, cut_off }
            }
        }
    }
}

/// The code's table of joints is in places lower than the JSSC's. Only these types were seen to agree.
pub fn of_type(id: &str) -> Option<Category> {
    let category = match id {
        "c.3" => Jssc::D,
        "d.3" | "d.4" | "f.3(1)" => Jssc::E,
        "e.3" | "e.4(2)" => Jssc::G,
        _ => return None,
    };
    Some(Category::Jssc(category))
}
