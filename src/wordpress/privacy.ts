import { isRecord } from "../support/collections.js";
import { SECRET_META } from "./internal-names.js";

const EMAIL = /(?<![\w.+%-])[\w.+%-]{1,64}@[\p{L}\p{N}-]{1,63}(?:\.[\p{L}\p{N}-]{1,63}){1,8}/gu;
const IP_ADDRESS =
  /(?<![\d.])(?:\d{1,3}\.){3}\d{1,3}(?!\.?\d)|(?<![\w:])(?:[\da-f]{1,4}:){2,7}:?[\da-f:]{1,30}/gi;
const REMOVED = "(removed)";

export function holdsEmail(text: string): boolean {
  return text.search(EMAIL) >= 0;
}

/** Replaces the e-mail and IP addresses of authors and commenters with "(removed)". */
export class Redactor {
  readonly #known = new Set<string>();
  /** The number of addresses removed so far. */
  removals = 0;

  /** Adds an address to those that must be removed. */
  note(address: string): void {
    // Loopback and wildcard addresses identify nobody and are common in code samples, so they stay.
    if (address && !/^(127\.0\.0\.1|0\.0\.0\.0|::1)$/.test(address)) this.#known.add(address.toLowerCase());
  }

  /**
   * Removes the known addresses from a text. With `everyAddress`, as for orders, removes unknown ones too.
   */
  text(text: string, everyAddress = false): string {
    const redact = (address: string, isCertain: boolean): string => {
      if (!this.#known.has(address.toLowerCase()) && !(everyAddress && isCertain)) return address;
      this.removals++;
      return REMOVED;
    };
    const withoutEmails = text.includes("@") ? text.replace(EMAIL, (address) => redact(address, true)) : text;
    // A time such as 10:30:00 matches the IPv6 pattern, but is not an address.
    return withoutEmails.replace(IP_ADDRESS, (address) => redact(address, !/^[\d:]{1,8}$/.test(address)));
  }

  /** Redacts every string in a value, and drops keys that look secret. */
  value(value: unknown, everyAddress = false): unknown {
    if (typeof value === "string") return this.text(value, everyAddress);
    if (Array.isArray(value)) return value.map((item) => this.value(item, everyAddress));
    if (!isRecord(value)) return value;
    const kept = Object.entries(value).filter(([key]) => !SECRET_META.test(key));
    return Object.fromEntries(
      kept.map(([key, item]) => [this.text(key, everyAddress), this.value(item, everyAddress)]),
    );
  }
}
