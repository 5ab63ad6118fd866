// The whole build: the package in pkg/dist, and the site in target/site.
import { copyFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bindings, buildCore } from "./core.mjs";
import { npx, root, say } from "./shell.mjs";

export const packageDir = join(root, "pkg/dist");
export const siteDir = join(root, "target/site");

export async function buildAll() {
  await buildCore();
  say("bundling the package and the page");
  // Loaded late, because it needs the npm packages.
  const { bundleSite, bundleWidget } = await import("./bundle.mjs");
  for (const folder of [packageDir, siteDir]) rmSync(folder, { recursive: true, force: true });
  await bundleWidget(bindings, packageDir);
  cpSync(packageDir, siteDir, { recursive: true });
  copyFileSync(join(root, "index.html"), join(siteDir, "index.html"));
  await bundleSite(siteDir, { offline: true });
  npx("tsc", ["-p", "pkg"]);
}
