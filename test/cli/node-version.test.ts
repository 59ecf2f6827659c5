import fs from "node:fs";
import { expect, test } from "vitest";
import { cli, REPOSITORY } from "../helpers/site.ts";

const { engines, version } = JSON.parse(fs.readFileSync(`${REPOSITORY}/package.json`, "utf8"));

function runAs(node) {
  const pretend = `Object.defineProperty(process.versions, "node", { value: "${node}" })`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(pretend)}`;
  return cli(REPOSITORY, ["--version"], { NODE_OPTIONS });
}

test.each(["18.20.5", "20.18.3", "21.7.3", "22.11.0"])("Node %s gets a plain message", (node) => {
  expect(runAs(node)).toMatchObject({
    status: 1,
    stderr: `Typecase cannot run on Node ${node}. Install Node 22.12 or later, or Node 20 from 20.19 on.\n`,
  });
});

test("the command runs on the versions in `engines`", () => {
  expect(engines.node).toBe("^20.19 || >=22.12");
  for (const node of ["20.19.0", "22.12.0", "24.0.0"]) expect(runAs(node).stdout, node).toBe(`${version}\n`);
});
