import { createContext } from "preact";
import { useContext, useEffect } from "preact/hooks";
import type { Report, Schema, Section } from "../../src/editor/protocol.js";

/** The state and actions that all screens share, through `useApp`. */
export interface App {
  readonly schema: Schema;
  /** Increases whenever the site's files may have changed. Pass it to `useCall` to fetch again each time. */
  readonly refreshCount: number;
  /** Opens the screen with these query parameters, such as `{ list: "post" }`. */
  navigate(params: object): void;
  /**
   * Runs an action, shows the message that it returns or the error that it throws, and refreshes all data.
   */
  runAction(work: () => Promise<string | undefined>): Promise<void>;
}

export const AppContext = createContext<App | undefined>(undefined);

export function useApp(): App {
  return useContext(AppContext) as App;
}

export function sectionNamed({ sections }: Schema, name: string | undefined): Section | undefined {
  return sections.find((section) => section.name === name);
}

/** The URL of the screen with these query parameters. Every screen can be reloaded and linked to. */
export function screenUrl(params: object): string {
  return `?${new URLSearchParams(Object.entries(params).filter(([, value]) => value))}`;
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

/** Returns the list with `item` added, or with `item` removed if it was already there. */
export function toggled<T>(items: readonly T[], item: T): T[] {
  return items.includes(item) ? items.filter((other) => other !== item) : [...items, item];
}

/** A message that says what was done, followed by the server's notes on it. */
export function withNotes(message: string, { notes }: Report): string {
  return [message, ...notes].join(" ");
}
