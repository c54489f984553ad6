//! `owltime.toml`: what a project would otherwise repeat in flags.

mod parse;
pub mod patterns;

use std::io;
use std::path::{Path, PathBuf};

use self::patterns::Patterns;
use crate::Error;
use crate::config::{Config, OptionSpec};

const FILE_NAME: &str = "owltime.toml";

/// What the file says. Every path is one from the working folder.
#[derive(Default)]
pub struct ProjectFile {
    /// The file, if there is one.
    pub file: Option<PathBuf>,
    pub include: Patterns,
    pub exclude: Patterns,
    pub respects_gitignore: bool,
    pub forces_exclude: bool,
    pub each: bool,
    pub baseline: Option<PathBuf>,
    pub contexts: Vec<(String, PathBuf)>,
    everywhere: Config,
    per_path: Vec<PathSection>,
}

/// One `[[per-path]]`.
struct PathSection {
    paths: Patterns,
    config: Config,
}

impl ProjectFile {
    /// Those of the nearest `owltime.toml` in the working folder or above it.
    pub fn find() -> Result<Self, Error> {
        let depth = std::env::current_dir().map_or(0, |folder| folder.ancestors().count());
        let mut files =
            (0..depth).map(|up| std::iter::repeat_n("..", up).chain([FILE_NAME]).collect::<PathBuf>());
        files.find(|file| file.is_file()).map_or_else(|| Ok(Self::default()), |file| Self::read(&file))
    }

    pub fn read(file: &Path) -> Result<Self, Error> {
        let fault =
            |cause| io::Error::other(format!("cannot read the settings in {}: {cause}", file.display()));
        let text = std::fs::read_to_string(file).map_err(fault)?;
        let text = text.trim_start_matches('\u{feff}');
        let mut settings =
            parse::settings(text, file.parent().unwrap_or(Path::new(""))).map_err(|fault| {
                let line = text.bytes().take(fault.offset).filter(|&byte| byte == b'\n').count() + 1;
                io::Error::other(format!("{}:{line}: {}", file.display(), fault.cause))
            })?;
        settings.file = Some(file.to_owned());
        Ok(settings)
    }

    pub fn retain(&mut self, is_kept: &dyn Fn(&OptionSpec) -> bool) {
        self.everywhere.retain(is_kept);
        for section in &mut self.per_path {
            section.config.retain(is_kept);
        }
    }

    pub fn mappings(&self) -> impl Iterator<Item = &Path> {
        let configs = self.per_path.iter().map(|section| &section.config).chain([&self.everywhere]);
        configs.flat_map(|config| config.values("mapping")).map(Path::new)
    }

    /// The options for one file, or for no file in particular, with the flags on top.
    pub fn config(&self, file: Option<&Path>, flags: &Config) -> Config {
        let mut config = self.everywhere.clone();
        for section in &self.per_path {
            if file.is_some_and(|file| section.paths.cover(file)) {
                config.merge(&section.config);
            }
        }
        config.merge(flags);
        config
    }
}
