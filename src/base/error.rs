//! The crate's one error type.

use std::borrow::Cow;
use std::{fmt, io};

/// Why a call gave no answer, with the file and line where they are known.
///
/// It displays as `file:line: cause`, on one line and with control characters escaped. A syntax error
/// ends with its column and source line; `{:#}` puts those on lines of their own, with a pointer.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// What to do about it, in plain words and in those of the command line.
    advice: Option<[String; 2]>,
    file: Option<String>,
    line: Option<u64>,
    shown: Option<Shown>,
    io_kind: Option<io::ErrorKind>,
}

/// The source line of a fault, fit for a terminal and split at the fault.
#[derive(Debug)]
struct Shown {
    column: u64,
    before: String,
    after: String,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is not well formed.
    Syntax,
    /// The input or the output is past a stated limit.
    Limit,
    /// An argument or option makes no sense.
    Usage,
    /// The search ran out of budget before it found the answer.
    Undecided,
    /// The question needs consistent input, and the input contradicts itself.
    Inconsistent,
    /// A table has no columns that can be told to hold dates.
    NoDates,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            advice: None,
            file: None,
            line: None,
            shown: None,
            io_kind: None,
        }))
    }

    /// Adds what to do about it. Only `with_flags` may name a flag.
    pub(crate) fn advising(mut self, plain: impl Into<String>, with_flags: impl Into<String>) -> Self {
        self.0.advice = Some([plain.into(), with_flags.into()]);
        self
    }

    /// The same error with its advice in the flags of the `owltime` command. Otherwise it names none.
    #[must_use]
    pub fn for_command_line(mut self) -> Self {
        if let Some([plain, with_flags]) = &mut self.0.advice {
            plain.clone_from(with_flags);
        }
        self
    }

    /// Names the file, unless the error already names one.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    /// Names the line, counted from 1.
    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Shows `text`, the source line or a part of it, whose byte `at` is in `column`.
    pub(crate) fn showing(mut self, column: u64, text: &str, at: usize) -> Self {
        let [before, after] =
            [&text[..at], &text[at..]].map(|part| printable(&part.replace('\t', " ")).into_owned());
        self.0.shown = Some(Shown { column, before, after });
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, named as it was given.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The column at fault, in characters and counted from 1.
    pub fn column(&self) -> Option<u64> {
        self.0.shown.as_ref().map(|shown| shown.column)
    }

    /// The operating system's cause, if the error came from there.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", printable(file))?,
            (Some(file), None) => write!(f, "{}: ", printable(file))?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&printable(&self.0.message))?;
        self.0.advice.iter().try_for_each(|[advice, _]| write!(f, "; {}", printable(advice)))?;
        let (Some(Shown { column, before, after }), Some(line)) = (&self.0.shown, self.line()) else {
            return Ok(());
        };
        if !f.alternate() {
            return write!(f, " (column {column} of `{}`)", format!("{before}{after}").trim());
        }
        let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(before.chars().count()));
        let file = printable(self.file().unwrap_or_default());
        write!(
            f,
            "\n{margin}--> {file}:{line}:{column}\n{margin} |\n{line} | {before}{after}\n{margin} | {indent}^"
        )
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        // Our readers and writers can only pass an `Error` on by wrapping it in an `io::Error`.
        error.downcast::<Self>().unwrap_or_else(|error| {
            let mut converted = Self::new(ErrorKind::Io, error.to_string());
            converted.0.io_kind = Some(error.kind());
            converted
        })
    }
}

/// Escapes the characters that could drive a terminal or reorder the text around them.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_unsafe(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    Cow::Owned(escaped)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn displays_the_first_file_the_line_and_an_escaped_cause() {
        let error = Error::new(ErrorKind::Syntax, "bad \u{1b}[2J\u{202e}é");
        assert_eq!(
            error.in_file("a\n").in_file("b").at_line(3).to_string(),
            r"a\n:3: bad \u{1b}[2J\u{202e}é"
        );
    }

    #[test]
    fn survives_a_trip_through_io_error() {
        let error = Error::from(io::Error::other(Error::new(ErrorKind::Limit, "big")));
        assert_eq!((error.kind(), error.io_kind()), (ErrorKind::Limit, None));
        let error = Error::from(io::Error::from(io::ErrorKind::BrokenPipe));
        assert_eq!(error.io_kind(), Some(io::ErrorKind::BrokenPipe));
    }
}
