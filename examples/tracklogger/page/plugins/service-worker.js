// Lets the page open out of the service's reach. The build puts CACHE and FILES before this.

/** A phone at the edge of the Wi-Fi gets no answer and no error. */
const PATIENCE_MS = 4000;

self.addEventListener("install", (event) => {
  self.skipWaiting();
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)));
});

self.addEventListener("activate", (event) => {
  const isOutdated = (name) => name.startsWith("tracklogger-") && name !== CACHE;
  const cleared = caches
    .keys()
    .then((names) => Promise.all(names.filter(isOutdated).map((name) => caches.delete(name))));
  event.waitUntil(cleared.then(() => self.clients.claim()));
});

/** The service's own page if it answers, so that an upgrade shows at once. */
async function page(request) {
  const fresh = fetch(request);
  const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const reply = await Promise.race([fresh.catch(() => undefined), patience]);
  return reply && reply.status < 500 ? reply : ((await caches.match("./")) ?? fresh);
}

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, "");
  const file = FILES.find((name) => new URL(name, self.location).href === address);
  if (file === "./") event.respondWith(page(request));
  else if (file) event.respondWith(caches.match(file).then((kept) => kept ?? fetch(request)));
});
