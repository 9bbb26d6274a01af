package dev.codemode.runtime.internal.calls;

import dev.codemode.sandbox.Answer;
import java.util.function.Supplier;

/** A call's answer, and a way to get it again that does not keep a large result in memory. */
public record CallAnswer(Answer answer, Supplier<Answer> again) {
    static CallAnswer of(Answer answer) {
        return new CallAnswer(answer, () -> answer);
    }
}
