// Draws the matrix. Only the rows in view exist, so its size does not slow it.
import { byKey, label } from "../model/definition.js";
import { range } from "../model/values.js";
import { Component, h, useLayoutEffect, useState } from "../preact.js";
import { current } from "../store.js";
import { levelMark } from "../widgets/levels.js";
import { edges } from "./selection.js";

export const ROW_HEIGHT = 28;
const SPARE_ROWS = 3;
const CURSOR = "matrix-cursor";

const cellText = (column, value) => column.write(value) || (column.kind === "term" ? "–" : "");

const classOf = ({ kind, endsGroup }) => (endsGroup ? `cell-${kind} ends-group` : `cell-${kind}`);

class Row extends Component {
  shouldComponentUpdate(next) {
    return Object.keys(next).some((name) => next[name] !== this.props[name]);
  }

  render({ rule, row, columns, left, right, cursor, mark, entry }) {
    const cells = columns.map((column, index) => {
      const value = rule && column.get(rule);
      const tone = value ? column.tone(value) : "";
      return h(
        "div",
        {
          role: "gridcell",
          id: index === cursor ? CURSOR : undefined,
          class: `${classOf(column)} ${tone ? `has-tone ${tone}` : ""}`,
          style: { width: column.width },
          "data-column": index,
          "aria-selected": index >= left && index < right,
        },
        index === cursor && entry ? entry : rule && cellText(column, value),
      );
    });
    return h(
      "div",
      {
        role: "row",
        class: entry ? "matrix-row has-entry" : "matrix-row",
        "data-row": row,
        "aria-rowindex": row + 3,
        style: { top: row * ROW_HEIGHT },
      },
      h(
        "div",
        { role: "rowheader", title: rule ? undefined : gettext("New row") },
        levelMark(mark),
        rule ? row + 1 : "+",
      ),
      cells,
    );
  }
}

class Head extends Component {
  shouldComponentUpdate(next) {
    return next.columns !== this.props.columns;
  }

  render({ columns }) {
    const definition = current();
    const runs = [];
    for (const column of columns) {
      if (runs.length && runs.at(-1)[0].variable?.group === column.variable?.group) runs.at(-1).push(column);
      else runs.push([column]);
    }
    const over = runs.map((run) => {
      const { variable } = run[0];
      const group = byKey(definition.groups, variable?.group);
      const width = run.reduce((sum, column) => sum + column.width, 0);
      const name = group ? label(definition, group) : gettext("If");
      return h(
        "div",
        {
          role: "columnheader",
          class: variable ? "matrix-group" : "matrix-then",
          "aria-colspan": run.length,
          style: { width },
        },
        h("span", null, variable ? name : gettext("Then")),
      );
    });
    const titles = columns.map((column, index) =>
      h(
        "div",
        {
          role: "columnheader",
          class: classOf(column),
          title: column.title,
          style: { width: column.width },
          "data-column": index,
        },
        h("span", null, column.title),
      ),
    );
    const corner = (text) => h("div", { role: "columnheader", class: "matrix-corner" }, text);
    return h(
      "div",
      { role: "rowgroup", class: "matrix-head" },
      h(
        "div",
        { role: "row", "aria-rowindex": 1 },
        corner(h("span", { class: "visually-hidden" }, gettext("Group"))),
        over,
      ),
      h("div", { role: "row", "aria-rowindex": 2 }, corner(gettext("Row")), titles),
    );
  }
}

/** Scrolls just far enough to bring a cell out from under the frozen headers. */
function reveal(grid, row, column) {
  const head = grid.firstElementChild;
  const top = row * ROW_HEIGHT;
  const lowest = top + ROW_HEIGHT + head.offsetHeight - grid.clientHeight;
  grid.scrollTop = Math.max(Math.min(grid.scrollTop, top), lowest);
  const titles = head.lastElementChild.children;
  const { offsetLeft, offsetWidth } = titles[column + 1];
  // The conclusion stays in view at the right, over whatever terms lie beneath it.
  const frozen = titles[column + 1].matches(".cell-term") ? head.querySelector(".cell-then").offsetWidth : 0;
  const furthest = offsetLeft + offsetWidth + frozen - grid.clientWidth;
  grid.scrollLeft = Math.min(Math.max(grid.scrollLeft, furthest), offsetLeft - titles[0].offsetWidth);
}

/** One row more than there are rules is drawn: typing in it adds a rule. */
export function Grid({ element, rules, columns, selection, revealed, markOf, entry, handlers }) {
  const [first, setFirst] = useState(0);
  const [height, setHeight] = useState(window.innerHeight);
  const follow = () => setFirst(Math.floor(element.current.scrollTop / ROW_HEIGHT));
  useLayoutEffect(() => {
    if (revealed) reveal(element.current, revealed.row, revealed.column);
    follow();
  }, [revealed]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setHeight(contentRect.height));
    observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  const count = rules.length + 1;
  const last = first + Math.ceil(height / ROW_HEIGHT);
  const inView = range(Math.min(count, Math.max(0, first - SPARE_ROWS)), Math.min(count, last + SPARE_ROWS));
  // The cursor's row always exists: it holds the entry, and screen readers are pointed at it.
  const drawn = [...new Set([...inView, selection.row])].toSorted((one, other) => one - other);
  const { top, bottom, left, right } = edges(selection);
  const rows = drawn.map((row) => {
    const [within, here] = [row >= top && row < bottom, row === selection.row];
    return h(Row, {
      key: row,
      row,
      rule: rules[row],
      columns,
      left: within ? left : 0,
      right: within ? right : 0,
      cursor: here ? selection.column : -1,
      entry: here && entry,
      mark: markOf(rules[row]),
    });
  });
  return h(
    "div",
    {
      ref: element,
      class: "matrix",
      role: "grid",
      tabIndex: 0,
      "aria-label": gettext("Knowledge matrix"),
      "aria-multiselectable": "true",
      "aria-rowcount": count + 2,
      "aria-activedescendant": CURSOR,
      onScroll: follow,
      ...handlers,
    },
    h(Head, { columns }),
    h("div", { role: "rowgroup", class: "matrix-body", style: { height: count * ROW_HEIGHT } }, rows),
  );
}
