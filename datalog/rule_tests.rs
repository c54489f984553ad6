//! Tables of tests that run one program alone on a few tuples.

use std::any::Any;
use std::collections::HashSet;
use std::hash::Hash;

use crate::store::ids::Entity;
use crate::time::value::{Dialect, Form, INFINITY, Value, parse_value};

/// Makes a test of each row: `name: [inputs] => [derived] not [not derived];`.
macro_rules! rule_tests {
    ($($name:ident: [$($input:expr),*] => [$($derived:expr),*] $(not [$($absent:expr),*])?;)*) => {$(
        #[test]
        fn $name() {
            use $crate::datalog::rule_tests::Outputs;
            let mut program = Crepe::new();
            $(program.extend([$input]);)*
            let outputs = program.run();
            $(assert!(outputs.has($derived), "{} is missing", stringify!($derived));)*
            $($(assert!(!outputs.has($absent), "{} is derived", stringify!($absent));)*)?
        }
    )*};
}
pub(super) use rule_tests;

/// The output relations of a program.
pub(super) trait Outputs {
    fn relations(&self) -> Vec<&dyn Any>;

    fn has<Tuple: Any + Eq + Hash>(&self, tuple: Tuple) -> bool {
        let relation = self.relations().into_iter().find_map(|any| any.downcast_ref::<HashSet<Tuple>>());
        relation.expect("the tuple is of an output relation").contains(&tuple)
    }
}

/// Implements [`Outputs`] for each number of relations up to that of the names.
macro_rules! outputs {
    () => {};
    ($first:ident $($rest:ident)*) => {
        #[allow(non_snake_case, reason = "each relation is named after its type")]
        impl<$first: Any, $($rest: Any),*> Outputs for ($first, $($rest,)*) {
            fn relations(&self) -> Vec<&dyn Any> {
                let ($first, $($rest,)*) = self;
                vec![$first, $($rest),*]
            }
        }
        outputs!($($rest)*);
    };
}
outputs!(A B C D E F G H I J K L);

pub(super) const X: Entity = Entity(0);
pub(super) const Y: Entity = Entity(1);
/// `T` and `U` are for instants.
pub(super) const T: Entity = Entity(2);
pub(super) const U: Entity = Entity(3);

/// The first moment of a year.
pub(super) fn start_of(year: u16) -> Value {
    date(&format!("{year}-01-01T00:00:00Z"))
}

pub(super) fn date(text: &str) -> Value {
    parse_value(text, Dialect::Xsd).unwrap()
}

pub(super) fn plus_infinity() -> Value {
    Value::absolute(INFINITY, Form::Infinite)
}
