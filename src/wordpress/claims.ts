import { whyUnportable } from "../resolve/routes/table.js";

/** A set of reserved paths or file names. Ignores case, because some file systems do. */
export class Claims {
  readonly #taken = new Set<string>();
  readonly #attempts = new Map<string, number>();

  constructor(private readonly isReserved: (name: string) => boolean = () => false) {}

  has(name: string): boolean {
    return this.#taken.has(name.toLowerCase());
  }

  /** Reserves a name. Returns false if it is already in use, or is not a valid file name on every system. */
  claim(name: string): boolean {
    if (this.has(name) || this.isReserved(name) || whyUnportable(name)) return false;
    this.#taken.add(name.toLowerCase());
    return true;
  }

  /**
   * Reserves the first free name of `withSuffix("")`, `withSuffix("-2")` and so on. The suffixed names must
   * be valid file names, or this never returns.
   */
  claimFirst(withSuffix: (suffix: string) => string): string {
    const first = withSuffix("");
    for (let attempt = this.#attempts.get(first) ?? 1; ; attempt++) {
      const name = attempt === 1 ? first : withSuffix(`-${attempt}`);
      if (!this.claim(name)) continue;
      this.#attempts.set(first, attempt + 1);
      return name;
    }
  }
}
