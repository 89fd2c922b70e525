#![allow(dead_code)]
mod assess;
mod cycles;
mod diagnostic;
mod fatigue;
mod figures;
mod input;
mod language;
mod limits;
mod mechanics;
mod model;
mod note;
mod numeric;
mod progress;
mod quantity;
#[cfg(test)]
mod testing;
mod wording;
