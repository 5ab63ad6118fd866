//! Autobuild's history and favourites, and the `.cai` files in which players share designs. Such a
//! file is a design's blob, and then the two vectors of the camera that the menu shows it from.

use super::{
    blueprint::{self, Blueprint, Part},
    facts, set_flag,
    slots::{NO_INDEX, Slot, check_lengths},
};
use crate::{codec::from_base64, game::prelude::*};

const DRAFTS: &str = "AutoBuilder.Draft.Content";
const BLOB: &str = "CombinedActorInfo";
pub const BLOBS: &str = "AutoBuilder.Draft.Content.CombinedActorInfo";
/// A design's place in the menu, with 0 the newest.
const ORDER: &str = "Index";
const FAVOURITE: &str = "IsFavorite";
const HAS_ANY: &str = "PlayerStatus.HasAnyBluePrint";
const MOST_FAVOURITES: usize = 8;
/// Each vector of the camera, with a value like those of real saves for a file that has none.
const CAMERA: [(&str, [f32; 3]); 2] = [
    ("CameraPos", [0.0, 26.0, 48.0]),
    ("CameraAt", [0.0, 23.0, 42.0]),
];
const VECTOR_BYTES: usize = 12;
const CAI_BYTES: usize = blueprint::BYTES + CAMERA.len() * VECTOR_BYTES;
/// An older kind of file, which starts with the blob.
const LONG_CAI_BYTES: usize = 7840;
const IMPORT_GUESS: &str = "The menu's picture of a design is kept outside this file, and will \
                            probably be an old one or none.";

/// `None` for a free slot.
fn order(slot: &Slot) -> Option<f64> {
    slot.number(ORDER).filter(|order| *order != NO_INDEX)
}

fn blob(slot: &Slot) -> Vec<u8> {
    let bytes = slot.at(BLOB).and_then(|blob| blob.bytes().ok());
    bytes.unwrap_or_default()
}

fn blueprint(design: &Slot) -> Blueprint {
    Blueprint::read(&blob(design)).unwrap_or_default()
}

/// `2 × Fan, Steering Stick`.
fn summary(design: &Slot) -> String {
    let parts = blueprint(design).parts;
    let mut names: Vec<_> = parts.iter().map(|part| facts::name_of(&part.id)).collect();
    names.order();
    let mut alike: Vec<&[String]> = names.chunk_by(|a, b| a == b).collect();
    alike.order_by_key(|same| std::cmp::Reverse(same.len()));
    let with_count = |same: &&[String]| match same.len() {
        1 => same[0].clone(),
        count => format!("{count} × {}", same[0]),
    };
    alike.iter().map(with_count).collect::<Vec<_>>().join(", ")
}

/// In the order of the game's menu.
fn designs(root: &Place) -> Option<Vec<Slot>> {
    let mut designs = Slot::all(root, DRAFTS)?;
    designs.retain(|slot| order(slot).is_some());
    designs.order_by_key(|design| order(design).map(|order| order as i64));
    Some(designs)
}

fn has_too_many_favourites(root: &Place) -> bool {
    let designs = designs(root).into_iter().flatten();
    designs.filter(|design| design.is_true(FAVOURITE)).count() > MOST_FAVOURITES
}

pub fn describe(root: &Place, game: &mut Description) {
    if root.at(&format!("{DRAFTS}.{ORDER}")).is_none() {
        return;
    }
    let mut table = TableOf::new("autobuilds", "Autobuild designs", designs);
    table.path(|design| design.at(BLOB).map(|blob| blob.path()).unwrap_or_default());
    table.column(Column::text("design", "Design"), summary);
    let size = |design: &Slot| blueprint(design).parts.len();
    table.column(Column::number("size", "Parts"), size);
    table.column(Column::toggle("favourite", "Favourite"), |design| {
        design.linked_cell(FAVOURITE, check_favourite)
    });
    table.table(part_table());
    table.drawing(drawing);
    let import = |id, label| Action::new(id, label).takes_file("cai").guess(IMPORT_GUESS);
    table.action(import("import", "Import"), add);
    table.row_download(Action::new("export", "Export"), export);
    table.row_action(import("replace", "Replace by a file"), fill);
    let remove = Action::new("remove", "Remove").reports("Removed the design of");
    table.row_action(remove, |design, _, draft| {
        set_blob(design, &[], draft)?;
        design.set(draft, FAVOURITE, false)?;
        design.set(draft, ORDER, NO_INDEX)
    });
    game.section("autobuild", "Autobuild").table(table);
}

fn check_favourite(_: &Slot, design: &Slot, _: &mut Draft) -> Result<()> {
    if design.is_true(FAVOURITE) && has_too_many_favourites(&design.root) {
        bail!(
            InvalidValue,
            "the game keeps at most {MOST_FAVOURITES} favourites"
        );
    }
    Ok(())
}

fn part_table() -> TableOf<Slot, Part> {
    let mut table = TableOf::new("parts", "Parts", |design| Some(blueprint(design).parts));
    let named = |id: &str| Cell::fixed(id).named(facts::name_of(id));
    table.column(Column::text("item", "Part"), move |part| named(&part.id));
    let fused = Column::text("fused", "Fused with");
    table.column(fused, move |part| named(&part.fused));
    table
}

/// The design from above.
fn drawing(design: &Slot) -> Vec<Layer> {
    let Blueprint { parts, joints } = blueprint(design);
    let from_above = |part: &Part| [part.position[0], part.position[2]];
    let joint = |ends: &[usize; 2]| Feature {
        label: "Joint".into(),
        ..Feature::at(ends.map(|end| from_above(&parts[end])))
    };
    let part = |part: &Part| Feature {
        label: facts::name_of(&part.id),
        ..Feature::at([from_above(part)])
    };
    vec![
        Layer::new("Joints", joints.iter().map(joint)),
        Layer::new("Parts", parts.iter().map(part)).labelled(),
    ]
}

fn export(design: &Slot) -> Result<Download> {
    let mut file = blob(design);
    for (array, usual) in CAMERA {
        match design.at(array) {
            Some(vector) => file.extend(vector.bytes()?),
            None => file.extend(usual.map(f32::to_le_bytes).as_flattened()),
        }
    }
    let name = format!("autobuild-{}.cai", design.index + 1);
    Ok(Download::new(&name, file))
}

fn add(root: &Place, file: &str, draft: &mut Draft) -> Result<()> {
    let slots = Slot::all(root, DRAFTS).unwrap_or_default();
    let Some(free) = slots.iter().find(|slot| order(slot).is_none()) else {
        let count = slots.len();
        bail!(
            InvalidValue,
            "all {count} designs are in use; remove or replace one"
        );
    };
    let mut unused = 0.0;
    while slots.iter().any(|slot| order(slot) == Some(unused)) {
        unused += 1.0;
    }
    free.set(draft, ORDER, unused)?;
    free.set(draft, FAVOURITE, false)?;
    fill(free, file, draft)
}

fn set_blob(slot: &Slot, blob: &[u8], draft: &mut Draft) -> Result<()> {
    draft.set_bytes(&format!("/{BLOBS}/{}", slot.index), blob)
}

fn fill(slot: &Slot, file: &str, draft: &mut Draft) -> Result<()> {
    let file = from_base64(file)?;
    let size = file.len();
    if ![blueprint::BYTES, CAI_BYTES, LONG_CAI_BYTES].contains(&size) {
        bail!(
            InvalidValue,
            "a .cai file has {CAI_BYTES} bytes, and this one has {size}"
        );
    }
    let (blob, camera) = file.split_at(blueprint::BYTES);
    let parts = Blueprint::read(blob)?.parts.len();
    set_blob(slot, blob, draft)?;
    for (index, (array, mut vector)) in CAMERA.into_iter().enumerate() {
        if size == CAI_BYTES {
            vector = [0, 4, 8].map(|at| blueprint::float_at(camera, index * VECTOR_BYTES + at));
        }
        if !vector.iter().all(|number| number.is_finite()) {
            bail!(InvalidValue, "the camera of this .cai file is damaged");
        }
        slot.set(draft, array, Fields::vector(vector.map(f64::from)))?;
    }
    report!(draft, "Imported a design of {}", counted(parts, "part"));
    set_flag(draft, HAS_ANY, true)
}

pub fn check(root: &Place, findings: &mut Findings) {
    check_lengths(root, "Autobuild", DRAFTS, findings);
    let mut orders = Vec::new();
    for slot in Slot::all(root, DRAFTS).unwrap_or_default() {
        let Some(place) = slot.at(ORDER) else { break };
        let (rule, is_filled) = ("autobuild-slot", blob(&slot).len() == blueprint::BYTES);
        match order(&slot) {
            Some(_) if !is_filled => {
                let message = "Autobuild lists a design whose slot is empty.";
                findings.add_with_value(rule, &place, message, NO_INDEX);
            }
            Some(order) if orders.contains(&order) => {
                let message = "Two Autobuild designs have one place in the menu.";
                findings.add(rule, &place, message);
            }
            None if is_filled => {
                let message = "An Autobuild design has no place in the menu.";
                findings.add(rule, &place, message);
            }
            _ => {}
        }
        orders.extend(order(&slot));
    }
    if let Some(flag) = root.at(HAS_ANY)
        && !orders.is_empty()
        && !root.is_true(HAS_ANY)
    {
        let message = "There are Autobuild designs, but the save says that there are none.";
        findings.add_with_value("autobuild-flag", &flag, message, true);
    }
    if let Some(flag) = root.at(&format!("{DRAFTS}.{FAVOURITE}"))
        && has_too_many_favourites(root)
    {
        let message = format!("Autobuild has more than {MOST_FAVOURITES} favourites.");
        findings.add("autobuild-favourites", &flag, message);
    }
}
