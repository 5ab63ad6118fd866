//! The kinds of thing that there are to find, and what the game writes when one is found.

/// What a thing's flag holds once it is done.
#[derive(Clone, Copy)]
pub enum Done {
    True,
    Is(&'static str),
}

#[derive(Clone, Copy)]
pub struct Reward {
    pub item: &'static str,
    pub count: usize,
}

pub struct Kind {
    /// As in places.tsv.
    pub id: &'static str,
    pub table: &'static str,
    pub label: &'static str,
    /// What to call one that has no name.
    pub single: &'static str,
    pub group: &'static str,
    pub done: Done,
    /// Further flags that become true, where `{}` is the middle of the thing's own flag.
    pub also: &'static [&'static str],
    pub reward: Option<Reward>,
    /// The stamp that marks one on the game's map.
    pub stamp: &'static str,
}

pub const BOSSES: &str = "Bosses";
const TRAVEL: &str = "Shrines and towers";
const FINDS: &str = "Collectibles";
const PLACES: &str = "Places";
pub const VISITED: &str = "IsVisitLocation.{}";

const fn kind(
    id: &'static str,
    table: &'static str,
    label: &'static str,
    group: &'static str,
) -> Kind {
    Kind {
        id,
        table,
        label,
        single: "",
        group,
        done: Done::True,
        also: &[],
        reward: None,
        stamp: "Star",
    }
}

const fn boss(id: &'static str, table: &'static str, label: &'static str) -> Kind {
    Kind {
        stamp: "Skull",
        ..kind(id, table, label, BOSSES)
    }
}

const fn place(id: &'static str, table: &'static str, label: &'static str) -> Kind {
    Kind {
        stamp: "Rhombus",
        ..kind(id, table, label, PLACES)
    }
}

const fn find(id: &'static str, table: &'static str, label: &'static str) -> Kind {
    Kind {
        stamp: "TreasureBox",
        ..kind(id, table, label, FINDS)
    }
}

const fn one(item: &'static str) -> Option<Reward> {
    Some(Reward { item, count: 1 })
}

pub const SHRINES: Kind = Kind {
    done: Done::Is("Clear"),
    also: &[VISITED],
    reward: one("Obj_DungeonClearSeal"),
    ..kind("shrine", "shrines", "Shrines", TRAVEL)
};

pub const LIGHTROOTS: Kind = Kind {
    done: Done::Is("Open"),
    also: &[
        VISITED,
        "CheckPoint_IsDisplayFoliage.{}",
        "MapData.IsOpenUnderGround",
    ],
    ..kind("lightroot", "lightroots", "Lightroots", TRAVEL)
};

pub const KOROKS: Kind = Kind {
    single: "Korok",
    reward: one("Obj_KorokNuts"),
    stamp: "Leaf",
    ..find("korok", "koroks", "Hidden koroks")
};

pub static KINDS: [Kind; 22] = [
    SHRINES,
    LIGHTROOTS,
    Kind {
        also: &[VISITED, "IsOpenCannon.{}", "MapData.IsOpenGround"],
        ..kind("tower", "towers", "Towers", TRAVEL)
    },
    KOROKS,
    Kind {
        single: "Korok friend",
        done: Done::Is("Clear"),
        reward: Some(Reward {
            item: "Obj_KorokNuts",
            count: 2,
        }),
        stamp: "Leaf",
        ..find("korok-pair", "korok-friends", "Korok friends")
    },
    Kind {
        reward: one("CaveMasterMedal"),
        stamp: "Ore",
        ..find("bubbul", "bubbulfrogs", "Bubbulfrogs")
    },
    Kind {
        single: "Sage's Will",
        reward: one("Obj_SageWill"),
        ..find("sage-will", "sages-wills", "Sage's Wills")
    },
    Kind {
        single: "Sign",
        stamp: "Human",
        ..find("sign", "signs", "Addison's signs")
    },
    Kind {
        also: &["IsValidTreasureMapIcon.{}"],
        reward: one("Obj_TreasureMap_00"),
        ..find("old-map", "old-maps", "Old maps")
    },
    Kind {
        reward: one("Obj_AutoBuilderDraft_00"),
        ..find("schema-stone", "schema-stones", "Schema stones")
    },
    Kind {
        reward: one("Obj_AutoBuilderDraftAssassin_00"),
        ..find("yiga-schematic", "yiga-schematics", "Yiga schematics")
    },
    place("location", "locations", "Locations"),
    place("cave", "caves", "Cave entrances"),
    place("well", "wells", "Wells"),
    place("chasm", "chasms", "Chasms"),
    boss("hinox", "hinoxes", "Hinoxes"),
    boss("talus", "taluses", "Taluses"),
    boss("molduga", "moldugas", "Moldugas"),
    boss("flux", "flux-constructs", "Flux Constructs"),
    boss("frox", "froxes", "Froxes"),
    boss("gleeok", "gleeoks", "Gleeoks"),
    boss("rematch", "rematches", "Boss rematches"),
];
