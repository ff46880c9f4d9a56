//! The one error type of all kernels.

use std::{borrow::Cow, fmt};

/// The result of a checked operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an [`Error`], for programs to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument outside the operation's domain, such as a rank out of range or an empty input.
    InvalidArgument,
    /// Lengths, shapes or strides that do not fit each other or their buffer.
    Shape,
    /// A zero divisor or modulus.
    DivisionByZero,
    /// An element that would have to be inverted has no inverse.
    NotInvertible,
    /// Malformed text.
    Parse,
    /// A value that does not fit its type.
    Overflow,
    /// A size above a stated limit.
    TooLarge,
    /// The allocator refused a request.
    OutOfMemory,
    /// A bad cutoff, profile or environment variable.
    Config,
    /// A file could not be read or written.
    Io,
}

/// Why an operation was refused. Its text names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
    position: Option<usize>,
}

impl Error {
    /// An error with this text. A string literal allocates nothing.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into(), position: None }
    }

    /// Adds the index of the byte or element at fault.
    #[must_use]
    pub fn at(self, position: usize) -> Self {
        Self { position: Some(position), ..self }
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The index, from 0, of the byte or element at fault.
    pub fn position(&self) -> Option<usize> {
        self.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.position.map_or(Ok(()), |position| write!(f, " at position {position}"))
    }
}

impl std::error::Error for Error {}

/// Turns a checked form into its panicking twin.
pub trait OrPanic<T> {
    /// The value, or a panic with the error's text.
    fn or_panic(self) -> T;
}

impl<T> OrPanic<T> for Result<T> {
    #[inline]
    #[track_caller]
    fn or_panic(self) -> T {
        match self {
            Ok(value) => value,
            Err(error) => panic!("{error}"),
        }
    }
}
