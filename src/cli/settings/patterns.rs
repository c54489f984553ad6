//! Patterns for paths, written as in `.gitignore`.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

#[derive(Clone, Default)]
pub struct Patterns {
    /// The folder that they are relative to, from the working folder.
    root: PathBuf,
    written: Vec<String>,
    /// There is none without patterns, which spares asking the disk about each path.
    matcher: Option<Gitignore>,
}

/// The absolute path without `..`. Links are not followed, so a pattern matches the name that a user sees.
pub fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::env::current_dir().unwrap_or_default().join(path).components() {
        if component == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(component);
        }
    }
    normal
}

fn is_glob(text: &str) -> bool {
    text.contains(['*', '?', '[', '{'])
}

impl Patterns {
    pub fn new(root: &Path, written: Vec<String>) -> Result<Self, ignore::Error> {
        let (mut builder, absolute) = (GitignoreBuilder::new(""), normal(root));
        builder.allow_unclosed_class(false);
        for pattern in &written {
            // Git gives `./data` and full paths no meaning, but a shell's completion writes them.
            let anchored =
                Path::new(pattern).strip_prefix(".").or_else(|_| Path::new(pattern).strip_prefix(&absolute));
            match anchored.map(Path::to_string_lossy) {
                Ok(rest) if rest.is_empty() => builder.add_line(None, "/*"),
                Ok(rest) => builder.add_line(None, &format!("/{rest}")),
                Err(_) => builder.add_line(None, pattern),
            }?;
        }
        let matcher = (!written.is_empty()).then(|| builder.build()).transpose()?;
        Ok(Self { root: root.to_owned(), written, matcher })
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    pub fn is_rooted_at(&self, folder: &Path) -> bool {
        normal(folder) == normal(&self.root)
    }

    /// The path from the root, which begins with `..` if it lies outside.
    fn relative(&self, path: &Path) -> PathBuf {
        let (root, path) = (normal(&self.root), normal(path));
        let way =
            root.ancestors().enumerate().find_map(|(up, folder)| Some((up, path.strip_prefix(folder).ok()?)));
        way.map_or_else(PathBuf::new, |(up, rest)| {
            std::iter::repeat_n("..", up).collect::<PathBuf>().join(rest)
        })
    }

    /// Whether a pattern matches the path itself.
    pub fn match_on(&self, path: &Path) -> bool {
        self.matcher.as_ref().is_some_and(|it| it.matched(self.relative(path), path.is_dir()).is_ignore())
    }

    /// Whether a pattern matches the path, or a folder between it and the root.
    pub fn cover(&self, path: &Path) -> bool {
        let covers =
            |it: &Gitignore| it.matched_path_or_any_parents(self.relative(path), path.is_dir()).is_ignore();
        self.matcher.as_ref().is_some_and(covers)
    }

    /// The files and folders that all matches lie in: each pattern up to its first wildcard.
    pub fn starts(&self) -> Vec<PathBuf> {
        let start = |pattern: &String| {
            let names = pattern
                .split('/')
                .take_while(|name| !is_glob(name))
                .filter(|name| !matches!(*name, "" | "."));
            self.root.join(names.collect::<PathBuf>()).components().collect::<PathBuf>()
        };
        let all: Vec<_> = self.written.iter().filter(|it| !it.starts_with('!')).map(start).collect();
        let mut starts = Vec::new();
        for path in &all {
            // A walk passes over hidden entries, and files without a known ending.
            let holds = |other: &PathBuf| {
                let rest = path.strip_prefix(other).ok().and_then(|rest| rest.to_str()).unwrap_or_default();
                !rest.is_empty() && !rest.split('/').any(|name| name.starts_with('.')) && path.is_dir()
            };
            let path = if path.as_os_str().is_empty() { Path::new(".") } else { path }.to_owned();
            if !all.iter().any(holds) && !starts.contains(&path) {
                starts.push(path);
            }
        }
        starts
    }
}

/// Each folder's `.gitignore`, read once, and whether the folder is the top of a repository.
#[derive(Default)]
pub struct GitIgnores(Mutex<HashMap<PathBuf, (Gitignore, bool)>>);

impl GitIgnores {
    /// The nearest file that speaks of the path decides.
    pub fn ignore(&self, path: &Path) -> bool {
        let (mut read, path) = (self.0.lock().unwrap_or_else(PoisonError::into_inner), normal(path));
        for folder in path.ancestors().skip(1) {
            let look = || (Gitignore::new(folder.join(".gitignore")).0, folder.join(".git").exists());
            let (rules, is_top) = read.entry(folder.to_owned()).or_insert_with(look);
            let verdict = rules.matched(&path, !rules.is_empty() && path.is_dir());
            if !verdict.is_none() || *is_top {
                return verdict.is_ignore();
            }
        }
        false
    }
}
