// The licences of what a release holds: the crates' from cargo-bundle-licenses, and the bundled npm
// libraries' from Vite, which lists those that the sources import.
import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cargoTool } from "../install.mjs";
import { fail, filesIn, root, runQuietly } from "../shell.mjs";
import { staging } from "./folder.mjs";

/** @typedef {{ name: string, version: string, identifier?: string, text?: string }} Licence */
/** @typedef {{ package_name: string, package_version: string, license: string, licenses: { license: string, text: string }[] }} Crate */

const OURS = ["LICENSE-APACHE", "LICENSE-MIT"];
const RULE = `\n\n${"=".repeat(80)}\n\n`;
const PREFACE = `Savelens is built with the libraries below, and with Rust's standard library, which is
under the MIT licence or Apache 2.0. No one program or module holds all of them.`;

/** @returns {Licence[]} */
function ofCrates() {
  const crate = "cargo-bundle-licenses";
  const tool = cargoTool({
    crate,
    program: crate,
    version: "5.0.0",
    flags: ["--debug"],
  });
  const file = join(staging("crate-licences"), "licences.json");
  runQuietly(tool, ["--format", "json", "--output", file]);
  return JSON.parse(readFileSync(file, "utf8")).third_party_libraries.flatMap(chosenLicences);
}

/**
 * All of a crate's licences, or one if it gives the choice. Some crates hold no text, and Apache's
 * then serves, since it names no holder.
 * @param {Crate} crate @returns {Licence[]}
 */
function chosenLicences({ package_name: name, package_version: version, license, licenses }) {
  const all = licenses.map(({ license: identifier, text }) => ({
    name,
    version,
    identifier,
    text: text === "NOT FOUND" ? undefined : text,
  }));
  if (license.includes(" AND ")) return all;
  const mit = all.find(({ identifier, text }) => identifier === "MIT" && text);
  if (mit) return [mit];
  const apache = all.find(({ identifier }) => identifier === "Apache-2.0");
  if (!apache) return all;
  return [{ ...apache, text: apache.text ?? readFileSync(join(root, "LICENSE-APACHE"), "utf8") }];
}

/** @returns {Promise<Licence[]>} */
async function ofNpmLibraries() {
  const { build } = await import("vite");
  const outDir = staging("npm-licences");
  const entry = ["www", "pkg/src"]
    .flatMap((folder) => filesIn(join(root, folder)))
    .filter((file) => /(?<!\.d)\.ts$/.test(file));
  await build({
    root,
    configFile: false,
    logLevel: "error",
    build: {
      outDir,
      minify: false,
      license: { fileName: "licences.json" },
      lib: { entry, formats: ["es"] },
      rolldownOptions: { external: ["savelens-core", /\.css$/] },
    },
  });
  return JSON.parse(readFileSync(join(outDir, "licences.json"), "utf8"));
}

/** Each text once, under the libraries that have it. */
async function gather() {
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const { name, version, identifier, text } of [...ofCrates(), ...(await ofNpmLibraries())]) {
    if (!text) fail(`the text of the licence of ${name} ${version} (${identifier}) was not found`);
    const tidy = text.replaceAll("\r", "").trim();
    byText.set(tidy, [...(byText.get(tidy) ?? []), `${name} ${version} (${identifier})`]);
  }
  const sections = [...byText].map(([text, users]) => `${users.join("\n")}\n\n${text}`);
  return `${[PREFACE, ...sections].join(RULE)}\n`;
}

/** @type {Promise<string> | undefined} */
let gathered;

function thirdParty() {
  gathered ??= gather();
  return gathered;
}

/** @param {string} folder */
export async function addLicences(folder) {
  for (const name of OURS) copyFileSync(join(root, name), join(folder, name));
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), await thirdParty());
}

/** The single file is passed on alone, so it carries them in a comment. @param {string} page */
export async function addLicencesToPage(page) {
  const text = [readFileSync(join(root, "LICENSE-MIT"), "utf8").trim(), await thirdParty()].join(
    RULE,
  );
  appendFileSync(page, `<!--\n${text.replace(/--(?=!?>)/g, "- -")}-->\n`);
}
