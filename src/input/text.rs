//! From bytes to text, as Windows, Japanese Windows and Excel save it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252,
};
use unicode_normalization::UnicodeNormalization;

use crate::base::diagnostic::Fault;

/// The encoding of a file, from all of it or, if `partial`, from its start.
pub fn detect(bytes: &[u8], partial: bool) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |from: usize| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 8 && odd > 4 * even => return UTF_16LE,
        (even, odd) if even > head.len() / 8 && even > 4 * odd => return UTF_16BE,
        _ => {}
    }
    let bytes = if partial { &bytes[..memchr::memrchr2(b'\n', b'\r', bytes).unwrap_or(0)] } else { bytes };
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        UTF_8
    } else {
        let lines = bytes.split(|&byte| byte == b'\n' || byte == b'\r').filter(|line| !line.is_ascii());
        match &lines.take(2000).collect::<Vec<_>>().join(&b'\n') {
            sample if is_damaged_utf_8(sample) => UTF_8,
            sample if let Some(encoding) = other_script(sample) => encoding,
            sample if is_euc_jp(sample) => EUC_JP,
            sample if is_shift_jis(sample) => SHIFT_JIS,
            _ => WINDOWS_1252,
        }
    }
}

/// An encoding by any of its usual names, such as `shift_jis` or `cp932`.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim().to_lowercase();
    let label = match name.replace(['-', '_', ' '], "").as_str() {
        "cp932" | "932" | "windows932" | "shiftjis" | "sjis" => "shift_jis",
        "eucjp" | "cp51932" => "euc-jp",
        "cp936" | "936" => "gbk",
        "cp949" | "949" | "euckr" => "euc-kr",
        "cp950" | "950" => "big5",
        "1252" | "latin1" => "windows-1252",
        "utf8sig" | "utf8bom" | "cp65001" | "65001" => "utf-8",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        _ => &name,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// Refuses a file that is no text at all, by its start.
pub fn check_not_binary(bytes: &[u8], label: &str) -> Result<(), Fault> {
    const KINDS: [(&[u8], &str); 7] = [
        (b"TDSm", "a TDMS file, which can give only a record"),
        (b"TDSh", "the index of a TDMS file"),
        (b"MATLAB 5", "a MATLAB file"),
        (b"\x89HDF", "an HDF5 file"),
        (b"\x93NUMPY", "a NumPy file"),
        (b"%PDF", "a PDF file"),
        (b"\x1F\x8B", "a compressed file"),
    ];
    let head = &bytes[..bytes.len().min(4096)];
    let controls = head.iter().filter(|&&byte| byte < 9 || (14..26).contains(&byte)).count();
    let is_wide_text = || {
        let encoding = detect(head, true);
        [UTF_16LE, UTF_16BE].contains(&encoding) && !encoding.decode(head).0.contains(|c: char| c < '\t')
    };
    let kind = KINDS.iter().find(|(start, _)| head.starts_with(start)).map(|kind| kind.1);
    match kind.or_else(|| {
        (controls > 2 && 50 * controls > head.len() && !is_wide_text()).then_some("a binary file")
    }) {
        Some(kind) => Err(Fault::new(
            format!("{label} is {kind}, and not text"),
            "export it as text, such as CSV, from the program that wrote it",
        )),
        None => Ok(()),
    }
}

fn guess(sample: &[u8], country: Option<&[u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    detector.guess(country, Utf8Detection::Deny)
}

/// Text in a code page seldom forms UTF-8 characters by chance.
fn is_damaged_utf_8(sample: &[u8]) -> bool {
    let whole =
        sample.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    whole >= 3 * sample.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Korean, Chinese or Cyrillic, where there is enough text to tell them from Japanese.
fn other_script(sample: &[u8]) -> Option<&'static Encoding> {
    let is_enough = sample.iter().filter(|byte| !byte.is_ascii()).count() >= 40;
    is_enough.then(|| guess(sample, None)).filter(|found| [EUC_KR, GBK, BIG5, WINDOWS_1251].contains(found))
}

/// Western text never has only pairs of high bytes, two pairs in a row among them.
fn is_euc_jp(sample: &[u8]) -> bool {
    // Half-width kana in Shift-JIS may also be read as EUC-JP, but mostly as its rare kanji, from 0xD0 on.
    let is_kana = sample.iter().all(|byte| byte.is_ascii() || (0xA6..=0xDF).contains(byte));
    let has_rare_kanji = sample.iter().filter(|byte| !byte.is_ascii()).step_by(2).any(|&lead| lead >= 0xD0);
    sample.windows(4).any(|four| four.iter().all(|&byte| byte > 0xA0))
        && !(is_kana && has_rare_kanji)
        && EUC_JP.decode_without_bom_handling_and_without_replacement(sample).is_some()
        && guess(sample, Some(b"jp")) == EUC_JP
}

fn is_shift_jis(sample: &[u8]) -> bool {
    let Some(text) = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(sample) else {
        return false;
    };
    // These lead bytes start kana, Greek and common kanji, and hardly occur in Western text.
    if sample.iter().any(|byte| matches!(byte, 0x81..=0x83 | 0x88..=0x8B | 0x8D | 0x8F | 0x90)) {
        return true;
    }
    // Half-width kana are single bytes, of which Western text never has three in a row.
    let is_kana = |byte: &u8| (0xA1..=0xDF).contains(byte);
    if sample.iter().all(|byte| byte.is_ascii() || is_kana(byte))
        && sample.windows(3).any(|three| three.iter().all(is_kana))
    {
        return true;
    }
    let is_kanji = |c: char| ('\u{4E00}'..='\u{9FFF}').contains(&c);
    let kanji_pair = text.chars().zip(text.chars().skip(1)).any(|(one, two)| is_kanji(one) && is_kanji(two));
    let guess = guess(sample, None);
    guess == SHIFT_JIS || (kanji_pair && guess != WINDOWS_1252)
}

/// The text of a whole file, with `\n` for every kind of line end.
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>, label: &str) -> Result<String, Fault> {
    check_not_binary(bytes, label)?;
    let (text, encoding, malformed) = declared.unwrap_or_else(|| detect(bytes, false)).decode(bytes);
    let text = with_plain_line_ends(text);
    let bad =
        memchr::memchr(0, text.as_bytes()).or_else(|| malformed.then(|| text.find('\u{FFFD}')).flatten());
    match bad {
        None => Ok(text),
        Some(at) => Err(Fault::new(
            format!("{label}:{}: this is not {} text", text[..at].matches('\n').count() + 1, encoding.name()),
            "the file is damaged or is not a text file; save it again as UTF-8",
        )),
    }
}

/// The same, without a copy where the bytes are plain UTF-8.
pub fn decode_owned(bytes: Vec<u8>, label: &str) -> Result<String, Fault> {
    match String::from_utf8(bytes) {
        Ok(text) if !text.starts_with('\u{FEFF}') && memchr::memchr(0, text.as_bytes()).is_none() => {
            Ok(with_plain_line_ends(Cow::Owned(text)))
        }
        Ok(text) => decode(text.as_bytes(), None, label),
        Err(error) => decode(error.as_bytes(), None, label),
    }
}

pub fn with_plain_line_ends(text: Cow<'_, str>) -> String {
    let mut text = text.into_owned();
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        let mut plain = String::with_capacity(text.len());
        let mut from = 0;
        for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
            plain.push_str(&text[from..at]);
            if text.as_bytes().get(at + 1) != Some(&b'\n') {
                plain.push('\n');
            }
            from = at + 1;
        }
        plain.push_str(&text[from..]);
        text = plain;
    }
    // Old loggers end a file with Ctrl-Z.
    if text.ends_with('\u{1A}') {
        text.pop();
    }
    text
}

/// Full-width letters and digits, superscripts and the like, as their plain forms.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text.nfkc().collect()) }
}

/// The form in which headers and sheet names are compared: plain, lower case, single spaces.
pub fn folded(text: &str) -> String {
    plain(text).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_samples_of_each_code_page_come_back_as_written() {
        let samples = [
            (SHIFT_JIS, "主桁"),
            (SHIFT_JIS, "με"),
            (SHIFT_JIS, "主桁下フランジ,垂直補剛材,横桁取付部,対傾構,支点上補剛材"),
            (EUC_KR, "주거더 하부 플랜지, 수직 보강재, 가로보 연결부, 용접 이음"),
            (WINDOWS_1251, "главная балка, нижний пояс, ребро жёсткости, сварной шов"),
            (EUC_JP, "member 主桁 {"),
            (SHIFT_JIS, "時間,応力\n0,1"),
            (SHIFT_JIS, "member 横桁 {"),
            (WINDOWS_1252, "Brücke, N/mm²"),
            (SHIFT_JIS, "joint ﾌﾗﾝｼﾞ {"),
            (SHIFT_JIS, "t,ﾋｽﾞﾐ"),
            (WINDOWS_1252, "µm/m"),
            (WINDOWS_1252, "Contrainte mesurée, l’été"),
            (WINDOWS_1252, "Träger – Süd"),
        ];
        for (encoding, text) in samples {
            assert_eq!(decode(&encoding.encode(text).0, None, "file").unwrap(), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_turn_utf_8_into_a_code_page() {
        let bytes = ["Träger Süd\nBrücke ".as_bytes(), b"\xFF"].concat();
        assert_eq!(decode(&bytes, None, "file").unwrap_err().cause, "file:2: this is not UTF-8 text");
    }

    #[test]
    fn utf_16_needs_no_mark_and_line_ends_may_be_mixed() {
        let bytes: Vec<u8> = "a\r\nb\rc\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(decode(&bytes, None, "file").unwrap(), "a\nb\nc\n");
    }
}
