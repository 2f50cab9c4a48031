// Keeps the hosted page for use offline. The network comes first, so a new release is picked up at the next visit.

declare const RELEASE: string;
/** The SHA-256 of this release's script, in base64. */
declare const HASH: string;

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = globalThis as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

// Several copies may share an origin under different paths.
const { scope } = worker.registration;
const prefix = `relbound ${scope} `;
const [page, script] = [`${scope}index.html`, `${scope}relbound.js?${RELEASE}`];
/** A network that hangs is treated as absent after this long. */
const PATIENCE_MS = 4000;

/** A host's files may change one at a time. Unless all are this release's, it fails, and is tried again at the next visit. */
async function install(): Promise<void> {
  const [html, code] = await Promise.all([
    fetch(page, { cache: "no-cache" }),
    fetch(script, { cache: "no-cache", integrity: `sha256-${HASH}` }),
  ]);
  if (!(await html.clone().text()).includes(HASH)) throw new Error("The host's page is of another release.");
  const cache = await caches.open(prefix + RELEASE);
  await Promise.all([cache.put(page, html), cache.put(script, code)]);
  await worker.skipWaiting();
}

async function dropOtherReleases(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== prefix + RELEASE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function kept(url: string): Promise<Response | undefined> {
  return (await caches.open(prefix + RELEASE)).match(url);
}

async function freshPage(url: string): Promise<Response> {
  const fresh = await fetch(url, {
    cache: "no-cache",
    redirect: "manual",
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => undefined);
  if (fresh && fresh.status < 500) return fresh;
  const copy = await kept(page);
  // A host may have redirected index.html to its folder, and a redirected response cannot answer a navigation.
  return copy ? new Response(copy.body, copy) : (fresh ?? Response.error());
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOtherReleases()));
worker.addEventListener("fetch", (event) => {
  const { url, mode } = event.request;
  if (url === script) event.respondWith(kept(script).then((copy) => copy ?? fetch(event.request)));
  // The browser's own cache may hold the old script under the new name.
  else if (url.startsWith(`${scope}relbound.js?`)) event.respondWith(fetch(url, { cache: "no-cache" }));
  else if (mode === "navigate" && [scope, page].includes(url.split(/[?#]/)[0] ?? "")) event.respondWith(freshPage(url));
});

export {};
