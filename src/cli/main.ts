import { Command, CommanderError, InvalidArgumentError } from "commander";
import { messageOf, SiteError, systemCode } from "../support/diagnostics/diagnostic.js";
import { count } from "../support/diagnostics/suggest.js";
import { VERSION } from "../support/package.js";
import { isSiteUrl } from "../support/urls.js";
import { report } from "./terminal.js";

const EXIT = { problem: 1, usage: 2 };
const LINGER_MS = 1000;

function parseUrl(text: string): string {
  if (isSiteUrl(text)) return text;
  throw new InvalidArgumentError("Write the whole address, such as https://example.com/blog/.");
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Write a number from 0 to 65535.");
}

function collectNames(names: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...names.split(",")];
}

const program = new Command("typecase")
  .description("A static site generator with WordPress's content model.")
  .version(VERSION)
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();

let verbose = false;
program.hook("preAction", (_, command) => {
  verbose = command.opts().verbose === true;
});

/**
 * Declares a command that takes a site's folder as `[dir]`. Each action imports its module on demand, to keep
 * start-up fast.
 */
function siteCommand(usage: string, description: string): Command {
  return program
    .command(usage)
    .description(description)
    .argument("[dir]", "the site's folder", ".")
    .option("--verbose", "show every problem in full");
}

function withPublishOptions(command: Command): Command {
  return command
    .option("--url <url>", "the site's address, in place of the config's", parseUrl)
    .option("--drafts", "include drafts and pending posts")
    .option("--future", "include scheduled posts");
}

function withBuildOptions(command: Command): Command {
  return withPublishOptions(command)
    .option("--no-cache", "neither read nor write .typecase/")
    .option("--frozen", "leave permalinks.json alone, and fail if a URL in it would be lost");
}

withBuildOptions(siteCommand("build", "build the site into _site/"))
  .option("--out <dir>", "the output folder")
  .option("--strict", "fail on warnings")
  .action(async (dir, options) => (await import("./build.js")).run(dir, options));

siteCommand("dev", "preview the site, drafts included, and reload it on every change")
  .option("--port <number>", "the port (default: 4000, or the next that is free)", parsePort)
  .option("--no-editor", "serve no editor")
  .option("--host <address>", "the address to listen on", "127.0.0.1")
  .option("--url <url>", "the site's address, in place of the config's", parseUrl)
  .action(async (dir, options) => (await import("./dev.js")).run(dir, options));

withBuildOptions(siteCommand("check", "report every problem and dead link, and write nothing")).action(
  async (dir, options) => (await import("./check.js")).run(dir, options),
);

siteCommand("lock", "record the present URLs in permalinks.json")
  .option("--url <url>", "the site's address, in place of the config's", parseUrl)
  .action(async (dir, options) => (await import("./lock.js")).run(dir, options));

withPublishOptions(siteCommand("routes", "list each URL with its kind, template and source"))
  .option("--json", "print an array of {path, kind, source, template}")
  .action(async (dir, options) => (await import("./routes.js")).run(dir, options));

withPublishOptions(
  siteCommand("explain <url-or-file>", "show how a page gets its URL and its template"),
).action(async (target, dir, options) => (await import("./explain.js")).run(target, dir, options));

siteCommand("translations", "list what each language lacks, and what is older than its original")
  .option("--json", "print an array of {language, state, original, translation}")
  .action(async (dir, options) => (await import("./translations.js")).run(dir, options));

program
  .command("init")
  .description("start a site; overwrites nothing")
  .argument("[dir]", "the site's folder", ".")
  .action(async (dir) => (await import("./init.js")).run(dir));

siteCommand("new <type> <title>", "write a file with that type's fields")
  .option("--parent <reference>", "the parent's slug, slug path or file")
  .option("--language <code>", "its language, on a site that has several")
  .option("--translates <reference>", "the post that it is a translation of")
  .action(async (type, title, dir, options) => (await import("./new.js")).run(type, title, dir, options));

siteCommand(
  "move <from> <to>",
  "move a file or folder of content/, and keep its URLs and all that points at it",
).action(async (from, to, dir) => (await import("./move.js")).run(from, to, dir));

program
  .command("import")
  .description("turn a WordPress export into a site")
  .argument("<export.xml...>", "the export, or all files of a split one")
  .requiredOption("--into <dir>", "the new site's folder")
  .option("--uploads <dir>", "copy the media from this copy of wp-content/uploads")
  .option("--download", "fetch the media from the old site")
  .option("--site <url>", "ask the live site what the export does not say")
  .option("--update", "bring an imported site in step with a later export")
  .option("--private <type>", "give this type no pages; may be repeated", collectNames)
  .option("--public <type>", "give this type pages, though it looks private", collectNames)
  .option("--verbose", "show every problem in full")
  .action(async (files, options) => (await import("./import.js")).run(files, options));

// A closed pipe, as in `typecase routes | head`, is not an error.
process.stdout.on("error", (error) => {
  if (systemCode(error) !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else if (error instanceof SiteError) {
    report(error.diagnostics, { verbose });
    const errors = error.diagnostics.filter(({ severity }) => severity === "error").length;
    const warnings = error.diagnostics.length - errors;
    const found = [errors && count(errors, "error"), warnings && count(warnings, "warning")].filter(Boolean);
    console.error(`Failed with ${found.join(" and ")}.`);
    process.exitCode = EXIT.problem;
    // A plugin that failed may have left a timer or a connection open, which would keep Node running.
    if (error.diagnostics.some(({ code }) => code === "plugin"))
      process.stderr.write("", () => setTimeout(() => process.exit(), LINGER_MS).unref());
  } else if (error instanceof Error && "syscall" in error) {
    report(
      [
        {
          code: "system",
          severity: "error",
          message: messageOf(error),
          hint: "Check the path and its permissions.",
        },
      ],
      {},
    );
    process.exitCode = EXIT.problem;
  } else {
    throw error;
  }
}
