// The sections on mean scores, with theory's values over them where there are any.

const PANELS_PER_PAGE = 12;
const BY_PIPELINE = Symbol("a row per pipeline");

/**
 * The metrics without a goal that are values of a score. Their names say so: `bayes_error` is an
 * error, and so, taken from 1, an accuracy.
 */
function referencesOf(metric) {
  const names = (reference, score) => `_${reference}_`.includes(`_${score}_`);
  return outline.measures
    .filter(({ name, goal }) => goal === "none" && name !== metric)
    .flatMap(({ name }) => {
      const complement = metric === "accuracy" && !names(name, metric) && names(name, "error");
      const rows = scoresOf(name).filter((row) => row.mean != null);
      if (rows.length === 0 || !(complement || names(name, metric))) {
        return [];
      }
      const label = (complement ? "1 − " : "") + metricName(name);
      const perPipeline = groups(rows, settingColumns).some((same) =>
        same.some((row) => Math.abs(row.mean - same[0].mean) > 1e-6 * Math.abs(row.mean)),
      );
      const values = rows.map((row) => ({ ...row, mean: complement ? 1 - row.mean : row.mean }));
      const shared = !perPipeline && valuesOf(rows, "pipeline").length === outline.pipelines.length;
      return [{ label, rows: values, shared }];
    });
}

/** Chance as a reference, in the panels that it would not flatten: those whose scores come near it. */
function chanceNear(rows) {
  const means = rows.filter((row) => row.mean != null).map((row) => row.mean);
  const reach = 0.1 + Math.max(...means) - Math.min(...means);
  const known = rows.filter((row) => chanceOf(row) != null);
  const near = known.some((row) => means.some((own) => Math.abs(own - chanceOf(row)) <= reach));
  const levels = known.map((row) => ({ ...row, mean: chanceOf(row) }));
  return near ? [{ label: "chance", rows: levels, shared: true }] : [];
}

function chanceCaption(metric) {
  const levels = distinct(scoresOf(metric).map(chanceOf)).filter((level) => level != null);
  const ends = distinct([Math.min(...levels), Math.max(...levels)].map(number)).join(" to ");
  const text = `Chance is ${ends}; where scores come near it, it is drawn in grey.`;
  return levels.length > 0 ? text : "";
}

function scorePoint(row, label, along) {
  const failed = row.failed > 0 ? `${number(row.failed)} failed fits left out` : "";
  const where = titleOf(row, distinct([...outline.axes, "train_size"]));
  const score = row.mean == null ? "" : withInterval(row.mean, row.ci_low, row.ci_high);
  const tip = [label, where, score, failed];
  return { x: positionOf(row, along), value: row.mean, low: row.ci_low, high: row.ci_high, tip };
}

const referencePoint = (row, label, along) =>
  scorePoint({ ...row, ci_low: null, ci_high: null, failed: 0 }, label, along);

/** A line per pipeline, and dashed ones for the references' rows that pass `inPanel`. */
function scoreLines(rows, references, inPanel, along) {
  const lines = groups(rows, ["pipeline"]).map((own) => ({
    label: own[0].pipeline,
    ...pipelineLook(own[0].pipeline),
    dashed: false,
    points: own.map((row) => scorePoint(row, row.pipeline, along)),
    stretches: stretchesOf(own[0], along),
  }));
  const drawn = new Set();
  references.forEach((reference, r) => {
    const byPipeline = groups(reference.rows.filter(inPanel), ["pipeline"]);
    for (const own of reference.shared ? byPipeline.slice(0, 1) : byPipeline) {
      const owner = reference.shared ? "" : own[0].pipeline;
      const label = owner === "" ? reference.label : `${owner}: ${reference.label}`;
      const spare = r === 0 || label === "chance" ? SOFT : lookOf(outline.pipelines.length + r - 1).colour;
      const colour = owner === "" ? spare : pipelineLook(owner).colour;
      const points = own.map((row) => referencePoint(row, label, along));
      // A second reference of one colour is told apart by its dashes.
      const dashes = drawn.has(owner) ? [2 * r, 3] : [7, 4];
      lines.push({ label, colour, dashed: label === "chance" ? [1, 3] : dashes, points });
      drawn.add(owner);
    }
  });
  return lines;
}

function scoreDots(rows, references, inPanel, pipelines) {
  const place = (row) => ({
    row: pipelines.indexOf(row.pipeline),
    colour: pipelineLook(row.pipeline).colour,
  });
  return [
    ...rows.map((row) => ({ ...scorePoint(row, row.pipeline), ...place(row) })),
    ...references.flatMap(({ label, rows: own }) =>
      own
        .filter(inPanel)
        .map((row) => ({ ...referencePoint(row, label), ...place(row), hollow: true })),
    ),
  ];
}

/** The pipelines of some summaries, the best on average first. */
function ranked(rows, metric) {
  const sign = goalOf(metric) === "lower" ? -1 : 1;
  return groups(rows, ["pipeline"])
    .map((own) => {
      const means = own.filter((row) => row.mean != null).map((row) => sign * row.mean);
      return { name: own[0].pipeline, merit: means.length > 0 ? mean(means) : -Number.MAX_VALUE };
    })
    .sort((a, b) => b.merit - a.merit)
    .map(({ name }) => name);
}

/** All pipelines by their mean lead in pairs, so that failing on hard subjects does not pay. */
function rankedInPairs(metric) {
  const pairs = inView(rowsOf("comparisons").filter((row) => row.metric === metric));
  const leads = pairs.flatMap(({ pipeline_a, pipeline_b, difference }) => [
    { pipeline: pipeline_a, mean: difference },
    { pipeline: pipeline_b, mean: difference == null ? null : -difference },
  ]);
  return distinct([...ranked(leads, metric), ...ranked(scoresOf(metric), metric)]);
}

/** What a figure's horizontal axis can be, the most telling first. */
function directionsOf(rows) {
  const count = (column) => valuesOf(rows, column).length;
  const numeric = varying(rows, outline.axes)
    .filter((axis) => rows.every((row) => typeof positionOf(row, axis) === "number"))
    .sort((a, b) => count(b) - count(a));
  const lines = [...(hasCurves ? ["train_size"] : []), ...numeric];
  const long = lines.filter((column) => count(column) > 2);
  // A panel for each of many values would fill pages, so such an axis goes before the sizes.
  const longest = numeric.filter((axis) => axis === timeAxis || count(axis) > Math.max(6, count("train_size")));
  longest.sort((a, b) => (b === timeAxis) - (a === timeAxis));
  return distinct([...longest, ...long, ...(hasCurves ? lines : []), BY_PIPELINE, ...lines]);
}

function scoresFigure(name, metric) {
  const rows = scoresOf(metric);
  const references = referencesOf(metric);
  const fraction = rows.every((row) => row.mean >= 0 && row.mean <= 1) && metric !== "kappa";
  const view = figure(name, (width) => {
    const columns = panelColumns();
    const panels = page.value.map((own) => ({
      own,
      references: [...references, ...chanceNear(own)],
      title: titleOf(own[0], varying(rows, columns)),
      inPanel: (row) => keyOf(row, columns) === keyOf(own[0], columns),
    }));
    const sharedScale = scale.value === "shared";
    if (along.value !== BY_PIPELINE) {
      panels.forEach((p) => (p.lines = scoreLines(p.own, p.references, p.inPanel, along.value)));
      if (along.value === "train_size") {
        panels.forEach((p) => p.lines.push(...continuedLines(p.own, metric, p.inPanel)));
      }
      const names = { ...alongOptions(along.value), yName: metricName(metric) };
      return curvePanels(panels, { width, fraction, sharedScale, ...names });
    }
    const labels = rankedInPairs(metric);
    for (const p of panels) {
      p.dots = scoreDots(p.own, references, p.inPanel, labels);
      p.rule = chanceNear(p.own)[0]?.rows[0].mean;
    }
    const axis = (panel) => {
      const values = (sharedScale ? panels : [panel]).flatMap((each) => [
        each.rule,
        ...each.dots.flatMap((dot) => [dot.value, dot.low, dot.high]),
      ]);
      return valueAxis(values, { fraction });
    };
    return dotPanels(panels, { width, labels, axis, xName: metricName(metric) });
  });
  const panelColumns = () => settingColumns.filter((column) => column !== along.value);
  const repage = () => {
    const panels = groups(scope.value.rows, panelColumns());
    page = pages("Panels", panels, PANELS_PER_PAGE, view.redraw);
    view.setControls(along, scope, ...(panels.length > 1 ? [scale] : []), page);
  };
  const turn = () => {
    repage();
    view.redraw();
  };
  const along = choice("Against", directionsOf(rows), turn, {
    name: (column) => (column === BY_PIPELINE ? "pipeline" : columnName(column)),
  });
  const together = rows.filter((row) => row.subject == null);
  const apart = timeAxis != null && together.length > 0 && together.length < rows.length;
  const scopes = [...(apart ? [{ name: "together", rows: together }] : []), { name: "together, and each", rows }];
  const scope = choice("Subjects", scopes, turn, { name: ({ name }) => name });
  const scale = choice("Scales", hasCurves ? ["own", "shared"] : ["shared", "own"], view.redraw);
  let page;
  repage();
  return view.nodes;
}

function scoresSection(metric) {
  if (scoresOf(metric).length === 0) {
    return null;
  }
  const text = [
    `Mean ${metricName(metric)} with its 95 % interval.`,
    outline.several_subjects ? "Over all subjects, each counts once." : "",
    chanceCaption(metric),
    stretchesCaption(metric),
    referencesOf(metric).length > 0 ? "Dashed lines and hollow dots are theory." : "",
    extrapolationsOf(metric).length > 0 ? "Beyond the measured sizes, the dashes are extrapolated." : "",
    outline.pipelines.length > 1 ? "Pipelines whose intervals overlap may still differ." : "",
  ];
  const title = timeAxis != null ? "Scores over time" : hasCurves ? "Learning curves" : "Scores";
  return section(
    "scores",
    { title, hint: "every pipeline, with its interval" },
    caption(text.join(" ")),
    excerptNote("summary", "summary_across_subjects", "extrapolations", "above_chance"),
    scoresFigure(metric, metric),
    declinedNote(metric),
  );
}

/** Theory over simulation, unless the chosen metric's figure shows that already. */
function theorySection(metric) {
  const scores = outline.measures.filter(({ goal }) => goal !== "none").map(({ name }) => name);
  const predicted = scores.filter((score) => referencesOf(score).length > 0);
  if (predicted.length === 0 || predicted.includes(metric)) {
    return null;
  }
  const text = `Mean ${metricName(predicted[0])} as simulated, with theory dashed or hollow.`;
  const nodes = scoresFigure(`${predicted[0]}-theory`, predicted[0]);
  return section("theory", { title: "Theory", hint: "simulated errors beside their limits" }, caption(text), nodes);
}
