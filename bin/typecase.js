#!/usr/bin/env node
// This file has no static import, because an old Node would fail on that before the check has run.
const [major, minor] = process.versions.node.split(".").map(Number);

// The same range as `engines` in package.json: the versions in which `require` can load an ES module.
if ((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22) {
  await import("../dist/main.js");
} else {
  console.error(
    `Typecase cannot run on Node ${process.versions.node}. Install Node 22.12 or later, or Node 20 from 20.19 on.`,
  );
  process.exitCode = 1;
}
