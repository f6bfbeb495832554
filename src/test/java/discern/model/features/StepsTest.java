package discern.model.features;

import static discern.testing.Fixtures.assertClose;
import static discern.testing.Fixtures.transform;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepsTest {
  /** Two trials of 7 samples at 10 Hz from −0.2 s. A value's digits: trial, channel, sample. */
  private static final Epochs DIGITS =
      Epochs.of(
          Matrix.of(2, 14, (trial, j) -> 100 * trial + 10 * (j % 2) + j / 2),
          new Layout(List.of("C3..", "C4.."), 7, 10, -0.2),
          new int[] {0, 1},
          List.of("a", "b"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          crop: [0, 0.2]                                  | 102 112 103 113
          bin-means: 3                                    | 100.5 110.5 102.5 112.5 105 115
          pick-channels: c4                               | 110 111 112 113 114 115 116
          channel-difference: [C4, 1]                     | 10 10 10 10 10 10 10
          concatenate: [{bin-means: 1}, {crop: [0, 0.1]}] | 103 113 102 112
          concatenate: [[{pick-channels: 2}, {bin-means: 1}], {bin-means: 1}] | 113 103 113
          """)
  void aStepMakesTheValuesItDescribes(String step, String expected) {
    double[] values = Stream.of(expected.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertClose(transform(step, DIGITS).features().row(1), values, 1e-14);
  }

  @Test
  void packetsKeepTheirTrialsLabelCovariatesAndOrigin() {
    Covariates age = new Covariates(List.of("age"), Matrix.of(2, 1, new double[] {30, 40}));
    Epochs packets = transform("packets: {seconds: 0.4, overlap: 2}", DIGITS.withCovariates(age));
    assertThat(packets.channel(3, 1)).containsExactly(112, 113, 114, 115);
    assertThat(packets.labels()).containsExactly(0, 0, 1, 1);
    assertThat(packets.covariates().values().data()).containsExactly(30, 30, 40, 40);
    Epochs halves = transform("packets: 2", packets);
    assertThat(
            IntStream.range(0, halves.size())
                .mapToObj(halves::origin)
                .map(origin -> origin.trial() + "." + origin.packet()))
        .containsExactly("0.0", "0.1", "0.2", "0.3", "1.0", "1.1", "1.2", "1.3");
  }

  @ParameterizedTest
  @CsvSource({"standardize", "'concatenate: [standardize]'"})
  void standardizingUsesTheTrainingRowsAlone(String step) {
    Layout layout = Layout.flat(2);
    List<String> classes = List.of("a", "b");
    Matrix rows = Matrix.of(4, 2, new double[] {1, 0.1, 1, 0.1, 5, 0.1, 5, 0.1});
    Training training = Training.of(Epochs.of(rows, layout, new int[] {0, 0, 0, 1}, classes));
    Epochs test = Epochs.of(Matrix.ofRows(new double[] {9, 7}), layout, new int[1], classes);
    Epochs scaled =
        Fixtures.pipeline("[" + step + ", lda]").stages().get(0).step().fit(training).apply(test);
    assertClose(scaled.features().data(), new double[] {3, 0}, 1e-14);
  }

  @Test
  void standardizingChangesNoScoreOfLda() {
    Epochs epochs = Fixtures.blobs(40, Layout.flat(5), 3, 1, 1);
    assertClose(
        Fixtures.pipeline("[standardize, lda]").fit(Training.of(epochs)).scores(epochs),
        Fixtures.pipeline("[lda]").fit(Training.of(epochs)).scores(epochs),
        1e-10);
  }

  @Test
  void aLogarithmOfZeroIsAFailedFit() {
    assertClose(
        transform("log", DIGITS.select(new int[] {1})).channel(0, 0),
        IntStream.range(100, 107).mapToDouble(Math::log).toArray(),
        1e-15);
    assertThatThrownBy(() -> transform("log", DIGITS))
        .isInstanceOf(FitException.class)
        .hasMessage("log needs values above 0, but channel C3.. of epoch 0 has 0.0");
    Epochs flat = transform("channel-difference: [1, 2]", DIGITS);
    assertThatThrownBy(() -> transform("log-variance", flat))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("needs a variance above 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          packets                                 | needs either 'samples' or 'seconds'
          packets: 8                              | packets of 8 samples from epochs of 7
          packets: {samples: 3, overlap: 3}       | cannot overlap by 3
          band-pass: [1, 5]                       | below half the sample rate, 5 Hz
          band-pass: [1, 4]                       | needs more than 27 samples, but there are 7
          band-amplitudes                         | holds no bin
          band-amplitudes: {window: hanning}      | 'hann
          band-power: {bands: [[4, 2]]}           | 'bands' must be
          welch-psd: {segment: 8}                 | longer than the epoch
          welch-psd: {segment: 4, overlap: 4}     | cannot overlap by 4
          welch-psd: {segment: 4, fft-size: 3}    | cannot hold a segment of 4
          welch-psd: {segment: 2, symmetric: true}| is zero at all its 2 samples
          wavelet: sym4                           | db1 to db20
          crop: [0, 0.6]                          | lie within the epoch
          bin-means: 8                            | 8 bins from 7 samples
          channel-difference: [C3, 1]             | names one channel twice
          pick-channels: Cz                       | no channel 'Cz'
          concatenate: [lda]                      | is a classifier
          concatenate: [[], {packets: 3}]         | different numbers of packets
          concatenate: [[wavelet, welch-psd]]     | needs signals in time
          """)
  void settingsThatDoNotSuitAreRefusedWithTheirPlace(String step, String cause) {
    assertThatThrownBy(() -> transform(step, DIGITS))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.yaml:1: ")
        .hasMessageContaining(cause);
  }
}
