// npm run fuzz -- [SECONDS] [TARGET...]: runs each fuzz target, seeded from the fixtures.
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cargoTool } from "./lib/install.mjs";
import { filesIn, root, run, say, shared } from "./lib/shell.mjs";

/** Each target's seeds, as a pattern over the paths of the fixtures and the stored documents. */
const SEEDS = {
  oodle: /saveGame_0\.sav|\/oodle\//,
  lzss: /unreal\/ue4/,
  unreal: /fixtures\/unreal\/|_descr/,
  wrappers: /fixtures\/wrappers\//,
  stream: /wrappers\/(zlib|gzip|lz4)/,
  nested: /wrappers\/(nested|records|database|trailer|several-plain)/,
  archive: /containers\/(archive|days)|wrappers\/(archive|counted|compressed|several\.)/,
  blocks: /containers\/blocks/,
  palworld: /containers\/palworld/,
  dayton: /fixtures\/state-of-decay-2\//,
  scimitar: /fixtures\/brotherhood\//,
  gamedata: /fixtures\/(gamedata|tears)/,
  byml: /\.byml/,
  yaz0: /\.sbyml/,
  sarc: /ZsDic|\.sarc/,
  icarus: /fixtures\/(icarus|json)\//,
  xml: /\.xml$/,
  ini: /\.ini$/,
  nbt: /\.nbt$/,
  chains: /fixtures\/chains\//,
  nrbf: /\.nrbf$/,
  document: /documents\/version.*json/,
  names: /names\.txt/,
  lens: /lens-version|\/lenses\/.*json/,
  layouts: /fuzz\/seeds\/layouts|\/lenses\/(pokemon|a-link)/,
  patch: /fuzz\/seeds\/patch/,
  store: /game-pass\/.*container/,
};

const [seconds = "300", ...chosen] = process.argv.slice(2);
const fuzz = cargoTool({
  crate: "cargo-fuzz",
  program: "cargo-fuzz",
  version: "0.13.2",
  flags: ["--debug"],
});
// Our encoder makes only raw arrays, so the entropy decoders need real streams. Those are not
// committed.
const folders = [
  join(root, "fixtures"),
  join(root, "tests/documents"),
  join(root, "lenses"),
  join(root, "fuzz/seeds"),
  join(shared, "corpus/oodle"),
];
const files = folders.filter((folder) => existsSync(folder)).flatMap(filesIn);

for (const [target, pattern] of Object.entries(SEEDS).filter(
  ([target]) => chosen.length === 0 || chosen.includes(target),
)) {
  const corpus = join(root, "fuzz/corpus", target);
  mkdirSync(corpus, { recursive: true });
  for (const file of files.filter((file) => pattern.test(file.replaceAll("\\", "/")))) {
    copyFileSync(file, join(corpus, `${basename(dirname(file))}-${basename(file)}`));
  }
  say(`fuzzing ${target} for ${seconds} s`);
  // Only the Oodle decoder has unsafe code, and the sanitiser would make the others several times
  // slower.
  const build =
    target === "oodle"
      ? ["--target-dir", join(root, "fuzz/target/address")]
      : ["--sanitizer", "none"];
  const limits = [
    `-max_total_time=${seconds}`,
    "-max_len=40000",
    "-timeout=20",
    "-rss_limit_mb=4096",
    "-print_final_stats=1",
    "-verbosity=0",
  ];
  run(
    fuzz,
    [
      "run",
      "--debug-assertions",
      "--release",
      "--codegen-units",
      "16",
      ...build,
      target,
      "--",
      ...limits,
    ],
    {
      env: { RUSTC_BOOTSTRAP: "1" },
    },
  );
}
