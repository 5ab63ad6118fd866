// Takes the service worker's place on a development server. A port is shared with whatever is served
// there next, so this removes itself, and with that any worker that came before it.
declare const self: ServiceWorkerGlobalScope;

self.addEventListener("install", () => self.skipWaiting());

self.addEventListener("activate", (event) => event.waitUntil(leave()));

async function leave(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(`savelens ${self.registration.scope} `)) await caches.delete(name);
  }
  await self.registration.unregister();
}

export {};
