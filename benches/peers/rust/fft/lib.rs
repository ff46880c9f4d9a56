//! RustFFT, realfft and PhastFT behind C functions, for the race.
