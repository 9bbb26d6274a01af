package dev.codemode.compatibility;

import static java.util.stream.Collectors.joining;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiParameter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Asks japicmp what would stop a program, compiled or in source, that was written against older jars. */
final class ApiBreaks {
    private ApiBreaks() {}

    static List<String> between(List<Path> released, List<Path> current) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setNoAnnotations(true);
        return new JarArchiveComparator(options)
                .compare(archives(released), archives(current)).stream()
                        .filter(type -> type.getOldClass().isPresent())
                        .filter(type -> ApiJar.isInApiPackage(type.getFullyQualifiedName()))
                        .flatMap(ApiBreaks::in)
                        .toList();
    }

    private static List<JApiCmpArchive> archives(List<Path> jars) {
        return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "")).toList();
    }

    private static Stream<String> in(JApiClass type) {
        String name = type.getFullyQualifiedName();
        if (type.getNewClass().isEmpty()) {
            return Stream.of(name + ": " + JApiCompatibilityChangeType.CLASS_REMOVED);
        }
        return Stream.of(
                        breaks(name, type),
                        breaks(name, type.getSuperclass()),
                        type.getInterfaces().stream()
                                .flatMap(each -> breaks(name + " implements " + each.getFullyQualifiedName(), each)),
                        type.getFields().stream().flatMap(field -> breaks(name + "." + field.getName(), field)),
                        type.getConstructors().stream()
                                .flatMap(each -> breaksInSignature("new " + name, each, Stream.of())),
                        type.getMethods().stream()
                                .flatMap(method -> breaksInSignature(
                                        name + "." + method.getName(), method, Stream.of(method.getReturnType()))))
                .flatMap(Function.identity());
    }

    private static Stream<String> breaksInSignature(
            String name, JApiBehavior behavior, Stream<JApiCompatibility> result) {
        String signature =
                behavior.getParameters().stream().map(JApiParameter::getType).collect(joining(", ", name + "(", ")"));
        return Stream.of(Stream.of(behavior), behavior.getParameters().stream(), result)
                .<JApiCompatibility>flatMap(parts -> parts)
                .flatMap(part -> breaks(signature, part));
    }

    private static Stream<String> breaks(String place, JApiCompatibility element) {
        return element.getCompatibilityChanges().stream()
                .filter(ApiBreaks::isBreak)
                .map(change -> place + ": " + change.getType());
    }

    /** A changed type argument still links, but a caller no longer compiles, or fails at a cast. */
    private static boolean isBreak(JApiCompatibilityChange change) {
        return !change.isBinaryCompatible()
                || !change.isSourceCompatible()
                || change.getType().name().endsWith("GENERICS_CHANGED");
    }
}
