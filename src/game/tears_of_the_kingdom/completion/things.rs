//! The things to find: where each is, whether it is done, and marking it so.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::kinds::{BOSSES, Done, Kind, SHRINES, VISITED};
use crate::{
    bytes::{Order, Result},
    game::{
        Record,
        tears_of_the_kingdom::{
            facts::PLACES,
            flags::{self, KEYS},
            pouches::key_items,
            world::{self, Level, Point},
        },
    },
    tree::{Draft, Place, Plain},
};

/// The kinds of place that others are said to be near.
const LANDMARKS: [&str; 4] = ["shrine", "lightroot", "tower", "location"];
const WARP_UNLOCKED: &str = "Open";

/// A line of places.tsv.
pub struct Spot {
    record: Record,
    kind: &'static str,
    pub point: Point,
    pub level: Level,
    /// The key that marks it as done, if one does.
    key: Option<u64>,
    /// Whether its name alone does not say which one it is, as with a Device Dispenser.
    is_one_of_many: bool,
    /// The landmark nearest to it.
    near: OnceLock<&'static str>,
}

static SPOTS: LazyLock<Vec<Spot>> = LazyLock::new(|| {
    let mut uses = FxHashMap::<&str, usize>::default();
    for record in PLACES.records() {
        *uses.entry(record.text("name")).or_default() += 1;
    }
    let spot = |record: Record| Spot {
        is_one_of_many: record.text("kind") == "location" && uses[record.text("name")] > 1,
        record,
        kind: record.text("kind"),
        point: Point::of_record(record),
        level: Level::of_record(record),
        key: record.text("key").parse().or(record.id().parse()).ok(),
        near: OnceLock::new(),
    };
    PLACES.records().map(spot).collect()
});

static LANDMARK_SPOTS: LazyLock<Vec<&'static Spot>> = LazyLock::new(|| {
    SPOTS
        .iter()
        .filter(|spot| LANDMARKS.contains(&spot.kind) && !spot.is_one_of_many)
        .collect()
});

/// `Dungeon000` for `DungeonState.Dungeon000`.
pub fn subject_of(flag: &str) -> &str {
    flag.split('.').nth(1).unwrap_or(flag)
}

/// A thing that has no flag has its key for an id.
pub fn flag_of(place: Record) -> Option<&'static str> {
    Some(place.id()).filter(|id| id.parse::<u64>().is_err())
}

impl Spot {
    pub fn subject(&self) -> &'static str {
        subject_of(self.record.id())
    }

    fn flag(&self) -> Option<&'static str> {
        flag_of(self.record)
    }

    fn landmark(&self) -> &'static str {
        self.near.get_or_init(|| {
            let (mut nearest, mut least) = (self, f64::INFINITY);
            for other in LANDMARK_SPOTS
                .iter()
                .filter(|other| other.level == self.level)
            {
                let distance = self.point.distance_to(other.point);
                if distance < least {
                    (nearest, least) = (other, distance);
                }
            }
            nearest.record.text("name")
        })
    }
}

/// A spot in one state of the save.
pub struct Thing {
    pub kind: &'static Kind,
    pub spot: &'static Spot,
    /// Its flag, or else the list of keys.
    pub place: Place,
    pub is_done: bool,
    /// From Link.
    pub distance: Option<f64>,
}

impl Done {
    pub fn value(self) -> Plain {
        match self {
            Self::True => true.into(),
            Self::Is(state) => state.into(),
        }
    }
}

/// The things of a kind that this save has flags for.
pub fn things(kind: &'static Kind, root: &Place) -> Vec<Thing> {
    let (link, done) = (world::link(root), kind.done.value());
    let mut keys = None;
    let mut things = Vec::new();
    for spot in SPOTS.iter().filter(|spot| spot.kind == kind.id) {
        let Some(place) = root.at(spot.flag().unwrap_or(KEYS)) else {
            continue;
        };
        let is_done = match spot.key {
            Some(key) => keys.get_or_insert_with(|| flags::keys(root)).contains(&key),
            None => place.plain().as_ref() == Some(&done),
        };
        let distance = link.map(|link| link.point.distance_to(spot.point));
        things.push(Thing {
            kind,
            spot,
            place,
            is_done,
            distance,
        });
    }
    things
}

/// The missing things, nearest to Link first.
pub fn nearest_missing(kind: &'static Kind, root: &Place) -> Vec<Thing> {
    let mut missing = things(kind, root);
    missing.retain(|thing| !thing.is_done);
    missing.order_by(|a, b| {
        a.distance
            .unwrap_or(0.0)
            .total_cmp(&b.distance.unwrap_or(0.0))
    });
    missing
}

impl Thing {
    pub fn name(&self) -> String {
        let name = self.spot.record.text("name");
        if name.is_empty() {
            format!("{} near {}", self.kind.single, self.spot.landmark())
        } else if self.kind.group == BOSSES || self.spot.is_one_of_many {
            format!("{name} near {}", self.spot.landmark())
        } else {
            name.into()
        }
    }

    /// Writes what the game writes, apart from the reward.
    fn mark(&self, draft: &mut Draft) -> Result<()> {
        if let Some(key) = self.spot.key {
            flags::add_key(draft, key)?;
        }
        if let Some(flag) = self.spot.flag() {
            flags::set(draft, flag, self.kind.done.value())?;
        }
        for pattern in self.kind.also {
            self.set_related(pattern, true, draft)?;
        }
        self.deliver_crystal(draft)
    }

    fn set_related(&self, pattern: &str, value: impl Into<Plain>, draft: &mut Draft) -> Result<()> {
        flags::set(draft, &pattern.replace("{}", self.spot.subject()), value)
    }

    /// Some shrines are there only once their crystal has been brought.
    fn deliver_crystal(&self, draft: &mut Draft) -> Result<()> {
        if self.spot.record.text("crystal").is_empty() {
            return Ok(());
        }
        let warning = "A shrine's crystal is marked as delivered, but its quest stays as it is.";
        if !draft.warnings.iter().any(|known| known == warning) {
            draft.warnings.push(warning.into());
        }
        self.set_related("KeyCrystalDungeonState.{}", "Open", draft)?;
        self.set_related("KeyCrystalDungeonUnlocked.{}", true, draft)
    }

    /// Whether it is a shrine that Link cannot yet travel to.
    pub fn lacks_warp(&self) -> bool {
        let state = self.place.plain().unwrap_or_default().to_string();
        self.kind.id == SHRINES.id && ["Hidden", "Appear"].contains(&&*state)
    }

    pub fn unlock_warp(&self, draft: &mut Draft) -> Result<()> {
        draft.set_plain(&self.place.path(), WARP_UNLOCKED)?;
        self.set_related(VISITED, true, draft)?;
        self.deliver_crystal(draft)
    }
}

/// Marks missing things of one kind as done, and gives their rewards.
pub fn mark_done(things: &[&Thing], draft: &mut Draft) -> Result<()> {
    for thing in things {
        thing.mark(draft)?;
    }
    match things.first().and_then(|first| first.kind.reward) {
        Some(reward) => key_items::give(reward.item, reward.count * things.len(), draft),
        None => Ok(()),
    }
}
