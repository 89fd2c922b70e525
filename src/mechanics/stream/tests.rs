use proptest::prelude::*;

use super::*;
use crate::base::quantity::{Force, Length};
use crate::base::testing::{assert_close, seeded};
use crate::mechanics::beam::{Beam, Side};
use crate::mechanics::fleet::Passing;
use crate::mechanics::influence::{Cubic, InfluenceLine, Piece};
use crate::mechanics::moving::{self, Convoy};
use crate::mechanics::vehicle::axles;

/// Seconds since the one before, speed in m/s, lane, and axle loads.
type Vehicle = (f64, f64, u8, Vec<f64>);

fn fleet(vehicles: &[Vehicle], is_timed: bool) -> Fleet {
    let (mut fleet, mut time) = (Fleet { is_timed, classes: 1, ..Fleet::default() }, 0.0);
    for (after, speed, lane, loads) in vehicles {
        time += after;
        let (axle_count, first_axle) = (loads.len() as u16, fleet.axles.len() as u32);
        fleet.passings.push(Passing {
            time,
            speed: 1e3 * speed,
            lane: *lane,
            class: 0,
            axle_count,
            first_axle,
            origin: (0, 0),
        });
        let loads: Vec<Force> = loads.iter().copied().map(Force::from_kn).collect();
        fleet.axles.extend(axles(&loads, &[4.0, 1.3, 6.0, 1.3].map(Length::from_metres)));
    }
    fleet
}

/// Straight and curved, with and without jumps, and one that starts before x = 0. Each has a lesser second lane.
fn joints() -> Vec<JointLines> {
    let beam = Beam { spans: [18.0, 25.0].map(Length::from_metres).to_vec(), stiffness: vec![1.0, 1.4] };
    let table = |positions: &[f64], ordinates: &[f64]| {
        InfluenceLine::through(
            &positions.iter().copied().map(Length::from_metres).collect::<Vec<_>>(),
            ordinates,
        )
    };
    let mut lines = vec![
        table(&[0.0, 10.0, 20.0, 30.0], &[0.0, 0.3, -0.1, 0.0]),
        table(&[-12.0, 3.0, 3.0, 9.0], &[0.0, -0.2, 0.4, 0.0]),
        table(&[0.0, 4.0], &[0.1, 0.1]),
    ];
    for at in [3.0, 9.0, 18.0, 30.0].map(Length::from_metres) {
        lines.extend([
            moving::sum([(&beam.moment_line(at), 1e-4, Length::default())]),
            beam.shear_line(at, Side::Right),
        ]);
    }
    lines
        .into_iter()
        .map(|line| vec![Some(moving::sum([(&line, -0.4, Length::from_metres(2.0))])), Some(line)])
        .collect()
}

/// The same history by the sweep of `moving`, with each vehicle on a line that is stretched to its own speed.
fn by_sweep(fleet: &Fleet, passings: &[Passing], lines: &JointLines) -> Histogram {
    const COMMON_SPEED: f64 = 2e4;
    let stretched = |passing: &Passing| {
        let (line, ratio) =
            (lines[usize::from(passing.lane)].as_ref().unwrap(), passing.speed / COMMON_SPEED);
        let piece = |piece: &Piece| Piece {
            start: piece.start / ratio,
            shape: Cubic(std::array::from_fn(|k| piece.shape.0[k] * ratio.powi(k as i32))),
        };
        let mut axles = fleet.axles_of(passing).to_vec();
        axles.iter_mut().for_each(|axle| axle.behind = axle.behind / ratio);
        (
            InfluenceLine::new(
                line.pieces()[..line.pieces().len() - 1].iter().map(piece).collect(),
                line.end() / ratio,
            ),
            axles,
        )
    };
    let own: Vec<_> = passings.iter().map(stretched).collect();
    let convoys = own.iter().zip(passings).map(|((line, axles), passing)| Convoy {
        line,
        axles,
        factor: 1.0,
        behind: Length::from_mm(passing.time * COMMON_SPEED),
    });
    Tally::of(&moving::crossing(&convoys.collect::<Vec<_>>())).into_histogram(Residue::Paired)
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn it_is_the_sweep_of_all_vehicles_at_once_and_of_each_alone(
        vehicles in prop::collection::vec((0.01..4.0, 5.0..30.0, 0..2u8, prop::collection::vec(20.0..150.0, 1..6)), 1..330),
        first in 0..9usize,
    ) {
        let (timed, joints) = (fleet(&vehicles, true), &joints()[first..]);
        // The straight lines also make a block of their own.
        for joints in [joints, &joints[..3]] {
            let untimed = count(&fleet(&vehicles, false), joints, Residue::Paired, true);
            for ((found, lines), untimed) in count(&timed, joints, Residue::Paired, true).iter().zip(joints).zip(untimed) {
                let together = by_sweep(&timed, &timed.passings, lines);
                let alone: f64 = timed.passings.chunks(1).map(|one| by_sweep(&timed, one, lines).moment(3.0)).sum();
                assert_close(found.cycles.moment(3.0), together.moment(3.0), 1e-7);
                assert_close(found.cycles.moment(1.0), together.moment(1.0), 1e-7);
                assert_close(found.cycles.largest_range().mpa(), together.largest_range().mpa(), 1e-8);
                assert_close(found.alone[0].moment(3.0), alone, 1e-7);
                assert_close(untimed.cycles.moment(3.0), alone, 1e-7);
            }
        }
    }
}
