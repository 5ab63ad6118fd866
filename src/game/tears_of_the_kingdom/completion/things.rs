//! The things to find: where each is, whether it is done, and marking it so. places.tsv has a line
//! for each thing, and kinds.tsv says what the game writes when one of its kind is found.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::game::{
    prelude::*,
    tears_of_the_kingdom::{
        KEYS,
        facts::PLACES,
        pouches::key_items,
        set_flag,
        world::{self, Point},
    },
};

pub static KINDS: DataTable = data_table!("tears-of-the-kingdom/kinds.tsv");

/// The kinds of place that others are said to be near.
const LANDMARKS: [&str; 4] = ["shrine", "lightroot", "tower", "location"];
const CRYSTAL_WARNING: &str =
    "A shrine's crystal is marked as delivered, but its quest stays as it is.";

/// A line of places.tsv.
pub struct Spot {
    record: Record,
    kind: &'static str,
    pub point: Point,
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
        key: record.text("key").parse().or(record.id().parse()).ok(),
        near: OnceLock::new(),
    };
    PLACES.records().map(spot).collect()
});

static LANDMARK_SPOTS: LazyLock<Vec<&'static Spot>> = LazyLock::new(|| {
    let is_landmark = |spot: &&Spot| LANDMARKS.contains(&spot.kind) && !spot.is_one_of_many;
    SPOTS.iter().filter(is_landmark).collect()
});

/// `Dungeon000` for `DungeonState.Dungeon000`.
pub fn subject_of(flag: &str) -> &str {
    flag.split('.').nth(1).unwrap_or(flag)
}

/// A thing that has no flag has its key for an id.
fn flag_of(place: Record) -> Option<&'static str> {
    Some(place.id()).filter(|id| id.parse::<u64>().is_err())
}

/// The further flags that become true when a thing is done.
fn related_flags(kind: Record, place: Record) -> impl Iterator<Item = String> {
    let patterns = kind.text("also").split_terminator(',');
    patterns.map(move |pattern| pattern.replace("{}", subject_of(place.id())))
}

pub fn flag_names() -> impl Iterator<Item = String> {
    PLACES.records().flat_map(|place| {
        let kind = KINDS.find(place.text("kind")).into_iter();
        let related = kind.flat_map(move |kind| related_flags(kind, place));
        related.chain(flag_of(place).map(String::from))
    })
}

pub fn is_boss(kind: &Record) -> bool {
    kind.text("role") == "boss"
}

/// What the flag of a thing holds once it is done.
fn done_value(kind: Record) -> Plain {
    match kind.text("done") {
        "" => true.into(),
        state => state.into(),
    }
}

impl Spot {
    fn landmark(&self) -> &'static str {
        self.near.get_or_init(|| {
            let all = LANDMARK_SPOTS.iter();
            let on_its_level = all.filter(|other| other.point.level == self.point.level);
            let nearest = self.point.nearest(on_its_level, |spot| spot.point);
            nearest.map_or("", |spot| spot.record.text("name"))
        })
    }
}

/// A spot in one state of the save.
#[derive(Clone)]
pub struct Thing {
    pub kind: Record,
    pub spot: &'static Spot,
    /// Its flag, or else the list of keys.
    pub place: Place,
    pub is_done: bool,
    /// From Link.
    pub distance: Option<f64>,
}

/// The keys that are set.
fn keys(root: &Place) -> Vec<u64> {
    let bytes = root.at(KEYS).and_then(|list| list.bytes().ok());
    let words = bytes.iter().flat_map(|bytes| bytes.as_chunks().0);
    words.map(|word| u64::from_le_bytes(*word)).collect()
}

/// The things of a kind that this save has flags for.
pub fn things(kind: &str, root: &Place) -> Vec<Thing> {
    let Some(kind) = KINDS.find(kind) else {
        return Vec::new();
    };
    let (id, link, done) = (kind.id(), world::link(root), done_value(kind));
    let mut set_keys = None;
    let thing = |spot: &'static Spot| {
        let place = root.at(flag_of(spot.record).unwrap_or(KEYS))?;
        let is_done = match spot.key {
            Some(key) => set_keys.get_or_insert_with(|| keys(root)).contains(&key),
            None => place.plain().as_ref() == Some(&done),
        };
        let distance = link.map(|link| link.distance_to(spot.point));
        Some(Thing {
            kind,
            spot,
            place,
            is_done,
            distance,
        })
    };
    let spots = SPOTS.iter().filter(|spot| spot.kind == id);
    spots.filter_map(thing).collect()
}

/// The missing things, nearest to Link first.
pub fn nearest_missing(kind: &str, root: &Place) -> Vec<Thing> {
    let mut missing = things(kind, root);
    missing.retain(|thing| !thing.is_done);
    let away = |thing: &Thing| thing.distance.unwrap_or(0.0);
    missing.order_by(|a, b| away(a).total_cmp(&away(b)));
    missing
}

impl Thing {
    pub fn subject(&self) -> &'static str {
        subject_of(self.spot.record.id())
    }

    pub fn related_flags(&self) -> impl Iterator<Item = String> {
        related_flags(self.kind, self.spot.record)
    }

    pub fn name(&self) -> String {
        match self.spot.record.text("name") {
            "" => format!("{} near {}", self.kind.text("single"), self.spot.landmark()),
            name if is_boss(&self.kind) || self.spot.is_one_of_many => {
                format!("{name} near {}", self.spot.landmark())
            }
            name => name.into(),
        }
    }

    /// Writes what the game writes, apart from the reward. `state` goes into the thing's own flag.
    fn mark(&self, state: Plain, draft: &mut Draft) -> Result<()> {
        if let Some(key) = self.spot.key {
            kit::push(draft, &kit::require(draft.tree.root(), KEYS, "keys")?, key)?;
        }
        if let Some(flag) = flag_of(self.spot.record) {
            set_flag(draft, flag, state)?;
        }
        for flag in self.related_flags() {
            set_flag(draft, &flag, true)?;
        }
        // Some shrines are there only once their crystal has been brought.
        if !self.spot.record.text("crystal").is_empty() {
            let shrine = self.subject();
            set_flag(draft, &format!("KeyCrystalDungeonState.{shrine}"), "Open")?;
            set_flag(draft, &format!("KeyCrystalDungeonUnlocked.{shrine}"), true)?;
            draft.warn(CRYSTAL_WARNING.into());
        }
        Ok(())
    }

    /// Whether it is a shrine that Link cannot yet travel to.
    pub fn lacks_warp(&self) -> bool {
        ["Hidden", "Appear"].contains(&&*kit::text(&self.place, ""))
    }

    pub fn unlock_warp(&self, draft: &mut Draft) -> Result<()> {
        self.mark("Open".into(), draft)
    }
}

/// Marks missing things of one kind as done, and gives their rewards.
pub fn mark_done(things: &[Thing], draft: &mut Draft) -> Result<()> {
    for thing in things {
        thing.mark(done_value(thing.kind), draft)?;
    }
    if let Some(Thing { kind, .. }) = things.first()
        && let Some(count) = kind.number("count")
    {
        key_items::give(kind.text("reward"), count * things.len() as f64, draft)?;
    }
    Ok(())
}
