//! Key patterns and oracles for selection, sorting and searching.
