//! Turns a file's bytes into text, whatever their encoding.

use std::borrow::Cow;

use encoding_rs::{
    Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257,
};

/// How much of the start of a file is searched for the zero bytes of UTF-16.
const UTF_16_SAMPLE_BYTES: usize = 4096;

/// A file is taken for UTF-16 when more than one byte in this many is a zero on the same side.
const UTF_16_BYTES_PER_ZERO: usize = 16;

/// How much of a file the detector of code pages is given.
const DETECTOR_SAMPLE_BYTES: usize = 1 << 20;

/// How far before the first byte outside ASCII the detector's sample starts.
const DETECTOR_LEAD_BYTES: usize = 100;

/// The detector is trusted only when its sample has more bytes outside ASCII than this.
const MAX_DOUBTFUL_BYTES: usize = 40;

/// The accented letters of the languages of Western Europe.
const WESTERN_LETTERS: &str = "àáâãäåæçèéêëíîïñóôõöøùúûüß";

/// A file's text, with `\n` for every kind of line end.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    /// The code page, if it had to be guessed from the letters.
    pub guessed: Option<&'static Encoding>,
}

/// Decodes `bytes`. A byte-order mark decides the encoding, then `stated`, then the bytes.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Decoded {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(stated).or_else(|| detect_unicode(bytes));

    if let Some(encoding) = known {
        let (text, ..) = encoding.decode(bytes);
        Decoded::new(text, None)
    } else if let Some(text) = decode_mostly_utf_8(bytes) {
        Decoded::new(text.into(), Some(WINDOWS_1252))
    } else {
        let encoding = guess_code_page(bytes);
        let (text, ..) = encoding.decode(bytes);
        Decoded::new(text, Some(encoding))
    }
}

impl Decoded {
    fn new(text: Cow<'_, str>, guessed: Option<&'static Encoding>) -> Decoded {
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into_owned()
        };
        Decoded {
            text: strip_code_fence(&text).unwrap_or(text),
            guessed,
        }
    }
}

/// Takes the Markdown fence off text that was copied from a manual. A blank line stands in for the
/// opening fence, so that the other lines keep their numbers.
fn strip_code_fence(text: &str) -> Option<String> {
    let (_language, rest) = text.strip_prefix("```")?.split_once('\n')?;
    let inside = rest.trim_end().strip_suffix("```")?;
    Some(format!("\n{inside}"))
}

/// Recognises UTF-16 by the zero half of its ASCII characters, and UTF-8 by its being valid.
fn detect_unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(UTF_16_SAMPLE_BYTES)];
    let even_zeros = count_alternate_zeros(sample, 0);
    let odd_zeros = count_alternate_zeros(sample, 1);
    let has_many_zeros = even_zeros.max(odd_zeros) * UTF_16_BYTES_PER_ZERO > sample.len();

    if has_many_zeros && odd_zeros > even_zeros {
        Some(UTF_16LE)
    } else if has_many_zeros && even_zeros > odd_zeros {
        Some(UTF_16BE)
    } else {
        std::str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

/// Counts the zeros among every second byte, from the one at `first`.
fn count_alternate_zeros(bytes: &[u8], first: usize) -> usize {
    let alternate = bytes.iter().skip(first).step_by(2);
    alternate.filter(|&&byte| byte == 0).count()
}

/// The text of a UTF-8 file into which a few Windows-1252 characters have been pasted, or `None` if
/// too few of the file's characters are valid UTF-8 for that to be likely.
fn decode_mostly_utf_8(bytes: &[u8]) -> Option<String> {
    let mut valid_chars = 0;
    let mut stray_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        valid_chars += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray_bytes += chunk.invalid().len();
    }
    if valid_chars <= 2 * stray_bytes {
        return None;
    }

    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        let (pasted, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.push_str(chunk.valid());
        text.push_str(&pasted);
    }
    Some(text)
}

/// Guesses the code page of text that is not Unicode. The detector often errs when it has only a
/// word or two to go on, so then the two commonest code pages are preferred if they fit.
fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let first_outside_ascii = bytes.iter().position(|byte| !byte.is_ascii());
    let start = first_outside_ascii.map_or(0, |at| at.saturating_sub(DETECTOR_LEAD_BYTES));
    let end = bytes.len().min(start + DETECTOR_SAMPLE_BYTES);
    let sample = &bytes[start..end];

    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(sample, end == bytes.len());
    let guess = detector.guess(None, false);

    let outside_ascii = sample.iter().filter(|byte| !byte.is_ascii()).count();
    if outside_ascii > MAX_DOUBTFUL_BYTES {
        return guess;
    }

    // The Turkish and Baltic code pages are those that Western text is mistaken for.
    let may_be_western = [WINDOWS_1254, WINDOWS_1257].contains(&guess);
    if reads_as_russian(sample) {
        WINDOWS_1251
    } else if may_be_western && reads_as_western(sample) {
        WINDOWS_1252
    } else {
        guess
    }
}

/// Whether in Windows-1251 every word outside ASCII looks Russian, and one is long enough to tell.
fn reads_as_russian(sample: &[u8]) -> bool {
    let (text, _) = WINDOWS_1251.decode_without_bom_handling(sample);
    let mut words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_ascii());
    words.clone().all(looks_russian) && words.any(|word| word.chars().count() > 2)
}

/// Whether `word` is all Russian letters: in capitals, or in lower case after its first letter.
fn looks_russian(word: &str) -> bool {
    let rest = word.strip_prefix(is_russian_capital).unwrap_or(word);
    rest.chars().all(|c| matches!(c, 'а'..='я' | 'ё')) || word.chars().all(is_russian_capital)
}

fn is_russian_capital(c: char) -> bool {
    matches!(c, 'А'..='Я' | 'Ё')
}

/// Whether in Windows-1252 every letter outside ASCII is one of [`WESTERN_LETTERS`].
fn reads_as_western(sample: &[u8]) -> bool {
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(sample);
    text.chars()
        .filter(|c| !c.is_ascii() && c.is_alphabetic())
        .all(|c| WESTERN_LETTERS.contains(c.to_lowercase().next().unwrap_or(c)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_word_is_enough_to_tell_the_code_page() {
        for (encoding, words) in [
            (WINDOWS_1251, ["Жабо", "Поло", "Апаш", "ХОМУТ", "Бант V"]),
            (
                WINDOWS_1252,
                ["Col châle", "Größe", "Écru", "Gola à marinheiro", "5 €"],
            ),
        ] {
            for text in words.map(|word| format!("id;name\nx;{word}\n")) {
                assert_eq!(decode(&encoding.encode(&text).0, None).text, text);
            }
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_utf_8() {
        let decoded = decode(&["Стойка, ".as_bytes(), b"piqu\xe9"].concat(), None);
        assert_eq!(decoded.text, "Стойка, piqué");
        assert!(decoded.guessed.is_some());
    }
}
