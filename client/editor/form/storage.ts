// Unsaved work stays in the browser, so that it outlasts a reload and the server.

import type { FormAddress, FormState } from "../../../src/editor/protocol.js";

/** A form's state in local storage. Releases have stored the hash under `version`, so that key must stay. */
type StoredState = Omit<FormState, "hash"> & { readonly version: string };

function serialize({ hash, ...rest }: FormState): string {
  return JSON.stringify({ ...rest, version: hash } satisfies StoredState);
}

function deserialize(json: string): FormState {
  const { version, ...rest }: StoredState = JSON.parse(json);
  return { ...rest, hash: version };
}

const sitePrefix = (site: string): string => `typecase:unsaved:${site}:`;

/** Each tab has its own, or one would erase another's work on the same post. It outlasts a reload. */
const TAB = sessionStorage.getItem("typecase:tab") ?? String(Math.random());
sessionStorage.setItem("typecase:tab", TAB);

function storageKey(site: string, address: FormAddress, tab = TAB): string {
  const name = address.file ?? [address.new, address.term, address.translates, address.language].join(" ");
  return `${sitePrefix(site)}${name}\n${tab}`;
}

/** This tab's work, or else that of another, which then becomes this one's. */
export function loadUnsaved(site: string, address: FormAddress): FormState | undefined {
  const own = storageKey(site, address);
  const key =
    own in localStorage
      ? own
      : Object.keys(localStorage).find((other) => other.startsWith(storageKey(site, address, "")));
  if (key === undefined) return undefined;
  const state = deserialize(localStorage.getItem(key) ?? "");
  if (key !== own && storeUnsaved(site, state)) localStorage.removeItem(key);
  return state;
}

/** False where the browser has no room for it. */
export function storeUnsaved(site: string, state: FormState): boolean {
  try {
    localStorage.setItem(storageKey(site, state.address), serialize(state));
    return true;
  } catch {
    return false;
  }
}

export function clearUnsaved(site: string, address: FormAddress): void {
  localStorage.removeItem(storageKey(site, address));
}

export function listUnsaved(site: string): FormState[] {
  return Object.entries<string>(localStorage).flatMap(([key, json]) =>
    key.startsWith(sitePrefix(site)) ? deserialize(json) : [],
  );
}
