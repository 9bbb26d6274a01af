package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An API that is too large to declare, and whose operations are too long to show whole. Nothing is sent to it. */
class LargeApiTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @BeforeAll
    static void configure() throws IOException {
        ObjectNode document = Json.object().put("openapi", "3.0.3");
        document.withObject("/components/schemas").set("user", fields("user_field", 150));
        document.withObject("/components/schemas").set("thing", fields("field", 40));
        document.withObject("/components/schemas/thing/properties/owner").put("$ref", "#/components/schemas/user");
        JsonNode content =
                Json.parse("{\"application/json\": {\"schema\": {\"$ref\": \"#/components/schemas/thing\"}}}");
        for (int i = 0; i < 800; i++) {
            String tag = i < 2 ? "few" : i < 60 ? "Pull Requests" : "rest";
            ObjectNode operation =
                    document.withObjectProperty("paths").putObject("/p" + i).putObject("post");
            operation.put("operationId", "create_thing_" + i).put("summary", "Create thing " + i);
            operation.putArray("tags").add(tag);
            operation.putObject("requestBody").set("content", content);
            operation.withObject("/responses/200").set("content", content);
        }
        Path file = Files.writeString(GATEWAY.home.resolve("api.json"), Json.write(document));
        GATEWAY.configure(
                "{\"api\": {\"openapi\": %s, \"baseUrl\": \"http://127.0.0.1:1\"}}"
                        .formatted(Json.quote(file.toAbsolutePath().toString())),
                "{\"policy\": [{\"match\": \"api.create_thing_59\", \"action\": \"deny\"}]}");
        GATEWAY.restart();
    }

    @Test
    void theOverviewHasGroupsThatCanBeAskedFor() throws InterruptedException {
        assertThat(definitions("{}"))
                .contains("api (799 tools) in groups", "servers: [\"api.rest\"]: rest(740) Pull_Requests(57) few(2)")
                .contains("up (6 tools): read add");
        assertThat(definitions("{\"servers\": [\"api.few\"]}"))
                .contains("function create_thing_0(", "function create_thing_1(")
                .doesNotContain("create_thing_2");
        assertThat(definitions("{\"servers\": [\"api.pull-requests\"]}"))
                .contains("create_thing_58")
                .doesNotContain("create_thing_59", "create_thing_60");
        assertThat(definitions("{\"servers\": [\"api.rest\"]}")).contains("api (740 tools): create_thing_60 ");
        assertThat(definitions("{\"servers\": [\"api.few\"], \"query\": \"create thing\"}"))
                .contains("create_thing_1(")
                .doesNotContain("create_thing_2");
        assertThat(definitions("{\"servers\": [\"api.nope\"]}"))
                .isEqualTo("api has no group named nope\nIts groups are Pull_Requests, few, rest");
    }

    @Test
    void anOperationIsAbridgedAndItsTypesCanBeAskedFor() throws InterruptedException {
        assertThat(definitions("{\"tools\": [\"api.create_thing_5\"]}"))
                .hasSizeLessThan(4000)
                .contains("field39?: string", "owner?: User", "tools: [\"api.User\"]")
                .doesNotContain("user_field");
        assertThat(definitions("{\"tools\": [\"api.User\"]}")).contains("type User = {", "user_field149?: string");
        assertThat(GATEWAY.result("help('api.User')")).contains("user_field149?: string");
        assertThat(GATEWAY.result("help('api.create_thing_5')")).contains("user_field149?: string");
        assertThat(definitions("{\"tools\": [\"api.Create_thing_5\"]}")).contains("function create_thing_5(");
    }

    @Test
    void aWrongArgumentShowsItsOwnPart() {
        Reply reply = GATEWAY.run("await api.create_thing_5({ body: { owner: { user_field3: 3 } } })");
        assertThat(TestGateway.at(reply, "/error/hint"))
                .startsWith("/** The note on user_field3, which is long */\nargs.body.owner.user_field3: string\n")
                .hasSizeLessThan(400);
    }

    private static ObjectNode fields(String prefix, int count) {
        ObjectNode schema = Json.object().put("type", "object");
        for (int i = 0; i < count; i++) {
            schema.withObject("/properties/" + prefix + i)
                    .put("type", "string")
                    .put("description", "The note on %s%d, which is long".formatted(prefix, i));
        }
        return schema;
    }

    private static String definitions(String arguments) throws InterruptedException {
        return GATEWAY.callTool("get_tool_definitions", arguments).text();
    }
}
