// Somebody else's page, with our script on another origin.
import { writeFileSync } from "node:fs";
import { packageDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { test as base, fixturePath } from "./setup.mjs";

export const test = base.extend({
  /** Shows HTML on a host that also serves the fixtures. Returns what the widget's own server is asked for. */
  host: async ({ page }, use, info) => {
    const requests = [];
    const widget = await serve(
      { "/savelens/": packageDir },
      { log: ({ url }) => requests.push(url) },
    );
    const host = await serve(
      { "/": info.outputPath(), "/saves/": fixturePath("") },
      { cors: false },
    );
    await use(
      async (
        body,
        {
          script = '<script type="module" src="https://example.org/savelens/savelens.js"></script>',
        } = {},
      ) => {
        const html = `<!doctype html><html lang="en"><title>Wiki</title><link rel="icon" href="data:,">${script}${body}`;
        writeFileSync(
          info.outputPath("index.html"),
          html.replaceAll("https://example.org", widget.url.slice(0, -1)),
        );
        await page.goto(host.url);
        return { requests, url: host.url };
      },
    );
    widget.close();
    host.close();
  },
});
