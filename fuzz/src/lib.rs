//! The program's own source up to the calculation. Without the outputs it needs no Typst, and builds in minutes.

#![allow(dead_code, unused_imports)]

#[path = "../../src/assess/mod.rs"]
mod assess;
#[path = "../../src/base/mod.rs"]
mod base;
#[path = "../../src/codes/mod.rs"]
mod codes;
#[path = "../../src/cycles/mod.rs"]
mod cycles;
#[path = "../../src/fatigue/mod.rs"]
mod fatigue;
#[path = "../../src/input/mod.rs"]
mod input;
#[path = "../../src/language/mod.rs"]
mod language;
#[path = "../../src/mechanics/mod.rs"]
mod mechanics;
#[path = "../../src/model/mod.rs"]
mod model;
#[path = "../../src/read/mod.rs"]
mod read;
#[path = "../../src/records/mod.rs"]
mod records;
#[path = "../../src/calculation.rs"]
mod calculation;

#[path = "../../src/package"]
mod package {
    pub mod archive;
    pub mod manifest;
    pub mod unpacked;

    pub const MANIFEST: &str = "manifest.json";
}

pub mod targets;
