// npm run release:compile: compiles the release's two command lines, and packs nothing.
import { buildNative, buildWasi, hostTarget } from "./lib/release/command-line.mjs";

await buildNative(hostTarget());
await buildWasi();
