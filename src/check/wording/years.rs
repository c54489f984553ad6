//! Years as a table writes them: `44 BC` and `703`, where XSD has `-0043` and `0703`.

use crate::store::{Store, TripleId};
use crate::time::value::written::is_before_christ;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Years {
    AsInXsd,
    Unpadded,
    WithEras,
}

impl Years {
    /// How the dates among these triples are written.
    pub(super) fn of(store: &Store, triples: &[TripleId]) -> Self {
        let cells = triples.iter().take(64).filter(|&&id| store.is_from_table(id));
        let mut dates =
            cells.map(|&id| store.terms.parts(store[id].object)).filter(|it| it.is_literal()).peekable();
        if dates.peek().is_none() {
            Self::AsInXsd
        } else if dates.any(|date| is_before_christ(date.text)) {
            Self::WithEras
        } else {
            Self::Unpadded
        }
    }

    /// Rewrites the dates in a text that holds nothing of the user's.
    pub(super) fn written(self, shown: String) -> String {
        const MONTHS: [&str; 12] =
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let rewritten = |word: &str| {
            let unsigned = word.strip_prefix('-').unwrap_or(word);
            let fields: Vec<usize> = unsigned.split('-').map(str::parse).collect::<Result<_, _>>().ok()?;
            let (year, rest) =
                fields.split_first().filter(|_| unsigned.find('-').unwrap_or(unsigned.len()) >= 4)?;
            let is_negative = unsigned.len() < word.len();
            if self == Self::WithEras && (is_negative || *year == 0) {
                let month = rest.first().and_then(|month| MONTHS.get(month.checked_sub(1)?));
                let day = rest.get(1).map(|day| format!("{day} ")).unwrap_or_default();
                return Some(format!(
                    "{day}{}{} BC",
                    month.map(|it| format!("{it} ")).unwrap_or_default(),
                    year + 1
                ));
            }
            rest.is_empty().then(|| format!("{}{year}", if is_negative { "-" } else { "" }))
        };
        if self == Self::AsInXsd {
            return shown;
        }
        shown
            .split(' ')
            .map(|word| rewritten(word).unwrap_or_else(|| word.into()))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
