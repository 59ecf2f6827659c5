import { findActionlint, findBrowser, findGitea } from "./find-programs.ts";

/** Warns that tests are skipped for want of a program, or fails if `TYPECASE_REQUIRE_<variable>` is set. */
function reportMissing(program, variable, tests) {
  const missing = `No ${program} is on PATH or in TYPECASE_${variable}`;
  if (process.env[`TYPECASE_REQUIRE_${variable}`]) throw new Error(`${missing}, and ${tests} must run.`);
  console.warn(`${missing}, so ${tests} are skipped.`);
}

export default function setup() {
  if (!findBrowser()) reportMissing("Chromium", "BROWSER", "the browser tests");
  if (!findGitea()) reportMissing("Gitea", "GITEA", "the tests against a git host");
  if (!findActionlint()) reportMissing("actionlint", "ACTIONLINT", "the checks of the manual's workflows");
}
