//! Times rainflow counting alone, for `benches/peers.py`. The samples are little-endian doubles in a file.

use std::error::Error;
use std::time::Instant;

use weldlife::{Residue, count_cycles};

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        eprintln!("run `python benches/peers.py`, which makes the samples and passes their file");
        return Ok(());
    };
    let samples: Vec<f64> =
        std::fs::read(path)?.as_chunks::<8>().0.iter().map(|bytes| f64::from_le_bytes(*bytes)).collect();
    let start = Instant::now();
    let cycles = count_cycles(&samples, Residue::Half)?;
    let seconds = start.elapsed().as_secs_f64();
    let cubes = |ranges: &[f64]| ranges.iter().map(|range| range.powi(3)).sum::<f64>();
    println!(
        "{{\"seconds\": {seconds}, \"answer\": [{}]}}",
        cubes(&cycles.whole) + 0.5 * cubes(&cycles.half)
    );
    Ok(())
}
