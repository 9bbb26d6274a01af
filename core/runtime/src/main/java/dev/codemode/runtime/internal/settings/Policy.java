package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.JsonTrees;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Ordered rules on calls. The first that matches decides, and with none a call is allowed. */
public record Policy(List<Rule> rules, boolean hasInstaller) {
    private static final Map<String, Predicate<Tool>> CLASSES = Map.of(
            "@writes", tool -> !tool.traits().readOnly(),
            "@risky", Tool::isRisky,
            "@destructive", tool -> tool.traits().destructive());
    private static final Rule ALLOW_ALL = new Rule(List.of("*"), List.of(), Action.ALLOW, Optional.empty(), _ -> true);

    /** Long, so that no pattern of question marks matches it. */
    private static final String UNSPELLABLE = "\0".repeat(200);

    public enum Action {
        ALLOW,
        ASK,
        DENY
    }

    /** The key names the rule in the store, so that every process with this rule draws on one allowance. */
    public record Rate(String key, int calls, Duration period, boolean isPerUser) {
        /** The allowance that this user draws on. */
        public Rate forUser(Identity user) {
            return isPerUser ? new Rate(user.qualify(key), calls, period, false) : this;
        }
    }

    /** The path leads through nested objects, with dots. A value has to meet any one of the conditions. */
    public record ArgumentPattern(String path, List<ValueCondition> conditions) {
        private boolean surelyFits(JsonNode value) {
            return conditions.stream().anyMatch(condition -> condition.judge(value) == ValueCondition.Verdict.MET);
        }

        private boolean mayFit(JsonNode value) {
            return conditions.stream().anyMatch(condition -> condition.judge(value) != ValueCondition.Verdict.NOT_MET);
        }
    }

    public record Rule(
            List<String> patterns,
            List<ArgumentPattern> arguments,
            Action action,
            Optional<Rate> rate,
            Predicate<Identity> appliesTo) {

        boolean matches(NamedTool tool) {
            return patterns.stream().anyMatch(pattern -> Policy.matches(pattern, tool));
        }

        /** One bad or doubtful value is enough to restrict a call, and to lose it an allowance. */
        boolean matches(JsonNode given) {
            return arguments.stream().allMatch(pattern -> {
                List<JsonNode> values = valuesAt(given, pattern.path()).toList();
                return action == Action.ALLOW
                        ? !values.isEmpty() && values.stream().allMatch(pattern::surelyFits)
                        : values.stream().anyMatch(pattern::mayFit);
            });
        }
    }

    static Policy read(Section section, boolean hasInstaller, String userHome) {
        return new Policy(
                section.elements().stream()
                        .map(rule -> readRule(rule, userHome))
                        .toList(),
                hasInstaller);
    }

    /** Without the rules that are about others. */
    public Policy forUser(Identity user) {
        return new Policy(
                rules.stream()
                        .filter(rule -> rule.appliesTo().test(user))
                        .map(rule -> new Rule(
                                rule.patterns(),
                                rule.arguments(),
                                rule.action(),
                                rule.rate().map(rate -> rate.forUser(user)),
                                rule.appliesTo()))
                        .toList(),
                hasInstaller);
    }

    /** No rule can spare the installer a person's approval. */
    public Rule ruleFor(NamedTool tool, JsonNode arguments) {
        Rule first = rules.isEmpty()
                ? ALLOW_ALL
                : rules.stream()
                        .filter(rule -> rule.matches(tool) && rule.matches(arguments))
                        .findFirst()
                        .orElse(ALLOW_ALL);
        return first.action() == Action.ALLOW
                        && hasInstaller
                        && tool.server().exact().equals(BuiltIn.INSTALL_SERVER)
                ? new Rule(first.patterns(), first.arguments(), Action.ASK, first.rate(), first.appliesTo())
                : first;
    }

    /** Whether the tool is denied whatever its arguments are. */
    public boolean hides(NamedTool tool) {
        return !rules.isEmpty()
                && rules.stream()
                        .filter(rule -> rule.matches(tool))
                        .filter(rule ->
                                rule.action() != Action.DENY || rule.arguments().isEmpty())
                        .findFirst()
                        .filter(rule -> rule.action() == Action.DENY)
                        .isPresent();
    }

    public boolean deniesAnything() {
        return rules.stream().anyMatch(rule -> rule.action() == Action.DENY);
    }

    /** Whether the rules alone show that all of a server's tools are denied, whichever it has. */
    public boolean hidesAllOf(ServerName server) {
        // Only a pattern for any name at all matches this one.
        NamedTool any = new NamedTool(
                server, new Tool(UNSPELLABLE, "", Json.object(), null, Tool.Traits.UNMARKED), UNSPELLABLE);
        for (Rule rule : rules) {
            if (rule.action() != Action.DENY) {
                if (rule.patterns().stream().anyMatch(pattern -> mayMatchToolOf(pattern, server))) {
                    return false;
                }
            } else if (rule.arguments().isEmpty()
                    && rule.patterns().stream()
                            .anyMatch(pattern -> !CLASSES.containsKey(pattern) && matches(pattern, any))) {
                return true;
            }
        }
        return false;
    }

    private static boolean mayMatchToolOf(String pattern, ServerName server) {
        String start = pattern.replaceFirst("(?s)[*?].*", "");
        return !pattern.contains(".")
                || Stream.of(server.exact(), server.identifier(), server.path())
                        .anyMatch(name -> start.startsWith(name + ".") || (name + ".").startsWith(start));
    }

    /** A rule may use the upstream names or the ones in scripts. Without a dot, it may name a tool or a server. */
    public static boolean matches(String pattern, NamedTool tool) {
        Predicate<Tool> inClass = CLASSES.get(pattern);
        if (inClass != null) {
            return inClass.test(tool.tool());
        }
        List<String> servers = List.of(
                tool.server().exact(), tool.server().identifier(), tool.server().path());
        List<String> tools = List.of(tool.tool().name(), tool.identifier());
        Stream<String> paths = servers.stream().flatMap(server -> tools.stream().map(name -> server + "." + name));
        Stream<String> parts = pattern.contains(".") ? Stream.empty() : Stream.concat(servers.stream(), tools.stream());
        return Stream.concat(paths, parts).anyMatch(new Glob(pattern)::matches);
    }

    private static Stream<JsonNode> valuesAt(JsonNode node, String path) {
        if (node.isArray()) {
            return node.valueStream().flatMap(element -> valuesAt(element, path));
        }
        if (path.isEmpty()) {
            return node.isMissingNode() ? Stream.empty() : Stream.of(node);
        }
        int dot = path.indexOf('.');
        Stream<JsonNode> nested =
                dot < 0 ? Stream.empty() : valuesAt(node.path(path.substring(0, dot)), path.substring(dot + 1));
        return Stream.concat(valuesAt(node.path(path), ""), nested);
    }

    private static Rule readRule(Section rule, String userHome) {
        List<String> known = List.of("match", "args", "users", "roles", "action", "rateLimit");
        // Ignoring a condition would widen the rule, so here any unknown key is a problem.
        rule.required().keys().stream()
                .filter(key -> !known.contains(key))
                .forEach(key -> rule.get(key).problem("is not part of a rule, which has " + String.join(", ", known)));
        List<String> patterns = rule.get("match").required().strings();
        if (patterns.stream()
                .anyMatch(
                        pattern -> pattern.isEmpty() || (pattern.matches("@\\w*") && !CLASSES.containsKey(pattern)))) {
            rule.get("match").problem("must be a glob such as server.tool_*, @risky, @destructive or @writes");
        }
        Section args = rule.get("args");
        List<ArgumentPattern> arguments = args.keys().stream()
                .map(path -> new ArgumentPattern(
                        path, ValueCondition.read(args.get(path).required(), userHome)))
                .toList();
        Section action = rule.get("rateLimit").isPresent()
                ? rule.get("action")
                : rule.get("action").required();
        return new Rule(
                patterns,
                arguments,
                action.oneOf(Action.values()).orElse(Action.ALLOW),
                readRate(rule),
                readAudience(rule.get("users"), rule.get("roles")));
    }

    /** With both lists, being on either is enough. */
    private static Predicate<Identity> readAudience(Section users, Section roles) {
        List<Glob> names = users.globs();
        List<String> spellings = roles.strings();
        if (!Identity.Role.SPELLINGS.containsAll(spellings)) {
            roles.problem("may only name " + String.join(" and ", Identity.Role.SPELLINGS));
        }
        boolean isForAll = !users.isPresent() && !roles.isPresent();
        return user -> isForAll
                || spellings.contains(user.role().toString())
                || names.stream().anyMatch(name -> name.matches(user.name()));
    }

    private static Optional<Rate> readRate(Section rule) {
        return readRate(rule.get("rateLimit"), Json.digest(Json.write(JsonTrees.sorted(rule.node()))));
    }

    static Optional<Rate> readRate(Section rate, String key) {
        if (!rate.isPresent()) {
            return Optional.empty();
        }
        rate.expectKeys(List.of("calls", "perSeconds", "perUser"));
        return Optional.of(new Rate(
                key,
                rate.get("calls").required().integer(1, 1_000_000).orElse(1),
                Duration.ofSeconds(
                        rate.get("perSeconds").required().integer(1, 31_622_400).orElse(1)),
                rate.get("perUser").bool().orElse(false)));
    }
}
