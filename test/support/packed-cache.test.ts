import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PackedCache } from "../../src/support/files/packed-cache.ts";
import { scratchFolder } from "../helpers/site.ts";

describe("a packed cache", () => {
  function run(root, use) {
    const cache = new PackedCache(root, "texts", "read-write");
    use(cache);
    cache.save();
    return fs.readdirSync(`${root}/.typecase/texts`).map((name) => `${root}/.typecase/texts/${name}`);
  }

  test("returns what the last run used, from at most two packs", () => {
    const keys = fc.uniqueArray(fc.nat(7), { minLength: 1 });
    const textOf = (key) => `é${key}`.repeat([1, 5, 900, 200_000, 1, 500_000, 40, 3][key]);
    let hits = 0;
    const property = fc.property(fc.array(keys, { maxLength: 5 }), (runs) => {
      const root = scratchFolder();
      for (const [index, used] of runs.entries()) {
        const packs = run(root, (cache) => {
          for (const key of used) {
            const found = cache.read(String(key));
            if (found === undefined) cache.write(String(key), textOf(key));
            else hits++;
            if (runs[index - 1]?.includes(key)) expect(found).toBeDefined();
            expect(cache.read(String(key)) === textOf(key)).toBe(true);
          }
        });
        expect(packs.length).toBeLessThanOrEqual(2);
      }
    });
    fc.assert(property, { seed: 18, numRuns: 30 });
    expect(hits).toBeGreaterThan(30);
  });

  test("never gives a wrong text, wherever a pack is damaged or cut", () => {
    const root = scratchFolder();
    const [pack] = run(root, (cache) => cache.write("a", "Alpha"));
    const whole = fs.readFileSync(pack);
    function readFrom(bytes) {
      fs.writeFileSync(pack, bytes);
      const cache = new PackedCache(root, "texts", "read-only");
      const text = cache.read("a");
      cache.close();
      return text;
    }
    expect(readFrom(whole)).toBe("Alpha");
    for (let place = 0; place < whole.length; place++) {
      expect(readFrom(whole.subarray(0, place))).toBeUndefined();
      expect(readFrom(whole.map((byte, at) => (at === place ? ~byte : byte)))).toBeUndefined();
    }
  });
});
