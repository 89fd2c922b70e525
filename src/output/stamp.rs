//! A mark by which the program knows its own untouched files.
//!
//! A PDF, a zip or a page carries, in a comment near its end, the hash of all its bytes before the comment. A report
//! that has been signed, or a workbook that has been saved again, no longer does: it is now the user's work.

use super::json::SIGNATURE;
use crate::input::loader::sha256;

const MARK: &str = "weldlife sha256:";
const HASH_LENGTH: usize = 64;

fn add_mark(bytes: &mut Vec<u8>) {
    let hash = sha256(bytes);
    bytes.extend(MARK.bytes().chain(hash.bytes()));
}

/// The comment goes before `startxref`, where it moves no object and keeps the file PDF/A.
pub fn pdf(mut bytes: Vec<u8>) -> Vec<u8> {
    let tail = bytes.split_off(memchr::memmem::rfind(&bytes, b"startxref").unwrap_or(bytes.len()));
    bytes.push(b'%');
    add_mark(&mut bytes);
    bytes.push(b'\n');
    bytes.extend(tail);
    bytes
}

/// For an archive without a comment, whose last two bytes are the comment's length.
pub fn zip(mut bytes: Vec<u8>) -> Vec<u8> {
    as_made_on_unix(&mut bytes);
    bytes.truncate(bytes.len().saturating_sub(2));
    bytes.extend(((MARK.len() + HASH_LENGTH) as u16).to_le_bytes());
    add_mark(&mut bytes);
    bytes
}

/// Each record of a zip's directory names the system that wrote it, with that system's permissions.
fn as_made_on_unix(bytes: &mut [u8]) -> Option<()> {
    let field = |bytes: &[u8], at: usize, size: usize| {
        Some(bytes.get(at..at + size)?.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte)))
    };
    let mut at = field(bytes, bytes.len().checked_sub(6)?, 4)?;
    while bytes.get(at..at + 46)?.starts_with(b"PK\x01\x02") {
        bytes[at + 5] = 3;
        bytes[at + 38..at + 42].copy_from_slice(&(0o100_644_u32 << 16).to_le_bytes());
        at += 46 + field(bytes, at + 28, 2)? + field(bytes, at + 30, 2)? + field(bytes, at + 32, 2)?;
    }
    Some(())
}

/// Text that ends in a comment with the mark.
pub fn text(text: String, [open, close]: [&str; 2]) -> Vec<u8> {
    let mut bytes = (text + open).into_bytes();
    add_mark(&mut bytes);
    bytes.extend(close.bytes());
    bytes
}

pub fn is_ours(bytes: &[u8]) -> bool {
    if bytes.starts_with(b"{") {
        return memchr::memmem::find(&bytes[..bytes.len().min(64)], SIGNATURE.as_bytes()).is_some();
    }
    // Only `startxref`, its number and `%%EOF` may follow.
    let from = bytes.len().saturating_sub(MARK.len() + HASH_LENGTH + 32);
    let Some(at) = memchr::memmem::rfind(&bytes[from..], MARK.as_bytes()).map(|at| from + at) else {
        return false;
    };
    let rest = bytes[at + MARK.len()..].strip_prefix(sha256(&bytes[..at]).as_bytes());
    rest.is_some_and(|rest| {
        rest.is_empty()
            || rest == b"-->"
            || (rest.starts_with(b"\nstartxref") && rest.trim_ascii_end().ends_with(b"%%EOF"))
    })
}
