//! What the words of a header suggest, in the commonest European languages. [`naming`] has those of dates.

use crate::read::naming::{self, DateName, has, words};
use crate::time::value::written::DateOrder;
use crate::time::value::{AgeUnit, Unit};

const THINGS: &str =
    "event events ereignis evenement evento gebeurtenis period era task activity project phase war battle";
const NAMES: &str = "name names fullname displayname person holder who customer employee member patient officer \
    appointee incumbent nom nombre nome naam navn namn nazwa";
const TITLES: &str = "title label titel titre titulo titolo bezeichnung description";
const GIVEN_NAMES: &str = "first firstname givenname forename vorname prenom voornaam";
const FAMILY_NAMES: &str =
    "last lastname familyname surname nachname nom apellido apellidos cognome achternaam";
const PREDICATES: &str = "predicate property relation relationship";
const OBJECTS: &str = "object office position post role job jobtitle title rank employer company organisation organization \
    department team club address residence spouse amt funktion rolle firma adresse fonction poste cargo puesto direccion \
    carica ruolo indirizzo functie ambt adres";
const IDENTIFIERS: &str = "id no nr number num key ref code index uuid";
/// With one of [`IDENTIFIERS`], these name whom a row is about, as those of [`NAMES`] do.
const HOLDERS: &str = "subject subj usubj artist author player user client student staff emp individual";
/// What a holder has in common with many others, and what is only said about a row.
const ATTRIBUTES: &str = "country district city town state county region place province nationality gender sex type \
    category status note notes comment comments remark remarks source url link";
const PREDECESSORS: &str =
    "predecessor predecessors pred depends dependency dependencies follows previous vorganger";
const PARENTS: &str = "parent father mother vater mutter pere mere padre madre vader moeder";
const LENGTHS: &str = "duration length tenure span term age aged days weeks months years hours minutes seconds dauer \
    alter duree duracion durata duur leeftijd tage jahre jours ans";

/// Whether two headers differ only in case, accents and what parts their words.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    one.len() <= 2 * other.len() + naming::LONGEST
        && !words(one).is_empty()
        && words(one).concat() == words(other).concat()
}

fn has_any(list: &str, header: &str) -> bool {
    header.len() <= naming::LONGEST && words(header).iter().any(|word| has(list, word))
}

/// What a header says of how its dates are written.
#[derive(Clone, Copy, Default)]
pub(super) struct Units {
    pub(super) order: Option<DateOrder>,
    /// Bare numbers are years BC.
    pub(super) is_before_christ: bool,
    /// Bare numbers are ages.
    pub(super) age: Option<AgeUnit>,
}

impl Units {
    pub(super) fn of(header: &str) -> Self {
        let words = words(&header.replace("B.C.", "BC").replace("B.P.", "BP"));
        let position = |list| words.iter().position(|word| has(list, word));
        let order = match (position("dd tt jj"), position("mm"), position("yyyy yy jjjj aaaa")) {
            (Some(day), Some(month), Some(year)) if year > day => {
                Some(if day < month { DateOrder::DayFirst } else { DateOrder::MonthFirst })
            }
            _ => None,
        };
        let ago = position("ago").map(|_| match position("million millions") {
            Some(_) => AgeUnit::Millions,
            None => AgeUnit::Years,
        });
        Self {
            order,
            is_before_christ: position("bc bce").is_some() && position("ad ce").is_none(),
            age: AgeUnit::among(words.iter().map(String::as_str)).or(ago),
        }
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
    /// Such as `person_id`.
    Holder,
    Title,
    Unknown,
    Identifier,
    /// Such as `district` or `birthCountry`.
    Attribute,
}

pub(super) fn naming(header: &str) -> Naming {
    let words = words(header);
    let (whole, last) = (words.concat(), words.last().map_or("", String::as_str));
    let identified = IDENTIFIERS.split(' ').find_map(|ending| whole.strip_suffix(ending));
    let is_attribute = has(ATTRIBUTES, last) || DateName::of(header).is_some_and(|name| name.is_life);
    match whole.as_str() {
        "subject" => Naming::Subject,
        _ if has(THINGS, whole.trim_end_matches("name")) => Naming::Thing,
        _ if has(NAMES, &whole) || whole.ends_with("displayname") => Naming::Name,
        _ if is_family_name(header) => Naming::FamilyName,
        _ if has("name label", last) && !is_given_name(header) => Naming::OtherName,
        _ if identified.is_some_and(|stem| [NAMES, HOLDERS, THINGS].iter().any(|list| has(list, stem))) => {
            Naming::Holder
        }
        _ if has(TITLES, &whole) => Naming::Title,
        _ if whole.is_empty() || has(IDENTIFIERS, last) => Naming::Identifier,
        _ if is_attribute => Naming::Attribute,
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

pub(super) fn is_predecessor(header: &str) -> bool {
    has_any(PREDECESSORS, header)
}

pub(super) fn is_parent(header: &str) -> bool {
    has_any(PARENTS, header)
}

pub(super) fn is_length(header: &str) -> bool {
    has_any(LENGTHS, header)
}

/// The unit that a header gives its lengths, or a cell its own.
pub(super) fn unit_of_length(text: &str) -> Option<Unit> {
    let units = [
        ("day days tage jours dias giorni dagen", Unit::Day),
        ("week weeks wks wochen semaines", Unit::Week),
        ("month months monate mois meses", Unit::Month),
        ("year years yrs jahre ans anos anni jaren", Unit::Year),
        ("hour hours hrs stunden heures", Unit::Hour),
        ("minute minutes min mins minuten", Unit::Minute),
        ("second seconds sec secs", Unit::Second),
    ];
    units.into_iter().find(|(names, _)| has_any(names, text)).map(|(_, unit)| unit)
}
