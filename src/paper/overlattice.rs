//! The lattice L that an extension aims at, and where its witnesses come from.

use std::fmt;

use crate::api::lattice::Lattice;
use crate::engine::widened::widened;
use crate::error::{Error, Limit, Result};
use crate::generic::extension::witness;
use crate::generic::fractions::Fractions;
use crate::generic::quotient::Quotient;
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, FiniteResidues, Pid};
use crate::runtime::control::{check_limit, checkpoint};

/// A lattice L that contains M, known through the witnesses that it can supply.
///
/// Every witness is checked before it is used, so a faulty [`witness`](Self::witness) leads to
/// [`Error::FalseWitness`] and never to a wrong basis.
///
/// ```
/// use pidlin::paper::{self, Fractions, Overlattice};
/// use pidlin::{Matrix, Quotient, Result};
///
/// /// The multiples of 1/6.
/// struct Sixths;
///
/// impl Overlattice<i128> for Sixths {
///     fn contains(&self, numerators: &[i128], denominator: &i128) -> Result<bool> {
///         Ok(6 * numerators[0] % denominator == 0)
///     }
///
///     fn witness(&self, _basis: &Fractions<i128>, _g: &i128) -> Result<Option<Vec<i128>>> {
///         Ok(Some(vec![1]))
///     }
/// }
///
/// let integers = Matrix::identity(1)?.into();
/// let extension = paper::by_invariant_factors(&integers, &Quotient::new([6])?, &Sixths)?;
/// assert_eq!(*extension.basis().denominator(), 6);
/// # Ok::<(), pidlin::Error>(())
/// ```
pub trait Overlattice<R: Pid> {
    /// Whether L contains the vector `numerators`/`denominator`, of which a multiple lies in M.
    fn contains(&self, numerators: &[R], denominator: &R) -> Result<bool>;

    /// Coefficients aᵢ with gcd(a₁, …, a_f, g) = 1 for which (a₁u₁ + … + a_f u_f)/g lies in L, or
    /// `None` if there are none. The uᵢ are the rows of `basis`, and g is neither zero nor a unit.
    fn witness(&self, basis: &Fractions<R>, g: &R) -> Result<Option<Vec<R>>>;

    /// The quotient of L by the span of `basis`, or `None`, the default, if that is unknown.
    /// Knowing it lets an extension notice that it has stopped short of L.
    fn quotient(&self, _basis: &Fractions<R>) -> Result<Option<Quotient<R>>> {
        Ok(None)
    }
}

/// A vector a with a·`basis` ≡ 0 modulo g and gcd(a, g) = 1, if there is one.
fn eliminate<R: Pid>(basis: &Matrix<R>, g: &R) -> Result<Option<Vec<R>>> {
    widened!(basis = basis, g = g => witness::by_elimination(basis, g))
}

/// L is the saturation of M in Rⁿ: all vectors without denominators that have a multiple in M.
///
/// The nullspace is the saturation of its M. Witnesses come from elimination modulo g.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Saturation;

impl Saturation {
    fn integral<R: Pid>(basis: &Fractions<R>) -> Result<&Matrix<R>> {
        basis.denominator.is_unit().then_some(&basis.numerators).ok_or(Error::NotSublattice)
    }
}

impl<R: Pid> Overlattice<R> for Saturation {
    fn contains(&self, numerators: &[R], denominator: &R) -> Result<bool> {
        numerators.iter().try_fold(true, |all, x| Ok(all && x.residue(denominator)?.vanishes()))
    }

    fn witness(&self, basis: &Fractions<R>, g: &R) -> Result<Option<Vec<R>>> {
        eliminate(Self::integral(basis)?, g)
    }

    fn quotient(&self, basis: &Fractions<R>) -> Result<Option<Quotient<R>>> {
        let basis = Self::integral(basis)?;
        Ok(Some(Quotient::from_chain(basis.context(), basis.invariant_factors()?, 0)))
    }
}

/// L is the span of given generators over a common denominator.
///
/// Witnesses come from elimination modulo g on the coordinates of the current basis in L.
///
/// ```
/// use pidlin::paper::{self, Fractions, Span};
/// use pidlin::{Matrix, Quotient};
///
/// let l = Span::new(&Fractions::new(Matrix::<i128>::from_rows([[2, 0], [0, 2], [1, 1]])?, 2)?)?;
/// let extension = paper::by_invariant_factors(&Matrix::identity(2)?.into(), &Quotient::new([2])?, &l)?;
/// assert_eq!(extension.basis().to_string(), "[1 1]\n[0 2] all over 2");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span<R: Pid> {
    /// L times the denominator.
    numerators: Lattice<R>,
    denominator: R,
}

impl<R: Pid> Span<R> {
    /// The span of the `generators`, which may be dependent.
    pub fn new(generators: &Fractions<R>) -> Result<Self> {
        let numerators = Lattice::new(&generators.numerators)?;
        Ok(Self { numerators, denominator: generators.denominator.clone() })
    }

    /// The coordinates of `vectors` in a basis of L.
    fn coordinates(&self, vectors: &Fractions<R>) -> Result<Matrix<R>> {
        // Both are in lowest terms, so a vector of L has no other denominator.
        let factor = self.denominator.try_div(&vectors.denominator)?.ok_or(Error::NotSublattice)?;
        widened!(lattice = &self.numerators, vectors = &vectors.numerators, factor = &factor => {
            lattice.coordinates_of_rows(&vectors.scaled(factor)?)
        })
    }
}

impl<R: Pid> Overlattice<R> for Span<R> {
    fn contains(&self, numerators: &[R], denominator: &R) -> Result<bool> {
        let vector = Matrix::from_rows_in(self.denominator.context(), [numerators])?;
        match self.coordinates(&Fractions::new(vector, denominator)?) {
            Err(Error::NotSublattice) => Ok(false),
            coordinates => coordinates.map(|_| true),
        }
    }

    fn witness(&self, basis: &Fractions<R>, g: &R) -> Result<Option<Vec<R>>> {
        eliminate(&self.coordinates(basis)?, g)
    }

    fn quotient(&self, basis: &Fractions<R>) -> Result<Option<Quotient<R>>> {
        self.coordinates(basis)?.transpose().cokernel().map(Some)
    }
}

/// L is given by a test of membership, which gets the numerators and the denominator of a vector.
///
/// Witnesses come from a search through all |R/g|^f choices of coefficients. A search larger than
/// [`Limit::Candidates`] is refused before it starts. As L itself stays unknown, a list of divisors
/// that stops short of it goes unnoticed.
///
/// ```
/// use pidlin::paper::{self, Membership};
/// use pidlin::{Matrix, Quotient};
///
/// // (a + b√5)/c is an algebraic integer if its trace and norm are integers.
/// let integers = Membership::new(|v: &[i128], c: &i128| {
///     Ok(2 * v[0] % c == 0 && (v[0] * v[0] - 5 * v[1] * v[1]) % (c * c) == 0)
/// });
/// let z_root_5 = Matrix::identity(2)?.into();
/// let extension = paper::by_invariant_factors(&z_root_5, &Quotient::new([2])?, &integers)?;
/// assert_eq!(extension.steps()[0].witness().to_string(), "[1 1] all over 2");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Membership<F> {
    test: F,
}

impl<F> Membership<F> {
    /// The lattice of the vectors that pass `test`.
    pub fn new<R>(test: F) -> Self
    where
        F: Fn(&[R], &R) -> Result<bool>,
    {
        Self { test }
    }
}

impl<R: FiniteResidues, F: Fn(&[R], &R) -> Result<bool>> Overlattice<R> for Membership<F> {
    fn contains(&self, numerators: &[R], denominator: &R) -> Result<bool> {
        (self.test)(numerators, denominator)
    }

    fn witness(&self, basis: &Fractions<R>, g: &R) -> Result<Option<Vec<R>>> {
        let (f, residues) = (basis.numerators.nrows(), g.residue_count());
        let candidates = (0..f).fold(1_u64, |count, _| count.saturating_mul(residues));
        check_limit(Limit::Candidates, candidates)?;
        for candidate in 0..candidates {
            checkpoint("searching for a witness", candidate as usize, candidates as usize)?;
            let digits = std::iter::successors(Some(candidate), |rest| Some(rest / residues));
            let a = Vec::from_iter(digits.take(f).map(|rest| g.nth_residue(rest % residues)));
            if R::gcd_of(&g.context(), [g].into_iter().chain(&a))?.is_unit() {
                let v = widened!(u = basis, a = &a[..], g = g => u.combination(a, g))?;
                if self.contains(v.numerators.entries(), &v.denominator)? {
                    return Ok(Some(a));
                }
            }
        }
        Ok(None)
    }
}

impl<F> fmt::Debug for Membership<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Membership").finish_non_exhaustive()
    }
}
