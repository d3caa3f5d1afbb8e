//! Puts fresh results into a Markdown page.

use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

/// Replaces what stands between `<!-- begin NAME -->` and `<!-- end NAME -->`, for each named section.
pub fn rewrite(path: &Path, sections: &[(&str, String)]) -> Result<()> {
    let mut page = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    for (name, text) in sections {
        let (begin, end) = (format!("<!-- begin {name} -->"), format!("<!-- end {name} -->"));
        let lacks = |marker| format!("{} lacks {marker}", path.display());
        let (before, rest) = page.split_once(&begin).with_context(|| lacks(&begin))?;
        let (_, after) = rest.split_once(&end).with_context(|| lacks(&end))?;
        page = format!("{before}{begin}\n\n{text}\n{end}{after}");
    }
    fs::write(path, page).with_context(|| format!("cannot write {}", path.display()))
}
