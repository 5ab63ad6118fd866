// The folder release/: its version, the names of its files, its zips and its checksums.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fail, filesIn, root } from "../shell.mjs";

export const releaseDir = join(root, "release");
export const CHECKSUMS = "SHA256SUMS";

/** @param {string} name */
const source = (name) => readFileSync(join(root, name), "utf8");

/** @type {string} */
export const version = JSON.parse(source("package.json")).version;

const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env;
/** The address of the repository whose workflow is running. The sources name none. */
export const repository = GITHUB_REPOSITORY && `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}`;

/** This version's section of the changelog. */
export function changes() {
  const sections = source("CHANGELOG.md").split(/^## /m);
  const section = sections.find((text) => text.startsWith(`${version}\n`));
  return section?.slice(version.length).trim() ?? "";
}

export function checkVersion() {
  if (!source("Cargo.toml").includes(`\nversion = "${version}"\n`))
    fail(`Cargo.toml does not have the version of package.json, ${version}`);
  if (!changes()) fail(`CHANGELOG.md has no section for ${version}`);
  const { GITHUB_REF_TYPE, GITHUB_REF_NAME } = process.env;
  if (GITHUB_REF_TYPE === "tag" && GITHUB_REF_NAME !== `v${version}`)
    fail(`the tag is ${GITHUB_REF_NAME}, and the version is ${version}`);
}

/** @param {string} ending */
export const releaseFile = (ending) => join(releaseDir, `savelens-${version}${ending}`);

/** An empty folder in which to put a part together. @param {string} part */
export function staging(part) {
  const folder = join(root, "target/staging", part);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/**
 * Zips a folder into the release, with no date or mode that depends on the builder.
 * @param {string} folder @param {string} part @param {{ program?: string }} options
 */
export async function zip(folder, part, { program } = {}) {
  // Loaded late, because it is an npm package.
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await import("@zip.js/zip.js");
  const writer = new ZipWriter(new Uint8ArrayWriter(), {
    // A zip's dates are in local time, so this is the same date in every zone.
    lastModDate: new Date(2000, 0, 1),
    extendedTimestamp: false,
    useWebWorkers: false,
  });
  for (const file of filesIn(folder)) {
    const name = relative(folder, file).replaceAll("\\", "/");
    const content = new Uint8ArrayReader(new Uint8Array(readFileSync(file)));
    await writer.add(name, content, { executable: name === program });
  }
  writeFileSync(releaseFile(`-${part}.zip`), await writer.close());
}

/** In the form that `sha256sum --check` reads. */
export function writeChecksums() {
  const names = readdirSync(releaseDir).filter((name) => name !== CHECKSUMS);
  const lines = names.sort().map((name) => {
    const hash = createHash("sha256").update(readFileSync(join(releaseDir, name)));
    return `${hash.digest("hex")}  ${name}\n`;
  });
  writeFileSync(join(releaseDir, CHECKSUMS), lines.join(""));
}
