package dev.codemode.typegen;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How much of a type is shown.
 *
 * @param depth how many levels of objects
 * @param members how many properties of an object, or alternatives of a union
 */
record Detail(int depth, int commentChars, int members) {
    private static final int ALL = Integer.MAX_VALUE;
    private static final int DEEPEST = 64;

    /** An API's operation has its parameters on the first level, and the fields of its body on the second. */
    private static final int BODY = 2;

    static final Detail WHOLE = new Detail(DEEPEST, ALL, ALL);
    static final Detail NAME_ONLY = new Detail(0, 0, 1);

    private static final List<Integer> FEWER_MEMBERS = List.of(120, 90, 70, 55, 45, 36, 28, 22, 16, 12, 8, 4);

    /** These lists go from the most to the least. Comments on the fields that a caller writes outlast deeper types. */
    static final List<Detail> FOR_ARGUMENT = Stream.of(
                    Stream.of(WHOLE),
                    Stream.of(DEEPEST, BODY + 1).flatMap(depth -> commented(depth, 1000, 300, 160)),
                    commented(BODY, 1000, 300, 160, 110, 80, 60, 40, 0),
                    withFewerMembers(BODY),
                    withFewerMembers(1))
            .flatMap(Function.identity())
            .toList();

    static final List<Detail> FOR_TOP_OF_RESULT =
            Stream.concat(commented(1, 0), withFewerMembers(1)).toList();

    /** For when there is room to spare. The second level is where a page of results has its items. */
    static final List<Detail> FOR_RESULT = Stream.concat(
                    Stream.of(WHOLE, new Detail(DEEPEST, 0, ALL), new Detail(2, 0, ALL)), FOR_TOP_OF_RESULT.stream())
            .toList();

    /** A type that was asked for keeps all its members. */
    static final List<Detail> FOR_TYPE = Stream.of(
                    Stream.of(WHOLE), commented(2, 300), commented(1, 1000, 300, 160, 110, 80, 60, 40, 0))
            .flatMap(Function.identity())
            .toList();

    private static Stream<Detail> commented(int depth, int... commentChars) {
        return IntStream.of(commentChars).mapToObj(chars -> new Detail(depth, chars, ALL));
    }

    private static Stream<Detail> withFewerMembers(int depth) {
        return FEWER_MEMBERS.stream().map(members -> new Detail(depth, 0, members));
    }
}
