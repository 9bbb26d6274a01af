package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.StreamSupport;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/** The Maven artifacts that a checkout ships, as its POMs describe them. Each goes by {@code group:artifact}. */
final class Artifacts {
    private static final String UNSHIPPED = "dev.codemode:codemode-test-support";
    private static final String PASSED_ON =
            "dependencies/dependency[(not(scope) or scope = 'compile') and not(optional = 'true')]";

    private record Module(Path folder, List<String> dependencies) {}

    private final Map<String, Module> modules = new LinkedHashMap<>();

    /** Modules that only a profile adds, such as the benchmarks, are not shipped. */
    Artifacts(Path checkout) throws IOException {
        for (Node entry : select(project(checkout), "modules/module")) {
            Path folder = checkout.resolve(entry.getTextContent());
            Node project = project(folder);
            modules.put(
                    coordinates(project),
                    new Module(
                            folder,
                            select(project, PASSED_ON).stream()
                                    .map(Artifacts::coordinates)
                                    .toList()));
        }
        modules.remove(UNSHIPPED);
    }

    /** In the order of the root POM. */
    Set<String> all() {
        return modules.keySet();
    }

    Path folder(String artifact) {
        return Objects.requireNonNull(modules.get(artifact), artifact).folder();
    }

    /** What a program that depends on the artifact can compile against: itself first, then those that it brings. */
    Set<String> withDependencies(String artifact) {
        Set<String> found = new LinkedHashSet<>();
        Module module = modules.get(artifact);
        if (module != null) {
            found.add(artifact);
            module.dependencies().forEach(dependency -> found.addAll(withDependencies(dependency)));
        }
        return found;
    }

    static String artifactId(String artifact) {
        return artifact.substring(artifact.indexOf(':') + 1);
    }

    private static String coordinates(Node node) {
        return select(node, "groupId | self::*[not(groupId)]/parent/groupId")
                        .getFirst()
                        .getTextContent() + ":"
                + select(node, "artifactId").getFirst().getTextContent();
    }

    private static Node project(Path folder) throws IOException {
        Path pom = folder.resolve("pom.xml");
        try {
            return DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .parse(pom.toFile())
                    .getDocumentElement();
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException("cannot read " + pom, e);
        }
    }

    private static List<Node> select(Node from, String path) {
        try {
            XPathNodes nodes =
                    XPathFactory.newDefaultInstance().newXPath().evaluateExpression(path, from, XPathNodes.class);
            return StreamSupport.stream(nodes.spliterator(), false).toList();
        } catch (XPathExpressionException e) {
            throw new IllegalArgumentException(path, e);
        }
    }
}
