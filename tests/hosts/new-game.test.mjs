import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, run } from "../../scripts/lib/shell.mjs";
import { blocks, page, runTranscript } from "../support/docs.mjs";
import { scratch } from "../support/files.mjs";

const GUIDE = "docs/adding-a-game.md";

test("a new game is the guide's one file and two lines", () => {
  const [cwd, target] = [scratch(), join(root, "target/install")];
  for (const part of ["Cargo.toml", "Cargo.lock", "src", "benches"])
    cpSync(join(root, part), join(cwd, part), { recursive: true });
  writeFileSync(join(cwd, "src/game/adventure.rs"), blocks(GUIDE, "rust")[0]);
  const listed = page("src/game/mod.rs").replace(
    "const GAMES: &[&Game] = &[",
    "$& &adventure::GAME,",
  );
  writeFileSync(join(cwd, "src/game/mod.rs"), `${listed}\nmod adventure;\n`);
  run("cargo", ["build", "--quiet", "--locked", "--target-dir", target], { cwd });
  runTranscript(blocks(GUIDE, "text")[0], join(target, "debug/savelens"));
});
