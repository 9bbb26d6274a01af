package dev.codemode.runtime;

import dev.codemode.sandbox.Answer;
import java.util.function.Supplier;

/** A call's answer, and a way to get it again that does not keep a large result in memory. */
record CallAnswer(Answer answer, Supplier<Answer> again) {
    static CallAnswer of(Answer answer) {
        return new CallAnswer(answer, () -> answer);
    }
}
