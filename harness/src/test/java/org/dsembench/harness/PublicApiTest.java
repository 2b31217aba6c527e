package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.samplers.Sampler;
import org.junit.jupiter.api.Test;

/** The library's public API, as docs/architecture.md lists it, can be used without naming anything internal. */
class PublicApiTest {
    private static final String LIBRARY = "org.dsembench.samplers";
    private static final Set<String> PUBLIC_PACKAGES =
            Set.of("", ".model", ".statespace", ".diagnostics", ".nuts", ".density", ".adaptive", ".gibbs");
    private static final Set<String> PUBLIC_CLASSES =
            Set.of(".start.MomentStart", ".start.Scales", ".start.FiniteStart", ".gibbs.update.Update");
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(LIBRARY);

    @Test
    void noPublicSignatureNamesAnInternalType() {
        assertEquals(List.of(), leaks().map(JavaMember::getFullName).toList());
    }

    @Test
    void noPublicTypeImplementsAnInternalInterface() {
        api().forEach(type ->
                assertFalse(type.getAllRawInterfaces().stream().anyMatch(PublicApiTest::isInternal), type.getName()));
    }

    /** A sampler may have private parts in its own package, as a plug-in may, if these keep to the public API too. */
    @Test
    void theBuiltInSamplersUseOnlyWhatAPlugInMay() {
        Deque<JavaClass> unchecked = CODE.stream()
                .filter(type -> type.isAssignableTo(Sampler.class) && !type.isInterface())
                .collect(Collectors.toCollection(ArrayDeque::new));
        Set<JavaClass> own = new HashSet<>(unchecked);
        List<String> forbidden = new ArrayList<>();
        while (!unchecked.isEmpty()) {
            JavaClass type = unchecked.pop();
            for (Dependency use : type.getDirectDependenciesFromSelf()) {
                JavaClass target = use.getTargetClass();
                if (isInternal(target) && !target.getPackageName().equals(type.getPackageName())) {
                    forbidden.add(use.getDescription());
                } else if (isInternal(target) && own.add(target)) {
                    unchecked.add(target);
                }
            }
            type.getAccessesFromSelf().stream()
                    .filter(access -> !isInternal(access.getTargetOwner()) && !own.contains(access.getTargetOwner()))
                    .filter(access -> access.getTarget()
                            .resolveMember()
                            .filter(member -> !isVisible(member))
                            .isPresent())
                    .forEach(access -> forbidden.add(access.getDescription()));
        }
        assertEquals(List.of(), forbidden);
    }

    private static Stream<JavaClass> api() {
        return CODE.stream().filter(type -> !isInternal(type));
    }

    private static Stream<JavaMember> leaks() {
        return api().flatMap(type -> type.getAllMembers().stream())
                .distinct()
                .filter(member -> isVisible(member) && !member.getModifiers().contains(JavaModifier.SYNTHETIC))
                .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(PublicApiTest::isInternal));
    }

    private static boolean isInternal(JavaClass type) {
        if (!type.getPackageName().startsWith(LIBRARY)) {
            return false;
        }
        boolean listed = PUBLIC_PACKAGES.contains(type.getPackageName().substring(LIBRARY.length()))
                || PUBLIC_CLASSES.contains(type.getName().substring(LIBRARY.length()));
        return !isVisible(type)
                || type.getEnclosingClass().map(PublicApiTest::isInternal).orElse(!listed);
    }

    private static boolean isVisible(HasModifiers element) {
        return element.getModifiers().contains(JavaModifier.PUBLIC)
                || element.getModifiers().contains(JavaModifier.PROTECTED);
    }
}
