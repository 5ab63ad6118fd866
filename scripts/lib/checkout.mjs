// The checkout's own files, as git lists them.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { fail, output, root } from "./shell.mjs";

/** The files that git has, or would add. @param {string} cwd */
export function checkoutFiles(cwd) {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = output("git", args, { cwd }) ?? fail("this needs a git checkout");
  return names.split("\0").filter((name) => name && existsSync(join(cwd, name)));
}

/** Copies them as they are now, committed or not. @param {string} folder */
export function copyCheckout(folder) {
  for (const name of checkoutFiles(root)) cpSync(join(root, name), join(folder, name));
}
