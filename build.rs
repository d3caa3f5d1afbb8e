//! Links the release program statically where that works, since loading glibc takes a third of a small check's time.
//!
//! The usual flag, `crt-static`, breaks procedural macros unless each user also names a target. So this puts linker
//! scripts that name the static libraries in the place of the shared ones. The library, and programs that use it, are
//! linked as usual. Set `WHYSAT_DYNAMIC` to have the program linked so too.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

/// Each shared library that Rust asks for, and the archives that stand for it.
const LIBRARIES: [(&str, &str); 3] = [
    ("libgcc_s.so", "-l:libgcc_eh.a -l:libgcc.a"),
    ("libm.so", "-l:libm.a"),
    ("libc.so", "-l:libc.a -l:libgcc_eh.a -l:libgcc.a"),
];

/// It uses what static linking is most likely to break: threads, unwinding and the maths library.
const PROBE: &str = "fn main() {
    let caught = std::thread::spawn(|| std::panic::resume_unwind(Box::new(()))).join().is_err();
    assert!(caught && std::hint::black_box(2f64).powf(0.5) < 2.0);
}";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=WHYSAT_DYNAMIC");
    let setting = |name| env::var(name).unwrap_or_default();
    let is_native_glibc = setting("TARGET") == setting("HOST") && setting("TARGET").ends_with("-linux-gnu");
    // Some other linkers, such as mold, make a static program that crashes.
    let has_own_linker = !setting("RUSTC_LINKER").is_empty() || setting("CARGO_ENCODED_RUSTFLAGS").contains("link");
    if !is_native_glibc || has_own_linker || setting("PROFILE") != "release" || env::var_os("WHYSAT_DYNAMIC").is_some()
    {
        return;
    }
    let arguments = [format!("-L{}", setting("OUT_DIR")), "-static".into(), "-no-pie".into()];
    if works(Path::new(&setting("OUT_DIR")), &arguments).unwrap_or(false) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
}

/// Whether a program that is linked with `arguments` runs. The archives may be missing, or the linker may fail.
fn works(directory: &Path, arguments: &[String]) -> io::Result<bool> {
    for (shared, archives) in LIBRARIES {
        fs::write(directory.join(shared), format!("GROUP({archives})\n"))?;
    }
    let [source, program] = ["probe.rs", "probe"].map(|name| directory.join(name));
    fs::write(&source, PROBE)?;
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    let is_built = rustc.arg(source).arg("-o").arg(&program).output()?.status.success();
    Ok(is_built && Command::new(program).output()?.status.success())
}
