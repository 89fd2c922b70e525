//! The modules use each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::repository;

/// Each may use those before it.
const LAYERS: &str = "base mechanics fatigue input language model records cycles codes read assess calculation compare output package api cli";

/// For each module of `src`, such as `codes::jra::read`, the others that it uses outside its unit tests.
/// The types of its own folder's `mod.rs` count as its own.
fn uses() -> BTreeMap<String, BTreeSet<String>> {
    let mut texts = BTreeMap::new();
    for file in walkdir::WalkDir::new(repository("src")).into_iter().flatten() {
        let path =
            file.path().strip_prefix(repository("src")).unwrap().to_string_lossy().replace(['/', '\\'], "::");
        let Some(module) = path.strip_suffix(".rs").map(|module| module.trim_end_matches("::mod")) else {
            continue;
        };
        if !["lib", "main", "base::testing"].contains(&module) && !module.ends_with("tests") {
            let text = std::fs::read_to_string(file.path()).unwrap();
            texts.insert(
                module.to_owned(),
                text.split("#[cfg(test)]\nmod tests {")
                    .next()
                    .unwrap()
                    .replace("#[cfg(test)]\npub mod tests {", "\0"),
            );
        }
    }
    let used_by = |(module, text): (&String, &String)| {
        let parent = module.rsplit_once("::").map_or("", |(parent, _)| parent);
        let absolute = |path: String| match path.split_once("::") {
            Some(("crate", rest)) => Some(rest.to_owned()),
            Some(("super", rest)) => Some(format!("{parent}::{rest}")),
            Some((child, _)) => {
                texts.contains_key(&format!("{module}::{child}")).then(|| format!("{module}::{path}"))
            }
            None => None,
        };
        let home = |path: String| {
            texts
                .keys()
                .filter(|known| format!("{path}::").starts_with(&format!("{known}::")))
                .max_by_key(|known| known.len())
                .cloned()
        };
        let used = paths(text.split('\0').next().unwrap()).into_iter().filter_map(absolute).filter_map(home);
        (
            module.clone(),
            used.filter(|other| !format!("{module}::").starts_with(&format!("{other}::"))).collect(),
        )
    };
    texts.iter().map(used_by).collect()
}

/// Every path in some code, with one level of `{a, b}` spelled out.
fn paths(code: &str) -> Vec<String> {
    let is_apart = |c: char| !c.is_ascii_alphanumeric() && !"_:".contains(c);
    let mut paths: Vec<String> = code.split(is_apart).map(str::to_owned).collect();
    for (at, _) in code.match_indices("::{") {
        let (stem, list) =
            (code[..at].rsplit(is_apart).next().unwrap(), code[at + 3..].split('}').next().unwrap());
        paths.extend(list.split(',').map(|item| format!("{stem}::{}", item.trim())));
    }
    paths.retain(|path| !path.ends_with("::"));
    paths
}

#[test]
fn no_module_uses_a_later_layer() {
    let place =
        |module: &str| LAYERS.split(' ').position(|layer| Some(layer) == module.split(':').next()).unwrap();
    for (module, used) in uses() {
        used.iter().for_each(|other| assert!(place(other) <= place(&module), "{module} uses {other}"));
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = uses();
    assert!(left["codes::jra::steps"].contains("codes::jra::load_positions"));
    // Whatever uses nothing that is left, or is used by nothing, is on no circle.
    loop {
        let before = left.clone();
        let is_used = |module: &String| before.values().any(|used| used.contains(module));
        left.retain(|module, used| is_used(module) && used.iter().any(|other| before.contains_key(other)));
        if left.len() == before.len() {
            break;
        }
    }
    let known: BTreeSet<String> = left.keys().cloned().collect();
    left.values_mut().for_each(|used| used.retain(|other| known.contains(other)));
    assert!(left.is_empty(), "{left:?}");
}

/// The JSSC's joint types are common ground, and the Road Association shares its corrections.
#[test]
fn nothing_outside_a_code_knows_it() {
    for (module, used) in uses().into_iter().filter(|(module, _)| module != "codes") {
        for code in used.iter().filter_map(|other| other.strip_prefix("codes::")?.split(':').next()) {
            let is_shared = code == "kit" || (code == "jssc" && !module.starts_with("codes::kit"));
            assert!(is_shared || module.starts_with(&format!("codes::{code}")), "{module} uses {code}");
        }
    }
}
