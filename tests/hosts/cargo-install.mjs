// Installs the command line as a user does, outside the checkout.
import { join } from "node:path";
import { root, run } from "../../scripts/lib/shell.mjs";
import { scratch } from "../support/files.mjs";

/** Gives the program that `cargo install` makes of a source, unoptimised so that it builds soon. */
export function cargoInstall(source) {
  const [home, target] = [scratch(), join(root, "target/install")];
  // The dependencies are shared between the sources, but each must build the crate itself.
  run("cargo", ["clean", "--quiet", "--package", "savelens", "--target-dir", target]);
  const flags = ["--quiet", "--debug", "--locked", "--root", home, "--target-dir", target];
  run("cargo", ["install", ...flags, ...source], {
    env: { CARGO_PROFILE_DEV_OPT_LEVEL: "0", CARGO_PROFILE_DEV_DEBUG: "false" },
  });
  return join(home, "bin/savelens");
}
