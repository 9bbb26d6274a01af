package dev.codemode.sandbox.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.oracle.js.parser.TokenType;
import com.oracle.js.parser.ir.AccessNode;
import com.oracle.js.parser.ir.BinaryNode;
import com.oracle.js.parser.ir.Block;
import com.oracle.js.parser.ir.CallNode;
import com.oracle.js.parser.ir.Expression;
import com.oracle.js.parser.ir.ExpressionStatement;
import com.oracle.js.parser.ir.ForNode;
import com.oracle.js.parser.ir.FunctionNode;
import com.oracle.js.parser.ir.IdentNode;
import com.oracle.js.parser.ir.IndexNode;
import com.oracle.js.parser.ir.LexicalContext;
import com.oracle.js.parser.ir.LiteralNode;
import com.oracle.js.parser.ir.LoopNode;
import com.oracle.js.parser.ir.Node;
import com.oracle.js.parser.ir.PropertyNode;
import com.oracle.js.parser.ir.Symbol;
import com.oracle.js.parser.ir.TemplateLiteralNode;
import com.oracle.js.parser.ir.UnaryNode;
import com.oracle.js.parser.ir.VarNode;
import com.oracle.js.parser.ir.visitor.NodeVisitor;
import dev.codemode.sandbox.Syntax;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Separates a syntax tree into its shape and its literals. Like {@link JavaScriptParser}, it uses the engine's tree.
 */
final class ShapeReader extends NodeVisitor<LexicalContext> {
    /** Longer code is mostly data, and would make a poor tool. */
    private static final int MAX_SHAPED_CHARS = 20_000;

    private static final Set<String> PROCESSING_METHODS = Set.of(
            "every",
            "filter",
            "find",
            "findIndex",
            "findLast",
            "flatMap",
            "forEach",
            "groupBy",
            "map",
            "match",
            "matchAll",
            "reduce",
            "some",
            "sort",
            "toSorted");

    private record Span(int end, Syntax.Literal literal) {}

    private final String code;
    private final StringBuilder shape = new StringBuilder();
    private final Deque<Node> ancestors = new ArrayDeque<>();
    private final IdentityHashMap<Symbol, Integer> localNumbers = new IdentityHashMap<>();
    private final Map<Integer, Span> literalsByStart = new TreeMap<>();
    private final Set<String> callees = new TreeSet<>();
    private final Set<String> freeNames = new TreeSet<>();
    private final Set<String> declaredNames = new TreeSet<>();
    private final Set<String> assignedNames = new TreeSet<>();
    private boolean processesData;
    private boolean computesCallee;

    private ShapeReader(String code) {
        super(new LexicalContext());
        this.code = code;
    }

    static Syntax read(FunctionNode script, String code, boolean isTypeScript, LineMap lines) {
        ShapeReader reader = new ShapeReader(code);
        try {
            script.accept(reader);
            return reader.syntax(reader.onFreeNames(SureCallReader.read(script), lines), isTypeScript);
        } catch (RuntimeException e) {
            // The tree is not a supported API, and a surprise in it should cost a script its promotion, not its run.
            System.err.println("cannot read a script's shape: " + e);
            return Syntax.UNKNOWN;
        }
    }

    /** Nothing is sure about a name that the script might bind, by a declaration, an assignment or by reflection. */
    private List<Syntax.SureCall> onFreeNames(List<Syntax.SureCall> calls, LineMap lines) {
        boolean reflects = Stream.of("globalThis", "eval", "Function", "this").anyMatch(freeNames::contains);
        return calls.stream()
                .filter(call -> !reflects
                        && !declaredNames.contains(call.path().getFirst())
                        && !assignedNames.contains(call.path().getFirst()))
                .map(call -> new Syntax.SureCall(
                        call.path(), call.argumentsJson(), call.unknownKeys(), lines.submitted(call.line())))
                .toList();
    }

    private Syntax syntax(List<Syntax.SureCall> sureCalls, boolean isTypeScript) {
        boolean shaped = code.length() <= MAX_SHAPED_CHARS;
        List<String> fragments = new ArrayList<>();
        List<Syntax.Literal> literals = new ArrayList<>();
        int position = 0;
        for (Map.Entry<Integer, Span> span : shaped ? literalsByStart.entrySet() : Set.<Map.Entry<Integer, Span>>of()) {
            fragments.add(asSubmitted(code.substring(position, span.getKey())));
            literals.add(span.getValue().literal());
            position = span.getValue().end();
        }
        fragments.add(shaped ? asSubmitted(code.substring(position)) : "");
        return new Syntax(
                shaped
                        ? UUID.nameUUIDFromBytes(shape.toString().getBytes(UTF_8))
                                .toString()
                        : "",
                fragments,
                literals,
                List.copyOf(callees),
                List.copyOf(freeNames),
                List.copyOf(declaredNames),
                sureCalls,
                processesData,
                computesCallee,
                isTypeScript,
                "");
    }

    /** Undoes what the compiler put in for a default export or a bare expression. */
    private static String asSubmitted(String fragment) {
        return fragment.replace(" ;" + Program.ENTRY + " = ", "export default").replace(Program.ENTRY + " = ", "");
    }

    @Override
    protected boolean enterDefault(Node node) {
        String json = isStructural(node) ? null : jsonOf(node);
        if (json != null) {
            addLiteral(node, json);
            shape.append("literal;");
            return false;
        }
        shape.append(node.getClass().getSimpleName())
                .append(' ')
                .append(detail(node))
                .append('(');
        note(node);
        ancestors.push(node);
        return true;
    }

    @Override
    protected Node leaveDefault(Node node) {
        ancestors.pop();
        shape.append(')');
        return node;
    }

    private String detail(Node node) {
        return switch (node) {
            case IdentNode name -> isKey(name) || name.isPropertyName() ? name.getName() : variable(name.getName());
            case LiteralNode<?> literal when !literal.isArray() -> String.valueOf(literal.getValue());
            case AccessNode member -> member.getProperty() + member.isOptional();
            case FunctionNode function -> function.isAsync() + " " + function.isGenerator();
            case BinaryNode _, UnaryNode _ -> node.tokenType().name();
            default -> "";
        };
    }

    /** A local is known by the order in which it first appears. */
    private String variable(String name) {
        Symbol local = declaration(name);
        (local == null ? freeNames : declaredNames).add(name);
        return local == null ? name : "#" + localNumbers.computeIfAbsent(local, _ -> localNumbers.size());
    }

    private @Nullable Symbol declaration(String name) {
        for (Node ancestor : ancestors) {
            if (ancestor instanceof Block block
                    && block.getScope() != null
                    && block.getScope().hasSymbol(name)) {
                return block.getScope().getExistingSymbol(name);
            }
        }
        return null;
    }

    private void note(Node node) {
        processesData |= node instanceof LoopNode;
        if (node instanceof IdentNode name && isInAssignedPart(name)) {
            assignedNames.add(name.getName());
        }
        if (node instanceof CallNode call) {
            computesCallee |= call.getFunction() instanceof IndexNode;
            processesData |= call.getFunction() instanceof AccessNode member
                    && PROCESSING_METHODS.contains(member.getProperty());
            List<String> path = SureCallReader.path(call.getFunction());
            if (path.size() > 1 && declaration(path.getFirst()) == null) {
                callees.add(String.join(".", path));
            }
        }
    }

    /** Whether the name is on the left of an assignment, or is a loop's variable. */
    private boolean isInAssignedPart(IdentNode name) {
        return ancestors.stream().anyMatch(ancestor -> switch (ancestor) {
            case BinaryNode binary ->
                binary.isAssignment() && name.getStart() < binary.getRhs().getStart();
            case ForNode loop ->
                loop.getInit() != null && name.getStart() < loop.getInit().getFinish();
            default -> false;
        });
    }

    @SuppressWarnings("ReferenceEquality") // A node is known by its identity.
    private boolean isKey(Node node) {
        return ancestors.peek() instanceof PropertyNode property && !property.isComputed() && property.getKey() == node;
    }

    /** Literals that no parameter could stand in for. */
    private boolean isStructural(Node node) {
        return isKey(node)
                || ancestors.peek() instanceof ExpressionStatement
                || ancestors.peek() instanceof TemplateLiteralNode.TaggedTemplateLiteralNode
                || (node instanceof LiteralNode<?> literal
                        && literal.isArray()
                        && literal.getElementExpressions().isEmpty());
    }

    private void addLiteral(Node node, String json) {
        // A template's text and its expressions alternate, and the node of a text includes the marks on both sides.
        boolean inTemplate = ancestors.peek() instanceof TemplateLiteralNode.UntaggedTemplateLiteralNode template
                && template.getExpressions().indexOf(node) % 2 == 0;
        int start = node.getStart() + (inTemplate ? 1 : 0);
        int end = node.getFinish() - (!inTemplate ? 0 : code.charAt(node.getFinish() - 1) == '`' ? 1 : "${".length());
        literalsByStart.put(
                start, new Span(end, new Syntax.Literal(code.substring(start, end), json, nameFed(), inTemplate)));
    }

    /** The nearest thing that says what the value is for. */
    private String nameFed() {
        for (Node ancestor : ancestors) {
            String name = switch (ancestor) {
                case PropertyNode property when !property.isComputed() -> property.getKeyName();
                case VarNode variable -> variable.getName().getName();
                case BinaryNode binary
                when binary.isAssignment() || binary.isComparison() ->
                    nameOf(binary.getLhs()).isEmpty() ? nameOf(binary.getRhs()) : nameOf(binary.getLhs());
                case CallNode call
                when call.getFunction() instanceof AccessNode method ->
                    method.getProperty().equals("slice") ? "limit" : nameOf(method.getBase());
                default -> "";
            };
            if (name != null && !name.isEmpty()) {
                return name;
            }
        }
        return "";
    }

    private String nameOf(Expression expression) {
        return switch (expression) {
            case AccessNode member -> member.getProperty();
            case IdentNode name when declaration(name.getName()) != null -> name.getName();
            default -> "";
        };
    }

    static @Nullable String jsonOf(@Nullable Node node) {
        if (node instanceof UnaryNode sign && sign.isTokenType(TokenType.SUB)) {
            String number = jsonOf(sign.getExpression());
            return number != null && Character.isDigit(number.charAt(0)) ? "-" + number : null;
        }
        if (!(node instanceof LiteralNode<?> literal)) {
            return null;
        }
        if (literal.isArray()) {
            List<@Nullable String> items = new ArrayList<>();
            literal.getElementExpressions().forEach(item -> items.add(jsonOf(item)));
            return items.contains(null) ? null : "[" + String.join(",", items) + "]";
        }
        return literal.isString() ? quote(literal.getString()) : scalarJson(literal.getValue());
    }

    /** A regular expression or a BigInt has none, and so belongs to the shape. */
    private static @Nullable String scalarJson(@Nullable Object value) {
        return switch (value) {
            case null -> "null";
            case Boolean truth -> truth.toString();
            case Integer _, Long _ -> value.toString();
            case Double real
            when Double.isFinite(real) ->
                BigDecimal.valueOf(real).stripTrailingZeros().toPlainString();
            default -> null;
        };
    }

    static String quote(String text) {
        return text.chars()
                .mapToObj(unit -> unit < ' ' || unit == '"' || unit == '\\' || Character.isSurrogate((char) unit)
                        ? "\\u%04x".formatted(unit)
                        : Character.toString(unit))
                .collect(joining("", "\"", "\""));
    }
}
