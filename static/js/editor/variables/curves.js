// Terms as curves over a histogram. The server computes both; this draws them and takes drags.
import { showNumber } from "../numbers.js";
import { h, useRef } from "../preact.js";
import { set } from "../store.js";
import { axes, linear, roundStep, snapped, useWidth } from "../widgets/axes.js";

const HEIGHT = 270;
const MARGIN = { left: 52, right: 18, top: 46, bottom: 42 };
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

function bars({ edges, counts }, x, y) {
  const tallest = Math.max(...counts, 1);
  return counts.map((count, index) => {
    const top = y((0.9 * count) / tallest);
    const [left, right] = [x(edges[index]), x(edges[index + 1])];
    const size = { width: Math.max(right - left - 1, 1), height: y.from - top };
    return h("rect", { class: "bar", x: left, y: top, ...size });
  });
}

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

function curve(term, xs, memberships, { x, y, labelled }) {
  const points = xs.map((at, index) => `${x(at).toFixed(1)},${y(memberships[index]).toFixed(1)}`);
  const line = `M${points.join("L")}`;
  return h(
    "g",
    { class: `curve ${term.tone}`, onClick: term.choose },
    h("path", { class: "curve-area", d: `${line}V${y.from}H${x(xs[0])}Z` }),
    h("path", { class: "curve-line", d: line }),
    peaks(xs, memberships).map(([at, top]) =>
      h("text", { x: x(at), y: y(top) + labelled, "text-anchor": "middle" }, term.key),
    ),
  );
}

/** `hold` gets the axis while a drag lasts, so that it can be kept still, and then null. */
export function Curves({ picture, terms, handles, title, hold }) {
  const [element, width] = useWidth();
  const frame = { ref: element, class: "curves" };
  if (!picture) return h("div", frame);
  const x = linear(picture.axis, [MARGIN.left, width - MARGIN.right]);
  const y = linear([0, 1], [HEIGHT - MARGIN.bottom, MARGIN.top]);
  const labelled = handles.some((handle) => handle.height !== undefined) ? -28 : -6;
  const curves = new Map(picture.curves);
  return h(
    "div",
    frame,
    h(
      "svg",
      { width, height: HEIGHT, role: "group", "aria-label": title },
      picture.histogram && bars(picture.histogram, x, y),
      terms
        .filter((term) => curves.has(term.key))
        .map((term) => curve(term, picture.x, curves.get(term.key), { x, y, labelled })),
      axes(x, y, title, gettext("Membership")),
      handles.map((handle) => h(Handle, { handle, x, y, hold })),
    ),
  );
}
