//! A report as one web page that needs no other file, no network and no script.

use std::fmt::{self, Display, Formatter};

use super::{Chart, Format, Report, Table, chart};

/// A table with charts and more rows than this starts folded.
const MOST_OPEN_ROWS: usize = 30;

/// Text that stays text, in an element or in an attribute.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            _ => write!(f, "{c}"),
        })
    }
}

struct Page<'a>(&'a Report);

impl Report {
    /// One self-contained page with the machine's description, the charts and the tables.
    pub fn to_html(&self) -> String {
        Page(self).to_string()
    }
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (report, title) = (self.0, Text(&self.0.title));
        writeln!(f, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(f, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(f, "<title>{title}</title>\n<style>\n{}</style>\n</head>", include_str!("page.css"))?;
        writeln!(f, "<body>\n<h1>{title}</h1>\n<dl>")?;
        for (label, text) in report.conditions() {
            writeln!(f, "<dt>{label}</dt><dd>{}</dd>", Text(&text))?;
        }
        writeln!(f, "</dl>")?;
        for warning in report.warnings() {
            writeln!(f, "<p class=\"warning\">Warning: {}.</p>", Text(warning))?;
        }
        writeln!(f, "<nav>")?;
        for (i, table) in report.tables.iter().enumerate() {
            writeln!(f, "<a href=\"#table-{i}\">{}</a>", Text(&table.title))?;
        }
        writeln!(f, "</nav>")?;
        for (i, table) in report.tables.iter().enumerate() {
            writeln!(f, "<h2 id=\"table-{i}\">{}</h2>\n<p>{}</p>", Text(&table.title), Text(&table.note))?;
            writeln!(f, "<div class=\"charts\">")?;
            table.charts.iter().try_for_each(|chart| figure(f, chart))?;
            writeln!(f, "</div>")?;
            rows(f, table)?;
        }
        writeln!(f, "</body>\n</html>")
    }
}

fn figure(f: &mut Formatter<'_>, chart: &Chart) -> fmt::Result {
    // The table below has the same figures, so a chart that cannot be drawn is left out.
    let Ok(drawing) = chart::svg(chart) else { return Ok(()) };
    writeln!(f, "<figure>\n<figcaption>{}</figcaption>\n{drawing}<ul>", Text(&chart.title))?;
    let lines = chart.series.iter().enumerate().map(|(i, (name, _))| (name.as_str(), chart::colour(i)));
    for (name, [red, green, blue]) in lines.chain((!chart.ideal.is_empty()).then_some(("ideal", chart::IDEAL))) {
        writeln!(f, "<li><i style=\"background: rgb({red}, {green}, {blue})\"></i>{}</li>", Text(name))?;
    }
    writeln!(f, "</ul>\n</figure>")
}

fn rows(f: &mut Formatter<'_>, table: &Table) -> fmt::Result {
    if table.is_empty() {
        return writeln!(f, "<p>None.</p>");
    }
    let open = if table.charts.is_empty() || table.rows.len() <= MOST_OPEN_ROWS { " open" } else { "" };
    let class = |is_text| if is_text { " class=\"text\"" } else { "" };
    let columns = table.filled_columns();
    write!(f, "<details{open}>\n<summary>Table</summary>\n<table>\n<thead><tr>")?;
    for &(i, is_text) in &columns {
        write!(f, "<th{}>{}</th>", class(is_text), Text(table.columns[i].label))?;
    }
    writeln!(f, "</tr></thead>\n<tbody>")?;
    for row in &table.rows {
        write!(f, "<tr>")?;
        for &(i, is_text) in &columns {
            let format = table.columns[i].format;
            write!(f, "<td{}>{}", class(is_text), Text(&row[i].show(format)))?;
            if let Some(share) = row[i].number().filter(|_| format == Format::Share) {
                write!(f, "<meter value=\"{share:.3}\"></meter>")?;
            }
            write!(f, "</td>")?;
        }
        writeln!(f, "</tr>")?;
    }
    writeln!(f, "</tbody>\n</table>\n</details>")
}
