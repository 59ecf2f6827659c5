import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, readTree, scratchFolder, TestSite } from "../helpers/site.ts";

const FIXTURE = path.join(REPOSITORY, "test/fixtures/released");

test("a site made with the first release builds as it did, and its permalinks.json loses nothing", async () => {
  const site = new TestSite(scratchFolder());
  fs.cpSync(path.join(FIXTURE, "site"), site.root, { recursive: true });
  const before = JSON.parse(site.source("permalinks.json"));
  const expected = JSON.parse(fs.readFileSync(path.join(FIXTURE, "output.json"), "utf8"));

  for (const options of [{ frozen: true }, {}, {}]) {
    await site.build({ strict: true, ...options });
    expect(readTree(site.out, "utf8")).toMatchObject(expected);
  }
  const after = JSON.parse(site.source("permalinks.json"));
  expect([before.version, after.version]).toEqual([1, 2]);
  expect(after.entries.filter(({ kind }) => kind !== "archive")).toMatchObject(before.entries);
});
