import { createContext } from "preact";
import { useContext, useEffect } from "preact/hooks";
import type { Schema, Section } from "../../src/editor/protocol.js";

/** What every screen can use. */
export interface App {
  readonly schema: Schema;
  /** Grows whenever the site's files may have changed. */
  readonly refreshCount: number;
  /** Opens another screen. */
  navigate(place: object): void;
  /** Runs a change, says that it is done or why it failed, and has every screen look again. */
  runAction(work: () => Promise<string | undefined>): Promise<void>;
}

export const AppContext = createContext<App | undefined>(undefined);

export function useApp(): App {
  return useContext(AppContext) as App;
}

export function sectionNamed({ sections }: Schema, name: string | undefined): Section | undefined {
  return sections.find((section) => section.name === name);
}

/** Each screen has a URL, so that it can be reloaded and linked to. */
export function screenUrl(place: object): string {
  return `?${new URLSearchParams(Object.entries(place).filter(([, value]) => value))}`;
}

export function useTitle(title: string): void {
  const { schema } = useApp();
  useEffect(() => {
    document.title = `${title} ‹ ${schema.title}`;
  }, [title, schema.title]);
}

export const STATUS_LABELS: Readonly<Record<string, string>> = {
  publish: "Published",
  future: "Scheduled",
  draft: "Draft",
  pending: "Pending review",
  private: "Private",
  trash: "In the trash",
};

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** A list with an item added, or taken out if it is there. */
export function toggled<T>(items: readonly T[], item: T): T[] {
  return items.includes(item) ? items.filter((other) => other !== item) : [...items, item];
}

export function heldBackNote({ heldBack }: { heldBack: number }): string {
  return heldBack > 0 ? ` That also holds back ${count(heldBack, "published post")} beneath.` : "";
}
