package dev.codemode.console;

import dev.codemode.catalog.Text;
import dev.codemode.http.Authenticator;
import dev.codemode.http.Doorman;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.http.Route;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.io.IOException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The console: its login, its forms, and the frame around its {@link Views}. */
public final class ConsoleRoutes implements Route {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
    private static final Map<String, String> ASSETS = Map.of(
            "/assets/console.css", "text/css; charset=utf-8",
            "/assets/live.js", "text/javascript; charset=utf-8",
            "/assets/icon.svg", "image/svg+xml");
    private static final Pattern PAGES = Pattern.compile(
            "/((runs|snippets|jobs)(/[^/]+)?|approvals|tools|servers|secrets(/connect|/callback)?|login|logout|do/\\w+)?");

    /** What a button can do. Anything else needs a token. */
    private static final Set<Operation> ACTIONS = EnumSet.of(
            Operation.APPROVE,
            Operation.REJECT,
            Operation.PUBLISH,
            Operation.DECLINE,
            Operation.PROMOTE,
            Operation.ROLL_BACK,
            Operation.CANCEL_JOB,
            Operation.RETRY_JOB,
            Operation.PAUSE_TRIGGER,
            Operation.RESUME_TRIGGER,
            Operation.FIRE_TRIGGER,
            Operation.SET_SECRET,
            Operation.REMOVE_SECRET,
            Operation.DISCONNECT_ACCOUNT);

    private final Codemode gateway;
    private final Authenticator authenticator;
    private final Logins logins;
    private final TemplateEngine templates = TemplateEngine.createPrecompiled(
            null, ContentType.Html, ConsoleRoutes.class.getClassLoader(), "dev.codemode.console.templates");

    /** @deprecated Use the constructor that takes an {@link Authenticator}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public ConsoleRoutes(Codemode gateway, Doorman doorman) {
        this(gateway, doorman.authenticator());
    }

    public ConsoleRoutes(Codemode gateway, Authenticator authenticator) {
        this.gateway = gateway;
        this.authenticator = authenticator;
        this.logins = new Logins(gateway, authenticator);
    }

    @Override
    public boolean serve(Exchange exchange) throws IOException, InterruptedException {
        String path = exchange.path();
        if (!ASSETS.containsKey(path) && !PAGES.matcher(path).matches()) {
            return false;
        }
        exchange.setHeader("Content-Security-Policy", POLICY);
        exchange.setHeader("Referrer-Policy", "same-origin");
        if (ASSETS.containsKey(path)) {
            exchange.send(
                    200,
                    Objects.requireNonNull(ASSETS.get(path)),
                    Text.resource(ConsoleRoutes.class, path.substring(1)));
            return true;
        }
        Optional<Codemode> codemode = Optional.empty();
        try {
            codemode = logins.userOf(exchange)
                    .map(user -> authenticator.admit(exchange, user))
                    .or(() -> exchange.header("Authorization").map(_ -> authenticator.admit(exchange)));
            answer(exchange, codemode);
        } catch (HttpProblem e) {
            explain(exchange, codemode, e);
        } catch (IllegalArgumentException e) {
            explain(exchange, codemode, HttpProblem.of(e));
        }
        return true;
    }

    private void answer(Exchange exchange, Optional<Codemode> codemode) throws IOException, InterruptedException {
        if (exchange.method().equals("POST")) {
            Map<String, String> form = exchange.form();
            logins.checkForm(exchange, Objects.requireNonNullElse(form.remove("form_token"), ""));
            submit(exchange, codemode, Objects.requireNonNullElse(form.remove("back"), "/"), form);
        } else if (!exchange.method().matches("GET|HEAD")) {
            throw new HttpProblem(405, "This takes GET or POST").withHeader("Allow", "GET, POST");
        } else if (codemode.isEmpty()) {
            askForLogin(exchange, exchange.target(), false);
        } else if (exchange.path().equals(AccountLogins.CALLBACK)) {
            accountLogins(exchange, codemode.get()).finish(exchange);
            redirect(exchange, "/secrets");
        } else {
            render(exchange, 200, codemode, new Views(codemode.get()).at(exchange.path(), Input.of(exchange.query())));
        }
    }

    private void submit(Exchange exchange, Optional<Codemode> codemode, String back, Map<String, String> form)
            throws IOException, InterruptedException {
        String path = exchange.path();
        if (path.equals("/login") && logins.logIn(exchange, form.getOrDefault("token", ""))) {
            redirect(exchange, back);
        } else if (path.equals("/login") || codemode.isEmpty()) {
            askForLogin(exchange, back, path.equals("/login"));
        } else if (path.equals("/logout")) {
            logins.logOut(exchange);
            redirect(exchange, "/");
        } else if (path.startsWith("/snippets/")) {
            render(
                    exchange,
                    200,
                    codemode,
                    new Views(codemode.get()).afterRunning(path.substring("/snippets/".length()), form));
        } else if (path.equals("/secrets/connect")) {
            render(
                    exchange,
                    200,
                    codemode,
                    accountLogins(exchange, codemode.get())
                            .begin(exchange, Input.of(form).required("server")));
        } else if (path.equals("/servers")) {
            render(exchange, 200, codemode, new Views(codemode.get()).afterTesting());
        } else {
            Operation action = ACTIONS.stream()
                    .filter(known -> path.equals("/do/" + known))
                    .findFirst()
                    .orElseThrow(HttpProblem::noSuchPath);
            var _ = action.perform(codemode.get(), Input.of(form).values());
            redirect(exchange, back);
        }
    }

    private AccountLogins accountLogins(Exchange exchange, Codemode codemode) {
        return new AccountLogins(codemode, authenticator.base(exchange));
    }

    private void askForLogin(Exchange exchange, String back, boolean hasFailed) throws IOException {
        exchange.setHeader("WWW-Authenticate", authenticator.challenge(exchange, hasFailed));
        render(exchange, 401, Optional.empty(), new View("login", Map.of("back", back, "hasFailed", hasFailed)));
    }

    private void explain(Exchange exchange, Optional<Codemode> codemode, HttpProblem problem) throws IOException {
        problem.headers().forEach(exchange::setHeader);
        render(
                exchange,
                problem.status(),
                codemode,
                new View("problem", Map.of("status", problem.status(), "message", problem.getMessage())));
    }

    /** Only to a page of the console's own. */
    private static void redirect(Exchange exchange, String target) {
        exchange.setHeader("Location", target.matches("/(?!/|log)[\\w/.?=&%+-]*") ? target : "/");
        exchange.send(303);
    }

    private void render(Exchange exchange, int status, Optional<Codemode> codemode, View view) throws IOException {
        Map<String, Object> values = new HashMap<>(view.values());
        values.put(
                "page",
                new Page(
                        view.section(),
                        codemode.map(Codemode::user),
                        logins.formToken(exchange),
                        codemode.map(own -> new Views(own).countWaiting()).orElse(0)));
        StringOutput html = new StringOutput();
        templates.render(view.template() + ".jte", values, html);
        exchange.send(status, "text/html; charset=utf-8", Hosting.of(gateway).redactMarkup(html.toString()));
    }
}
