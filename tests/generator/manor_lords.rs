//! A made-up Manor Lords world. The player is the second lord, and some values are left out. The
//! one in `full` is the same world with more of the game's fields.

use super::unreal::{Engine, list};

const E: Engine = Engine::Complete;
const REGIONS: [(&str, [f32; 2]); 6] = [
    ("Altdorf", [-120e3, -70e3]),
    ("Birkenau", [5e3, -85e3]),
    ("Grünfeld", [125e3, -60e3]),
    ("Hochwald", [-115e3, 75e3]),
    ("Mühlbach", [0.0, 60e3]),
    ("Steinach", [120e3, 80e3]),
];
const SETTLED: [usize; 3] = [4, 2, 0];

/// The index of the lord who holds each of the settled regions.
const HOLDERS: [i32; 3] = [1, 1, 0];

struct Land {
    random: fastrand::Rng,
    /// How many a building has.
    plants: usize,
    is_full: bool,
}

impl Land {
    /// Properties that only the full world has.
    fn extra(&self, properties: &[Vec<u8>]) -> Vec<u8> {
        if self.is_full {
            properties.concat()
        } else {
            Vec::new()
        }
    }

    fn near(&mut self, [x, y]: [f32; 2], reach: i32) -> [f32; 2] {
        [x, y].map(|axis| {
            axis + ((self.random.i32(-reach..reach) + self.random.i32(-reach..reach)) / 2) as f32
        })
    }

    fn wander(&mut self, from: [f32; 2], to: [f32; 2], steps: u16) -> Vec<Vec<u8>> {
        let along = |step: u16| {
            [0, 1].map(|axis| {
                from[axis] + (to[axis] - from[axis]) * f32::from(step) / f32::from(steps)
            })
        };
        (0..=steps)
            .map(|step| point(self.near(along(step), if step % steps == 0 { 1 } else { 7000 })))
            .collect()
    }

    fn road(&mut self, kind: &str, from: [f32; 2], to: [f32; 2]) -> Vec<u8> {
        list(&[
            E.array("roadPoints", "Struct:Vector", self.wander(from, to, 9)),
            E.member("roadType", &format!("ERoadType::{kind}")),
        ])
    }

    fn building(&mut self, index: usize) -> Vec<u8> {
        let good = |kind| list(&[E.int("Type", kind), E.int("amt", self.random.i32(1..60))]);
        let goods: Vec<_> = [16, 17, 216, 172, 146]
            .into_iter()
            .skip(index % 4)
            .take(index % 3)
            .map(good)
            .collect();
        let at = self.near(REGIONS[SETTLED[index % 5 % 3]].1, 28_000);
        let plants: Vec<_> = (0..self.plants)
            .map(|id| {
                list(&[
                    E.vector("Pos", self.near(at, 40)),
                    E.float("growth", 0.5),
                    E.int("InstanceId", id as i32),
                ])
            })
            .collect();
        let kind = E.int("bType", [3, 72, 80, 3, 8, 4, 34, 13][index % 8]);
        let extra = self.extra(&[
            E.array(
                "inventoryBelongLocations",
                "Struct:Vector",
                vec![point(at); goods.len()],
            ),
            E.bool("onFire", index == 3),
            E.float("fireAmt", if index == 3 { 0.4 } else { 0.0 }),
        ]);
        list(&[
            E.transform("transf", at),
            kind,
            E.array("Inventory", "Struct:SavedGood", goods),
            extra,
            E.array("plants", "Struct:SavedPlant", plants),
        ])
    }

    fn unit(&mut self, index: usize) -> Vec<u8> {
        let role = format!("EUnitRole::{}", ["Husband", "Wife", "Son", "Ox"][index % 4]);
        let at = self.near(REGIONS[SETTLED[index % 3]].1, 42_000);
        list(&[
            E.str("CustomName", &format!("Villager {}", index + 1)),
            E.transform("transf", at),
            E.member("currentUnitRole", &role),
            E.float(
                "hp",
                if self.is_full && index % 5 == 4 {
                    60.0
                } else {
                    100.0
                },
            ),
            self.extra(&[
                E.int("ownerPawnSetupIndex", HOLDERS[index % 3]),
                E.tag("Age", "Byte", [18 + index as u8 % 40]),
            ]),
        ])
    }

    fn node(&mut self, index: usize) -> Vec<u8> {
        let kind = E.member(
            "nodeType",
            &format!(
                "ENodeType::{}",
                ["Iron", "Clay", "Deer", "Berries", "Stone"][index % 5]
            ),
        );
        let parts = E.array(
            "savedResources",
            "Struct:SavedResource",
            [list(&[
                E.int("amt", 20),
                self.extra(&[
                    E.int("capacity", 50),
                    E.bool("bRichDeposit", index.is_multiple_of(4)),
                ]),
            ])],
        );
        let rich = if index.is_multiple_of(4) {
            E.bool("bRichNode", true)
        } else {
            Vec::new()
        };
        list(&[
            kind,
            rich,
            E.vector("Location", self.near(REGIONS[index % 6].1, 60_000)),
            E.int("resourceCount", self.random.i32(10..200)),
            self.extra(&[E.int("maxResourceCount", 200)]),
            parts,
        ])
    }
}

fn point([x, y]: [f32; 2]) -> Vec<u8> {
    E.reals(&[x, y, 0.0])
}

fn lord(name: &str, role: &str, treasury: i32, regions: &[usize]) -> Vec<u8> {
    let role = if role.is_empty() {
        Vec::new()
    } else {
        E.bool(role, true)
    };
    let holdings = E.array(
        "commandedRegionLocations",
        "Struct:Vector",
        regions.iter().map(|&region| point(REGIONS[region].1)),
    );
    list(&[
        role,
        E.str("CustomName", name),
        E.int("treasury", treasury),
        E.int("influence", 820),
        holdings,
    ])
}

/// A small village, grown by about `megabytes` of buildings and units.
pub fn world(megabytes: usize) -> Vec<u8> {
    world_with(megabytes, false)
}

fn world_with(megabytes: usize, is_full: bool) -> Vec<u8> {
    let mut land = Land {
        random: fastrand::Rng::with_seed(3),
        plants: if megabytes > 0 { 340 } else { 0 },
        is_full,
    };
    let order = land.extra(&[E.int("publicOrder", 90)]);
    let region = |(index, (name, centre)): (usize, &(&str, [f32; 2]))| {
        let wealth = if SETTLED.contains(&index) {
            E.int("regionalWealth", 150 + 90 * index as i32)
        } else {
            Vec::new()
        };
        list(&[
            E.vector("Center", *centre),
            E.str("CustomName", name),
            E.int("Approval", 50 + 4 * index as i32),
            wealth,
            E.int("devPoints", 1),
            order.clone(),
        ])
    };
    let mut roads: Vec<_> = [(0, 1), (1, 2), (1, 4), (3, 4), (4, 5), (2, 5)]
        .map(|(from, to)| land.road("Regular", REGIONS[from].1, REGIONS[to].1))
        .into();
    let borders = [
        ([-60e3, -140e3], [-58e3, 140e3]),
        ([64e3, -140e3], [60e3, 140e3]),
        ([-185e3, 0.0], [185e3, 4e3]),
    ];
    roads.extend(borders.map(|(from, to)| land.road("Border", from, to)));
    let veins: Vec<_> = (0..6)
        .map(|index| {
            list(&[E.array(
                "Path",
                "Struct:Vector",
                land.wander(REGIONS[index].1, REGIONS[(index + 4) % 6].1, 24),
            )])
        })
        .collect();
    let deposit = list(&[
        E.name("depositType", "Iron"),
        E.transform("Transform", [90e3, 30e3]),
        E.object(
            "Inventory",
            "SavedGood",
            &[E.int("Type", 14), E.int("amt", 240)],
        ),
    ]);
    let cell = |index: usize| {
        let ripple = |period: usize| {
            ((index % 64).abs_diff(40).pow(2) + (index / 64).abs_diff(20).pow(2)).isqrt() % period
                * 255
                / period
        };
        vec![ripple(50) as u8, ripple(30) as u8, ripple(18) as u8, 255]
    };
    E.save(
        "/Script/ManorLords.MLSaveGame",
        &[
            E.str("saveName", "Sample village"),
            E.date("date"),
            E.array("savedRoads", "Struct:SavedRoad", roads),
            E.array(
                "savedRegions",
                "Struct:SavedRegion",
                REGIONS.iter().enumerate().map(region),
            ),
            E.array(
                "savedLords",
                "Struct:SavedLord",
                [
                    lord("The baron", "isAI", 4000, &[0]),
                    lord("The player", "", 1250, &[4, 2]),
                    lord("Outlaws", "isBandit", 30, &[]),
                ],
            ),
            E.array(
                "savedBuildings",
                "Struct:SavedBuilding",
                (0..60 * usize::from(megabytes == 0) + 14 * megabytes)
                    .map(|index| land.building(index)),
            ),
            E.array(
                "savedUnits",
                "Struct:SavedUnit",
                (0..40 + 20 * megabytes).map(|index| land.unit(index)),
            ),
            E.array(
                "savedResourceNodes",
                "Struct:SavedResourceNode",
                (0..18).map(|index| land.node(index)),
            ),
            E.array("savedDeposits", "Struct:SavedDeposit", [deposit]),
            E.array("waterVeins", "Struct:Vein", veins),
            E.int("Day", 142),
            E.int("Year", 4),
            E.int("daysUntilNextRaid", 95),
            E.array(
                "fertilityGridQuantized",
                "Struct:Color",
                (0..if megabytes > 0 { 1 << 20 } else { 1 << 12 }).map(cell),
            ),
        ],
    )
}

pub fn descriptor(world_size: usize) -> Vec<u8> {
    let properties = [
        E.date("date"),
        E.str("saveName", "Sample village"),
        E.str("saveSlot", "saveGame_0"),
        E.int("UncompressedSize", world_size as i32),
    ];
    E.save("/Script/ManorLords.MLSaveGameDescr", &properties)
}

pub fn fixtures() -> Vec<super::Fixture> {
    let (world, full) = (world(0), world_with(0, true));
    vec![
        (
            "manor-lords/full/saveGame_0.sav",
            savelens::oodle::compress(&full),
        ),
        (
            "manor-lords/full/saveGame_0_descr.sav",
            descriptor(full.len()),
        ),
        (
            "manor-lords/saveGame_0.sav",
            savelens::oodle::compress(&world),
        ),
        ("manor-lords/saveGame_0_descr.sav", descriptor(world.len())),
    ]
}
