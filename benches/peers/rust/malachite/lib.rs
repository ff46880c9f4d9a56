//! malachite behind C functions, for the race.
