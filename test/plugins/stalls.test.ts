import { expect, test } from "vitest";
import { previewed } from "../helpers/preview.ts";
import { built, md, site, startCli } from "../helpers/site.ts";

/** A site whose plugin has these hooks. `kept` is never collected, so only an idle process can tell that it is stuck. */
const withPlugin = (hooks) => ({
  "site.config.ts": `const kept = (globalThis.kept = new Promise(() => {}));
    export default { url: "https://example.com/", plugins: [{ name: "tides", ${hooks} }] };`,
  ...Object.fromEntries([..."abcdefghij"].map((name) => [`content/${name}.md`, md({ title: name })])),
});

async function failureOf(files, command) {
  const result = site(files);
  const run = startCli(result.root, [command]);
  expect(await run.exited, run.output).toBe(1);
  return { output: run.output, result };
}

test.each([
  ["build", "load: () => kept", "its load hook"],
  ["check", "routes: () => ({ then() {} })", "its routes hook"],
  ["check", "check: () => kept", "its check hook"],
  ["build", "page: () => kept", "its page hook for /"],
  ["build", "done: () => kept", "its done hook"],
  ["build", 'routes: () => [{ path: "/a.txt", render: () => kept }]', "the render function of /a.txt"],
  ["check", 'routes: () => [{ path: "/all/", files: () => kept }]', "the files function of /all/"],
  ["build", "load: () => new Promise(() => { setInterval(() => {}, 100); })", "its load hook"],
])("%s fails for %s", async (command, hooks, task) => {
  const { output, result } = await failureOf(withPlugin(hooks), command);
  expect(output).toContain(`The plugin "tides" never finished ${task}`);
  expect(output).toContain("site.config.ts:2");
  expect(output).toContain("Failed with 1 error.");
  expect(result.has("/a/")).toBe(hooks.startsWith("done"));
});

test("a stall is noticed in a site large enough to be written by a thread", async () => {
  const routes = `routes: () => Array.from({ length: 700 }, (_, n) => ({
    path: "/" + n + ".txt",
    render: () => (n === 699 ? kept : "Text"),
  }))`;
  expect((await failureOf(withPlugin(routes), "build")).output).toContain("the render function of /699.txt");
});

test("a hook that is only slow is waited for", async () => {
  const load = 'load: () => new Promise((resolve) => setTimeout(resolve, 2500, [{ title: "Late" }]))';
  expect((await built(withPlugin(load))).has("/late/")).toBe(true);
});

test.each(["load", "page"])("the preview reports a stalled %s hook, and recovers", async (hook) => {
  const preview = await previewed(withPlugin(`async ${hook}() { await new Promise(() => {}); }`));
  const reply = await preview.get("/a/");
  expect([reply.status, reply.text]).toEqual([
    500,
    expect.stringContaining(`never finished its ${hook} hook`),
  ]);
  expect(preview.told).toMatchObject([{ code: "plugin", file: "site.config.ts" }]);
  preview.write({ "site.config.ts": "export default {};" });
  await expect.poll(async () => (await preview.get("/a/")).status, { timeout: 20_000 }).toBe(200);
});
