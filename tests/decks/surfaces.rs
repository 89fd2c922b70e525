//! Influence surfaces, with tracks and wander.

use super::AXLE;
use crate::support::{Folder, HEAD, assert_close, joint};

/// A ridge at x = 5 m that is 1 MPa/kN high at an offset of 0, and falls to 0 at ±2 m.
const GRID: &str = "positions = [0, 5, 7, 10] m, offsets = [-2, 0, 2] m, grid = [0, 0, 0,  0, 1, 0,  0, 0.6, 0,  0, 0, 0] MPa/kN";

#[test]
fn a_lanes_line_is_the_mean_under_its_wheels_and_damage_is_weighted_over_the_wander() {
    let found = joint(
        AXLE,
        &format!(
            "category = H, influence {{ {GRID}, lane a {{ offset = 0.5 m, track = 1 m, wander = [0, 0.4] m, wander_shares = [25, 75] % }} }}"
        ),
    );
    // Wheels at 0 and 1 m give 75 MPa, and at 0.4 and 1.4 m give 55 MPa.
    assert_close(&found["max_range"], 75.0, 1e-12);
    assert_close(
        &found["damage"],
        100.0 * (0.25 * 75f64.powi(3) + 0.75 * 55f64.powi(3)) / (2e6 * 40f64.powi(3)),
        1e-9,
    );
}

#[test]
fn a_matrix_either_way_round_and_a_list_of_points_are_the_same_surface() {
    let folder = Folder::with("down.csv", "x,-2,0,2\n0,0,0,0\n5,0,1,0.2\n7,0,0.6,0\n10,0,0,0\n");
    folder.write("across.csv", "y,0,5,7,10\n-2,0,0,0,0\n0,0,1,0.6,0\n2,0,0.2,0,0\n");
    folder.write("points.csv", "x,y,z\n0,-2,0\n10,-2,0\n0,2,0\n10,2,0\n5,0,1\n5,2,0.2\n");
    let cells = |file: &str, [x, y, z]: [&str; 3]| {
        format!(
            "positions {{ file = \"{file}\", range = \"{x}\", unit = m }}, offsets {{ file = \"{file}\", range = \"{y}\", unit = m }}, grid {{ file = \"{file}\", range = \"{z}\", unit = MPa/kN }}"
        )
    };
    let points = "positions { file = \"points.csv\", column = x, unit = m }, offsets { file = \"points.csv\", column = y, unit = m }, ordinates { file = \"points.csv\", column = z, unit = MPa/kN }";
    for surface in [
        &cells("down.csv", ["A2:A5", "B1:D1", "B2:D5"]),
        &cells("across.csv", ["B1:E1", "A2:A4", "B2:E4"]),
        points,
    ] {
        let text = format!(
            "{HEAD}{AXLE}member M {{ joint J {{ category = E, influence {{ {surface}, lane a {{ offset = 1 m, track = 1 m }} }} }} }}"
        );
        assert_close(
            &folder.write("p.fat", text).run("check p.fat --json").json()["details"][0]["max_range"],
            60.0,
            1e-12,
        );
    }
}

#[test]
fn a_wheel_off_the_surface_is_an_error_unless_it_does_nothing_there() {
    let body = |more: &str| {
        format!("category = E, influence {{ {GRID}, lane a {{ offset = 2 m, track = 2 m }}{more} }}")
    };
    let text = format!("{HEAD}{AXLE}member M {{ joint J {{ {} }} }}", body(""));
    Folder::with("p.fat", text).run("check p.fat").expect(2).says("runs at 3 m, off the surface");
    assert_close(&joint(AXLE, &body(", outside = zero"))["max_range"], 25.0, 1e-12);
}
