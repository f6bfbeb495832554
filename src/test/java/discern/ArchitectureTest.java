package discern;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceRule;
import discern.api.Internal;
import discern.api.Supported;
import discern.cli.Main;
import discern.study.protocol.MonteCarlo;
import discern.study.protocol.ProtocolPlugin;
import discern.study.protocol.Resampling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** Holds the code to docs/architecture.md and docs/api.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  /** A row of the page's table: packages that may use each other, and those of the rows above. */
  private static final Pattern LAYER = Pattern.compile("(?m)^\\| (`[a-z.]+`(?:, `[a-z.]+`)*) \\|");

  /**
   * Released types that cannot leave their package, each with the packages that it needs although
   * those use its own.
   */
  private static final Map<String, String> FORCED_CIRCLES =
      Map.of(
          "discern.data.Splits",
          "discern.data.internal",
          "discern.model.Sources",
          "discern.model.internal",
          "discern.model.Stage",
          "discern.model.internal",
          "discern.io.Recordings",
          "discern.io.internal..",
          "discern.io.EpochsExport",
          "discern.io.array");

  @Test
  void eachPackageUsesOnlyThoseListedBeforeIt() throws IOException {
    List<String> rows =
        LAYER
            .matcher(Files.readString(Path.of("docs/architecture.md")))
            .results()
            .map(row -> row.group(1))
            .toList();
    List<String> upward = new ArrayList<>();
    for (JavaClass type : PRODUCT) {
      int own = layerOf(type, rows);
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        JavaClass used = use.getTargetClass().getBaseComponentType();
        if (used.getName().startsWith("discern.")
            && !isForwarder(type)
            && !isForwarder(used)
            && layerOf(used, rows) > own) {
          upward.add(use.getDescription());
        }
      }
    }
    assertThat(upward).isEmpty();
  }

  /** The row of a type's package, or else of the nearest package around it. */
  private static int layerOf(JavaClass type, List<String> rows) {
    for (String name = type.getPackageName();
        name.contains(".");
        name = name.substring(0, name.lastIndexOf('.'))) {
      for (int row = 0; row < rows.size(); row++) {
        if (rows.get(row).contains("`" + name.substring("discern.".length()) + "`")) {
          return row;
        }
      }
    }
    throw new AssertionError("docs/architecture.md has no row for " + type.getName());
  }

  private static boolean isForwarder(JavaClass type) {
    return type.isAnnotatedWith(Deprecated.class)
        || type.getEnclosingClass().filter(ArchitectureTest::isForwarder).isPresent();
  }

  @Test
  void theScienceNeedsNoSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages("discern.spark..", "discern.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheCodeThatMakesSplitsKnowsWhichProtocolItFaces() {
    noClasses()
        .that()
        .resideOutsideOfPackages("discern.study.protocol", "discern.study.run")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.assignableTo(Resampling.class)
                .or(JavaClass.Predicates.assignableTo(MonteCarlo.class))
                .or(JavaClass.Predicates.implement(ProtocolPlugin.class)))
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCircleButThoseThatAReleasedTypeForces() throws IOException {
    assertThat(released()).containsAll(FORCED_CIRCLES.keySet());
    DescribedPredicate<JavaClass> forwarder =
        describe("a forwarder", ArchitectureTest::isForwarder);
    SliceRule rule =
        slices()
            .matching("discern.(**)")
            .should()
            .beFreeOfCycles()
            .ignoreDependency(forwarder, alwaysTrue())
            .ignoreDependency(alwaysTrue(), forwarder);
    for (Map.Entry<String, String> forced : FORCED_CIRCLES.entrySet()) {
      rule =
          rule.ignoreDependency(
              belongTo(name(forced.getKey())), resideInAPackage(forced.getValue()));
    }
    rule.check(PRODUCT);
  }

  @Test
  void noPublicInternalTypeIsAdded() throws IOException {
    assertThat(
            PRODUCT.stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> type.isAnnotatedWith(Internal.class))
                .map(JavaClass::getName)
                .filter(Predicate.not(released()::contains)))
        .as("new plumbing is package-private, or in a package named internal and not marked")
        .isEmpty();
  }

  /** The classes of the latest release, outside its internal packages. */
  private static Set<String> released() throws IOException {
    try (ZipFile stubs = new ZipFile("src/test/resources/released/0.2.0/api.jar")) {
      return stubs.stream()
          .map(entry -> entry.getName().replace(".class", "").replace('/', '.'))
          .collect(Collectors.toSet());
    }
  }

  @Test
  void aPublicTypeIsSupportedOrElseInternalAndLeftOutOfTheJavadoc() throws IOException {
    String pom = Files.readString(Path.of("pom.xml"));
    assertThat(
            topLevel()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !type.getPackageName().matches(".*\\.(internal(\\..*)?|api)")))
        .isNotEmpty()
        .allSatisfy(
            type -> {
              boolean supported = type.isAnnotatedWith(Supported.class);
              boolean documented =
                  Stream.of(type.getName(), type.getPackageName() + ".*")
                      .anyMatch(name -> pom.contains(">" + name.replace('.', '/') + ".java<"));
              assertThat(type.isAnnotatedWith(Internal.class))
                  .as("@Internal")
                  .isEqualTo(!supported);
              assertThat(documented).as("in the Javadoc").isEqualTo(supported);
            });
  }

  @Test
  void theApiPageListsTheSupportedTypes() throws IOException {
    List<String> listed = new ArrayList<>();
    for (MatchResult row :
        Pattern.compile("(?m)^\\| `(discern[\\w.]+)` \\|([^|]+)\\|")
            .matcher(Files.readString(Path.of("docs/api.md")))
            .results()
            .toList()) {
      Pattern.compile("\\w+")
          .matcher(row.group(2))
          .results()
          .forEach(name -> listed.add(row.group(1) + "." + name.group()));
    }
    assertThat(
            topLevel()
                .filter(type -> type.isAnnotatedWith(Supported.class))
                .map(JavaClass::getName))
        .containsExactlyInAnyOrderElementsOf(listed);
  }

  private static Stream<JavaClass> topLevel() {
    return PRODUCT.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }
}
