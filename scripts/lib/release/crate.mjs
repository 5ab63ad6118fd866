// Packs the crate. It is packed from a copy, so that its manifest can name the repository.
import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fail, root, runQuietly } from "../shell.mjs";
import { releaseFile, repository, staging } from "./folder.mjs";

/** Gives the folder of the sources that are published. */
export function stageCrate() {
  const folder = staging("crate");
  const manifest = readFileSync(join(root, "Cargo.toml"), "utf8");
  const list = /^include = \[[^\]]*/m.exec(manifest)?.[0];
  const included = list?.match(/(?<="\/)[^"]+/g) ?? fail("Cargo.toml has no `include`");
  for (const path of [...included, "Cargo.lock"])
    cpSync(join(root, path), join(folder, path), { recursive: true });
  const address = repository ? `repository = "${repository}"\n` : "";
  writeFileSync(join(folder, "Cargo.toml"), manifest.replace("[package]\n", `$&${address}`));
  return folder;
}

export function packCrate() {
  const cwd = stageCrate();
  runQuietly("cargo", ["package", "--locked", "--no-verify", "--target-dir", "target"], { cwd });
  const crate = releaseFile(".crate");
  copyFileSync(join(cwd, "target/package", basename(crate)), crate);
}
