// Preloaded with `--require`: see faults.ts. Counts the process's writes under FAULT_FOLDER, outside the cache and the
// output folder, and makes FAULT happen at number FAULT_AT.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");
const path = require("node:path");

const { FAULT, FAULT_AT, FAULT_FOLDER } = process.env;
const NEED_SPACE = ["writeFileSync", "copyFileSync", "mkdirSync", "linkSync"];
const NEED_NO_SPACE = ["renameSync", "rmSync", "rmdirSync"];
const { writeFileSync } = fs;
let count = 0;
let isNested = false;

function isCounted(file) {
  if (typeof file !== "string") return false;
  const [top] = path.relative(FAULT_FOLDER, file).split(path.sep);
  return !["..", ".typecase", "_site"].includes(top);
}

function strike(name, [file, data, options]) {
  // A write is not atomic, so leave half of it behind.
  if (name === "writeFileSync") writeFileSync(file, Buffer.from(data).subarray(0, data.length / 2), options);
  if (count === Number(FAULT_AT)) fs.writeSync(2, `Fault at ${name} ${path.relative(FAULT_FOLDER, file)}\n`);
  if (FAULT.startsWith("SIG")) return process.kill(process.pid, FAULT);
  throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), {
    code: "ENOSPC",
    syscall: name,
  });
}

for (const name of [...NEED_SPACE, ...NEED_NO_SPACE]) {
  const original = fs[name];
  fs[name] = (...args) => {
    const target = name === "copyFileSync" ? args[1] : args[0];
    if (isNested || !(isCounted(target) || (name === "renameSync" && isCounted(args[1]))))
      return original(...args);
    isNested = true;
    try {
      const isStillFull = ++count > Number(FAULT_AT) && FAULT === "ENOSPC" && NEED_SPACE.includes(name);
      if (count === Number(FAULT_AT) || isStillFull) strike(name, [target, ...args.slice(1)]);
      return original(...args);
    } finally {
      isNested = false;
    }
  };
}
syncBuiltinESMExports();
