//! `verify` of packages from before a correction. Each fault's `format-1.json` is what that release made of it.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};

use crate::packages::{hash, unzipped, zipped};
use crate::support::{Folder, Run, files_in, repository, run};

/// Verifies a package of the first release with these results, and another project's reports, which go by their hashes alone.
fn verified(fault: &Path, results: &Value) -> Run {
    let mut entries = BTreeMap::from([("outputs/results.json".to_owned(), results.to_string().into_bytes())]);
    let mut released = unzipped(&std::fs::read(repository("tests/packages/format-1.zip")).unwrap());
    released.retain(|name, _| ["outputs/report.pdf", "outputs/summary.xlsx"].contains(&name.as_str()));
    entries.extend(released);
    for file in files_in(fault, "").iter().filter(|file| !file.ends_with("format-1.json")) {
        entries
            .insert(format!("inputs/{}", file.file_name().unwrap().display()), std::fs::read(file).unwrap());
    }
    let files: Vec<Value> = entries
        .iter()
        .map(|(path, bytes)| json!({"path": path, "bytes": bytes.len(), "sha256": hash(bytes)}))
        .collect();
    let manifest = json!({"format": 1, "program": "weldlife", "version": "0.1.0", "fingerprint": "another",
        "project": "inputs/project.fat", "scenario": null, "fonts": [], "files": files});
    entries.insert("manifest.json".into(), manifest.to_string().into_bytes());
    let sums: String = entries.iter().map(|(name, bytes)| format!("{}  {name}\n", hash(bytes))).collect();
    entries.insert("SHA256SUMS".into(), sums.into_bytes());
    Folder::with("p.zip", zipped(&entries, |_| {})).run("verify p.zip")
}

fn stored(fault: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(fault.join("format-1.json")).unwrap()).unwrap()
}

#[test]
fn every_difference_has_its_correction_and_every_turned_verdict_is_said() {
    let mut corrected = 0;
    for fault in files_in(&repository("tests/faults/method"), "").iter().filter(|path| path.is_dir()) {
        let (old, new) =
            (stored(fault), run(Folder::new().command("check --json").arg(fault.join("project.fat"))).json());
        let found = verified(fault, &old);
        assert_eq!(
            found.out.contains("TURNS"),
            old["failing"] != new["failing"],
            "{}: {}",
            fault.display(),
            found.out
        );
        if found.status == 0 {
            found.says("The results reproduce");
        } else {
            found.expect(1).says("intact, but later corrections change");
            corrected += 1;
        }
    }
    assert!(corrected >= 15);
}

#[test]
fn a_difference_is_put_down_to_the_right_correction_or_to_none() {
    let fault = |name: &str| repository("tests/faults/method").join(name);
    for (name, correction) in [
        ("period-factor-twice", "by period_factor"),
        ("root-shear", "by throat_shear"),
        ("edge-crack", "by edge_crack"),
    ] {
        verified(&fault(name), &stored(&fault(name))).says(correction);
    }
    let mut forged = stored(&fault("slip-impact"));
    forged["details"][0]["damage"] = json!(0.123);
    let found = verified(&fault("slip-impact"), &forged).expect(1).says("damage: stored 0.123");
    assert!(!found.out.contains("intact, but"));
}
