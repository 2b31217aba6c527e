package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The library's public API, as docs/architecture.md lists it, can be used without naming anything internal. */
class PublicApiTest {
    private static final String LIBRARY = "org.dsembench.samplers";
    private static final Set<String> PUBLIC_PACKAGES =
            Set.of("", ".model", ".statespace", ".diagnostics", ".nuts", ".density");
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
        boolean listed = PUBLIC_PACKAGES.contains(type.getPackageName().substring(LIBRARY.length()));
        return !isVisible(type)
                || type.getEnclosingClass().map(PublicApiTest::isInternal).orElse(!listed);
    }

    private static boolean isVisible(HasModifiers element) {
        return element.getModifiers().contains(JavaModifier.PUBLIC)
                || element.getModifiers().contains(JavaModifier.PROTECTED);
    }
}
