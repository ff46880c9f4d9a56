//! A polynomial modulo a word, by its values at points.

use std::sync::Arc;

use sunder_core::{Context, Error, ErrorKind, Result, memory};
use sunder_modular::Modulus;

use crate::{
    ModPoly,
    modular::{self, ring::Ring},
    operators::operators,
    shape::check_len,
};

/// The points at which polynomials are evaluated, with their modulus. Clones share them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Points {
    kind: Kind,
    modulus: Modulus,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    Listed(Arc<Vec<u64>>),
    Roots { root: u64, order: usize },
}

impl Points {
    /// Any points. They may repeat, but values at repeated points cannot be interpolated.
    ///
    /// # Errors
    /// Names the first point that is not below the modulus.
    pub fn new(points: impl Into<Vec<u64>>, modulus: Modulus) -> Result<Self> {
        let points = points.into();
        Ring::new(modulus, Context::global()).check("point", &points)?;
        Ok(Self { kind: Kind::Listed(Arc::new(points)), modulus })
    }

    /// The powers 1, w, w², … of the [`Modulus::root_of_unity`] w of this `order`, which are the fastest points.
    ///
    /// # Errors
    /// If there is no such root: modulo a prime p, if `order` does not divide p - 1.
    pub fn roots_of_unity(order: usize, modulus: Modulus) -> Result<Self> {
        Ok(Self { kind: Kind::Roots { root: modulus.root_of_unity(order)?, order }, modulus })
    }

    /// The modulus.
    pub fn modulus(&self) -> Modulus {
        self.modulus
    }

    /// How many points there are.
    pub fn len(&self) -> usize {
        match &self.kind {
            Kind::Listed(points) => points.len(),
            Kind::Roots { order, .. } => *order,
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The points in their order.
    pub fn iter(&self) -> impl Iterator<Item = u64> {
        (0..self.len()).scan(1, |power, i| {
            Some(match &self.kind {
                Kind::Listed(points) => points[i],
                Kind::Roots { root, .. } => std::mem::replace(power, self.modulus.mul(*root, *power)),
            })
        })
    }
}

/// A polynomial by its values at n [`Points`], in which form a sum or a product costs Θ(n).
///
/// The values fix a polynomial of degree below n. A product of higher degree comes back as its remainder by the product
/// of all x - x_i, which is x^n - 1 at roots of unity. Operators panic if the points differ or memory runs out; each has
/// a checked twin that ends in `_with`.
///
/// ```
/// use sunder_poly::{ModPoly, Modulus, Points};
///
/// let modulus = Modulus::new(998_244_353)?;
/// let (a, b) = (ModPoly::new([1, 2], modulus)?, ModPoly::new([3, 4, 5], modulus)?);
/// let points = Points::roots_of_unity(4, modulus)?;
/// let product = a.values_at(&points)? * b.values_at(&points)?;
/// assert_eq!(product.interpolate()?, a * b);
/// # Ok::<(), sunder_poly::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointValues {
    points: Points,
    values: Vec<u64>,
}

type Pointwise = fn(&mut [u64], &[u64], &[u64], Modulus, &Context) -> Result<()>;

impl PointValues {
    /// The polynomial with these `values` at these `points`.
    ///
    /// # Errors
    /// If their numbers differ, or a value is not below the modulus.
    pub fn new(points: &Points, values: impl Into<Vec<u64>>) -> Result<Self> {
        let values = values.into();
        check_len("values", values.len(), points.len())?;
        Ring::new(points.modulus, Context::global()).check("value", &values)?;
        Ok(Self { points: points.clone(), values })
    }

    pub(crate) fn of(a: &[u64], points: &Points, cx: &Context) -> Result<Self> {
        let mut values = memory::zeroed_vec(points.len())?;
        match &points.kind {
            Kind::Listed(listed) => modular::evaluate_with(&mut values, a, listed, points.modulus, cx)?,
            Kind::Roots { root, .. } => modular::evaluate_at_roots_with(&mut values, a, *root, points.modulus, cx)?,
        }
        Ok(Self { points: points.clone(), values })
    }

    /// The points.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// The values, in the order of the points.
    pub fn values(&self) -> &[u64] {
        &self.values
    }

    /// Gives up the [`PointValues::values`].
    pub fn into_values(self) -> Vec<u64> {
        self.values
    }

    /// The polynomial by its coefficients: Θ(n log n) at roots of unity, and Θ(n log² n) at any other points.
    ///
    /// # Errors
    /// If a point is repeated, the difference of two points has no inverse, or memory runs out.
    pub fn interpolate(&self) -> Result<ModPoly> {
        self.interpolate_with(Context::global())
    }

    /// [`PointValues::interpolate`] under `cx`.
    ///
    /// # Errors
    /// As [`PointValues::interpolate`].
    pub fn interpolate_with(&self, cx: &Context) -> Result<ModPoly> {
        let (values, modulus) = (&self.values, self.points.modulus);
        ModPoly::filled(values.len(), modulus, |r| match &self.points.kind {
            Kind::Listed(points) => modular::interpolate_with(r, points, values, modulus, cx),
            Kind::Roots { root, .. } => modular::interpolate_at_roots_with(r, values, *root, modulus, cx),
        })
    }

    /// The sum at each point.
    ///
    /// # Errors
    /// If the points differ, or memory runs out.
    pub fn add_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.pointwise(other, modular::add_with, cx)
    }

    /// The difference at each point.
    ///
    /// # Errors
    /// If the points differ, or memory runs out.
    pub fn sub_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.pointwise(other, modular::sub_with, cx)
    }

    /// The product at each point.
    ///
    /// # Errors
    /// If the points differ, or memory runs out.
    pub fn mul_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.pointwise(other, modular::mul_pointwise_with, cx)
    }

    fn pointwise(&self, other: &Self, operation: Pointwise, cx: &Context) -> Result<Self> {
        let (ours, theirs) = (&self.points, &other.points);
        if ours != theirs && (ours.modulus != theirs.modulus || !ours.iter().eq(theirs.iter())) {
            return Err(Error::new(ErrorKind::InvalidArgument, "the operands have values at different points"));
        }
        let mut values = memory::zeroed_vec(self.values.len())?;
        operation(&mut values, &self.values, &other.values, ours.modulus, cx)?;
        Ok(Self { points: ours.clone(), values })
    }
}

operators!(PointValues);
