package dev.codemode.runtime;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.codemode.connectors.config.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The structure that docs/architecture.md describes. */
@Tag("slow")
class RuntimeRulesTest {
    private static final String INTERNAL = "dev.codemode.runtime.internal.";

    /** Each may use only those before it. */
    private static final List<String> PACKAGES = List.of(
            "common",
            "storage",
            "settings",
            "tracing",
            "journal",
            "journal.reports",
            "credentials",
            "tools",
            "calls",
            "run",
            "background",
            "undo",
            "snippets",
            "plans",
            "jobs",
            "offerings",
            "agent",
            "gateway");

    private static final Pattern JOURNAL_SQL = Pattern.compile(
            "\\b(from|into|update|join)\\s+(runs|calls|events|families|run_snippets|states_before|undo_attempts|results|sessions)\\b(?=\\s*(where|set|values|join|on|order|\\(|\"|$))");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.codemode.runtime");

    @Test
    void eachPackageUsesOnlyThoseBeforeIt() {
        assertThat(CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith(INTERNAL))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(
                        PACKAGES.stream().map(INTERNAL::concat).toList());
        for (int i = 0; i < PACKAGES.size(); i++) {
            String[] later = Stream.concat(
                            PACKAGES.stream().skip(i + 1L).map(INTERNAL::concat), Stream.of("dev.codemode.runtime"))
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(INTERNAL + PACKAGES.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @Test
    void noInternalTypeShowsInThePublicApi() {
        assertThat(CLASSES.stream()
                        .filter(type -> !type.getPackageName().startsWith(INTERNAL)
                                && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
                .isNotEmpty()
                .allSatisfy(member -> assertThat(member.getAllInvolvedRawTypes())
                        .as(member.getFullName())
                        .noneMatch(type -> type.getName().startsWith(INTERNAL)));
    }

    @Test
    void onlyTheJournalHasTheJournalsSql() throws IOException {
        Set<String> packages = new HashSet<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (Files.readAllLines(file).stream()
                        .anyMatch(line -> JOURNAL_SQL.matcher(line).find())) {
                    packages.add(file.getParent().getFileName().toString());
                }
            }
        }
        assertThat(packages).containsExactlyInAnyOrder("journal", "reports");
    }

    /** Plans and agents' calls are read with the same reader, and are no configuration. */
    @Test
    void onlySettingsReadsTheConfigurationsJson() {
        noClasses()
                .that()
                .resideOutsideOfPackages(INTERNAL + "settings", INTERNAL + "plans", INTERNAL + "agent")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Section.class)
                .check(CLASSES);
    }

    @Test
    void theTimeOfDayComesFromTheClockThatIsHandedIn() {
        noClasses()
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethodWhere(target(name("now")))
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + ".")
                .should()
                .callMethod(InstantSource.class, "system")
                .check(CLASSES);
    }
}
