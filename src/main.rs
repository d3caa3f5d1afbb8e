//! The command line: reads flags, and hands the script to the library.

mod command_line;

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, ValueHint};
use clap_complete::Shell;
use command_line::{why3, z3};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;
use whysat::{Engine, Format, Options, Outcome, Stage};

const ENGINES: &[(&str, Engine)] =
    &[("auto", Engine::Auto), ("saturation", Engine::Saturation), ("search", Engine::Search)];
const FORMATS: &[(&str, Format)] = &[("smt2", Format::Smt2), ("json", Format::Json), ("text", Format::Text)];
const STAGES: &[(&str, Stage)] = &[
    ("flat", Stage::Flat),
    ("abstracted", Stage::Abstracted),
    ("saturated", Stage::Saturated),
    ("derivation", Stage::Derivation),
];

const EPILOGUE: &str = "\
Example:
  $ whysat --explain 'i j b c' --format text FILE
  sat
  The proof fails. Assuming any one of these closes it:
    1. i ≠ j
    2. b = c

If you do not know which terms matter, --suggest needs none.
A script can ask for itself, with (get-explanation (i j b c)) or (get-suggestions).
Z3's -in, -smt2, -T:SECONDS, -t:MS, -memory:MIB, -st and -version are understood.

Exit status: 0, 1 after an (error ...), 2 for a wrong call or an unreadable file,
3 if --verify disagrees, 130 after Ctrl-C.";

/// Explains why an SMT-LIB script is satisfiable: the hypotheses that a failed proof lacks.
#[derive(Parser)]
#[command(version, args_override_self = true, after_help = EPILOGUE)]
struct Flags {
    /// The script. With none, or with `-`, it is read from stdin. Z3's options may stand beside it, as KEY=VALUE
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    operands: Vec<PathBuf>,
    /// Accepted for other solvers' clients; changes nothing
    #[arg(long)]
    incremental: bool,
    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
    /// Write the files that make whysat one of Why3's provers into DIR, and print the configuration's path
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, exclusive = true)]
    why3_config: Option<PathBuf>,

    /// Explain each check-sat that is not unsat, over these terms
    #[arg(long, value_name = "TERMS", help_heading = "The question", conflicts_with = "explain_auto")]
    explain: Option<String>,
    /// The same, over constants that whysat picks
    #[arg(long, help_heading = "The question")]
    explain_auto: bool,
    /// Suggest the forgotten hypothesis after each check-sat that is not unsat
    #[arg(long, help_heading = "The question", conflicts_with_all = ["explain", "explain_auto"])]
    suggest: bool,
    /// Explain why FORMULA does not follow from the assertions
    #[arg(long, value_name = "FORMULA", help_heading = "The question", conflicts_with = "negated_goal")]
    goal: Option<String>,
    /// The assertion that is the negated goal: its name, or `last`
    #[arg(long, value_name = "NAME", help_heading = "The question")]
    negated_goal: Option<String>,
    /// List every prime hypothesis, not only a basis
    #[arg(long, help_heading = "The question")]
    all: bool,
    /// Compare Int and Real terms by size too
    #[arg(long, help_heading = "The question")]
    order: bool,
    /// Stop after K hypotheses
    #[arg(long, value_name = "K", help_heading = "The question")]
    limit: Option<usize>,
    /// Say which assertions each hypothesis contradicts
    #[arg(long, help_heading = "The question")]
    why: bool,

    /// The engine that answers queries
    #[arg(long, value_parser = one_of(ENGINES), default_value = "auto", help_heading = "The work")]
    engine: Engine,
    /// Have z3, yices, cvc5 or this command decide arithmetic, quantifiers and the other hard theories
    #[arg(long, help_heading = "The work")]
    solver: Option<String>,
    /// Have the --solver, or else z3, recheck each hypothesis
    #[arg(long, help_heading = "The work")]
    verify: bool,
    /// Time for each command
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "The work")]
    timeout: Option<Duration>,
    /// What Z3's -t:MS becomes
    #[arg(long, value_name = "MS", hide = true)]
    timeout_ms: Option<u64>,
    /// Time for the whole run
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "The work")]
    total_timeout: Option<Duration>,
    /// Memory for each command
    #[arg(long, value_name = "MIB", default_value_t = Options::default().memory_mib, help_heading = "The work")]
    memory: usize,

    /// How responses are written
    #[arg(long, value_parser = one_of(FORMATS), default_value = "smt2", help_heading = "The output")]
    format: Format,
    /// Print a stage of the prover first, as comments; may be repeated
    #[arg(long, value_name = "STAGE", value_parser = one_of(STAGES), help_heading = "The output")]
    emit: Vec<Stage>,
    /// Print counts and times on stderr
    #[arg(long, help_heading = "The output")]
    stats: bool,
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
    let mut options = Options::default();
    options.explain = flags.explain;
    options.explain_auto = flags.explain_auto;
    options.suggest = flags.suggest;
    options.goal = flags.goal;
    options.negated_goal = flags.negated_goal;
    options.all = flags.all;
    options.order = flags.order;
    options.limit = flags.limit;
    options.why = flags.why;
    options.engine = flags.engine;
    options.solver = flags.solver;
    options.verify = flags.verify;
    options.timeout = flags.timeout.or(flags.timeout_ms.map(Duration::from_millis));
    options.total_timeout = flags.total_timeout;
    options.memory_mib = flags.memory;
    options.format = flags.format;
    options.emit = flags.emit;
    options.statistics = flags.stats;

    let z3::Operands { file, options: z3_options } = z3::Operands::sort_out(flags.operands)?;
    options.z3_options = z3_options;
    run_script(file.as_deref(), &options)
}

fn run_script(file: Option<&Path>, options: &Options) -> anyhow::Result<Outcome> {
    whysat::run_on_stdio(file, options).map_err(|error| {
        let subject = match (&error, file) {
            (whysat::Error::Solver(_), _) => "--solver".into(),
            (whysat::Error::Z3Option(_), _) => return error.into(),
            (_, Some(path)) => path.display().to_string(),
            (_, None) => "<stdin>".into(),
        };
        anyhow::Error::new(error).context(subject)
    })
}

fn print_completions(shell: Shell) -> anyhow::Result<Outcome> {
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Flags::command(), "whysat", &mut script);
    print(&script)
}

fn print(text: &[u8]) -> anyhow::Result<Outcome> {
    match io::stdout().write_all(text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error).context("cannot write to stdout"),
        _ => Ok(Outcome::default()),
    }
}

fn obey(arguments: Vec<OsString>) -> anyhow::Result<Outcome> {
    // Building the table of flags takes a tenth of a small script's time.
    if let [_, file] = &arguments[..]
        && file.to_str().is_some_and(|name| name.ends_with(".smt2") && !name.starts_with('-') && !name.contains('='))
    {
        return run_script(Some(Path::new(file)), &Options::default());
    }
    let flags = Flags::parse_from(arguments);
    match (flags.completions, &flags.why3_config) {
        (Some(shell), _) => print_completions(shell),
        (_, Some(directory)) => {
            why3::write_files(directory).and_then(|path| print(format!("{}\n", path.display()).as_bytes()))
        }
        _ => run(flags),
    }
}

fn main() -> ExitCode {
    ExitCode::from(match obey(std::env::args_os().filter_map(z3::translate).collect()) {
        Ok(outcome) if outcome.interrupted => 130,
        Ok(outcome) if outcome.disagreements > 0 => 3,
        Ok(outcome) => u8::from(outcome.errors > 0),
        Err(error) => {
            let _ = writeln!(io::stderr(), "whysat: {error:#}");
            2
        }
    })
}
