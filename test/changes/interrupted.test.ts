import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { editorOf } from "../helpers/editor.ts";
import { cliWithFault, faultAt } from "../helpers/faults.ts";
import { built, md, REPOSITORY, readTree, site, startCli } from "../helpers/site.ts";

const FILES = {
  "content/_drafts/a.md": md({ title: "A", date: "2020-01-01" }),
  "content/_drafts/b.md": md({ title: "B", date: "2020-01-01" }),
  "content/about.md": md({ title: "About" }),
};
const MOVE = ["move", "content/_drafts", "content/posts"];
const contentOf = (made) => readTree(made.path("content"));
const leftovers = (made) => fs.readdirSync(made.root).filter((name) => name.startsWith(".typecase-"));
const isHalfMoved = (made) => Object.keys(contentOf(made)).join() === "_drafts/b.md,about.md,posts/a.md";

let halfway: number | undefined;
/** The number of the write before which one draft has moved and the other has not. */
function halfwayWrite() {
  for (let write = 12; halfway === undefined; write++) {
    const made = site(FILES);
    expect(cliWithFault(made.root, MOVE, write).faultedAt).toBeDefined();
    if (isHalfMoved(made)) halfway = write;
  }
  return halfway;
}

function killHalfway(made) {
  cliWithFault(made.root, MOVE, halfwayWrite());
  return made;
}

describe.skipIf(process.platform === "win32")("a move", { timeout: 180_000 }, () => {
  test("that is killed at any write publishes no draft, and can be run again", async () => {
    const whole = site(FILES);
    whole.cli(...MOVE);
    const said = new Set();
    for (let write = 1; ; write++) {
      const made = site(FILES);
      const { faultedAt, signal } = cliWithFault(made.root, MOVE, write);
      if (!faultedAt) break;
      expect(signal).toBe("SIGKILL");
      // Running the command again costs a process, so a build does the recovery after most kills.
      if (write % 4 === 0) {
        expect(made.cli(...MOVE).status, faultedAt).toBe(0);
        expect(contentOf(made), faultedAt).toEqual(contentOf(whole));
      }
      await made.build({ strict: true });
      said.add(/undone|finished/.exec(made.warnings[0]?.message)?.[0]);
      expect([contentOf(site(FILES)), contentOf(whole)], faultedAt).toContainEqual(contentOf(made));
      expect([made.has("/a/"), made.has("/b/"), leftovers(made)], faultedAt).toEqual([false, false, []]);
    }
    expect(said).toEqual(new Set([undefined, "undone", "finished"]));
  });

  test("ends whole on Ctrl-C, and undoes itself on a full disk", () => {
    const [stopped, full] = [site(FILES), site(FILES)];
    expect(cliWithFault(stopped.root, MOVE, halfwayWrite(), "SIGINT").faultedAt).toBeDefined();
    expect(Object.keys(contentOf(stopped))).toEqual(["about.md", "posts/a.md", "posts/b.md"]);
    const { status, stderr } = cliWithFault(full.root, MOVE, halfwayWrite(), "ENOSPC");
    expect([status, stderr]).toEqual([1, expect.stringContaining("The disk is full")]);
    expect([contentOf(full), leftovers(full)]).toEqual([contentOf(site(FILES)), []]);
  });

  test("that is pending stops what may not write, and git sees no journal", async () => {
    const made = killHalfway(site(FILES));
    const before = readTree(made.root);
    const pending = { diagnostics: [{ code: "pending-change" }] };
    await expect(made.load()).rejects.toMatchObject(pending);
    await expect(made.build({ frozen: true })).rejects.toMatchObject(pending);
    for (const command of ["check", "routes"]) expect(made.cli(command).stderr).toContain("is pending");
    expect(readTree(made.root)).toEqual(before);
    const git = (...args) => execFileSync("git", args, { cwd: made.root, encoding: "utf8" });
    git("init", "-q");
    expect(git("status", "--porcelain", "-uall")).not.toContain(".typecase-");
  });

  test.each([[["lock"]], [["new", "page", "Extra"]]])("that is pending is undone by %j", (args) => {
    const made = killHalfway(site(FILES));
    const { status, stderr } = made.cli(...args);
    expect([status, stderr, leftovers(made)]).toEqual([
      0,
      expect.stringContaining("has now been undone"),
      [],
    ]);
    expect(contentOf(made)).toMatchObject(contentOf(site(FILES)));
  });

  test("that is killed beside the editor is undone before the next save", async () => {
    const made = killHalfway(await editorOf(FILES));
    await made.edit("content/_drafts/a.md", { title: "Edited" });
    expect(made.source("content/_drafts/a.md")).toContain("Edited");
    expect(made.told.map(({ code }) => code)).toContain("interrupted-change");
    expect([fs.existsSync(made.path("content/posts")), leftovers(made)]).toEqual([false, []]);
  });

  test("that is still running is left alone, and a build waits for it", async () => {
    const made = site(FILES);
    const env = { ...process.env, ...faultAt(made.root, halfwayWrite(), "SIGSTOP") };
    const move = spawn(process.execPath, [`${REPOSITORY}/bin/typecase.js`, ...MOVE], { cwd: made.root, env });
    onTestFinished(() => move.kill("SIGKILL"));
    await once(move.stderr, "data");
    const building = made.build();
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect([isHalfMoved(made), fs.existsSync(made.out)]).toEqual([true, false]);
    move.kill("SIGCONT");
    expect(await once(move, "close")).toEqual([0, null]);
    expect((await building).warnings).toEqual([]);
    expect(Object.keys(contentOf(made))).toEqual(["about.md", "posts/a.md", "posts/b.md"]);
  });
});

describeInBrowser("the editor", (open) => {
  test.skipIf(process.platform === "win32")(
    "tells of an undone change until that is closed",
    { timeout: 180_000 },
    async () => {
      const made = killHalfway(await editorOf(FILES));
      const page = await open(`${made.server.editorUrl}?list=post`);
      const notice = page.getByRole("alert").getByText("has now been undone");
      await notice.waitFor();
      await page.reload();
      await notice.waitFor();
      await page.getByRole("button", { name: "Close" }).click();
      await notice.waitFor({ state: "detached" });
      expect((await made.call("schema")).recoveryNotices).toEqual([]);
    },
  );
});

test("two moves at once both keep their former URLs", async () => {
  const made = await built({ "content/a.md": "A", "content/b.md": "B" });
  const runs = ["a", "b"].map((name) => startCli(made.root, ["move", `${name}.md`, `${name}2.md`]));
  expect(await Promise.all(runs.map(({ exited }) => exited))).toEqual([0, 0]);
  await made.build({ frozen: true });
  expect([made.page("/a/"), made.page("/b/")].join()).toMatch(/url=\/a2\/.*url=\/b2\//s);
});

test("a build reads the site again if it was changed during the reading", async () => {
  const made = site({
    "content/a.md": "A",
    "site.config.ts": `
      import { spawnSync } from "node:child_process";
      const load = () => {
        if (!process.env.IS_MOVING)
          spawnSync(process.execPath, [${JSON.stringify(`${REPOSITORY}/bin/typecase.js`)}, "move", "a.md", "b.md"], {
            env: { ...process.env, IS_MOVING: "1" },
          });
        return [];
      };
      export default { url: "https://example.com/", plugins: [{ name: "mover", load }] };`,
  });
  expect(made.cli("build").status).toBe(0);
  expect(made.page("/a/")).toContain("url=/b/");
});
