// The programs and files that are measured: the corpus if it is there, and otherwise generated saves.
import { mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { hasCorpus, root, run, say, shared } from "../scripts/lib/shell.mjs";

/** @typedef {{ name: string, path: string }} Input */

export const work = join(root, "target/bench");
export const release = (/** @type {string} */ program) => join(root, "target/release", program);

mkdirSync(work, { recursive: true });
say("building the release programs");
run("cargo", ["build", "--quiet", "--release", "--locked", "--bins", "--examples"]);

/** @param {number} megabytes @returns {Input} */
export function generated(megabytes) {
  const path = join(work, `world-${megabytes}.sav`);
  run(release("examples/generate"), [`${megabytes}`, path]);
  return { name: `generated ${megabytes} MB`, path };
}

/** @param {string} name @param {string} file @returns {Input} */
const real = (name, file) => ({ name, path: join(shared, "corpus", file) });

function fromCorpus() {
  const world = real("Manor Lords", "manor-lords/kraken/saveGame_1.sav");
  const relics = real("level-relics", "unreal/ue5.1_palworld-level-relics_plm.sav");
  const player = real("player-dps", "unreal/ue5.1_palworld-player-dps_plm.sav");
  const listed = (/** @type {string} */ folder, /** @type {RegExp} */ pattern) =>
    readdirSync(join(shared, "corpus", folder))
      .filter((name) => pattern.test(name))
      .map((name) => real(name, `${folder}/${name}`));
  const [brotherhood = world] = listed("brotherhood", /\.SAV$/).toSorted(
    (a, b) => statSync(b.path).size - statSync(a.path).size,
  );
  const streams = [
    ...listed("oodle", /^ooz-/),
    world,
    real("Manor Lords, Mermaid", "manor-lords/mermaid/saveGame_1.sav"),
    relics,
  ];
  return {
    streams,
    payloads: [player, world],
    dropped: [player, world, relics],
    largest: player,
    brotherhood,
  };
}

function fromGenerator() {
  say("there is no corpus, so generated saves are measured");
  const [usual, largest] = [generated(20), generated(70)];
  const brotherhood = {
    name: "the fixture",
    path: join(root, "fixtures/brotherhood/ACBROTHERHOODSAVEGAME0.SAV"),
  };
  return {
    streams: [usual, largest],
    payloads: [largest, usual],
    dropped: [largest, usual],
    largest,
    brotherhood,
  };
}

export const inputs = hasCorpus ? fromCorpus() : fromGenerator();
