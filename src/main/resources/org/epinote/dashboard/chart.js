// A chart of counts over days, solid up to the current day and dashed after it.

import { compact, dateOf, svg } from "./dom.js";

const MARGIN = { left: 44, right: 12, top: 8, bottom: 32 };
const monthName = new Intl.DateTimeFormat("en", { month: "short", timeZone: "UTC" }).format;

/** @typedef {{values: number[], colour: string, band?: number[][], pinned?: boolean, label?: string}} Curve */

function yAxis(most, log) {
  if (log) {
    const top = Math.max(1, Math.ceil(Math.log10(most)));
    return { share: (v) => Math.log10(Math.max(1, v)) / top, ticks: Array.from({ length: top + 1 }, (_, i) => 10 ** i) };
  }
  const power = 10 ** Math.floor(Math.log10(Math.max(4, most) / 4));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power * 5 >= most);
  const count = Math.max(1, Math.ceil(most / step));
  return { share: (v) => v / (count * step), ticks: Array.from({ length: count + 1 }, (_, i) => i * step) };
}

function xTicks(dayZero, days, room) {
  const all = Array.from({ length: days + 1 }, (_, day) => ({ day, date: dateOf(dayZero, day) }));
  const ticks = all.filter(({ day, date }) => (days < 60 ? day % 7 === 0 : date.getUTCDate() === 1));
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / room) === 0).map(({ day, date }) => ({
    day,
    label: days < 60 ? `${date.getUTCDate()} ${monthName(date)}` : monthName(date) + (days > 400 ? ` ${date.getUTCFullYear()}` : ""),
  }));
}

/** The day under a pointer. */
export function dayAt(element, event, days) {
  const box = element.getBoundingClientRect();
  return Math.round((days * (event.clientX - box.left - MARGIN.left)) / (box.width - MARGIN.left - MARGIN.right));
}

/** @type {(element: SVGElement, curves: Curve[], options: object) => void} */
export function drawChart(element, curves, { dayZero, days, day, ahead, log, policies, changes }) {
  const { width, height } = element.getBoundingClientRect();
  const floor = height - MARGIN.bottom;
  const end = (curve) => Math.min(curve.values.length - 1, ahead || curve.pinned || curve.label ? days : day);
  const axis = yAxis(Math.max(1, ...curves.map((curve) => Math.max(...(curve.band?.[1] ?? []).slice(0, end(curve) + 1), ...curve.values.slice(0, end(curve) + 1)))), log);
  const x = (d) => MARGIN.left + ((width - MARGIN.left - MARGIN.right) * d) / days;
  const y = (value) => floor - (floor - MARGIN.top) * axis.share(value);
  const points = (values, from, to) => values.slice(from, to + 1).map((value, i) => `${x(from + i).toFixed(1)},${y(value).toFixed(1)}`);
  const line = (curve, from, to, kind) => svg("polyline", { class: `curve ${kind}`, stroke: curve.colour, points: points(curve.values, from, to).join(" ") });

  const parts = axis.ticks.flatMap((tick) => [
    svg("line", { class: "grid", x1: x(0), x2: x(days), y1: y(tick), y2: y(tick) }),
    svg("text", { x: x(0) - 7, y: y(tick) + 4, "text-anchor": "end" }, compact(tick)),
  ]);
  for (const tick of xTicks(dayZero, days, Math.max(2, Math.floor(width / 62)))) {
    parts.push(svg("text", { x: x(tick.day), y: height - 3, "text-anchor": "middle" }, tick.label));
  }
  for (const curve of curves.filter(({ band }) => band)) {
    const edge = [...points(curve.band[0], 0, end(curve)), ...points(curve.band[1], 0, end(curve)).reverse()];
    parts.push(svg("polygon", { class: "band", fill: curve.colour, opacity: 0.18, points: edge.join(" ") }));
  }
  for (const curve of curves) {
    if (curve.pinned || curve.label) parts.push(line(curve, 0, end(curve), "pinned"));
    else parts.push(line(curve, 0, day, "past"), line(curve, day, end(curve), "ahead"));
    if (curve.label) parts.push(svg("text", { x: x(0) + 5, y: Math.max(MARGIN.top + 12, y(curve.values[0]) - 5) }, curve.label));
  }
  parts.push(svg("line", { class: "cursor", x1: x(day), x2: x(day), y1: MARGIN.top, y2: floor }));
  for (const policy of policies.filter((each) => each.day <= days)) {
    parts.push(svg("path", { class: "policy", d: `M${x(policy.day)} ${floor + 2}l4 7h-8z` }, svg("title", {}, `Day ${policy.day}: ${policy.text}`)));
  }
  changes.forEach((change, i) => parts.push(svg("g", { class: "change", transform: `translate(${x(Math.min(days, change.day))} ${floor + 9})` },
    svg("title", {}, change.text), svg("circle", { r: 7 }), svg("text", { y: 3, "text-anchor": "middle" }, `${i + 1}`))));
  element.replaceChildren(...parts);
}
