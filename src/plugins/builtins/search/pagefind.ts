// Runs Pagefind's binary in service mode. Pagefind's own Node library runs only one process, and hangs if that
// process is killed.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import type { CustomRecord } from "pagefind";
import { SiteError } from "../../../interface/index.js";

export type IndexFiles = Map<string, Buffer>;

interface Reply {
  readonly type: string;
  readonly message?: string;
  readonly index_id?: number;
  /** The index's files, each with its content in Base64. */
  readonly files?: readonly { path: string; content: string }[];
}

const HOW_TO_INSTALL =
  "Install again on this machine, with optional dependencies (npm install --include=optional), or set search: false.";
const AFTER_A_CRASH = "The machine may have run out of memory. Build again, or set search: false.";

const inPackage = (name: string): URL => new URL(`../${name}`, import.meta.resolve("pagefind"));

/** The text of Pagefind's `package.json`, used in cache keys so that an upgrade invalidates them. */
export function pagefindManifest(): string {
  return readFileSync(inPackage("package.json"), "utf8");
}

function failure(reason: string, hint: string): SiteError {
  const message = `Pagefind, which makes the search index, failed: ${reason.split("\n")[0]}`;
  return new SiteError([{ code: "search", severity: "error", message, hint }]);
}

async function findProgram(): Promise<string> {
  try {
    const { resolveBinaryPath } = await import(inPackage("lib/resolveBinary.js").href);
    return resolveBinaryPath(["pagefind_extended", "pagefind"]);
  } catch (error) {
    throw failure((error as Error).message, HOW_TO_INSTALL);
  }
}

/** One Pagefind process. Each message to or from it is Base64-encoded JSON followed by a comma. */
class Service {
  readonly #process;
  readonly #waiting = new Map<number, { resolve(reply: Reply): void; reject(error: SiteError): void }>();
  #lastId = 0;
  #unread = "";
  #failure: SiteError | undefined;

  constructor(program: string) {
    // Several processes run in parallel, so limit each to one thread to stop them competing for cores.
    const env = { ...process.env, RAYON_NUM_THREADS: "1", TOKIO_WORKER_THREADS: "1" };
    this.#process = spawn(program, ["--service"], {
      env,
      stdio: ["pipe", "pipe", "inherit"],
      windowsHide: true,
    })
      .on("error", ({ message }) => this.#fail(failure(message, HOW_TO_INSTALL)))
      .on("close", (status, signal) =>
        this.#fail(failure(`it ended with ${signal ?? `status ${status}`}.`, AFTER_A_CRASH)),
      );
    // Ignore a broken pipe: the "close" handler reports the failure.
    this.#process.stdin.on("error", () => {});
    this.#process.stdout.setEncoding("latin1").on("data", (text: string) => this.#read(text));
  }

  ask(payload: object): Promise<Reply> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = ++this.#lastId;
    this.#process.stdin.write(
      `${Buffer.from(JSON.stringify({ message_id: id, payload })).toString("base64")},`,
    );
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  close(): void {
    this.#process.kill();
  }

  #read(text: string): void {
    const [first = "", ...others] = text.split(",");
    const messages = [this.#unread + first, ...others];
    this.#unread = messages.pop() ?? "";
    for (const message of messages) {
      const { message_id: id, payload }: { message_id: number; payload: Reply } = JSON.parse(
        Buffer.from(message, "base64").toString(),
      );
      if (payload.type === "Error") this.#fail(failure(payload.message ?? "", HOW_TO_INSTALL));
      this.#waiting.get(id)?.resolve(payload);
      this.#waiting.delete(id);
    }
  }

  #fail(error: SiteError): void {
    this.#failure ??= error;
    for (const { reject } of this.#waiting.values()) reject(this.#failure);
    this.#waiting.clear();
  }
}

/** Builds indexes one at a time, in a Pagefind process that starts on first use. */
export class Indexer {
  #service: Service | undefined;

  async index(records: readonly CustomRecord[]): Promise<IndexFiles> {
    this.#service ??= new Service(await findProgram());
    const service = this.#service;
    const { index_id } = await service.ask({ type: "NewIndex", config: {} });
    await Promise.all(records.map((record) => service.ask({ type: "AddRecord", index_id, ...record })));
    const { files = [] } = await service.ask({ type: "GetFiles", index_id });
    await service.ask({ type: "DeleteIndex", index_id });
    return new Map(
      files.map(({ path, content }) => [path.replaceAll("\\", "/"), Buffer.from(content, "base64")]),
    );
  }

  close(): void {
    this.#service?.close();
  }
}
