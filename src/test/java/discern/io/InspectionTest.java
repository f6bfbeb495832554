package discern.io;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.array.NpzWriter;
import discern.io.internal.inspect.Inspector;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectionTest {
  private Folder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new Folder(path);
  }

  /** The block that is proposed for a table, which must run. */
  private String block(String header, int rows, IntFunction<String> row) {
    folder.with("t.csv", Lab.table(header, rows, row));
    return block("t.csv");
  }

  private String block(String name) {
    Proposal proposal = Inspector.of(folder.location().child(name));
    assertThat(proposal.text()).doesNotContain("does not run");
    return proposal.block().without("files").text();
  }

  @Test
  void aClockGivesTheRateDespiteItsHolesAndIsNoChannel() {
    assertThat(
            block(
                "Time:64Hz,Epoch,C3,Event Id,Event Date",
                1000,
                t ->
                    t / 64.0
                        + ","
                        + t / 32
                        + ","
                        + Lab.noise(t)
                        + (t % 100 == 0 ? "," + (769 + t / 100 % 2) + ":33282,1:1" : ",,")))
        .isEqualTo(
            "{events: Event Id, sample-rate: 64, ignore: [Epoch, Event Date], epoch: [0, 1], classes: [769, 770]}");
    assertThat(
            block(
                "timestamps,C3,Marker",
                3000,
                t ->
                    (t + t / 340 * 60) / 100.0
                        + ","
                        + Lab.noise(t)
                        + ","
                        + (t % 100 == 0 ? 1 + t / 100 % 2 : 0)))
        .contains("sample-rate: 100");
  }

  @Test
  void samplesWithStatesGetWindowsAndNamedColumnsTheirKeys() {
    assertThat(
            block(
                "Time,C3,state",
                2000,
                t -> (1_600_000_000_000L + 4L * t) + "," + Lab.noise(t) + "," + t / 1000))
        .isEqualTo(
            "{label: state, sample-rate: 250, windows: {seconds: 2, step: 2}, classes: [0, 1]}");
    assertThat(
            block(
                "subject,trial,x,sick",
                80,
                row -> row / 20 + "," + row / 5 + "," + Lab.noise(row) + "," + row / 40))
        .isEqualTo("{label: sick, subject: subject, group: trial, classes: [0, 1]}");
    assertThat(Inspector.of(folder.location().child("t.csv")).text()).contains("each of one class");
  }

  @Test
  void whatCannotBeDecidedIsSaidAtItsKey() {
    folder.with("rest.csv", Lab.table("time,C3", 500, t -> t / 100.0 + "," + Lab.noise(t)));
    assertThat(Inspector.of(folder.location().child("rest.csv")).text())
        .contains("does not run", "# label: SET THIS", "windows:");
  }

  private String annotated(IntFunction<String> rows) {
    double[] x = Lab.series(6000, Lab::noise);
    Lab.record(folder, "d/sub-1/eeg/sub-1_eeg", 10, "Cz,EOG-left", List.of(), x, x);
    folder.with("d/sub-1/eeg/sub-1_events.tsv", Lab.table("onset,duration,trial_type", 10, rows));
    return block("d");
  }

  @Test
  void cuesAndStatesAreToldFromOtherEvents() {
    assertThat(
            annotated(
                i ->
                    "%d,8,768\n%d,1,%d".formatted(10 * i, 10 * i + 2, 769 + i % 2)
                        + (i == 3 ? "\n30,8,1023" : "")))
        .isEqualTo(
            "{ignore: [EOG-left], reject: {events: [1023]}, epoch: [0, 1], classes: [769, 770]}");
    assertThat(annotated(i -> 60 * i + ",60,Sleep stage " + i % 2))
        .contains("windows: {seconds: 30, step: 30}")
        .doesNotContain("epoch");
  }

  @Test
  void aStudyKeepsItsNameInOtherCodePages() {
    Map<String, List<String>> names =
        Map.of(
            "windows-1251", List.of("Воображение движения", "Моторика", "Исследование P300"),
            "windows-1250", List.of("Představa pohybu, měření", "Wyobrażenie ruchu ręką"),
            "windows-1252", List.of("Étude à Genève", "Übung", "Señal µV", "Søvn", "è"),
            "windows-1253", List.of("Μελέτη κίνησης"),
            "windows-1254", List.of("Çalışma ağırlığı"),
            "windows-1255", List.of("מחקר תנועה ראשון"),
            "Shift_JIS", List.of("運動想起の実験"),
            "GBK", List.of("运动想象研究"),
            "EUC-KR", List.of("운동 상상 연구"));
    names.forEach(
        (charset, all) ->
            all.forEach(
                name -> {
                  String study = "name: " + name + "\n";
                  assertThat(Text.decodeStudy(study.getBytes(Charset.forName(charset)), "s"))
                      .isEqualTo(study);
                }));
    String thai = "name: การทดลอง\n# encoding: TIS-620\n";
    assertThat(Text.decodeStudy(thai.getBytes(Charset.forName("TIS-620")), "s")).isEqualTo(thai);
  }

  @Test
  void aButtonOnTopOfCodesGetsAMask() {
    Lab.record(
        folder,
        "a",
        10,
        "Cz,Status",
        List.of(),
        Lab.series(200, Lab::noise),
        Lab.series(200, t -> t % 20 < 10 ? 0 : 1 + t / 20 % 2 + (t % 20 == 15 ? 256 : 0)));
    assertThat(block("a.vhdr")).isEqualTo("{trigger: {mask: 255}, epoch: [0, 1], classes: [1, 2]}");
  }

  @Test
  void aMatrixBesideItsClockIsARecording() throws IOException {
    try (NpzWriter npz = new NpzWriter(folder.location().child("a.npz").create())) {
      npz.begin("times", 2000);
      npz.append(Lab.series(2000, t -> 5000 + t / 250.0));
      npz.begin("eeg", 2000, 2);
      npz.append(Lab.series(4000, Lab::noise));
    }
    assertThat(folder.inspect("a.npz"))
        .contains("sample-rate: 250", "# events-file: SET THIS")
        .doesNotContain("axes");
    folder.with("a.tsv", Lab.table("onset\tduration\tvalue", 6, k -> k + "\t0\t" + k % 2));
    assertThat(block("a.npz"))
        .isEqualTo(
            "{signal: eeg, events-file: a.tsv, sample-rate: 250, epoch: [0, 0.2], classes: [0, 1]}");
  }

  @Test
  void aRecordingWithoutEventsGetsTheTableBesideIt() {
    Lab.record(folder, "a", 10, "Cz", List.of(), Lab.series(100, Lab::noise));
    folder.with("a_events.tsv", Lab.table("onset\tvalue", 6, k -> k + "\t" + k % 2));
    assertThat(block("a.vhdr"))
        .isEqualTo("{events-file: a_events.tsv, epoch: [0, 1], classes: [0, 1]}");
  }

  @Test
  void occasionalNotesInATableOfFeaturesAreNoCues() {
    assertThat(
            block(
                "x,notes,sick",
                80,
                row ->
                    Lab.noise(row)
                        + ","
                        + (row % 10 == 0 ? List.of("moved", "blinked").get(row / 40) : "")
                        + ","
                        + row % 2))
        .isEqualTo("{label: sick, ignore: [notes], classes: [0, 1]}");
  }
}
