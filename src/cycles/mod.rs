//! From the model to stress cycles: what each load does to a joint. No design code is known here; a code says
//! what it wants counted with a `Gauging`.

pub mod count;
mod crane;
mod declared;
pub mod gauging;
pub mod lanes;
pub mod load_cycles;
pub mod passage;
pub mod recorded;
mod traffic;
pub mod units;
