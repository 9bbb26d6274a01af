package dev.codemode.sandbox.worker;

import com.oracle.js.parser.TokenType;
import com.oracle.js.parser.ir.AccessNode;
import com.oracle.js.parser.ir.BinaryNode;
import com.oracle.js.parser.ir.CallNode;
import com.oracle.js.parser.ir.Expression;
import com.oracle.js.parser.ir.ExpressionStatement;
import com.oracle.js.parser.ir.FunctionNode;
import com.oracle.js.parser.ir.IdentNode;
import com.oracle.js.parser.ir.IndexNode;
import com.oracle.js.parser.ir.LexicalContext;
import com.oracle.js.parser.ir.LiteralNode;
import com.oracle.js.parser.ir.Node;
import com.oracle.js.parser.ir.ObjectNode;
import com.oracle.js.parser.ir.PropertyNode;
import com.oracle.js.parser.ir.ReturnNode;
import com.oracle.js.parser.ir.Statement;
import com.oracle.js.parser.ir.ThrowNode;
import com.oracle.js.parser.ir.UnaryNode;
import com.oracle.js.parser.ir.VarNode;
import com.oracle.js.parser.ir.visitor.NodeVisitor;
import dev.codemode.sandbox.Syntax;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the calls that a script is sure to reach, and whose failure is sure to end it: those that are awaited or
 * returned on its straight path. Whatever is under a condition, a loop, a {@code try} or a callback is left out.
 */
final class SureCallReader {
    private static final int MAX_CALLS = 200;

    private final List<Syntax.SureCall> calls = new ArrayList<>();

    private SureCallReader() {}

    static List<Syntax.SureCall> read(FunctionNode script) {
        SureCallReader reader = new SureCallReader();
        reader.readBody(script, true);
        return reader.calls;
    }

    private void readBody(FunctionNode function, boolean isScript) {
        List<Statement> statements = function.getBody().getStatements().stream()
                .sorted(Comparator.comparingInt(Node::getStart))
                .toList();
        for (int i = 0; i < statements.size() && calls.size() < MAX_CALLS; i++) {
            boolean givesResult = isScript && i == statements.size() - 1;
            switch (statements.get(i)) {
                case VarNode variable
                when isScript && statements.size() == 1 && variable.getInit() instanceof FunctionNode only ->
                    readEntry(only);
                case VarNode variable -> read(variable.getInit(), false);
                case ExpressionStatement statement when givesResult -> readResult(statement.getExpression());
                case ExpressionStatement statement -> read(statement.getExpression(), false);
                case ReturnNode statement -> read(statement.getExpression(), true);
                default -> {}
            }
            if (mayLeave(statements.get(i))) {
                return;
            }
        }
    }

    /** A function that is the script's result is called, and so is one that is all that it declares. */
    private void readResult(Expression result) {
        switch (result) {
            case FunctionNode function -> readEntry(function);
            case BinaryNode assignment
            when assignment.getLhs() instanceof IdentNode name && name.getName().equals(Program.ENTRY) ->
                readResult(assignment.getRhs());
            default -> read(result, true);
        }
    }

    private void readEntry(FunctionNode function) {
        if (!function.isGenerator()) {
            readBody(function, false);
        }
    }

    private void read(@Nullable Expression expression, boolean awaited) {
        switch (expression) {
            case UnaryNode unary -> read(unary.getExpression(), unary.isTokenType(TokenType.AWAIT));
            case BinaryNode binary -> {
                read(binary.getLhs(), false);
                if (!binary.isLogical() && (!binary.isSelfModifying() || binary.isTokenType(TokenType.ASSIGN_INIT))) {
                    read(binary.getRhs(), false);
                }
            }
            case AccessNode member -> read(member.getBase(), false);
            case IndexNode member -> read(member.getBase(), false);
            case LiteralNode<?> array
            when array.isArray() -> array.getElementExpressions().forEach(item -> read(item, awaited));
            case ObjectNode object -> object.getElements().forEach(property -> read(property.getValue(), false));
            case CallNode call when !call.isOptionalChain() -> readCall(call, awaited);
            case null, default -> {}
        }
    }

    private void readCall(CallNode call, boolean awaited) {
        List<String> path = path(call.getFunction());
        read(call.getFunction(), false);
        boolean awaitsAll = awaited && path.equals(List.of("Promise", "all"));
        call.getArgs().forEach(argument -> read(argument, awaitsAll));
        if (awaited && path.size() > 1 && !awaitsAll) {
            calls.add(describe(path, call));
        }
    }

    private static Syntax.SureCall describe(List<String> path, CallNode call) {
        Expression argument = call.getArgs().isEmpty() ? null : call.getArgs().getFirst();
        List<String> unknownKeys = new ArrayList<>();
        String json = argument instanceof ObjectNode object
                ? objectJson(object, unknownKeys)
                : argument == null ? "{}" : literalJson(argument);
        return new Syntax.SureCall(
                path, json == null || json.equals("null") ? "" : json, unknownKeys, call.getLineNumber());
    }

    /** The properties that are literals; null if a spread or a computed key could set any. */
    private static @Nullable String objectJson(ObjectNode object, List<String> unknownKeys) {
        StringJoiner json = new StringJoiner(",", "{", "}");
        for (PropertyNode property : object.getElements()) {
            if (property.isComputed()
                    || property.isProto()
                    || property.getKeyName() == null
                    || property.getKeyName().equals("toJSON")) {
                return null;
            }
            String value = literalJson(property.getValue());
            if (value == null) {
                unknownKeys.add(property.getKeyName());
            } else {
                json.add(ShapeReader.quote(property.getKeyName()) + ":" + value);
            }
        }
        return json.toString();
    }

    private static @Nullable String literalJson(@Nullable Expression value) {
        if (!(value instanceof ObjectNode object)) {
            return ShapeReader.jsonOf(value);
        }
        List<String> unknownKeys = new ArrayList<>();
        String json = objectJson(object, unknownKeys);
        return unknownKeys.isEmpty() ? json : null;
    }

    /** The names in {@code a.b["c"]}, or none if the expression is anything else. */
    static List<String> path(Expression expression) {
        return switch (expression) {
            case IdentNode root -> List.of(root.getName());
            case AccessNode member -> extend(path(member.getBase()), member.getProperty());
            case IndexNode member
            when member.getIndex() instanceof LiteralNode<?> key && key.isString() ->
                extend(path(member.getBase()), key.getString());
            default -> List.of();
        };
    }

    private static List<String> extend(List<String> path, String member) {
        return path.isEmpty()
                ? path
                : Stream.concat(path.stream(), Stream.of(member)).toList();
    }

    private static boolean mayLeave(Statement statement) {
        boolean[] found = {false};
        statement.accept(new NodeVisitor<LexicalContext>(new LexicalContext()) {
            @Override
            protected boolean enterDefault(Node node) {
                found[0] |= node instanceof ReturnNode || node instanceof ThrowNode;
                return !(node instanceof FunctionNode);
            }
        });
        return found[0];
    }
}
