//! What every design code is built from. Nothing here names a code.

pub mod case;
pub mod categories;
pub mod cautions;
pub mod check;
pub mod code;
pub mod common_steps;
pub mod formula;
pub mod interaction;
pub mod own_load;
pub mod planes;
pub mod standing;
pub mod steps;
pub mod stresses;
