package discern.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ElectrodesTest {
  /** For each electrode of one of MNE's montages, the degrees to its place here. */
  private static List<Double> errors(String montage) {
    Reference known = Reference.load("patterns").get(montage);
    List<String> names = List.of(known.text("names").split(" "));
    Matrix directions = known.matrix("directions");
    Map<String, Electrodes.Position> positions = Electrodes.positions(names);
    assertThat(positions.keySet()).containsExactlyElementsOf(names);
    List<Double> errors = new ArrayList<>();
    for (int e = 0; e < names.size(); e++) {
      Electrodes.Position own = positions.get(names.get(e));
      double polar = Math.hypot(own.x(), own.y()) * Math.PI / 2;
      double azimuth = Math.atan2(own.y(), own.x());
      double[] direction = {
        Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)
      };
      double[] apart = Vectors.minus(direction, directions.row(e));
      errors.add(Math.toDegrees(2 * Math.asin(Math.sqrt(Vectors.dot(apart, apart)) / 2)));
    }
    return errors;
  }

  @Test
  void everyElectrodeOfThe1005SystemLiesWhereMneHasItOnASphere() {
    assertThat(errors("spherical")).hasSizeGreaterThan(330).allMatch(degrees -> degrees < 0.05);
  }

  @ParameterizedTest
  @CsvSource({
    "FP1, Fp1",
    "Fc5., FC5",
    "C3.., C3",
    "EEG Fz-Ref, Fz",
    "EEG FP2-LE, Fp2",
    "EEG-Oz, Oz",
    "C4-A1, C4",
    "Cz:M1/M2, Cz",
    "T3, T7",
    "eeg t6-ref, P8",
    "fcc3H, FCC3h"
  })
  void aNameMayBeWrittenInManyWays(String written, String plain) {
    Map<String, Electrodes.Position> positions = Electrodes.positions(List.of(written, plain));

    assertThat(positions).hasSize(2);
    assertThat(positions.get(written)).isEqualTo(positions.get(plain));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "E12", "Fp1-F7", "C7", "O3", "F11", "Tz", "EOG", "C3@band1", ""})
  void otherNamesHaveNoPosition(String name) {
    assertThat(Electrodes.positions(List.of(name, "Cz"))).containsOnlyKeys("Cz");
  }

  @Test
  void runningNumbersAreNoElectrodes() {
    List<String> bioSemi =
        Stream.of("A", "B", "C", "D")
            .flatMap(letter -> IntStream.rangeClosed(1, 32).mapToObj(n -> letter + n))
            .toList();
    List<String> columns = IntStream.rangeClosed(1, 8).mapToObj(n -> "f" + n).toList();

    assertThat(Electrodes.positions(bioSemi)).isEmpty();
    assertThat(Electrodes.positions(columns)).isEmpty();
    assertThat(Electrodes.positions(List.of("C3", "C1", "Cz", "C2", "C4"))).hasSize(5);
  }

  @Test
  void theEyesAndTemplesAreTheFrontAndItsRim() {
    List<String> exposed = List.of("Fp1", "AFz", "F5", "FT10", "T4", "VEOG", "EOG left");
    List<String> others = List.of("Fz", "F3", "FC5", "TP9", "P7", "A1", "Oz", "7");

    assertThat(
            Electrodes.atEyesOrTemples(Stream.concat(exposed.stream(), others.stream()).toList()))
        .containsExactlyInAnyOrderElementsOf(exposed);
  }
}
