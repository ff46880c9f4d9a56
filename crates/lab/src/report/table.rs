//! The one shape of all results, and its form for the terminal.

use std::fmt;

use crate::timer::format_seconds;

/// How a column's fractional numbers are shown to people. JSON and CSV have them in full.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Plain,
    Decimals(usize),
    Seconds,
    Percent,
    /// A percentage of a limit, which a page shows with a bar.
    Share,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// The name for programs.
    pub key: &'static str,
    /// The name for people.
    pub label: &'static str,
    pub format: Format,
}

impl Column {
    pub const fn new(key: &'static str, label: &'static str, format: Format) -> Self {
        Self { key, label, format }
    }

    pub const fn plain(key: &'static str) -> Self {
        Self::new(key, key, Format::Plain)
    }
}

/// One value in a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// The figure does not apply.
    Empty,
    /// A name or a remark.
    Text(String),
    /// A size, a count or the value of a cutoff.
    Count(usize),
    /// A finite measurement. Times are in seconds, and shares are fractions of 1.
    Number(f64),
}

impl Cell {
    /// The value of a count or a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Cell::Count(count) => Some(count as f64),
            Cell::Number(number) => Some(number),
            _ => None,
        }
    }

    pub(crate) fn show(&self, format: Format) -> String {
        match (self, format) {
            (Cell::Empty, _) => String::new(),
            (Cell::Text(text), _) => text.clone(),
            (Cell::Count(count), _) => count.to_string(),
            (Cell::Number(number), Format::Plain) => number.to_string(),
            (Cell::Number(number), Format::Decimals(decimals)) => format!("{number:.decimals$}"),
            (Cell::Number(number), Format::Seconds) => format_seconds(*number),
            (Cell::Number(number), Format::Percent | Format::Share) => format!("{:.1}%", 100.0 * number),
        }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Cell::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Cell::Text(text.to_owned())
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Cell::Count(count)
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        if number.is_finite() { Cell::Number(number) } else { Cell::Empty }
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Cell::Empty, Into::into)
    }
}

/// Lines through points, for the page.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chart {
    pub title: String,
    pub labels: [String; 2],
    pub log_x: bool,
    pub log_y: bool,
    pub series: Vec<(String, Vec<(f64, f64)>)>,
    /// The line of perfect scaling, if there is one.
    pub ideal: Vec<(f64, f64)>,
}

impl Chart {
    pub fn add(&mut self, series: &str, point: (f64, f64)) {
        match self.series.iter_mut().find(|(name, _)| name == series) {
            Some((_, points)) => points.push(point),
            None => self.series.push((series.to_owned(), vec![point])),
        }
    }
}

/// The result of an experiment. `Display` lays it out for a terminal.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) id: &'static str,
    pub(super) title: String,
    pub(super) note: String,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Vec<Cell>>,
    pub(super) charts: Vec<Chart>,
    warnings: Vec<String>,
}

impl Table {
    /// Its name in JSON and CSV, such as `strong`.
    pub fn id(&self) -> &str {
        self.id
    }

    /// The cells, row by row, of the column that has this key in JSON and CSV.
    pub fn column(&self, key: &str) -> Option<Vec<&Cell>> {
        self.position(key).map(|i| self.rows.iter().map(|row| &row[i]).collect())
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// What a reader should know before trusting the figures.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn new(id: &'static str, title: &str, note: &str, columns: &[Column]) -> Self {
        let (title, note, columns) = (title.to_owned(), note.to_owned(), columns.to_vec());
        Self { id, title, note, columns, rows: Vec::new(), charts: Vec::new(), warnings: Vec::new() }
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.rows.push(row.into_iter().collect());
        debug_assert_eq!(self.rows[self.rows.len() - 1].len(), self.columns.len());
    }

    pub(crate) fn add_to_note(&mut self, sentence: &str) {
        self.note = format!("{} {sentence}", self.note);
    }

    pub(crate) fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// The chart with this title, which is made in `style` if it is new.
    pub(crate) fn chart(&mut self, title: &str, labels: [&str; 2], style: &Chart) -> &mut Chart {
        let position = self.charts.iter().position(|chart| chart.title == title).unwrap_or(self.charts.len());
        if position == self.charts.len() {
            self.charts.push(Chart { title: title.to_owned(), labels: labels.map(str::to_owned), ..style.clone() });
        }
        &mut self.charts[position]
    }

    /// Plots two columns, with a chart for each value of the columns `title` and a line for each of `series`.
    pub(crate) fn chart_each(&mut self, title: &[&str], series: &[&str], axes: [&str; 2], style: &Chart) {
        let position = |key: &str| self.position(key).expect("a column of this table");
        let [x, y] = axes.map(position);
        let [title, series] = [title, series].map(|keys| Vec::from_iter(keys.iter().copied().map(position)));
        let labels = [self.columns[x].label, self.columns[y].label];
        for row in self.rows.clone() {
            let name =
                |columns: &[usize]| Vec::from_iter(columns.iter().map(|&i| row[i].show(Format::Plain))).join(" ");
            if let Some(point) = row[x].number().zip(row[y].number()) {
                self.chart(&name(&title), labels, style).add(&name(&series), point);
            }
        }
    }

    pub(super) fn position(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.key == key)
    }

    /// The columns that have any value, each with whether it holds text.
    pub(super) fn filled_columns(&self) -> Vec<(usize, bool)> {
        let first_value = |i: usize| self.rows.iter().map(|row| &row[i]).find(|&cell| *cell != Cell::Empty);
        (0..self.columns.len()).filter_map(|i| Some((i, matches!(first_value(i)?, Cell::Text(_))))).collect()
    }
}

/// The width at which a note is wrapped.
const NOTE_WIDTH: usize = 100;

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.", self.title)?;
        let mut used = self.title.len() + 1;
        for word in self.note.split(' ') {
            let fits = used + 1 + word.len() <= NOTE_WIDTH;
            used = if fits { used + 1 + word.len() } else { word.len() };
            write!(f, "{}{word}", if fits { ' ' } else { '\n' })?;
        }
        writeln!(f, "\n")?;
        let mut lines = vec![String::new(); 1 + self.rows.len()];
        for (i, is_text) in self.filled_columns() {
            let Column { label, format, .. } = self.columns[i];
            let cells =
                Vec::from_iter([label.to_owned()].into_iter().chain(self.rows.iter().map(|row| row[i].show(format))));
            let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(cells) {
                *line += &if is_text { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") };
            }
        }
        if self.is_empty() {
            return writeln!(f, "  none");
        }
        lines.iter().try_for_each(|line| writeln!(f, "{}", line.trim_end()))
    }
}
