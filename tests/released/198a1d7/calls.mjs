// Calls that this release added to the package. javascript.json has the shape of each one's answer.
export function calls(savelens, fixture) {
  const open = (name) => savelens.open(fixture(name));
  const adventure = () => open("unreal/ue5.sav");
  const community = () => open("state-of-decay-2/full/SaveGame_Vanilla_0.sav");
  const progress = () => open("tears-of-the-kingdom/slot_00/progress.sav");
  const EDITS = [{ op: "replace", path: "/Player/Gold", value: 5 }];
  const LENS = {
    lens: 1,
    id: "adventure",
    match: { class: "AdventureSave" },
    fields: [{ id: "gone", label: "Gone", path: "/Gone" }],
  };

  function after(save, work) {
    work(save);
    return save;
  }
  const edited = () => after(adventure(), (save) => save.apply(EDITS, "A label"));

  return {
    pack: () => savelens.pack(fixture("unreal/ue5.sav"), edited().payload()),
    locateStores: () => savelens.locateStores(["a/containers.index", "b.sav"]),
    check: () => open("unreal/awkward.sav").check(),
    childLabels: () => adventure().childLabels("/Quests"),
    readings: () => open("wrappers/guesses.sav").readings("/Kills"),
    searchInSteps: () => [...adventure().searchInSteps("Gold")],
    sections: () => community().sections(),
    section: () => community().section(community().sections()[0].id),
    tableHead: () => community().tableHead("@survivors"),
    table: () => community().table("@survivors"),
    rowDetails: () => community().rowDetails("@survivors/0"),
    catalogue: () => progress().catalogue(progress().tableHead("@materials").actions[0].catalogue),
    changed: () =>
      after(progress(), (save) => save.set("@materials/0/count", 7)).changed("@materials"),
    lenses: () =>
      after(adventure(), (save) => save.attach(Buffer.from(JSON.stringify(LENS)))).lenses(),
    problems: () =>
      after(community(), (save) => save.remove(save.table("@survivors")[0].path)).problems(),
    download: () => community().download("@survivors/0/export"),
    exportTable: () => community().exportTable("@survivors", "csv"),
    report: () => community().report(),
    layers: () => progress().layers(),
    summary: () => progress().summary(),
    importPayload: () => adventure().importPayload(edited().payload()),
    apply: () => adventure().apply(JSON.stringify(EDITS)),
    preview: () => adventure().preview(EDITS),
    edits: () => edited().edits(),
    editsJson: () => edited().editsJson(),
    patchTo: () => adventure().patchTo(edited()),
    changes: () => edited().changes(),
    original: () => edited().original(),
    saveAs: () => edited().saveAs("other.sav"),
  };
}
