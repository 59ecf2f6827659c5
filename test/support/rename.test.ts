import { execFileSync } from "node:child_process";
import { renameSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { renameWithRetries } from "../../src/support/files/rename.ts";
import { REPOSITORY } from "../helpers/site.ts";

vi.mock("node:fs", async (original) => ({ ...(await original()), renameSync: vi.fn() }));

afterEach(() => {
  vi.restoreAllMocks();
  renameSync.mockReset();
});

/** Makes the first renames fail with an error code, and skips the pauses. */
function failing(platform, code, times) {
  vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  renameSync.mockImplementation(() => {
    if (renameSync.mock.calls.length <= times) throw Object.assign(new Error(code), { code });
  });
}

test.each(["EPERM", "EACCES", "EBUSY"])("on Windows, a rename is tried again after %s", (code) => {
  failing("win32", code, 3);
  renameWithRetries("a", "b");
  expect(renameSync.mock.calls).toEqual(Array(4).fill(["a", "b"]));
});

test.each([
  ["win32", "EPERM", 11],
  ["win32", "ENOENT", 1],
  ["win32", "EXDEV", 1],
  ["linux", "EACCES", 1],
])("on %s, a lasting %s is thrown after attempt %i", (platform, code, attempts) => {
  failing(platform, code, Infinity);
  expect(() => renameWithRetries("a", "b")).toThrow(code);
  expect(renameSync).toHaveBeenCalledTimes(attempts);
});

test("no other code renames by itself", () => {
  const users = execFileSync("grep", ["-rlw", "renameSync", "src"], { cwd: REPOSITORY, encoding: "utf8" });
  expect(users).toBe("src/support/files/rename.ts\n");
});
