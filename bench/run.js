// Usage: npm run bench [-- case ...] [--runs N]. docs/performance.md explains the cases.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { markdownToHtml } from "satteri";
import { commitEachFile, timeEditor } from "./editor.js";
import { median, memoryOf, timed, withPreview } from "./measure.js";
import { makePhotos } from "./photos.js";
import { blogUrl, categoryOf } from "./posts.js";
import { weighFirstSearch } from "./search.js";
import {
  eleventyBlog,
  hugoBlog,
  hugoGallery,
  typecaseBlog,
  typecaseEverything,
  typecaseGallery,
  typecaseLibrary,
  typecasePluginBlog,
  typecaseShortBlog,
  typecaseTableBlog,
  typecaseTranslatedBlog,
  writeExport,
  writeFiles,
} from "./sites.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" } },
});
const RUNS = Number(values.runs);
const FEW_RUNS = Math.min(RUNS, 3);
const POSTS = 10_000;
const PHOTOS = 20;
const EDITED = 5000;
const EXTENSIONS = {
  typography: true,
  math: true,
  alerts: true,
  wikilinks: true,
  attributes: true,
  definitionLists: true,
};
const TYPECASE = [process.execPath, fileURLToPath(new URL("../bin/typecase.js", import.meta.url))];
const PAGEFIND = fileURLToPath(new URL("../node_modules/.bin/pagefind", import.meta.url));
const ELEVENTY = process.env.ELEVENTY ?? "eleventy";
const work = fs.mkdtempSync(path.join(os.tmpdir(), "typecase-bench-"));
// The generated sites take gigabytes, so delete them on exit, even after Ctrl-C.
process.on("exit", () => fs.rmSync(work, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

const TOOLS = {
  Typecase: {
    version: [...TYPECASE, "--version"],
    build: [...TYPECASE, "build", "--strict"],
    preview: (port) => [...TYPECASE, "dev", "--port", port],
    blog: typecaseBlog,
    posts: "content/posts",
  },
  Hugo: {
    version: ["hugo", "version"],
    build: ["hugo", "--quiet", "--destination", "_site"],
    preview: (port) => ["hugo", "server", "--bind", "127.0.0.1", "--port", port],
    blog: hugoBlog,
    posts: "content",
  },
  Eleventy: { version: [ELEVENTY, "--version"], build: [ELEVENTY, "--quiet"], blog: eleventyBlog },
};

const versionOf = (name) =>
  spawnSync(TOOLS[name].version[0], TOOLS[name].version.slice(1), { encoding: "utf8" }).stdout?.trim();
const installed = Object.keys(TOOLS).filter(versionOf);
const among = (...names) => names.filter((name) => installed.includes(name));

/** Writes a site to disk, and pairs it with the generator that will build it. */
function entrant(tool, files, label = tool) {
  const root = writeFiles(fs.mkdtempSync(path.join(work, "site-")), files);
  const edited = path.join(root, TOOLS[tool].posts ?? "", categoryOf(EDITED), `post-${EDITED}.md`);
  return { label, root, edited, ...TOOLS[tool] };
}

const blogs = (tools, count, options) => tools.map((tool) => entrant(tool, TOOLS[tool].blog(count, options)));

/**
 * Removes a site's output and caches, for a cold build. They are moved aside and deleted only on exit, because writing
 * to disk space that was just freed is slow.
 */
function forgetBuilds({ root }) {
  const aside = fs.mkdtempSync(path.join(work, "old-"));
  for (const name of ["_site", ".typecase", "resources", "permalinks.json"]) {
    if (fs.existsSync(path.join(root, name))) fs.renameSync(path.join(root, name), path.join(aside, name));
  }
}

function print(rows) {
  const [first] = rows;
  for (const { label, seconds, megabytes, note = "" } of rows) {
    const ratio = label === first.label ? "" : `first row / this: ${(first.seconds / seconds).toFixed(2)}`;
    const memory = megabytes ? `${Math.round(megabytes)} MB` : "";
    console.log(
      `  ${label.padEnd(26)}${`${seconds.toFixed(3)} s`.padStart(10)}${memory.padStart(10)}  ${note.padEnd(24)}${ratio}`,
    );
  }
}

/** Times the entrants' builds and prints the medians. Runs are interleaved, so a slow spell affects all equally. */
async function race(entrants, { before = forgetBuilds, runs = RUNS } = {}) {
  const results = entrants.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, each] of entrants.entries()) {
      before(each);
      results[index].push(await timed(each.build, each.root));
    }
  }
  const rows = entrants.map(({ label, root }, index) => {
    const pages = fs
      .readdirSync(path.join(root, "_site"), { recursive: true })
      .filter((name) => name.endsWith(".html")).length;
    const written = /\d[\d,]* files? written/.exec(results[index].at(-1).output)?.[0];
    return {
      label,
      seconds: median(results[index].map(({ seconds }) => seconds)),
      megabytes: Math.max(...results[index].map(({ megabytes }) => megabytes)),
      note: before === forgetBuilds || !written ? `${pages} pages` : written,
    };
  });
  print(rows);
}

async function raceAfterOneEdit(entrants, runs = RUNS) {
  for (const { build, root } of entrants)
    if (!fs.existsSync(path.join(root, "_site"))) await timed(build, root);
  await race(entrants, { before: ({ edited }) => fs.appendFileSync(edited, "\nOne more line.\n"), runs });
}

async function raceColdAndWarm(entrants, coldRuns = FEW_RUNS) {
  await race(entrants, { runs: coldRuns });
  console.log("  and after one edit:");
  await raceAfterOneEdit(entrants, FEW_RUNS);
}

const CASES = {
  cold: () => race(blogs(installed, POSTS)),
  edit: () => raceAfterOneEdit(blogs(among("Typecase", "Hugo"), POSTS)),

  async dev() {
    const rows = [];
    for (const { label, root, edited, build, preview } of blogs(among("Typecase", "Hugo"), POSTS)) {
      await timed(build, root);
      await withPreview(preview, root, edited, blogUrl(EDITED), async (save, pid) => {
        const times = [];
        // Hugo polls for changes every 500 ms, so spread the saves evenly over that interval to get a fair median.
        const saves = 4 * RUNS;
        for (let run = 0; run < saves; run++) times.push(await sleep(700 + (500 * run) / saves).then(save));
        rows.push({ label, seconds: median(times), megabytes: memoryOf(pid, "VmHWM") });
      });
    }
    print(rows);
  },

  async memory() {
    const [{ root, edited, build, preview }] = blogs(["Typecase"], POSTS);
    await timed(build, root);
    await withPreview(preview, root, edited, blogUrl(EDITED), async (save, pid) => {
      for (let edits = 200; edits <= 1000; edits += 200) {
        const sizes = [];
        while (sizes.length < 200) sizes.push(await save().then(() => memoryOf(pid, "VmRSS")));
        console.log(`  edits up to ${edits}: median ${Math.round(median(sizes))} MB`);
      }
    });
  },

  code: () => race(blogs(among("Typecase", "Hugo"), POSTS, { withCode: true })),
  small: () => race(blogs(among("Typecase", "Eleventy", "Hugo"), 100), { runs: 2 * RUNS }),
  huge: () =>
    race(
      [10 * POSTS, POSTS].map((count) => entrant("Typecase", typecaseBlog(count), `${count} posts`)),
      { runs: FEW_RUNS },
    ),
  theme: () =>
    race([
      entrant("Typecase", typecaseBlog(POSTS, { builtInTheme: true }), "built-in theme"),
      entrant("Typecase", typecaseBlog(POSTS), "plain blog"),
    ]),
  relations: () =>
    race([
      entrant("Typecase", typecaseLibrary(POSTS), "authors, books, chapters"),
      entrant("Typecase", typecaseBlog(POSTS), "plain blog"),
    ]),
  languages: () =>
    race([
      entrant("Typecase", typecaseTranslatedBlog(POSTS), "five languages"),
      entrant("Typecase", typecaseBlog(POSTS), "plain blog"),
    ]),
  extensions: () =>
    race([
      entrant("Typecase", typecaseBlog(POSTS, { markdown: EXTENSIONS }), "all extensions"),
      entrant("Typecase", typecaseBlog(POSTS), "plain blog"),
    ]),
  rows: () =>
    race(
      [
        entrant("Typecase", typecaseTableBlog(10 * POSTS), "from a CSV file"),
        entrant("Typecase", typecaseBlog(10 * POSTS), "from files"),
      ],
      { runs: 1 },
    ),
  plugin: () =>
    race(
      [
        entrant("Typecase", typecasePluginBlog(5 * POSTS), "from a plugin"),
        entrant("Typecase", typecaseBlog(5 * POSTS), "from files"),
      ],
      { runs: 1 },
    ),

  async editor() {
    const [{ root, build }] = blogs(["Typecase"], POSTS);
    await timed(build, root);
    for (const row of await timeEditor(root, 2 * RUNS)) print([row]);
  },

  async revisions() {
    const withHistory = entrant("Typecase", typecaseBlog(POSTS, { revisions: true }), "10,000 commits");
    commitEachFile(withHistory.root);
    await race([withHistory, entrant("Typecase", typecaseBlog(POSTS), "plain blog")]);
  },

  async search() {
    const entrants = blogs(among("Typecase", "Hugo"), POSTS, { search: true });
    const [ours, hugo] = entrants;
    if (hugo) hugo.build = ["sh", "-c", `${hugo.build.join(" ")} && "${PAGEFIND}" --site _site`];
    await raceColdAndWarm(entrants);
    console.log(`  a first search: ${await weighFirstSearch(path.join(ours.root, "_site"), "lantern")}`);
  },

  async "search-huge"() {
    const entrants = blogs(["Typecase"], 10 * POSTS, { search: true });
    await race(entrants, { runs: 1 });
    console.log(
      `  a first search: ${await weighFirstSearch(path.join(entrants[0].root, "_site"), "lantern")}`,
    );
  },

  "remark-plugin": () => race(blogs(among("Typecase", "Hugo"), POSTS, { withRemarkPlugin: true })),
  remark: () =>
    raceColdAndWarm(
      ["remark", "satteri"].map((engine) =>
        entrant("Typecase", typecaseBlog(POSTS, { markdown: { engine } }), engine),
      ),
      1,
    ),

  async photos() {
    const photos = await makePhotos(PHOTOS);
    const galleries = { Typecase: typecaseGallery, Hugo: hugoGallery };
    const entrants = among("Typecase", "Hugo").map((tool) => entrant(tool, galleries[tool](photos)));
    await race(entrants, { runs: FEW_RUNS });
  },

  async everything() {
    const everything = entrant("Typecase", typecaseEverything(POSTS, await makePhotos(PHOTOS)), "everything");
    everything.edited = path.join(everything.root, "content/posts", categoryOf(1), "post-1.md");
    await raceColdAndWarm([everything, entrant("Typecase", typecaseBlog(POSTS), "plain blog")]);
  },

  million: () => race([entrant("Typecase", typecaseShortBlog(100 * POSTS))], { runs: 1 }),

  async import() {
    const rows = [];
    for (const count of [50_000, 10_000]) {
      const file = path.join(work, `export-${count}.xml`);
      writeExport(file, count, (markdown) => markdownToHtml(markdown).html);
      const result = await timed([...TYPECASE, "import", file, "--into", `${file}.site`], work);
      rows.push({
        ...result,
        label: `${count} items, ${Math.round(fs.statSync(file).size / 1e6)} MB`,
        note: /\d+ of \d+ URLs/.exec(result.output)[0],
      });
    }
    print(rows);
  },
};

const usual = Object.keys(CASES).filter((name) => name !== "million");
const unknown = positionals.find((name) => !Object.hasOwn(CASES, name));
if (unknown) {
  console.error(`There is no case "${unknown}". The cases are ${Object.keys(CASES).join(", ")}.`);
  process.exit(2);
}
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, Node ${process.version}`);
for (const name of Object.keys(TOOLS))
  console.log(`${name}: ${versionOf(name) || "not installed, so it is skipped"}`);
for (const name of positionals.length > 0 ? positionals : usual) {
  console.log(`\n${name}`);
  await CASES[name]();
}
