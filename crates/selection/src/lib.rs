//! Vectorised, parallel selection, quantiles, sorting and searching.
