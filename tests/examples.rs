//! What whysat prints for the scripts in smt2-examples/, against snapshots/.

use assert_cmd::Command;
use std::path::Path;

fn output(flags: &[&str], example: &Path) -> String {
    let run = Command::new(env!("CARGO_BIN_EXE_whysat")).args(flags).arg(example).assert().success().stderr("");
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

fn assert_snapshot(name: &str, output: &str) {
    insta::with_settings!({ snapshot_path => "../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, output);
    });
}

#[test]
fn each_example_prints_its_snapshot() {
    let examples: Vec<_> = std::fs::read_dir("smt2-examples").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_snapshot(example.file_stem().unwrap().to_str().unwrap(), &output(&[], &example));
    }
}

#[test]
fn each_stage_of_store_order_prints_its_snapshot() {
    for stage in ["flat", "abstracted", "saturated", "derivation"] {
        let flags = ["--engine", "saturation", "--emit", stage];
        assert_snapshot(&format!("store-order-{stage}"), &output(&flags, Path::new("smt2-examples/store-order.smt2")));
    }
}
