// Runs on every previewed page: reloads it when the site changes, and keeps the reader's place.
import { showInspector } from "./inspector.js";

interface Place {
  readonly url?: string;
  readonly identity: string;
  readonly left: number;
  readonly top: number;
}

// Whole URLs, since the page may have a <base>.
const TOOLS = new URL("./", import.meta.url).href;
const PLACE = "typecase:place";
const page = document.querySelector<HTMLElement>('script[src="/__typecase/client.js"]')?.dataset ?? {};
let { version } = page;
let events: EventSource | undefined;

/** Where the reader was. An error or 404 page has no identity of its own, and hands the place on untouched. */
function savedPlace(): Place | undefined {
  const place: Place | null = JSON.parse(sessionStorage.getItem(PLACE) ?? "null");
  return place?.url === location.pathname ? place : undefined;
}

/** For the reader's own reloads, and the back button. */
function resumeScrollRestoration(): void {
  if (!savedPlace()) history.scrollRestoration = "auto";
}

function restorePlace(): void {
  const place = savedPlace();
  if (place) addEventListener("pagehide", resumeScrollRestoration);
  if (!place || !page.identity?.replaceAll(".", "")) return;
  scrollTo({ left: place.left, top: place.top, behavior: "instant" });
  const forget = () => sessionStorage.removeItem(PLACE);
  // A half-saved file makes a page too short for the place, so it waits for the next, unless the reader moves on.
  if (Math.abs(scrollY - place.top) < 2) forget();
  else
    for (const event of ["wheel", "pointerdown", "keydown"]) addEventListener(event, forget, { once: true });
}

async function reload(): Promise<void> {
  const place = savedPlace() ?? { identity: page.identity ?? "", left: scrollX, top: scrollY };
  const question = new URLSearchParams({ url: location.pathname, identity: place.identity });
  const { url = location.pathname }: { url?: string } = await (
    await fetch(`${TOOLS}follow?${question}`)
  ).json();
  sessionStorage.setItem(PLACE, JSON.stringify({ ...place, url }));
  // The browser would go back to where it was on an error page.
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

/** The name of a bundled sheet has its hash, so the page is fetched for the new names. False where it must reload. */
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
    // The new sheet loads beside the old one, so that the page never shows unstyled.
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
  // If the server has gone meanwhile, it announces its version again when it is back.
  update(JSON.parse(data)).catch(() => {});
}

/** Browsers allow only six connections to a host, so a hidden tab gives its own up. */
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
restorePlace();
if (page.identity) showInspector(TOOLS, page);
