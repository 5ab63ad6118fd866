// npm run trunk -- ARGUMENTS: runs Trunk, installing it first if need be.
import { run } from "./lib/shell.mjs";
import { trunkCommand } from "./lib/trunk.mjs";

const { program, env } = trunkCommand();
const args = process.argv.slice(2);
run(program, args, { env: { ...env, SAVELENS_LIVE_RELOAD: args.includes("serve") ? "1" : "" } });
