// Keeps unsaved work in local storage, so that it survives a reload or a stopped server.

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

/**
 * A random id for this tab, kept across reloads. Storage keys include it, so that two tabs with the same post
 * open do not overwrite each other's work.
 */
const TAB = sessionStorage.getItem("typecase:tab") ?? String(Math.random());
sessionStorage.setItem("typecase:tab", TAB);

function storageKey(site: string, address: FormAddress, tab = TAB): string {
  const name = address.file ?? [address.new, address.term, address.translates, address.language].join(" ");
  return `${sitePrefix(site)}${name}\n${tab}`;
}

/** Loads this tab's unsaved work for a form. If there is none, takes over another tab's. */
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

/** Stores a form's unsaved work. Returns false if local storage is full. */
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
