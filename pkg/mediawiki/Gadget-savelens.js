// Turns each <div class="savelens"> into the Savelens widget. Set SCRIPT to where you host it.
// It is ES5, because older MediaWiki releases refuse a gadget with newer syntax.
mw.hook("wikipage.content").add(function ($content) {
  var SCRIPT = "https://example.org/savelens/savelens.js";
  var $holders = $content.find("div.savelens").not(":has(save-lens)");
  $holders.each(function (_index, holder) {
    var element = document.createElement("save-lens");
    ["src", "path", "theme", "names", "readonly"].forEach(function (name) {
      // The template leaves a parameter that was not given empty.
      var value = (holder.dataset[name] || "").trim();
      if (value && !(name === "readonly" && /^(no|false|0)$/i.test(value)))
        element.setAttribute(name, value);
    });
    holder.replaceChildren(element);
  });
  if ($holders.length > 0 && !customElements.get("save-lens")) {
    document.head.append(
      Object.assign(document.createElement("script"), { type: "module", src: SCRIPT }),
    );
  }
});
