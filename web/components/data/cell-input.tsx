import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isBlock } from "../../data/block.ts";
import { type Move, moveOf } from "./moves.ts";

interface CellInputProps {
  label: string;
  value: string;
  hintId: string;
  /** Asked once, when the field appears. */
  takesFocus(): boolean;
  /** Null once the typing is taken back. */
  onType(text: string | null): void;
  /** With what was typed, if anything. */
  onLeave(text: string | null, move?: Move): void;
  /** Says whether the grid took the cells. */
  onBlock(text: string): boolean;
}

/** The grid's one field, in its current cell. What is typed counts when the cell is left, in whatever way. */
export function CellInput(props: CellInputProps): VNode {
  const field = useRef<HTMLInputElement>(null);
  const typed = useRef<string | null>(null);
  /** After F2 or a second click, as in a spreadsheet. */
  const isEditing = useRef(false);
  /** After Escape, Tab leaves the grid. */
  const isReleased = useRef(false);
  const latest = useRef(props);
  latest.current = props;

  function leave(move?: Move): void {
    const text = typed.current;
    typed.current = null;
    isEditing.current = false;
    if (text !== null || move) latest.current.onLeave(text, move);
  }

  function takeBack(input: HTMLInputElement): void {
    typed.current = null;
    isEditing.current = false;
    input.value = props.value;
    input.select();
    props.onType(null);
  }

  useLayoutEffect(() => {
    if (props.takesFocus()) field.current?.focus();
    return () => leave();
  }, []);
  useLayoutEffect(() => {
    if (typed.current === null && field.current?.matches(":focus")) field.current.select();
  }, [props.value]);

  function onKeyDown(event: KeyboardEvent): void {
    const input = field.current as HTMLInputElement;
    const { key } = event;
    if (event.isComposing || key === "Shift") return;
    const leavesGrid = key === "Tab" && isReleased.current;
    isReleased.current = key === "Escape" && typed.current === null;
    if (key === "Escape") takeBack(input);
    else if (key.toLowerCase() === "z" && (event.ctrlKey || event.metaKey) && typed.current !== null) {
      event.preventDefault();
      event.stopPropagation();
      takeBack(input);
    } else if (key === "F2") {
      isEditing.current = true;
      input.setSelectionRange(input.value.length, input.value.length);
    } else if (key === "Delete" && typed.current === null && !isEditing.current) {
      event.preventDefault();
      props.onLeave("");
    }
    const move = leavesGrid ? undefined : moveOf(event, isEditing.current);
    if (!move) return;
    event.preventDefault();
    leave(move);
  }

  function receive(event: Event, text = ""): void {
    if (isBlock(text)) {
      takeBack(field.current as HTMLInputElement);
      event.preventDefault();
      if (!props.onBlock(text)) return;
    }
    // A file goes on to the page.
    if (text) event.stopPropagation();
  }

  return (
    <input
      ref={field}
      aria-label={props.label}
      aria-describedby={props.hintId}
      value={typed.current ?? props.value}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      onFocus={({ currentTarget }) => {
        isReleased.current = false;
        currentTarget.select();
      }}
      onMouseDown={(event) => {
        isEditing.current = event.currentTarget.matches(":focus");
        if (isEditing.current) return;
        // A first click selects the cell, and sets no caret.
        event.preventDefault();
        event.currentTarget.focus();
      }}
      onInput={({ currentTarget }) => {
        typed.current = currentTarget.value;
        props.onType(typed.current);
      }}
      onBeforeInput={(event) => event.inputType === "insertText" && receive(event, event.data ?? "")}
      onPaste={(event) => receive(event, event.clipboardData?.getData("text/plain"))}
      onDrop={(event) => receive(event, event.dataTransfer?.getData("text/plain"))}
      onBlur={() => leave()}
      onKeyDown={onKeyDown}
    />
  );
}
