import type { IncomingMessage, ServerResponse } from "node:http";
import { type ChangeContext, contentFolderOf, loadSite } from "../changes/context.js";
import { SiteIndex } from "../changes/site-index.js";
import type { MountedEditor } from "../preview/mount.js";
import type { Preview, PreviewState } from "../preview/preview.js";
import { jsonReply, plainReply, type Reply } from "../preview/send.js";
import { CONTENT_FOLDER } from "../sources/content/file-names.js";
import { lazy } from "../support/collections.js";
import { fail, messageOf, SiteError } from "../support/diagnostics/diagnostic.js";
import { mediaTypeOf } from "../support/files/media-type.js";
import { FolderHistory } from "../support/git/folder-history.js";
import { LIMITS } from "../support/limits.js";
import { packagePath } from "../support/package.js";
import { Access, EDITOR_PATH, isCrossOrigin } from "./access.js";
import { bulk, duplicate, reorder } from "./actions.js";
import { type EditorContext, toContentName } from "./context.js";
import { resumeForm } from "./first-save.js";
import { branch, changes, commit, difference, fetchCommits, pull, push, repositoryOf } from "./git.js";
import { history } from "./history.js";
import { list } from "./lists.js";
import { fileAt, listMedia, upload } from "./media.js";
import { open } from "./open.js";
import { findPosts, findTerms } from "./pickers.js";
import { previewForm } from "./preview-form.js";
import type { CallInput, CallResult, Calls } from "./protocol.js";
import { NeedsConfirmation, requireConfirmation } from "./report.js";
import { revision } from "./revision.js";
import { save } from "./save.js";
import { schemaOf } from "./schema.js";
import { deleteTerm, mergeTerm } from "./term-actions.js";

type Handlers = {
  [Name in keyof Calls]: (
    context: EditorContext,
    input: CallInput<Name>,
  ) => CallResult<Name> | Promise<CallResult<Name>>;
};

const CLIENT_FILES = new Map([
  ["", "index.html"],
  ["editor.js", "editor.js"],
  ["editor.css", "editor.css"],
]);
/** Calls that wait for git. These run outside the preview's lock, so that they do not block the preview. */
const GIT_CALLS = { history, changes, difference, commit, branch, fetch: fetchCommits, pull, push };
/** Calls that change no file. Any other call, but for git's, holds the site's change lock. */
const READING_CALLS = [
  "schema",
  "closeNotices",
  "list",
  "posts",
  "terms",
  "open",
  "resume",
  "preview",
  "media",
  "revision",
];
const PAGE_POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; form-action 'none'; base-uri 'none'";

/**
 * Reads a request's body. Bytes past the size limit are read and discarded, because a browser ignores the
 * error response until it has sent everything.
 */
async function readRequestBody(request: IncomingMessage): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of request as AsyncIterable<Buffer>) {
    size += part.length;
    if (size <= LIMITS.uploadBytes) parts.push(part);
  }
  if (size <= LIMITS.uploadBytes) return Buffer.concat(parts);
  return fail({
    code: "limit",
    message: "The file is too large.",
    hint: `The limit is ${LIMITS.uploadBytes / 2 ** 20} MB.`,
  });
}

/** The editor's server: checks access, serves the editor's own files, and dispatches its calls. */
export class Editor implements MountedEditor {
  private readonly access = new Access();
  readonly secret = this.access.secret;
  readonly #repository = lazy(() => repositoryOf(this.preview));
  readonly #history = lazy(() => new FolderHistory(this.preview.project.root, CONTENT_FOLDER));
  readonly #handlers: Handlers = {
    schema: (context) => schemaOf(context, this.preview.recoveryNotices),
    closeNotices: () => {
      this.preview.recoveryNotices = [];
      return {};
    },
    list,
    posts: findPosts,
    terms: findTerms,
    open,
    preview: (context, form) =>
      previewForm(context, form, (snapshot) => {
        this.preview.unsavedSnapshot = snapshot;
      }),
    save,
    resume: resumeForm,
    bulk,
    reorder,
    duplicate,
    deleteTerm,
    mergeTerm,
    media: listMedia,
    revision,
    ...GIT_CALLS,
  };

  constructor(private readonly preview: Preview) {}

  async reply(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
    query: URLSearchParams,
  ): Promise<Reply> {
    if (name === "" && this.access.isSecret(query.get("key"))) {
      response.setHeader("Set-Cookie", this.access.cookieFor(request));
      return { ...plainReply(302, "Welcome."), location: EDITOR_PATH };
    }
    if (!this.access.allows(request))
      return plainReply(403, "From another machine, open the editor by the link that `typecase dev` prints.");
    const isReading = request.method === "GET" || request.method === "HEAD";
    const isOwnPage = isReading && name === "" && request.headers.origin === undefined;
    // Against cross-site request forgery, writes need `X-Typecase`: another site's form or simple request
    // cannot set a custom header.
    if ((isCrossOrigin(request) && !isOwnPage) || (!isReading && request.headers["x-typecase"] !== "editor"))
      return plainReply(403, "The editor answers only to its own pages.");
    try {
      if (isReading) return await this.#serveFile(response, name, query);
      return request.method === "POST"
        ? await this.#dispatch(name, await readRequestBody(request), query)
        : plainReply(405, "Method not allowed");
    } catch (error) {
      if (error instanceof NeedsConfirmation) return jsonReply(error.confirmation, 409);
      const problems =
        error instanceof SiteError ? error.diagnostics : [{ severity: "error", message: messageOf(error) }];
      return jsonReply({ problems }, 400);
    }
  }

  async #serveFile(response: ServerResponse, name: string, query: URLSearchParams): Promise<Reply> {
    // The preview frame loads this empty page and fills it in. The editor's content security policy must not
    // apply to it.
    if (name === "blank") return { type: "text/html", body: "<!DOCTYPE html>" };
    const own = CLIENT_FILES.get(name);
    const file = own
      ? packagePath(`dist/client/editor/${own}`)
      : name === "file" &&
        (await this.#withContext((context) =>
          fileAt(context, query.get("href") ?? "", query.get("from") ?? undefined),
        ));
    if (!file) return plainReply(404, "Not found");
    response.setHeader("Content-Security-Policy", own ? PAGE_POLICY : "sandbox");
    return { type: mediaTypeOf(file), body: { file } };
  }

  async #dispatch(name: string, body: Buffer, query: URLSearchParams): Promise<Reply> {
    if (name === "upload")
      return jsonReply(
        await this.#change((context) =>
          upload(context, query.get("name") ?? "", body, query.get("from") ?? undefined),
        ),
      );
    if (!Object.hasOwn(this.#handlers, name)) return plainReply(404, "Not found");
    const input = JSON.parse(body.toString());
    const handle = (context: EditorContext): unknown =>
      this.#handlers[name as keyof Calls](context, input as never);
    if (name === "save" && input.address.file)
      await this.#withContext((context) => this.#refreshIfStale(context, toContentName(input.address.file)));
    if (READING_CALLS.includes(name)) return jsonReply(await this.#withContext(handle));
    if (!(name in GIT_CALLS))
      return jsonReply(await this.#change(handle, query.get("confirmed") ?? undefined));
    const context = await this.#withContext((current) => current);
    return jsonReply(await handle(context));
  }

  /** Marks a file as changed if its text on disk differs, in case the watcher has not reported it yet. */
  #refreshIfStale({ index, folder }: EditorContext, name: string): void {
    if (index.files().get(name)?.entry?.source.text !== folder.readText(name))
      this.preview.markChanged([folder.absolutePathOf(name)]);
  }

  /** Runs `work` on the up-to-date site, while nothing else loads the site. */
  #withContext<T>(work: (context: EditorContext) => T | Promise<T>): Promise<T> {
    return this.preview.runExclusively((state) => work(this.#contextFor(state)));
  }

  /** Like `#withContext`, while no other process changes the site either. */
  #change<T>(work: (context: EditorContext) => T | Promise<T>, confirmed?: string): Promise<T> {
    return this.preview.runChange((state) => work(this.#contextFor(state, confirmed)));
  }

  #contextFor({ snapshot, problems }: PreviewState, confirmed?: string): EditorContext {
    if (!snapshot) throw new SiteError(problems.errors);
    const { project } = this.preview;
    const changeContext: ChangeContext = {
      root: project.root,
      current: { snapshot, problems },
      load: (options) => loadSite(project, options),
      confirm: (notices) => requireConfirmation(notices, confirmed),
      onWritten: (paths) => this.preview.markChanged(paths),
    };
    return {
      ...changeContext,
      index: SiteIndex.of(snapshot.plan),
      folder: contentFolderOf(changeContext),
      repository: this.#repository(),
      history: this.#history(),
      site: snapshot.plan.site,
    };
  }
}
