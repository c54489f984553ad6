//! Puts a learnt expectation into words and Turtle, under a name of its own.

use super::Learner;
use super::links::side_name;
use super::proposal::Kind;
use super::scopes::Scope;
use super::usual::Measured;
use super::wording::Phrasing;
use crate::base::term::{OWT, TIME, XSD, cell_name};
use crate::check::wording::lengths::gap;
use crate::store::TermId;
use crate::time::allen::layout::Side;

const NAMESPACE: &str = "urn:owltime:learnt:";

/// A property of `owt:`, and its object as Turtle.
type Clause = (&'static str, String);

impl Learner<'_> {
    pub(super) fn add_limits(&mut self, mut draft: Phrasing, scope: Scope, measured: &Measured) {
        let mut clauses = match scope {
            Scope::Members(class) => vec![("forClass", self.property(class))],
            Scope::Everything => vec![("forClass", self.iri(TIME, "TemporalEntity"))],
            Scope::Facts(property) | Scope::ToFacts(property) => vec![("forFacts", self.property(property))],
            Scope::Links(property) => vec![("forProperty", self.property(property))],
            Scope::FactPairs(first, second) => {
                vec![("forFacts", self.property(first)), ("toFacts", self.property(second))]
            }
        };
        let [from, to] = measured.sides;
        let measure = if scope.is_of_lengths() {
            "length".to_owned()
        } else {
            let name = format!("{}To{}", side_name(from), if to == Side::End { "End" } else { "Beginning" });
            clauses.push(("gap", self.iri(OWT, &name)));
            name
        };
        clauses.extend(measured.limits.iter().map(|limit| {
            let literal = format!("\"{}\"^^{}", limit.in_xsd(), self.iri(XSD, "duration"));
            (if limit.is_floor() { "atLeast" } else { "atMost" }, literal)
        }));
        draft.claim = self.usual_claim(scope, measured);
        self.add_expectation(draft, &scope.terms(), &measure, &clauses);
    }

    pub(super) fn add_one_value(&mut self, mut draft: Phrasing, property: TermId) {
        draft.claim = format!("A subject has one value of {}, ever", self.label(property));
        let clauses = [("forFacts", self.property(property)), ("oneValue", "true".into())];
        self.add_expectation(draft, &[property], "oneValue", &clauses);
    }

    fn usual_claim(&self, scope: Scope, measured: &Measured) -> String {
        let lasts = |what: String| format!("{what} lasts {}", measured.limits[0].duration());
        let gaps = |names: [&str; 2]| {
            let each = measured.limits.iter().map(|it| gap(names, measured.sides, it.duration(), false));
            each.collect::<Vec<_>>().join(", and ")
        };
        match scope {
            Scope::Members(class) => lasts(format!("A member of {}", self.label(class))),
            Scope::Facts(property) => lasts(format!("A fact of {}", self.label(property))),
            Scope::Everything => lasts("Anything".into()),
            Scope::Links(property) => format!("Where A {} B, {}", self.label(property), gaps(["A", "B"])),
            Scope::ToFacts(property) => {
                format!("For a fact of {}, {}", self.label(property), gaps(["its subject", "it"]))
            }
            Scope::FactPairs(first, second) => {
                format!("For one subject, {}", gaps([&self.label(first), &self.label(second)]))
            }
        }
    }

    fn add_expectation(&mut self, mut draft: Phrasing, terms: &[TermId], measure: &str, clauses: &[Clause]) {
        let name = self.fresh_name(terms, measure);
        let said =
            clauses.iter().map(|(property, object)| format!(" ; {} {object}", self.iri(OWT, property)));
        let [node, class] = [self.iri(NAMESPACE, &name), self.iri(OWT, "Expectation")];
        draft.statements.push(format!("{node} a {class}{} .", said.collect::<String>()));
        draft.kind = Kind::Expectation(name);
        self.drafts.push(draft);
    }

    /// A name that `--allow` takes as it is, and that no rule has yet.
    fn fresh_name(&self, terms: &[TermId], measure: &str) -> String {
        let store = self.context.store;
        let plain = |&term: &TermId| {
            let name = store.terms.parts(term);
            let text = cell_name(&name.lexical()).unwrap_or_else(|| name.text.into()).replace(' ', "_");
            text.chars().filter(|c| c.is_alphanumeric() || "_-".contains(*c)).collect::<String>()
        };
        let stem = terms.iter().map(plain).chain([measure.to_owned()]).collect::<Vec<_>>().join("-");
        let is_taken = |name: &String| {
            let mut rules = self.context.interpretation.background.rules.all.iter();
            rules.any(|rule| store.terms.parts(rule.node).text == name)
                || self.drafts.iter().any(|draft| matches!(&draft.kind, Kind::Expectation(it) if it == name))
        };
        let (mut name, mut count) = (stem.clone(), 1);
        while is_taken(&name) {
            count += 1;
            name = format!("{stem}-{count}");
        }
        name
    }
}
