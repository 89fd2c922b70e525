use proptest::prelude::*;

use super::*;
use crate::base::testing::{assert_close, seeded};

fn metres(value: f64) -> Length {
    Length::from_metres(value)
}

fn section(second_moment: f64, torsion_constant: f64) -> Arc<Section> {
    Arc::new(Section {
        second_moment: Some(second_moment),
        area: Some(5e4),
        torsion_constant,
        ..Section::default()
    })
}

fn beam(spans: &[f64], supports: &[Support], hinges: &[f64]) -> Layout {
    let girder = Girder {
        name: String::new(),
        offset: Length::zero(),
        sections: vec![section(1e10, 0.0)],
        changes: Vec::new(),
        dead_load: Some(0.01),
        superimposed_load: None,
    };
    Layout {
        spans: Arc::new(Beam {
            spans: spans.iter().copied().map(metres).collect(),
            stiffness: vec![1.0; spans.len()],
        }),
        supports: supports.to_vec(),
        hinges: hinges.iter().copied().map(metres).collect(),
        skew: 0.0,
        holds_twist: true,
        girders: vec![girder],
        cross_beams: Vec::new(),
        weight_factor: None,
    }
}

fn on(girder: usize, at: f64) -> Place {
    Place { part: Part::Girder(girder), at: metres(at), side: Side::Right }
}

const SHEAR: SectionForce = SectionForce::Shear { per_torque: 0.0 };

fn ordinate(deck: &Deck, place: Place, force: SectionForce, [x, y]: [f64; 2]) -> f64 {
    deck.line(place, force, &[metres(y)]).effect(Force::from_kn(1.0), metres(x))
}

#[test]
fn fixed_ends_and_cantilevers_have_the_textbook_moments() {
    use Support::*;
    // 10 kN/m over 12 m, in kN·m.
    let dead = |layout, at| Deck::new(layout).unwrap().dead_forces(on(0, at), SectionForce::Moment)[0] / 1e3;
    assert_close(dead(beam(&[12.0], &[Fixed, Fixed], &[]), 0.0), -1440.0 / 12.0, 1e-10);
    assert_close(dead(beam(&[12.0], &[Fixed, Pinned], &[]), 0.0), -1440.0 / 8.0, 1e-10);
    assert_close(dead(beam(&[12.0], &[Free, Fixed], &[]), 12.0), -1440.0 / 2.0, 1e-10);
    // A span of 8 m hangs from a cantilever of 4 m.
    assert_close(dead(beam(&[20.0, 12.0], &[Pinned; 3], &[24.0]), 20.0), -(40.0 * 4.0 + 80.0), 1e-10);
}

#[test]
fn too_many_hinges_or_too_few_supports_are_a_mechanism() {
    use Support::*;
    for layout in [
        beam(&[30.0], &[Pinned; 2], &[11.0]),
        beam(&[30.0], &[Pinned, Free], &[]),
        beam(&[33.3, 41.0, 27.0], &[Pinned; 4], &[40.1, 52.7, 69.0]),
    ] {
        assert!(Deck::new(layout).is_err());
    }
}

#[test]
fn a_lone_box_shares_a_torque_between_its_ends_as_it_does_a_load() {
    let mut layout = beam(&[40.0], &[Support::Pinned; 2], &[]);
    layout.girders[0].sections = vec![section(1e11, 5e10)];
    // 3/4 of the load, and 3/4 of its torque of 1500 kN·mm.
    let found = ordinate(
        &Deck::new(layout).unwrap(),
        on(0, 2.0),
        SectionForce::Shear { per_torque: 1e-3 },
        [10.0, 1.5],
    );
    assert_close(found, 0.75 * (1.0 + 1.5), 1e-10);
}

prop_compose! {
    /// Two to five girders of three sections, with or without torsion, and up to five cross beams.
    fn any_deck(spans: &'static [f64], skews: &'static [f64])(
        stiffness in prop::collection::vec((1e10..9e10, 1e10..9e10, 1.0..14.0), 2..6),
        torsion in prop::sample::select(&[0.0, 2e10][..]),
        crossings in prop::collection::btree_set(8..22u32, 0..6),
        skew in prop::sample::select(skews),
        is_skew: bool,
    ) -> Layout {
        let plain = beam(spans, &vec![Support::Pinned; spans.len() + 1], &[]);
        let girder = |(index, &(outer, inner, change)): (usize, &(f64, f64, f64))| Girder {
            offset: metres(2.5 * index as f64),
            sections: vec![section(outer, torsion), section(inner, torsion), section(outer, torsion)],
            changes: vec![metres(change), metres(change + 15.0)],
            ..plain.girders[0].clone()
        };
        let cross_beam = |at: u32| CrossBeam { at: metres(at.into()), is_skew, section: section(4e9, torsion / 10.0) };
        let girders = stiffness.iter().enumerate().map(girder).collect();
        Layout { girders, cross_beams: crossings.into_iter().map(cross_beam).collect(), skew, holds_twist: torsion > 0.0, ..plain }
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_girders_of_a_simple_span_together_are_in_equilibrium(layout in any_deck(&[30.0], &[0.0]), cut in 0.2..29.8, x in 0.0..30.0, y in -1.0..3.5) {
        let (girders, deck) = (0..layout.girders.len(), Deck::new(layout).unwrap());
        let total = |force| girders.clone().map(|girder| ordinate(&deck, on(girder, cut), force, [x, y])).sum::<f64>();
        let (moment, shear) = if x < cut { (x * (1.0 - cut / 30.0), -x / 30.0) } else { (cut * (1.0 - x / 30.0), 1.0 - x / 30.0) };
        prop_assert!((total(SectionForce::Moment) / 1e3 - moment).abs() < 1e-7);
        prop_assert!((total(SHEAR) - shear).abs() < 1e-8);
        let dead: f64 = girders.clone().map(|girder| deck.dead_forces(on(girder, cut), SectionForce::Moment)[0]).sum();
        prop_assert!((dead / 1e3 - girders.len() as f64 * 10.0 * cut * (30.0 - cut) / 2.0).abs() < 1e-5);
    }

    /// Betti: a kink at one place gives the same moment at another as a kink there gives at the first.
    #[test]
    fn kinks_and_moments_are_reciprocal(layout in any_deck(&[30.0, 24.0], &[0.0, 0.4, -0.3]), one in 0.0..54.0, other in 0.0..54.0) {
        let deck = Deck::new(layout).unwrap();
        let moment = |kinked: Place, (girder, at): (usize, f64)| {
            let pieces = deck.steel.dislocated(deck.cut(kinked, SectionForce::Moment)).deflection(girder, 0.0);
            let piece = pieces[pieces.partition_point(|piece| piece.start <= 1e3 * at) - 1];
            -2.0 * piece.shape.shifted(1e3 * at - piece.start).0[2] * deck.layout.section_at(on(girder, at)).second_moment.unwrap()
        };
        let (there, back) = (moment(on(0, one), (1, other)), moment(on(1, other), (0, one)));
        prop_assert!((there - back).abs() < 1e-7 * there.abs() + 1e-3, "{there} {back}");
    }

    #[test]
    fn one_girder_is_the_beam_of_the_three_moment_equation(spans in prop::collection::vec((5.0..60.0, 0.3..3.0), 1..6), place in 0.0..1.0, load in 0.0..1.0) {
        let (lengths, stiffness): (Vec<f64>, Vec<f64>) = spans.into_iter().unzip();
        let mut layout = beam(&lengths, &vec![Support::Pinned; lengths.len() + 1], &[]);
        let plain = Beam { stiffness: stiffness.clone(), ..(*layout.spans).clone() };
        layout.girders[0].sections = stiffness.iter().map(|&own| section(own, 0.0)).collect();
        layout.girders[0].changes = plain.supports()[1..lengths.len()].to_vec();
        let (deck, at, x) = (Deck::new(layout).unwrap(), plain.length() * place, plain.length() * load);
        for (force, line) in [(SectionForce::Moment, plain.moment_line(at)), (SHEAR, plain.shear_line(at, Side::Right))] {
            let expected = line.effect(Force::from_kn(1.0), x);
            prop_assert!((ordinate(&deck, on(0, at.metres()), force, [x.metres(), 0.0]) - expected).abs() < 1e-8 * (1.0 + expected.abs()));
        }
    }
}
