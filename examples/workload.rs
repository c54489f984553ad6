//! Writes a benchmark workload: `workload KIND SIZE > FILE`.

#[path = "../benches/workloads/mod.rs"]
mod workloads;

use std::error::Error;
use std::io::{BufWriter, Write, stdout};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [kind, size] = &args[..] else { return Err("usage: workload KIND SIZE".into()) };
    let mut out = BufWriter::new(stdout().lock());
    workloads::write(kind, size.parse()?, &mut out)?;
    Ok(out.flush()?)
}
