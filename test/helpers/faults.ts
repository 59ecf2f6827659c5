import { spawnSync } from "node:child_process";
import path from "node:path";
import { cli, REPOSITORY } from "./site.ts";

/**
 * The environment in which a Node process meets a fault at its Nth write under `root`, counted from 1. A write is a call
 * that creates, renames or removes a file or a folder. `fault` is a signal, such as "SIGKILL" or "SIGSTOP", or "ENOSPC"
 * for a disk that is full from that write on.
 */
export function faultAt(root, write, fault = "SIGKILL") {
  return {
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(REPOSITORY, "test/helpers/fault-at-write.cjs"))}`,
    FAULT: fault,
    FAULT_AT: String(write),
    FAULT_FOLDER: root,
  };
}

/** Adds `faultedAt` to a finished run: the call that met the fault, or undefined if the run made fewer writes. */
const withFault = (run) => ({ ...run, faultedAt: /^Fault at (.*)$/m.exec(run.stderr)?.[1] });

/** Runs the command in `root`, with a fault at its Nth write. */
export function cliWithFault(root, args, write, fault) {
  return withFault(cli(root, args, faultAt(root, write, fault)));
}

/** Runs the text of an ES module in `root`, with a fault at its Nth write. */
export function scriptWithFault(root, script, write, fault) {
  const env = { ...process.env, ...faultAt(root, write, fault) };
  return withFault(
    spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd: root, encoding: "utf8", env }),
  );
}
