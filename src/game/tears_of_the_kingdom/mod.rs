//! The Legend of Zelda: Tears of the Kingdom.

mod names;
mod pouches;
mod progress;

use super::{
    Cell, Column, Description, Display, Feature, Game, GameInfo, Layer, Location, Picture, Sources,
    Summary,
};
use crate::tree::Place;

/// The last entry of each of the five files is named for it.
const FILE_KINDS: [&str; 5] = [
    "Game",
    "Caption",
    "Option",
    "Footprint",
    "DirectFileSaveRelated",
];
const TRACK: &str = "Footprint.TrackDataArray";
const SCREENSHOT: &str = "CaptionData.ScreenShot";
const PLAY_TIME: &str = "0xe573f564";

pub const GAME: Game = Game {
    info: GameInfo {
        id: "tears-of-the-kingdom",
        title: "Tears of the Kingdom",
        locations: &[Location {
            platform: "A save backup from your Switch",
            path: "slot_00/progress.sav",
        }],
        cloud: "Open the whole backup folder to see which of its six slots is the newest. Turn off automatic save-data download before you restore it.",
        evidence: "Checked on nine real files of two game versions, each written back byte for byte. Nothing was loaded in the game.",
        samples: &[
            "tears-of-the-kingdom/progress.sav",
            "tears-of-the-kingdom/caption.sav",
            "tears-of-the-kingdom/footprint.sav",
        ],
    },
    format: "gamedata",
    // Other games use the container, and may have an "Option" file of their own.
    recognises: |root| {
        let own_flags = [
            "PlayerStatus.CurrentRupee",
            SCREENSHOT,
            "OptionData.IsUseGyro",
            TRACK,
            "DirectFileSaveRelated",
        ];
        FILE_KINDS
            .into_iter()
            .zip(own_flags)
            .any(|(kind, flag)| root.at(kind).is_some() && root.at(flag).is_some())
    },
    describe,
    summary: |root| Summary {
        title: root.text("CaptionData.LocationName"),
        date: date(root),
        thumbnail: root.at(SCREENSHOT).map(|picture| picture.path()),
        is_caption: root.at("Caption").is_some(),
        ..Summary::default()
    },
    teach_names: names::teach,
    capacities: &[
        (SCREENSHOT, 10_240),
        ("AutoBuilder.Draft.Content.CombinedActorInfo", 6688),
        ("FigureInfo.Body", 17_304),
        ("FigureInfo.Header", 104),
    ],
    ..Game::BLANK
};

fn date(root: &Place) -> Option<String> {
    let parts = ["Year", "Month", "Day", "Hour", "Minute", "Second"].map(|part| {
        root.number(&format!("CaptionData.Date.{part}"))
            .map(|part| part as i64)
    });
    let [
        Some(year),
        Some(month),
        Some(day),
        Some(hour),
        Some(minute),
        Some(second),
    ] = parts
    else {
        return None;
    };
    Some(format!(
        "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"
    ))
}

fn describe(sources: &Sources, game: &mut Description) {
    let root = &sources.root;
    if root.at("Game").is_some() {
        status(game);
        pouches::describe(root, game);
        game.section("progress", "Progress")
            .counters(progress::counters);
    }
    if root.at(SCREENSHOT).is_some() {
        let mut menu = game.section("menu", "Load menu");
        menu.note(
            "This file is only what the load menu shows. The game itself is in progress.sav.",
        );
        menu.picture(|root| {
            Some(Picture {
                label: "The picture in the load menu".into(),
                path: root.at(SCREENSHOT)?.path(),
            })
        });
        menu.field(Column::text("date", "Saved"), |root| {
            date(root).map(Cell::fixed).unwrap_or_default()
        });
        menu.field(Column::text("place", "Place"), |root| {
            Cell::at(root, "CaptionData.LocationName")
        });
        menu.field(Column::toggle("autosave", "Autosave"), |root| {
            Cell::at(root, "CaptionData.IsAutoSave")
        });
    }
    if root.at(TRACK).is_some() {
        game.section("path", "Hero's Path")
            .field(Column::number("points", "Points recorded"), |root| {
                Cell::at(root, "Footprint.TrackDataIndex").read_only()
            });
        game.map(layers);
    }
}

fn player(root: &Place, name: &str) -> Cell {
    Cell::at(root, &format!("PlayerStatus.{name}"))
}

fn status(game: &mut Description) {
    let life = |root: &Place| player(root, "Life").in_units_of(4.0);
    let mut status = game.section("status", "Status");
    status.group("Link");
    status.field(
        Column::number("rupees", "Rupees").usual(0.0, 999_999.0),
        |root| player(root, "CurrentRupee"),
    );
    status.field(
        Column::number("hearts", "Heart containers")
            .usual(3.0, 40.0)
            .note("Setting this also fills them."),
        move |root| {
            player(root, "MaxLife")
                .in_units_of(4.0)
                .mirrored(life(root))
        },
    );
    status.field(
        Column::number("life", "Hearts filled").usual(0.25, 40.0),
        life,
    );
    status.field(
        Column::number("stamina", "Stamina")
            .usual(1.0, 3.0)
            .unit("wheels"),
        |root| player(root, "MaxStamina").in_units_of(1000.0),
    );
    status.field(
        Column::number("battery", "Battery")
            .usual(3.0, 48.0)
            .unit("wells")
            .note("Three wells make a cell."),
        |root| player(root, "MaxEnergy").in_units_of(1000.0),
    );
    status.field(
        Column::number("pony-points", "Pony points").usual(0.0, 999_999.0),
        |root| Cell::at(root, "HorseInnMemberPoint"),
    );
    status.field(
        Column::number("play-time", "Play time")
            .unit("seconds")
            .display(Display::Duration),
        |root| Cell::at(root, PLAY_TIME),
    );
    status.group("Pouch sizes");
    for (kind, least, greatest) in [
        ("Weapon", 8.0, 20.0),
        ("Bow", 5.0, 14.0),
        ("Shield", 4.0, 20.0),
    ] {
        let column = Column::number(
            &format!("{}-slots", kind.to_ascii_lowercase()),
            &format!("{kind}s"),
        )
        .usual(least, greatest)
        .unit("slots");
        status.field(column, move |root| {
            Cell::at(root, &format!("Pouch.{kind}.ValidNum/0"))
        });
    }
    // The game's map shows x, then minus z, then the height above its own sea level.
    status.group("Position, as on the map");
    status.field(Column::number("x", "East").usual(-5000.0, 5000.0), |root| {
        player(root, "SavePos/x").converted(1.0, 0.0)
    });
    status.field(
        Column::number("y", "North").usual(-4000.0, 4000.0),
        |root| player(root, "SavePos/z").converted(-1.0, 0.0),
    );
    status.field(
        Column::number("height", "Height").usual(-3500.0, 3500.0),
        |root| player(root, "SavePos/y").converted(1.0, 105.0),
    );
}

/// A step further than this is a warp, and is not drawn.
const LONGEST_STEP: f32 = 200.0;

fn layers(root: &Place) -> Vec<Layer> {
    let Some(track) = root.at(TRACK) else {
        return Vec::new();
    };
    let bytes = track.bytes().unwrap_or_default();
    let words = bytes.as_chunks::<4>().0;
    let next = words
        .len()
        .min(root.number("Footprint.TrackDataIndex").unwrap_or(0.0) as usize);
    // Once the array is full, the oldest points are presumably those after the newest.
    let oldest = if root.is_true("Footprint.IsArrayFull") {
        next..words.len()
    } else {
        0..0
    };
    let point = |index: usize| {
        let word = u32::from_le_bytes(words[index]);
        let axis = |size: u32, sign_bit: u32| {
            if word >> sign_bit & 1 == 1 {
                -(size as f32)
            } else {
                size as f32
            }
        };
        (
            index,
            word >> 3 & 3,
            [axis(word >> 6 & 0x1FFF, 5), axis(word >> 20, 19)],
        )
    };
    let points: Vec<_> = oldest.chain(0..next).map(point).collect();
    let walks = points.chunk_by(|(_, from_level, from), (_, level, to)| {
        from_level == level && (from[0] - to[0]).abs().max((from[1] - to[1]).abs()) <= LONGEST_STEP
    });
    let layer = |(level, label): (u32, &str)| {
        let feature = |walk: &[(usize, u32, [f32; 2])]| Feature {
            label: format!("{} points from number {}", walk.len(), walk[0].0),
            path: format!("{}/{}", track.path(), walk[0].0),
            points: walk.iter().map(|(.., at)| *at).collect(),
            ..Feature::default()
        };
        Layer::new(
            label,
            walks.clone().filter(|walk| walk[0].1 == level).map(feature),
        )
    };
    [
        (1, "Path on the surface"),
        (0, "Path in the sky"),
        (2, "Path in the depths"),
    ]
    .map(layer)
    .into_iter()
    .filter(|layer| !layer.features.is_empty())
    .collect()
}
