package org.warpline.internal.app;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noCodeUnits;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.warpline.internal.testing.Checkout;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final String INTERNAL = "org.warpline.internal.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .withImportOption(location -> !location.contains("/internal/testing/"))
          .importPackages("org.warpline");
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          Map.entry("cli", "core"),
          Map.entry("numerics", "core"),
          Map.entry("imaging", "core"),
          Map.entry("report", "core imaging transform"),
          Map.entry("ranks", "core cli numerics"),
          Map.entry("formats", "core imaging"),
          Map.entry("transform", "core imaging formats"),
          Map.entry("phantom", "core imaging formats"),
          Map.entry("preprocess", "core cli imaging formats transform numerics"),
          Map.entry("solver", "core cli imaging formats transform numerics ranks"),
          Map.entry("postprocess", "core cli imaging formats transform report"));

  @Test
  void importsPointFromAppToStagesToTools() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    layers = layers.layer("api").definedBy("org.warpline.api..");
    layers = layers.layer("app").definedBy(INTERNAL + "app..");
    layers = layers.whereLayer("api").mayNotBeAccessedByAnyLayer();
    layers = layers.whereLayer("app").mayOnlyBeAccessedByLayers("api");
    layers = layers.layer("core").definedBy(INTERNAL + "core..");
    layers = layers.whereLayer("core").mayNotAccessAnyLayer();
    for (String name : MAY_USE.keySet()) {
      layers = layers.layer(name).definedBy(INTERNAL + name + "..");
    }
    for (var rule : MAY_USE.entrySet()) {
      layers = layers.whereLayer(rule.getKey()).mayOnlyAccessLayers(rule.getValue().split(" "));
    }
    layers.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
  }

  @Test
  void onlyTheKernelsUseTheVectorApi() {
    confine("jdk.incubator.vector..", INTERNAL + "numerics.kernel..");
  }

  @Test
  void onlyTheFormatsAndCohortTablesUseArrow() {
    confine("org.apache.arrow..", INTERNAL + "formats..", INTERNAL + "postprocess.cohort..");
  }

  @Test
  void theSolverKnowsNoImageFormat() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + "solver..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            INTERNAL + "formats.image..",
            INTERNAL + "formats.itk..",
            INTERNAL + "formats.registration..")
        .check(PRODUCT);
  }

  @Test
  void theApiShowsNoInternalType() {
    DescribedPredicate<JavaClass> internal = resideInAPackage(INTERNAL + ".");
    noCodeUnits()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("org.warpline.api")
        .and()
        .arePublic()
        .should()
        .haveRawReturnType(internal)
        .orShould()
        .haveRawParameterTypes(DescribedPredicate.anyElementThat(internal).forSubtype())
        .check(PRODUCT);
  }

  @Test
  void noStaticFieldChanges() {
    fields().that().areStatic().should().beFinal().check(PRODUCT);
  }

  /** NullAway passes over a package without the mark. */
  @Test
  void everyPackageIsNullMarked() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(found -> !found.isAnnotatedWith(NullMarked.class))
        .isEmpty();
  }

  @Test
  void theLibraryAndTheApiKnowNoCommandLine() {
    noClasses()
        .that()
        .resideInAnyPackage(INTERNAL + "core..", "org.warpline.api..")
        .or()
        .haveSimpleName("PairRegistration")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", INTERNAL + "cli..")
        .check(PRODUCT);
  }

  @Test
  void noClassNameStandsTwiceOutsideTheApi() throws IOException {
    Stream<Path> internal = sources("/src/main/java/org/warpline/internal/").stream();
    assertThat(internal.map(Path::getFileName).toList()).doesNotHaveDuplicates();
  }

  @Test
  void noPackageHasOverSixteenClasses() throws IOException {
    Map<Path, Long> counts =
        sources("/src/main/java/").stream()
            .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
    assertThat(counts.entrySet()).filteredOn(count -> count.getValue() > 16).isEmpty();
  }

  /** JSON is read and written as records. This counts the tests too. */
  @Test
  void atMostFiveFilesUseAnUntypedMap() throws IOException {
    Pattern untyped = Pattern.compile("Map<String,\\s*Object>");
    List<Path> users = new ArrayList<>();
    for (Path file : sources("/src/")) {
      if (untyped.matcher(Files.readString(file)).find()) {
        users.add(file);
      }
    }
    assertThat(users).hasSizeLessThanOrEqualTo(5);
  }

  private static List<Path> sources(String within) throws IOException {
    List<Path> found = new ArrayList<>();
    for (String folder : List.of("app", "bench", "postprocess", "preprocess", "solver", "tools")) {
      try (Stream<Path> files = Files.walk(Checkout.root().resolve(folder))) {
        files
            .filter(
                file ->
                    Checkout.root().relativize(file).toString().contains(within)
                        && file.toString().endsWith(".java"))
            .filter(file -> !file.endsWith("package-info.java"))
            .forEach(found::add);
      }
    }
    assertThat(found).hasSizeGreaterThan(100);
    return found;
  }

  private static void confine(String library, String... packages) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }
}
