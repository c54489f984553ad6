//! What the name of a column or of a property says of its dates, and which two names make a period.

use rustc_hash::FxHashMap;

use crate::time::allen::layout::Side;
use crate::time::value::AgeUnit;

/// No name that is longer is understood.
pub(super) const LONGEST: usize = 100;

const STARTS: &str = "start starts started starting begin begins began begun beginning from since open opening opened founded \
    founding foundation established formed formation built created creation appointed elected hired hire joined admitted \
    admission inception commenced commencement accession effective earliest launched entered took issued checkin \
    von ab seit beginn anfang eintritt gegrundet debut depuis du inicio desde comienzo inizio dal van vanaf aanvang \
    od poczatek fra fran";
const ENDS: &str = "end ends ended ending to until till thru through finish finished stop stopped close closing closed dissolved dissolution \
    disbanded abolished demolished ceased left resigned retired terminated termination discharged discharge expiry \
    expires expired expiration latest completed completion checkout \
    bis ende austritt aufgelost fin au jusqu hasta fine al fim ate termino tot einde eind do koniec til slut slutt";
const BIRTHS: &str = "born birth dob brth geboren geburt geburts geb ne nee naissance nacimiento nacido nascita nato \
    nascimento geboorte urodzenia fodt fodd";
const DEATHS: &str = "died death dead dod dth deceased gestorben tod todes sterbe gest mort deces muerte fallecimiento \
    defuncion morte morto falecimento overleden overlijden overlijdens sterf smierci";
/// A record may well be made after its period has ended, so these pair plainly only as [`OPPOSITES`].
const OF_RECORDS: &str = "created creation entered issued earliest latest";
/// These may also end a compound, as in `Geburtsdatum`.
const TIMES: &str = "datetime timestamp date dates dating dat year years time when period datum datierung jahr zeit \
    zeitraum chronology chronological annee periode fecha ano periodo data anno jaar rok dato dt dtc yr lifespan";
const FILLERS: &str = "of the at on in has is de d di da del des valid gultig bc bce ad ce utc cal";
/// Numbers under these are no years.
const MEASURES: &str =
    "id no nr number page pages line station code price age month day place lat lng lon km";

/// Two names that differ in just these parts are a beginning and an end: `AESTDTC` and `AEENDTC`.
const OPPOSITES: [(&str, &str); 23] = [
    ("start", "end"),
    ("begin", "end"),
    ("beg", "end"),
    ("bgn", "end"),
    ("st", "end"),
    ("st", "en"),
    ("first", "last"),
    ("min", "max"),
    ("earliest", "latest"),
    ("early", "late"),
    ("tpq", "taq"),
    ("base", "top"),
    ("in", "out"),
    ("open", "close"),
    ("opening", "closing"),
    ("entry", "exit"),
    ("pickup", "dropoff"),
    ("admit", "disch"),
    ("created", "closed"),
    ("entered", "left"),
    ("issue", "expiry"),
    ("issued", "expires"),
    ("issued", "expiry"),
];
/// These stand in many names that are no period, and so make only a guess.
const LOOSE_OPPOSITES: &str = "in early";

pub(super) fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The words in lower case and without accents. `validFrom` has two.
pub(super) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for c in text.chars() {
        if c.is_uppercase() && previous.is_lowercase() || c.is_ascii_digit() && previous.is_alphabetic() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().map(|c| match c {
            'à'..='å' | 'ą' => 'a',
            'ç' => 'c',
            'è'..='ë' => 'e',
            'ì'..='ï' => 'i',
            'ñ' => 'n',
            'ò'..='ö' | 'ø' => 'o',
            'ś' => 's',
            'ù'..='ü' => 'u',
            _ => c,
        }));
        previous = c;
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Each name that has `other` where this one has `part`.
pub(super) fn with_part<'a>(name: &'a str, part: &'a str, other: &'a str) -> impl Iterator<Item = String> {
    name.match_indices(part).map(move |(at, _)| [&name[..at], other, &name[at + part.len()..]].concat())
}

/// A word that names one end of a period.
#[derive(Clone, Copy)]
struct SideWord {
    side: Side,
    is_life: bool,
    is_of_record: bool,
}

impl SideWord {
    fn of(word: &str) -> Option<Self> {
        let is_life = has(BIRTHS, word) || has(DEATHS, word);
        let side = if has(BIRTHS, word) || has(STARTS, word) {
            Side::Beginning
        } else if is_life || has(ENDS, word) {
            Side::End
        } else {
            return None;
        };
        Some(Self { side, is_life, is_of_record: has(OF_RECORDS, word) })
    }

    /// That of a compound such as `startyear`, `dateofbirth` or `Geburtsdatum`.
    fn within(word: &str) -> Option<Self> {
        let affixes = TIMES.split(' ').chain(["valid"]);
        let stems = affixes.flat_map(|affix| [word.strip_suffix(affix), word.strip_prefix(affix)]).flatten();
        let forms = stems.flat_map(|stem| [Some(stem), stem.strip_suffix('s'), stem.strip_prefix("of")]);
        forms.flatten().find_map(Self::of)
    }
}

/// A name that speaks of time.
pub(crate) struct DateName {
    /// There is none for a single date or a range.
    pub side: Option<Side>,
    pub is_life: bool,
    is_of_record: bool,
    /// The other words, which the two ends of one period share: `term` in `Term start`.
    pub topic: String,
    /// It has a word such as `date` or `year`.
    pub names_time: bool,
    pub names_measure: bool,
    /// It is a word such as `from`, which leads to much else than dates.
    is_preposition: bool,
}

impl DateName {
    /// Whether a node under this name may be the event of a beginning or an end, as under `hasBirth`.
    pub(crate) fn may_lead_to_date(&self) -> bool {
        self.side.is_some() && !self.is_preposition && ["", "event"].contains(&&*self.topic)
    }

    pub(crate) fn of(text: &str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let (name, remark) = text.split_once(['(', '[']).unwrap_or((text, ""));
        let (mut all, remark) = (words(&name.replace("DoB", "dob").replace("DoD", "dod")), words(remark));
        let names_age = AgeUnit::among(all.iter().chain(&remark).map(String::as_str)).is_some();
        // `Date (from)` has its side in the brackets, where `Start (to be confirmed)` has not.
        if remark.len() == 1 && SideWord::of(&remark[0]).is_some() {
            all.extend(remark);
        }
        let (mut sides, mut topic, mut names_time) = (Vec::new(), Vec::new(), false);
        for word in &all {
            let compound = SideWord::within(word);
            let is_time =
                has(TIMES, word) || (names_age && (word == "age" || AgeUnit::named(word).is_some()));
            names_time |= is_time || compound.is_some();
            match SideWord::of(word).or(compound) {
                Some(side) => sides.push(side),
                None if is_time || has(FILLERS, word) => {}
                None => topic.push(word.as_str()),
            }
        }
        // `Effective to` is an end, and `From-to` is both.
        let word = match sides[..] {
            [] if names_time => None,
            [] => return None,
            [one, other] if one.side < other.side && has("from von born start du van", &all[0]) => None,
            [.., last] => Some(sides.iter().copied().find(|word| word.is_life).unwrap_or(last)),
        };
        if sides.len() > 1 && word.is_some() {
            // `Earliest start` pairs with `Earliest finish`.
            topic.extend(
                all.iter().map(String::as_str).find(|it| SideWord::of(it).is_some_and(|it| !it.is_life)),
            );
        }
        Some(Self {
            side: word.map(|word| word.side),
            is_life: word.is_some_and(|word| word.is_life),
            is_of_record: word.is_some_and(|word| word.is_of_record),
            names_measure: topic.iter().any(|word| has(MEASURES, word)),
            topic: topic.join(" "),
            is_preposition: !names_time
                && all.iter().any(|word| has("from to von bis van tot du au dal al od do", word)),
            names_time,
        })
    }
}

/// Whether a name could be one of a pair.
pub(crate) fn may_pair(name: &str) -> bool {
    let is_opposite = |word: &String| OPPOSITES.iter().any(|(one, other)| one == word || other == word);
    DateName::of(name).is_some_and(|name| name.side.is_some())
        || (name.len() <= LONGEST && words(name).iter().any(is_opposite))
}

/// Whether so many values fail alike that the reading is at fault.
pub(crate) fn is_much(failing: usize, all: usize) -> bool {
    failing >= 5 && 10 * failing > 3 * all
}

/// A name, with what the values under it show.
pub(crate) struct Named<'a> {
    pub name: &'a str,
    pub has_dates: bool,
    pub has_numbers: bool,
}

/// Two names by their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub start: usize,
    pub end: usize,
    pub is_life: bool,
    /// The names leave no doubt that the first comes first.
    pub is_plain: bool,
}

/// The periods that the names make. `fit` tells whether the values allow two to be one.
pub(crate) fn pairs(all: &[Named<'_>], fit: &dyn Fn(usize, usize) -> bool) -> Vec<Pair> {
    let names: Vec<_> = all.iter().map(|it| DateName::of(it.name)).collect();
    let on = |side| {
        let named = names.iter().enumerate().filter_map(|(at, name)| Some((at, name.as_ref()?)));
        named.filter(move |(_, name)| name.side == Some(side))
    };
    let mut offers = Vec::new();
    let mut offer = |tier: u8, pair: Pair| {
        let [start, end] = [&all[pair.start], &all[pair.end]];
        // `Start date` is paired before `Start year`, and with the next of its kind to the right.
        let of_end = (!end.has_dates, end.has_numbers != start.has_numbers, pair.end < pair.start, pair.end);
        if fit(pair.start, pair.end) {
            offers.push((
                (tier, !start.has_dates, start.has_numbers, pair.start, of_end, !pair.is_plain),
                pair,
            ));
        }
    };
    for (start, first) in on(Side::Beginning) {
        for (end, last) in on(Side::End).filter(|(_, last)| last.is_life == first.is_life) {
            let is_plain = !first.is_of_record && !last.is_of_record;
            let pair = Pair { start, end, is_life: first.is_life, is_plain };
            if first.topic == last.topic {
                offer(0, pair);
            } else if (first.topic.is_empty() || last.topic.is_empty())
                && all[start].has_dates
                && all[end].has_dates
            {
                offer(
                    1,
                    Pair {
                        is_plain: is_plain && !is_of_plan(&first.topic) && !is_of_plan(&last.topic),
                        ..pair
                    },
                );
            }
        }
    }
    let joined: Vec<_> = all
        .iter()
        .map(|it| if it.name.len() > LONGEST { String::new() } else { words(it.name).concat() })
        .collect();
    let places: FxHashMap<_, _> = joined.iter().enumerate().rev().map(|(at, name)| (name, at)).collect();
    for (start, name) in joined.iter().enumerate() {
        for (part, other) in OPPOSITES {
            for &end in with_part(name, part, other).filter_map(|name| places.get(&name)) {
                offer(0, Pair { start, end, is_life: false, is_plain: !has(LOOSE_OPPOSITES, part) });
            }
        }
    }
    let mut pairs = Vec::<Pair>::new();
    let is_free = |pairs: &[Pair], at| pairs.iter().all(|pair| pair.start != at && pair.end != at);
    while let Some(&(_, pair)) = offers.iter().min_by_key(|(rank, _)| rank) {
        pairs.push(pair);
        offers.retain(|(_, it)| is_free(&[pair], it.start) && is_free(&[pair], it.end));
    }
    pairs
}

/// What was planned may end before what really happened begins.
fn is_of_plan(topic: &str) -> bool {
    let plans = "plan planned expected estimated est scheduled baseline target due original projected forecast actual";
    topic.split(' ').any(|word| has(plans, word))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paired(names: &str) -> String {
        let all: Vec<_> =
            names.split(',').map(|name| Named { name, has_dates: true, has_numbers: false }).collect();
        let show = |pair: &Pair| {
            let mark = if pair.is_plain { "" } else { "?" };
            format!("{}-{}{mark}", all[pair.start].name, all[pair.end].name)
        };
        pairs(&all, &|_, _| true).iter().map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn names_pair_by_their_parts() {
        for (names, expected) in [
            ("dead,born", "born-dead"),
            ("first_seen,last_seen", "first_seen-last_seen"),
            ("DAT_min,DAT_max", "DAT_min-DAT_max"),
            ("RFSTDTC,RFXSTDTC,RFXENDTC,RFENDTC", "RFSTDTC-RFENDTC RFXSTDTC-RFXENDTC"),
            ("all_st_year,mem_st_year,mem_end_year", "mem_st_year-mem_end_year"),
            ("yearOfBirth,yearofdeath", "yearOfBirth-yearofdeath"),
            ("start,einde", "start-einde"),
            ("created_at,end_date", "created_at-end_date?"),
            ("Created date,Closed date", "Created date-Closed date"),
            ("start_date,planned_end_date", "start_date-planned_end_date?"),
            ("birthDate,endDate,orderDate,shipDate", ""),
        ] {
            assert_eq!(paired(names), expected);
        }
    }
}
