//! The projects in `projects/`.

use crate::support::{Folder, assert_close, example, files_in, repository, run};

/// The example in Japanese needs a font, and is built among the tests with outside tools.
#[test]
fn every_example_passes_without_a_warning_and_builds_without_system_fonts() {
    let folder = Folder::new();
    run(folder.command("check --strict").arg(repository("projects"))).expect(0);
    let mut projects = files_in(&repository("projects"), ".fat");
    projects.retain(|path| !path.ends_with("road-bridge-ja.fat") && !path.ends_with("road-traffic.fat"));
    run(folder.command("build").args(projects).env("WELDLIFE_IGNORE_SYSTEM_FONTS", "1")).expect(0);
    let built: Vec<_> = files_in(&folder.path("out"), "").into_iter().filter(|path| path.is_dir()).collect();
    assert_eq!(built.len(), 14);
    for path in built {
        let names: Vec<_> =
            files_in(&path, "").iter().map(|file| file.file_name().unwrap().to_owned()).collect();
        assert_eq!(names, ["report.html", "report.pdf", "results.json", "summary.xlsx"]);
    }
}

#[test]
fn the_highway_takes_its_joints_and_lines_from_a_workbook() {
    let highway = example("highway");
    assert_eq!(highway["details"].as_array().unwrap().len(), 220);
    assert!(highway["tables"].as_array().unwrap().iter().all(|table| table["file"] == "highway.xlsx"));
}

#[test]
fn heins_and_murads_example_is_reproduced() {
    let sequences = &example("heins-murad")["details"][0]["sequences"];
    for (index, miner, own) in [(0, 1_019_357.0, 676_702.0), (1, 86_708.0, 115_415.0)] {
        let left = |rule: usize| sequences[index]["rules"][rule]["cycles_left"].as_f64().unwrap().round();
        assert_eq!((left(0), left(1)), (miner, own));
    }
}

#[test]
fn gotos_tests_are_reproduced() {
    let cases = &example("goto-low-cycle")["low_cycle"];
    // Their regression of the random tests, Eq. 2 with Table 3.
    for (index, level) in [1.42f64, 1.58, 2.33, 2.85].into_iter().enumerate() {
        assert_close(&cases[index]["criteria"][0]["life_seconds"], 7150.0 / level.powf(2.509), 0.01);
    }
    // Their Table 4 at the same level. Another record of 50 s can only agree to within its own scatter.
    assert_close(&cases[4]["criteria"][0]["damage"], 1.81e-2, 0.15);
    assert_close(&cases[4]["criteria"][1]["damage"], 1.68e-2, 0.15);
}

#[test]
fn moris_study_uses_the_cracks_own_curve() {
    let study = example("mori-study");
    let joint = &study["details"][0];
    assert_close(&joint["cracks"][0]["strength"], joint["curve"]["strength"].as_f64().unwrap(), 2e-4);
    assert_close(
        &joint["cracks"][0]["threshold_range"],
        joint["curve"]["fatigue_limit"].as_f64().unwrap(),
        2e-4,
    );
    // He found Miner's rule unsafe and the modified rule too safe.
    let ratios = &study["crack_ratios"];
    assert!(ratios[0]["least"].as_f64() > Some(1.0) && ratios[1]["greatest"].as_f64() < Some(1.0));
}
