package dev.codemode.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import java.util.Map;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One server with a node and a few public snippets, for all tests that run scripts. It ends with the JVM. A worker
 * takes seconds to start and serves one user, so all scripts and new snippets are {@link #ADA}'s.
 */
final class TeamFixture implements BeforeEachCallback {
    static final TestServer SERVER = new TestServer("""
            {%s,
             "jobs": {"maxQueued": 5},
             "policy": [{"match": "shop.remove", "action": "ask"}, {"match": "shop.purge", "args": {"id": "*"}, "action": "deny"}],
             "triggers": {
               "push": {"snippet": "sum", "user": "ada", "arg": {"b": 1}, "webhook": {"secret": "signing-secret"}},
               "other": {"snippet": "order", "user": "ada", "webhook": {"secret": "signing-secret", "header": "X-Own"}}}}
            """.formatted(TestServer.TOKENS));
    static final Web ADA = SERVER.with("token-of-ada");
    static final Web BOB = SERVER.with("token-of-bob");
    static final Web ADMIN = SERVER.with("token-of-root");

    static {
        var _ = SERVER.codemode.startNode();
        publish("sum", """
                // @description: Add two numbers
                // @tags: maths
                // @input: {"type": "object", "required": ["a"], "$defs": {"n": {"type": "number"}},
                //   "properties": {"a": {"$ref": "#/$defs/n"}, "b": {"default": 2}}}
                return shop.add(args)
                """);
        publish("order", """
                // @input: {"type": "object", "required": ["id"],
                //   "properties": {"id": {"type": "string"}, "replaces": {"type": "string"}}}
                await shop.order({id: args.id})
                return args.replaces ? shop.remove({id: args.replaces}) : "ordered"
                """);
    }

    /** As a private snippet of {@link #ADA}'s. */
    static void save(String name, String source) {
        Web.Answer saved = ADA.postJson("/api/snippets", Map.of("name", name, "source", source));
        assertThat(saved.status()).as(saved.body()).isEqualTo(200);
    }

    static void publish(String name, String source) {
        save(name, source);
        assertThat(ADMIN.post("/api/review/" + name + "/publish", "").status()).isEqualTo(200);
    }

    /** Runs the script as {@link #ADA}, and returns the run's id. */
    static String runOf(String code) {
        return ADA.eval(code).json().required("run").stringValue();
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        SERVER.writes.clear();
    }
}
