//! Projects in which two features meet, each of which format 1 passed wrongly or in silence.

use serde_json::Value;

use crate::support::{Folder, assert_close, files_in, repository, run, warning_codes};

#[test]
fn each_gives_what_is_right() {
    let folder = repository("tests/faults/method");
    let expected: toml::Table =
        std::fs::read_to_string(folder.join("expected.toml")).unwrap().parse().unwrap();
    assert_eq!(files_in(&folder, "").iter().filter(|path| path.is_dir()).count(), expected.len());
    for (name, right) in &expected {
        println!("{name}");
        let checked = run(Folder::new().command("check --json").arg(folder.join(name).join("project.fat")));
        let (found, word) = (checked.json(), |key: &str| right.get(key).and_then(toml::Value::as_str));
        let joints = found["details"].as_array().unwrap();
        let named = word("fails")
            .or(word("joint"))
            .map(|name| joints.iter().find(|joint| joint["joint"] == name).unwrap());
        if word("fails").is_some() {
            assert_eq!((checked.status, &named.unwrap()["verdict"]), (1, &Value::from("fail")));
        }
        if let Some(utilisation) = right.get("utilisation").and_then(toml::Value::as_float) {
            assert_close(&named.unwrap()["utilisation"], utilisation, 3e-3);
        }
        if let Some(life) = right.get("crack_life").and_then(toml::Value::as_float) {
            joints.iter().for_each(|joint| assert_close(&joint["cracks"][0]["life_years"], life, 0.02));
        }
        if let Some(code) = word("warns") {
            assert!(warning_codes(&found).contains(&code), "{}", found["warnings"]);
        }
    }
}
