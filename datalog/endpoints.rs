//! The `endpoints` strategy: the closure of the order of endpoints, in pure Datalog.

use crepe::crepe;

use super::Hasher;
use crate::ids::Endpoint;

crepe! {
    @input
    /// One statement puts the first endpoint no later than the second; earlier if `strict`.
    pub(crate) struct Step(pub Endpoint, pub Endpoint, pub bool);

    @output
    /// The same, by any chain of statements.
    pub(crate) struct Order(pub Endpoint, pub Endpoint, pub bool);

    Order(earlier, later, strict) <- Step(earlier, later, strict);
    // Table 2 (2, 4, 5) and Table 3 (8, 9): a chain is strict if any step of it is.
    Order(first, last, strict || last_is_strict) <- Order(first, middle, strict), Step(middle, last, last_is_strict);
}

pub(crate) fn evaluate(steps: impl IntoIterator<Item = Step>) -> Vec<Order> {
    let mut program = Crepe::new();
    program.extend(steps);
    program.run_with_hasher::<Hasher>().0.into_iter().collect()
}
