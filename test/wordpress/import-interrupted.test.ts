import fs from "node:fs";
import { expect, test } from "vitest";
import { importSite } from "../../src/wordpress/import.ts";
import { cliWithFault } from "../helpers/faults.ts";
import { md, readTree, scratchFolder, TestSite } from "../helpers/site.ts";
import { imported, item, wxr } from "../helpers/wxr.ts";

const post = (id, slug, rest = {}) => item({ id, slug, guid: `https://old.example/?p=${id}`, ...rest });
const FIRST = wxr([post(1, "a", { body: "First" })]);
const LATER = wxr([
  post(1, "a-moved", { body: "Second" }),
  post(2, "b"),
  post(3, "skiff", { type: "boat", link: "/boats/skiff/" }),
]);
const exportOf = (text) => new TestSite(scratchFolder()).write({ "export.xml": text }).path("export.xml");

function sourcesOf({ root }) {
  const {
    "import-report.md": report,
    "permalinks.json": permalinks,
    "package.json": manifest,
    ".gitignore": ignored,
    ...rest
  } = readTree(root);
  return rest;
}

// test/support/journal.test.ts tries every write of a transaction, so every fifth is enough here.
test.each(["SIGKILL", "ENOSPC"])(
  "an update that meets %s arrives when it is run again",
  async (fault) => {
    const first = await imported(FIRST);
    const whole = await (await imported(FIRST)).update(LATER);
    const file = exportOf(LATER);
    let write = 2;
    for (; ; write += 5) {
      const site = new TestSite(scratchFolder());
      fs.cpSync(first.root, site.root, { recursive: true });
      const { faultedAt } = cliWithFault(
        site.root,
        ["import", file, "--into", ".", "--update"],
        write,
        fault,
      );
      if (!faultedAt) break;
      expect(fs.existsSync(site.path("content/boats")), faultedAt).toBe(false);
      const { notes } = await importSite([file], { into: site.root, update: true });
      expect([sourcesOf(site), notes.tasks.get("conflict")], faultedAt).toEqual([
        sourcesOf(whole),
        undefined,
      ]);
      expect(site.source("permalinks.json"), faultedAt).toContain('"/a/"');
    }
    expect(write).toBeGreaterThan(15);
  },
  180_000,
);

test("a first import that is killed at any write can be run again", async () => {
  const whole = await imported(FIRST);
  const file = exportOf(FIRST);
  const faults = [];
  for (let write = 1; ; write++) {
    const site = new TestSite(scratchFolder());
    const { faultedAt } = cliWithFault(site.root, ["import", file, "--into", "."], write);
    await importSite([file], { into: site.root });
    expect(sourcesOf(site), faultedAt).toEqual(sourcesOf(whole));
    faults.push(faultedAt);
    if (!faultedAt || fs.existsSync(site.path("package.json"))) break;
  }
  expect(faults).toContain("writeFileSync .typecase-import.tmp");
}, 180_000);

test("an update that would break the owner's file changes nothing", async () => {
  const site = await imported(wxr([post(1, "a", { type: "page", link: "/a/" })]));
  await site.update(wxr([post(1, "b", { type: "page", link: "/b/" })]));
  site.write({ "content/mine.md": md({ parent: "b" }) });
  const before = readTree(site.root);
  await expect(site.update(wxr([post(1, "z", { type: "page", link: "/z/" })]))).rejects.toThrow(
    /Nothing was updated.*content\/mine\.md/s,
  );
  expect(readTree(site.root)).toEqual(before);
});

test("an update does not overwrite a file that is edited while it runs", async () => {
  const site = await imported(FIRST);
  const onProgress = ({ step }) => step === "checking" && site.write({ "content/posts/a.md": "Mine" });
  await expect(site.update(LATER, { onProgress })).rejects.toThrow("changed while the update ran");
  expect(readTree(site.path("content/posts"))).toEqual({ "a.md": "Mine" });
});
