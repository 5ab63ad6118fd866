//! The map of a prospect, in metres. That x runs right and y down, as on the game's own map, is a
//! guess.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Roster, land, moving, players};
use crate::{
    bytes::counted,
    game::{
        Feature, Layer,
        icarus::{
            actor::{self, Actor, Position},
            facts::item_name,
            items::{self, Contents, Holder, Slot},
            lists::whole,
            mounts,
        },
    },
    tree::Place,
};

const PEOPLE: &str = "People and animals";
const BASES: &str = "Bases";
const LAND: &str = "Land";
const ORES: &str = "Deep ore";

pub fn layers(root: &Place) -> Vec<Layer> {
    let actors = actor::all(root);
    let mut contents = Contents::new(root);
    let mut layers = people(root, &mut contents);
    layers.extend(placed(root, &actors, &mut contents));
    layers.extend(buildings(&actors));
    layers.extend(landmarks(root, &actors));
    layers.extend(ores(&actors));
    layers.retain(|layer| !layer.features.is_empty());
    layers
}

fn layer(group: &'static str, label: &str, features: Vec<Feature>) -> Layer {
    Layer {
        group: Some(group),
        ..Layer::new(label, features)
    }
}

fn hidden(layer: Layer) -> Layer {
    Layer {
        visible: false,
        ..layer
    }
}

/// A layer with a feature for each row of a table, in its order.
fn table_layer(group: &'static str, label: &str, table: &str, mut rows: Vec<Feature>) -> Layer {
    for (index, feature) in rows.iter_mut().enumerate() {
        feature.row = Some(format!("{table}/{index}"));
    }
    Layer {
        table: Some(table.into()),
        ..layer(group, label, rows)
    }
}

/// With no position it is not drawn.
fn point(label: String, place: &Place, position: Option<Position>) -> Feature {
    Feature {
        label,
        path: place.path(),
        points: position.map(Position::on_map).into_iter().collect(),
        ..Feature::default()
    }
}

fn marker(label: String, actor: &Actor) -> Feature {
    point(label, &actor.record, actor.position())
}

/// A search for an item's name or id finds whoever holds it.
fn holder_marker(holder: &Holder, contents: &mut Contents) -> Feature {
    let slots = contents.of(holder);
    let names: BTreeSet<_> = slots.iter().map(Slot::name).collect();
    let mut feature = marker(holder.name.clone(), &holder.actor);
    let ids = slots.iter().map(|slot| slot.item.clone());
    let keywords: BTreeSet<_> = ids.chain(names).collect();
    feature.keywords = Some(keywords.into_iter().collect());
    feature
}

fn people(root: &Place, contents: &mut Contents) -> Vec<Layer> {
    let mut bodies = Vec::new();
    for player in players::all(root) {
        let ending = if player.has_left {
            " (has left)"
        } else if player.is_dead() {
            " (dead)"
        } else {
            ""
        };
        let name = format!("{}{ending}", player.name);
        bodies.push(match player.state {
            Some(state) => holder_marker(&Holder::new(state, name), contents),
            None => Feature::default(),
        });
    }
    let mut graves = Vec::new();
    for grave in players::graves(root) {
        graves.push(holder_marker(&grave, contents));
    }
    let mut animals = Vec::new();
    for mount in mounts::all(root) {
        let mut feature = holder_marker(&Holder::new(mount.actor.clone(), mount.name()), contents);
        feature
            .keywords
            .get_or_insert_default()
            .push(mount.species_name());
        animals.push(feature);
    }
    let players = Layer {
        labelled: true,
        is_player: true,
        ..table_layer(PEOPLE, "Players", "@players", bodies)
    };
    vec![
        players,
        table_layer(PEOPLE, "Graves", "@graves", graves),
        table_layer(PEOPLE, "Mounts", "@mounts", animals),
    ]
}

fn placed(root: &Place, actors: &[Actor], contents: &mut Contents) -> Vec<Layer> {
    let roster = Roster::of(root);
    let mut storage = Vec::new();
    for holder in items::storage(root) {
        storage.push(holder_marker(&holder, contents));
    }
    let [mut dropships, mut beds, mut signs, mut drills] = [const { Vec::new() }; 4];
    for actor in actors {
        let item = || item_name(&actor.text("StaticItemDataRowName"));
        match actor.kind.as_str() {
            "Rocket" => dropships.push(marker(roster.dropship_name(actor), actor)),
            "Bed" if moving::is_bed(actor) => beds.push(marker(roster.bed_name(actor), actor)),
            "Drill" => drills.push(marker(item(), actor)),
            "Sign" => {
                let text = actor.text("SignTextRecord");
                signs.push(marker(if text.is_empty() { item() } else { text }, actor));
            }
            _ => {}
        }
    }
    vec![
        table_layer(BASES, "Storage", "@storage", storage),
        layer(BASES, "Dropships", dropships),
        hidden(layer(BASES, "Beds", beds)),
        hidden(layer(BASES, "Drills", drills)),
        hidden(layer(BASES, "Signs", signs)),
    ]
}

fn buildings(actors: &[Actor]) -> Vec<Layer> {
    let mut prebuilt = FxHashSet::default();
    for structure in actors
        .iter()
        .filter(|actor| actor.kind == "PrebuiltStructure")
    {
        let parts = structure.record.each("RelevantActorRecords");
        prebuilt.extend(parts.filter_map(|part| whole(&part, "RelevantActorIcarusUID")));
    }
    let [mut own, mut of_missions, mut pieces] = [const { Vec::new() }; 3];
    for grid in actors.iter().filter(|actor| actor.kind == "BuildingGrid") {
        let mut in_grid = Vec::new();
        for piece in grid.pieces() {
            let position = Position::at(&piece.place, "Transform/Translation");
            in_grid.push(point(item_name(&piece.kind), &piece.place, position));
        }
        let Some(first) = in_grid.first() else {
            continue;
        };
        let building = Feature {
            label: format!("Building of {}", counted(in_grid.len(), "piece")),
            path: grid.record.path(),
            ..first.clone()
        };
        if grid.id().is_some_and(|id| prebuilt.contains(&id)) {
            of_missions.push(building);
        } else {
            own.push(building);
        }
        pieces.append(&mut in_grid);
    }
    vec![
        layer(BASES, "Buildings", own),
        hidden(layer(BASES, "Mission buildings", of_missions)),
        hidden(layer(BASES, "Building pieces", pieces)),
    ]
}

fn landmarks(root: &Place, actors: &[Actor]) -> Vec<Layer> {
    let mut exotics = Vec::new();
    for deposit in land::exotics(root) {
        exotics.push(marker(land::resource_name(&deposit), &deposit));
    }
    let mut bosses = Vec::new();
    for boss in land::bosses(root) {
        bosses.push(Feature {
            done: Some(boss.is_killed()),
            ..point(boss.name.clone(), &boss.place, boss.position)
        });
    }
    let all = |kind: &str, label: &str| {
        let actors = actors.iter().filter(|actor| actor.kind == kind);
        actors.map(|actor| marker(label.into(), actor)).collect()
    };
    vec![
        table_layer(LAND, "Exotics", "@exotics", exotics),
        table_layer(LAND, "Bosses", "@bosses", bosses),
        layer(LAND, "Caves", all("CaveEntrance", "Cave")),
        hidden(layer(
            LAND,
            "Enzyme geysers",
            all("EnzymeGeyser", "Enzyme geyser"),
        )),
        hidden(layer(LAND, "Oil geysers", all("OilGeyser", "Oil geyser"))),
    ]
}

/// A layer for each ore, by name. All at once would bury everything else.
fn ores(actors: &[Actor]) -> Vec<Layer> {
    let mut by_ore: BTreeMap<String, Vec<Feature>> = BTreeMap::new();
    for deposit in actors {
        if !deposit.kind.starts_with("ResourceDeposit") || land::is_exotic(deposit) {
            continue;
        }
        let (ore, class) = (land::resource_name(deposit), deposit.class());
        let label = if class.contains("_Cave_") {
            format!("{ore} (in a cave)")
        } else if class.contains("High_Yeild") {
            format!("{ore} (high yield)")
        } else {
            ore.clone()
        };
        by_ore.entry(ore).or_default().push(marker(label, deposit));
    }
    let ore_layer = |(ore, deposits): (String, _)| hidden(layer(ORES, &ore, deposits));
    by_ore.into_iter().map(ore_layer).collect()
}
