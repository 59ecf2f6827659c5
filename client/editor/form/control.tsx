import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { KeyPath } from "../../../src/schema/values/source.js";
import { ProblemList } from "../parts/problem-list.js";
import { type Input, whyUnfinished } from "./unfinished.js";
import { isAbout, type Slot, useForm } from "./values.js";

/** The attributes that connect an input to its label and its messages. */
export interface Wiring {
  readonly id: string;
  readonly "aria-describedby": string;
  readonly "aria-invalid": boolean;
  readonly "aria-required"?: boolean;
}

export interface ControlProps {
  readonly label: string;
  readonly slot: Slot;
  readonly help?: string;
  readonly isRequired?: boolean;
  readonly class?: string;
  /** Whether the control holds several inputs, each with its own label. */
  readonly isGroup?: boolean;
  /** The paths of inner inputs that show their own problems, which this control must not repeat. */
  readonly innerPaths?: readonly KeyPath[];
  children(wiring: Wiring): ComponentChildren;
}

function Inheritance({ slot }: { slot: Slot }): VNode | null {
  if (slot.isInherited === undefined) return null;
  if (slot.isInherited) return <span class="badge inherited">Inherited</span>;
  return (
    <button type="button" class="plain small" onClick={() => slot.set(undefined)}>
      Use the original’s
    </button>
  );
}

/** An input with its label, its help text, and the problems with its value. */
export function Control({
  label,
  slot,
  help,
  isRequired,
  isGroup,
  innerPaths = [],
  children,
  ...rest
}: ControlProps): VNode {
  const id = useId();
  const problems = useForm().facts.problems.filter(
    (problem) => isAbout(problem, slot.path) && !innerPaths.some((path) => isAbout(problem, path)),
  );
  // The state is wrapped in an object, so that setting it again checks the same input again.
  const [invalid, setInvalid] = useState<{ input: Input }>();
  const unfinished = invalid && whyUnfinished(invalid.input);
  if (unfinished) problems.unshift({ severity: "error", message: unfinished });
  function onInvalid({ target, currentTarget }: Event): void {
    const input = target as Input;
    if (input.closest(".control") === currentTarget) setInvalid({ input });
  }
  const checkAgain = (): void => setInvalid((last) => last && { ...last });
  const isInvalid = problems.some(({ severity }) => severity === "error");
  const classes = ["control", rest.class, isRequired && "required", slot.isInherited && "is-inherited"]
    .filter(Boolean)
    .join(" ");
  const Frame = isGroup ? "fieldset" : "div";
  return (
    <Frame class={classes} onInvalidCapture={onInvalid} onInput={checkAgain} onKeyUp={checkAgain}>
      {isGroup ? <legend>{label}</legend> : <label for={id}>{label}</label>}
      <Inheritance slot={slot} />
      {children({
        id,
        "aria-describedby": `${id}-about`,
        "aria-invalid": isInvalid,
        "aria-required": isRequired,
      })}
      <div id={`${id}-about`} aria-live="polite">
        {help && <p class="help">{help}</p>}
        <ProblemList problems={problems} />
      </div>
    </Frame>
  );
}

export function Box({ heading, children }: { heading: string; children: ComponentChildren }): VNode {
  return (
    <section class="box">
      <h2>{heading}</h2>
      <div class="controls">{children}</div>
    </section>
  );
}
