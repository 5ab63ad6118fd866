//! State of Decay 2: community saves and SaveUser.sav.

use rustc_hash::FxHashMap;

use super::{
    Cell, Column, Game, GameInfo, Location, Sheet, Summary, class_name, date_of_ticks, member_name,
};
use crate::{
    bytes::Result,
    tree::{Draft, Place, Plain},
};

pub const GAME: Game = Game {
    info: GameInfo {
        id: "state-of-decay-2",
        title: "State of Decay 2",
        locations: &[
            Location {
                platform: "Steam, Epic",
                path: r"%LOCALAPPDATA%\StateOfDecay2\Saved",
            },
            Location {
                platform: "Game Pass",
                path: r"%LOCALAPPDATA%\Packages\Microsoft.Dayton_8wekyb3d8bbwe\SystemAppData\wgs",
            },
        ],
        cloud: "Saves sync through the Xbox network. Quit the game and go offline before you swap files, then keep the local copy if asked.",
        evidence: "Checked on three real Game Pass saves of one player. Nothing was loaded in the game.",
        samples: &["state-of-decay-2/SaveGame_Vanilla_0.sav"],
    },
    recognises: |root| class_name(root).starts_with("DaytonSave"),
    describe,
    summary: |root| Summary {
        title: root.text("CommunityDisplayName"),
        date: date_of_ticks(root.at("DateLastSaved")),
        ..Summary::default()
    },
    ..Game::BLANK
};

/// Slots of one fixed-size array, in the order of the game's enum.
const RESOURCES: [(&str, &str, &str); 7] = [
    ("ammo", "Ammo", "CommunityResources"),
    ("food", "Food", "CommunityResources[1]"),
    ("fuel", "Fuel", "CommunityResources[2]"),
    ("influence", "Influence", "CommunityResources[3]"),
    ("materials", "Materials", "CommunityResources[4]"),
    ("meds", "Meds", "CommunityResources[5]"),
    ("parts", "Parts", "CommunityResources[6]"),
];
const AILMENTS: [(&str, &str, &str); 7] = [
    ("fatigue", "Fatigue", "FatigueCounter"),
    ("sickness", "Sickness", "SicknessCounter"),
    ("plague", "Plague", "PlagueTimer"),
    ("trauma", "Trauma", "TraumaCounter"),
    ("injury", "Injury", "InjuryRecoveryCounter"),
    (
        "painkillers",
        "Painkiller addiction",
        "PainkillerAddictionCounter",
    ),
    (
        "stimulants",
        "Stimulant addiction",
        "StimulantAddictionCounter",
    ),
];
const VEHICLE_RATIOS: [(&str, &str, &str); 4] = [
    ("fuel", "Fuel", "FuelRatio"),
    ("engine", "Engine", "EngineHealthRatio"),
    ("frame", "Frame", "FrameHealthRatio"),
    ("tank", "Tank", "GasTankHealthRatio"),
];

fn describe(root: &Place, sheet: &mut Sheet) {
    if let Some(account) = root.at("AccountResources") {
        sheet.group("Account");
        sheet.field(
            Column::number("prestige", "Prestige").usual(0.0, 9999.0),
            Cell::float(&account, "Prestige"),
        );
        survivors(
            root.each("LegacySave/LegacySurvivors")
                .map(|entry| entry.at("Survivor").unwrap_or(entry))
                .collect(),
            sheet,
        );
    }
    let Some(community) = root.at("CommunitySave") else {
        if class_name(root) == "DaytonSaveGame" {
            sheet.note("This slot holds no community. Try another SaveGame file.");
        }
        return;
    };
    sheet.group("Stockpile");
    for (id, label, name) in RESOURCES {
        sheet.field(
            Column::number(id, label).usual(0.0, 9999.0),
            Cell::float(&community, name),
        );
    }
    sheet.group("Community");
    sheet.field(
        Column::text("name", "Name"),
        name(root.at("CommunityDisplayName")).mirrored(name(community.at("Enclave/DisplayName"))),
    );
    sheet.field(
        Column::number("days", "Days survived").usual(0.0, 1e4),
        Cell::int(&community, "DaysSurvived"),
    );
    let living: Vec<Place> = community.each("Enclave/SurvivorSaves").collect();
    survivors(living.clone(), sheet);
    sheet.action("cure", "Cure everyone", move |draft| {
        living.iter().try_for_each(|survivor| cure(survivor, draft))
    });
    let maps: Vec<Place> = root.each("MapSaveCollection/MapSaves").collect();
    vehicles(&maps, sheet);
    locker(&community, sheet);
    sheet.action("reveal", "Reveal the map", move |draft| {
        let levels = maps
            .iter()
            .flat_map(|map| map.each("SiteCollection/MapSiteSaves"))
            .filter_map(|site| site.at("ScoutedLevel"));
        let mut unscouted = levels.filter(|level| {
            level.plain().is_some_and(|level| {
                matches!(member_name(&level.to_string()), "Hidden" | "Revealed")
            })
        });
        unscouted.try_for_each(|level| draft.set_plain(&level.path(), "EScoutedLevel::Scouted"))
    });
}

/// A name that the game would look up by its key. Setting it drops the key, or the old name would still show.
fn name(text: Option<Place>) -> Cell {
    let Some(text) = text else {
        return Cell::default();
    };
    // A nickname holds its text twice.
    let copies: Vec<String> = match (text.at("styled"), text.at("text")) {
        (Some(styled), Some(plain)) => vec![styled.path(), plain.path()],
        _ => vec![text.path()],
    };
    let shown = text.wording().plain().unwrap_or_else(|| "".into());
    Cell {
        path: Some(text.path()),
        ..Cell::fixed(shown.clone())
    }
    .setting(move |draft, value| {
        let literal = format!(
            r#"{{"flags": 2, "history": 0, "namespace": "", "key": "", "source": {}}}"#,
            value.to_json()
        );
        copies
            .iter()
            .filter(|_| *value != shown)
            .try_for_each(|path| draft.set_json(path, &literal))
    })
}

fn survivors(all: Vec<Place>, sheet: &mut Sheet) {
    let mut columns = vec![
        Column::text("first-name", "First name"),
        Column::text("last-name", "Last name"),
        Column::text("nickname", "Nickname"),
        Column::members(
            "standing",
            "Standing",
            "ECharacterStanding::",
            &["Stranger", "Recruit", "Citizen", "Hero", "Leader"],
        )
        .note("A community has one leader at most."),
        Column::number("health", "Health").usual(0.0, 400.0),
        Column::number("stamina", "Stamina").usual(0.0, 400.0),
    ];
    columns.extend(AILMENTS.map(|(id, label, _)| Column::number(id, label)));
    sheet.table(
        "survivors",
        "Survivors",
        columns,
        all.iter().cloned(),
        |survivor| {
            let names = ["FirstName", "LastName", "NickName"].map(|part| name(survivor.at(part)));
            let numbers = ["CurrentHealth", "CurrentStamina"]
                .into_iter()
                .chain(AILMENTS.map(|(.., counter)| counter));
            names
                .into_iter()
                .chain([Cell::at(survivor, "StandingLevel")])
                .chain(numbers.map(|name| Cell::float(survivor, name)))
                .collect()
        },
    );
    let whose = |row: &Place| {
        let name = |part| {
            row.owner()
                .and_then(|survivor| survivor.text(part))
                .unwrap_or_default()
        };
        Cell::fixed(format!("{} {}", name("FirstName"), name("LastName")))
    };
    let who = || Column::text("survivor", "Survivor");
    let columns = vec![
        who(),
        Column::text("skill", "Skill"),
        Column::number("level", "Level").usual(0.0, 7.0),
        Column::number("experience", "Experience"),
    ];
    sheet.table(
        "skills",
        "Skills",
        columns,
        all.iter().flat_map(|survivor| survivor.each("Skills")),
        move |skill| {
            vec![
                whose(skill),
                Cell::at(skill, "SkillResourceID"),
                Cell::int(skill, "CurrentLevel"),
                Cell::float(skill, "CurrentXP"),
            ]
        },
    );
    let traits = all.iter().flat_map(|survivor| survivor.each("Traits"));
    sheet.table(
        "traits",
        "Traits",
        vec![who(), Column::text("trait", "Trait")],
        traits,
        move |row| vec![whose(row), Cell::at(row, "TraitResourceID")],
    );
}

/// Injuries are traits too. In every real save they, and no other traits, are spelt in lower case.
fn is_ailment(id: &str) -> bool {
    matches!(id, "Sickness" | "BloodPlague")
        || (!id.is_empty() && !id.bytes().any(|byte| byte.is_ascii_uppercase()))
}

fn cure(survivor: &Place, draft: &mut Draft) -> Result<()> {
    AILMENTS
        .iter()
        .filter_map(|(.., counter)| survivor.at(counter))
        .try_for_each(|counter| draft.set_plain(&counter.path(), 0.0))?;
    let grants_skill = |id: &str| {
        survivor
            .each("Skills")
            .any(|skill| skill.text("GrantingTraitID").as_deref() == Some(id))
    };
    let ailments = survivor.each("Traits").filter(|row| {
        row.text("TraitResourceID")
            .is_some_and(|id| is_ailment(&id) && !grants_skill(&id))
    });
    ailments
        .collect::<Vec<_>>()
        .iter()
        .rev()
        .try_for_each(|ailment| draft.remove(&ailment.path()))
}

/// `Ammo 45` for `/Game/Items/Ammo/Ammo_45.Ammo_45_C`.
fn asset_name(classes: Option<Place>, index: Option<f64>) -> Cell {
    let path = classes.and_then(|classes| {
        classes
            .child(usize::try_from(index.unwrap_or(0.0) as i64).ok()?)?
            .plain()
    });
    let path = path.as_ref().map_or("Unknown".into(), Plain::to_string);
    let name = path.rsplit(['.', '/']).next().unwrap_or_default();
    Cell::fixed(name.strip_suffix("_C").unwrap_or(name).replace('_', " "))
}

fn vehicles(maps: &[Place], sheet: &mut Sheet) {
    let all: Vec<Place> = maps
        .iter()
        .flat_map(|map| map.each("VehicleCollection/VehicleSaves"))
        .collect();
    let ratios =
        VEHICLE_RATIOS.map(|(id, label, _)| Column::number(id, label).usual(0.0, 100.0).unit("%"));
    sheet.table(
        "vehicles",
        "Vehicles",
        [Column::text("kind", "Vehicle")]
            .into_iter()
            .chain(ratios)
            .collect(),
        all.iter().cloned(),
        |vehicle| {
            let kind = asset_name(
                vehicle
                    .owner()
                    .and_then(|collection| collection.at("VehicleClasses")),
                vehicle.number("VehicleClassIndex"),
            );
            [kind]
                .into_iter()
                .chain(VEHICLE_RATIOS.map(|(.., name)| Cell::at(vehicle, name).in_units_of(0.01)))
                .collect()
        },
    );
    sheet.action("repair", "Repair and refuel vehicles", move |draft| {
        all.iter().try_for_each(|vehicle| {
            let parts = VEHICLE_RATIOS
                .into_iter()
                .map(|(.., name)| Cell::float(vehicle, name));
            let mut all_parts = parts.chain(
                vehicle
                    .each("ZoneHealthRatios")
                    .map(|zone| Cell::of(Some(zone))),
            );
            all_parts.try_for_each(|part| part.set(draft, &1.0.into()))
        })
    });
}

fn locker(community: &Place, sheet: &mut Sheet) {
    let Some(library) = community.at("ItemLibrary") else {
        return;
    };
    // A slot holds a position in ItemOrder. That names a category, and its rank there picks the instance.
    let mut categories = FxHashMap::<String, (Option<Place>, usize)>::default();
    let instance = |entry: Place| {
        let category = member_name(&entry.plain()?.to_string()).to_owned();
        let (instances, rank) = categories
            .entry(category.clone())
            .or_insert_with(|| (library.at(&format!("{category}ItemInstances")), 0));
        *rank += 1;
        instances.as_ref()?.child(*rank - 1)
    };
    let items: Vec<Option<Place>> = library.each("ItemOrder").map(instance).collect();
    let stored = community
        .each("Enclave/Inventory/Slots")
        .filter_map(|slot| {
            items
                .get(usize::try_from(slot.number("Index")? as i64).ok()?)?
                .clone()
        });
    let columns = vec![
        Column::text("item", "Item"),
        Column::text("category", "Category"),
        Column::number("stack", "Stack").usual(0.0, 999.0),
        Column::number("durability", "Durability"),
    ];
    sheet.table("locker", "Locker", columns, stored, move |item| {
        let list = item
            .parent()
            .map(|(instances, _)| instances.step())
            .unwrap_or_default();
        let category = &list[..list.len().saturating_sub("ItemInstances".len())];
        let name = asset_name(
            library.at(&format!("{category}ItemClasses")),
            item.number("ClassIndex"),
        );
        vec![
            name,
            Cell::fixed(category),
            Cell::at(item, "StackInfo/StackCount"),
            Cell::at(item, "Durability"),
        ]
    });
}
