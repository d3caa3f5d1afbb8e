//! Times whysat beside Z3 and Yices. docs/performance.md describes the method.

mod contender;
mod dialogue;
mod docs;
mod families;
mod growth;
mod machine;
mod plot;
mod process;
mod race;
mod script;
mod series;
mod tables;
mod theories;

use anyhow::{Result, ensure};
use clap::Parser;
use series::{Family, Series};
use std::fs;
use std::path::{Path, PathBuf};

/// Times whysat beside z3 and yices-smt2, and prints Markdown tables.
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Flags {
    /// Run only what has this in its name, such as `explain`, `check`, `dialogue`, `growth` or `zipper`
    filter: Option<String>,
    /// The seed of every generator
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Rewrite the tables in docs/performance.md, and docs/performance.svg
    #[arg(long, conflicts_with_all = ["filter", "seed"])]
    write_docs: bool,
}

impl Flags {
    fn selects(&self, part: &str, name: &str) -> bool {
        self.filter.as_ref().is_none_or(|filter| format!("{part}/{name}").contains(filter))
    }
}

fn main() -> Result<()> {
    // `cargo test --all-targets` starts this program too, but only `cargo bench` passes --bench.
    if !std::env::args_os().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let flags = Flags::parse_from(std::env::args_os().filter(|argument| argument != "--bench"));
    let machine = machine::describe()?;
    let directory = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("peers");
    fs::create_dir_all(&directory)?;

    let measure = |part, families: &'static [Family], cap| -> Result<Vec<Series>> {
        let selected = families.iter().filter(|family| flags.selects(part, family.name));
        selected.map(|family| family.measure(flags.seed, cap, &directory)).collect()
    };
    let explained = measure("explain", families::ALL, families::CAP)?;
    let checked = measure("check", theories::ALL, theories::CAP)?;
    let flavours = dialogue::FLAVOURS.iter().filter(|flavour| flags.selects("dialogue", flavour.name));
    let dialogues = flavours.map(|flavour| flavour.measure(flags.seed, &directory)).collect::<Result<Vec<_>>>()?;
    let grown = measure("growth", growth::SHAPES, growth::CAP)?;

    let mut sections = vec![("machine", machine)];
    if !explained.is_empty() {
        sections.extend([("ratios", tables::ratios(&explained)), ("cases", tables::cases(&explained))]);
    }
    if !checked.is_empty() {
        sections.push(("checks", tables::checks(&checked)));
    }
    if !dialogues.is_empty() {
        sections.push(("dialogue", tables::dialogues(&dialogues)));
    }
    if !grown.is_empty() {
        sections.push(("growth", tables::growth(&grown)));
    }
    ensure!(sections.len() > 1, "no benchmark has `{}` in its name", flags.filter.unwrap_or_default());
    for (name, text) in &sections {
        println!("## {name}\n\n{text}");
    }

    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    if flags.write_docs {
        docs::rewrite(&docs.join("performance.md"), &sections)?;
    }
    if !explained.is_empty() {
        let picture = if flags.write_docs { &docs } else { &directory }.join("performance.svg");
        plot::draw(&explained, &picture)?;
        eprintln!("the plot is {}", picture.display());
    }
    eprintln!("the scripts are in {}", directory.display());
    Ok(())
}
