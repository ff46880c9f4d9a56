//! Files as people keep them: text in any editor's encoding, and output that is whole or absent.
#![doc(hidden)]

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::Path,
    sync::atomic::{AtomicUsize, Ordering},
};

/// The text in `bytes`, with `\n` for every line end and no byte-order mark.
///
/// UTF-16 and UTF-32 are known by their mark, or by the zero bytes of an ASCII first character. Whatever does not
/// decode becomes U+FFFD, which is harmless in a comment and an error with a position anywhere else.
pub fn decode_text(bytes: Vec<u8>) -> String {
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };
    // Files joined end to end have marks in the middle too.
    if text.contains('\u{feff}') {
        text.retain(|c| c != '\u{feff}');
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Some DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    text
}

/// The code units of `bytes`; `broken` stands for a last one that is cut short.
fn units<const N: usize, U>(bytes: &[u8], unit: fn([u8; N]) -> U, broken: U) -> impl Iterator<Item = U> {
    let (whole, rest) = bytes.as_chunks();
    whole.iter().copied().map(unit).chain((!rest.is_empty()).then_some(broken))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    char::decode_utf16(units(bytes, unit, 0xfffd)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    units(bytes, unit, 0xfffd).map(|c| char::from_u32(c).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The line and the column, both from 1, of the character at byte `offset`.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = text.char_indices().take_while(|&(at, _)| at < offset);
    before.fold((1, 1), |(line, column), (_, c)| if c == '\n' { (line + 1, 1) } else { (line, column + 1) })
}

/// Replaces the file at `path` by what `write` gives, or leaves it as it was.
///
/// A link is followed and the old file's permissions are kept. A device or a pipe is written in place.
pub fn write_atomically(path: &Path, write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);
    let mut fill = |file: &File| {
        let mut buffer = BufWriter::new(file);
        write(&mut buffer).and_then(|()| buffer.flush())
    };
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::create(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".sunder-{}-{serial}.tmp", std::process::id()));
    let file = File::create_new(&draft)?;
    let outcome = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| fill(&file))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path));
    if outcome.is_err() {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft);
    }
    outcome
}
