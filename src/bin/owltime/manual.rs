//! `explain`, `completions` and `man`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use owltime::Code;

use crate::args::Cli;

pub fn explain(code: Option<Code>, out: &mut dyn Write) -> io::Result<()> {
    let Some(code) = code else {
        return Code::all().try_for_each(|code| {
            let summary = code.explanation().lines().next().unwrap_or_default();
            writeln!(out, "{code:<23}{:<9}{summary}", code.default_severity())
        });
    };
    writeln!(out, "{code} ({} by default)\n", code.default_severity())?;
    // Every other piece lies between Markdown's fences, and is indented in their place.
    for (at, piece) in code.explanation().split("```").enumerate() {
        let (indent, skipped) = if at % 2 == 1 { ("    ", 1) } else { ("", usize::from(at > 0)) };
        piece.lines().skip(skipped).try_for_each(|line| writeln!(out, "{indent}{line}"))?;
    }
    Ok(())
}

pub fn completions(shell: Shell, out: &mut dyn Write) -> io::Result<()> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "owltime", &mut script);
    out.write_all(&script)
}

/// One page, with a section for each command.
pub fn man_page(out: &mut dyn Write) -> io::Result<()> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let page = Man::new(root.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_extra_section(out)?;
    for command in root.get_subcommands() {
        let (page, mut sections) = (Man::new(command.clone()), Vec::new());
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        page.render_extra_section(&mut sections)?;
        writeln!(out, ".SH \"OWLTIME {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    Ok(())
}
