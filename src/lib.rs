//! Checks and reasons over OWL-Time data.
