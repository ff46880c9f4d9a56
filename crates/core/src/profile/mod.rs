//! Profiles: cutoffs for one machine, kept as a TOML file.

mod processor;
mod read;
mod write;

use std::{fs::File, io::Read, path::Path, str::FromStr};

pub use processor::processor_name;

use crate::{Context, Cutoff, Error, ErrorKind, Isa, Result, cutoffs, files};

/// The version of the file format that is written. Every version up to it can be read.
const FORMAT: usize = 1;
/// The keys that describe the file itself.
const HEADER_KEYS: [&str; 3] = ["format", "cpu", "isa"];
/// A whole profile has some 10 kB; a far longer file is something else.
const MOST_BYTES: usize = 1 << 20;

/// Values for some cutoffs, as `sunder tune` writes them. Those that it leaves out keep their defaults.
///
/// ```
/// use sunder_core::{Context, Profile, cutoffs};
///
/// let profile: Profile = "bigint.mul_karatsuba = 40".parse()?;
/// let cx = Context::new().with_profile(&profile);
/// assert_eq!(cx.cutoff(cutoffs::find("bigint.mul_karatsuba")?), 40);
/// # Ok::<(), sunder_core::Error>(())
/// ```
///
/// `Display` gives the text of the file, with a comment on each cutoff.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The file that it came from, for messages.
    file: Option<String>,
    cpu: Option<String>,
    isa: Option<Isa>,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    name: String,
    /// The number, or the text that stood in its place.
    value: Result<usize, String>,
    line: Option<usize>,
    /// Present if the name is known; the value is then in range.
    cutoff: Option<Cutoff>,
}

impl Profile {
    /// A profile that sets nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a file in UTF-8, UTF-16 or UTF-32, with any line ends.
    ///
    /// # Errors
    /// Names the file and the cause: it cannot be read, is not TOML, has a newer format, or a value is out of range.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        let profile = Self { file: Some(path.display().to_string()), ..Self::new() };
        File::open(path)
            .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::new(ErrorKind::Io, format!("{}: {cause}", path.display())))?;
        profile.read(bytes)
    }

    /// Reads the contents of a file, as from `include_bytes!`. For a string there is [`str::parse`].
    ///
    /// # Errors
    /// As [`Profile::load`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::new().read(bytes.to_vec())
    }

    /// Writes the file in one step: if that fails or is interrupted, an old file stays whole.
    ///
    /// # Errors
    /// Names the file and the cause.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        files::write_atomically(path, &mut |file| write!(file, "{self}"))
            .map_err(|cause| Error::new(ErrorKind::Io, format!("{}: {cause}", path.display())))
    }

    /// Makes a cutoff of the caller's own known, so that its key takes effect and gives no warning.
    ///
    /// # Errors
    /// If the profile's value for it is outside its range.
    pub fn declaring(mut self, cutoff: &Cutoff) -> Result<Self> {
        let Some(position) = self.position(cutoff.name()) else { return Ok(self) };
        let entry = &self.entries[position];
        let checked = match &entry.value {
            Ok(value) => cutoff.validate(*value),
            Err(text) => Err(cutoff.refusal(&format!("{text} is no whole number in"))),
        };
        checked.map_err(|cause| self.error(entry.line, cause))?;
        self.entries[position].cutoff = Some(cutoff.clone());
        Ok(self)
    }

    /// Sets one cutoff.
    ///
    /// # Errors
    /// If `value` is outside its range.
    pub fn set(&mut self, cutoff: &Cutoff, value: usize) -> Result<()> {
        cutoff.validate(value)?;
        let entry = Entry { name: cutoff.name().into(), value: Ok(value), line: None, cutoff: Some(cutoff.clone()) };
        match self.position(cutoff.name()) {
            Some(position) => self.entries[position] = entry,
            None => self.entries.push(entry),
        }
        Ok(())
    }

    /// The value of the cutoff called `name`, if the profile has one.
    pub fn get(&self, name: &str) -> Option<usize> {
        self.entries[self.position(name)?].value.as_ref().ok().copied()
    }

    /// Records that the values are meant for this processor under `isa`.
    #[must_use]
    pub fn for_this_processor(self, isa: Isa) -> Self {
        Self { cpu: Some(processor_name()), isa: Some(isa), ..self }
    }

    /// What looks wrong about using the profile in `cx`: another processor or instruction set, and unknown keys.
    ///
    /// None of it can make a result wrong.
    pub fn warnings(&self, cx: &Context) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some((theirs, ours)) = self.cpu.as_ref().map(|cpu| (cpu, processor_name())).filter(|(a, b)| *a != b) {
            warnings.push(format!("{}: tuned for {theirs:?}, but this processor is {ours:?}", self.place(None)));
        }
        if let Some(isa) = self.isa.filter(|&isa| isa != cx.isa()) {
            warnings.push(format!("{}: tuned for {isa}, but {} is in use", self.place(None), cx.isa()));
        }
        for Entry { name, line, .. } in self.entries.iter().filter(|entry| entry.cutoff.is_none()) {
            let declared = self.values().map(|(cutoff, _)| cutoff.name());
            let nearest = cutoffs::nearest(name, cutoffs::all().map(Cutoff::name).chain(declared).chain(HEADER_KEYS));
            warnings.push(format!("{}: unknown key {name:?} is ignored; the nearest is {nearest}", self.place(*line)));
        }
        warnings
    }

    /// The known cutoffs that are set, each to a value in its range.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&Cutoff, usize)> {
        self.entries.iter().filter_map(|entry| entry.cutoff.as_ref().zip(entry.value.as_ref().ok().copied()))
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name == name)
    }

    fn place(&self, line: Option<usize>) -> String {
        let file = self.file.as_deref().unwrap_or("profile");
        line.map_or(file.to_owned(), |line| format!("{file}, line {line}"))
    }

    fn error(&self, line: Option<usize>, cause: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::Config, format!("{}: {cause}", self.place(line)))
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes())
    }
}
