// The site around the element: it loads the worker early, works offline, and offers new releases.
import type {} from "../element.ts";
import { reachesOut, takeOptions } from "./options.ts";

const LINKED = ["lens", "patch"];

const element = document.querySelector("save-lens");

// This page's policy lets it fetch from no other origin, and it is to stay so.
if (reachesOut(LINKED)) location.replace(`embed.html${location.search}`);
else if (element) takeOptions(element, LINKED);

customElements.whenDefined("save-lens").then(() => element?.preload().catch(() => {}));

if (OFFLINE) navigator.serviceWorker?.register("service-worker.js").then(offerUpdates, () => {});

/** A new release waits until the user takes it or closes every tab, so no edit is lost to one. */
function offerUpdates(registration: ServiceWorkerRegistration): void {
  const offer = document.querySelector<HTMLElement>("#update");
  const check = () => {
    if (offer && registration.waiting && navigator.serviceWorker.controller) offer.hidden = false;
  };
  check();
  registration.addEventListener("updatefound", () =>
    registration.installing?.addEventListener("statechange", check),
  );
  offer?.querySelector("button")?.addEventListener("click", () => {
    if (!registration.waiting) return location.reload();
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    registration.waiting.postMessage("activate");
  });
}
