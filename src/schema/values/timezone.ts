import { remember } from "../../support/collections.js";

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

/** The minutes east of UTC in `+02:00`, `-0330`, `+2`, `UTC+2` or `Z`. */
export function parseOffset(text: string): number | undefined {
  if (/^(z|utc|gmt|ut)$/i.test(text)) return 0;
  const match = /^(?:utc|gmt)?([+-])(\d\d?)(?::?([0-5]\d))?(?::(\d\d))?$/i.exec(text);
  if (!match || Number(match[2]) > 23) return undefined;
  const minutes = Number(match[2]) * 60 + Number(match[3] ?? 0) + Number(match[4] ?? 0) / 60;
  return match[1] === "-" ? -minutes : minutes;
}

export function formatOffset(offset: number): string {
  const minutes = Math.round(Math.abs(offset));
  const pad = (part: number): string => String(Math.floor(part)).padStart(2, "0");
  return `${offset < 0 ? "-" : "+"}${pad(minutes / 60)}:${pad(minutes % 60)}`;
}

export function isTimezone(name: string): boolean {
  try {
    return Boolean(new Timezone(name));
  } catch {
    return false;
  }
}

/** Converts between timestamps and the local time of one time zone, whatever the machine's own zone is. */
export class Timezone {
  readonly #rule: number | Intl.DateTimeFormat;
  readonly #offsetsByDay = new Map<number, number>();

  constructor(name: string) {
    this.#rule =
      parseOffset(name) ?? new Intl.DateTimeFormat("en", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** Minutes east of UTC at an instant. */
  offsetAt(time: number): number {
    // Intl is slow, so cache the offset at each midnight. Look up the exact time only on a day when it changes.
    const atMidnight = (day: number): number =>
      remember(this.#offsetsByDay, day, () => this.#lookUp(day * DAY));
    const day = Math.floor(time / DAY);
    return atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : this.#lookUp(time);
  }

  /** The timestamp of a local time, given as if it were UTC. When clocks go back and an hour repeats, the first one. */
  instantOf(wall: number): number {
    const before = this.offsetAt(wall - DAY);
    const offsets = [before, this.offsetAt(wall + DAY)];
    const fitting = offsets.find((offset) => this.offsetAt(wall - offset * MINUTE) === offset);
    return wall - (fitting ?? before) * MINUTE;
  }

  #lookUp(time: number): number {
    if (typeof this.#rule === "number") return this.#rule;
    return parseOffset(this.#rule.format(time).split(" ").at(-1) ?? "") ?? 0;
  }
}
