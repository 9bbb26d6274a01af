package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.worker.internal.Base64Text;
import dev.codemode.sandbox.worker.internal.Natives;
import java.net.IDN;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import org.graalvm.polyglot.proxy.ProxyObject;

/**
 * Everything that the guest modules can ask of Java, as {@code Host} in guest.d.ts describes it. The modules keep it
 * in closures, so a script never holds any of it.
 */
final class Bridge {
    interface Gateway {
        void log(String text);

        /** The next part of the result's JSON, which is not the last. */
        void returnPart(String json);

        Answer ask(Question question);

        /** Ends the run for going past a limit. */
        void abort(Failure failure);
    }

    private static final int MEMBERS = 48;
    private static final int LONG_DIGITS = 16;

    private final Order.Start start;
    private final Limits limits;
    private final Gateway gateway;
    private final PendingRequests pending;
    private final RunClock clock;
    private final EndingRecorder recorder;
    private final Programs programs;
    private final Map<String, Object> members;
    private long loggedChars;

    Bridge(
            Order.Start start,
            Limits limits,
            Gateway gateway,
            PendingRequests pending,
            RunClock clock,
            EndingRecorder recorder,
            PreparedContext prepared) {
        this.start = start;
        this.limits = limits;
        this.gateway = gateway;
        this.pending = pending;
        this.clock = clock;
        this.recorder = recorder;
        this.programs = prepared.programs();
        this.members = prepared.host();
    }

    /** All that a module may use while it loads, if it loads before the run. */
    static Map<String, Object> beforeRun(Limits limits, Programs programs) {
        Map<String, Object> members = HashMap.newHashMap(MEMBERS);
        members.put("load", (ProxyExecutable) a -> programs.module(text(a[0])));
        members.put("natives", Natives.installer());
        members.put("limit", (ProxyExecutable) a -> limits.get(Limit.valueOf(text(a[0]))));
        return members;
    }

    void define(Program program) {
        defineSurroundings();
        defineQuestions();
        defineSnippets();
        function(
                "call",
                a -> pending.call(text(a[0]), text(a[1]), a[2].asBoolean(), text(a[3]), program.lineOf(text(a[4]))));
        function("setTimer", a -> pending.setTimer(number(a[0]), clock.millis()));
        procedure("clearTimer", a -> pending.clearTimer(number(a[0])));
        procedure("log", a -> log(text(a[0])));
        function("lineOf", a -> program.lineOf(text(a[0])));
        procedure("returnPart", a -> gateway.returnPart(text(a[0])));
        procedure("returned", a -> recorder.returned(text(a[0])));
        procedure("threw", a -> recorder.threw(text(a[0]), text(a[1]), number(a[2]), text(a[3])));
        procedure("rejected", a -> recorder.rejected(number(a[0]), text(a[1]), number(a[2])));
        procedure("exceeded", a -> recorder.exceeded(Limit.valueOf(text(a[0])), text(a[1]), number(a[2])));
        procedure("misusedPromise", a -> recorder.misusedPromise(text(a[0]), number(a[1])));
        procedure("warn", a -> recorder.warn(text(a[0])));
        function("parseCsv", a -> CsvBridge.parse(a[0], a[1], recorder::warn));
        function("stringifyCsv", a -> CsvBridge.stringify(a[0], a[1]));
    }

    private void defineSurroundings() {
        RunRandom random = new RunRandom(start.origin().seed());
        members.put("historySize", start.origin().historySize());
        members.put("startMillis", (double) start.origin().epochMillis());
        Namespaces servers = new Namespaces(start.namespaces());
        function("serverAtGlobal", a -> servers.atGlobal(text(a[0])));
        function("serverUnderTools", a -> servers.underTools(text(a[0])));
        function("startsWithServer", a -> servers.isPrefixed(text(a[0])));
        function("serverNamesJson", _ -> servers.namesJson());

        function("now", _ -> clock.read());
        function("random", _ -> random.nextDouble());
        function("randomByte", _ -> random.nextByte());

        function(
                "describeLimit",
                a -> limits.exceeded(Limit.valueOf(text(a[0])), text(a[1])).message());
        function("hasLongInteger", a -> hasLongInteger(text(a[0])));
        function("toBase64", a -> Base64Text.encode(text(a[0])));
        function("fromBase64", a -> Base64Text.decode(text(a[0])));
        function("asciiHostName", a -> asciiHostName(text(a[0])));
    }

    private void defineQuestions() {
        question("result", a -> new Question.Result(number(a[0])));
        question("keptResults", _ -> new Question.KeptResults());
        question("toolNames", a -> new Question.ToolNames(text(a[0])));
        question("isTool", a -> new Question.IsTool(text(a[0])));
        question("help", a -> new Question.Help(text(a[0])));
        question("search", a -> new Question.Search(text(a[0]), number(a[1])));
    }

    private void defineSnippets() {
        question("snippet", a -> new Question.Snippet(text(a[0]), text(a[1])));
        question("snippetNames", _ -> new Question.SnippetNames());
        function("compileSnippet", a -> programs.snippet(text(a[0]), text(a[1])));
        function("lineInSnippet", a -> programs.lineInSnippet(text(a[0]), text(a[1])));
        procedure("snippetReturned", a -> recorder.snippets().returned(text(a[0]), text(a[1])));
        procedure("snippetThrew", a -> recorder.snippets().threw(text(a[0]), text(a[1]), text(a[2])));
        procedure("cameFromSnippet", a -> recorder.cameFromSnippet(text(a[0]), number(a[1])));
    }

    static ProxyObject toGuest(Answer answer) {
        return switch (answer) {
            case Answer.Value(String json) ->
                ProxyObject.fromMap(
                        Map.<String, Object>of("ok", true, "json", json, "hasLongInteger", hasLongInteger(json)));
            case Answer.Rejection(Failure failure) -> toGuest(failure, 0);
            case Answer.Halt(Failure failure) -> toGuest(failure, 0);
        };
    }

    private static ProxyObject toGuest(Failure failure, int id) {
        return ProxyObject.fromMap(Map.<String, Object>of(
                "ok",
                false,
                "id",
                id,
                "code",
                failure.code().name(),
                "message",
                failure.message(),
                "dataJson",
                failure.dataJson()));
    }

    private void log(String text) {
        loggedChars += text.length() + 1;
        if (loggedChars > limits.get(Limit.LOG_CHARS)) {
            gateway.abort(limits.exceeded(Limit.LOG_CHARS, "The script logged too much"));
        } else {
            gateway.log(text);
        }
    }

    /**
     * Whether the JSON may have an integer that a double does not hold. Parsing is much slower when it does. Any
     * sixteen digits in a row cover one of the places that are looked at.
     */
    private static boolean hasLongInteger(String json) {
        for (int i = LONG_DIGITS - 1; i < json.length(); i += LONG_DIGITS) {
            int start = i;
            while (start >= 0 && isDigit(json.charAt(start))) {
                start--;
            }
            while (start < i && i + 1 < json.length() && isDigit(json.charAt(i + 1))) {
                i++;
            }
            if (i - start >= LONG_DIGITS && standsAlone(json, start)) {
                return true;
            }
        }
        return false;
    }

    /** Whether digits after this place can be a whole number, and not a fraction or part of a text. */
    private static boolean standsAlone(String json, int before) {
        int at = before >= 0 && json.charAt(before) == '-' ? before - 1 : before;
        while (at >= 0 && json.charAt(at) <= ' ') {
            at--;
        }
        return at < 0 || ":,[".indexOf(json.charAt(at)) >= 0;
    }

    private static boolean isDigit(char unit) {
        return unit >= '0' && unit <= '9';
    }

    private static String asciiHostName(String name) {
        try {
            return IDN.toASCII(name, IDN.ALLOW_UNASSIGNED);
        } catch (IllegalArgumentException _) {
            return "";
        }
    }

    private void function(String name, ProxyExecutable function) {
        members.put(name, function);
    }

    private void procedure(String name, Consumer<Value[]> procedure) {
        function(name, arguments -> {
            procedure.accept(arguments);
            return true;
        });
    }

    private void question(String name, Function<Value[], Question> question) {
        function(name, arguments -> {
            Answer answer = gateway.ask(question.apply(arguments));
            return answer instanceof Answer.Rejection(Failure failure)
                    ? toGuest(failure, recorder.refused(failure))
                    : toGuest(answer);
        });
    }

    // A script that rewrites built-ins can make a module pass the wrong type. That must not raise a Java exception.
    static String text(Value value) {
        return value.isString() ? value.asString() : "";
    }

    static int number(Value value) {
        return value.fitsInInt() ? value.asInt() : 0;
    }
}
