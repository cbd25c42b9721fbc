package org.imagobci.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.InputStream;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;

/** The directions in which modules and packages may depend on each other. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.imagobci");

  @Test
  void modulesDependOnlyOnThoseBeforeThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy("org.imagobci.core..")
        .layer("io")
        .definedBy("org.imagobci.io..")
        .layer("calibration")
        .definedBy("org.imagobci.calibration..")
        .layer("server")
        .definedBy("org.imagobci.server..")
        .whereLayer("server")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("calibration")
        .mayOnlyBeAccessedByLayers("server")
        .whereLayer("io")
        .mayOnlyBeAccessedByLayers("calibration", "server")
        .check(CLASSES);
  }

  @Test
  void noPackagesPointBothWays() {
    slices().matching("org.imagobci.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theCoreHasNoIoThreadsOrClock() {
    noClasses()
        .that()
        .resideInAPackage("org.imagobci.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.nio.file..", "java.net..", "java.time..", "java.util.concurrent", "org.slf4j..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, InputStream.class, OutputStream.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }

  @Test
  void nothingUsesJavaSerialisation() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(java.io.ObjectInputStream.class, java.io.ObjectOutputStream.class)
        .check(CLASSES);
  }
}
