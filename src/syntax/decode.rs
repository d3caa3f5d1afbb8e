//! From bytes in any accepted encoding to text whose lines end in `\n`.
//!
//! Only the bytes of an unfinished character are held back, so a closing parenthesis always
//! comes through at once.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

#[derive(Default)]
enum Scheme {
    #[default]
    Undecided,
    /// With Windows-1252 for the bytes that are not UTF-8.
    Utf8,
    Utf16(encoding_rs::Decoder),
}

#[derive(Default)]
pub struct Decoder {
    scheme: Scheme,
    undecoded: Vec<u8>,
    after_carriage_return: bool,
}

impl Decoder {
    /// Appends the text of `chunk` to `text`. An empty chunk ends the input.
    pub fn decode(&mut self, chunk: &[u8], text: &mut String) {
        let last = chunk.is_empty();
        self.undecoded.extend_from_slice(chunk);
        if matches!(self.scheme, Scheme::Undecided) {
            self.choose_scheme(last);
        }
        let mut decoded = String::new();
        let used = match &mut self.scheme {
            Scheme::Undecided => 0,
            Scheme::Utf8 => decode_utf8(&self.undecoded, last, &mut decoded),
            Scheme::Utf16(decoder) => {
                decoded.reserve(decoder.max_utf8_buffer_length(self.undecoded.len()).unwrap_or_default());
                decoder.decode_to_string(&self.undecoded, &mut decoded, last).1
            }
        };
        self.undecoded.drain(..used);
        self.append_lines(&decoded, text);
    }

    fn choose_scheme(&mut self, last: bool) {
        if let Some((encoding, length)) = Encoding::for_bom(&self.undecoded) {
            self.undecoded.drain(..length);
            self.scheme = if encoding == UTF_8 {
                Scheme::Utf8
            } else {
                Scheme::Utf16(encoding.new_decoder_without_bom_handling())
            };
        } else if last || !BYTE_ORDER_MARKS.iter().any(|mark| mark.starts_with(&self.undecoded)) {
            self.scheme = Scheme::Utf8;
        }
    }

    fn append_lines(&mut self, decoded: &str, text: &mut String) {
        for (index, mut piece) in decoded.split('\r').enumerate() {
            if index > 0 {
                text.push('\n');
                self.after_carriage_return = true;
            }
            if !piece.is_empty() && std::mem::take(&mut self.after_carriage_return) {
                piece = piece.strip_prefix('\n').unwrap_or(piece);
            }
            text.push_str(piece);
        }
    }
}

/// Returns how many bytes it used.
fn decode_utf8(bytes: &[u8], last: bool, text: &mut String) -> usize {
    if let Ok(valid) = str::from_utf8(bytes) {
        text.push_str(valid);
        return bytes.len();
    }
    let mut used = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        used += chunk.valid().len();
        let invalid = chunk.invalid();
        let may_go_on = !last && used + invalid.len() == bytes.len();
        if may_go_on && str::from_utf8(invalid).is_err_and(|error| error.error_len().is_none()) {
            break;
        }
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(invalid).0);
        used += invalid.len();
    }
    used
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_decodes(bytes: &[u8], expected: &str) {
        for size in 1..=bytes.len() {
            let (mut decoder, mut text) = (Decoder::default(), String::new());
            bytes.chunks(size).chain([&[][..]]).for_each(|chunk| decoder.decode(chunk, &mut text));
            assert_eq!(text, expected, "in chunks of {size}");
        }
    }

    #[test]
    fn every_line_end_becomes_one_line_feed() {
        assert_decodes(b"a\r\nb\rc\n\r\r\n\nd", "a\nb\nc\n\n\n\nd");
    }

    #[test]
    fn a_byte_order_mark_picks_the_encoding() {
        let units = || "\u{FEFF}é\r\n𝔹".encode_utf16();
        assert_decodes("\u{FEFF}é\r\n𝔹".as_bytes(), "é\n𝔹");
        assert_decodes(&units().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "é\n𝔹");
        assert_decodes(&units().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), "é\n𝔹");
    }

    #[test]
    fn stray_bytes_are_windows_1252() {
        assert_decodes(b"\x93caf\xE9\x94 \xC3\xA9 \xE9", "“café” é é");
        assert_decodes(b"\xEF\xBB", "ï»");
    }
}
