// Keeps one whole release in the cache, so that the site works offline and never mixes two.
declare const self: ServiceWorkerGlobalScope;
/** Filled in by the bundler. */
declare const FILES: string[];
/** The files that are kept only once a save has needed them, each with its hash. */
declare const LATE_FILES: Record<string, string>;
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

/** The hash refuses a newer release's file, which this one might misread. */
async function fetchLate(request: Request): Promise<Response> {
  const integrity = LATE_FILES[request.url.slice(self.registration.scope.length)];
  if (!integrity) return fetch(request);
  const response = await fetch(request.url, { integrity, cache: "no-cache" });
  const cache = await caches.open(CACHE);
  await cache.put(request.url, response.clone()).catch(() => {});
  return response;
}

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
        : (response ?? fetchLate(event.request)),
    ),
  );
});

export {};
