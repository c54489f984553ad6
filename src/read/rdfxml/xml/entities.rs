//! The entities of a DTD, expanded within limits.

use std::collections::HashMap;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{
    FREE_EXPANSION_BYTES, MAX_ENTITY_BYTES, MAX_EXPANSION_RATIO, MAX_NESTING, MAX_TERM_BYTES,
};
use crate::read::locate::fault::{Fault, usual_namespace};

#[derive(Default)]
pub(super) struct Entities {
    values: HashMap<String, String>,
    declared_bytes: usize,
    expanded_bytes: u64,
}

impl Entities {
    /// Takes note of `declaration` if it declares an entity. The first for a name holds.
    pub(super) fn declare(&mut self, declaration: &str, offset: u64) -> Result<(), Fault> {
        let Some(rest) = declaration.strip_prefix("<!ENTITY").map(str::trim_start) else { return Ok(()) };
        let is_parameter = rest.starts_with('%');
        let rest = rest.trim_start_matches('%').trim_start();
        let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or_default();
        let rest = rest.trim_start();
        if rest.starts_with("SYSTEM") || rest.starts_with("PUBLIC") {
            return Err(Fault::syntax(offset, &format!("external XML entities are never read: `{name}`")));
        }
        let Some((text, _)) = super::tags::quoted(rest) else {
            return Err(Fault::syntax(offset, "an entity needs a name and a value in quotes"));
        };
        let mut pieces = text.split('&');
        let mut value = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once(';').and_then(|(name, rest)| Some([self.values.get(name)?.as_str(), rest]))
            {
                Some(expanded) => value.extend(expanded),
                // Character references are undone once here, and once where the entity is used.
                None => value
                    .extend(["&", piece.strip_prefix("#38;").filter(|it| it.contains(';')).unwrap_or(piece)]),
            }
            if value.len() > MAX_ENTITY_BYTES {
                break;
            }
        }
        self.declared_bytes += name.len() + value.len();
        if value.len() > MAX_ENTITY_BYTES || self.declared_bytes > MAX_TERM_BYTES {
            return Err(expands_too_far(offset));
        }
        // Some files use a parameter entity as a general one, which it stays until one is declared.
        let key = if is_parameter { format!("%{name}") } else { name.to_owned() };
        self.values.entry(key).or_insert(value);
        Ok(())
    }

    /// Appends `text`, which starts at `offset`, with only XML's own references left in it.
    pub(super) fn expand(&mut self, text: &str, offset: u64, out: &mut String) -> Result<(), Fault> {
        let allowance = FREE_EXPANSION_BYTES + offset * MAX_EXPANSION_RATIO;
        let mut open = vec![text];
        let mut at = offset;
        while let Some(rest) = open.pop() {
            let (before, after) = rest.split_at(rest.find('&').unwrap_or(rest.len()));
            if open.is_empty() {
                at = offset + (text.len() - after.len()) as u64;
                out.push_str(before);
            } else if before.contains('<') {
                return Err(Fault::syntax(at, "an XML entity that holds markup is not supported"));
            } else {
                out.push_str(&before.replace('"', "&quot;").replace('\'', "&apos;"));
            }
            let Some(after) = after.strip_prefix('&') else { continue };
            let is_name = |name: &str| {
                !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "#_-.:".contains(c))
            };
            let Some((name, rest)) = after.split_once(';').filter(|it| is_name(it.0)) else {
                return Err(Fault::syntax(at, "a lone `&` must be written `&amp;`"));
            };
            open.push(rest);
            if name.starts_with('#') || ["amp", "lt", "gt", "quot", "apos"].contains(&name) {
                out.extend(["&", name, ";"]);
                continue;
            }
            let Some(value) = self.values.get(name).or_else(|| self.values.get(&format!("%{name}"))) else {
                let value = usual_namespace(name).unwrap_or("...");
                let cause =
                    format!("unknown entity `&{name};`; add `<!ENTITY {name} \"{value}\">` to the DOCTYPE");
                return Err(Fault::syntax(at, &cause));
            };
            self.expanded_bytes += value.len() as u64;
            if self.expanded_bytes > allowance || out.len() > MAX_TERM_BYTES || open.len() > MAX_NESTING {
                return Err(expands_too_far(at));
            }
            open.push(value);
        }
        Ok(())
    }
}

fn expands_too_far(offset: u64) -> Fault {
    let cause = format!(
        "XML entities expand past the limit ({} KiB each, {MAX_EXPANSION_RATIO} times the file in all)",
        MAX_ENTITY_BYTES >> 10
    );
    Fault::at(offset, Error::new(ErrorKind::Limit, cause))
}
