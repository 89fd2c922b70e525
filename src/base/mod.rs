//! What every stage uses: quantities, numbers as text, messages and their wording, limits and progress.

pub mod diagnostic;
pub mod figures;
pub mod guard;
pub mod limits;
pub mod note;
pub mod numeric;
pub mod progress;
pub mod quantity;
#[cfg(test)]
pub mod testing;
pub mod wording;
