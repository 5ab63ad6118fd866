// npm test: sets up what is missing, then runs the native, wasm, package and browser tests.
import { join } from "node:path";
import { testInWasm } from "./lib/bindgen.mjs";
import { buildAll } from "./lib/build.mjs";
import { debianPackages } from "./lib/install.mjs";
import {
  fail,
  filesIn,
  hasCorpus,
  isRoot,
  npx,
  root,
  run,
  say,
  shared,
  which,
} from "./lib/shell.mjs";

if (process.env.CI && !hasCorpus)
  fail(`CI needs the corpus in ${shared}, or SAVELENS_SHARED set to where it is`);
if (isRoot && which("apt-get")) debianPackages(["liblzo2-2"], "the test of the LZSS compressor");

await buildAll();

say("running the native tests");
run("cargo", ["test", "--locked", "--quiet"]);

say("running the tests in wasm");
testInWasm();

say("running the tests of the package and of the examples in the docs");
run(process.execPath, ["--test", "--test-reporter=spec", ...filesIn(join(root, "tests/package"))]);

say("running the browser tests");
npx("playwright", ["test"]);

say(
  hasCorpus
    ? "all tests passed"
    : "all tests passed on the fixtures. The corpus tests were skipped, because there is no corpus",
);
