import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type {
  EditorProblem,
  FormAddress,
  FormState,
  OpenedForm,
  Schema,
} from "../../../src/editor/protocol.js";
import { screenUrl, useApp } from "../app.js";
import { ProblemList } from "../parts/problem-list.js";
import { call, problemsOf } from "../server.js";
import { OpenForm } from "./form.js";
import { clearUnsaved, loadUnsaved, storeUnsaved } from "./storage.js";

interface Loaded {
  readonly opened?: OpenedForm;
  readonly unsaved?: FormState;
  readonly problems?: readonly EditorProblem[];
}

/**
 * Builds a form for unsaved work whose file has been moved or deleted. Saving it shows the conflict dialog,
 * which offers to create the file again.
 */
function formForMissingFile(unsaved: FormState, language: string): OpenedForm {
  const problems = [
    { severity: "warning", message: `${unsaved.address.file} has been moved or deleted.` } as const,
  ];
  const facts = {
    title: "",
    slug: "",
    status: "draft",
    url: undefined,
    date: undefined,
    parent: undefined,
    titles: {},
    terms: {},
    problems,
  };
  return { ...unsaved, data: {}, body: "", section: undefined, language, facts, translations: [] };
}

/** Opens a new post's unsaved work. If a save went through without an answer, opens the post that it created. */
async function resume(site: string, unsaved: FormState): Promise<Loaded> {
  const urlAtStart = location.href;
  const resumed = await call("resume", unsaved);
  const opened = await call("open", resumed.address);
  if (resumed.address.file !== undefined && location.href === urlAtStart) {
    if (storeUnsaved(site, resumed)) clearUnsaved(site, unsaved.address);
    history.replaceState(null, "", screenUrl(resumed.address));
  }
  return { opened, unsaved: resumed };
}

async function load({ id, languages }: Schema, address: FormAddress): Promise<Loaded> {
  try {
    const opened = await call("open", address);
    const unsaved = opened.source ? undefined : await loadUnsaved(id, opened.address);
    return unsaved?.newId && address.file === undefined ? await resume(id, unsaved) : { opened, unsaved };
  } catch (error) {
    const unsaved = await loadUnsaved(id, address);
    if (!unsaved) return { problems: problemsOf(error) };
    return { opened: formForMissingFile(unsaved, languages[0]?.code ?? "en"), unsaved };
  }
}

export function FormScreen({ address }: { address: FormAddress }): VNode {
  const { schema } = useApp();
  const [{ opened, unsaved, problems }, setLoaded] = useState<Loaded>({});
  useEffect(() => void load(schema, address).then(setLoaded), []);
  if (opened) return <OpenForm first={opened} unsaved={unsaved} />;
  return (
    <div class="page">
      {problems && <h1>This cannot be opened</h1>}
      <ProblemList problems={problems} showsLocation />
    </div>
  );
}
