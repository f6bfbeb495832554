// The section on a speller: accuracy and bit rate against the rounds of flashes.

const SPELLER_VALUES = [
  { column: "accuracy", name: "selections right", fraction: true },
  { column: "bits_per_minute", name: "bits per minute", fraction: false },
];

function spellerPoint(row, { column, fraction }) {
  const tip = [
    row.pipeline,
    `rounds: ${row.rounds}, selections: ${number(row.selections)}`,
    `accuracy ${withInterval(row.accuracy, row.ci_low, row.ci_high)}`,
    row.bits_per_minute == null ? "" : `${number(row.bits_per_minute)} bits per minute`,
  ];
  const [low, high] = fraction ? [row.ci_low, row.ci_high] : [null, null];
  return { x: row.rounds, value: row[column], low, high, tip };
}

function spellerSection() {
  const rows = inView([...rowsOf("speller_across_subjects"), ...rowsOf("speller")]);
  if (rows.length === 0) {
    return null;
  }
  const view = figure("speller", (width) => {
    const panels = page.value.map((own) => ({
      title: titleOf(own[0], varying(rows, settingColumns)),
      lines: groups(own, ["pipeline"]).map((line) => ({
        label: line[0].pipeline,
        ...pipelineLook(line[0].pipeline),
        dashed: false,
        points: line.map((row) => spellerPoint(row, shown.value)),
      })),
    }));
    const { name: yName, fraction } = shown.value;
    return curvePanels(panels, { width, xName: "rounds", yName, fraction, sharedScale: true });
  });
  const known = SPELLER_VALUES.filter(({ column }) => rows.some((row) => row[column] != null));
  const shown = choice("Show", known, view.redraw, { name: ({ name }) => name });
  const page = pages("Panels", groups(rows, settingColumns), PANELS_PER_PAGE, view.redraw);
  view.setControls(shown, page);
  return section(
    "speller",
    { title: "Speller", hint: "selections right, by rounds of flashes" },
    caption(
      "The share of selections that are right, with its 95 % interval, after each round of flashes; " +
        "or Wolpaw's bit rate. Only selections that have a target and lie wholly in a test set count.",
    ),
    excerptNote("speller", "speller_across_subjects"),
    view.nodes,
  );
}
