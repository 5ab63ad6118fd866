// Turns each <div class="savelens"> into the Savelens widget. Set SCRIPT to where you host it.
// It is ES5, because older MediaWiki releases refuse a gadget with newer syntax.
mw.hook("wikipage.content").add(function ($content) {
  var SCRIPT = "https://example.org/savelens/savelens.js";
  var OPTIONS = ["name", "src", "path", "theme", "names", "lens", "patch"];
  var SWITCHES = ["readonly", "annotate", "compact", "remember", "check"];

  /** A lens or a patch is an address, or a page of this wiki. @param {string} value */
  function addressOf(value) {
    if (/^(https?:)?\//.test(value)) return value;
    var query = new URLSearchParams({ title: value, action: "raw" });
    return mw.config.get("wgScript").concat("?", query.toString());
  }

  var $holders = $content.find("div.savelens").not(":has(save-lens)");
  $holders.each(function (_index, holder) {
    var element = document.createElement("save-lens");
    OPTIONS.concat(SWITCHES).forEach(function (name) {
      // The template leaves a parameter that was not given empty.
      var value = (holder.dataset[name] || "").trim();
      if (!value || (SWITCHES.indexOf(name) >= 0 && /^(no|false|0)$/i.test(value))) return;
      element.setAttribute(name, name === "lens" || name === "patch" ? addressOf(value) : value);
    });
    // Whoever previews an edit is shown the marks that lead nowhere.
    if (/^(edit|submit)$/.test(mw.config.get("wgAction"))) element.setAttribute("check", "");
    holder.replaceChildren(element);
  });
  if ($holders.length > 0 && !customElements.get("save-lens")) {
    document.head.append(
      Object.assign(document.createElement("script"), { type: "module", src: SCRIPT })
    );
  }
});
