//! The files that make whysat one of Why3's provers, for those who have only the command.

use anyhow::{Context, bail};
use std::fs;
use std::path::{Path, PathBuf};

const CONFIGURATION: &str = "whysat.conf";
const FILES: [(&str, &str); 2] = [
    (CONFIGURATION, include_str!("../../clients/why3/whysat.conf")),
    ("whysat.drv", include_str!("../../clients/why3/whysat.drv")),
];

/// Returns the path of the configuration. A file that someone may have edited is never replaced.
pub fn write_files(directory: &Path) -> anyhow::Result<PathBuf> {
    for (name, text) in FILES {
        let path = directory.join(name);
        if path.exists() && fs::read(&path).ok().as_deref() != Some(text.as_bytes()) {
            bail!("{} exists and differs from whysat's: remove it, or choose another directory", path.display());
        }
    }
    fs::create_dir_all(directory).with_context(|| format!("cannot create {}", directory.display()))?;
    for (name, text) in FILES {
        let path = directory.join(name);
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(directory.join(CONFIGURATION))
}
