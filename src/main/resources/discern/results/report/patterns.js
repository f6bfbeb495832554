// What each rule relies on: its pattern over time, and as scalp maps or bars.

const MOMENTS = 6;
const MOST_BANDS = 12;
const MOST_BARS = 16;
const NAMED_CURVES = 4;
const FEWEST_SITES = 3;

const MEASURE_NAMES = { signal: "signal", power: "power", "log-power": "log power" };
const COMPONENT_NAMES = { csp: "CSP", xdawn: "xDAWN" };

const sitePositions = new Map(embedded.patterns?.positions.map(([channel, x, y]) => [channel, { x, y }]));

/** Each sheet with its `row` of keys, its `points`, and a curve of values for each channel. */
const patternSheets = (embedded.patterns?.sheets ?? []).map(({ keys, count, channels, points, step, values }) => {
  const row = Object.create(null);
  outline.axes.forEach((axis, c) => (row[axis] = keys[c]));
  const [subject = null, pipeline, kind, label = null] = keys.slice(outline.axes.length);
  const bytes = Int8Array.from(atob(values), (letter) => letter.charCodeAt(0));
  return {
    row: Object.assign(row, { subject, pipeline }),
    kind,
    label,
    count,
    channels,
    points: points.map(([sample, time, band, component]) => ({ sample, time, band, component })),
    curve: (c) => points.map((_, p) => step * bytes[c * points.length + p]),
    at: (p) => channels.map((_, c) => step * bytes[c * points.length + p]),
  };
});

const sumOfSquares = (values) => values.reduce((sum, value) => sum + value * value, 0);
const largestOf = (values) => values.reduce((own, value) => Math.max(own, Math.abs(value)), 0) || 1;
const strongestFirst = (items, valuesOfItem) =>
  items
    .map((_, i) => [i, sumOfSquares(valuesOfItem(i))])
    .sort((a, b) => b[1] - a[1])
    .map(([i]) => i);
const hasScalp = (sheet) => sheet.channels.filter((name) => sitePositions.has(name)).length >= FEWEST_SITES;
const isCourse = (sheet) => sheet.points.length > 1 && sheet.points[0].sample != null;
const channelName = (name) => (/^\d+$/.test(name) ? `channel ${name}` : name.replace(/\.+$/, ""));
const twoDigits = (value) => withMinus(String(Number(value.toPrecision(2))));

/** The points at which a time course is strongest, some way apart and in order. */
function peakPoints(sheet) {
  const peaks = [];
  for (const p of strongestFirst(sheet.points, sheet.at)) {
    if (peaks.length < MOMENTS && peaks.every((peak) => Math.abs(peak - p) > sheet.points.length / (2 * MOMENTS))) {
      peaks.push(p);
    }
  }
  return peaks.sort((a, b) => a - b);
}

function pointName({ sample, time, band, component }) {
  if (component != null) {
    return [String(component), band].filter(Boolean).join(", ");
  }
  const moment = time != null ? withMinus(`${Math.round(1000 * time)} ms`) : sample != null ? `sample ${sample}` : "";
  return band === "all" ? "all frequencies" : (band ?? moment);
}

const centredText = (text, x, y, more = {}) => ({
  type: "text",
  x,
  y,
  silent: true,
  style: { text, align: "center", fill: INK, font: `${FONT_SIZE}px ${FONT}`, ...more },
});

/** Maps of some panels {title, channels, values} in rows, with a scale if they share one. */
function mapRows(panels, { width, top, limit }) {
  const room = width - (limit == null ? 0 : 90);
  const across = Math.min(panels.length > 6 ? 8 : 6, Math.floor(room / 120));
  const pitch = Math.min(190, room / across);
  const radius = pitch * 0.39;
  const graphic = panels.flatMap(({ title, channels, values }, m) => {
    const [cx, y] = [((m % across) + 0.5) * pitch, top + Math.floor(m / across) * (pitch + 20)];
    const sites = channels
      .map((name, c) => ({ ...sitePositions.get(name), value: values[c] }))
      .filter(({ x }) => x != null);
    const map = scalpMap(sites, limit ?? largestOf(values), { cx, cy: y + 22 + 1.14 * radius, radius });
    return [centredText(shorten(title, pitch - 8), cx, y + 4), ...map];
  });
  if (limit != null) {
    const [x, y, height] = [Math.min(panels.length, across) * pitch + 8, top + 22 + 0.14 * radius, 2 * radius];
    const last = SCALP_COLOURS.length - 1;
    const colorStops = SCALP_COLOURS.map((colour, i) => ({ offset: i / last, color: `rgb(${colour})` }));
    const fill = { type: "linear", x: 0, y: 1, x2: 0, y2: 0, colorStops };
    graphic.push({ type: "rect", silent: true, shape: { x, y, width: 10, height }, style: { fill } });
    [1, 0, -1].forEach((end) => {
      const more = { align: "left", verticalAlign: "middle", fill: SOFT };
      graphic.push(centredText(twoDigits(end * limit), x + 16, y + ((1 - end) * height) / 2, more));
    });
  }
  return { graphic, height: top + Math.ceil(panels.length / across) * (pitch + 20) };
}

/** The same panels as bars, for channels that have no place on the scalp. */
function barRows(panels, { width, limit }) {
  const { channels } = panels[0];
  const shown = strongestFirst(channels, (c) => panels.map(({ values }) => values[c]))
    .slice(0, MOST_BARS)
    .sort((a, b) => a - b);
  const labels = shown.map((c) => shorten(channelName(channels[c]), 140));
  const across = Math.min(4, Math.floor(width / 260));
  const sizes = { width, top: 0, across, height: 16 * shown.length + 8, left: widest(labels) + 16, bottom: 28 };
  const titles = panels.map(({ title }) => title);
  return {
    ...panelGrid(titles, sizes),
    xAxis: panels.map(({ values }, p) => {
      const end = limit ?? largestOf(values);
      return { ...valueAxis([-end, end], { ticks: 3 }), gridIndex: p };
    }),
    yAxis: panels.map((_, p) => categoryAxis(labels, { inverse: true, gridIndex: p })),
    series: panels.map(({ values }, p) => ({
      type: "bar",
      xAxisIndex: p,
      yAxisIndex: p,
      data: shown.map((c) => ({
        value: values[c],
        tip: [channelName(channels[c]), twoDigits(values[c])],
        itemStyle: { color: `rgb(${scalpColour(Math.sign(values[c]))})` },
      })),
    })),
  };
}

const panelAt = (sheet, p, title = pointName(sheet.points[p])) => ({ title, channels: sheet.channels, values: sheet.at(p) });

/** Every channel over time, the strongest by name, above the maps of the strongest moments. */
function coursePlan(sheet, width) {
  const timed = sheet.points[0].time != null;
  const x = sheet.points.map(({ sample, time }) => (timed ? time : sample));
  const order = strongestFirst(sheet.channels, sheet.curve);
  const named = order.slice(0, NAMED_CURVES);
  const entries = named.map((c) => ({ label: channelName(sheet.channels[c]) }));
  const { legend, height: top } = legendOf(entries, width);
  const peaks = hasScalp(sheet) ? peakPoints(sheet) : [];
  const all = order.flatMap(sheet.curve);
  const naming = { nameLocation: "middle", nameTextStyle: { color: INK } };
  const marks = { silent: true, symbol: "none", label: { show: false }, lineStyle: { color: SOFT, type: "dashed" } };
  // Without a precision, ECharts would move the marks to the nearest 10 ms.
  const markLine = { ...marks, precision: 6, data: peaks.map((p) => ({ xAxis: x[p] })) };
  const series = order.map((c, rank) => ({
    type: "line",
    name: rank < named.length ? String(rank) : undefined,
    symbol: "none",
    z: rank < named.length ? 10 - rank : 2,
    color: rank < named.length ? COLOURS[rank] : GREYS[2],
    lineStyle: { width: rank < named.length ? 1.8 : 0.8 },
    data: sheet.curve(c).map((value, p) => [x[p], value]),
  }));
  series.push({ type: "line", data: [], markLine });
  const below = top + 8 + 220 + 52;
  const panels = peaks.map((p) => panelAt(sheet, p));
  return {
    ...(peaks.length > 0 ? mapRows(panels, { width, top: below, limit: largestOf(all) }) : { height: below }),
    legend: { ...legend, icon: "rect", itemHeight: 3 },
    grid: { left: 76, right: 24, top: top + 8, height: 220 },
    xAxis: { ...tightAxis(x), ...naming, splitNumber: 8, name: timed ? "seconds from the event" : "sample", nameGap: 26 },
    yAxis: { ...valueAxis(all), ...naming, name: "signal per SD of the score", nameGap: 58 },
    series,
  };
}

function rulePlan(sheet, width) {
  if (isCourse(sheet)) {
    return coursePlan(sheet, width);
  }
  const panels = strongestFirst(sheet.points, sheet.at)
    .slice(0, MOST_BANDS)
    .sort((a, b) => a - b)
    .map((p) => panelAt(sheet, p));
  const limit = largestOf(panels.flatMap(({ values }) => values));
  return (hasScalp(sheet) ? mapRows : barRows)(panels, { width, top: 4, limit });
}

function ruleCaption(sheet) {
  const isOfData = (row) => outline.axes.every((axis) => row[axis] == null || row[axis] === sheet.row[axis]);
  const counted = rowsOf("epoch_counts").filter(isOfData);
  const label = sheet.label ?? valuesOf(counted, classColumn).filter((name) => name != null)[1];
  const towards = label == null ? "the second class" : `the class “${label}”`;
  const measure = sheet.points[0].sample == null && sheet.kind === "signal" ? "value" : MEASURE_NAMES[sheet.kind];
  const barred = !isCourse(sheet) && !hasScalp(sheet);
  const parts = [
    `How much the ${measure} at each channel changes as the score moves one standard deviation towards ${towards}.`,
    isCourse(sheet) && sheet.channels.length > NAMED_CURVES ? "The strongest channels are named." : "",
    !isCourse(sheet) && sheet.points.length > MOST_BANDS ? `These are the ${MOST_BANDS} strongest bands.` : "",
    hasScalp(sheet) ? "Heads are seen from above, nose up." : "Scalp maps need three channels with standard names.",
    barred && sheet.channels.length > MOST_BARS ? `These are the ${MOST_BARS} strongest channels.` : "",
  ];
  return caption(parts.join(" "));
}

/** The figures of one subject and pipeline: the rule's pattern, and those of its components. */
function patternFigures(sheets, rule) {
  const nodes = rule ? [ruleCaption(rule), ...figure("pattern", (width) => rulePlan(rule, width)).nodes] : [];
  for (const [kind, name] of Object.entries(COMPONENT_NAMES)) {
    const own = sheets.filter((sheet) => sheet.kind === kind);
    const title = ({ label }, point) => [pointName(point), label].filter((part) => part != null).join(": ");
    const panels = own.flatMap((sheet) => sheet.points.map((point, p) => panelAt(sheet, p, title(sheet, point))));
    if (panels.length > 0) {
      const plan = (width) => (hasScalp(own[0]) ? mapRows : barRows)(panels, { width, top: 4 });
      const text = "Where each component comes from. Each has a scale of its own, and its sign means nothing.";
      nodes.push(element("h3", {}, `${name} components`), caption(text), ...figure(kind, plan).nodes);
    }
  }
  return nodes;
}

/** What pattern_fits/ has to say about the fits behind a pattern. */
function patternNotes(row) {
  const columns = [...outline.axes, "pipeline", ...(row.subject == null ? [] : ["subject"])];
  const fits = rowsOf("pattern_fits").filter((fit) => keyOf(fit, columns) === keyOf(row, columns));
  const [channels, heldOut] = ["artefact_channels", "held_out"].map(added);
  const suspects = fits.filter((fit) => fit[channels] != null);
  const note = (text) => element("p", { className: "note" }, text);
  if (row.subject == null) {
    const text = `In ${suspects.length} of ${fits.length} subjects, the pattern lies mostly at the eyes or temples.`;
    return suspects.length > 0 ? [note(text)] : [];
  }
  return [
    ...suspects.map((fit) => note(`This pattern lies mostly at the eyes or temples (${fit[channels]}).`)),
    ...fits
      .filter((fit) => fit[heldOut])
      .map(() => caption("The rule recalls its training trials, so its scores are those of cross-validation.")),
  ];
}

function patternsSection() {
  if (embedded.patterns == null) {
    return null;
  }
  const isShown = (row) => shownDataset == null || row.dataset === shownDataset;
  const sheets = patternSheets.filter(({ row }) => isShown(row));
  const subjectName = ({ row, count }) => row.subject ?? `mean of ${count} subjects`;
  const levels = [
    ["Setting", ({ row }) => titleOf(row, outline.axes)],
    ["Pipeline", ({ row }) => row.pipeline],
    ["Subject", subjectName],
  ];
  const holder = element("div", {});
  const cell = [...outline.axes, "pipeline"];
  const drawn = new Set(sheets.map(({ row }) => keyOf(row, cell)));
  const best = bestRow(outline.measures[0]?.name, (row) => drawn.has(keyOf(row, cell)));
  const chosen = new Map(best == null ? [] : levels.slice(0, 2).map(([label, nameOf]) => [label, nameOf({ row: best })]));
  const fill = () => {
    const controls = [];
    const narrow = (some, [label, nameOf]) => {
      const names = distinct(some.map(nameOf));
      const change = () => {
        chosen.set(label, list.value);
        fill();
        drawFigures(holder);
      };
      const list = choice(label, names, change, { initial: chosen.get(label) });
      controls.push(list.node);
      return some.filter((sheet) => nameOf(sheet) === list.value);
    };
    const own = levels.reduce(narrow, sheets);
    const rules = own.filter(({ kind }) => Object.hasOwn(MEASURE_NAMES, kind));
    const [rule] = narrow(rules, ["Class", ({ label }) => label]);
    holder.querySelectorAll(".figure").forEach((each) => echarts.dispose(each));
    const heading = element("div", { className: "controls" }, controls);
    holder.replaceChildren(heading, ...patternNotes(own[0].row), ...patternFigures(own, rule));
  };
  if (sheets.length > 0) {
    fill();
  }
  const failed = rowsOf("pattern_fits").filter((fit) => isShown(fit) && fit[added("status")] === "failed");
  const columns = [...outline.axes, "subject", "pipeline", added("message")].map((name) => storedColumn(name, failed));
  const text =
    "Patterns after Haufe et al. (2014), from a fit on all of a subject's trials. They show where the signal that " +
    "a rule extracts is, which its weights do not. The pattern of a rule that scores at chance is noise.";
  const cut = "To stay small, this file holds only some of the patterns. All are in patterns/.";
  return section(
    "patterns",
    { title: "What the rules rely on", hint: "patterns over time and on the scalp" },
    caption(text),
    embedded.patterns.complete ? null : element("p", { className: "note" }, cut),
    holder,
    failed.length > 0 ? [element("h3", {}, "Fits without a pattern"), tableView(columns, failed, {})] : null,
  );
}
