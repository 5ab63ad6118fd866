// What the gadget in pkg/mediawiki uses of MediaWiki and its jQuery, so that `tsc` can check it.
interface JQuery {
  length: number;
  find(selector: string): JQuery;
  not(selector: string): JQuery;
  each(visit: (index: number, element: HTMLElement) => void): void;
}

declare const mw: {
  config: { get(name: "wgScript" | "wgAction"): string };
  hook(name: "wikipage.content"): { add(listener: (content: JQuery) => void): void };
};
