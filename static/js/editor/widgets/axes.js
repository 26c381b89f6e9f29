// What the curves and the heat map share: a width to draw in, and labelled axes.
import { range } from "../model/values.js";
import { showNumber } from "../numbers.js";
import { h, useLayoutEffect, useRef, useState } from "../preact.js";

export function useWidth() {
  const element = useRef();
  const [width, setWidth] = useState(640);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      requestAnimationFrame(() => setWidth(Math.max(320, Math.floor(contentRect.width))));
    });
    observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, width];
}

export function linear([low, high], [from, to]) {
  const scale = (value) => from + ((value - low) / (high - low)) * (to - from);
  const invert = (pixel) => low + ((pixel - from) / (to - from)) * (high - low);
  return Object.assign(scale, { invert, low, high, from, to });
}

/** A round step, of which about `count` fit on the scale. */
export function roundStep({ low, high }, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  return [1, 2, 5, 10].find((times) => times * power >= rough) * power;
}

export const snapped = (value, step) => Number((Math.round(value / step) * step).toPrecision(12));

function ticks(scale, count) {
  const step = roundStep(scale, count);
  const places = range(Math.ceil(scale.low / step - 1e-9), Math.floor(scale.high / step + 1e-9) + 1);
  return places.map((place) => snapped(place * step, step));
}

export function axes(x, y, xTitle, yTitle) {
  const across = ticks(x, (x.to - x.from) / 60).map((value) => [
    h("line", { x1: x(value), x2: x(value), y1: y.from, y2: y.from + 4 }),
    h("text", { x: x(value), y: y.from + 17, "text-anchor": "middle" }, showNumber(value, 6)),
  ]);
  const up = ticks(y, (y.from - y.to) / 45).map((value) => [
    h("line", { x1: x.from - 4, x2: x.from, y1: y(value), y2: y(value) }),
    h("text", { x: x.from - 7, y: y(value) + 4, "text-anchor": "end" }, showNumber(value, 6)),
  ]);
  const title = (transform, text) => h("text", { class: "axis-title", transform, "text-anchor": "middle" }, text);
  return h(
    "g",
    { class: "axes", "aria-hidden": "true" },
    h("path", { d: `M${x.from},${y.to}V${y.from}H${x.to}` }),
    across,
    up,
    title(`translate(${(x.from + x.to) / 2},${y.from + 35})`, xTitle),
    title(`translate(12,${(y.from + y.to) / 2}) rotate(-90)`, yTitle),
  );
}
