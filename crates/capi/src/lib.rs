//! sunder as a C library. Each function checks its arguments, turns them into slices, and calls one checked form.
#![allow(clippy::missing_safety_doc, reason = "the header's opening states the one contract of all functions")]

mod buffer;
mod fft;
mod gemm;
mod glance;
mod nat;
mod poly;
mod selection;
mod settings;
mod status;
mod strided;
