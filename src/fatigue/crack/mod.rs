//! Crack growth by fracture mechanics (JSSC Appendix; Yamada; Mori).

pub mod factors;
pub mod flaws;
pub mod growth;
pub mod inspection;
pub mod law;
pub mod shapes;
mod stepper;
#[cfg(test)]
mod tests;
