//! Says how a table was read, and what in it was not.

use super::body::NotedRows;
use super::checks::Unreported;
use super::checks::links::Followed;
use super::layout::TableLayout;
use super::options::Role;
use super::periods::Period;
use super::plan::Table;
use super::summary::Summary;
use crate::base::error::printable;
use crate::base::numerals::counted;
use crate::time::value::Numbers;
use crate::time::value::written::DateOrder;

/// The most columns or values that a note names.
const MOST_NAMED: usize = 12;

pub(super) fn on(table: &Table<'_>, summary: &Summary) -> Vec<String> {
    let (layout, word) = (&table.plan.layout, table.row_word());
    let mut notes = if layout.is_standard { Vec::new() } else { on_columns(table, summary) };
    notes.extend(on_cells(table, summary));
    notes.extend(on_checks(table));
    if let Some(header) = &summary.missing_column {
        notes.push(format!("there is no column `{header}`, so the rows are not compared with each other"));
    }
    if let Some(compared) = summary.compared.as_ref().filter(|compared| compared.blank.count > 0) {
        let (header, lines) = (listed(layout, &compared.key.columns), lines(&compared.blank, word));
        notes.push(format!("a row without {header} is not compared with the others ({lines})"));
    }
    let century = table.plan.readings.iter().find_map(|it| it.style.century_from).unwrap_or_default();
    let centuries = format!("a year of two digits is guessed to lie in {century} to {}", century + 99);
    for (rows, what) in [
        (&summary.passed_over, "passed over as a heading, a footer or a name without dates"),
        (&summary.dittos, "a blank name is read as the one above it"),
        (&summary.short, "the row ends before its date columns do, so those dates are unknown"),
        (&summary.repeated_names, "rows that share a name are read as separate intervals"),
        (&summary.short_years, "a year of two digits is read as one of the first century"),
        (&summary.guessed_centuries, &centuries),
    ] {
        if rows.count > 0 {
            notes.push(format!("{what} ({})", lines(rows, word)));
        }
    }
    notes.iter().map(|note| printable(&format!("{}: {note}", table.source.name())).into_owned()).collect()
}

fn on_columns(table: &Table<'_>, summary: &Summary) -> Vec<String> {
    let layout = &table.plan.layout;
    let header = |column| listed(layout, &[column]);
    let period = |period: &Period| match period.start.filter(|_| period.is_one_column()) {
        Some(column) => format!("within {}", header(column)),
        None => {
            let from = period.start.map(|it| format!("from {}", header(it)));
            let sides: Vec<_> =
                from.into_iter().chain(period.end.map(|it| format!("to {}", header(it)))).collect();
            sides.join(" ")
        }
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
    let lead = if layout.has_header() { "" } else { "there is no header; " };
    let mut notes = vec![format!(
        "{lead}each row is read as {rows}, {}",
        periods.join(", and apart from that as an interval ")
    )];
    let mut compared: Vec<_> =
        table.plan.checks.columns().filter(|&column| !layout.is_read(column)).collect();
    compared.sort_unstable();
    compared.dedup();
    if !compared.is_empty() {
        notes[0].push_str(&format!("; compared with those dates: {}", listed(layout, &compared)));
    }
    let links = table.source.tables.links.followed.iter().map(|link| link.column);
    compared.extend(links.chain(layout.named.columns()));
    let unread_dates: Vec<_> =
        layout.unread_dates.iter().copied().filter(|it| !compared.contains(it)).collect();
    compared.extend(summary.compared.iter().flat_map(|it| &it.key.columns).chain(&unread_dates));
    let is_unread = |column: &usize| !layout.is_read(*column) && !compared.contains(column);
    let others: Vec<_> = layout.header.filled().map(|(column, _)| column).filter(is_unread).collect();
    if !others.is_empty() {
        notes[0].push_str(&format!("; not read: {}", listed(layout, &others)));
    }
    for guessed in layout.periods.iter().filter(|period| period.is_guess && period.is_pair()) {
        let [start, end] = [guessed.start, guessed.end].map(|side| layout.label(side.unwrap_or_default()));
        notes.push(format!(
            "that `{start}` is a start and `{end}` its end is a guess, so it gives only warnings; \
             `--columns 'start={start},end={end}'` states it"
        ));
    }
    if !unread_dates.is_empty() {
        let columns = listed(layout, &unread_dates);
        notes.push(format!("the dates in {columns} were not checked; `--columns` says which to read"));
    }
    notes
}

fn on_cells(table: &Table<'_>, summary: &Summary) -> Vec<String> {
    let (layout, mut notes) = (&table.plan.layout, Vec::new());
    let mut add = |is_so: &dyn Fn(usize) -> bool, sentence: &dyn Fn(String) -> String| {
        let columns: Vec<_> = layout.date_columns().filter(|&column| is_so(column)).collect();
        notes.extend((!columns.is_empty()).then(|| sentence(listed(layout, &columns))));
    };
    for (order, words) in [(DateOrder::DayFirst, "day"), (DateOrder::MonthFirst, "month")] {
        add(&|column| summary.orders.get(&column) == Some(&order), &|columns| {
            format!("dates in {columns} are read with the {words} first, as the table shows elsewhere")
        });
    }
    let style = |column: usize| table.plan.readings[column].style;
    add(&|column| style(column).numbers == Numbers::Serials, &|columns| {
        format!("numbers in {columns} are read as a spreadsheet's days since 1900")
    });
    let age = |column| if let Numbers::Ages(unit) = style(column).numbers { Some(unit) } else { None };
    if let Some((first, unit)) = layout.date_columns().find_map(|column| Some((column, age(column)?))) {
        let guess =
            if style(first).is_guess { ", which is a guess; a unit in the headers states it" } else { "" };
        add(&|column| age(column) == Some(unit), &|columns| {
            format!("numbers in {columns} count back, and are read as ages in {}{guess}", unit.name())
        });
    }
    if !summary.placeholders.is_empty() {
        let one = |((column, text), &count): (&(usize, String), &u64)| {
            format!("{text} in {} ({})", listed(layout, &[*column]), counted(count, "row", "rows"))
        };
        let named: Vec<_> = summary.placeholders.iter().take(MOST_NAMED).map(one).collect();
        let more = more((summary.placeholders.len() - named.len()) as u64);
        notes.push(format!("read as a placeholder for no date: {}{more}", named.join(", ")));
    }
    notes
}

fn on_checks(table: &Table<'_>) -> Vec<String> {
    const TOO_MANY: &str = "which is too common here to be taken for slips";
    let (layout, mut notes) = (&table.plan.layout, Vec::new());
    let rows = |count: usize| counted(count as u64, "row", "rows");
    for Unreported { later, earlier, rows: count } in &table.plan.checks.unreported {
        notes.push(format!("`{later}` is after `{earlier}` in {}, {TOO_MANY}", rows(*count)));
    }
    for Followed { column, role, unmatched, unreported } in &table.source.tables.links.followed {
        let (how, name) = match role {
            Role::Within => ("lies within", "within"),
            Role::After => ("follows", "after"),
            _ => ("begins after", "parent"),
        };
        let header = layout.label(*column);
        let mut note = format!("`{header}` is read as the id of a row that this one {how}");
        if *unreported > 0 {
            let flag = format!("`--columns '{name}={header}'` lists them");
            note.push_str(&format!("; that fails in {}, {TOO_MANY}; {flag}", rows(*unreported)));
        }
        if unmatched.count > 0 {
            note.push_str(&format!("; no one row has the id in {}", lines(unmatched, table.row_word())));
        }
        notes.push(note);
    }
    notes
}

fn listed(layout: &TableLayout, columns: &[usize]) -> String {
    let names: Vec<_> =
        columns.iter().take(MOST_NAMED).map(|&it| format!("`{}`", layout.label(it))).collect();
    names.join(", ") + &more(columns.len() as u64 - names.len() as u64)
}

fn lines(rows: &NotedRows, word: &str) -> String {
    let numbers: Vec<_> = rows.first_lines.iter().map(u64::to_string).collect();
    let rest = more(rows.count - numbers.len() as u64);
    format!("{word}{} {}{rest}", if numbers.len() > 1 { "s" } else { "" }, numbers.join(", "))
}

fn more(count: u64) -> String {
    if count > 0 { format!(" and {count} more") } else { String::new() }
}
