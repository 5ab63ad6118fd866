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
const hasPeers = hasCorpus && isRoot && Boolean(which("apt-get"));
if (hasPeers) debianPackages(["liblzo2-2", "mono-mcs"], "the tests against other implementations");

await buildAll();

say("running the native tests");
// The tests that need the corpus or a peer are marked as ignored.
const skipped = hasPeers ? [] : ["--skip=with_liblzo2", "--skip=mono_reads"];
run("cargo", [
  "test",
  "--locked",
  "--quiet",
  "--",
  ...(hasCorpus ? ["--include-ignored", ...skipped] : []),
]);

say("running the tests in wasm");
testInWasm();

say("running the tests of the package and of the examples in the docs");
run(process.execPath, ["--test", "--test-reporter=spec", ...filesIn(join(root, "tests/package"))]);

say("running the browser tests");
npx("playwright", ["test"]);

say(
  hasCorpus
    ? "all tests passed"
    : "all tests passed on the fixtures. The corpus tests were ignored, because there is no corpus",
);
