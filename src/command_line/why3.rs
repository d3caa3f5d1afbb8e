//! The files that make whysat one of Why3's provers, with the paths of this machine in them.

use anyhow::{Context, bail};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const CONFIGURATION: &str = include_str!("../../clients/why3/whysat.conf");
const DRIVER: &str = include_str!("../../clients/why3/whysat.drv");
/// The paths that those two files hold.
const DRIVER_IN_REPOSITORY: &str = "clients/why3/whysat.drv";
const DEBIANS_DATA: &str = "/usr/share/why3";

/// Returns the path of the configuration. A file that someone may have edited is never replaced.
pub fn write_files(directory: &Path) -> anyhow::Result<PathBuf> {
    let directory = std::path::absolute(directory).context("--why3-config needs a directory")?;
    let [configuration, driver] = ["whysat.conf", "whysat.drv"].map(|name| directory.join(name));
    let driver_path = driver.to_str().context("Why3 cannot read a path that is not UTF-8")?;
    let prover = &CONFIGURATION[CONFIGURATION.find("[prover]").unwrap_or_default()..];
    let files = [
        (&configuration, prover.replace(DRIVER_IN_REPOSITORY, &escaped(driver_path))),
        (&driver, DRIVER.replace(DEBIANS_DATA, &escaped(&data_directory()?))),
    ];
    for (path, text) in &files {
        if path.exists() && fs::read(path).ok().as_deref() != Some(text.as_bytes()) {
            bail!("{} exists and differs from whysat's: remove it, or choose another directory", path.display());
        }
    }
    fs::create_dir_all(&directory).with_context(|| format!("cannot create {}", directory.display()))?;
    for (path, text) in files {
        fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(configuration)
}

/// Where Why3 keeps its own drivers.
fn data_directory() -> anyhow::Result<String> {
    let output = Command::new("why3").arg("--print-datadir").output();
    let output = output.context("cannot ask `why3` where its drivers are: is it on the PATH?")?;
    let directory = String::from_utf8(output.stdout).ok().filter(|_| output.status.success());
    Ok(directory.context("`why3 --print-datadir` failed")?.trim_end().into())
}

/// For a string in Why3's files.
fn escaped(path: &str) -> String {
    path.replace('\\', "\\\\").replace('"', "\\\"")
}
