//! The command line: reads flags, and hands the script to the library.

use anyhow::Context;
use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;
use whysat::{Engine, Options, Outcome, Stage};

const ENGINES: &[(&str, Engine)] =
    &[("auto", Engine::Auto), ("saturation", Engine::Saturation), ("search", Engine::Search)];
const STAGES: &[(&str, Stage)] = &[
    ("flat", Stage::Flat),
    ("abstracted", Stage::Abstracted),
    ("saturated", Stage::Saturated),
    ("derivation", Stage::Derivation),
];

/// Explains why an SMT-LIB script is satisfiable: the hypotheses that a failed proof lacks.
#[derive(Parser)]
#[command(version, args_override_self = true, after_help = "Z3's -in reads stdin. -smt2 changes nothing.")]
struct Flags {
    /// The script. With none, or with `-`, it is read from stdin
    file: Option<PathBuf>,
    /// Default :goal: explain why FORMULA does not follow from the assertions
    #[arg(long, value_name = "FORMULA", conflicts_with = "negated_goal")]
    goal: Option<String>,
    /// Default :negated-goal: the name of an assertion, or `last`
    #[arg(long, value_name = "NAME")]
    negated_goal: Option<String>,
    /// List every prime hypothesis, not only a basis
    #[arg(long)]
    all: bool,
    /// Stop after K hypotheses
    #[arg(long, value_name = "K")]
    limit: Option<usize>,
    /// The engine that answers queries
    #[arg(long, value_parser = one_of(ENGINES), default_value = "auto")]
    engine: Engine,
    /// Print a stage of the prover first, as comments; may be repeated
    #[arg(long, value_name = "STAGE", value_parser = one_of(STAGES))]
    emit: Vec<Stage>,
    /// Time for each command
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Memory for each command
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_mib)]
    memory: usize,
    /// Print counts and times on stderr
    #[arg(long)]
    stats: bool,
    /// Accepted for other solvers' clients; changes nothing
    #[arg(long)]
    incremental: bool,
}

fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|given| {
        choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("no such value")
    })
}

fn seconds(text: &str) -> anyhow::Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn run(flags: Flags) -> anyhow::Result<Outcome> {
    let file = flags.file.filter(|path| path.as_os_str() != "-");
    let mut options = Options::default();
    options.file_name = file.as_ref().map(|path| path.display().to_string());
    options.goal = flags.goal;
    options.negated_goal = flags.negated_goal;
    options.all = flags.all;
    options.limit = flags.limit;
    options.engine = flags.engine;
    options.emit = flags.emit;
    options.timeout = flags.timeout;
    options.memory_mib = flags.memory;
    options.statistics = flags.stats;
    options.notices = file.is_some() || io::stderr().is_terminal();

    let name = || options.file_name.clone().unwrap_or_else(|| "<stdin>".into());
    let input: Box<dyn Read> = match file {
        Some(path) => Box::new(File::open(path).map_err(whysat::Error::Read).with_context(name)?),
        None => Box::new(io::stdin().lock()),
    };
    whysat::run(input, io::stdout().lock(), io::stderr(), &options).with_context(name)
}

fn main() -> ExitCode {
    // clap cannot express Z3's long flags with one dash.
    let arguments = std::env::args_os().filter(|argument| argument != "-smt2");
    let flags = Flags::parse_from(arguments.map(|argument| if argument == "-in" { "-".into() } else { argument }));
    match run(flags) {
        Ok(outcome) => ExitCode::from(u8::from(outcome.errors > 0)),
        Err(error) => {
            let _ = writeln!(io::stderr(), "whysat: {error:#}");
            ExitCode::from(2)
        }
    }
}
