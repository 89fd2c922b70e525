//! The modules use each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::repository;

/// Each may use those before it.
const LAYERS: &str = "base mechanics fatigue input language model records cycles codes read assess calculation compare output package api cli";

/// The paths after `crate::` in each file of `src`, outside its unit tests.
fn uses() -> BTreeMap<String, BTreeSet<String>> {
    let mut uses = BTreeMap::new();
    for file in
        walkdir::WalkDir::new(repository("src")).into_iter().flatten().filter(|entry| entry.path().is_file())
    {
        let name = file.path().strip_prefix(repository("src")).unwrap().to_string_lossy().replace('\\', "/");
        let text = std::fs::read_to_string(file.path()).unwrap();
        let code = text.split("#[cfg(test)]\n").next().unwrap();
        let path = |rest: &str| {
            rest.chars()
                .take_while(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "_:".contains(*c))
                .collect()
        };
        if name.ends_with(".rs") && !name.ends_with("tests.rs") && !name.ends_with("testing.rs") {
            uses.insert(name.replace(".rs", ""), code.split("crate::").skip(1).map(path).collect());
        }
    }
    uses
}

#[test]
fn no_module_uses_a_later_one() {
    let place = |path: &str| LAYERS.split(' ').position(|layer| Some(layer) == path.split(['/', ':']).next());
    for (file, used) in uses().iter().filter(|(file, _)| !["lib", "main"].contains(&file.as_str())) {
        let own = place(file).unwrap_or_else(|| panic!("{file} has no layer"));
        for path in used {
            assert!(place(path).is_none_or(|other| other <= own), "{file} uses {path}");
        }
    }
}

/// The JSSC's joint types are common ground, and the Road Association shares its corrections.
#[test]
fn nothing_outside_a_code_knows_it() {
    for (file, used) in uses() {
        for code in used
            .iter()
            .filter_map(|path| path.strip_prefix("codes::")?.split_once("::"))
            .map(|(code, _)| code)
        {
            let is_shared = code == "kit" || (code == "jssc" && !file.starts_with("codes/kit"));
            assert!(is_shared || file.starts_with(&format!("codes/{code}/")), "{file} uses {code}");
        }
    }
}
