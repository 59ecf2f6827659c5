import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EditedSite, edit } from "../helpers/edits.ts";
import { built, config, REPOSITORY, readTree, scratchFolder, site, startCli } from "../helpers/site.ts";

async function cleanOutput(result) {
  const out = scratchFolder();
  await result.build({ out, cache: false });
  return readTree(out);
}

const pages = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`content/${text}-${index}.md`, text]));

describe("a build", () => {
  test("of thousands of pages has each one whole", async () => {
    const result = await built({ "templates/page.eta": "<%= it.post.slug %>", ...pages(2500, "p") });
    const written = Object.entries(result.output()).filter(([name]) => name.startsWith("p-"));
    expect(written).toHaveLength(2500);
    expect(written.filter(([name, text]) => text !== name.replace("/index.html", ""))).toEqual([]);
    expect((await result.build()).result.written).toBe(0);
  });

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

  test("mends output that was altered or removed", async () => {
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

  test("stops rather than delete a stranger's file that is in its way", async () => {
    const result = site({ "content/a.md": "A", "_site/a": "mine" });
    expect(await result.errors()).toMatchObject([{ message: expect.stringContaining("in the way") }]);
    expect(result.output()).toEqual({ a: "mine" });
  });

  test("is not led outside by links or a forged list in the output folder", async () => {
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
      // Lets the other thread finish, so that the loss falls between two files.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
      fs.renameSync(result.out, `${result.out}.gone`);
    };
    expect(await result.errors({ onProgress })).toMatchObject([{ code: "write-failed" }]);
  });

  test("that fails late changes nothing", async () => {
    const result = await built(pages(300, "old"));
    result.write({ ...pages(300, "new"), "templates/404.eta": "<% throw new Error('late') %>" });
    const before = readTree(result.root);
    await result.errors();
    expect(readTree(result.root)).toEqual(before);
  });
});

describe("the next build equals a clean one", () => {
  test("after a kill at any moment", async () => {
    const result = await built(pages(400, "text0"));
    const isStaging = () => fs.readdirSync(result.out).some((name) => name.startsWith(".typecase-build"));
    // The first is killed while it renders, and the others further and further into changing the folder.
    for (const [round, delay] of [undefined, 0, 10, 40].entries()) {
      result.write({ content: null }).write(pages(400, `text${round + 1}`));
      const isChanging = () => result.page("/.typecase-files").includes(`text${round + 1}`);
      const run = startCli(result.root, ["build"]);
      while (run.child.exitCode === null && !(delay === undefined ? isStaging() : isChanging()))
        await sleep(1);
      await sleep(delay ?? 150);
      run.child.kill("SIGKILL");
      await run.exited;
    }
    await result.write({ content: null }).write(pages(3, "last")).build();
    expect(result.output()).toEqual(await cleanOutput(result));
    expect(fs.readdirSync(result.out).filter((name) => /^text|^\.typecase-build/.test(name))).toEqual([]);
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

test("two builds at once do not interleave", async () => {
  const result = site({ "templates/page.eta": "<%= it.site.url %>", ...pages(600, "p") });
  const runs = ["one", "two", "three"].map((name) =>
    startCli(result.root, ["build", "--url", `https://${name}.example/`]),
  );
  expect(await Promise.all(runs.map(({ exited }) => exited))).toEqual([0, 0, 0]);
  const texts = Object.entries(result.output()).flatMap(([name, text]) =>
    name.startsWith("p-") ? text : [],
  );
  expect([texts.length, new Set(texts).size]).toEqual([600, 1]);
  expect(result.page("/robots.txt")).toContain(texts[0]);
});
