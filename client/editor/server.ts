import { useEffect, useState } from "preact/hooks";
import type { CallInput, CallResult, Calls, Confirmation, EditorProblem } from "../../src/editor/protocol.js";
import { confirmSideEffects } from "./parts/confirm.js";

/** A failed call to the editor's server, with the problems to show. */
export class ServerError extends Error {
  constructor(readonly problems: readonly EditorProblem[]) {
    super(problems[0]?.message);
  }
}

/** Thrown by a call whose side effects the author did not confirm. Nothing has been written. */
export class Cancelled extends Error {}

export function problemsOf(error: unknown): readonly EditorProblem[] {
  return error instanceof ServerError ? error.problems : [{ severity: "error", message: String(error) }];
}

async function post<T>(address: string, body: BodyInit): Promise<T> {
  const response = await fetch(address, { method: "POST", headers: { "X-Typecase": "editor" }, body }).catch(
    () => {
      const hint = "Start `typecase dev` again. What you have typed is kept in this browser.";
      throw new ServerError([{ severity: "error", message: "The server does not answer.", hint }]);
    },
  );
  if (response.ok) return response.json();
  if (response.status === 409) {
    const { notices, token }: Confirmation = await response.json();
    if (!(await confirmSideEffects(notices))) throw new Cancelled();
    const url = new URL(address, location.href);
    url.searchParams.set("confirmed", token);
    return post(url.href, body);
  }
  const isExplained = response.headers.get("Content-Type")?.includes("json");
  throw new ServerError(
    isExplained ? (await response.json()).problems : [{ severity: "error", message: await response.text() }],
  );
}

export function call<Name extends keyof Calls>(
  name: Name,
  input: CallInput<Name>,
): Promise<CallResult<Name>> {
  return post(name, JSON.stringify(input));
}

/** Uploads a file, and returns the link to it from the post `from`. */
export async function upload(file: File, from = ""): Promise<string> {
  return (await post<{ href: string }>(`upload?${new URLSearchParams({ name: file.name, from })}`, file))
    .href;
}

/** The URL at which the editor serves the file that `href` points to from the post `from`. */
export function fileUrl(href: string, from = ""): string {
  return `file?${new URLSearchParams({ href, from })}`;
}

export interface CallState<T> {
  /** The latest result, which stays in place while the next call is in progress. */
  readonly result?: T;
  readonly problems?: readonly EditorProblem[];
}

/** Calls the server, and calls it again whenever `input` or `refreshCount` changes. */
export function useCall<Name extends keyof Calls>(
  name: Name,
  input: CallInput<Name>,
  refreshCount = 0,
): CallState<CallResult<Name>> {
  const [state, setState] = useState<CallState<CallResult<Name>>>({});
  useEffect(() => {
    let isWanted = true;
    call(name, input).then(
      (result) => isWanted && setState({ result }),
      (error) => isWanted && setState(({ result }) => ({ result, problems: problemsOf(error) })),
    );
    return () => {
      isWanted = false;
    };
  }, [name, JSON.stringify(input), refreshCount]);
  return state;
}
