package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.core.type.TypeReference;

class TypedReplyTest {
    record Line(String item, int count) {}

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{\"policy\": [{\"match\": \"up.drop\", \"action\": \"ask\"}]}");

    @Test
    void aSuccessHasNoErrorAndItsResultTakesAGenericType() {
        Reply reply = GATEWAY.run("await up.write(); return {open: [{item: 'pen', count: 2}]}");

        assertThat(reply.resultAs(new TypeReference<Map<String, List<Line>>>() {}))
                .isEqualTo(Map.of("open", List.of(new Line("pen", 2))));
        assertThat(reply.error()).isEmpty();
        assertThat(reply.calls()).isEmpty();
        assertThat(reply.pending()).isEmpty();
    }

    @Test
    void aFailureGivesItsPlaceItsHintAndTheWritesThatWereSent() {
        Reply reply = GATEWAY.run("await up.write({n: 1})\nawait up.read({fail: true})");

        Reply.Failure error = reply.error().orElseThrow();
        assertThat(error.code()).isEqualTo(ErrorCode.TOOL_ERROR);
        assertThat(error.message()).isEqualTo("failed on request");
        assertThat(error.line()).hasValue(2);
        assertThat(error.hint().orElseThrow()).contains("resume: \"" + reply.run());
        assertThat(error.data().isMissingNode()).isTrue();
        assertThat(reply.calls()).containsExactly(call("up.write", 1, Reply.Call.State.DONE));
        assertThatThrownBy(() -> reply.resultAs(new TypeReference<List<Line>>() {}))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("failed on request");
    }

    @Test
    void aToolsStructuredErrorIsTheData() {
        GATEWAY.up.answerNext(CompletableFuture.completedFuture(
                new ToolResult(Json.parse("{\"isError\": true, \"structuredContent\": {\"status\": 409}}"))));

        assertThat(GATEWAY.run("up.read()").error().orElseThrow().data()).isEqualTo(Json.parse("{\"status\": 409}"));
    }

    @Test
    void aWriteThatWasLostOrHeldBackSaysSo() {
        GATEWAY.up.loseNext();

        assertThat(GATEWAY.run("up.write({n: 1})").calls())
                .containsExactly(call("up.write", 1, Reply.Call.State.UNKNOWN));
        assertThat(GATEWAY.run(RunRequest.of("up.write({n: 2})").withDryRun(true))
                        .calls())
                .containsExactly(call("up.write", 2, Reply.Call.State.HELD));
    }

    @Test
    void aPausedRunListsWhatWaitsAlsoAfterATripAsJson() {
        Reply paused = GATEWAY.run("up.drop({n: 3})");

        assertThat(paused.error().orElseThrow().code()).isEqualTo(ErrorCode.APPROVAL_REQUIRED);
        assertThat(Reply.of(Json.parse(Json.write(paused.withMediaInline()))).pending())
                .containsExactly(call("up.drop", 3, Reply.Call.State.HELD))
                .isEqualTo(paused.pending());
    }

    private static Reply.Call call(String tool, int n, Reply.Call.State state) {
        return new Reply.Call(tool, Json.parse("{\"n\": " + n + "}"), state);
    }
}
