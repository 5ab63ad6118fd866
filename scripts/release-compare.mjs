// npm run release:compare: builds the release again, from a copy of the checkout in another folder,
// and fails unless every file has the bytes of the one in release/.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { copyCheckout } from "./lib/checkout.mjs";
import { CHECKSUMS, releaseDir } from "./lib/release/folder.mjs";
import { fail, run, say } from "./lib/shell.mjs";

if (!existsSync(join(releaseDir, CHECKSUMS))) fail("run `npm run release` first");

const cwd = mkdtempSync(join(tmpdir(), "savelens-again-"));
copyCheckout(cwd);
run(process.execPath, ["scripts/release.mjs", ...process.argv.slice(2)], { cwd });

const again = join(cwd, "release");
const names = readdirSync(again).filter((name) => name !== CHECKSUMS);
const differing = names.filter((name) => {
  const first = join(releaseDir, name);
  return !existsSync(first) || !readFileSync(first).equals(readFileSync(join(again, name)));
});
if (differing.length > 0) fail(`these differ in ${again}: ${differing.join(", ")}`);
rmSync(cwd, { recursive: true });
say(`the same bytes twice: ${names.join(", ")}`);
