// Installs Trunk, and the environment in which it finds the other tools.
import { delimiter, dirname, isAbsolute } from "node:path";
import { officialTools } from "./bindgen.mjs";
import { cargoTool, nodeModules } from "./install.mjs";
import { run } from "./shell.mjs";
import { wasmToolchain } from "./wasm-toolchain.mjs";

export function trunkCommand() {
  nodeModules();
  const { cargo, env } = wasmToolchain();
  const program = cargoTool({
    crate: "trunk",
    program: "trunk",
    version: "0.21.14",
    flags: ["--debug"],
  });
  // Trunk is told to stay offline, so that it downloads no tools of its own.
  run(cargo, ["fetch", "--locked", "--quiet"], { env });
  const folders = [
    officialTools(),
    ...(isAbsolute(cargo) ? [dirname(cargo)] : []),
    process.env.PATH,
  ];
  // Trunk takes only "true" or "false" here, where most programs take anything.
  const colour = process.env.NO_COLOR ? { NO_COLOR: "true" } : {};
  return { program, env: { ...env, ...colour, PATH: folders.join(delimiter) } };
}
