import { type Dirent, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import path from "node:path";
import { compareText } from "../collections.js";
import { type Diagnostic, messageOf, Problems, systemCode } from "../diagnostics/diagnostic.js";
import { isInside, relativeName } from "./paths.js";

export interface Listing {
  /** Maps each file's name within the folder, normalised to NFC, to its absolute path. The order is deterministic. */
  readonly files: ReadonlyMap<string, string>;
  /** Maps the path of each symbolic link in the folder to its real target. */
  readonly links: ReadonlyMap<string, string>;
  readonly diagnostics: readonly Diagnostic[];
}

const LEFTOVER =
  /^\.|~$|^#.*#$|^~\$|\.(bak|orig|swp|swo|tmp)$|___jb_\w+___$|^(thumbs\.db|desktop\.ini|4913)$/i;

/** Folders that macOS's archiver, Synology's file server and Windows leave among a user's files. */
const SYSTEM_FOLDER = /^(__MACOSX|@eaDir|\$RECYCLE\.BIN)$/;
/**
 * A hidden stream of a Windows file, which becomes a file of its own when it is copied to Linux. Its colon may be
 * dropped, or replaced with U+F03A.
 */
const WINDOWS_STREAM =
  /Zone\.Identifier(:\$DATA)?$|[:\uf03a](com\.dropbox\.\w+|SmartScreen|mshield|encryptable)$/;

/** True for what an operating system leaves when files are copied, such as `a.svg:Zone.Identifier`. */
export function isSystemFile(name: string): boolean {
  return WINDOWS_STREAM.test(name) || SYSTEM_FOLDER.test(name) || name === "Icon\r";
}

/** True for dotfiles and for the temporary files of editors and file managers, such as `a.md~` and `Thumbs.db`. */
export function isLeftover(name: string): boolean {
  return LEFTOVER.test(name) || isSystemFile(name);
}

/**
 * Lists the files under `root/folder`. Symbolic links are followed as long as they stay inside `root`. `ignore` gets
 * each file's or folder's own name, and its path within `folder`.
 */
export function listFiles(
  root: string,
  folder: string,
  ignore: (name: string, path: string) => boolean,
): Listing {
  const files = new Map<string, string>();
  const links = new Map<string, string>();
  const problems = new Problems();

  function follow(link: string, visiting: readonly string[]): Stats | undefined {
    const target = realpathSync(link);
    const refuse = (why: string): undefined => {
      const hint = "Put the file itself here, or remove the link.";
      problems.error({ code: "symbolic-link", file: relativeName(root, link), message: why, hint });
    };
    if (!isInside(root, target)) return refuse("This symbolic link leads outside the site.");
    if (visiting.some((outer) => isInside(target, outer))) {
      return refuse("This symbolic link leads to a folder that holds it.");
    }
    links.set(link, target);
    return statSync(target);
  }

  function visit(absolute: string, name: string, kind: Dirent | Stats, visiting: readonly string[]): void {
    try {
      const target = kind.isSymbolicLink() ? follow(absolute, visiting) : kind;
      if (target?.isDirectory()) {
        const inner = [...visiting, realpathSync.native(absolute)];
        const children = readdirSync(absolute, { withFileTypes: true });
        for (const child of children.sort((a, b) => compareText(a.name, b.name))) {
          const childName = name ? `${name}/${child.name}` : child.name;
          if (!ignore(child.name, childName))
            visit(absolute + path.sep + child.name, childName, child, inner);
        }
      } else if (target?.isFile() && name) {
        add(name.normalize("NFC"), absolute);
      }
    } catch (error) {
      // Ignore a file that is deleted during the listing, and a broken symbolic link.
      if (systemCode(error) === "ENOENT") return;
      const message = `This cannot be read: ${messageOf(error)}`;
      const hint = "Check its permissions.";
      problems.error({ code: "unreadable", file: relativeName(root, absolute), message, hint });
    }
  }

  function add(name: string, absolute: string): void {
    if (files.has(name)) {
      const message = "Two files have this name, with their accents encoded in different ways.";
      problems.error({ code: "same-name", file: `${folder}/${name}`, message, hint: "Rename one of them." });
    }
    files.set(name, absolute);
  }

  const top = path.join(root, folder);
  const kind = lstatSync(top, { throwIfNoEntry: false });
  if (kind) visit(top, "", kind, [root]);
  return { files, links, diagnostics: problems.all };
}
