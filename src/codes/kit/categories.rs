//! A joint's categories under a code: declared, or paired with its type.

use super::case::{Case, CheckKind};
use super::code::Inputs;
use crate::base::diagnostic::{Fault, suggest};
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::Length;
use crate::fatigue::curve::Family;
use crate::model::joint::Form;

/// A category, and how it was found.
#[derive(Debug, Clone)]
pub struct Found<T> {
    pub category: T,
    /// The wording says it with the argument `category`.
    pub how: Note,
    pub is_declared: bool,
}

impl<T> Found<T> {
    pub fn declared(category: T) -> Self {
        Self { category, how: Note::new("sheet.by_declaration"), is_declared: true }
    }

    /// From the joint's type, with any size that decided.
    pub fn paired(category: T, form: &Form, size: Option<(&str, Length)>) -> Pairing<T> {
        let how = match size {
            Some((sign, size)) => {
                Note::new("sheet.by_type_and_size").with("sign", sign).with_number("size", size.mm())
            }
            None => Note::new("sheet.by_type"),
        };
        Ok(Self { category, how: how.with("type", form.joint_type.unwrap_or_default()), is_declared: false })
    }
}

/// Where a type gives no category, the error says what else would let it give one, if anything.
pub type Pairing<T> = Result<Found<T>, Option<&'static str>>;

/// The category under `key`, or else the type's. A declared one that is stronger than the type's is a warning.
/// Where the type gives none for want of a size, `possible` names those that it might, the best first: `80/71`.
pub fn main<T: Copy>(
    inputs: &Inputs<'_, '_>,
    key: &str,
    choices: &[(&str, T)],
    pairing: Pairing<T>,
    possible: &str,
    strength: fn(T) -> f64,
) -> Option<Found<T>> {
    let Inputs { joint, block, .. } = inputs;
    let code = &block.block().keyword;
    if block.has(key) {
        let declared = block.choice(key, choices)?;
        let is_best = |choice: &&(&str, T)| match &pairing {
            Ok(paired) => strength(choice.1) == strength(paired.category),
            Err(_) => possible.split('/').next().is_some_and(|best| best.eq_ignore_ascii_case(choice.0)),
        };
        if let Some((name, _)) =
            choices.iter().find(is_best).filter(|best| exceeds(strength(declared), strength(best.1)))
        {
            let note = Note::new("warning.category_over_type").with("code", code).with("category", name);
            joint.warn(block.span(key), note);
        }
        return Some(Found::declared(declared));
    }
    let wanting = match pairing {
        Ok(paired) => return Some(paired),
        Err(_) if block.may_have_lost(&[key]) || joint.may_have_lost(&[]) => return None,
        Err(wanting) => wanting.map(|what| format!("give {what}, or ")).unwrap_or_default(),
    };
    let hint = format!(
        "{wanting}add `{code} {{ {key} = … }}`; {}",
        suggest("", choices.iter().map(|choice| choice.0))
    );
    joint.error("", format!("{} has no {key} for `{code}`", joint.block().title()), hint)
}

/// The category of each stress at a joint.
#[derive(Debug, Clone)]
pub struct Categories<T> {
    pub main: Found<T>,
    pub shear: Option<T>,
    pub root: Option<T>,
    pub root_shear: Option<T>,
}

impl<T: Copy> Categories<T> {
    /// `word` is the code's word for a category.
    pub fn of(&self, case: &Case<'_>, code: &str, word: &str) -> Result<Found<T>, Fault> {
        let (declared, prefix, what) = match case.kind {
            CheckKind::Shear if case.state.form.family != Family::Shear => {
                (self.shear, "shear", "the shear stress")
            }
            CheckKind::RootShear => (self.root_shear, "root_shear", "the shear on the weld's throat"),
            kind if kind.is_root() => (self.root, "root", "the weld's root"),
            _ => return Ok(self.main.clone()),
        };
        declared.map(Found::declared).ok_or_else(|| {
            let cause = format!("{what} of `{}` has no {word} for `{code}`", case.joint.name);
            Fault::new(cause, format!("add `{code} {{ {prefix}_{word} = … }}`"))
        })
    }
}

/// The thickness that a size effect goes by, with a warning where the joint has none.
pub fn thickness(inputs: &Inputs<'_, '_>) -> Option<Length> {
    let Inputs { joint, block, form, .. } = inputs;
    if form.sizes.thickness.is_none() {
        joint.warn(
            &joint.block().span,
            Note::new("warning.no_thickness").with("code", &block.block().keyword),
        );
    }
    form.sizes.thickness
}

/// For a code whose curves here are those of plates and welds.
pub fn warn_of_cables(Inputs { joint, block, form, .. }: &Inputs<'_, '_>) {
    if matches!(form.family, Family::Cable | Family::Bolt) {
        joint.warn(
            &joint.block().span,
            Note::new("warning.cable_or_bolt").with("code", &block.block().keyword),
        );
    }
}
