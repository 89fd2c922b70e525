//! The structure of an NI TDMS file: segments, each with a list of objects and their raw data.

use std::collections::HashMap;
use std::io::{self, Read};

const HAS_METADATA: u32 = 1 << 1;
const HAS_NEW_LIST: u32 = 1 << 2;
const HAS_RAW_DATA: u32 = 1 << 3;
const IS_INTERLEAVED: u32 = 1 << 5;
const IS_BIG_ENDIAN: u32 = 1 << 6;
const IS_DAQMX: u32 = 1 << 7;
const STRING: u32 = 0x20;
pub const TIMESTAMP: u32 = 0x44;

#[derive(Debug, Clone)]
pub enum Property {
    Number(f64),
    Text(String),
}

/// An object's values in one chunk.
#[derive(Debug, Clone, Copy, Default)]
pub struct Layout {
    pub kind: u32,
    pub count: u64,
    pub bytes: u64,
}

#[derive(Debug, Default)]
pub struct Object {
    /// None for the file, one for a group, and two for a channel.
    pub names: Vec<String>,
    pub layout: Layout,
    pub properties: HashMap<String, Property>,
}

/// Everything that the segments so far have declared.
#[derive(Debug, Default)]
pub struct Contents {
    pub objects: Vec<Object>,
    places: HashMap<String, usize>,
    /// The objects of the present segment in order, and whether each has data in it.
    list: Vec<(usize, bool)>,
}

pub struct Segment {
    /// `None` where the writer never closed it.
    pub raw_bytes: Option<u64>,
    pub has_metadata: bool,
    pub is_interleaved: bool,
    pub is_big_endian: bool,
}

pub fn damaged(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, what)
}

/// The bytes of one value, for the types that have a fixed size.
pub fn size_of(kind: u32) -> Option<usize> {
    match kind {
        1 | 5 | 0x21 => Some(1),
        2 | 6 => Some(2),
        3 | 7 | 9 | 0x19 => Some(4),
        4 | 8 | 10 | 0x1A | 0x08_000C => Some(8),
        TIMESTAMP | 0x10_000D => Some(16),
        _ => None,
    }
}

/// A time stamp gives the seconds since 1904. What is no real number gives NaN.
pub fn number(kind: u32, bytes: &[u8], is_big_endian: bool) -> f64 {
    let mut little = [0; 16];
    little[..bytes.len()].copy_from_slice(bytes);
    if is_big_endian {
        little[..bytes.len()].reverse();
    }
    let bits = u128::from_le_bytes(little);
    let unused = 128 - 8 * bytes.len() as u32;
    match kind {
        1..=4 => ((bits << unused) as i128 >> unused) as i64 as f64,
        5..=8 | 0x21 => bits as u64 as f64,
        9 | 0x19 => f64::from(f32::from_bits(bits as u32)),
        10 | 0x1A => f64::from_bits(bits as u64),
        TIMESTAMP => (bits >> 64) as i64 as f64 + bits as u64 as f64 / u64::MAX as f64,
        _ => f64::NAN,
    }
}

struct Decoder<R> {
    reader: R,
    is_big_endian: bool,
}

impl<R: Read> Decoder<R> {
    fn bytes(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.reader.by_ref().take(length).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == length { Ok(bytes) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    fn whole(&mut self, length: u64) -> io::Result<u64> {
        let mut bytes = self.bytes(length)?;
        if !self.is_big_endian {
            bytes.reverse();
        }
        Ok(bytes.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    fn text(&mut self) -> io::Result<String> {
        let length = self.whole(4)?;
        let bytes = self.bytes(length)?;
        // LabVIEW may write names in the system's code page.
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
            crate::input::text::detect(error.as_bytes(), false).decode(error.as_bytes()).0.into_owned()
        }))
    }

    fn property(&mut self) -> io::Result<Property> {
        let kind = self.whole(4)? as u32;
        match size_of(kind) {
            Some(size) => Ok(Property::Number(number(kind, &self.bytes(size as u64)?, self.is_big_endian))),
            None if kind == STRING => self.text().map(Property::Text),
            None => Err(damaged("a property is of an unknown type")),
        }
    }

    fn layout(&mut self) -> io::Result<Layout> {
        let (kind, _dimensions, count) = (self.whole(4)? as u32, self.whole(4)?, self.whole(8)?);
        let bytes = match size_of(kind) {
            Some(size) => count.saturating_mul(size as u64),
            None if kind == STRING => self.whole(8)?,
            None => return Err(damaged("a channel is of an unknown type")),
        };
        Ok(Layout { kind, count, bytes })
    }
}

impl Object {
    pub fn number(&self, name: &str) -> Option<f64> {
        if let Property::Number(value) = self.properties.get(name)? { Some(*value) } else { None }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        if let Property::Text(text) = self.properties.get(name)? { Some(text) } else { None }
    }
}

impl Contents {
    /// Reads on to the next segment's raw data. `None` at the file's end.
    pub fn next_segment(&mut self, reader: &mut impl Read) -> io::Result<Option<Segment>> {
        let mut decoder = Decoder { reader, is_big_endian: false };
        let mut tag = Vec::new();
        decoder.reader.by_ref().take(4).read_to_end(&mut tag)?;
        if tag.is_empty() {
            return Ok(None);
        } else if tag != b"TDSm" {
            return Err(damaged("a segment does not start as TDMS does"));
        }
        let flags = decoder.whole(4)? as u32;
        let has = |flag: u32| flags & flag != 0;
        if has(IS_DAQMX) {
            return Err(damaged("it holds raw DAQmx data, which only NI's own scaling can read"));
        }
        decoder.is_big_endian = has(IS_BIG_ENDIAN);
        let (_version, length, metadata_length) = (decoder.whole(4)?, decoder.whole(8)?, decoder.whole(8)?);
        let raw_bytes =
            length.checked_sub(metadata_length).ok_or_else(|| damaged("a segment's lengths disagree"))?;
        let metadata = decoder.bytes(metadata_length)?;
        if has(HAS_METADATA) {
            if has(HAS_NEW_LIST) {
                self.list.clear();
            }
            let read =
                self.read_objects(&mut Decoder { reader: &metadata[..], is_big_endian: has(IS_BIG_ENDIAN) });
            read.map_err(|error| {
                if error.kind() == io::ErrorKind::UnexpectedEof {
                    damaged("a list of channels is broken")
                } else {
                    error
                }
            })?;
        }
        if !has(HAS_RAW_DATA) && raw_bytes > 0 && length != u64::MAX {
            return Err(damaged("a segment holds data that it does not declare"));
        }
        Ok(Some(Segment {
            raw_bytes: (length != u64::MAX).then_some(raw_bytes),
            has_metadata: has(HAS_METADATA),
            is_interleaved: has(IS_INTERLEAVED),
            is_big_endian: has(IS_BIG_ENDIAN),
        }))
    }

    fn read_objects(&mut self, decoder: &mut Decoder<&[u8]>) -> io::Result<()> {
        for _ in 0..decoder.whole(4)? {
            let path = decoder.text()?;
            let names = path
                .strip_prefix("/'")
                .and_then(|rest| rest.strip_suffix('\''))
                .into_iter()
                .flat_map(|inner| inner.split("'/'"));
            let names = names.map(|name| name.replace("''", "'")).collect();
            let place = *self.places.entry(path).or_insert(self.objects.len());
            if place == self.objects.len() {
                self.objects.push(Object { names, ..Object::default() });
            }
            let object = &mut self.objects[place];
            let index = decoder.whole(4)? as u32;
            match index {
                // No data, or as in the segment before.
                u32::MAX | 0 => {}
                20 | 28 => object.layout = decoder.layout()?,
                _ => return Err(damaged("it holds raw DAQmx data, or a channel of an unknown kind")),
            }
            match self.list.iter_mut().find(|(own, _)| *own == place) {
                Some((_, has_data)) => *has_data = index != u32::MAX,
                None => self.list.push((place, index != u32::MAX)),
            }
            for _ in 0..decoder.whole(4)? {
                object.properties.insert(decoder.text()?, decoder.property()?);
            }
        }
        Ok(())
    }

    /// The objects that have data in the present segment, in order.
    pub fn with_data(&self) -> Vec<(usize, Layout)> {
        let listed = self.list.iter().filter(|(_, has_data)| *has_data);
        listed
            .map(|&(place, _)| (place, self.objects[place].layout))
            .filter(|(_, layout)| layout.bytes > 0)
            .collect()
    }
}
