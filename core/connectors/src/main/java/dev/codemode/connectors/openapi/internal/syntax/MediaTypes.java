package dev.codemode.connectors.openapi.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Glob;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a media type says about its content. Each method takes one with parameters, and in any case. */
public final class MediaTypes {
    public static final String JSON = "application/json";
    public static final String FORM = "application/x-www-form-urlencoded";
    public static final String MULTIPART = "multipart/form-data";
    public static final String BYTES = "application/octet-stream";

    private static final Pattern VALID = Pattern.compile("[\\w!#$&^.+*-]+/[\\w!#$&^.+*-]+ *(;[ -~]*)?");
    private static final Pattern ONE_JSON_VALUE = Pattern.compile(".*[/+](x-)?json|application/x-amz-json.*|\\*/\\*");

    /** Whole words only: a spreadsheet's type has "openxmlformats" in it. */
    private static final Pattern TEXT = Pattern.compile(
            "text/.*|(?!.*\\+(zip|gzip|zstd|cbor)$).*[/+.-]((nd|geo)?json(l|lines|p)?|xml|yaml|(java|ecma)script|urlencoded)([+.-].*)?");

    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?(\\w[\\w-]*)");

    private MediaTypes() {}

    /** In lower case, and without parameters. */
    public static String essence(String type) {
        int end = type.indexOf(';');
        return (end < 0 ? type : type.substring(0, end)).strip().toLowerCase(Locale.ROOT);
    }

    /** Whether it can stand in a header. */
    public static boolean isValid(String type) {
        return VALID.matcher(type).matches();
    }

    public static boolean isRange(String type) {
        return essence(type).contains("*");
    }

    public static boolean covers(String range, String type) {
        return new Glob(essence(range)).matches(essence(type));
    }

    /** A document that allows any type means JSON nearly always. */
    public static boolean isJson(String type) {
        return ONE_JSON_VALUE.matcher(essence(type)).matches();
    }

    public static boolean isForm(String type) {
        return essence(type).endsWith("/x-www-form-urlencoded");
    }

    public static boolean isMultipart(String type) {
        return !isForm(type)
                && (essence(type).startsWith("multipart/") || essence(type).endsWith("/form-data"));
    }

    public static boolean isText(String type) {
        return TEXT.matcher(essence(type)).matches();
    }

    /** For content of its own type, which may be empty: a declared one that says the same, or else the first. */
    public static Optional<String> forContent(List<String> declared, String own) {
        return declared.stream()
                .filter(type -> !own.isEmpty() && covers(type, own))
                .map(type -> isRange(type) ? own : type)
                .findFirst()
                .or(() -> declared.stream().filter(type -> !isRange(type)).findFirst())
                .or(() -> Optional.of(own).filter(type -> !type.isEmpty()));
    }

    /** The one that it names, and else UTF-8. */
    public static Charset charset(String type) {
        Matcher named = CHARSET.matcher(type);
        return named.find() ? Charset.forName(named.group(1), UTF_8) : UTF_8;
    }
}
