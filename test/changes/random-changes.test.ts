import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { cliWithFault, scriptWithFault } from "../helpers/faults.ts";
import { REPOSITORY, readTree, scratchFolder, TestSite } from "../helpers/site.ts";
import { publish, TOWN } from "../helpers/town.ts";
import { CHANGES, makeStep } from "../helpers/town-changes.ts";

const WRITING_CALLS = ["save", "bulk", "duplicate", "deleteTerm", "mergeTerm"];
/** To search further, run this with other values. Setting `SEED` also prints each change. */
const SEED = Number(process.env.SEED ?? 23);
const RUNS = Number(process.env.RUNS ?? 12);

const step = fc.record({
  kind: fc.noBias(fc.constantFrom(...Object.keys(CHANGES))),
  numbers: fc.array(fc.noBias(fc.nat(999)), { minLength: 5, maxLength: 5 }),
  // One change in about twelve is also tried on a copy of the site, and killed at this write.
  killAt: fc.noBias(fc.integer({ min: -240, max: 22 })),
});

const authorsFiles = (site) => ({
  ...readTree(site.path("content")),
  permalinks: site.source("permalinks.json"),
});

/** A script that makes one call of the editor, and continues if it is asked. */
const callScript = (name, input) => `
  import { serve } from ${JSON.stringify(pathToFileURL(path.join(REPOSITORY, "dist/index.js")))};
  const server = await serve(".", { port: 0, editor: true, cache: false });
  const request = { method: "POST", headers: { "X-Typecase": "editor" }, body: ${JSON.stringify(JSON.stringify(input))} };
  const response = await fetch(server.editorUrl + "${name}", request);
  if (response.status === 409) await fetch(server.editorUrl + "${name}?confirmed=" + (await response.json()).token, request);
  process.exit();`;

/** Kills a change in a copy of the site, lets the next command recover, and returns the copy's files. */
function afterKill(site, run, seen) {
  const copy = new TestSite(scratchFolder());
  for (const name of ["content", "templates", "site.config.ts", "permalinks.json"])
    fs.cpSync(site.path(name), copy.path(name), { recursive: true });
  if (!run(copy.root).faultedAt) return undefined;
  seen.kills++;
  // A build with drafts may write, so it recovers, but it leaves permalinks.json as it finds it.
  const recovery = copy.cli("build", "--drafts");
  expect(recovery.stderr).not.toContain("pending");
  return authorsFiles(copy);
}

/** Makes one change. Returns what it was meant to do, what the author was told, and the files after a kill. */
async function perform(site, change, stepNumber, seen) {
  const { call } = site;
  const isKilled = change.killAt > 0;
  let recovered;
  site.notices.length = 0;
  site.call = (name, input) => {
    if (isKilled && WRITING_CALLS.includes(name))
      recovered = afterKill(
        site,
        (root) => scriptWithFault(root, callScript(name, input), change.killAt),
        seen,
      );
    return call(name, input);
  };
  const meant = await makeStep(site, change, stepNumber);
  site.call = call;
  if (!meant.command) {
    const { problems, report = meant.result } = meant.result ?? {};
    const told = [...site.notices, ...(report?.notes ?? [])].join("\n");
    return { ...meant, recovered, told, refusal: problems?.[0].message };
  }
  if (isKilled) recovered = afterKill(site, (root) => cliWithFault(root, meant.command, change.killAt), seen);
  await site.server.close();
  const { status, stdout, stderr } = site.cli(...meant.command);
  await site.start(0);
  return { ...meant, recovered, told: stdout, refusal: status === 0 ? undefined : stderr };
}

/** A long list in a notice ends in "and 3 more", and then no title can be ruled out. */
const isAnnounced = (told, text) => told.includes(text) || / \d+ more\b/.test(told);

function expectUrlsKept(before, after, { told, files = [], may = [] }) {
  for (const url of [...before.pages.keys(), ...before.redirects.keys()]) {
    if (after.follow(url)) continue;
    const target = before.follow(url);
    const { isPost, title, source } = before.pages.get(target);
    const wasAsked = may.includes("leave") && files.includes(source);
    const isTold = isAnnounced(told, isPost ? `“${title}”` : target);
    expect(wasAsked || isTold, `${url} is gone, and the author was told: ${told}`).toBe(true);
  }
}

function expectMeaningKept(before, after, { told, files = [], may = [], termMay = [], dropsTerm }) {
  // URLs stand for posts and terms, so two values are the same if they lead to the same pages now.
  const pagesAt = (urls) => [...new Set([urls].flat().flatMap((url) => after.follow(url) ?? []))].sort();
  const wasPublished = new Set(pagesAt([...before.pages.keys()]));
  for (const [url, old] of before.pages) {
    const now = after.pages.get(after.follow(url));
    if (!old.title || !now?.title || isAnnounced(told, `“${old.title}”`)) continue;
    const isMeant = files.some((file) =>
      [url, ...(old.translations ?? [])].some((each) => before.pages.get(each).source === file),
    );
    const allowed = old.isPost ? (isMeant ? may : []) : termMay;
    const expectSame = (key, earlier, later) => {
      if (!allowed.includes(key))
        expect(later, `${key} of ${url}; the author was told: ${told}`).toEqual(earlier);
    };
    expectSame("title", old.title, now.title);
    expectSame("price", old.price, now.price);
    for (const key of ["parent", "terms", "see", "links", "translations"]) {
      if (key === "terms" && dropsTerm) continue;
      // A page that has just joined the site may take its place in a relation, or its original's.
      const later = pagesAt(now[key]);
      if (key === "terms" || later.every((each) => wasPublished.has(each)))
        expectSame(key, pagesAt(old[key]), later);
    }
  }
}

test("random changes do only what was asked or announced, keep every URL, and survive a kill", {
  timeout: 600_000,
}, async () => {
  const seen = { kills: 0, done: new Set(), confirmed: 0 };
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 10 }), async (changes) => {
    const site = await editorOf(TOWN);
    await site.server.close();
    await site.build();
    await site.start(0);
    let before = await publish(site);
    for (const [index, change] of changes.entries()) {
      const filesBefore = authorsFiles(site);
      const outcome = await perform(site, change, index, seen);
      const filesAfter = authorsFiles(site);
      if (process.env.SEED)
        console.log(
          index,
          change.kind,
          outcome.files ?? outcome.command ?? "",
          outcome.refusal ?? outcome.told,
        );
      if (outcome.recovered) expect([filesBefore, filesAfter]).toContainEqual(outcome.recovered);
      if (outcome.refusal) {
        expect(filesAfter).toEqual(filesBefore);
        continue;
      }
      const after = await publish(site);
      expectUrlsKept(before, after, outcome);
      expectMeaningKept(before, after, outcome);
      if (JSON.stringify(filesAfter) !== JSON.stringify(filesBefore)) seen.done.add(change.kind);
      seen.confirmed += site.notices.length;
      before = after;
    }
    await site.server.close();
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect(Object.keys(CHANGES).filter((kind) => !seen.done.has(kind))).toEqual([]);
  expect(seen.kills).toBeGreaterThan(2);
  expect(seen.confirmed).toBeGreaterThan(10);
});
