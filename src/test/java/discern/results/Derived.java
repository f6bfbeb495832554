package discern.results;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Location;
import discern.io.Storage;
import discern.results.internal.ClassTally;
import discern.results.internal.derived.DataTables;
import discern.results.internal.derived.DerivedTables;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.PlannedRows;
import discern.results.internal.inference.PointReducer;
import discern.results.internal.inference.PointScores;
import discern.results.internal.inference.ReducedPoint;
import discern.results.internal.inference.TrustChecks;
import discern.study.Cell;
import discern.study.Study;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.run.Evaluator;
import discern.study.run.Look;
import discern.study.run.Outcome;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.study.run.Survey;
import discern.testing.Rows;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** A study's result folder, made without Spark. */
public record Derived(Path path, ResultFolder folder, Plan plan, PointReducer reducer) {
  /** Runs a study whose data are in {@code root} into {@code root/out}. */
  public static Derived of(String yaml, Path root) {
    Path path = root.resolve("out");
    ResultFolder folder = new ResultFolder(Storage.fromEnvironment().local(path.toString()));
    SubjectCache cache = new SubjectCache();
    Study study = Studies.parse(yaml, root);
    Look look =
        Look.of(Look.errands(study).stream().map(errand -> errand.run(study, cache)).toList());
    Plan plan = new Plan(study, look.surveys());
    PointReducer reducer = score(plan, cache, folder);
    Tables tables = reducer.tables();
    Inferences inferences = new Inferences(plan, tables, digests(folder, reducer));
    DataTables.write(plan, look.portraits(), tables, folder);
    DerivedTables.write(inferences, TrustChecks.of(inferences), folder);
    RunRecord.Counts fits = new RunRecord.Counts(plan.fits(), plan.fits(), 0);
    new RunRecord(
            1,
            plan.study().name(),
            "1",
            "none",
            "17",
            "netlib",
            "none",
            "2020-01-01T00:00:00Z",
            1,
            "",
            plan.hashes(),
            Map.of(),
            RunRecord.Dropped.of(plan),
            fits)
        .write(folder);
    folder.replaceFile(ResultFolder.STUDY, yaml);
    return new Derived(path, folder, plan, reducer);
  }

  /** Stores a study's scores in {@code root}, and infers from them without writing any more. */
  public static Inferences infer(String yaml, Path root) {
    ResultFolder folder = new ResultFolder(Storage.fromEnvironment().local(root.toString()));
    SubjectCache cache = new SubjectCache();
    Plan plan = Plan.of(Studies.parse(yaml), cache);
    PointReducer reducer = score(plan, cache, folder);
    return new Inferences(plan, reducer.tables(), digests(folder, reducer));
  }

  private static PointReducer score(Plan plan, SubjectCache cache, ResultFolder folder) {
    Tables tables = Tables.of(plan);
    PartWriter writer = new PartWriter(folder, tables, "0");
    try (writer) {
      for (Survey survey : plan.surveys()) {
        score(plan.study().cell(survey.cell()), survey, cache, writer);
      }
    }
    folder.publish("0", writer.written());
    return new PointReducer(plan, tables, PlannedRows.of(plan, Map.of()));
  }

  private static List<ReducedPoint> digests(ResultFolder folder, PointReducer reducer) {
    Tables tables = reducer.tables();
    Map<Point, PointScores> points =
        PointScores.read(folder.part(Tables.SCORES, "0"), tables, Optional.empty());
    BiConsumer<Point, PointScores> absorb = (point, more) -> points.get(point).absorb(more);
    for (Location file : folder.files(Tables.INFLUENCE)) {
      PointScores.readInfluence(file, tables, Optional.empty()).forEach(absorb);
    }
    for (Location file : folder.files(ClassTally.TABLE)) {
      PointScores.readTallies(file, tables, Optional.empty()).forEach(absorb);
    }
    for (Location file : folder.files(SpellerTables.SELECTIONS)) {
      PointScores.readSelections(file, tables, Optional.empty()).forEach(absorb);
    }
    return reducer.pieces(points).entrySet().stream()
        .map(piece -> reducer.digest(piece.getKey().point(), piece.getValue()))
        .toList();
  }

  private static void score(Cell cell, Survey survey, SubjectCache cache, PartWriter writer) {
    Evaluator evaluator = new Evaluator(cell, survey.classes());
    try (SplitSeries splits = cache.open(cell, survey.subject())) {
      for (int size : survey.design().sizes()) {
        Point point = new Point(cell.coordinates(), survey.subject(), size);
        for (int repetition = 0; repetition < survey.design().repetitions(); repetition++) {
          SplitData split = splits.at(size, repetition);
          for (Outcome outcome :
              evaluator.evaluate(split, List.copyOf(cell.pipelines().keySet()))) {
            writer.add(point, repetition, split, outcome, evaluator);
          }
        }
      }
    }
  }

  /** A table's rows that have some values: a column's name, its value, and so on. */
  public List<Map<String, Object>> rows(String table, Object... wanted) {
    return Rows.read(path, table).stream()
        .filter(
            row -> {
              for (int i = 0; i < wanted.length; i += 2) {
                if (!wanted[i + 1].equals(row.get(wanted[i]))) {
                  return false;
                }
              }
              return true;
            })
        .toList();
  }

  /** The one such row. */
  public Map<String, Object> row(String table, Object... wanted) {
    List<Map<String, Object>> rows = rows(table, wanted);
    assertThat(rows).hasSize(1);
    return rows.get(0);
  }

  /** The codes in {@code warnings/}. */
  public List<Object> warnings() {
    return rows("warnings").stream().map(row -> row.get("code")).distinct().toList();
  }

  public static double real(Map<String, Object> row, String column) {
    return row.get(column) instanceof Double value ? value : Double.NaN;
  }
}
