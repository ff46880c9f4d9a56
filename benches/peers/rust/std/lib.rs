//! The sorts, selections and searches of std and rayon behind C functions, for the race.
