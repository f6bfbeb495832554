package discern.results.internal;

import discern.io.parquet.Column;
import java.util.List;
import java.util.Map;

/** The tables of a study with {@code patterns: true}. */
public final class PatternColumns {
  public static final String PATTERNS = "patterns";
  public static final String FITS = "pattern_fits";
  public static final String POSITIONS = "channel_positions";

  /** The tables that have rows for each subject, with their columns after the subject's. */
  public static final Map<String, List<Column>> BY_SUBJECT =
      Map.of(
          PATTERNS,
          List.of(
              Column.text("pipeline"),
              Column.text("kind"),
              Column.text("class"),
              Column.text("channel"),
              Column.integer("sample"),
              Column.real("time"),
              Column.text("band"),
              Column.integer("component"),
              Column.real("pattern")),
          FITS,
          List.of(
              Column.text("pipeline"),
              Column.text("status"),
              Column.text("message"),
              new Column("held_out", Column.Kind.FLAG),
              Column.real("artefact_share"),
              Column.text("artefact_channels"),
              Column.text("unit")));

  public static final List<Column> OF_POSITIONS =
      List.of(Column.text("channel"), Column.real("x"), Column.real("y"));

  private PatternColumns() {}
}
