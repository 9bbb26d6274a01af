package dev.codemode.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Keeps each package small enough to read, and readable in some order. */
@Tag("slow")
class PackageRulesTest {
    private static final int MAX_FILES_IN_A_PACKAGE = 35;

    /** Public types cannot move to another package, and a new one belongs beside the rest. */
    private static final int MAX_FACADES = 40;

    private static final int MAX_CLASSES_IN_A_CYCLE = 12;

    private static final JavaClasses CLASSES = ModuleRulesTest.CLASSES;

    @Test
    void noPackagesUseEachOtherInACycle() {
        slices().matching("dev.codemode.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void noPackageHasTooManyFiles() {
        Map<String, Set<String>> filesByPackage = CLASSES.stream()
                .collect(groupingBy(JavaClass::getPackageName, mapping(PackageRulesTest::topLevelName, toSet())));

        assertThat(filesByPackage)
                .isNotEmpty()
                .allSatisfy((name, files) -> assertThat(files)
                        .as(name)
                        .hasSizeLessThanOrEqualTo(
                                name.equals("dev.codemode.runtime") ? MAX_FACADES : MAX_FILES_IN_A_PACKAGE));
    }

    @Test
    void noCycleHasTooManyClasses() {
        Map<String, Set<String>> uses = new HashMap<>();
        for (JavaClass type : CLASSES) {
            Set<String> used = uses.computeIfAbsent(topLevelName(type), _ -> new HashSet<>());
            type.getDirectDependenciesFromSelf().forEach(use -> used.add(topLevelName(use.getTargetClass())));
        }
        Map<String, Set<String>> reachable = new HashMap<>();
        uses.keySet().forEach(name -> reachable.put(name, reachableFrom(name, uses)));

        // The classes that can all reach each other, however many paths join them.
        Set<Set<String>> cycles = uses.keySet().stream()
                .map(name -> reachable.get(name).stream()
                        .filter(other -> reachable.get(other).contains(name))
                        .collect(toSet()))
                .collect(toSet());

        assertThat(cycles)
                .filteredOn(cycle -> cycle.size() > MAX_CLASSES_IN_A_CYCLE)
                .isEmpty();
    }

    private static Set<String> reachableFrom(String start, Map<String, Set<String>> uses) {
        Set<String> reached = new HashSet<>();
        Deque<String> toVisit = new ArrayDeque<>(uses.get(start));
        while (!toVisit.isEmpty()) {
            String name = toVisit.pop();
            if (uses.containsKey(name) && reached.add(name)) {
                toVisit.addAll(uses.get(name));
            }
        }
        return reached;
    }

    /** A nested class counts as the top-level one whose file it is in. */
    private static String topLevelName(JavaClass type) {
        return type.getBaseComponentType().getName().replaceFirst("\\$.*", "");
    }
}
