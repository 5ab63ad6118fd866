//! The blob that holds one Autobuild design.
//!
//! After a signature come the number of parts and of joints, then room for 21 of each, and a
//! bounding box. A part is three 3×4 matrices by rows, of which the first places it, two words,
//! its id, and the id of what is fused to it. A joint names the two parts that it joins.

use crate::game::prelude::*;

pub const BYTES: usize = 6688;
const SIGNATURE: &[u8] = b"CmbAct";
const PART_COUNT_AT: usize = 9;
const JOINT_COUNT_AT: usize = 10;
const ROOM: usize = 21;
const PARTS_AT: usize = 12;
const PART_BYTES: usize = 280;
/// The last column of the first matrix.
const POSITION_AT: [usize; 3] = [12, 28, 44];
const ID_AT: usize = 152;
const FUSED_AT: usize = 216;
const ID_BYTES: usize = 64;
const JOINTS_AT: usize = PARTS_AT + ROOM * PART_BYTES;
const JOINT_BYTES: usize = 12;
const JOINED_AT: usize = 8;

#[derive(Default)]
pub struct Blueprint {
    pub parts: Vec<Part>,
    /// Each is the numbers of two parts.
    pub joints: Vec<[usize; 2]>,
}

pub struct Part {
    pub id: String,
    pub fused: String,
    /// In metres, with y up.
    pub position: [f32; 3],
}

fn id_at(part: &[u8], at: usize) -> String {
    let mut pieces = part[at..at + ID_BYTES].split(|byte| *byte == 0);
    String::from_utf8_lossy(pieces.next().unwrap_or_default()).into()
}

pub fn float_at(bytes: &[u8], at: usize) -> f32 {
    f32::from_le_bytes(bytes[at..].first_chunk().copied().unwrap_or_default())
}

impl Blueprint {
    pub fn read(blob: &[u8]) -> Result<Self> {
        if blob.len() != BYTES || !blob.starts_with(SIGNATURE) {
            bail!(InvalidValue, "this is not an Autobuild design");
        }
        let [parts, joints] = [PART_COUNT_AT, JOINT_COUNT_AT].map(|at| usize::from(blob[at]));
        if !(1..=ROOM).contains(&parts) || joints > ROOM {
            bail!(
                InvalidValue,
                "this design says it has {parts} parts and {joints} joints, where there is room \
                 for 1 to {ROOM}"
            );
        }
        let mut blueprint = Self::default();
        for part in blob[PARTS_AT..].chunks(PART_BYTES).take(parts) {
            blueprint.parts.push(Part {
                id: id_at(part, ID_AT),
                fused: id_at(part, FUSED_AT),
                position: POSITION_AT.map(|at| float_at(part, at)),
            });
        }
        for joint in blob[JOINTS_AT..].chunks(JOINT_BYTES).take(joints) {
            let ends = [JOINED_AT, JOINED_AT + 1].map(|at| usize::from(joint[at]));
            if ends.iter().any(|end| *end >= parts) {
                bail!(
                    InvalidValue,
                    "a joint of this design joins a part that it does not have"
                );
            }
            blueprint.joints.push(ends);
        }
        Ok(blueprint)
    }
}
