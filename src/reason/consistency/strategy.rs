//! The ways of evaluating the rules.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, ErrorKind};

/// How the order of endpoints is evaluated. All strategies give the same findings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's tables, a rule an axiom, with the full closure. For small inputs.
    Axioms,
    /// The closure of the order of endpoints, in pure Datalog. For small inputs.
    Endpoints,
    /// Components and bounds in one linear pass.
    #[default]
    Condensed,
}

impl Strategy {
    /// Every strategy.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        [Self::Axioms, Self::Endpoints, Self::Condensed].into_iter()
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Axioms => "axioms",
            Self::Endpoints => "endpoints",
            Self::Condensed => "condensed",
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown =
            || Error::new(ErrorKind::Usage, format!("`{name}` is none of axioms, endpoints and condensed"));
        Self::all().find(|strategy| strategy.name() == name).ok_or_else(unknown)
    }
}
