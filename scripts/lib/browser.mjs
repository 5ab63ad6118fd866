// Finds a Chromium and its driver, and installs Debian's if there is none.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { debianPackages } from "./install.mjs";
import { fail, which } from "./shell.mjs";

const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  join(process.env.ProgramFiles ?? "", "Google/Chrome/Application/chrome.exe"),
  join(process.env["ProgramFiles(x86)"] ?? "", "Microsoft/Edge/Application/msedge.exe"),
];

/** The tests talk to loopback alone, so the browser need not call home. */
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function installedChromium() {
  return (
    process.env.CHROMIUM ??
    which("chromium", "chromium-browser", "google-chrome") ??
    USUAL_PLACES.find((place) => existsSync(place))
  );
}

/** Options for Playwright's `chromium.launch`. */
export function launchOptions() {
  if (!installedChromium())
    debianPackages(["chromium"], "the browser tests (or set CHROMIUM to a Chrome of yours)");
  return { executablePath: installedChromium() ?? fail("Chromium was not found"), args: QUIET };
}
