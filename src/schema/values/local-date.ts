import { formatOffset, MINUTE } from "./timezone.js";

/** The permalink tags that a date fills, as in `/%year%/%monthnum%/`. */
export const DATE_TAGS = ["year", "monthnum", "day", "hour", "minute", "second"] as const;
export type DateTag = (typeof DATE_TAGS)[number];

/** Where each tag's digits are in `2024-03-01T09:15:00`. */
const TAG_SLICES: Record<DateTag, [number, number]> = {
  year: [0, 4],
  monthnum: [5, 7],
  day: [8, 10],
  hour: [11, 13],
  minute: [14, 16],
  second: [17, 19],
};

/** A date that also knows its offset in the site's time zone, so that no output depends on the machine's zone. */
export class LocalDate extends Date {
  readonly #offset: number;
  #local: string | undefined;

  readonly #hasTime: boolean;

  constructor(time: number, offset: number, hasTime = true) {
    super(time);
    this.#offset = offset;
    this.#hasTime = hasTime;
  }

  /** False if the author wrote only a day, such as `2024-03-01`. */
  get hasTime(): boolean {
    return this.#hasTime;
  }

  /** A `Date` is mutable, so templates and plugins get a copy. */
  copy(): LocalDate {
    const copy = new LocalDate(this.getTime(), this.#offset, this.#hasTime);
    copy.#local = this.local;
    return copy;
  }

  /** Minutes east of UTC. */
  get offset(): number {
    return this.#offset;
  }

  /** The site's date and time, as `2024-03-01T09:15:00`. */
  get local(): string {
    this.#local ??= new Date(this.getTime() + this.#offset * MINUTE).toISOString().slice(0, 19);
    return this.#local;
  }

  tag(name: DateTag): string {
    return this.local.slice(...TAG_SLICES[name]);
  }

  override toString(): string {
    return this.local + formatOffset(this.#offset);
  }
}
