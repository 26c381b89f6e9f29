// The matrix as a spreadsheet: the cursor, and what the keyboard, mouse and clipboard do.
import { h, useLayoutEffect, useRef, useState } from "../preact.js";
import { attempt, current, set, store } from "../store.js";
import { actions, button } from "../widgets/layout.js";
import { commandOf, commandsFor, strideOf } from "./commands.js";
import { Entry } from "./entry.js";
import { Grid } from "./grid.js";
import { cellAt, confined, covering, stepped } from "./selection.js";

function useClipboard(grid, commands) {
  useLayoutEffect(() => {
    const handle = (event) => {
      if (document.activeElement !== grid.current) return;
      event.preventDefault();
      if (event.type === "paste") {
        const text = event.clipboardData.getData("text/plain");
        if (text) attempt(() => commands.paste(text));
        return;
      }
      event.clipboardData.setData("text/plain", commands.copy());
      if (event.type === "cut") commands.clear();
    };
    const types = ["copy", "cut", "paste"];
    types.forEach((type) => document.addEventListener(type, handle));
    return () => types.forEach((type) => document.removeEventListener(type, handle));
  });
}

function toolbar(commands, grid, onRule) {
  const tool = (text, name, keys, sign) => {
    const run = () => {
      grid.current.focus();
      commands[name]();
    };
    return button(sign ?? text, run, {
      title: `${text} (${keys})`,
      "aria-label": text,
      disabled: name !== "insert" && !onRule,
    });
  };
  return [
    tool(gettext("Add a row"), "insert", "Ctrl+Enter"),
    tool(gettext("Duplicate"), "duplicate", "Ctrl+Shift+D"),
    tool(gettext("Delete rows"), "remove", "Ctrl+Delete"),
    tool(gettext("Move up"), "moveUp", "Alt+↑", "↑"),
    tool(gettext("Move down"), "moveDown", "Alt+↓", "↓"),
    tool(gettext("Fill down"), "fillDown", "Ctrl+D"),
    tool(gettext("Fill right"), "fillRight", "Ctrl+R"),
  ];
}

/** `below(row)` draws what stands under the grid for the cursor's row. */
export function Sheet({ columns, markOf, below, tools }) {
  const { rules } = current();
  const { place } = store.view;
  const grid = useRef();
  const dragging = useRef(false);
  const [wanted, setSelection] = useState(cellAt(0, 0));
  const [revealed, setRevealed] = useState(null);
  const [opening, setOpening] = useState(null);
  const selection = confined(wanted, rules.length + 1, columns.length);
  const { row, column } = selection;
  const lastColumn = columns.length - 1;
  const thenColumn = columns.findIndex((each) => each.kind === "then");

  function select(next, reveal = true) {
    const inside = confined(next, current().rules.length + 1, columns.length);
    setSelection(inside);
    if (reveal) setRevealed({ row: inside.farRow, column: inside.farColumn });
  }

  const commands = commandsFor(columns, selection, select);
  useClipboard(grid, commands);
  useLayoutEffect(() => {
    if (!/^\d+$/.test(place.part)) return;
    const named = Number(place.part) - 1;
    select(cellAt(named, rules[named]?.then === "" ? thenColumn : 0));
    grid.current.focus();
  }, [place]);

  function open(typed) {
    const text = typed ?? (rules[row] ? columns[column].write(columns[column].get(rules[row])) : "");
    select(cellAt(row, column));
    setOpening({ text, typed: typed !== undefined });
  }

  function cancel() {
    setOpening(null);
    grid.current.focus();
  }

  /** `down` is null when focus has already gone elsewhere. */
  function finish(text, down, across) {
    const written = attempt(() => {
      const value = columns[column].read(text);
      if (!rules[row] && !text) return;
      const rule = columns[column].set(rules[row] ?? { ...store.context.blanks.rule }, value);
      if (rule !== rules[row]) set(["rules"], rules.toSpliced(row, 1, rule));
    });
    if (!written) return false;
    setOpening(null);
    if (down === null) return true;
    grid.current.focus();
    // A rule's conclusion ends it, so Enter there starts the next one.
    const ended = down > 0 && column === thenColumn && row >= rules.length - 1;
    select(ended ? cellAt(row + 1, 0) : stepped(selection, down, across, false));
    return true;
  }

  function onKeyDown(event) {
    const { key, code, shiftKey } = event;
    const control = event.ctrlKey || event.metaKey;
    const [command, stride] = [commandOf(event), strideOf(event)];
    const across = shiftKey ? -1 : 1;
    if (command) attempt(commands[command]);
    else if (stride) select(stepped(selection, ...stride, shiftKey));
    else if (key === "Tab" && columns[column + across]) select(cellAt(row, column + across));
    else if (key === "Enter" || key === "F2") open();
    else if (control && code === "KeyA") {
      select(covering({ top: 0, bottom: rules.length, left: 0, right: columns.length }), false);
    } else if (key === " " && shiftKey) {
      select({ ...selection, column: 0, farColumn: lastColumn }, false);
    } else if (key.length === 1 && control === event.altKey) open(key);
    else if (key === "Escape") grid.current.nextElementSibling.focus();
    else return;
    event.preventDefault();
  }

  /** The cells under the pointer: a whole row or column where it is on a header. */
  function pointed({ target }) {
    const at = (name) => target.closest(`[data-${name}]`)?.dataset[name];
    const [onRow, onColumn] = [at("row"), at("column")];
    if (onRow === undefined && onColumn === undefined) return null;
    return {
      row: Number(onRow ?? 0),
      farRow: Number(onRow ?? rules.length - 1),
      column: Number(onColumn ?? 0),
      farColumn: Number(onColumn ?? lastColumn),
    };
  }

  function point(event, extend) {
    const cells = pointed(event);
    if (cells) select(extend ? { ...cells, row, column } : cells, false);
    return cells !== null;
  }

  const handlers = {
    onKeyDown,
    onMouseDown(event) {
      // The open entry must write to its own cell before the cursor moves.
      grid.current.focus({ preventScroll: true });
      dragging.current = event.button === 0 && point(event, event.shiftKey);
    },
    onMouseOver(event) {
      dragging.current &&= event.buttons === 1;
      if (dragging.current) point(event, true);
    },
    onDblClick: (event) => !opening && event.target.role === "gridcell" && open(),
  };
  const entry = opening && h(Entry, { column: columns[column], opening, finish, cancel });
  return [
    actions(toolbar(commands, grid, Math.min(row, selection.farRow) < rules.length), tools),
    h(Grid, { element: grid, rules, columns, selection, revealed, markOf, entry, handlers }),
    h("div", { class: "matrix-below", tabIndex: -1 }, below(row)),
  ];
}
