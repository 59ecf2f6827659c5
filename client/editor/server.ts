import { useEffect, useState } from "preact/hooks";
import type { Answer, Calls, Given, Remark } from "../../src/editor/protocol.js";

/** The server has said no, and why. */
export class Refusal extends Error {
  constructor(readonly problems: readonly Remark[]) {
    super(problems[0]?.message);
  }
}

export function problemsOf(error: unknown): readonly Remark[] {
  return error instanceof Refusal ? error.problems : [{ severity: "error", message: String(error) }];
}

async function post<T>(address: string, body: BodyInit): Promise<T> {
  const response = await fetch(address, { method: "POST", headers: { "X-Typecase": "editor" }, body }).catch(
    () => {
      const hint = "Start `typecase dev` again. What you have typed is kept in this browser.";
      throw new Refusal([{ severity: "error", message: "The server does not answer.", hint }]);
    },
  );
  if (response.ok) return response.json();
  const isExplained = response.headers.get("Content-Type")?.includes("json");
  throw new Refusal(
    isExplained ? (await response.json()).problems : [{ severity: "error", message: await response.text() }],
  );
}

export function call<Name extends keyof Calls>(name: Name, given: Given<Name>): Promise<Answer<Name>> {
  return post(name, JSON.stringify(given));
}

/** Gives the way to the new file from the post `from`. */
export async function upload(file: File, from = ""): Promise<string> {
  return (await post<{ href: string }>(`upload?${new URLSearchParams({ name: file.name, from })}`, file))
    .href;
}

export function fileUrl(href: string, from = ""): string {
  return `file?${new URLSearchParams({ href, from })}`;
}

export interface Asked<T> {
  /** The last answer stays while the next is on its way. */
  readonly answer?: T;
  readonly problems?: readonly Remark[];
}

/** Makes a call, and again whenever what it is given or `turn` changes. */
export function useCall<Name extends keyof Calls>(
  name: Name,
  given: Given<Name>,
  turn = 0,
): Asked<Answer<Name>> {
  const [asked, setAsked] = useState<Asked<Answer<Name>>>({});
  useEffect(() => {
    let isWanted = true;
    call(name, given).then(
      (answer) => isWanted && setAsked({ answer }),
      (error) => isWanted && setAsked(({ answer }) => ({ answer, problems: problemsOf(error) })),
    );
    return () => {
      isWanted = false;
    };
  }, [name, JSON.stringify(given), turn]);
  return asked;
}
