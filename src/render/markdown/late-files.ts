import { randomUUID } from "node:crypto";
import path from "node:path";
import { type Cache, cacheKey } from "../../support/files/cache.js";
import { readText } from "../../support/files/decode.js";
import { relativeName } from "../../support/files/paths.js";

const RECORD = "late-files";

interface Stored {
  readonly salt: string;
  /** From the site's root. */
  readonly names: readonly string[];
  /** Of their texts. */
  readonly digest: string;
}

/**
 * The modules that remark plugins load only once they run. A run that converts nothing never meets them, so they are
 * remembered beside the results that they shaped.
 */
export class LateFiles {
  /** For cache keys. It changes whenever one of the files has. */
  readonly salt: string;
  readonly #names: Set<string>;

  constructor(
    private readonly root: string,
    private readonly cache: Cache,
  ) {
    const stored: Stored | null = JSON.parse(cache.read(RECORD)?.toString() ?? "null");
    this.#names = new Set(stored?.names);
    const digest = this.#digest();
    // With no record, nothing vouches for the results.
    this.salt = stored?.digest === digest ? stored.salt : randomUUID();
    if (this.salt !== stored?.salt) this.#save();
  }

  get files(): string[] {
    return [...this.#names].map((name) => path.resolve(this.root, name));
  }

  add(files: readonly string[]): void {
    const before = this.#names.size;
    for (const file of files) this.#names.add(relativeName(this.root, file));
    if (this.#names.size > before) this.#save();
  }

  #digest(): string {
    return cacheKey(...this.files.map((file) => readText(file) ?? ""));
  }

  #save(): void {
    const stored: Stored = { salt: this.salt, names: [...this.#names], digest: this.#digest() };
    this.cache.write(RECORD, Buffer.from(JSON.stringify(stored)));
  }
}
