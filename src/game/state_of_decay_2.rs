//! State of Decay 2: community saves and SaveUser.sav.

use rustc_hash::FxHashMap;

use super::{
    Action, Cell, Column, Description, Game, GameInfo, Location, Sources, Summary, TableOf,
    class_name, date_of_ticks, member_name,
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

fn describe(sources: &Sources, game: &mut Description) {
    let root = &sources.root;
    let mut status = game.section("status", "Status");
    if root.at("AccountResources").is_some() {
        status.group("Account");
        status.field(
            Column::number("prestige", "Prestige").usual(0.0, 9999.0),
            |root| {
                below(root, "AccountResources", |account| {
                    Cell::float(account, "Prestige")
                })
            },
        );
        return survivors(game);
    }
    if root.at("CommunitySave").is_none() {
        if class_name(root) == "DaytonSaveGame" {
            status.note("This slot holds no community. Try another SaveGame file.");
        }
        return;
    }
    status.group("Stockpile");
    for (id, label, name) in RESOURCES {
        status.field(Column::number(id, label).usual(0.0, 9999.0), move |root| {
            below(root, "CommunitySave", |community| {
                Cell::float(community, name)
            })
        });
    }
    status.group("Community");
    status.field(Column::text("name", "Name"), |root| {
        name(root.at("CommunityDisplayName"))
            .mirrored(name(root.at("CommunitySave/Enclave/DisplayName")))
    });
    status.field(
        Column::number("days", "Days survived").usual(0.0, 1e4),
        |root| {
            below(root, "CommunitySave", |community| {
                Cell::int(community, "DaysSurvived")
            })
        },
    );
    survivors(game);
    game.section("survivors", "Survivors").action(
        Action::new("cure", "Cure everyone"),
        |root, _, draft| {
            everyone(root)
                .iter()
                .try_for_each(|survivor| cure(survivor, draft))
        },
    );
    vehicles(game);
    locker(game);
    game.section("status", "Status").action(
        Action::new("reveal", "Reveal the map"),
        |root, _, draft| {
            let sites = root
                .each(MAPS)
                .flat_map(|map| map.each("SiteCollection/MapSiteSaves"));
            let levels = sites.filter_map(|site| site.at("ScoutedLevel"));
            let mut unscouted = levels.filter(|level| {
                level.plain().is_some_and(|level| {
                    matches!(member_name(&level.to_string()), "Hidden" | "Revealed")
                })
            });
            unscouted.try_for_each(|level| draft.set_plain(&level.path(), "EScoutedLevel::Scouted"))
        },
    );
}

const MAPS: &str = "MapSaveCollection/MapSaves";

fn below(root: &Place, path: &str, cell: impl Fn(&Place) -> Cell) -> Cell {
    root.at(path).as_ref().map(cell).unwrap_or_default()
}

fn everyone(root: &Place) -> Vec<Place> {
    let legacy = root
        .each("LegacySave/LegacySurvivors")
        .map(|entry| entry.at("Survivor").unwrap_or(entry));
    root.each("CommunitySave/Enclave/SurvivorSaves")
        .chain(legacy)
        .collect()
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
    Cell::fixed(shown.clone())
        .shown_at(&text)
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

fn survivors(game: &mut Description) {
    let mut table = TableOf::of_places("survivors", "Survivors", |root: &Place| {
        Some(everyone(root))
    });
    for (id, label, part) in [
        ("first-name", "First name", "FirstName"),
        ("last-name", "Last name", "LastName"),
        ("nickname", "Nickname", "NickName"),
    ] {
        table.column(Column::text(id, label), move |survivor| {
            name(survivor.at(part))
        });
    }
    let standing = Column::members(
        "standing",
        "Standing",
        "ECharacterStanding::",
        &["Stranger", "Recruit", "Citizen", "Hero", "Leader"],
    );
    table.column(
        standing.note("A community has one leader at most."),
        |survivor| Cell::at(survivor, "StandingLevel"),
    );
    table.column(
        Column::number("health", "Health").usual(0.0, 400.0),
        |survivor| Cell::float(survivor, "CurrentHealth"),
    );
    table.column(
        Column::number("stamina", "Stamina").usual(0.0, 400.0),
        |survivor| Cell::float(survivor, "CurrentStamina"),
    );
    for (id, label, counter) in AILMENTS {
        table.detail(Column::number(id, label), move |survivor| {
            Cell::float(survivor, counter)
        });
    }
    let of_everyone = |id, label, list: &'static str| {
        let mut table = TableOf::of_places(id, label, move |root: &Place| {
            Some(
                everyone(root)
                    .iter()
                    .flat_map(|survivor| survivor.each(list))
                    .collect(),
            )
        });
        table.column(Column::text("survivor", "Survivor"), |row| {
            let name = |part| {
                row.owner()
                    .and_then(|survivor| survivor.text(part))
                    .unwrap_or_default()
            };
            Cell::fixed(format!("{} {}", name("FirstName"), name("LastName")))
        });
        table
    };
    let mut skills = of_everyone("skills", "Skills", "Skills");
    skills.column(Column::text("skill", "Skill"), |skill| {
        Cell::at(skill, "SkillResourceID")
    });
    skills.column(Column::number("level", "Level").usual(0.0, 7.0), |skill| {
        Cell::int(skill, "CurrentLevel")
    });
    skills.column(Column::number("experience", "Experience"), |skill| {
        Cell::float(skill, "CurrentXP")
    });
    let mut traits = of_everyone("traits", "Traits", "Traits");
    traits.column(Column::text("trait", "Trait"), |row| {
        Cell::at(row, "TraitResourceID")
    });
    let mut section = game.section("survivors", "Survivors");
    section.table(table);
    section.table(skills);
    section.table(traits);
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

fn all_vehicles(root: &Place) -> Vec<Place> {
    root.each(MAPS)
        .flat_map(|map| map.each("VehicleCollection/VehicleSaves"))
        .collect()
}

fn vehicles(game: &mut Description) {
    let mut table = TableOf::of_places("vehicles", "Vehicles", |root: &Place| {
        Some(all_vehicles(root))
    });
    table.column(Column::text("kind", "Vehicle"), |vehicle| {
        asset_name(
            vehicle
                .owner()
                .and_then(|collection| collection.at("VehicleClasses")),
            vehicle.number("VehicleClassIndex"),
        )
    });
    for (id, label, name) in VEHICLE_RATIOS {
        table.column(
            Column::number(id, label).usual(0.0, 100.0).unit("%"),
            move |vehicle| Cell::at(vehicle, name).in_units_of(0.01),
        );
    }
    let mut section = game.section("vehicles", "Vehicles");
    section.table(table);
    section.action(
        Action::new("repair", "Repair and refuel vehicles"),
        |root, _, draft| {
            all_vehicles(root).iter().try_for_each(|vehicle| {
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
        },
    );
}

fn stored_items(root: &Place) -> Option<Vec<Place>> {
    let library = root.at("CommunitySave/ItemLibrary")?;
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
    let slots = root.each("CommunitySave/Enclave/Inventory/Slots");
    Some(
        slots
            .filter_map(|slot| {
                items
                    .get(usize::try_from(slot.number("Index")? as i64).ok()?)?
                    .clone()
            })
            .collect(),
    )
}

fn category_of(item: &Place) -> String {
    let list = item
        .parent()
        .map(|(instances, _)| instances.step())
        .unwrap_or_default();
    list[..list.len().saturating_sub("ItemInstances".len())].into()
}

fn locker(game: &mut Description) {
    let mut table = TableOf::of_places("locker", "Locker", stored_items);
    table.column(Column::text("item", "Item"), |item| {
        let classes = item
            .owner()
            .and_then(|library| library.at(&format!("{}ItemClasses", category_of(item))));
        asset_name(classes, item.number("ClassIndex"))
    });
    table.column(Column::text("category", "Category"), |item| {
        Cell::fixed(category_of(item))
    });
    table.column(Column::number("stack", "Stack").usual(0.0, 999.0), |item| {
        Cell::at(item, "StackInfo/StackCount")
    });
    table.column(Column::number("durability", "Durability"), |item| {
        Cell::at(item, "Durability")
    });
    game.section("locker", "Locker").table(table);
}
