//! Real verifiers, with whysat as their solver, on the programs in `clients/`.
//!
//! Debian has them all: `why3`, `boogie`, `dafny`, `yosys` and `z3`. Run with `cargo test --test verifiers -- --ignored`.

#![cfg(unix)]

mod boogie;
mod why3;
mod yosys;

use assert_cmd::Command;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

const WHYSAT: &str = env!("CARGO_BIN_EXE_whysat");

/// A new, empty directory.
fn scratch(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("verifiers").join(name);
    let _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}

/// The PATH, with `directory` first.
fn path_with(directory: &Path) -> OsString {
    let inherited = std::env::var_os("PATH").unwrap();
    std::env::join_paths([directory.to_owned()].into_iter().chain(std::env::split_paths(&inherited))).unwrap()
}

/// What the command prints, on stdout and then on stderr. A verifier's exit status says little.
fn output(command: &mut Command) -> String {
    let output = command.timeout(Duration::from_secs(300)).output().expect("the program is on the PATH");
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}
