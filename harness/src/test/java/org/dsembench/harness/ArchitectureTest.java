package org.dsembench.harness;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.constructors;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMembers;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.File;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.harness.study.run.ReadyRun;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.samplers.Sampler;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.dsembench");

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.dsembench.(**)").should().beFreeOfCycles().check(CODE);
    }

    /** Lowest first. A part, which includes the packages beneath it, may use only the layers before its own. */
    private static final List<String> LAYERS = List.of(
            "samplers.model samplers.compile.graph",
            "samplers samplers.statespace samplers.diagnostics",
            "samplers.compile",
            "samplers.start",
            "samplers.density",
            "samplers.nuts samplers.gibbs",
            "samplers.adaptive",
            "samplers.approximate",
            "samplers.predictive",
            "harness.io",
            "harness.model",
            "harness.dataset",
            "harness.catalog",
            "harness.study",
            "harness.analysis",
            "harness.report",
            "harness.tools",
            "harness.cli");

    @Test
    void dataFlowOneWay() {
        assertEquals(
                List.of(),
                CODE.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> use.getTargetClass().getPackageName().startsWith("org.dsembench."))
                        .filter(use -> !part(use.getOriginClass()).equals(part(use.getTargetClass())))
                        .filter(use -> layer(use.getOriginClass()) <= layer(use.getTargetClass()))
                        .map(Dependency::getDescription)
                        .toList());
    }

    /** The most specific entry of {@link #LAYERS} that holds the class. */
    private static String part(JavaClass type) {
        String name = type.getPackageName().substring("org.dsembench.".length());
        return LAYERS.stream()
                .flatMap(layer -> Arrays.stream(layer.split(" ")))
                .filter(part -> name.equals(part) || (part.contains(".") && name.startsWith(part + ".")))
                .max(Comparator.comparingInt(String::length))
                .orElseThrow(() -> new AssertionError(name + " is in no layer"));
    }

    private static int layer(JavaClass type) {
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(part(type)))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void plumbingKnowsNothingOfDsems() {
        noClasses()
                .that()
                .resideInAnyPackage("..harness.io..", "..compile.graph..", "..compile.jvm..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.dsembench.samplers.model..")
                .check(CODE);
    }

    @Test
    void theStoreKnowsNothingOfWhereSamplersComeFrom() {
        noClasses()
                .that()
                .resideInAPackage("..study.store..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..harness.catalog..")
                .check(CODE);
    }

    @Test
    void nothingIsDeprecated() {
        noClasses().should().beAnnotatedWith(Deprecated.class).check(CODE);
        noMembers().should().beAnnotatedWith(Deprecated.class).check(CODE);
    }

    @Test
    void noTwoTopLevelClassesShareAName() {
        Set<String> seen = new HashSet<>();
        assertEquals(
                List.of(),
                CODE.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info") && !seen.add(name))
                        .toList());
    }

    @Test
    void onePlaceMakesARunReady() {
        constructors()
                .that()
                .areDeclaredIn(ReadyRun.class)
                .should()
                .onlyBeCalled()
                .byClassesThat()
                .belongToAnyOf(Workload.class)
                .check(CODE);
    }

    @Test
    void theLibraryKnowsNothingOfFilesOrTheCommandLine() {
        noClasses()
                .that()
                .resideInAPackage("org.dsembench.samplers..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.dsembench.harness..",
                        "java.nio.file..",
                        "org.snakeyaml..",
                        "picocli..",
                        "hdf..",
                        "io.jhdf..",
                        "ch.qos.logback..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(File.class)
                .check(CODE);
    }

    @Test
    void theHarnessKnowsNoSamplerByItsClass() {
        noClasses()
                .that()
                .resideInAPackage("org.dsembench.harness..")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.implement(Sampler.class)
                        .and(JavaClass.Predicates.resideInAPackage("org.dsembench.samplers..")))
                .check(CODE);
    }

    @Test
    void eachLibraryStaysWhereItDoesItsJob() {
        Map<String, List<String>> homes = Map.of(
                "..compile.(graph|jvm)..",
                List.of("jdk.incubator.."),
                "..(jvm|plugin)..",
                List.of("org.objectweb.asm.."),
                "..store..",
                List.of("hdf..", "io.jhdf..", "org.bytedeco.."),
                "..cli..",
                List.of("picocli..", "ch.qos.logback.."),
                "..report..",
                List.of("org.jfree..", "org.apache.batik.."));
        homes.forEach((home, libraries) -> noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(libraries.toArray(String[]::new))
                .check(CODE));
    }

    @Test
    void noStaticFieldIsReassigned() {
        fields().that()
                .areStatic()
                .and()
                .doNotHaveModifier(JavaModifier.SYNTHETIC)
                .should()
                .beFinal()
                .check(CODE);
    }

    @Test
    void namesSayWhatAClassIsFor() {
        classes()
                .should()
                .haveNameNotMatching("(?i).*(utils?|manager|helper)")
                .andShould()
                .resideOutsideOfPackage("..util..")
                .check(CODE);
    }

    @Test
    void everyPackageIsCheckedForNull() {
        assertEquals(
                List.of(),
                CODE.stream()
                        .map(JavaClass::getPackage)
                        .filter(p -> !p.isAnnotatedWith(NullMarked.class))
                        .map(p -> p.getName())
                        .distinct()
                        .toList());
    }
}
