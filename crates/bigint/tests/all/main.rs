//! The tests of the public interface, a module a topic.

mod mul;
