//! Autobuild's history and favourites, and the `.cai` files in which players share designs.

use super::{
    blueprint::{self, Blueprint, Part},
    facts,
    flags::{self, NO_INDEX},
    rules::check_family,
};
use crate::{
    bytes::{Order, Result, bail, counted},
    codec::from_base64,
    game::{Action, Cell, Column, Description, Download, Feature, Findings, Layer, TableOf},
    tree::{Draft, Edit, Place},
};

const DRAFTS: &str = "AutoBuilder.Draft.Content";
pub const BLOBS: &str = "AutoBuilder.Draft.Content.CombinedActorInfo";
/// A design's place in the menu, with 0 the newest.
const ORDER: &str = "Index";
const FAVOURITE: &str = "IsFavorite";
const HAS_ANY: &str = "PlayerStatus.HasAnyBluePrint";
const MOST_FAVOURITES: usize = 8;
/// The menu's view of a design, which a `.cai` file has after the blob.
const CAMERA: [&str; 6] = [
    "CameraPos/x",
    "CameraPos/y",
    "CameraPos/z",
    "CameraAt/x",
    "CameraAt/y",
    "CameraAt/z",
];
const FLOAT_BYTES: usize = 4;
const CAI_BYTES: usize = blueprint::BYTES + CAMERA.len() * FLOAT_BYTES;
/// An older kind of file, which starts with the blob.
const LONG_CAI_BYTES: usize = 7840;
/// A view like those of real saves, for a file that has none.
const USUAL_CAMERA: [f32; 6] = [0.0, 26.0, 48.0, 0.0, 23.0, 42.0];
const IMPORT_GUESS: &str = "The menu's picture of a design is kept outside this file, and will \
                            probably be an old one or none.";

#[derive(Clone)]
struct Slot {
    root: Place,
    blob: Place,
    index: usize,
}

impl Slot {
    /// `part` is an array, perhaps with a step below its element.
    fn path(&self, part: &str) -> String {
        match part.split_once('/') {
            Some((array, below)) => format!("{DRAFTS}.{array}/{}/{below}", self.index),
            None => format!("{DRAFTS}.{part}/{}", self.index),
        }
    }

    fn order(&self) -> f64 {
        self.root.number(&self.path(ORDER)).unwrap_or(NO_INDEX)
    }

    fn is_used(&self) -> bool {
        self.order() != NO_INDEX
    }

    fn is_favourite(&self) -> bool {
        self.root.is_true(&self.path(FAVOURITE))
    }

    fn blueprint(&self) -> Result<Blueprint> {
        Blueprint::read(&self.blob.bytes()?)
    }

    fn parts(&self) -> Vec<Part> {
        self.blueprint().unwrap_or_default().parts
    }

    /// `2 × Fan, Steering Stick`.
    fn summary(&self) -> String {
        let mut names: Vec<String> = self
            .parts()
            .iter()
            .map(|part| facts::name_of(&part.id))
            .collect();
        names.order();
        let mut alike: Vec<&[String]> = names.chunk_by(|a, b| a == b).collect();
        alike.order_by_key(|same| std::cmp::Reverse(same.len()));
        let with_count = |same: &&[String]| match same.len() {
            1 => same[0].clone(),
            count => format!("{count} × {}", same[0]),
        };
        alike.iter().map(with_count).collect::<Vec<_>>().join(", ")
    }
}

fn slots(root: &Place) -> Vec<Slot> {
    let slot = |(index, blob)| Slot {
        root: root.clone(),
        blob,
        index,
    };
    root.each(BLOBS).enumerate().map(slot).collect()
}

/// In the order of the game's menu.
fn designs(root: &Place) -> Vec<Slot> {
    let mut designs = slots(root);
    designs.retain(Slot::is_used);
    designs.order_by_key(|design| design.order() as i64);
    designs
}

fn favourites(root: &Place) -> usize {
    designs(root)
        .iter()
        .filter(|design| design.is_favourite())
        .count()
}

pub fn describe(root: &Place, game: &mut Description) {
    if root.at(&format!("{DRAFTS}.{ORDER}")).is_none() {
        return;
    }
    let mut table = TableOf::new("autobuilds", "Autobuild designs", |root| {
        Some(designs(root))
    });
    table.path(|design: &Slot| design.blob.path());
    table.column(Column::text("design", "Design"), |design| {
        Cell::fixed(design.summary())
    });
    table.column(Column::number("size", "Parts"), |design| {
        Cell::fixed(design.parts().len() as f64)
    });
    table.column(Column::toggle("favourite", "Favourite"), |design| {
        Cell::at(&design.root, &design.path(FAVOURITE)).also(|draft, value| {
            if flags::is_true(value) && favourites(draft.tree.root()) > MOST_FAVOURITES {
                bail!(
                    InvalidValue,
                    "the game keeps at most {MOST_FAVOURITES} favourites"
                );
            }
            Ok(())
        })
    });
    table.table(part_table());
    table.drawing(drawing);
    let import = |id, label| Action::new(id, label).takes_file("cai").guess(IMPORT_GUESS);
    table.action(import("import", "Import"), |root, file, draft| {
        add(root, file, draft)
    });
    table.row_download(Action::new("export", "Export"), export);
    table.row_action(import("replace", "Replace by a file"), fill);
    table.row_action(Action::new("remove", "Remove"), |design, _, draft| {
        draft
            .reports
            .push(format!("Removed the design of {}", design.summary()));
        draft.set_bytes(&design.blob.path(), &[])?;
        flags::set(draft, &design.path(FAVOURITE), false)?;
        flags::set(draft, &design.path(ORDER), NO_INDEX)
    });
    game.section("autobuild", "Autobuild").table(table);
}

fn part_table() -> TableOf<Slot, Part> {
    let mut table = TableOf::new("parts", "Parts", |design: &Slot| Some(design.parts()));
    let named = |id: &str| Cell::fixed(id).named(facts::name_of(id));
    table.column(Column::text("item", "Part"), move |part| named(&part.id));
    table.column(Column::text("fused", "Fused with"), move |part| {
        named(&part.fused)
    });
    table
}

/// The design from above.
fn drawing(design: &Slot) -> Vec<Layer> {
    let Blueprint { parts, joints } = design.blueprint().unwrap_or_default();
    let from_above = |part: &Part| [part.position[0], part.position[2]];
    let joint = |ends: &[usize; 2]| Feature {
        label: "Joint".into(),
        points: ends.map(|end| from_above(&parts[end])).into(),
        ..Feature::default()
    };
    let part = |part: &Part| Feature {
        label: facts::name_of(&part.id),
        points: vec![from_above(part)],
        ..Feature::default()
    };
    vec![
        Layer::new("Joints", joints.iter().map(joint)),
        Layer {
            labelled: true,
            ..Layer::new("Parts", parts.iter().map(part))
        },
    ]
}

fn export(design: &Slot) -> Result<Download> {
    let mut file = design.blob.bytes()?;
    for (part, usual) in CAMERA.into_iter().zip(USUAL_CAMERA) {
        match design.root.at(&design.path(part)) {
            Some(number) => file.extend(number.bytes()?),
            None => file.extend(usual.to_le_bytes()),
        }
    }
    Ok(Download::new(
        &format!("autobuild-{}.cai", design.index + 1),
        file,
    ))
}

fn add(root: &Place, file: &str, draft: &mut Draft) -> Result<()> {
    let slots = slots(root);
    let Some(free) = slots.iter().find(|slot| !slot.is_used()) else {
        bail!(
            InvalidValue,
            "all {} designs are in use; remove or replace one",
            slots.len()
        );
    };
    let mut order = 0.0;
    while slots.iter().any(|slot| slot.order() == order) {
        order += 1.0;
    }
    flags::set(draft, &free.path(ORDER), order)?;
    flags::set(draft, &free.path(FAVOURITE), false)?;
    fill(free, file, draft)
}

fn fill(slot: &Slot, file: &str, draft: &mut Draft) -> Result<()> {
    let file = from_base64(file)?;
    if ![blueprint::BYTES, CAI_BYTES, LONG_CAI_BYTES].contains(&file.len()) {
        bail!(
            InvalidValue,
            "a .cai file has {CAI_BYTES} bytes, and this one has {}",
            file.len()
        );
    }
    let (blob, rest) = file.split_at(blueprint::BYTES);
    let parts = Blueprint::read(blob)?.parts.len();
    let mut camera = USUAL_CAMERA;
    if file.len() == CAI_BYTES {
        camera = std::array::from_fn(|index| blueprint::float_at(rest, index * FLOAT_BYTES));
    }
    if !camera.iter().all(|number| number.is_finite()) {
        bail!(InvalidValue, "the camera of this .cai file is damaged");
    }
    draft.set_bytes(&slot.blob.path(), blob)?;
    for (part, number) in CAMERA.into_iter().zip(camera) {
        flags::set(draft, &slot.path(part), f64::from(number))?;
    }
    draft
        .reports
        .push(format!("Imported a design of {}", counted(parts, "part")));
    flags::set(draft, HAS_ANY, true)
}

pub fn check(root: &Place, findings: &mut Findings) {
    let arrays = [
        "CombinedActorInfo",
        ORDER,
        FAVOURITE,
        "CameraPos",
        "CameraAt",
    ];
    check_family(root, "Autobuild", DRAFTS, &arrays, findings);
    let mut orders = Vec::new();
    for slot in slots(root) {
        let Some(order) = root.at(&slot.path(ORDER)) else {
            continue;
        };
        let is_filled = slot
            .blob
            .bytes()
            .is_ok_and(|blob| blob.len() == blueprint::BYTES);
        if slot.is_used() && !is_filled {
            let message = "Autobuild lists a design whose slot is empty.";
            findings.add_with_fix(
                "autobuild-slot",
                &order,
                message,
                vec![Edit::replace(order.path(), NO_INDEX)],
            );
        } else if is_filled && !slot.is_used() {
            findings.add(
                "autobuild-slot",
                &order,
                "An Autobuild design has no place in the menu.",
            );
        } else if slot.is_used() && orders.contains(&slot.order()) {
            findings.add(
                "autobuild-slot",
                &order,
                "Two Autobuild designs have one place in the menu.",
            );
        }
        if slot.is_used() {
            orders.push(slot.order());
        }
    }
    if let Some(flag) = root.at(HAS_ANY)
        && !orders.is_empty()
        && !root.is_true(HAS_ANY)
    {
        let message = "There are Autobuild designs, but the save says that there are none.";
        findings.add_with_fix(
            "autobuild-flag",
            &flag,
            message,
            vec![Edit::replace(flag.path(), true)],
        );
    }
    if let Some(flag) = root.at(&format!("{DRAFTS}.{FAVOURITE}"))
        && favourites(root) > MOST_FAVOURITES
    {
        let message = format!("Autobuild has more than {MOST_FAVOURITES} favourites.");
        findings.add("autobuild-favourites", &flag, message);
    }
}
