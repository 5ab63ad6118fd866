// The page for an iframe. It gives the element the options in its own URL.
const options = new URLSearchParams(location.search);
const element = document.createElement("save-lens");

/** Only plain web addresses: no other scheme, and no user name or password. */
function isPlainAddress(address: string): boolean {
  try {
    const { protocol, username, password } = new URL(address, location.href);
    return ["http:", "https:"].includes(protocol) && !username && !password;
  } catch {
    return false;
  }
}

for (const name of ["src", "names", "path", "theme", "readonly"]) {
  const value = options.get(name);
  if (value === null || (name === "readonly" && ["0", "false"].includes(value))) continue;
  if ((name === "src" || name === "names") && !isPlainAddress(value)) {
    const refusal = Object.assign(document.createElement("p"), { role: "alert" });
    refusal.textContent = `The ${name} option was ignored: it must be an http or https address with no user name or password.`;
    document.querySelector("main")?.append(refusal);
  } else {
    element.setAttribute(name, value);
  }
}
document.querySelector("main")?.append(element);

export {};
