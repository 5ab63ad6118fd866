//! Manor Lords. No real save was available, so nothing here depends on a field's presence, place or case.

use super::{
    Cell, Column, Feature, Game, GameInfo, Layer, Location, Partner, Raster, Sheet, Summary,
    class_name, date_of_ticks, member_name,
};
use crate::tree::Place;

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
    has_map: is_world,
    layers,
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
    }),
    ..Game::BLANK
};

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

fn describe(root: &Place, sheet: &mut Sheet) {
    if is_descriptor(root) {
        sheet.note(
            "This is a descriptor. The world itself is the file of the same name without _descr.",
        );
        sheet.group("Load menu");
        sheet.field(Column::text("name", "Title"), Cell::at(root, "saveName"));
        return sheet.field(
            Column::text("slot", "Slot").note("The game goes by this, not by the file's name."),
            Cell::at(root, "saveSlot"),
        );
    }
    if let Some(player) = root.each("savedLords").find(is_player) {
        sheet.group("Your lord");
        for (id, label) in [
            ("treasury", "Treasury"),
            ("influence", "Influence"),
            ("favour", "King's favour"),
        ] {
            sheet.field(
                Column::number(id, label).usual(0.0, 1e6),
                Cell::int(&player, id),
            );
        }
    }
    sheet.group("Time");
    sheet.field(
        Column::number("day", "Day of the year").usual(0.0, 365.0),
        Cell::int(root, "day"),
    );
    sheet.field(Column::number("year", "Year"), Cell::int(root, "Year"));
    sheet.field(
        Column::number("days-to-raid", "Next raid in").unit("days"),
        Cell::int(root, "daysUntilNextRaid"),
    );
    regions(root, sheet);
    resources(root, sheet);
    buildings(root, sheet);
    units(root, sheet);
}

fn regions(root: &Place, sheet: &mut Sheet) {
    // A lord refers to a region by the position of its centre.
    let holdings = |lord: Place| {
        lord.each("commandedRegionLocations")
            .filter_map(move |at| Some((position(Some(at))?, lord.clone())))
    };
    let holdings: Vec<_> = root.each("savedLords").flat_map(holdings).collect();
    let owner = move |region: &Place| {
        let [x, y] = position(region.at("Center"))?;
        let (_, lord) = holdings
            .iter()
            .find(|([held_x, held_y], _)| (held_x - x).hypot(held_y - y) < 100.0)?;
        let name = lord
            .text("CustomName")
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("Lord {}", lord.step()));
        Some(Cell {
            path: Some(lord.path()),
            ..Cell::fixed(if is_player(lord) {
                format!("{name} (you)")
            } else {
                name
            })
        })
    };
    let columns = vec![
        Column::text("name", "Name"),
        Column::text("owner", "Owner"),
        Column::number("wealth", "Wealth").usual(0.0, 1e6),
        Column::number("approval", "Approval")
            .usual(0.0, 100.0)
            .unit("%"),
        Column::number("development-points", "Development points").usual(0.0, 100.0),
    ];
    sheet.table(
        "regions",
        "Regions",
        columns,
        root.each("savedRegions"),
        move |region| {
            let name = Cell::property(region, "CustomName", "StrProperty");
            let numbers =
                ["regionalWealth", "Approval", "devPoints"].map(|name| Cell::int(region, name));
            [name, owner(region).unwrap_or_default()]
                .into_iter()
                .chain(numbers)
                .collect()
        },
    );
}

fn resources(root: &Place, sheet: &mut Sheet) {
    let columns = || {
        vec![
            Column::text("kind", "Kind"),
            Column::number("amount", "Amount").usual(0.0, 1e5),
            Column::toggle("rich", "Rich"),
        ]
    };
    let is_rich = |parent: &Place, name| Cell::property(parent, name, "BoolProperty");
    sheet.table(
        "nodes",
        "Resource nodes",
        columns(),
        root.each("savedResourceNodes"),
        move |node| {
            let rich = node
                .each("savedResources")
                .fold(is_rich(node, "bRichNode"), |rich, part| {
                    rich.mirrored(is_rich(&part, "bRichDeposit"))
                });
            vec![
                Cell::fixed(kind(node, "nodeType", "None")),
                Cell::int(node, "resourceCount"),
                rich,
            ]
        },
    );
    sheet.table(
        "deposits",
        "Deposits",
        columns(),
        root.each("savedDeposits"),
        move |deposit| {
            let amount = deposit.at("Inventory").map(|good| Cell::int(&good, "amt"));
            vec![
                Cell::fixed(kind(deposit, "depositType", "None")),
                amount.unwrap_or_default(),
                is_rich(deposit, "bRichDeposit"),
            ]
        },
    );
}

fn buildings(root: &Place, sheet: &mut Sheet) {
    let good_name = |good: &Place| name_in(GOODS, good.number("Type"));
    let all: Vec<Place> = root.each("savedBuildings").collect();
    let columns = vec![
        Column::text("kind", "Kind"),
        Column::text("name", "Name"),
        Column::text("goods", "Goods"),
    ];
    sheet.table(
        "buildings",
        "Buildings",
        columns,
        all.iter().cloned(),
        move |building| {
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
            vec![
                Cell::fixed(building_name(building)),
                Cell::property(building, "CustomName", "StrProperty"),
                Cell::fixed(goods.join(", ")),
            ]
        },
    );
    let columns = vec![
        Column::text("building", "Building"),
        Column::text("good", "Good"),
        Column::number("amount", "Amount").usual(0.0, 1e4),
    ];
    sheet.table(
        "goods",
        "Goods",
        columns,
        all.iter().flat_map(|building| building.each("Inventory")),
        move |good| {
            let building = good
                .owner()
                .map(|building| format!("{} #{}", building_name(building), building.step()));
            vec![
                Cell::fixed(building.unwrap_or_default()),
                Cell::fixed(good_name(good)),
                Cell::int(good, "amt"),
            ]
        },
    );
}

fn units(root: &Place, sheet: &mut Sheet) {
    let columns = vec![
        Column::text("name", "Name"),
        Column::text("role", "Role"),
        Column::number("health", "Health").usual(0.0, 100.0),
        Column::number("melee", "Melee training"),
        Column::number("archery", "Archery training"),
    ];
    sheet.table("units", "Units", columns, root.each("savedUnits"), |unit| {
        let who = [
            Cell::property(unit, "CustomName", "StrProperty"),
            Cell::fixed(kind(unit, "currentUnitRole", "Husband")),
        ];
        who.into_iter()
            .chain(["hp", "meleeTraining", "archeryTraining"].map(|name| Cell::float(unit, name)))
            .collect()
    });
}

fn feature(place: &Place, label: String, points: impl IntoIterator<Item = [f64; 2]>) -> Feature {
    Feature {
        label,
        path: place.path(),
        points: points
            .into_iter()
            .map(|point| point.map(|axis| axis as f32))
            .collect(),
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
