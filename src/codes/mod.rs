//! The design codes. Each is one folder with its details, its curves, its own loads and its check, built from
//! the parts in `kit`. To add one, write its folder and its wording, and list it here.

mod aashto;
mod dnv;
mod en1993;
mod jra;
pub mod jssc;
pub mod kit;

use kit::code::Code;

use crate::language::fields::Fields;

/// In the order in which reports show them.
pub static CODES: &[&Code] = &[&jssc::CODE, &jra::CODE, &en1993::CODE, &aashto::CODE, &dnv::CODE];

/// The JSSC is the default: it holds where a project names no code, and its figures lead a joint's results.
pub fn is_jssc(code: &Code) -> bool {
    std::ptr::eq(code, &jssc::CODE)
}

/// Whether some code's check of a joint needs more of a record than its ranges.
pub fn needs_whole_records(joint: &Fields<'_>) -> bool {
    en1993::may_be_unwelded(joint)
}
