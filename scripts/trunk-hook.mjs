// Trunk compiles the core. This then bundles the page around it, in Trunk's staging folder.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { bundleSite, bundleWidget } from "./lib/bundle.mjs";
import { optimise } from "./lib/core.mjs";
import { writeServiceWorkerOff } from "./lib/preview.mjs";
import { fail } from "./lib/shell.mjs";

const staging = process.env.TRUNK_STAGING_DIR ?? fail("this script is for Trunk to run");
const bindings = join(staging, "bindings");
if (process.env.TRUNK_PROFILE === "release") optimise(bindings);
await bundleWidget(bindings, staging);
rmSync(bindings, { recursive: true });
const isServed = Boolean(process.env.SAVELENS_LIVE_RELOAD);
await bundleSite(staging, { offline: !isServed });
if (isServed) await writeServiceWorkerOff(staging);
