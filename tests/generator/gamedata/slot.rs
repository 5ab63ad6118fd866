//! A made-up Tears of the Kingdom slot from the middle of a game, with every flag that the named
//! fields read. Link has been everywhere near Lookout Landing, and nowhere far from it.

mod belongings;

use self::belongings::{inventory, ownership, stable};
use super::*;

const ITEMS: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/items.tsv");
const PLACES: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/places.tsv");
const QUESTS: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/quests.tsv");
const COMPENDIUM: &str = include_str!("../../../src/game/data/tears-of-the-kingdom/compendium.tsv");
const LINK: [f32; 3] = [-250.5, 130.0, 420.0];
const EXPLORED_RADIUS: f32 = 1500.0;
const DESIGN_BYTES: usize = 6688;

/// A data file's records, each padded with empty values.
fn records(file: &str) -> impl Iterator<Item = [&str; 9]> {
    let lines = file.lines().filter(|line| !line.starts_with('#')).skip(1);
    lines.map(|line| {
        let mut values = line.split('\t');
        [(); 9].map(|()| values.next().unwrap_or_default())
    })
}

fn members(name: &str, length: usize, used: &[&str], unused: &str) -> Flag {
    let hashed = |value: &str| hash(value).to_le_bytes().to_vec();
    let used = used.iter().map(|value| hashed(value)).collect();
    array(ENUM + 1, name, length, used, hashed(unused))
}

fn vectors<const AXES: usize>(name: &str, length: usize, used: &[[f32; AXES]]) -> Flag {
    let ty = if AXES == 2 { VECTOR2 } else { VECTOR3 };
    let used = used.iter().map(|vector| floats(vector)).collect();
    array(ty + 1, name, length, used, floats(&[0.0; AXES]))
}

/// At most 32 truth values, as the bits of a word.
fn bits(name: &str, length: usize, set: usize) -> Flag {
    flag(BOOL + 1, name, join![word(length), word(set)])
}

fn status() -> Vec<Flag> {
    vec![
        int("PlayerStatus.CurrentRupee", 1337),
        int("PlayerStatus.MaxLife", 28),
        int("PlayerStatus.Life", 22),
        int("PlayerStatus.BreakLife", 4),
        int("PlayerStatus.MasterSwordGetNum", 1),
        int("HorseInnMemberPoint", 6),
        flag(FLOAT, "PlayerStatus.MaxStamina", floats(&[1400.0])),
        flag(FLOAT, "PlayerStatus.MaxEnergy", floats(&[6000.0])),
        flag(VECTOR3, "PlayerStatus.SavePos", floats(&LINK)),
        flag(STRING64, "Sequence_CurrentBanc", slot(b"MainField", 64)),
        member("PlayerStatus.ParasailPattern", "Default"),
        member("PlayerStatus.CurrentSpecialPower", "UltraHand"),
        truth("OwnedParasailPattern.Default", true),
        truth("MapData.IsOpenGround", true),
        truth("MapData.IsOpenUnderGround", true),
        truth(SECRET, false),
        flag(UINT, "0xe573f564", word(41 * 3600 + 17 * 60)),
    ]
}

fn position(place: &[&str; 9]) -> [f32; 2] {
    [place[2], place[4]].map(|axis| axis.parse().unwrap())
}

fn is_explored(place: &[&str; 9]) -> bool {
    let [x, z] = position(place);
    (x - LINK[0]).hypot(z - LINK[2]) < EXPLORED_RADIUS && !hash(place[0]).is_multiple_of(4)
}

/// The flags of the places, and the keys that are set.
fn exploration() -> (Vec<Flag>, Vec<u64>) {
    let (mut flags, mut keys) = (Vec::new(), Vec::new());
    for place in records(PLACES) {
        let ([id, kind, .., key, _], is_done) = (place, is_explored(&place));
        if let (Ok(key), true) = (key.parse().or(id.parse()), is_done) {
            keys.push(key);
        }
        if id.parse::<u64>().is_ok() {
            continue;
        }
        let subject = id.rsplit('.').next().unwrap();
        let state = |done, missing| member(id, if is_done { done } else { missing });
        let (own, related): (Flag, &[&str]) = match kind {
            "shrine" => (state("Clear", "Appear"), &["IsVisitLocation"]),
            "lightroot" => (
                state("Open", "Close"),
                &["IsVisitLocation", "CheckPoint_IsDisplayFoliage"],
            ),
            "korok-pair" => (state("Clear", "NotClear"), &[]),
            "tower" => (truth(id, is_done), &["IsVisitLocation", "IsOpenCannon"]),
            _ => (truth(id, is_done), &[]),
        };
        if flags.iter().all(|old: &Flag| old.name != id) {
            flags.push(own);
        }
        flags.extend(
            related
                .iter()
                .map(|family| truth(&format!("{family}.{subject}"), is_done)),
        );
    }
    keys.sort_unstable();
    (flags, keys)
}

fn log() -> Vec<Flag> {
    let mut flags = Vec::new();
    for (number, [id, _, steps, ..]) in records(QUESTS).enumerate() {
        let steps: Vec<&str> = steps.split(',').collect();
        let step = [steps.len() / 2, 0, steps.len() - 1, 0, 0][number % 5];
        flags.push(member(&format!("Step_{id}"), steps[step]));
    }
    for (number, [id, ..]) in records(COMPENDIUM).enumerate() {
        let state = if number % 3 == 0 {
            "TakePhoto"
        } else {
            "Unopened"
        };
        flags.push(member(&format!("PictureBookData.{id}.State"), state));
    }
    flags
}

fn markers() -> Vec<Flag> {
    let name = |array: &str| format!("MapData.IconData.{array}");
    vec![
        members(
            &name("StampData.Type"),
            300,
            &["Ore", "Invalid", "Skull"],
            "Invalid",
        ),
        members(
            &name("StampData.Layer"),
            300,
            &["Ground", "Ground", "Underground"],
            "Ground",
        ),
        vectors(
            &name("StampData.Pos"),
            300,
            &[[310.0, -90.0], [5.0, 5.0], [-800.0, 1100.0]],
        ),
        members(&name("MapPinData.Type"), 6, &["Red"], "Invalid"),
        vectors(&name("MapPinData.Pos"), 6, &[[900.0, 160.0, 1400.0]]),
        ints(&name("WarpMarkerData.Index"), 3, &[0]),
        vectors(&name("WarpMarkerData.Pos"), 3, &[[-290.0, 125.0, -130.0]]),
        vectors::<3>(&name("WarpMarkerData.Rot"), 3, &[]),
    ]
}

/// An Autobuild design of parts at these places, each joined to the first.
pub fn design(parts: &[(&str, [f32; 3])]) -> Vec<u8> {
    let (mut placed, mut joints) = (Vec::new(), Vec::new());
    for (number, (id, [x, y, z])) in parts.iter().enumerate() {
        let matrix = floats(&[1.0, 0.0, 0.0, *x, 0.0, 1.0, 0.0, *y, 0.0, 0.0, 1.0, *z]);
        placed.extend(join![
            matrix.repeat(3),
            floats(&[1.0]),
            word(0),
            slot(id.as_bytes(), 128)
        ]);
        if number > 0 {
            joints.extend(join![word(0), word(0), [0, number as u8, 0, 0]]);
        }
    }
    let counts = [parts.len() as u8, parts.len() as u8 - 1, 0];
    let bounds = floats(&[-2.0, -1.0, -2.0, 2.0, 1.0, 2.0]);
    let blob = join![
        b"CmbAct\0\0\x02",
        counts,
        slot(&placed, 21 * 280),
        slot(&joints, 21 * 12),
        bounds,
        word(1)
    ];
    slot(&blob, DESIGN_BYTES)
}

fn autobuild() -> Vec<Flag> {
    let name = |array: &str| format!("AutoBuilder.Draft.Content.{array}");
    let bike = design(&[
        ("SpObj_ControlStick_A_01", [0.0, 0.0, 0.0]),
        ("SpObj_WindGenerator_A_01", [0.0, 0.2, 1.4]),
        ("SpObj_WindGenerator_A_01", [0.0, 0.2, -1.4]),
    ]);
    let mut cart = vec![
        ("SpObj_Cart_A_01", [0.0; 3]),
        ("SpObj_ControlStick_A_01", [0.0, 0.4, -0.8]),
    ];
    for [x, z] in [[-1.2, -1.5], [1.2, -1.5], [-1.2, 1.5], [1.2, 1.5]] {
        cart.push(("SpObj_FastWheel_A_01", [x, 0.0, z]));
    }
    vec![
        array(
            BINARY + 1,
            &name("CombinedActorInfo"),
            30,
            vec![sized(&design(&cart)), sized(&bike)],
            sized(&[]),
        ),
        ints(&name("Index"), 30, &[1, 0]),
        bits(&name("IsFavorite"), 30, 0b10),
        vectors(&name("CameraPos"), 30, &[[0.0, 25.5, 47.25]; 2]),
        vectors(&name("CameraAt"), 30, &[[0.0, 22.0, 41.0]; 2]),
        truth("PlayerStatus.HasAnyBluePrint", true),
    ]
}

fn progress_flags() -> (Vec<Flag>, Vec<u64>) {
    let (mut flags, keys) = exploration();
    for part in [
        status(),
        inventory(),
        ownership(),
        stable(),
        log(),
        markers(),
        autobuild(),
    ] {
        flags.extend(part);
    }
    (flags, keys)
}

pub fn progress() -> Vec<u8> {
    let (flags, keys) = progress_flags();
    // Room for every key, and for a few more designs.
    file("Game", &flags, Some(&keys), 4 * DESIGN_BYTES)
}

/// With as many flags and bytes as a real save of version 1.1, and keys spread as its are.
pub fn full_size_progress() -> Vec<u8> {
    let (mut flags, _) = progress_flags();
    flags.extend((flags.len()..30_699).map(|number| truth(&format!("Sample.{number}"), false)));
    let keys: Vec<u64> = (1..=600).map(|step| step * (u64::MAX / 601)).collect();
    let mut file = file("Game", &flags, Some(&keys), 0);
    file.resize(2_307_656, 0);
    file
}

/// A walk from Link's position to each finished shrine, the nearest first.
pub fn footprint() -> Vec<u8> {
    let is_goal =
        |place: &[&str; 9]| place[1] == "shrine" && place[5] == "surface" && is_explored(place);
    let mut goals: Vec<[f32; 2]> = records(PLACES)
        .filter(is_goal)
        .map(|place| position(&place))
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    let (mut at, mut points) = ([LINK[0], LINK[2]], Vec::new());
    while !goals.is_empty() {
        let from = at;
        let distance = |to: &[f32; 2]| (to[0] - from[0]).abs() + (to[1] - from[1]).abs();
        goals.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        let goal = goals.pop().unwrap();
        let steps = (distance(&goal) / 30.0) as usize + 1;
        for step in 1..=steps {
            at = [0, 1]
                .map(|axis| from[axis] + (goal[axis] - from[axis]) * step as f32 / steps as f32);
            let [x, z] = at.map(|axis| axis as i32 + random.i32(-9..=9));
            let [x, z] = [x, z].map(|axis| axis.unsigned_abs() << 1 | u32::from(axis < 0));
            let on_the_surface = 1 << 3;
            points.push((z << 19 | x << 5 | on_the_surface).to_le_bytes().to_vec());
        }
    }
    points.reverse();
    let flags = [
        truth("Footprint.IsArrayFull", false),
        int("Footprint.TrackDataIndex", points.len() as i32),
        array(
            UINT + 1,
            "Footprint.TrackDataArray",
            1024,
            points,
            vec![0; 4],
        ),
    ];
    file("Footprint", &flags, None, 0)
}
