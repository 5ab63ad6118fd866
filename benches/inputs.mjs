// The programs and files that are measured: the corpus if it is there, and otherwise generated saves.
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { cargoTool } from "../scripts/lib/install.mjs";
import { hasCorpus, root, run, runQuietly, say, shared } from "../scripts/lib/shell.mjs";

/** @typedef {{ name: string, path: string }} Input */

export const work = join(root, "target/bench");
mkdirSync(work, { recursive: true });

const built = new Set();

/** The path of `savelens` or of an example, built on first use. @param {string} program */
export function release(program) {
  if (!built.has(program)) {
    const target = program.startsWith("examples/") ? "--example" : "--bin";
    runQuietly("cargo", ["build", "--release", "--locked", target, basename(program)]);
    built.add(program);
  }
  return join(root, "target/release", program);
}

export const uesave = () =>
  cargoTool({ crate: "uesave_cli", program: "uesave", version: "0.7.1", flags: [] });

/** The peers take a bare stream, and Palworld puts a header before it. @param {string} path */
export const streamOffset = (path) =>
  readFileSync(path).toString("latin1", 8, 11) === "PlM" ? 12 : 0;

/** @param {number} megabytes @returns {Input} */
export function generated(megabytes) {
  const path = join(work, `world-${megabytes}.sav`);
  run(release("examples/generate"), [`${megabytes}`, path]);
  return { name: `generated ${megabytes} MB`, path };
}

/** @param {string} name @param {string} file @returns {Input} */
const real = (name, file) => ({ name, path: join(shared, "corpus", file) });

/** @param {string} file @returns {Input} */
const fixture = (file) => ({ name: "the fixture", path: join(root, "fixtures", file) });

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
    world,
    archive: real("Gothic 1 Remake", "unreal-more/ue5_gothic1remake-start.sav"),
    prospect: real("prospect-mounts", "icarus/prospect-mounts.json"),
    progress: real("v110-late", "totk/v110-late/progress.sav"),
    brotherhood,
    community: real("a campaign", "state-of-decay-2/SaveGame_Vanilla_0.sav"),
    unreal: real("Deep Rock Galactic", "unreal/ue4.27_drg-save6.sav"),
  };
}

function fromGenerator() {
  say("there is no corpus, so generated saves are measured");
  const [usual, largest] = [generated(20), generated(70)];
  return {
    streams: [usual, largest],
    payloads: [largest, usual],
    dropped: [largest, usual],
    largest,
    world: usual,
    // Only a real one has a size that Oodle gave it.
    archive: undefined,
    prospect: fixture("icarus/Prospect.json"),
    progress: fixture("tears-of-the-kingdom/progress.sav"),
    brotherhood: fixture("brotherhood/ACBROTHERHOODSAVEGAME0.SAV"),
    community: fixture("state-of-decay-2/full/SaveGame_Vanilla_0.sav"),
    unreal: fixture("unreal/ue5.sav"),
  };
}

export const inputs = hasCorpus ? fromCorpus() : fromGenerator();
