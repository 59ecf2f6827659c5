// Unsaved work stays in the browser, so that it outlasts a reload and the server.

import type { Address, Draft } from "../../../src/editor/protocol.js";

const prefixOf = (site: string): string => `typecase:unsaved:${site}:`;

function keyOf(site: string, address: Address): string {
  return (
    prefixOf(site) +
    (address.file ?? [address.new, address.term, address.translates, address.language].join(" "))
  );
}

export function recall(site: string, address: Address): Draft | undefined {
  return JSON.parse(localStorage.getItem(keyOf(site, address)) ?? "null") ?? undefined;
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
