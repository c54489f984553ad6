//! Says how a table was read, and what in it was not.

use super::body::NotedRows;
use super::grid::Grid;
use super::layout::{TableLayout, shortened};
use super::periods::PeriodColumns;
use super::summary::Summary;
use crate::base::error::printable;
use crate::time::value::written::DateOrder;

/// The most unread columns that a note names.
const MOST_NAMED: usize = 12;

pub(super) fn on(grid: &impl Grid, layout: &TableLayout, summary: &Summary) -> Vec<String> {
    let mut notes = if layout.is_standard {
        Vec::new()
    } else {
        on_columns(layout, summary.compared.as_ref().map(|it| it.column))
    };
    if let Some(header) = &summary.missing_column {
        notes.push(format!("there is no column `{header}`, so the rows are not compared with each other"));
    }
    if let Some(compared) = summary.compared.as_ref().filter(|compared| compared.blank.count > 0) {
        let (header, lines) = (listed(layout, &[compared.column]), lines(&compared.blank, grid.row_word()));
        notes.push(format!("a row without {header} is not compared with the others ({lines})"));
    }
    for (order, words) in [(DateOrder::DayFirst, "day"), (DateOrder::MonthFirst, "month")] {
        let columns: Vec<_> =
            layout.date_columns().filter(|it| summary.orders.get(it) == Some(&order)).collect();
        if !columns.is_empty() {
            let columns = listed(layout, &columns);
            notes.push(format!(
                "dates in {columns} are read with the {words} first, as the table shows elsewhere"
            ));
        }
    }
    for (rows, what) in [
        (&summary.passed_over, "passed over as a heading, a footer or a name without dates"),
        (&summary.dittos, "a blank name is read as the one above it"),
        (&summary.short, "the row ends before its date columns do, so those dates are unknown"),
        (&summary.repeated_names, "rows that share a name are read as separate intervals"),
        (&summary.short_years, "a year of two digits is read as one of the first century"),
    ] {
        if rows.count > 0 {
            notes.push(format!("{what} ({})", lines(rows, grid.row_word())));
        }
    }
    notes.iter().map(|note| printable(&format!("{}: {note}", grid.name())).into_owned()).collect()
}

fn on_columns(layout: &TableLayout, compared: Option<usize>) -> Vec<String> {
    let header = |column| listed(layout, &[column]);
    let period = |period: &PeriodColumns| match *period {
        PeriodColumns::Between { start, end, .. } => {
            let sides =
                [start.map(|it| format!("from {}", header(it))), end.map(|it| format!("to {}", header(it)))];
            sides.into_iter().flatten().collect::<Vec<_>>().join(" ")
        }
        PeriodColumns::Within(column) => format!("within {}", header(column)),
    };
    let subject = listed(layout, &layout.subject);
    let rows = match (layout.predicate, layout.object) {
        (Some(predicate), Some(object)) => {
            format!("a fact ({subject}, {}, {})", header(predicate), header(object))
        }
        (None, Some(object)) => format!("a fact that {subject} has {}", header(object)),
        _ if subject.is_empty() => "an interval".to_owned(),
        _ => format!("an interval named by {subject}"),
    };
    let periods: Vec<_> = layout.periods.iter().map(period).collect();
    let mut notes = vec![format!(
        "each row is read as {rows}, {}",
        periods.join(", and apart from that as an interval ")
    )];
    let roles =
        layout.subject.iter().chain(&layout.predicate).chain(&layout.object).chain(&layout.unread_dates);
    let known: Vec<_> = roles.copied().chain(layout.date_columns()).chain(compared).collect();
    let others: Vec<_> = layout.header.filled().map(|it| it.0).filter(|it| !known.contains(it)).collect();
    if !others.is_empty() {
        notes[0].push_str(&format!("; not read: {}", listed(layout, &others)));
    }
    if !layout.unread_dates.is_empty() {
        let columns = listed(layout, &layout.unread_dates);
        notes.push(format!("the dates in {columns} were not checked; `--columns` says which to read"));
    }
    notes
}

fn listed(layout: &TableLayout, columns: &[usize]) -> String {
    let name = |&column: &usize| match layout.header.cell(column) {
        "" => format!("column {}", column + 1),
        header => format!("`{}`", shortened(header)),
    };
    let names: Vec<_> = columns.iter().take(MOST_NAMED).map(name).collect();
    names.join(", ") + &more(columns.len() as u64 - names.len() as u64)
}

fn lines(rows: &NotedRows, word: &str) -> String {
    let mut numbers: Vec<_> = rows.first_lines.iter().map(u64::to_string).collect();
    let rest = more(rows.count - numbers.len() as u64);
    numbers.dedup();
    format!("{word}{} {}{rest}", if numbers.len() > 1 { "s" } else { "" }, numbers.join(", "))
}

fn more(count: u64) -> String {
    if count > 0 { format!(" and {count} more") } else { String::new() }
}
