//! A joint as the Recommendations class it.

use super::category::Category;
use super::joint_type::{JointType, Remark, SizeEffect};
use super::safety::Safety;
use crate::fatigue::curve::{Family, SnCurve};

#[derive(Debug, Clone)]
pub struct JsscDetail {
    pub main: Strength,
    /// Of the throat, where the root is checked.
    pub root: Option<Strength>,
    pub safety: Safety,
    /// α (5.2.3).
    pub correction: f64,
    /// R, where it is declared.
    pub stress_ratio: Option<f64>,
}

/// A fatigue strength, and where it comes from.
#[derive(Debug, Clone)]
pub struct Strength {
    pub joint_type: Option<&'static JointType>,
    /// The remark of Table 4.4 that changed the type's category.
    pub remark: Option<Remark>,
    /// The name of the category, or of the user's own curve.
    pub label: String,
    pub curve: SnCurve,
    pub family: Family,
    pub size_effect: SizeEffect,
}

impl Strength {
    pub fn of_category(category: Category, size_effect: SizeEffect) -> Self {
        Self {
            joint_type: None,
            remark: None,
            label: category.name().into(),
            curve: category.curve().into(),
            family: category.family(),
            size_effect,
        }
    }

    pub fn of_type(joint_type: &'static JointType, remark_applies: bool) -> Self {
        Self {
            joint_type: Some(joint_type),
            remark: joint_type.remark.filter(|_| remark_applies),
            ..Self::of_category(joint_type.category_with(remark_applies), joint_type.size_effect)
        }
    }
}
