// Plots for the present inputs. The build has traced each one's Python (handbook/website/tracing.py).
"use strict";

const Plots = (() => {
  const { min, max, abs, floor, ceil, pow } = Math;
  const OPERATIONS = {
    ...{ min, max, abs, floor, ceil, pow, neg: (a) => -a },
    ...{ add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b, div: (a, b) => a / b },
    ...{ lt: (a, b) => a < b, le: (a, b) => a <= b, gt: (a, b) => a > b, ge: (a, b) => a >= b },
    ...{ eq: (a, b) => a === b, ne: (a, b) => a !== b },
  };
  const ORDER = ["area", "grid", "bars", "level", "line", "points"];

  // The value of a node: NaN where it is undefined, and null where the plot states none.
  function evaluator(plot, scope) {
    for (const variable of plot.variables) scope.variables.set(variable.name, variable);
    const known = new Map();
    const isStated = ([name]) => scope.given.has(name) || (scope.variables.get(name).input?.default ?? null) !== null;
    const stated = [...scope.values].filter(isStated);
    function formula(number, ...changes) {
      const changed = changes.map(([name, index]) => [name, valueOf(index)]);
      if (changed.some(([, value]) => Number.isNaN(value))) return NaN;
      const within = changed.length ? new Scope(scope.model, [...stated, ...changed], new Set([...scope.given, ...changed.map(([name]) => name)])) : scope;
      const value = within.evaluate(plot.formulas[number]);
      return value instanceof Undefined ? NaN : value;
    }
    function valueOf(index) {
      if (index === null) return null;
      const [op, ...args] = plot.nodes[index];
      if (!known.has(index)) known.set(index, op === "constant" ? args[0] : op === "formula" ? formula(...args) : OPERATIONS[op](...args.map(valueOf)));
      return known.get(index);
    }
    return valueOf;
  }

  function isDrawn({ kind, xs, ys }) {
    if (kind === "area" || kind === "level") return ![...xs, ...ys].some(Number.isNaN);
    return xs.some((x, index) => Number.isFinite(x) && Number.isFinite(ys[index]));
  }

  // What is to be drawn, in SI.
  function contents(plot, scope) {
    const valueOf = evaluator(plot, scope);
    const way = plot.ways.find(({ answers }) => answers.every(([index, answer]) => Boolean(valueOf(index)) === answer));
    const axis = (stated) => ({ ...stated, low: valueOf(stated.low), high: valueOf(stated.high) });
    const layers = way.layers.map((index) => plot.layers[index]).map((each) => ({ ...each, xs: each.xs.map(valueOf), ys: each.ys.map(valueOf) }));
    return { height: way.height, x: axis(way.x), y: axis(way.y), layers: layers.filter(isDrawn) };
  }

  // An axis fitted to its data, in about so many round steps.
  function scale(axis, data, steps, isRounded) {
    const shown = (value) => (value - axis.unit.offset) / axis.unit.factor;
    const known = data.filter(Number.isFinite).map(shown);
    const [hasLow, hasHigh] = [axis.low, axis.high].map(Number.isFinite);
    let [low, high] = [hasLow ? shown(axis.low) : min(...known, Infinity), hasHigh ? shown(axis.high) : max(...known, -Infinity)];
    if (!Number.isFinite(low)) low = 0;
    if (!(high - low > 1e-9 * abs(low))) [low, high] = [low - (hasLow ? 0 : abs(low) / 10 || 1), low + (abs(low) / 10 || 1)];
    const rough = (high - low) / steps;
    const power = 10 ** floor(Math.log10(rough));
    const step = max(power * [1, 2, 5, 10].find((factor) => power * factor >= rough * 0.8), axis.whole ? 1 : 0);
    if (isRounded && !hasLow) low = floor(low / step + 1e-9) * step;
    if (isRounded && !hasHigh) high = ceil(high / step + 0.02) * step;
    let ticks = [];
    for (let n = ceil(low / step - 1e-9); n <= high / step + 1e-9; n += 1) ticks.push([n * step, Numbers.typographic(Numbers.round(+(n * step).toPrecision(12), 12))]);
    if (axis.names.length) [low, high, ticks] = [-0.5, axis.names.length - 0.5, [...axis.names.entries()]];
    const share = (value) => max(-1e3, min(1e3, (value - low) / (high - low)));
    return { at: (value) => share(shown(value)), ticks: ticks.map(([value, text]) => [share(value), text]) };
  }

  function pen({ kind, colour, dashed, thin }) {
    return `fill="none" stroke-width="${thin ? 0.6 : kind === "level" ? 1.2 : 1.9}" ${dashed ? 'stroke-dasharray="5 4"' : ""} style="stroke:var(--${colour})"`;
  }

  // One layer, in a frame of this size. A stated end that is missing is the edge of the frame.
  function marks(layer, x, y, width, height) {
    const isRanged = ["area", "level"].includes(layer.kind);
    const place = (value, axis, edge) => (value === null ? (isRanged ? edge : NaN) : axis.at(value));
    const points = layer.xs.map((each, n) => [place(each, x, n) * width, (1 - place(layer.ys[n], y, n)) * height]);
    const isKnown = (point) => point?.every(Number.isFinite);
    const box = ([x0, y0], [x1, y1]) => `<path d="M${x0} ${y0}H${x1}V${y1}H${x0}z" style="fill:var(--${layer.colour})"/>`;
    if (layer.kind === "area") return box(...points);
    const half = (0.3 * width) / max(points.length, 2);
    if (layer.kind === "bars") return points.filter(isKnown).map(([a, b]) => box([a - half, (1 - y.at(0)) * height], [a + half, b])).join("");
    if (layer.kind === "points") return points.filter(isKnown).map(([a, b]) => `<circle cx="${a}" cy="${b}" r="4" style="fill:var(--${layer.colour});stroke:var(--paper)"/>`).join("");
    const path = points.map((point, n) => (isKnown(point) ? (isKnown(points[n - 1]) ? "L" : "M") + point.map((each) => each.toFixed(1)) : ""));
    return `<path d="${path.join("")}" ${pen(layer)}/>`;
  }

  function legend(layers) {
    const unit = { at: (value) => value };
    const sample = { area: [[0, 1], [0, 1]], bars: [[0.5], [1]], points: [[0.5], [0.5]] };
    const entries = [...new Map(layers.filter((each) => each.label).map((each) => [each.label, each])).values()].map((layer) => {
      const [xs, ys] = sample[layer.kind] ?? [[0, 1], [0.5, 0.5]];
      return `<span><svg width="22" height="11" aria-hidden="true">${marks({ ...layer, xs, ys }, unit, unit, 22, 11)}</svg> ${layer.label}</span>`;
    });
    return `<p class="key">${entries.join(" ")}</p>`;
  }

  // Markup here comes from the build or is made of digits.
  function markup({ height: points, x: across, y: up, layers }, full, description) {
    const x = scale(across, layers.flatMap((each) => each.xs), full < 420 ? 4 : 7, false);
    const y = scale(up, layers.flatMap((each) => (each.kind === "bars" ? [...each.ys, 0] : each.ys)), 5, true);
    const left = 10 + 7 * max(...y.ticks.map(([, text]) => text.length));
    const [width, height] = [full - left - 14, points * 1.1];
    const lines = [...y.ticks.map(([at]) => `M0 ${(1 - at) * height}H${width}`), ...(across.names.length ? [] : x.ticks.map(([at]) => `M${at * width} 0V${height}`))];
    const grid = `<path d="${lines.join("")}" style="stroke:var(--grid)"/>`;
    const inside = ORDER.flatMap((kind) => (kind === "grid" ? grid : layers.filter((each) => each.kind === kind).map((each) => marks(each, x, y, width, height))));
    const label = (a, b, anchor, text) => `<text x="${a}" y="${b}" text-anchor="${anchor}">${text.replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`;
    const ticks = [...x.ticks.map(([at, text]) => label(left + at * width, height + 24, "middle", text)), ...y.ticks.map(([at, text]) => label(left - 5, 12 + (1 - at) * height, "end", text))];
    const frame = `x="${left}" y="8" width="${width}" height="${height}"`;
    const picture = `<svg ${frame}>${inside.join("")}</svg><rect ${frame} fill="none" style="stroke:var(--muted)" stroke-width="0.7"/>${ticks.join("")}`;
    return `<p>${up.title}</p><svg class="scene" viewBox="0 0 ${full} ${height + 30}" role="img" aria-labelledby="${description}">${picture}</svg><p class="across">${across.title}</p>${legend(layers)}`;
  }

  function show(block, plot, scope) {
    block.hidden = scope.evaluate(plot.when) !== true;
    block.contents = block.hidden ? null : contents(plot, scope);
    block.firstElementChild.innerHTML = block.hidden ? "" : markup(block.contents, max(block.clientWidth, 260), block.lastElementChild.id);
  }

  return { show };
})();
