use std::f64::consts::PI;

use proptest::prelude::*;

use super::factors::{Gradient, eccentric, ellipse};
use super::flaws::{Flaw, idealise};
use super::growth::{End, Growth, Limits, range_lasting_a_year};
use super::inspection::earned_factor;
use super::law::{Constants, Law, YearlyGrowth};
use super::shapes::{Corner, Crack, Edge, Embedded, Plate, Shape, Size, Surface, Through};
use crate::base::quantity::{Length, Stress, Time};
use crate::base::testing::{assert_close, histogram, seeded};
use crate::fatigue::calendar::{Calendar, Period};
use crate::fatigue::miner::tests::spectra;

fn plate(thickness: f64, width: f64) -> Plate {
    let (thickness, width) = (Length::from_mm(thickness), Length::from_mm(width));
    Plate { thickness, width, gradient: Gradient::Uniform, constant_factor: None, is_restrained: false }
}

fn crack(shape: &'static dyn Shape, a: f64, b: f64) -> Crack {
    Crack { shape, size: Size { a, b, ..Size::default() } }
}

fn growth<'a>(
    plate: &'a Plate,
    law: Law,
    constants: Constants,
    levels: &[(f64, f64)],
    last: f64,
) -> Growth<'a> {
    Growth {
        plate,
        calendar: Calendar::steady(),
        yearly: vec![YearlyGrowth::new(law, constants, &histogram(levels))],
        limits: Limits { final_size: Some(Length::from_mm(last)), ..Limits::default() },
        fixed_aspect: false,
    }
}

/// The cycles from `from` to `to` mm under the Paris law with a constant F.
fn closed_form(constants: Constants, factor: f64, range: f64, from: f64, to: f64) -> f64 {
    let Constants { coefficient, exponent: n, .. } = constants;
    let size_term = |a: f64| (a * 1e-3).powf(1.0 - n / 2.0);
    (size_term(from) - size_term(to)) / ((n / 2.0 - 1.0) * coefficient * (factor * range * PI.sqrt()).powf(n))
}

#[test]
fn an_edge_crack_in_a_plate_that_can_bend() {
    let factor = |plate: &Plate, a: f64| crack(&Edge, a, 0.0).tips(plate).next().unwrap().factors.product();
    // A plane-stress finite-element model gives 1.66 and 2.81.
    assert_close(factor(&plate(20.0, 100.0), 30.0), 1.66, 0.01);
    assert_close(factor(&plate(20.0, 100.0), 50.0), 2.81, 0.01);
    // Eq. A.10 and A.11.
    assert_close(
        factor(&Plate { is_restrained: true, ..plate(20.0, 100.0) }, 50.0),
        1.12 * 0.9975 * 2f64.powf(0.25),
        1e-12,
    );
}

#[test]
fn yamadas_penny_crack() {
    let plate = Plate { constant_factor: Some(2.0 / PI), ..plate(100.0, 1000.0) };
    let life = growth(&plate, Law::Cutoff, Constants::yamada(0.5), &[(165.0, 1.0)], 9.5)
        .life(crack(&Embedded, 1.0, 1.0));
    assert_close(life.unwrap().years(), 1_379_221.0, 1e-6);
    assert_close(Constants::yamada(0.5).threshold, 4.025, 1e-12);
}

#[test]
fn moris_cruciform_joint_has_94_mpa_at_two_million_cycles() {
    let plate = Plate { gradient: Gradient::WeldToe(Length::from_mm(50.0)), ..plate(25.0, 320.0) };
    let under = |range: Stress| growth(&plate, Law::Cutoff, Constants::MORI, &[(range.mpa(), 2e6)], 20.0);
    assert_eq!(range_lasting_a_year(crack(&Surface, 0.1, 0.2), under).mpa().round(), 94.0);
}

#[test]
fn the_near_tip_of_an_eccentric_crack() {
    let (finite, near) = eccentric(12.5, 25.0, 100.0);
    assert!((finite * near - 1.162).abs() < 5e-4);
}

#[test]
fn the_axes_of_an_ellipse_change_roles() {
    let ((short, long), (turned_long, turned_short)) = (ellipse(1.0, 4.0), ellipse(4.0, 1.0));
    // The second pair is on √(π·4), twice the first pair's √π.
    assert_close(2.0 * turned_short, short, 1e-12);
    assert_close(2.0 * turned_long, long, 1e-12);
    // E(k) = 1.0723 at k² = 15/16.
    assert_close(1.0 / short, 1.0723, 1e-3);
}

#[test]
fn small_ranges_join_in_as_the_crack_grows() {
    let (plate, mori) = (Plate { constant_factor: Some(1.0), ..plate(20.0, 1e4) }, Constants::MORI);
    let life =
        growth(&plate, Law::Cutoff, mori, &[(60.0, 1.0), (20.0, 1e4)], 40.0).life(crack(&Edge, 2.0, 0.0));
    let joins = 1e3 * (2.0f64 / 20.0).powi(2) / PI;
    let both = (60f64.powi(3) + 1e4 * 20f64.powi(3)).cbrt();
    let expected = closed_form(mori, 1.0, 60.0, 2.0, joins) + closed_form(mori, 1.0, both, joins, 40.0);
    assert_close(life.unwrap().years(), expected, 3e-4);
}

#[test]
fn a_crack_waits_through_a_quiet_period() {
    let (plate, mori) = (Plate { constant_factor: Some(1.0), ..plate(20.0, 1e4) }, Constants::MORI);
    let decade = Period { duration: Time::from_years(10.0), ..Period::STEADY };
    let yearly = [(60.0, 1e4), (1.0, 1e9), (60.0, 2e4)]
        .map(|level| YearlyGrowth::new(Law::Cutoff, mori, &histogram(&[level])));
    let growth = Growth {
        calendar: Calendar(vec![decade, decade, Period::STEADY]),
        yearly: yearly.to_vec(),
        ..growth(&plate, Law::Cutoff, mori, &[], 40.0)
    };
    let expected = 20.0 + (closed_form(mori, 1.0, 60.0, 2.0, 40.0) - 1e5) / 2e4;
    assert_close(growth.life(crack(&Edge, 2.0, 0.0)).unwrap().years(), expected, 1e-5);
}

#[test]
fn shapes_follow_one_another() {
    let plate = plate(20.0, 600.0);
    let shapes = |start: Crack, last: f64| {
        let course = growth(&plate, Law::Paris, Constants::MEAN, &[(40.0, 1e6)], last).course(start);
        let mut names: Vec<&str> = course.stations.iter().map(|station| station.crack.shape.name()).collect();
        assert!(names.len() > 100);
        names.dedup();
        (names.join(" "), course.end)
    };
    let buried = Crack { shape: &Embedded, size: Size { a: 1.0, b: 3.0, across: 0.0, outward: 6.0 } };
    assert_eq!(shapes(buried, 100.0), ("embedded surface through".into(), End::FinalSize));
    assert_eq!(shapes(crack(&Corner, 1.0, 1.0), 100.0), ("corner edge".into(), End::FinalSize));
    assert_eq!(shapes(crack(&Surface, 1.0, 2.0), 20.0), ("surface".into(), End::BreakThrough));
}

#[test]
fn each_limit_ends_the_life_where_it_should() {
    let plate = Plate { constant_factor: Some(1.0), ..plate(20.0, 600.0) };
    let ends = |range: f64, limits: Limits| {
        let growth =
            Growth { limits, ..growth(&plate, Law::Threshold, Constants::MEAN, &[(range, 1e5)], 0.0) };
        let course = growth.course(crack(&Through, 5.0, 0.0));
        (course.end, course.stations.last().unwrap().crack.size.a)
    };
    let loaded = Limits { peak_stress: Stress::from_mpa(200.0), ..Limits::default() };
    let cases = [
        (50.0, Limits { toughness: Some(60.0), ..loaded }, End::Toughness, 90.0 / PI),
        (50.0, Limits { yield_stress: Some(Stress::from_mpa(300.0)), ..loaded }, End::NetSectionYield, 100.0),
        (200.0, loaded, End::IntensityLimit, 250.0 / PI),
        (50.0, loaded, End::Severed, 285.0),
        (10.0, loaded, End::NoGrowth, 5.0),
    ];
    for (range, limits, end, size) in cases {
        assert_eq!(ends(range, limits).0, end);
        assert_close(ends(range, limits).1, size, 1e-8);
    }
}

#[test]
fn a_crack_comes_to_rest_where_the_gradient_fades() {
    let fading = Gradient::Table(vec![(Length::from_mm(1.0), 4.0), (Length::from_mm(2.0), 1.0)]);
    let plate = Plate { gradient: fading, ..plate(20.0, 600.0) };
    for law in [Law::Threshold, Law::Cutoff] {
        let course = growth(&plate, law, Constants::CONSERVATIVE, &[(15.0, 1e6)], 50.0)
            .course(crack(&Surface, 1.0, 1000.0));
        assert_eq!((course.end, course.life), (End::Arrested, None));
    }
}

#[test]
fn the_tolerable_flaw_inverts_the_closed_form() {
    let (plate, mean) = (Plate { constant_factor: Some(1.12), ..plate(20.0, 600.0) }, Constants::MEAN);
    let required = Time::from_years(closed_form(mean, 1.12, 70.0, 0.8, 30.0));
    let growth = growth(&plate, Law::Paris, mean, &[(70.0, 1.0)], 30.0);
    let size = growth.tolerable_size(crack(&Edge, 5.0, 0.0), required, |other| growth.life(other));
    assert_close(size.unwrap().mm(), 0.8, 2e-4);
}

#[test]
fn flaws_are_projected_enclosed_and_merged() {
    let mm = Length::from_mm;
    let flaw = |at, length, cover, skew| Flaw::projected(mm(at), mm(length), mm(cover), mm(2.0), skew, 0.0);
    // 97–103 and 107–111 are 4 mm apart, the shorter one's length. The third is far from both.
    let flaws = [flaw(200.0, 10.0, 5.0, 0.0), flaw(100.0, 12.0, 0.0, 60.0), flaw(109.0, 4.0, 1.0, 0.0)];
    let [joined, alone] = idealise(&flaws, &plate(20.0, 400.0))[..] else { panic!("two cracks") };
    assert_eq!((joined.shape.name(), joined.size.a), ("surface", 3.0));
    assert_close(joined.size.b, 7.0, 1e-12);
    assert_eq!(
        (alone.shape.name(), alone.size),
        ("embedded", Size { a: 1.0, b: 5.0, across: 0.0, outward: 4.0 })
    );
}

#[test]
fn the_inspection_factor_is_the_least_that_applies() {
    let years = Time::from_years;
    for (interval, life, expected) in
        [(5.0, 6.0, 0.9), (9.0, 6.0, 0.95), (20.0, 6.0, 1.0), (21.0, 6.0, 1.1), (30.0, 15.0, 1.0)]
    {
        assert_close(earned_factor(years(interval), Some(years(life)), years(100.0)), expected, 1e-12);
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn a_constant_factor_gives_the_closed_form(factor in 0.5..1.5, range in 20.0..120.0, from in 0.05..5.0) {
        let plate = Plate { constant_factor: Some(factor), ..plate(20.0, 1000.0) };
        let life = growth(&plate, Law::Paris, Constants::MEAN, &[(range, 1.0)], 60.0).life(crack(&Through, from, 0.0));
        assert_close(life.unwrap().years(), closed_form(Constants::MEAN, factor, range, from, 60.0), 1e-5);
    }

    /// Yamada Eq. 10 and 11.
    #[test]
    fn without_a_threshold_growth_is_miners_sum(levels in spectra(), aspect in 1.0..5.0) {
        let plate = Plate { gradient: Gradient::WeldToe(Length::from_mm(20.0)), ..plate(16.0, 600.0) };
        let life = |levels: &[(f64, f64)]| {
            growth(&plate, Law::Paris, Constants::MORI, levels, 6.0).life(crack(&Surface, 0.2, 0.2 * aspect)).unwrap()
        };
        let miner: f64 = levels.iter().map(|&(range, count)| count / life(&[(range, 1.0)]).years()).sum();
        assert_close(life(&levels).years() * miner, 1.0, 1e-5);
    }
}
