package discern.results.internal.prose;

import static org.assertj.core.api.Assertions.assertThat;

import discern.config.Catalogue;
import discern.config.Citation;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Place;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.YamlReader;
import discern.config.internal.citations.Bibliography;
import discern.model.ClassifierPlugin;
import discern.model.StepPlugin;
import discern.simulate.GeneratorPlugin;
import discern.study.analysis.AnalysisPlugin;
import discern.study.metric.MetricPlugin;
import discern.testing.BuiltInPipelines;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every built-in method declares for a Methods section, and how a phrase is filled. */
class PhraseTest {
  private static final Catalogue CATALOGUE = Catalogue.load();
  private static final Citation HOERL =
      Citation.of("article", "Hoerl, A. E. and Kennard, R. W.", "1970", "Ridge regression");
  private static final Declaration RIDGE =
      Declaration.of(
          "ridge-lda",
          "",
          Parameter.withDefault("ridge", Type.nonNegative(), "1", ""),
          Parameter.optional("note", Type.text(), ""));

  /** Textbook operations, and discern's own. Any other built-in method names its source. */
  private static final Set<String> WITHOUT_SOURCE =
      Set.of(
          ("append-covariates band-amplitudes band-pass bin-means channel-difference concatenate crop"
                  + " filter-bank log log-variance packets pick-channels pool-subjects python standardize"
                  + " auto-erp auto-vep transfer-erp logistic-regression nearest-mean")
              .split(" "));

  private static Stream<Declaration> builtIn(List<Class<? extends Plugin<?>>> kinds) {
    return kinds.stream()
        .<Plugin<?>>flatMap(kind -> CATALOGUE.all(kind).stream())
        .filter(plugin -> plugin.getClass().getName().startsWith("discern."))
        .map(Plugin::declaration);
  }

  @Test
  void everyBuiltInHasAPhraseThatCoversItsKeysAndCitesItsSources() {
    assertThat(
            builtIn(
                List.of(
                    StepPlugin.class,
                    ClassifierPlugin.class,
                    MetricPlugin.class,
                    GeneratorPlugin.class,
                    AnalysisPlugin.class)))
        .hasSizeGreaterThan(70)
        .allSatisfy(
            own -> {
              assertThat(own.phrase()).as(own.name()).isNotEmpty();
              assertThat(own.parameters())
                  .as(own.name())
                  .allMatch(key -> Phrase.mentions(own.phrase(), key));
              for (int number = 1; number <= own.sources().size(); number++) {
                assertThat(own.phrase()).containsPattern("[\\[ ]" + number + "(, \\d)*]");
              }
              assertThat(own.phrase()).doesNotContain(own.sources().size() + 1 + "]");
            });
    assertThat(
            builtIn(List.of(StepPlugin.class, ClassifierPlugin.class))
                .filter(own -> own.sources().isEmpty())
                .map(Declaration::name))
        .hasSameElementsAs(WITHOUT_SOURCE);
  }

  static List<String> pipelines() {
    return BuiltInPipelines.all().stream().filter(pipeline -> !pipeline.contains("{cv:")).toList();
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void noMarkIsLeftInABuiltInPipeline(String pipeline) {
    for (Set<String> facts :
        List.of(Set.<String>of(), Set.of("multiclass", "sources", "rest", "filter-bank"))) {
      assertThat(MethodText.inTurn(new MethodText(CATALOGUE, facts).pipeline(nodes(pipeline))))
          .doesNotContainPattern("[{}\\[\\]|]|\\(s\\)|  | ,|the default");
    }
  }

  @Test
  void alternativesAreMergedOnlyWhereEveryCombinationWasRun() {
    MethodText text = new MethodText(CATALOGUE, Set.of());
    assertThat(text.pipeline(nodes("[{bin-means: 1}, lda]", "[{bin-means: 8}, mdm]")))
        .satisfiesExactly(
            step -> assertThat(step).endsWith("in 1 or 8 consecutive time bins"),
            last -> assertThat(last).startsWith("either linear").contains(" or classification"));
    assertThat(text.pipeline(nodes("[csp, lda]", "[covariances, mdm]")))
        .singleElement()
        .asString()
        .matches(
            "either \\(1\\) .*spatial patterns.*, then linear .* or \\(2\\) .*covariance.*, then .*Riemannian.*");
  }

  @Test
  void aSourceIsCitedOnlyWhereItsPartOfTheMethodRan() {
    MethodText text = new MethodText(CATALOGUE, Set.of());
    assertThat(text.pipeline(nodes("[align, csp, {shrinkage-lda: 0.2}]")).toString())
        .contains("He and Wu, 2020", "intensity of 0.2")
        .doesNotContain("Zanini", "Grosse-Wentrup", "Ledoit");
    assertThat(text.pipeline(nodes("[{covariances: sample}, align, mdm]")).toString())
        .contains("Zanini et al., 2018", "Riemannian mean")
        .doesNotContain("He and Wu", "Chen");
  }

  @Test
  void aUsersMethodNeedsNoPhrase() {
    assertThat(filled(RIDGE, "{}")).isEqualTo("ridge-lda (ridge = 1)");
    assertThat(filled(RIDGE.phrased("LDA with {ridge} ridge(s)", HOERL), "{note: x}"))
        .isEqualTo("LDA with 1 ridge (note = x) (Hoerl and Kennard, 1970)");
    assertThat(filled(RIDGE.phrased("{rigde} [1] [2] {note", HOERL), "{}"))
        .isEqualTo("{rigde} (Hoerl and Kennard, 1970) [2] {note");
  }

  @Test
  void aValueIsNeverReadAsAMark() {
    assertThat(filled(RIDGE.phrased("{note} [1]", HOERL), "{note: '{ridge} [1] (s)'}"))
        .isEqualTo("{ridge} [1] (s) (Hoerl and Kennard, 1970)");
  }

  @Property(tries = 300, seed = "1")
  void anyPhraseGivesATextThatCitesOrNotAsItsListSays(
      @ForAll
          @Chars({'{', '}', '|', ':', '[', ']', '1', '0', 'R', 'I', ' '})
          @StringLength(max = 14)
          String marks) {
    String text =
        filled(RIDGE.phrased(marks.replace("R", "ridge").replace("I", "if "), HOERL), "{}");
    assertThat(Bibliography.citedIn(text, List.of(HOERL))).hasSize(text.contains("Hoerl") ? 1 : 0);
  }

  @Test
  void worksKeepTheirOwnKeysAndTheirTextInBibtex() {
    Citation odd =
        Citation.of("misc", "Jan Müller", "2001", "50 % of a {b & c_d").with("pages", "1–2");
    Citation other = Citation.of("misc", "Müller, K.", "2001", "Another");
    assertThat(Bibliography.bibtex(List.of(odd, other)))
        .contains(
            "@misc{muller2001,",
            "@misc{muller2001-2,",
            "author = {Jan M{\\\"u}ller}",
            "title = {{50 \\% of a {\\textbraceleft}b \\& c\\_d}}",
            "pages = {1--2}");
  }

  private static List<Node> nodes(String... texts) {
    return Stream.of(texts).map(text -> YamlReader.value(text, new Place("test", 1))).toList();
  }

  private static String filled(Declaration declaration, String keys) {
    return Phrase.of(
        declaration,
        List.of(Settings.read(declaration, nodes(keys).get(0), CATALOGUE)),
        new Phrase.Context() {
          @Override
          public Set<String> facts() {
            return Set.of();
          }

          @Override
          public String steps(List<Node> chains) {
            throw new AssertionError("it has no nested steps");
          }

          @Override
          public Optional<String> estimator(Settings settings) {
            return Optional.empty();
          }
        });
  }
}
