// The command line, cross-built for Windows and run under Wine. It costs one more optimised build,
// so .ci/run leaves it out.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { debianPackages } from "../../scripts/lib/install.mjs";
import { buildNative } from "../../scripts/lib/release/command-line.mjs";
import { cache, run } from "../../scripts/lib/shell.mjs";
import { scratch } from "../support/files.mjs";
import { assertEditsRealSave } from "./command-line.mjs";

/** Rust takes its random numbers from a library of Windows 10 that Debian's Wine 8 lacks. */
const MISSING_LIBRARY = `#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL ProcessPrng(BYTE *data, SIZE_T size) { return RtlGenRandom(data, size); }
`;

test("the program for Windows edits a real save", async () => {
  debianPackages(["gcc-mingw-w64-x86-64-win32", "wine", "wine64"], "the Windows test");
  const cwd = scratch();
  copyFileSync(await buildNative("x86_64-pc-windows-gnu"), join(cwd, "savelens.exe"));
  writeFileSync(join(cwd, "random.c"), MISSING_LIBRARY);
  run("x86_64-w64-mingw32-gcc", ["-shared", "random.c", "-o", "bcryptprimitives.dll"], { cwd });

  const env = {
    WINEPREFIX: join(cache, "wine"),
    WINEDEBUG: "-all",
    // Wine would offer to download .NET and a browser.
    WINEDLLOVERRIDES: "mscoree=;mshtml=",
    LC_ALL: "C.UTF-8",
  };
  const asWindows = (word) => (word.startsWith("/") ? `Z:${word.replaceAll("/", "\\")}` : word);
  assertEditsRealSave((args) =>
    run("wine", ["savelens.exe", ...args.map(asWindows)], { cwd, env }),
  );
});
