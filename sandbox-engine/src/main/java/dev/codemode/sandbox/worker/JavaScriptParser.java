package dev.codemode.sandbox.worker;

import com.oracle.js.parser.ErrorManager;
import com.oracle.js.parser.Parser;
import com.oracle.js.parser.ParserException;
import com.oracle.js.parser.ScriptEnvironment;
import com.oracle.js.parser.Source;
import com.oracle.js.parser.Token;
import com.oracle.js.parser.TokenType;
import com.oracle.js.parser.ir.AccessNode;
import com.oracle.js.parser.ir.BinaryNode;
import com.oracle.js.parser.ir.Block;
import com.oracle.js.parser.ir.BlockStatement;
import com.oracle.js.parser.ir.CallNode;
import com.oracle.js.parser.ir.CatchNode;
import com.oracle.js.parser.ir.EmptyNode;
import com.oracle.js.parser.ir.ExpressionStatement;
import com.oracle.js.parser.ir.FunctionNode;
import com.oracle.js.parser.ir.IdentNode;
import com.oracle.js.parser.ir.IfNode;
import com.oracle.js.parser.ir.LexicalContext;
import com.oracle.js.parser.ir.Node;
import com.oracle.js.parser.ir.ReturnNode;
import com.oracle.js.parser.ir.Statement;
import com.oracle.js.parser.ir.ThrowNode;
import com.oracle.js.parser.ir.TryNode;
import com.oracle.js.parser.ir.UnaryNode;
import com.oracle.js.parser.ir.VarNode;
import com.oracle.js.parser.ir.visitor.NodeVisitor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a function body with the engine's own parser. That is not a supported API, so only this class and the two
 * readers that it uses touch it.
 */
final class JavaScriptParser extends NodeVisitor<LexicalContext> {
    private static final ScriptEnvironment ENVIRONMENT = ScriptEnvironment.builder()
            .ecmaScriptVersion(ScriptEnvironment.ES_2026)
            .syntaxExtensions(false)
            .allowBigInt(true)
            .annexB(true)
            .classFields(true)
            .privateFieldsIn(true)
            .explicitResourceManagement(true)
            .build();

    /** Applied only where the parser has stopped at an {@code export} keyword. */
    private static final Pattern EXPORT = Pattern.compile("export(?<default>\\s+default\\b)?");

    private static final Pattern NAMED_FUNCTION =
            Pattern.compile("\\s*(?:async\\s+)?function[\\s*]+([\\p{L}_$][\\p{L}\\d_$]*)");

    /** Each costs another parse. */
    private static final int MAX_EXPORTS = 100;

    private final String code;
    private final Set<String> usedNames = new HashSet<>();
    private final List<Outline.Throw> throwSites = new ArrayList<>();
    private final List<Integer> dynamicImports = new ArrayList<>();
    private final List<Program.CallSite> callSites = new ArrayList<>();
    private String declaring = "";
    private int functionDepth;
    private boolean returns;
    private boolean awaits;
    private boolean mayHaveTypeArguments;

    private JavaScriptParser(String code) {
        super(new LexicalContext());
        this.code = code;
    }

    static Outline outline(String body, boolean wasTypeScript, LineMap lines) throws RefusedCodeException {
        String code = body;
        String defaultExport = "";
        for (int exports = 0; ; exports++) {
            try {
                FunctionNode function = new Parser(
                                ENVIRONMENT, Source.sourceFor("script", code), new ErrorManager.ThrowErrorManager())
                        .parseFunctionBody(false, true);
                return new JavaScriptParser(code).outline(function, defaultExport, wasTypeScript, lines);
            } catch (ParserException e) {
                int position = Math.clamp(e.getPosition(), 0, code.length());
                Matcher export = EXPORT.matcher(code).region(position, code.length());
                if (Token.descType(e.getToken()) != TokenType.EXPORT || !export.lookingAt() || exports == MAX_EXPORTS) {
                    throw refusal(e, code, position);
                }
                String rest = code.substring(export.end());
                String replacement = export.group().replaceAll("\\S", "");
                if (export.group("default") != null) {
                    Matcher named = NAMED_FUNCTION.matcher(rest);
                    defaultExport = named.lookingAt() ? named.group(1) : Program.ENTRY;
                    replacement += defaultExport.equals(Program.ENTRY) ? ";" + Program.ENTRY + " = " : "";
                }
                code = code.substring(0, position) + replacement + rest;
            }
        }
    }

    private static RefusedCodeException refusal(ParserException e, String code, int position) {
        int line = Math.clamp(e.getLineNumber(), 1, Math.max(1, (int)
                code.stripTrailing().lines().count()));
        if (Token.descType(e.getToken()) == TokenType.IMPORT
                || code.substring(0, position).stripTrailing().endsWith("import")) {
            return RefusedCodeException.syntax("A script cannot import", line, Replacements.MODULES);
        }
        return RefusedCodeException.syntax(String.valueOf(e.getRawMessage()), line, "");
    }

    private Outline outline(FunctionNode function, String defaultExport, boolean wasTypeScript, LineMap lines) {
        List<Statement> statements = inSourceOrder(function.getBody());
        List<Outline.Function> functions = new ArrayList<>();
        for (Statement statement : statements) {
            declaring = "";
            if (statement instanceof VarNode variable && variable.getInit() instanceof FunctionNode) {
                declaring = variable.getName().getName();
                functions.add(new Outline.Function(declaring, variable.getLineNumber()));
            }
            statement.accept(this);
        }
        List<Integer> lastExpressions = new ArrayList<>();
        findLastExpressions(function.getBody(), lastExpressions);
        return new Outline(
                code,
                defaultExport,
                returns,
                !awaits && statements.stream().allMatch(this::isDeclaration),
                lastExpressions,
                functions.stream()
                        .filter(declared -> !usedNames.contains(declared.name()))
                        .toList(),
                throwSites,
                dynamicImports,
                callSites,
                mayHaveTypeArguments,
                ShapeReader.read(function, code, wasTypeScript, lines));
    }

    /** The parser hoists functions to the front. Empty statements are left out. */
    private static List<Statement> inSourceOrder(Block block) {
        return block.getStatements().stream()
                .filter(statement -> !(statement instanceof EmptyNode))
                .filter(statement -> !(statement instanceof BlockStatement inner
                        && inner.getBlock().getStatements().isEmpty()))
                .sorted(Comparator.comparingInt(Node::getStart))
                .toList();
    }

    private boolean isDeclaration(Statement statement) {
        return statement instanceof VarNode
                || (statement instanceof ExpressionStatement expression
                        && (isDestructuring(expression) || code.startsWith("use strict", expression.getStart())));
    }

    private static boolean isDestructuring(ExpressionStatement statement) {
        return statement.getExpression().isTokenType(TokenType.ASSIGN_INIT);
    }

    /** Looks past function declarations, which may follow the code that uses them. */
    private void findLastExpressions(@Nullable Block block, List<Integer> positions) {
        List<Statement> statements = block == null
                ? List.of()
                : inSourceOrder(block).stream()
                        .filter(statement ->
                                !(statement instanceof VarNode variable && variable.isFunctionDeclaration()))
                        .toList();
        switch (statements.isEmpty() ? null : statements.getLast()) {
            case ExpressionStatement last when !isDestructuring(last) -> positions.add(startOf(last));
            case BlockStatement last -> findLastExpressions(last.getBlock(), positions);
            case CatchNode last -> findLastExpressions(last.getBody(), positions);
            case IfNode last -> {
                findLastExpressions(last.getPass(), positions);
                findLastExpressions(last.getFail(), positions);
            }
            case TryNode last -> {
                findLastExpressions(last.getBody(), positions);
                last.getCatches().forEach(handler -> findLastExpressions(handler.getBody(), positions));
            }
            case null, default -> {}
        }
    }

    /** The token of a string starts after its opening quote. */
    private static int startOf(ExpressionStatement statement) {
        TokenType first = statement.tokenType();
        boolean quoted = Set.of(TokenType.STRING, TokenType.ESCSTRING, TokenType.TEMPLATE, TokenType.TEMPLATE_HEAD)
                .contains(first);
        return statement.getStart() - (quoted ? 1 : 0);
    }

    @Override
    public boolean enterFunctionNode(FunctionNode node) {
        functionDepth++;
        return true;
    }

    @Override
    public Node leaveFunctionNode(FunctionNode node) {
        functionDepth--;
        return node;
    }

    @Override
    public boolean enterReturnNode(ReturnNode node) {
        returns |= functionDepth == 0;
        return true;
    }

    @Override
    public boolean enterUnaryNode(UnaryNode node) {
        awaits |= functionDepth == 0 && node.isTokenType(TokenType.AWAIT);
        return true;
    }

    @Override
    public boolean enterIdentNode(IdentNode node) {
        if (!node.isPropertyName() && !node.getName().equals(declaring)) {
            usedNames.add(node.getName());
        }
        return true;
    }

    @Override
    public boolean enterBinaryNode(BinaryNode node) {
        int afterOperator = Token.descPosition(node.getToken()) + Token.descLength(node.getToken());
        boolean closesAngle =
                node.isTokenType(TokenType.GT) || node.isTokenType(TokenType.SAR) || node.isTokenType(TokenType.SHR);
        mayHaveTypeArguments |= closesAngle && code.startsWith("(", afterOperator);
        return true;
    }

    @Override
    public boolean enterThrowNode(ThrowNode node) {
        if (code.startsWith("throw", node.getStart())) {
            throwSites.add(new Outline.Throw(node.getStart() + "throw".length(), node.getLineNumber()));
        }
        return true;
    }

    @Override
    public boolean enterCallNode(CallNode node) {
        if (node.isImport()) {
            dynamicImports.add(node.getFunction().getStart());
        } else if (node.getFunction() instanceof AccessNode member && member.getBase() instanceof IdentNode root) {
            callSites.add(new Program.CallSite(
                    root.getName(), root.getName() + "." + member.getProperty(), node.getLineNumber()));
        }
        return true;
    }
}
