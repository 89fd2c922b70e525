//! A symmetric stiffness matrix, factorised once and solved for many loads.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMat, Triplet};
use faer::{Conj, MatMut, Par, Side};

/// With a diagonal of 1, a smaller pivot is round-off in place of zero.
const LEAST_PIVOT: f64 = 1e-11;

#[derive(Debug)]
pub struct Factors {
    pattern: SymbolicCholesky<usize>,
    values: Vec<f64>,
    /// 1/√K_ii, which puts deflections and rotations on one scale.
    scales: Vec<f64>,
}

/// An unknown that can move with nothing to resist it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Singular(pub usize);

impl Factors {
    /// `terms` are added up as (row, column, value), and only the upper triangle is read. An unknown without any
    /// term stands apart from the others.
    pub fn new(size: usize, terms: &[(usize, usize, f64)]) -> Result<Self, Singular> {
        let mut diagonal = vec![0.0; size];
        terms.iter().filter(|term| term.0 == term.1).for_each(|term| diagonal[term.0] += term.2);
        let scales: Vec<f64> =
            diagonal.iter().map(|&own: &f64| if own > 0.0 { 1.0 / own.sqrt() } else { 0.0 }).collect();
        let mut above = std::collections::BTreeMap::<(usize, usize), f64>::new();
        for &(row, column, value) in terms.iter().filter(|term| term.0 < term.1) {
            *above.entry((column, row)).or_default() += value * scales[row] * scales[column];
        }
        let mut scaled: Vec<_> = (0..size).map(|own| Triplet::new(own, own, 1.0)).collect();
        scaled.extend(above.into_iter().map(|((column, row), value)| Triplet::new(row, column, value)));
        let matrix = SparseColMat::try_new_from_triplets(size, size, &scaled).map_err(|_| Singular(0))?;

        // The simplicial factorisation is plain scalar arithmetic, so every machine gets the same bits.
        let simplicial = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SIMPLICIAL,
            ..Default::default()
        };
        let pattern =
            factorize_symbolic_cholesky(matrix.symbolic(), Side::Upper, SymmetricOrdering::Amd, simplicial)
                .map_err(|_| Singular(0))?;
        let mut values = vec![0.0; pattern.len_val()];
        let mut memory =
            MemBuffer::new(pattern.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default()));
        let (stack, matrix) = (MemStack::new(&mut memory), matrix.as_ref());
        // A pivot of zero stops it, and is then found below like any other that is too small.
        let _ = pattern.factorize_numeric_ldlt(
            &mut values,
            matrix,
            Side::Upper,
            Default::default(),
            Par::Seq,
            stack,
            Default::default(),
        );

        let SymbolicCholeskyRaw::Simplicial(columns) = pattern.raw() else { return Err(Singular(0)) };
        let is_firm = |column: &usize| values[columns.col_ptr()[*column]] > LEAST_PIVOT;
        match (0..size).find(|column| !is_firm(column)) {
            Some(column) => Err(Singular(pattern.perm().map_or(column, |order| order.arrays().0[column]))),
            None => Ok(Self { pattern, values, scales }),
        }
    }

    pub fn size(&self) -> usize {
        self.scales.len()
    }

    /// Turns loads into displacements.
    pub fn solve(&self, values: &mut [f64]) {
        let rescale = |values: &mut [f64]| {
            values.iter_mut().zip(&self.scales).for_each(|(value, scale)| *value *= scale)
        };
        rescale(values);
        let mut memory = MemBuffer::new(self.pattern.solve_in_place_scratch::<f64>(1, Par::Seq));
        let column = MatMut::from_column_major_slice_mut(values, self.scales.len(), 1);
        LdltRef::new(&self.pattern, &self.values).solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            MemStack::new(&mut memory),
        );
        rescale(values);
    }
}
