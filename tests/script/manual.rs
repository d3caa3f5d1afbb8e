//! Runs the examples in the manual. A block's info string says how:
//!
//! - `smt2` is a script, and `smt2 continued` is more of the script before it.
//! - `smt2 response` is all that the block before it prints.
//! - `LANGUAGE from PATH` is an excerpt of that file. If it is a script, the file is run.
//! - `text among PATH` is some lines of that file, which another test compares with whysat's output.
//! - `console` is shell commands after `$ `, and what they print. `console peers` needs other tools.
//!   A page's commands share a new directory with links to the repository's folders. Times are not compared.
//! - `rust` is a doc test. `sh` is for building and measuring, and `c` and `text` are no commands.

use super::*;
use std::ffi::OsString;
use std::path::Path;

fn pages() -> Vec<String> {
    let paths = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path().display().to_string());
    paths.filter(|path| path.ends_with(".md")).chain(["README.md".into()]).collect()
}

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The words of each block's info string, and its text.
fn blocks(page: &str) -> Vec<(Vec<&str>, &str)> {
    let fenced = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(info, text)| (info.split(' ').collect(), text)).collect()
}

fn output_of(script: &str) -> String {
    stdout(&Command::new(WHYSAT).write_stdin(script).assert())
}

fn path_with_whysat() -> OsString {
    let inherited = std::env::var_os("PATH").unwrap();
    let own = Path::new(WHYSAT).parent().unwrap().to_owned();
    std::env::join_paths([own].into_iter().chain(std::env::split_paths(&inherited))).unwrap()
}

#[cfg(unix)]
fn workplace(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(&directory).unwrap();
    for folder in ["clients", "docs", "smt2-examples"] {
        std::os::unix::fs::symlink(std::fs::canonicalize(folder).unwrap(), directory.join(folder)).unwrap();
    }
    directory
}

/// The lines of `text`, but for the time that ends one of Why3's.
fn without_times(text: &str) -> Vec<&str> {
    let timeless = |line| Some(str::strip_suffix(line, "s).")?.rsplit_once(" (")?.0);
    text.trim_end().lines().map(|line| timeless(line).unwrap_or(line)).collect()
}

#[cfg(unix)]
fn assert_transcripts(info: &[&str]) {
    let mut commands = 0;
    for page in &pages() {
        let directory = workplace(&info.join("-"));
        for (_, transcript) in blocks(&read(page)).into_iter().filter(|(words, _)| words == info) {
            for exchange in format!("\n{}", transcript.trim_end()).split("\n$ ").skip(1) {
                let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
                let run = Command::new("sh")
                    .args(["-c", &format!("exec 2>&1; {command}")])
                    .env("PATH", path_with_whysat())
                    .current_dir(&directory)
                    .assert();
                assert_eq!(without_times(&stdout(&run)), without_times(expected), "{page}: {command}");
                commands += 1;
            }
        }
    }
    assert!(commands > 0);
}

#[test]
fn each_script_prints_the_response_that_is_shown() {
    for page in &pages() {
        let (mut script, mut shown) = (String::new(), String::new());
        let text = read(page);
        let mut blocks = blocks(&text).into_iter().peekable();
        while let Some((info, block)) = blocks.next() {
            match info[..] {
                ["smt2"] => (script, shown) = (block.into(), String::new()),
                ["smt2", "continued"] => script += block,
                [language, "from", path] => {
                    (script, shown) = (read(path), String::new());
                    assert!(script.contains(block), "{page} misquotes {path}");
                    if language != "smt2" {
                        continue;
                    }
                }
                ["text", "among", path] => {
                    assert!(block.lines().all(|line| read(path).contains(line.trim())), "{page} misquotes {path}");
                    continue;
                }
                ["console"] | ["console", "peers"] | ["rust" | "sh" | "c" | "text"] => continue,
                _ => panic!("{page} has a block that nothing checks: {info:?}"),
            }
            shown.extend(blocks.next_if(|(info, _)| info == &["smt2", "response"]).map(|(_, response)| response));
            assert_eq!(output_of(&script), shown, "{page}:\n{block}");
        }
    }
}

#[test]
#[cfg(unix)]
fn each_command_prints_what_is_shown() {
    assert_transcripts(&["console"]);
}

#[test]
#[cfg(unix)]
#[ignore = "needs z3, the verifiers, and python3 with pySMT"]
fn each_command_that_needs_a_peer_prints_what_is_shown() {
    assert_transcripts(&["console", "peers"]);
}

#[test]
fn the_reference_has_each_flag() {
    let (help, reference) = (responses(&["--help"], ""), read("docs/reference.md"));
    let flags: Vec<&str> = help.split([' ', ',', '\n']).filter(|word| word.starts_with("--")).collect();
    assert!(flags.len() > 15);
    for flag in flags {
        assert!(reference.contains(&format!("`{flag}")), "{flag}");
    }
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let anchor = |line: &str| {
        let title = line.strip_prefix('#')?.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        Some(title.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', ""))
    };
    for page in &pages() {
        let prose = String::from_iter(read(page).split("```").step_by(2));
        let targets = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.into() } else { Path::new(page).with_file_name(file) };
            let headings = || Vec::from_iter(read(path.to_str().unwrap()).lines().filter_map(anchor));
            assert!(path.exists() && (heading.is_empty() || headings().contains(&heading.into())), "{page}: {target}");
        }
    }
}
