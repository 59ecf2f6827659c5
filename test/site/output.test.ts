import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EditedSite, edit } from "../helpers/edits.ts";
import { built, cli, config, REPOSITORY, readTree, scratchFolder, site, startCli } from "../helpers/site.ts";

async function cleanOutput(result) {
  const out = scratchFolder();
  await result.build({ out, cache: false });
  return readTree(out);
}

const pages = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`content/${text}-${index}.md`, text]));

describe("a build", () => {
  test("writes only what changed", async () => {
    const result = await built({
      "templates/page.eta": "<%~ it.post.content %>",
      "content/a.md": "A",
      "content/b.md": "B",
      "static/c.txt": "C",
    });
    const inodes = () =>
      ["/b/", "/c.txt", "/.typecase-files"].map((name) => fs.statSync(result.outputFile(name)).ino);
    const before = inodes();
    expect((await result.build()).result.written).toBe(0);
    expect((await result.write({ "content/a.md": "Changed" }).build()).result.written).toBe(1);
    expect(inodes()).toEqual(before);
  });

  test("restores output that was altered or removed", async () => {
    const result = await built({
      "content/a.md": "A",
      "content/b.md": "B",
      "content/c.md": "C",
      "static/d.txt": "D",
    });
    const before = result.output();
    result.write({
      "_site/a/index.html": result.page("/a/").replace("<p>A", "<p>X"),
      "_site/b": null,
      "_site/c/index.html": null,
      "_site/d.txt": "X",
    });
    fs.mkdirSync(result.outputFile("/c/"));
    expect((await result.build()).output()).toEqual(before);
  });

  test("deletes what it wrote and no longer needs, and nothing else, with or without its cache", async () => {
    const result = await built({ "static/a/old.txt": "", "static/b/c/old.txt": "", "static/turns": "file" });
    result.write({ "_site/CNAME": "mine", "_site/a/mine.txt": "mine", static: null, ".typecase": null });
    await result.write({ "static/turns/into.txt": "folder" }).build();
    const present = ["/CNAME", "/a/mine.txt", "/turns/into.txt", "/a/old.txt", "/b"].map((name) =>
      result.has(name),
    );
    expect(present).toEqual([true, true, true, false, false]);
  });

  test("stops rather than delete a file in its way that no build wrote", async () => {
    const result = site({ "content/a.md": "A", "_site/a": "mine" });
    expect(await result.errors()).toMatchObject([{ message: expect.stringContaining("in the way") }]);
    expect(result.output()).toEqual({ a: "mine" });
  });

  test("changes nothing outside the output folder, despite symbolic links or a forged .typecase-files", async () => {
    const outside = scratchFolder();
    fs.writeFileSync(path.join(outside, "index.html"), "mine");
    const result = await built({ "content/a.md": "A", "content/b.md": "B", "content/c.md": "C" });
    result.write({
      "_site/a": null,
      "_site/b": null,
      "_site/c/index.html": null,
      "content/b.md": null,
      "permalinks.json": null,
    });
    for (const name of ["a", "b"]) fs.symlinkSync(outside, result.outputFile(`/${name}`));
    fs.symlinkSync(path.join(outside, "index.html"), result.outputFile("/c/"));
    fs.appendFileSync(result.outputFile("/.typecase-files"), `../content/a.md\n${outside}/index.html\n`);
    await result.build();
    expect([readTree(outside), result.source("content/a.md")]).toEqual([{ "index.html": "mine" }, "A"]);
    expect(result.page("/a/")).toContain("<p>A</p>");
  });

  test.each([
    ".",
    "..",
    "content",
    "content/out",
    "static/out",
    "templates",
    "look/templates/x",
    "link/out",
    ".git",
  ])("refuses the output folder %s", async (out) => {
    const result = site({
      "site.config.ts": config({ theme: "./look" }),
      "look/templates/a.eta": "",
      "content/a.md": "A",
    });
    fs.symlinkSync("content", result.path("link"));
    expect(await result.errors({ out: result.path(out) })).toMatchObject([{ code: "output-folder" }]);
    expect(fs.readdirSync(result.path("content"))).toEqual(["a.md"]);
  });

  test("fails if its output folder is taken away while it runs", async () => {
    const result = site(pages(600, "p"));
    const onProgress = ({ step, done }) => {
      if (step !== "rendering" || done !== 256) return;
      fs.renameSync(result.out, `${result.out}.gone`);
    };
    expect(await result.errors({ onProgress })).toMatchObject([{ code: "write-failed" }]);
  });

  test("that fails late changes nothing", async () => {
    const result = await built(pages(300, "old"));
    result.write({ ...pages(300, "new"), "templates/404.eta": "<% throw new Error('late') %>" });
    const before = readTree(result.root);
    let stagedPages = 0;
    const onProgress = ({ step }) => {
      if (step === "rendering")
        stagedPages = Object.keys(result.output()).filter((name) => name.includes("/new-")).length;
    };
    expect(await result.errors({ onProgress })).toMatchObject([{ message: expect.stringContaining("late") }]);
    expect(stagedPages).toBeGreaterThan(0);
    expect(readTree(result.root)).toEqual(before);
  });
});

describe("the next build equals a clean one", () => {
  test("after a kill at each step of writing the output", async () => {
    // With no url there are no feeds or sitemap, which keeps the steps few.
    const result = site({
      "site.config.ts": "export default {};",
      "templates/page.eta": "<%~ it.post.content %>",
    });
    const withPage = (name) =>
      result.write({ content: null, "permalinks.json": null }).write({
        "content/changed.md": name,
        [`content/${name}.md`]: name,
      });
    const clean = await cleanOutput(withPage("last"));
    const statesAtKills = new Set();

    for (let step = 1; ; step++) {
      await withPage("old").build();
      const run = cli(withPage("new").root, ["build"], {
        NODE_OPTIONS: `--require ${JSON.stringify(path.join(REPOSITORY, "test/helpers/kill-at-step.cjs"))}`,
        KILL_AT_STEP: String(step),
      });
      if (run.status === 0) break;
      expect(run.stderr).toContain("Killed before");
      statesAtKills.add(["old", "new"].filter((name) => result.has(`/${name}/`)).join() || "neither");

      await withPage("last").build();
      expect(result.output(), `killed at step ${step}`).toEqual(clean);
      expect(fs.readdirSync(result.out).filter((name) => /^(old|new|\.typecase-build)/.test(name))).toEqual(
        [],
      );
    }
    // Kills landed before the old page was removed, before the new page was moved in, and after both.
    expect([...statesAtKills]).toEqual(["old", "neither", "new"]);
  });

  test.skipIf(process.platform === "win32")("after the disk refuses a write", async () => {
    const result = await built({ "content/a.md": "A" });
    const before = result.output();
    result.write({ "content/a.md": "Changed", "content/big.md": "word ".repeat(100_000) });
    const limited = [
      "-c",
      'ulimit -f 100 && exec "$@"',
      "sh",
      process.execPath,
      `${REPOSITORY}/bin/typecase.js`,
      "build",
    ];
    const { status, stderr } = spawnSync("sh", limited, { cwd: result.root, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("The output cannot be written")]);
    expect(result.output()).toEqual(before);
    expect((await result.build()).output()).toEqual(await cleanOutput(result));
  });

  test("after its cache is damaged", async () => {
    const result = await built({
      "site.config.ts": config({ markdown: { engine: "remark" } }),
      "content/a.md": "Alpha",
    });
    const before = (await result.build()).output();
    const cached = Object.entries(readTree(result.path(".typecase")));
    expect(cached.filter(([, text]) => text.includes("Alpha"))).toHaveLength(2);
    for (const [name, text] of cached)
      result.write({ [`.typecase/${name}`]: text.replace("Alpha", "Omega").replace("Test", "Tset") });
    expect((await result.build()).output()).toEqual(before);
    await result.write({ ".typecase": null }).write({ ".typecase": "a file" }).build();
    expect(result.output()).toEqual(before);
  });

  test("after random edits, with the cache and the old output in place", async () => {
    const property = fc.asyncProperty(fc.array(edit, { minLength: 4, maxLength: 8 }), async (steps) => {
      const result = site({});
      const author = new EditedSite(result, '{ engine: "remark" }');
      for (const step of steps) {
        author.apply(step);
        await result.build();
      }
      expect(result.output()).toEqual(await cleanOutput(result));
    });
    await fc.assert(property, { seed: 6, numRuns: 8, endOnFailure: true });
  });
});

test("builds into one folder take turns", async () => {
  const result = site({
    // A build that has the folder stays in this hook until the test writes the file `go`.
    "site.config.ts": `import { existsSync } from "node:fs";
      import { setTimeout as sleep } from "node:timers/promises";
      const check = async () => { while (!existsSync("go")) await sleep(10); };
      export default { plugins: [{ name: "hold", check }] };`,
    "templates/page.eta": "<%= it.site.url %>",
    ...pages(600, "p"),
  });
  const runs = ["one", "two", "three"].map((name) =>
    startCli(result.root, ["build", "--url", `https://${name}.example/`]),
  );
  const waiting = () => runs.filter(({ output }) => output.includes("Waiting for another build"));
  await expect.poll(() => waiting().length).toBeGreaterThanOrEqual(2);
  result.write({ go: "" });
  expect(await Promise.all(runs.map(({ exited }) => exited))).toEqual([0, 0, 0]);
  const texts = Object.entries(result.output()).flatMap(([name, text]) =>
    name.startsWith("p-") ? text : [],
  );
  expect([texts.length, new Set(texts).size]).toEqual([600, 1]);
  expect(result.page("/robots.txt")).toContain(texts[0]);
});
