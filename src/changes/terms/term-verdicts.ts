import { TermNode } from "../../resolve/model/term.js";
import type { Consequence } from "../consequences.js";
import { type Change, subjectsOf, type Verdict } from "../plan.js";
import type { PlannedTerm } from "./planned-term.js";
import type { TermPlan } from "./term-plan.js";

/** Authors may expect Trash to take a term off its posts, as Delete does. */
function describeTrash({ before, removal, losesFile }: PlannedTerm): string[] {
  if (!losesFile || removal || !before?.allPosts.length) return [];
  return [
    `“${before.name}” stays on its posts, and loses only its own text, slug and fields. To take it off them, use “Delete”.`,
  ];
}

/** An edit of term files must leave every post's terms, and every other term's parent, as they were. */
export function withTermVerdicts(change: Change, plan: TermPlan): Change {
  const isTermFile = (name: string): boolean => plan.edited.files().get(name)?.entry?.kind === "term";
  if (![...subjectsOf(change)].every(isTermFile)) return change;
  function verdictFor(consequence: Consequence): Verdict | undefined {
    if (consequence.kind !== "differs") return undefined;
    const { aspect, before } = consequence;
    const isLeftAlone = before instanceof TermNode && !plan.of(before)?.isChanged;
    return aspect === "terms" || (aspect === "parent" && isLeftAlone) ? "refuse" : undefined;
  }
  return {
    ...change,
    notices: [...(change.notices ?? []), ...plan.terms.flatMap(describeTrash)],
    verdictFor: (consequence) => change.verdictFor?.(consequence) ?? verdictFor(consequence),
  };
}
