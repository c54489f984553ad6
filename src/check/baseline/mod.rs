//! The findings that a project has accepted for now.
//!
//! A finding is known if the baseline has all its triples. One mistake can be shown by many sets of
//! triples, so beside each finding's evidence it holds digests of the triples near contradictions.

mod anchors;
mod format;
mod keys;
pub(crate) mod matching;
mod rows;
mod spelling;
pub(crate) mod vicinity;

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::base::code::Code;
use crate::base::error::Error;

pub(crate) use format::write;
pub(crate) use spelling::spelt;

/// Findings from an earlier check, which [`Options::baseline`](crate::Options::baseline) leaves out.
///
/// ```
/// use owltime::{Baseline, Graph, Options, Verdict};
///
/// let graph = Graph::from_path("examples/data/broken.ttl")?;
/// let mut text = Vec::new();
/// graph.check(&Options::new().record_baseline())?.write_baseline(&mut text, ".")?;
///
/// let baseline = Baseline::from_text("known.txt", &String::from_utf8_lossy(&text))?;
/// let report = graph.check(&Options::new().baseline(baseline))?;
/// assert!(report.findings().is_empty());
/// assert_eq!((report.verdict(), report.verdict_on_new()), (Verdict::Invalid, Verdict::Valid));
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Baseline(Arc<Contents>);

#[derive(Debug, Default)]
struct Contents {
    version: Version,
    folder: PathBuf,
    files: Files,
    /// The files that are no longer there. Their findings may have moved to any other.
    missing: Vec<String>,
}

/// How a baseline spells its triples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Version {
    /// It takes namesakes' rows and like blank nodes for one, and holds places of rows and names of files.
    First,
    #[default]
    Current,
}

/// What is known, by the name of its file.
pub(crate) type Files = BTreeMap<String, Known>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Known {
    pub entries: Vec<Entry>,
    /// The [`token`] of each triple that is near a contradiction, and in no entry.
    pub near: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub code: Code,
    /// The triples, sorted, in a spelling that their place in the input has no part in.
    pub lines: Vec<String>,
}

impl Entry {
    pub(crate) fn tokens(&self) -> impl Iterator<Item = u64> {
        let whole_input = self.lines.is_empty().then_some("");
        self.lines.iter().map(String::as_str).chain(whole_input).map(|line| token(class(self.code), line))
    }
}

impl Baseline {
    /// Reads a baseline. The files that it names are relative to its folder.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().to_string_lossy();
        let bytes = std::fs::read(&path).map_err(|error| Error::from(error).in_file(&name))?;
        Self::from_text(&name, &String::from_utf8_lossy(&bytes))
    }

    /// Reads a baseline that is in memory, as if it were the file `name`.
    pub fn from_text(name: &str, text: &str) -> Result<Self, Error> {
        let (version, files) = format::read(text).map_err(|error| error.in_file(name))?;
        let folder = Path::new(name).parent().unwrap_or(Path::new("")).to_owned();
        let missing = files.keys().filter(|file| !folder.join(file).exists()).cloned().collect();
        Ok(Self(Arc::new(Contents { version, folder, files, missing })))
    }

    /// What bears on a graph of these inputs.
    pub(crate) fn of_inputs<'a>(&self, inputs: impl Iterator<Item = &'a str>) -> BTreeMap<&str, &Known> {
        let Contents { folder, files, missing, .. } = &*self.0;
        let names = inputs.map(|input| relative(input, folder)).chain(missing.iter().cloned());
        names.filter_map(|name| files.get_key_value(&name)).map(|(name, it)| (name.as_str(), it)).collect()
    }

    /// What is known of the input, and then of each file that it may have been renamed from.
    fn of_input(&self, input: &str) -> impl Iterator<Item = (&str, &Known)> {
        let Contents { folder, files, missing, .. } = &*self.0;
        let own = files.get_key_value(&relative(input, folder));
        let former = missing.iter().filter_map(|name| files.get_key_value(name));
        own.into_iter().chain(former).map(|(name, known)| (name.as_str(), known))
    }
}

/// Contradictions are one class, since which code names one can change with the choice of evidence.
pub(crate) fn class(code: Code) -> Option<Code> {
    let is_contradiction = code.is_contradiction() || code == Code::DoubtfulConflict;
    (!is_contradiction).then_some(code)
}

/// Stands for a triple in a finding of one class.
pub(crate) fn token(class: Option<Code>, line: &str) -> u64 {
    digest([class.map_or("", Code::name), line])
}

/// 64-bit FNV-1a. Users store it, so it must never change.
pub(crate) fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> u64 {
    let mut digest = 0xcbf2_9ce4_8422_2325_u64;
    for part in parts {
        for &byte in part.as_ref().iter().chain(&[0xff]) {
            digest = (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
    digest
}

/// The way from `folder` to `file`, with slashes.
fn relative(file: &str, folder: &Path) -> String {
    if file.starts_with('<') {
        return file.to_owned();
    }
    let [file, folder] = [Path::new(file), folder].map(segments);
    let shared = file.iter().zip(&folder).take_while(|(one, other)| one == other).count();
    let up = std::iter::repeat_n("..", folder.len() - shared);
    up.chain(file[shared..].iter().map(String::as_str)).collect::<Vec<_>>().join("/")
}

fn segments(path: &Path) -> Vec<String> {
    let mut segments = Vec::new();
    for component in std::env::current_dir().unwrap_or_default().join(path).components() {
        match component {
            Component::RootDir | Component::CurDir => {}
            Component::ParentDir => drop(segments.pop()),
            other => segments.push(other.as_os_str().to_string_lossy().into_owned()),
        }
    }
    segments
}
