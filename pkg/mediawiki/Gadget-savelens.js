// Turns each <div class="savelens"> into the Savelens widget. Set SCRIPT to where you host it.
mw.hook("wikipage.content").add(($content) => {
  const SCRIPT = "https://example.org/savelens/savelens.js";
  const holders = $content
    .find("div.savelens")
    .toArray()
    .filter((holder) => !holder.querySelector("save-lens"));
  for (const holder of holders) {
    const element = document.createElement("save-lens");
    for (const name of ["src", "path", "theme", "names", "readonly"]) {
      // The template leaves a parameter that was not given empty.
      const value = (holder.dataset[name] || "").trim();
      if (value && !(name === "readonly" && /^(no|false|0)$/i.test(value))) element.setAttribute(name, value);
    }
    holder.replaceChildren(element);
  }
  if (holders.length > 0 && !customElements.get("save-lens")) {
    document.head.append(Object.assign(document.createElement("script"), { type: "module", src: SCRIPT }));
  }
});
