import { fail, messageOf } from "./diagnostics/diagnostic.js";

/** Throws the error for a library whose native binary is missing, or does not run on this machine. */
export function failToLoad(library: string, purpose: string, error: unknown, otherwise = ""): never {
  return fail({
    code: "missing-binary",
    message: `${library}, which ${purpose}, cannot run: ${messageOf(error).split("\n")[0]}`,
    hint: `Delete node_modules and install again on this machine, with optional dependencies: npm install --include=optional. ${otherwise}`.trim(),
  });
}
