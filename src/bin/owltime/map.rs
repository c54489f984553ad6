//! The `map` command.

use clap::Args;
use owltime::{Error, Options};

use crate::Status;
use crate::args::Input;
use crate::console::Console;
use crate::output::Output;

#[derive(Args)]
pub struct Map {
    #[command(flatten)]
    input: Input,

    /// Propose a rule only if this many cases agree with it [default: 10]
    #[arg(long, value_name = "N")]
    min_support: Option<u64>,

    /// Propose a rule only if this share of its cases agree, as 0.9 or 90% [default: 0.95]
    #[arg(long, value_name = "P", value_parser = share)]
    min_confidence: Option<f64>,
}

/// No threshold is below one half, so a number from 50 on can only be a percentage.
fn share(text: &str) -> Result<f64, &'static str> {
    let number: f64 = text.trim_end_matches('%').parse().map_err(|_| "it is no number such as 0.9 or 90%")?;
    Ok(if text.ends_with('%') || (50.0..=100.0).contains(&number) { number / 100.0 } else { number })
}

pub fn map(args: &Map, out: Output<'_>, console: &Console) -> Result<Status, Error> {
    let options = args.min_support.into_iter().fold(args.input.options(), Options::min_support);
    let options = args.min_confidence.into_iter().fold(options, Options::min_confidence);
    let proposals = args.input.graph(true, &out, console)?.learn(&options)?;
    proposals.notes().iter().for_each(|note| console.note(note));
    if proposals.iter().all(|proposal| proposal.objection.is_some()) {
        console
            .note("no rule is proposed; --min-support and --min-confidence set how much evidence one needs");
    }
    out.write_whole(|out| Ok(proposals.write_turtle(out)?))
}
