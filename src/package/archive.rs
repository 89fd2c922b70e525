//! Zip archives in memory: written the same every time, and read with no trust in their author.

use std::collections::{BTreeMap, HashSet};
use std::io::{Cursor, Read, Write};
use std::sync::Arc;

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

use crate::base::diagnostic::{Fault, excerpt};
use crate::base::limits;
use crate::input::loader::Bytes;

pub type Entries = BTreeMap<String, Bytes>;

/// Below this size an entry may be compressed by any ratio.
const HARMLESS_SIZE: u64 = 16 << 20;

fn is_absurd(unpacked: u64, packed: u64) -> bool {
    unpacked > HARMLESS_SIZE && unpacked / packed.max(1) > limits::PACKAGE_RATIO
}

pub fn write(entries: &Entries) -> Result<Vec<u8>, Fault> {
    let size: u64 = entries.values().map(|bytes| bytes.len() as u64).sum();
    if size > limits::PACKAGE_UNPACKED || entries.len() > limits::PACKAGE_ENTRIES {
        return Err(too_large());
    }
    if let Some(name) = entries.keys().find(|name| !is_safe(name)) {
        return Err(Fault::new(
            format!("`{}` cannot be the name of a file in a package", excerpt(name)),
            "rename it without `\\`, `:` or control characters",
        ));
    }
    let written = || -> ZipResult<Vec<u8>> {
        let bytes = write_with(entries, &HashSet::new())?;
        // An entry that shrinks so far that a reader would refuse it is stored as it is.
        let mut archive = ZipArchive::new(Cursor::new(&bytes))?;
        let stored: HashSet<usize> = (0..archive.len())
            .filter(|&index| {
                archive
                    .by_index_raw(index)
                    .is_ok_and(|entry| is_absurd(entry.size(), entry.compressed_size()))
            })
            .collect();
        if stored.is_empty() { Ok(bytes) } else { write_with(entries, &stored) }
    };
    written()
        .map_err(|error| Fault::new(format!("cannot make the package: {error}"), "check the free memory"))
}

fn write_with(entries: &Entries, stored: &HashSet<usize>) -> ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::default()
        .last_modified_time(DateTime::default())
        .system(System::Unix)
        .unix_permissions(0o644);
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (index, (name, bytes)) in entries.iter().enumerate() {
        let method =
            if stored.contains(&index) { CompressionMethod::Stored } else { CompressionMethod::Deflated };
        writer.start_file(name, options.compression_method(method))?;
        writer.write_all(bytes)?;
    }
    Ok(writer.finish()?.into_inner())
}

pub fn too_large() -> Fault {
    let (size, count) = (limits::mebibytes(limits::PACKAGE_UNPACKED), limits::PACKAGE_ENTRIES);
    Fault::new(
        format!("the package is too large: the limit is {size} unpacked, in {count} files"),
        "split the project",
    )
}

/// A relative path of plain parts, on any system.
fn is_safe(name: &str) -> bool {
    let is_plain = |part: &str| {
        !matches!(part, "" | "." | "..") && !part.contains(|c: char| c.is_control() || c == '\\' || c == ':')
    };
    name.split('/').all(is_plain)
}

/// Every file in the archive. Nothing is written anywhere, and nothing is unpacked until all entries look safe.
pub fn read(bytes: &[u8]) -> Result<Entries, Fault> {
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::new(
            format!("this is not a whole zip archive: {error}"),
            "get the package again from its source",
        )
    };
    let refused = |name: &str, why: &str| {
        Fault::new(
            format!("refused: the entry `{}` {why}", excerpt(name)),
            "weldlife makes no such entry; do not unpack this archive",
        )
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    if archive.len() > limits::PACKAGE_ENTRIES {
        return Err(too_large());
    }
    if directory_records(bytes, archive.central_directory_start()) != archive.len() {
        return Err(duplicate());
    }
    let (mut files, mut room) = (Vec::new(), limits::PACKAGE_UNPACKED);
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(|error| damaged(&error))?;
        let name = name_from(entry.name_raw());
        if !is_safe(name.strip_suffix('/').unwrap_or(&name)) {
            return Err(refused(&name, "has an unsafe path: absolute, or with `..`"));
        }
        if entry.is_symlink() {
            return Err(refused(&name, "is a link"));
        }
        if entry.size() > room || is_absurd(entry.size(), entry.compressed_size().min(bytes.len() as u64)) {
            return Err(refused(
                &name,
                &format!("is too large: it would unpack to {}", limits::mebibytes(entry.size())),
            ));
        }
        room -= entry.size();
        if !name.ends_with('/') {
            files.push((index, name));
        }
    }
    if is_absurd(limits::PACKAGE_UNPACKED - room, 2 * bytes.len() as u64) {
        return Err(too_large());
    }
    let unpack = |(index, name): (usize, String)| {
        let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
        let (claimed, mut contents) = (entry.size(), Vec::new());
        match entry.take(claimed + 1).read_to_end(&mut contents) {
            Ok(length) if length as u64 == claimed => Ok((name, Arc::new(contents))),
            Ok(_) => Err(refused(&name, "is not of the size that it claims")),
            Err(error) => Err(damaged(&format!("{name} is changed or damaged: {error}"))),
        }
    };
    let (count, entries) = (files.len(), files.into_iter().map(unpack).collect::<Result<Entries, _>>()?);
    if entries.len() < count {
        return Err(duplicate());
    }
    Ok(entries)
}

fn duplicate() -> Fault {
    Fault::new(
        "refused: the archive has a duplicate entry",
        "weldlife makes no such archive; do not unpack it",
    )
}

/// Japanese Windows zips with names in CP932, and some programs there part them by backslashes.
fn name_from(bytes: &[u8]) -> String {
    let text = std::str::from_utf8(bytes).map_or_else(|_| encoding_rs::SHIFT_JIS.decode(bytes).0, Into::into);
    text.replace('\\', "/")
}

/// The number of records in the central directory. The zip library keeps only one of two that share a name.
fn directory_records(bytes: &[u8], start: u64) -> usize {
    const FIXED_PART: usize = 46;
    let (mut at, mut count) = (start as usize, 0);
    while let Some(record) = bytes.get(at..at + FIXED_PART).filter(|record| record.starts_with(b"PK\x01\x02"))
    {
        let lengths =
            [28, 30, 32].map(|offset| usize::from(u16::from_le_bytes([record[offset], record[offset + 1]])));
        at += FIXED_PART + lengths.iter().sum::<usize>();
        count += 1;
    }
    count
}
