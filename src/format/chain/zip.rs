//! A zip that a game writes as its save. It is a wrapper only for a file that is opened as bytes:
//! its content is the members, unpacked and end to end, and their lengths never change.
//!
//! ```text
//! local header, data, perhaps a descriptor    for each member
//! directory entry                             for each member
//! end record
//! ```
//!
//! Writing copies all but the data of the members that changed, their CRCs and sizes, and the
//! offsets after them. Encryption, methods other than deflate and Zip64's own end record are not
//! read.

use std::ops::Range;

use memchr::memmem;

use crate::{
    bytes::{Put, Reader, Result, bail, error, u32_at},
    codec::{self, Deflated},
};

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const DESCRIPTOR: &[u8] = b"PK\x07\x08";
const ENTRY: &[u8] = b"PK\x01\x02";
const END: &[u8] = b"PK\x05\x06";

const IS_ENCRYPTED: u16 = 1;
const HAS_DESCRIPTOR: u16 = 8;
const STORED: u16 = 0;
const DEFLATED: u16 = 8;

/// The id of an extra field.
const ZIP64: u16 = 1;

const CRC_IN_HEADER: usize = 14;
const OFFSET_IN_END: usize = 16;

pub struct Zip<'a> {
    file: &'a [u8],
    members: Vec<Member<'a>>,
    /// From the first entry up to the end record.
    directory: Range<usize>,
}

struct Member<'a> {
    name: &'a [u8],
    is_deflated: bool,
    crc: u32,
    size: usize,
    header_at: usize,
    data: Range<usize>,
    /// Of the data, or of the descriptor after it.
    end: usize,
    /// Those of its entry, its header and its descriptor that are filled in.
    checks: Vec<Checks>,
    /// Where its entry has `header_at`.
    offset_at: usize,
}

/// Where in the file one record has a member's CRC and sizes.
#[derive(Clone, Copy)]
struct Checks {
    crc_at: usize,
    packed_size_at: usize,
    size_at: usize,
}

impl<'a> Zip<'a> {
    pub fn read(file: &'a [u8]) -> Result<Self> {
        Reader::new(file).expect(LOCAL_HEADER, "the start of the zip")?;
        let cut_off = || error!(Truncated, "the zip is cut off");
        let end_at = memmem::rfind(file, END).ok_or_else(cut_off)?;
        let start = Reader::starting_at(file, end_at + OFFSET_IN_END).size()?;
        let mut entries = Reader::starting_at(&file[..end_at], start);
        let (mut members, mut free_from) = (Vec::new(), 0);
        while entries.position() != end_at {
            let member = Member::read(file, &file[..start.min(end_at)], &mut entries)?;
            if member.header_at < free_from {
                bail!(
                    Unsupported,
                    "the zip's members overlap, or are out of order"
                );
            }
            free_from = member.end;
            members.push(member);
        }
        Ok(Self {
            file,
            members,
            directory: start..end_at,
        })
    }

    /// The members end to end, which may come to `most` bytes.
    pub fn content(&self, most: usize) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        for member in &self.members {
            let (start, data) = (content.len(), &self.file[member.data.clone()]);
            if member.is_deflated {
                let most = most.min(start.saturating_add(member.size));
                codec::inflate_as(Deflated::Bare, data, most, &mut content)?;
            } else {
                content.put(data);
            }
            let unpacked = &content[start..];
            if unpacked.len() != member.size || codec::crc32_of(unpacked) != member.crc {
                bail!(Corrupt, "a member of the zip is damaged");
            }
        }
        Ok(content)
    }

    /// Tells the user where in the content the first members are.
    pub fn listing(&self) -> String {
        const LISTED: usize = 16;
        let mut text = "this zip's files are shown end to end".to_string();
        let (mut separator, mut start) = (':', 0);
        for member in self.members.iter().filter(|it| it.size > 0).take(LISTED) {
            let name = String::from_utf8_lossy(member.name);
            text += &format!("{separator} {name} from byte {start}");
            (separator, start) = (',', start + member.size);
        }
        text
    }

    /// The zip with other content of the same length.
    pub fn with_content(&self, content: &[u8]) -> Result<Vec<u8>> {
        let old = self.content(content.len())?;
        if old.len() != content.len() {
            bail!(InvalidValue, "the zip's files must keep their lengths");
        }
        // The fields are brought up to date where they lie, and then it is copied to `out`.
        let (mut file, mut out) = (self.file.to_vec(), Vec::new());
        let (mut copied, mut start) = (0, 0);
        for member in &self.members {
            file.patch_u32(member.offset_at, out.len() + member.header_at - copied);
            let range = start..start + member.size;
            start = range.end;
            let new = &content[range.clone()];
            if *new == old[range] {
                continue;
            }
            let data = if member.is_deflated {
                codec::deflate_as(Deflated::Bare, new)
            } else {
                new.into()
            };
            for checks in &member.checks {
                file.patch_u32(checks.crc_at, codec::crc32_of(new) as usize);
                file.patch_u32(checks.packed_size_at, data.len());
            }
            out.put(&file[copied..member.data.start]);
            out.put(&data);
            copied = member.data.end;
        }
        let directory_at = out.len() + self.directory.start - copied;
        file.patch_u32(self.directory.end + OFFSET_IN_END, directory_at);
        out.put(&file[copied..]);
        Ok(out)
    }
}

impl<'a> Member<'a> {
    /// Reads the next of `entries`. `body` is the file before its directory.
    fn read(file: &[u8], body: &[u8], entries: &mut Reader<'a>) -> Result<Self> {
        /// The number of the disk, and the attributes.
        const UNUSED: usize = 8;
        entries.expect(ENTRY, "an entry of the zip's directory")?;
        let (_versions, flags, method) = (entries.u32()?, entries.u16()?, entries.u16()?);
        if flags & IS_ENCRYPTED != 0 || ![STORED, DEFLATED].contains(&method) {
            bail!(
                Unsupported,
                "the zip is encrypted, or not packed by deflate"
            );
        }
        let _time = entries.u32()?;
        let (mut central, name, extra) = Checks::read(entries)?;
        let comment = entries.u16()?;
        entries.take(UNUSED)?;
        let (offset_at, header_at) = (entries.position(), entries.size()?);
        let name = entries.take(name)?;
        central.follow_zip64(file, entries, extra)?;
        entries.take(comment.into())?;
        let word = |at| Reader::starting_at(file, at).size();
        let (crc, packed_size) = (word(central.crc_at)?, word(central.packed_size_at)?);

        let mut header = Reader::starting_at(body, header_at);
        header.expect(LOCAL_HEADER, "a header in the zip")?;
        header.take(CRC_IN_HEADER - LOCAL_HEADER.len())?;
        let (mut local, own_name, own_extra) = Checks::read(&mut header)?;
        header.take(own_name)?;
        local.follow_zip64(file, &mut header, own_extra)?;
        let data_at = header.position();
        header.take(packed_size)?;
        let data = data_at..header.position();

        let agrees = |other: &Checks| {
            word(other.crc_at).ok() == Some(crc)
                && word(other.packed_size_at).ok() == Some(packed_size)
        };
        // A header that a descriptor follows mostly has zeros.
        let mut needed = local;
        if flags & HAS_DESCRIPTOR != 0 {
            if header.rest().starts_with(DESCRIPTOR) {
                header.take(DESCRIPTOR.len())?;
            }
            needed = Checks::at(&mut header)?;
        }
        if !agrees(&needed) {
            bail!(Corrupt, "the zip's directory does not agree with its files");
        }
        Ok(Self {
            name,
            is_deflated: method == DEFLATED,
            crc: crc as u32,
            size: word(central.size_at)?,
            header_at,
            data,
            end: header.position(),
            checks: [central, local, needed]
                .into_iter()
                .filter(agrees)
                .collect(),
            offset_at,
        })
    }
}

impl Checks {
    /// Steps over the three fields.
    fn at(record: &mut Reader) -> Result<Self> {
        let crc_at = record.position();
        record.take(12)?;
        Ok(Self {
            crc_at,
            packed_size_at: crc_at + 4,
            size_at: crc_at + 8,
        })
    }

    /// With the lengths of the name and of the extra fields, which come next.
    fn read(record: &mut Reader) -> Result<(Self, usize, usize)> {
        Ok((
            Self::at(record)?,
            record.u16()?.into(),
            record.u16()?.into(),
        ))
    }

    /// Steps over `length` bytes of extra fields. A size of all ones is in that of Zip64, with 64
    /// bits, of which the limit on files leaves only the lower half in use.
    fn follow_zip64(&mut self, file: &[u8], record: &mut Reader, length: usize) -> Result<()> {
        let start = record.position();
        record.take(length)?;
        let mut extras = Reader::starting_at(&file[..record.position()], start);
        for at in [&mut self.size_at, &mut self.packed_size_at] {
            if u32_at(file, *at) != Some(u32::MAX) {
                continue;
            }
            if extras.position() == start {
                while let (id, length) = (extras.u16()?, extras.u16()?)
                    && id != ZIP64
                {
                    extras.take(length.into())?;
                }
            }
            *at = extras.position();
            extras.u64()?;
        }
        Ok(())
    }
}
