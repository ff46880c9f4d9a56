//! Results for people and for programs: terminal tables, JSON, CSV and a web page.

mod chart;
mod html;
mod table;

use std::fmt;

use serde_json::{Map, Value, json};
use sunder_core::{Context, Isa};
pub use table::{Cell, Table};
pub(crate) use table::{Chart, Column, Format};

use crate::machine::Machine;

/// The version of the JSON's layout.
const JSON_FORMAT: u32 = 1;

/// Tables, with the machine and the settings that they were measured under. `Display` is for a terminal.
#[derive(Clone, Debug)]
pub struct Report {
    title: String,
    machine: Machine,
    isa: Isa,
    threads: usize,
    overrides: Vec<(String, usize)>,
    tables: Vec<Table>,
}

impl Report {
    /// A report without tables, on this machine under `cx`.
    pub fn new(title: &str, cx: &Context) -> Self {
        Self {
            title: title.to_owned(),
            machine: Machine::this(),
            isa: cx.isa(),
            threads: cx.threads(),
            overrides: cx.overrides().map(|(name, value)| (name.to_owned(), value)).collect(),
            tables: Vec::new(),
        }
    }

    /// Adds a table at the end.
    pub fn push(&mut self, table: Table) {
        self.tables.push(table);
    }

    /// The warnings of all tables, each once.
    pub fn warnings(&self) -> Vec<&str> {
        let mut warnings = Vec::new();
        for warning in self.tables.iter().flat_map(Table::warnings) {
            if !warnings.contains(&warning.as_str()) {
                warnings.push(warning.as_str());
            }
        }
        warnings
    }

    /// One JSON object. Under `tables`, each table's rows are objects by column key.
    pub fn to_json(&self) -> String {
        let value = |cell: &Cell| match cell {
            Cell::Empty => Value::Null,
            Cell::Text(text) => text.as_str().into(),
            Cell::Count(count) => (*count).into(),
            Cell::Number(number) => (*number).into(),
        };
        let table = |table: &Table| {
            let keys = || table.columns.iter().map(|column| column.key.to_owned());
            let rows = Vec::from_iter(table.rows.iter().map(|row| Map::from_iter(keys().zip(row.iter().map(value)))));
            json!({ "id": table.id, "title": table.title, "note": table.note, "rows": rows })
        };
        let Machine { processor, physical_cores, logical_cores, caches, system } = &self.machine;
        let document = json!({
            "format": JSON_FORMAT,
            "title": self.title,
            "version": env!("CARGO_PKG_VERSION"),
            "machine": {
                "processor": processor,
                "physical_cores": physical_cores,
                "logical_cores": logical_cores,
                "cache_bytes": caches,
                "system": system,
            },
            "isa": self.isa.name(),
            "threads": self.threads,
            "cutoffs": Map::from_iter(self.overrides.iter().map(|(name, value)| (name.clone(), (*value).into()))),
            "warnings": self.warnings(),
            "tables": Vec::from_iter(self.tables.iter().map(table)),
        });
        format!("{document:#}\n")
    }

    /// One CSV table with the columns of all. The first, `table`, says which a row is from.
    pub fn to_csv(&self) -> String {
        let mut keys = Vec::new();
        for column in self.tables.iter().flat_map(|table| &table.columns) {
            if !keys.contains(&column.key) {
                keys.push(column.key);
            }
        }
        let field = |cell: &Cell| match cell.show(Format::Plain) {
            text if text.contains(['"', ',', '\n', '\r']) => format!("\"{}\"", text.replace('"', "\"\"")),
            text => text,
        };
        let mut csv = format!("table,{}\n", keys.join(","));
        for (table, row) in self.tables.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row))) {
            let fields = keys.iter().map(|key| table.position(key).map(|i| field(&row[i])).unwrap_or_default());
            csv += &format!("{},{}\n", table.id, Vec::from_iter(fields).join(","));
        }
        csv
    }

    /// The machine and the settings, as labelled lines.
    fn conditions(&self) -> [(&'static str, String); 3] {
        let cutoffs = Vec::from_iter(self.overrides.iter().map(|(name, value)| format!("{name} = {value}")));
        [
            ("Machine", self.machine.to_string()),
            ("Running", format!("sunder {} with {}; threads: {}", env!("CARGO_PKG_VERSION"), self.isa, self.threads)),
            ("Cutoffs", if cutoffs.is_empty() { "the defaults".into() } else { cutoffs.join(", ") }),
        ]
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.title)?;
        self.conditions().iter().try_for_each(|(label, text)| writeln!(f, "{label}: {text}"))?;
        self.tables.iter().try_for_each(|table| write!(f, "\n{table}"))
    }
}
