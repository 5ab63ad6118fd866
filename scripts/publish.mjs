// npm run release:publish -- [--upload] [--no-verify]: gives release/ to npm, crates.io and GitHub.
// Without --upload it is a dry run of the first two. --no-verify skips compiling the crate.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { stageCrate } from "./lib/release/crate.mjs";
import {
  changes,
  releaseDir,
  releaseFile,
  repository,
  version,
  writeChecksums,
} from "./lib/release/folder.mjs";
import { fail, filesIn, npm, root, run } from "./lib/shell.mjs";

const { values } = parseArgs({
  options: { upload: { type: "boolean" }, "no-verify": { type: "boolean" } },
});
const [tag, tarball] = [`v${version}`, releaseFile(".tgz")];
if (values.upload && !(repository && process.env.GITHUB_REF === `refs/tags/${tag}`))
  fail(`only the workflow of the tag ${tag} uploads this version`);
if (!existsSync(tarball)) fail("run `npm run release` first");

// Cargo publishes only from sources. These are the ones that the .crate was packed from.
const crate = { cwd: stageCrate(), env: { CARGO_TARGET_DIR: join(root, "target/install") } };
const publishCrate = ["publish", "--locked", "--registry", "crates-io"];
const verifying = values["no-verify"] ? ["--no-verify"] : [];

// Neither registry takes a version back, so both must pass before either gets anything.
npm(["publish", tarball, "--dry-run", "--loglevel", "warn"]);
run("cargo", [...publishCrate, "--dry-run", ...verifying], crate);

if (values.upload) {
  npm(["publish", tarball, "--provenance", "--access", "public"]);
  run("cargo", [...publishCrate, "--no-verify"], crate);
  // The folder now has the other platforms' programs too.
  writeChecksums();
  run("gh", [
    "release",
    "create",
    tag,
    "--verify-tag",
    "--notes",
    changes(),
    ...filesIn(releaseDir),
  ]);
}
