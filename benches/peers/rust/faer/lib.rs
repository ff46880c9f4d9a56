//! faer behind C functions, for the race.
