import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import yaml from "js-yaml";
import { expect, test } from "vitest";
import { findActionlint } from "../helpers/find-programs.ts";
import { repositoryAt } from "../helpers/git.ts";
import { cli, REPOSITORY, scratchFolder, site } from "../helpers/site.ts";

const pages = fs.readdirSync(path.join(REPOSITORY, "docs")).filter((name) => name.endsWith(".md"));

function yamlBlocksIn(page) {
  const text = fs.readFileSync(path.join(REPOSITORY, "docs", page), "utf8");
  return [...text.matchAll(/```yaml\n(.*?)```/gs)].map(([, block]) => block);
}

const [deploying, scheduling, gitlab] = yamlBlocksIn("deploying.md").map((block) => yaml.load(block));

test.skipIf(!findActionlint())("the manual's GitHub workflows pass actionlint", () => {
  const lint = (input) =>
    spawnSync(findActionlint(), ["-"], { input, encoding: "utf8", cwd: scratchFolder() });
  const workflows = pages.flatMap(yamlBlocksIn).filter((block) => /^jobs:/m.test(block));
  expect(workflows.length).toBeGreaterThanOrEqual(2);
  for (const workflow of workflows) {
    expect(lint(workflow)).toMatchObject({ stdout: "", status: 0 });
    expect(lint(workflow.replace("runs-on", "run-on")).status).toBe(1);
  }
});

test("the GitHub recipe's deploying workflow has no schedule, which GitHub may disable", () => {
  expect(Object.keys(deploying.on)).toEqual(["push", "workflow_dispatch"]);
  expect([Object.keys(scheduling.on), scheduling.permissions.actions]).toEqual([["schedule"], "write"]);
});

test.each([
  ["takes the push", 0, "Record URLs\n"],
  ["is protected", 1, "Start\n"],
])("the GitHub recipe deploys first, and succeeds if the branch %s", async (_, refusal, newest) => {
  const [deploy, remember] = deploying.jobs.site.steps.slice(-2);
  expect(deploy.uses).toContain("actions/deploy-pages");

  const made = site({ "content/a.md": "A" });
  const [git, host] = [repositoryAt(made.root), scratchFolder()];
  git("clone", "--bare", made.root, host);
  git("remote", "add", "origin", host);
  git("push", "--set-upstream", "origin", "HEAD");
  fs.writeFileSync(path.join(host, "hooks/pre-receive"), `#!/bin/sh\nexit ${refusal}\n`, { mode: 0o755 });
  await made.build();

  const run = spawnSync("bash", ["-e", "-c", remember.run], { cwd: made.root, encoding: "utf8" });
  expect([run.status, run.stdout.includes("::warning::")]).toEqual([0, refusal === 1]);
  expect(git("--git-dir", host, "log", "-1", "--format=%s")).toBe(newest);
});

test("the GitLab recipe publishes and caches the folders that its build writes", () => {
  const { script, pages, artifacts, cache } = gitlab.site;
  const made = site({ "content/a.md": "A" });
  const flags = script.at(-1).replace("npm run build -- ", "").split(" ");
  expect(cli(made.root, ["lock"]).status).toBe(0);
  expect(cli(made.root, ["build", ...flags]).status).toBe(0);
  expect(artifacts.paths).toEqual([pages.publish]);
  for (const name of [`${pages.publish}/a/index.html`, ...cache.paths])
    expect(fs.existsSync(made.path(name)), name).toBe(true);
});
