// Live reload. Runs on every previewed page, reloads it when the site changes, and restores the scroll position.
import { showInspector } from "./inspector.js";

interface ScrollPosition {
  readonly url?: string;
  readonly identity: string;
  readonly left: number;
  readonly top: number;
}

// An absolute URL, because a <base> tag on the page would redirect relative ones.
const TOOLS = new URL("./", import.meta.url).href;
const POSITION_KEY = "typecase:place";
const page = document.querySelector<HTMLElement>('script[src="/__typecase/client.js"]')?.dataset ?? {};
let { version } = page;
let events: EventSource | undefined;

/**
 * The scroll position saved for this URL. An error or 404 page has no identity, so it keeps the saved position for
 * the page that follows.
 */
function savedPosition(): ScrollPosition | undefined {
  const position: ScrollPosition | null = JSON.parse(sessionStorage.getItem(POSITION_KEY) ?? "null");
  return position?.url === location.pathname ? position : undefined;
}

/** Hands scroll restoration back to the browser, for manual reloads and the back button. */
function resumeScrollRestoration(): void {
  if (!savedPosition()) history.scrollRestoration = "auto";
}

function restorePosition(): void {
  const position = savedPosition();
  if (position) addEventListener("pagehide", resumeScrollRestoration);
  if (!position || !page.identity?.replaceAll(".", "")) return;
  scrollTo({ left: position.left, top: position.top, behavior: "instant" });
  const forget = () => sessionStorage.removeItem(POSITION_KEY);
  // A half-saved file can make the page too short to scroll that far. Keep the position for the next reload, unless
  // the user interacts first.
  if (Math.abs(scrollY - position.top) < 2) forget();
  else
    for (const event of ["wheel", "pointerdown", "keydown"]) addEventListener(event, forget, { once: true });
}

async function reload(): Promise<void> {
  const position = savedPosition() ?? { identity: page.identity ?? "", left: scrollX, top: scrollY };
  const query = new URLSearchParams({ url: location.pathname, identity: position.identity });
  const { url = location.pathname }: { url?: string } = await (await fetch(`${TOOLS}follow?${query}`)).json();
  sessionStorage.setItem(POSITION_KEY, JSON.stringify({ ...position, url }));
  // Otherwise the browser would restore the scroll position of an error page shown in between.
  history.scrollRestoration = "manual";
  if (url === location.pathname) location.reload();
  else location.replace(location.origin + url + location.search + location.hash);
}

function ownStylesheets(within: Document): HTMLLinkElement[] {
  const links = within.querySelectorAll<HTMLLinkElement>('link[rel~="stylesheet"]:not([data-outdated])');
  return [...links].filter(
    (link) => new URL(link.getAttribute("href") ?? "", document.baseURI).origin === location.origin,
  );
}

/**
 * Replaces the stylesheets without a reload. Bundled file names contain a hash, so the page is fetched again for
 * the new names. Returns false if a full reload is needed.
 */
async function swapStylesheets(): Promise<boolean> {
  const response = await fetch(location.href);
  const wanted = ownStylesheets(new DOMParser().parseFromString(await response.text(), "text/html"));
  const present = ownStylesheets(document);
  if (response.status === 500 || page.failed || wanted.length > present.length) return false;
  for (const [index, link] of present.entries()) {
    const url = new URL(
      (wanted.length === present.length ? wanted[index] : link)?.getAttribute("href") ?? "",
      document.baseURI,
    );
    url.searchParams.set("version", version ?? "");
    // Keep the old stylesheet until the new one has loaded, so that the page never shows unstyled.
    const fresh = Object.assign(link.cloneNode(), { href: url.href });
    link.dataset.outdated = "";
    for (const event of ["load", "error"]) fresh.addEventListener(event, () => link.remove());
    link.after(fresh);
  }
  return true;
}

function hasImportedStyles(): boolean {
  return [...document.querySelectorAll("style")].some((style) => style.textContent.includes("@import"));
}

async function update(site: { version: string; pageVersion: string }): Promise<void> {
  if (site.version === version) return;
  if (site.pageVersion === page.pageVersion && !hasImportedStyles()) {
    version = site.version;
    if (await swapStylesheets()) return;
  }
  await reload();
}

function onMessage({ data }: MessageEvent<string>): void {
  // Ignore a failure: if the server has stopped, it sends its version again once it is back.
  update(JSON.parse(data)).catch(() => {});
}

/**
 * Connects to the server's change events. Browsers allow only six connections per host, so a hidden tab
 * disconnects.
 */
function connect(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(`${TOOLS}events`);
  events.addEventListener("message", onMessage);
  events.addEventListener("error", () => {
    events?.close();
    setTimeout(connect, 300);
  });
}

document.addEventListener("visibilitychange", connect);
connect();
restorePosition();
if (page.identity) showInspector(TOOLS, page);
