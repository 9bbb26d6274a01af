package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.console.internal.Tree;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import tools.jackson.databind.node.MissingNode;

/** The console: its login, its forms, and the frame around its {@link Views}. */
public final class ConsoleRoutes implements Route {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
                    + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
    private static final Map<String, String> ASSETS = Map.of(
            "/assets/console.css",
            "text/css; charset=utf-8",
            "/assets/live.js",
            "text/javascript; charset=utf-8",
            "/assets/update.js",
            "text/javascript; charset=utf-8",
            "/assets/controls.js",
            "text/javascript; charset=utf-8",
            "/assets/icon.svg",
            "image/svg+xml");
    private static final Pattern PAGES = Pattern.compile(
            "/((runs|snippets|jobs)(/[^/]+)?|runs/[^/]+/(value|download)|approvals|try|tools|servers|status"
                    + "|secrets(/connect|/callback)?|login|logout|do/\\w+)?");

    private final Codemode gateway;
    private final Logins logins;
    private final Submissions submissions;
    private final TemplateEngine templates = TemplateEngine.createPrecompiled(
            null, ContentType.Html, ConsoleRoutes.class.getClassLoader(), "dev.codemode.console.templates");

    /** @deprecated Use the constructor that takes an {@link Authenticator}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public ConsoleRoutes(Codemode gateway, Doorman doorman) {
        this(gateway, doorman.authenticator());
    }

    public ConsoleRoutes(Codemode gateway, Authenticator authenticator) {
        this(gateway, new TokenLogins(gateway, authenticator));
    }

    ConsoleRoutes(Codemode gateway, Logins logins) {
        this.gateway = gateway;
        this.logins = logins;
        this.submissions = new Submissions(gateway);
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
            codemode = logins.admit(exchange);
            answer(exchange, codemode);
        } catch (HttpProblem e) {
            explain(exchange, codemode, e);
        } catch (FormProblem e) {
            render(exchange, 400, codemode, e.view());
        } catch (IllegalArgumentException e) {
            explain(exchange, codemode, HttpProblem.of(e));
        }
        return true;
    }

    private void answer(Exchange exchange, Optional<Codemode> codemode) throws IOException, InterruptedException {
        if (exchange.method().equals("POST")) {
            Map<String, String> form = exchange.form();
            logins.checkForm(exchange, Objects.requireNonNullElse(form.remove("form_token"), ""));
            // A browser sends each line break of a field as two characters.
            form.replaceAll((_, value) -> value.replace("\r\n", "\n"));
            submit(exchange, codemode, Objects.requireNonNullElse(form.remove("back"), "/"), form);
        } else if (!exchange.method().matches("GET|HEAD")) {
            throw new HttpProblem(405, "This takes GET or POST").withHeader("Allow", "GET, POST");
        } else if (logins instanceof LinkLogins
                && exchange.method().equals("GET")
                && exchange.path().equals("/login")) {
            logIn(exchange, exchange.query().getOrDefault(LinkLogins.PARAMETER, ""), "/");
        } else if (codemode.isEmpty()) {
            render(exchange, 401, codemode, logins.ask(exchange, exchange.target(), false));
        } else if (exchange.path().equals(AccountLogins.CALLBACK)) {
            new AccountLogins(codemode.get(), logins.base(exchange)).finish(exchange);
            redirect(exchange, "/secrets");
        } else if (exchange.path().matches("/runs/.+/download")) {
            download(
                    exchange,
                    new RunViews(codemode.get()).value(exchange.path().split("/", -1)[2], Input.of(exchange.query())));
        } else {
            render(exchange, 200, codemode, new Views(codemode.get()).at(exchange.path(), Input.of(exchange.query())));
        }
    }

    private void submit(Exchange exchange, Optional<Codemode> codemode, String back, Map<String, String> form)
            throws IOException, InterruptedException {
        String path = exchange.path();
        if (path.equals("/login")) {
            logIn(exchange, form.getOrDefault("token", ""), back);
        } else if (codemode.isEmpty()) {
            render(exchange, 401, codemode, logins.ask(exchange, back, false));
        } else if (path.equals("/logout")) {
            logins.logOut(exchange);
            redirect(exchange, "/");
        } else if (path.equals("/secrets/connect")) {
            AccountLogins accounts = new AccountLogins(codemode.get(), logins.base(exchange));
            render(
                    exchange,
                    200,
                    codemode,
                    accounts.begin(exchange, Input.of(form).required("server")));
        } else {
            redirect(exchange, submissions.actOnce(codemode.get(), path, back, form));
        }
    }

    private void logIn(Exchange exchange, String credential, String back) throws IOException {
        if (logins.logIn(exchange, credential)) {
            redirect(exchange, back);
        } else {
            render(exchange, 401, Optional.empty(), logins.ask(exchange, back, true));
        }
    }

    private static void download(Exchange exchange, Tree tree) throws IOException {
        boolean isText = tree.value().isString();
        String name = (tree.source().substring("/runs/".length())
                        + (tree.call() == 0 ? "" : "-" + tree.call())
                        + tree.pointer())
                .replaceAll("\\W+", "-");
        exchange.setHeader(
                "Content-Disposition",
                "attachment; filename=\"%s.%s\""
                        .formatted(name.substring(0, Math.min(name.length(), 100)), isText ? "txt" : "json"));
        exchange.send(
                200,
                isText ? "text/plain; charset=utf-8" : "application/json",
                isText ? tree.value().stringValue() : Json.write(tree.value()));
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
        exchange.setHeader("Location", target.matches("/(?!/|log)[\\w/.?=&%+*#-]*") ? target : "/");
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
                        codemode.map(own -> new Views(own).countWaiting()).orElse(0),
                        UUID.randomUUID().toString(),
                        codemode.map(own -> Hosting.of(own).notices()).orElse(List.of()),
                        codemode.filter(_ -> status == 200)
                                .flatMap(own -> submissions.ledTo(own.user(), exchange.query()))
                                .orElse(MissingNode.getInstance())));
        StringOutput html = new StringOutput();
        templates.render(view.template() + ".jte", values, html);
        exchange.send(status, "text/html; charset=utf-8", Hosting.of(gateway).redactMarkup(html.toString()));
    }
}
