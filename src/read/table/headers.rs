//! What the words of a header suggest, in the commonest European languages.

use super::options::Role;
use crate::time::value::written::DateOrder;

/// No header that is longer is understood.
const LONGEST: usize = 100;

const STARTS: &str = "start starts started starting begin begins began begun beginning from since opened founded \
    established formed built created appointed elected hired hire joined admitted admission inception commenced \
    commencement accession effective earliest launched entered took issued checkin \
    von ab seit beginn anfang eintritt gegrundet debut depuis du inicio desde comienzo inizio dal van vanaf aanvang \
    od poczatek fra fran";
const ENDS: &str = "end ends ended ending to until till thru through finish finished stop closed dissolved disbanded \
    abolished demolished ceased left resigned retired terminated termination discharged discharge expiry expires \
    expiration latest completed completion checkout \
    bis ende austritt aufgelost fin au jusqu hasta fine al fim ate termino tot einde eind do koniec til slut slutt";
const BIRTHS: &str = "born birth dob geboren geburt geburts geb ne nee naissance nacimiento nacido nascita nato \
    nascimento geboorte urodzenia fodt fodd";
const DEATHS: &str = "died death dod deceased gestorben tod todes sterbe gest mort deces muerte fallecimiento defuncion \
    morte morto falecimento overleden overlijden overlijdens sterf smierci";
/// These may also end a compound, as in `Geburtsdatum`.
const TIMES: &str = "datetime timestamp date dates year years time when period datum jahr zeit zeitraum annee periode \
    fecha ano periodo data anno jaar rok dato dt yr lifespan";
const FILLERS: &str = "of the at on in de d di da del des valid gultig";
/// Numbers under these are no years.
const MEASURES: &str =
    "id no nr number page pages line station code price age month day place lat lng lon km";
/// Numbers under these count back from the present.
const AGES: &str = "bp ma mya ka kya ga ago";

const THINGS: &str =
    "event events ereignis evenement evento gebeurtenis period era task activity project phase war battle";
const NAMES: &str =
    "name names person holder who customer employee member patient nom nombre nome naam navn namn nazwa";
const TITLES: &str = "title label titel titre titulo titolo bezeichnung description";
const GIVEN_NAMES: &str = "firstname givenname forename vorname prenom voornaam";
const FAMILY_NAMES: &str = "lastname familyname surname nachname nom apellido apellidos cognome achternaam";
const PREDICATES: &str = "predicate property relation relationship";
const OBJECTS: &str = "object office position post role job jobtitle title rank employer company organisation organization \
    department team club address residence spouse amt funktion rolle firma adresse fonction poste cargo puesto direccion \
    carica ruolo indirizzo functie ambt adres";

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The words in lower case and without accents. `validFrom` has two.
fn words(text: &str) -> Vec<String> {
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

/// Whether two headers differ only in case, accents and what parts their words.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    one.len() <= 2 * other.len() + LONGEST
        && !words(one).is_empty()
        && words(one).concat() == words(other).concat()
}

/// What a header says of how its dates are written.
#[derive(Clone, Copy, Default)]
pub(super) struct Units {
    pub(super) order: Option<DateOrder>,
    /// Bare numbers are years BC.
    pub(super) is_before_christ: bool,
    /// Bare numbers are ages.
    pub(super) is_age: bool,
}

impl Units {
    pub(super) fn of(header: &str) -> Self {
        let words = words(&header.replace("B.C.", "BC"));
        let has_any = |list| words.iter().any(|word| has(list, word));
        let position = |list| words.iter().position(|word| has(list, word));
        let order = match (position("dd tt jj"), position("mm"), position("yyyy jjjj aaaa")) {
            (Some(day), Some(month), Some(year)) if year > day => {
                Some(if day < month { DateOrder::DayFirst } else { DateOrder::MonthFirst })
            }
            _ => None,
        };
        Self { order, is_before_christ: has_any("bc bce") && !has_any("ad ce"), is_age: has_any(AGES) }
    }
}

/// A header that speaks of time.
pub(super) struct DateHeader {
    /// `Start`, `End` or `Date`.
    pub(super) role: Role,
    pub(super) is_life: bool,
    /// The other words, which the two ends of one period share: `term` in `Term start`.
    pub(super) topic: String,
    /// It has a word such as `date` or `year`.
    pub(super) names_time: bool,
    pub(super) names_measure: bool,
}

impl DateHeader {
    pub(super) fn of(header: &str) -> Option<Self> {
        if header.len() > LONGEST || Units::of(header).is_age {
            return None;
        }
        let (name, remark) = header.split_once(['(', '[']).unwrap_or((header, ""));
        let side = |word: &str| {
            let lists = [
                (BIRTHS, Role::Start, true),
                (DEATHS, Role::End, true),
                (STARTS, Role::Start, false),
                (ENDS, Role::End, false),
            ];
            lists.into_iter().find(|list| has(list.0, word)).map(|(_, role, is_life)| (role, is_life))
        };
        let mut all = words(&name.to_owned().replace("DoB", "dob").replace("DoD", "dod"));
        // `Date (from)` has its side in the brackets, where `Start (to be confirmed)` has not.
        all.extend(
            Some(words(remark)).filter(|it| it.len() == 1 && side(&it[0]).is_some()).into_iter().flatten(),
        );
        let (mut sides, mut topic, mut names_time) = (Vec::new(), Vec::new(), false);
        for word in &all {
            let affixes = || TIMES.split(' ').chain(["valid"]);
            let stems =
                affixes().flat_map(|affix| [word.strip_suffix(affix), word.strip_prefix(affix)]).flatten();
            let compound =
                stems.flat_map(|stem| [stem, stem.strip_suffix('s').unwrap_or(stem)]).find_map(side);
            names_time |= has(TIMES, word) || compound.is_some();
            match side(word).or(compound) {
                Some(side) => sides.push(side),
                None if has(TIMES, word) || has(FILLERS, word) || has("bc bce ad ce utc", word) => {}
                None => topic.push(word.as_str()),
            }
        }
        // `Effective to` is an end, and `From-to` is both.
        let (role, is_life) = match sides[..] {
            [] if names_time => (Role::Date, false),
            [] => return None,
            [(Role::Start, _), (Role::End, _)] if has("from von born start du van", &all[0]) => {
                (Role::Date, false)
            }
            [.., last] => sides.iter().copied().find(|side| side.1).unwrap_or(last),
        };
        if sides.len() > 1 && role != Role::Date {
            // `Earliest start` pairs with `Earliest finish`.
            topic.extend(all.iter().map(String::as_str).find(|word| side(word).is_some_and(|it| !it.1)));
        }
        let names_measure = topic.iter().any(|word| has(MEASURES, word));
        Some(Self { role, is_life, topic: topic.join(" "), names_time, names_measure })
    }
}

/// What a header may be to a row, the likeliest subject first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    Subject,
    Name,
    FamilyName,
    /// Something that is a stretch of time itself.
    Thing,
    /// Such as `Ship name`.
    OtherName,
    Title,
    Unknown,
    Identifier,
}

pub(super) fn naming(header: &str) -> Naming {
    let words = words(header);
    let (whole, last) = (words.concat(), words.last().map_or("", String::as_str));
    match whole.as_str() {
        "subject" => Naming::Subject,
        _ if has(THINGS, whole.trim_end_matches("name")) => Naming::Thing,
        _ if has(NAMES, &whole) || whole == "fullname" => Naming::Name,
        _ if is_family_name(header) => Naming::FamilyName,
        _ if has("name label", last) && !is_given_name(header) => Naming::OtherName,
        _ if has(TITLES, &whole) => Naming::Title,
        _ if whole.is_empty() || has("id no nr number key ref code index uuid", last) => Naming::Identifier,
        _ => Naming::Unknown,
    }
}

pub(super) fn is_given_name(header: &str) -> bool {
    has(GIVEN_NAMES, &words(header).concat())
}

pub(super) fn is_family_name(header: &str) -> bool {
    has(FAMILY_NAMES, &words(header).concat())
}

pub(super) fn is_predicate(header: &str) -> bool {
    has(PREDICATES, &words(header).concat())
}

/// How likely the column is to hold what a subject has for a time; the least is the likeliest.
pub(super) fn object_rank(header: &str) -> Option<usize> {
    let whole = words(header).concat();
    OBJECTS.split(' ').position(|word| word == whole)
}
