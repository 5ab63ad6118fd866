import { buildAll } from "./lib/build.mjs";
import { say } from "./lib/shell.mjs";

await buildAll();
say("built the package in pkg/dist and the site in target/site");
