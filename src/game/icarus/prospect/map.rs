//! The map of a prospect, in metres. That x runs right and y down, as on the game's own map, is a
//! guess.

use std::collections::{BTreeMap, BTreeSet};

use super::{base::GRID, moving, players, world};
use crate::game::icarus::{items::Containers, prelude::*};

const PEOPLE: &str = "People and animals";
const BASES: &str = "Bases";
const LAND: &str = "Land";

pub fn layers(root: &Place) -> Vec<Layer> {
    let actors = actor::in_world(root);
    let mut lister = SlotLister::new(Containers::among(&actors));
    let mut layers = people(root, &mut lister);
    layers.extend(placed(root, &actors, &mut lister));
    layers.extend(buildings(&actors));
    layers.extend(landmarks(root, &actors));
    layers.extend(ores(&actors));
    layers
}

/// A layer with a feature for each row of a table, in its order. `TableOf::on_map` would list it
/// last, after all the ores.
fn table_layer(label: &str, table: &str, rows: impl Iterator<Item = Feature>) -> Layer {
    let features = rows.enumerate().map(|(index, mut feature)| {
        feature.row = Some(format!("{table}/{index}"));
        feature
    });
    let mut layer = Layer::new(label, features);
    layer.table = Some(table.into());
    layer
}

fn marker(label: impl Into<String>, actor: &Actor) -> Feature {
    Feature::new(label, &actor.record, actor.position().map(Position::on_map))
}

/// A layer of the actors of one kind that `name` has a name for.
fn kind_layer(
    label: &str,
    actors: &[Actor],
    kind: &str,
    name: impl Fn(&Actor) -> Option<String>,
) -> Layer {
    let actors = actors.iter().filter(|actor| actor.kind == kind);
    let features = actors.filter_map(|actor| Some(marker(name(actor)?, actor)));
    Layer::new(label, features)
}

/// A search for an item's name or id finds whoever holds it.
fn holder_marker(holder: &Holder, lister: &mut SlotLister) -> Feature {
    let slots = lister.of(holder).into_iter();
    let keywords: BTreeSet<_> = slots.flat_map(|slot| [slot.name(), slot.id]).collect();
    marker(&holder.name, &holder.actor).keywords(keywords)
}

fn people(root: &Place, lister: &mut SlotLister) -> Vec<Layer> {
    let bodies = players::all(root).into_iter().map(|player| {
        let body = player.holder().map(|body| holder_marker(&body, lister));
        let mut feature = body.unwrap_or_default();
        if player.has_left {
            feature.label += " (has left)";
        } else if player.is_dead() {
            feature.label += " (dead)";
        }
        feature
    });
    let players = table_layer("Players", "@players", bodies)
        .labelled()
        .of_player();
    let graves = players::graves(root).into_iter();
    let graves = graves.map(|grave| holder_marker(&grave, lister));
    let graves = table_layer("Graves", "@graves", graves);
    let animals = mounts::all(root).into_iter();
    let animals =
        animals.map(|one| holder_marker(&one.holder(), lister).keywords([one.species_name()]));
    let layers = [players, graves, table_layer("Mounts", "@mounts", animals)];
    layers.map(|layer| layer.group(PEOPLE)).into()
}

fn placed(root: &Place, actors: &[Actor], lister: &mut SlotLister) -> [Layer; 5] {
    let (roster, storage) = (Roster::of(root), items::storage(root, actors));
    let storage = storage.iter().map(|holder| holder_marker(holder, lister));
    let dropship = |rocket: &Actor| Some(roster.dropship_name(rocket));
    let bed = |bed: &Actor| moving::is_bed(bed).then(|| roster.bed_name(bed));
    let item = |actor: &Actor| Some(item_name(&actor.item()));
    let sign = |sign: &Actor| {
        let text = sign.record.text("SignTextRecord");
        text.filter(|text| !text.is_empty()).or_else(|| item(sign))
    };
    let layers = [
        table_layer("Storage", "@storage", storage),
        kind_layer("Dropships", actors, "Rocket", dropship),
        kind_layer("Beds", actors, "Bed", bed).hidden(),
        kind_layer("Drills", actors, "Drill", item).hidden(),
        kind_layer("Signs", actors, "Sign", sign).hidden(),
    ];
    layers.map(|layer| layer.group(BASES))
}

fn piece_marker(piece: &Place) -> Feature {
    let kind = kit::text(piece.owner().unwrap_or(piece), "BuildableRowName");
    let position = Position::at(piece, "Transform/Translation");
    Feature::new(item_name(&kind), piece, position.map(Position::on_map))
}

fn buildings(actors: &[Actor]) -> [Layer; 3] {
    let structures = actors.iter().filter(|one| one.kind == "PrebuiltStructure");
    let parts = structures.flat_map(|one| one.record.each("RelevantActorRecords"));
    let prebuilt: Vec<_> = parts
        .filter_map(|part| kit::whole(&part, "RelevantActorIcarusUID"))
        .collect();
    let [mut own, mut of_missions, mut pieces] = [const { Vec::new() }; 3];
    for grid in actors.iter().filter(|actor| actor.kind == GRID) {
        let in_grid: Vec<_> = grid.pieces().iter().map(piece_marker).collect();
        let label = format!("Building of {}", counted(in_grid.len(), "piece"));
        let first_point = in_grid.iter().take(1).flat_map(|one| one.points.clone());
        let building = Feature::new(label, &grid.record, first_point);
        if grid.id().is_some_and(|id| prebuilt.contains(&id)) {
            of_missions.push(building);
        } else {
            own.push(building);
        }
        pieces.extend(in_grid);
    }
    let layers = [
        Layer::new("Buildings", own),
        Layer::new("Mission buildings", of_missions).hidden(),
        Layer::new("Building pieces", pieces).hidden(),
    ];
    layers.map(|layer| layer.group(BASES))
}

fn landmarks(root: &Place, actors: &[Actor]) -> [Layer; 5] {
    let exotic = |deposit: Actor| marker(world::resource_name(&deposit), &deposit);
    let boss = |boss: Place| {
        let point = world::boss_position(&boss).map(Position::on_map);
        Feature::new(world::boss_name(&boss), &boss, point).done(boss.is_true(world::KILLED))
    };
    let exotics = world::exotics(root).into_iter().map(exotic);
    let all = |label, kind, name: &str| kind_layer(label, actors, kind, |_| Some(name.into()));
    let layers = [
        table_layer("Exotics", "@exotics", exotics),
        table_layer(
            "Bosses",
            "@bosses",
            world::bosses(root).into_iter().map(boss),
        ),
        all("Caves", "CaveEntrance", "Cave"),
        all("Enzyme geysers", "EnzymeGeyser", "Enzyme geyser").hidden(),
        all("Oil geysers", "OilGeyser", "Oil geyser").hidden(),
    ];
    layers.map(|layer| layer.group(LAND))
}

/// A layer for each ore, by name. All at once would bury everything else.
fn ores(actors: &[Actor]) -> impl Iterator<Item = Layer> {
    let mut by_ore: BTreeMap<String, Vec<Feature>> = BTreeMap::new();
    let is_ore = |one: &&Actor| one.kind.starts_with("ResourceDeposit") && !world::is_exotic(one);
    for deposit in actors.iter().filter(is_ore) {
        let ore = world::resource_name(deposit);
        let label = match deposit.class() {
            class if class.contains("_Cave_") => format!("{ore} (in a cave)"),
            class if class.contains("High_Yeild") => format!("{ore} (high yield)"),
            _ => ore.clone(),
        };
        by_ore.entry(ore).or_default().push(marker(label, deposit));
    }
    let layer = |(ore, deposits): (String, _)| Layer::new(&ore, deposits).group("Deep ore");
    by_ore.into_iter().map(layer).map(Layer::hidden)
}
