import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { describe, expect, test } from "vitest";
import { recoverSite } from "../../src/support/files/journal/recovery.ts";
import { transact } from "../../src/support/files/journal/transaction.ts";
import { readTree, scratchFolder, TestSite } from "../helpers/site.ts";

const FILES = {
  "content/old/a.md": "A",
  "content/b.md": "B",
  "content/c.md": "C",
  "data/rows.csv": "1",
};
const CHANGES = {
  deletions: ["content/b.md"],
  renames: [
    ["content/old/a.md", "content/new/deep/a.md"],
    ["content/c.md", "content/b.md"],
  ],
  writes: [
    ["content/new/deep/a.md", "A2"],
    ["content/c.md", "C2"],
    ["data/rows.csv", "2"],
  ],
};
const AFTER = {
  "content/new/deep/a.md": "A2",
  "content/b.md": "C",
  "content/c.md": "C2",
  "data/rows.csv": "2",
};

const siteOf = (files = FILES) => new TestSite(scratchFolder()).write(files);
/** Every file's text and every folder's name. */
const stateOf = ({ root }) => [readTree(root), fs.readdirSync(root, { recursive: true }).sort()];

/** Calls `before` ahead of each write that `work` makes. */
async function spied(work, before) {
  const names = [
    "writeFileSync",
    "copyFileSync",
    "mkdirSync",
    "linkSync",
    "renameSync",
    "rmSync",
    "rmdirSync",
  ];
  // On their first calls, `cpSync` and `rmSync` take other functions from `fs` for good. Those must not be the spies.
  const spare = scratchFolder();
  fs.cpSync(scratchFolder(), spare, { recursive: true });
  fs.rmSync(spare, { recursive: true });
  const originals = { ...fs };
  let isNested = false;
  for (const name of names) {
    fs[name] = (...args) => {
      if (isNested) return originals[name](...args);
      isNested = true;
      try {
        before(name, ...args);
        return originals[name](...args);
      } finally {
        isNested = false;
      }
    };
  }
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    for (const name of names) fs[name] = originals[name];
    syncBuiltinESMExports();
  }
}

/** Copies of the site as a kill before each of `work`'s writes would leave it. */
async function killedStates(site, work) {
  const states = [];
  await spied(work, () => {
    const copy = siteOf({});
    fs.cpSync(site.root, copy.root, { recursive: true });
    states.push(copy);
  });
  return states;
}

/** The site after a kill just before the commit, when every step is done. */
async function killedBeforeCommit() {
  const site = siteOf();
  const states = await killedStates(site, () => transact(site.root, CHANGES));
  return states.findLast((state) => fs.existsSync(state.path(".typecase-change")));
}

const systemError = (code) => Object.assign(new Error(code), { code });

test("a kill at any write, and a second kill at any write of the recovery, leave all or nothing", async () => {
  const site = siteOf();
  const [before, after] = [stateOf(site), stateOf(siteOf(AFTER))];
  const states = await killedStates(site, () => transact(site.root, CHANGES));
  expect(stateOf(site)).toEqual(after);
  const outcomes = new Set();
  for (const state of states) {
    let notices;
    const killedAgain = await killedStates(state, async () => {
      notices = await recoverSite(state.root);
    });
    const outcome = /undone|finished/.exec(notices[0]?.message)?.[0];
    outcomes.add(outcome);
    const wanted = outcome === "finished" || state === states.at(-1) ? after : before;
    expect([stateOf(state), notices.slice(1)]).toEqual([wanted, []]);
    for (const again of killedAgain) {
      await recoverSite(again.root);
      expect(stateOf(again)).toEqual(wanted);
    }
  }
  expect([...outcomes]).toEqual([undefined, "undone", "finished"]);
}, 120_000);

test("a disk that is full from any write on leaves all or nothing, and no journal", async () => {
  const [before, after] = [stateOf(siteOf()), stateOf(siteOf(AFTER))];
  let refusals = 0;
  for (let at = 1; ; at++) {
    const site = siteOf();
    let count = 0;
    const failure = await spied(
      () => void transact(site.root, CHANGES),
      (name) => {
        if (!/^(rm|rename)/.test(name) && ++count >= at) throw systemError("ENOSPC");
      },
    ).catch((error) => error);
    expect(stateOf(site)).toEqual(failure ? before : after);
    if (!failure) break;
    expect(failure.message).toMatch(/The disk is full.*Nothing was changed/);
    refusals++;
  }
  expect(refusals).toBeGreaterThan(10);
});

test("recovery needs no free space", async () => {
  const site = await killedBeforeCommit();
  await spied(
    () => recoverSite(site.root),
    (name) => {
      if (!/^(rm|rename)/.test(name)) throw systemError("ENOSPC");
    },
  );
  expect(stateOf(site)).toEqual(stateOf(siteOf()));
});

test("content/ may be on another file system", async () => {
  const site = siteOf();
  const isContent = (file) => file.startsWith(site.path("content"));
  let crossings = 0;
  await spied(
    () => transact(site.root, CHANGES),
    (name, from, to) => {
      if (name === "renameSync" && isContent(from) !== isContent(to) && ++crossings)
        throw systemError("EXDEV");
    },
  );
  expect([stateOf(site), crossings]).toEqual([stateOf(siteOf(AFTER)), 3]);
});

test("recovery keeps what the author has written since", async () => {
  const site = await killedBeforeCommit();
  site.write({ "content/new/deep/a.md": "A, mine", "content/c.md": "C, mine", "data/rows.csv": "mine" });
  const notices = await recoverSite(site.root);
  expect(readTree(site.root)).toEqual({
    "content/old/a.md": "A, mine",
    "content/b.md": "B",
    "content/c.md": "C, mine",
    "data/rows.csv": "mine",
    ".typecase-kept/.gitignore": "*\n",
    ".typecase-kept/1/content/old/a.md": "A",
    ".typecase-kept/1/content/c.md": "C",
    ".typecase-kept/1/data/rows.csv": "1",
  });
  expect(notices.map(({ hint }) => hint).join()).toContain(".typecase-kept/1/data/rows.csv");
});

test.skipIf(process.platform === "win32")("a file keeps its mode, and a link stays a link", () => {
  const site = siteOf();
  fs.chmodSync(site.path("content/b.md"), 0o666);
  fs.symlinkSync("b.md", site.path("content/link.md"));
  transact(site.root, { writes: [["content/link.md", "New"]] });
  expect([
    fs.readlinkSync(site.path("content/link.md")),
    site.source("content/b.md"),
    fs.statSync(site.path("content/b.md")).mode & 0o777,
  ]).toEqual(["b.md", "New", 0o666]);
});

describe("a journal that cannot be trusted", () => {
  test.each([
    [1, "../outside.md", "outside-site"],
    [1, "link/outside.md", "outside-site"],
    [1, ".git/hooks/pre-commit", "outside-site"],
    [2, "content/d.md", "journal"],
  ])("of version %d that names %s changes nothing", async (version, name, code) => {
    const outer = siteOf({
      "site/.typecase-change/steps.json": JSON.stringify({ version, steps: [{ kind: "delete", name }] }),
      "site/.typecase-change/0.old": "Planted",
      "site/.typecase-change/at-0": "",
      "elsewhere/a.md": "",
    });
    fs.symlinkSync(outer.path("elsewhere"), outer.path("site/link"), "junction");
    const before = stateOf(outer);
    await expect(recoverSite(outer.path("site"))).rejects.toMatchObject({ diagnostics: [{ code }] });
    expect(stateOf(outer)).toEqual(before);
  });
});

test("another machine's lock refuses a change until it is stale", () => {
  const site = siteOf();
  const lock = site.path(".typecase-lock-00000000-1-00000000");
  fs.mkdirSync(lock);
  expect(() => transact(site.root, CHANGES)).toThrow("Another Typecase process");
  fs.utimesSync(lock, 0, 0);
  transact(site.root, CHANGES);
  expect(stateOf(site)).toEqual(stateOf(siteOf(AFTER)));
});
