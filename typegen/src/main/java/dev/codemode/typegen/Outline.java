package dev.codemode.typegen;

import java.util.List;
import java.util.Optional;

/** One tool within a number of characters: its arguments first, then the top of its result, then its description. */
record Outline(Signature signature, List<Excerpt> excerpts, boolean isWhole) {
    /** The function's own words, the comment's marks and those for the tool's effects. */
    private static final int FRAME_CHARS = 70;

    /** However long the arguments are, the result and the description keep these shares of the room. */
    private static final double RESULT_SHARE = 0.3;

    private static final double DESCRIPTION_SHARE = 0.12;

    static Optional<Outline> whole(Signature whole, int maxChars) {
        int room = roomFor(whole, maxChars) - whole.description().length();
        List<Detail> all = List.of(Detail.WHOLE);
        return Excerpt.firstThatFits(whole.argument(), TypeNames.ofArgument(whole.named()), all, room)
                .flatMap(argument -> Excerpt.firstThatFits(
                                whole.result(), TypeNames.ofResult(whole.named()), all, room - argument.length())
                        .map(result -> of(whole, whole.description(), argument, result, true)));
    }

    static Outline abridged(Signature whole, int maxChars) {
        int room = roomFor(whole, maxChars);
        String resultName = TypeNames.ofResult(whole.named());
        int forText = Comments.shorten(whole.description(), (int) (room * DESCRIPTION_SHARE))
                .length();
        Excerpt top = Excerpt.of(whole.result(), resultName, Detail.FOR_TOP_OF_RESULT, (int) (room * RESULT_SHARE));
        Excerpt argument = Excerpt.of(
                whole.argument(),
                TypeNames.ofArgument(whole.named()),
                Detail.FOR_ARGUMENT,
                room - top.length() - forText);
        room -= argument.length();
        top = Excerpt.of(whole.result(), resultName, Detail.FOR_TOP_OF_RESULT, room - forText);
        String description = Comments.shorten(whole.description(), room - top.length());
        Excerpt result = Excerpt.of(whole.result(), resultName, Detail.FOR_RESULT, room - description.length());
        return of(whole, description, argument, result, false);
    }

    private static int roomFor(Signature signature, int maxChars) {
        return maxChars - FRAME_CHARS - signature.named().identifier().length();
    }

    private static Outline of(Signature whole, String description, Excerpt argument, Excerpt result, boolean isWhole) {
        return new Outline(
                new Signature(whole.named(), description, argument.type(), result.type()),
                List.of(argument, result),
                isWhole);
    }
}
