//! What a number format shows of a date.

/// The finest part of a date that a cell shows, coarsest first, or that it shows no date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shown {
    Year,
    Quarter,
    Month,
    #[default]
    Day,
    /// A day and a time.
    Moment,
    /// A time of day alone.
    Clock,
    /// Hours that go on past 24, as with `[h]:mm`.
    Elapsed,
}

impl Shown {
    /// By the code of a format in xlsx or xls. It is none for a format of plain numbers.
    pub(super) fn by_code(code: &str) -> Option<Self> {
        let Symbols { letters, has_elapsed } = Symbols::of(code);
        let has = |any: &str| letters.contains(|letter| any.contains(letter));
        // `e` and `b` are years of other eras, and `aaa` and `nn` are days of the week.
        let (has_year, has_day) = (has("yeb"), has("dwn") || letters.contains("aaa"));
        Some(match () {
            () if has_elapsed => Self::Elapsed,
            // Only seconds have decimals.
            () if has("#?@") || has("0") && !has("s") => return None,
            () if has("hs") && (has_year || has_day) => Self::Moment,
            () if has("hs") => Self::Clock,
            () if has_day => Self::Day,
            () if has("m") => Self::Month,
            () if has("q") => Self::Quarter,
            () if has_year => Self::Year,
            () => return None,
        })
    }

    /// By the number of a format that Excel does not spell out.
    pub(super) fn built_in(id: u32) -> Option<Self> {
        match id {
            14..=16 | 28..=31 | 35 | 51 | 53 | 54 | 56 | 58 => Some(Self::Day),
            // From 27 on they depend on an East Asian language. These show just a month in one of them.
            17 | 27 | 34 | 36 | 50 | 52 | 55 | 57 => Some(Self::Month),
            18..=21 | 32 | 33 | 45 | 47 => Some(Self::Clock),
            22 => Some(Self::Moment),
            46 => Some(Self::Elapsed),
            _ => None,
        }
    }
}

/// The first section of a format's code, without its literal text, colours and languages.
struct Symbols {
    letters: String,
    has_elapsed: bool,
}

impl Symbols {
    fn of(code: &str) -> Self {
        let (mut letters, mut has_elapsed) = (String::new(), false);
        let mut rest = code.chars().map(|c| c.to_ascii_lowercase());
        while let Some(symbol) = rest.next() {
            match symbol {
                ';' => break,
                '\\' | '_' | '*' => _ = rest.next(),
                '"' => _ = rest.find(|&c| c == '"'),
                '[' => {
                    let within: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    has_elapsed |= !within.is_empty() && within.chars().all(|c| "hms".contains(c));
                }
                _ => letters.push(symbol),
            }
        }
        for word in ["general", "standard", "boolean", "am/pm"] {
            letters = letters.replace(word, "");
        }
        Self { letters, has_elapsed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_symbols_of_a_code_count() {
        for (code, shown) in [
            (r#""the day of "yyyy"#, Shown::Year),
            (r"yyyy\ \A\D;@", Shown::Year),
            (r#"[$-411]ggge"年""#, Shown::Year),
            ("QQ YYYY", Shown::Quarter),
            (r"[Red][$-de-DE]mmmm\ \d\e\ yyyy_d", Shown::Month),
            ("yyyymm", Shown::Month),
            (r"yyyy\年m\月d\日", Shown::Day),
            ("d/m/yy h:mm:ss.000", Shown::Moment),
            ("h:mm AM/PM", Shown::Clock),
            ("[hh]:mm", Shown::Elapsed),
        ] {
            assert_eq!(Shown::by_code(code), Some(shown), "{code}");
        }
        for code in ["General", "", "@", "0.00E+00", r#"0" days""#, "[Red]#,##0", r"General\ \d", "[]"] {
            assert_eq!(Shown::by_code(code), None, "{code}");
        }
    }
}
