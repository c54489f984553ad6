//! Reports for `serde`, with the fields that they have in JSON.

use serde::ser::{Error, Serialize, Serializer};
use serde_json::Value;

use super::json;
use crate::check::report::{Finding, Report};

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut text = Vec::new();
        self.write_json(&mut text).map_err(S::Error::custom)?;
        serde_json::from_slice::<Value>(&text).map_err(S::Error::custom)?.serialize(serializer)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        json::finding(self).serialize(serializer)
    }
}
