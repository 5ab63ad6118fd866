// A fork that adds a game by the guide, installed from its git URL.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { copyCheckout } from "../../scripts/lib/checkout.mjs";
import { run } from "../../scripts/lib/shell.mjs";
import { blocks, page, runTranscript } from "../support/docs.mjs";
import { scratch } from "../support/files.mjs";
import { cargoInstall } from "./cargo-install.mjs";

const GUIDE = "docs/adding-a-game.md";

test("a new game is the guide's one file and two lines, and cargo install --git gives it", () => {
  const cwd = scratch();
  copyCheckout(cwd);
  writeFileSync(join(cwd, "src/game/adventure.rs"), blocks(GUIDE, "rust")[0]);
  const listed = page("src/game/mod.rs").replace(
    "const GAMES: &[&Game] = &[",
    "$& &adventure::GAME,",
  );
  writeFileSync(join(cwd, "src/game/mod.rs"), `${listed}\nmod adventure;\n`);

  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"];
  run("git", ["init", "--quiet"], { cwd });
  run("git", ["add", "--all"], { cwd });
  run("git", [...author, "commit", "--quiet", "--no-gpg-sign", "-m", "Add a game"], { cwd });
  const program = cargoInstall(["--git", pathToFileURL(cwd).href, "savelens"]);
  runTranscript(blocks(GUIDE, "text")[0], program);
});
