//! Big integers with vectorised, parallel, subquadratic arithmetic.
