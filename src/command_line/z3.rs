//! Z3's arguments, which verifiers pass to whatever they take for Z3.

use anyhow::bail;
use std::ffi::OsString;
use std::path::PathBuf;

/// whysat's own spelling of `argument`, or `None` if it asks for what is so anyway.
///
/// clap cannot express a long flag with one dash.
pub fn translate(argument: OsString) -> Option<OsString> {
    let Some(text) = argument.to_str() else { return Some(argument) };
    let own = match text.split_once(':').unwrap_or((text, "")) {
        ("-smt2" | "-nw", "") | ("-v", _) | ("-T" | "-t" | "-memory", "0") => return None,
        ("-in", "") => "-".into(),
        ("-st", "") => "--stats".into(),
        ("-version", "") => "--version".into(),
        ("-T", seconds) => format!("--total-timeout={seconds}"),
        ("-t", milliseconds) => format!("--timeout-ms={milliseconds}"),
        ("-memory", mebibytes) => format!("--memory={mebibytes}"),
        _ => return Some(argument),
    };
    Some(own.into())
}

/// The arguments that are no flags.
#[derive(Default)]
pub struct Operands {
    /// `None` stands for stdin.
    pub file: Option<PathBuf>,
    /// The key and the value of each `KEY=VALUE`.
    pub options: Vec<(String, String)>,
}

impl Operands {
    pub fn sort_out(arguments: Vec<PathBuf>) -> anyhow::Result<Self> {
        let mut operands = Self::default();
        for argument in arguments {
            let setting = argument.to_str().and_then(|text| text.split_once('=')).filter(|_| !argument.exists());
            match (setting, &operands.file) {
                (Some((key, value)), _) => operands.options.push((key.into(), value.into())),
                (None, Some(first)) if *first != argument => {
                    bail!("give one script, not both `{}` and `{}`", first.display(), argument.display())
                }
                (None, _) => operands.file = Some(argument),
            }
        }
        operands.file.take_if(|path| path.as_os_str() == "-");
        Ok(operands)
    }
}
