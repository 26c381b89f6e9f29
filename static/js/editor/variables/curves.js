// Terms as curves over a histogram. The server computes both; this draws them and takes drags.
import { showNumber } from "../numbers.js";
import { h, useRef } from "../preact.js";
import { set } from "../store.js";
import { axes, linear, roundStep, snapped, useWidth } from "../widgets/axes.js";

const HEIGHT = 270;
const MARGIN = { left: 52, right: 18, top: 46, bottom: 42 };
const LETTER_WIDTH = 8;
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };

function Handle({ handle, x, y, hold }) {
  const drag = useRef(null);
  const step = roundStep(x, 400);
  const gap = handle.apart ? step : 0;
  const least = (handle.least ?? -Infinity) + gap;
  const most = (handle.most ?? Infinity) - gap;

  function move(to, gesture) {
    if (least > most) return;
    const at = Number(Math.max(least, Math.min(most, snapped(to, step))).toPrecision(12));
    if (at !== handle.at) set(handle.path, handle.stored?.(at) ?? at, gesture);
  }

  function release() {
    drag.current = null;
    hold(null);
  }

  const place = x(Math.max(x.low, Math.min(x.high, handle.at)));
  const isBoundary = handle.height === undefined;
  const top = isBoundary ? y.to - 22 : y(handle.height);
  return h(
    "g",
    {
      class: "handle",
      transform: `translate(${place},0)`,
      role: "slider",
      tabindex: 0,
      "aria-label": handle.name,
      "aria-valuenow": handle.at,
      "aria-valuemin": Math.min(handle.at, handle.least ?? x.low),
      "aria-valuemax": Math.max(handle.at, handle.most ?? x.high),
      onPointerDown(event) {
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { offset: event.clientX - place };
        hold([x.low, x.high]);
      },
      onPointerMove({ clientX }) {
        if (!drag.current) return;
        const pixel = Math.max(x.from, Math.min(x.to, clientX - drag.current.offset));
        move(x.invert(pixel), drag.current);
      },
      onPointerUp: release,
      onPointerCancel: release,
      onKeyDown(event) {
        if (!Object.hasOwn(KEY_STEPS, event.key)) return;
        event.preventDefault();
        move(handle.at + KEY_STEPS[event.key] * step * (event.shiftKey ? 10 : 1), null);
      },
    },
    isBoundary && h("rect", { x: -7, y: top, width: 14, height: y.from - top }),
    isBoundary && h("line", { y1: top, y2: y.from }),
    h("circle", { cy: top, r: 6 }),
    h("text", { y: top - 10, "text-anchor": "middle" }, showNumber(handle.at, 6)),
  );
}

/** `y` is in firms. */
const bars = ({ edges, counts }, x, y) =>
  counts.map((count, index) => {
    const [left, right] = [x(edges[index]), x(edges[index + 1])];
    const size = { width: Math.max(right - left - 1, 1), height: y.from - y(count) };
    return h("rect", { class: "bar", x: left, y: y(count), ...size });
  });

/** The middle of each stretch where the curve is at its highest. */
function peaks(xs, memberships) {
  const top = Math.max(...memberships);
  const found = [];
  let start = null;
  for (let index = 0; top > 0 && index <= xs.length; index += 1) {
    const high = memberships[index] >= top - 0.01;
    if (high) start ??= xs[index];
    else if (start !== null) {
      found.push([(start + xs[index - 1]) / 2, top]);
      start = null;
    }
  }
  return found;
}

/** Gives a function that writes a name at a place, unless it would run into one already written. */
function captions() {
  const taken = [];
  return (name, x, y) => {
    const reach = (name.length * LETTER_WIDTH) / 2;
    if (taken.some(([at, other]) => Math.abs(at - x) < reach + other)) return null;
    taken.push([x, reach]);
    return h("text", { x, y, "text-anchor": "middle" }, name);
  };
}

function curve(term, xs, memberships, { x, y, caption, lift }) {
  const points = xs.map((at, index) => `${x(at).toFixed(1)},${y(memberships[index]).toFixed(1)}`);
  // Where a term is 0, its line would only paint over the axis.
  const line = points.map(
    (point, index) => (index && memberships[index] + memberships[index - 1] > 0.002 ? "L" : "M") + point,
  );
  return h(
    "g",
    { class: `curve ${term.tone}`, onClick: term.choose },
    h("path", { class: "curve-area", d: `M${points.join("L")}V${y.from}H${x(xs[0])}Z` }),
    h("path", { class: "curve-line", d: line.join("") }),
    peaks(xs, memberships).map(([at, top]) => caption(term.sign, x(at), y(top) - lift)),
  );
}

function band({ name, tone, ends }, { x, y, caption }) {
  const [left, right] = [x(Math.min(...ends)), x(Math.max(...ends))];
  return h(
    "g",
    { class: `curve ${tone}` },
    h("rect", { class: "curve-area", x: left, y: y.to, width: right - left, height: y.from - y.to }),
    caption(name, (left + right) / 2, y.to - 6),
  );
}

/**
 * Draws `terms` from the picture's curves, or `bands` of the axis.
 * `hold` gets the axis while a drag lasts, so that it can be kept still, and then null.
 */
export function Curves({ picture, terms = [], bands = [], handles, title, hold = () => {} }) {
  const [element, width] = useWidth();
  const frame = { ref: element, class: "curves" };
  if (!picture) return h("div", frame);
  const { axis, histogram } = picture;
  const x = linear(axis, [MARGIN.left, width - MARGIN.right]);
  const upright = [HEIGHT - MARGIN.bottom, MARGIN.top];
  const y = linear([0, 1], upright);
  const firms = linear([0, Math.max(4, ...(histogram?.counts ?? [])) * 1.1], upright);
  const lift = handles.some((handle) => handle.height !== undefined) ? 28 : 6;
  const drawing = { x, y, lift, caption: captions() };
  const curves = new Map(picture.curves);
  return h(
    "div",
    frame,
    h(
      "svg",
      { width, height: HEIGHT, role: "group", "aria-label": title },
      h("g", null, histogram && bars(histogram, x, firms)),
      bands.map((each) => band(each, drawing)),
      terms.filter((term) => curves.has(term.key)).map((term) => curve(term, picture.x, curves.get(term.key), drawing)),
      terms.length ? axes(x, y, title, gettext("Membership")) : axes(x, firms, title, gettext("Firms")),
      h(
        "g",
        null,
        handles.map((handle) => h(Handle, { handle, x, y, hold })),
      ),
    ),
  );
}
