import fs from "node:fs";
import { expect, test } from "vitest";
import { built, startCli } from "../helpers/site.ts";

test.each([
  ["SIGINT", "while (true);"],
  ["SIGINT", "for (const end = Date.now() + 5; Date.now() < end; );"],
  ["SIGTERM", "for (const end = Date.now() + 5; Date.now() < end; );"],
])("%s during %s leaves the output as it was", async (signal, code) => {
  const pages = Array.from({ length: 600 }, (_, index) => [`content/${index}.md`, ""]);
  const result = await built({ "content/a.md": "" });
  const before = fs.readdirSync(result.out);
  result.write({
    ...Object.fromEntries(pages),
    "templates/page.eta": `<% console.log("running"); ${code} %>`,
  });
  const run = startCli(result.root, ["build"]);
  await expect.poll(() => run.output).toContain("running");
  run.child.kill(signal);
  await run.exited;
  expect([run.child.signalCode, fs.readdirSync(result.out)]).toEqual([signal, before]);
});
