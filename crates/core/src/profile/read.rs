//! From the text of a profile to its entries.

use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{Entry, FORMAT, MOST_BYTES, Profile};
use crate::{Result, cutoffs, files};

/// A key with the names of its tables before it, so that `[a] b = 1` and `a.b = 1` are the same.
type Leaf<'a> = (String, &'a Spanned<DeValue<'a>>);

fn flatten<'a>(prefix: &str, table: &'a DeTable<'a>, leaves: &mut Vec<Leaf<'a>>) {
    for (key, value) in table {
        let name = format!("{prefix}{}", key.get_ref());
        match value.get_ref() {
            DeValue::Table(inner) => flatten(&format!("{name}."), inner, leaves),
            _ => leaves.push((name, value)),
        }
    }
}

fn whole_number(value: &DeValue) -> Option<usize> {
    value.as_integer().and_then(|integer| usize::from_str_radix(integer.as_str(), integer.radix()).ok())
}

/// The start of `text`, short enough for a one-line message.
fn excerpt(text: &str) -> String {
    text.trim().chars().take_while(|c| !c.is_control() || *c == '\t').take(60).collect()
}

impl Profile {
    /// Fills an empty profile from the contents of a file.
    pub(super) fn read(mut self, bytes: Vec<u8>) -> Result<Self> {
        if bytes.len() > MOST_BYTES {
            return Err(self.error(None, format_args!("more than {MOST_BYTES} bytes is too long for a profile")));
        }
        // Text pasted from a web page has no-break spaces, which TOML does not allow.
        let text = files::decode_text(bytes).replace('\u{a0}', " ");
        let line_starts = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at + 1));
        let line_at = |offset| 1 + line_starts.partition_point(|&start| start <= offset);
        let document = DeTable::parse(&text).map_err(|cause| {
            let line = cause.span().map(|span| line_at(span.start));
            let quoted = line.and_then(|line| text.lines().nth(line - 1)).map(excerpt).unwrap_or_default();
            self.error(line, format_args!("{quoted:?} is not valid TOML: {}", excerpt(cause.message())))
        })?;
        let mut leaves = Vec::new();
        flatten("", document.get_ref(), &mut leaves);
        // The format comes first: nothing else in a newer file can be judged.
        leaves.sort_by_key(|(name, value)| (name != "format", value.span().start));
        for (name, value) in leaves {
            let (line, written) = (line_at(value.span().start), excerpt(&text[value.span()]));
            self.add(name, value.get_ref(), written, line).map_err(|cause| self.error(Some(line), cause))?;
        }
        cutoffs::all().try_fold(self, Self::declaring)
    }

    fn add(&mut self, name: String, value: &DeValue, written: String, line: usize) -> Result<(), String> {
        let string = || value.as_str().ok_or_else(|| format!("{name} = {written} is not text in quotes"));
        match name.as_str() {
            "format" if matches!(whole_number(value), Some(1..=FORMAT)) => {}
            "format" if whole_number(value).is_none() => return Err(format!("format = {written} is no whole number")),
            "format" => return Err(format!("format = {written} is unknown: this version reads format {FORMAT}")),
            "cpu" => self.cpu = Some(string()?.to_owned()),
            "isa" => self.isa = Some(string()?.parse().map_err(|cause| format!("isa: {cause}"))?),
            _ if self.position(&name).is_some() => return Err(format!("{name:?} is set twice")),
            _ => {
                let value = whole_number(value).ok_or(written);
                self.entries.push(Entry { name, value, line: Some(line), cutoff: None });
            }
        }
        Ok(())
    }
}
