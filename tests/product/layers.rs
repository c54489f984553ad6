//! Data flows one way: a folder of `src` uses only those that `src/lib.rs` lists before it.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let root = fs::read_to_string("src/lib.rs").unwrap();
    let declared = root.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    let layers: Vec<_> = declared.map(|name| name.trim_end_matches(';')).collect();
    assert!(layers.len() > 10);
    for (place, &layer) in layers.iter().enumerate() {
        let folder = if layer == "datalog" { layer.into() } else { Path::new("src").join(layer) };
        for file in sources(&folder) {
            let text = fs::read_to_string(&file).unwrap();
            for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
                for path in line.split("crate::").skip(1) {
                    let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                    let is_public_item = !layers.contains(&used);
                    let is_allowed = layers[..=place].contains(&used) || (is_public_item && layer == "cli");
                    assert!(is_allowed, "{} uses a later layer: {line}", file.display());
                }
            }
        }
    }
}
