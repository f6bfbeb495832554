// The recordings themselves: class averages, spectra, and the epochs kept and dropped.

const SUBJECTS_PER_PAGE = 20;

/** Epochs up to this many seconds are taken for evoked responses, and first shown as averages. */
const LONGEST_EVOKED = 1.5;

/** So far below the upper quartile of a spectrum, its ends are left out. */
const STOP_BAND_DB = 20;

const GREYS = ["#444b52", "#8b949e", "#c3c9cf", "#6a737d"];

const [classColumn, reasonColumn, epochsColumn] = ["class", "dropped_because", "epochs"].map(added);
const classNames = valuesOf(rowsOf("epoch_counts"), classColumn).filter((name) => name != null);
const classColour = (name) => lookOf(Math.max(0, classNames.indexOf(name))).colour;

/** Which data a row is of. An axis that they do not depend on is null. */
function dataName(row) {
  const axes = outline.axes.filter((axis) => row[axis] != null);
  return titleOf(row, axes);
}

/** A table of curves as one sheet for each subject: a row with `x`, `xName` and `curves`. */
function sheetsOf(name, namesOfX) {
  return (storedCurves[name] ?? []).map(({ keys, positions, curves }) => {
    const sheet = Object.create(null);
    [...outline.axes, "subject"].forEach((column, c) => (sheet[column] = keys[c]));
    const known = positions.findLastIndex(([first]) => first != null);
    return {
      row: sheet,
      x: positions[known],
      xName: namesOfX[known],
      curves: curves.map(([channel, label, count, values]) => ({ channel, label, count, values })),
    };
  });
}

/** A sheet with other values, each from its position and the curve that it is on. */
function withValues(sheet, valueOf) {
  const curves = sheet.curves.map((curve) => ({ ...curve, values: sheet.x.map((_, i) => valueOf(i, curve)) }));
  return { ...sheet, curves };
}

/** Spectra in decibels, without what a filter has removed, which would dwarf all else. */
function passBand(densities) {
  const sheet = withValues(densities, (i, { values }) => (values[i] > 0 ? 10 * Math.log10(values[i]) : null));
  const levels = sheet.x.map((_, i) => mean(sheet.curves.flatMap(({ values }) => values[i] ?? [])));
  const floor = levels.slice().sort((a, b) => b - a)[levels.length >> 2] - STOP_BAND_DB;
  const [first, last] = [levels.findIndex((own) => own >= floor), levels.findLastIndex((own) => own >= floor)];
  const cut = (values) => (last > first ? values.slice(first, last + 1) : values);
  return { ...sheet, x: cut(sheet.x), curves: sheet.curves.map((curve) => ({ ...curve, values: cut(curve.values) })) };
}

function lessTheirMean(sheet) {
  return withValues(sheet, (i, { channel, values }) => {
    const classes = sheet.curves.filter((curve) => curve.channel === channel).map((curve) => curve.values[i]);
    return classes.includes(null) ? null : values[i] - mean(classes);
  });
}

const averageSheets = sheetsOf("class_averages", ["samples from the epoch's start", "seconds from the event"]);
const spectrumSheets = sheetsOf("class_spectra", ["Hz"]);

const CURVE_KINDS = [
  { name: "class averages", sheets: averageSheets, yName: "mean", shown: (sheet) => sheet },
  { name: "spectra", sheets: spectrumSheets, yName: "power (dB)", shown: passBand },
  {
    name: "spectra, less the mean of the classes",
    sheets: spectrumSheets,
    yName: "power (dB)",
    shown: (sheet) => lessTheirMean(passBand(sheet)),
  },
];

/** An axis that ends half a step beyond some evenly spaced values, with round ticks in between. */
function tightAxis(values) {
  const half = (values[1] - values[0]) / 2;
  const formatter = (value) => withMinus(String(Number(value.toPrecision(6))));
  return {
    type: "value",
    min: values[0] - half,
    max: values.at(-1) + half,
    splitNumber: 4,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: SOFT, formatter, showMinLabel: false, showMaxLabel: false },
    splitLine: { lineStyle: { color: RULE } },
  };
}

/** A dashed line in a class's colour at the frequency that it was said to be shown, and at its double. */
function stimulusMarks(sheet, label) {
  const stated = rowsOf("stimuli").filter(
    (row) => row[classColumn] === label && keyOf(row, outline.axes) === keyOf(sheet.row, outline.axes),
  );
  const hertz = sheet.xName === "Hz" ? valuesOf(stated, added("frequency")).flatMap((f) => [f, 2 * f]) : [];
  const data = hertz.map((xAxis) => ({ xAxis }));
  return { silent: true, symbol: "none", label: { show: false }, lineStyle: { type: "dashed", width: 1 }, data };
}

function tracePanels(stored, kind, width) {
  const sheet = kind.shown(stored);
  const unit = sheet.row.subject == null ? "subjects" : "epochs";
  const classes = groups(sheet.curves, ["label"]).map(([curve]) => curve);
  const entries = classes.map(({ label, count }) => ({ label: `${label} (${number(count)} ${unit})` }));
  const { legend, height: top } = legendOf(entries, width);
  const channels = groups(sheet.curves, ["channel"]);
  const across = Math.min(Math.floor(width / 250), [5, 6, 9].includes(channels.length) ? 3 : 4);
  const height = channels.length > across ? 120 : 190;
  const titles = channels.map(([{ channel }]) => (/^\d+$/.test(channel) ? `channel ${channel}` : channel));
  const layout = panelGrid(titles, { width, top, across, height, left: 76, bottom: 46 });
  const plan = { ...layout, legend: { ...legend, icon: "rect", itemHeight: 3 }, xAxis: [], yAxis: [], series: [] };
  channels.forEach((curves, p) => {
    const naming = { gridIndex: p, nameLocation: "middle", nameTextStyle: { color: INK } };
    const lowest = p >= channels.length - across;
    plan.xAxis.push({ ...tightAxis(sheet.x), ...naming, name: lowest ? sheet.xName : "", nameGap: 26 });
    const heights = curves.map(({ values }) => values);
    const y = valueAxis(heights.flat(), { ticks: 4 });
    plan.yAxis.push({ ...y, ...naming, name: p % across === 0 ? kind.yName : "", nameGap: 58 });
    curves.forEach(({ label }, c) =>
      plan.series.push({
        type: "line",
        name: String(classes.findIndex((each) => each.label === label)),
        xAxisIndex: p,
        yAxisIndex: p,
        symbol: "none",
        color: classColour(label),
        lineStyle: { width: 1.6 },
        markLine: stimulusMarks(sheet, label),
        data: heights[c].map((value, i) => [sheet.x[i], value]),
      }),
    );
  });
  return plan;
}

function tracesFigure(counts) {
  const own = ({ sheets }) => sheets.filter(({ row }) => keyOf(row, outline.axes) === keyOf(counts[0], outline.axes));
  const kinds = CURVE_KINDS.filter((each) => own(each).length > 0);
  if (kinds.length === 0) {
    return [];
  }
  const sheetOf = (some, name) => own(some).find(({ row }) => row.subject === name);
  const subjects = own(kinds[0])
    .map(({ row }) => row.subject)
    .filter((name) => kinds.every((each) => sheetOf(each, name)));
  const view = figure("data", (width) => tracePanels(sheetOf(kind.value, subject.value), kind.value, width));
  const { x } = own(kinds[0])[0];
  const kind = choice("Show", kinds, view.redraw, {
    name: ({ name }) => name,
    initial: tables.has("stimuli") ? kinds.at(-1) : (kinds[x.at(-1) - x[0] > LONGEST_EVOKED ? 1 : 0] ?? kinds[0]),
  });
  const subject = choice("Subject", subjects, view.redraw, { name: (name) => name ?? "mean over subjects" });
  view.setControls(kind, subject);
  const all = valuesOf(counts, "subject").length;
  const single = subjects.filter((name) => name != null).length;
  const text = [
    "Each class as the pipelines get it, at up to 16 channels and in the recording's unit.",
    "A wrong trigger shows as averages that are flat, shifted or alike.",
    tables.has("stimuli") ? "In the spectra, each class should peak at its own dashed lines: its frequency and twice that." : "",
    single < all ? `There is room for ${number(single)} of ${number(all)} single subjects.` : "",
  ];
  return [caption(text.join(" ")), ...view.nodes];
}

const epochsIn = (rows) => rows.reduce((sum, row) => sum + row[epochsColumn], 0);
const droppedIn = (rows) => epochsIn(rows.filter((row) => row[reasonColumn] != null));

/** A bar for each subject, of the parts {label, colour, key} of its rows. */
function countBars(subjects, parts, width) {
  const { legend, height: top } = legendOf(parts, width);
  const labels = subjects.map(([row]) => shorten(phrase(row, "subject"), 200));
  const grid = { left: widest(labels) + 16, right: 130, top: top + 8, height: 22 * subjects.length };
  const series = parts.map(({ label, colour, key }, p) => ({
    type: "bar",
    name: String(p),
    stack: "epochs",
    color: colour,
    barWidth: 14,
    data: subjects.map((own) => {
      const value = epochsIn(own.filter((row) => keyOf(row, [classColumn, reasonColumn]) === key));
      return { value, tip: [phrase(own[0], "subject"), `${label}: ${number(value)}`] };
    }),
  }));
  const losses = subjects.map((own) => `${number(droppedIn(own))} dropped`);
  const axis = valueAxis([0, ...subjects.map(epochsIn)]);
  return {
    height: grid.top + grid.height + 48,
    legend,
    grid,
    xAxis: { ...axis, name: "epochs", nameLocation: "middle", nameGap: 26, nameTextStyle: { color: INK } },
    yAxis: [categoryAxis(labels, { inverse: true }), categoryAxis(losses, { inverse: true })],
    series,
  };
}

function countsFigure(counts) {
  const share = (own) => droppedIn(own) / epochsIn(own);
  const subjects = groups(counts, ["subject"]).sort((a, b) => share(b) - share(a));
  const reasons = valuesOf(counts, reasonColumn).filter((reason) => reason != null);
  const parts = groups(counts, [classColumn, reasonColumn])
    .map(([row]) => ({ row, reason: reasons.indexOf(row[reasonColumn]) }))
    .sort((a, b) => a.reason - b.reason)
    .map(({ row, reason }) => ({
      key: keyOf(row, [classColumn, reasonColumn]),
      label: reason < 0 ? row[classColumn] : `dropped: ${row[reasonColumn]}`,
      colour: reason < 0 ? classColour(row[classColumn]) : GREYS[reason % GREYS.length],
    }));
  const view = figure("epochs", (width) => countBars(page.value, parts, width));
  const page = pages("Subjects", subjects, SUBJECTS_PER_PAGE, view.redraw);
  view.setControls(page);
  const text = "Epochs kept, by class, and dropped, by reason. The subject that lost the largest share is first.";
  return [element("h3", {}, "Epochs"), caption(text), ...view.nodes];
}

function recordingsSection() {
  const rows = rowsOf("epoch_counts").filter(
    (row) => shownDataset == null || (row.dataset ?? shownDataset) === shownDataset,
  );
  if (rows.length === 0) {
    return null;
  }
  const holder = element("div", {});
  const fill = () => {
    holder.querySelectorAll(".figure").forEach((each) => echarts.dispose(each));
    holder.replaceChildren(...tracesFigure(block.value), ...countsFigure(block.value));
  };
  const turn = () => {
    fill();
    drawFigures(holder);
  };
  const blocks = groups(rows, outline.axes);
  const block = choice("Data", blocks, turn, { name: ([row]) => dataName(row) });
  fill();
  const dropped = droppedIn(rows);
  const whole = blocks.length === 1 && tables.get("epoch_counts").complete;
  const tally = `${number(epochsIn(rows) - dropped)} epochs kept, ${dropped === 0 ? "none" : number(dropped)} dropped`;
  const shown = averageSheets.length > 0 ? `class averages${spectrumSheets.length > 0 ? " and spectra" : ""}; ` : "";
  return section(
    "recordings",
    { title: "The data", hint: shown + (whole ? tally : "epochs kept and dropped") },
    excerptNote("epoch_counts"),
    block.node && element("div", { className: "controls" }, block.node),
    holder,
  );
}
