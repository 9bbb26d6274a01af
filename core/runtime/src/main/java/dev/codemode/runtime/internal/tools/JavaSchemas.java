package dev.codemode.runtime.internal.tools;

import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import com.github.victools.jsonschema.module.jackson.JacksonOption;
import com.github.victools.jsonschema.module.jackson.JacksonSchemaModule;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.QuietLogging;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;

/** Java types as JSON Schemas, and their values as JSON. */
public final class JavaSchemas {
    private static final SchemaGenerator GENERATOR = generator();

    private JavaSchemas() {}

    /** A misspelt optional argument would otherwise be dropped without a word. */
    public static JsonNode ofInput(Class<?> record) {
        return GENERATOR.generateSchema(record).put("additionalProperties", false);
    }

    /** Null if the type says nothing. */
    public static @Nullable JsonNode ofOutput(Type type) {
        if (type.equals(void.class) || type.equals(Void.class)) {
            return Json.object().put("type", "null");
        }
        JsonNode schema = GENERATOR.generateSchema(type);
        return schema.isEmpty() || type.equals(JsonNode.class) ? null : schema;
    }

    public static Object read(JsonNode arguments, Class<?> record) {
        return Json.mapper()
                .readerFor(record)
                .without(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .readValue(arguments);
    }

    public static JsonNode write(@Nullable Object value) {
        return value == null ? NullNode.getInstance() : Json.mapper().valueToTree(value);
    }

    private static SchemaGenerator generator() {
        // A program may make its tools before it builds a gateway.
        QuietLogging.beforeSlf4jLoads();
        SchemaGeneratorConfigBuilder config = new SchemaGeneratorConfigBuilder(
                        SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
                .with(Option.MAP_VALUES_AS_ADDITIONAL_PROPERTIES)
                .without(Option.SCHEMA_VERSION_INDICATOR)
                .with(new JacksonSchemaModule(JacksonOption.FLATTENED_ENUMS_FROM_JSONVALUE));
        config.forFields()
                .withRequiredCheck(field -> !isOptional(field))
                .withNullableCheck(field -> !field.isFakeContainerItemScope() && isOptional(field));
        config.forTypesInGeneral().withPropertySorter((_, _) -> 0);
        return new SchemaGenerator(config.build());
    }

    /** Any annotation of that name counts, whoever's it is. */
    private static boolean isOptional(FieldScope scope) {
        Field field = scope.getRawMember();
        return field.getType().equals(Optional.class)
                || Stream.concat(
                                Stream.of(field.getAnnotations()),
                                Stream.of(field.getAnnotatedType().getAnnotations()))
                        .anyMatch(annotation ->
                                annotation.annotationType().getSimpleName().equals("Nullable"));
    }
}
