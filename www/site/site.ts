// The site around the element: it loads the worker early, works offline, and offers new releases.
import type {} from "../element.ts";

const element = document.querySelector("save-lens");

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
