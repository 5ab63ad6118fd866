// Playwright drives only its own build of WebKit, so Debian's is driven over plain WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { debianPackages } from "../../scripts/lib/install.mjs";
import { freePort, scratch } from "./setup.mjs";

const POLL_MS = 100;
const PATIENCE_MS = 40_000;
/** What WebDriver calls the id of an element. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

export async function startWebKit(context) {
  debianPackages(["webkit2gtk-driver", "xvfb"], "the WebKit test");
  const home = scratch();
  const downloads = join(home, "Downloads");
  mkdirSync(downloads);
  writeFileSync(join(home, "user-dirs.dirs"), `XDG_DOWNLOAD_DIR="${downloads}"\n`);

  const screen = spawn("Xvfb", [
    "-displayfd",
    "1",
    "-screen",
    "0",
    "1280x1000x24",
    "-nolisten",
    "tcp",
  ]);
  const [display] = await once(screen.stdout, "data", { signal: context.signal });
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${display}`.trim(), HOME: home, XDG_CONFIG_HOME: home };
  // In a group of its own, so that the browser ends with it.
  const options = { env, stdio: "ignore", detached: true };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], options);
  context.after(() => {
    process.kill(-driver.pid);
    screen.kill();
  });

  const until = async (look, what = look) => {
    const deadline = Date.now() + PATIENCE_MS;
    while (Date.now() < deadline) {
      const found = await look();
      if (found) return found;
      await setTimeout(POLL_MS, undefined, { signal: context.signal });
    }
    throw new Error(`waited in vain for ${what}`);
  };
  const address = `http://127.0.0.1:${port}`;
  await until(() => fetch(`${address}/status`).catch(() => undefined));
  const post = async (path, body = {}) => {
    const request = { method: "POST", body: JSON.stringify(body), signal: context.signal };
    const { value } = await (await fetch(address + path, request)).json();
    if (value?.error) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  const { sessionId } = await post("/session", { capabilities: {} });
  const command = (path, body) => post(`/session/${sessionId}/${path}`, body);
  const evaluate = (use, ...args) =>
    command("execute/sync", { script: `return (${use})(...arguments)`, args });

  /** Waits for an element of the widget, with this text if one is given. */
  const find = async (selector, text = null) => {
    const look = (selector, text) =>
      [...(document.querySelector("save-lens").shadowRoot?.querySelectorAll(selector) ?? [])].find(
        (element) => text === null || element.textContent.trim().includes(text),
      );
    const element = await until(() => evaluate(look, selector, text), `${selector} ${text ?? ""}`);
    return {
      async click() {
        // The driver does not scroll to what is partly in sight, and then cannot click it.
        await evaluate((target) => target.scrollIntoView({ block: "nearest" }), element);
        await command(`element/${element[ELEMENT]}/click`);
      },
      async replaceText(text) {
        await evaluate((input) => input.focus() ?? input.select(), element);
        const enter = "\uE007";
        const actions = [...text, enter].flatMap((value) => [
          { type: "keyDown", value },
          { type: "keyUp", value },
        ]);
        await command("actions", { actions: [{ type: "key", id: "keyboard", actions }] });
      },
    };
  };

  return {
    downloads,
    until,
    evaluate,
    find,
    goto: (url) => command("url", { url }),
    /** The widget, as far as the tests' `drop` needs it. */
    lens: {
      evaluate: (use, argument) =>
        evaluate(`(argument) => (${use})(document.querySelector("save-lens"), argument)`, argument),
    },
  };
}
