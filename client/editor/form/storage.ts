// Unsaved work stays in the browser, so that it outlasts a reload and the server.

import type { Address, Draft } from "../../../src/editor/protocol.js";

const prefixOf = (site: string): string => `typecase:unsaved:${site}:`;

/** Each tab has its own, or one would erase another's work on the same post. It outlasts a reload. */
const TAB = sessionStorage.getItem("typecase:tab") ?? String(Math.random());
sessionStorage.setItem("typecase:tab", TAB);

function keyOf(site: string, address: Address, tab = TAB): string {
  const name = address.file ?? [address.new, address.term, address.translates, address.language].join(" ");
  return `${prefixOf(site)}${name}\n${tab}`;
}

/** This tab's work, or else that of another, which then becomes this one's. */
export function recall(site: string, address: Address): Draft | undefined {
  const own = keyOf(site, address);
  const key =
    own in localStorage
      ? own
      : Object.keys(localStorage).find((other) => other.startsWith(keyOf(site, address, "")));
  if (key === undefined) return undefined;
  const draft: Draft = JSON.parse(localStorage.getItem(key) ?? "");
  if (key !== own && keep(site, draft)) localStorage.removeItem(key);
  return draft;
}

/** False where the browser has no room for it. */
export function keep(site: string, draft: Draft): boolean {
  try {
    localStorage.setItem(keyOf(site, draft.address), JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function forget(site: string, address: Address): void {
  localStorage.removeItem(keyOf(site, address));
}

export function unsavedWork(site: string): Draft[] {
  return Object.entries<string>(localStorage).flatMap(([key, json]) =>
    key.startsWith(prefixOf(site)) ? JSON.parse(json) : [],
  );
}
