//! Encodings, streaming and depth.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use whysat::Options;

fn responses(script: impl AsRef<[u8]>) -> String {
    let mut output = Vec::new();
    whysat::run(script.as_ref(), &mut output, io::sink(), &Options::default()).unwrap();
    String::from_utf8(output).unwrap()
}

fn nested(open: &str, levels: usize, core: &str) -> String {
    format!("{}{core}{}", open.repeat(levels), ")".repeat(levels))
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    let clean = "; café\n(echo \"é\nà\")\n(assert |é|)\n";
    let expected = "\"é\nà\"\n(error \"<stdin>:4:9: unknown constant `é`\")\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let text = clean.replace('\n', line_end);
        let marked = format!("\u{FEFF}{text}");
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            marked.bytes().collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(responses(&bytes), expected, "{bytes:?}");
        }
    }
}

/// One end of a dialogue, which logs what passes through it. It sends a byte at a time.
struct Logged<'a> {
    log: &'a RefCell<String>,
    pending: Vec<u8>,
}

impl Read for Logged<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.is_empty() {
            return Ok(0);
        }
        buffer[0] = self.pending.remove(0);
        self.log.borrow_mut().push(buffer[0].into());
        Ok(1)
    }
}

impl Write for Logged<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.log.borrow_mut().extend(self.pending.drain(..).map(char::from));
        Ok(())
    }
}

#[test]
fn a_response_is_flushed_before_the_next_byte_is_read() {
    let log = RefCell::default();
    let input = Logged { log: &log, pending: b"(echo \"a\") (echo \"b\")(exit)unread".into() };
    whysat::run(input, Logged { log: &log, pending: Vec::new() }, io::sink(), &Options::default()).unwrap();
    assert_eq!(log.into_inner(), "(echo \"a\")\"a\"\n (echo \"b\")\"b\"\n(exit)");
}

#[test]
fn a_million_levels_are_read() {
    assert_eq!(responses(format!("(assert {})", nested("(not ", 1_000_000, "true"))), "");
}

#[test]
fn deep_binders_and_sorts_do_not_overflow() {
    let levels = 200_000;
    let script = [
        format!("(declare-const p Bool) (assert {})", nested("(let ((p (not p))) ", levels, "p")),
        format!("(assert {})", nested("(forall ((p Bool)) ", levels, "p")),
        format!("(define-fun f ((p Bool)) Bool {}) (assert (f p))", nested("(not ", levels, "p")),
        format!("(define-sort Deep (T) {}) (declare-const a (Deep Int))", nested("(Array T ", levels, "T")),
    ];
    assert_eq!(responses(script.concat()), "");
}

#[test]
fn the_longest_numeral_is_read() {
    assert_eq!(responses(format!("(assert (= 0 {})) (check-sat)", "9".repeat(100_000))), "unsat\n");
}

#[test]
fn a_message_about_an_exponential_sort_is_short() {
    let doubling: String = (1..200).map(|k| format!("(define-sort S{k} () (Array S{0} S{0}))", k - 1)).collect();
    let output = responses(format!("(define-sort S0 () Int) {doubling} (declare-const a S199) (assert a)"));
    assert!(output.contains("found sort (Array (Array") && output.len() < 300, "{output}");
}

#[test]
fn a_long_chain_of_datatypes_is_checked_once() {
    let chain: String =
        (1..20_000).map(|k| format!("(declare-datatype D{k} ((c{k} (s{k} (Array Int D{})))))", k - 1)).collect();
    assert_eq!(responses(format!("(declare-datatype D0 ((c0))) {chain}")), "");
}
