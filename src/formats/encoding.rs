//! Turns a file's bytes into text, whatever their encoding.

use encoding_rs::{
    Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257,
};

/// A file's text, with `\n` for every kind of line end.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    /// The code page, when the file did not say and it was told from the letters.
    pub guessed: Option<&'static Encoding>,
}

/// Decodes `bytes`. A byte-order mark decides, then `stated`, then the bytes themselves.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Decoded {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(stated).or_else(|| evident(bytes));
    let (text, encoding) = match known.is_none().then(|| mended(bytes)).flatten() {
        Some(text) => (text.into(), WINDOWS_1252),
        None => {
            let encoding = known.unwrap_or_else(|| code_page(bytes));
            (encoding.decode(bytes).0, encoding)
        }
    };
    let text = match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.into_owned(),
    };
    let text = unfenced(&text).unwrap_or(text);
    Decoded {
        text,
        guessed: known.is_none().then_some(encoding),
    }
}

/// Text that was copied from a manual with its code fence, without the fence. Lines keep their
/// numbers.
fn unfenced(text: &str) -> Option<String> {
    let (_, inside) = text.strip_prefix("```")?.split_once('\n')?;
    Some(format!("\n{}", inside.trim_end().strip_suffix("```")?))
}

/// UTF-16 shows itself by the zero half of its ASCII characters, UTF-8 by being valid.
fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |offset| {
        head.iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > even && odd * 16 > head.len() => Some(UTF_16LE),
        (even, odd) if even > odd && even * 16 > head.len() => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

/// The text of a UTF-8 file into which a few Windows-1252 characters have been pasted.
fn mended(bytes: &[u8]) -> Option<String> {
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    let mend = |chunk: std::str::Utf8Chunk<'_>| {
        format!(
            "{}{}",
            chunk.valid(),
            WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        )
    };
    (sound > 2 * stray).then(|| bytes.utf8_chunks().map(mend).collect())
}

/// The detector errs on a word or two, so there the two commonest code pages get the benefit of
/// the doubt.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    const FEW_LETTERS: usize = 40;
    const SAMPLE_BYTES: usize = 1 << 20;
    let start = bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(100);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE_BYTES)];
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(sample, start + sample.len() == bytes.len());
    let guess = detector.guess(None, false);
    if sample.iter().filter(|byte| !byte.is_ascii()).count() > FEW_LETTERS {
        return guess;
    }
    let cyrillic = WINDOWS_1251.decode_without_bom_handling(sample).0;
    let words = || {
        cyrillic
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_ascii())
    };
    let is_russian = |word: &str| {
        let is_small = |c| matches!(c, 'а'..='я' | 'ё');
        let is_capital = |c| matches!(c, 'А'..='Я' | 'Ё');
        word.strip_prefix(is_capital)
            .unwrap_or(word)
            .chars()
            .all(is_small)
            || word.chars().all(is_capital)
    };
    let western = WINDOWS_1252.decode_without_bom_handling(sample).0;
    let is_western = |c: char| {
        c.is_ascii()
            || !c.is_alphabetic()
            || "àáâãäåæçèéêëíîïñóôõöøùúûüß".contains(c.to_lowercase().next().unwrap_or(c))
    };
    if words().all(is_russian) && words().any(|word| word.chars().count() > 2) {
        WINDOWS_1251
    } else if [WINDOWS_1254, WINDOWS_1257].contains(&guess) && western.chars().all(is_western) {
        WINDOWS_1252
    } else {
        guess
    }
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
        assert_eq!(
            (decoded.text.as_str(), decoded.guessed.is_some()),
            ("Стойка, piqué", true)
        );
    }
}
