package dev.codemode.runtime.internal.snippets;

import dev.codemode.snippets.internal.RepetitionLog;

/** A run that has just been noted as one that may be repeated. */
record Repetition(SuccessfulScript success, RoutineTools tools, RepetitionLog.Traits traits) {}
