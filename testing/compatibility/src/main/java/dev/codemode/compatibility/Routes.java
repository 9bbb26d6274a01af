package dev.codemode.compatibility;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * HTTP routes and their parameters, as lines such as {@code GET /api/runs/{run}} and {@code GET /api/runs?limit}. A
 * route is there if it answers unlike an unknown one, and a parameter if it is not refused like an unknown one.
 */
record Routes(Server server) implements Surface {
    private static final String UNKNOWN = "unheard_of";
    private static final Pattern FORM_TOKEN = Pattern.compile("name=\"form_token\" value=\"(.+?)\"");
    private static final Pattern PARAMETERS = Pattern.compile("there are ([\\w, ]+)");

    /** What a browser would send. Without it the console refuses a form before it looks at the path. */
    private record Browser(String cookie, String formToken) {}

    @Override
    public String name() {
        return "routes";
    }

    @Override
    public List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException {
        Browser browser = browser();
        List<String> lines = new ArrayList<>(given);
        for (String route : confirmed(strings.find("^(GET|POST|PUT|PATCH|DELETE) /\\S+$"))) {
            lines.add(route);
            Matcher named =
                    PARAMETERS.matcher(send(route + "?" + UNKNOWN, browser).body());
            if (named.find()) {
                Stream.of(named.group(1).split(", ", -1))
                        .filter(parameter -> !route.contains("{" + parameter + "}"))
                        .forEach(parameter -> lines.add(route + "?" + parameter));
            }
        }
        return lines;
    }

    @Override
    public List<String> missing(List<String> lines) throws IOException, InterruptedException {
        Browser browser = browser();
        // A snippet's route looks at its parameters only if the snippet exists.
        server.post("/api/snippets", Json.object().put("source", "// @name: greet\n// @description: Greet\nreturn 1"));
        String unknownRoute = server.get("/" + UNKNOWN).path("error").stringValue();
        List<String> missing = new ArrayList<>();
        for (String line : lines) {
            HttpResponse<String> answer = send(line, browser);
            if (answer.statusCode() == 405
                    || answer.statusCode() >= 500
                    || answer.body().contains(unknownRoute)
                    || refusesParameter(line, answer, browser)) {
                missing.add(line);
            }
        }
        return missing;
    }

    private boolean refusesParameter(String line, HttpResponse<String> answer, Browser browser)
            throws IOException, InterruptedException {
        int start = line.indexOf('?') + 1;
        return start > 0
                && answer.statusCode() == 400
                && send(line.substring(0, start) + UNKNOWN, browser, headersFor(line))
                        .body()
                        .replace(UNKNOWN, line.substring(start))
                        .equals(answer.body());
    }

    private HttpResponse<String> send(String line, Browser browser) throws IOException, InterruptedException {
        return send(line, browser, headersFor(line));
    }

    /** A snippet takes a job's parameters only when it is to be queued, and /mcp takes GET only with a session. */
    private static Map<String, String> headersFor(String line) {
        return line.matches(".*\\?(delay_ms|priority|retries|backoff_ms)")
                ? Map.of("Prefer", "respond-async")
                : Map.of("Mcp-Session-Id", "absent");
    }

    private HttpResponse<String> send(String line, Browser browser, Map<String, String> headers)
            throws IOException, InterruptedException {
        String method = line.substring(0, line.indexOf(' '));
        String path = line.substring(method.length() + 1).replaceAll("\\{\\w+}", "absent");
        String target = path.contains("?") ? path + "=1" : path;
        if (method.equals("POST") && !path.matches("/(api|hooks|mcp)\\b.*")) {
            return server.send(
                    method,
                    target,
                    "form_token=" + browser.formToken(),
                    Map.of("Cookie", browser.cookie(), "Content-Type", "application/x-www-form-urlencoded"));
        }
        return server.send(method, target, "", headers);
    }

    private Browser browser() throws IOException, InterruptedException {
        HttpResponse<String> page = server.send("GET", "/servers", "", Map.of());
        Matcher token = FORM_TOKEN.matcher(page.body());
        if (!token.find()) {
            throw new IOException("GET /servers shows no form: " + page.body());
        }
        return new Browser(
                page.headers().firstValue("Set-Cookie").orElseThrow().replaceFirst(";.*", ""), token.group(1));
    }
}
