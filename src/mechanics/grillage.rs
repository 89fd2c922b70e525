//! A plane grillage on rigid supports, without shear deformation.
//!
//! An element runs from one node to the next, and its flexibility is integrated exactly over the sections between
//! them. By Müller-Breslau's principle, the influence line of a force is the deflection when the section is cut and
//! dislocated by one unit, so each line costs one back-substitution. Deflection is positive downwards.

use super::beam::Side;
use super::influence::{Cubic, Piece};
use super::sparse::{Factors, Singular};

/// Places closer than this, in mm, are one.
pub const SAME_PLACE: f64 = 1e-3;

/// Which motions of a node a support prevents.
#[derive(Debug, Clone, Copy, Default)]
pub struct Node {
    pub holds_deflection: bool,
    /// ∂w/∂x and ∂w/∂y.
    pub holds_slopes: [bool; 2],
}

/// Where a member passes a node, in mm along it.
#[derive(Debug, Clone, Copy)]
pub struct Stop {
    pub at: f64,
    pub node: usize,
    /// The member goes on from here with a slope of its own.
    pub is_hinge: bool,
}

/// A stretch of one stiffness, from the end of the one before it. Both are over E, in mm⁴.
#[derive(Debug, Clone, Copy)]
pub struct Stretch {
    pub end: f64,
    pub bending: f64,
    pub torsion: f64,
}

/// A straight beam that is continuous through its nodes.
#[derive(Debug, Clone)]
pub struct Member {
    /// The cosine and sine of its angle from x.
    pub direction: [f64; 2],
    pub stops: Vec<Stop>,
    pub stretches: Vec<Stretch>,
}

/// A cut through a member. A `kink` of 1 gives the influence line of the sagging moment there, a `slip` that of the
/// shear dM/dx, and a `twist` that of the torque.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    pub member: usize,
    pub at: f64,
    pub side: Side,
    pub kink: f64,
    pub slip: f64,
    pub twist: f64,
}

/// A sum of unknowns, each times a factor.
#[derive(Debug, Clone, Default)]
struct Motion(Vec<(usize, f64)>);

impl Motion {
    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.0.extend(
            other.0.iter().map(|&(unknown, own)| (unknown, own * factor)).filter(|term| term.1 != 0.0),
        );
        self
    }

    fn of(&self, solution: &[f64]) -> f64 {
        self.0.iter().fold(0.0, |sum, &(unknown, factor)| sum + factor * solution[unknown])
    }
}

#[derive(Debug)]
struct Element {
    start: f64,
    length: f64,
    /// Their ends are measured from its start.
    stretches: Vec<Stretch>,
    /// The deflection, slope and twist at its start.
    origin: [Motion; 3],
    /// The rotation of each end from the chord, and the twist between them.
    deformations: [Motion; 3],
    /// From those to the sagging moment at each end, and the torque.
    stiffness: [[f64; 3]; 3],
}

impl Element {
    fn new(member: &Member, [start, end]: [f64; 2], [from, to]: [[Motion; 3]; 2]) -> Self {
        let length = end - start;
        let first = member
            .stretches
            .partition_point(|own| own.end <= start + SAME_PLACE)
            .min(member.stretches.len() - 1);
        let inner = member.stretches[first..].iter().take_while(|own| own.end < end - SAME_PLACE).count();
        let mut stretches: Vec<Stretch> = member.stretches[first..]
            .iter()
            .take(inner + 1)
            .map(|own| Stretch { end: own.end - start, ..*own })
            .collect();
        stretches.last_mut().into_iter().for_each(|last| last.end = length);

        let chord = Motion::default().plus(1.0 / length, &to[0]).plus(-1.0 / length, &from[0]);
        let deformations = [
            from[1].clone().plus(-1.0, &chord),
            chord.plus(-1.0, &to[1]),
            to[2].clone().plus(-1.0, &from[2]),
        ];
        Self {
            start,
            length,
            stiffness: stiffness(&stretches, length),
            stretches,
            origin: from,
            deformations,
        }
    }

    /// What a cut at `offset` would deform it by if its ends were free to turn.
    fn opening(&self, cut: &Cut, offset: f64) -> [f64; 3] {
        let (share, slope) = (offset / self.length, cut.slip / self.length);
        [cut.kink * (1.0 - share) - slope, cut.kink * share + slope, cut.twist]
    }

    fn forces(&self, deformations: [f64; 3]) -> [f64; 3] {
        self.stiffness
            .map(|row| row[0] * deformations[0] + row[1] * deformations[1] + row[2] * deformations[2])
    }
}

/// The inverse of the flexibility ∫ m_i·m_j / EI, with m_1 = 1 − ξ and m_2 = ξ; and that of ∫ 1 / GJ.
fn stiffness(stretches: &[Stretch], length: f64) -> [[f64; 3]; 3] {
    let (mut first, mut both, mut second, mut twisting, mut from) = (0.0, 0.0, 0.0, 0.0, 0.0);
    for stretch in stretches {
        let to = stretch.end / length;
        let (width, middle) = (to - from, 0.5 * (from + to));
        let (weight, spread) = (width * length / stretch.bending, width * width / 12.0);
        first += weight * ((1.0 - middle) * (1.0 - middle) + spread);
        both += weight * (middle * (1.0 - middle) - spread);
        second += weight * (middle * middle + spread);
        twisting += width * length / stretch.torsion;
        from = to;
    }
    let determinant = first * second - both * both;
    [
        [second / determinant, -both / determinant, 0.0],
        [-both / determinant, first / determinant, 0.0],
        [0.0, 0.0, 1.0 / twisting],
    ]
}

/// The grillage can move at this node with nothing to resist it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mechanism(pub usize);

#[derive(Debug)]
pub struct Grillage {
    members: Vec<Vec<Element>>,
    factors: Factors,
}

impl Grillage {
    /// Each member has two stops or more, in order.
    pub fn new(nodes: &[Node], members: &[Member]) -> Result<Self, Mechanism> {
        // The node of each unknown.
        let mut owners = Vec::new();
        let mut unknown = |node: usize, is_held: bool| {
            owners.extend((!is_held).then_some(node));
            Motion(if is_held { Vec::new() } else { vec![(owners.len() - 1, 1.0)] })
        };
        let of_nodes: Vec<[Motion; 3]> = (nodes.iter().enumerate())
            .map(|(at, node)| {
                [node.holds_deflection, node.holds_slopes[0], node.holds_slopes[1]]
                    .map(|is_held| unknown(at, is_held))
            })
            .collect();
        let mut elements_of = |member: &Member| {
            let [cosine, sine] = member.direction;
            let motions = |stop: &Stop| {
                let [deflection, along_x, along_y] = &of_nodes[stop.node];
                let turned = |x: f64, y: f64| Motion::default().plus(x, along_x).plus(y, along_y);
                [deflection.clone(), turned(cosine, sine), turned(-sine, cosine)]
            };
            let element = |pair: &[Stop]| {
                let mut ends = [motions(&pair[0]), motions(&pair[1])];
                if pair[0].is_hinge {
                    ends[0][1] = unknown(pair[0].node, false);
                }
                Element::new(member, [pair[0].at, pair[1].at], ends)
            };
            member.stops.windows(2).map(element).collect::<Vec<_>>()
        };
        let members: Vec<Vec<Element>> = members.iter().map(&mut elements_of).collect();

        let mut terms = Vec::new();
        for element in members.iter().flatten() {
            for (one, other) in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 2)] {
                for &(row, left) in &element.deformations[one].0 {
                    let term = |&(column, right): &(usize, f64)| {
                        (row, column, left * element.stiffness[one][other] * right)
                    };
                    terms.extend(element.deformations[other].0.iter().map(term));
                }
            }
        }
        let factors =
            Factors::new(owners.len(), &terms).map_err(|Singular(unknown)| Mechanism(owners[unknown]))?;
        Ok(Self { members, factors })
    }

    /// The shape that the grillage takes around a cut.
    pub fn dislocated(&self, cut: Cut) -> Shape<'_> {
        let elements = &self.members[cut.member];
        let reach = cut.at + if cut.side == Side::Left { -SAME_PLACE } else { SAME_PLACE };
        let index = elements.partition_point(|element| element.start < reach).saturating_sub(1);
        let element = &elements[index];
        let offset = (cut.at - element.start).clamp(0.0, element.length);
        let mut solution = vec![0.0; self.factors.size()];
        for (deformation, force) in
            element.deformations.iter().zip(element.forces(element.opening(&cut, offset)))
        {
            deformation.0.iter().for_each(|&(unknown, factor)| solution[unknown] += factor * force);
        }
        self.factors.solve(&mut solution);
        Shape { grillage: self, cut, element: index, offset, solution }
    }
}

pub struct Shape<'a> {
    grillage: &'a Grillage,
    cut: Cut,
    /// The element that is cut, and how far along it.
    element: usize,
    offset: f64,
    solution: Vec<f64>,
}

impl Shape<'_> {
    /// The deflection of a line that a member carries rigidly, `beside` it in mm.
    pub fn deflection(&self, member: usize, beside: f64) -> Vec<Piece> {
        let mut pieces = Vec::with_capacity(2 * self.grillage.members[member].len() + 2);
        for (index, element) in self.grillage.members[member].iter().enumerate() {
            let mut cut = (member == self.cut.member && index == self.element).then_some(self.offset);
            let opening = cut.map_or([0.0; 3], |offset| element.opening(&self.cut, offset));
            let strained = std::array::from_fn(|k| element.deformations[k].of(&self.solution) - opening[k]);
            let [first, second, torque] = element.forces(strained);
            let shear = (second - first) / element.length;
            let [mut deflection, mut slope, mut twist] =
                element.origin.each_ref().map(|own| own.of(&self.solution));

            // w″ = −M/EI is integrated from the element's start, stretch by stretch.
            let mut reached = 0.0;
            for stretch in &element.stretches {
                while reached < stretch.end {
                    if cut.take_if(|offset| *offset <= reached + SAME_PLACE).is_some() {
                        (deflection, slope, twist) =
                            (deflection + self.cut.slip, slope - self.cut.kink, twist + self.cut.twist);
                    }
                    let end = cut.filter(|&offset| offset < stretch.end - SAME_PLACE).unwrap_or(stretch.end);
                    let curvature = (first + shear * reached) / stretch.bending;
                    let shape = Cubic([deflection, slope, -curvature / 2.0, -shear / stretch.bending / 6.0]);
                    let rate = if torque == 0.0 { 0.0 } else { torque / stretch.torsion };
                    pieces.push(Piece {
                        start: element.start + reached,
                        shape: shape.plus(beside, Cubic([twist, rate, 0.0, 0.0])),
                    });
                    [deflection, slope, ..] = shape.shifted(end - reached).0;
                    twist += rate * (end - reached);
                    reached = end;
                }
            }
        }
        pieces
    }
}
