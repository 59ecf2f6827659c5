// Keeps unsaved work in local storage, so that it survives a reload or a stopped server.

import type { FormAddress, FormState, ParsedText } from "../../../src/editor/protocol.js";
import { findClosedTabs, thisTab } from "./tabs.js";

/** A form's state in local storage. Releases have stored the hash under `version`, so that key must stay. */
type StoredState = Omit<FormState, "hash"> & { readonly version: string };

/** A version of a post that the author chose not to keep, but can still bring back. */
export interface Discarded extends ParsedText {
  readonly side: "form" | "disk";
  readonly time: number;
}

function read<T>(key: string): T | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "");
  } catch {
    return undefined;
  }
}

/** Returns false if local storage is full. */
function write(key: string, value: unknown): boolean {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

function readState(key: string): FormState | undefined {
  const stored = read<StoredState>(key);
  if (!stored) return undefined;
  const { version, ...rest } = stored;
  return { ...rest, hash: version };
}

const sitePrefix = (site: string): string => `typecase:unsaved:${site}:`;

function nameOfForm(address: FormAddress): string {
  return address.file ?? [address.new, address.term, address.translates, address.language].join(" ");
}

/** The key includes the tab, so that two tabs with the same post open do not overwrite each other's work. */
function storageKey(site: string, address: FormAddress, tab = thisTab()): string {
  return `${sitePrefix(site)}${nameOfForm(address)}\n${tab}`;
}

/** The other tabs, open or closed, that have unsaved work for a form. */
export function otherTabsWithWork(site: string, address: FormAddress): string[] {
  const prefix = storageKey(site, address, "");
  return Object.keys(localStorage)
    .flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []))
    .filter((tab) => tab !== thisTab());
}

/** Moves another tab's unsaved work to this tab. If that tab is open, it keeps its form, and stores it again. */
export function takeUnsaved(site: string, address: FormAddress, tab: string): FormState | undefined {
  const key = storageKey(site, address, tab);
  const state = readState(key);
  if (!state || storeUnsaved(site, state)) localStorage.removeItem(key);
  return state;
}

/** Loads this tab's unsaved work for a form. If there is none, takes over a closed tab's. */
export async function loadUnsaved(site: string, address: FormAddress): Promise<FormState | undefined> {
  const isClosed = await findClosedTabs();
  const own = readState(storageKey(site, address));
  const closed = otherTabsWithWork(site, address).find(isClosed);
  return own ?? (closed === undefined ? undefined : takeUnsaved(site, address, closed));
}

/** Stores a form's unsaved work. Returns false if local storage is full. */
export function storeUnsaved(site: string, { hash, ...rest }: FormState): boolean {
  return write(storageKey(site, rest.address), { ...rest, version: hash } satisfies StoredState);
}

export function clearUnsaved(site: string, address: FormAddress): void {
  localStorage.removeItem(storageKey(site, address));
}

/** The unsaved work of all tabs, once for each form. */
export function listUnsaved(site: string): FormState[] {
  const all = Object.keys(localStorage).flatMap(
    (key) => (key.startsWith(sitePrefix(site)) && readState(key)) || [],
  );
  return [...new Map(all.map((state) => [nameOfForm(state.address), state])).values()];
}

const discardedKey = (site: string, address: FormAddress): string =>
  `typecase:discarded:${site}:${nameOfForm(address)}`;

export function loadDiscarded(site: string, address: FormAddress): Discarded[] {
  return read<Discarded[]>(discardedKey(site, address)) ?? [];
}

/** Returns false if local storage is full. */
export function storeDiscarded(site: string, address: FormAddress, versions: readonly Discarded[]): boolean {
  if (versions.length > 0) return write(discardedKey(site, address), versions);
  localStorage.removeItem(discardedKey(site, address));
  return true;
}
