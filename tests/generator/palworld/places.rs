//! The base, and the objects on the map.

use super::{characters::WORKER, *};

pub const PALBOX: Guid = id(0x5000);
const BASE_PLACE: [f64; 2] = [-355_000.0, 270_500.0];

fn transform([x, y]: [f64; 2]) -> Vec<u8> {
    doubles(&[0.0, 0.0, 0.0, 1.0, x, y, 0.0, 1.0, 1.0, 1.0])
}

struct MapObject {
    kind: &'static str,
    guild: Guid,
    builder: Guid,
    /// What its kind stores.
    body: Vec<u8>,
    modules: Vec<Vec<u8>>,
}

impl Version {
    fn module(self, kind: &str, bytes: &[u8]) -> Vec<u8> {
        let key = string(&format!("EPalMapObjectConcreteModelModuleType::{kind}"));
        join![key, list(&[self.raw(&join![bytes, self.pad()], &[])])]
    }

    fn map_object(self, index: u32, object: &MapObject) -> Vec<u8> {
        let (own, concrete) = (id(0x5000 + index), id(0x5100 + index));
        let place = [BASE_PLACE[0] + f64::from(index) * 400.0, BASE_PLACE[1]];
        let base = if object.guild == NIL { NIL } else { BASE };
        let model = join![
            [own, concrete, base, object.guild].concat(),
            [500, 500].map(word).concat(),
            transform(place),
            [NIL, NIL, NIL, object.builder].concat(),
            [1],
            vec![0; self.pick(28, 44)]
        ];
        let model = [
            UE.keyed("EffectMap", "Map Enum Struct", &[]),
            self.raw(&model, &[(MODEL_VERSION, 3)]),
        ];
        let body = join![concrete, own, self.pad(), object.body, self.pad()];
        let concrete_model = [
            UE.keyed("ModuleMap", "Map Enum Struct", &object.modules),
            self.raw(&body, &[]),
        ];
        let type_name = "PalMapObjectConcreteModelSaveData";
        list(&[
            self.pick(vector("WorldLocation", place), Vec::new()),
            UE.name("MapObjectId", object.kind),
            UE.object("Model", "PalMapObjectModelSaveData", &model),
            UE.object("ConcreteModel", type_name, &concrete_model),
        ])
    }

    pub(super) fn map_objects(self) -> Vec<u8> {
        let built = |kind, builder, body| MapObject {
            kind,
            guild: GUILD,
            builder,
            body,
            modules: Vec::new(),
        };
        let tries = counted(&[join![GUEST, word(0), word(1)]]);
        let objects = [
            built("PalBoxV2", HOST, BASE.into()),
            MapObject {
                modules: vec![
                    self.module("ItemContainer", &join![CHEST, [0; 8], word(1), [1]]),
                    self.module("PasswordLock", &join![[1], string("1234"), tries]),
                ],
                ..built("ItemChest", GUEST, self.later(HOST))
            },
            built("Signboard", HOST, join![string("Home"), self.later(HOST)]),
            built("DeathPenaltyChest", HOST, join![HOST, self.later([0; 8])]),
            // What grows in the world has the host as its builder, and no guild.
            MapObject {
                guild: NIL,
                ..built("PickupItem_Stone", HOST, word(0).into())
            },
        ];
        let objects = (0..).zip(&objects);
        let objects = objects.map(|(index, object)| self.map_object(index, object));
        UE.array("MapObjectSaveData", "Struct:PalMapObjectSaveData", objects)
    }

    pub(super) fn bases(self) -> Vec<u8> {
        let place = transform(BASE_PLACE);
        let director = self.raw(&join![BASE, place, [0, 0], WORKERS, self.pad()], &[]);
        let camp = join![
            BASE,
            string("Base"),
            [1],
            place,
            3500f32.to_le_bytes(),
            GUILD,
            place,
            PALBOX,
            self.pad()
        ];
        let type_name = "PalBaseCampSaveData_WorkerDirector";
        let value = [
            UE.object("WorkerDirector", type_name, &[director]),
            self.raw(&camp, &[]),
        ];
        struct_map("BaseCampSaveData", &[join![BASE, list(&value)]])
    }

    /// One job, which a pal is assigned to.
    pub(super) fn work(self) -> Vec<u8> {
        let assignment = join![id(0x5200), word(0), [1], WORKER.handle(), [2], [0; 8]];
        let assigned = [join![word(0), list(&[self.raw(&assignment, &[])])]];
        let job = list(&[
            UE.member("WorkableType", "EPalWorkableType::Progress"),
            UE.keyed("WorkAssignMap", "Map Int Struct", &assigned),
        ]);
        UE.array("WorkSaveData", "Struct:PalWorkSaveData", [job])
    }

    pub(super) fn last_used_times(self) -> Vec<u8> {
        let times = [(HOST, 1000i64), (GUEST, 2000)];
        let times = times.map(|(uid, ticks)| join![uid, ticks.to_le_bytes()]);
        let value = list(&[UE.keyed("PlayerLastUsedTimes", "Map Struct Int64", &times)]);
        struct_map(
            "LevelObjectRecoverPartySaveData",
            &[join![id(0x5300), value]],
        )
    }
}
