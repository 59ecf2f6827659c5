import type { VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { Option } from "../../../src/editor/protocol.js";

export interface ComboboxProps {
  readonly id?: string;
  readonly "aria-label"?: string;
  readonly "aria-describedby"?: string;
  readonly "aria-invalid"?: boolean;
  /** The label of the current value. */
  readonly text?: string;
  readonly placeholder?: string;
  /** Whether typed text that matches no option can be picked as a new value. */
  readonly allowsNew?: boolean;
  /** Whether text that names no single option stays, and makes the input invalid, when the focus leaves. */
  readonly keepsText?: boolean;
  find(search: string): Promise<readonly Option[]>;
  /** Called with the picked option, or with undefined when the user clears the text. */
  onPick(option: Option | undefined): void;
}

/** The lookups of text that was typed but not picked. A save waits for them. */
export const picksInProgress = new Set<Promise<void>>();

/** The options that a text names in full, by label or else by the value that is written to the file. */
function optionsNamed(text: string, options: readonly Option[]): Option[] {
  const isText = (name: string): boolean => name.toLowerCase() === text.toLowerCase();
  const byLabel = options.filter(({ label }) => isText(label));
  return byLabel.length > 0 ? byLabel : options.filter(({ value }) => isText(value));
}

/**
 * A text input with search suggestions. Arrow keys highlight an option, Enter picks it, and Escape cancels.
 */
export function Combobox({ text = "", allowsNew, keepsText, find, onPick, ...input }: ComboboxProps): VNode {
  const listId = useId();
  const [typed, setTyped] = useState<string>();
  const [isOpen, setOpen] = useState(false);
  const [found, setFound] = useState<{ search?: string; options: readonly Option[] }>({ options: [] });
  const [active, setActive] = useState(-1);
  const element = useRef<HTMLInputElement>(null);
  // A lookup may end several renders later, when the row that holds this input has been edited or moved.
  const latestOnPick = useRef(onPick);
  latestOnPick.current = onPick;
  const search = typed?.trim() ?? "";
  const isFresh = found.search === search;
  const isNew =
    allowsNew &&
    search !== "" &&
    !found.options.some(({ label }) => label.toLowerCase() === search.toLowerCase());
  const options = isNew
    ? [...found.options, { value: search, label: search, detail: "New", isNew: true }]
    : found.options;

  useEffect(() => {
    let isWanted = isOpen;
    const show = (all: readonly Option[]): unknown => isWanted && setFound({ search, options: all });
    if (isOpen) find(search).then(show, () => show([]));
    return () => {
      isWanted = false;
    };
  }, [search, isOpen]);
  useEffect(
    () => document.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: "nearest" }),
    [active],
  );

  function hideOptions(): void {
    setOpen(false);
    setActive(-1);
    setFound({ options: [] });
  }

  function close(): void {
    hideOptions();
    setTyped(undefined);
    element.current?.setCustomValidity("");
  }

  function pick(option: Option | undefined): void {
    close();
    latestOnPick.current(option);
  }

  function refuse(message: string): void {
    if (!keepsText) return;
    element.current?.setCustomValidity(message);
    element.current?.checkValidity();
  }

  /** Picks the one option that the text names, else the text itself if new values are allowed, else `fallback`. */
  function pickAmong(all: readonly Option[], fallback: Option | undefined): void {
    const named = optionsNamed(search, all);
    const option = named[0] ?? (allowsNew ? { value: search, label: search, isNew: true } : fallback);
    if (named.length > 1 && keepsText) refuse(`Several are called “${search}”. Choose one from the list.`);
    else if (option) pick(option);
    else refuse(`Nothing is called “${search}”. Choose one from the list, or clear it.`);
  }

  /** Uses the typed text when no option is highlighted. Enter also takes the first suggestion. */
  function pickTyped(takesFirst: boolean): void {
    const use = (all: readonly Option[]): void => {
      if (element.current?.value.trim() === search) pickAmong(all, takesFirst ? all[0] : undefined);
    };
    // Only a form waits for `picksInProgress`. Elsewhere the click that takes the focus may be on Apply.
    if (isFresh || !(keepsText || takesFirst)) {
      use(found.options);
      return;
    }
    const lookup = find(search)
      .then(use, () => (allowsNew ? use([]) : refuse(`“${search}” could not be looked up. Choose it again.`)))
      .finally(() => picksInProgress.delete(lookup));
    picksInProgress.add(lookup);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (
      event.isComposing ||
      !(step || ((isOpen || typed !== undefined) && ["Enter", "Escape"].includes(event.key)))
    )
      return;
    event.preventDefault();
    if (step) {
      setOpen(true);
      setActive(Math.min(options.length - 1, Math.max(0, active + step)));
    } else if (event.key === "Escape") close();
    else if (options[active]) pick(options[active]);
    else if (search) pickTyped(true);
    else if (typed === "") pick(undefined);
  }

  function onBlur(): void {
    if (search && search !== text && (keepsText || allowsNew)) {
      hideOptions();
      pickTyped(false);
    } else if (typed !== undefined && !search && text) pick(undefined);
    else close();
  }

  const isShown = isOpen && options.length > 0;
  return (
    <div class="combobox">
      <input
        {...input}
        ref={element}
        type="text"
        role="combobox"
        autocomplete="off"
        aria-autocomplete="list"
        aria-expanded={isShown}
        aria-controls={listId}
        aria-activedescendant={isShown && active >= 0 ? `${listId}-${active}` : undefined}
        value={typed ?? text}
        onClick={() => setOpen(true)}
        onFocus={(event) => event.currentTarget.select()}
        onInput={(event) => {
          event.currentTarget.setCustomValidity("");
          setTyped(event.currentTarget.value);
          setOpen(true);
          setActive(-1);
        }}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      <div
        id={listId}
        role="listbox"
        aria-label="Suggestions"
        tabIndex={-1}
        hidden={!isShown}
        onMouseDown={(event) => event.preventDefault()}
      >
        {isShown &&
          options.map((option, index) => (
            // biome-ignore lint/a11y: the focus stays in the box, which has the keys
            <div
              key={option.value}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => pick(option)}
            >
              {option.label}
              {option.detail && <small aria-hidden="true">{option.detail}</small>}
            </div>
          ))}
      </div>
      {isOpen && isFresh && !isShown && search && <p class="nothing">Nothing matches.</p>}
    </div>
  );
}
