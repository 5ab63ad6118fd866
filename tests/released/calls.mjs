// Calls of the released package. javascript.json has the shape of each one's answer.
export function calls(savelens, fixture) {
  const open = (name) => savelens.open(fixture(name));
  const adventure = () => open("unreal/ue5.sav");
  const world = () => open("manor-lords/saveGame_0.sav");
  const progress = () => open("tears-of-the-kingdom/progress.sav");
  const descriptor = fixture("manor-lords/saveGame_0_descr.sav");

  function edited() {
    const save = adventure();
    save.set("/Player/Gold", 5);
    return save;
  }

  function thrownBy(work) {
    try {
      work();
    } catch ({ code, message, reason, path }) {
      return { code, message, reason, path };
    }
  }

  return {
    games: () => savelens.games(),
    memoryBytes: () => savelens.memoryBytes(),
    checkFileSize: () => thrownBy(() => savelens.checkFileSize(2 ** 40)),
    unpack: () => savelens.unpack(fixture("containers/palworld-plm.sav"), { companions: [] }),
    parse: () => ({ ...savelens.parse(fixture("unreal/ue5.sav")), root: null }),
    write: () => savelens.write(savelens.parse(fixture("unreal/ue5.sav"))),
    constructor: () => new savelens.Save(fixture("unreal/ue5.sav"), { size: 1 }).payloadBytes(),
    error: () => thrownBy(() => adventure().set("/Player/Gold", 2 ** 40)),
    info: () => progress().info(),
    check: () => open("unreal/awkward.sav").check(),
    get: () => adventure().get("/Player"),
    children: () => adventure().children("/Player", 0, 5),
    row: () => adventure().row("/Player/Gold"),
    details: () => adventure().details("/Difficulty"),
    bytes: () => adventure().bytes("/Player"),
    search: () => adventure().search("Gold", 1),
    searchInSteps: () => [...adventure().searchInSteps("Gold")],
    diff: () => adventure().diff(edited(), 5),
    fields: () => world().fields(),
    overview: () => progress().overview(),
    pictures: () => open("tears-of-the-kingdom/caption.sav").overview().pictures,
    actions: () => open("state-of-decay-2/SaveGame_Vanilla_0.sav").overview().actions,
    table: () => progress().table("@materials"),
    layers: () => world().layers(),
    summary: () => open("tears-of-the-kingdom/caption.sav").summary(),
    payload: () => adventure().payload(0, 4),
    span: () => adventure().span("/Player"),
    locate: () => adventure().locate(adventure().span("/Player")[0]),
    set: () => progress().set("@rupees", 2_000_000),
    setTyped: () => adventure().setTyped("/Difficulty", "Hard"),
    insert: () => adventure().insert("/Player/Title", { type: "StrProperty", value: "Ferryman" }),
    duplicate: () => adventure().duplicate("/VisitedPlaces/0"),
    remove: () => adventure().remove("/VisitedPlaces/0"),
    run: () => progress().run("@materials/add", "Item_Fruit_B"),
    exportNode: () => adventure().exportNode("/Player"),
    importNode: () => adventure().importNode("/Player", edited().exportNode("/Player")),
    changes: () => edited().changes(),
    undo: () => edited().undo(),
    redo: () => edited().redo(),
    attach: () => world().attach(descriptor),
    partnerName: () => world().partnerName("saveGame_3.sav"),
    missingPartner: () => world().missingPartner(),
    toBytes: () => edited().toBytes(),
    save: () =>
      savelens.open(fixture("manor-lords/saveGame_0.sav"), { companions: [descriptor] }).save(),
  };
}
