// The winner map: the leading pipeline in each setting, pale unless it is clearly best.

const TILES_ACROSS = 12;
const TILE_HEIGHT = 46;

const [runnerUpColumn, leadColumn, contendersColumn] = ["runner_up", "lead", "contenders"].map(added);

function isDark(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue < 125;
}

function scoreText(score) {
  if (score == null) {
    return "";
  }
  return Math.abs(score) < 10 ? withMinus(score.toFixed(3)) : number(score);
}

/** A tile's two lines. Where there is little room, a rival goes unnamed. */
function tileLines(row, width) {
  // All data sets together have a lead, and no score.
  const score = row.mean == null && row[verdictColumn] !== "best" ? signed(row[leadColumn]) : scoreText(row.mean);
  if (row[verdictColumn] === "at chance") {
    return ["may be chance", score];
  }
  const others = row[contendersColumn];
  const rival = others === 1 ? row[runnerUpColumn] : `${others} others`;
  const lead = signed(row[leadColumn]).slice(1);
  const ends = {
    best: [`, ahead by ${lead}`, `, by ${lead}`],
    equivalent: [` ≈ ${rival}`, " ≈ another", " ≈"],
    // Of several contenders, some may be equivalent.
    open: others === 1 ? [`, open with ${rival}`, ", open"] : [", open"],
  };
  const lines = (ends[row[verdictColumn]] ?? []).map((end) => (score + end).replace(/^,? /, ""));
  return [row.pipeline, lines.find((line) => textWidth(line) <= width) ?? score];
}

function runLines(row, width) {
  const verdict = row[verdictColumn];
  const lines = verdict === "at chance" ? ["may be chance", ""] : [row.pipeline, verdict];
  return 1.1 * widest(lines) <= width ? lines : ["", ""];
}

/** How many cells from each one on have the same winner and verdict; 0 for those within such a run. */
function runLengths(cells) {
  const outcome = ({ row }) => keyOf(row, [verdictColumn, ...(row[verdictColumn] === "at chance" ? [] : ["pipeline"])]);
  const outcomes = new Map(cells.map((cell) => [`${cell.x} ${cell.y}`, outcome(cell)]));
  return cells.map((cell) => {
    const isSame = (step) => outcomes.get(`${cell.x + step} ${cell.y}`) === outcome(cell);
    let length = 0;
    while (!isSame(-1) && isSame(length)) {
      length++;
    }
    return length;
  });
}

function winnerTip(row, metric) {
  const others = row[contendersColumn];
  const outcomes = {
    best: "clearly ahead of every other",
    equivalent: `equivalent to ${others}, and clearly ahead of any other`,
    open: `not clearly ahead of ${others}`,
    alone: "no other pipeline has a score",
    "at chance": "no pipeline is significantly better than chance",
  };
  return [
    row.mean == null ? row.pipeline : `${row.pipeline}: ${metricName(metric)} ${number(row.mean)}`,
    titleOf(row, [...outline.axes, ...(row.subject == null ? [] : ["subject"]), "train_size"]),
    outcomes[row[verdictColumn]],
    row[leadColumn] == null ? "" : `lead over ${row[runnerUpColumn]}: ${number(row[leadColumn])}`,
    neededText(row),
  ];
}

/** A tile at a centre. One that stands for a run of settings has no score, and a name only if there is room. */
function tile(row, [x, y], width, isRun) {
  const strong = row[verdictColumn] === "best";
  const fill = row[verdictColumn] === "at chance" ? SOFT : pipelineLook(row.pipeline).colour;
  const [name, detail] = isRun ? runLines(row, width - 10) : tileLines(row, width - 10);
  const ink = strong ? (isDark(fill) ? "#fff" : "#000") : INK;
  const font = { fontFamily: FONT, fontSize: FONT_SIZE, fill: ink, align: "center", verticalAlign: "middle" };
  const heading = { text: shorten(name, (width - 10) / 1.1), fontWeight: strong ? "bold" : "normal" };
  const shape = { x: x - width / 2 + 1, y: y - TILE_HEIGHT / 2 + 1, width: width - 2, height: TILE_HEIGHT - 2 };
  const children = [
    { type: "rect", shape, style: { fill, opacity: strong ? 1 : 0.17 } },
    { type: "text", x, y: y - 8, style: { ...font, ...heading } },
    { type: "text", x, y: y + 9, style: { ...font, text: detail } },
  ];
  return { type: "group", children };
}

/** A figure's plan, from cells {x, y, row} that hold a winner each. `inRuns` joins like neighbours. */
function winnerMap(cells, { width, xLabels, yLabels, xName, yName, metric, inRuns }) {
  const ys = yLabels.map((label) => shorten(label, width / 4));
  const left = widest(ys) + (yName === "" ? 12 : 48);
  const wanted = Math.max(200, 1.1 * widest(cells.map(({ row }) => row.pipeline)) + 24);
  const each = Math.min(wanted, 320, (width - left - (inRuns ? 30 : 4)) / xLabels.length);
  const xs = inRuns ? xLabels.map(withMinus) : xLabels.map((label) => shorten(label, each - 8));
  const interval = inRuns ? Math.ceil((widest(xs) + 16) / each) - 1 : 0;
  const lengths = inRuns ? runLengths(cells) : [];
  const grid = { left, top: 4, width: each * xs.length, height: TILE_HEIGHT * ys.length };
  const naming = { nameLocation: "middle", nameTextStyle: { color: INK } };
  const renderItem = ({ dataIndex }, api) => {
    const { x, y, row } = cells[dataIndex];
    const [across, down] = api.coord([x, y]);
    if (!inRuns) {
      return tile(row, [across, down], each);
    }
    // Each setting keeps its own tooltip.
    const shape = { x: across - each / 2, y: down - TILE_HEIGHT / 2, width: each, height: TILE_HEIGHT };
    const length = lengths[dataIndex];
    const run = length === 0 ? [] : tile(row, [across + (each * (length - 1)) / 2, down], each * length, true).children;
    const target = { type: "rect", shape, style: { fill: "transparent" } };
    return { type: "group", children: [...run.map((part) => ({ ...part, silent: true })), target] };
  };
  return {
    height: grid.top + grid.height + (xName === "" ? 28 : 50),
    grid,
    xAxis: categoryAxis(xs, { ...naming, name: shorten(xName, grid.width), nameGap: 28, axisLabel: { interval } }),
    yAxis: categoryAxis(ys, {
      ...naming,
      name: shorten(yName, grid.height),
      nameGap: widest(ys) + 22,
      inverse: true,
    }),
    series: {
      type: "custom",
      renderItem,
      data: cells.map(({ x, y, row }) => ({ value: [x, y], tip: winnerTip(row, metric) })),
    },
  };
}

/** The columns that run across a map of some rows, and those that run down. */
function mapColumns(rows) {
  const columns = varying(rows, settingColumns);
  const long = longAxisOf(rows);
  const across = long == null ? columns.slice(-1) : [long];
  return { across, down: columns.filter((column) => !across.includes(column)) };
}

function winnersFigure(metric, overall, bySubject) {
  const inRuns = longAxisOf(overall) != null;
  const view = figure(`${metric}-winners`, (width) => {
    const { across, down } = mapColumns(scope.value.rows);
    const [x, y] = [mapSide(across), mapSide(down)];
    const [xs, ys] = [xPage.value, yPage.value];
    const cells = scope.value.rows
      .map((row) => ({ x: x.indexIn(xs, row), y: y.indexIn(ys, row), row }))
      .filter((cell) => cell.x >= 0 && cell.y >= 0);
    const labels = { xLabels: xs.map(x.label), yLabels: ys.map(y.label) };
    return winnerMap(cells, { width, metric, inRuns, ...labels, xName: x.name, yName: y.name });
  });
  const repage = () => {
    const { across, down } = mapColumns(scope.value.rows);
    const columns = mapGroups(scope.value.rows, across);
    xPage = pages("Columns", columns, inRuns ? columns.length : TILES_ACROSS, view.redraw);
    yPage = pages("Rows", groups(scope.value.rows, down), MAP_ROWS_PER_PAGE, view.redraw);
    view.setControls(scope, yPage, xPage);
  };
  const turn = () => {
    repage();
    view.redraw();
  };
  const scopes = [{ name: "together", rows: overall }];
  if (bySubject.length > 0) {
    scopes.push({ name: "together, and each", rows: [...overall, ...bySubject] });
  }
  const isSmall = ({ rows }) =>
    Object.values(mapColumns(rows)).slice(inRuns ? 1 : 0).every((side) => groups(rows, side).length <= TILES_ACROSS);
  const scope = choice("Subjects", scopes, turn, { name: ({ name }) => name, initial: scopes.findLast(isSmall) });
  let xPage, yPage;
  repage();
  return view.nodes;
}

function winnersSection(metric) {
  const shown = (rows) =>
    rows.filter((row) => row.metric === metric && (shownDataset == null || row.dataset === shownDataset));
  const overall = shown([...overallRows("winners"), ...rowsOf("winners")]);
  if (overall.length === 0) {
    return null;
  }
  const sideBySide = datasets.length > 1 && shownDataset == null;
  const bySubject = sideBySide ? [] : shown(rowsOf("winners_by_subject"));
  const smallest = smallestText(comparisonsOf(metric));
  const text = [
    `The pipeline that leads in ${metricName(metric)} in each setting${longAxisOf(overall) == null ? ", and its mean" : ""}.`,
    overallRows("winners").length > 0 ? "The size “all” is the whole curve." : "",
    outline.pipelines.length > 1
      ? `Full colour: significantly ahead of all others, by at least ${smallest}. ` +
        "Pale: within that of another (≈), or open."
      : "There is one pipeline, and so no contest.",
  ];
  return element(
    "section",
    { id: "winners" },
    element("h2", {}, "Which pipeline wins where"),
    caption(text.filter(Boolean).join(" ")),
    loneSubjectNote(),
    excerptNote("overall_winners", "winners", ...(sideBySide ? [] : ["winners_by_subject"])),
    winnersFigure(metric, overall, bySubject),
  );
}
