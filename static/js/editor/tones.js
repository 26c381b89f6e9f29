const SHADES = 7;
const HUES = 6;

/** A term's colour class: red to green where `ranked` gives an order of merit, worst first. */
export function toneOf(parts, ranked, key) {
  const place = ranked.indexOf(key);
  if (place < 0 || ranked.length < 2) {
    return `tone-hue-${parts.findIndex((part) => part.key === key) % HUES}`;
  }
  return `tone-${Math.round((place * (SHADES - 1)) / (ranked.length - 1))}`;
}

/** `grades` are the scale's keys, best first. */
export const gradeTone = (grades, key) => (grades.length > 1 ? toneOf([], grades.toReversed(), key) : "tone-none");
