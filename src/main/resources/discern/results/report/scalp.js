// Scalp maps: values at electrodes, interpolated over a head that is seen from above.

const MAP_PIXELS = 96;

/** A map ends this far from the nearest electrode, where the head's radius is 1. */
const ELECTRODE_REACH = 0.45;

/** Colours from the most negative value to the most positive one. */
const SCALP_COLOURS = [
  [33, 102, 172],
  [146, 197, 222],
  [247, 247, 247],
  [244, 165, 130],
  [178, 24, 43],
];

/** The colour of a value between −1 and 1, as red, green and blue. */
function scalpColour(value) {
  const at = ((Math.max(-1, Math.min(1, value)) + 1) / 2) * (SCALP_COLOURS.length - 1);
  const low = Math.min(SCALP_COLOURS.length - 2, Math.floor(at));
  return SCALP_COLOURS[low].map((part, i) => Math.round(part + (at - low) * (SCALP_COLOURS[low + 1][i] - part)));
}

/** Solves the equations whose last column is their right side, by elimination with pivoting. */
function solved(rows) {
  rows.forEach((_, c) => {
    const best = rows.reduce((own, row, r) => (r > c && Math.abs(row[c]) > Math.abs(rows[own][c]) ? r : own), c);
    [rows[c], rows[best]] = [rows[best], rows[c]];
    const pivot = rows[c].map((value) => value / rows[c][c]);
    rows.forEach((row, r) => (rows[r] = r === c ? pivot : row.map((value, k) => value - row[c] * pivot[k])));
  });
  return rows.map((row) => row.at(-1));
}

/**
 * A surface through some sites {x, y, value}: a constant plus a cone with a rounded tip at each. It
 * levels off beyond them, where a spline would run away. Two sites in one place are averaged.
 */
function surfaceThrough(sites) {
  const cone = (site, x, y) => Math.sqrt((site.x - x) ** 2 + (site.y - y) ** 2 + 0.01);
  const weights = solved([
    ...sites.map((own) => [...sites.map((site) => cone(site, own.x, own.y) - (site === own ? 1e-6 : 0)), 1, own.value]),
    [...sites.map(() => 1), 0, 0],
  ]);
  return (x, y) => sites.reduce((sum, site, s) => sum + weights[s] * cone(site, x, y), weights.at(-1));
}

function mapImage(sites, limit) {
  const canvas = element("canvas", { width: MAP_PIXELS, height: MAP_PIXELS });
  const image = new ImageData(MAP_PIXELS, MAP_PIXELS);
  const surface = surfaceThrough(sites);
  for (let pixel = 0; pixel < MAP_PIXELS ** 2; pixel++) {
    const x = (2 * (pixel % MAP_PIXELS) + 1) / MAP_PIXELS - 1;
    const y = 1 - (2 * Math.floor(pixel / MAP_PIXELS) + 1) / MAP_PIXELS;
    const nearest = Math.sqrt(sites.reduce((own, site) => Math.min(own, (site.x - x) ** 2 + (site.y - y) ** 2), 4));
    const inside = Math.min(1 - Math.hypot(x, y), ELECTRODE_REACH - nearest);
    image.data.set([...scalpColour(surface(x, y) / limit), 255 * (0.5 + (inside * MAP_PIXELS) / 2)], 4 * pixel);
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** The shapes of one map of sites {x, y, value}, whose colours end at ±limit. */
function scalpMap(sites, limit, { cx, cy, radius }) {
  const line = { stroke: INK, fill: "none", lineWidth: 1.2 };
  const at = (x, y) => [cx + radius * x, cy - radius * y];
  const outlineOf = (...points) => ({ type: "polyline", shape: { points: points.map(([x, y]) => at(x, y)) }, style: line });
  const ear = (side) => outlineOf([side * 0.99, 0.16], [side * 1.07, 0.13], [side * 1.08, -0.1], [side * 0.98, -0.2]);
  const size = { x: cx - radius, y: cy - radius, width: 2 * radius, height: 2 * radius };
  return [
    { type: "image", style: { image: mapImage(sites, limit), ...size } },
    { type: "circle", shape: { cx, cy, r: radius }, style: line },
    outlineOf([-0.13, 0.99], [0, 1.14], [0.13, 0.99]),
    ear(-1),
    ear(1),
    ...sites.map(({ x, y }) => ({
      type: "circle",
      shape: { cx: at(x, y)[0], cy: at(x, y)[1], r: sites.length > 32 ? 0.9 : 1.5 },
      style: { fill: INK },
    })),
  ].map((shape) => ({ ...shape, silent: true }));
}
