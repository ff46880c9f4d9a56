//! From a profile to its commented text.

use std::fmt::{self, Display, Formatter};

use super::{Entry, FORMAT, Profile};

/// A TOML string.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escape)))
}

fn key(text: &str) -> String {
    let bare = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    if bare { text.to_owned() } else { quoted(text) }
}

impl Profile {
    /// The table of an entry and its key there. The name stays whole if its first part is a key itself.
    fn split<'a>(&self, name: &'a str) -> (Option<&'a str>, &'a str) {
        let is_free = |table| !super::HEADER_KEYS.contains(&table) && self.position(table).is_none();
        name.split_once('.')
            .filter(|&(table, _)| is_free(table))
            .map_or((None, name), |(table, key)| (Some(table), key))
    }
}

impl Display for Profile {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "# Cutoffs for sunder. To use them, set SUNDER_PROFILE to this file.")?;
        writeln!(f, "# Any value in its range is safe. A cutoff that is left out keeps its default.")?;
        writeln!(f, "format = {FORMAT}")?;
        self.cpu.iter().try_for_each(|cpu| writeln!(f, "cpu = {}", quoted(cpu)))?;
        self.isa.iter().try_for_each(|isa| writeln!(f, "isa = {}", quoted(isa.name())))?;

        let mut entries = Vec::from_iter(self.entries.iter().map(|entry| (self.split(&entry.name), entry)));
        entries.sort_by_key(|&((table, _), _)| table);
        let mut open = None;
        for ((table, name), Entry { value, cutoff, .. }) in entries {
            let Ok(value) = value else { continue };
            if let Some(table) = table.filter(|&table| open.replace(table) != Some(table)) {
                writeln!(f, "\n[{}]", key(table))?;
            }
            writeln!(f)?;
            if let Some(cutoff) = cutoff {
                cutoff.description().lines().try_for_each(|line| writeln!(f, "# {line}"))?;
                let (least, most) = cutoff.range().into_inner();
                let default = self.isa.map(|isa| format!("; default {}", cutoff.default_for(isa)));
                writeln!(f, "# {least} to {most} {}{}.", cutoff.unit(), default.unwrap_or_default())?;
            }
            writeln!(f, "{} = {value}", key(name))?;
        }
        Ok(())
    }
}
