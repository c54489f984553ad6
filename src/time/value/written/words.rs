//! The words of written dates, in English, German, French, Spanish, Italian, Dutch and Portuguese.

use crate::time::value::YEAR_DIGITS;

pub(super) const ABOUT: &str =
    "circa approximately approx about around abt est ca c um etwa vers env hacia rond";
pub(super) const BEFORE: &str = "before bef by vor avant voor";
pub(super) const BETWEEN: &str = "between bet btw betw zwischen entre tussen tra";
pub(super) const AFTER: &str = "after aft nach après";

const PRESENT: &str = "present,the present,to present,present day,now,today,current,currently,ongoing,continuing,to date,\
    incumbent,in office,serving,active,living,alive,open,heute,laufend,offen,présent,aujourd'hui,en cours,presente,\
    actualidad,oggi,in corso,heden,atual";
const UNKNOWN: &str = "unknown,unk,not known,undated,no date,missing,not applicable,not available,n.d.,n.d,nd,s.d.,null,\
    \\n,none,nil,n/a,n.a.,n.a,na,nan,nat,#n/a,tbd,tba,tbc,unbekannt,o.j.,inconnu,inconnue,desconocido,sconosciuto,\
    onbekend,desconhecido";

/// Any beginning of three letters or more stands for a month, if it fits no other.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février fevrier febrero febbraio februari fevereiro",
    "march märz maerz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];

/// Words that add nothing.
const FILLERS: &str = "of the de del du le der den el monday tuesday wednesday thursday friday saturday sunday \
    mon tue tues wed thu thur thurs fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag \
    lundi mardi mercredi jeudi vendredi samedi dimanche";

/// Eras whose letters dots or spaces part, with one word for each.
const SPACED_ERAS: [(&str, &str); 12] = [
    ("b.c.e", "bc"),
    ("b.c", "bc"),
    ("a.d", "ad"),
    ("c.e", "ad"),
    ("v. chr", "bc"),
    ("v.chr", "bc"),
    ("n. chr", "ad"),
    ("n.chr", "ad"),
    ("av. j.-c", "bc"),
    ("apr. j.-c", "ad"),
    ("a.c", "bc"),
    ("d.c", "ad"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// With how many digits it has.
    Number(i64, usize),
    Ordinal(i64),
    Month(i64),
    /// A season or quarter, by its code in EDTF.
    Season(u8),
    Era {
        is_before: bool,
    },
    /// The `s` of `1450s`.
    Decade,
    Century,
    /// Early, mid or late.
    Part,
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn is_open(lowercase: &str) -> bool {
    is_present(lowercase) || UNKNOWN.split(',').any(|word| word == lowercase)
}

pub(super) fn is_present(lowercase: &str) -> bool {
    lowercase.starts_with("still ") || PRESENT.split(',').any(|word| word == lowercase)
}

/// What follows, if the text begins with one of the words.
pub(super) fn after<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic())?);
    (!word.is_empty() && has(words, &word.to_lowercase())).then(|| rest.trim_start_matches(['.', ' ']))
}

/// There are none if a word or sign is unknown.
pub(super) fn tokens(text: &str) -> Option<Vec<Token>> {
    let mut text = text.to_lowercase();
    for (spaced, word) in SPACED_ERAS {
        if text.contains(spaced) {
            text = text.replace(spaced, word);
        }
    }
    // A minus would be lost among the separators.
    if text.starts_with('-') || text.contains(" -") {
        return None;
    }
    let (mut tokens, mut rest) = (Vec::new(), text.as_str());
    loop {
        rest = rest.trim_start_matches([' ', ',', '.', '/', '-', '\'', '’']);
        let Some(first) = rest.chars().next() else { return Some(tokens) };
        let is_alike = |c: char| if first.is_ascii_digit() { c.is_ascii_digit() } else { c.is_alphabetic() };
        let run;
        (run, rest) = rest.split_at(rest.find(|c| !is_alike(c)).unwrap_or(rest.len()));
        match (run, tokens.last_mut()) {
            ("", _) => return None,
            _ if first.is_ascii_digit() && run.len() >= YEAR_DIGITS => return None,
            _ if first.is_ascii_digit() => tokens.push(Token::Number(run.parse().ok()?, run.len())),
            ("s" | "er", Some(Token::Number(_, 2..))) => tokens.push(Token::Decade),
            ("st" | "nd" | "rd" | "th" | "er" | "e" | "ème" | "º", Some(last)) => {
                let Token::Number(number, _) = *last else { return None };
                *last = Token::Ordinal(number);
            }
            ("q", _) => {
                let quarter = rest.bytes().next().filter(|digit| (b'1'..=b'4').contains(digit))?;
                tokens.push(Token::Season(33 + (quarter - b'1')));
                rest = &rest[1..];
            }
            _ if has(FILLERS, run) => {}
            _ => tokens.push(word(run)?),
        }
    }
}

fn word(word: &str) -> Option<Token> {
    Some(match word {
        "bc" | "bce" => Token::Era { is_before: true },
        "ad" | "ce" => Token::Era { is_before: false },
        "century" | "cent" | "c" | "jahrhundert" | "jh" | "jhd" | "siècle" | "siglo" | "secolo" | "eeuw"
        | "século" => Token::Century,
        "early" | "mid" | "late" | "beginning" | "beg" | "middle" | "end" => Token::Part,
        "spring" => Token::Season(21),
        "summer" => Token::Season(22),
        "autumn" | "fall" => Token::Season(23),
        "winter" => Token::Season(24),
        _ => return month(word).or_else(|| roman(word.strip_suffix('e').unwrap_or(word))),
    })
}

fn month(word: &str) -> Option<Token> {
    let mut fitting =
        (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(word)));
    let (month, _) = fitting.next()?;
    (word.chars().count() >= 3 && fitting.next().is_none()).then_some(Token::Month(month))
}

/// The numeral of a century.
fn roman(word: &str) -> Option<Token> {
    let ones = word.trim_start_matches('x');
    let units =
        ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"].iter().position(|it| *it == ones)?;
    let number = 10 * (word.len() - ones.len()) + units;
    (1..=21).contains(&number).then_some(Token::Ordinal(number as i64))
}
