// A lens's checklist in wasm: beside reading its paths one by one, and beside a shorter one.
import assert from "node:assert/strict";
import init, { open } from "savelens";
import { race, reportCost } from "./measure.mjs";

const RUNS = 5;
const ENTRIES = 10_000;

/** A save that has every second place, and a lens that lists them all. @param {number} length */
function subject(length) {
  const ids = Array.from({ length }, (_, index) => `Place${index}`);
  const file = Buffer.from(JSON.stringify({ Visited: ids.filter((_, index) => index % 2) }));
  const places = Object.fromEntries(ids.map((id) => [id, `The ${id}`]));
  const lens = JSON.stringify({
    lens: 1,
    id: "places",
    title: "Places",
    match: { has: ["/Visited"] },
    names: { places },
    checklists: [{ id: "places", label: "Places", of: "places", done: "/Visited/={id}" }],
  });
  const count = () => {
    const save = open(file);
    save.attach(Buffer.from(lens));
    assert.equal(save.overview().counters[0]?.done, length / 2);
    save.free();
  };
  const readPaths = () => {
    const save = open(file);
    const { values } = save.readMany(ids.map((id) => `/Visited/=${id}`));
    assert.equal(values.filter((value) => value !== null).length, length / 2);
    save.free();
  };
  return { count, readPaths };
}

export async function measure() {
  await init();
  const [short, long] = [subject(ENTRIES / 10), subject(ENTRIES)];
  const floor = await race(RUNS, long.count, long.readPaths);
  reportCost("Attach a checklist of 10,000, and count it", floor, "`readMany` of its paths", 3);
  const scaling = await race(RUNS, long.count, short.count);
  reportCost("A checklist: ten times the length", scaling, "1,000:", 15);
}
