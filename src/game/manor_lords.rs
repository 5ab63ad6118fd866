//! Manor Lords. No real save was available, so nothing here depends on a field's presence, place or case.

use super::{
    Cell, Column, Description, Feature, Game, GameInfo, Layer, Location, Partner, Raster, Sources,
    Summary, TableOf, class_name, date_of_ticks, member_name,
};
use crate::{
    bytes::Result,
    tree::{Draft, Place},
};

const GOODS: &str = include_str!("data/manor-lords-goods.txt");
const BUILDINGS: &str = include_str!("data/manor-lords-buildings.txt");
const SIZE: &str = "UncompressedSize";

pub const GAME: Game = Game {
    info: GameInfo {
        id: "manor-lords",
        title: "Manor Lords",
        locations: &[Location {
            platform: "Steam, GOG, Epic",
            path: r"%LOCALAPPDATA%\ManorLords\Saved\SaveGames",
        }],
        cloud: "Quit the game and turn off cloud saves for it while you swap files, or the old save may come back.",
        evidence: "No real Manor Lords save was available. Support rests on the game's class definitions and on synthetic saves, and nothing was loaded in the game.",
        samples: &[
            "manor-lords/saveGame_0.sav",
            "manor-lords/saveGame_0_descr.sav",
        ],
    },
    recognises: |root| is_world(root) || is_descriptor(root),
    describe,
    summary: |root| Summary {
        title: root.text("saveName"),
        date: date_of_ticks(root.at("date")),
        is_caption: is_descriptor(root),
        ..Summary::default()
    },
    partner: Some(Partner {
        title: "descriptor",
        why: "This world needs its descriptor, the _descr.sav file beside it. The game reads the world's unpacked size from there, so after an edit that changes the size (a longer name, an added value) the world will not load with the old descriptor.",
        is_needed: is_world,
        file_name: |name| {
            format!(
                "{}_descr.sav",
                name.rsplit_once('.').map_or(name, |(stem, _)| stem)
            )
        },
        recognises: is_descriptor,
        payload_bytes: |root| root.number(SIZE).map(|size| size as usize),
        update: |root, size, draft| Cell::int(root, SIZE).set(draft, &(size as f64).into()),
        follow_name: follow_slot,
    }),
    ..Game::BLANK
};

/// The game goes by the descriptor's slot, not by the files' names. A name that is no slot is a
/// copy that will be renamed back, so it leaves the slot alone.
fn follow_slot(descriptor: &Place, file_name: &str, draft: &mut Draft) -> Result<()> {
    let slot = file_name.rsplit_once('.').unwrap_or((file_name, "")).0;
    let name = slot.to_ascii_lowercase();
    let is_numbered = name
        .strip_prefix("savegame_")
        .is_some_and(|number| number.parse::<u16>().is_ok());
    if !is_numbered && name != "autosave" && name != "quicksave" {
        return Ok(());
    }
    Cell::property(descriptor, "saveSlot", "StrProperty").set(draft, &slot.into())
}

fn is_world(root: &Place) -> bool {
    class_name(root).eq_ignore_ascii_case("MLSaveGame")
}

fn is_descriptor(root: &Place) -> bool {
    class_name(root).eq_ignore_ascii_case("MLSaveGameDescr")
}

fn is_player(lord: &Place) -> bool {
    !lord.is_true("isAI") && !lord.is_true("isBandit")
}

/// The name of an id, from lines of `id Name`.
fn name_in(table: &str, id: Option<f64>) -> String {
    let id = (id.unwrap_or(0.0) as i64).to_string();
    let name = table
        .lines()
        .find_map(|line| line.strip_prefix(&id)?.strip_prefix(' '));
    name.map_or_else(|| format!("Unknown ({id})"), |name| name.replace('_', " "))
}

fn building_name(building: &Place) -> String {
    name_in(BUILDINGS, building.number("bType"))
}

/// An enum's member. The engine leaves out the first one.
fn kind(parent: &Place, name: &str, first: &str) -> String {
    parent
        .text(name)
        .map_or(first.into(), |text| member_name(&text).into())
}

fn position(vector: Option<Place>) -> Option<[f64; 2]> {
    let vector = vector?;
    Some([vector.number("x")?, vector.number("y")?])
}

fn describe(sources: &Sources, game: &mut Description) {
    let mut status = game.section("status", "Status");
    if is_descriptor(&sources.root) {
        status.note(
            "This is a descriptor. The world itself is the file of the same name without _descr.",
        );
        status.group("Load menu");
        status.field(Column::text("name", "Title"), |root| {
            Cell::at(root, "saveName")
        });
        status.field(
            Column::text("slot", "Slot").note("The game goes by this, not by the file's name."),
            |root| Cell::at(root, "saveSlot"),
        );
        return;
    }
    status.group("Your lord");
    for (id, label) in [
        ("treasury", "Treasury"),
        ("influence", "Influence"),
        ("favour", "King's favour"),
    ] {
        status.field(
            Column::number(id, label).usual(0.0, 1e6),
            move |root| match root.each("savedLords").find(is_player) {
                Some(player) => Cell::int(&player, id),
                None => Cell::default(),
            },
        );
    }
    status.group("Time");
    status.field(
        Column::number("day", "Day of the year").usual(0.0, 365.0),
        |root| Cell::int(root, "day"),
    );
    status.field(Column::number("year", "Year"), |root| {
        Cell::int(root, "Year")
    });
    status.field(
        Column::number("days-to-raid", "Next raid in").unit("days"),
        |root| Cell::int(root, "daysUntilNextRaid"),
    );
    regions(game);
    resources(game);
    buildings(game);
    units(game);
    game.map(layers);
}

fn list(id: &str, label: &str, name: &'static str) -> TableOf<Place, Place> {
    TableOf::of_places(id, label, move |root: &Place| {
        Some(root.each(name).collect())
    })
}

/// A lord refers to a region by the position of its centre.
fn owner(region: &Place) -> Option<Cell> {
    let [x, y] = position(region.at("Center"))?;
    let is_here = |[held_x, held_y]: [f64; 2]| (held_x - x).hypot(held_y - y) < 100.0;
    let lord = region.owner()?.each("savedLords").find(|lord| {
        line(lord, "commandedRegionLocations")
            .into_iter()
            .any(is_here)
    })?;
    let name = lord
        .text("CustomName")
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| format!("Lord {}", lord.step()));
    Some(
        Cell::fixed(if is_player(&lord) {
            format!("{name} (you)")
        } else {
            name
        })
        .shown_at(&lord),
    )
}

fn custom_name(place: &Place) -> Cell {
    Cell::property(place, "CustomName", "StrProperty")
}

fn regions(game: &mut Description) {
    let mut table = list("regions", "Regions", "savedRegions");
    table.column(Column::text("name", "Name"), custom_name);
    table.column(Column::text("owner", "Owner"), |region| {
        owner(region).unwrap_or_default()
    });
    table.column(
        Column::number("wealth", "Wealth").usual(0.0, 1e6),
        |region| Cell::int(region, "regionalWealth"),
    );
    table.column(
        Column::number("approval", "Approval")
            .usual(0.0, 100.0)
            .unit("%"),
        |region| Cell::int(region, "Approval"),
    );
    table.column(
        Column::number("development-points", "Development points").usual(0.0, 100.0),
        |region| Cell::int(region, "devPoints"),
    );
    game.section("regions", "Regions").table(table);
}

fn resources(game: &mut Description) {
    let amount = Column::number("amount", "Amount").usual(0.0, 1e5);
    let is_rich = |parent: &Place, name| Cell::property(parent, name, "BoolProperty");
    let mut nodes = list("nodes", "Resource nodes", "savedResourceNodes");
    nodes.column(Column::text("kind", "Kind"), |node| {
        Cell::fixed(kind(node, "nodeType", "None"))
    });
    nodes.column(amount.clone(), |node| Cell::int(node, "resourceCount"));
    nodes.column(Column::toggle("rich", "Rich"), move |node| {
        node.each("savedResources")
            .fold(is_rich(node, "bRichNode"), |rich, part| {
                rich.mirrored(is_rich(&part, "bRichDeposit"))
            })
    });
    let mut deposits = list("deposits", "Deposits", "savedDeposits");
    deposits.column(Column::text("kind", "Kind"), |deposit| {
        Cell::fixed(kind(deposit, "depositType", "None"))
    });
    deposits.column(amount, |deposit| {
        deposit
            .at("Inventory")
            .map(|good| Cell::int(&good, "amt"))
            .unwrap_or_default()
    });
    deposits.column(Column::toggle("rich", "Rich"), move |deposit| {
        is_rich(deposit, "bRichDeposit")
    });
    let mut section = game.section("resources", "Resources");
    section.table(nodes);
    section.table(deposits);
}

fn buildings(game: &mut Description) {
    let good_name = |good: &Place| name_in(GOODS, good.number("Type"));
    let mut buildings = list("buildings", "Buildings", "savedBuildings");
    buildings.column(Column::text("kind", "Kind"), |building| {
        Cell::fixed(building_name(building))
    });
    buildings.column(Column::text("name", "Name"), custom_name);
    buildings.column(Column::text("goods", "Goods"), move |building| {
        let goods: Vec<_> = building
            .each("Inventory")
            .map(|good| {
                format!(
                    "{} {}",
                    good.number("amt").unwrap_or(0.0) as i64,
                    good_name(&good)
                )
            })
            .collect();
        Cell::fixed(goods.join(", "))
    });
    let mut goods = TableOf::of_places("goods", "Goods", |root: &Place| {
        Some(
            root.each("savedBuildings")
                .flat_map(|building| building.each("Inventory"))
                .collect(),
        )
    });
    goods.column(Column::text("building", "Building"), |good| {
        let building = good
            .owner()
            .map(|building| format!("{} #{}", building_name(building), building.step()));
        Cell::fixed(building.unwrap_or_default())
    });
    goods.column(Column::text("good", "Good"), move |good| {
        Cell::fixed(good_name(good))
    });
    goods.column(Column::number("amount", "Amount").usual(0.0, 1e4), |good| {
        Cell::int(good, "amt")
    });
    let mut section = game.section("buildings", "Buildings");
    section.table(buildings);
    section.table(goods);
}

fn units(game: &mut Description) {
    let mut table = list("units", "Units", "savedUnits");
    table.column(Column::text("name", "Name"), custom_name);
    table.column(Column::text("role", "Role"), |unit| {
        Cell::fixed(kind(unit, "currentUnitRole", "Husband"))
    });
    table.column(
        Column::number("health", "Health").usual(0.0, 100.0),
        |unit| Cell::float(unit, "hp"),
    );
    table.column(Column::number("melee", "Melee training"), |unit| {
        Cell::float(unit, "meleeTraining")
    });
    table.column(Column::number("archery", "Archery training"), |unit| {
        Cell::float(unit, "archeryTraining")
    });
    game.section("units", "People").table(table);
}

fn feature(place: &Place, label: String, points: impl IntoIterator<Item = [f64; 2]>) -> Feature {
    Feature {
        label,
        path: place.path(),
        points: points
            .into_iter()
            .map(|point| point.map(|axis| axis as f32))
            .collect(),
        ..Feature::default()
    }
}

fn line(place: &Place, path: &str) -> Vec<[f64; 2]> {
    place
        .each(path)
        .filter_map(|point| position(Some(point)))
        .collect()
}

/// A road's own points, or else those of its curve, which are relative to its transform.
fn road_points(road: &Place) -> Vec<[f64; 2]> {
    let points = line(road, "roadPoints");
    if points.len() > 1 {
        return points;
    }
    let [x, y] = position(road.at("transf/Translation")).unwrap_or_default();
    let (z, w) = (
        road.number("transf/Rotation/z").unwrap_or(0.0),
        road.number("transf/Rotation/w").unwrap_or(1.0),
    );
    let (sin, cos) = (2.0 * z * w, w * w - z * z);
    let local = road
        .each("Curves/position/Points")
        .filter_map(|point| position(point.at("OutVal")));
    local
        .map(|[along, across]| {
            [
                x + along * cos - across * sin,
                y + along * sin + across * cos,
            ]
        })
        .collect()
}

fn layers(root: &Place) -> Vec<Layer> {
    let points = |list: &str, at: &str, label: &dyn Fn(&Place) -> String| {
        root.each(list)
            .map(|place| feature(&place, label(&place), position(place.at(at))))
            .collect::<Vec<_>>()
    };
    let name = |place: &Place| place.text("CustomName").unwrap_or_default();
    let roads = root.each("savedRoads").map(|road| {
        feature(
            &road,
            kind(&road, "roadType", "Regular"),
            road_points(&road),
        )
    });
    let (borders, roads): (Vec<_>, Vec<_>) =
        roads.partition(|road| road.label.eq_ignore_ascii_case("Border"));
    let veins = root
        .each("waterVeins")
        .map(|vein| feature(&vein, "Water vein".into(), line(&vein, "Path")));
    let nodes = points("savedResourceNodes", "Location", &|node| {
        kind(node, "nodeType", "Resource")
    });
    let deposits = points("savedDeposits", "Transform/Translation", &|deposit| {
        kind(deposit, "depositType", "Deposit")
    });
    let drawn = [
        Layer {
            visible: false,
            ..Layer::new("Water veins", veins)
        },
        Layer::new("Region borders", borders),
        Layer::new("Roads", roads),
        Layer::new(
            "Buildings",
            points("savedBuildings", "transf/Translation", &building_name),
        ),
        Layer::new("Units", points("savedUnits", "transf/Translation", &name)),
        Layer::new("Resources", nodes.into_iter().chain(deposits)),
        Layer {
            labelled: true,
            ..Layer::new("Regions", points("savedRegions", "Center", &name))
        },
    ];
    let grids = [
        ("fertilityGridQuantized", "Fertility"),
        ("fertilityGridLimitsQuantized", "Fertility limit"),
    ];
    let pictures = grids
        .into_iter()
        .flat_map(|(name, label)| fertility(root.at(name), label));
    drawn
        .into_iter()
        .filter(|layer| !layer.features.is_empty())
        .chain(pictures)
        .collect()
}

/// A picture for each channel. Which crop a channel is, and what ground the grid covers, is not known.
fn fertility(grid: Option<Place>, label: &str) -> Vec<Layer> {
    let Some(grid) =
        grid.filter(|grid| grid.children().and_then(|cells| cells.plain_width()) == Some(4))
    else {
        return Vec::new();
    };
    let picture = |(channel, colour)| {
        let raster = Raster {
            path: grid.path(),
            side: grid.len().isqrt(),
            stride: 4,
            channel,
        };
        Layer {
            label: format!("{label}, {colour} channel"),
            raster: Some(raster),
            ..Layer::default()
        }
    };
    [(2, "red"), (1, "green"), (0, "blue"), (3, "alpha")]
        .map(picture)
        .into()
}
