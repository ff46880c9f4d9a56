//! malachite behind C functions, for the race.

mod mpz_style;
