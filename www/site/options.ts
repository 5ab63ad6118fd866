// Giving the element the options in the page's own address.

const ADDRESSES = ["src", "names", "lens", "patch"];
const SWITCHES = ["readonly", "remember"];

/** Only plain web addresses: no other scheme, and no user name or password. */
function isPlainAddress(address: string): boolean {
  try {
    const { protocol, username, password } = new URL(address, location.href);
    return ["http:", "https:"].includes(protocol) && !username && !password;
  } catch {
    return false;
  }
}

/** Whether one of the options names a file on another origin. */
export function reachesOut(names: string[]): boolean {
  const options = new URLSearchParams(location.search);
  const addresses = names.flatMap((name) => options.get(name) ?? []).filter(isPlainAddress);
  return addresses.some((address) => new URL(address, location.href).origin !== location.origin);
}

export function takeOptions(element: HTMLElement, names: string[]): void {
  const options = new URLSearchParams(location.search);
  for (const name of names) {
    const value = options.get(name);
    if (value === null || (SWITCHES.includes(name) && ["0", "false"].includes(value))) continue;
    if (!ADDRESSES.includes(name) || isPlainAddress(value)) {
      element.setAttribute(name, value);
      continue;
    }
    const refusal = Object.assign(document.createElement("p"), { role: "alert" });
    refusal.textContent =
      `The ${name} option was ignored: it must be an http or https address ` +
      "with no user name or password.";
    document.querySelector("main")?.prepend(refusal);
  }
}
