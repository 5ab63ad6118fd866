//! The Legend of Zelda: Tears of the Kingdom.

mod names;
mod pouches;
mod progress;

use super::{Cell, Column, Feature, Game, GameInfo, Layer, Location, Picture, Sheet, Summary};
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
    },
    has_map: |root| root.at(TRACK).is_some(),
    layers,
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

fn describe(root: &Place, sheet: &mut Sheet) {
    if root.at("Game").is_some() {
        status(root, sheet);
        pouches::describe(root, sheet);
        sheet.overview.counters = progress::counters(root);
    }
    if let Some(picture) = root.at(SCREENSHOT) {
        sheet.note(
            "This file is only what the load menu shows. The game itself is in progress.sav.",
        );
        sheet.overview.pictures.push(Picture {
            label: "The picture in the load menu".into(),
            path: picture.path(),
        });
        sheet.group("Load menu");
        sheet.field(
            Column::text("date", "Saved"),
            date(root).map(Cell::fixed).unwrap_or_default(),
        );
        sheet.field(
            Column::text("place", "Place"),
            Cell::at(root, "CaptionData.LocationName"),
        );
        sheet.field(
            Column::toggle("autosave", "Autosave"),
            Cell::at(root, "CaptionData.IsAutoSave"),
        );
    }
    sheet.group("Hero's Path");
    sheet.field(
        Column::number("points", "Points recorded"),
        Cell::at(root, "Footprint.TrackDataIndex").read_only(),
    );
}

fn status(root: &Place, sheet: &mut Sheet) {
    let status = |name: &str| Cell::at(root, &format!("PlayerStatus.{name}"));
    sheet.group("Link");
    sheet.field(
        Column::number("rupees", "Rupees").usual(0.0, 999_999.0),
        status("CurrentRupee"),
    );
    let life = status("Life").in_units_of(4.0);
    let hearts = status("MaxLife").in_units_of(4.0).mirrored(life.clone());
    sheet.field(
        Column::number("hearts", "Heart containers")
            .usual(3.0, 40.0)
            .note("Setting this also fills them."),
        hearts,
    );
    sheet.field(
        Column::number("life", "Hearts filled").usual(0.25, 40.0),
        life,
    );
    sheet.field(
        Column::number("stamina", "Stamina")
            .usual(1.0, 3.0)
            .unit("wheels"),
        status("MaxStamina").in_units_of(1000.0),
    );
    sheet.field(
        Column::number("battery", "Battery")
            .usual(3.0, 48.0)
            .unit("wells")
            .note("Three wells make a cell."),
        status("MaxEnergy").in_units_of(1000.0),
    );
    sheet.field(
        Column::number("pony-points", "Pony points").usual(0.0, 999_999.0),
        Cell::at(root, "HorseInnMemberPoint"),
    );
    sheet.field(
        Column::number("play-time", "Play time").unit("seconds"),
        Cell::at(root, PLAY_TIME),
    );
    sheet.group("Pouch sizes");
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
        sheet.field(column, Cell::at(root, &format!("Pouch.{kind}.ValidNum/0")));
    }
    // The game's map shows x, then minus z, then the height above its own sea level.
    sheet.group("Position, as on the map");
    sheet.field(
        Column::number("x", "East").usual(-5000.0, 5000.0),
        status("SavePos/x").converted(1.0, 0.0),
    );
    sheet.field(
        Column::number("y", "North").usual(-4000.0, 4000.0),
        status("SavePos/z").converted(-1.0, 0.0),
    );
    sheet.field(
        Column::number("height", "Height").usual(-3500.0, 3500.0),
        status("SavePos/y").converted(1.0, 105.0),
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
