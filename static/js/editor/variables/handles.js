// The points of a curve that can be dragged. Each says where it is and how far it may go.
import { tidy } from "../model/terms.js";
import { say } from "../model/words.js";
import { store } from "../store.js";

export const parameterName = (name) =>
  ({
    start: gettext("start"),
    peak: gettext("peak"),
    end: gettext("end"),
    top_start: gettext("top from"),
    top_end: gettext("top to"),
    centre: gettext("centre"),
    deviation: gettext("deviation"),
    width: gettext("width"),
    slope: gettext("slope"),
  })[name];

export const boundaryName = (index) => say(gettext("Boundary %(number)s"), { number: index + 1 });

export function boundaryHandles(path, boundaries) {
  return boundaries.map(({ at }, index) => ({
    name: boundaryName(index),
    path: [...path, "boundaries", index, "at"],
    at,
    least: boundaries[index - 1]?.at,
    most: boundaries[index + 1]?.at,
    apart: true,
  }));
}

// The membership at each of a shape's leading parameters; the rest are typed.
const HEIGHTS = {
  triangle: [0, 1, 0],
  trapezoid: [0, 1, 1, 0],
  s: [0, 1],
  rising: [0, 1],
  z: [1, 0],
  falling: [1, 0],
  gaussian: [1, Math.exp(-0.5)],
  bell: [1, 0.5],
  sigmoid: [0.5],
};

export function shapeHandles(path, { key, shape }) {
  if (!shape) return [];
  const names = store.context.shapes[shape.kind];
  const points = shape.parameters;
  return HEIGHTS[shape.kind].slice(0, points.length).map((height, index) => {
    const handle = {
      name: say(gettext("%(column)s: %(row)s"), { column: parameterName(names[index]), row: key }),
      path: [...path, "shape", "parameters", index],
      at: points[index],
      height,
    };
    if (names[0] !== "centre") return { ...handle, least: points[index - 1], most: points[index + 1] };
    if (index === 0) return handle;
    const [centre, spread] = points;
    const stored = (at) => tidy(at - centre, 10);
    return { ...handle, at: tidy(centre + spread, 10), least: centre, apart: true, stored };
  });
}
