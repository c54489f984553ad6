//! Shapes (6) and (7): how an `inXSDDateTime` is spelt.

use std::collections::HashSet;
use std::sync::LazyLock;

use crepe::crepe;

use super::Hasher;

/// All that the shapes ask about a literal. The rules run once for each spelling, not once
/// for each of millions of literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spelling {
    pub is_typed_date_time: bool,
    pub has_date_time_form: bool,
    pub has_zone: bool,
}

crepe! {
    @input
    struct Literal(Spelling);

    @output
    struct WrongDatatype(Spelling);
    @output
    struct MissingTimezone(Spelling);

    // Shape (6): the value is an `xsd:dateTime`, by its datatype and by its form.
    WrongDatatype(spelling) <- Literal(spelling), (!spelling.is_typed_date_time);
    WrongDatatype(spelling) <- Literal(spelling), (!spelling.has_date_time_form);

    // Shape (7): the value has a time zone.
    MissingTimezone(spelling) <- Literal(spelling), (!spelling.has_zone);
}

type Violations = (HashSet<WrongDatatype, Hasher>, HashSet<MissingTimezone, Hasher>);

static VIOLATIONS: LazyLock<Violations> = LazyLock::new(|| {
    let mut program = Crepe::new();
    program.extend((0..8).map(|bits| {
        let [is_typed_date_time, has_date_time_form, has_zone] = [1, 2, 4].map(|bit| bits & bit != 0);
        Literal(Spelling { is_typed_date_time, has_date_time_form, has_zone })
    }));
    program.run_with_hasher()
});

impl Spelling {
    pub(crate) fn has_wrong_datatype(self) -> bool {
        VIOLATIONS.0.contains(&WrongDatatype(self))
    }

    pub(crate) fn misses_timezone(self) -> bool {
        VIOLATIONS.1.contains(&MissingTimezone(self))
    }
}
