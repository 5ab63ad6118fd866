// Keeps one whole release in the cache, so that the site works offline and never mixes two.
declare const self: ServiceWorkerGlobalScope;
/** Filled in by the bundler. */
declare const FILES: string[];
declare const RELEASE: string;

const PREFIX = `savelens ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE;

self.addEventListener("install", (event) => {
  const requests = FILES.map(
    (file) => new Request(file === "index.html" ? "./" : file, { cache: "reload" }),
  );
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)));
});

self.addEventListener("activate", (event) => {
  const dropOld = (names: string[]) =>
    Promise.all(
      names
        .filter((name) => name.startsWith(PREFIX) && name !== CACHE)
        .map((name) => caches.delete(name)),
    );
  event.waitUntil(
    caches
      .keys()
      .then(dropOld)
      .then(() => self.clients.claim()),
  );
});

self.addEventListener("message", () => self.skipWaiting());

self.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method !== "GET" || !url.startsWith(self.registration.scope)) return;
  const cached = caches.match(url.replace(/\/index\.html(?=$|[?#])/, "/"), {
    cacheName: CACHE,
    ignoreSearch: true,
    ignoreVary: true,
  });
  // Some hosts redirect "page.html" to "page", and a browser refuses such a response for a navigation.
  event.respondWith(
    cached.then((response) =>
      response?.redirected
        ? new Response(response.body, response)
        : (response ?? fetch(event.request)),
    ),
  );
});

export {};
