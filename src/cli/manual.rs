//! `explain`, `completions` and `man`.

use std::io::{self, Write};

use clap::ValueEnum;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::{Part, Subcommand};
use super::parser;
use crate::Code;
use crate::config::{OptionSpec, ValueKind};

pub const EXPLAIN: Subcommand = Subcommand {
    name: "explain",
    about: "Explain a finding code, or list the codes",
    examples: "Example:\n  owltime explain order-cycle",
    parts: &[Part::Operand(OptionSpec::new("code", ValueKind::Code, "CODE").help("The code of a finding"))],
    run: |args, out, _| out.write_whole(&mut |out| Ok(explain(args.code("code"), out)?)),
};

pub const COMPLETIONS: Subcommand = Subcommand {
    name: "completions",
    about: "Write a completion script for a shell",
    examples: "Example:\n  owltime completions bash -o ~/.local/share/bash-completion/completions/owltime",
    parts: &[Part::Operand(OptionSpec::new("shell", ValueKind::Choice(shells), "SHELL").help("The shell"))],
    run: |args, out, _| out.write_whole(&mut |out| Ok(completions(args.text("shell"), out)?)),
};

pub const MAN: Subcommand = Subcommand {
    name: "man",
    about: "Write the man page",
    examples: "Example:\n  owltime man | man -l -",
    parts: &[],
    run: |_, out, _| out.write_whole(&mut |out| Ok(man_page(out)?)),
};

fn shells() -> Vec<&'static str> {
    vec!["bash", "elvish", "fish", "powershell", "zsh"]
}

fn explain(code: Option<Code>, out: &mut dyn Write) -> io::Result<()> {
    let Some(code) = code else {
        for code in Code::all() {
            let summary = code.explanation().lines().next().unwrap_or_default();
            writeln!(out, "{code:<23}{:<9}{summary}", code.default_severity())?;
        }
        return Ok(());
    };
    writeln!(out, "{code} ({} by default)\n", code.default_severity())?;
    // Every other piece lies between Markdown's fences, and is indented in their place.
    for (at, piece) in code.explanation().split("```").enumerate() {
        let indent = if at % 2 == 1 { "    " } else { "" };
        // The first line is the rest of the fence's.
        for line in piece.lines().skip(usize::from(at > 0)) {
            writeln!(out, "{indent}{line}")?;
        }
    }
    Ok(())
}

fn completions(shell: &str, out: &mut dyn Write) -> io::Result<()> {
    let shell = Shell::from_str(shell, false).map_err(io::Error::other)?;
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut parser(), "owltime", &mut script);
    out.write_all(&script)
}

/// One page, with a section for each command.
fn man_page(out: &mut dyn Write) -> io::Result<()> {
    let mut root = parser().disable_help_subcommand(true);
    root.build();
    let page = Man::new(root.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_extra_section(out)?;
    for command in root.get_subcommands() {
        let page = Man::new(command.clone());
        let mut sections = Vec::new();
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        page.render_extra_section(&mut sections)?;
        writeln!(out, ".SH \"OWLTIME {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    Ok(())
}
