//! A crack's remaining life, its tolerable size and its inspection (JSSC Appendix, chapter 8).

pub mod inspection;
pub mod life;
pub mod loads;
pub mod result;
