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
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final String INTERNAL = "org.warpline.internal.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/internal/testing/"))
          .importPackages("org.warpline");

  @Test
  void importsPointFromAppToStagesToTools() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    layers = layers.layer("api").definedBy("org.warpline.api..");
    for (String name :
        new String[] {
          "app", "preprocess", "solver", "postprocess", "mpj", "volume", "numerics", "cli"
        }) {
      layers = layers.layer(name).definedBy(INTERNAL + name + "..");
    }
    layers = layers.whereLayer("api").mayNotBeAccessedByAnyLayer();
    layers = layers.whereLayer("app").mayOnlyBeAccessedByLayers("api");
    layers = layers.whereLayer("preprocess").mayOnlyAccessLayers("volume", "numerics", "cli");
    layers = layers.whereLayer("solver").mayOnlyAccessLayers("mpj", "volume", "numerics", "cli");
    layers = layers.whereLayer("postprocess").mayOnlyAccessLayers("volume", "numerics", "cli");
    layers = layers.whereLayer("mpj").mayOnlyAccessLayers("numerics", "cli");
    layers = layers.whereLayer("volume").mayOnlyAccessLayers("numerics", "cli");
    layers = layers.whereLayer("numerics").mayNotAccessAnyLayer();
    layers = layers.whereLayer("cli").mayNotAccessAnyLayer();
    layers.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
  }

  @Test
  void onlyTheKernelsUseTheVectorApi() {
    confine("jdk.incubator.vector..", INTERNAL + "numerics.kernel..");
  }

  @Test
  void onlyTheVolumeModuleAndCohortTablesUseArrow() {
    confine("org.apache.arrow..", INTERNAL + "volume..", INTERNAL + "postprocess.cohort..");
  }

  @Test
  void theSolverKnowsNoImageFormat() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + "solver..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(INTERNAL + "volume.image..", INTERNAL + "volume.itk..")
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
