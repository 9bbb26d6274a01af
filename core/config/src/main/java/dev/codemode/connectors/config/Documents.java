package dev.codemode.connectors.config;

import dev.codemode.catalog.Json;
import java.util.Locale;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a document that may be JSON or YAML. */
public final class Documents {
    private Documents() {}

    /** Throws {@link IllegalArgumentException}, with the place, if it is neither. */
    public static JsonNode parse(String text) {
        String bare = text.startsWith("\uFEFF") ? text.substring(1) : text;
        if (Stream.of("{", "[", "//", "/*").noneMatch(bare.stripLeading()::startsWith)) {
            return Yaml.parse(bare);
        }
        try {
            return new JsonText(bare).parse();
        } catch (JacksonException e) {
            throw new IllegalArgumentException(Json.describe(e), e);
        }
    }

    /** A class of its own, so that the parser loads only for YAML. */
    private static final class Yaml {
        private static final int MAX_DEPTH = 200;

        /** Aliases can make a few lines stand for billions of values. */
        private static final int MAX_ADDED_VALUES = 1_000_000;

        private long valuesLeft;

        private Yaml(long valuesLeft) {
            this.valuesLeft = valuesLeft;
        }

        static JsonNode parse(String text) {
            LoadSettings settings = LoadSettings.builder()
                    .setSchema(new CoreSchema())
                    .setCodePointLimit(Integer.MAX_VALUE)
                    .setMaxAliasesForCollections(Integer.MAX_VALUE)
                    .setBufferSize(64 * 1024)
                    .build();
            try {
                Yaml reader = new Yaml((long) text.length() + MAX_ADDED_VALUES);
                return new Compose(settings)
                        .composeString(text)
                        .map(root -> reader.convert(root, 0))
                        .orElse(MissingNode.getInstance());
            } catch (MarkedYamlEngineException e) {
                String place = e.getProblemMark()
                        .map(mark -> "line %d, column %d: ".formatted(mark.getLine() + 1, mark.getColumn() + 1))
                        .orElse("");
                throw new IllegalArgumentException(place + e.getProblem(), e);
            } catch (YamlEngineException e) {
                throw new IllegalArgumentException(e.getMessage(), e);
            } catch (StackOverflowError _) {
                throw tooDeep();
            }
        }

        private JsonNode convert(Node node, int depth) {
            if (depth > MAX_DEPTH) {
                throw tooDeep();
            }
            if (--valuesLeft < 0) {
                throw new IllegalArgumentException("its aliases stand for over " + MAX_ADDED_VALUES + " values");
            }
            return switch (node) {
                case MappingNode mapping -> object(mapping, depth);
                case SequenceNode sequence ->
                    Json.array()
                            .addAll(sequence.getValue().stream()
                                    .map(element -> convert(element, depth + 1))
                                    .toList());
                case ScalarNode scalar -> scalar(scalar.getTag(), scalar.getValue());
                default -> NullNode.getInstance();
            };
        }

        private JsonNode object(MappingNode mapping, int depth) {
            ObjectNode object = Json.object();
            for (NodeTuple member : mapping.getValue()) {
                if (!(member.getKeyNode() instanceof ScalarNode key)) {
                    throw new IllegalArgumentException("a key is a list or a mapping");
                }
                if (object.putIfAbsent(key.getValue(), convert(member.getValueNode(), depth + 1)) != null) {
                    throw new IllegalArgumentException("line %d: the key %s is there twice"
                            .formatted(
                                    key.getStartMark()
                                            .map(mark -> mark.getLine() + 1)
                                            .orElse(0),
                                    key.getValue()));
                }
            }
            return object;
        }

        /** A number that JSON could not write so, such as 007, stays the text that it is. */
        private static JsonNode scalar(Tag tag, String text) {
            if (tag.equals(Tag.NULL)) {
                return NullNode.getInstance();
            }
            boolean isNumber = (tag.equals(Tag.INT) || tag.equals(Tag.FLOAT))
                    && text.matches("-?(0|[1-9]\\d{0,999})(\\.\\d{1,999})?([eE][-+]?\\d{1,4})?");
            return isNumber || (tag.equals(Tag.BOOL) && text.matches("(?i)true|false"))
                    ? Json.parse(text.toLowerCase(Locale.ROOT))
                    : Json.string(text);
        }

        private static IllegalArgumentException tooDeep() {
            return new IllegalArgumentException("it is nested over " + MAX_DEPTH + " deep, or contains itself");
        }
    }
}
