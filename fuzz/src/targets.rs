//! Whatever the bytes, each reader ends soon, with a result or with an error that can be shown.

use std::sync::{Arc, Once};

use crate::base::wording::Language;
use crate::calculation::Calculation;
use crate::input::loader::Loader;
use crate::input::number::{self, Readings};
use crate::input::table::stamp;
use crate::input::unit::Unit;
use crate::package::manifest::Manifest;
use crate::package::{MANIFEST, archive, unpacked};

const HEAD: &str = "project P { design_life = 50 years, unit_term = 1 day }
safety { redundancy = 1, importance = 1, inspection = 1 }
";

fn calculate(entries: archive::Entries, project: &str) {
    // Handing work to other threads would take longer than the work.
    static ON_THIS_THREAD: Once = Once::new();
    ON_THIS_THREAD.call_once(|| drop(rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()));
    match Calculation::run(&Loader::in_package(entries, project), None) {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(calculation) => {
            for joint in &calculation.assessment.joints {
                let ratio = joint.standing.load_ratio;
                assert!(if joint.passes() { ratio <= 1.0 } else { ratio > 1.0 }, "{ratio}");
                // No pass may rest on a comparison with NaN.
                assert!(joint.checks().all(|own| own.check.outcome.damage >= 0.0 && own.check.utilisation >= 0.0));
            }
            for warning in &calculation.assessment.warnings {
                Language::English.wording().note(&warning.note);
            }
        }
    }
}

fn with_file(project: &str, name: &str, data: &[u8]) {
    let files = [("in/p.fat".into(), format!("{HEAD}{project}").into_bytes()), (format!("in/{name}"), data.to_vec())];
    calculate(files.map(|(name, bytes)| (name, Arc::new(bytes))).into(), "in/p.fat");
}

fn as_stress(keys: &str, name: &str, data: &[u8]) {
    let joint = format!("joint J {{ category = E, elastic_modulus = 205 GPa, stress u {{ {keys} }} }}");
    with_file(&format!("load_unit u {{ frequency = 1 }}\nmember M {{ {joint} }}"), name, data);
}

pub fn language(data: &[u8]) {
    calculate([("in/p.fat".into(), Arc::new(data.to_vec()))].into(), "in/p.fat");
}

pub fn units(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    if let Some(unit) = Unit::parse(&text) {
        assert!(unit.size > 0.0 && unit.size.is_finite(), "{}", unit.size);
    }
    let readings = Readings::of(&text);
    let numbers = [readings.with_point, readings.with_comma, number::whole(&text)];
    assert!(numbers.into_iter().flatten().all(f64::is_finite));
    number::leading(&text);
    as_stress(&format!("history = [0, 1] {}", text.replace('\n', " ")), "none", &[]);
}

/// The first byte chooses the role.
pub fn tables(data: &[u8]) {
    let Some((role, table)) = data.split_first() else { return };
    let moving = "vehicle v { axles = [50, 90] kN, spacing = [4] m }\nload_unit u { frequency = 1, vehicle = v, lane = L }\n";
    let line = |keys: &str| with_file(&format!("{moving}member M {{ joint J {{ category = E, influence {{ {keys} }} }} }}"), "t.csv", table);
    let stress = |keys: &str| as_stress(&keys.replace("FILE", "file = \"t.csv\""), "t.csv", table);
    match role % 8 {
        0 => stress("FILE, unit = MPa"),
        1 => stress("FILE, column = 2, unit = microstrain, gaps = skip"),
        2 => stress("FILE, column = 2, unit = MPa, range = \"A2:C40\", spikes = remove"),
        3 => stress("ranges { FILE, column = 1, unit = MPa, open_bound = 500 MPa }, counts { FILE, column = 2 }"),
        4 => stress("FILE, column = 3, unit = MPa, key_column = 1, key = J"),
        5 => with_file("load_unit traffic { frequency = 1 }\nschedule { file = \"t.csv\" }", "t.csv", table),
        6 => line("positions { file = \"t.csv\", column = 1, unit = m }, ordinates { file = \"t.csv\", column = 2, unit = MPa/kN }"),
        _ => line(
            "positions { file = \"t.csv\", column = 1, unit = m }, offsets { file = \"t.csv\", column = 2, unit = m }
            ordinates { file = \"t.csv\", column = 3, unit = MPa/kN }, outside = zero, lane L { offset = 1 m }",
        ),
    }
}

pub fn stamps(data: &[u8]) {
    for cell in String::from_utf8_lossy(data).split([',', '\n']) {
        if let Some((days, seconds)) = stamp::stamp(cell) {
            assert!(days.into_iter().flatten().chain(seconds).all(f64::is_finite));
        }
    }
    as_stress("file = \"t.csv\", column = 2, unit = MPa, duration = recorded, gaps = skip", "t.csv", data);
    as_stress("file = \"t.csv\", column = 2, unit = MPa, baseline = 20 s", "t.csv", data);
}

pub fn tdms(data: &[u8]) {
    for keys in ["column = 1", "column = 2, duration = recorded, gaps = skip"] {
        as_stress(&format!("file = \"t.tdms\", unit = MPa, header_unit = ignore, {keys}"), "t.tdms", data);
    }
}

/// The first byte chooses the format.
pub fn traffic(data: &[u8]) {
    let Some((format, file)) = data.split_first() else { return };
    let columns = "time { column = time }, speed { column = speed, unit = km/h }, lane { column = lane }
        axles { column = \"W*\", unit = t }, spacing { column = \"S*\", unit = m }";
    let keys = match usize::from(format % 6) {
        4 => columns.to_owned(),
        5 => format!("{columns}, impossible = skip"),
        fixed => format!("format = {}, length = 30 m, impossible = skip", ["castor", "bedit", "ditis", "mon"][fixed]),
    };
    let project = format!(
        "traffic_record r {{ file = \"t.txt\", duration = recorded, {keys} }}
        load_unit u {{ frequency = 1, vehicle = r }}
        member M {{ joint J {{ category = E, influence {{ positions = [0, 15, 30] m, ordinates = [0, 0.1, 0] MPa/kN }} }} }}"
    );
    with_file(&project, "t.txt", file);
}

/// A zip's checksums turn most changes away, so the bytes are also tried as the manifest itself.
pub fn packages(data: &[u8]) {
    let mut entries = archive::read(data).unwrap_or_else(|_| [(MANIFEST.into(), Arc::new(data.to_vec()))].into());
    unpacked::lift(&mut entries);
    let Some(Ok(manifest)) = entries.get(MANIFEST).map(|text| serde_json::from_slice::<Manifest>(text)) else { return };
    unpacked::restore_names(&mut entries, &manifest);
    calculate(entries, &manifest.project);
}
