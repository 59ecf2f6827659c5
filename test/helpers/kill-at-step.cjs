// Preloaded into a build with `--require`. Kills the process just before its Nth change to the output folder,
// where N is KILL_AT_STEP, so that a test can stop a build at every step in turn.
const fs = require("node:fs");
const path = require("node:path");

const out = path.resolve("_site") + path.sep;
let stepsLeft = Number(process.env.KILL_AT_STEP);

for (const name of ["writeFileSync", "renameSync", "rmSync", "rmdirSync"]) {
  const original = fs[name];
  fs[name] = (file, ...rest) => {
    if (String(file).startsWith(out) && --stepsLeft === 0) {
      fs.writeSync(2, `Killed before ${name}\n`);
      process.kill(process.pid, "SIGKILL");
    }
    return original(file, ...rest);
  };
}
