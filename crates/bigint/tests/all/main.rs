//! The tests of the public interface, a module a topic.

mod allocation;
mod div;
mod gcd;
mod mul;
mod oracle;
mod pow_mod;
mod product;
mod sqrt;
mod text;
mod transforms;
mod types;
