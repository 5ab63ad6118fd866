// The link that a lens gives a thing. Its icon is drawn by `lenses/icon.ts`.
import { html, nothing } from "lit-html";
import type { Decoration } from "../../pkg/src/index.ts";
import type { Html } from "./parts.ts";

/** A link that is followed only on a click, and tells its site nothing of this page. */
export function articleLink({ link }: Decoration, name: string): Html {
  const url = link !== undefined && URL.canParse(link) ? new URL(link) : undefined;
  if (url?.protocol !== "https:") return nothing;
  const label = `Read about ${name} on ${url.host}`;
  return html`<a class="article-link" href=${url.href} target="_blank" rel="noopener noreferrer"
    title=${label} aria-label=${label}>↗</a>`;
}
